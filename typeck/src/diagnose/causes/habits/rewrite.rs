//! A habit as a rule that rewrites tokens, such as `case {e} of` to `match {e} with`.
//!
//! The parts of a pattern are separated by spaces. Each is a token's own text, or one of these:
//!
//! | part | matches |
//! | --- | --- |
//! | `{x}`, `{y}`, `{z}`, `{w}` | a name |
//! | `{a}`, `{b}` | something that could be one argument |
//! | `{e}`, `{f}`, `{g}` | tokens up to the next part, or else to the end of the line |
//! | `{p}` | the same, but never past an `=` |
//! | `<line>` | the start or the end of a line |
//! | `<joined>` | no space |
//!
//! In the OCaml, `{(e)}` is `{e}` with parentheses if an argument needs them, and `{rec}` is `rec `
//! if `{x}` is used again.

use hindsight_syntax::SyntaxKind::{Dot, LowerName, UpperName};
use hindsight_syntax::text::replace;
use hindsight_syntax::{TextEdit, TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::base::limits;
use crate::diagnose::causes::{Cause, Clues, LIKELY, Remedy};

/// The most tokens and bracketed groups that `{e}` matches.
const LONGEST_RUN: usize = 40;

pub(super) struct Habit {
    written: &'static str,
    /// `None` if OCaml has nothing so close that a rule could write it.
    ocaml: Option<&'static str>,
    message: &'static str,
    log_odds: f32,
    /// Whether the OCaml is a call, which needs parentheses to be an argument.
    is_call: bool,
    /// The least sign that it needs. A form that is valid OCaml too proves nothing by ending a
    /// conflict.
    needs: Sign,
}

/// What is wrong with a definition, from the weakest sign of a habit to the strongest.
#[derive(PartialEq, PartialOrd)]
pub(super) enum Sign {
    AnyError,
    UnboundName,
    SyntaxError,
}

pub(super) const fn habit(
    written: &'static str,
    ocaml: &'static str,
    message: &'static str,
) -> Habit {
    Habit {
        written,
        ocaml: Some(ocaml),
        message,
        log_odds: LIKELY + 1.0,
        is_call: false,
        needs: Sign::UnboundName,
    }
}

pub(super) const fn unfixable(written: &'static str, message: &'static str) -> Habit {
    Habit { ocaml: None, ..habit(written, "", message) }
}

/// The name of a part, with its first and last token.
type Capture = (char, usize, usize);

pub(super) fn find_all(habits: &[Habit], clues: &Clues, found: &mut Vec<Cause>) {
    let present: FxHashSet<&str> =
        clues.tokens[clues.own.clone()].iter().map(|it| it.text).collect();
    let sign = match (&clues.error, &clues.unbound[..]) {
        (Some(_), _) => Sign::SyntaxError,
        (None, [_, ..]) => Sign::UnboundName,
        (None, []) => Sign::AnyError,
    };
    for habit in habits {
        let literals =
            || habit.written.split(' ').filter(|it| capture_name(it).is_none() && !is_layout(it));
        // A word or an operator that the user has defined is no habit.
        if !literals().all(|it| present.contains(it))
            || !habit.written.starts_with("let") && literals().any(|it| clues.is_users_own(it))
            || sign < habit.needs
        {
            continue;
        }
        let parts: Vec<&str> = habit.written.split(' ').collect();
        for start in clues.own.clone().filter(|&it| clues.tokens.kind_before(it) != Dot) {
            let mut captures = Vec::new();
            let end = matched(clues, &parts, start, &mut captures);
            found.extend(end.and_then(|end| habit.cause(clues, start, end - 1, &captures)));
        }
    }
}

fn capture_name(part: &str) -> Option<char> {
    part.strip_prefix('{')?.strip_suffix('}')?.parse().ok()
}

fn is_layout(part: &str) -> bool {
    matches!(part, "<line>" | "<joined>")
}

/// The index after the tokens that `parts` match from `at` on.
fn matched(clues: &Clues, parts: &[&str], at: usize, captures: &mut Vec<Capture>) -> Option<usize> {
    let (tokens, Some((&part, rest))) = (&clues.tokens, parts.split_first()) else {
        return Some(at);
    };
    let ends_line = |index: usize| index >= clues.own.end || tokens[index].starts_line();
    if part == "<line>" {
        return ends_line(at).then(|| matched(clues, rest, at, captures))?;
    }
    let token = tokens.get(at).filter(|_| at < clues.own.end)?;
    let Some(name) = capture_name(part) else {
        let (is_match, length) =
            if part == "<joined>" { (token.is_joined, 0) } else { (token.text == part, 1) };
        return is_match.then(|| matched(clues, rest, at + length, captures))?;
    };
    let ends: Vec<usize> = match name {
        'x' | 'y' | 'z' | 'w' => {
            Vec::from_iter(matches!(token.kind, LowerName | UpperName).then_some(at + 1))
        }
        'a' | 'b' => Vec::from_iter(tokens.atom_end(at).map(|last| last + 1)),
        _ => {
            let next = |&it: &usize| {
                (it < clues.own.end
                    && !tokens[it].is_closer()
                    && (name, tokens[it].text) != ('p', "="))
                    .then(|| tokens.next_outside_brackets(it))
            };
            let mut ends = std::iter::successors(Some(at), next).skip(1).take(LONGEST_RUN);
            match rest {
                [] => Vec::from_iter(ends.find(|&it| ends_line(it) || ends_value(clues, it))),
                _ => ends.collect(),
            }
        }
    };
    ends.into_iter().find_map(|end| {
        captures.push((name, at, end - 1));
        matched(clues, rest, end, captures).or_else(|| captures.pop().and(None))
    })
}

/// Whether a token cannot be part of the value before it.
fn ends_value(clues: &Clues, index: usize) -> bool {
    let token = clues.tokens[index];
    token.is_closer()
        || matches!(token.text, ";" | ";;" | "in" | "else" | "then" | "done" | "with" | "|")
}

impl Habit {
    pub(super) const fn odds(self, log_odds: f32) -> Self {
        Self { log_odds, ..self }
    }

    pub(super) const fn needs(self, needs: Sign) -> Self {
        Self { needs, ..self }
    }

    pub(super) const fn call(self) -> Self {
        Self { is_call: true, ..self }
    }

    fn cause(
        &self,
        clues: &Clues,
        first: usize,
        last: usize,
        captures: &[Capture],
    ) -> Option<Cause> {
        let (tokens, whole) = (&clues.tokens, clues.tokens.span(first, last));
        let Some(ocaml) = self.ocaml else {
            let error_range = clues.error.as_ref().map_or(whole, |_| clues.trials.range());
            return Some(Cause::new(whole, self.message).remedy(Remedy::Fact(error_range)));
        };
        let is_argument =
            self.is_call && tokens.follows_expression(first) && !tokens[first].starts_line();
        let ocaml = if is_argument { format!("({ocaml})") } else { ocaml.into() };
        let template = expand(clues, &ocaml, captures);
        let edits = edits(clues, &template, first, last, captures)?;
        let text = captures.iter().fold(template, |text, &(name, first, last)| {
            let captured = clues.text(tokens.span(first, last));
            let is_short = captured.len() <= limits::QUOTED_NAME_LENGTH && !captured.contains('\n');
            text.replace(&format!("{{{name}}}"), if is_short { captured } else { "…" })
        });
        let range = edits.iter().map(|it| it.range).find(|it| !it.is_empty()).unwrap_or(whole);
        let title = match text.trim() {
            "" => format!("Remove `{}`", clues.quote(whole)),
            text => format!("Write `{text}`"),
        };
        let shown = tokens.within(range);
        let range = if shown.is_empty() { range } else { tokens.span(shown.start, shown.end - 1) };
        Some(Cause::new(range, self.message).fix(title, edits).odds(self.log_odds))
    }
}

/// The OCaml of a rule with `{rec}` and `{(e)}` decided.
fn expand(clues: &Clues, ocaml: &str, captures: &[Capture]) -> String {
    let tokens = &clues.tokens;
    captures.iter().fold(ocaml.into(), |text: String, &(name, first, last)| {
        let is_used_again =
            || tokens[last + 1..clues.own.end].iter().any(|it| it.text == tokens[first].text);
        let text = match name {
            'x' => text.replace("{rec}", if is_used_again() { "rec " } else { "" }),
            _ => text,
        };
        let is_atom = tokens.atom_end(first) == Some(last);
        let argument = if is_atom { format!("{{{name}}}") } else { format!("({{{name}}})") };
        text.replace(&format!("{{({name})}}"), &argument)
    })
}

/// The edits that turn some tokens into `template`. A capture that keeps its place is not touched,
/// nor is a line break beside it. `None` if a comment would be lost.
fn edits(
    clues: &Clues,
    template: &str,
    first: usize,
    last: usize,
    captures: &[Capture],
) -> Option<Vec<TextEdit>> {
    let tokens = &clues.tokens;
    if template.is_empty() {
        return Some(vec![tokens.removing(first, last)]);
    }
    let filled = |piece: &str| {
        captures.iter().fold(piece.to_owned(), |text, &(name, first, last)| {
            text.replace(&format!("{{{name}}}"), clues.text(tokens.span(first, last)))
        })
    };
    let whole = tokens.span(first, last);
    let (mut edits, mut rest, mut start) = (Vec::new(), template, whole.start());
    for &(name, first, last) in captures {
        let Some((before, after)) = rest.split_once(&format!("{{{name}}}")) else { continue };
        let kept = tokens.span(first, last);
        edits.push(edit(clues, TextRange::new(start, kept.start()), filled(before))?);
        (rest, start) = (after, kept.end());
    }
    edits.push(edit(clues, TextRange::new(start, whole.end()), filled(rest))?);
    // A word must not run into the word beside it, as `mod` would in `n%2`.
    let is_word = |c: char| c.is_alphanumeric() || "_'".contains(c);
    let needs_space = |new: Option<char>, old: Option<char>| {
        new.zip(old).is_some_and(|(new, old)| {
            new.is_alphabetic()
                && (is_word(old) || "\")]([".contains(old) && tokens[first].kind.is_operator())
        })
    };
    edits.retain(|it| clues.text(it.range) != it.text);
    for TextEdit { range, text } in &mut edits {
        let (before, after) =
            (&clues.trials.text[..range.start().into()], &clues.trials.text[range.end().into()..]);
        if range.start() == whole.start()
            && needs_space(text.chars().next(), before.chars().next_back())
        {
            text.insert(0, ' ');
        }
        if range.end() == whole.end() && needs_space(text.chars().next_back(), after.chars().next())
        {
            text.push(' ');
        }
    }
    Some(edits)
}

fn edit(clues: &Clues, range: TextRange, new: String) -> Option<TextEdit> {
    let old = clues.text(range);
    if old.contains("(*") {
        return None;
    }
    let (mut start, mut end, mut new) = (range.start(), range.end(), new.as_str());
    let (leading, trailing) =
        (&old[..old.len() - old.trim_start().len()], &old[old.trim_end().len()..]);
    if old.trim().is_empty() && new.trim().is_empty() && !old.is_empty() && !new.is_empty() {
        return Some(replace(range, old));
    }
    if !old.trim().is_empty() && leading.contains('\n') {
        (start, new) = (start + TextSize::of(leading), new.trim_start());
    }
    if trailing.contains('\n') {
        (end, new) = (end - TextSize::of(trailing), new.trim_end());
    }
    Some(replace(TextRange::new(start, end), new))
}
