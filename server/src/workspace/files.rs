//! Folders and files, with the listing of each folder read once.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hindsight_typeck::module_of;

use super::memo::Memo;
use super::path;

/// The extensions of the files that can be a module, in the order in which they are tried. Other
/// files see a module's interface if it has one, and a generated file rather than its input.
pub(super) const SOURCES: [&str; 5] = ["mli", "ml", "hml", "mly", "mll"];

/// The most folders that one search of a tree visits, nearest first.
const MAX_FOLDERS: usize = 5_000;

/// The most names that are read from one folder.
pub(crate) const MAX_ENTRIES: usize = 100_000;

/// Something besides sources and `dune` files that an answer depends on. It need not exist.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Input {
    File(String),
    /// The sources in it.
    Folder(String),
}

/// Where a [`Workspace`](super::Workspace) reads from: the disk, or a map from names to texts.
pub trait Files {
    /// What is in a folder, in any order.
    fn list(&self, folder: &str) -> Vec<Entry>;

    fn read(&self, name: &str) -> Option<String>;

    /// Whether there is a file or a folder of this name.
    fn exists(&self, name: &str) -> bool;

    /// Whether `Work` and `work` may be one folder.
    fn may_ignore_case(&self) -> bool {
        false
    }
}

#[derive(serde::Deserialize)]
pub struct Entry {
    pub name: String,
    pub kind: EntryKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Deserialize)]
pub enum EntryKind {
    File,
    Folder,
    /// A symbolic link to a folder. A search of a tree does not follow it, so it cannot loop.
    LinkedFolder,
}

impl Files for BTreeMap<String, String> {
    fn list(&self, folder: &str) -> Vec<Entry> {
        let entry = |inside: &str| match inside.split_once('/') {
            Some((name, _)) => Entry { name: name.into(), kind: EntryKind::Folder },
            None => Entry { name: inside.into(), kind: EntryKind::File },
        };
        let inside = self.range(format!("{folder}/")..).map_while(|it| path::below(it.0, folder));
        inside.map(entry).collect()
    }

    fn read(&self, name: &str) -> Option<String> {
        self.get(name).cloned()
    }

    fn exists(&self, name: &str) -> bool {
        self.contains_key(name) || !self.list(name).is_empty()
    }
}

/// The names in one folder, exactly as it spells them.
pub(super) type Listing = BTreeMap<String, EntryKind>;

pub(super) struct Tree {
    files: Box<dyn Files>,
    pub(super) open_files: BTreeSet<String>,
    /// The texts of the open `dune` files.
    pub(super) unsaved: BTreeMap<String, String>,
    listings: Memo<Listing>,
    pub(super) inputs: RefCell<BTreeSet<Input>>,
    /// Whether a search has stopped at a limit.
    pub(super) has_met_limit: Cell<bool>,
}

impl Tree {
    pub(super) fn new(files: Box<dyn Files>) -> Self {
        let (open_files, unsaved, listings, inputs, has_met_limit) = Default::default();
        Self { files, open_files, unsaved, listings, inputs, has_met_limit }
    }

    pub(super) fn refresh(&mut self) {
        (self.listings, self.inputs, self.has_met_limit) = Default::default();
    }

    pub(super) fn depend_on(&self, input: Input) {
        self.inputs.borrow_mut().insert(input);
    }

    /// Reads a file that says how to build others.
    pub(super) fn read_input(&self, name: &str) -> Option<String> {
        self.depend_on(Input::File(name.into()));
        self.read(name)
    }

    pub(super) fn read(&self, name: &str) -> Option<String> {
        let saved = || if path::is_on_disk(name) { self.files.read(name) } else { None };
        self.unsaved.get(name).cloned().or_else(saved)
    }

    pub(super) fn exists(&self, name: &str) -> bool {
        self.unsaved.contains_key(name) || (path::is_on_disk(name) && self.files.exists(name))
    }

