//! The machine: it compiles the statements of a program one by one, and runs them in slices.
//!
//! [`dispatch`] is the inner loop, and does the usual case of each instruction. It leaves all else
//! to [`unusual`], so that it can keep its state in the processor's registers.

mod calls;
mod dispatch;
mod effects;
mod exceptions;
mod stack;
mod tracing;
mod unusual;

use std::collections::VecDeque;

use hindsight_typeck::program::{
    Inspect, LibraryName, Member, MemberKind, Reason, Span, Statement, Term, Variable,
};

use self::dispatch::Exit;
use self::exceptions::{Backtrace, Handler};
use self::stack::Stack;
use crate::code::Code;
use crate::compile::{Definitions, Task, TooLarge};
use crate::heap::{Generation, Heap};
use crate::host::{Host, Limits};
use crate::library::Library;
use crate::primitives::{Channels, Exception, Outcome, Trap};
use crate::report::{Cause, Report};

pub struct Machine {
    code: Code,
    heap: Heap,
    stack: Stack,
    handlers: Vec<Handler>,
    backtrace: Backtrace,
    channels: Channels,
    definitions: Definitions,
    library: Library,
    /// The library's come first. The first of all is the one that is running, if any is.
    tasks: VecDeque<Task>,
    /// The address of the next instruction, if a task is running.
    next: Option<usize>,
    /// How many more calls and turns of loops this slice may take.
    steps: u64,
    /// How many the slice was given, and how many more its last piece of work took.
    granted: u64,
    last_id: i64,
    /// The global that holds the first exception that nothing has caught.
    uncaught: Option<u32>,
    /// Whether this slice has raised `Stack_overflow` or `Out_of_memory`.
    has_run_out: bool,
}

/// Why [`Machine::run`] has returned.
#[derive(Debug)]
pub enum Status {
    /// All that was loaded has run.
    Finished,
    /// The program has called `exit`.
    Exited(i32),
    /// The rest of what was loaded is dropped.
    Failed(Box<Report>),
    /// The steps are used up. This and the next two can be run on.
    Paused,
    /// The host has no input yet.
    Waiting,
    /// One of the program's OUnit2 tests has failed.
    TestFailed(Box<Report>),
}

/// A part of a program that cannot be run.
#[derive(Debug)]
pub struct Obstacle {
    pub span: Span,
    pub message: String,
}

impl Default for Machine {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}

impl Machine {
    pub fn new(limits: Limits) -> Self {
        Self::with_library(limits, Library::default())
    }

    /// A machine on which nothing has run. It starts sooner than a [new](Self::new) one, since it
    /// need not check the library's files again.
    pub fn renewed(mut self, limits: Limits) -> Self {
        self.renew(limits);
        self
    }

    /// The same, in place.
    pub fn renew(&mut self, limits: Limits) {
        *self = Self::with_library(limits, std::mem::take(&mut self.library).unloaded());
    }

    fn with_library(limits: Limits, mut library: Library) -> Self {
        let (mut heap, mut definitions) = (Heap::new(limits.heap), Definitions::default());
        for (name, global) in Exception::create_all(&mut heap) {
            let name = LibraryName {
                module: "Stdlib",
                member: Member { kind: MemberKind::Constructor, name },
            };
            definitions.predefine(name, global);
            library.predefine(name);
        }
        Self {
            code: Code::default(),
            heap,
            stack: Stack::new(limits.stack),
            handlers: Vec::new(),
            backtrace: Backtrace::default(),
            channels: Channels::default(),
            definitions,
            library,
            tasks: VecDeque::new(),
            next: None,
            steps: 0,
            granted: 0,
            last_id: 0,
            uncaught: None,
            has_run_out: false,
        }
    }

    /// Adds statements to those that are to run. If any part of them cannot, none is added.
    pub fn load(&mut self, statements: Vec<Statement>) -> Result<(), Vec<Obstacle>> {
        let (mut needed, mut obstacles) = (Vec::new(), Vec::new());
        let mut visit = |term: &Term| match term {
            Term::Library(name, span) if !self.library.require(*name, &mut needed) => {
                obstacles.extend(
                    span.map(|span| Obstacle { span, message: crate::report::lacking(*name) }),
                );
            }
            Term::Fail(failure) if let Reason::Unrunnable(why) = &failure.reason => {
                obstacles.push(Obstacle { span: failure.position.span, message: why.to_string() });
            }
            _ => {}
        };
        statements.iter().for_each(|it| it.walk(&mut visit));
        self.tasks.extend(needed);
        if !obstacles.is_empty() {
            obstacles.sort_by_key(|it| (it.span.file, it.span.range.start()));
            return Err(obstacles);
        }
        self.tasks.extend(statements.into_iter().map(Task::Program));
        Ok(())
    }

    /// Adds what OCaml does when a program ends, even by an exception: the functions of `at_exit`.
    pub fn load_ending(&mut self) {
        self.load_call_if_used("Stdlib", ["do_at_exit", "at_exit"], Term::UNIT);
    }

    /// Adds a call of the handler that `Printexc.set_uncaught_exception_handler` has set. It exits,
    /// unless there is none or no exception has gone uncaught.
    pub fn load_handling_of_uncaught(&mut self) {
        let Some(global) = self.uncaught else { return };
        let name = LibraryName { module: "Printexc", member: Member::value("uncaught") };
        self.definitions.predefine(name, global);
        self.library.predefine(name);
        self.load_call_if_used(
            "Printexc",
            ["handle_uncaught", "handler"],
            Term::Library(name, None),
        );
    }

