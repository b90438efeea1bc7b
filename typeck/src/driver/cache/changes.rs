//! The keys whose meaning has changed since the definitions ahead were checked.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Outcome;
use crate::base::Namespace;
use crate::types::{Binding, Entity, Key};

#[derive(Default)]
pub(super) struct Changes {
    keys: FxHashSet<Key>,
    /// Values of which only the doubt changed. That matters only to a definition with a conflict,
    /// so a slip that leaves a function's type alone does not recheck its callers.
    doubts: FxHashSet<Key>,
}

impl Changes {
    pub(super) fn of(keys: impl IntoIterator<Item = Key>) -> Self {
        Self { keys: keys.into_iter().collect(), ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.keys.is_empty() && self.doubts.is_empty()
    }

    pub(super) fn extend(&mut self, keys: impl IntoIterator<Item = Key>) {
        self.keys.extend(keys);
    }

    pub(super) fn affect(&self, outcome: &Outcome) -> bool {
        let reviewed = outcome
            .review
            .iter()
            .filter_map(|review| review.get())
            .flat_map(|review| &review.reads);
        let reads = outcome.reads.iter().chain(reviewed);
        let read_any = |keys: &FxHashSet<Key>| {
            !keys.is_empty() && reads.clone().any(|key| *key == Key::AllNames || keys.contains(key))
        };
        read_any(&self.keys) || (outcome.is_tainted && read_any(&self.doubts))
    }

    /// Past a top-level value, a change to an earlier one of its name no longer shows.
    pub(super) fn hide(&mut self, outcome: &Outcome) {
        for binding in
            outcome.exports.iter().filter(|it| matches!(it.key, Key::Name(Namespace::Value, _)))
        {
            if !self.is_empty() {
                self.keys.remove(&binding.key);
                self.doubts.remove(&binding.key);
            }
        }
    }

    /// Adds the keys that two outcomes of one definition bind differently.
    pub(super) fn compare(&mut self, old: &Outcome, new: &Outcome) {
        if old.exports == new.exports {
            return;
        }
        let mut by_key: FxHashMap<Key, [Vec<&Binding>; 2]> = FxHashMap::default();
        for (side, outcome) in [old, new].into_iter().enumerate() {
            outcome.exports.iter().for_each(|it| by_key.entry(it.key).or_default()[side].push(it));
        }
        for (key, [before, after]) in by_key {
            match (&before[..], &after[..]) {
                _ if before == after => {}
                ([a], [b]) if differ_only_in_doubt(a, b) => _ = self.doubts.insert(key),
                _ => _ = self.keys.insert(key),
            }
        }
    }
}

fn differ_only_in_doubt(a: &Binding, b: &Binding) -> bool {
    matches!((&a.entity, &b.entity), (Entity::Value(x), Entity::Value(y)) if (&x.scheme, &x.in_hm) == (&y.scheme, &y.in_hm) && a.origin == b.origin)
}
