//! The host of live values. It gives a program nothing, and notes when the program asks, since a
//! value that came of a made-up answer would be false.

use std::cell::Cell;
use std::io::{self, ErrorKind};

use hindsight_eval::{File, FileRequest, Host, Opening, Stream};

/// How many bytes are kept of what one item prints.
const PRINTED: usize = 10_000;

#[derive(Debug, Clone, Copy)]
pub(super) enum Need {
    Input,
    Files,
    Command,
    Arguments,
    Environment,
    Clock,
}

#[derive(Default)]
pub(super) struct Confinement {
    printed: Vec<u8>,
    has_printed_more: bool,
    need: Cell<Option<Need>>,
}

impl Confinement {
    /// The first thing that the program has asked for.
    pub(super) fn need(&self) -> Option<Need> {
        self.need.get()
    }

    pub(super) fn printed(&self) -> String {
        let more = if self.has_printed_more { "…" } else { "" };
        String::from_utf8_lossy(&self.printed).into_owned() + more
    }

    fn note(&self, need: Need) {
        self.need.set(self.need().or(Some(need)));
    }

    fn refuse<T>(&self, need: Need) -> io::Result<T> {
        self.note(need);
        Err(ErrorKind::Unsupported.into())
    }
}

impl Host for Confinement {
    fn write(&mut self, _: Stream, bytes: &[u8]) -> io::Result<()> {
        let room = PRINTED - self.printed.len();
        self.printed.extend(bytes.iter().take(room));
        self.has_printed_more |= bytes.len() > room;
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.note(Need::Input);
        Err(ErrorKind::WouldBlock.into())
    }

    fn open(&mut self, _: &str, _: Opening) -> io::Result<Box<dyn File>> {
        self.refuse(Need::Files)
    }

    fn files(&mut self, _: FileRequest) -> io::Result<Vec<String>> {
        self.refuse(Need::Files)
    }

    fn command(&mut self, _: &str) -> io::Result<i32> {
        self.refuse(Need::Command)
    }

    fn variable(&self, _: &str) -> Option<String> {
        self.note(Need::Environment);
        None
    }

    fn now(&mut self) -> f64 {
        self.note(Need::Clock);
        0.0
    }

    fn running_time(&mut self) -> f64 {
        self.now()
    }

    fn time_zone(&self, _: f64) -> (i32, bool) {
        self.note(Need::Clock);
        (0, false)
    }

    fn sleep(&mut self, _: f64) {
        self.note(Need::Clock);
    }

    fn time_for_tests(&mut self) -> f64 {
        0.0
    }
}
