//! Type inference for one definition.
//!
//! Each rule builds its type from those of its parts and states [`Constraint`]s between them, as
//! a lecture would. The solver takes each constraint as it is stated. A failure is recorded and
//! inference goes on, so every expression gets a type and every mistake its own report.
//!
//! OCaml also lets the type that a place is known to want choose among constructors and fields of
//! the same name, and make a string a format. That type travels down as a [`Hint`].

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
    Cause, Limit, Mismatch, Monomorphic, Problem, ProblemKind, Shortfall, Unsatisfied, Unsupported,
};
pub(crate) use self::reason::{Reason, Rule};
pub(crate) use self::resolve::Sighting;
use self::rules::{Annotations, Blame};
use self::scheme::WeakVariables;
pub(crate) use self::solver::{Action, Conflict, Failure, Instance, Move, Shape, Store, Ty};
pub(crate) use self::weaker_systems::contrast;
use crate::base::{DefinitionId, Fuel, Origin, System, limits};
use crate::hir::{Body, ExprId, NameId, NodeId, PatternId, TypeExprId};
use crate::types::{
    Binding, Birth, Constructor, Declared, Field, Header, Library, Module, Path, Scope, Supplies,
};

/// A definition and all that its checking depends on.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) body: &'a Body,
    pub(crate) scope: &'a dyn Scope,
    pub(crate) definition: DefinitionId,
    pub(crate) system: System,
    /// Whether the text has a syntax error, so that the body is only a guess.
    pub(crate) is_broken: bool,
    /// An expression to cut loose from its place.
    pub(crate) probe: Option<ExprId>,
    /// A name that nothing has, of which to tell where it was looked for.
    pub(crate) cursor: Option<NameId>,
}

pub(crate) struct Inference {
    pub(crate) store: Store,
    pub(crate) facts: Facts,
    pub(crate) problems: Vec<Problem>,
    /// The node of each constraint that failed, reported or not.
    pub(crate) failures: Vec<NodeId>,
    pub(crate) probe: Option<Box<Probe>>,
    pub(crate) sighting: Option<Box<Sighting>>,
    /// What the definition puts in scope for those after it.
    pub(crate) exports: Vec<Rc<Binding>>,
    pub(crate) header: Option<Header>,
    pub(crate) declared: Declared,
    pub(crate) weak: WeakVariables,
    /// Whether anything went wrong, reported or not.
    pub(crate) is_tainted: bool,
}

/// What inference learnt of each node.
#[derive(Debug, Default)]
pub(crate) struct Facts {
    pub(crate) exprs: ArenaMap<ExprId, Ty>,
    pub(crate) patterns: ArenaMap<PatternId, Ty>,
    pub(crate) annotations: ArenaMap<TypeExprId, Ty>,
    /// The scheme of a name that is bound here, and the instance of one that is used.
    pub(crate) names: ArenaMap<NameId, Ty>,
    pub(crate) meanings: ArenaMap<NameId, Meaning>,
    /// Each item that was matched against a signature, with the signature's own.
    pub(crate) links: Vec<[Origin; 2]>,
}

#[derive(Debug, Clone)]
pub(crate) enum Meaning {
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
        if let Some(Meaning::Constructor(constructor)) = self.meanings.get(name) {
            constructor.arity()
        } else {
            0
        }
    }
}

impl Meaning {
    pub(crate) fn binder(&self) -> Option<NameId> {
        if let Self::Local(binder) = self { Some(*binder) } else { None }
    }
}

/// The type that an expression is about to be required to have.
type Hint = Option<Ty>;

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
            Infer { store: infer.store.logging(), trace: Some(Trace::default()), ..infer };
        infer.item(&task.body.item);
        events = infer.trace.take().unwrap_or_default().events;
        infer.finish()
    });
    (inference, events)
}

/// The ways in which a file falls short of its interface.
pub(crate) fn conform(task: Task<'_>, file: &Module, interface: &Module) -> Inference {
    let mut infer = Infer::new(task, Fuel::new(limits::RESERVE));
    infer.require_signature(file, interface, infer.headline(), Blame::Item);
    infer.finish()
}

