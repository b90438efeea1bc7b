//! From byte offsets to lines and columns, and back. A line ends at LF, CRLF or CR.

use std::cell::Cell;

use hindsight_syntax::{TextRange, TextSize};

/// What a column counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum ColumnUnit {
    Byte,
    #[default]
    Utf16,
    Character,
}

/// A line and a column, both counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Point {
    pub(crate) line: u32,
    pub(crate) column: u32,
}

#[derive(Debug)]
pub(crate) struct Lines {
    starts: Vec<u32>,
    /// The last offset that was converted. The next is usually soon after it, so its line is looked
    /// for there first. On the same line, its column is counted from there and not from the start.
    latest: Cell<Option<(usize, Point, ColumnUnit)>>,
}

impl Lines {
    pub(crate) fn new(text: &str) -> Self {
        let starts = [0].into_iter().chain(starts_within(text, 1..text.len() + 1)).collect();
        Self { starts, latest: Cell::new(None) }
    }

    /// Follows an edit that put `inserted` bytes in place of `removed`, giving `text`.
    pub(crate) fn edit(&mut self, text: &str, removed: TextRange, inserted: usize) {
        self.latest.take();
        let (start, end) = (u32::from(removed.start()), u32::from(removed.end()));
        // An edit can join or split a CRLF at either of its ends, so the lines there are found anew.
        let first = self.starts.partition_point(|&it| it < start.max(1));
        let kept = self.starts.partition_point(|&it| it <= end);
        let growth = (inserted as u32).wrapping_sub(end - start);
        self.starts[kept..].iter_mut().for_each(|it| *it = it.wrapping_add(growth));
        self.starts.splice(
            first..kept,
            starts_within(text, start.max(1) as usize..start as usize + inserted + 1),
        );
    }

    pub(crate) fn line_of(&self, offset: TextSize) -> usize {
        self.starts.partition_point(|&start| start <= offset.into()) - 1
    }

    /// The range of a line, without its line break.
    pub(crate) fn range(&self, text: &str, line: usize) -> Option<TextRange> {
        let start = *self.starts.get(line)?;
        let end = self.starts.get(line + 1).map_or(text.len(), |&next| next as usize);
        let content = text.get(start as usize..end)?.trim_end_matches(['\r', '\n']);
        Some(TextRange::at(start.into(), TextSize::of(content)))
    }

    pub(crate) fn point(&self, text: &str, offset: TextSize, unit: ColumnUnit) -> Point {
        let (offset, latest) = (text.floor_char_boundary(offset.into()), self.latest.get());
        let holds = |line: &usize| {
            self.starts
                .get(*line..line + 2)
                .is_some_and(|it| (it[0]..it[1]).contains(&(offset as u32)))
        };
        let guess = latest.map_or(0, |(_, point, _)| point.line as usize);
        let line =
            (guess..guess + 3).find(holds).unwrap_or_else(|| self.line_of((offset as u32).into()));
        let start = self.starts[line] as usize;
        let (known, column) = match latest {
            Some((known, point, its_unit))
                if its_unit == unit && guess == line && known.abs_diff(offset) < offset - start =>
            {
                (known, point.column as usize)
            }
            _ => (start, 0),
        };
        let column = match known <= offset {
            true => column + unit.count(&text[known..offset]),
            false => column - unit.count(&text[offset..known]),
        };
        let point = Point { line: line as u32, column: column as u32 };
        self.latest.set(Some((offset, point, unit)));
        point
    }

    /// The offset of a point. A point past the end of its line, or of the text, gives that end. One
    /// inside a character gives the start of it.
    pub(crate) fn offset(&self, text: &str, point: Point, unit: ColumnUnit) -> TextSize {
        let Some(line) = self.range(text, point.line as usize) else { return TextSize::of(text) };
        let mut column = 0;
        let fits = |c: &char| {
            column += unit.width(*c);
            column <= point.column as usize
        };
        line.start() + text[line].chars().take_while(fits).map(TextSize::of).sum::<TextSize>()
    }
}

/// The offsets in `range` at which a line starts.
fn starts_within(text: &str, range: std::ops::Range<usize>) -> impl Iterator<Item = u32> {
    let bytes = text.as_bytes();
    let first = range.start - 1;
    let breaks =
        memchr::memchr2_iter(b'\n', b'\r', bytes.get(first..range.end - 1).unwrap_or_default());
    let ends_line = move |&at: &usize| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
    breaks.map(move |at| first + at).filter(ends_line).map(|at| at as u32 + 1)
}

impl ColumnUnit {
    fn count(self, text: &str) -> usize {
        if text.is_ascii() { text.len() } else { text.chars().map(|c| self.width(c)).sum() }
    }

    fn width(self, c: char) -> usize {
        match self {
            Self::Byte => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Character => 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    #[test]
    fn columns_count_in_each_unit_and_are_clamped() {
        let text = "a\r\nλ😀b\rc";
        let lines = Lines::new(text);
        let b = TextSize::new(9);
        let columns = [ColumnUnit::Byte, ColumnUnit::Utf16, ColumnUnit::Character]
            .map(|unit| lines.point(text, b, unit).column);
        assert_eq!(columns, [6, 3, 2]);
        let offset =
            |line, column| u32::from(lines.offset(text, Point { line, column }, ColumnUnit::Utf16));
        assert_eq!(
            [offset(1, 3), offset(1, 2), offset(0, 99), offset(2, 0), offset(9, 0)],
            [9, 5, 1, 11, 12]
        );
    }

    #[test]
    fn a_column_does_not_depend_on_the_one_before() {
        let text = "aaaλ😀bbbb\ncccλ";
        let lines = Lines::new(text);
        let columns = [11, 9, 13, 14, 12, 19, 17]
            .map(|at| lines.point(text, at.into(), ColumnUnit::Utf16).column);
        assert_eq!(columns, [8, 6, 10, 0, 9, 4, 3]);
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn an_edit_equals_a_fresh_index(before in "[a\r\n]{0,5}", old in "[a\r\n]{0,3}", new in "[a\r\n]{0,3}", after in "[a\r\n]{0,5}") {
            let mut lines = Lines::new(&format!("{before}{old}{after}"));
            let text = format!("{before}{new}{after}");
            lines.edit(&text, TextRange::at(TextSize::of(&before), TextSize::of(&old)), new.len());
            prop_assert_eq!(lines.starts, Lines::new(&text).starts);
        }
    }
}
