//! A string in single quotes, or in none.

use hindsight_syntax::SyntaxKind::{BadChar, TypeVariable};
use hindsight_syntax::text::replace;
use hindsight_syntax::{TextRange, TextSize};

use crate::diagnose::causes::clues::Unbound;
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};
use crate::diagnose::repair::builtin_name;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.unbound.iter().filter_map(|it| bare_word(clues, it)));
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

/// An unknown word where a string is needed, and where no variable could have been meant.
fn bare_word(clues: &Clues, unbound: &Unbound) -> Option<Cause> {
    let ((_, probe), &[range]) = (unbound.first_use.as_ref()?, &unbound.ranges[..]) else {
        return None;
    };
    let is_text = builtin_name(&probe.wanted) == Some("string") && !unbound.first.is_qualified();
    if !is_text || !probe.locals.is_empty() {
        return None;
    }
    let word = clues.quote(range);
    let cause =
        Cause::new(range, format!("`{word}` is not defined here; if it is text, it needs quotes"));
    let edits = clues.trials.surrounding(range, "\"", "\"");
    Some(cause.fix(format!("Write `\"{word}\"`"), edits).odds(PLAUSIBLE - 0.5))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn with_spaces_and_more_than_once() {
        mends("let s = «'hello, world'→\"hello, world\"» ^ «''→\"\"»", "double quotes");
    }

    #[test]
    fn none_at_all() {
        mends("let () = print_endline «hello→\"hello\"»", "needs quotes");
    }
}
