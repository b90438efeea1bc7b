//! An expression after a definition with no `;;` between them, so that it is read as part of it.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::insert;

use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for index in clues.own.clone().filter(|&it| it > 0) {
        let (last, next) = (tokens[index - 1], tokens[index]);
        let is_ended = last.ends_expression() || last.kind == Semicolon;
        if !next.starts_line() || !next.starts_expression() || !is_ended {
            continue;
        }
        let (start, margin) = (clues.item_start(index - 1), clues.margin(index - 1));
        let is_at_margin = next.column <= margin;
        let is_one_line = !tokens[start + 1..index].iter().any(|it| it.starts_line());
        let is_apart = next.line_breaks > 1 || is_one_line || last.indentation > next.column;
        let log_odds = match (is_at_margin, is_apart) {
            (true, true) => LIKELY + 0.5,
            (true, false) => PLAUSIBLE,
            (false, true) if next.line_breaks > 1 => LIKELY - 1.0,
            (false, _) => continue,
        };
        let cause = if next.kind == LetKw {
            let message =
                "`let … in` is an expression, so at the top level it needs `;;` before it";
            Cause::new(next.range, message)
                .fix("Put `;;` before it", [insert(next.range.start(), ";; ")])
        } else {
            let end = if last.kind == Semicolon { ";" } else { ";;" };
            Cause::new(last.range, "this needs `;;` after it, because an expression comes next")
                .label(next.range, "without it, this continues the code above")
                .fix("Add `;;`", [insert(last.range.end(), end)])
        };
        if next.kind != LetKw || clues.error.as_ref().is_some_and(|it| it.range == next.range) {
            found.push(cause.odds(log_odds));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn after_a_definition() {
        mends("let double n = n * 2«→;;»\n\nprint_int (double 4)", "needs `;;` after it");
        mends("let n = 2«→;;»\nif n > 1 then print_int n", "needs `;;` after it");
        mends("let n = 2\n\n«→;; »let m = n in\nprint_int m", "needs `;;` before it");
    }
}
