//! Evaluation by substitution, as in a lecture: find the next redex, and rewrite it by one of the
//! [`rules`].
//!
//! The term is kept as a `focus` and the evaluation `context` around it, so a step does not search
//! from the top. Values are those of the machine, which is how the two share their primitives.

mod calls;
mod convert;
mod data;
mod load;
mod matching;
mod operations;
mod print;
mod rules;
mod term;
mod types;

use std::rc::Rc;

use hindsight_typeck::program::{Type, Variable, VariantId};
use rustc_hash::FxHashMap;

pub(crate) use self::calls::{CallEvent, Callable};
use self::calls::{LibraryCall, Origin, PendingCall};
use self::data::Catalogue;
use self::load::Globals;
pub(crate) use self::load::Snapshot;
pub(crate) use self::print::{LocalNames, Picture, Printer};
pub use self::rules::Rule;
pub(crate) use self::term::{Form, Node, Signature, Term};
pub(crate) use self::types::{Hole, Unifier};
use crate::code::Code;
use crate::heap::Heap;
use crate::host::Sandbox;
use crate::library::Library;
use crate::primitives::Channels;
use crate::value::Value;

/// In bytes. Nothing is collected.
const HEAP: usize = 32 << 20;

/// The most frames in the context, and the most functions that one evaluation may make.
const FRAMES: usize = 200_000;
const FUNCTIONS: usize = 100_000;

/// Shows evaluations step by step, and finds witnesses. It reaches no file, clock or input.
pub struct Stepper {
    focus: Term,
    /// The innermost frame is the last.
    context: Vec<Frame>,
    /// Where in the context the run has gone into the library's code, or from there into the user's.
    boundaries: Vec<usize>,
    /// How many rules the current evaluation has applied, and how many it may.
    pub(crate) clock: u64,
    pub(crate) budget: u64,

    pub(crate) heap: Heap,
    /// A function's value is a block with an index into these.
    callables: Vec<Callable>,
    /// How the library made each value that no literal can show.
    origins: FxHashMap<Value, Origin>,
    pending_calls: Vec<PendingCall>,
    /// How often something has been assigned to that a pending call could see.
    epoch: u64,
    /// What the last rule has substituted.
    pub(crate) bound: Vec<(Variable, Value)>,
    /// The blocks that `==` has found to be one and the same, although they are shown as copies.
    pub(crate) identical: Vec<Value>,
    /// The calls and returns that have not been looked at yet, if they are wanted.
    pub(crate) events: Option<Vec<CallEvent>>,

    /// Whether the program has errors, so that its values have to be checked as it runs.
    pub(crate) is_checked: bool,
    pub(crate) unifier: Unifier,
    pub(crate) holes: Vec<Hole>,

    pub(crate) catalogue: Catalogue,
    globals: Globals,
    library: Library,
    world: World,
}

/// What the primitives need, other than the heap.
#[derive(Default)]
struct World {
    code: Code,
    channels: Channels,
    host: Sandbox,
    last_id: i64,
}

enum Frame {
    /// A term whose part at this index is being evaluated.
    Part(Node, usize),
    /// A call of one of the user's functions. So many were pending before it.
    Call(usize),
    Library(Box<LibraryCall>),
    /// The library has called a function that it was given, at this time.
    Callback(u64),
}

/// Why an evaluation has ended.
#[derive(Debug, Clone)]
pub(crate) enum End {
    Value(Value),
    Uncaught,
    Exit(i32),
    /// No rule applies to the focus, since the program has a type error.
    Stuck(Complaint),
    /// The hole with this index has to be chosen first.
    Needs(usize),
    /// The focus is a call that is already pending.
    Repeats,
    OutOfSteps,
    OutOfMemory,
    /// The sentence says what the stepper cannot do.
    Unsupported(Rc<str>),
}

#[derive(Debug, Clone)]
pub(crate) enum Complaint {
    /// The value does not have the outermost constructor of this type.
    WrongType(Value, Type),
    /// Two values that have to have one type, each with its own.
    Unlike([(Value, Type); 2]),
    /// What a primitive needs, such as "an integer".
    WrongShape(Value, &'static str),
    WrongArity(VariantId),
}

pub(crate) type Outcome<T = Term> = Result<T, End>;

impl Default for Stepper {
    fn default() -> Self {
        Self::with_library(Library::default())
    }
}

impl Stepper {
    fn with_library(library: Library) -> Self {
        Self {
            focus: Term::Value(Value::UNIT),
            context: Vec::new(),
            boundaries: Vec::new(),
            clock: 0,
            budget: 0,
            heap: Heap::without_nursery(HEAP),
            callables: Vec::new(),
            origins: FxHashMap::default(),
            pending_calls: Vec::new(),
            epoch: 0,
            bound: Vec::new(),
            identical: Vec::new(),
            events: None,
            is_checked: false,
            unifier: Unifier::default(),
            holes: Vec::new(),
            catalogue: Catalogue::default(),
            globals: Globals::default(),
            library,
            world: World::default(),
        }
    }

    /// Applies rules to `term` until it ends, or `budget` of them have been.
    pub(crate) fn evaluate(&mut self, term: Term, budget: u64) -> End {
        self.start(term, budget);
        loop {
            if let Err(end) = self.find_redex().and_then(|()| self.rewrite()) {
                return end;
            }
        }
    }

