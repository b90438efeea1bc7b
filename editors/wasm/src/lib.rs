//! The language server as a WebAssembly module: the three functions that `instance.mjs` calls.
//!
//! For any other target this crate is empty.

#![cfg(target_family = "wasm")]

mod imports;
mod platform;

use std::cell::RefCell;
use std::num::NonZeroUsize;

use hindsight::lsp::{Exit, Server};
use serde::Deserialize;

use self::platform::{Computer, Log};

/// Enough for some 20,000 lines. Only the part that is used takes memory.
const INITIAL_HEAP_SIZE: usize = 64 << 20;

thread_local! {
    static SERVER: RefCell<Option<Server>> = const { RefCell::new(None) };
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    system: String,
    depth_divisor: NonZeroUsize,
    computer: Computer,
}

/// Starts the server with the options that are offered, as JSON. Returns whether they were valid.
#[expect(unsafe_code, reason = "an export")]
#[unsafe(no_mangle)]
pub extern "C" fn start(length: usize) -> bool {
    let options = serde_json::from_slice(&imports::take_offer(length));
    let Ok(Options { system, depth_divisor, computer }) = options else { return false };
    let Ok(system) = system.parse() else { return false };
    std::panic::set_hook(Box::new(|panic| imports::log(&panic.to_string())));
    let log = tracing_subscriber::fmt().without_time().with_writer(|| Log);
    log.with_max_level(tracing::Level::WARN).init();
    // The allocator keeps what is freed. Left alone it grows the memory 64 KiB at a time, and
    // engines are slow at each step.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(INITIAL_HEAP_SIZE)));
    hindsight_syntax::stack::divide_depth_limits(depth_divisor);
    SERVER.set(Some(Server::new(Box::leak(Box::new(computer)), system)));
    true
}

/// Queues the message that is offered.
#[expect(unsafe_code, reason = "an export")]
#[unsafe(no_mangle)]
pub extern "C" fn receive(length: usize) {
    let message = imports::take_offer(length);
    SERVER.with_borrow(|server| server.iter().for_each(|it| it.receive(&message)));
}

/// Handles the queued messages. Returns the exit status, or -1 while the session goes on.
#[expect(unsafe_code, reason = "an export")]
#[unsafe(no_mangle)]
pub extern "C" fn run() -> i32 {
    match SERVER.with_borrow_mut(|server| server.as_mut()?.run()) {
        None => -1,
        Some(Exit::AfterShutdown) => 0,
        Some(Exit::Abrupt) => 1,
    }
}
