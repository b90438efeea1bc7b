//! The state of the server, and what each notification does to it.

use std::cell::RefCell;
use std::rc::Rc;

use hindsight_eval::{Search, Stepper, Witness};
use hindsight_syntax::{Entry, TextRange, TextSize};
use hindsight_typeck::{Choice, FileId, Progress, System};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::convert::{Client, View};
use super::documents::{Documents, KeptReplies, OpenDocument, text_of};
use super::interruption::WaitingEdits;
use super::library_files;
use super::live_values::LiveValues;
use super::settings::Settings;
use super::watching::Watchers;
use crate::ide;
use crate::lines::{Lines, Point};
use crate::platform::Platform;
use crate::stepping;

pub(super) struct Session {
    pub(super) client: Client,
    pub(super) documents: Documents,
    /// The documents whose diagnostics are still to be withdrawn.
    closed: Vec<Url>,
    pub(super) edits: WaitingEdits,
    /// Whether the client may show something of a document that another change has made stale.
    pub(super) needs_refresh: bool,
    pub(super) live: LiveValues,
    /// It is made for the first witness, and kept for the library's files that it has checked.
    stepper: Option<Stepper>,
    watchers: Watchers,
    /// How many sources and other inputs there were when the watchers were last chosen, if those are
    /// still in use.
    watched_files: Option<[usize; 2]>,
    /// The item that the latest edit was in, as it was before. Freeing the tree of a long module takes
    /// as long as the rest of the edit, so that waits until the diagnostics are sent.
    replaced: Option<Entry>,
}

impl Session {
    pub(super) fn new(
        platform: &'static dyn Platform,
        system: System,
        edits: WaitingEdits,
    ) -> Self {
        let documents = Documents::new(platform, Choice::Default(system));
        let (client, closed, needs_refresh, watchers, watched_files, replaced) = Default::default();
        let live = LiveValues::default();
        Self {
            client,
            documents,
            closed,
            edits,
            needs_refresh,
            live,
            stepper: None,
            watchers,
            watched_files,
            replaced,
        }
    }

    pub(super) fn configure(&mut self, settings: Settings) {
        self.forget_values(None);
        let Documents { platform, workspace, roots, .. } = &mut self.documents;
        if settings.library_path != self.client.settings.library_path {
            let root = roots.first().map_or("", String::as_str);
            let name = |it: &String| platform.path_rules().name_in(root, it);
            workspace.set_library_path(settings.library_path.iter().map(name).collect());
            self.documents.rebuild_from_text();
            self.documents.follow_disk();
        }
        if settings.ocaml_version != self.client.settings.ocaml_version {
            self.documents.workspace.set_ocaml_version(settings.ocaml_version.parse().ok());
            self.documents.follow_disk();
        }
        self.client.settings = settings;
        self.needs_refresh = !self.documents.open.is_empty();
        self.documents.open.iter_mut().for_each(|it| it.is_stale = true);
    }

