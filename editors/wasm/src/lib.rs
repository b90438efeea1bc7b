//! Hindsight as a WebAssembly module: the functions that `instance.mjs` calls. An instance is either
//! the language server, or a console that runs a program.
//!
//! For any other target this crate is empty.

#![cfg(target_family = "wasm")]

mod imports;
mod platform;
mod world;

use std::cell::RefCell;
use std::num::NonZeroUsize;

use hindsight::console::{Console, Event, Start};
use hindsight::lsp::{Exit, Server};
use serde::Deserialize;

use self::platform::{Computer, Log};
use self::world::World;

/// Enough for some 20,000 lines. Only the part that is used takes memory.
const INITIAL_HEAP_SIZE: usize = 64 << 20;

thread_local! {
    static SERVICE: RefCell<Option<Service>> = const { RefCell::new(None) };
}

enum Service {
    Server(Box<Server>),
    Console { console: Box<Console>, world: World, has_work: bool },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    system: String,
    depth_divisor: NonZeroUsize,
    computer: Computer,
    console: Option<Start>,
}

/// Starts with the options that are offered, as JSON. Returns whether they were valid.
#[expect(unsafe_code, reason = "an export")]
#[unsafe(no_mangle)]
pub extern "C" fn start(length: usize) -> bool {
    let options = serde_json::from_slice(&imports::take_offer(length));
    let Ok(Options { system, depth_divisor, computer, console }) = options else { return false };
    let Ok(system) = system.parse() else { return false };
    std::panic::set_hook(Box::new(|panic| imports::log(&panic.to_string())));
    let log = tracing_subscriber::fmt().without_time().with_writer(|| Log);
    log.with_max_level(tracing::Level::WARN).init();
    // The allocator keeps what is freed. Left alone it grows the memory 64 KiB at a time, and
    // engines are slow at each step.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(INITIAL_HEAP_SIZE)));
    hindsight_syntax::stack::divide_depth_limits(depth_divisor);
    let computer = Box::leak(Box::new(computer));
    SERVICE.set(Some(match console {
        None => Service::Server(Box::new(Server::new(computer, system))),
        Some(start) => {
            let world = World::default();
            let send = |it: Event| imports::send(&serde_json::to_string(&it).unwrap_or_default());
            let console =
                Console::new(start, system, computer, Box::new(world.clone()), Box::new(send));
            Service::Console { console: Box::new(console), world, has_work: true }
        }
    }));
    true
}

/// Takes the message that is offered. The server only queues it.
#[expect(unsafe_code, reason = "an export")]
#[unsafe(no_mangle)]
pub extern "C" fn receive(length: usize) {
    let message = imports::take_offer(length);
    SERVICE.with_borrow_mut(|service| match service {
        Some(Service::Server(server)) => server.receive(&message),
        Some(Service::Console { console, world, has_work }) => {
            match serde_json::from_slice(&message) {
                Ok(request) => {
                    world.hear(&request);
                    console.receive(request);
                    *has_work = true;
                }
                Err(error) => tracing::warn!("a request was refused: {error}"),
            }
        }
        None => {}
    });
}

/// Handles the server's queued messages. Returns the exit status, or -1 while the session goes on.
#[expect(unsafe_code, reason = "an export")]
#[unsafe(no_mangle)]
pub extern "C" fn run() -> i32 {
    SERVICE.with_borrow_mut(|service| {
        let Some(Service::Server(server)) = service else { return -1 };
        match server.run() {
            None => -1,
            Some(Exit::AfterShutdown) => 0,
            Some(Exit::Abrupt) => 1,
        }
    })
}

/// In how many milliseconds [`work`] is due, or -1 if it is not before the next message.
#[expect(unsafe_code, reason = "an export")]
#[unsafe(no_mangle)]
pub extern "C" fn time_to_work() -> f64 {
    let time = SERVICE.with_borrow(|service| match service.as_ref()? {
        Service::Server(server) => Some(server.time_to_evaluation()?.as_secs_f64() * 1e3),
        Service::Console { world, has_work, .. } => has_work.then(|| world.sleep_left()),
    });
    time.unwrap_or(-1.0)
}

/// Runs a program for a few milliseconds: the console's, or a document for its live values.
#[expect(unsafe_code, reason = "an export")]
#[unsafe(no_mangle)]
pub extern "C" fn work() {
    SERVICE.with_borrow_mut(|service| match service {
        Some(Service::Server(server)) => _ = server.evaluate(),
        Some(Service::Console { console, world, has_work }) => {
            *has_work = world.timing(|| console.step());
        }
        None => {}
    });
}

/// Leaves the open documents without live values until they are next edited.
#[expect(unsafe_code, reason = "an export")]
#[unsafe(no_mangle)]
pub extern "C" fn give_up_values() {
    SERVICE.with_borrow_mut(|service| {
        if let Some(Service::Server(server)) = service {
            server.give_up_values();
        }
    });
}
