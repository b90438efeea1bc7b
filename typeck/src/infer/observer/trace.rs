//! A record of inference as it happens, for `explain`. Unless one is asked for, it costs a test
//! of an `Option` here and there.

use crate::hir::{ExprId, NameId};
use crate::infer::constraint::Constraint;
use crate::infer::env::Mark;
use crate::infer::{Infer, TypeId, UnifyError, UnifyStep};
use crate::types::Type;

#[derive(Debug, Clone)]
pub(crate) enum Event {
    /// The start of an expression, with the variables that have come into scope since that of its parent.
    Enter {
        expr: ExprId,
        bound: Vec<(NameId, Assumption)>,
    },
    /// The type of an application as far as this argument, when more follow.
    Applied {
        argument: ExprId,
        ty: TypeId,
    },
    Leave(TypeId),
    Solve {
        constraint: Constraint,
        unify_steps: Vec<UnifyStep>,
        failure: Option<UnifyError>,
    },
    Generalize(NameId, Assumption),
    /// The use of a name that an item binds, or of a polymorphic variable.
    Use {
        name: NameId,
        scheme: Assumption,
        instance: TypeId,
    },
}

/// What Γ says of a name.
#[derive(Debug, Clone)]
pub(crate) enum Assumption {
    Monomorphic(TypeId),
    /// With the variables of the store that it quantifies.
    Polymorphic(Type, Vec<TypeId>),
    /// From outside the definition, so all of its variables are quantified.
    Closed(Type),
}

#[derive(Default)]
pub(in crate::infer) struct Trace {
    pub(in crate::infer) events: Vec<Event>,
    /// The environment at the start of each expression that is under way.
    marks: Vec<Mark>,
}

impl Infer<'_> {
    pub(in crate::infer) fn trace(&mut self, event: impl FnOnce(&mut Self) -> Event) {
        if self.trace.is_some() {
            let event = event(self);
            self.trace.iter_mut().for_each(|trace| trace.events.push(event.clone()));
        }
    }

    /// Infers `expr` by `rule`, as one judgement of the derivation.
    pub(in crate::infer) fn judge(
        &mut self,
        expr: ExprId,
        rule: impl FnOnce(&mut Self) -> TypeId,
    ) -> TypeId {
        if let Some(trace) = &mut self.trace {
            let binders = self.env.locals_since(trace.marks.last().copied().unwrap_or(Mark::START));
            trace.marks.push(self.env.mark());
            self.trace(|this| Event::Enter {
                expr,
                bound: binders.into_iter().map(|it| (it, this.assumption(it))).collect(),
            });
        }
        let ty = self.making(expr, rule);
        if let Some(trace) = &mut self.trace {
            trace.marks.pop();
            trace.events.push(Event::Leave(ty));
        }
        self.facts.exprs.insert(expr, ty);
        ty
    }

    /// Takes back the instance of an operator whose own rule has no use for one.
    pub(in crate::infer) fn untrace_use(&mut self) {
        self.trace
            .iter_mut()
            .for_each(|trace| _ = trace.events.pop_if(|event| matches!(event, Event::Use { .. })));
    }

    pub(in crate::infer) fn assumption(&mut self, binder: NameId) -> Assumption {
        let ty = self.facts.names[binder];
        if !self.table.is_generic(ty) {
            return Assumption::Monomorphic(ty);
        }
        let mut quantified = self.table.reachable(&[ty]);
        quantified.retain(|&it| self.table.is_generic(it) && self.table.arguments(it).is_empty());
        Assumption::Polymorphic(self.table.to_type(ty), quantified)
    }
}
