//! The nodes for items, type declarations and modules.

use super::{Bindings, ExprId, LongName, ModuleId, ModuleTypeId, NameId, TypeExprId, Unchecked};
use crate::base::{Availability, Variance};

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) enum Item {
    #[default]
    Nothing,
    Let(Bindings),
    Expr(ExprId),
    Types {
        is_recursive: bool,
        declarations: Box<[TypeDeclaration]>,
        /// The `show` and `eq` of `[@@deriving show, eq]`.
        derivers: Box<[NameId]>,
    },
    /// `type t += variants`
    TypeExtension {
        target: LongName,
        parameters: Box<[TypeParameter]>,
        variants: Box<[Variant]>,
    },
    Exception(Variant),
    /// `val`, or `external` with the text of its primitives.
    Value {
        name: NameId,
        ty: TypeExprId,
        primitives: Option<Box<str>>,
        /// In the bundled library, what `val[@since 5.1]` or `val[@dropped]` says.
        availability: Availability,
        /// There too, whether some OCaml lacks it: it is newer than 4.13, or is marked `val[@optional]`.
        is_optional: bool,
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
    /// `module M := N` or `module type S := T`, which leave no item in their signature.
    Substitution(Box<Item>),
    Classes(Box<[Class]>),
    RecursiveModules(Box<[RecursiveModule]>),
    /// `[%%name payload]`
    Extension(ExprId),
    /// `let%name bindings`, with a node for the `%name`.
    ExtendedLet {
        name: ExprId,
        bindings: Bindings,
    },
    Directive(Directive),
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

/// A class or a class type. Its parameters have become a `fun` in its body.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Class {
    pub(crate) name: NameId,
    pub(crate) parameters: Box<[TypeParameter]>,
    pub(crate) body: ExprId,
}

/// One module of `module rec`. In a signature it has no body.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct RecursiveModule {
    pub(crate) name: Option<NameId>,
    pub(crate) ty: ModuleTypeId,
    pub(crate) body: Option<ModuleId>,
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
    /// The two sides of each `constraint a = b`.
    pub(crate) constraints: Box<[[TypeExprId; 2]]>,
}

impl TypeDeclaration {
    /// The names of its constructors or its fields.
    pub(crate) fn members(&self) -> impl Iterator<Item = NameId> {
        let (variants, fields) = self.representation.parts();
        variants.iter().map(|it| it.name).chain(fields.iter().map(|it| it.name))
    }

    /// The outermost types on its right side.
    pub(crate) fn types(&self) -> impl Iterator<Item = TypeExprId> {
        let (variants, fields) = self.representation.parts();
        let of_variants = variants.iter().flat_map(|variant| {
            let (types, fields): (&[_], &[_]) = match &variant.arguments {
                Arguments::Positional(types) => (types, &[]),
                Arguments::Record(fields) => (&[], fields),
            };
            types.iter().copied().chain(fields.iter().map(|it| it.ty)).chain(variant.result)
        });
        self.manifest.into_iter().chain(of_variants).chain(fields.iter().map(|it| it.ty))
    }
}

impl Representation {
    fn parts(&self) -> (&[Variant], &[FieldDeclaration]) {
        match self {
            Self::Variants(variants) => (variants, &[]),
            Self::Record(fields) => (&[], fields),
            Self::Abstract | Self::Extensible => (&[], &[]),
        }
    }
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
    /// `type t = ..`
    Extensible,
    Variants(Box<[Variant]>),
    Record(Box<[FieldDeclaration]>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Variant {
    pub(crate) name: NameId,
    pub(crate) arguments: Arguments,
    /// The type that it builds, if it is written as in a GADT.
    pub(crate) result: Option<TypeExprId>,
    /// The `D` of `exception C = D` or `type t += C = D`.
    pub(crate) original: Option<LongName>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Arguments {
    Positional(Box<[TypeExprId]>),
    Record(Box<[FieldDeclaration]>),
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
    /// `(val e)`. With a signature, `e` is inside an `Annotated`.
    Unpack(ExprId),
    Unchecked(Unchecked),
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
    Functor {
        parameter: FunctorParameter,
        result: ModuleTypeId,
    },
    With {
        base: ModuleTypeId,
        refinement: Refinement,
    },
    TypeOf(ModuleId),
    /// `F(M).S`
    Member {
        module: ModuleId,
        name: NameId,
    },
    Unchecked(Unchecked),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Refinement {
    Type { target: LongName, declaration: TypeDeclaration },
    Module { target: LongName, module: ModuleId, is_substitution: bool },
    ModuleType { target: LongName, ty: ModuleTypeId, is_substitution: bool },
}

/// A command to the toplevel. Where its argument is a string, that is kept as a name.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Directive {
    /// `#use "file.ml"`
    Use(NameId),
    /// `#mod_use "file.ml"` or `#load "file.cmo"`
    UseAsModule(NameId),
    /// `#require "library"` or `#load "library.cma"`
    Require(NameId),
    /// `#trace f`, or another that names a value.
    Mention(LongName),
}
