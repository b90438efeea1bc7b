//! Bodies that are lowered before their definitions are checked: by another thread, or for a check
//! that had to wait for another file.

use super::{CheckResult, Definitions, Pause};
use crate::base::Slot;
use crate::hir::Body;

/// The bodies of a run of definitions.
#[derive(Default)]
pub(super) struct Lowered {
    first_position: usize,
    bodies: Vec<Body>,
}

impl Definitions {
    pub(super) fn check(&mut self, slot: Slot) -> Result<CheckResult, Pause> {
        let (definition, Lowered { first_position, bodies }) = (&self.slots[slot], &self.lowered);
        let position = definition.position as usize;
        if let Some(body) = position.checked_sub(*first_position).and_then(|it| bodies.get(it)) {
            return CheckResult::of(self, slot, body);
        }
        let body = definition.syntax.body();
        let result = CheckResult::of(self, slot, &body);
        if result.is_err() {
            self.lowered = Lowered { first_position: position, bodies: vec![body] };
        }
        result
    }

    /// Takes the bodies of the file's last definitions, so that the next recheck need not lower
    /// them.
    pub(crate) fn lend_bodies(&mut self, bodies: Vec<Body>) {
        self.lowered = Lowered { first_position: self.order.len() - bodies.len(), bodies };
    }

    /// Makes room for `count` definitions in all. Unused room takes no memory, but growing would copy them.
    pub(crate) fn make_room(&mut self, count: usize) {
        self.slots.reserve(count.saturating_sub(self.slots.len()));
    }

    pub(crate) fn take_bodies(&mut self) -> Vec<Body> {
        std::mem::take(&mut self.lowered.bodies)
    }
}
