//! What the server needs of the computer: its files, its variables, a clock, and a way to the client.
//!
//! The program has [`Native`]. In WebAssembly, JavaScript supplies them.

#[cfg(test)]
pub(crate) mod mock;
#[cfg(not(target_family = "wasm"))]
mod native;
mod search_path;

use std::collections::BTreeMap;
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
    workspace_with(platform, BTreeMap::new())
}

/// The same, with these texts in place of what the files of these names have on the disk.
pub(crate) fn workspace_with(
    platform: &'static dyn Platform,
    unsaved: BTreeMap<String, String>,
) -> Workspace {
    let names = unsaved.keys().cloned().collect();
    let mut workspace = Workspace::new(Disk { platform, unsaved }, SearchPath::on(platform));
    workspace.set_open_files(names);
    workspace
}

struct Disk {
    platform: &'static dyn Platform,
    unsaved: BTreeMap<String, String>,
}

impl Files for Disk {
    fn list(&self, folder: &str) -> Vec<Entry> {
        self.platform.list(folder)
    }

    fn read(&self, name: &str) -> Option<String> {
        if let Some(text) = self.unsaved.get(name) {
            return Some(text.clone());
        }
        match self.platform.open(name).map_err(ReadError::Io).and_then(disk::read) {
            Ok(text) => Some(text),
            Err(ReadError::Io(error)) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => {
                tracing::warn!("cannot read {name:?}: {error}");
                None
            }
        }
    }

    fn exists(&self, name: &str) -> bool {
        self.platform.exists(name)
    }

    fn may_ignore_case(&self) -> bool {
        self.platform.may_ignore_case()
    }
}
