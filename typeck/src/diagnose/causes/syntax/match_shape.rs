//! Cases with no `match` before them, or a `match` with no cases after it.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::TextRange;
use hindsight_syntax::text::{insert, replace};

use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let (tokens, Some(stuck)) = (&clues.tokens, clues.stuck()) else { return };
    let before_error = || (clues.own.start..stuck.min(clues.own.end)).rev();
    if let Some(equals) =
        before_error().find(|&it| tokens.kind(it) == Equals && tokens.kind_before(it) == LowerName)
        && (tokens.kind(equals + 1) == Bar || tokens.kind(stuck) == Arrow)
    {
        found.extend(missing_match(clues, equals));
    }
    if let Some(keyword) = before_error().find(|&it| matches!(tokens.kind(it), WithKw | FunctionKw))
    {
        found.extend(missing_pattern(clues, keyword, stuck));
    }
    let bar = before_error()
        .chain([stuck])
        .filter(|&it| tokens.kind(it) == Bar)
        .find(|&it| tokens.kind(it + 1) != Bar);
    if let Some(bar) = bar.filter(|&it| it + 1 < clues.own.end) {
        let next_arrow = tokens[bar + 1..clues.own.end]
            .iter()
            .take_while(|it| it.kind != Bar)
            .any(|it| it.kind == Arrow);
        let cause =
            Cause::new(tokens[bar + 1].range, "a case needs a pattern and `->` before its result");
        found.extend((!next_arrow).then(|| {
            cause
                .fix("Add `_ ->`", [insert(tokens[bar + 1].range.start(), "_ -> ")])
                .odds(PLAUSIBLE)
        }));
    }
}

/// The cases are for the last parameter, or if the body uses that, perhaps for one more.
fn missing_match(clues: &Clues, equals: usize) -> Vec<Cause> {
    let tokens = &clues.tokens;
    let parameters = (clues.own.start..equals).rev().take_while(|&it| {
        tokens.kind(it) == LowerName && !matches!(tokens.kind_before(it), LetKw | RecKw | AndKw)
    });
    let cause =
        Cause::new(tokens[equals].range, "cases need `match … with` or `function` before them");
    let adding = |text: std::string::String, log_odds| {
        cause
            .clone()
            .fix(format!("Add `{text}`"), [insert(tokens[equals].range.end(), format!(" {text}"))])
            .odds(log_odds)
    };
    let matches = parameters
        .take(4)
        .map(|it| adding(format!("match {} with", tokens[it].text), PLAUSIBLE + 1.0));
    matches.chain([adding("function".into(), PLAUSIBLE + 0.5)]).collect()
}

/// `match n with if …`, where the `match` has nothing to do.
fn missing_pattern(clues: &Clues, keyword: usize, stuck: usize) -> Option<Cause> {
    let tokens = &clues.tokens;
    if stuck != keyword + 1 || !matches!(tokens.kind(stuck), IfKw | LetKw | MatchKw) {
        return None;
    }
    let first = match tokens.kind(keyword) {
        WithKw => keyword.checked_sub(2).filter(|&it| tokens.kind(it) == MatchKw)?,
        _ => keyword,
    };
    let range = tokens.span(first, keyword);
    let removed = TextRange::new(tokens.get(first.checked_sub(1)?)?.range.end(), range.end());
    let message =
        format!("`{}` must be followed by cases, each with a pattern and `->`", clues.quote(range));
    let cause =
        Cause::new(range, message).fix("Remove it", [replace(removed, "")]).odds(LIKELY - 1.0);
    Some(cause).filter(|_| !clues.text(removed).contains("(*"))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn no_match_or_no_cases() {
        mends(
            "let rec sum l =«→ match l with»\n  | [] -> 0\n  | h :: t -> h + sum t",
            "cases need `match",
        );
        mends("let f n =« match n with→»\n  if n > 0 then 1 else 2", "followed by cases");
        mends(
            "let f n = match n with\n  | 0 -> 1\n  | «→_ -> »if n > 1 then 2 else 3",
            "needs a pattern",
        );
    }
}
