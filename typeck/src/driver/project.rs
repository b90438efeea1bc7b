//! A set of files, each of which is a module. The [`Host`] says which of them see which.

mod dependents;
mod imports;
mod load;
mod lookup;
mod scratch;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use hindsight_syntax::{Source, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use self::lookup::Links;
pub use self::scratch::Scratch;
use super::{Chunk, Document, Host, Isolated, Owner};
use crate::base::{Choice, FileId, Name, Namespace, Origin, Slot, limits};
use crate::diagnose::blame::{Evidence, Model};
use crate::diagnose::{Code, Diagnostic, Draft, Location, Related, UncheckedPart, wording};
use crate::driver::library;
use crate::driver::library::Prelude;
use crate::types::{Binding, Key};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Done,
    Interrupted,
}

/// A set of files and the results of checking them.
///
/// Answers are about the text as of the last [`check`](Self::check) that finished. A [`FileId`]
/// that the project does not have gets an empty answer.
#[derive(Default)]
pub struct Project {
    documents: FxHashMap<FileId, Document>,
    by_name: FxHashMap<Box<str>, FileId>,
    /// The files that the host was asked for and did not have.
    absent: FxHashSet<Box<str>>,
    /// What the host has said of each file.
    links: FxHashMap<FileId, Links>,
    /// The files of installed libraries that are up to date, with all that they use. They seldom
    /// change, so a check does not visit them again.
    current: FxHashSet<FileId>,
    conformance: FxHashMap<FileId, Conformance>,
    choice: Choice,
    model: Option<Arc<Model>>,
    /// What the last [`Scratch`] left.
    scratch: Cell<Option<Box<Project>>>,
}

/// The result of checking a file against its `.mli` file. It holds while both are still these
/// modules.
struct Conformance {
    modules: [Rc<Binding>; 2],
    drafts: Vec<Draft>,
    links: Vec<[Origin; 2]>,
}

impl Project {
    pub fn with_system(choice: Choice) -> Self {
        Self { choice, ..Self::default() }
    }

    /// A project that ranks suspects and fixes by another model than the bundled one.
    pub fn with_model(model: Arc<Model>) -> Self {
        Self { model: Some(model), ..Self::default() }
    }

    /// Adds a file, or gives it a new text. Its name decides whether it is an interface.
    pub fn set(&mut self, file_name: &str, text: &str) -> FileId {
        self.add(file_name, text, &Isolated)
    }

    /// As [`set`](Self::set), for a file that may be part of an installed library.
    pub fn add(&mut self, file_name: &str, text: &str, host: &dyn Host) -> FileId {
        if let Some(document) =
            self.by_name.get(file_name).and_then(|file| self.documents.get_mut(file))
        {
            if document.id().is_installed() && document.written().text() != text {
                self.current.clear();
            }
            document.replace(text);
            return document.id();
        }
        let settings = host.settings(file_name);
        let (file, choice) = match settings.owner {
            Owner::Library => (FileId::fresh_installed(), Choice::default()),
            Owner::User | Owner::Generator => (FileId::fresh(), self.choice),
        };
        let mut document = Document::new(file, file_name, text, &Prelude::Everything, choice);
        document.configure(settings);
        self.absent.remove(file_name);
        self.by_name.insert(file_name.into(), file);
        self.documents.insert(file, document);
        file
    }

    pub fn edit(&mut self, file: FileId, range: TextRange, replacement: &str) {
        if let Some(document) = self.documents.get_mut(&file) {
            document.edit(range, replacement);
        }
        if file.is_installed() {
            self.current.clear();
        }
    }

    /// Drops all that is known of a file. The host is asked for it again when it is next needed.
    pub fn forget(&mut self, file_name: &str) {
        self.absent.remove(file_name);
        if let Some(file) = self.by_name.remove(file_name) {
            self.documents.remove(&file);
            self.links.remove(&file);
            self.conformance.remove(&file);
            if file.is_installed() {
                self.current.clear();
            }
        }
    }

