//! `go t acc @ [h]`, where `acc` is returned at the end and no call ever changes it.

use super::{RecursiveFunction, Valid, warning};
use crate::diagnose::trial::parenthesizing;
use crate::diagnose::{Code, Diagnostic, Fix};
use crate::hir::{Expr, Role};

pub(super) fn find(valid: &Valid, function: &RecursiveFunction) -> Option<Diagnostic> {
    let (body, &[_, .., Some(accumulator)]) = (valid.body, &function.parameters[..]) else {
        return None;
    };
    let is_passed_on = |arguments: &[_]| {
        arguments.len() == function.parameters.len()
            && arguments.last().and_then(|&it| valid.binder(it)) == Some(accumulator)
    };
    let (left, operator, right) = body.exprs.values().find_map(|it| match *it {
        Expr::Infix { operator, left, right }
            if matches!(body[right], Expr::List(_))
                && valid.library_name(operator) == Some("@") =>
        {
            valid.calls(function).any(|(call, _)| call == left).then_some((left, operator, right))
        }
        _ => None,
    })?;
    let is_returned = |it| {
        valid.binder(it) == Some(accumulator)
            && matches!(valid.written.parents.role(it), Role::Case { .. } | Role::Then | Role::Else)
    };
    let Expr::Apply { arguments, .. } = &body[left] else { return None };
    if !valid.calls(function).all(|(_, it)| is_passed_on(it))
        || !body.exprs.iter().any(|(it, _)| is_returned(it))
        || valid.outer(left) != valid.range(left)
    {
        return None;
    }
    let range = valid.outer(*arguments.last()?).cover(valid.outer(right));
    let fix = valid.harmless(Fix::new("Put the argument in parentheses", parenthesizing(range)))?;
    let message = format!(
        "`{}` is the same in every call, because the call comes before the `@`",
        body[accumulator]
    );
    let related = vec![valid.label(valid.range(operator), "this adds to the result of the call")];
    Some(Diagnostic {
        related,
        ..warning(Code::UnchangedAccumulator, valid.outer(*arguments.last()?), message, Some(fix))
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{is_quiet, warns};

    #[test]
    fn only_if_it_is_returned_and_never_changes() {
        warns(
            "let rec go l acc = match l with [] -> acc | h :: t -> go t «acc @ [h]→(acc @ [h])»",
            "unchanged-accumulator",
            "`acc`",
        );
        is_quiet(
            "let rec go l k = match l with [] -> [] | h :: t -> go t k @ [h + k]",
            "unchanged-accumulator",
        );
        is_quiet(
            "let rec go l acc = match l with [] -> acc | h :: t -> (go t acc) @ [h]",
            "unchanged-accumulator",
        );
    }
}
