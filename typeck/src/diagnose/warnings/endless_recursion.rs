//! A function that calls itself on its own parameters, with no effect in between that could end it.

use hindsight_syntax::text::clipped_line;

use super::{RecursiveFunction, Valid, warning};
use crate::base::limits;
use crate::diagnose::trial::parenthesizing;
use crate::diagnose::{Code, Diagnostic, Fix};
use crate::hir::{Expr, ExprId, Role};
use crate::infer::{Effect, effect_of};

pub(super) fn find(valid: &Valid, function: &RecursiveFunction) -> Option<Diagnostic> {
    let is_unchanged = |arguments: &[ExprId]| {
        arguments.iter().map(|&it| valid.binder(it)).eq(function.parameters.iter().copied())
    };
    let (call, arguments) = valid.calls(function).find(|&(call, arguments)| {
        is_unchanged(arguments) && is_reached_with_no_effect(valid, call, function.body)
    })?;
    let name = valid.body[function.name];
    let fix = widened(valid, call, *arguments.last()?).and_then(|it| valid.harmless(it));
    let message = match fix {
        Some(_) => format!(
            "a call comes before any operator, so `{name}` gets the same arguments again and never ends"
        ),
        None => format!("`{name}` calls itself with the same arguments, so it never ends"),
    };
    Some(warning(Code::EndlessRecursion, valid.range(call), message, fix))
}

/// Whether the call is run, and not delayed, and all that can run before it or beside it is pure.
/// The second time round then goes exactly as the first did.
fn is_reached_with_no_effect(valid: &Valid, call: ExprId, function_body: ExprId) -> bool {
    let (body, parents) = (valid.body, &valid.written.parents);
    parents.ancestors(call).take_while(|&it| it != function_body).all(|child| {
        let Some(parent) = parents.parent(child) else { return false };
        match &body[parent] {
            Expr::If { condition, .. } => *condition == child || is_pure(valid, *condition),
            Expr::Match { scrutinee, cases } => {
                *scrutinee == child
                    || is_pure(valid, *scrutinee)
                        && cases.iter().filter_map(|it| it.guard).all(|it| is_pure(valid, it))
            }
            Expr::Let { bindings, .. } => {
                bindings.clauses.iter().all(|it| it.value >= child || is_pure(valid, it.value))
            }
            Expr::Infix { .. }
            | Expr::Cons { .. }
            | Expr::Apply { .. }
            | Expr::Construct { .. }
            | Expr::Tuple(_)
            | Expr::List(_) => {
                let mut are_others_pure = true;
                body[parent].for_each_child(|other| {
                    are_others_pure &= other == child
                        || matches!(parents.role(other), Role::Callee | Role::Operator)
                        || is_pure(valid, other);
                });
                are_others_pure
            }
            _ => false,
        }
    })
}

fn is_pure(valid: &Valid, expr: ExprId) -> bool {
    effect_of(valid.task, &valid.inference.facts, expr) < Effect::Any
}

/// For `f n - 1`, the fix that gives `f (n - 1)`.
fn widened(valid: &Valid, call: ExprId, argument: ExprId) -> Option<Fix> {
    let end = valid.range(call).end();
    let after_call = |it: ExprId| match valid.body[it] {
        Expr::Infix { operator, left, right } if valid.outer(left).end() == end => {
            Some((operator, right))
        }
        _ => None,
    };
    let (operator, right) = valid.written.parents.ancestors(call).find_map(after_call)?;
    let is_step =
        matches!(valid.library_name(operator)?, "-" | "+" | "/" | "mod" | "-." | "+." | "/.");
    if !(is_step && matches!(valid.body[right], Expr::Literal(_) | Expr::Variable(_))) {
        return None;
    }
    let range = valid.outer(argument).cover(valid.outer(right));
    let title = format!(
        "Write `({})`",
        clipped_line(&valid.written.text[range], limits::QUOTED_NAME_LENGTH)
    );
    Some(Fix::new(title, parenthesizing(range)))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{is_quiet, warns};

    #[test]
    fn a_step_outside_the_parentheses() {
        warns(
            "let rec fact n = if n = 0 then 1 else n * fact «n-1→(n-1)»",
            "endless-recursion",
            "never ends",
        );
        warns(
            "let rec f a n = match n with 0 -> a | _ -> f a «n / 2→(n / 2)»",
            "endless-recursion",
            "never ends",
        );
    }

    #[test]
    fn a_function_whose_name_has_a_type() {
        warns(
            "let rec (down : int -> int) = fun n -> if n = 0 then 0 else down «n-1→(n-1)»",
            "endless-recursion",
            "never ends",
        );
    }

    #[test]
    fn not_after_an_effect_or_under_a_delay() {
        is_quiet("let rec ask s = if read_line () = s then () else ask s", "endless-recursion");
        is_quiet(
            "let rec drain q = if Queue.is_empty q then () else (Queue.pop q; drain q)",
            "endless-recursion",
        );
        is_quiet("let rec wait s = if Seq.length s = 0 then () else wait s", "endless-recursion");
        is_quiet("let rec ones n = Seq.Cons (n, fun () -> ones n)", "endless-recursion");
    }
}
