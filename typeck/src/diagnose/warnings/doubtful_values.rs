//! Rows that are all one array, a comparison that cannot work, and a function that is never called.

use hindsight_syntax::TextRange;
use hindsight_syntax::text::{insert, replace};

use super::{MAX_WARNINGS, Valid, warning};
use crate::diagnose::{Code, Diagnostic, Fix};
use crate::hir::{Expr, ExprId};
use crate::infer::{Inference, TypeKind};
use crate::types::{Head, PathKind, Printer, Type};

/// `ignored` has the `e` of each `let _ = e`.
pub(super) fn find(valid: &Valid, ignored: &[ExprId]) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for (id, expr) in valid.body.exprs.iter() {
        match *expr {
            _ if found.len() >= MAX_WARNINGS => return found,
            Expr::Apply { function, ref arguments } if arguments.len() == 2 => {
                found.extend(shared_row(valid, function, arguments));
            }
            Expr::Infix { operator, left, right } if may_be_doubtful(valid, left) => {
                found.extend(equality(valid, id, operator, [left, right]));
            }
            _ => {}
        }
    }
    found.extend(ignored.iter().filter_map(|&it| uncalled(valid, it)).take(MAX_WARNINGS));
    found
}

/// A quick test that most operands fail: the type is a function's, another name for a type, or
/// one that a functor has made.
fn may_be_doubtful(valid: &Valid, operand: ExprId) -> bool {
    let Inference { facts, table, .. } = valid.inference;
    facts.exprs.get(operand).is_some_and(|&ty| match table.kind(table.representative(ty)) {
        TypeKind::Apply(Head::Named(named), _) => {
            named.is_abbreviation()
                || named.path().parent().is_some_and(|it| matches!(it.kind(), PathKind::Apply(..)))
        }
        TypeKind::Apply(head, _) => head.is_arrow(),
        _ => false,
    })
}

/// `Array.make n (Array.make m 0)`
fn shared_row(valid: &Valid, function: ExprId, arguments: &[ExprId]) -> Option<Diagnostic> {
    let &[height, row] = arguments else { return None };
    let Expr::Apply { function: inner, arguments } = &valid.body[row] else { return None };
    let is_array = |it| {
        valid.type_of(it).is_some_and(|it| crate::diagnose::builtin_name(&it) == Some("array"))
    };
    // A single row shares nothing, and a row that short is there to be replaced.
    let is_trivial = |size: ExprId| matches!(&valid.written.text[valid.range(size)], "0" | "1");
    if valid.library_name(function) != Some("make")
        || valid.library_name(*inner) != Some("make")
        || !is_array(row)
        || [height, arguments[0]].into_iter().any(is_trivial)
    {
        return None;
    }
    let Expr::Variable(make) = valid.body[function] else { return None };
    let edits =
        [replace(valid.range(make.last), "init"), insert(valid.range(row).start(), "fun _ -> ")];
    let fix = valid.harmless(Fix::new("Make each row anew, with `init`", edits))?;
    let message = "every row is this one array, so a change to one row shows in all of them";
    Some(warning(Code::SharedRow, valid.range(row), message, Some(fix)))
}

/// `=` raises on functions, and on sets and maps it compares the shapes of their trees.
fn equality(
    valid: &Valid,
    whole: ExprId,
    operator: ExprId,
    sides: [ExprId; 2],
) -> Option<Diagnostic> {
    let sign = valid.library_name(operator).filter(|it| matches!(*it, "=" | "<>"))?;
    let (ty, range) = (valid.type_of(sides[0])?.expanded(), valid.range(operator));
    if ty.as_arrow().is_some() {
        let message = format!(
            "`{sign}` raises an exception on functions; if these are calls, they lack an argument"
        );
        return Some(warning(Code::DoubtfulEquality, range, message, None));
    }
    let declared_in = ty.constructor()?.declaration().origin.definition.file;
    let kind =
        valid.task.scope.library().stem(declared_in).filter(|it| matches!(*it, "set" | "map"))?;
    let types = sides.into_iter().filter_map(|it| valid.type_of(it));
    let mut modules = types.filter_map(|it| {
        let shown = Printer::in_scope(valid.task.scope, &[]).show(&it);
        Some(shown.rsplit(' ').next()?.strip_suffix(".t")?.to_owned())
    });
    let module = modules.find(|it| !it.contains('('))?;
    // There is only one empty tree.
    if sides.iter().any(|&it| valid.library_name(it) == Some("empty")) {
        return None;
    }
    let [left, right] = sides.map(|it| {
        let text = &valid.written.text[valid.range(it)];
        if matches!(valid.body[it], Expr::Variable(_)) {
            text.to_owned()
        } else {
            format!("({text})")
        }
    });
    let values = if kind == "map" { " ( = )" } else { "" };
    let call = format!("{module}.equal{values} {left} {right}");
    let call = if sign == "=" { call } else { format!("not ({call})") };
    let fix = valid
        .harmless(Fix::new(format!("Use `{module}.equal`"), [replace(valid.range(whole), call)]));
    let message = format!(
        "`{sign}` compares how two {kind}s are stored, and equal ones may be stored differently"
    );
    Some(warning(Code::DoubtfulEquality, range, message, fix))
}

/// `let _ = print_newline`. A function of the user's own is often named like this to keep it from being unused.
fn uncalled(valid: &Valid, value: ExprId) -> Option<Diagnostic> {
    let name = valid.library_name(value)?;
    let is_unit = |it: &Type| crate::diagnose::builtin_name(it) == Some("unit");
    valid.type_of(value)?.as_arrow().filter(|it| is_unit(&it.0) && is_unit(&it.1))?;
    let range: TextRange = valid.range(value);
    let fix = valid.harmless(Fix::new("Call it with `()`", [insert(range.end(), " ()")]));
    let message =
        format!("`{name}` is not called here: a function runs only when it is given `()`");
    Some(warning(Code::UncalledFunction, range, message, fix))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{diagnostics, is_quiet, warns};

    #[test]
    fn a_shared_row() {
        warns(
            "let g = Array.«make→init» 3 («→fun _ -> »Array.make 3 0)",
            "shared-row",
            "every row",
        );
        is_quiet("let g = Array.make 3 (String.make 3 'a')", "shared-row");
        is_quiet("let g = Array.make 3 (Array.make 0 0)", "shared-row");
        is_quiet("let g = Array.make 1 (Array.make 3 0)", "shared-row");
    }

    #[test]
    fn equality_on_sets_and_functions() {
        let (code, set) = ("doubtful-equality", "module S = Set.Make (Int)\n");
        warns(&format!("{set}let f a b = «S.add 1 a = b→S.equal (S.add 1 a) b»"), code, "two sets");
        is_quiet(&format!("{set}let f a = a = S.empty || S.choose a = 1"), code);
        assert!(diagnostics("let b = succ = pred")[0].message.contains("on functions"));
    }

    #[test]
    fn a_function_that_is_not_called() {
        warns("let _ = print_newline«→ ()»", "uncalled-function", "is not called");
        is_quiet("let helper () = ()\nlet _ = helper", "uncalled-function");
    }
}
