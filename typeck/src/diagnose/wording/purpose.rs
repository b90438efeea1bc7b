//! Why a constraint is there, in a few words.

use super::mismatch::ordinal;
use crate::hir::{Body, Expr, NodeId};
use crate::infer::{Reason, Rule};

/// The source that asked for a constraint, and what it asked.
pub(crate) fn purpose(body: &Body, Reason { node, rule }: Reason) -> (NodeId, String) {
    let words = match rule {
        Rule::Argument { call, index } => {
            let is_only =
                matches!(&body[call], Expr::Apply { arguments, .. } if arguments.len() == 1);
            let which = if is_only { String::new() } else { ordinal(index) + " " };
            return (
                if is_only { call.into() } else { node },
                format!("the function takes its {which}argument"),
            );
        }
        Rule::Operand => "the operand fits its operator",
        Rule::Compared { .. } => "this side has the type of the other",
        Rule::ConstructorArgument => "the argument fits its constructor",
        Rule::Element => "the element has the type of the first",
        Rule::FieldValue | Rule::FieldKept(_) => "the value fits its field",
        Rule::Record => "this is a record with those fields",
        Rule::Collection => "this can be indexed",
        Rule::Integer => "this is an integer",
        Rule::Stored => "the value fits where it is stored",
        Rule::Condition => "a condition is a truth value",
        Rule::Branch { .. } => "this branch has the type of the other",
        Rule::LoneBranch => "with no else, the branch gives nothing",
        Rule::Case => "the case has the type of the first",
        Rule::Handler => "the handler has the type of the body",
        Rule::Annotation => "this has the type that is written",
        Rule::Bound => "the value fits its pattern",
        Rule::Recursion => "the body gives what a recursive call does",
        Rule::Pattern => "the pattern fits what it matches",
        Rule::Alternative => "the variable has one type in all alternatives",
        Rule::LocalScope => "the type makes sense outside the module",
        Rule::Naming => "a variable names the type of this",
    };
    (node, words.into())
}
