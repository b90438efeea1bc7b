//! A solution or a submission that is ready to have calls run on it. Each has a project and a machine
//! of its own, with no files, input or clock.

use hindsight_eval::{Cause, Limits, Machine, Sandbox, Status};
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::program::Span;
use hindsight_typeck::{Domain, Domains, Elaborator, FileId, Isolated, ProgramItem, Project};

use super::observation::{Datum, Ending, Observation};
use crate::dependencies::Dependencies;

pub(super) const LIMITS: Limits = Limits { stack: 32 << 20, heap: 64 << 20 };

/// The steps for all the definitions that have to run before the calls.
const STEPS_OF_DEFINITIONS: u64 = 50_000_000;

/// What the program's file is called, and so what starts the names of its exceptions.
const FILE: &str = "answers.ml";
const MODULE: &str = "Answers";

pub(super) struct Session {
    project: Project,
    file: FileId,
    elaborator: Elaborator,
    machine: Machine,
    items: Vec<ProgramItem>,
    /// For each item that has been run, how that ended if it was not with a value.
    outcomes: Vec<Option<Option<String>>>,
    steps_left: u64,
    batch_count: usize,
}

/// Some expressions, checked and elaborated in the scope of the program.
pub(super) struct Batch {
    file: FileId,
    /// An expression that does not parse may have none.
    pub(super) calls: Vec<Option<ProgramItem>>,
    ranges: Vec<TextRange>,
}

impl Session {
    pub(super) fn new(text: &str, machine: Machine) -> Self {
        let (mut project, mut elaborator) = (Project::default(), Elaborator::default());
        let file = project.set(FILE, text);
        project.check_program(file, &Isolated);
        let items = elaborator.program_items(&project, file, Box::new(|| false));
        let outcomes = vec![None; items.len()];
        Self {
            project,
            file,
            elaborator,
            machine,
            items,
            outcomes,
            steps_left: STEPS_OF_DEFINITIONS,
            batch_count: 0,
        }
    }

    /// One on which nothing has run.
    pub(super) fn into_machine(self) -> Machine {
        self.machine.renewed(LIMITS)
    }

    pub(super) fn program(&self) -> (&Project, FileId) {
        (&self.project, self.file)
    }

    pub(super) fn items(&self) -> &[ProgramItem] {
        &self.items
    }

    pub(super) fn batch(&mut self, expressions: &[String]) -> Batch {
        self.batch_of(expressions.iter().map(|it| format!("let _ = ({it}\n)")))
    }

    /// Each of `definitions` is one item.
    pub(super) fn batch_of(&mut self, definitions: impl Iterator<Item = String>) -> Batch {
        let (mut text, mut ranges) = (format!("open {MODULE}\n"), Vec::new());
        for definition in definitions {
            ranges.push(TextRange::at(TextSize::of(&text), TextSize::of(&definition)));
            text += &(definition + "\n");
        }
        self.project.forget(&format!("calls{}.ml", self.batch_count));
        self.batch_count += 1;
        let file = self.project.set(&format!("calls{}.ml", self.batch_count), &text);
        self.project.check(file, &Isolated);
        let mut items = self
            .elaborator
            .program_items(&self.project, file, Box::new(|| false))
            .into_iter()
            .skip(1)
            .peekable();
        let mut own = |range: &TextRange| {
            let inside = Vec::from_iter(std::iter::from_fn(|| {
                items.next_if(|it| it.span.range.start() < range.end())
            }));
            <[ProgramItem; 1]>::try_from(inside).ok().map(|[only]| only)
        };
        Batch { file, calls: ranges.iter().map(&mut own).collect(), ranges }
    }

    /// The first line of the error that one expression of the latest batch has, if it has any.
    pub(super) fn error_in(&self, batch: &Batch, index: usize) -> Option<String> {
        if batch.calls[index].as_ref().is_some_and(|it| !it.has_error) {
            return None;
        }
        Some(
            self.error_at(Span { file: batch.file, range: batch.ranges[index] })
                .map_or("it cannot be read".into(), |it| it.1),
        )
    }

    /// The place and the first line of the first error there.
    pub(super) fn error_at(&self, span: Span) -> Option<(TextRange, String)> {
        let error = crate::stepping::mistakes_in(&self.project, span).into_iter().next()?;
        Some((error.range, error.message.lines().next().unwrap_or_default().into()))
    }

    /// The type of an expression, and the declared types that it refers to.
    pub(super) fn domain_of(&mut self, expression: &str) -> Option<(Domain, Domains)> {
        let file = self.batch_of([format!("let it () = ({expression}\n)")].into_iter()).file;
        let domains = self.project.view(file).domains();
        let value = domains.values.first().filter(|it| it.parameters.len() == 1)?;
        Some((value.result.domain.clone(), domains))
    }

    /// The indexes of the program's items that these calls use, and of those that have to run for them.
    pub(super) fn reached_by<'c>(
        &mut self,
        calls: impl Iterator<Item = &'c ProgramItem>,
    ) -> [Vec<usize>; 2] {
        let (statements, count) =
            (calls.flat_map(|it| it.statements.clone()).collect(), self.items.len());
        self.items.push(ProgramItem {
            span: Span::NOWHERE,
            has_error: false,
            statements,
            values: Vec::new(),
        });
        let dependencies = Dependencies::of(&self.items, &|| false);
        self.items.pop();
        let both =
            dependencies.map(|it| [it.used_by(count), it.needed_by(count)]).unwrap_or_default();
        both.map(|all| all.into_iter().filter(|&it| it < count).collect())
    }

    /// Runs the items that the calls need, each once. It fails with the first that they use and that
    /// has no value, and a clause that says why.
    pub(super) fn prepare(&mut self, batch: &Batch) -> Result<(), (Span, String)> {
        let [used, needed] = self.reached_by(batch.calls.iter().flatten());
        for index in needed {
            if self.outcomes[index].is_none() {
                let item = &self.items[index];
                let (statements, has_error) = (item.statements.clone(), item.has_error);
                // One that does not end must leave steps for the others.
                let run = (!has_error)
                    .then(|| self.run_statements(statements, self.steps_left / 4 + 100_000));
                self.steps_left = self.steps_left.saturating_sub(run.as_ref().map_or(0, |it| it.2));
                self.outcomes[index] = Some(match run.map(|it| it.0) {
                    None => Some("has an error".into()),
                    Some(Some(Ending::Exception(text))) => Some(format!("raises `{text}`")),
                    Some(Some(Ending::Failure(clause))) => Some(clause),
                    Some(_) => None,
                });
            }
            if let Some(Some(why)) = self.outcomes[index].as_ref().filter(|_| used.contains(&index))
            {
                return Err((self.items[index].span, why.clone()));
            }
        }
        Ok(())
    }

    pub(super) fn run(&mut self, call: &ProgramItem, budget: u64) -> Observation {
        let (ending, output, steps) = self.run_statements(call.statements.clone(), budget);
        let value = || {
            Some(Ending::Value(Datum::of(
                self.machine.values(),
                self.machine.value_of(call.values.first()?.0)?,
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
        statements: Vec<hindsight_typeck::program::Statement>,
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
