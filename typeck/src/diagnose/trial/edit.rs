//! A change to one text, which knows where each part of the new text was before.

use hindsight_syntax::text::{replace, words};
use hindsight_syntax::{TextEdit, TextRange, TextSize};

/// Replacements in one text, in order.
#[derive(Debug, Clone, Default)]
pub struct Edit {
    replacements: Vec<TextEdit>,
    /// The stretches of the new text from the first replacement on, in order. The last has no end.
    stretches: Vec<Stretch>,
}

/// Some of the text of a replacement.
#[derive(Debug, Clone)]
pub struct Fragment {
    pub text: String,
    /// Where it started in the old text, if it is moved code or a name with a new spelling.
    pub origin: Option<TextSize>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Stretch {
    start: TextSize,
    /// Where it was. For new text, that is the start of what it replaces.
    old_start: TextSize,
    is_new: bool,
}

impl From<&str> for Fragment {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for Fragment {
    fn from(text: String) -> Self {
        Self { text, origin: None }
    }
}

impl From<&[TextEdit]> for Edit {
    fn from(edits: &[TextEdit]) -> Self {
        edits.iter().fold(Self::default(), |edit, it| edit.replace(it.range, [(&*it.text).into()]))
    }
}

impl Edit {
    /// Adds a replacement, which must come after all the others.
    pub fn replace(
        mut self,
        range: TextRange,
        fragments: impl IntoIterator<Item = Fragment>,
    ) -> Self {
        let unchanged = self.stretches.last().copied().unwrap_or_default();
        let gap = range.start().checked_sub(unchanged.old_start).unwrap_or_default();
        let (start, mut text) = (unchanged.start + gap, String::new());
        for Fragment { text: fragment, origin } in fragments {
            let (old_start, is_new) = (origin.unwrap_or(range.start()), origin.is_none());
            self.stretches.push(Stretch { start: start + TextSize::of(&text), old_start, is_new });
            text += &fragment;
        }
        let start = start + TextSize::of(&text);
        self.stretches.push(Stretch { start, old_start: range.end(), is_new: false });
        self.replacements.push(replace(range, text));
        self
    }

    pub fn text_edits(&self) -> &[TextEdit] {
        &self.replacements
    }

    /// From the first replacement to the last.
    pub(crate) fn range(&self) -> Option<TextRange> {
        self.replacements.iter().map(|it| it.range).reduce(TextRange::cover)
    }

    pub(crate) fn written_words(&self) -> impl Iterator<Item = &str> {
        self.replacements.iter().flat_map(|it| words(&it.text)).map(|(_, word)| word)
    }

    /// The words that the edit takes out of `old`.
    pub(crate) fn removed_words<'a>(&self, old: &'a str) -> impl Iterator<Item = &'a str> {
        let removed = |it: &TextEdit| old.get(it.range.start().into()..it.range.end().into());
        self.replacements.iter().filter_map(removed).flat_map(words).map(|(_, word)| word)
    }

    /// Where an offset of the new text was, unless the text there is new.
    pub(crate) fn origin(&self, offset: TextSize) -> Option<TextSize> {
        let stretch = self.stretch_at(offset);
        (!stretch.is_new).then(|| stretch.old_start + (offset - stretch.start))
    }

    /// Where a range of the new text was. New text is at the start of what it replaces.
    pub(crate) fn old_range(&self, range: TextRange) -> TextRange {
        let old = |offset| self.origin(offset).unwrap_or(self.stretch_at(offset).old_start);
        let start = old(range.start());
        TextRange::new(start, old(range.end()).max(start))
    }

    /// Whether the old text at `offset` is still there, in its place or in another.
    pub(crate) fn keeps(&self, offset: TextSize) -> bool {
        let is_copy = |pair: &[Stretch]| {
            let range = TextRange::at(pair[0].old_start, pair[1].start - pair[0].start);
            !pair[0].is_new && range.contains(offset)
        };
        let next = self.replacements.partition_point(|it| it.range.end() <= offset);
        self.replacements.get(next).is_none_or(|it| !it.range.contains(offset))
            || self.stretches.windows(2).any(is_copy)
    }

    fn stretch_at(&self, offset: TextSize) -> Stretch {
        let count = self.stretches.partition_point(|it| it.start <= offset);
        self.stretches[..count].last().copied().unwrap_or_default()
    }
}
