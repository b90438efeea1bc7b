//! Type inference for one definition.
//!
//! The typing [`rules`] walk the definition and state constraints, which are equations between
//! types. The [`solver`] solves each constraint as soon as it is stated. A failure is recorded as a
//! [`Problem`] and inference goes on, so every expression gets a type and every mistake a report.
//! Whatever else a caller wants to know is recorded by the [`observer`].

mod constraint;
mod effects;
mod env;
mod facts;
pub(crate) mod lint;
mod observer;
mod problem;
mod reason;
mod reserve;
mod resolve;
mod rules;
mod scheme;
mod solver;
pub(crate) mod strict_sequence;
mod tail_calls;
mod variable_uses;
mod weaker_systems;

use std::rc::Rc;

pub(crate) use self::constraint::Constraint;
pub(crate) use self::effects::{Effect, effect_of, effect_of_calling};
use self::env::Env;
pub(crate) use self::facts::{Call, Facts, OmittedLabel, Passed, Resolution};
use self::observer::Observer;
pub(crate) use self::observer::{
    Assumption, CompletionContext, Event, Observations, Probe, Questions, Solved,
};
pub(crate) use self::problem::{
    ItemMismatch, Limit, Mismatch, MismatchKind, MonomorphicLet, Problem, ProblemKind,
    SignatureMismatch,
};
pub(crate) use self::reason::{Reason, Rule};
pub(crate) use self::rules::is_nonexpansive;
use self::rules::{Annotations, ReportAt, TagPatterns};
use self::scheme::WeakVariables;
pub(crate) use self::solver::{
    Compatibility, InferenceTable, Instance, LocalScope, Purpose, RowField, TypeId, TypeKind,
    UnifyAction, UnifyError, UnifyErrorKind, UnifyStep,
};
pub(crate) use self::tail_calls::Calls;
pub use self::tail_calls::RecursiveCall;
pub(crate) use self::variable_uses::VariableUses;
use crate::base::{DefinitionId, Fuel, Origin, System, limits};
use crate::hir::{Body, ExprId, NameId, NodeId};
use crate::types::{
    Binding, DeclaredTypes, Header, Library, Module, Path, PathScope, Scope, SubstitutionContext,
};

/// Infers a definition and adds its warnings. The result has every problem that is to be reported.
pub(crate) fn check(task: Task<'_>) -> Inference {
    let mut inference = infer(task);
    add_warnings(task, &mut inference);
    inference
}

/// The same result, sooner if the definition is correct. Only a mismatch has to say where its types
/// came from, so that is recorded in a second run, if there is one.
pub(crate) fn check_likely_correct(task: Task<'_>) -> Inference {
    let mut inference =
        infer_with(task, Questions { skips_provenance: true, ..Questions::default() });
    if inference.errors().any(|it| matches!(it, ProblemKind::Mismatch(_))) {
        return check(task);
    }
    add_warnings(task, &mut inference);
    inference
}

fn add_warnings(task: Task<'_>, inference: &mut Inference) {
    weaker_systems::compare_with_hm(task, inference);
    if !task.has_syntax_error {
        lint::warn(task, inference);
    }
}

/// The types and the errors of a definition.
pub(crate) fn infer(task: Task<'_>) -> Inference {
    infer_with(task, Questions::default())
}

/// Infers as [`infer`] does, and answers `questions` on the way.
pub(crate) fn infer_with(task: Task<'_>, questions: Questions) -> Inference {
    reserve::with_enough_fuel(task, |fuel| {
        let mut infer = Infer::new(task, fuel, questions);
        infer.item(&task.body.item);
        infer.finish()
    })
}

/// Checks that a file has everything that its `.mli` file lists.
pub(crate) fn check_interface(
    task: Task<'_>,
    file: &Module,
    interface: &Module,
    questions: Questions,
) -> Inference {
    let mut infer = Infer::new(task, Fuel::new(limits::RESERVE), questions);
    infer.require_signature(file, interface, infer.first_node(), ReportAt::Item);
    infer.finish()
}

/// The input of inference: a definition, and everything that its types depend on.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) body: &'a Body,
    pub(crate) scope: &'a dyn Scope,
    pub(crate) definition: DefinitionId,
    pub(crate) system: System,
    /// If so, the body is only the parser's best guess.
    pub(crate) has_syntax_error: bool,
    /// Whether it is at the top of its file and comes after `;;`, as in a script.
    pub(crate) is_phrase: bool,
}

/// The output of inference.
pub(crate) struct Inference {
    pub(crate) table: InferenceTable,
    pub(crate) facts: Facts,
    pub(crate) problems: Vec<Problem>,
    /// Whether anything went wrong, even if its report was suppressed.
    pub(crate) is_tainted_by_errors: bool,
    /// What the definition puts in scope for those after it.
    pub(crate) exports: Vec<Rc<Binding>>,
    /// Set if the definition is the start of a module, such as `module M = struct`.
    pub(crate) header: Option<Header>,
    pub(crate) declared: DeclaredTypes,
    pub(crate) weak: WeakVariables,
    pub(crate) observations: Observations,
}

impl Inference {
    /// The problems that are errors, and not warnings.
    pub(crate) fn errors(&self) -> impl Iterator<Item = &ProblemKind> {
        self.problems.iter().map(|it| &it.kind).filter(|it| it.is_error())
    }
}

