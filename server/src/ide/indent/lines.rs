//! Follows the tokens of a file in order, and moves each that starts a line to the column that it
//! is given. It knows the column at which the next token will stand after those moves.

use hindsight_syntax::ast::Token;
use hindsight_syntax::text::{line_end, line_start, replace};
use hindsight_syntax::{SyntaxKind, TextEdit, TextRange, TextSize};

use super::{Blanks, Style};

/// No line is indented further, so that the output cannot be much larger than the input.
const MAX_INDENT: usize = 400;

const BLANKS: [char; 2] = [' ', '\t'];

/// Where a token will stand.
#[derive(Debug, Clone, Copy)]
pub(super) struct Position {
    pub(super) column: usize,
    /// The indentation of its line.
    pub(super) line: usize,
    pub(super) starts_line: bool,
}

/// Where an attribute `[@…]` goes that comes next and starts a line.
#[derive(Debug, Clone, Copy, Default)]
pub(super) enum Attributes {
    #[default]
    WithNextToken,
    At(usize),
    Unmoved,
}

pub(super) struct LineWriter<'t> {
    text: &'t str,
    /// The whole lines that may change.
    range: TextRange,
    pub(super) style: Style,
    /// How far the text has been followed, and the column there.
    offset: TextSize,
    column: usize,
    line: usize,
    /// Comments wait for the token after them, whose indentation they take.
    comments: Vec<TextRange>,
    pub(super) attributes: Attributes,
    edits: Vec<TextEdit>,
}

impl<'t> LineWriter<'t> {
    pub(super) fn new(text: &'t str, range: TextRange, style: Style) -> Self {
        let range = TextRange::new(line_start(text, range.start()), line_end(text, range.end()));
        let (offset, column, line, comments, attributes, edits) = Default::default();
        Self { text, range, style, offset, column, line, comments, attributes, edits }
    }

    pub(super) fn finish(mut self) -> Vec<TextEdit> {
        self.place_comments(Some(0));
        self.place(TextSize::of(self.text), Some(0));
        self.edits
    }

    /// Whether any of the lines that may change has a part of `range`.
    pub(super) fn touches(&self, range: TextRange) -> bool {
        self.range.intersect(range).is_some()
    }

    /// Whether a line ends between the last token and `offset`.
    pub(super) fn is_on_a_later_line(&self, offset: TextSize) -> bool {
        self.text[TextRange::new(self.offset.min(offset), offset)].contains(['\n', '\r'])
    }

    pub(super) fn trivia(&mut self, token: Token) {
        match token.kind() {
            SyntaxKind::Whitespace => {}
            SyntaxKind::Comment | SyntaxKind::Attribute => self.comments.push(token.range()),
            // The others mean something only at the start of a line.
            _ => {
                self.place_comments(None);
                self.place(token.range().start(), None);
                self.pass(token.range().end());
            }
        }
    }

    /// Places the comments that wait. With no `indent`, they stay where they are.
    pub(super) fn place_comments(&mut self, indent: Option<usize>) {
        for comment in std::mem::take(&mut self.comments) {
            let text = &self.text[comment];
            let indent = match self.attributes {
                _ if !text.starts_with("[@") || text.starts_with("[@@") => indent,
                Attributes::WithNextToken => indent,
                Attributes::At(column) => Some(column),
                Attributes::Unmoved => None,
            };
            let position = self.place(comment.start(), indent);
            if text.contains(['\n', '\r']) {
                let before =
                    TextRange::new(line_start(self.text, comment.start()), comment.start());
                self.shift_comment(comment, self.width(&self.text[before]), position.column);
            }
            self.pass(comment.end());
        }
    }

    /// Goes on to the token at `start`. If that starts a line, it is moved to `indent`.
    pub(super) fn place(&mut self, start: TextSize, indent: Option<usize>) -> Position {
        let gap = TextRange::new(self.offset.min(start), start);
        let last_break = self.text[gap].rfind(['\n', '\r']);
        let starts_line = last_break.is_some() || self.offset == TextSize::default();
        let ends_file = start == TextSize::of(self.text);
        self.trim_line_ends(gap);
        let blanks = TextRange::new(gap.start() + size(last_break.map_or(0, |at| at + 1)), start);
        let is_blank = self.text[blanks].trim_start_matches(BLANKS).is_empty();
        match indent {
            Some(indent)
                if (starts_line || ends_file) && is_blank && self.range.contains_range(blanks) =>
            {
                self.column = indent.min(MAX_INDENT);
                self.set_blanks(blanks, self.column);
                self.offset = start;
            }
            _ => self.pass(start),
        }
        if starts_line {
            self.line = self.column;
        }
        Position { column: self.column, line: self.line, starts_line }
    }

    /// Goes on to `end`, and changes nothing on the way.
    pub(super) fn pass(&mut self, end: TextSize) {
        let passed = &self.text[TextRange::new(self.offset.min(end), end)];
        self.column = match passed.rfind(['\n', '\r']) {
            Some(at) => self.width(&passed[at + 1..]),
            None => self.column + self.width(passed),
        };
        self.offset = end;
    }

    fn trim_line_ends(&mut self, gap: TextRange) {
        let mut start = gap.start();
        for line in self.text[gap].split_inclusive(['\n', '\r']) {
            if let Some(blanks) = line.strip_suffix(['\n', '\r']) {
                let kept = TextSize::of(blanks.trim_end_matches(BLANKS));
                let range = TextRange::new(start + kept, start + TextSize::of(blanks));
                if self.range.contains_range(range) {
                    self.set_blanks(range, 0);
                }
            }
            start += TextSize::of(line);
        }
    }

    /// Moves the later lines of a comment as far as its first one has moved, so that it keeps its
    /// shape. One that may have a string in it is left alone.
    fn shift_comment(&mut self, comment: TextRange, from: usize, to: usize) {
        let text = &self.text[comment];
        if from == to || has_string_across_lines(text) {
            return;
        }
        let starts = text.match_indices(['\n', '\r']).map(|(at, _)| at + 1);
        let blanks: Vec<TextRange> = starts
            .filter_map(|at| {
                let rest = text[at..].trim_start_matches(BLANKS);
                let range = TextRange::new(size(at), size(text.len() - rest.len()));
                (!rest.starts_with(['\n', '\r'])).then(|| range + comment.start())
            })
            .collect();
        let room = blanks.iter().map(|&it| self.width(&self.text[it])).min().unwrap_or(0);
        let from = from.min(to + room);
        for range in blanks {
            if self.range.contains_range(range) {
                self.set_blanks(
                    range,
                    self.width(&self.text[range]) + to.min(MAX_INDENT) - from.min(MAX_INDENT),
                );
            }
        }
    }

    fn set_blanks(&mut self, range: TextRange, width: usize) {
        let Style { size, blanks } = self.style;
        let tabs = if blanks == Blanks::Tabs { width / size } else { 0 };
        let wanted = "\t".repeat(tabs) + &" ".repeat(width - tabs * size);
        if self.text[range] != wanted {
            self.edits.push(replace(range, wanted));
        }
    }

    fn width(&self, text: &str) -> usize {
        text.chars().map(|it| if it == '\t' { self.style.size } else { 1 }).sum()
    }
}

fn has_string_across_lines(comment: &str) -> bool {
    comment.contains("{|") || comment.split(['\n', '\r']).any(|it| it.matches('"').count() % 2 == 1)
}

fn size(offset: usize) -> TextSize {
    TextSize::new(offset as u32)
}
