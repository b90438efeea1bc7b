//! Work that can grow faster than the source is counted against a limit, so no input can hang the
//! checker.

use crate::base::limits;

/// The steps of work that one definition may still take. At zero, every operation returns at once.
#[derive(Debug, Clone)]
pub(crate) struct Fuel {
    granted: usize,
    left: usize,
    max_depth: usize,
    /// The depth of the recursions that are running.
    depth: usize,
}

impl Fuel {
    pub(crate) fn new(steps: usize) -> Self {
        Self {
            granted: steps,
            left: steps,
            max_depth: limits::depth_limit(limits::TYPE_DEPTH),
            depth: 0,
        }
    }

    pub(crate) fn with_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    pub(crate) fn left(&self) -> usize {
        self.left
    }

    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    pub(crate) fn spent(&self) -> usize {
        self.granted - self.left
    }

    /// Subtracts `steps`, and returns whether any fuel is left.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        self.left = self.left.saturating_sub(steps);
        self.left > 0
    }

    /// Spends one step of a walk that is `depth` deep. Going past the limit on depth spends all the
    /// fuel.
    pub(crate) fn step(&mut self, depth: usize) -> bool {
        self.spend(if depth > self.max_depth { usize::MAX } else { 1 })
    }

    /// Spends one step and goes one level deeper into a recursion. If this returns true, the caller
    /// must call [`leave`](Self::leave) afterwards.
    pub(crate) fn enter(&mut self) -> bool {
        let may_go_on = self.step(self.depth);
        self.depth += usize::from(may_go_on);
        may_go_on
    }

    pub(crate) fn leave(&mut self) {
        self.depth -= 1;
    }
}
