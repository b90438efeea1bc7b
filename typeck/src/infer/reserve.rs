//! How much fuel a definition gets.
//!
//! Each has an allowance in step with its size, which nearly all stay within. One that does not is
//! inferred again, with more from a reserve that the whole file shares. So however many of its
//! definitions are extreme, a file takes linear time, and its ordinary ones are all checked.
//!
//! What is left of the reserve is a binding like any other, so the cache keeps track of it.

use std::rc::Rc;

use super::{Inference, Task};
use crate::base::{Fuel, limits};
use crate::types::{Binding, BindingKind, Entity, Key};

pub(super) fn with_enough_fuel(task: Task, mut run: impl FnMut(Fuel) -> Inference) -> Inference {
    let allowance = limits::STEPS + task.body.size() * limits::STEPS_PER_NODE;
    let inference = run(Fuel::new(allowance));
    if !inference.table.is_exhausted() {
        return inference;
    }
    let reserve = match task.scope.find(Key::Reserve).as_deref() {
        Some(&Binding { entity: Entity::Reserve(left), .. }) => left,
        _ => limits::RESERVE,
    };
    if reserve == 0 {
        return inference;
    }
    let mut inference = run(Fuel::new(allowance + reserve.min(limits::RESERVE_PER_DEFINITION)));
    let entity = Entity::Reserve(reserve - inference.table.fuel.spent().saturating_sub(allowance));
    inference.exports.push(Rc::new(Binding {
        key: Key::Reserve,
        entity,
        origin: None,
        kind: BindingKind::Opened,
    }));
    inference
}
