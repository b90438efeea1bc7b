//! Type inference for one definition.
//!
//! Each rule builds its type from those of its parts and states [`Constraint`]s between them, as
//! a lecture would. The solver takes each constraint as it is stated. A failure is recorded and
//! inference goes on, so every expression gets a type and every mistake its own report.
//!
//! OCaml also lets the type that a place is known to want choose among constructors and fields of
//! the same name, and make a string a format. That type travels down as a [`Expectation`].

mod constraint;
mod env;
pub(crate) mod lint;
mod observer;
mod problem;
mod reason;
mod reserve;
mod resolve;
mod rules;
mod scheme;
mod solver;
mod weaker_systems;

use std::rc::Rc;

use la_arena::ArenaMap;

use self::env::Env;
use self::observer::probe::Cut;
pub(crate) use self::observer::probe::Probe;
use self::observer::trace::Trace;
pub(crate) use self::observer::trace::{Assumption, Event};
pub(crate) use self::problem::{
    ItemMismatch, Limit, Mismatch, MismatchKind, MonomorphicLet, Problem, ProblemKind,
    SignatureMismatch, Unsupported,
};
pub(crate) use self::reason::{Reason, Rule};
pub(crate) use self::resolve::CompletionContext;
use self::rules::{Annotations, ReportAt};
use self::scheme::WeakVariables;
pub(crate) use self::solver::{
    InferenceTable, Instance, TypeId, TypeKind, UnifyAction, UnifyError, UnifyErrorKind, UnifyStep,
};
pub(crate) use self::weaker_systems::compare_with_hm;
use crate::base::{DefinitionId, Fuel, Origin, System, limits};
use crate::hir::{Body, ExprId, NameId, NodeId, PatternId, TypeExprId};
use crate::types::{
    Binding, Constructor, DeclaredTypes, Field, Header, Library, Module, Path, PathScope, Scope,
    SubstitutionContext,
};

/// A definition and all that its checking depends on.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) body: &'a Body,
    pub(crate) scope: &'a dyn Scope,
    pub(crate) definition: DefinitionId,
    pub(crate) system: System,
    /// Whether the text has a syntax error, so that the body is only a guess.
    pub(crate) has_syntax_error: bool,
    /// An expression to cut loose from its place.
    pub(crate) probe: Option<ExprId>,
    /// A name that nothing has, of which to tell where it was looked for.
    pub(crate) cursor: Option<NameId>,
}

pub(crate) struct Inference {
    pub(crate) table: InferenceTable,
    pub(crate) facts: Facts,
    pub(crate) problems: Vec<Problem>,
    /// The node of each constraint that failed, reported or not.
    pub(crate) failures: Vec<NodeId>,
    pub(crate) probe: Option<Box<Probe>>,
    pub(crate) completion: Option<Box<CompletionContext>>,
    /// What the definition puts in scope for those after it.
    pub(crate) exports: Vec<Rc<Binding>>,
    pub(crate) header: Option<Header>,
    pub(crate) declared: DeclaredTypes,
    pub(crate) weak: WeakVariables,
    /// Whether anything went wrong, reported or not.
    pub(crate) is_tainted_by_errors: bool,
}

/// What inference learnt of each node.
#[derive(Debug, Default)]
pub(crate) struct Facts {
    pub(crate) exprs: ArenaMap<ExprId, TypeId>,
    pub(crate) patterns: ArenaMap<PatternId, TypeId>,
    pub(crate) annotations: ArenaMap<TypeExprId, TypeId>,
    /// The scheme of a name that is bound here, and the instance of one that is used.
    pub(crate) names: ArenaMap<NameId, TypeId>,
    pub(crate) resolutions: ArenaMap<NameId, Resolution>,
    /// Each item that was matched against a signature, with the signature's own.
    pub(crate) links: Vec<[Origin; 2]>,
}

#[derive(Debug, Clone)]
pub(crate) enum Resolution {
    /// The variable that a pattern binds at this name.
    Local(NameId),
    Constructor(Constructor),
    Field(Field),
    /// A value, type, module or module type that an item binds.
    Item(Rc<Binding>),
}

impl Facts {
    /// How many arguments the constructor at `name` takes.
    pub(crate) fn arity_of(&self, name: NameId) -> usize {
        if let Some(Resolution::Constructor(constructor)) = self.resolutions.get(name) {
            constructor.arity()
        } else {
            0
        }
    }
}

impl Resolution {
    pub(crate) fn binder(&self) -> Option<NameId> {
        if let Self::Local(binder) = self { Some(*binder) } else { None }
    }
}

/// The type that an expression is about to be required to have.
type Expectation = Option<TypeId>;

pub(crate) fn infer(task: Task<'_>) -> Inference {
    reserve::with_enough_fuel(task, |fuel| {
        let mut infer = Infer::new(task, fuel);
        infer.item(&task.body.item);
        infer.finish()
    })
}

