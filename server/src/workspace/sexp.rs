//! S-expressions, as Dune writes them.

use std::fmt;

use hindsight_syntax::text::line_number;
use hindsight_syntax::{TextRange, TextSize};

/// How deeply lists may be nested, so that code which walks them may recurse.
const MAX_DEPTH: usize = 100;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Sexp {
    /// A word or a quoted string.
    Atom(String, TextRange),
    List(Vec<Sexp>, TextRange),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct SyntaxError {
    fault: Fault,
    line: usize,
    /// The character at fault.
    pub(super) range: TextRange,
}

#[derive(Debug, PartialEq, Eq)]
enum Fault {
    UnclosedList,
    StrayParenthesis,
    UnclosedString,
    TooDeep,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line;
        match self.fault {
            Fault::UnclosedList => write!(f, "the `(` on line {line} is never closed"),
            Fault::StrayParenthesis => write!(f, "the `)` on line {line} closes nothing"),
            Fault::UnclosedString => write!(f, "the string on line {line} is never closed"),
            Fault::TooDeep => {
                write!(f, "line {line} is past the limit on nesting, {MAX_DEPTH} lists")
            }
        }
    }
}

pub(super) fn parse(text: &str) -> Result<Vec<Sexp>, SyntaxError> {
    let offset = |rest: &str| TextSize::new((text.len() - rest.len()) as u32);
    let range = |from: &str, to: &str| TextRange::new(offset(from), offset(to));
    let error = |fault, rest: &str| {
        let line = line_number(text, offset(rest));
        SyntaxError { fault, line, range: TextRange::at(offset(rest), 1.into()) }
    };
    // For each list that is open: the text from its `(`, and the items before it.
    let (mut open, mut items, mut rest) = (Vec::new(), Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let mut after = &rest[first.len_utf8()..];
        match first {
            ';' => after = after.trim_start_matches(|it| it != '\n'),
            '(' if open.len() == MAX_DEPTH => return Err(error(Fault::TooDeep, rest)),
            '(' => open.push((rest, std::mem::take(&mut items))),
            ')' => {
                let (start, outer) =
                    open.pop().ok_or_else(|| error(Fault::StrayParenthesis, rest))?;
                let list = std::mem::replace(&mut items, outer);
                items.push(Sexp::List(list, range(start, after)));
            }
            '"' => {
                let value;
                (value, after) = string(after).ok_or_else(|| error(Fault::UnclosedString, rest))?;
                items.push(Sexp::Atom(value, range(rest, after)));
            }
            _ if first.is_whitespace() => {}
            _ => {
                after = after.trim_start_matches(is_in_word);
                items.push(Sexp::Atom(rest[..rest.len() - after.len()].into(), range(rest, after)));
            }
        }
        rest = after;
    }
    match open.pop() {
        Some((start, _)) => Err(error(Fault::UnclosedList, start)),
        None => Ok(items),
    }
}

pub(super) fn is_in_word(character: char) -> bool {
    !character.is_whitespace() && !matches!(character, '(' | ')' | '"' | ';')
}

/// The string after a `"`, and the text after it. `"\|` and `"\>` start one that ends with its line.
fn string(text: &str) -> Option<(String, &str)> {
    if let Some(block) = text.strip_prefix("\\|").or(text.strip_prefix("\\>")) {
        let (line, after) = block.split_once('\n').unwrap_or((block, ""));
        return Some((line.trim().into(), after));
    }
    quoted(text)
}

/// The text up to the closing `"`, and the text after that. A `\` stands for the next character,
/// which is enough for names and paths.
pub(super) fn quoted(text: &str) -> Option<(String, &str)> {
    let (mut value, mut characters) = (String::new(), text.chars());
    loop {
        match characters.next()? {
            '"' => return Some((value, characters.as_str())),
            '\\' => value.push(characters.next()?),
            other => value.push(other),
        }
    }
}

impl Sexp {
    pub(super) fn atom(&self) -> Option<&str> {
        match self {
            Self::Atom(text, _) => Some(text),
            Self::List(..) => None,
        }
    }

    /// What is in a list. An atom has nothing in it.
    pub(super) fn items(&self) -> &[Self] {
        match self {
            Self::Atom(..) => &[],
            Self::List(items, _) => items,
        }
    }

    /// Where it is in the text that it was read from.
    pub(super) fn range(&self) -> TextRange {
        match self {
            Self::Atom(_, range) | Self::List(_, range) => *range,
        }
    }

    /// For `(name a b)`, its name and its arguments.
    pub(super) fn form(&self) -> Option<(&str, &[Self])> {
        let (name, arguments) = self.items().split_first()?;
        Some((name.atom()?, arguments))
    }
}

/// The arguments of the first form of this name.
pub(super) fn field<'a>(forms: &'a [Sexp], name: &str) -> Option<&'a [Sexp]> {
    forms.iter().filter_map(Sexp::form).find(|it| it.0 == name).map(|it| it.1)
}

/// The atoms that are arguments of the first form of this name.
pub(super) fn atoms<'a>(forms: &'a [Sexp], name: &str) -> Vec<&'a str> {
    field(forms, name).unwrap_or_default().iter().filter_map(Sexp::atom).collect()
}

/// Each of `items` and all that is inside them, in the order of the text.
pub(super) fn descendants(items: &[Sexp]) -> impl Iterator<Item = &Sexp> {
    let mut pending: Vec<&Sexp> = items.iter().rev().collect();
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        pending.extend(next.items().iter().rev());
        Some(next)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn atoms_strings_and_comments() {
        let forms = parse("(a b;c)\n \"d)\\\"\" (e) \"\\| f)\n %{g:é}) ; )").unwrap();
        assert_eq!(atoms(&forms, "a"), ["b", "d)\"", "f)", "%{g:é}"]);
    }

    #[test]
    fn errors_name_their_line() {
        let fault = |text: &str| parse(text).map_err(|it| (it.fault, it.line)).unwrap_err();
        assert_eq!(fault("(a)\n(b\n(c)"), (Fault::UnclosedList, 2));
        assert_eq!(fault("\n\n)"), (Fault::StrayParenthesis, 3));
        assert_eq!(fault("(\"a\\\")"), (Fault::UnclosedString, 1));
        assert_eq!(fault(&"(".repeat(1_000_000)), (Fault::TooDeep, 1));
    }
}
