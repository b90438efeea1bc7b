//! A run of a whole program, with no input or output of its own.

use hindsight_eval::{Cause, Host, Machine, Obstacle, Report, Status};
use hindsight_typeck::{Code, Diagnostic, Elaborator, FileId, Project};

/// The exit statuses that are not the program's own. The last is how a shell reports Ctrl+C.
pub(crate) const HAS_ERRORS: i32 = 1;
pub(crate) const FAILED: i32 = 2;
pub(crate) const INTERRUPTED: i32 = 130;

pub(crate) struct Run {
    machine: Machine,
    stage: Stage,
    failure: Option<Box<Report>>,
}

/// Whose code is running.
enum Stage {
    Program,
    AtExit,
    /// The program's own handler for an uncaught exception, if it has one.
    Handler,
}

/// Why nothing is run.
pub(crate) enum Refusal {
    /// Each file that has any, after those that it uses.
    Errors(Vec<(FileId, Vec<Diagnostic>)>),
    Obstacles(Vec<Obstacle>),
}

pub(crate) enum Progress {
    /// It needs more steps.
    Busy,
    /// The program waits for input.
    Waiting,
    TestFailed(Box<Report>),
    Ended(Ending),
}

pub(crate) struct Ending {
    pub(crate) status: i32,
    pub(crate) failure: Option<Box<Report>>,
}

impl Run {
    /// `files` are those of [`Project::check_program`]. The program knows each by its name without
    /// `folder`.
    pub(crate) fn new(
        project: &Project,
        files: &[FileId],
        folder: &str,
        mut machine: Machine,
    ) -> Result<Self, Refusal> {
        let errors = files.iter().rev().map(|&it| (it, errors_of(project, it)));
        let errors = Vec::from_iter(errors.filter(|it| !it.1.is_empty()));
        if !errors.is_empty() {
            return Err(Refusal::Errors(errors));
        }
        let program = files.first().map(|&it| Elaborator::in_folder(folder).program(project, it));
        machine.load(program.unwrap_or_default()).map_err(Refusal::Obstacles)?;
        Ok(Self { machine, stage: Stage::Program, failure: None })
    }

    /// As in OCaml, the functions of `at_exit` run before an uncaught exception is reported.
    pub(crate) fn step(&mut self, host: &mut dyn Host, steps: u64) -> Progress {
        match (self.machine.run(host, steps), &self.stage) {
            (Status::Paused, _) => {}
            (Status::Waiting, _) => return Progress::Waiting,
            (Status::TestFailed(report), _) => {
                self.machine.flush(host);
                return Progress::TestFailed(report);
            }
            (Status::Exited(status), stage) => {
                self.failure.take_if(|_| matches!(stage, Stage::Handler));
                return Progress::Ended(self.end(status, host));
            }
            (Status::Finished | Status::Failed(_), Stage::Handler) => {
                let cause = self.failure.as_ref().map(|it| it.cause);
                let status =
                    cause.map_or(0, |it| if it == Cause::Hole { HAS_ERRORS } else { FAILED });
                return Progress::Ended(self.end(status, host));
            }
            (Status::Finished, Stage::AtExit) => {
                self.stage = Stage::Handler;
                self.machine.load_handling_of_uncaught();
            }
            // If one function of `at_exit` has failed, the others still run.
            (status, _) => {
                if let Status::Failed(report) = status {
                    self.failure.get_or_insert(report);
                }
                self.stage = Stage::AtExit;
                self.machine.load_ending();
            }
        }
        Progress::Busy
    }

    pub(crate) fn interrupt(&mut self, host: &mut dyn Host) -> Ending {
        self.failure = Some(Box::new(self.machine.interrupt()));
        self.end(INTERRUPTED, host)
    }

    fn end(&mut self, status: i32, host: &mut dyn Host) -> Ending {
        self.machine.flush(host);
        Ending { status, failure: self.failure.take() }
    }
}

impl Refusal {
    pub(crate) fn status(&self) -> i32 {
        match self {
            Self::Errors(_) => HAS_ERRORS,
            Self::Obstacles(_) => FAILED,
        }
    }
}

/// The errors that keep a file from being run. A hole stops a run only when it is reached.
pub(crate) fn errors_of(project: &Project, file: FileId) -> Vec<Diagnostic> {
    let mut diagnostics = project.view(file).diagnostics();
    diagnostics.retain(|it| it.is_error() && it.code != Code::TypedHole);
    diagnostics
}
