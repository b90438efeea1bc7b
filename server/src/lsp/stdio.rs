//! The server on standard input and output. A second thread reads, so that a long check can see that
//! an edit is waiting.

use std::io::{self, BufReader};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use hindsight_typeck::{System, preload_library, with_deep_stack};
use tower_lsp::jsonrpc::Request;
use tower_lsp::lsp_types::notification::{DidChangeTextDocument, Notification};
use tracing::Level;

use super::transport::{self, Incoming};
use super::{Exit, Server};
use crate::platform::Native;

/// Serves one client until it says `exit` or goes away.
pub fn serve(system: System) -> ExitCode {
    let level =
        std::env::var("HINDSIGHT_LOG").ok().and_then(|it| it.parse().ok()).unwrap_or(Level::WARN);
    tracing_subscriber::fmt()
        .with_writer(io::stderr)
        .with_max_level(level)
        .log_internal_errors(false)
        .init();
    match start_reading().and_then(|input| with_deep_stack(move || run(system, &input))) {
        Ok(Exit::AfterShutdown) => ExitCode::SUCCESS,
        Ok(Exit::Abrupt) => ExitCode::FAILURE,
        Err(error) => {
            tracing::error!("the server cannot go on: {error}");
            ExitCode::from(2)
        }
    }
}

fn start_reading() -> io::Result<mpsc::Receiver<Incoming>> {
    let (sender, input) = mpsc::channel();
    thread::Builder::new().name("transport".into()).spawn(move || {
        let exit = Incoming::Call(Request::build("exit").finish());
        for message in transport::messages(BufReader::new(io::stdin().lock())).chain([exit]) {
            Native::count_unread_edits(is_edit(&message).into());
            let _ = sender.send(message);
        }
    })?;
    Ok(input)
}

fn run(system: System, input: &mpsc::Receiver<Incoming>) -> Exit {
    // This runs while the client is still sending `initialize`.
    preload_library();
    let mut server = Server::new(&Native, system);
    let exit = loop {
        let received = match server.time_to_evaluation() {
            Some(delay) => input.recv_timeout(delay),
            None => input.recv().map_err(RecvTimeoutError::from),
        };
        let exit = match received {
            Ok(first) => {
                for message in [first].into_iter().chain(input.try_iter()) {
                    Native::count_unread_edits(-isize::from(is_edit(&message)));
                    server.queue(message);
                }
                server.run()
            }
            Err(RecvTimeoutError::Timeout) => server.evaluate(),
            Err(RecvTimeoutError::Disconnected) => Some(Exit::Abrupt),
        };
        if let Some(exit) = exit {
            break exit;
        }
    };
    // The process is about to end, which frees a large tree far sooner than dropping it does.
    std::mem::forget(server);
    exit
}

fn is_edit(message: &Incoming) -> bool {
    matches!(message, Incoming::Call(call) if call.method() == DidChangeTextDocument::METHOD)
}