/// Infers as [`infer`] does, and tells all that it did.
pub(crate) fn trace(task: Task<'_>) -> (Inference, Vec<Event>) {
    let mut events = Vec::new();
    let inference = reserve::with_enough_fuel(task, |fuel| {
        let infer = Infer::new(task, fuel);
        let mut infer =
            Infer { table: infer.table.logging(), trace: Some(Trace::default()), ..infer };
        infer.item(&task.body.item);
        events = infer.trace.take().unwrap_or_default().events;
        infer.finish()
    });
    (inference, events)
}

/// The ways in which a file falls short of its interface.
pub(crate) fn conform(task: Task<'_>, file: &Module, interface: &Module) -> Inference {
    let mut infer = Infer::new(task, Fuel::new(limits::RESERVE));
    infer.require_signature(file, interface, infer.first_node(), ReportAt::Item);
    infer.finish()
}

struct Infer<'a> {
    task: Task<'a>,
    body: &'a Body,
    env: Env<'a>,
    table: InferenceTable,
    facts: Facts,
    problems: Vec<Problem>,
    is_tainted_by_errors: bool,
    declared: DeclaredTypes,
    header: Option<Header>,
    weak: WeakVariables,
    annotations: Annotations,
    /// The variables of patterns that are checked but not yet in scope.
    binders: Vec<NameId>,
    /// The innermost structure or signature within the definition, and where its scope starts.
    structure: Option<(Path, env::Mark)>,
    /// The one expression that may now be a variable for an inline record.
    inline_record_at: Option<ExprId>,
    failures: Vec<NodeId>,
    /// Which node made the types after each of these.
    makers: Vec<(TypeId, Option<NodeId>)>,
    cut: Option<Cut>,
    completion: Option<Box<CompletionContext>>,
    trace: Option<Trace>,
}

impl<'a> Infer<'a> {
    fn new(task: Task<'a>, fuel: Fuel) -> Self {
        let Task { body, scope, .. } = task;
        Self {
            task,
            body,
            env: Env::new(scope),
            table: InferenceTable::new(
                body.exprs.len() + body.patterns.len() + body.types.len(),
                fuel,
            ),
            facts: Facts {
                exprs: ArenaMap::with_capacity(body.exprs.len()),
                patterns: ArenaMap::with_capacity(body.patterns.len()),
                annotations: ArenaMap::default(),
                names: ArenaMap::with_capacity(body.names.len()),
                resolutions: ArenaMap::with_capacity(body.names.len()),
                links: Vec::new(),
            },
            problems: Vec::new(),
            is_tainted_by_errors: task.has_syntax_error,
            declared: DeclaredTypes::default(),
            header: None,
            weak: WeakVariables::default(),
            annotations: Annotations::default(),
            binders: Vec::with_capacity(body.patterns.len()),
            structure: None,
            inline_record_at: None,
            failures: Vec::new(),
            makers: Vec::with_capacity(2 * (body.exprs.len() + body.patterns.len())),
            cut: None,
            completion: None,
            trace: None,
        }
    }

    fn library(&self) -> &'a dyn Library {
        self.task.scope.library()
    }

    fn finish(mut self) -> Inference {
        let mut exports = self.env.bindings_since(env::Mark::START);
        exports.extend(self.weak_solutions());
        self.report_holes();
        if self.table.is_exhausted() {
            self.problems.clear();
            self.report(self.first_node(), ProblemKind::Limit(Limit::Steps));
        }
        let probe = self.finish_probe().map(Box::new);
        let Self {
            table,
            facts,
            problems,
            failures,
            header,
            declared,
            weak,
            is_tainted_by_errors,
            completion,
            ..
        } = self;
        Inference {
            table,
            facts,
            problems,
            failures,
            probe,
            completion,
            exports,
            header,
            declared,
            weak,
            is_tainted_by_errors,
        }
    }

    /// A hole's type is known only once all around it is solved.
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

    /// Where to report what concerns the whole definition: at its first name or expression.
    fn first_node(&self) -> NodeId {
        let first = la_arena::RawIdx::from_u32(0);
        match self.body.names.is_empty() {
            true => ExprId::from_raw(first).into(),
            false => NameId::from_raw(first).into(),
        }
    }

    fn report(&mut self, node: impl Into<NodeId>, kind: ProblemKind) {
        self.is_tainted_by_errors |= kind.is_error() && !matches!(kind, ProblemKind::Hole(_));
        if self.problems.len() <= limits::DIAGNOSTICS {
            self.problems.push(Problem { node: node.into(), kind });
        }
    }

    /// Pays for work that the size of the text does not bound, and says whether it may go on.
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

    /// Runs `inside` one `let` deeper.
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