    /// Drops what the host has said of how files are built, as after a change to a `dune` file. A
    /// definition is checked again only if it then gets a different answer.
    pub fn forget_build(&mut self) {
        self.links.values_mut().for_each(Links::forget_answers);
        self.current.clear();
    }

    /// The names of the files that the project has, or has looked for.
    pub fn known_names(&self) -> Vec<String> {
        self.by_name.keys().chain(&self.absent).map(ToString::to_string).collect()
    }

    /// The user's files that the project has, in the order of their names.
    pub fn files(&self) -> Vec<FileId> {
        self.own_files(self.documents.keys().copied())
    }

    /// How many files the project has, those of installed libraries included.
    pub fn file_count(&self) -> usize {
        self.documents.len()
    }

    fn own_files(&self, files: impl IntoIterator<Item = FileId>) -> Vec<FileId> {
        let is_own = |it: &FileId| !it.is_library() && self.documents.contains_key(it);
        let mut files: Vec<FileId> = files.into_iter().filter(is_own).collect();
        files.sort_by_key(|&file| self.name(file));
        files
    }

    /// A project with the same settings and no files, in which to try changes.
    pub fn blank(&self) -> Self {
        Self { choice: self.choice, model: self.model.clone(), ..Self::default() }
    }

    pub fn file(&self, file_name: &str) -> Option<FileId> {
        self.by_name.get(file_name).copied()
    }

    pub fn name(&self, file: FileId) -> Option<&str> {
        Some(&self.any_document(file)?.name)
    }

    /// The text and tree of one of the project's files, or of the library's.
    pub fn source(&self, file: FileId) -> Option<&Source> {
        Some(self.any_document(file)?.written())
    }

    /// Whether Hindsight may offer to edit a file. It may not if a library or a tool owns it, or if
    /// it is a `.mll` or `.mly` file, which is read only in part.
    pub fn is_editable(&self, file: FileId) -> bool {
        self.reported(file).is_some_and(|it| it.settings.owner == Owner::User)
    }

    pub(crate) fn any_document(&self, file: FileId) -> Option<&Document> {
        self.documents.get(&file).or_else(|| library::document(file))
    }

    /// A document that can answer questions about its offsets, as a translated one cannot.
    pub(crate) fn document(&self, file: FileId) -> Option<&Document> {
        self.any_document(file).filter(|it| !it.is_translated())
    }

    /// A document whose diagnostics are reported.
    fn reported(&self, file: FileId) -> Option<&Document> {
        self.document(file).filter(|it| !it.id().is_library())
    }

    /// Runs the slow part of [`diagnostics`](Self::diagnostics), the search for blame and fixes, in
    /// advance and in a way that can be interrupted.
    pub fn search_for_blame(&self, file: FileId, is_interrupted: &dyn Fn() -> bool) -> Progress {
        let Some(document) = self.reported(file) else { return Progress::Done };
        for slot in document.failing() {
            if is_interrupted() {
                return Progress::Interrupted;
            }
            document.definitions.blamed(slot, &document.source, self.model.as_deref());
        }
        Progress::Done
    }

    #[deprecated = "use `search_for_blame`"]
    pub fn review(&self, file: FileId, is_interrupted: &dyn Fn() -> bool) -> Progress {
        self.search_for_blame(file, is_interrupted)
    }

    /// The file's errors and warnings, in the order of the text.
    pub fn diagnostics(&self, file: FileId) -> Vec<Diagnostic> {
        let Some(document) = self.reported(file) else { return Vec::new() };
        let against_interface =
            self.conformance.get(&file).into_iter().flat_map(|it| it.drafts.iter().cloned());
        let mut drafts = document.drafts(self.model.as_deref());
        if !self.conformance.contains_key(&file) {
            drafts.extend(document.weak_types());
        }
        let drafts = drafts.into_iter().chain(against_interface);
        let mut diagnostics: Vec<Diagnostic> =
            drafts.map(|draft| self.finish(draft, document.source.text())).collect();
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        if let Some(range) = diagnostics.get(limits::DIAGNOSTICS).map(|it| it.range) {
            diagnostics.truncate(limits::DIAGNOSTICS);
            let message = format!(
                "the file is past the limit on diagnostics, {}, so none are shown from here on",
                limits::DIAGNOSTICS
            );
            let rest = if document.has_errors() { Diagnostic::error } else { Diagnostic::warning };
            diagnostics.push(rest(Code::LimitExceeded, range, message));
        }
        diagnostics
    }

