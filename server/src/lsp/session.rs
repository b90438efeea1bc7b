//! The open documents, grouped by folder into projects.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{Choice, Progress, Project, System};
use rustc_hash::FxHashMap;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::convert::{Client, View};
use super::folder::{Folder, OpenDocument, interruption, text_of};
use crate::lines::{Lines, Point};

const ITEMS_IN_A_CHUNK: usize = 32;

pub(super) struct Session {
    pub(super) client: Client,
    system: Choice,
    folders: FxHashMap<Url, Folder>,
    /// The folders whose diagnostics may be out of date.
    dirty: BTreeSet<Url>,
    /// The documents whose diagnostics are still to be withdrawn.
    closed: Vec<Url>,
    changes_waiting: Arc<AtomicUsize>,
}

/// The folder that a document is in, that folder's path, and the document's name there.
fn split_uri(uri: &Url) -> (Url, Option<PathBuf>, String) {
    let on_disk = || {
        let path = if uri.scheme() == "file" { uri.to_file_path().ok()? } else { return None };
        Some((
            uri.join(".").ok()?,
            Some(path.parent()?.to_owned()),
            path.file_name()?.to_string_lossy().into(),
        ))
    };
    on_disk().unwrap_or_else(|| {
        (uri.clone(), None, uri.path().rsplit('/').next().unwrap_or_default().into())
    })
}

impl Session {
    pub(super) fn new(system: System, changes_waiting: Arc<AtomicUsize>) -> Self {
        let (client, folders, dirty, closed) = Default::default();
        Self { client, system: Choice::Default(system), folders, dirty, closed, changes_waiting }
    }

