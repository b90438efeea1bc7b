//! The digit `1` typed for the letter `l`, which many fonts draw alike.

use hindsight_syntax::text::replace;

use crate::diagnose::causes::{Cause, Clues, LIKELY, POSSIBLE};
use crate::hir::{Expr, Literal, Role};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let (trials, body) = (clues.trials, clues.trials.body);
    let is_bound = |meant: &str| {
        let mut names = body.patterns.values().filter_map(|it| it.bound_name());
        names.any(|it| body[it].as_str() == meant)
    };
    for (expr, node) in body.exprs.iter().filter(|_| clues.error.is_none()) {
        let range = trials.bare(expr);
        if let Expr::Literal(Literal::Int(..)) = node
            && let Some(meant) = clues.text(range).strip_prefix('1').map(|it| format!("l{it}"))
            && is_bound(&meant)
        {
            let message =
                format!("this starts with the digit `1`, but the variable `{meant}` with a letter");
            let cause =
                Cause::new(range, message).fix(format!("Write `{meant}`"), [replace(range, meant)]);
            // A plain `1` is so common that it needs more evidence, such as `l` being unused.
            let is_usual = clues.text(range) == "1" && trials.parents.role(expr) != Role::Scrutinee;
            found.push(cause.odds(if is_usual { POSSIBLE + 0.5 } else { LIKELY }));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn where_such_a_variable_is_in_scope() {
        mends("let f l = match «1→l» with [] -> 0 | _ -> 2", "the digit `1`");
        mends("let f l1 l2 = List.rev l1 @ List.rev «12→l2»", "the digit `1`");
    }
}
