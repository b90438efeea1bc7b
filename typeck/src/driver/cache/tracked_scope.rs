//! The [`Scope`] at one position of a file. It records every key that is looked up, which is how
//! the cache knows what a definition depends on.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Definition, Definitions, ScopedKey};
use crate::base::{DefinitionId, Name, Namespace, OcamlVersion, Origin, Slot};
use crate::diagnose::OtherFiles;
use crate::hir::lower::Part;
use crate::types::{Binding, BindingKind, Header, Key, Library, Path, Scope, Signature};

/// Few definitions ask for more keys than this.
const USUAL_READS: usize = 14;

pub(crate) struct TrackedScope<'a> {
    definitions: &'a Definitions,
    position: u32,
    /// Names bound before this position are visible. A footer sees its header, but not the items
    /// between.
    visible_before: u32,
    /// The header of the structure that the definition declares its names in.
    structure: Option<Slot>,
    /// For a footer, its header.
    closes: Option<Slot>,
    pub(super) reads: RefCell<FxHashSet<Key>>,
    /// The keys that were looked for among the other files.
    pub(super) imports: RefCell<FxHashSet<Key>>,
    /// The keys among `imports` for which the project has not yet looked for a file, in order.
    pub(super) unanswered: RefCell<Vec<Key>>,
    /// The modules that the build opens, once they are looked up. `None` is one that is unknown.
    opened: OnceCell<Vec<Option<Rc<Signature>>>>,
    /// The files that only a trial sees, since the text does not use them.
    other_files: Option<&'a OtherFiles>,
}

impl<'a> TrackedScope<'a> {
    pub(crate) fn before(definitions: &'a Definitions, definition: &Definition) -> Self {
        let Definition { position, parent, .. } = *definition;
        let mut scope = Self {
            position,
            visible_before: position,
            structure: parent,
            ..Self::at_end(definitions)
        };
        if let (Part::Footer, Some(header)) = (definition.syntax.part, parent) {
            let Definition { position, parent: outer, .. } = definitions.slots[header];
            (scope.visible_before, scope.structure, scope.closes) =
                (position + 1, outer, Some(header));
        }
        scope
    }

    pub(super) fn for_trial(definitions: &'a Definitions, definition: &Definition) -> Self {
        Self {
            other_files: Some(&definitions.other_files),
            ..Self::before(definitions, definition)
        }
    }

    pub(crate) fn after(definitions: &'a Definitions, definition: &Definition) -> Self {
        let position = definition.position + 1;
        Self {
            position,
            visible_before: position,
            structure: definition.block,
            ..Self::at_end(definitions)
        }
    }

    pub(crate) fn at_start(definitions: &'a Definitions) -> Self {
        Self { position: 0, visible_before: 0, ..Self::at_end(definitions) }
    }

    pub(crate) fn at_end(definitions: &'a Definitions) -> Self {
        let reads = RefCell::new(FxHashSet::with_capacity_and_hasher(USUAL_READS, FxBuildHasher));
        let (imports, unanswered, opened) = Default::default();
        Self {
            definitions,
            position: u32::MAX,
            visible_before: u32::MAX,
            structure: None,
            closes: None,
            reads,
            imports,
            unanswered,
            opened,
            other_files: None,
        }
    }

    /// The keys that have been looked up.
    pub(crate) fn take_reads(&self) -> Box<[Key]> {
        self.reads.take().into_iter().collect()
    }

    fn record_read(&self, key: Key) {
        self.reads.borrow_mut().insert(key);
    }

