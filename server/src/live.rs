//! Live values: a file is run item by item, with no files, input or clock and under a budget of
//! steps, for what can be shown beside its code.

mod assertions;
mod confinement;
mod findings;
#[cfg(test)]
mod tests;

use hindsight_eval::{Cause, Limits, Machine, Report, Status};
use hindsight_typeck::{Elaborator, FileId, ProgramItem, Project};

use self::confinement::{Confinement, Need};
pub(crate) use self::findings::{Failure, Findings};
use crate::dependencies::Dependencies;

/// The steps that one item may take, and a whole file. Once those are gone, each item has the least.
const STEPS_OF_AN_ITEM: u64 = 10_000_000;
const STEPS_OF_A_FILE: u64 = 30_000_000;
const LEAST_STEPS: u64 = 50_000;

/// A slice cannot be interrupted, and takes some tens of microseconds.
const SLICE: u64 = 2_000;

/// These are small, since to collect the heap is part of one slice.
pub(crate) const LIMITS: Limits = Limits { stack: 32 << 20, heap: 32 << 20 };

pub(crate) struct Evaluation {
    file: FileId,
    /// Those of the modules that the file uses come first.
    items: Vec<ProgramItem>,
    dependencies: Dependencies,
    /// The item that is running, or that starts next.
    current: usize,
    running: Option<Running>,
    steps_left: u64,
    pub(crate) findings: Findings,
}

struct Running {
    host: Confinement,
    budget: u64,
    taken: u64,
    /// How it has ended, while the library prints what it has held back.
    outcome: Option<Outcome>,
}

enum Outcome {
    Finished,
    /// By an exception, at a hole or at a limit.
    Failed(Box<Report>),
    Exited(i32),
    /// The report says where it was.
    OutOfSteps(u64, Box<Report>),
    /// A real run has more, so it may not get to the handler that this one would.
    OutOfMemory,
    /// What it would do from here on is not known.
    Lacks(Need),
}

impl Evaluation {
    /// The file has to have been checked as a program. `None` if it is interrupted.
    pub(crate) fn new(
        project: &Project,
        file: FileId,
        is_interrupted: impl Fn() -> bool + Clone + 'static,
    ) -> Option<Self> {
        let name = project.name(file).unwrap_or_default();
        let folder = format!("{}/", crate::workspace::path::parent(name));
        let items = Elaborator::in_folder(&folder).program_items(
            project,
            file,
            Box::new(is_interrupted.clone()),
        );
        let dependencies = Dependencies::of(&items, &is_interrupted)?;
        let findings = Findings::default();
        let steps_left = STEPS_OF_A_FILE;
        Some(Self { file, items, dependencies, current: 0, running: None, steps_left, findings })
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.current == self.items.len()
    }

    /// Does one short piece of work. It has to get the same machine each time, at first a fresh one.
    pub(crate) fn step(&mut self, machine: &mut Machine) {
        let Some(mut running) = self.running.take() else { return self.start_item(machine) };
        let status = machine.run(&mut running.host, SLICE);
        running.taken = running.taken.saturating_add(machine.steps_taken());
        let outcome = match (status, running.host.need()) {
            (_, Some(need)) => {
                machine.interrupt();
                Some(Outcome::Lacks(need))
            }
            (Status::Failed(report), _) if report.cause == Cause::StackOverflow => {
                Some(Outcome::Failed(report))
            }
            _ if machine.has_run_out_of_memory() => {
                machine.interrupt();
                Some(Outcome::OutOfMemory)
            }
            (Status::Finished, _) => Some(Outcome::Finished),
            (Status::Failed(report), _) => Some(Outcome::Failed(report)),
            (Status::Exited(status), _) => Some(Outcome::Exited(status)),
            _ if running.taken >= running.budget => {
                Some(Outcome::OutOfSteps(running.budget, Box::new(machine.interrupt())))
            }
            (Status::TestFailed(report), _) => {
                self.findings.add_failure(*report, self.file);
                None
            }
            (Status::Paused | Status::Waiting, _) => None,
        };
        match (outcome, running.outcome.take()) {
            (Some(_), Some(outcome)) => return self.end_item(&outcome, running, machine),
            (Some(outcome), None) => {
                machine.load_phrase_ending();
                running.budget = running.taken.saturating_add(LEAST_STEPS);
                running.outcome = Some(outcome);
            }
            (None, earlier) => running.outcome = earlier,
        }
        self.running = Some(running);
    }

    fn start_item(&mut self, machine: &mut Machine) {
        let (index, file) = (self.current, self.file);
        let Some(item) = self.items.get(index) else { return };
        if !self.dependencies.is_needed(index) {
            self.current += 1;
        } else if item.has_error || self.dependencies.uses_stopped(index) {
            self.cut_short();
        } else if self.dependencies.reads_arguments(index) {
            if item.span.file == file && !self.dependencies.is_function(index) {
                self.findings.add_item(item, &Outcome::Lacks(Need::Arguments), "", machine);
            }
            self.cut_short();
        } else if machine.load(item.statements.clone()).is_err() {
            self.cut_short();
        } else {
            let budget = self.steps_left.clamp(LEAST_STEPS, STEPS_OF_AN_ITEM);
            let host = Confinement::default();
            self.running = Some(Running { host, budget, taken: 0, outcome: None });
        }
    }

    fn end_item(&mut self, outcome: &Outcome, mut running: Running, machine: &mut Machine) {
        self.steps_left = self.steps_left.saturating_sub(running.taken);
        machine.flush(&mut running.host);
        let item = &self.items[self.current];
        if item.span.file == self.file {
            self.findings.add_item(item, outcome, &running.host.printed(), machine);
        }
        match outcome {
            Outcome::Finished => self.current += 1,
            // A real run ends here too, so nothing that it would have done is missing.
            Outcome::Failed(report) if is_certain(report) => self.stop_users(),
            Outcome::Exited(_) => self.stop_users(),
            _ => self.cut_short(),
        }
    }

    fn stop_users(&mut self) {
        self.dependencies.stop(self.current);
        self.current += 1;
    }

    fn cut_short(&mut self) {
        self.dependencies.stop_what_it_may_change(self.current);
        self.stop_users();
    }
}

/// Whether a real run, which has more memory, would fail in the same way.
fn is_certain(report: &Report) -> bool {
    report.cause == Cause::Exception
}
