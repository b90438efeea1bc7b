//! Cases with no `match` or `try` before them, or a `match` with no cases after it.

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
    found.extend(missing_try(clues, stuck));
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

/// A `with` whose first case is for an exception. The `try` is put at the start of the nearest body.
fn missing_try(clues: &Clues, with: usize) -> Option<Cause> {
    let tokens = &clues.tokens;
    let first = with + 1 + usize::from(tokens.kind(with + 1) == Bar);
    (tokens.kind(with) == WithKw && clues.is_exception(tokens.get(first)?.text)).then_some(())?;
    let (bracket, column) =
        (tokens.open_bracket(with).map(|it| it.range), tokens[with].indentation);
    let opens_body = |&it: &usize| {
        let is_outer = !tokens[with].starts_line() || tokens[it].indentation < column;
        Some(tokens[it].range) == bracket
            || matches!(tokens.kind(it), Equals | Arrow)
                && is_outer
                && tokens.open_bracket(it).map(|it| it.range) == bracket
    };
    let start = tokens[(clues.own.start..with).rev().find(opens_body)? + 1].range;
    let cause = Cause::new(
        tokens[with].range,
        "the cases for exceptions need a `try` before the code that may raise them",
    );
    Some(cause.fix("Add `try`", [insert(start.start(), "try ")]).odds(LIKELY + 1.0).guess())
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
    fn no_try() {
        mends("let safe l = «→try »List.hd l with Failure _ -> 0", "need a `try`");
        mends(
            "let safe l =\n  «→try »let n = List.hd l in\n  n + 1\n  with Failure _ -> 0",
            "need a `try`",
        );
    }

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
