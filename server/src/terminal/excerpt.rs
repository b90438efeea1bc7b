//! The source that codespan-reporting is given to draw: only the lines near the labels, cut to a
//! readable width, and without control characters.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};
use hindsight_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::lines::{ColumnUnit, Lines};
use crate::sanitize::sanitize;

/// A line longer than this many bytes shows only the parts around the ends of its labels.
const MAX_LINE_LENGTH: usize = 240;
const CONTEXT_BYTES: usize = 40;
/// As many lines as codespan-reporting can show next to the end of a label, and one more.
const CONTEXT_LINES: usize = 5;

#[derive(Default)]
pub(super) struct Excerpts(FxHashMap<String, Excerpt>);

#[derive(Default)]
pub(super) struct Excerpt {
    name: String,
    text: String,
    /// For each line of the excerpt, where it starts and its number in the file.
    lines: Vec<(usize, usize)>,
    /// For each end of a label: its offset in the file and in the excerpt, and its column.
    marks: Vec<(TextSize, usize, usize)>,
}

impl Excerpts {
    pub(super) fn add(
        &mut self,
        name: &str,
        text: &str,
        lines: &Lines,
        labels: &[TextRange],
    ) -> &Excerpt {
        self.0.entry(name.into()).or_insert_with(|| Excerpt::new(name, text, lines, labels))
    }

    fn get(&self, file: &str) -> Result<&Excerpt, Error> {
        self.0.get(file).ok_or(Error::FileMissing)
    }
}

impl Excerpt {
    fn new(name: &str, text: &str, lines: &Lines, labels: &[TextRange]) -> Self {
        let mut ends: Vec<TextSize> =
            labels.iter().flat_map(|range| [range.start(), range.end()]).collect();
        ends.sort_unstable();
        ends.dedup();
        let near = |end: &TextSize| {
            lines.line_of(*end).saturating_sub(CONTEXT_LINES)..=lines.line_of(*end) + CONTEXT_LINES
        };
        let mut numbers: Vec<usize> = ends.iter().flat_map(near).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let mut excerpt = Self { name: sanitize(name), ..Self::default() };
        for (number, line) in
            numbers.into_iter().filter_map(|number| Some((number, lines.range(text, number)?)))
        {
            excerpt.lines.push((excerpt.text.len(), number + 1));
            let is_long = usize::from(line.len()) > MAX_LINE_LENGTH;
            let mut at = line.start();
            for &end in ends.iter().filter(|&&end| lines.line_of(end) == number) {
                excerpt.copy(
                    text.get(at.into()..end.min(line.end()).into()).unwrap_or_default(),
                    is_long,
                );
                let column = lines.point(text, end, ColumnUnit::Character).column as usize + 1;
                excerpt.marks.push((end, excerpt.text.len(), column));
                at = end;
            }
            excerpt.copy(text.get(at.into()..line.end().into()).unwrap_or_default(), is_long);
            excerpt.text.push('\n');
        }
        excerpt
    }

    fn copy(&mut self, piece: &str, is_of_long_line: bool) {
        if is_of_long_line && piece.len() > 2 * CONTEXT_BYTES {
            self.text += &sanitize(&piece[..piece.floor_char_boundary(CONTEXT_BYTES)]);
            self.text += " … ";
            self.text += &sanitize(&piece[piece.ceil_char_boundary(piece.len() - CONTEXT_BYTES)..]);
        } else {
            self.text += &sanitize(piece);
        }
    }

    /// Where one of the labels is in the excerpt.
    pub(super) fn place(&self, label: TextRange) -> Range<usize> {
        let find = |end| self.marks.iter().find(|mark| mark.0 == end).map_or(0, |mark| mark.1);
        find(label.start())..find(label.end())
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = &'a str;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: &'a str) -> Result<&'a str, Error> {
        Ok(&self.get(file)?.name)
    }

    fn source(&'a self, file: &'a str) -> Result<&'a str, Error> {
        Ok(&self.get(file)?.text)
    }

    fn line_index(&'a self, file: &'a str, offset: usize) -> Result<usize, Error> {
        Ok(self.get(file)?.lines.partition_point(|&(start, _)| start <= offset).saturating_sub(1))
    }

    fn line_number(&'a self, file: &'a str, line: usize) -> Result<usize, Error> {
        Ok(self.get(file)?.lines.get(line).map_or(0, |&(_, number)| number))
    }

    fn column_number(&'a self, file: &'a str, _: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.get(file)?.marks.iter().find(|mark| mark.1 == offset).map_or(1, |mark| mark.2))
    }

    fn line_range(&'a self, file: &'a str, line: usize) -> Result<Range<usize>, Error> {
        let Excerpt { lines, text, .. } = self.get(file)?;
        let start = |line: usize| lines.get(line).map_or(text.len(), |&(start, _)| start);
        Ok(start(line)..start(line + 1))
    }
}
