//! Finds definitions by their place in the text, by binary search.

use hindsight_syntax::{Source, TextRange, TextSize};

use super::{Definition, Definitions};
use crate::base::Slot;
use crate::hir::lower::Part;

impl Definitions {
    /// Where a definition is in the text of its file.
    pub(crate) fn range_of(&self, definition: &Definition, source: &Source) -> TextRange {
        definition.syntax.range() + self.item_start(definition, source)
    }

    /// The [place](super::DefinitionSyntax::place) of a definition in the text of its file.
    pub(super) fn place_of(&self, slot: Slot, source: &Source) -> TextSize {
        self.slots[slot].syntax.place() + self.item_start(&self.slots[slot], source)
    }

    /// Where the top-level item starts that a definition is part of.
    fn item_start(&self, definition: &Definition, source: &Source) -> TextSize {
        let entry = self.entry_starts.partition_point(|&start| start <= definition.position);
        source.item_range(entry.saturating_sub(1)).start()
    }

    /// The definition that text typed at `offset` would be part of, or else come straight after.
    pub(crate) fn before(&self, offset: TextSize, source: &Source) -> Option<Slot> {
        self.order[..self.count_up_to(offset, source)].last().copied()
    }

    /// The definitions that contain `offset`, innermost first.
    pub(crate) fn at(&self, offset: TextSize, source: &Source) -> Vec<Slot> {
        let Some(last) = self.before(offset, source) else { return Vec::new() };
        let definition = &self.slots[last];
        let is_own = definition.syntax.part == Part::Whole
            && self.range_of(definition, source).contains(offset);
        let modules =
            self.headers_from(definition.block).flat_map(|it| [self.slots[it].footer, Some(it)]);
        is_own.then_some(last).into_iter().chain(modules.flatten()).collect()
    }

    /// The definitions that touch `range`, in order, each with its own range.
    pub(crate) fn touching<'a>(
        &'a self,
        range: TextRange,
        source: &'a Source,
    ) -> impl Iterator<Item = (Slot, TextRange)> + 'a {
        let before =
            range.start().checked_sub(1.into()).map_or(0, |it| self.count_up_to(it, source));
        let (first, end) = (before.saturating_sub(1), self.count_up_to(range.end(), source));
        let between = &self.order[first..end];
        let mut headers: Vec<Slot> =
            self.headers_from(between.first().and_then(|&it| self.slots[it].parent)).collect();
        headers.reverse();
        let footers = self
            .headers_from(between.last().and_then(|&it| self.slots[it].block))
            .filter_map(|it| self.slots[it].footer);
        let all = headers.into_iter().chain(between.iter().copied()).chain(footers);
        all.map(|it| (it, self.range_of(&self.slots[it], source)))
            .filter(move |(_, own)| own.intersect(range).is_some())
    }

    /// How many definitions have their [place](super::DefinitionSyntax::place) at `offset` or before.
    fn count_up_to(&self, offset: TextSize, source: &Source) -> usize {
        let entry = source.entry_at(offset);
        let start = source.item_range(entry).start();
        let is_before = |slot: &Slot| start + self.slots[*slot].syntax.place() <= offset;
        self.entry_start(entry) + self.in_entry(entry).partition_point(is_before)
    }

    /// A header, and those of the structures around it.
    pub(super) fn headers_from(&self, header: Option<Slot>) -> impl Iterator<Item = Slot> {
        std::iter::successors(header, |&it| self.slots[it].parent)
    }

    /// The definitions that make up one entry of the source, in order.
    pub(super) fn in_entry(&self, entry: usize) -> &[Slot] {
        &self.order[self.entry_start(entry)..self.entry_start(entry + 1)]
    }

    pub(super) fn entry_start(&self, entry: usize) -> usize {
        self.entry_starts.get(entry).map_or(self.order.len(), |&start| start as usize)
    }
}