    pub(crate) fn start(&mut self, term: Term, budget: u64) {
        (self.focus, self.clock, self.budget) = (term, 0, budget);
        self.context.clear();
        self.boundaries.clear();
        self.pending_calls.clear();
    }

    /// Moves the focus to the part of the term that is rewritten next.
    pub(crate) fn find_redex(&mut self) -> Outcome<()> {
        loop {
            match (self.focus.clone(), self.context.last()) {
                (Term::Value(value), None) => return Err(End::Value(value)),
                (Term::Value(_), Some(Frame::Library(_))) => return Ok(()),
                (Term::Value(value), Some(_)) => match self.pop_frame(Ok(value)) {
                    Some(Frame::Part(mut node, at)) => {
                        node.parts[at] = Term::Value(value);
                        if !self.enter_next_part(node, at) {
                            return Ok(());
                        }
                    }
                    _ => continue,
                },
                (Term::Node(node), frame) if matches!(node.form, Form::Raised) => {
                    if frame.ok_or(End::Uncaught)?.catches() {
                        self.put_back();
                    }
                    return Ok(());
                }
                (Term::Node(node), _) => {
                    if node.next_part(node.parts.len()).is_none() {
                        return Ok(());
                    }
                    self.focus = Term::Value(Value::UNIT);
                    let count = node.parts.len();
                    self.enter_next_part(Rc::unwrap_or_clone(node), count);
                }
            }
        }
    }

    /// Focuses on the part that is evaluated after the one at `last`. If none is, it focuses on the
    /// whole node, and returns `false`.
    fn enter_next_part(&mut self, mut node: Node, last: usize) -> bool {
        let Some(at) = node.next_part(last) else {
            self.focus = Term::Node(Rc::new(node));
            return false;
        };
        self.focus = std::mem::replace(&mut node.parts[at], Term::Value(Value::UNIT));
        self.context.push(Frame::Part(node, at));
        true
    }

    /// Moves the focus out to the term that it is a part of.
    fn put_back(&mut self) {
        if let Some(Frame::Part(mut node, at)) = self.context.pop() {
            node.parts[at] = self.focus.clone();
            self.focus = Term::Node(Rc::new(node));
        }
    }

    /// Rewrites the redex that is in focus. If that fails, it stays in focus.
    pub(crate) fn rewrite(&mut self) -> Outcome<Rule> {
        self.clock += 1;
        if self.clock > self.budget {
            return Err(End::OutOfSteps);
        }
        if self.heap.words.len() > self.heap.limit
            || self.context.len() > FRAMES
            || self.callables.len() > FUNCTIONS
        {
            return Err(End::OutOfMemory);
        }
        self.bound.clear();
        let (rule, result) = match self.focus.clone() {
            Term::Value(value) => (self.library_rule(), self.leave_library(value)?),
            Term::Node(node) => self.apply_rule(&node)?,
        };
        self.focus = result;
        Ok(rule)
    }

    /// Whether the code that is running is the library's.
    pub(crate) fn is_in_library(&self) -> bool {
        self.boundaries.len() % 2 == 1
    }

    /// When each call began that the library has made of the user's code, and that is still running.
    pub(crate) fn callbacks(&self) -> impl Iterator<Item = u64> {
        self.boundaries.iter().filter_map(|&at| match self.context[at] {
            Frame::Callback(time) => Some(time),
            _ => None,
        })
    }

    /// The redex, or in the library's code the call that the user's has made.
    pub(crate) fn redex(&self) -> Term {
        match self.boundaries.last().map(|&at| &self.context[at]) {
            Some(Frame::Library(it)) => it.call.clone(),
            _ => self.focus.clone(),
        }
    }

    /// The whole term, out to the library's latest callback, with its [`redex`](Self::redex) marked.
    /// `None` if that is more than `depth` levels deep.
    pub(crate) fn whole_term(&self, depth: usize) -> Option<Term> {
        let (inner, end) = match self.boundaries.split_last() {
            Some((&last, others)) if self.is_in_library() => (others.last(), last),
            _ => (self.boundaries.last(), self.context.len()),
        };
        let frames = &self.context[inner.copied().unwrap_or(0)..end];
        let marked = Term::new(Form::Marked, vec![self.redex()]);
        let around = |inner, frame: &Frame| match frame {
            Frame::Part(node, at) => {
                let mut node = node.clone();
                node.parts[*at] = inner;
                Term::Node(Rc::new(node))
            }
            _ => inner,
        };
        (frames.len() <= depth).then(|| frames.iter().rfold(marked, around))
    }

    /// What has been printed since this was last asked.
    pub(crate) fn take_output(&mut self) -> String {
        let World { channels, host, .. } = &mut self.world;
        channels.flush_all(host);
        host.output.append(&mut host.errors);
        String::from_utf8_lossy(&std::mem::take(&mut host.output)).into()
    }
}

impl Frame {
    /// Whether it is the body of a `try`, or the like.
    fn catches(&self) -> bool {
        matches!(self, Self::Part(node, _) if node.parts.iter().any(|it| it.is(|it| matches!(it, Form::Handler))))
    }
}
