//! The files that the server has: those that are open, and those that are read from the disk.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use hindsight_typeck::{Choice, FileId, Host, Progress, Project, module_of};
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::chunks::{Chunks, Elements};
use super::features::tokens::Tokens;
use super::interruption::WaitingEdits;
use super::live_values::Values;
use super::{library_files, uri};
use crate::disk;
use crate::ide::symbols::Outline;
use crate::lines::Lines;
use crate::platform::{self, Platform};
use crate::workspace::{Workspace, is_dune_file, path};

/// The most files that a search for symbols reads from the editor's folders, nearest first.
const MAX_SEARCHED_FILES: usize = 2_000;

pub(super) struct Documents {
    pub(super) platform: &'static dyn Platform,
    pub(super) workspace: Workspace,
    pub(super) project: Project,
    /// The one that changed last comes first.
    pub(super) open: Vec<OpenDocument>,
    /// The folders that the editor has open.
    pub(super) roots: Vec<String>,
    /// The files of the latest search for symbols, parsed but not checked.
    pub(super) parsed: Project,
    system: Choice,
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
    /// Whether its diagnostics may differ from those published.
    pub(super) is_stale: bool,
    pub(super) answers: RefCell<KeptReplies>,
    pub(super) values: Option<Values>,
}

/// What is kept of the last replies about a whole document.
#[derive(Default)]
pub(super) struct KeptReplies {
    pub(super) lenses: Chunks<Elements>,
    pub(super) symbols: Chunks<Elements>,
    pub(super) outline: Outline,
    pub(super) tokens: Tokens,
}

pub(super) fn text_of(project: &Project, file: FileId) -> &str {
    project.source(file).map_or("", |source| source.text())
}

impl Documents {
    pub(super) fn new(platform: &'static dyn Platform, system: Choice) -> Self {
        let (open, roots, parsed) = Default::default();
        Self {
            platform,
            workspace: platform::workspace(platform),
            project: Project::with_system(system),
            open,
            roots,
            parsed,
            system,
        }
    }

    /// A project of its own with the open documents in it, and what `file` is there.
    pub(super) fn copy_of_open(&self, file: FileId) -> (Project, FileId) {
        let (mut copy, mut own) = (Project::with_system(self.system), file);
        for document in &self.open {
            let added =
                copy.add(&document.name, text_of(&self.project, document.file), &self.workspace);
            own = if document.file == file { added } else { own };
        }
        (copy, own)
    }

    pub(super) fn name_on_disk(&self, uri: &Url) -> Option<String> {
        uri::to_name(uri, self.platform.path_rules())
    }

    pub(super) fn index_of(&self, uri: &Url) -> Option<usize> {
        self.open.iter().position(|it| it.uri == *uri)
    }

    /// The file of an open `dune` document. The project has it only for its text.
    pub(super) fn dune_file_of(&self, uri: &Url) -> Option<FileId> {
        Some(&self.open[self.index_of(uri)?]).filter(|it| is_dune_file(&it.name)).map(|it| it.file)
    }

    /// Lets the build files' readers see an edit of the first document, if that is a `dune` file.
    pub(super) fn follow_dune_file(&mut self) -> bool {
        let Some(edited) = self.open.first().filter(|it| is_dune_file(&it.name)) else {
            return false;
        };
        self.workspace.set_unsaved(&edited.name, text_of(&self.project, edited.file));
        self.follow_disk();
        true
    }

    /// The file of a source document, which is read from the disk if it is not open.
    pub(super) fn file_of(&mut self, uri: &Url) -> Option<FileId> {
        if let Some(index) = self.index_of(uri) {
            return Some(&self.open[index]).filter(|it| !is_dune_file(&it.name)).map(|it| it.file);
        }
        let name = self.name_on_disk(uri).filter(|it| {
            disk::is_source(it.as_ref()) && !library_files::is_library_file(self.platform, uri)
        })?;
        self.load(&self.workspace.spelling(&name))
    }