struct Infer<'a> {
    task: Task<'a>,
    body: &'a Body,
    env: Env<'a>,
    store: Store,
    facts: Facts,
    problems: Vec<Problem>,
    is_tainted: bool,
    declared: Declared,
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
    makers: Vec<(Ty, Option<NodeId>)>,
    cut: Option<Cut>,
    sighting: Option<Box<Sighting>>,
    trace: Option<Trace>,
}

impl<'a> Infer<'a> {
    fn new(task: Task<'a>, fuel: Fuel) -> Self {
        let Task { body, scope, .. } = task;
        Self {
            task,
            body,
            env: Env::new(scope),
            store: Store::new(body.exprs.len() + body.patterns.len() + body.types.len(), fuel),
            facts: Facts {
                exprs: ArenaMap::with_capacity(body.exprs.len()),
                patterns: ArenaMap::with_capacity(body.patterns.len()),
                annotations: ArenaMap::default(),
                names: ArenaMap::with_capacity(body.names.len()),
                meanings: ArenaMap::with_capacity(body.names.len()),
                links: Vec::new(),
            },
            problems: Vec::new(),
            is_tainted: task.is_broken,
            declared: Declared::default(),
            header: None,
            weak: WeakVariables::default(),
            annotations: Annotations::default(),
            binders: Vec::with_capacity(body.patterns.len()),
            structure: None,
            inline_record_at: None,
            failures: Vec::new(),
            makers: Vec::with_capacity(2 * (body.exprs.len() + body.patterns.len())),
            cut: None,
            sighting: None,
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
        if self.store.is_exhausted() {
            self.problems.clear();
            self.report(self.headline(), ProblemKind::Limit(Limit::Steps));
        }
        let probe = self.finish_probe().map(Box::new);
        let Self {
            store,
            facts,
            problems,
            failures,
            header,
            declared,
            weak,
            is_tainted,
            sighting,
            ..
        } = self;
        Inference {
            store,
            facts,
            problems,
            failures,
            probe,
            sighting,
            exports,
            header,
            declared,
            weak,
            is_tainted,
        }
    }

    /// A hole's type is known only once all around it is solved.
    fn report_holes(&mut self) {
        for problem in &mut self.problems {
            if let (NodeId::Expr(hole), ProblemKind::Hole(shown)) =
                (problem.node, &mut problem.kind)
                && let Some(&ty) = self.facts.exprs.get(hole)
            {
                *shown = self.store.snapshot(ty);
            }
        }
    }

    /// Where to report what concerns the whole definition: at its first name or expression.
    fn headline(&self) -> NodeId {
        let first = la_arena::RawIdx::from_u32(0);
        match self.body.names.is_empty() {
            true => ExprId::from_raw(first).into(),
            false => NameId::from_raw(first).into(),
        }
    }

    fn report(&mut self, node: impl Into<NodeId>, kind: ProblemKind) {
        self.is_tainted |= kind.is_error() && !matches!(kind, ProblemKind::Hole(_));
        if self.problems.len() <= limits::DIAGNOSTICS {
            self.problems.push(Problem { node: node.into(), kind });
        }
    }

    /// Pays for work that the size of the text does not bound, and says whether it may go on.
    fn afford(&mut self, steps: usize) -> bool {
        self.store.fuel.spend(steps)
    }

    fn supplies(&mut self) -> Supplies<'_> {
        Supplies { declared: &mut self.declared, fuel: &mut self.store.fuel }
    }

    fn origin(&self, name: NameId) -> Origin {
        Origin { definition: self.task.definition, name }
    }

    fn birth(&self) -> Birth {
        Birth { definition: Some(self.task.definition), level: self.store.level() }
    }

    /// Runs `inside` one `let` deeper.
    fn deeper<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.store.enter_level();
        let result = inside(self);
        self.store.leave_level();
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
