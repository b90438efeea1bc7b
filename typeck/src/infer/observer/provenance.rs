//! Which node's rule made each type, so that an error can say where its two types came from.

use crate::base::room_for;
use crate::hir::{Body, NodeId};
use crate::infer::{Infer, TypeId};

/// Types are numbered in the order in which they are made, so one entry covers a run of them. It
/// holds the last type before the run, and the node whose rule was running.
#[derive(Default)]
pub(crate) struct Provenance(Vec<(TypeId, Option<NodeId>)>);

impl Provenance {
    pub(super) fn for_body(body: &Body) -> Self {
        Self(Vec::with_capacity(room_for(2 * (body.exprs.len() + body.patterns.len()))))
    }

    /// The node whose rule made `ty`.
    pub(crate) fn source_of(&self, ty: TypeId) -> Option<NodeId> {
        self.0[..self.0.partition_point(|(before, _)| *before < ty)].last()?.1
    }
}

impl Infer<'_> {
    /// Runs `rule`, and records `node` as the source of the types that it makes.
    pub(in crate::infer) fn observe_node<T>(
        &mut self,
        node: impl Into<NodeId>,
        rule: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let parent = self.observer.provenance.0.last().and_then(|(_, source)| *source);
        self.start_run(Some(node.into()));
        let result = rule(self);
        self.start_run(parent);
        result
    }

    fn start_run(&mut self, source: Option<NodeId>) {
        if !self.observer.questions.skips_provenance {
            self.observer.provenance.0.push((self.table.newest(), source));
        }
    }

    pub(in crate::infer) fn source_of(&self, ty: TypeId) -> Option<NodeId> {
        self.observer.provenance.source_of(ty)
    }
}
