//! A solution or a submission that is ready to have calls run on it. Each has a project and a machine
//! of its own, with no files, input or clock.

use std::cell::OnceCell;

use hindsight_eval::{Cause, Limits, Machine, Sandbox, Status};
use hindsight_syntax::{Source, TextRange, TextSize};
use hindsight_typeck::program::{Span, Statement, Term, Variable};
use hindsight_typeck::{
    Diagnostic, Domain, Domains, Elaborator, FileId, FileView, Isolated, ProgramItem, Project,
};

use super::observation::{Datum, Ending, Observation};
use crate::dependencies::Dependencies;

pub(super) const LIMITS: Limits = Limits { stack: 32 << 20, heap: 64 << 20 };

/// The steps for all the definitions that have to run before the calls of one item.
const STEPS_OF_DEFINITIONS: u64 = 50_000_000;

/// Definitions that take more steps than this are not run again for each call. They are taken to fill
/// a table.
const STEPS_TO_START_AFRESH: u64 = 20_000;

/// What the program's file is called, and so what starts the names of its exceptions.
const FILE: &str = "answers.ml";
const MODULE: &str = "Answers";

pub(super) struct Session {
    project: Project,
    file: FileId,
    errors: OnceCell<Vec<Diagnostic>>,
    elaborator: Elaborator,
    machine: Machine,
    items: Vec<ProgramItem>,
    /// How each item went, once it has been run. An error is a clause such as "raises `Exit`".
    outcomes: Vec<Option<Result<(), String>>>,
    steps_left: u64,
    /// Whether calls may have changed what the definitions made, or left a heap that is slow to collect.
    is_changed: bool,
    /// What stands before each expression of a batch.
    prelude: String,
    batch_count: usize,
}

/// Some expressions, checked and elaborated in the scope of the program.
pub(super) struct Batch {
    file: FileId,
    /// An expression that does not parse may have none.
    pub(super) calls: Vec<Option<ProgramItem>>,
    ranges: Vec<TextRange>,
}

/// The indexes of the program's items that some calls use, and of those that have to run for them.
#[derive(Default)]
struct Reach {
    used: Vec<usize>,
    needed: Vec<usize>,
    has_state: bool,
}

impl Batch {
    pub(super) fn is_sound(&self, index: usize) -> bool {
        self.calls[index].as_ref().is_some_and(|it| !it.has_error)
    }
}

impl Session {
    pub(super) fn new(text: &str, machine: Machine) -> Self {
        let (mut project, mut elaborator) = (Project::default(), Elaborator::default());
        let file = project.set(FILE, text);
        project.check_program(file, &Isolated);
        let items = elaborator.program_items(&project, file, Box::new(|| false));
        let (outcomes, steps_left) = (vec![None; items.len()], STEPS_OF_DEFINITIONS);
        let (errors, is_changed, prelude, batch_count) = Default::default();
        Self {
            project,
            file,
            errors,
            elaborator,
            machine,
            items,
            outcomes,
            steps_left,
            is_changed,
            prelude,
            batch_count,
        }
    }

    /// One on which nothing has run.
    pub(super) fn into_machine(self) -> Machine {
        self.machine.renewed(LIMITS)
    }