/// The type that an expression is about to be required to have, if that is known.
///
/// Textbook inference has no need of it. OCaml uses it to choose among constructors and fields of
/// the same name, and to read a string as a format.
type Expectation = Option<TypeId>;

/// The state that the rules share.
struct Infer<'a> {
    task: Task<'a>,
    body: &'a Body,

    // What the rule that is running can see.
    env: Env<'a>,
    annotations: Annotations,
    /// The variables of patterns that are checked but not yet in scope.
    binders: Vec<NameId>,
    tag_patterns: TagPatterns,
    /// The innermost structure or signature within the definition, and where its scope starts.
    structure: Option<(Path, env::Mark)>,
    /// The one expression that may now have the type of an inline record, such as the `r` of `r.f`.
    inline_record_at: Option<ExprId>,
    /// The path of the body of each `module rec` that is being checked, and its signature.
    recursive_bodies: Vec<(Path, Module)>,
    /// See the method of this name. It is worked out when it is first needed.
    has_names_to_choose: Option<bool>,
    /// Whether names are only being resolved, as in the payload of an extension node.
    is_silent: bool,
    /// See [`strict_sequence`].
    is_strict: bool,

    // What becomes the `Inference`.
    table: InferenceTable,
    facts: Facts,
    problems: Vec<Problem>,
    is_tainted_by_errors: bool,
    header: Option<Header>,
    declared: DeclaredTypes,
    weak: WeakVariables,

    observer: Observer,
}

impl<'a> Infer<'a> {
    fn new(task: Task<'a>, fuel: Fuel, questions: Questions) -> Self {
        let Task { body, scope, .. } = task;
        let table =
            InferenceTable::new(body.exprs.len() + body.patterns.len() + body.types.len(), fuel);
        Self {
            task,
            body,
            env: Env::new(scope),
            annotations: Annotations::default(),
            binders: Vec::with_capacity(body.patterns.len()),
            tag_patterns: TagPatterns::default(),
            structure: None,
            inline_record_at: None,
            recursive_bodies: Vec::new(),
            has_names_to_choose: None,
            is_silent: false,
            is_strict: questions.is_strict,
            table: if questions.wants_trace { table.logging() } else { table },
            facts: Facts::for_body(body),
            problems: Vec::new(),
            is_tainted_by_errors: task.has_syntax_error,
            header: None,
            declared: DeclaredTypes::default(),
            weak: WeakVariables::default(),
            observer: Observer::new(questions, body),
        }
    }

    fn finish(mut self) -> Inference {
        let mut exports = self.env.bindings_since(env::Mark::START);
        exports.extend(self.weak_solutions());
        self.report_holes();
        self.facts.links.append(&mut self.table.linked_labels);
        if self.table.is_exhausted() {
            self.problems.clear();
            self.report(self.first_node(), ProblemKind::Limit(Limit::Steps));
        }
        let observations = self.take_observations();
        let Self { table, facts, problems, is_tainted_by_errors, header, declared, weak, .. } =
            self;
        Inference {
            table,
            facts,
            problems,
            is_tainted_by_errors,
            exports,
            header,
            declared,
            weak,
            observations,
        }
    }

    fn library(&self) -> &'a dyn Library {
        self.task.scope.library()
    }

    /// Fills in the type of each hole, which is known only once everything around it is solved.
    fn report_holes(&mut self) {
        for problem in &mut self.problems {
            if let (NodeId::Expr(hole), ProblemKind::Hole(shown)) =
                (problem.node, &mut problem.kind)
                && let Some(&ty) = self.facts.exprs.get(hole)
            {
                *shown = self.table.to_type(ty);
            }
        }
    }

    /// Where to report a problem of the whole definition: at its first name or expression.
    fn first_node(&self) -> NodeId {
        let first = la_arena::RawIdx::from_u32(0);
        match self.body.names.is_empty() {
            true => ExprId::from_raw(first).into(),
            false => NameId::from_raw(first).into(),
        }
    }

    fn report(&mut self, node: impl Into<NodeId>, kind: ProblemKind) {
        self.is_tainted_by_errors |= kind.is_error() && !matches!(kind, ProblemKind::Hole(_));
        if self.problems.len() <= limits::DIAGNOSTICS && !self.is_silent {
            self.problems.push(Problem { node: node.into(), kind });
        }
    }

    /// Counts work that the size of the text does not bound, and returns whether any fuel is left.
    fn spend_fuel(&mut self, steps: usize) -> bool {
        self.table.fuel.spend(steps)
    }

    fn substitution_context(&mut self) -> SubstitutionContext<'_> {
        SubstitutionContext { declared: &mut self.declared, fuel: &mut self.table.fuel }
    }

    fn origin(&self, name: NameId) -> Origin {
        Origin { definition: self.task.definition, name }
    }

    fn current_path_scope(&self) -> PathScope {
        PathScope { definition: Some(self.task.definition), level: self.table.level() }
    }

    /// Runs `inside` one level deeper, so that the variables it makes can be generalised
    /// afterwards.
    fn at_deeper_level<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.table.enter_level();
        let result = inside(self);
        self.table.leave_level();
        result
    }

    /// Runs `inside`, and then takes what it bound out of scope again.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.env.mark();
        let result = inside(self);
        self.env.restore(mark);
        result
    }
}
