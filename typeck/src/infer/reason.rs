//! Why a constraint was stated.

use crate::base::Name;
use crate::hir::{ExprId, NodeId};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Reason {
    /// The node whose type is constrained.
    pub(crate) node: NodeId,
    pub(crate) rule: Rule,
}

/// The rule that stated a constraint, as far as the tree does not tell that already.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Rule {
    /// The node's parent needs it to have the expected type. Its [`Role`](crate::hir::Role) says
    /// why: it is a condition, an operand, an element of a list, and so on.
    Parent,
    /// The function of `call` must take the node as its argument at `index`.
    Application { call: ExprId, index: usize },
    /// The node is the left operand of an operator such as `=`, and must agree with the right one.
    Comparison { right: ExprId },
    /// The node is the `then` branch of an `if`, and must agree with the `else` branch.
    Branches { otherwise: ExprId },
    /// The node is the `r` of `{ r with … }`, and this field has the same type in the copy.
    FieldKept(Name),
    /// The body of a recursive function must give what its own calls were taken to give.
    Recursion,
    /// A pattern must fit the value that it is matched against.
    Pattern,
    /// A variable must have the same type in every alternative of an or-pattern.
    Alternative,
    /// The type of `let module M = … in e` must not mention the types of `M`, nor that of a `fun` or a
    /// `let` the types that its pattern declares.
    LocalScope,
    /// The type of this name in a first-class module must be what its package type says.
    Packed(Name),
    /// The constraint only gives a type a name, so it fails only after another one has.
    Naming,
}
