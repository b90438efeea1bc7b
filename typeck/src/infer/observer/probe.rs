//! Cutting one expression loose from its place, to learn what type it has and what type the place
//! wants, each without the other.

use rustc_hash::FxHashSet;

use crate::base::limits;
use crate::hir::{Expr, ExprId, NameId, NodeId};
use crate::infer::constraint::Constraint;
use crate::infer::env::Mark;
use crate::infer::{Expectation, Infer, Mismatch, Reason, Rule, TypeId};
use crate::types::Type;

#[derive(Debug, Clone)]
pub(crate) struct Probe {
    pub(crate) has: Type,
    pub(crate) wanted: Type,
    /// Why the two cannot be joined again, if they cannot.
    pub(crate) mismatch: Option<Mismatch>,
    /// The variables in scope there, innermost first.
    pub(crate) locals: Vec<(NameId, Type)>,
}

pub(in crate::infer) struct Cut {
    has: TypeId,
    wanted: TypeId,
    locals: Vec<NameId>,
}

impl Infer<'_> {
    /// No `let` generalises what is wanted, so that each use of its name tells more of it.
    pub(in crate::infer) fn cut(&mut self, id: ExprId, expectation: Expectation) -> TypeId {
        let has =
            self.joined(id, expectation.filter(|_| matches!(self.body[id], Expr::Literal(_))));
        let wanted = self.table.variable(None, self.annotations.level);
        self.cut = Some(Cut { has, wanted, locals: self.env.locals_since(Mark::START) });
        wanted
    }

    pub(in crate::infer) fn finish_probe(&mut self) -> Option<Probe> {
        let (Cut { has: actual, wanted: expected, locals }, id) =
            self.cut.take().zip(self.task.probe)?;
        let mut names = FxHashSet::default();
        let visible = locals
            .into_iter()
            .rev()
            .filter(|&it| names.insert(self.body[it]))
            .take(limits::PROBED_LOCALS);
        let locals = visible.map(|it| (it, self.table.to_type(self.facts.names[it]))).collect();
        let (has, wanted) = (self.table.to_type(actual), self.table.to_type(expected));
        let constraint =
            Constraint { actual, expected, reason: Reason { node: id.into(), rule: Rule::Naming } };
        self.table.ungeneralize(&[actual, expected]);
        let mismatch = self
            .table
            .unify(actual, expected)
            .err()
            .map(|failure| self.mismatch(constraint, failure));
        Some(Probe { has, wanted, mismatch, locals })
    }

    /// Runs `inside`, noting that the types that it makes come from `node`.
    pub(in crate::infer) fn making<T>(
        &mut self,
        node: impl Into<NodeId>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.makers.last().and_then(|(_, maker)| *maker);
        self.makers.push((self.table.newest(), Some(node.into())));
        let result = inside(self);
        self.makers.push((self.table.newest(), outer));
        result
    }

    /// The node whose rule made `ty`.
    pub(in crate::infer) fn maker(&self, ty: TypeId) -> Option<NodeId> {
        self.makers[..self.makers.partition_point(|(newest, _)| *newest < ty)].last()?.1
    }
}
