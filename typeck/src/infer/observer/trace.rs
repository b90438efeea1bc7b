//! A record of inference as it happens, from which `explain` builds its derivation and its steps.

use crate::hir::{ExprId, NameId, NodeId};
use crate::infer::constraint::Constraint;
use crate::infer::env::Mark;
use crate::infer::{Infer, Resolution, TypeId, UnifyError, UnifyStep};
use crate::types::{Type, weak};

#[derive(Debug, Clone)]
pub(crate) enum Event {
    /// Inference of an expression or a pattern starts. `bound` has the variables that are in scope
    /// here but not at its parent.
    Enter {
        node: NodeId,
        bound: Vec<(NameId, Assumption)>,
    },
    /// The type of a call up to this argument, when more arguments follow.
    Applied {
        argument: ExprId,
        ty: TypeId,
    },
    Leave(TypeId),
    Solve(Solved),
    /// The last constraint failed, and inference goes on as if this variable stood for this type.
    Recover(TypeId, TypeId),
    /// These variables of a value's type are not free in Γ.
    NotInContext(Vec<TypeId>),
    Generalize(NameId, Assumption),
    /// The use of a name that an item binds, or of a polymorphic variable. The rule for a
    /// comparison needs no instance of its operator.
    Use {
        name: NameId,
        scheme: Assumption,
        instance: Option<TypeId>,
    },
}

/// A constraint, and what the solver made of it.
#[derive(Debug, Clone)]
pub(crate) struct Solved {
    pub(crate) constraint: Constraint,
    pub(crate) steps: Vec<UnifyStep>,
    pub(crate) error: Option<UnifyError>,
}

/// The type or scheme that Γ has for a name.
#[derive(Debug, Clone)]
pub(crate) enum Assumption {
    Monomorphic(TypeId),
    /// A local scheme: its type, and the variables of the table that are quantified in it.
    Polymorphic(Type, Vec<TypeId>),
    /// A scheme from outside the definition. All of its variables are quantified.
    Closed(Type),
}

#[derive(Default)]
pub(super) struct Trace {
    /// The state of the environment at the start of each expression that is being inferred.
    marks: Vec<Mark>,
}

impl Infer<'_> {
    /// Notes that the variable or constructor at `name` was given the type `instance`.
    pub(in crate::infer) fn observe_use(&mut self, name: NameId, instance: TypeId) {
        if self.observer.trace.is_some()
            && let Some(scheme) = self.scheme_used(name, instance)
        {
            self.trace(|_| Event::Use { name, scheme, instance: Some(instance) });
        }
    }

    /// Notes that the rule for an operator has no need of the instance that was just taken.
    pub(in crate::infer) fn observe_unneeded_instance(&mut self) {
        if let Some(Event::Use { instance, .. }) = self.observer.observations.events.last_mut() {
            *instance = None;
        }
    }

    /// Notes that the `result` of a call that failed is taken to be `ty`.
    pub(in crate::infer) fn observe_recovery(&mut self, result: TypeId, ty: TypeId) {
        self.trace(|_| Event::Recover(result, ty));
    }

    /// Notes the type of a value that is about to be restricted and generalised.
    pub(in crate::infer) fn observe_bound_value(&mut self, ty: TypeId) {
        self.trace(|this| Event::NotInContext(this.table.deeper_variables(ty)));
    }

    /// Notes the type of a call up to `argument`, when more arguments follow.
    pub(in crate::infer) fn observe_partial_application(&mut self, argument: ExprId, ty: TypeId) {
        self.trace(|_| Event::Applied { argument, ty });
    }

    /// Notes that the variable at `binder` has its final scheme.
    pub(in crate::infer) fn observe_generalization(&mut self, binder: NameId) {
        self.trace(|this| Event::Generalize(binder, this.assumption(binder)));
    }

    pub(super) fn trace(&mut self, event: impl FnOnce(&mut Self) -> Event) {
        if self.observer.trace.is_some() {
            let event = event(self);
            self.observer.observations.events.push(event);
        }
    }

    pub(super) fn trace_enter(&mut self, expr: ExprId) {
        let Some(Trace { marks }) = &mut self.observer.trace else { return };
        let binders = self.env.locals_since(marks.last().copied().unwrap_or(Mark::START));
        marks.push(self.env.mark());
        let bound = binders.into_iter().map(|it| (it, self.assumption(it))).collect();
        self.trace(|_| Event::Enter { node: expr.into(), bound });
    }

    pub(super) fn trace_solution(&mut self, constraint: Constraint, error: Option<UnifyError>) {
        self.trace(|this| {
            Event::Solve(Solved { constraint, steps: this.table.take_steps(), error })
        });
    }

    pub(super) fn trace_leave(&mut self, ty: TypeId) {
        let Some(Trace { marks }) = &mut self.observer.trace else { return };
        marks.pop();
        self.trace(|_| Event::Leave(ty));
    }

    /// The scheme that `instance` was made from. A monomorphic variable's use is not worth a step.
    fn scheme_used(&mut self, name: NameId, instance: TypeId) -> Option<Assumption> {
        let closed = match self.facts.resolutions.get(name)? {
            &Resolution::Local(binder) => {
                let is_copy = *self.facts.names.get(binder)? != instance;
                return is_copy.then(|| self.assumption(binder));
            }
            Resolution::Item(binding) => {
                weak::resolve(self.task.scope, &binding.value()?.scheme.body)
            }
            Resolution::Constructor(constructor) => {
                constructor.as_function().unwrap_or(Type::Error).clipped()
            }
            Resolution::Field(_) | Resolution::Label(_) => return None,
        };
        Some(Assumption::Closed(closed))
    }

    fn assumption(&mut self, binder: NameId) -> Assumption {
        let ty = self.facts.names[binder];
        if !self.table.is_generic(ty) {
            return Assumption::Monomorphic(ty);
        }
        let mut quantified = self.table.reachable(&[ty]);
        quantified.retain(|&it| self.table.is_generic(it) && self.table.arguments(it).is_empty());
        Assumption::Polymorphic(self.table.to_type(ty), quantified)
    }
}
