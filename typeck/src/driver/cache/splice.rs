//! Following an edit of the source: which definitions stay, and which are now stale.

use std::cell::OnceCell;

use hindsight_syntax::{Source, Splice};
use rustc_hash::FxHashSet;

use super::{Changes, Definition, Definitions, Outcome, Unit};
use crate::base::Slot;
use crate::hir::lower::Part;
use crate::types::Key;

/// What becomes of a definition for which a new unit is found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Kept,
    /// It is checked again, but keeps its identity, so its users may be spared.
    Edited,
}

impl Definitions {
    pub(crate) fn splice(&mut self, source: &Source, Splice { removed, inserted }: Splice) {
        self.lowered.clear();
        let (start, end) = (self.entry_start(removed.start), self.entry_start(removed.end));
        let (mut units, mut starts) = (Vec::with_capacity(inserted.len()), Vec::new());
        for entry in &source.entries()[inserted] {
            starts.push((start + units.len()) as u32);
            Unit::split(entry, self.context.file, &mut units);
        }
        let growth = (units.len() as u32).wrapping_sub((end - start) as u32);
        if growth != 0 {
            self.entry_starts[removed.end..]
                .iter_mut()
                .for_each(|it| *it = it.wrapping_add(growth));
        }
        self.entry_starts.splice(removed, starts);

        let mut unclaimed: Vec<Option<Slot>> =
            self.order[start..end].iter().copied().map(Some).collect();
        let partners = self.pair_up(&self.order[start..end], &units);
        let (mut slots, mut stale, mut headers) = (Vec::new(), Vec::new(), Vec::<Slot>::new());
        let (mut changes, added) = (Changes::default(), units.len().saturating_sub(end - start));
        self.slots.reserve(added);
        for (unit, partner) in units.into_iter().zip(partners) {
            let (part, parent) = (unit.part, headers.last().copied());
            let partner = partner.and_then(|(at, fate)| {
                let fits = |slot: &mut Slot| {
                    self.slots[*slot].parent == parent && self.slots[*slot].unit.part == part
                };
                Some((unclaimed[at].take_if(fits)?, fate))
            });
            let slot = self.place(unit, parent, partner.map(|(slot, _)| slot));
            if partner.is_none_or(|(_, fate)| fate == Fate::Edited) {
                stale.push(slot);
            }
            match (part, parent) {
                (Part::Header, _) => headers.push(slot),
                (Part::Footer, Some(header)) => {
                    self.slots[header].footer = Some(slot);
                    headers.pop();
                }
                _ => {}
            }
            slots.push(slot);
        }
        self.remove(unclaimed.into_iter().flatten(), &mut changes);

        let renumbered = if growth == 0 { slots.len() } else { usize::MAX };
        self.order.splice(start..end, slots);
        for (position, &slot) in self.order.iter().enumerate().skip(start).take(renumbered) {
            self.slots[slot].position = position as u32;
        }
        self.first_stale =
            if self.stale_count == 0 { self.order.len() } else { self.first_stale.min(start) };
        stale.into_iter().for_each(|slot| self.make_stale(slot));
        self.invalidate(start, &changes);
    }

    /// For each new unit, the index of the old definition that it takes the place of. Those at
    /// either end that are unchanged are matched first, and the rest in order.
    fn pair_up(&self, old: &[Slot], new: &[Unit]) -> Vec<Option<(usize, Fate)>> {
        let is_unchanged = |&(&slot, unit): &(&Slot, &Unit)| {
            let Definition { unit: before, outcome, .. } = &self.slots[slot];
            // A diagnostic's place would move with the layout.
            before.is_identical(unit) || (outcome.drafts.is_empty() && before.means_the_same(unit))
        };
        let prefix = old.iter().zip(new).take_while(is_unchanged).count();
        let suffix = old[prefix..]
            .iter()
            .rev()
            .zip(new[prefix..].iter().rev())
            .take_while(is_unchanged)
            .count();
        let partner = |at: usize| {
            let from_end = new.len() - at;
            match at {
                _ if at < prefix => Some((at, Fate::Kept)),
                _ if from_end <= suffix => Some((old.len() - from_end, Fate::Kept)),
                _ => (at < old.len() - suffix).then_some((at, Fate::Edited)),
            }
        };
        (0..new.len()).map(partner).collect()
    }

    fn place(&mut self, unit: Unit, parent: Option<Slot>, reused: Option<Slot>) -> Slot {
        let Some(slot) = reused else {
            let (outcome, part) = (Outcome::default(), unit.part);
            let outer = parent.and_then(|header| self.slots[header].parent);
            return self.slots.insert_with_key(|slot| Definition {
                unit,
                outcome,
                occurrences: OnceCell::new(),
                position: 0,
                parent,
                block: match part {
                    Part::Whole => parent,
                    Part::Header => Some(slot),
                    Part::Footer => outer,
                },
                footer: None,
                is_stale: false,
            });
        };
        let definition = &mut self.slots[slot];
        if unit.uses_notation {
            self.notable.insert(slot);
        }
        definition.unit = unit;
        definition.occurrences.take();
        slot
    }

    fn remove(&mut self, dropped: impl Iterator<Item = Slot>, changes: &mut Changes) {
        let mut places = FxHashSet::default();
        for slot in dropped {
            let Some(Definition { outcome, is_stale, block, .. }) = self.slots.remove(slot) else {
                continue;
            };
            self.stale_count -= usize::from(is_stale);
            self.revision += 1;
            changes.extend(
                outcome.exports.iter().map(|binding| binding.key).chain(block.map(Key::Members)),
            );
            places.extend(outcome.places(block));
            self.release(slot, &outcome);
        }
        self.providers.remove(places, |it| !self.slots.contains_key(it));
    }
}
