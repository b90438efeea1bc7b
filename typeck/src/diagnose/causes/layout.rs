//! Mistakes where the indentation says one thing and OCaml, which ignores it, reads another.

mod if_branch;
mod inner_match;
mod missing_else;
mod missing_in;
mod missing_semicolon;
mod swallowed_statement;
mod top_level_expression;
mod top_level_in;

use hindsight_syntax::{SyntaxNode, TextRange, TextSize};

use super::Cause;
use super::Finder;

pub(super) const FINDERS: &[Finder] = &[
    missing_semicolon::find,
    top_level_expression::find,
    missing_in::find,
    missing_else::find,
    top_level_in::find,
    if_branch::find,
    inner_match::find,
    swallowed_statement::find,
];

/// The places in valid code where the indentation contradicts the tree. `text` holds the tree.
pub(in crate::diagnose) fn contradictions(item: &SyntaxNode, text: &str) -> Vec<Cause> {
    let finders = [
        if_branch::contradiction,
        if_branch::let_takes_next_step,
        inner_match::contradiction,
        swallowed_statement::contradiction,
    ];
    item.descendants().flat_map(|node| finders.map(|find| find(&node, text))).flatten().collect()
}

/// The text of a line, up to `offset`. Past a length that no indentation has, it is cut short.
fn line_before(text: &str, offset: TextSize) -> &str {
    let end = usize::from(offset);
    let before = &text[text.floor_char_boundary(end.saturating_sub(400))..end];
    before.rsplit(['\n', '\r']).next().unwrap_or_default()
}

fn width(text: &str) -> usize {
    text.chars().fold(0, |column, c| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}

pub(super) fn column(text: &str, offset: TextSize) -> usize {
    width(line_before(text, offset))
}

/// The column of what is at `offset`, if nothing comes before it on its line.
fn leading_column(text: &str, offset: TextSize) -> Option<usize> {
    Some(line_before(text, offset)).filter(|it| it.trim().is_empty()).map(width)
}

/// The column at which the line of `offset` starts.
fn indentation(text: &str, offset: TextSize) -> usize {
    let line = line_before(text, offset);
    width(&line[..line.len() - line.trim_start().len()])
}

/// The first token of a node, which is all of it that needs a squiggle.
fn first_token(node: &SyntaxNode) -> TextRange {
    node.first_token().map_or(node.text_range(), |it| it.text_range())
}