    /// The file of this name as the editor has it, or else as the disk does.
    pub(super) fn load(&mut self, name: &str) -> Option<FileId> {
        match self.open.iter().find(|it| it.name == name) {
            Some(document) => Some(document.file),
            None => Some(self.project.add(name, &self.workspace.read(name)?, &self.workspace)),
        }
    }

    pub(super) fn open(&mut self, uri: Url, version: i32, text: &str, edits: &WaitingEdits) {
        self.open.retain(|it| it.uri != uri);
        self.follow_disk();
        let name = match self.name_on_disk(&uri) {
            Some(name) => self.workspace.spelling(&name),
            None => path::not_on_disk(uri.as_str(), path::base_name(uri.path())),
        };
        self.open.retain(|it| it.name != name);
        self.workspace.set_open_files(self.open_names().chain([name.clone()]).collect());
        let (lines, is_interrupted) = (Lines::new(text), edits.interruption());
        let file = self.project.load(&name, text, &self.workspace.interruptible(&is_interrupted));
        let (published, answers, values) = Default::default();
        let document = OpenDocument {
            uri,
            name,
            file,
            version,
            lines,
            published,
            is_stale: true,
            answers,
            values,
        };
        self.open.insert(0, document);
    }

    pub(super) fn close(&mut self, index: usize) -> OpenDocument {
        let document = self.open.remove(index);
        self.workspace.set_open_files(self.open_names().collect());
        self.project.keep_only(self.open.iter().map(|it| it.file));
        self.follow_disk();
        document
    }

    fn open_names(&self) -> impl Iterator<Item = String> {
        self.open.iter().map(|it| it.name.clone())
    }

    /// Reads the build files again, and each source file that was needed and is not open.
    pub(super) fn follow_disk(&mut self) {
        self.workspace.refresh();
        self.project.forget_build();
        let open: BTreeSet<String> = self.open_names().collect();
        for name in self.project.known_names().iter().filter(|it| !open.contains(*it)) {
            match self.project.file(name).and_then(|_| self.workspace.read(name)) {
                Some(text) => _ = self.project.set(name, &text),
                None => self.project.forget(name),
            }
        }
        self.open.iter_mut().for_each(|it| it.is_stale = true);
    }

    /// Marks the open documents that an edit of the first one can affect. Returns whether there is
    /// any besides itself.
    pub(super) fn mark_dependents_stale(&mut self) -> bool {
        let Some((edited, others)) = self.open.split_first_mut() else { return false };
        edited.is_stale = true;
        if others.is_empty() {
            return false;
        }
        let dependents = self.project.view(edited.file).dependents();
        others.iter_mut().for_each(|it| it.is_stale |= dependents.contains(&it.file));
        others.iter().any(|it| dependents.contains(&it.file))
    }

    /// Discards all results, and keeps only the text of the open documents.
    pub(super) fn rebuild_from_text(&mut self) {
        let old = std::mem::replace(&mut self.project, Project::with_system(self.system));
        self.parsed = Project::default();
        self.workspace.refresh();
        for document in &mut self.open {
            let text = text_of(&old, document.file);
            document.file = self.project.add(&document.name, text, &self.workspace);
            document.lines = Lines::new(text);
        }
    }

    pub(super) fn check(&mut self, file: FileId, edits: &WaitingEdits) -> Progress {
        let is_interrupted = edits.interruption();
        self.project.check(file, &self.workspace.interruptible(&is_interrupted))
    }

    /// Checks a file, and then searches for the blame and fixes of its errors.
    pub(super) fn check_and_blame(&mut self, file: FileId, edits: &WaitingEdits) -> Progress {
        if self.project.name(file).is_some_and(is_dune_file) {
            return Progress::Done;
        }
        match self.check(file, edits) {
            Progress::Done => self.project.view(file).search_for_blame(&edits.interruption()),
            Progress::Interrupted => Progress::Interrupted,
        }
    }

