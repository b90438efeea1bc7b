//! What the checker finds wrong, as data. The words are in [`crate::diagnose::wording`].

use std::rc::Rc;

use crate::base::{Name, Namespace, Origin, System, Warning};
use crate::hir::{ExprId, Label, LongName, NameId, NodeId};
use crate::infer::Reason;
use crate::types::{ArrowLabel, Binding, Path, Type, TypeCon, Witness};

#[derive(Debug, Clone)]
pub(crate) struct Problem {
    pub(crate) node: NodeId,
    pub(crate) kind: ProblemKind,
}

#[derive(Debug, Clone)]
pub(crate) enum ProblemKind {
    Mismatch(Box<Mismatch>),
    Hole(Type),
    Unbound(Namespace, LongName),
    /// A module that the build does not show to this file, with the message that says so.
    OutOfReach(Name),
    UnboundTypeVariable,
    /// `'_a` is how OCaml prints a weak variable, and no program may write it.
    WeakVariableName,
    Duplicate {
        namespace: Namespace,
        name: Name,
        first: Origin,
    },

    /// A duplicate that a toplevel accepts, since it reads each phrase by itself.
    Redefinition {
        namespace: Namespace,
        name: Name,
        first: Origin,
    },

    ConstructorArity {
        constructor: NameId,
        expected: usize,
        given: usize,
    },
    TypeArity {
        name: NameId,
        expected: usize,
        given: usize,
    },
    MissingFields(Vec<Name>),
    FieldNotInRecord(TypeCon),
    /// `M.x`, where `M` has that field for another type than this one.
    FieldOfOtherRecord(LongName, TypeCon),
    ImmutableField(Origin),
    PrivateType(TypeCon),
    InlineRecordEscapes,
    InlineRecordExpected(NameId),

    /// An argument whose label is not among the function's `labels`, or is given once too often.
    UnknownLabel {
        call: ExprId,
        label: Label,
        labels: Vec<ArrowLabel>,
    },
    /// A call has too many arguments with no label, and none with these.
    MissingLabel {
        call: ExprId,
        labels: Vec<ArrowLabel>,
    },

    OrPatternVariables(Name),
    /// A tuple with `..` is matched against this type, which does not say what that stands for.
    OpenTuple(Type),
    MisplacedExceptionPattern,
    MisplacedEffectPattern,
    /// The `k` of `effect p, k` is not a name or `_`.
    ContinuationPattern,
    /// A pattern with existential types, in a `let` that gives them no scope.
    MisplacedExistential,
    /// `let (module M) = …`, with no `in`.
    MisplacedUnpack,
    /// This value reaches a case `p -> .`.
    NotRefuted(Witness),
    OnlyExceptionCases,
    RecursivePattern,
    RecursiveValue,
    /// The value restriction forbids the polymorphic type that an annotation gives this expression.
    ExpansivePolymorphic,
    /// Another variable of the annotation is solved by this one, which it quantifies.
    LessGeneral(Type),
    /// A weak variable is solved by a type that was declared after it.
    WeakEscape(TypeCon),
    IntegerOutOfRange,
    BadFormat(String),

    CyclicAbbreviation,
    /// This type of a recursive module is an abbreviation that contains itself.
    CyclicThroughModules(Path),
    /// This type is given where a `constraint` asks for the second.
    BrokenConstraint([Type; 2]),
    /// A polymorphic variant uses itself like this, and not with its own parameters.
    IrregularRecursion(Type),
    /// ``private [< `A > `A ]``
    ExactPrivateRow,
    /// `type 'a t := …`, where `'a` has a constraint.
    ConstrainedSubstitution,
    /// A GADT's constructor has this variable in its result only under this abstract type.
    NotDeducible(Type, TypeCon),
    /// The `a` of `C (type a) p` names no existential type of its own.
    UnplacedExistential,
    WrongVariance,
    /// A parameter of a GADT has `+` or `-`, but this constructor builds only some of its instances.
    VarianceOfIndex(Name),
    /// `type t = u = A | B`, where `u` is not `A | B`.
    ReexportMismatch,
    /// This type is used as a set of tags, but is none.
    NotTags(Type),
    TagOfTwoTypes(Name),
    /// The `` `B `` of ``[< `A > `B ]``.
    RequiredTagNotAllowed,
    OpenRowInDeclaration,
    /// A constructor of this GADT builds some other type.
    WrongResult(TypeCon),
    NotAnException,
    NotExtensible,
    SignatureMismatch(Box<SignatureMismatch>),
    NotAFunctor,
    NotAStructure,
    /// A module whose type is abstract is opened, applied or asked for a member.
    AbstractModule,
    /// `F ()` for a functor that takes a module, or the reverse.
    WrongFunctorArgument,
    NewTypesInFunctor,
    /// A signature includes two types of this name, and this value mentions the first.
    HiddenType {
        name: Name,
        value: Name,
    },
    /// A first-class module has a signature that is not a name.
    UnnamedPackage,
    /// A first-class module is packed or unpacked where this type is, or where none is known yet.
    NotAPackage(Option<Type>),
    /// A module is unpacked while its type of this name has a type variable in it.
    UnknownPackagedType(Name),
    /// `(module S with type t = …)`, where `t` has parameters.
    PackagedTypeHasParameters,
    /// The same, where `S` says that `t` is this other type.
    PackagedTypeIsDefined(Type),
    /// A functor's result mentions this type of its argument, which is a structure with no name.
    NamelessArgumentType(Name),
    /// The modules on a cycle of dependencies, starting with this file's.
    Cycle(Rc<[Name]>),

