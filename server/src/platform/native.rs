//! The operating system that the program runs on, with the client on standard output.

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicIsize, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use super::Platform;
use crate::workspace::path::Rules;
use crate::workspace::{Entry, EntryKind, MAX_ENTRIES};

/// In bytes.
const LONG_MESSAGE: usize = 64 << 10;

/// How often the editor's process is looked for.
const WATCH_INTERVAL: Duration = Duration::from_secs(1);

static UNREAD_EDITS: AtomicIsize = AtomicIsize::new(0);

pub struct Native;

impl Native {
    /// An edit counts from when it is read from standard input until the server is given it.
    pub(crate) fn count_unread_edits(change: isize) {
        UNREAD_EDITS.fetch_add(change, Ordering::Relaxed);
    }
}

impl Platform for Native {
    fn path_rules(&self) -> Rules {
        Rules::NATIVE
    }

    fn may_ignore_case(&self) -> bool {
        cfg!(any(windows, target_os = "macos"))
    }

    fn architecture(&self) -> &str {
        env::consts::ARCH
    }

    fn variable(&self, name: &str) -> Option<String> {
        env::var(name).ok()
    }

    fn current_folder(&self) -> String {
        env::current_dir().unwrap_or_default().to_string_lossy().into()
    }

    fn list(&self, folder: &str) -> Vec<Entry> {
        let entry = |it: fs::DirEntry| {
            let kind = match it.file_type().ok()? {
                kind if kind.is_dir() => EntryKind::Folder,
                kind if kind.is_file() => EntryKind::File,
                _ if it.path().is_dir() => EntryKind::LinkedFolder,
                _ if it.path().is_file() => EntryKind::File,
                _ => return None,
            };
            Some(Entry { name: it.file_name().into_string().ok()?, kind })
        };
        let entries = fs::read_dir(format!("{folder}/")).into_iter().flatten().flatten();
        entries.filter_map(entry).take(MAX_ENTRIES).collect()
    }

    fn open(&self, name: &str) -> io::Result<Box<dyn Read>> {
        if !Path::new(name).is_file() {
            return Err(io::ErrorKind::NotFound.into());
        }
        Ok(Box::new(fs::File::open(name)?))
    }

    fn exists(&self, name: &str) -> bool {
        Path::new(name).exists()
    }

    fn create_read_only(&self, name: &str, text: &str) -> io::Result<()> {
        let folder = crate::workspace::path::parent(name);
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::NamedTempFile::new_in(folder)?;
        draft.write_all(text.as_bytes())?;
        let file = draft.persist(name).map_err(|it| it.error)?;
        let mut permissions = file.metadata()?.permissions();
        permissions.set_readonly(true);
        file.set_permissions(permissions)
    }

    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    /// Standard output is buffered by line, so a line break after the body sends it all in one write.
    /// A long message takes a few writes instead, so that it is not copied.
    fn send(&self, message: &str) -> io::Result<()> {
        let header = format!("Content-Length: {}\r\n\r\n", message.len() + 1);
        let (parts, mut output) = ([&header, message, "\n"], io::stdout().lock());
        match message.len() < LONG_MESSAGE {
            true => output.write_all(parts.concat().as_bytes())?,
            false => {
                // A pipe holds 64 KiB at first, and each time that it is full the client has to be woken.
                #[cfg(target_os = "linux")]
                let _ = rustix::pipe::fcntl_setpipe_size(&output, 1 << 20);
                parts.iter().try_for_each(|it| output.write_all(it.as_bytes()))?;
            }
        }
        output.flush()
    }

    fn has_unread_edit(&self) -> bool {
        UNREAD_EDITS.load(Ordering::Relaxed) > 0
    }

    /// A process that cannot be seen even at the start is ignored, since the editor may be outside
    /// the server's container.
    fn exit_with_process(&self, id: u32) {
        if is_running(id) {
            let _ = thread::Builder::new().name("parent".into()).spawn(move || {
                while is_running(id) {
                    thread::sleep(WATCH_INTERVAL);
                }
                std::process::exit(1);
            });
        }
    }
}

#[cfg(unix)]
fn is_running(id: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let process = i32::try_from(id).ok().and_then(Pid::from_raw);
    process.is_some_and(|it| test_kill_process(it) != Err(rustix::io::Errno::SRCH))
}

/// Elsewhere, only the end of the input shows that the editor has gone.
#[cfg(not(unix))]
fn is_running(_: u32) -> bool {
    false
}
