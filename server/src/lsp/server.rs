//! The server, on any platform. Its caller hands it messages, and then lets it work.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use futures::executor::LocalPool;
use futures::task::LocalSpawnExt;
use hindsight_typeck::System;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};

use super::dispatch::{self, Exit};
use super::transport::{self, Incoming};
use super::worker::{self, Analysis};
use crate::platform::Platform;

pub struct Server {
    incoming: UnboundedSender<Incoming>,
    dispatch: LocalPool,
    analysis: Analysis,
    exit: Rc<Cell<Option<Exit>>>,
}

impl Server {
    pub fn new(platform: &'static dyn Platform, system: System) -> Self {
        let (worker, analysis) = worker::start(platform, system);
        let (incoming, receiver) = unbounded_channel();
        let (dispatch, exit) = (LocalPool::new(), Rc::new(Cell::new(None)));
        let outcome = exit.clone();
        // Only a pool that has been dropped refuses a task.
        let _ = dispatch.spawner().spawn_local(async move {
            let Ok((exit, last_replies)) = dispatch::run(receiver, worker, platform).await else {
                return outcome.set(Some(Exit::Abrupt));
            };
            outcome.set(Some(exit));
            let _ = last_replies.await;
        });
        Self { incoming, dispatch, analysis, exit }
    }

    /// Queues a message, which has no header.
    pub fn receive(&self, message: &[u8]) {
        self.queue(transport::decode(message));
    }

    pub(super) fn queue(&self, message: Incoming) {
        let _ = self.incoming.send(message);
    }

    /// Handles every message that is queued, and then publishes diagnostics. So only the last of
    /// several edits is checked. Returns how the session ended, if it has.
    pub fn run(&mut self) -> Option<Exit> {
        self.dispatch.run_until_stalled();
        while self.analysis.run_one_job() {
            self.dispatch.run_until_stalled();
        }
        if self.exit.get().is_none() {
            self.analysis.publish();
        }
        self.exit.get()
    }

    /// How soon [`evaluate`](Self::evaluate) is to be called, unless a message comes first.
    pub fn time_to_evaluation(&self) -> Option<Duration> {
        self.analysis.time_to_evaluation()
    }

    /// Works on live values for a few milliseconds, or until an edit is on its way.
    pub fn evaluate(&mut self) -> Option<Exit> {
        self.analysis.evaluate();
        // A client that gets the hints has the warnings that go with them.
        self.analysis.publish();
        self.run()
    }

    /// Leaves the open documents without live values until they are next edited.
    pub fn give_up_values(&mut self) {
        self.analysis.give_up_values();
    }
}

#[cfg(test)]
mod tests;
