//! When live values are worked out: after the diagnostics, in slices between messages, and again
//! when a file of the program changes.

use std::time::Duration;

use hindsight_eval::Machine;
use hindsight_typeck::{FileId, Progress};
use tokio::sync::oneshot;
use tower_lsp::lsp_types::Url;

use super::session::Session;
use crate::live::{Evaluation, Findings, LIMITS};
use crate::workspace::{is_dune_file, path};

/// How long the client has to have made no edit. So the edits of a burst wait for no evaluation.
const QUIET: Duration = Duration::from_millis(20);

/// How long an evaluation goes on before other messages get their turn. An edit ends it sooner.
const TURN: Duration = Duration::from_millis(4);

#[derive(Default)]
pub(super) struct LiveValues {
    running: Option<Running>,
    /// To free one takes time, so that waits until the edit that ended it has its diagnostics.
    abandoned: Option<Running>,
    /// One on which nothing has run.
    spare: Option<Machine>,
    not_before: Duration,
    /// The requests that wait for a document's values. To drop one fails it.
    waiting: Vec<(Url, oneshot::Sender<()>)>,
}

struct Running {
    /// The document, and then the other files of its program.
    files: Vec<FileId>,
    evaluation: Evaluation,
    machine: Machine,
}

/// Those of a document as it is now.
#[derive(Default)]
pub(super) struct Values {
    pub(super) findings: Findings,
    files: Vec<FileId>,
}

impl Session {
    /// Forgets the values that an edit of this document can change, or with `None` all of them.
    pub(super) fn forget_values(&mut self, edited: Option<(&Url, FileId)>) {
        if !self.client.settings.live_values {
            return;
        }
        let live = &mut self.live;
        live.abandoned = live.running.take().or(live.abandoned.take());
        live.not_before = self.documents.platform.now() + QUIET;
        live.waiting.retain(|it| edited.is_none_or(|(uri, _)| *uri != it.0));
        for document in &mut self.documents.open {
            let is_edited = edited.is_some_and(|(_, file)| file == document.file);
            let is_affected = |it: &mut Values| {
                is_edited || edited.is_none_or(|(_, file)| it.files.contains(&file))
            };
            if document.values.take_if(is_affected).is_some() && !is_edited {
                (document.is_stale, self.needs_refresh) = (true, true);
            }
        }
    }

    /// The first open document whose values are wanted and not known.
    fn unevaluated(&self) -> Option<usize> {
        let has_code = |name: &str| {
            !["mli", "mll", "mly"].contains(&path::extension(name)) && !is_dune_file(name)
        };
        let open = if self.client.settings.live_values { &self.documents.open[..] } else { &[] };
        open.iter()
            .position(|it| it.values.is_none() && !it.file.is_library() && has_code(&it.name))
    }

    /// If values are still to come for this document, something to wait for them with.
    pub(super) fn await_values(&mut self, uri: &Url) -> Option<oneshot::Receiver<()>> {
        self.unevaluated()?;
        let document = &self.documents.open[self.documents.index_of(uri)?];
        document.values.is_none().then(|| {
            let (sender, receiver) = oneshot::channel();
            self.live.waiting.push((uri.clone(), sender));
            receiver
        })
    }

    /// How soon [`evaluate`](Self::evaluate) has something to do.
    pub(super) fn time_to_evaluation(&self) -> Option<Duration> {
        let has_work = self.unevaluated().is_some() || !self.live.waiting.is_empty();
        has_work.then(|| self.live.not_before.saturating_sub(self.documents.platform.now()))
    }

    /// Works on the values for one turn.
    pub(super) fn evaluate(&mut self) {
        let platform = self.documents.platform;
        let deadline = platform.now() + TURN;
        if self.time_to_evaluation() != Some(Duration::ZERO) || self.edits.any() {
            return;
        }
        if let Some(Running { machine, .. }) = self.live.abandoned.take() {
            self.live.spare = Some(machine.renewed(LIMITS));
        }
        let Some(mut running) = self.live.running.take().or_else(|| self.start_evaluation()) else {
            return self.answer_waiting();
        };
        while !running.evaluation.is_finished() {
            if self.edits.any() || platform.now() > deadline {
                self.live.running = Some(running);
                return;
            }
            running.evaluation.step(&mut running.machine);
        }
        let Running { files, evaluation: Evaluation { findings, .. }, machine } = running;
        self.live.spare = Some(machine.renewed(LIMITS));
        if let Some(document) = self.documents.open.iter_mut().find(|it| it.file == files[0]) {
            let has_warnings = !findings.failures.is_empty();
            document.is_stale |= has_warnings;
            self.needs_refresh |= has_warnings && self.client.pulls_diagnostics;
            document.values = Some(Values { findings, files });
        }
        self.answer_waiting();
    }

    fn start_evaluation(&mut self) -> Option<Running> {
        let index = self.unevaluated()?;
        let (file, edits) = (self.documents.open[index].file, self.edits.clone());
        let is_interrupted = move || edits.any();
        let host = self.documents.workspace.interruptible(&is_interrupted);
        let project = &mut self.documents.project;
        let files = project.check_program(file, &host);
        if files.iter().any(|&it| project.check(it, &host) == Progress::Interrupted) {
            return None;
        }
        let evaluation = Evaluation::new(project, file, is_interrupted.clone())?;
        let machine = self.live.spare.take().unwrap_or_else(|| Machine::new(LIMITS));
        Some(Running { files, evaluation, machine })
    }

    fn answer_waiting(&mut self) {
        let (documents, is_all_done) = (&self.documents, self.unevaluated().is_none());
        let is_ready = |(uri, _): &mut (Url, _)| {
            is_all_done
                || documents.index_of(uri).is_none_or(|it| documents.open[it].values.is_some())
        };
        self.live.waiting.extract_if(.., is_ready).for_each(|it| _ = it.1.send(()));
    }

    /// After a panic, no document is evaluated until its next edit, or the panic would come again.
    pub(super) fn give_up_values(&mut self) {
        self.live = LiveValues::default();
        self.documents.open.iter_mut().for_each(|it| it.values = Some(Values::default()));
    }
}