    /// The definition whose check gave this error of the file.
    pub(crate) fn reporter_of(&self, file: FileId, error: &Diagnostic) -> Option<Slot> {
        self.document(file)?.reporter_of(error.range, self.model.as_deref())
    }

    /// The constructs in the file that are read but not checked, in the order of the text.
    pub fn unchecked(&self, file: FileId) -> Vec<UncheckedPart> {
        let message = match self.documents.get(&file) {
            None => return Vec::new(),
            Some(_) if file.is_installed() => {
                "this file is part of an installed library, so its errors are not reported"
            }
            Some(it) if it.is_translated() => {
                "Hindsight reads what a lexer or a parser exports, and does not check it"
            }
            Some(it) => return it.unchecked(),
        };
        vec![UncheckedPart { range: TextRange::default(), message: message.into() }]
    }

    fn finish(
        &self,
        Draft { mut diagnostic, declarations, anchor }: Draft,
        text: &str,
    ) -> Diagnostic {
        diagnostic.message = wording::with_short_first_line(diagnostic.message);
        diagnostic.say_where_fixes_are(text);
        if let Some(Location { range, .. }) = anchor.and_then(|anchor| self.locate(anchor)) {
            (diagnostic.range, diagnostic.suspects) = (range, vec![range]);
        }
        let related = |(origin, message)| Some(Related::cause(self.locate(origin)?, message));
        diagnostic.related.extend(declarations.into_iter().filter_map(related));
        diagnostic
    }

    pub(crate) fn locate(&self, origin: Origin) -> Option<Location> {
        let file = origin.definition.file;
        Some(Location { file, range: self.any_document(file)?.locate(origin)? })
    }

    pub(crate) fn interface_links(&self, file: FileId) -> impl Iterator<Item = [Origin; 2]> {
        self.conformance.get(&file).into_iter().flat_map(|it| it.links.iter().copied())
    }

    /// The input of the blame model for the file's first conflict.
    pub fn evidence(&self, file: FileId) -> Option<Evidence> {
        self.document(file)?.evidence()
    }

    /// The file's signature, as `ocamlc -i` prints it. What an error leaves unknown is `_`.
    pub fn signature(&self, file: FileId) -> String {
        self.any_document(file).map(Document::signature).unwrap_or_default()
    }

    /// Where the file defines the value that it exports as `name`, or `M.name`.
    pub fn definition_of(&self, file: FileId, name: &str) -> Option<Location> {
        let mut binding = self.document(file)?.binding();
        for part in name.split_inclusive('.').take_while(|it| it.starts_with(char::is_uppercase)) {
            let key = Key::Name(Namespace::Module, Name::new(part.trim_end_matches('.')));
            binding = binding.module()?.signature()?.find(key)?.clone();
        }
        let last = name
            .split_inclusive('.')
            .skip_while(|it| it.starts_with(char::is_uppercase))
            .collect::<String>();
        let key = Key::Name(Namespace::Value, Name::new(last.trim_matches(['(', ' ', ')'])));
        self.locate(binding.module()?.signature()?.find(key)?.origin?).filter(|it| it.file == file)
    }

    /// The file in parts, for a caller that keeps what it works out about each.
    pub fn chunks(&self, file: FileId) -> Vec<Chunk> {
        self.document(file).map(|it| it.definitions.chunks(&it.source)).unwrap_or_default()
    }

    /// The ranges of the definitions that the file's latest check had to check again.
    pub fn rechecked(&self, file: FileId) -> Vec<TextRange> {
        let Some(document) = self.document(file) else { return Vec::new() };
        let definitions = document
            .definitions
            .rechecked
            .iter()
            .filter_map(|&slot| document.definitions.get(slot));
        definitions.map(|definition| document.range_of(definition)).collect()
    }
}
