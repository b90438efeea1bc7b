//! Limits on depth, for a process that cannot choose the size of its stack, as in a browser.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};

static DIVISOR: AtomicUsize = AtomicUsize::new(1);

/// Divides every limit on depth, in the whole process. Call it before anything is parsed.
pub fn divide_depth_limits(divisor: NonZeroUsize) {
    DIVISOR.store(divisor.get(), Ordering::Relaxed);
}

/// The limit that is in force, given the one for a deep stack.
#[inline]
pub fn depth_limit(on_a_deep_stack: usize) -> usize {
    on_a_deep_stack / DIVISOR.load(Ordering::Relaxed)
}
