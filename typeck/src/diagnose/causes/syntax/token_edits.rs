//! Any other syntax error: a token that is missing, wrong or extra, near where the parser gave up.
//!
//! These edits are guesses, so their odds are low, and layout and types have to single one out.

use hindsight_syntax::SyntaxKind::{self, *};
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{ErrorKind, Expected};

use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE, POSSIBLE};

/// The most tokens before the error at which an edit is tried.
const REACH: usize = 24;

/// What is written, what was meant, and the message.
#[rustfmt::skip]
const CONFUSED: &[(&str, &str, &str)] = &[
    ("=", "->", "a pattern or a parameter is followed by `->` here, not `=`"),
    ("->", "=", "a definition has `=` after its name and parameters, not `->`"),
    (":", "->", "a pattern or a parameter is followed by `->` here, not `:`"),
    ("=", ":", "a type is given with `:`, not `=`"),
    (":", "of", "the arguments of a constructor come after `of`"),
    ("fun", "function", "`fun` takes parameters; cases need `function`"),
    ("function", "fun", "`function` takes one pattern in each case; several parameters need `fun`"),
    ("then", "in", "a local `let` ends with `in`, not `then`"),
    ("in", "=", "a definition has `=` after its name and parameters, not `in`"),
    ("then", "do", "the body of a loop starts with `do`, not `then`"),
    ("do", "then", "the condition of an `if` is followed by `then`, not `do`"),
    ("end", "done", "a loop ends with `done`, not `end`"),
    (",", ";", "these are separated by `;`, not `,`"),
    (",", "|", "cases and constructors are separated by `|`"),
    ("||", "|", "cases are separated by a single `|`"),
    (";;", ";", "`;;` ends the whole definition; steps are separated by a single `;`"),
    ("with", "when", "the guard of a case starts with `when`"),
    ("struct", "sig", "a signature is written `sig … end`; `struct` starts a module"),
    ("sig", "struct", "a module is written `struct … end`; `sig` starts a signature"),
    ("let", "val", "a signature declares a value with `val`, not `let`"),
];

/// What to say of one token in place of another, if the two are often confused.
pub(in crate::diagnose::causes) fn confusion(written: &str, meant: &str) -> Option<&'static str> {
    CONFUSED.iter().find(|it| (it.0, it.1) == (written, meant)).map(|it| it.2)
}

pub(in crate::diagnose::causes) const KEYWORDS: [&str; 16] = [
    "let",
    "then",
    "else",
    "match",
    "with",
    "function",
    "fun",
    "begin",
    "done",
    "while",
    "type",
    "module",
    "struct",
    "when",
    "rec",
    "exception",
];

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let (tokens, Some(error), Some(stuck)) = (&clues.tokens, &clues.error, clues.stuck()) else {
        return;
    };
    let last = stuck.min(clues.own.end - 1);
    let near = last.saturating_sub(REACH).max(clues.own.start)..last + 1;
    let due = match error.kind {
        ErrorKind::Unmatched { partner: due, .. }
        | ErrorKind::Missing { expected: Expected::Token(due), .. }
        | ErrorKind::Misplaced { expected: Expected::Token(due), .. } => Some(due),
        _ => None,
    };
    let opener = tokens.index_at(error.range.start());
    let due_within = if error.due_after.is_some() {
        opener + 1..stuck
    } else {
        near.start.max(last.saturating_sub(8))..stuck
    };
    due.into_iter().for_each(|due| missing(clues, due, due_within.clone(), found));
    missing_bar(clues, near.clone(), found);
    for index in clues.own.clone() {
        found.extend(wrong(clues, index, index.abs_diff(stuck), due));
    }
    for index in near.rev().take(3) {
        found.extend(extra(clues, index, stuck));
    }
    if let Some(token) =
        tokens.get(stuck).filter(|it| it.kind.is_operator() && stuck < clues.own.end)
    {
        found.extend(operator(clues, stuck, token.text, due));
    }
    if let ErrorKind::BareArgument(keyword) = &error.kind {
        let ends =
            (stuck + 1..clues.own.end).filter(|&it| tokens[it].ends_expression()).take(REACH);
        let cause = Cause::new(
            error.range,
            format!("this `{keyword}` needs parentheses around it to be an argument"),
        );
        found.extend(ends.map(|it| {
            cause
                .clone()
                .fix("Put it in parentheses", tokens.parenthesizing(stuck, it))
                .odds(PLAUSIBLE)
        }));
    }
}

/// An operator that stands where another token is due, or that is used as a function.
fn operator(clues: &Clues, index: usize, text: &str, due: Option<SyntaxKind>) -> Option<Cause> {
    let range = clues.tokens[index].range;
    if let Some(word) = due.map(SyntaxKind::spelling) {
        let cause =
            Cause::new(range, format!("`{word}` belongs here, not `{}`", clues.quote(range)));
        return Some(cause.fix(format!("Write `{word}`"), [replace(range, word)]).odds(PLAUSIBLE));
    }
    let name = if text.contains('*') { format!("( {text} )") } else { format!("({text})") };
    let cause =
        Cause::new(range, "an operator needs parentheses around it to be used as a function");
    Some(cause.fix(format!("Write `{name}`"), [replace(range, &name)]).odds(PLAUSIBLE + 0.5))
}

