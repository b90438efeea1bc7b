//! The bundled standard library: `.mli` files, each read when it is first used.
//!
//! Types are shared by `Rc`, so each thread loads its own copy.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::LazyLock;

use hindsight_syntax::TextSize;
use hindsight_syntax::ast::{self, AstNode};
use rustc_hash::FxHashMap;
use strum::VariantArray;

use crate::base::{Availability, Choice, FileId, Name, Namespace, OcamlVersion, Origin};
use crate::driver::Document;
use crate::driver::cache::LazyValues;
use crate::driver::document::{module_name, module_of};
use crate::hir::lower;
use crate::types::{
    Binding, BindingKind, Builtin, Entity, Key, Library, Module, Path, Root, TypeCon,
};

macro_rules! files {
    ($($name:literal)*) => {
        [$((concat!($name, ".mli"), include_str!(concat!("../../library/", $name, ".mli")))),*]
    };
}

/// The name and text of each file. The first two are open in every program.
const FILES: [(&str, &str); 76] = files!(
    "builtin" "stdlib" "arg" "array" "arrayLabels" "atomic" "bigarray" "bool" "buffer" "bytes"
    "bytesLabels" "callback" "char" "complex" "condition" "digest" "domain" "dynarray" "effect"
    "either" "ephemeron" "event" "filename" "float" "format" "fun" "gc" "genlex" "hashtbl"
    "iarray" "in_channel" "int" "int32" "int64" "lazy" "lexing" "list" "listLabels" "map" "marshal"
    "moreLabels" "mutex" "nativeint" "obj" "oo" "option" "oUnit2" "out_channel" "pair" "parsing"
    "pervasives" "pqueue" "repr"
    "printexc" "printf" "queue" "random" "result" "scanf" "semaphore" "seq" "set" "stack"
    "stdLabels" "str" "stream" "string" "stringLabels" "sys" "thread" "type" "uchar" "unit" "unix"
    "unixLabels" "weak"
);
const BUILTIN: usize = 0;
const STDLIB: usize = 1;

/// The files that are not members of `Stdlib`.
const SEPARATE: [&str; 6] =
    ["event.mli", "oUnit2.mli", "str.mli", "thread.mli", "unix.mli", "unixLabels.mli"];

/// What the names of the library's files start with, among those of other files.
pub(super) const BUNDLED: &str = "<library>/";

/// The modules that come with OCaml but have no signature here. Their uses are left unchecked.
const LEFT_OUT: &str = "CamlinternalAtomic CamlinternalFormat CamlinternalFormatBasics \
    CamlinternalLazy CamlinternalMod CamlinternalOO Dynlink Graphics OUnitTest Runtime_events Std_exit \
    ThreadUnix";

/// How much of the library a file sees. Only the library's own first two files see less than all of
/// it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prelude {
    Nothing,
    Builtins,
    Everything,
}

struct Loaded {
    document: &'static Document,
    binding: Rc<Binding>,
}

struct Files {
    cells: [OnceCell<Loaded>; FILES.len()],
    builtins: OnceCell<Vec<Option<TypeCon>>>,
}

fn files() -> &'static Files {
    thread_local! {
        static LOADED: &'static Files =
            Box::leak(Box::new(Files { cells: [const { OnceCell::new() }; _], builtins: OnceCell::new() }));
    }
    LOADED.with(|files| *files)
}

fn load(index: usize) -> &'static Loaded {
    files().cells[index].get_or_init(|| {
        let (name, text) = FILES[index];
        let (root, library) = match index {
            // The built-in types are in no module, so `int` is never printed with a prefix.
            BUILTIN => (Root::Anonymous, &Prelude::Nothing),
            STDLIB => (Root::File(module_name(name)), &Prelude::Builtins),
            _ => (Root::File(module_name(name)), &Prelude::Everything),
        };
        let file = FileId::of_library(index as u8);
        let mut document = Document::new(file, name, text, library, Choice::default());
        document.definitions.context.root = Path::of_file(root, &bundled_name(name));
        let skipped = document.definitions.skip_values();
        // A bundled file imports nothing, so its check never pauses.
        let _ = document.definitions.recheck(&|| false);
        let document: &Document = Box::leak(Box::new(document));
        let values = Box::leak(Box::new(LazyValues::new(&document.definitions, skipped)));
        document.add_values(values);
        Loaded { binding: document.binding(), document }
    })
}

impl Library for Prelude {
    fn names(&self, namespace: Namespace) -> Vec<Name> {
        if namespace == Namespace::Module {
            return FILES.iter().skip(STDLIB).map(|(file, _)| module_name(file)).collect();
        }
        let signatures = [BUILTIN, STDLIB]
            .into_iter()
            .filter_map(|index| load(index).binding.module()?.signature());
        let names = signatures.flat_map(|it| it.bindings()).filter_map(|binding| binding.name());
        names
            .filter(|(kind, _)| *kind == namespace && *self == Self::Everything)
            .map(|(_, name)| name)
            .collect()
    }

