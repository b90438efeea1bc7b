//! The nodes for items, type declarations and modules.

use super::{Bindings, ExprId, LongName, ModuleId, ModuleTypeId, NameId, TypeExprId};
use crate::base::Variance;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) enum Item {
    #[default]
    Nothing,
    Let(Bindings),
    Expr(ExprId),
    Types {
        is_recursive: bool,
        declarations: Box<[TypeDeclaration]>,
    },
    Exception {
        variant: Variant,
        original: Option<LongName>,
    },
    /// `val`, or `external` with the text of its primitives.
    Value {
        name: NameId,
        ty: TypeExprId,
        primitives: Option<Box<str>>,
        availability: Availability,
    },
    Module {
        name: Option<NameId>,
        body: ModuleId,
    },
    /// `module M : S` in a signature
    ModuleDeclaration {
        name: NameId,
        ty: ModuleTypeId,
    },
    ModuleType {
        name: NameId,
        body: Option<ModuleTypeId>,
    },
    Open(ModuleId),
    Include(ModuleId),
    IncludeSignature(ModuleTypeId),
    /// The `module M (X : S) = struct` before items that are definitions of their own.
    Header {
        name: Option<NameId>,
        parameters: Box<[FunctorParameter]>,
        is_sealed: bool,
    },
    /// The `end` after those items. It makes the module from them, and seals it with each of
    /// `signatures`.
    Footer {
        name: Option<NameId>,
        signatures: Box<[ModuleTypeId]>,
    },
}

/// Whether a value of the bundled library can be used.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Availability {
    Always,
    /// `val[@newer]`: OCaml gained it after 4.13.
    Newer,
    /// Its type has a labelled argument, so a use of it is reported as unsupported.
    NeedsLabel,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct TypeDeclaration {
    pub(crate) name: NameId,
    pub(crate) parameters: Box<[TypeParameter]>,
    pub(crate) manifest: Option<TypeExprId>,
    pub(crate) representation: Representation,
    pub(crate) is_private: bool,
    /// `type t := …`, which leaves no item in its signature.
    pub(crate) is_substitution: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct TypeParameter {
    pub(crate) name: Option<NameId>,
    pub(crate) variance: Option<Variance>,
    pub(crate) is_injective: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Representation {
    Abstract,
    Variants(Box<[Variant]>),
    Record(Box<[FieldDeclaration]>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Variant {
    pub(crate) name: NameId,
    pub(crate) arguments: Arguments,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Arguments {
    Positional(Box<[TypeExprId]>),
    Record(Box<[FieldDeclaration]>),
    /// The arguments are written in a form that is not supported, such as a GADT's.
    Unknown,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct FieldDeclaration {
    pub(crate) name: NameId,
    pub(crate) is_mutable: bool,
    pub(crate) ty: TypeExprId,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ModuleExpr {
    Broken,
    Path(LongName),
    Structure(Box<[Item]>),
    Functor {
        parameter: FunctorParameter,
        body: ModuleId,
    },
    /// `F (M)`, or `F ()` if there is no argument.
    Apply {
        functor: ModuleId,
        argument: Option<ModuleId>,
    },
    /// `F(M).N`
    Member {
        module: ModuleId,
        name: NameId,
    },
    Sealed {
        inner: ModuleId,
        ty: ModuleTypeId,
    },
}

/// `(X : S)`, or `()` if it has no type.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct FunctorParameter {
    pub(crate) name: Option<NameId>,
    pub(crate) ty: Option<ModuleTypeId>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ModuleTypeExpr {
    Broken,
    Path(LongName),
    Signature(Box<[Item]>),
    Functor { parameter: FunctorParameter, result: ModuleTypeId },
    With { base: ModuleTypeId, refinement: Refinement },
    TypeOf(ModuleId),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Refinement {
    Type { target: LongName, declaration: TypeDeclaration },
    Module { target: LongName, module: ModuleId, is_substitution: bool },
}
