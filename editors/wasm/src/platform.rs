//! The server's [`Platform`], on the imported functions.

use std::io::{self, Cursor, Read, Write};
use std::time::Duration;

use hindsight::platform::Platform;
use hindsight::workspace::Entry;
use hindsight::workspace::path::Rules;
use serde::Deserialize;

use crate::imports;

/// In Node's terms.
#[derive(Deserialize)]
pub(crate) struct Computer {
    platform: String,
    arch: String,
    cwd: String,
}

impl Platform for Computer {
    fn path_rules(&self) -> Rules {
        if self.platform == "win32" { Rules::Windows } else { Rules::Unix }
    }

    fn may_ignore_case(&self) -> bool {
        matches!(&*self.platform, "win32" | "darwin")
    }

    fn architecture(&self) -> &str {
        match &*self.arch {
            "x64" => "x86_64",
            "arm64" => "aarch64",
            other => other,
        }
    }

    fn variable(&self, name: &str) -> Option<String> {
        String::from_utf8(imports::variable(name)?).ok()
    }

    fn current_folder(&self) -> String {
        self.cwd.clone()
    }

    fn list(&self, folder: &str) -> Vec<Entry> {
        imports::list(folder).and_then(|it| serde_json::from_slice(&it).ok()).unwrap_or_default()
    }

    fn open(&self, name: &str) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(Cursor::new(imports::read(name).ok_or(io::ErrorKind::NotFound)?)))
    }

    fn exists(&self, name: &str) -> bool {
        imports::exists(name)
    }

    fn create_read_only(&self, name: &str, text: &str) -> io::Result<()> {
        let is_written = imports::create_read_only(name, text);
        if is_written { Ok(()) } else { Err(io::Error::other("the host refused")) }
    }

    fn now(&self) -> Duration {
        Duration::try_from_secs_f64(imports::milliseconds() / 1e3).unwrap_or_default()
    }

    fn send(&self, message: &str) -> io::Result<()> {
        imports::send(message);
        Ok(())
    }

    fn has_unread_edit(&self) -> bool {
        imports::has_unread_edit()
    }

    fn exit_with_process(&self, id: u32) {
        imports::exit_with_process(id);
    }
}

pub(crate) struct Log;

impl Write for Log {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        imports::log(String::from_utf8_lossy(line).trim_end());
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