    pub(super) fn file(&self) -> FileView<'_> {
        self.project.view(self.file)
    }

    pub(super) fn source(&self) -> Option<&Source> {
        self.project.source(self.file)
    }

    pub(super) fn text(&self) -> &str {
        self.source().map_or("", Source::text)
    }

    pub(super) fn span(&self, range: TextRange) -> Span {
        Span { file: self.file, range }
    }

    pub(super) fn errors(&self) -> &[Diagnostic] {
        self.errors.get_or_init(|| {
            self.file().diagnostics().into_iter().filter(Diagnostic::is_mistake).collect()
        })
    }

    pub(super) fn items(&self) -> &[ProgramItem] {
        &self.items
    }

    pub(super) fn is_broken_at(&self, range: TextRange) -> bool {
        self.items.iter().any(|it| it.has_error && it.span.range.contains_range(range))
    }

    /// From now on, `let abs` or `module List` is the library's in a batch, whatever the program defines.
    pub(super) fn restore_from_library(&mut self, key: &str) {
        let name = key.split_once(' ').map_or(key, |it| it.1);
        self.prelude +=
            &format!("let {} = Stdlib.{name} in ", key.strip_prefix("let ").unwrap_or(key));
    }

    pub(super) fn batch(&mut self, expressions: impl IntoIterator<Item: AsRef<str>>) -> Batch {
        let prelude = self.prelude.clone();
        self.batch_of(
            expressions.into_iter().map(|it| format!("let _ = ({prelude}{}\n)", it.as_ref())),
        )
    }

    /// Each of `definitions` is one item.
    pub(super) fn batch_of(&mut self, definitions: impl IntoIterator<Item = String>) -> Batch {
        let (mut text, mut ranges) = (format!("open {MODULE}\n"), Vec::new());
        for definition in definitions {
            ranges.push(TextRange::at(TextSize::of(&text), TextSize::of(&definition)));
            text += &(definition + "\n");
        }
        self.project.forget(&format!("calls{}.ml", self.batch_count));
        self.batch_count += 1;
        let file = self.project.set(&format!("calls{}.ml", self.batch_count), &text);
        self.project.check(file, &Isolated);
        let items = self.elaborator.program_items(&self.project, file, Box::new(|| false));
        let mut items = items.into_iter().skip(1).peekable();
        let own = |range: &TextRange| {
            let inside =
                std::iter::from_fn(|| items.next_if(|it| it.span.range.start() < range.end()));
            <[ProgramItem; 1]>::try_from(Vec::from_iter(inside)).ok().map(|[only]| only)
        };
        Batch { file, calls: ranges.iter().map(own).collect(), ranges }
    }

    /// The first expression of the latest batch that has an error, and the first line of that.
    pub(super) fn first_error(&self, batch: &Batch) -> Option<(usize, String)> {
        let index = (0..batch.calls.len()).find(|&it| !batch.is_sound(it))?;
        let errors = crate::stepping::mistakes_in(
            &self.project,
            Span { file: batch.file, range: batch.ranges[index] },
        );
        Some((index, errors.first().map_or("it cannot be read", Diagnostic::headline).into()))
    }

    /// The type of an expression, and the declared types that it refers to.
    pub(super) fn domain_of(&mut self, expression: &str) -> Option<(Domain, Domains)> {
        let file = self.batch_of([format!("let it () = ({expression}\n)")]).file;
        let domains = self.project.view(file).domains();
        let value = domains.values.first().filter(|it| it.parameters.len() == 1)?;
        Some((value.result.domain.clone(), domains))
    }

    fn term_of(&mut self, name: &str) -> Option<Term> {
        match self.batch([name]).calls.pop()??.statements.pop()? {
            Statement::Bind(_, term) => Some(term),
            _ => None,
        }
    }

    pub(super) fn variable_of(&mut self, name: &str) -> Option<Variable> {
        if let Term::Variable(variable) = self.term_of(name)? { Some(variable) } else { None }
    }

    /// A signature can promise a value that its module lacks.
    pub(super) fn is_available(&mut self, name: &str) -> bool {
        self.term_of(name).is_some_and(|it| !matches!(it, Term::Fail(_)))
    }

    /// The indexes of the items that a value is defined by.
    pub(super) fn used_by(&mut self, name: &str) -> Vec<usize> {
        let batch = self.batch([name]);
        self.reach(&batch).used
    }

    /// Whether a value uses top-level state that calls may change, and that is cheap to make anew.
    pub(super) fn has_state(&mut self, name: &str) -> bool {
        let batch = self.batch([name]);
        self.is_changed = true;
        self.renew_steps();
        self.prepare(&batch).is_ok()
            && self.is_changed
            && STEPS_OF_DEFINITIONS - self.steps_left < STEPS_TO_START_AFRESH
    }

    pub(super) fn is_changed(&self) -> bool {
        self.is_changed
    }

    fn reach(&mut self, batch: &Batch) -> Reach {
        let statements =
            batch.calls.iter().flatten().flat_map(|it| it.statements.clone()).collect();
        let count = self.items.len();
        self.items.push(ProgramItem {
            span: Span::NOWHERE,
            has_error: false,
            statements,
            values: Vec::new(),
        });
        let dependencies = Dependencies::of(&self.items, &|| false);
        self.items.pop();
        let Some(dependencies) = dependencies else { return Reach::default() };
        let [used, needed] =
            [dependencies.used_by(count), dependencies.needed_by(count)].map(|mut all| {
                all.pop();
                all
            });
        Reach { has_state: dependencies.may_change_what_is_kept(count), used, needed }
    }

    pub(super) fn renew_steps(&mut self) {
        self.steps_left = STEPS_OF_DEFINITIONS;
    }

    /// Runs the items that the calls need, so that the first call finds them as they were defined. It
    /// fails with the first that they use and that has no value, and a clause that says why.
    pub(super) fn prepare(&mut self, batch: &Batch) -> Result<(), (Span, String)> {
        let Reach { used, needed, has_state } = self.reach(batch);
        if std::mem::replace(&mut self.is_changed, has_state) {
            self.machine.renew(LIMITS);
            self.outcomes.fill(None);
        }
        for index in needed {
            let outcome = self.outcomes[index].take().unwrap_or_else(|| self.define(index));
            if let Err(why) = self.outcomes[index].insert(outcome)
                && used.binary_search(&index).is_ok()
            {
                return Err((self.items[index].span, why.clone()));
            }
        }
        Ok(())
    }

    fn define(&mut self, index: usize) -> Result<(), String> {
        if self.items[index].has_error {
            return Err("has an error".into());
        }
        // One that does not end must leave steps for the others.
        let (ending, _, steps) =
            self.run_statements(self.items[index].statements.clone(), self.steps_left / 4);
        self.steps_left = self.steps_left.saturating_sub(steps);
        match ending {
            Some(Ending::Exception(text)) => Err(format!("raises `{text}`")),
            Some(Ending::Failure(clause)) => Err(clause),
            _ => Ok(()),
        }
    }

    pub(super) fn run(
        &mut self,
        call: &ProgramItem,
        budget: u64,
        expected: Option<&Ending>,
    ) -> Observation {
        let (ending, output, steps) = self.run_statements(call.statements.clone(), budget);
        self.is_changed |= matches!(ending, Some(Ending::Failure(_)));
        let value = || {
            Some(Ending::Value(Datum::of(
                self.machine.values(),
                self.machine.value_of(call.values.first()?.0)?,
                expected,
            )))
        };
        Observation {
            ending: ending.or_else(value).unwrap_or(Ending::Failure("has no value".into())),
            output,
            steps,
        }
    }

    /// How they end unless they finish, what they print, and how many steps they take.
    fn run_statements(
        &mut self,
        statements: Vec<Statement>,
        budget: u64,
    ) -> (Option<Ending>, Vec<u8>, u64) {
        if let Err(obstacles) = self.machine.load(statements) {
            let why = obstacles.first().map_or("", |it| &it.message);
            return (Some(Ending::Failure(format!("cannot be run: {why}"))), Vec::new(), 0);
        }
        let mut host = Sandbox::default();
        let status = self.machine.run(&mut host, budget);
        let steps = self.machine.steps_taken();
        let failure = |clause: &str| Some(Ending::Failure(clause.into()));
        let ending = match status {
            Status::Finished => None,
            Status::Exited(_) => failure("calls `exit`"),
            Status::Failed(report) => match (report.cause, report.exception) {
                (Cause::StackOverflow, _) => failure("overflows the stack"),
                (Cause::Exception, Some(text)) => Some(Ending::Exception(
                    text.replacen(&format!("{MODULE}."), "", 1).replacen("Stdlib.", "", 1),
                )),
                (Cause::Hole, _) => failure("reaches a hole, `_`"),
                _ => failure(&format!("stops, since {}", report.message)),
            },
            _ => {
                self.machine.interrupt();
                failure(&format!("does not end within {budget} steps"))
            }
        };
        self.machine.load_phrase_ending();
        if matches!(self.machine.run(&mut host, budget), Status::Paused) {
            self.machine.interrupt();
        }
        self.machine.flush(&mut host);
        (ending, host.output, steps)
    }
}
