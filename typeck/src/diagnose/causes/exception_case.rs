//! A case for an exception among those of a `match`, with no `exception` before it.

use hindsight_syntax::text::insert;

use super::{Cause, Clues, LIKELY};
use crate::diagnose::repair::builtin_name;
use crate::hir::{Expr, NodeId};
use crate::infer::Mismatch;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.mismatches().filter_map(|it| unmarked(clues, it)));
}

fn unmarked(clues: &Clues, mismatch: &Mismatch) -> Option<Cause> {
    let (trials, NodeId::Pattern(pattern)) = (clues.trials, mismatch.reason.node) else {
        return None;
    };
    let Expr::Match { cases, .. } = &trials.body[trials.parents.enclosing_expr(pattern.into())?]
    else {
        return None;
    };
    let is_exception =
        [&mismatch.actual, &mismatch.expected].iter().any(|it| builtin_name(it) == Some("exn"));
    (is_exception && cases.iter().any(|it| it.pattern == pattern)).then(|| {
        let range = trials.map.patterns[pattern].outer;
        Cause::new(
            range,
            "a `match` catches an exception only in a case that starts with `exception`",
        )
        .fix("Add `exception`", [insert(range.start(), "exception ")])
        .odds(LIKELY + 1.0)
        .guess()
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn after_the_cases_for_values() {
        mends(
            "let f l = match List.assoc 1 l with true -> 1 | false -> 2 | «→exception »Not_found -> 0",
            "catches",
        );
    }
}
