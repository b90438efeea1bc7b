//! `F (A, B)`, where a functor takes its arguments one by one.

use hindsight_syntax::SyntaxKind::{Comma, LeftParen, UpperName};
use hindsight_syntax::TextRange;
use hindsight_syntax::text::replace;

use crate::diagnose::causes::{Cause, Clues};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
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

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn in_a_definition_or_an_application() {
        let functor = |gap| format!("module F (A : sig end{gap}B : sig end) = struct end");
        mends(&functor("«, →) (»"), "one by one");
        mends(&format!("{}\nmodule M = F (Int«, →) (»Int)", functor(") (")), "one by one");
    }
}
