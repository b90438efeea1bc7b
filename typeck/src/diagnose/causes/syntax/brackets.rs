//! A bracket with no partner. Either its partner is missing, or it is one too many.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};

use crate::diagnose::causes::tokens::closer_of;
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE, POSSIBLE};

/// The most places in which a partner is tried.
const MAX_PLACES: usize = 24;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for index in clues
        .own
        .clone()
        .filter(|&it| tokens[it].partner.is_none())
        .filter(|&it| tokens[it].is_closer() || closer_of(tokens.kind(it)).is_some())
        .take(3)
    {
        match closer_of(tokens.kind(index)) {
            Some(closer) => unclosed(clues, index, closer.spelling(), found),
            None => unopened(clues, index, found),
        }
    }
}

/// The closer goes where the parser gave up, or at the end of a line before that. Or else it
/// belongs inside, and the one that pairs with an inner bracket was meant for this.
fn unclosed(clues: &Clues, opener: usize, closer: &str, found: &mut Vec<Cause>) {
    let (tokens, bracket) = (&clues.tokens, clues.tokens[opener]);
    let stuck = clues.stuck().unwrap_or(clues.own.end).clamp(opener + 1, clues.own.end);
    let message = format!("`{closer}` is missing, to close a `{}`", bracket.text);
    let text = if bracket.is_word() { format!(" {closer}") } else { closer.into() };
    // A `;` at the end of a line may come after the closer.
    let next_step = |last: usize| {
        tokens.get(last + 1 + usize::from(bracket.is_word() && tokens.kind(last + 1) == Semicolon))
    };
    let (ends, others): (Vec<usize>, Vec<usize>) = (opener + 1..stuck)
        .filter(|&it| tokens[it].ends_expression())
        .rev()
        .partition(|&it| it + 1 == stuck || next_step(it).is_some_and(|it| it.starts_line()));
    for last in ends.into_iter().chain(others).take(MAX_PLACES) {
        let is_outdented =
            next_step(last).is_none_or(|it| it.starts_line() && it.column <= bracket.indentation);
        let is_on_same_line = !tokens[opener + 1..=last].iter().any(|it| it.starts_line());
        let log_odds = match tokens.get(last + 1) {
            _ if is_outdented && is_on_same_line => LIKELY + 1.0,
            _ if last + 1 == stuck => LIKELY - 0.5,
            Some(next) if next.starts_line() => PLAUSIBLE,
            _ => POSSIBLE - 0.5,
        };
        let cause =
            Cause::new(tokens[last].range, &message).label(bracket.range, "this is never closed");
        found.push(
            cause
                .fix(format!("Add `{closer}`"), [insert(tokens[last].range.end(), &text)])
                .odds(log_odds),
        );
    }
    if let Some(wrong) =
        tokens.get(stuck).filter(|it| it.is_closer() && !it.is_word() && !bracket.is_word())
    {
        let cause = Cause::new(
            wrong.range,
            format!("a `{}` is closed with `{closer}`, not `{}`", bracket.text, wrong.text),
        );
        found.push(
            cause.fix(format!("Write `{closer}`"), [replace(wrong.range, closer)]).odds(LIKELY),
        );
    }
    let cause = Cause::new(bracket.range, format!("this `{}` is never closed", bracket.text));
    found.push(cause.fix("Remove it", [tokens.removing(opener, opener)]).odds(POSSIBLE));
}

fn unopened(clues: &Clues, closer: usize, found: &mut Vec<Cause>) {
    let (tokens, bracket) = (&clues.tokens, clues.tokens[closer]);
    let opener = match bracket.kind {
        RightParen => "(",
        RightBracket => "[",
        RightArray => "[|",
        RightBrace => "{",
        _ => "begin ",
    };
    let cause = Cause::new(
        bracket.range,
        format!("this `{}` has no `{}` before it", bracket.text, opener.trim()),
    );
    let is_comment_end = tokens.kind_before(closer) == Star && bracket.is_joined;
    if is_comment_end {
        let cause = Cause::new(tokens.span(closer - 1, closer), "this `*)` closes no comment");
        return found.push(
            cause.fix("Remove it", [tokens.removing(closer - 1, closer)]).odds(PLAUSIBLE + 1.0),
        );
    }
    let is_surplus = tokens.kind_before(closer) == bracket.kind || bracket.starts_line();
    found.push(cause.clone().fix("Remove it", [tokens.removing(closer, closer)]).odds(
        if is_surplus {
            LIKELY
        } else if bracket.is_word() {
            POSSIBLE
        } else {
            PLAUSIBLE + 0.5
        },
    ));
    let on_line = (clues.own.start..closer).rev().take_while(|&it| !tokens[it + 1].starts_line());
    for first in on_line
        .filter(|&it| tokens[it].starts_expression() && tokens.kind_before(it) != Dot)
        .take(MAX_PLACES)
    {
        let title =
            format!("Add `{}` before `{}`", opener.trim(), clues.quote(tokens[first].range));
        let log_odds = if tokens.follows_expression(first) { POSSIBLE - 1.0 } else { POSSIBLE };
        found.push(
            cause.clone().fix(title, [insert(tokens[first].range.start(), opener)]).odds(log_odds),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn missing_wrong_or_extra() {
        mends("let f x = (x + 1«→)»\nlet g = 2", "`)` is missing");
        mends("let f x =\n  if x then succ (succ 1«→)»\n  else 2", "`)` is missing");
        mends("let f c =\n  if c then begin exit 1; exit 2«→ end»;\n  print_int 3", "is missing");
        mends("let l = [1; 2«)→]»", "closed with `]`");
        mends("let n = succ (succ 1)«)→»", "has no `(`");
    }
}
