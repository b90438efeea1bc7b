//! The definitions that bind each key, in each structure.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::base::Slot;
use crate::types::Key;

/// A key, with the header of the structure that it is bound in.
pub(super) type Place = (Key, Option<Slot>);

/// Each list is in the order of the file.
#[derive(Default)]
pub(super) struct Providers(FxHashMap<Place, SmallVec<[Slot; 2]>>);

impl Providers {
    pub(super) fn get(&self, place: Place) -> &[Slot] {
        self.0.get(&place).map_or(&[], |it| it)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Place, &[Slot])> {
        self.0.iter().map(|(place, slots)| (*place, &slots[..]))
    }

    pub(super) fn add(&mut self, place: Place, slot: Slot, position: impl Fn(Slot) -> u32) {
        let slots = self.0.entry(place).or_default();
        if let Err(at) = slots.binary_search_by_key(&position(slot), |&it| position(it)) {
            slots.insert(at, slot);
        }
    }

    /// Goes through each list once, however many leave it.
    pub(super) fn remove(&mut self, places: FxHashSet<Place>, is_gone: impl Fn(Slot) -> bool) {
        for place in places {
            if let Some(slots) = self.0.get_mut(&place) {
                slots.retain(|it| !is_gone(*it));
                if slots.is_empty() {
                    self.0.remove(&place);
                }
            }
        }
    }
}
