//! The work that a definition may still cause. All that is not linear in its text pays from here.

use crate::base::limits;

/// Once it is spent, every operation gives up at once.
#[derive(Debug, Clone)]
pub(crate) struct Fuel {
    granted: usize,
    left: usize,
    max_depth: usize,
    /// How deep the recursions that are under way have gone.
    depth: usize,
}

impl Fuel {
    pub(crate) fn new(steps: usize) -> Self {
        Self { granted: steps, left: steps, max_depth: limits::TYPE_DEPTH, depth: 0 }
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

    /// Says whether the work may go on.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        self.left = self.left.saturating_sub(steps);
        self.left > 0
    }

    /// Pays for one step of a walk that is `depth` deep.
    pub(crate) fn step(&mut self, depth: usize) -> bool {
        self.spend(if depth > self.max_depth { usize::MAX } else { 1 })
    }

    /// The same, for a recursion that keeps no count of its depth. If it may go on, it must
    /// [`leave`](Self::leave) afterwards.
    pub(crate) fn enter(&mut self) -> bool {
        let may_go_on = self.step(self.depth);
        self.depth += usize::from(may_go_on);
        may_go_on
    }

    pub(crate) fn leave(&mut self) {
        self.depth -= 1;
    }
}
