//! A Windows computer in memory, whose disk ignores case.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::sync::Mutex;
use std::time::Duration;

use serde_json::Value;

use super::Platform;
use crate::workspace::path::{self, Rules};
use crate::workspace::{Entry, Files};

pub(crate) struct Windows {
    files: Mutex<BTreeMap<String, String>>,
    pub(crate) sent: Mutex<Vec<Value>>,
}

impl Windows {
    pub(crate) fn with(files: &[(&str, &str)]) -> &'static Self {
        let files = files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        Box::leak(Box::new(Self { files: Mutex::new(files), sent: Mutex::default() }))
    }

    /// The file or folder of this name, as the disk spells it.
    fn find(&self, name: &str) -> Option<String> {
        let files = self.files.lock().unwrap();
        let mut names = files.keys().flat_map(|it| path::ancestors(it));
        names.find(|it| it.eq_ignore_ascii_case(name)).map(String::from)
    }
}

impl Platform for Windows {
    fn path_rules(&self) -> Rules {
        Rules::Windows
    }

    fn may_ignore_case(&self) -> bool {
        true
    }

    fn architecture(&self) -> &str {
        "x86_64"
    }

    fn variable(&self, name: &str) -> Option<String> {
        match name {
            "LOCALAPPDATA" => Some(r"C:\Users\Student\AppData\Local".into()),
            "OCAMLPATH" => Some(r"C:\Nothing;d:\Course\lib".into()),
            _ => None,
        }
    }

    fn current_folder(&self) -> String {
        r"C:\Program Files".into()
    }

    fn list(&self, folder: &str) -> Vec<Entry> {
        self.find(folder).map_or(Vec::new(), |it| self.files.lock().unwrap().list(&it))
    }

    fn open(&self, name: &str) -> io::Result<Box<dyn Read>> {
        let text = self.find(name).and_then(|it| self.files.lock().unwrap().read(&it));
        Ok(Box::new(Cursor::new(text.ok_or(io::ErrorKind::NotFound)?)))
    }

    fn exists(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    fn create_read_only(&self, name: &str, text: &str) -> io::Result<()> {
        self.files.lock().unwrap().insert(name.into(), text.into());
        Ok(())
    }

    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn send(&self, message: &str) -> io::Result<()> {
        self.sent.lock().unwrap().push(serde_json::from_str(message)?);
        Ok(())
    }

    fn has_unread_edit(&self) -> bool {
        false
    }

    fn exit_with_process(&self, _: u32) {}
}
