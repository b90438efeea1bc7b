//! One file: its text, its tree and its definitions, kept in step.

mod comments;
mod diagnostics;
mod flags;
mod unused;

use std::cell::RefCell;
use std::rc::Rc;

use hindsight_syntax::generators::Translation;
use hindsight_syntax::{Piece, Source, SourceKind, Splice, TextRange, TextSize};

pub(crate) use self::flags::FlagsInForce;
pub(crate) use self::unused::Exports;
use crate::base::{Choice, FileId, Name, Namespace, Origin, Slot, WarningFlags};
use crate::driver::cache::{Definition, Definitions, FileContext, LazyValues, TrackedScope};
use crate::driver::{Build, FileSettings, Host};
use crate::types::{
    Binding, BindingKind, Entity, Key, Library, Module, ModuleKind, Path, Printer, Root, Signature,
    weak,
};

pub(crate) struct Document {
    /// The name that the host knows the file by. Any folders in it end with `/`.
    pub(crate) name: Box<str>,
    /// The OCaml that is checked.
    pub(crate) source: Source,
    /// For a `.mll` or `.mly` file, its own text. `source` is then its translation.
    original: Option<Box<Original>>,
    pub(crate) definitions: Definitions,
    pub(crate) settings: FileSettings,
    pub(crate) build: Option<Build>,
    choice: Choice,
    /// The file as a module, and the revision of the definitions that it was made from.
    module: RefCell<Option<(u64, Rc<Binding>)>>,
    /// Likewise, its printed signature.
    signature: RefCell<Option<(u64, String)>>,
}

struct Original {
    source: Source,
    translation: Translation,
}

impl Document {
    pub(crate) fn new(
        file: FileId,
        name: &str,
        text: &str,
        library: &'static dyn Library,
        choice: Choice,
    ) -> Self {
        let mut source = Source::parse(text, SourceKind::of_file(name));
        let original = Translation::of(name, text).map(|translation| {
            let translated = Source::parse(&translation.text, translation.kind);
            Box::new(Original { source: std::mem::replace(&mut source, translated), translation })
        });
        let root = Path::of_file(Root::File(module_name(name)), name);
        let (system, opens) = (choice.of(source.text()), Box::default());
        let mut definitions = Definitions::new(FileContext {
            file,
            root,
            system,
            opens,
            library,
            build_flags: None,
            ocaml_version: None,
        });
        definitions.splice(&source, Splice { removed: 0..0, inserted: 0..source.entries().len() });
        let (settings, build, module, signature) = Default::default();
        Self {
            name: name.into(),
            source,
            original,
            definitions,
            settings,
            build,
            choice,
            module,
            signature,
        }
    }

    /// Takes what the build says of the file. If that changes its meaning, all of it is stale.
    pub(crate) fn configure(&mut self, settings: FileSettings, host: &dyn Host) {
        let (build, version) = (host.build(&self.name), host.ocaml_version(&self.name));
        let flags = build.as_ref().map(|it| WarningFlags::of_arguments(&it.flags));
        let FileContext { build_flags, ocaml_version, .. } = &mut self.definitions.context;
        if (*build_flags, *ocaml_version, &self.build) != (flags, version, &build) {
            (*build_flags, *ocaml_version) = (flags, version);
            self.definitions.make_all_stale();
        }
        if (&settings.wrapper, &settings.opens) != (&self.settings.wrapper, &self.settings.opens) {
            let name = module_name(&self.name);
            let root = match &settings.wrapper {
                Some(wrapper) => Root::Wrapped { wrapper: Name::new(wrapper), name },
                None => Root::File(name),
            };
            let opens = settings.opens.iter().map(|it| it.split('.').map(Name::new).collect());
            self.definitions.context.root = Path::of_file(root, &self.name);
            self.definitions.context.opens = opens.collect();
            self.definitions.make_all_stale();
        }
        (self.settings, self.build) = (settings, build);
    }

    /// The file as the user wrote it.
    pub(crate) fn written(&self) -> &Source {
        self.original.as_ref().map_or(&self.source, |it| &it.source)
    }

    pub(crate) fn is_translated(&self) -> bool {
        self.original.is_some()
    }

    /// Where a range of [`source`](Self::source) is in the file as it is written.
    pub(crate) fn written_range(&self, range: TextRange) -> Option<TextRange> {
        self.original.as_ref().map_or(Some(range), |it| it.translation.original_range(range))
    }

    pub(crate) fn id(&self) -> FileId {
        self.definitions.context.file
    }

    pub(crate) fn edit(&mut self, range: TextRange, replacement: &str) {
        let (splice, in_block) = match &mut self.original {
            None => self.source.edit_in_detail(range, replacement),
            Some(original) => {
                original.source.edit(range, replacement);
                let Some(new) = Translation::of(&self.name, original.source.text()) else { return };
                original.translation = new;
                let (range, replacement) =
                    difference(self.source.text(), &original.translation.text);
                self.source.edit_in_detail(range, replacement)
            }
        };
        let (index, entries) = (splice.inserted.start, self.source.entries());
        if in_block
            .and_then(|it| self.definitions.splice_inside(index, &entries[index], it))
            .is_none()
        {
            self.follow(splice);
        }
    }

    pub(crate) fn append(&mut self, piece: Piece) {
        let splice = self.source.append(piece);
        self.follow(splice);
    }

    fn follow(&mut self, splice: Splice) {
        self.definitions.splice(&self.source, splice);
        self.definitions.set_system(self.choice.of(self.source.text()));
    }

