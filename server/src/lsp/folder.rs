//! The files of one folder: those that are open, and those that are read from the disk.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use hindsight_typeck::{FileId, Host, Progress, Project, module_of};
use tower_lsp::lsp_types::{Diagnostic, Url};

use crate::disk;
use crate::lines::Lines;

/// A check is interrupted by a waiting edit only after it has run this long. A shorter check is
/// left to finish, so that a request which came before the edit still gets its answer.
const MIN_RUN_TIME: Duration = Duration::from_millis(2);

/// A folder on disk, or else a single document that is not a file, such as an untitled one.
pub(super) struct Folder {
    pub(super) uri: Url,
    pub(super) path: Option<PathBuf>,
    pub(super) project: Project,
    /// The open documents, with the one that changed last first.
    pub(super) documents: Vec<OpenDocument>,
}

pub(super) struct OpenDocument {
    /// The URI exactly as the client sent it. Converting it to a path and back could change its
    /// spelling.
    pub(super) uri: Url,
    pub(super) name: String,
    pub(super) file: FileId,
    pub(super) version: i32,
    pub(super) lines: Lines,
    pub(super) published: Option<(i32, Vec<Diagnostic>)>,
}

pub(super) fn text_of(project: &Project, file: FileId) -> &str {
    project.source(file).map_or("", |source| source.text())
}

/// A test of whether work that starts now should stop for a waiting edit.
pub(super) fn interruption(changes_waiting: &AtomicUsize) -> impl Fn() -> bool {
    let started = Instant::now();
    move || changes_waiting.load(Ordering::Relaxed) > 0 && started.elapsed() > MIN_RUN_TIME
}

impl Folder {
    pub(super) fn check(&mut self, file: FileId, changes_waiting: &AtomicUsize) -> Progress {
        let is_interrupted = interruption(changes_waiting);
        let host = disk::DiskHost { path: self.path.as_deref(), is_interrupted: &is_interrupted };
        self.project.check(file, &host)
    }

    /// Checks a file, and then searches for the blame and fixes of its errors.
    pub(super) fn check_and_blame(
        &mut self,
        file: FileId,
        changes_waiting: &AtomicUsize,
    ) -> Progress {
        match self.check(file, changes_waiting) {
            Progress::Done => self.project.search_for_blame(file, &interruption(changes_waiting)),
            Progress::Interrupted => Progress::Interrupted,
        }
    }

    /// The names and texts of the source files on disk that the project does not have.
    pub(super) fn unread(&self) -> Vec<(String, String)> {
        let disk = disk::DiskHost { path: self.path.as_deref(), is_interrupted: &|| false };
        let names = disk.names().into_iter().filter(|name| self.project.file(name).is_none());
        names.filter_map(|name| disk.read(&name).map(|text| (name, text))).collect()
    }

    /// Loads each file whose name or text mentions the module of a loaded file, until there are no
    /// more.
    pub(super) fn read_dependents(&mut self) {
        let files = self.project.files().into_iter();
        let mut pending: Vec<String> =
            files.filter_map(|it| self.project.name(it).map(module_of)).collect();
        let mut unread = self.unread();
        while let Some(known) = pending.pop() {
            for (name, text) in unread
                .extract_if(.., |(name, text)| module_of(name) == known || text.contains(&known))
            {
                self.project.set(&name, &text);
                pending.push(module_of(&name));
            }
        }
    }

    pub(super) fn reread_all(&mut self) {
        self.project.known_names().iter().for_each(|name| self.reread(name));
    }

    /// Takes a file's text from the disk again, unless it is open or was never needed.
    pub(super) fn reread(&mut self, name: &str) {
        if self.documents.iter().any(|it| it.name == name) {
            return;
        }
        let disk = disk::DiskHost { path: self.path.as_deref(), is_interrupted: &|| false };
        match self.project.file(name).and_then(|_| disk.read(name)) {
            Some(text) => _ = self.project.set(name, &text),
            None => self.project.forget(name),
        }
    }
}
