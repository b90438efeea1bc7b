//! The language server.
//!
//! ```text
//! stdin ─ transport ─▶ dispatch ─▶ tower-lsp ─▶ backend ─▶ worker: session ─▶ ide
//!         (a thread)   (tokio, which writes the replies)    (the analysis thread)
//! ```
//!
//! Messages reach the worker in the order in which they arrive, so no request overtakes an edit.

mod backend;
mod capabilities;
mod convert;
mod dispatch;
mod documents;
mod features;
mod library_files;
mod parent;
mod session;
mod settings;
pub mod transport;
mod watching;
mod worker;

use std::io::{self, BufReader};
use std::process::ExitCode;

use hindsight_typeck::System;
use tower_lsp::LspService;
use tracing::Level;

use self::backend::Backend;
pub(crate) use self::parent::exit_with_process;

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
        Ok(dispatch::Exit::AfterShutdown) => ExitCode::SUCCESS,
        Ok(dispatch::Exit::Abrupt) => ExitCode::FAILURE,
        Err(error) => {
            tracing::error!("the server cannot go on: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(system: System) -> io::Result<dispatch::Exit> {
    let (worker, inbox) = worker::channel();
    inbox.spawn(system)?;
    let (sender, incoming) = tokio::sync::mpsc::unbounded_channel();
    std::thread::Builder::new().name("transport".into()).spawn(move || {
        transport::messages(BufReader::new(io::stdin().lock()))
            .try_for_each(|message| sender.send(message).ok())
    })?;
    let (service, socket) = LspService::build(|client| Backend { client, worker })
        .custom_method("workspace/textDocumentContent", Backend::library_file)
        .custom_method("hindsight/explain", Backend::explain)
        .custom_method("hindsight/search", Backend::search)
        .custom_method("hindsight/nextHole", Backend::next_hole)
        .custom_method("hindsight/phrase", Backend::phrase)
        .custom_method("hindsight/program", Backend::program)
        .finish();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    runtime.block_on(dispatch::run(incoming, service, socket))
}
