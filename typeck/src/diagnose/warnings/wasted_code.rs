//! Code that has no use: what follows a call that never returns, a partial application that is
//! thrown away, and a record of which `with` keeps nothing.

use hindsight_syntax::text::replace;
use hindsight_syntax::{SyntaxKind, TextRange};

use super::{MAX_WARNINGS, Valid, numbered};
use crate::base::Warning;
use crate::diagnose::{Code, Draft, Fix};
use crate::hir::{Expr, ExprId, LongName};
use crate::infer::Resolution;
use crate::types::{Head, Type};

const AFTER_STATEMENT: &str = "this never returns, so the code after it is never run";
const AFTER_LOOP_BODY: &str = "this never returns, so the loop never goes round again";

/// `ignored` has the `e` of each `let _ = e`.
pub(super) fn find(valid: &Valid, ignored: &[ExprId]) -> Vec<Draft> {
    let (body, mut found) = (valid.body, Vec::new());
    for (id, expr) in body.exprs.iter() {
        match expr {
            _ if found.len() >= MAX_WARNINGS => break,
            Expr::Sequence { statements, .. } => found
                .extend(statements.iter().filter_map(|&it| dead_end(valid, it, AFTER_STATEMENT))),
            Expr::While { body, .. } | Expr::For { body, .. } => {
                found.extend(dead_end(valid, *body, AFTER_LOOP_BODY))
            }
            Expr::Apply { function, arguments } => {
                found.extend(extra_argument(valid, *function, arguments));
                if let [argument] = arguments[..]
                    && valid.library_name(*function) == Some("ignore")
                {
                    found.extend(partial_application(valid, argument));
                }
            }
            Expr::Record { base: Some(base), fields } => {
                found.extend(needless_base(valid, id, *base, fields))
            }
            _ => {}
        }
    }
    found.extend(ignored.iter().filter_map(|&it| partial_application(valid, it)));
    found
}

fn dead_end(valid: &Valid, statement: ExprId, message: &str) -> Option<Draft> {
    let (table, facts) = (&valid.inference.table, &valid.inference.facts);
    (table.is_unsolved(*facts.exprs.get(statement)?) && never_returns(valid, statement))
        .then_some(())?;
    let range = valid.range(statement);
    Some(numbered(Warning::NonreturningStatement, Code::UnreachableCode, range, message, None))
}

/// For an expression whose type is a variable, whether that is because it has no value.
fn never_returns(valid: &Valid, expr: ExprId) -> bool {
    match &valid.body[expr] {
        Expr::Apply { function, arguments } => {
            parameters_before_leaving(valid, *function).is_some_and(|it| it <= arguments.len())
        }
        Expr::Assert(_) => true,
        Expr::If { then, otherwise: Some(otherwise), .. } => {
            never_returns(valid, *then) && never_returns(valid, *otherwise)
        }
        Expr::Match { cases, .. } => cases.iter().all(|it| never_returns(valid, it.body)),
        Expr::Sequence { last, .. } | Expr::Let { body: last, .. } => never_returns(valid, *last),
        _ => false,
    }
}

/// How many parameters a function has, if its result can have any type at all, as that of `raise` can.
fn parameters_before_leaving(valid: &Valid, function: ExprId) -> Option<usize> {
    let Expr::Variable(name) = valid.body[function] else { return None };
    let value = valid.inference.facts.resolutions.get(name.last)?.item()?.value()?;
    let parts = || std::iter::successors(arrow_parts(&value.scheme.body), |it| arrow_parts(it.1));
    let result = parts().last().map_or(&value.scheme.body, |it| it.1);
    if !matches!(result, Type::Variable(..))
        || parts().any(|it| it.0.any(&mut |part| part == result))
    {
        return None;
    }
    // These return after all, with whatever type they are told.
    let is_cast = ["magic", "obj", "input_value", "from_channel", "from_string", "from_bytes"]
        .contains(&valid.body[name.last].as_str());
    (!is_cast).then(|| parts().count())
}