    fn search(&self, key: Key, accept: &mut dyn FnMut(&Binding) -> bool) -> Option<Rc<Binding>> {
        let open: &[usize] = match (self, key) {
            (Self::Nothing, _) => &[],
            (Self::Builtins, _) => &[BUILTIN],
            (Self::Everything, Key::Name(Namespace::Module, name))
                if let found @ Some(_) = module(name) =>
            {
                return found;
            }
            (Self::Everything, Key::File(name)) => {
                return module(module_name(name.as_str().strip_prefix(BUNDLED)?));
            }
            (Self::Everything, _) => &[STDLIB, BUILTIN],
        };
        open.iter().find_map(|&index| {
            load(index).binding.module()?.signature()?.search(key, accept).cloned()
        })
    }

    fn modules_with(&self, value: Name) -> Vec<Name> {
        static VALUES: LazyLock<FxHashMap<&str, Vec<usize>>> = LazyLock::new(|| {
            let mut values = FxHashMap::<_, Vec<_>>::default();
            let files = FILES.iter().enumerate().skip(STDLIB + 1);
            let is_twin = |name: &str| name.ends_with("Labels.mli") || name == "pervasives.mli";
            for (index, (_, text)) in files.filter(|(_, (name, _))| !is_twin(name)) {
                let names = text.lines().filter_map(|it| it.strip_prefix("val")?.split_once(" :"));
                for name in names.filter_map(|it| it.0.rsplit(' ').next()) {
                    values.entry(name).or_default().push(index);
                }
            }
            values
        });
        let files = VALUES.get(value.as_str()).into_iter().flatten();
        files.map(|&it| module_name(FILES[it].0)).collect()
    }

    fn builtin(&self, which: Builtin) -> Option<TypeCon> {
        if *self == Self::Nothing {
            return None;
        }
        let find = |which: &Builtin| {
            let key = Key::Name(Namespace::Type, Name::new(which.into()));
            match &Prelude::Builtins.search(key, &mut |_| true)?.entity {
                Entity::Type(constructor) => Some(constructor.clone()),
                _ => None,
            }
        };
        files()
            .builtins
            .get_or_init(|| Builtin::VARIANTS.iter().map(find).collect())
            .get(which as usize)?
            .clone()
    }

    fn member(
        &self,
        owner: &Module,
        key: Key,
        accept: &mut dyn FnMut(&Binding) -> bool,
    ) -> Option<Rc<Binding>> {
        let own = owner.signature()?.search(key, accept).cloned();
        own.or_else(|| match key {
            Key::Name(Namespace::Module, name) if is_stdlib(owner) => module(name),
            _ => None,
        })
    }

    fn submodules(&self, owner: &Module) -> Vec<Rc<Binding>> {
        let files = if is_stdlib(owner) { &FILES[STDLIB + 1..] } else { &[] };
        let is_inside = |name: &&str| !SEPARATE.contains(name);
        let bind = |name: &str| match availability_of(name.trim_end_matches(".mli")) {
            Availability::Since(_) => unread(name).with_kind(BindingKind::Optional),
            _ => unread(name),
        };
        files.iter().map(|(name, _)| *name).filter(is_inside).map(bind).collect()
    }

    fn declares(&self, path: &Path) -> bool {
        loaded().any(|file| path.ancestors().last() == file.binding.path())
    }

    fn stem(&self, file: FileId) -> Option<&'static str> {
        let index = (0..FILES.len()).find(|&it| FileId::of_library(it as u8) == file)?;
        FILES[index].0.strip_suffix(".mli")
    }

    fn availability(&self, file: FileId) -> Availability {
        availability_of(self.stem(file).unwrap_or_default())
    }

    fn replacement(&self, origin: Origin) -> Option<&'static str> {
        if origin.is_of_file() {
            return (self.stem(origin.definition.file)? == "pervasives").then_some("Stdlib");
        }
        // It is written `val[@dropped "replacement"] name`.
        let document = document(origin.definition.file)?;
        let before = &document.source.text()[..document.locate(origin)?.start().into()];
        before.lines().next_back()?.split('"').nth(1)
    }

    fn lacks_module(&self, module: Name) -> bool {
        module.as_str().starts_with("Stdlib__")
            || LEFT_OUT.split_whitespace().any(|name| name == module.as_str())
    }
}

/// For the name of a file without its extension.
fn availability_of(stem: &str) -> Availability {
    let since = |major, minor| Availability::Since(OcamlVersion::new(major, minor));
    match stem {
        "pervasives" => Availability::Dropped { deprecated_in: Some(OcamlVersion::new(4, 8)) },
        "genlex" | "stream" => {
            Availability::Dropped { deprecated_in: Some(OcamlVersion::new(4, 14)) }
        }
        "in_channel" | "out_channel" => since(4, 14),
        "domain" | "effect" => since(5, 0),
        "type" => since(5, 1),
        "dynarray" => since(5, 2),
        "iarray" | "pair" | "pqueue" | "repr" => since(5, 4),
        _ => Availability::Always,
    }
}