    /// The definitions before `position` that bind a key in one structure, nearest first.
    fn providers(
        &self,
        scoped_key: ScopedKey,
        position: u32,
    ) -> impl Iterator<Item = &'a Definition> {
        let Definitions { providers, slots, .. } = self.definitions;
        let all = providers.get(scoped_key);
        all[..all.partition_point(|&it| slots[it].position < position)]
            .iter()
            .rev()
            .map(|&it| &slots[it])
    }

    /// The structures that are open here, innermost first, and then the file.
    fn open_structures(&self) -> impl Iterator<Item = Option<Slot>> {
        let outer = |structure: &Option<Slot>| Some(self.definitions.slots[(*structure)?].parent);
        std::iter::successors(Some(self.closes.or(self.structure)), outer)
    }

    /// What another file gives for `key`. As in OCaml, its module hides a library module of the same
    /// name.
    fn import(&self, key: Key) -> Option<Rc<Binding>> {
        key.imported_name().filter(|_| !self.definitions.context.file.is_bundled())?;
        let import = self.definitions.imports.get(&key);
        if self.imports.borrow_mut().insert(key) && import.is_none() {
            self.unanswered.borrow_mut().push(key);
        }
        match import {
            Some(import) => import.binding.clone(),
            // This check will be repeated. A library such as Base has its own `List` and `Array`,
            // so loading the standard ones meanwhile would be in vain.
            None if self.definitions.context.file.is_installed() => {
                Some(Binding::unknown(key, BindingKind::Opened))
            }
            None => self.other_files?.get(key).cloned(),
        }
    }

    /// What the file itself binds, before this position.
    fn own(&self, key: Key, accept: &mut dyn FnMut(&Binding) -> bool) -> Option<Rc<Binding>> {
        self.record_read(key);
        let mut find = |structure, position| {
            let mut bindings = self
                .providers((key, structure), position)
                .flat_map(|it| it.result.bindings_of(key));
            bindings.find(|binding| accept(binding)).cloned()
        };
        match key.is_global() {
            true => find(None, self.position),
            false => {
                self.open_structures().find_map(|structure| find(structure, self.visible_before))
            }
        }
    }

    /// What the modules of the build's `-open` flags bind.
    fn opened_by_build(
        &self,
        key: Key,
        accept: &mut dyn FnMut(&Binding) -> bool,
    ) -> Option<Rc<Binding>> {
        if !matches!(key, Key::Name(..) | Key::Anything | Key::HidesLibrary) {
            return None;
        }
        self.opened().iter().rev().find_map(|signature| match (signature, key) {
            (Some(signature), _) => signature.search(key, accept).cloned(),
            (None, Key::Name(..)) => None,
            (None, _) => Some(Binding::unknown(key, BindingKind::Opened)),
        })
    }

    fn opened(&self) -> &[Option<Rc<Signature>>] {
        self.opened.get_or_init(|| {
            let mut opened = Vec::new();
            for path in &self.definitions.context.opens {
                opened.push(self.signature_at(path, &opened));
            }
            opened
        })
    }

    /// The members of the module at `path`, which may start in one that is `opened` already.
    fn signature_at(
        &self,
        path: &[Name],
        opened: &[Option<Rc<Signature>>],
    ) -> Option<Rc<Signature>> {
        let mut keys = path.iter().map(|&it| Key::Name(Namespace::Module, it));
        let first = keys.next()?;
        self.record_read(first);
        let outermost = (opened.iter().rev().flatten().find_map(|it| it.find(first).cloned()))
            .or_else(|| self.import(first))
            .or_else(|| self.library().search(first, &mut |_| true))?;
        let innermost = keys.try_fold(self.read_file(outermost), |outer, key| {
            Some(self.read_file(self.library().member(outer.module()?, key, &mut |_| true)?))
        });
        innermost?.module()?.signature().cloned()
    }

    /// The [`names`](Scope::names), of which only those with this [initial](Name::initial) are sure
    /// to be there. It does not go through the file's other names.
    pub(crate) fn names_with_initial(&self, namespace: Namespace, initial: u8) -> Vec<Name> {
        self.names_among(namespace, self.definitions.providers.with_initial(initial))
    }

    /// The names of the library and of opened modules, and those of `own` that are in scope.
    fn names_among(
        &self,
        namespace: Namespace,
        own: impl Iterator<Item = (ScopedKey, &'a [Slot])>,
    ) -> Vec<Name> {
        self.record_read(Key::AllNames);
        let mut names = self.definitions.context.library.names(namespace);
        let opened = self.opened().iter().flatten().flat_map(|it| it.bindings());
        names.extend(
            opened.filter_map(|it| it.name()).filter(|it| it.0 == namespace).map(|it| it.1),
        );
        if let (Namespace::Module, Some(other_files)) = (namespace, self.other_files) {
            let imported = self.definitions.imports.iter().filter(|it| it.1.binding.is_some());
            let imported = imported.filter(|it| matches!(it.0, Key::Name(..)));
            names.extend(imported.filter_map(|it| it.0.imported_name()));
            names.extend(other_files.modules());
        }
        let (slots, open) = (&self.definitions.slots, FxHashSet::from_iter(self.open_structures()));
        names.extend(own.filter_map(|(scoped_key, all)| match scoped_key {
            (Key::Name(kind, name), structure)
                if kind == namespace && open.contains(&structure) =>
            {
                (slots[*all.first()?].position < self.visible_before).then_some(name)
            }
            _ => None,
        }));
        names
    }

    fn header(&self, slot: Slot) -> Option<&'a Header> {
        self.record_read(Key::Header(slot));
        self.definitions.slots[slot].result.header.as_deref()
    }
}

impl Scope for TrackedScope<'_> {
    fn search(&self, key: Key, accept: &mut dyn FnMut(&Binding) -> bool) -> Option<Rc<Binding>> {
        self.own(key, accept)
            .or_else(|| self.opened_by_build(key, accept))
            .or_else(|| self.import(key))
            .or_else(|| self.library().search(key, accept))
    }

    fn find_without_files(&self, key: Key) -> Option<Rc<Binding>> {
        let any = &mut |_: &Binding| true;
        self.own(key, any)
            .or_else(|| self.opened_by_build(key, any))
            .or_else(|| self.library().search(key, any))
    }

    fn names(&self, namespace: Namespace) -> Vec<Name> {
        self.names_among(namespace, self.definitions.providers.iter())
    }

    fn sibling(&self, key: Key) -> Option<Origin> {
        self.record_read(key);
        let siblings = self.providers((key, self.structure), self.position);
        siblings
            .flat_map(|it| it.result.bindings_of(key))
            .find(|it| it.kind == BindingKind::Declared)?
            .origin
    }

    fn structure_path(&self) -> Path {
        let header = self.structure.and_then(|structure| self.header(structure));
        header.map_or(&self.definitions.context.root, |header| &header.structure_path).clone()
    }

    fn enclosed(&self) -> Option<(Header, Vec<Rc<Binding>>)> {
        let header = self.closes?;
        self.record_read(Key::Members(header));
        Some((self.header(header)?.clone(), self.definitions.members(Some(header))))
    }

    fn file_path(&self) -> Path {
        self.definitions.context.root.clone()
    }

    fn ocaml_version(&self) -> Option<OcamlVersion> {
        self.definitions.context.ocaml_version
    }

    fn library(&self) -> &dyn Library {
        self.definitions.context.library
    }

    fn precedes(&self, first: DefinitionId, second: DefinitionId) -> bool {
        let Definitions { context, slots, .. } = self.definitions;
        let position = |id: DefinitionId| {
            if id.file == context.file { slots.get(id.slot).map(|it| it.position) } else { None }
        };
        position(first).zip(position(second)).is_some_and(|(first, second)| first < second)
    }
}