/// Unlike [`Type::as_arrow`], it copies nothing, and stops at a label or an abbreviation.
fn arrow_parts(ty: &Type) -> Option<(&Type, &Type)> {
    let Type::Apply(Head::Arrow, parts) = ty else { return None };
    parts.first().zip(parts.last())
}

fn extra_argument(valid: &Valid, function: ExprId, arguments: &[ExprId]) -> Option<Draft> {
    let count = parameters_before_leaving(valid, function)?;
    let extra = valid.outer(*arguments.get(count)?).cover(valid.outer(*arguments.last()?));
    let name = &valid.written.text[valid.range(function)];
    let noun = if count == 1 { "argument" } else { "arguments" };
    let message = format!("`{name}` takes {count} {noun} and never returns, so this is not used");
    let kept = valid.outer(count.checked_sub(1).map_or(function, |it| arguments[it]));
    let edit = replace(TextRange::new(kept.end(), extra.end()), "");
    let fix = valid.harmless(Fix::new("Remove what is not used", [edit]));
    Some(numbered(Warning::IgnoredExtraArgument, Code::UnreachableCode, extra, message, fix))
}

fn partial_application(valid: &Valid, value: ExprId) -> Option<Draft> {
    matches!(valid.body[value], Expr::Apply { .. } | Expr::Infix { .. }).then_some(())?;
    valid.type_of(value)?.as_arrow()?;
    let message = "this call gives a function, which is thrown away; is an argument missing?";
    let (warning, range) = (Warning::IgnoredPartialApplication, valid.range(value));
    Some(numbered(warning, Code::DiscardedResult, range, message, None))
}

fn needless_base(
    valid: &Valid,
    record: ExprId,
    base: ExprId,
    fields: &[(LongName, ExprId)],
) -> Option<Draft> {
    let first = valid.inference.facts.resolutions.get(fields.first()?.0.last)?;
    let Resolution::Field(field) = first else { return None };
    (field.owner.declaration().fields().len() == fields.len()).then_some(())?;
    let node = (valid.tree)().covering_element(valid.range(record)).into_node()?;
    let keyword = node.children_with_tokens().find(|it| it.kind() == SyntaxKind::WithKw)?;
    let range = valid.outer(base).cover(keyword.text_range());
    let blank = keyword.next_sibling_or_token().filter(|it| it.kind() == SyntaxKind::Whitespace);
    let removed = blank.map_or(range, |it| range.cover(it.text_range()));
    let title = format!("Remove `{}`", &valid.written.text[range]);
    let fix = matches!(valid.body[base], Expr::Variable(_))
        .then(|| Fix::new(title, [replace(removed, "")]))
        .and_then(|it| valid.harmless(it));
    let message = "every field gets a new value here, so `with` keeps nothing";
    Some(numbered(Warning::UselessRecordWith, Code::RedundantCode, range, message, fix))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::warnings::tests::{builds, stops, stops_and_is_mended};

    #[test]
    fn after_a_call_that_never_returns() {
        stops("let f () = failwith \"no\"; 1", &[21]);
        stops("let f c = if c then exit 0 else assert false; 1", &[21]);
        builds("let f c g = if c then exit 0; g (); List.hd []");
        stops_and_is_mended("let f () = failwith \"bad\"« 1 2→»", 20);
        builds("let f fs = List.hd fs 1");
    }

    #[test]
    fn a_partial_application_that_is_thrown_away() {
        stops("let _ = List.map succ", &[5]);
        stops("let () = ignore (max 1)", &[5]);
        builds("let _ = succ let _ : int -> int = max 1");
    }

    #[test]
    fn a_with_that_keeps_nothing() {
        stops_and_is_mended("type t = { x : int } let f r = { «r with →»x = r.x + 1 }", 23);
        builds("type t = { x : int; y : int } let f r = { r with x = 1 }");
    }
}
