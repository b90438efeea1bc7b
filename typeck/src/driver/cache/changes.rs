//! The keys whose bindings have changed since the later definitions were last checked.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{CheckResult, Definition};
use crate::base::Namespace;
use crate::types::{Binding, Entity, Key};

#[derive(Default)]
pub(super) struct Changes {
    keys: FxHashSet<Key>,
    /// Values of which only `suppresses_errors` changed. That affects only a definition that has an
    /// error, so a mistake that leaves a function's type alone does not recheck its other callers.
    suppression_changes: FxHashSet<Key>,
}

impl Changes {
    pub(super) fn of(keys: impl IntoIterator<Item = Key>) -> Self {
        Self { keys: keys.into_iter().collect(), ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.keys.is_empty() && self.suppression_changes.is_empty()
    }

    pub(super) fn extend(&mut self, keys: impl IntoIterator<Item = Key>) {
        self.keys.extend(keys);
    }

    pub(super) fn affect(&self, Definition { result, answers, .. }: &Definition) -> bool {
        let blame = result.blame.as_ref().and_then(|it| it.borrow().clone());
        let read_by_blame = blame.iter().flat_map(|it| &it.reads);
        let read_by_lenses = answers.types.get().into_iter().flat_map(|it| &it.reads);
        let reads = result.reads.iter().chain(read_by_blame).chain(read_by_lenses);
        let read_any = |keys: &FxHashSet<Key>| {
            !keys.is_empty() && reads.clone().any(|key| *key == Key::AllNames || keys.contains(key))
        };
        read_any(&self.keys) || (result.is_tainted_by_errors && read_any(&self.suppression_changes))
    }

    /// Forgets the changes to the values that `result` shadows, since no later definition sees
    /// those. Returns whether there were any.
    pub(super) fn shadow(&mut self, result: &CheckResult) -> bool {
        let mut has_forgotten = false;
        for binding in
            result.exports.iter().filter(|it| matches!(it.key, Key::Name(Namespace::Value, _)))
        {
            if !self.is_empty() {
                has_forgotten |= self.keys.remove(&binding.key);
                has_forgotten |= self.suppression_changes.remove(&binding.key);
            }
        }
        has_forgotten
    }

    /// Adds the keys that two results of one definition bind differently.
    pub(super) fn compare(&mut self, old: &CheckResult, new: &CheckResult) {
        if old.exports == new.exports {
            return;
        }
        let mut by_key: FxHashMap<Key, [Vec<&Binding>; 2]> = FxHashMap::default();
        for (side, result) in [old, new].into_iter().enumerate() {
            result.exports.iter().for_each(|it| by_key.entry(it.key).or_default()[side].push(it));
        }
        for (key, [before, after]) in by_key {
            match (&before[..], &after[..]) {
                _ if before == after => {}
                ([a], [b]) if differ_only_in_suppression(a, b) => {
                    _ = self.suppression_changes.insert(key)
                }
                _ => _ = self.keys.insert(key),
            }
        }
    }
}

fn differ_only_in_suppression(a: &Binding, b: &Binding) -> bool {
    matches!((&a.entity, &b.entity), (Entity::Value(x), Entity::Value(y)) if (&x.scheme, &x.in_hm, &x.if_strict) == (&y.scheme, &y.in_hm, &y.if_strict) && a.origin == b.origin)
}
