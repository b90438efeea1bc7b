//! How much room to reserve in the tables of one definition.

/// Room for `count` items, rounded up to one of a few sizes. So the allocator can hand each definition
/// the blocks that the last one freed, which are still in the processor's cache.
pub(crate) fn room_for(count: usize) -> usize {
    match count {
        0..=64 => 64,
        65..=256 => 256,
        _ => count.next_power_of_two(),
    }
}
