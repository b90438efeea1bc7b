//! `1 :: 2 :: 3`, where the last part must be a list.

use crate::diagnose::causes::{Cause, Clues, LIKELY};
use crate::hir::Expr;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let trials = clues.trials;
    for (expr, _) in trials.body.exprs.iter() {
        if let Some((operator, head, tail)) = trials.as_infix(expr)
            && clues.text(operator) == "::"
            && [head, tail].iter().all(|&it| matches!(trials.body[it], Expr::Literal(_)))
        {
            let range = trials.bare(tail);
            let cause =
                Cause::new(range, "what follows the last `::` must be a list, and not an element");
            let title = format!("Write `[{}]`", clues.quote(range));
            found.push(cause.fix(title, trials.surrounding(range, "[", "]")).odds(LIKELY));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn of_any_literals() {
        mends("let l = 1 :: 2 :: «3→[3]»", "must be a list");
        mends("let l = 'a' :: «'b'→['b']»", "must be a list");
    }
}
