//! The nodes for the parts of OCaml that are read but not checked.

use super::{ExprId, Item, LongName, ModuleId, PatternId, TypeExprId};
use crate::base::{Name, Namespace};

/// A construct whose own type is not worked out. What is inside it is still resolved and checked.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Unchecked {
    pub(crate) kind: UncheckedKind,
    pub(crate) parts: Box<[Inner]>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UncheckedKind {
    Objects,
    Extensions,
    Deriving,
    /// `t as 'a`, where `'a` is in use already, under `'b.` or in the constructor of a GADT.
    RecursiveTypes,
    /// `(f : 'a. 'a -> 'a)`
    PolymorphicParameters,
    /// `(module M : S) -> M.t`, and a function that may have such a type.
    DependentFunctions,

    /// A module that comes with OCaml, but that the bundled library lacks.
    Module(Name),
    /// A library, a generated module or a script that cannot be read, with the hint that says why.
    Unreadable(Name),
}

/// Something inside an [`Unchecked`] construct.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Inner {
    Expr(ExprId),
    Pattern(PatternId),
    Type(TypeExprId),
    Module(ModuleId),
    Item(Item),
    Name(Namespace, LongName),
    /// The `m` of `e#m`.
    Method(Name),
}

/// A member of an object.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Member {
    /// `inherit class as alias`
    Inherit {
        class: ExprId,
        alias: Option<PatternId>,
    },
    /// An instance variable. It has no value if it is virtual, or in a class type.
    Variable {
        pattern: PatternId,
        value: Option<ExprId>,
    },
    /// Its parameters have become a `fun` in its body.
    Method {
        name: Name,
        body: ExprId,
    },
    Initializer(ExprId),
    /// An unchecked node with the types of a `constraint`, or of a method that has no body.
    Types(ExprId),
}

impl Unchecked {
    pub(crate) fn new(kind: UncheckedKind, parts: impl IntoIterator<Item = Inner>) -> Self {
        Self { kind, parts: parts.into_iter().collect() }
    }
}

impl Member {
    pub(crate) fn expr(self) -> Option<ExprId> {
        match self {
            Self::Inherit { class: expr, .. }
            | Self::Method { body: expr, .. }
            | Self::Initializer(expr)
            | Self::Types(expr) => Some(expr),
            Self::Variable { value, .. } => value,
        }
    }

    pub(crate) fn pattern(self) -> Option<PatternId> {
        match self {
            Self::Inherit { alias, .. } => alias,
            Self::Variable { pattern, .. } => Some(pattern),
            Self::Method { .. } | Self::Initializer(_) | Self::Types(_) => None,
        }
    }
}