fn is_stdlib(module: &Module) -> bool {
    load(STDLIB).binding.path() == Some(module.identity())
}

/// A name for one of the library's files that no file of a user has.
fn bundled_name(file_name: &str) -> String {
    format!("{BUNDLED}{file_name}")
}

fn index_of(module: Name) -> Option<usize> {
    static INDEX: LazyLock<FxHashMap<Name, usize>> = LazyLock::new(|| {
        FILES.iter().map(|(file, _)| module_name(file)).zip(0..).skip(STDLIB).collect()
    });
    INDEX.get(&module).copied()
}

fn module(name: Name) -> Option<Rc<Binding>> {
    Some(load(index_of(name)?).binding.clone())
}

/// The library's module of this name, as a binding that loads it only when it is used.
pub(super) fn unread_module(name: Name) -> Option<Rc<Binding>> {
    Some(unread(FILES[index_of(name)?].0))
}

fn unread(file_name: &str) -> Rc<Binding> {
    let binding = Binding::of_unread_file(module_name(file_name), &bundled_name(file_name));
    binding.with_kind(BindingKind::Implied)
}

/// The names of the bundled library's modules, such as `List`.
pub fn standard_modules() -> impl Iterator<Item = String> {
    FILES[STDLIB..].iter().map(|(file, _)| module_of(file))
}

/// Loads, for this thread, the files that nearly every program needs.
pub fn preload_library() {
    load(STDLIB);
    module(Name::new("List"));
}

/// The text of one of the library's files, such as `list.mli`.
pub fn library_text(file_name: &str) -> Option<&'static str> {
    FILES.iter().find(|(name, _)| *name == file_name).map(|(_, text)| *text)
}

/// For the name that is declared at `offset`: what its own mark says, or else what holds of its file.
pub(super) fn availability_at(file: FileId, offset: TextSize) -> Availability {
    let item = document(file).and_then(|it| it.source.token_at(offset)?.0.parent()?.parent());
    match item.as_ref().and_then(ast::ValItem::of).map(lower::availability) {
        None | Some(Availability::Always) => Prelude::Everything.availability(file),
        Some(own) => own,
    }
}

fn loaded() -> impl Iterator<Item = &'static Loaded> {
    files().cells.iter().filter_map(OnceCell::get)
}

pub(crate) fn document(file: FileId) -> Option<&'static Document> {
    loaded().map(|it| it.document).find(|document| document.id() == file)
}

#[cfg(test)]
mod tests {
    use hindsight_syntax::SyntaxKind;

    use super::*;

    #[test]
    fn a_value_is_checked_only_when_it_is_asked_for() {
        let is_loaded = |name: &str| loaded().any(|it| *it.document.name == *name);
        let list = module(Name::new("List")).unwrap();
        let has = |name| {
            let key = Key::Name(Namespace::Value, Name::new(name));
            list.module().unwrap().signature().unwrap().find(key).is_some()
        };
        assert!(has("length") && !has("lenght") && !is_loaded("seq.mli"));
        assert!(has("to_seq") && is_loaded("seq.mli"));
    }

    #[test]
    fn every_file_checks_and_the_common_values_have_docs() {
        let common = "bool buffer char complex either fun hashtbl int lazy list listLabels map mutex option printf queue result seq set stack";
        for index in 0..FILES.len() {
            let Document { name, source, definitions, .. } = load(index).document;
            let mut whole = Document::new(
                FileId::of_library(index as u8),
                name,
                source.text(),
                definitions.context.library,
                Choice::default(),
            );
            whole.definitions.context.root = definitions.context.root.clone();
            assert!(whole.definitions.recheck(&|| false).is_ok());
            let messages: Vec<_> = whole
                .drafts(None, &whole.flags_in_force())
                .into_iter()
                .map(|it| it.diagnostic.message)
                .collect();
            assert_eq!(messages, [""; 0], "{name}");
            assert_eq!(load(index).document.signature(), whole.signature(), "{name}");
            let signature = load(index).binding.module().unwrap().signature().unwrap();
            assert!(signature.items().all(|it| signature.find(it.key) == Some(it)), "{name}");
            if !common.split(' ').any(|it| name.strip_suffix(".mli") == Some(it)) {
                continue;
            }
            for item in
                source.tree().descendants().filter(|node| node.kind() == SyntaxKind::ValItem)
            {
                let doc = source.doc_comment(item.first_child().unwrap().text_range().start());
                let line = &source.text()[item.text_range().end().into()..].trim_start();
                assert!(
                    doc.is_some_and(|doc| line.starts_with(&format!("(** {doc}"))),
                    "{name}: {item}"
                );
            }
        }
    }
}
