//! Everything that watches inference without being a typing rule.
//!
//! A rule tells the observer what it is doing with one `observe_…` call, and cannot read anything
//! that the observer keeps. There are four things to watch for:
//!
//! | module | for | answers |
//! | --- | --- | --- |
//! | [`provenance`] | error messages and blame | which node made each type? |
//! | [`probe`] | blame, holes and completion | what type does an expression have, and what does its place want? |
//! | [`completion`] | completion | in which scope was the name at the cursor looked up? |
//! | [`trace`] | `explain` | which judgements and constraints were made, in what order? |
//!
//! Each costs one comparison where [`Questions`] does not ask for it.

mod completion;
mod probe;
mod provenance;
mod trace;

pub(crate) use self::completion::CompletionContext;
use self::probe::Detached;
pub(crate) use self::probe::Probe;
use self::provenance::Provenance;
use self::trace::Trace;
pub(crate) use self::trace::{Assumption, Event, Solved};
use super::constraint::Constraint;
use super::{Infer, TypeId, UnifyError};
use crate::hir::{Body, ExprId, NameId, NodeId, PatternId};

/// What a caller wants to learn from an inference, besides its types and problems.
#[derive(Clone, Copy, Default)]
pub(crate) struct Questions {
    /// An expression to infer apart from the place that it is in.
    pub(crate) probe: Option<ExprId>,
    /// The placeholder at the cursor. Completion records the scope in which it is looked up.
    pub(crate) cursor: Option<NameId>,
    pub(crate) wants_trace: bool,
    /// If so, a mismatch does not say where its types came from.
    pub(crate) skips_provenance: bool,
    /// If so, the types are those under `-strict-sequence`.
    pub(crate) is_strict: bool,
}

/// The answers to [`Questions`].
#[derive(Default)]
pub(crate) struct Observations {
    /// The node of each constraint that failed, whether or not it was reported.
    pub(crate) failures: Vec<NodeId>,
    pub(crate) probe: Option<Box<Probe>>,
    pub(crate) completion: Option<Box<CompletionContext>>,
    /// If the cursor is at the label of an argument, the type of the function.
    pub(crate) called_at_cursor: Option<TypeId>,
    /// If the cursor is at a tag, the type that is expected there.
    pub(crate) tagged_at_cursor: Option<TypeId>,
    pub(crate) events: Vec<Event>,
    /// Empty unless there is a trace.
    pub(crate) provenance: Provenance,
}

pub(super) struct Observer {
    questions: Questions,
    observations: Observations,
    provenance: Provenance,
    detached: Option<Detached>,
    trace: Option<Trace>,
}

impl Observer {
    pub(super) fn new(questions: Questions, body: &Body) -> Self {
        Self {
            questions,
            observations: Observations::default(),
            provenance: if questions.skips_provenance {
                Provenance::default()
            } else {
                Provenance::for_body(body)
            },
            detached: None,
            trace: questions.wants_trace.then(Trace::default),
        }
    }
}

impl Infer<'_> {
    /// Runs the `rule` that gives `expr` its type.
    pub(super) fn observe_expr(
        &mut self,
        expr: ExprId,
        rule: impl FnOnce(&mut Self) -> TypeId,
    ) -> TypeId {
        self.trace_enter(expr);
        let ty = self.observe_node(expr, rule);
        self.trace_leave(ty);
        ty
    }

    /// Runs the `rule` that checks `pattern` against the type `matched`.
    pub(super) fn observe_pattern(
        &mut self,
        pattern: PatternId,
        matched: TypeId,
        rule: impl FnOnce(&mut Self),
    ) {
        self.trace(|_| Event::Enter { node: pattern.into(), bound: Vec::new() });
        self.observe_node(pattern, rule);
        self.trace(|_| Event::Leave(matched));
    }

    /// Notes a constraint that the solver has just been given, and how that ended.
    pub(super) fn observe_constraint(&mut self, constraint: Constraint, error: Option<UnifyError>) {
        self.trace_solution(constraint, error);
        if error.is_some() {
            self.observer.observations.failures.push(constraint.reason.node);
        }
    }

    pub(super) fn take_observations(&mut self) -> Observations {
        let probe = self.finish_probe().map(Box::new);
        if self.observer.trace.is_some() {
            self.observer.observations.provenance = std::mem::take(&mut self.observer.provenance);
        }
        Observations { probe, ..std::mem::take(&mut self.observer.observations) }
    }
}
