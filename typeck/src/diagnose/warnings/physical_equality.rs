//! `==` or `!=` on strings or lists, which asks whether two values are at one address.

use hindsight_syntax::text::replace;

use super::{MAX_WARNINGS, Valid, warning};
use crate::diagnose::repair::builtin_name;
use crate::diagnose::{Code, Diagnostic, Fix};
use crate::hir::{Expr, ExprId};

pub(super) fn find(valid: &Valid) -> Vec<Diagnostic> {
    if !valid.body.names.values().any(|it| matches!(it.as_str(), "==" | "!=")) {
        return Vec::new();
    }
    let found = valid.body.exprs.values().filter_map(|node| match *node {
        Expr::Infix { operator, left, right } => comparison(valid, operator, [left, right]),
        _ => None,
    });
    found.take(MAX_WARNINGS).collect()
}

fn comparison(valid: &Valid, operator: ExprId, sides: [ExprId; 2]) -> Option<Diagnostic> {
    let Expr::Variable(name) = valid.body[operator] else { return None };
    let (written, meant) = [("==", "="), ("!=", "<>")]
        .into_iter()
        .find(|it| it.0 == valid.body[name.last].as_str())?;
    valid.library_name(operator)?;
    let ty = valid.type_of(sides[0])?;
    let kind = builtin_name(&ty).filter(|it| matches!(*it, "string" | "list" | "float"))?;
    // There is only one `[]`, so comparing with it works.
    let is_empty = |it: ExprId| matches!(valid.body[it], Expr::Construct { argument: None, .. });
    // Two variables may be compared on purpose, to see whether a list is still shared.
    let are_variables =
        sides.iter().all(|&it| matches!(valid.body[it], Expr::Variable(_) | Expr::Field { .. }));
    if sides.into_iter().any(is_empty) || kind == "list" && are_variables {
        return None;
    }
    let range = valid.range(operator);
    let message =
        format!("`{written}` compares where two {kind}s are in memory, and not their contents");
    Some(warning(
        Code::PhysicalEquality,
        range,
        message,
        valid.harmless(Fix::new(format!("Write `{meant}`"), [replace(range, meant)])),
    ))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{is_quiet, warns};

    #[test]
    fn on_strings_and_lists() {
        warns("let f s = s «==→=» \"yes\"", "physical-equality", "two strings");
        warns("let f l = l «!=→<>» List.rev l", "physical-equality", "two lists");
    }

    #[test]
    fn not_where_it_works() {
        is_quiet("let f n l = n == 0 || l == []", "physical-equality");
        is_quiet("let f (a : int ref) b = a == b", "physical-equality");
        is_quiet("let ( == ) a b = String.equal a b\nlet b = \"a\" == \"b\"", "physical-equality");
    }
}
