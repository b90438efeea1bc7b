//! What the checker asks of the standard library.
//!
//! The library's signatures are checked like any other file, so they are loaded in a later layer.
//! Inference reaches them through [`Scope::library`](super::Scope::library).

use std::rc::Rc;

use hindsight_syntax::literal::IntKind;

use super::{Binding, Key, Module, Path, TypeCon};
use crate::base::{Availability, FileId, Name, Namespace, Origin};

/// The part of the standard library that one file sees.
pub(crate) trait Library {
    /// The binding of `key` that needs no `open`, if `accept` takes it.
    fn search(&self, key: Key, accept: &mut dyn FnMut(&Binding) -> bool) -> Option<Rc<Binding>>;

    /// Every name of a namespace that needs no `open`.
    fn names(&self, namespace: Namespace) -> Vec<Name>;

    /// The modules that have a value of this name. None of them is read for that.
    fn modules_with(&self, value: Name) -> Vec<Name>;

    /// `None` only in the library's own file that declares these types.
    fn builtin(&self, which: Builtin) -> Option<TypeCon>;

    /// A member of any module. Those of `Stdlib` include the other library modules.
    fn member(
        &self,
        owner: &Module,
        key: Key,
        accept: &mut dyn FnMut(&Binding) -> bool,
    ) -> Option<Rc<Binding>>;

    /// If `owner` is `Stdlib`, a binding for each of the other library modules, none of them read.
    fn submodules(&self, owner: &Module) -> Vec<Rc<Binding>>;

    /// Whether `path` is that of a library module, or of something in one.
    fn declares(&self, path: &Path) -> bool;

    /// The name of one of the library's files without its extension, such as `list`.
    fn stem(&self, file: FileId) -> Option<&'static str>;

    /// Which versions of OCaml have the module that one of the library's files is.
    fn availability(&self, file: FileId) -> Availability;

    /// What to write in place of a name that OCaml has dropped.
    fn replacement(&self, origin: Origin) -> Option<&'static str>;

    /// Whether OCaml has a module of this name for which there is no signature here.
    fn lacks_module(&self, name: Name) -> bool;
}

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
    Option,
    Array,
    Iarray,
    #[strum(serialize = "lazy_t")]
    Lazy,
    Format6,
    Eff,
    Continuation,
}

impl Builtin {
    pub(crate) fn of_int(kind: IntKind) -> Self {
        match kind {
            IntKind::Int => Self::Int,
            IntKind::Int32 => Self::Int32,
            IntKind::Int64 => Self::Int64,
            IntKind::Native => Self::Nativeint,
        }
    }
}
