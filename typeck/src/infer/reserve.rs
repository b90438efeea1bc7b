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
