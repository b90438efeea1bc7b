//! Indentation, in the default style of ocp-indent. It changes only the blanks at either end of a line.
//!
//! [`rules`] says where each part of a construct goes, [`lines`] turns that into edits, and
//! [`typing`] chooses the lines to indent after a keystroke.

mod lines;
mod rules;
#[cfg(test)]
mod tests;
mod typing;

use hindsight_syntax::ast::Node;
use hindsight_syntax::text::is_word;
use hindsight_syntax::{
    ErrorKind, Source, SyntaxError, SyntaxKind, SyntaxToken, TextEdit, TextRange, TextSize,
};

use self::lines::LineWriter;
pub use self::typing::{TRIGGERS, after_typing};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Style {
    /// The columns of one level, and of a tab.
    pub size: usize,
    pub blanks: Blanks,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Blanks {
    Spaces,
    /// Tabs as far as they go, and then spaces.
    Tabs,
}

impl Style {
    pub const MAX_SIZE: usize = 16;

    pub fn new(size: usize, blanks: Blanks) -> Self {
        Self { size: size.clamp(1, Self::MAX_SIZE), blanks }
    }
}

impl Default for Style {
    fn default() -> Self {
        Self::new(2, Blanks::Spaces)
    }
}

pub fn indent_all(source: &Source, style: Style) -> Vec<TextEdit> {
    indent(source, TextRange::up_to(TextSize::of(source.text())), style)
}

/// The edits, in order, for the lines that `range` touches. They line up with the others as those
/// stand. Nothing changes from where a string or a comment may have been left open.
pub fn indent(source: &Source, range: TextRange, style: Style) -> Vec<TextEdit> {
    let mut edits = indent_lines(source, range, style);
    if let Some(start) = unclosed(source).into_iter().chain(first_doubtful_string(source)).min() {
        edits.retain(|it| it.range.end() <= start);
    }
    edits
}

/// Where the lexer finds a string or a comment that is not closed.
fn unclosed(source: &Source) -> Option<TextSize> {
    let is_unclosed = |it: &SyntaxError| {
        matches!(it.kind, ErrorKind::UnclosedString | ErrorKind::UnclosedComment)
    };
    source.errors().find(is_unclosed).map(|it| it.range.start())
}

/// A string that lacks its closing quote runs on to the next quote, and from there on strings look like
/// code. So a string of several lines may be where that began, if there is an error near it or it seems
/// to end where a word starts.
fn first_doubtful_string(source: &Source) -> Option<TextSize> {
    let is_open = unclosed(source).is_some();
    source.entries().iter().enumerate().find_map(|(index, entry)| {
        let item = source.item_range(index);
        let is_doubtful = |string: &SyntaxToken| {
            let after = &source.text()[(item.start() + string.text_range().end()).into()..];
            matches!(string.kind(), SyntaxKind::String | SyntaxKind::QuotedString)
                && string.text().contains(['\n', '\r'])
                && (is_open || !entry.errors().is_empty() || after.starts_with(is_word))
        };
        let string = entry
            .item()?
            .descendants_with_tokens()
            .filter_map(|it| it.into_token())
            .find(is_doubtful)?;
        Some(item.start() + string.text_range().start())
    })
}

fn indent_lines(source: &Source, range: TextRange, style: Style) -> Vec<TextEdit> {
    let tree = source.tree();
    let green = tree.green();
    let mut writer = LineWriter::new(source.text(), range, style);
    rules::file(&mut writer, Node::root(&green));
    writer.finish()
}
