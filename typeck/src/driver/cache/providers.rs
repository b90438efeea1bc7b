//! The definitions that bind each key, in each structure.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::base::Slot;
use crate::types::Key;

/// A key, with the header of the structure that it is bound in.
pub(super) type ScopedKey = (Key, Option<Slot>);

/// Each list of definitions is in the order of the file.
#[derive(Default)]
pub(super) struct Providers(FxHashMap<ScopedKey, SmallVec<[Slot; 2]>>);

impl Providers {
    pub(super) fn get(&self, scoped_key: ScopedKey) -> &[Slot] {
        self.0.get(&scoped_key).map_or(&[], |it| it)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (ScopedKey, &[Slot])> {
        self.0.iter().map(|(scoped_key, slots)| (*scoped_key, &slots[..]))
    }

    pub(super) fn add(
        &mut self,
        scoped_key: ScopedKey,
        slot: Slot,
        position: impl Fn(Slot) -> u32,
    ) {
        let slots = self.0.entry(scoped_key).or_default();
        if let Err(at) = slots.binary_search_by_key(&position(slot), |&it| position(it)) {
            slots.insert(at, slot);
        }
    }

    /// Removes the definitions that are gone from the lists of these keys, in one pass over each
    /// list.
    pub(super) fn remove(
        &mut self,
        scoped_keys: FxHashSet<ScopedKey>,
        is_gone: impl Fn(Slot) -> bool,
    ) {
        for scoped_key in scoped_keys {
            if let Some(slots) = self.0.get_mut(&scoped_key) {
                slots.retain(|it| !is_gone(*it));
                if slots.is_empty() {
                    self.0.remove(&scoped_key);
                }
            }
        }
    }
}
