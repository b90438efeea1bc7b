//! The queue of jobs for the analysis. It runs each in turn, and publishes diagnostics whenever none
//! is waiting. So there is no debounce delay, and a version that is already stale is skipped.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

use hindsight_typeck::System;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::notification::PublishDiagnostics;

use super::interruption::WaitingEdits;
use super::session::Session;
use super::transport;
use crate::platform::Platform;

type Job = Box<dyn FnOnce(&mut Session) + Send>;

pub(super) struct Worker {
    jobs: mpsc::Sender<Job>,
    edits: WaitingEdits,
}

/// The other end of a [`Worker`]. It has the documents, which tower-lsp's handlers cannot hold, since
/// those have to be `Send`.
pub(super) struct Analysis {
    jobs: mpsc::Receiver<Job>,
    session: Session,
}

pub(super) fn start(platform: &'static dyn Platform, system: System) -> (Worker, Analysis) {
    let ((sender, receiver), edits) = (mpsc::channel(), WaitingEdits::new(platform));
    let session = Session::new(platform, system, edits.clone());
    (Worker { jobs: sender, edits }, Analysis { jobs: receiver, session })
}

impl Worker {
    /// Queues a notification that leaves the answers to earlier requests good, so it waits for them.
    pub(super) fn tell(&self, news: impl FnOnce(&mut Session) + Send + 'static) {
        let _ = self.jobs.send(Box::new(news));
    }

    /// Queues an edit. It interrupts a check that is running.
    pub(super) fn change(&self, change: impl FnOnce(&mut Session) + Send + 'static) {
        self.edits.add_one();
        let _ = self.jobs.send(Box::new(move |session| {
            session.edits.remove_one();
            change(session);
        }));
    }

    /// Queues a request. Dropping the future cancels it, which is what `$/cancelRequest` does.
    pub(super) fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(&mut Session) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> {
        let (reply, answer) = oneshot::channel();
        let _ = self.jobs.send(Box::new(move |session| {
            if !reply.is_closed() {
                let _ = reply.send(question(session));
            }
        }));
        // Only a panic drops the reply unsent.
        async { answer.await.unwrap_or_else(|_| Err(Error::internal_error())) }
    }
}

impl Analysis {
    /// Returns whether a job was waiting.
    pub(super) fn run_one_job(&mut self) -> bool {
        self.jobs.try_recv().map(|job| self.catching_panics(job)).is_ok()
    }

    pub(super) fn publish(&mut self) {
        self.catching_panics(|session| {
            let platform = session.documents.platform;
            session.publish(&|it| _ = transport::notify::<PublishDiagnostics>(platform, it));
            for (method, params) in session.take_requests() {
                let _ = transport::request(platform, method, params);
            }
        });
    }

    pub(super) fn time_to_evaluation(&self) -> Option<Duration> {
        self.session.time_to_evaluation()
    }

    pub(super) fn evaluate(&mut self) {
        self.catching_panics(Session::evaluate);
    }

    pub(super) fn give_up_values(&mut self) {
        self.session.give_up_values();
    }

    /// After a panic any cached result may be inconsistent, so all are rebuilt from the text.
    fn catching_panics(&mut self, job: impl FnOnce(&mut Session)) {
        if catch_unwind(AssertUnwindSafe(|| job(&mut self.session))).is_err() {
            self.session.documents.rebuild_from_text();
            self.session.give_up_values();
        }
    }
}

#[cfg(test)]
mod tests {
    use futures::executor::block_on;
    use tower_lsp::jsonrpc::ErrorCode;
    use tower_lsp::lsp_types::{TextDocumentItem, Url};

    use super::*;
    use crate::platform::mock::Windows;

    #[test]
    fn a_panic_fails_one_request_and_keeps_the_documents() {
        let (worker, mut analysis) = start(Windows::with(&[]), System::Hm);
        let uri = Url::parse("untitled:a").unwrap();
        let document = TextDocumentItem::new(uri.clone(), String::new(), 1, "let x = 1".into());
        worker.change(move |session| session.open(document));

        let failed = worker.ask::<()>(|_| panic!("a bug"));
        let signature = worker.ask(move |session| {
            Ok(session.view(&uri)?.map(|it| it.project.view(it.file).signature()))
        });
        while analysis.run_one_job() {}
        assert_eq!(block_on(failed).unwrap_err().code, ErrorCode::InternalError);
        assert_eq!(block_on(signature), Ok(Some("val x : int\n".into())));
    }

    #[test]
    fn a_cancelled_question_is_not_worked_on() {
        let (worker, mut analysis) = start(Windows::with(&[]), System::Hm);
        let (sender, worked_on) = mpsc::channel();
        let ask = |name| {
            let sender = sender.clone();
            worker.ask(move |_| Ok(sender.send(name)))
        };
        drop(ask("cancelled"));
        let wanted = ask("wanted");
        while analysis.run_one_job() {}
        block_on(wanted).unwrap().unwrap();
        assert_eq!(worked_on.try_iter().collect::<Vec<_>>(), ["wanted"]);
    }
}
