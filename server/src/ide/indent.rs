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
use hindsight_syntax::{Source, TextEdit, TextRange, TextSize};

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
/// stand.
pub fn indent(source: &Source, range: TextRange, style: Style) -> Vec<TextEdit> {
    let tree = source.tree();
    let green = tree.green();
    let mut writer = LineWriter::new(source.text(), range, style);
    rules::file(&mut writer, Node::root(&green));
    writer.finish()
}