    pub(super) fn list(&self, folder: &str) -> Rc<Listing> {
        self.listings.get(folder, || {
            let saved = if path::is_on_disk(folder) { self.files.list(folder) } else { Vec::new() };
            self.has_met_limit.update(|it| it || saved.len() >= MAX_ENTRIES);
            let open = self.open_files.iter().filter(|it| path::parent(it) == folder);
            let open = open.map(|it| (path::base_name(it).into(), EntryKind::File));
            saved.into_iter().map(|it| (it.name, it.kind)).chain(open).collect()
        })
    }

    pub(super) fn folder_spelling(&self, folder: &str) -> String {
        let may_differ = self.files.may_ignore_case() && path::is_on_disk(folder);
        if may_differ && path::root(folder) != folder {
            self.spelling(folder)
        } else {
            folder.into()
        }
    }

    pub(super) fn spelling(&self, name: &str) -> String {
        let (folder, base) = (self.folder_spelling(path::parent(name)), path::base_name(name));
        let listing = self.list(&folder);
        let listed = match listing.contains_key(base) || !self.exists(name) {
            true => None,
            false => listing.keys().find(|it| it.to_lowercase() == base.to_lowercase()),
        };
        format!("{folder}/{}", listed.map_or(base, String::as_str))
    }

    /// The first file of a folder that `module` can be in: `shape.ml` or `Shape.ml`, and so on.
    pub(super) fn file_of(
        &self,
        folder: &str,
        module: &str,
        extensions: &[&str],
    ) -> Option<String> {
        let (listing, mut lower) = (self.list(folder), module.to_owned());
        lower.get_mut(..1)?.make_ascii_lowercase();
        let mut names =
            extensions.iter().flat_map(|it| [format!("{lower}.{it}"), format!("{module}.{it}")]);
        let found = names.find(|it| listing.get(it) == Some(&EntryKind::File))?;
        Some(format!("{folder}/{found}"))
    }

    pub(super) fn sources_in(&self, folder: &str) -> Vec<String> {
        let listing = self.list(folder);
        let files = listing.iter().filter(|(_, kind)| **kind == EntryKind::File).map(|it| it.0);
        let sources = files.filter(|it| SOURCES.contains(&path::extension(it)));
        sources.filter(|it| !it.starts_with('.')).map(|it| format!("{folder}/{it}")).collect()
    }

    /// Each module of a folder, with the file that others see of it.
    pub(super) fn modules_in(&self, folder: &str) -> BTreeMap<String, String> {
        let modules = self.sources_in(folder).into_iter().map(|it| module_of(&it));
        let with_file = |module: String| {
            let file = self.file_of(folder, &module, &SOURCES)?;
            Some((module, file))
        };
        modules.filter(|it| is_module_name(it)).filter_map(with_file).collect()
    }

    /// `root` and the folders below it, nearest first. `enters` is asked about each one, with the
    /// folder that it is in. Hidden folders and those of build tools, such as `_build`, are skipped.
    pub(super) fn walk(&self, root: &str, enters: impl Fn(&str, &str) -> bool) -> Vec<String> {
        let (mut found, mut next) = (vec![root.to_owned()], 0);
        while let Some(folder) = found.get(next).cloned() {
            let listing = self.list(&folder);
            let mut inside = listing.iter().filter(|(name, kind)| {
                **kind == EntryKind::Folder && !is_skipped_folder(name) && enters(&folder, name)
            });
            let room = MAX_FOLDERS - found.len();
            found.extend(inside.by_ref().take(room).map(|(name, _)| format!("{folder}/{name}")));
            self.has_met_limit.update(|it| it || inside.next().is_some());
            next += 1;
        }
        found
    }
}

fn is_skipped_folder(name: &str) -> bool {
    name.starts_with(['.', '_']) || name == "node_modules"
}

pub(super) fn is_module_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && name.chars().all(|it| it.is_alphanumeric() || matches!(it, '_' | '\''))
}
