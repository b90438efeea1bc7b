//! Finds the type or the bindings in an answer as students write it.

use super::conventions::{self as tables, Words};
use super::{Mark, Marker, Substitution};
use crate::query::explain::equations::Naming;
use crate::types::Type;

/// The answer in plain characters, with no full stop after it.
pub(super) fn respelt(answer: &str) -> Result<String, Mark> {
    if answer.chars().count() > tables::ANSWER_LENGTH {
        return Err(Words::TooLong.with(&[]));
    }
    let respell = |text: String, (written, plain): &(&str, &str)| text.replace(written, plain);
    let plain = tables::RESPELLINGS.iter().fold(answer.to_owned(), respell);
    let plain = plain.trim().trim_end_matches(['.', ';', ' ']);
    if plain.is_empty() { Err(Words::Empty.with(&[])) } else { Ok(plain.into()) }
}

pub(super) fn says_none(answer: &str) -> bool {
    let lower = answer.to_ascii_lowercase();
    let is_sentence = |rest: &str| !rest.trim_start().starts_with(['-', '=', '*', '/', '→', '↦']);
    tables::NO_SOLUTION.iter().filter_map(|it| lower.strip_prefix(it)).any(|rest| {
        !rest.starts_with(|c: char| c.is_ascii_alphanumeric() || "_'(".contains(c))
            && is_sentence(rest)
    })
}

/// The `τ` of `val f : ∀α. τ = <fun>`, on one line.
pub(super) fn type_in(answer: &str) -> String {
    let answer = answer.replace("=>", "->").replace('\n', " ");
    let typed = answer.rsplit(':').next().unwrap_or_default();
    let mut ty = typed.split('=').next().unwrap_or_default().trim();
    while tables::QUANTIFIERS.iter().any(|it| ty.starts_with(it))
        && let Some((_, body)) = ty.split_once('.')
    {
        ty = body.trim();
    }
    ty.into()
}

/// One binding, as it is written on the two sides of its sign.
struct Binding<'a> {
    sides: [&'a str; 2],
    sign: &'a str,
}

impl Marker<'_> {
    pub(super) fn read(&mut self, text: &str) -> Result<Type, Mark> {
        let text = text.trim();
        self.terms.read(text, &Naming::new(self.convention, None)).map_err(|refusal| {
            let start = refusal.place.map_or(0, |it| it.1.start().into());
            let before = Vec::from_iter(text[..start].trim_end().chars());
            let before =
                String::from_iter(&before[before.len().saturating_sub(tables::QUOTED_LENGTH)..]);
            let why = refusal.message.trim_end_matches(" here");
            if before.is_empty() {
                Words::Unreadable.with(&[why])
            } else {
                Words::UnreadableAfter.with(&[why, &before])
            }
        })
    }

    /// The substitutions that an answer may mean. Books write both `x/a` and `a/x`.
    pub(super) fn substitutions(&mut self, answer: &str) -> Result<Vec<Substitution>, Mark> {
        let (mut written, mut reversed) = (Substitution::new(), Substitution::new());
        for Binding { sides: [left, right], sign } in bindings(self.without_label(answer))? {
            let (left, right) = (self.read(left)?, self.read(right)?);
            let is_turned = tables::EITHER_WAY.contains(&sign) && !is_variable(&left);
            let (forwards, backwards) = ((left.clone(), right.clone()), (right, left));
            written.push(if is_turned { &backwards } else { &forwards }.clone());
            reversed.push(if sign == "/" || is_turned { backwards } else { forwards });
        }
        let complaint = match written.iter().find(|it| !is_variable(&it.0)) {
            Some((term, _)) => Words::NotAVariable.with(&[&self.show(term)]),
            None => Words::BoundTwice.with(&[]),
        };
        let is_substitution = |all: &Substitution| {
            all.iter()
                .enumerate()
                .all(|(at, it)| is_variable(&it.0) && all[..at].iter().all(|other| other.0 != it.0))
        };
        let found = Vec::from_iter([written, reversed].into_iter().filter(is_substitution));
        if found.is_empty() { Err(complaint) } else { Ok(found) }
    }

    /// What follows `σ =` or `Unifier:`.
    fn without_label<'a>(&self, answer: &'a str) -> &'a str {
        let Some((label, rest)) = answer.split_once([':', '=']) else { return answer };
        let is_label = tables::LABELS.contains(&label.trim().to_ascii_lowercase().as_str())
            && !self.terms.variables.iter().any(|it| it == label.trim());
        if is_label { rest.strip_prefix('=').unwrap_or(rest) } else { answer }
    }
}

fn is_variable(term: &Type) -> bool {
    matches!(term, Type::Variable(..))
}

/// The bindings of `{x = a, y = f(a, b)}` or of `[a/x][b/y]`.
fn bindings(text: &str) -> Result<Vec<Binding<'_>>, Mark> {
    let text = text.trim();
    if text.is_empty() || tables::EMPTY.contains(&text.to_ascii_lowercase().as_str()) {
        return Ok(Vec::new());
    }
    let outside = outside_brackets(text);
    let find = |signs: &[&'static str]| {
        signs.iter().find_map(|&sign| {
            Some((*outside.iter().find(|&&at| text[at..].starts_with(sign))?, sign))
        })
    };
    let is_next_group = |&&at: &&usize| {
        text[at..].starts_with(['[', '{']) && text[..at].trim_end().ends_with([']', '}'])
    };
    let (separator, sign) = (find(tables::SEPARATORS), find(tables::SIGNS));
    let next_group =
        outside.iter().find(is_next_group).filter(|_| sign.is_none()).map(|&at| (at, ""));
    if let Some((at, separator)) = separator.or(next_group) {
        let mut all = bindings(&text[..at])?;
        all.extend(bindings(&text[at + separator.len()..])?);
        return Ok(all);
    }
    if let Some((at, sign)) = sign {
        return Ok(vec![Binding { sides: [&text[..at], &text[at + sign.len()..]], sign }]);
    }
    let inside = text.strip_prefix(['{', '[', '(']).and_then(|it| it.strip_suffix(['}', ']', ')']));
    bindings(inside.ok_or_else(|| {
        Words::NoBinding.with(&[&String::from_iter(text.chars().take(tables::QUOTED_LENGTH))])
    })?)
}

/// The offset of each character that is in no brackets, or opens the outermost.
fn outside_brackets(text: &str) -> Vec<usize> {
    let mut depth = 0;
    let outside = text.char_indices().filter(|&(_, c)| {
        let is_outside = depth == 0;
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        is_outside
    });
    outside.map(|(at, _)| at).collect()
}
