//! A console that runs one program to its end.

use hindsight_eval::{Machine, Report};
use hindsight_syntax::TextRange;
use hindsight_typeck::{Choice, FileId, Project, System};

use super::streams::Streams;
use super::{Event, Job, SLICE, Speaker, State};
use crate::run::{Ending, Progress, Refusal, Run};
use crate::terminal::{self, SourceLabel, Sources};
use crate::workspace::{Workspace, path};

/// How many slices a program has for getting to its tests, when they are only listed.
const SLICES_FOR_LISTING: u64 = 150;

pub(super) struct Program {
    files: Files,
    run: Run,
    slices: u64,
}

/// Each is called by its path from the folder of the one that is run.
struct Files {
    project: Project,
    folder: String,
}

impl Sources for Files {
    fn label<'a>(&'a self, file: FileId, range: TextRange, message: &'a str) -> SourceLabel<'a> {
        let name = path::written_from(&self.folder, self.project.name(file).unwrap_or_default());
        SourceLabel {
            name,
            text: self.project.source(file).map_or("", |it| it.text()),
            range,
            message,
        }
    }
}

impl Program {
    /// `None` if it has ended already.
    pub(super) fn start(
        (name, text): (&str, &str),
        system: System,
        workspace: &Workspace,
        machine: Machine,
        streams: &mut Streams,
    ) -> Option<Self> {
        let mut project = Project::with_system(Choice::Default(system));
        let file = project.add(name, text, workspace);
        let used = project.check_program(file, workspace);
        let files = Files { project, folder: path::parent(name).into() };
        match Run::new(&files.project, &used, &format!("{}/", files.folder), machine) {
            Ok(run) if streams.job != Job::Prepare => return Some(Self { files, run, slices: 0 }),
            Ok(_) => streams.end(0),
            Err(refusal) => {
                streams.say(Speaker::Report, terminal::refusal(&files, &refusal));
                let needs_ocaml = matches!(refusal, Refusal::Obstacles(_));
                streams.send(Event::Ended { status: refusal.status(), needs_ocaml });
            }
        }
        None
    }

    /// `None` if it has ended.
    pub(super) fn step(&mut self, streams: &mut Streams) -> Option<State> {
        self.slices += 1;
        if streams.job == Job::ListTests && self.slices > SLICES_FOR_LISTING {
            self.interrupt(streams);
            return None;
        }
        match self.run.step(streams, SLICE) {
            Progress::Busy => {}
            Progress::Waiting => return Some(State::Input),
            Progress::TestFailed(report) => self.report(&report, streams),
            Progress::Ended(ending) => {
                self.end(&ending, streams);
                return None;
            }
        }
        Some(State::Running)
    }

    pub(super) fn interrupt(&mut self, streams: &mut Streams) {
        let ending = self.run.interrupt(streams);
        self.end(&ending, streams);
    }

    fn end(&self, Ending { status, failure }: &Ending, streams: &Streams) {
        failure.iter().for_each(|it| self.report(it, streams));
        streams.end(*status);
    }

    fn report(&self, report: &Report, streams: &Streams) {
        if matches!(streams.job, Job::RunTests { .. }) {
            let file = report.span.and_then(|it| self.files.project.name(it.file));
            let line = report.span.map(|it| self.files.label(it.file, it.range, "").line());
            let (message, line) = (report.message.clone(), line.unwrap_or_default());
            streams.send(Event::Failure { message, file: file.map(String::from), line });
        }
        streams.say(Speaker::Report, terminal::failure(&self.files, report));
    }
}
