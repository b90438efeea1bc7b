//! The definitions that bind each key, in each structure.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::base::Slot;
use crate::types::Key;

/// A key, with the header of the structure that it is bound in.
pub(super) type ScopedKey = (Key, Option<Slot>);

/// Each list of definitions is in the order of the file.
#[derive(Default)]
pub(super) struct Providers {
    lists: FxHashMap<ScopedKey, SmallVec<[Slot; 2]>>,
    /// The keys of `lists` that are names, by their [initial](crate::base::Name::initial). It is made when completion needs it.
    by_initial: OnceCell<FxHashMap<u8, Vec<ScopedKey>>>,
}

impl Providers {
    pub(super) fn get(&self, scoped_key: ScopedKey) -> &[Slot] {
        self.lists.get(&scoped_key).map_or(&[], |it| it)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (ScopedKey, &[Slot])> {
        self.lists.iter().map(|(scoped_key, slots)| (*scoped_key, &slots[..]))
    }

    pub(super) fn with_initial(&self, initial: u8) -> impl Iterator<Item = (ScopedKey, &[Slot])> {
        let by_initial = self.by_initial.get_or_init(|| {
            let mut groups: FxHashMap<u8, Vec<ScopedKey>> = FxHashMap::default();
            for &scoped_key in self.lists.keys() {
                if let Key::Name(_, name) = scoped_key.0 {
                    groups.entry(name.initial()).or_default().push(scoped_key);
                }
            }
            groups
        });
        by_initial.get(&initial).into_iter().flatten().map(|&it| (it, self.get(it)))
    }

    pub(super) fn add(
        &mut self,
        scoped_key: ScopedKey,
        slot: Slot,
        position: impl Fn(Slot) -> u32,
    ) {
        self.by_initial.take();
        let slots = self.lists.entry(scoped_key).or_default();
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
            self.by_initial.take();
            if let Some(slots) = self.lists.get_mut(&scoped_key) {
                slots.retain(|it| !is_gone(*it));
                if slots.is_empty() {
                    self.lists.remove(&scoped_key);
                }
            }
        }
    }
}
