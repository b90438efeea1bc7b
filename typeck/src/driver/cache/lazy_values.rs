//! The values of one of the bundled library's files, each checked when it is first asked for.
//!
//! A program uses a few of a module's values, and nothing in an interface depends on a `val`. So the
//! file's other definitions are checked without them.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use slotmap::SecondaryMap;

use super::{CheckResult, Definitions};
use crate::base::{Name, Slot};
use crate::types::{Binding, LazySignature, Signature};

pub(crate) struct LazyValues {
    definitions: &'static Definitions,
    slots: FxHashMap<Name, Slot>,
    results: SecondaryMap<Slot, OnceCell<CheckResult>>,
    whole: OnceCell<Signature>,
}

impl Definitions {
    /// Leaves the top-level `val`s out of the first check, and returns them.
    pub(crate) fn skip_values(&mut self) -> Vec<(Name, Slot)> {
        let top_level = self.slots.iter_mut().filter(|(_, it)| it.parent.is_none());
        let skipped = top_level.filter_map(|(slot, definition)| {
            let name = definition.syntax.declared_value()?;
            self.stale_count -= usize::from(std::mem::take(&mut definition.is_stale));
            Some((name, slot))
        });
        skipped.collect()
    }
}

impl LazyValues {
    pub(crate) fn new(definitions: &'static Definitions, skipped: Vec<(Name, Slot)>) -> Self {
        let results = skipped.iter().map(|&(_, slot)| (slot, OnceCell::new())).collect();
        Self { definitions, slots: skipped.into_iter().collect(), results, whole: OnceCell::new() }
    }

    /// The result of each top-level definition, in order.
    fn results(&self) -> impl Iterator<Item = &CheckResult> {
        let Definitions { order, slots, .. } = self.definitions;
        order.iter().filter(|&&slot| slots[slot].block.is_none()).map(|&slot| self.result(slot))
    }

    fn result(&self, slot: Slot) -> &CheckResult {
        let definition = &self.definitions.slots[slot];
        // A bundled file imports nothing, so its check never pauses.
        let check = || {
            CheckResult::of(self.definitions, slot, &definition.syntax.body()).unwrap_or_default()
        };
        self.results.get(slot).map_or(&definition.result, |it| it.get_or_init(check))
    }
}

impl LazySignature for LazyValues {
    fn value(&self, name: Name) -> Option<&Rc<Binding>> {
        self.result(*self.slots.get(&name)?).exports.first()
    }

    fn whole(&self) -> &Signature {
        self.whole
            .get_or_init(|| Signature::new(self.results().flat_map(|it| &it.exports).cloned()))
    }
}