    /// Adds what a toplevel does after each phrase: it prints what `Format` holds back.
    pub fn load_phrase_ending(&mut self) {
        self.load_call_if_used("Format", ["print_flush", "std_formatter"], Term::UNIT);
    }

    fn load_call_if_used(
        &mut self,
        module: &'static str,
        [function, used]: [&'static str; 2],
        argument: Term,
    ) {
        let name = |name| LibraryName { module, member: Member::value(name) };
        if self.library.is_loaded(name(used)) {
            let call = Term::Library(name(function), None).apply(vec![argument], Span::NOWHERE);
            let _ = self.load(vec![Statement::Evaluate(call)]);
        }
    }

    /// Runs for about so many steps. A step is a call, a turn of a loop, or a like amount of work.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Status {
        (self.steps, self.granted, self.has_run_out) = (steps, steps, false);
        loop {
            let outcome = match self.next {
                _ if self.steps == 0 => return Status::Paused,
                Some(address) => self.execute(address, host),
                None if self.tasks.is_empty() => return Status::Finished,
                None => self.start_task(),
            };
            if let Some(status) = outcome.err().and_then(|trap| self.handle(trap)) {
                return status;
            }
        }
    }

    /// How many steps the last [`run`](Self::run) took. That can be more than it was given.
    pub fn steps_taken(&self) -> u64 {
        self.granted - self.steps
    }

    /// Whether the last [`run`](Self::run) met one of the [`Limits`], even if the program caught that.
    pub fn has_run_out_of_memory(&self) -> bool {
        self.has_run_out
    }

    fn start_task(&mut self) -> Outcome<()> {
        let Some(task) = self.tasks.front() else { return Ok(()) };
        match self.definitions.compile(task, &mut self.code, &mut self.heap) {
            Ok(Some(start)) => {
                self.stack.start();
                self.next = Some(start as usize);
            }
            Ok(None) => _ = self.tasks.pop_front(),
            Err(TooLarge) => {
                return Err(Trap::Limit(
                    "a function has too many variables or parameters to be run".into(),
                ));
            }
        }
        Ok(())
    }

    fn execute(&mut self, address: usize, host: &mut dyn Host) -> Outcome<()> {
        if self.heap.needs_collection() {
            self.collect(address)?;
        }
        let (exit, address) = self.dispatch(address);
        self.next = Some(address);
        match exit {
            Exit::OutOfSteps => Ok(()),
            Exit::NurseryFull => self.collect(address),
            Exit::StackFull => self.grow_stack(),
            Exit::Unusual => self.unusual(address, host),
        }
    }

    fn collect(&mut self, address: usize) -> Outcome<()> {
        let generation = self.heap.due();
        let frames = self.stack.roots(
            generation,
            self.code.function_at(address).frame_size,
            self.code.largest_frame,
        );
        let kept = self.heap.collect(generation, [frames, self.backtrace.roots()]);
        self.spend(kept + 8192);
        if generation == Generation::All && self.heap.old_size() > self.heap.limit {
            let limit = (self.heap.limit * 8) >> 20;
            return Err(Trap::Limit(format!(
                "the program's values need more than the limit on memory, {limit} MB"
            )));
        }
        Ok(())
    }

    /// Counts going through so many words or bytes as steps.
    fn spend(&mut self, work: usize) {
        let steps = work as u64 / 8;
        self.granted = self.granted.saturating_add(steps.saturating_sub(self.steps));
        self.steps = self.steps.saturating_sub(steps);
    }

    /// `None` if the run goes on.
    fn handle(&mut self, trap: Trap) -> Option<Status> {
        if let Trap::Raise(exception) = trap {
            let limits = [Exception::StackOverflow, Exception::OutOfMemory];
            self.has_run_out |= limits.iter().any(|it| it.constructor(&self.heap) == exception);
        }
        let report = match trap {
            Trap::Raise(exception) if self.raise(exception) => return None,
            Trap::Raise(exception) => {
                self.uncaught.get_or_insert_with(|| self.heap.add_global(exception));
                self.evidence().uncaught()
            }
            Trap::Wait => return Some(Status::Waiting),
            Trap::TestFailed(name) => {
                self.next = self.next.map(|it| it + 1);
                return Some(Status::TestFailed(Box::new(self.evidence().failed_test(&name))));
            }
            Trap::Exit(status) => {
                self.abandon();
                return Some(Status::Exited(status));
            }
            Trap::WrongShape(needed, value) => self.evidence_here().wrong_shape(needed, value),
            Trap::Limit(message) => self.evidence_here().report(Cause::Limit, message),
            Trap::Noted => self.evidence_here().noted(),
        };
        self.abandon();
        Some(Status::Failed(Box::new(report)))
    }

    /// Ends a run that is paused or waiting, and says where it was. What it has defined stays.
    pub fn interrupt(&mut self) -> Report {
        let report =
            self.evidence_here().report(Cause::Interrupted, "the program was stopped here".into());
        self.abandon();
        report
    }

    /// The library's tasks stay, since it takes them to be done.
    fn abandon(&mut self) {
        self.tasks.retain(|it| !matches!(it, Task::Program(_)));
        self.handlers.clear();
        self.next = None;
    }

    /// Writes out what the program's channels hold.
    pub fn flush(&mut self, host: &mut dyn Host) {
        self.channels.flush_all(host);
    }

    /// The value of a top-level variable, for [`values`](Self::values). It holds until the next run.
    pub fn value_of(&self, variable: Variable) -> Option<u64> {
        self.definitions.value_of(variable, &self.heap).map(|it| it.0)
    }

    pub fn values(&self) -> &dyn Inspect {
        &self.heap
    }
}
