//! Why a constraint is there, in a few words for `explain`.

use super::mismatch::ordinal;
use crate::hir::{Body, Expr, NodeId, Parents, Pattern, Role};
use crate::infer::{Reason, Rule};

/// The node to show beside a constraint, and what the constraint asks of it.
pub(crate) fn purpose(
    body: &Body,
    parents: &Parents,
    Reason { node, rule }: Reason,
) -> (NodeId, String) {
    let words = match rule {
        Rule::Application { call, index } => match &body[call] {
            Expr::Apply { arguments, .. } if arguments.len() == 1 => {
                return (call.into(), "the function takes its argument".into());
            }
            _ => return (node, format!("the function takes its {} argument", ordinal(index))),
        },
        Rule::Parent => of_role(body, parents.role_of_node(node)),
        Rule::Comparison { .. } => "this side has the type of the other",
        Rule::Branches { .. } => "this branch has the type of the other",
        Rule::FieldKept(_) => FITS_FIELD,
        Rule::Recursion => "the body gives what a recursive call does",
        Rule::Pattern => "the pattern fits what it matches",
        Rule::Alternative => "the variable has one type in all alternatives",
        Rule::LocalScope => "the type makes sense outside the scope of the local types",
        Rule::Packed(_) => "the module has the type that its signature is given",
        Rule::Naming => "a variable names the type of this",
    };
    (node, words.into())
}

const FITS_FIELD: &str = "the value fits its field";

fn of_role(body: &Body, role: Role) -> &'static str {
    match role {
        Role::Left(_) | Role::Right(_) => "the operand fits its operator",
        Role::ConstructorArgument { .. } | Role::Head | Role::Tail => {
            "the argument fits its constructor"
        }
        Role::Argument { .. } | Role::LabelledValue { .. } => "the argument fits its parameter",
        Role::Default(_) => "the default fits its parameter",
        Role::OperatorValue(_) | Role::OperatorBody(_) => "this fits the binding operator",
        Role::Element => "the element has the type of the first",
        Role::FieldValue(_) => FITS_FIELD,
        Role::AccessedRecord(_) | Role::RecordBase => "this is a record with those fields",
        Role::Collection => "this can be indexed",
        Role::Index | Role::LoopBound => "this is an integer",
        Role::AssignedValue => "the value fits where it is stored",
        Role::Condition(_) => "a condition is a truth value",
        Role::ThenWithoutElse => "with no else, the branch gives nothing",
        Role::Case { is_handler: false } => "the case has the type of the first",
        Role::Case { is_handler: true } => "the handler has the type of the body",
        Role::LetValue(pattern) if !matches!(body[pattern], Pattern::Annotated { .. }) => {
            "the value fits its pattern"
        }
        Role::LetValue(_) | Role::Annotated(_) => "this has the type that is written",
        _ => "this fits the place that it is in",
    }
}
