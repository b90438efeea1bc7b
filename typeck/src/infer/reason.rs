//! Why a constraint was stated.

use crate::base::Name;
use crate::hir::{ExprId, NodeId};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Reason {
    pub(crate) node: NodeId,
    pub(crate) rule: Rule,
}

/// What a node is to its parent, which is why its type is constrained.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Rule {
    /// The argument at `index` of the application `call`.
    Argument {
        call: ExprId,
        index: usize,
    },
    Operand,
    /// The left operand of an operator that wants two of a kind, such as `=`.
    Compared {
        right: ExprId,
    },
    ConstructorArgument,
    /// A later element of a list or an array.
    Element,
    FieldValue,
    /// The `r` of `r.f` and of `{ r with … }`.
    Record,
    /// A field that `{ r with … }` takes over from `r`.
    FieldKept(Name),
    Collection,
    /// An index, or the bound of a loop.
    Integer,
    /// The `v` of `a.(i) <- v`.
    Stored,
    /// Of `if`, `while`, `assert` or `when`.
    Condition,
    /// The `then` branch of an `if`, which must agree with the other.
    Branch {
        otherwise: ExprId,
    },
    /// The `then` branch of an `if` that has no other.
    LoneBranch,
    /// The body of a later case.
    Case,
    /// The body of a case of `try`.
    Handler,
    Annotation,
    /// The value of a `let`, which its pattern takes apart.
    Bound,
    /// The result of a recursive function, which its own calls have made use of.
    Recursion,
    /// A pattern, which must fit what it is matched against.
    Pattern,
    /// A variable in a later alternative of an or-pattern.
    Alternative,
    /// A local module's body, whose type must make sense without the module.
    LocalScope,
    /// Only names a type: it cannot fail unless something else has.
    Naming,
}
