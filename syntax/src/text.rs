//! Plain text: editing it, and quoting it.

use std::borrow::Cow;

use rowan::{TextRange, TextSize};

/// The replacement of a range of text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

impl TextEdit {
    /// `text` after `edits`. `None` if they are out of order, overlap, or reach outside the text.
    pub fn apply(text: &str, edits: &[Self]) -> Option<String> {
        let (mut result, mut done) = (String::with_capacity(text.len() + 32), 0);
        for Self { range, text: new } in edits {
            result.extend([text.get(done..range.start().into())?, new]);
            done = range.end().into();
        }
        Some(result + text.get(done..)?)
    }
}

pub fn insert(at: TextSize, text: impl Into<String>) -> TextEdit {
    replace(TextRange::empty(at), text)
}

pub fn replace(range: TextRange, text: impl Into<String>) -> TextEdit {
    TextEdit { range, text: text.into() }
}

/// Whether a character can be part of a name. OCaml allows the accented letters of the Latin alphabet.
pub fn is_word(character: char) -> bool {
    (character.is_alphanumeric() && character < '\u{180}') || matches!(character, '_' | '\'')
}

/// Each run of characters that can be part of a name, with its range.
pub fn words(text: &str) -> impl Iterator<Item = (TextRange, &str)> {
    let mut start = TextSize::default();
    text.split_inclusive(|it| !is_word(it)).filter_map(move |part| {
        let word = part.trim_end_matches(|it| !is_word(it));
        let range = TextRange::at(start, TextSize::of(word));
        start += TextSize::of(part);
        (!word.is_empty()).then_some((range, word))
    })
}

/// The first `length` characters, with `…` for any more.
pub fn clipped(text: &str, length: usize) -> Cow<'_, str> {
    clipped_at(text, text.char_indices().nth(length).map(|(end, _)| end))
}

/// The same, but no more than the first line.
pub fn clipped_line(text: &str, length: usize) -> Cow<'_, str> {
    let mut ends = text.char_indices().enumerate();
    let end = ends.find(|&(count, (_, next))| count == length || matches!(next, '\r' | '\n'));
    clipped_at(text, end.map(|(_, (end, _))| end))
}

fn clipped_at(text: &str, end: Option<usize>) -> Cow<'_, str> {
    end.map_or(text.into(), |end| format!("{}…", &text[..end]).into())
}

/// The start of the line that holds `offset`.
pub fn line_start(text: &str, offset: TextSize) -> TextSize {
    let before = text.get(..offset.into()).unwrap_or(text);
    TextSize::of(before.trim_end_matches(|it| !matches!(it, '\r' | '\n')))
}

/// The end of the line that holds `offset`, before its line break.
pub fn line_end(text: &str, offset: TextSize) -> TextSize {
    let after = text.get(offset.into()..).unwrap_or_default();
    TextSize::of(text) - TextSize::of(after.trim_start_matches(|it| !matches!(it, '\r' | '\n')))
}

/// How many line breaks there are. Each is LF, CRLF or CR.
pub fn count_breaks(text: &str) -> usize {
    text.matches(['\r', '\n']).count() - text.matches("\r\n").count()
}

/// The line that holds `offset`, counted from 1.
pub fn line_number(text: &str, offset: TextSize) -> usize {
    1 + count_breaks(text.get(..offset.into()).unwrap_or(text))
}

/// Whether there are only blanks before `offset` on its line.
pub fn starts_line(text: &str, offset: TextSize) -> bool {
    text[TextRange::new(line_start(text, offset), offset)].trim().is_empty()
}

/// A line break, and the indentation of the line that holds `offset`.
pub fn new_line(text: &str, offset: TextSize) -> String {
    let line = &text[TextRange::new(line_start(text, offset), offset)];
    format!("{}{}", line_break(text), &line[..line.len() - line.trim_start().len()])
}

/// The kind of line break that `text` uses.
pub fn line_break(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}
