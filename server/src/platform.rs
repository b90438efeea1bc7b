//! What the server needs of the computer: its files, its variables, a clock, and a way to the client.
//!
//! The program has [`Native`]. In WebAssembly, JavaScript supplies them.

#[cfg(test)]
pub(crate) mod mock;
#[cfg(not(target_family = "wasm"))]
mod native;
mod search_path;

use std::io::{self, Read};
use std::time::Duration;

#[cfg(not(target_family = "wasm"))]
pub use self::native::Native;
use crate::disk::{self, ReadError};
use crate::workspace::path::Rules;
use crate::workspace::{Entry, Files, SearchPath, Workspace};

/// Files are named as [`path`](crate::workspace::path) describes.
pub trait Platform: Sync {
    fn path_rules(&self) -> Rules;

    /// Whether `Work` and `work` may be one folder.
    fn may_ignore_case(&self) -> bool;

    /// The processor as Debian names it in its folders, such as `x86_64`.
    fn architecture(&self) -> &str;

    fn variable(&self, name: &str) -> Option<String>;

    /// An absolute path.
    fn current_folder(&self) -> String;

    /// What is in a folder, in any order.
    fn list(&self, folder: &str) -> Vec<Entry>;

    /// Opens a regular file. Reading a pipe or a device might never end.
    fn open(&self, name: &str) -> io::Result<Box<dyn Read>>;

    /// Whether there is a file or a folder of this name.
    fn exists(&self, name: &str) -> bool;

    /// Makes a read-only file and its folders. Nobody can see it half written.
    fn create_read_only(&self, name: &str, text: &str) -> io::Result<()>;

    /// The time since some fixed moment.
    fn now(&self) -> Duration;

    /// Sends the client one message, which is JSON.
    fn send(&self, message: &str) -> io::Result<()>;

    /// Whether the client has sent an edit that the server has not been given yet.
    fn has_unread_edit(&self) -> bool;

    /// Arranges for the server to end when this process does.
    fn exit_with_process(&self, id: u32);
}

/// The files of a platform, with the libraries that its variables say are installed.
pub(crate) fn workspace(platform: &'static dyn Platform) -> Workspace {
    Workspace::new(Disk(platform), SearchPath::on(platform))
}

struct Disk(&'static dyn Platform);

impl Files for Disk {
    fn list(&self, folder: &str) -> Vec<Entry> {
        self.0.list(folder)
    }

    fn read(&self, name: &str) -> Option<String> {
        match self.0.open(name).map_err(ReadError::Io).and_then(disk::read) {
            Ok(text) => Some(text),
            Err(ReadError::Io(error)) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => {
                tracing::warn!("cannot read {name:?}: {error}");
                None
            }
        }
    }

    fn exists(&self, name: &str) -> bool {
        self.0.exists(name)
    }

    fn may_ignore_case(&self) -> bool {
        self.0.may_ignore_case()
    }
}
