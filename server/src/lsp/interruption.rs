//! Stopping work that an edit has made stale.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::platform::Platform;

/// A check is interrupted by a waiting edit only after it has run this long. A shorter check is
/// left to finish, so that a request which came before the edit still gets its answer.
const MIN_RUN_TIME: Duration = Duration::from_millis(2);

/// The edits that the client has sent and the session has not yet made.
#[derive(Clone)]
pub(super) struct WaitingEdits {
    queued: Arc<AtomicUsize>,
    platform: &'static dyn Platform,
}

impl WaitingEdits {
    pub(super) fn new(platform: &'static dyn Platform) -> Self {
        Self { queued: Arc::default(), platform }
    }

    pub(super) fn add_one(&self) {
        self.queued.fetch_add(1, Ordering::Relaxed);
    }

    pub(super) fn remove_one(&self) {
        self.queued.fetch_sub(1, Ordering::Relaxed);
    }

    pub(super) fn any(&self) -> bool {
        self.queued.load(Ordering::Relaxed) > 0 || self.platform.has_unread_edit()
    }

    /// A test of whether work that starts now should stop.
    pub(super) fn interruption(&self) -> impl Fn() -> bool {
        let deadline = self.platform.now() + MIN_RUN_TIME;
        move || self.any() && self.platform.now() > deadline
    }
}