    Limit(Limit),

    NonExhaustive {
        example: Witness,
        has_guards: bool,
    },
    UnusedCase,
    /// A case whose values the matched type does not have.
    ImpossibleCase,
    /// One side of a `|` inside a case.
    UnusedAlternative,
    /// A variable of a guard, which two sides of a `|` bind to different parts of one value.
    AmbiguousGuard(Name),
    UnusedVariable,
    DiscardedResult(Type),
}

/// A constraint that has no solution, with its types as they were when it was tried.
#[derive(Debug, Clone)]
pub(crate) struct Mismatch {
    pub(crate) reason: Reason,
    pub(crate) actual: Type,
    pub(crate) expected: Type,
    pub(crate) cause: MismatchKind,
    /// The nodes that made the two parts that conflict.
    pub(crate) sources: [Option<NodeId>; 2],
    pub(crate) monomorphic: Option<MonomorphicLet>,
}

/// A name that would be polymorphic in `hm`, but is not in the file's system.
#[derive(Debug, Clone, Copy)]
pub(crate) struct MonomorphicLet {
    pub(crate) name: Name,
    pub(crate) origin: Origin,
    pub(crate) system: System,
}

#[derive(Debug, Clone)]
pub(crate) enum MismatchKind {
    /// These parts of the actual and of the expected type have different heads.
    Clash(Type, Type),
    Occurs {
        variable: Type,
        within: Type,
    },
    Escape(Type),
    /// This type is equal to another only in one case of a match, and would leave that case.
    Ambiguous(Type),
}

/// One way in which a module does not match a signature.
#[derive(Debug, Clone)]
pub(crate) struct SignatureMismatch {
    /// The submodules that lead to the items.
    pub(crate) within: Vec<Name>,
    pub(crate) mismatch: ItemMismatch,
    /// Whether to report it at the module's own item, as when the module was written for this
    /// signature.
    pub(crate) blames_item: bool,
}

#[derive(Debug, Clone)]
pub(crate) enum ItemMismatch {
    Missing(Vec<Rc<Binding>>),
    Differs {
        actual: Rc<Binding>,
        expected: Rc<Binding>,
    },
    /// A functor where a structure is wanted, or the reverse.
    WrongKind,
    /// One of the two module types is abstract, and the other is not that one.
    Abstract,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limit {
    TypeSize,
    Steps,
    MatchSteps,
}

impl ProblemKind {
    /// Whether it is a name that has no meaning where it is written.
    pub(crate) fn is_unbound(&self) -> bool {
        matches!(self, Self::Unbound(..) | Self::OutOfReach(_))
    }

    /// The members of a signature that it is about.
    pub(crate) fn rejected_members(&self) -> impl Iterator<Item = crate::types::Key> {
        let members = match self {
            Self::SignatureMismatch(it) => match &it.mismatch {
                ItemMismatch::Missing(members) => &members[..],
                ItemMismatch::Differs { expected, .. } => std::slice::from_ref(expected),
                ItemMismatch::WrongKind | ItemMismatch::Abstract => &[],
            },
            _ => &[],
        };
        members.iter().map(|it| it.key)
    }

    pub(crate) fn is_error(&self) -> bool {
        self.warning().is_none()
            && !matches!(self, Self::Limit(Limit::MatchSteps) | Self::Redefinition { .. })
    }

    /// Which of OCaml's warnings it is.
    pub(crate) fn warning(&self) -> Option<Warning> {
        Some(match self {
            Self::NonExhaustive { .. } => Warning::PartialMatch,
            Self::UnusedCase => Warning::RedundantCase,
            Self::ImpossibleCase => Warning::UnreachableCase,
            Self::AmbiguousGuard(_) => Warning::AmbiguousVarInPatternGuard,
            Self::UnusedAlternative => Warning::RedundantSubpat,
            Self::UnusedVariable => Warning::UnusedVar,
            Self::DiscardedResult(_) => Warning::NonUnitStatement,
            _ => return None,
        })
    }
}
