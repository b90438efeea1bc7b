//! A pattern variable with the name of a variable in scope, written as if it compared with that one.
//! It matches everything, so the cases after it are dead.

use hindsight_syntax::text::{insert, replace};

use super::{MAX_WARNINGS, Valid, warning};
use crate::base::{Name, Namespace};
use crate::diagnose::{Code, Diagnostic, Fix};
use crate::hir::{Case, Expr, ExprId, NameId, NodeId, Pattern, PatternId};
use crate::infer::ProblemKind;
use crate::types::Key;

pub(super) fn find(valid: &Valid) -> Vec<Diagnostic> {
    let dead =
        valid.inference.problems.iter().filter(|it| matches!(it.kind, ProblemKind::UnusedCase));
    let dead: Vec<NodeId> = dead.map(|it| it.node).collect();
    let mut found = Vec::new();
    for (expr, node) in valid.body.exprs.iter().take_while(|_| !dead.is_empty()) {
        let (Expr::Match { cases, .. } | Expr::Function(cases)) = node else { continue };
        let Some(first_dead) = cases.iter().position(|it| dead.contains(&it.pattern.into())) else {
            continue;
        };
        let unguarded = cases[..first_dead].iter().rev().filter(|it| it.guard.is_none());
        found.extend(
            unguarded
                .take(MAX_WARNINGS)
                .find_map(|it| hiding(valid, expr, it, cases[first_dead].pattern)),
        );
    }
    found
}

fn hiding(valid: &Valid, expr: ExprId, case: &Case, dead: PatternId) -> Option<Diagnostic> {
    let (body, parents) = (valid.body, &valid.written.parents);
    let matched = if let Expr::Match { scrutinee, .. } = body[expr] {
        Some(valid.range(scrutinee))
    } else {
        None
    };
    let is_in_scope = |name: Name| {
        let binds = |pattern| {
            body.any_pattern(pattern, &|it| it.bound_name().is_some_and(|it| body[it] == name))
        };
        let is_local =
            parents.ancestors(expr).skip(1).flat_map(|it| body[it].patterns()).any(binds);
        let above = valid.task.scope.find(Key::Name(Namespace::Value, name));
        let is_constant = above.is_some_and(|it| {
            it.origin.is_some_and(|it| !it.definition.file.is_library())
                && it.value().is_some_and(|it| it.scheme.body.as_arrow().is_none())
        });
        // In `match n with n -> …` the name is only used again.
        (is_local || is_constant)
            && matched.is_none_or(|it| valid.written.text[it] != *name.as_str())
    };
    let variable = hiding_variable(valid, case.pattern, dead, &is_in_scope)?;
    let (name, range) = (body[variable], valid.range(variable));
    let is_head = body.patterns.values().any(
        |it| matches!(it, Pattern::Cons { head, .. } if body[*head] == Pattern::Variable(variable)),
    );
    let is_free = |it: &&str| body.names.values().all(|name| name.as_str() != *it);
    let fix = [if is_head { "h" } else { "x" }, "y", "other"].into_iter().find(is_free).and_then(
        |fresh| {
            let guard = insert(
                valid.written.map.patterns[case.pattern].outer.end(),
                format!(" when {fresh} = {name}"),
            );
            valid.harmless(Fix::new(
                format!("Compare it in a guard: `when {fresh} = {name}`"),
                [replace(range, fresh), guard],
            ))
        },
    );
    let message = format!(
        "this pattern makes a new `{name}` that matches anything; it does not compare with `{name}`"
    );
    let related = vec![valid.label(valid.range(dead), "so this case is never reached")];
    Some(Diagnostic { related, ..warning(Code::HiddenParameter, range, message, fix) })
}

/// A variable of `pattern` that hides another, where the `dead` pattern does not have that name.
fn hiding_variable(
    valid: &Valid,
    pattern: PatternId,
    dead: PatternId,
    hides: &impl Fn(Name) -> bool,
) -> Option<NameId> {
    let body = valid.body;
    if let Pattern::Variable(name) = body[pattern] {
        let is_in_dead =
            body.any_pattern(dead, &|it| it.bound_name().is_some_and(|it| body[it] == body[name]));
        return Some(name).filter(|_| !is_in_dead && hides(body[name]));
    }
    let mut found = None;
    body[pattern].for_each_child(|child| {
        found = found.or_else(|| hiding_variable(valid, child, dead, hides))
    });
    found
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{is_quiet, warns};

    #[test]
    fn a_parameter_or_a_constant() {
        let marked = "let has key l = match l with [] -> false | «key→h» :: _«→ when h = key» -> true | _ :: _ -> false";
        warns(marked, "hidden-parameter", "a new `key`");
        warns(
            "let top = 9\nlet f n = match n with «top→x»«→ when x = top» -> 1 | _ -> 0",
            "hidden-parameter",
            "a new `top`",
        );
    }

    #[test]
    fn not_if_no_case_is_dead_or_the_name_is_only_reused() {
        is_quiet("let f l = match l with [] -> [] | _ :: l -> l", "hidden-parameter");
        is_quiet("let f n = match n with n -> 1 | 0 -> 0", "hidden-parameter");
    }
}