/// The token that the parser wanted is tried after each token of a range.
fn missing(clues: &Clues, due: SyntaxKind, within: std::ops::Range<usize>, found: &mut Vec<Cause>) {
    let (tokens, word) = (&clues.tokens, due.spelling());
    let (start, end) = (within.start, within.end.min(clues.own.end));
    let ends_line = |it: usize| tokens.get(it + 1).is_none_or(|it| it.starts_line());
    let (ends, others): (Vec<usize>, Vec<usize>) = (start..end)
        .filter(|&it| tokens[it].ends_expression() || tokens.kind(it) == Semicolon)
        .partition(|&it| ends_line(it));
    let closes = matches!(due, DoneKw | EndKw);
    for (rank, &last) in
        ends.iter().take(REACH / 2).chain(others.iter().take(REACH / 2)).enumerate()
    {
        let log_odds = match () {
            () if closes && last + 1 == end => LIKELY,
            () if rank == 0 && ends_line(last) && !closes => LIKELY - 0.5,
            () if due == Equals && last == start.max(clues.own.start) + 1 => LIKELY - 1.0,
            () if ends_line(last) || last + 1 == end => PLAUSIBLE + 0.5,
            () => PLAUSIBLE - 0.5,
        };
        let range = tokens[last].range;
        let cause =
            Cause::new(range, format!("`{word}` is missing after `{}`", clues.quote(range)));
        found.push(
            cause
                .fix(format!("Add `{word}`"), [insert(range.end(), format!(" {word}"))])
                .odds(log_odds),
        );
    }
}

/// A line that has the `->` of a case, and no `|` before it.
fn missing_bar(clues: &Clues, near: std::ops::Range<usize>, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for first in (near.start..clues.own.end).filter(|&it| {
        tokens[it].starts_line() && tokens[it].starts_atom() && tokens.follows_expression(it)
    }) {
        let mut line = tokens[first + 1..clues.own.end]
            .iter()
            .take_while(|it| !it.starts_line() && !matches!(it.kind, FunKw | FunctionKw | WithKw));
        if line.any(|it| it.kind == Arrow) {
            let cause =
                Cause::new(tokens[first].range, "each case after the first starts with `|`");
            found.push(
                cause
                    .fix("Add `|`", [insert(tokens[first].range.start(), "| ")])
                    .odds(LIKELY + 1.0),
            );
        }
    }
}

fn wrong(clues: &Clues, index: usize, distance: usize, due: Option<SyntaxKind>) -> Vec<Cause> {
    let token = clues.tokens[index];
    let writing = |meant: &str, message: std::string::String| {
        Cause::new(token.range, message)
            .fix(format!("Write `{meant}`"), [replace(token.range, meant)])
    };
    // A second `=` for `->` is far from the error, and can join the fix of the first.
    let is_in_case = token.kind == Equals
        && clues.tokens[..index]
            .iter()
            .rev()
            .take_while(|it| it.kind != Arrow)
            .take(8)
            .any(|it| it.kind == Bar);
    let is_near =
        distance <= 1 || is_in_case || matches!(token.kind, FunKw | FunctionKw) && distance <= 3;
    // `=` fits in so many places that it is tried only where the parser asks for it.
    let is_wanted = |meant: &str| meant != "=" || due == Some(Equals);
    let confused = CONFUSED.iter().filter(|it| it.0 == token.text && is_near && is_wanted(it.1));
    let confused =
        confused.map(|&(_, meant, message)| writing(meant, message.into()).odds(LIKELY - 0.5));
    let is_unknown = || {
        token.kind == LowerName
            && (3..10).contains(&token.text.len())
            && distance <= REACH
            && clues.find(crate::base::Namespace::Value, token.text).is_none()
    };
    let misspelt =
        KEYWORDS.into_iter().filter(|it| is_unknown() && strsim::osa_distance(it, token.text) == 1);
    confused
        .chain(misspelt.map(|it| {
            writing(it, format!("`{}` is a misspelling of `{it}`", token.text)).odds(LIKELY)
        }))
        .collect()
}

/// Only punctuation and keywords are removed. A name or a value is there for a reason.
fn extra(clues: &Clues, index: usize, stuck: usize) -> Option<Cause> {
    let (tokens, token) = (&clues.tokens, clues.tokens[index]);
    let is_repeated =
        tokens.kind_before(index) == token.kind && tokens[index - 1].text == token.text;
    let log_odds = match token.kind {
        _ if token.starts_atom() && token.kind != PrefixOperator || token.is_closer() => {
            return None;
        }
        _ if is_repeated => LIKELY,
        Comma | Semicolon | Bar | InKw | DoubleSemicolon | PrefixOperator if index + 1 >= stuck => {
            PLAUSIBLE
        }
        _ if index == stuck => POSSIBLE,
        _ => POSSIBLE - 1.0,
    };
    let cause = Cause::new(
        token.range,
        format!("this `{}` does not belong here", clues.quote(token.range)),
    );
    Some(cause.fix("Remove it", [tokens.removing(index, index)]).odds(log_odds))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn missing() {
        mends("let f x = if x > 0«→ then» 1 else 2", "`then` is missing");
        mends("let f x = match x«→ with»\n  | 0 -> 1\n  | _ -> 2", "`with` is missing");
        mends("let f x = match x with\n  0 -> 1\n  «→| »_ -> 2", "starts with `|`");
    }

    #[test]
    fn wrong() {
        mends("let f l = match l with\n  | [] «=→->» 0\n  | _ «=→->» 1", "not `=`");
        mends("let f x = if x «thn→then» 1 else 2", "misspelling of `then`");
    }

    #[test]
    fn an_operator_as_a_function() {
        mends("let l = «@→(@)» [1] [2]", "as a function");
    }

    #[test]
    fn extra() {
        mends("let f x = let y = x in« in→» y", "does not belong");
    }

    #[test]
    fn unfinished_code_gets_no_guess() {
        explains("let f x = x +", "expected an expression");
    }
}
