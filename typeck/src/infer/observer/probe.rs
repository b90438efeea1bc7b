//! Infers one expression apart from its place, to learn the type that it has and the type that the
//! place wants. For the `true` of `1 + true`, those are `bool` and `int`.

use rustc_hash::FxHashSet;

use crate::base::{Level, limits};
use crate::hir::{Expr, ExprId, NameId};
use crate::infer::constraint::Constraint;
use crate::infer::env::Mark;
use crate::infer::{Expectation, Infer, LocalScope, Mismatch, Reason, Rule, TypeId};
use crate::types::Type;

#[derive(Debug, Clone)]
pub(crate) struct Probe {
    pub(crate) has: Type,
    pub(crate) wanted: Type,
    /// Why those two types do not unify, if they do not.
    pub(crate) mismatch: Option<Mismatch>,
    /// The variables in scope at the expression, innermost first.
    pub(crate) locals: Vec<(NameId, Type)>,
}

/// The probed expression, while the rest of the definition is still being inferred.
pub(super) struct Detached {
    has: TypeId,
    wanted: TypeId,
    locals: Vec<NameId>,
    scope: LocalScope,
}

impl Infer<'_> {
    /// Runs `infer` on `expr`, and returns the type that its parent is to see. For the probed
    /// expression that is a fresh variable, so the parent's constraints show what the place wants.
    pub(in crate::infer) fn observe_place(
        &mut self,
        expr: ExprId,
        expectation: Expectation,
        infer: impl FnOnce(&mut Self, Expectation) -> TypeId,
    ) -> TypeId {
        let is_probed = self.observer.questions.probe == Some(expr);
        // A string literal keeps its expectation, since only that can make it a format.
        let is_guided = !is_probed || matches!(self.body[expr], Expr::Literal(_));
        let has = infer(self, if is_guided { expectation } else { None });
        if is_probed { self.detach(has) } else { has }
    }

    /// A fresh variable, which stands for the probed expression in place of the type that it `has`.
    #[cold]
    fn detach(&mut self, has: TypeId) -> TypeId {
        // At this level the variable can be any type in scope. No `let` after those types generalises it,
        // so all uses constrain it.
        let declared = self.declared.after(0).iter().map(|it| it.path().scope().level);
        let in_scope =
            declared.filter(|&it| it <= self.table.level()).chain(self.table.equation_level());
        let level = in_scope.fold(self.annotations.level, Level::max);
        let wanted = self.table.variable(None, level);
        let locals = self.env.locals_since(Mark::START);
        self.observer.detached =
            Some(Detached { has, wanted, locals, scope: self.table.local_scope() });
        wanted
    }

    pub(super) fn finish_probe(&mut self) -> Option<Probe> {
        let Detached { has: actual, wanted: expected, locals, scope } =
            self.observer.detached.take()?;
        let mut names = FxHashSet::default();
        let visible = locals.into_iter().rev().filter(|&it| names.insert(self.body[it]));
        let locals = visible
            .take(limits::PROBED_LOCALS)
            .map(|it| (it, self.table.to_type(self.facts.names[it])))
            .collect();
        let (has, wanted) = (self.table.to_type(actual), self.table.to_type(expected));

        self.table.ungeneralize(&[actual, expected], scope.level);
        let reason = Reason { node: self.observer.questions.probe?.into(), rule: Rule::Naming };
        let outer = self.table.replace_scope(scope);
        let error = self.table.unify(actual, expected).err();
        self.table.replace_scope(outer);
        let constraint = Constraint { actual, expected, reason };
        self.trace_solution(constraint, error);
        let mismatch = error.map(|it| self.mismatch(constraint, it));
        Some(Probe { has, wanted, mismatch, locals })
    }
}
