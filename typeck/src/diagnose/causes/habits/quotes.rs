//! A string in single quotes.

use hindsight_syntax::SyntaxKind::{BadChar, TypeVariable};
use hindsight_syntax::text::replace;
use hindsight_syntax::{TextRange, TextSize};

use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let mut end_of_last = TextSize::default();
    for token in clues.tokens[clues.own.clone()].iter().filter(|_| clues.error.is_some()) {
        let start = token.range.start();
        let line = clues.trials.text[start.into()..].lines().next().unwrap_or_default();
        if matches!(token.kind, BadChar | TypeVariable)
            && start >= end_of_last
            && let Some((inside, _)) = line.strip_prefix('\'').and_then(|it| it.split_once('\''))
        {
            let range = TextRange::at(start, TextSize::of(inside) + TextSize::new(2));
            let string = format!("\"{}\"", inside.replace('"', "\\\""));
            let cause =
                Cause::new(range, "a string needs double quotes; single quotes hold one character");
            found.push(cause.fix("Use double quotes", [replace(range, string)]).odds(LIKELY));
            end_of_last = range.end();
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn with_spaces_and_more_than_once() {
        mends("let s = «'hello, world'→\"hello, world\"» ^ «''→\"\"»", "double quotes");
    }
}
