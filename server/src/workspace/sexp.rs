//! S-expressions, as Dune writes them.

use thiserror::Error;

/// How deeply lists may be nested, so that code which walks them may recurse.
const MAX_DEPTH: usize = 100;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Sexp {
    /// A word or a quoted string.
    Atom(String),
    List(Vec<Sexp>),
}

#[derive(Debug, PartialEq, Eq, Error)]
pub(super) enum SyntaxError {
    #[error("the `(` on line {0} is never closed")]
    UnclosedList(usize),
    #[error("the `)` on line {0} closes nothing")]
    StrayParenthesis(usize),
    #[error("the string on line {0} is never closed")]
    UnclosedString(usize),
    #[error("line {0} is past the limit on nesting, {MAX_DEPTH} lists")]
    TooDeep(usize),
}

pub(super) fn parse(text: &str) -> Result<Vec<Sexp>, SyntaxError> {
    let line_of = |rest: &str| text[..text.len() - rest.len()].matches('\n').count() + 1;
    // For each list that is open: the text from its `(`, and the items before it.
    let (mut open, mut items, mut rest) = (Vec::new(), Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let mut after = &rest[first.len_utf8()..];
        match first {
            ';' => after = after.trim_start_matches(|it| it != '\n'),
            '(' if open.len() == MAX_DEPTH => return Err(SyntaxError::TooDeep(line_of(rest))),
            '(' => open.push((rest, std::mem::take(&mut items))),
            ')' => {
                let (_, outer) =
                    open.pop().ok_or_else(|| SyntaxError::StrayParenthesis(line_of(rest)))?;
                let list = std::mem::replace(&mut items, outer);
                items.push(Sexp::List(list));
            }
            '"' => {
                let value;
                (value, after) =
                    string(after).ok_or_else(|| SyntaxError::UnclosedString(line_of(rest)))?;
                items.push(Sexp::Atom(value));
            }
            _ if first.is_whitespace() => {}
            _ => {
                after = after.trim_start_matches(|it: char| {
                    !it.is_whitespace() && !matches!(it, '(' | ')' | '"' | ';')
                });
                items.push(Sexp::Atom(rest[..rest.len() - after.len()].into()));
            }
        }
        rest = after;
    }
    match open.pop() {
        Some((start, _)) => Err(SyntaxError::UnclosedList(line_of(start))),
        None => Ok(items),
    }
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
            Self::Atom(text) => Some(text),
            Self::List(_) => None,
        }
    }

    /// For `(name a b)`, its name and its arguments.
    pub(super) fn form(&self) -> Option<(&str, &[Self])> {
        let Self::List(items) = self else { return None };
        let (name, arguments) = items.split_first()?;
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
        if let Sexp::List(inside) = next {
            pending.extend(inside.iter().rev());
        }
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
        assert_eq!(parse("(a)\n(b\n(c)"), Err(SyntaxError::UnclosedList(2)));
        assert_eq!(parse("\n\n)"), Err(SyntaxError::StrayParenthesis(3)));
        assert_eq!(parse("(\"a\\\")"), Err(SyntaxError::UnclosedString(1)));
        assert_eq!(parse(&"(".repeat(1_000_000)), Err(SyntaxError::TooDeep(1)));
    }
}
