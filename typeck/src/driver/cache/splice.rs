//! Updates the list of definitions after an edit: which stay as they are, and which are now stale.

use std::ops::Range;

use hindsight_syntax::{Source, Splice};
use rustc_hash::FxHashSet;

use super::{Answers, Changes, CheckResult, Definition, DefinitionSyntax, Definitions};
use crate::base::Slot;
use crate::hir::lower::Part;
use crate::types::Key;

/// How an old definition is reused for syntax that has just been parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reuse {
    Unchanged,
    /// It is checked again, but keeps its id. If its exports stay the same, its users are not
    /// rechecked.
    Edited,
}

impl Definitions {
    pub(crate) fn splice(&mut self, source: &Source, Splice { removed, inserted }: Splice) {
        let (start, end) = (self.entry_start(removed.start), self.entry_start(removed.end));
        let (mut definitions, mut starts) = (Vec::with_capacity(inserted.len()), Vec::new());
        for entry in &source.entries()[inserted] {
            starts.push((start + definitions.len()) as u32);
            DefinitionSyntax::split(entry, &mut definitions);
        }
        self.replace(start..end, definitions, None, removed.end);
        self.entry_starts.splice(removed, starts);
    }

    /// Puts `definitions` in place of those at the positions `old`, which are directly inside the
    /// structure of `header`, and before the entry at `next_entry`.
    pub(super) fn replace(
        &mut self,
        old: Range<usize>,
        definitions: Vec<DefinitionSyntax>,
        header: Option<Slot>,
        next_entry: usize,
    ) {
        self.take_bodies();
        let Range { start, end } = old;
        let growth = (definitions.len() as u32).wrapping_sub((end - start) as u32);
        if growth != 0 {
            self.entry_starts[next_entry..].iter_mut().for_each(|it| *it = it.wrapping_add(growth));
        }

        let mut unclaimed: Vec<Option<Slot>> =
            self.order[start..end].iter().copied().map(Some).collect();
        let predecessors = self.match_old_to_new(&self.order[start..end], &definitions);
        let (mut slots, mut stale, mut headers) = (Vec::new(), Vec::new(), Vec::from_iter(header));
        let (mut changes, added) =
            (Changes::default(), definitions.len().saturating_sub(end - start));
        self.slots.reserve(added);
        for (syntax, predecessor) in definitions.into_iter().zip(predecessors) {
            let (part, parent) = (syntax.part, headers.last().copied());
            let predecessor = predecessor.and_then(|(at, reuse)| {
                let fits = |slot: &mut Slot| {
                    self.slots[*slot].parent == parent && self.slots[*slot].syntax.part == part
                };
                Some((unclaimed[at].take_if(fits)?, reuse))
            });
            let slot = self.insert(syntax, parent, predecessor.map(|(slot, _)| slot));
            if predecessor.is_none_or(|(_, reuse)| reuse == Reuse::Edited) {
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

    /// For each new piece of syntax, the index of the old definition that it replaces. Unchanged
    /// definitions at either end are matched first, and the rest in order.
    fn match_old_to_new(
        &self,
        old: &[Slot],
        new: &[DefinitionSyntax],
    ) -> Vec<Option<(usize, Reuse)>> {
        let is_unchanged = |&(&slot, syntax): &(&Slot, &DefinitionSyntax)| {
            let Definition { syntax: before, result, .. } = &self.slots[slot];
            // A definition with diagnostics is rechecked even for a change of layout, since their
            // ranges move.
            before.is_identical(syntax)
                || (!result.is_reportable()
                    && !result.depends_on_layout
                    && before.means_the_same(syntax))
        };
        let prefix = old.iter().zip(new).take_while(is_unchanged).count();
        let suffix = old[prefix..]
            .iter()
            .rev()
            .zip(new[prefix..].iter().rev())
            .take_while(is_unchanged)
            .count();
        let predecessor = |at: usize| {
            let from_end = new.len() - at;
            match at {
                _ if at < prefix => Some((at, Reuse::Unchanged)),
                _ if from_end <= suffix => Some((old.len() - from_end, Reuse::Unchanged)),
                _ => (at < old.len() - suffix).then_some((at, Reuse::Edited)),
            }
        };
        (0..new.len()).map(predecessor).collect()
    }

    pub(super) fn insert(
        &mut self,
        syntax: DefinitionSyntax,
        parent: Option<Slot>,
        reused: Option<Slot>,
    ) -> Slot {
        let Some(slot) = reused else {
            let (result, part) = (CheckResult::default(), syntax.part);
            let outer = parent.and_then(|header| self.slots[header].parent);
            return self.slots.insert_with_key(|slot| Definition {
                syntax,
                result,
                answers: Answers::default(),
                position: 0,
                parent,
                block: match part {
                    Part::Whole => parent,
                    Part::Header => Some(slot),
                    Part::Footer => outer,
                },
                footer: None,
                is_stale: false,
                checked_at: 0,
            });
        };
        let definition = &mut self.slots[slot];
        if syntax.uses_notation {
            self.reportable.insert(slot);
        }
        definition.syntax = syntax;
        self.discard_answers(slot);
        slot
    }

    fn remove(&mut self, dropped: impl Iterator<Item = Slot>, changes: &mut Changes) {
        let mut scoped_keys = FxHashSet::default();
        for slot in dropped {
            let Some(Definition { result, is_stale, block, .. }) = self.slots.remove(slot) else {
                continue;
            };
            self.stale_count -= usize::from(is_stale);
            self.revision += 1;
            changes.extend(
                result.exports.iter().map(|binding| binding.key).chain(block.map(Key::Members)),
            );
            scoped_keys.extend(result.scoped_keys(block));
            self.release(slot, &result);
        }
        self.providers.remove(scoped_keys, |it| !self.slots.contains_key(it));
    }
}
