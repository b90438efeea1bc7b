//! What a running program can ask of the world, and how much it may use.

use std::io::{self, ErrorKind};

/// The world of a running program. Unless a host says otherwise, there is no input, no file and no
/// environment, the clock stands still, and the random seed is always the same.
pub trait Host {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()>;

    /// Reads standard input. `WouldBlock` or `Interrupted` makes the machine
    /// [wait](crate::Status::Waiting), and ask again when it is next run.
    fn read(&mut self, _buffer: &mut [u8]) -> io::Result<usize> {
        Ok(0)
    }

    /// `None` is standard input.
    fn is_terminal(&self, _stream: Option<Stream>) -> bool {
        false
    }

    fn open(&mut self, _path: &str, _opening: Opening) -> io::Result<Box<dyn File>> {
        Err(no_files())
    }

    /// The answer is the names that were asked for, if any were.
    fn files(&mut self, _request: FileRequest) -> io::Result<Vec<String>> {
        Err(no_files())
    }

    /// Runs a shell command, and returns its exit status.
    fn command(&mut self, _line: &str) -> io::Result<i32> {
        Err(io::Error::new(ErrorKind::Unsupported, "commands cannot be run here"))
    }

    /// `Sys.argv`
    fn arguments(&self) -> Vec<String> {
        vec!["program".into()]
    }

    fn variable(&self, _name: &str) -> Option<String> {
        None
    }

    /// Seconds since the start of 1970, in UTC.
    fn now(&mut self) -> f64 {
        0.0
    }

    /// How many seconds the program has been running.
    fn running_time(&mut self) -> f64 {
        0.0
    }

    /// How many seconds the local time is ahead of UTC at `time`, and whether it is summer time.
    fn time_zone(&self, _time: f64) -> (i32, bool) {
        (0, false)
    }

    fn sleep(&mut self, _seconds: f64) {}

    fn random_seed(&mut self) -> i64 {
        0
    }

    /// Whether to run the OUnit2 test that comes next. `labels` are those of the lists around it,
    /// and then its own.
    fn starts_test(&mut self, _labels: &[String]) -> bool {
        true
    }

    fn ends_test(&mut self, _outcome: TestOutcome) {}

    /// The [running time](Self::running_time), for the summary of the tests alone.
    fn time_for_tests(&mut self) -> f64 {
        self.running_time()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TestOutcome {
    Passed,
    /// One of OUnit2's assertions does not hold.
    Failed,
    /// It has raised some other exception.
    Errored,
    /// It has called `skip_if` or `todo`.
    Skipped,
}

fn no_files() -> io::Error {
    io::Error::new(ErrorKind::Unsupported, "files cannot be used here")
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

pub trait File: io::Read + io::Write + io::Seek {}

impl<T: io::Read + io::Write + io::Seek> File for T {}

/// How to open a file.
#[derive(Debug, Clone, Copy, Default)]
pub struct Opening {
    pub writes: bool,
    pub appends: bool,
    pub creates: bool,
    pub truncates: bool,
    pub must_be_new: bool,
    /// Those of a file that is created, as on Unix.
    pub permissions: u32,
}

#[derive(Debug, Clone, Copy)]
pub enum FileRequest<'a> {
    /// The answer is `file`, `directory` or `other`.
    Kind(&'a str),
    Remove(&'a str),
    Rename(&'a str, &'a str),
    List(&'a str),
    MakeDirectory(&'a str),
    RemoveDirectory(&'a str),
    EnterDirectory(&'a str),
    CurrentDirectory,
}

/// A host that gives a program nothing but this input, and keeps what it prints.
#[derive(Debug, Default)]
pub struct Sandbox {
    pub input: std::collections::VecDeque<u8>,
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
}

impl Sandbox {
    /// The most bytes that it keeps of each stream. To print more is a `Sys_error`.
    pub const OUTPUT: usize = 16 << 20;
}

impl Host for Sandbox {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        let kept = if stream == Stream::Output { &mut self.output } else { &mut self.errors };
        if kept.len() + bytes.len() > Self::OUTPUT {
            return Err(io::Error::new(ErrorKind::StorageFull, "too much has been printed"));
        }
        kept.extend_from_slice(bytes);
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::Read::read(&mut self.input, buffer)
    }
}

/// How much memory a program may use, in bytes.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// For the calls that wait for their results. Past it, `Stack_overflow` is raised.
    pub stack: usize,
    /// For the values that are still in use. Past it, the run ends.
    pub heap: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { stack: 512 << 20, heap: 1 << 30 }
    }
}
