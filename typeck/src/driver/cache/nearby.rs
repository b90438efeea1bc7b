//! Chooses the items around a failing definition that a trial of a fix takes in.

use hindsight_syntax::{Source, TextRange, TextSize};

use super::{Definition, Definitions};
use crate::base::{Slot, limits};
use crate::hir::lower::Part;
use crate::types::Key;

/// Consecutive items of one structure.
pub(super) struct Nearby {
    pub(super) items: Vec<Item>,
    /// The index of the failing one.
    pub(super) failing: usize,
    /// Their text, with the indentation of the first.
    pub(super) range: TextRange,
    /// The keys that the failing one looks up, and that are bound after it, however far.
    pub(super) defined_later: Vec<Key>,
}

/// One definition, or all of a module's from its header to its footer.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) first: Slot,
    pub(super) last: Slot,
    pub(super) range: TextRange,
}

impl Definitions {
    /// After the failing item come as many as the limits allow. Before it come all the others,
    /// if the limits allow that. Otherwise they go back to the earliest that defines something it uses,
    /// and always to the one just above.
    pub(super) fn nearby(&self, slot: Slot, source: &Source) -> Option<Nearby> {
        let failing = self.item_ending_at(self.slots[slot].position as usize, source)?;
        let previous = |item: &Item| {
            self.item_ending_at((self.slots[item.first].position as usize).checked_sub(1)?, source)
        };
        let next = |item: &Item| {
            self.item_starting_at(self.slots[item.last].position as usize + 1, source)
        };

        let mut items = within_limits(std::iter::successors(previous(&failing), previous));
        let is_used = |item: &Item| {
            let exports = &self.slots[item.last].result.exports;
            let mut reads = failing.definitions(self).flat_map(|it| &it.result.reads);
            reads.any(|key| exports.iter().take(64).any(|it| it.key == *key))
        };
        let starts_block = items.last().is_some_and(|it| previous(it).is_none());
        if !starts_block {
            items.truncate(items.iter().rposition(is_used).unwrap_or(0) + 1);
        }
        items.reverse();
        let index = items.len();
        items.push(failing);
        items.extend(within_limits(std::iter::successors(next(&failing), next)));

        let before = &source.text()[..items.first()?.range.start().into()];
        let start = TextSize::of(before.trim_end_matches([' ', '\t']));
        let range = TextRange::new(start, items.last()?.range.end());
        Some(Nearby { items, failing: index, range, defined_later: self.defined_after(slot) })
    }

    fn defined_after(&self, slot: Slot) -> Vec<Key> {
        let Definition { position, parent, result, .. } = &self.slots[slot];
        let is_later = |key: &Key| {
            let last_provider = |block| self.providers.get((*key, block)).last();
            let mut providers = [*parent, None].into_iter().filter_map(last_provider);
            providers.any(|&it| self.slots[it].position > *position)
        };
        result.reads.iter().copied().filter(is_later).collect()
    }

    fn item_ending_at(&self, position: usize, source: &Source) -> Option<Item> {
        let last = *self.order.get(position)?;
        match self.slots[last].syntax.part {
            Part::Whole => Some(self.item(last, last, source)),
            Part::Footer => Some(self.item(self.slots[last].parent?, last, source)),
            Part::Header => None,
        }
    }

    fn item_starting_at(&self, position: usize, source: &Source) -> Option<Item> {
        let first = *self.order.get(position)?;
        match self.slots[first].syntax.part {
            Part::Whole => Some(self.item(first, first, source)),
            Part::Header => Some(self.item(first, self.slots[first].footer?, source)),
            Part::Footer => None,
        }
    }

    fn item(&self, first: Slot, last: Slot, source: &Source) -> Item {
        Item { first, last, range: self.range_of(&self.slots[last], source) }
    }
}

fn within_limits(items: impl Iterator<Item = Item>) -> Vec<Item> {
    let mut bytes = 0;
    let fits = |item: &Item| {
        bytes += usize::from(item.range.len());
        bytes <= limits::NEARBY_BYTES
    };
    items.take(limits::NEARBY_ITEMS).take_while(fits).collect()
}

impl Nearby {
    pub(super) fn definitions<'a>(
        &self,
        all: &'a Definitions,
    ) -> impl Iterator<Item = &'a Definition> {
        self.items.iter().flat_map(move |item| item.definitions(all))
    }
}

impl Item {
    pub(super) fn definitions(self, all: &Definitions) -> impl Iterator<Item = &Definition> {
        let [first, last] = [self.first, self.last].map(|it| all.slots[it].position as usize);
        all.order[first..=last].iter().map(|&slot| &all.slots[slot])
    }
}
