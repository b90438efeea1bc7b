//! The files and the clock of a program that a console runs. `World` in `instance.mjs` lists what is
//! asked of JavaScript.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::rc::Rc;

use hindsight::console::Request;
use hindsight_eval::{File, FileRequest, Host, Opening};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::imports;

#[derive(Clone, Default)]
pub(crate) struct World(Rc<Times>);

/// In milliseconds.
#[derive(Default)]
struct Times {
    earlier_steps: Cell<f64>,
    step_started: Cell<f64>,
    /// To block would keep an interruption from being heard, so the next step is put off.
    wakes: Cell<f64>,
}

impl World {
    pub(crate) fn timing<T>(&self, step: impl FnOnce() -> T) -> T {
        self.0.step_started.set(imports::milliseconds());
        let result = step();
        self.0.earlier_steps.set(self.time_in_steps());
        result
    }

    fn time_in_steps(&self) -> f64 {
        self.0.earlier_steps.get() + imports::milliseconds() - self.0.step_started.get()
    }

    pub(crate) fn sleep_left(&self) -> f64 {
        (self.0.wakes.get() - imports::milliseconds()).max(0.0)
    }

    /// An interruption ends a sleep.
    pub(crate) fn hear(&self, request: &Request) {
        if matches!(request, Request::Interrupt) {
            self.0.wakes.set(0.0);
        }
    }
}

/// `call` is the name of a function, and then its arguments.
fn ask<T: DeserializeOwned>(call: Value) -> io::Result<T> {
    Ok(serde_json::from_slice(&imports::ask_world(&call.to_string(), &[])?)?)
}

impl Host for World {
    /// The console has the standard streams.
    fn write(&mut self, _: hindsight_eval::Stream, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn open(&mut self, path: &str, opening: Opening) -> io::Result<Box<dyn File>> {
        let Opening { writes, appends, creates, truncates, must_be_new, permissions } = opening;
        let flags = [writes, appends, creates, truncates, must_be_new];
        let descriptor = ask(json!(["open", path, flags, permissions]))?;
        Ok(Box::new(OpenFile { descriptor, offset: 0, has_moved: false }))
    }

    fn files(&mut self, request: FileRequest) -> io::Result<Vec<String>> {
        let names: Option<_> = ask(match request {
            FileRequest::Kind(path) => json!(["kind", path]),
            FileRequest::Remove(path) => json!(["remove", path]),
            FileRequest::Rename(old, new) => json!(["rename", old, new]),
            FileRequest::List(path) => json!(["list", path]),
            FileRequest::MakeDirectory(path) => json!(["makeDirectory", path]),
            FileRequest::RemoveDirectory(path) => json!(["removeDirectory", path]),
            FileRequest::EnterDirectory(path) => json!(["enterDirectory", path]),
            FileRequest::CurrentDirectory => json!(["currentDirectory"]),
        })?;
        Ok(names.unwrap_or_default())
    }

    fn command(&mut self, line: &str) -> io::Result<i32> {
        ask(json!(["command", line]))
    }

    fn variable(&self, name: &str) -> Option<String> {
        String::from_utf8(imports::variable(name)?).ok()
    }

    fn now(&mut self) -> f64 {
        ask(json!(["now"])).unwrap_or_default()
    }

    fn running_time(&mut self) -> f64 {
        self.time_in_steps() / 1e3
    }

    fn time_zone(&self, time: f64) -> (i32, bool) {
        ask(json!(["timeZone", time])).unwrap_or_default()
    }

    fn sleep(&mut self, seconds: f64) {
        self.0.wakes.set(imports::milliseconds() + seconds * 1e3);
    }

    fn random_seed(&mut self) -> i64 {
        ask(json!(["randomSeed"])).unwrap_or_default()
    }
}

struct OpenFile {
    descriptor: u32,
    offset: u64,
    /// Node cannot seek, but takes a position with each read or write. A pipe would refuse one.
    has_moved: bool,
}

impl OpenFile {
    fn position(&self) -> Option<u64> {
        self.has_moved.then_some(self.offset)
    }
}

impl Read for OpenFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let call = json!(["read", self.descriptor, self.position(), buffer.len()]);
        let count = imports::ask_world(&call.to_string(), &[])?.as_slice().read(buffer)?;
        self.offset += count as u64;
        Ok(count)
    }
}

impl Write for OpenFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let call = json!(["write", self.descriptor, self.position()]);
        let count: usize = serde_json::from_slice(&imports::ask_world(&call.to_string(), bytes)?)?;
        self.offset += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for OpenFile {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let (base, distance) = match target {
            SeekFrom::Start(offset) => (0, offset as i64),
            SeekFrom::Current(distance) => (self.offset, distance),
            SeekFrom::End(distance) => (ask(json!(["size", self.descriptor]))?, distance),
        };
        self.offset =
            base.checked_add_signed(distance).ok_or(io::Error::other("Invalid argument"))?;
        self.has_moved = true;
        Ok(self.offset)
    }
}

impl Drop for OpenFile {
    fn drop(&mut self) {
        let _: io::Result<()> = ask(json!(["close", self.descriptor]));
    }
}