    pub(super) fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let (key, path, name) = split_uri(&uri);
        let new = || Folder {
            uri: key.clone(),
            path,
            project: Project::with_system(self.system),
            documents: Vec::new(),
        };
        let folder = self.folders.entry(key.clone()).or_insert_with(new);
        let file = folder.project.set(&name, &text);
        folder.documents.retain(|it| it.file != file);
        self.closed.retain(|it| *it != uri);
        folder.documents.insert(
            0,
            OpenDocument { uri, name, file, version, lines: Lines::new(&text), published: None },
        );
        folder.reread_all();
        self.dirty.insert(key);
    }

    pub(super) fn edit(
        &mut self,
        id: &VersionedTextDocumentIdentifier,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let unit = self.client.unit;
        let Some((folder, index)) = self.mark_dirty(&id.uri) else { return };
        folder.documents[..=index].rotate_right(1);
        let Folder { project, documents, .. } = folder;
        let OpenDocument { name, file, version, lines, .. } = &mut documents[0];
        *version = id.version;
        for TextDocumentContentChangeEvent { range, text: new, .. } in changes {
            let Some(Range { start, end }) = range else {
                project.set(name, &new);
                *lines = Lines::new(&new);
                continue;
            };
            let offset = |at: Position| -> TextSize {
                lines.offset(
                    text_of(project, *file),
                    Point { line: at.line, column: at.character },
                    unit,
                )
            };
            let range = TextRange::new(offset(start.min(end)), offset(start.max(end)));
            project.edit(*file, range, &new);
            lines.edit(text_of(project, *file), range, new.len());
        }
    }

    /// Not every client watches files, so a save is also a time to look at the disk.
    pub(super) fn saved(&mut self, uri: &Url) {
        if let Some((folder, _)) = self.mark_dirty(uri) {
            folder.reread_all();
        }
    }

    pub(super) fn close(&mut self, uri: &Url) {
        let Some((folder, index)) = self.mark_dirty(uri) else { return };
        let document = folder.documents.remove(index);
        folder.reread(&document.name);
        self.folders.retain(|_, folder| !folder.documents.is_empty());
        self.closed.push(document.uri);
    }

    pub(super) fn changed_on_disk(&mut self, uri: &Url) {
        let (_, path @ Some(_), name) = split_uri(uri) else { return };
        for folder in self.folders.values_mut().filter(|folder| folder.path == path) {
            folder.reread(&name);
            self.dirty.insert(folder.uri.clone());
        }
    }

    /// Finds an open document that is about to change, and marks its folder's diagnostics as out of
    /// date.
    fn mark_dirty(&mut self, uri: &Url) -> Option<(&mut Folder, usize)> {
        let (folder, index) = find(&mut self.folders, uri)?;
        self.dirty.insert(folder.uri.clone());
        Some((folder, index))
    }

    /// Checks an open document, so that requests about it can be answered.
    pub(super) fn view(&mut self, uri: &Url) -> Result<Option<View<'_>>> {
        let Some((folder, index)) = find(&mut self.folders, uri) else { return Ok(None) };
        finished(folder.check(folder.documents[index].file, &self.changes_waiting))?;
        Ok(Some(View::new(folder, index, &self.client)))
    }

    pub(super) fn diagnostics(&mut self, uri: &Url) -> Result<Vec<Diagnostic>> {
        let Some((folder, index)) = find(&mut self.folders, uri) else { return Ok(Vec::new()) };
        finished(folder.check_and_blame(folder.documents[index].file, &self.changes_waiting))?;
        Ok(View::new(folder, index, &self.client).diagnostics())
    }

    pub(super) fn in_document<T>(
        &mut self,
        document: &TextDocumentIdentifier,
        ask: impl FnOnce(&View) -> Option<T>,
    ) -> Result<Option<T>> {
        Ok(self.view(&document.uri)?.as_ref().and_then(ask))
    }

    pub(super) fn at<T>(
        &mut self,
        place: &TextDocumentPositionParams,
        ask: impl FnOnce(&View, TextSize) -> Option<T>,
    ) -> Result<Option<T>> {
        self.in_document(&place.text_document, |view| ask(view, view.offset(place.position)))
    }

    /// Answers a request about a whole document a few definitions at a time, and stops if an edit
    /// is waiting.
    pub(super) fn in_chunks<T>(
        &mut self,
        document: &TextDocumentIdentifier,
        mut ask: impl FnMut(&View, TextRange) -> Vec<T>,
    ) -> Result<Option<Vec<T>>> {
        let (waiting, mut answers) = (self.changes_waiting.clone(), Vec::new());
        let is_interrupted = interruption(&waiting);
        let Some(view) = self.view(&document.uri)? else { return Ok(None) };
        let Some(source) = view.source() else { return Ok(None) };
        let count = source.entries().len();
        for first in (0..count).step_by(ITEMS_IN_A_CHUNK) {
            if is_interrupted() {
                return Err(Error::content_modified());
            }
            let last = count.min(first + ITEMS_IN_A_CHUNK) - 1;
            answers.extend(ask(&view, source.item_range(first).cover(source.item_range(last))));
        }
        Ok(Some(answers))
    }

    /// Loads and checks the other files of a document's folder that may use it, or use the files
    /// that it uses.
    pub(super) fn load_dependents(&mut self, uri: &Url) -> Result<()> {
        let Some((folder, index)) = find(&mut self.folders, uri) else { return Ok(()) };
        folder.reread_all();
        let check = |folder: &mut Folder, file| finished(folder.check(file, &self.changes_waiting));
        check(folder, folder.documents[index].file)?;
        folder.read_dependents();
        folder.project.files().into_iter().try_for_each(|file| check(folder, file))
    }

    /// Each folder that has an open document, with all its files parsed but not checked.
    pub(super) fn whole_folders(&mut self) -> impl Iterator<Item = View<'_>> {
        for folder in self.folders.values_mut() {
            for (name, text) in folder.unread() {
                folder.project.set(&name, &text);
            }
        }
        self.folders.values().map(|folder| View::new(folder, 0, &self.client))
    }

    /// Sends the diagnostics of each document that has a new version or new diagnostics.
    pub(super) fn publish(&mut self, send: &dyn Fn(PublishDiagnosticsParams)) {
        if self.client.pulls_diagnostics {
            self.closed.clear();
            self.dirty.clear();
        }
        self.closed
            .drain(..)
            .for_each(|uri| send(PublishDiagnosticsParams::new(uri, Vec::new(), None)));
        while let Some(key) = self.dirty.pop_first() {
            let Some(folder) = self.folders.get_mut(&key) else { continue };
            for index in 0..folder.documents.len() {
                let progress =
                    folder.check_and_blame(folder.documents[index].file, &self.changes_waiting);
                if progress == Progress::Interrupted
                    || self.changes_waiting.load(Ordering::Relaxed) > 0
                {
                    self.dirty.insert(key);
                    return;
                }
                let diagnostics = View::new(folder, index, &self.client).diagnostics();
                let OpenDocument { uri, version, published, .. } = &mut folder.documents[index];
                if published
                    .as_ref()
                    .is_none_or(|(at, before)| at != version || *before != diagnostics)
                {
                    send(PublishDiagnosticsParams::new(
                        uri.clone(),
                        diagnostics.clone(),
                        Some(*version),
                    ));
                    *published = Some((*version, diagnostics));
                }
            }
        }
    }

    /// Discards all results, and keeps only the text of the open documents.
    pub(super) fn rebuild_from_text(&mut self) {
        for Folder { project, documents, .. } in self.folders.values_mut() {
            let old = std::mem::replace(project, Project::with_system(self.system));
            for document in documents {
                let text = text_of(&old, document.file);
                (document.file, document.lines) =
                    (project.set(&document.name, text), Lines::new(text));
            }
        }
    }
}

/// A request fails with `ContentModified` if its work was interrupted by an edit.
fn finished(progress: Progress) -> Result<()> {
    match progress {
        Progress::Done => Ok(()),
        Progress::Interrupted => Err(Error::content_modified()),
    }
}

fn find<'a>(folders: &'a mut FxHashMap<Url, Folder>, uri: &Url) -> Option<(&'a mut Folder, usize)> {
    folders.values_mut().find_map(|folder| {
        folder.documents.iter().position(|it| it.uri == *uri).map(|at| (folder, at))
    })
}