    pub(super) fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        if !library_files::is_library_file(self.documents.platform, &uri) {
            self.closed.retain(|it| *it != uri);
            self.forget_values(None);
            self.documents.open(uri, version, &text, &self.edits);
            self.watched_files = None;
            self.needs_refresh |= self.documents.mark_dependents_stale();
            self.needs_refresh |= self.documents.follow_dune_file();
        }
    }

    pub(super) fn edit(
        &mut self,
        id: &VersionedTextDocumentIdentifier,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(index) = self.documents.index_of(&id.uri) else { return };
        self.forget_values(Some((&id.uri, self.documents.open[index].file)));
        self.documents.open[..=index].rotate_right(1);
        self.needs_refresh |= self.documents.mark_dependents_stale();
        let Documents { project, open, .. } = &mut self.documents;
        let OpenDocument { name, file, version, lines, .. } = &mut open[0];
        *version = id.version;
        for TextDocumentContentChangeEvent { range, text: new, .. } in changes {
            let Some(Range { start, end }) = range else {
                project.set(name, &new);
                *lines = Lines::new(&new);
                continue;
            };
            let offset = |at: Position| -> TextSize {
                let point = Point { line: at.line, column: at.character };
                lines.offset(text_of(project, *file), point, self.client.unit)
            };
            let range = TextRange::new(offset(start.min(end)), offset(start.max(end)));
            let source = project.source(*file);
            self.replaced = source.map(|it| it.entries()[it.entry_at(range.start())].clone());
            project.edit(*file, range, &new);
            lines.edit(text_of(project, *file), range, new.len());
        }
        if self.documents.follow_dune_file() {
            self.forget_values(None);
            self.needs_refresh = true;
        }
    }

    /// Not every client watches files, so a save is also a time to look at the disk.
    pub(super) fn saved(&mut self) {
        self.forget_values(None);
        self.documents.follow_disk();
        (self.needs_refresh, self.watched_files) = (true, None);
    }

    pub(super) fn close(&mut self, uri: &Url) {
        if let Some(index) = self.documents.index_of(uri) {
            self.forget_values(None);
            self.closed.push(self.documents.close(index).uri);
            self.needs_refresh = !self.documents.open.is_empty();
        }
    }

    /// What a build writes to `_build`, or git to its own folder, changes nothing that is read here.
    pub(super) fn changed_on_disk(&mut self, changes: &[FileEvent]) {
        let mut names = changes.iter().filter_map(|it| self.documents.name_on_disk(&it.uri));
        let is_ignored = |name: &str| name.contains("/_build/") || name.contains("/.git/");
        if names.any(|it| !is_ignored(&it) || self.documents.project.file(&it).is_some()) {
            self.saved();
        }
    }

    /// Checks a document, so that requests about it can be answered.
    pub(super) fn view(&mut self, uri: &Url) -> Result<Option<View<'_>>> {
        let Some(file) = self.documents.file_of(uri) else { return Ok(None) };
        finished(self.documents.check(file, &self.edits))?;
        Ok(Some(View::new(&self.documents, file, &self.client)))
    }

    /// A view for a request that needs only the syntax tree.
    pub(super) fn unchecked_view(&mut self, uri: &Url) -> Option<View<'_>> {
        let file = self.documents.file_of(uri)?;
        Some(View::new(&self.documents, file, &self.client))
    }

    /// See [`stepping::witness_of`]. An edit ends the search, so that it never delays diagnostics.
    pub(super) fn witness<T>(
        &mut self,
        file: FileId,
        error: &hindsight_typeck::Diagnostic,
        finish: fn(Witness, &mut Search) -> T,
    ) -> Option<T> {
        let (Documents { project, workspace, .. }, edits) =
            (&mut self.documents, self.edits.clone());
        let is_interrupted = move || edits.any();
        project.check_program(file, &workspace.interruptible(&is_interrupted));
        let mut stepper = self.stepper.take().unwrap_or_default();
        let found = stepping::witness_of(
            &mut stepper,
            project,
            (file, error),
            Rc::new(is_interrupted),
            finish,
        );
        self.stepper = Some(stepper);
        found
    }

    pub(super) fn dune_view(&self, uri: &Url) -> Option<View<'_>> {
        Some(View::new(&self.documents, self.documents.dune_file_of(uri)?, &self.client))
    }

    pub(super) fn diagnostics(&mut self, uri: &Url) -> Result<Vec<Diagnostic>> {
        let file = self.documents.file_of(uri).or(self.documents.dune_file_of(uri));
        let Some(file) = file else { return Ok(Vec::new()) };
        finished(self.documents.check_and_blame(file, &self.edits))?;
        Ok(View::new(&self.documents, file, &self.client).diagnostics())
    }

    /// If the name at `place` is declared in one of the user's interfaces, loads and checks the
    /// implementation of that.
    pub(super) fn load_implementation(&mut self, place: &TextDocumentPositionParams) -> Result<()> {
        let names = self.at(place, |view, offset| {
            let is_interface = |it: FileId| view.project.name(it)?.strip_suffix(".mli");
            view.project.files().into_iter().find_map(is_interface)?;
            let file = ide::cursor::name_at(view.project, view.file, offset)?.symbol.file();
            (!file.is_library()).then(|| view.project.implementation_names(file))
        })?;
        match names.into_iter().flatten().find_map(|it| self.documents.load(&it)) {
            Some(file) => finished(self.documents.check(file, &self.edits)),
            None => Ok(()),
        }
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

    /// Answers a request about a whole document, given what is kept of earlier ones and a test of
    /// whether an edit is waiting.
    pub(super) fn with_answers<T>(
        &mut self,
        document: &TextDocumentIdentifier,
        ask: impl FnOnce(&View, &mut KeptReplies, &dyn Fn() -> bool) -> Result<T>,
    ) -> Result<Option<T>> {
        let edits = self.edits.clone();
        let is_interrupted = edits.interruption();
        let Some(view) = self.view(&document.uri)? else { return Ok(None) };
        let unkept = RefCell::default();
        let answers = view.document().map_or(&unkept, |it| &it.answers);
        ask(&view, &mut answers.borrow_mut(), &is_interrupted).map(Some)
    }

    /// Loads and checks the other files that may use a document, or use the files that it uses.
    /// Returns why some may be missing, if they may.
    pub(super) fn load_dependents(&mut self, uri: &Url) -> Result<Option<String>> {
        let Self { documents, edits, .. } = self;
        documents.follow_disk();
        let Some(file) = documents.file_of(uri) else { return Ok(None) };
        finished(documents.check(file, edits))?;
        let gap = documents.read_dependents(file);
        let files = documents.project.files();
        files.into_iter().try_for_each(|file| finished(documents.check(file, edits)))?;
        Ok(gap)
    }

    /// The files of the editor's folders and the neighbours of its documents, parsed but not
    /// checked.
    pub(super) fn all_files(&mut self) -> impl Iterator<Item = View<'_>> {
        self.documents.parse_all();
        let Self { documents, client, .. } = &*self;
        let files = documents.parsed.files().into_iter();
        files.map(|file| View::in_project(&documents.parsed, documents, file, client))
    }

    /// The requests that are due to the client, each with its parameters.
    pub(super) fn take_requests(&mut self) -> Vec<(&'static str, Value)> {
        if self.edits.any() {
            return Vec::new();
        }
        let Documents { project, workspace, .. } = &self.documents;
        let (mut requests, count) =
            (Vec::new(), Some([project.file_count(), workspace.inputs().len()]));
        if std::mem::replace(&mut self.watched_files, count) != count {
            requests = self.watchers.update(&self.documents, &self.client);
        }
        if std::mem::take(&mut self.needs_refresh) {
            requests.extend(self.client.refresh_requests().into_iter().map(|it| (it, Value::Null)));
        }
        requests
    }

    /// Sends the diagnostics of each document that has a new version or new diagnostics.
    pub(super) fn publish(&mut self, send: &dyn Fn(&PublishDiagnosticsParams)) {
        let _freed_on_return = self.replaced.take();
        if self.client.pulls_diagnostics {
            return self.closed.clear();
        }
        self.closed
            .drain(..)
            .for_each(|uri| send(&PublishDiagnosticsParams::new(uri, Vec::new(), None)));
        while let Some(index) = self.documents.open.iter().position(|it| it.is_stale) {
            let file = self.documents.open[index].file;
            if self.documents.check_and_blame(file, &self.edits) == Progress::Interrupted
                || self.edits.any()
            {
                return;
            }
            let diagnostics = View::new(&self.documents, file, &self.client).diagnostics();
            let OpenDocument { uri, version, published, is_stale, .. } =
                &mut self.documents.open[index];
            *is_stale = false;
            if published.as_ref().is_none_or(|(at, before)| at != version || *before != diagnostics)
            {
                let params =
                    PublishDiagnosticsParams::new(uri.clone(), diagnostics, Some(*version));
                send(&params);
                *published = Some((*version, params.diagnostics));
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
