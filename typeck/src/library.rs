//! The bundled library: signature files in the language itself, each checked when first used.

use std::cell::OnceCell;
use std::rc::Rc;

use strum::VariantArray;

use crate::cache::Pause;
use crate::document::{Document, module_name};
use crate::modules::Module;
use crate::name::Name;
use crate::origin::FileId;
use crate::scope::{Binding, Entity, Key, Namespace};
use crate::system::Choice;
use crate::types::{Path, TypeCon};

macro_rules! files {
    ($($name:literal)*) => {
        [$((concat!($name, ".mli"), include_str!(concat!("../library/", $name, ".mli")))),*]
    };
}

/// The name and text of each file. The first two are open in every program.
const FILES: [(&str, &str); 27] = files!(
    "builtin" "stdlib" "array" "bool" "buffer" "bytes" "char" "either" "float" "fun" "hashtbl"
    "int" "lazy" "list" "map" "option" "printexc" "printf" "queue" "random" "result" "seq" "set"
    "stack" "string" "sys" "unit"
);
const BUILTIN: usize = 0;
const STDLIB: usize = 1;

/// The modules that come with OCaml, but not with Hindsight. The last four are inside others.
const LEFT_OUT: &str = "Arg ArrayLabels Atomic Bigarray BytesLabels Callback CamlinternalAtomic \
    CamlinternalFormat CamlinternalFormatBasics CamlinternalLazy CamlinternalMod CamlinternalOO \
    Complex Condition Digest Domain Dynarray Dynlink Effect Ephemeron Filename Format Gc Genlex \
    Graphics In_channel Int32 Int64 Lexing ListLabels Marshal MoreLabels Mutex Nativeint Obj Oo \
    Out_channel Parsing Pervasives Scanf Semaphore StdLabels Str Stream StringLabels Thread Type \
    Uchar Unix Weak Array Floatarray Immediate64 LargeFile";

/// The types that the language's own constructs have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Builtin {
    Int,
    Int32,
    Int64,
    Nativeint,
    Float,
    Char,
    String,
    Bytes,
    Bool,
    Unit,
    Exn,
    List,
    Array,
    #[strum(serialize = "lazy_t")]
    Lazy,
    Format6,
}

/// How much of the library a file sees.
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

struct Library {
    files: [OnceCell<Loaded>; FILES.len()],
    builtins: OnceCell<Vec<Option<TypeCon>>>,
}

fn library() -> &'static Library {
    thread_local! {
        static LIBRARY: &'static Library =
            Box::leak(Box::new(Library { files: Default::default(), builtins: OnceCell::new() }));
    }
    LIBRARY.with(|library| *library)
}

fn load(index: usize) -> &'static Loaded {
    library().files[index].get_or_init(|| {
        let prelude = match index {
            BUILTIN => Prelude::Nothing,
            STDLIB => Prelude::Builtins,
            _ => Prelude::Everything,
        };
        let (name, text) = FILES[index];
        let mut document =
            Document::new(FileId::of_library(index as u8), name, text, prelude, Choice::default());
        while let Err(Pause::Needs(names)) = document.definitions.sweep(&|| false) {
            names.into_iter().for_each(|name| document.definitions.import(name, None));
        }
        Loaded { binding: document.binding(), document: Box::leak(Box::new(document)) }
    })
}

impl Prelude {
    pub(crate) fn names(self, namespace: Namespace) -> Vec<Name> {
        if namespace == Namespace::Module {
            return FILES.iter().skip(STDLIB).map(|(file, _)| module_name(file)).collect();
        }
        let signatures = [BUILTIN, STDLIB]
            .into_iter()
            .filter_map(|index| load(index).binding.module()?.signature());
        let names = signatures.flat_map(|it| it.bindings()).filter_map(|binding| binding.name());
        names
            .filter(|(kind, _)| *kind == namespace && self == Self::Everything)
            .map(|(_, name)| name)
            .collect()
    }

    pub(crate) fn search(
        self,
        key: Key,
        accept: &mut dyn FnMut(&Binding) -> bool,
    ) -> Option<Rc<Binding>> {
        let open: &[usize] = match (self, key) {
            (Self::Nothing, _) => &[],
            (Self::Builtins, _) => &[BUILTIN],
            (Self::Everything, Key::Name(Namespace::Module, name)) => return module(name),
            (Self::Everything, _) => &[STDLIB, BUILTIN],
        };
        open.iter().find_map(|&index| {
            load(index).binding.module()?.signature()?.search(key, accept).cloned()
        })
    }
}

fn module(name: Name) -> Option<Rc<Binding>> {
    let names = |file: &str| {
        file.strip_suffix(".mli").is_some_and(|stem| stem.eq_ignore_ascii_case(name.as_str()))
    };
    let index = FILES.iter().position(|(file, _)| names(file)).filter(|&index| index != BUILTIN)?;
    Some(&load(index).binding)
        .filter(|binding| binding.key == Key::Name(Namespace::Module, name))
        .cloned()
}

/// A member of any module. Those of `Stdlib` include the other library modules.
pub(crate) fn member(
    owner: &Module,
    key: Key,
    accept: &mut dyn FnMut(&Binding) -> bool,
) -> Option<Rc<Binding>> {
    let own = owner.signature()?.search(key, accept).cloned();
    own.or_else(|| match key {
        Key::Name(Namespace::Module, name) if load(STDLIB).binding.path() == Some(&owner.path) => {
            module(name)
        }
        _ => None,
    })
}

pub(crate) fn builtin(which: Builtin) -> Option<TypeCon> {
    let find = |which: &Builtin| {
        let key = Key::Name(Namespace::Type, Name::new(which.into()));
        match &Prelude::Builtins.search(key, &mut |_| true)?.entity {
            Entity::Type(constructor) => Some(constructor.clone()),
            _ => None,
        }
    };
    library()
        .builtins
        .get_or_init(|| Builtin::VARIANTS.iter().map(find).collect())
        .get(which as usize)?
        .clone()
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

pub(crate) fn is_left_out(module: Name) -> bool {
    LEFT_OUT.split_whitespace().any(|name| name == module.as_str())
}

fn loaded() -> impl Iterator<Item = &'static Loaded> {
    library().files.iter().filter_map(OnceCell::get)
}

/// Whether `path` is that of a library module, or of something in one.
pub(crate) fn declares(path: &Path) -> bool {
    loaded().any(|file| path.ancestors().last() == file.binding.path())
}

pub(crate) fn document(file: FileId) -> Option<&'static Document> {
    loaded().map(|it| it.document).find(|document| document.id() == file)
}

#[cfg(test)]
mod tests {
    use hindsight_syntax::SyntaxKind;

    use super::*;

    #[test]
    fn every_file_checks_and_every_value_has_a_doc() {
        for index in 0..FILES.len() {
            let Document { name, source, .. } = load(index).document;
            let messages: Vec<_> = load(index)
                .document
                .drafts(None)
                .into_iter()
                .map(|it| it.diagnostic.message)
                .collect();
            assert_eq!(messages, [""; 0], "{name}");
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