    /// Loads each file that may use `file` or one that it uses, directly or not. Returns why
    /// some may be missing, if they may.
    pub(super) fn read_dependents(&mut self, file: FileId) -> Option<String> {
        let used = self.project.view(file).dependencies().into_iter();
        let mut pending: Vec<String> =
            used.filter_map(|it| Some(self.project.name(it)?.into())).collect();
        let (mut candidates, unreadable) = self.candidates(&pending);
        while let Some(name) = pending.pop() {
            let wrapper = self.workspace.settings(&name).wrapper.unwrap_or_default();
            let module = module_of(&name);
            let words =
                [&module, path::base_name(&name)].into_iter().chain(wrapper.split_terminator('.'));
            let words: Vec<&str> = words.collect();
            let may_use = |other: &String, text: &mut String| {
                module_of(other) == module
                    || words.iter().any(|it| text.contains(it))
                    || !self.workspace.settings(other).opens.is_empty()
            };
            for (other, text) in candidates.extract_if(.., may_use) {
                self.project.add(&other, &text, &self.workspace);
                pending.push(other);
            }
        }
        match unreadable {
            Some(name) => Some(format!("`{}` cannot be read", path::base_name(&name))),
            None => self
                .workspace
                .has_met_limit()
                .then(|| "the open folder is too large to search".into()),
        }
    }

    /// Loads each neighbour of a file that has `word` in it. Returns whether any is new.
    pub(super) fn read_neighbours_with(&mut self, file: FileId, word: &str) -> bool {
        let mut names = self.neighbours(self.project.name(file).map(String::from).into_iter());
        names.retain(|it| {
            self.project.file(it).is_none()
                && self.workspace.read(it).is_some_and(|it| it.contains(word))
        });
        names.iter().for_each(|it| _ = self.load(it));
        !names.is_empty()
    }

    /// The names and texts of the files that could use these: their neighbours, and any script in
    /// the editor's folders. With them comes a neighbour that cannot be read, if there is one.
    fn candidates(&self, names: &[String]) -> (BTreeMap<String, String>, Option<String>) {
        let with_text = |name: String| self.current_text(&name).map(|text| (name, text));
        let is_script =
            |text: &str| ["#use", "#mod_use", "#load"].iter().any(|it| text.contains(it));
        let scripts =
            self.sources_in_roots().filter_map(with_text).filter(|(_, text)| is_script(text));
        let neighbours = self.neighbours(names.iter().cloned());
        let all: BTreeMap<_, _> =
            neighbours.iter().cloned().filter_map(with_text).chain(scripts).collect();
        let unreadable = neighbours.into_iter().find(|it| !all.contains_key(it));
        (all, unreadable)
    }

    /// Brings [`parsed`](Self::parsed) up to date with the editor's folders, and with the
    /// neighbours of the open documents.
    pub(super) fn parse_all(&mut self) {
        self.workspace.refresh();
        let own = self.open.iter().filter(|it| !it.file.is_library()).map(|it| it.name.clone());
        let mut names = self.neighbours(own);
        names.extend(self.sources_in_roots().take(MAX_SEARCHED_FILES).chain(self.open_names()));
        let gone = self.parsed.known_names().into_iter().filter(|it| !names.contains(it));
        gone.for_each(|it| self.parsed.forget(&it));
        for name in names {
            match self.current_text(&name) {
                Some(text) => _ = self.parsed.set(&name, &text),
                None => self.parsed.forget(&name),
            }
        }
    }

    fn neighbours(&self, names: impl Iterator<Item = String>) -> BTreeSet<String> {
        let one_of_each_root: BTreeMap<String, String> =
            names.map(|it| (self.workspace.root(&it), it)).collect();
        one_of_each_root.values().flat_map(|it| self.workspace.neighbours(it)).collect()
    }

    fn sources_in_roots(&self) -> impl Iterator<Item = String> {
        self.roots.iter().flat_map(|it| self.workspace.sources_under(it))
    }

    fn current_text(&self, name: &str) -> Option<String> {
        match self.open.iter().find(|it| it.name == name) {
            Some(document) => Some(text_of(&self.project, document.file).into()),
            None => self.workspace.read(name),
        }
    }
}