    /// Replaces the whole text, by an edit of only the part that differs.
    pub(crate) fn replace(&mut self, new: &str) {
        if self.written().text() != new {
            let (range, replacement) = difference(self.written().text(), new);
            self.edit(range, replacement);
        }
    }

    /// The file as a module, as other files see it. The same `Rc` is returned until its exports
    /// change.
    pub(crate) fn binding(&self) -> Rc<Binding> {
        let Definitions { context, revision, .. } = &self.definitions;
        let mut cached = self.module.borrow_mut();
        if let Some((_, binding)) = cached.as_ref().filter(|(made_at, _)| made_at == revision) {
            return binding.clone();
        }
        let mut members = self.definitions.members(None);
        if self.name.ends_with(".mly") {
            members.iter_mut().for_each(mark_if_only_from_menhir);
            let is_ocamlyacc = self.build.as_ref().is_some_and(|it| it.uses_ocamlyacc);
            members.retain(|it| !is_ocamlyacc || it.kind != BindingKind::Optional);
        }
        let module = Module::structure(context.root.clone(), members);
        let module = weak::resolve_module(&TrackedScope::at_end(&self.definitions), &module);
        cached.insert((*revision, self.binding_of(module))).1.clone()
    }

    /// Puts the values that [`Definitions::skip_values`] left out into the file's module.
    pub(crate) fn add_values(&self, values: &'static LazyValues) {
        let Definitions { context, revision, .. } = &self.definitions;
        let signature = Signature::new(self.definitions.members(None)).with_values(values);
        let module = Module::new(context.root.clone(), ModuleKind::Structure(Rc::new(signature)));
        self.module.replace(Some((*revision, self.binding_of(module))));
    }

    fn binding_of(&self, module: Module) -> Rc<Binding> {
        Rc::new(Binding {
            key: Key::Name(Namespace::Module, module_name(&self.name)),
            entity: Entity::Module(module),
            origin: Some(Origin::of_file(self.id())),
            kind: BindingKind::Opened,
        })
    }

    /// The file as `#use` sees it: a module that also has what the file opens.
    pub(crate) fn script_binding(&self) -> Rc<Binding> {
        let is_passed_on =
            |it: &Rc<Binding>| matches!(it.key, Key::Name(..) | Key::Anything | Key::HidesLibrary);
        let members = self.definitions.members(None).into_iter().filter(is_passed_on);
        let module = Module::structure(
            self.definitions.context.root.clone(),
            members.map(|it| it.with_kind(BindingKind::Included)),
        );
        let module = weak::resolve_module(&TrackedScope::at_end(&self.definitions), &module);
        self.binding_of(module)
    }

    /// What `ocamlc -i` prints.
    pub(crate) fn signature(&self) -> String {
        let (mut cached, revision) = (self.signature.borrow_mut(), self.definitions.revision);
        cached.take_if(|(made_at, _)| *made_at != revision);
        cached.get_or_insert_with(|| (revision, self.show(self.binding().module()))).1.clone()
    }

    /// The items of a module, as they would be written in this file's interface.
    pub(crate) fn show(&self, module: Option<&Module>) -> String {
        let FileContext { root, library, .. } = &self.definitions.context;
        let visible = |key| library.search(key, &mut |_| true)?.path().cloned();
        module
            .and_then(Module::signature)
            .map(|it| Printer::new(root.clone(), visible).show_signature(it))
            .unwrap_or_default()
    }

    pub(crate) fn range_of(&self, definition: &Definition) -> TextRange {
        self.definitions.range_of(definition, &self.source)
    }

    /// The definitions that contain `offset`, innermost first.
    pub(crate) fn definitions_at(&self, offset: TextSize) -> Vec<Slot> {
        self.definitions.at(offset, &self.source)
    }

    /// The definitions that touch `range`, in order.
    pub(crate) fn definitions_in(&self, range: TextRange) -> impl Iterator<Item = Slot> {
        self.definitions.touching(range, &self.source).map(|(slot, _)| slot)
    }

    /// Where the name with this origin is written.
    pub(crate) fn locate(&self, origin: Origin) -> Option<TextRange> {
        if origin == Origin::of_file(self.id()) {
            return Some(TextRange::default());
        }
        let definition = self.definitions.get(origin.definition.slot)?;
        let range = definition.syntax.locate(origin.name)? + self.range_of(definition).start();
        // What only a translation spells out, such as the type `token`, is at the file's start.
        Some(self.written_range(range).unwrap_or_default())
    }
}

/// The one edit that turns `old` into `new` and leaves their common start and end alone.
fn difference<'a>(old: &str, new: &'a str) -> (TextRange, &'a str) {
    let same = |(a, b): &(u8, u8)| a == b;
    let start = old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(same).count());
    let tail = old[start..].bytes().rev().zip(new[start..].bytes().rev()).take_while(same).count();
    let end = old.ceil_char_boundary(old.len() - tail);
    let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
    (range, &new[start..new.len() - (old.len() - end)])
}

/// Menhir gives a parser an exception and two modules that ocamlyacc does not.
fn mark_if_only_from_menhir(member: &mut Rc<Binding>) {
    if member.module().is_some() || member.declaration().is_some_and(|it| it.is_extension()) {
        *member = member.with_kind(BindingKind::Optional);
    }
}

pub(crate) fn module_name(file_name: &str) -> Name {
    Name::new(&module_of(file_name))
}

/// `Shape`, for `shape.ml` or `lib/shape.ml`.
pub fn module_of(file_name: &str) -> String {
    let in_folder = file_name.rsplit('/').next().unwrap_or_default();
    let mut stem = in_folder.split('.').next().unwrap_or_default().to_owned();
    stem.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    stem
}
