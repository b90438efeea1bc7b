//! A set of files, each of which is a module. The [`Host`] says which of them see which.

mod dependents;
mod implementations;
mod imports;
mod load;
mod lookup;
mod other_files;
mod scratch;
mod view;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use hindsight_syntax::{Source, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use self::lookup::Links;
pub use self::scratch::Scratch;
pub use self::view::FileView;
use super::{Document, Host, Isolated, Owner, Symbol};
use crate::base::{Availability, Choice, FileId, Order, Origin};
use crate::diagnose::blame::Model;
use crate::diagnose::{Draft, Location};
use crate::driver::library;
use crate::driver::library::Prelude;
use crate::types::Binding;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Done,
    Interrupted,
}

/// A set of files and the results of checking them.
///
/// [`view`](Self::view) answers questions about a file, and [`try_edit`](Self::try_edit) says what
/// an edit would do.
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
        document.configure(settings, host);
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
        files.order_by_key(|&file| self.name(file));
        files
    }

    /// A project with the same settings and no files.
    pub(crate) fn without_files(&self) -> Self {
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

    /// For asking questions about one file.
    pub fn view(&self, file: FileId) -> FileView<'_> {
        FileView { project: self, file }
    }

    /// Where a symbol is declared. For the module that a file is, that is the empty range at its
    /// start.
    pub fn declaration(&self, symbol: Symbol) -> Option<Location> {
        self.locate(symbol.0)
    }

    /// Which versions of OCaml have a value or a module of the standard library.
    pub fn availability(&self, place: Location) -> Availability {
        library::availability_at(place.file, place.range.start())
    }

    pub(crate) fn locate(&self, origin: Origin) -> Option<Location> {
        let file = origin.definition.file;
        Some(Location { file, range: self.any_document(file)?.locate(origin)? })
    }

    pub(crate) fn any_document(&self, file: FileId) -> Option<&Document> {
        self.documents.get(&file).or_else(|| library::document(file))
    }
}
