//! `F A` or `F (A, B)`, where a functor takes each argument in parentheses of its own.

use hindsight_syntax::SyntaxKind::{ApplyModule, Comma, LeftParen, PathModule, UpperName};
use hindsight_syntax::TextRange;
use hindsight_syntax::text::replace;

use crate::diagnose::causes::{CERTAIN, Cause, Clues};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    found.extend(bare(clues));
    let Some(first) = clues.stuck().filter(|&it| tokens.kind(it) == Comma) else { return };
    let Some(opener) = tokens.open_bracket(first).filter(|it| it.kind == LeftParen) else { return };
    let is_separator = |&it: &usize| {
        tokens.kind(it + 1) == UpperName
            && tokens.open_bracket(it).is_some_and(|it| it.range == opener.range)
    };
    let gap = |it: usize| TextRange::new(tokens[it].range.start(), tokens[it + 1].range.start());
    let edits = clues.each(Comma).filter(is_separator).map(|it| replace(gap(it), ") ("));
    let message = "a functor takes its arguments one by one, each in parentheses of its own";
    found.push(Cause::new(tokens[first].range, message).fix("Separate them", edits).guess());
}

/// The parser ends the module before `A`, and takes that for an expression that lacks its `;;`.
fn bare(clues: &Clues) -> Option<Cause> {
    let tokens = &clues.tokens;
    let first = clues.own.clone().find(|&it| {
        it > 0
            && tokens.kind(it) == UpperName
            && !tokens[it].starts_line()
            && [PathModule, ApplyModule].into_iter().any(|kind| {
                let module = clues.node_around(tokens[it - 1].range, kind);
                module.is_some_and(|module| module.text_range().end() == tokens[it - 1].range.end())
            })
    })?;
    let last = tokens.path_end(first);
    let (range, edits) = (tokens.span(first, last), tokens.parenthesizing(first, last));
    let cause = Cause::new(range, "the argument of a functor is always in parentheses");
    Some(cause.fix(format!("Write `({})`", clues.quote(range)), edits).odds(CERTAIN))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn with_no_parentheses() {
        mends("module S = Set.Make «Int→(Int)»", "always in parentheses");
        mends(
            "module S = Set.Make «Stdlib.Int→(Stdlib.Int)»\nlet s = S.empty",
            "always in parentheses",
        );
    }

    #[test]
    fn in_a_definition_or_an_application() {
        let functor = |gap| format!("module F (A : sig end{gap}B : sig end) = struct end");
        mends(&functor("«, →) (»"), "one by one");
        mends(&format!("{}\nmodule M = F (Int«, →) (»Int)", functor(") (")), "one by one");
    }
}
