//! The analysis thread. It runs each job in turn, and publishes diagnostics whenever no job is
//! waiting. So there is no debounce delay, and a version that is already stale is skipped.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};

use hindsight_typeck::{System, limits, preload_library};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::PublishDiagnosticsParams;
use tower_lsp::lsp_types::notification::PublishDiagnostics;

use super::session::Session;
use super::transport;

type Job = Box<dyn FnOnce(&mut Session) + Send>;

pub(super) struct Worker {
    jobs: mpsc::Sender<Job>,
    changes_waiting: Arc<AtomicUsize>,
}

pub(super) struct Inbox {
    jobs: mpsc::Receiver<Job>,
    changes_waiting: Arc<AtomicUsize>,
}

pub(super) fn channel() -> (Worker, Inbox) {
    let (sender, receiver) = mpsc::channel();
    let changes_waiting = Arc::<AtomicUsize>::default();
    (
        Worker { jobs: sender, changes_waiting: changes_waiting.clone() },
        Inbox { jobs: receiver, changes_waiting },
    )
}

impl Worker {
    /// Queues a notification that leaves the answers to earlier requests good, so it waits for them.
    pub(super) fn tell(&self, news: impl FnOnce(&mut Session) + Send + 'static) {
        let _ = self.jobs.send(Box::new(news));
    }

    /// Queues an edit. It interrupts a check that is running.
    pub(super) fn change(&self, change: impl FnOnce(&mut Session) + Send + 'static) {
        let waiting = self.changes_waiting.clone();
        waiting.fetch_add(1, Ordering::Relaxed);
        let _ = self.jobs.send(Box::new(move |session| {
            waiting.fetch_sub(1, Ordering::Relaxed);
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

impl Inbox {
    /// Starts the thread. It writes its diagnostics itself, which is faster than waking another
    /// thread to.
    pub(super) fn spawn(self, system: System) -> io::Result<()> {
        let publish = |params: PublishDiagnosticsParams| {
            let _ = transport::notify::<PublishDiagnostics>(params);
        };
        let thread =
            std::thread::Builder::new().name("analysis".into()).stack_size(limits::STACK_SIZE);
        thread.spawn(move || self.work(system, &publish)).map(drop)
    }

    fn work(self, system: System, publish: &dyn Fn(PublishDiagnosticsParams)) {
        // This runs while the client is still sending `initialize`.
        preload_library();
        let mut session = Session::new(system, self.changes_waiting);
        while let Ok(first) = self.jobs.recv() {
            for job in [first].into_iter().chain(self.jobs.try_iter()) {
                catching_panics(&mut session, job);
            }
            catching_panics(&mut session, |session| {
                session.publish(publish);
                for (method, params) in session.take_requests() {
                    let _ = transport::request(method, params);
                }
            });
        }
    }
}

/// Runs a job. After a panic any cached result may be inconsistent, so all are rebuilt from the
/// text.
fn catching_panics(session: &mut Session, job: impl FnOnce(&mut Session)) {
    if catch_unwind(AssertUnwindSafe(|| job(session))).is_err() {
        session.documents.rebuild_from_text();
    }
}

#[cfg(test)]
mod tests {
    use futures::executor::block_on;
    use tower_lsp::jsonrpc::ErrorCode;
    use tower_lsp::lsp_types::{TextDocumentItem, Url};

    use super::*;

    #[test]
    fn a_panic_fails_one_request_and_keeps_the_documents() {
        let (worker, inbox) = channel();
        std::thread::spawn(move || inbox.work(System::Hm, &drop));
        let uri = Url::parse("untitled:a").unwrap();
        let document = TextDocumentItem::new(uri.clone(), String::new(), 1, "let x = 1".into());
        worker.change(move |session| session.open(document));

        let failed = block_on(worker.ask::<()>(|_| panic!("a bug")));
        assert_eq!(failed.unwrap_err().code, ErrorCode::InternalError);
        let signature = worker
            .ask(move |session| Ok(session.view(&uri)?.map(|it| it.project.signature(it.file))));
        assert_eq!(block_on(signature), Ok(Some("val x : int\n".into())));
    }

    #[test]
    fn a_cancelled_question_is_not_worked_on() {
        let (worker, inbox) = channel();
        let (sender, worked_on) = mpsc::channel();
        let ask = |name| {
            let sender = sender.clone();
            worker.ask(move |_| Ok(sender.send(name)))
        };
        drop(ask("cancelled"));
        let wanted = ask("wanted");
        std::thread::spawn(move || inbox.work(System::Hm, &drop));
        block_on(wanted).unwrap().unwrap();
        assert_eq!(worked_on.try_iter().collect::<Vec<_>>(), ["wanted"]);
    }
}
