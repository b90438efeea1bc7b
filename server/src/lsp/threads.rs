//! The server on standard input and output, with a thread that reads, one that dispatches and one
//! that analyses.

use std::io::{self, BufReader};
use std::process::ExitCode;
use std::thread;
use std::time::Duration;

use hindsight_typeck::{System, limits, preload_library};
use tracing::Level;

use super::dispatch::{self, Exit};
use super::{transport, worker};
use crate::platform::Native;

/// How long the requests that are still running at exit may take to finish.
const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(1);

/// Serves one client until it says `exit` or goes away.
pub fn serve(system: System) -> ExitCode {
    let level =
        std::env::var("HINDSIGHT_LOG").ok().and_then(|it| it.parse().ok()).unwrap_or(Level::WARN);
    tracing_subscriber::fmt()
        .with_writer(io::stderr)
        .with_max_level(level)
        .log_internal_errors(false)
        .init();
    match run(system) {
        Ok(Exit::AfterShutdown) => ExitCode::SUCCESS,
        Ok(Exit::Abrupt) => ExitCode::FAILURE,
        Err(error) => {
            tracing::error!("the server cannot go on: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(system: System) -> io::Result<Exit> {
    let (worker, inbox) = worker::channel(&Native);
    thread::Builder::new().name("analysis".into()).stack_size(limits::STACK_SIZE).spawn(
        move || {
            // This runs while the client is still sending `initialize`.
            preload_library();
            inbox.start(system).run_until_closed();
        },
    )?;
    let (sender, incoming) = tokio::sync::mpsc::unbounded_channel();
    thread::Builder::new().name("transport".into()).spawn(move || {
        transport::messages(BufReader::new(io::stdin().lock()))
            .try_for_each(|message| sender.send(message).ok())
    })?;
    tokio::runtime::Builder::new_current_thread().enable_time().build()?.block_on(async {
        let (exit, last_replies) = dispatch::run(incoming, worker, &Native).await?;
        tokio::time::timeout(SHUTDOWN_TIMEOUT, last_replies).await.unwrap_or(Ok(()))?;
        Ok(exit)
    })
}
