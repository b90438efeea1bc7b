//! An `if` that gives a value and has no `else`.

use hindsight_syntax::SyntaxKind::{ElseKw, ThenKw};
use hindsight_syntax::TextRange;
use hindsight_syntax::text::{insert, replace};

use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};
use crate::hir::{Expr, ExprId, Role};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.each(ThenKw).filter_map(|it| before_next_line(clues, it)));
    last_condition(clues, found);
}

/// The line after the `then` branch is the other branch, with no `else` before it.
fn before_next_line(clues: &Clues, then: usize) -> Option<Cause> {
    let tokens = &clues.tokens;
    let next = (then + 2..clues.own.end)
        .find(|&it| tokens[it].starts_line() || tokens.kind(it) == ElseKw)?;
    if !tokens[next].starts_expression() || !tokens.follows_expression(next) {
        return None;
    }
    let (last, is_outdented) =
        (tokens[next - 1].range, tokens[next].column <= tokens[then].indentation);
    let cause = Cause::new(last, "`else` is missing between the two branches of this `if`");
    Some(cause.fix("Add `else`", [insert(last.end(), " else")]).odds(if is_outdented {
        PLAUSIBLE + 1.0
    } else {
        PLAUSIBLE
    }))
}

/// A chain whose conditions cover every case, such as `>`, `=` and `<`, needs no last condition.
fn last_condition(clues: &Clues, found: &mut Vec<Cause>) {
    let trials = clues.trials;
    for (last, node) in trials.body.exprs.iter().filter(|_| clues.error.is_none()) {
        let Expr::If { then, otherwise: None, .. } = *node else { continue };
        let earlier = |&it: &ExprId| {
            trials.parents.parent(it).filter(|_| trials.parents.role(it) == Role::Else)
        };
        let chain: Vec<_> = std::iter::successors(Some(last), earlier)
            .filter_map(|it| comparison(clues, it))
            .collect();
        let Some(&(sides, _)) = chain.first().filter(|_| comparison(clues, last).is_some()) else {
            continue;
        };
        let covered: String = chain.iter().filter(|it| it.0 == sides).map(|it| it.1).collect();
        let removed = TextRange::new(trials.bare(last).start(), trials.outer(then).start());
        if "<=>".chars().all(|it| covered.contains(it)) && !clues.text(removed).contains("(*") {
            let keyword = TextRange::at(removed.start(), 2.into());
            let message = "this `if` has no `else`, and OCaml cannot see that the conditions cover every case";
            found.push(
                Cause::new(keyword, message)
                    .fix("End with a plain `else`", [replace(removed, "")])
                    .odds(LIKELY + 1.0),
            );
        }
    }
}

/// The two sides of the condition of an `if`, and the orders of them for which it holds.
fn comparison<'a>(clues: &Clues<'a>, expr: ExprId) -> Option<([&'a str; 2], &'a str)> {
    let Expr::If { condition, .. } = clues.trials.body[expr] else { return None };
    let (operator, left, right) = clues.trials.as_infix(condition)?;
    let orders = match clues.text(operator) {
        "!=" => "<>",
        other if other.chars().all(|it| "<=>".contains(it)) => other,
        _ => return None,
    };
    Some(([left, right].map(|it| clues.text(clues.trials.bare(it))), orders))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn between_the_branches() {
        mends(
            "let f n =\n  if n = 0 then 1«→ else»\n  match n with 1 -> 2 | _ -> 3",
            "`else` is missing",
        );
    }

    #[test]
    fn only_when_every_case_is_covered() {
        mends("let f n = if n >= 0 then 1 else «if n < 0 then →»2", "cover every case");
        explains("let f n = if n > 0 then 'p' else if n < 0 then 'n'", "no `else`");
    }
}
