//! Loops and assignments that are written as in a language where anything can be changed or left early.

use hindsight_syntax::SyntaxKind::{Comma, LeftArrow, LeftBrace, LowerName, Semicolon};
use hindsight_syntax::TextRange;
use hindsight_syntax::text::{insert, replace};

use super::{Cause, Clues, LIKELY, Remedy};
use crate::base::{Namespace, Order, limits};
use crate::diagnose::repair::builtin_name;
use crate::hir::{Expr, ExprId, Indexed, NodeId, Role};
use crate::types::Entity;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.each(LeftArrow).take(1).flat_map(|it| whole_record(clues, it)));
    found.extend(clues.each(LeftBrace).filter_map(|it| missing_with(clues, it)));
    if clues.mismatches().next().is_some() {
        found.extend(clues.trials.body.exprs.iter().filter_map(|(it, _)| update(clues, it)));
    }
    for mismatch in clues.mismatches() {
        let NodeId::Expr(expr) = mismatch.reason.node else { continue };
        found.extend(result_of_loop(clues, expr));
        if builtin_name(&mismatch.actual) == Some("string") {
            found.extend(into_string(clues, expr));
        }
    }
}

/// `total = !total + x`, which nobody means as a comparison.
fn update(clues: &Clues, expr: ExprId) -> Option<Cause> {
    let (trials, tokens) = (clues.trials, &clues.tokens);
    let (operator, left, right) = trials.as_infix(expr).filter(|it| clues.text(it.0) == "=")?;
    let name = clues.text(trials.bare(left));
    let mut pairs = tokens[tokens.within(trials.bare(right))].windows(2);
    pairs.find(|it| it[0].text == "!" && it[1].text == name)?;
    let cause = Cause::new(operator, "`=` compares, and does not assign");
    Some(cause.fix("Use `:=`", [replace(operator, ":=")]).guess())
}

/// `for … do if found then i done`
fn result_of_loop(clues: &Clues, expr: ExprId) -> Option<Cause> {
    let (trials, parents) = (clues.trials, clues.trials.parents);
    let Expr::If { then, otherwise: None, .. } = trials.body[expr] else {
        let branch = parents.outermost_with_same_value(expr);
        return (parents.role(branch) == Role::ThenWithoutElse)
            .then(|| result_of_loop(clues, parents.parent(branch)?))?;
    };
    let is_loop = |&it: &ExprId| matches!(trials.body[it], Expr::For { .. } | Expr::While { .. });
    let in_same_function =
        |&it: &ExprId| !matches!(trials.body[it], Expr::Fun { .. } | Expr::Function(_));
    parents.ancestors(expr).take_while(in_same_function).find(is_loop)?;
    let is_value = matches!(
        trials.body[then],
        Expr::Variable(_)
            | Expr::Literal(_)
            | Expr::Construct { .. }
            | Expr::Index { new_value: None, .. }
    );
    let is_function = trials.type_of(then).as_arrow().is_some();
    let message = "a loop cannot return a value\nkeep the value in a reference, or write a recursive function in place of the loop";
    let proof = Remedy::Proof(trials.applying("ignore", then));
    (is_value && !is_function)
        .then(|| Cause::new(trials.bare(then), message).remedy(proof).odds(LIKELY + 1.0))
}

/// `word.[0] <- 'a'`. To convert the string there would change only a copy.
fn into_string(clues: &Clues, string: ExprId) -> Option<Cause> {
    let trials = clues.trials;
    let assignment = trials
        .parents
        .parent(string)
        .filter(|_| trials.parents.role(string) == Role::Collection)?;
    let message = "a string cannot be changed\nchange a copy from `Bytes.of_string` with `Bytes.set`, and read that with `Bytes.to_string`";
    matches!(trials.body[assignment], Expr::Index { kind: Indexed::String, new_value: Some(_), .. })
        .then(|| Cause::new(trials.bare(assignment), message))
}

/// `{ point; x = 0 }`, where `point` is a record and no field.
fn missing_with(clues: &Clues, brace: usize) -> Option<Cause> {
    let (record, separator) = (clues.tokens.get(brace + 1)?, clues.tokens.get(brace + 2)?);
    let is_record = record.kind == LowerName && clues.find(Namespace::Field, record.text).is_none();
    (is_record && matches!(separator.kind, Semicolon | Comma)).then(|| {
        let edit = replace(TextRange::new(record.range.end(), separator.range.end()), " with");
        Cause::new(
            record.range,
            "a changed copy of a record is written `{ record with field = … }`",
        )
        .fix("Write `with`", [edit])
        .odds(LIKELY + 1.0)
        .guess()
    })
}

/// `player <- name`, where one field of the record was meant.
fn whole_record(clues: &Clues, arrow: usize) -> Vec<Cause> {
    let tokens = &clues.tokens;
    let is_variable = tokens.kind_before(arrow) == LowerName
        && tokens.kind_before(arrow - 1) != hindsight_syntax::SyntaxKind::Dot;
    if !is_variable || clues.error.is_none() {
        return Vec::new();
    }
    let (record, scope) = (tokens[arrow - 1].range, clues.trials.task.scope);
    let is_mutable = |name: &&str| {
        let binding = clues.find(Namespace::Field, name);
        *name != "contents"
            && binding.is_some_and(|it| matches!(&it.entity, Entity::Field(it) if it.is_mutable()))
    };
    let mut fields = Vec::from_iter(
        scope.names(Namespace::Field).into_iter().map(|it| it.as_str()).filter(is_mutable),
    );
    fields.order_by(Ord::cmp);
    let cause = |field| {
        let written = format!("{}.{field}", clues.quote(record));
        let cause = Cause::new(record, "`<-` sets one field of a record, and not the whole of it");
        cause
            .fix(format!("Write `{written}`"), [insert(record.end(), format!(".{field}"))])
            .odds(LIKELY - 1.0)
            .guess()
    };
    fields.into_iter().take(limits::TRIED_SIGNATURES).map(cause).collect()
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn a_comparison_that_is_to_update() {
        mends("let total = ref 0\nlet add x = total «=→:=» !total + x", "does not assign");
    }

    #[test]
    fn a_copy_with_no_with() {
        mends(
            "type point = { x : int; y : int }\nlet f p = { p«;→ with» x = 1 }",
            "a changed copy",
        );
    }

    #[test]
    fn a_loop_that_is_to_return() {
        explains("let find a x = for i = 0 to 3 do if a.(i) = x then i done; -1", "cannot return");
    }

    #[test]
    fn an_assignment_to_a_string_or_a_record() {
        explains("let mask (word : string) = word.[0] <- '*'", "a string cannot be changed");
        mends(
            "type p = { mutable nick : string }\nlet set (p : p) text = p«→.nick» <- text",
            "one field",
        );
    }
}
