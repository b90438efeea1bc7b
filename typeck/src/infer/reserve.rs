//! How much fuel a definition gets.
//!
//! Each definition gets fuel in proportion to its size, which is enough for nearly all. One that
//! runs out is inferred again, with more from a reserve that the whole file shares. So a file takes
//! linear time however many of its definitions are extreme, and its ordinary ones are still
//! checked.
//!
//! What is left of the reserve is exported as a binding, so the cache tracks it like any name.

use std::rc::Rc;

use super::{Inference, Task};
use crate::base::{Fuel, limits};
use crate::types::{Binding, BindingKind, Entity, Key};

pub(super) fn with_enough_fuel(task: Task, mut run: impl FnMut(Fuel) -> Inference) -> Inference {
    let allowance = limits::STEPS + task.body.size() * limits::STEPS_PER_NODE;
    // A short item of a library often copies a long signature, so a first try would be in vain.
    if !task.definition.file.is_installed() {
        let inference = run(Fuel::new(allowance));
        if !inference.table.is_exhausted() || reserve(task) == 0 {
            return inference;
        }
    }
    let reserve = reserve(task);
    let mut inference = run(Fuel::new(allowance + reserve.min(limits::RESERVE_PER_DEFINITION)));
    if let taken @ 1.. = inference.table.fuel.spent().saturating_sub(allowance) {
        inference.exports.push(Rc::new(Binding {
            key: Key::Reserve,
            entity: Entity::Reserve(reserve - taken),
            origin: None,
            kind: BindingKind::Opened,
        }));
    }
    inference
}

/// What the earlier definitions have left of the file's reserve.
fn reserve(task: Task) -> usize {
    match task.scope.find(Key::Reserve).as_deref() {
        Some(&Binding { entity: Entity::Reserve(left), .. }) => left,
        _ => limits::RESERVE,
    }
}
