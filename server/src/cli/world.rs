//! The real files, clock and terminal, for a program that `run` or `repl` runs.

use std::collections::VecDeque;
use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant, SystemTime};

use hindsight_eval::{File, FileRequest, Host, Opening, Stream};

/// How many steps a program takes between two looks for Ctrl+C. That is a few milliseconds.
pub(super) const SLICE: u64 = 200_000;

/// How long a wait may go on before it looks for Ctrl+C.
const PATIENCE: Duration = Duration::from_millis(50);

pub(super) struct World {
    arguments: Vec<String>,
    /// What has been read of standard input, and not yet handed on.
    input: VecDeque<u8>,
    is_interrupted: Arc<AtomicBool>,
    #[cfg(not(unix))]
    started: Instant,
    /// Whether the last thing printed has left its line unfinished.
    pub(super) is_mid_line: bool,
    /// Whether nothing reads standard output any more, as after `| head`.
    pub(super) is_output_closed: bool,
}

impl World {
    pub(super) fn new(arguments: Vec<String>) -> io::Result<Self> {
        let is_interrupted = Arc::new(AtomicBool::new(false));
        // A second Ctrl+C that comes before the first is noticed ends the process.
        signal_hook::flag::register_conditional_default(
            signal_hook::consts::SIGINT,
            is_interrupted.clone(),
        )?;
        signal_hook::flag::register(signal_hook::consts::SIGINT, is_interrupted.clone())?;
        Ok(Self {
            arguments,
            input: VecDeque::new(),
            is_interrupted,
            #[cfg(not(unix))]
            started: Instant::now(),
            is_mid_line: false,
            is_output_closed: false,
        })
    }

    /// Whether Ctrl+C has been pressed since this was last asked.
    pub(super) fn take_interruption(&self) -> bool {
        self.is_interrupted.swap(false, Ordering::Relaxed)
    }

    /// Ends an unfinished line of a terminal, so that a diagnostic starts on its own.
    pub(super) fn start_line(&mut self) {
        if std::mem::take(&mut self.is_mid_line) && io::stdout().is_terminal() {
            let _ = writeln!(io::stderr());
        }
    }

    /// Ctrl+C would not end a plain read.
    #[cfg(unix)]
    fn wait_for_input(&self) -> io::Result<()> {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let (input, patience) =
            (io::stdin(), Timespec { tv_sec: 0, tv_nsec: PATIENCE.subsec_nanos().into() });
        while poll(&mut [PollFd::new(&input, PollFlags::IN)], Some(&patience))? == 0 {
            if self.is_interrupted.load(Ordering::Relaxed) {
                return Err(ErrorKind::Interrupted.into());
            }
        }
        Ok(())
    }
}

impl Host for World {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.is_mid_line = bytes.last().map_or(self.is_mid_line, |&it| it != b'\n');
        if stream == Stream::Error {
            return io::stderr().write_all(bytes);
        }
        let mut output = io::stdout().lock();
        let result = output.write_all(bytes).and_then(|()| output.flush());
        self.is_output_closed |=
            result.as_ref().is_err_and(|it| it.kind() == ErrorKind::BrokenPipe);
        result
    }

    /// It gives one line at a time, since a toplevel's phrases come from the same input.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.input.is_empty() {
            #[cfg(unix)]
            self.wait_for_input()?;
            // Standard input keeps nothing back from a read that is larger than its own buffer.
            let mut chunk = vec![0; 1 << 16];
            let count = io::stdin().read(&mut chunk)?;
            self.input.extend(&chunk[..count]);
            self.is_mid_line &= !io::stdin().is_terminal();
        }
        let line = self.input.iter().take(buffer.len()).position(|&it| it == b'\n');
        let length = line.map_or(buffer.len(), |it| it + 1);
        self.input.read(&mut buffer[..length])
    }

    fn is_terminal(&self, stream: Option<Stream>) -> bool {
        match stream {
            None => io::stdin().is_terminal(),
            Some(Stream::Output) => io::stdout().is_terminal(),
            Some(Stream::Error) => io::stderr().is_terminal(),
        }
    }

    fn open(&mut self, path: &str, opening: Opening) -> io::Result<Box<dyn File>> {
        let mut options = fs::OpenOptions::new();
        options
            .read(!opening.writes)
            .write(opening.writes || opening.creates)
            .append(opening.appends);
        options
            .create(opening.creates)
            .create_new(opening.must_be_new)
            .truncate(opening.truncates && !opening.appends);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, opening.permissions);
        let file = options.open(path)?;
        if opening.truncates && opening.appends {
            file.set_len(0)?;
        }
        Ok(Box::new(file))
    }

    fn files(&mut self, request: FileRequest) -> io::Result<Vec<String>> {
        let text = |name: &std::ffi::OsStr| name.to_string_lossy().into_owned();
        let done = match request {
            FileRequest::Kind(path) => {
                let found = fs::metadata(path)?;
                let kind = if found.is_dir() {
                    "directory"
                } else if found.is_file() {
                    "file"
                } else {
                    "other"
                };
                return Ok(vec![kind.into()]);
            }
            FileRequest::List(path) => {
                return fs::read_dir(path)?.map(|it| Ok(text(&it?.file_name()))).collect();
            }
            FileRequest::CurrentDirectory => {
                return Ok(vec![text(std::env::current_dir()?.as_os_str())]);
            }
            FileRequest::Remove(path) => fs::remove_file(path),
            FileRequest::Rename(old, new) => fs::rename(old, new),
            FileRequest::MakeDirectory(path) => fs::create_dir(path),
            FileRequest::RemoveDirectory(path) => fs::remove_dir(path),
            FileRequest::EnterDirectory(path) => std::env::set_current_dir(path),
        };
        done.map(|()| Vec::new())
    }

    fn command(&mut self, line: &str) -> io::Result<i32> {
        let [shell, flag] = if cfg!(windows) { ["cmd", "/C"] } else { ["/bin/sh", "-c"] };
        Ok(Command::new(shell).args([flag, line]).status()?.code().unwrap_or(255))
    }

    fn arguments(&self) -> Vec<String> {
        self.arguments.clone()
    }

    fn variable(&self, name: &str) -> Option<String> {
        Some(std::env::var_os(name)?.to_string_lossy().into())
    }

    fn now(&mut self) -> f64 {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
    }

    #[cfg(unix)]
    fn running_time(&mut self) -> f64 {
        let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
        time.tv_sec as f64 + (time.tv_nsec / 1000) as f64 / 1e6
    }

    #[cfg(not(unix))]
    fn running_time(&mut self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    #[cfg(unix)]
    fn time_zone(&self, time: f64) -> (i32, bool) {
        let zone = self
            .variable("TZ")
            .map_or_else(tz::TimeZone::local, |it| tz::TimeZone::from_posix_tz(&it));
        let offset = |zone: tz::TimeZone| {
            zone.find_local_time_type(time as i64).map(|it| (it.ut_offset(), it.is_dst())).ok()
        };
        zone.ok().and_then(offset).unwrap_or_default()
    }

    fn sleep(&mut self, seconds: f64) {
        let started = Instant::now();
        let length = Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX);
        while started.elapsed() < length && !self.is_interrupted.load(Ordering::Relaxed) {
            std::thread::sleep(length.saturating_sub(started.elapsed()).min(PATIENCE));
        }
    }

    fn random_seed(&mut self) -> i64 {
        RandomState::new().hash_one(()) as i64
    }
}
