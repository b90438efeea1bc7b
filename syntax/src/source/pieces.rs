//! Building a source piece by piece, so that its start can be used while the rest is parsed.

use super::entries::entries;
use super::{Entry, EntryExtent, Source, SourceKind, Splice};

const ENTRIES_IN_A_PIECE: usize = 64;

/// Some entries of a text, parsed.
pub struct Piece<'t> {
    text: &'t str,
    entries: Vec<(Entry, EntryExtent)>,
    /// The length of the text after it.
    rest: usize,
}

impl Piece<'_> {
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().map(|(entry, _)| entry)
    }
}

impl Source {
    /// The pieces that, appended in order to an empty source, make it the parse of `text`.
    pub fn pieces(text: &str, kind: SourceKind) -> impl Iterator<Item = Piece<'_>> {
        let mut rest = entries(text, kind, 0, |_| false).peekable();
        std::iter::from_fn(move || {
            let start = rest.peek()?.1.start as usize;
            let entries = rest.by_ref().take(ENTRIES_IN_A_PIECE).collect();
            let end = rest.peek().map_or(text.len(), |(_, next)| next.start as usize);
            Some(Piece { text: &text[start..end], entries, rest: text.len() - end })
        })
    }

    pub fn append(&mut self, Piece { text, entries, rest }: Piece) -> Splice {
        self.text.reserve(text.len() + rest);
        self.text += text;
        let (first, end) = (self.entries.len() - 1, self.text.len() as u32);
        self.entries.pop();
        self.extents.pop();
        let is_last = entries.last().is_some_and(|(entry, _)| entry.item.is_none());
        let closing = (!is_last).then(|| {
            (Entry::default(), EntryExtent { start: end, lookahead_end: end, backtracked: 0 })
        });
        for (entry, extent) in entries.into_iter().chain(closing) {
            self.backtracked += extent.backtracked as usize;
            self.entries.push(entry);
            self.extents.push(extent);
        }
        Splice { removed: first..first + 1, inserted: first..self.entries.len() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pieces_make_up_the_parse() {
        for count in [0, ENTRIES_IN_A_PIECE - 1, ENTRIES_IN_A_PIECE, 2 * ENTRIES_IN_A_PIECE + 1] {
            let text = "let a = (1 (* a *)\n".repeat(count);
            let whole = Source::parse(&text, SourceKind::Implementation);
            let mut source = Source::parse("", whole.kind);
            Source::pieces(&text, whole.kind).for_each(|piece| _ = source.append(piece));
            assert_eq!(format!("{source:?}"), format!("{whole:?}"));
        }
    }
}
