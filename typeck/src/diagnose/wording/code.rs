//! The code under which each kind of problem is reported.

use crate::diagnose::Code;
use crate::infer::{MismatchKind, ProblemKind};

pub(in crate::diagnose) fn code(kind: &ProblemKind) -> Code {
    use ProblemKind::*;
    match kind {
        Mismatch(mismatch) => of_mismatch(&mismatch.cause),
        Hole(_) => Code::TypedHole,
        Unbound(..)
        | OutOfReach(_)
        | UnboundTypeVariable
        | WeakVariableName
        | FieldNotInRecord(_)
        | UnknownLabel { .. } => Code::UnboundName,
        Duplicate { .. } | HiddenType { .. } => Code::DuplicateName,
        ConstructorArity { .. } | TypeArity { .. } | MissingLabel { .. } => Code::WrongArity,
        MissingFields(_) => Code::MissingField,
        ImmutableField(_) => Code::ImmutableField,
        PrivateType(_) => Code::PrivateType,
        InlineRecordEscapes | WeakEscape(_) | MisplacedExistential | NamelessArgumentType(_) => {
            Code::EscapingType
        }
        InlineRecordExpected(_)
        | ExpansivePolymorphic
        | LessGeneral(_)
        | BrokenConstraint(_)
        | FieldOfOtherRecord(..)
        | NotAPackage(_)
        | UnknownPackagedType(_) => Code::TypeMismatch,
        Redefinition { .. } => Code::ToplevelOnly,
        OrPatternVariables(_)
        | OpenTuple(_)
        | MisplacedExceptionPattern
        | OnlyExceptionCases
        | MisplacedEffectPattern
        | MisplacedUnpack
        | ContinuationPattern
        | UnplacedExistential
        | NotRefuted(_) => Code::InvalidPattern,
        RecursivePattern | RecursiveValue => Code::InvalidRecursion,
        IntegerOutOfRange | BadFormat(_) => Code::InvalidLiteral,
        CyclicAbbreviation
        | CyclicThroughModules(_)
        | IrregularRecursion(_)
        | ExactPrivateRow
        | ConstrainedSubstitution
        | NotDeducible(..)
        | WrongVariance
        | VarianceOfIndex(_)
        | PackagedTypeHasParameters
        | PackagedTypeIsDefined(_)
        | ReexportMismatch
        | NotAnException
        | NotExtensible
        | WrongResult(_)
        | NotTags(_)
        | TagOfTwoTypes(_)
        | RequiredTagNotAllowed
        | OpenRowInDeclaration
        | UnnamedPackage
        | NewTypesInFunctor => Code::InvalidDeclaration,
        SignatureMismatch(_) | NotAFunctor | NotAStructure | AbstractModule
        | WrongFunctorArgument => Code::SignatureMismatch,
        Cycle(_) => Code::DependencyCycle,
        Limit(_) => Code::LimitExceeded,
        NonExhaustive { .. } => Code::NonExhaustiveMatch,
        UnusedCase | ImpossibleCase => Code::UnusedCase,
        AmbiguousGuard(_) => Code::AmbiguousGuard,
        UnusedAlternative => Code::RedundantCode,
        UnusedVariable => Code::UnusedVariable,
        DiscardedResult(_) => Code::DiscardedResult,
    }
}

pub(super) fn of_mismatch(cause: &MismatchKind) -> Code {
    match cause {
        MismatchKind::Clash(..) => Code::TypeMismatch,
        MismatchKind::Occurs { .. } => Code::InfiniteType,
        MismatchKind::Escape(_) | MismatchKind::Ambiguous(_) => Code::EscapingType,
    }
}
