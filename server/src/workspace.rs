//! What each file sees, as its build would show it. Build files are read, and nothing is run.
//!
//! A file belongs to a stanza of a `dune` file, to an installed library, or else to a plain folder.
//! Files are named by absolute paths with `/`. What is read is kept until [`Workspace::refresh`].

mod dune;
mod files;
mod installed;
mod library;
mod linking;
mod lookup;
mod makefiles;
mod memo;
pub mod path;
mod scripts;
mod sexp;
#[cfg(test)]
mod tests;
mod well_known;

use std::cell::Ref;
use std::collections::BTreeSet;
use std::rc::Rc;

use hindsight_typeck::{
    Build, FileSettings, Host, OcamlVersion, OtherModule, Owner, Provider, Wanted, module_of,
};

use self::dune::Dune;
pub(crate) use self::files::Input;
#[cfg(not(target_family = "wasm"))]
pub(crate) use self::files::MAX_ENTRIES;
use self::files::Tree;
pub use self::files::{Entry, EntryKind, Files};
use self::installed::Installed;
pub use self::installed::SearchPath;
use self::library::{Dependencies, Library};
use self::memo::Memo;

pub struct Workspace {
    tree: Tree,
    search_path: SearchPath,
    /// What the user says that their OCaml is, whatever is installed.
    ocaml_version: Option<OcamlVersion>,
    dune: Dune,
    /// By the folder of the project's own switch, or by `""` for the files that have none.
    installed: Memo<Installed>,
    local_switches: Memo<String>,
    /// By folder, the others that its Makefile builds with it.
    included_folders: Memo<Vec<String>>,
    dependencies: Memo<Dependencies>,
    named_modules: Memo<BTreeSet<String>>,
}

#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct DuneTarget {
    /// Where its `dune` file is.
    pub folder: String,
    /// The name of an executable or a test. A library has none.
    pub program: Option<String>,
    /// The outermost project around it, where a program is started.
    pub root: String,
}

/// Whether the file of this name says how to build its folder.
pub(crate) fn is_dune_file(name: &str) -> bool {
    path::base_name(name) == "dune"
}

/// What builds a file.
enum Home {
    Stanza(Rc<Library>),
    Installed(Rc<Library>),
    Folder,
}

impl Workspace {
    pub fn new(files: impl Files + 'static, search_path: SearchPath) -> Self {
        let (dune, installed, local_switches, included_folders, dependencies) = Default::default();
        let (tree, named_modules) = (Tree::new(Box::new(files)), Memo::default());
        Self {
            tree,
            search_path,
            ocaml_version: None,
            dune,
            installed,
            local_switches,
            included_folders,
            dependencies,
            named_modules,
        }
    }

    /// Forgets what was read, so that later answers follow the disk.
    pub fn refresh(&mut self) {
        self.tree.refresh();
        (
            self.dune,
            self.installed,
            self.local_switches,
            self.included_folders,
            self.dependencies,
            self.named_modules,
        ) = Default::default();
    }

    /// Sets the files that are open in an editor. They count even if they were never saved.
    pub fn set_open_files(&mut self, names: BTreeSet<String>) {
        self.tree.unsaved.retain(|it, _| names.contains(it));
        self.tree.open_files = names;
        self.refresh();
    }

    /// Sets the text that an editor has for an open `dune` file. It counts after the next refresh.
    pub(crate) fn set_unsaved(&mut self, file_name: &str, text: &str) {
        self.tree.unsaved.insert(file_name.into(), text.into());
    }

    /// Sets the folders that are searched for installed libraries before any other.
    pub fn set_library_path(&mut self, folders: Vec<String>) {
        self.search_path.setting = folders;
        self.refresh();
    }

    /// Sets the version that programs are checked for. With `None`, it is that of the installed OCaml.
    pub fn set_ocaml_version(&mut self, version: Option<OcamlVersion>) {
        self.ocaml_version = version;
    }

    /// A file's name as its folder lists it, which may differ where the system ignores case.
    pub fn spelling(&self, file_name: &str) -> String {
        self.tree.spelling(file_name)
    }

    /// A folder's name as the folders around it list it.
    pub fn folder_spelling(&self, folder: &str) -> String {
        self.tree.folder_spelling(folder)
    }

    /// Whether there is a file or a folder of this name, even one that cannot be read.
    pub fn exists(&self, name: &str) -> bool {
        self.tree.exists(name)
    }

    /// Whether a file's project has an `.ocamlformat`. As for that tool, a project ends at the
    /// folder of its `dune-project` or its repository.
    pub fn is_left_to_ocamlformat(&self, file_name: &str) -> bool {
        let has = |folder: &str, name: &str| self.exists(&format!("{folder}/{name}"));
        let marks = [".ocamlformat", "dune-project", ".git", ".hg"];
        let mut folders = path::ancestors(path::parent(file_name));
        let nearest = folders.find(|it| marks.iter().any(|name| has(it, name)));
        path::extension(file_name) != "hml" && nearest.is_some_and(|it| has(it, marks[0]))
    }

    /// The outermost Dune project around a file, or else its folder.
    pub fn root(&self, file_name: &str) -> String {
        let folder = path::parent(file_name);
        self.dune.outermost_root(&self.tree, folder).unwrap_or_else(|| folder.into())
    }

    /// The outermost Dune project around a file.
    pub fn dune_root(&self, file_name: &str) -> Option<String> {
        self.dune.outermost_root(&self.tree, path::parent(file_name))
    }

    /// What Dune builds a file into, if any stanza has it.
    pub fn dune_target(&self, file_name: &str) -> Option<DuneTarget> {
        let library = self.dune.owner(&self.tree, file_name)?;
        let own = library.programs.iter().find(|it| module_of(it) == module_of(file_name));
        let program = own.or(library.programs.first()).cloned();
        Some(DuneTarget { folder: library.folder.clone(), program, root: self.root(file_name) })
    }

    /// The source files that may name the module of this one: those of its Dune project, or else
    /// those of its folder and of the folders that a Makefile builds with it.
    pub fn neighbours(&self, file_name: &str) -> Vec<String> {
        let folder = path::parent(file_name);
        let mut names = self.tree.sources_in(folder);
        names.extend(self.included_folders(folder).iter().flat_map(|it| self.tree.sources_in(it)));
        if let Some(root) = self.dune.outermost_root(&self.tree, folder) {
            names.extend(self.dune.sources_under(&self.tree, &root));
        }
        names.sort();
        names.dedup();
        names
    }

    /// The source files in a folder and those below it, up to the limit on folders.
    pub fn sources_under(&self, folder: &str) -> Vec<String> {
        let folders = self.tree.walk(folder, |_, _| true);
        folders.iter().flat_map(|it| self.tree.sources_in(it)).collect()
    }

    /// Whether a search of folders has stopped at a limit since the last [`refresh`](Self::refresh).
    pub(crate) fn has_met_limit(&self) -> bool {
        self.tree.has_met_limit.get()
    }

    /// What the answers since the last [`refresh`](Self::refresh) depend on.
    pub(crate) fn inputs(&self) -> Ref<'_, BTreeSet<Input>> {
        self.tree.inputs.borrow()
    }

    /// This workspace as a host whose checks stop once `is_interrupted` is true.
    pub fn interruptible<'a>(&'a self, is_interrupted: &'a dyn Fn() -> bool) -> impl Host + 'a {
        Interruptible { workspace: self, is_interrupted }
    }

    fn home(&self, file_name: &str) -> Home {
        if let Some(library) = self.installed(path::parent(file_name)).owner(&self.tree, file_name)
        {
            return Home::Installed(library);
        }
        self.dune.owner(&self.tree, file_name).map_or(Home::Folder, Home::Stanza)
    }

    /// The libraries that are installed for the files of a folder.
    fn installed(&self, folder: &str) -> Rc<Installed> {
        let switch = self.local_switches.get(folder, || {
            let mut candidates = path::ancestors(folder).flat_map(SearchPath::local_switches);
            candidates.find(|it| self.tree.exists(it)).unwrap_or_default()
        });
        self.installed
            .get(&switch, || Installed::new(self.search_path.folders(&self.tree, &switch)))
    }

    /// Whether a lexer or parser generator, or a rule of a `dune` file, writes this file.
    fn is_generated(&self, file_name: &str) -> bool {
        let (folder, module) = (path::parent(file_name), module_of(file_name));
        let inputs: &[&str] = match path::extension(file_name) {
            "ml" => &["mll", "mly"],
            "mli" => &["mly"],
            _ => &[],
        };
        self.tree.file_of(folder, &module, inputs).is_some()
            || self.dune.is_target(&self.tree, file_name)
    }
}

impl Host for Workspace {
    fn read(&self, file_name: &str) -> Option<String> {
        self.tree.read(file_name)
    }

    fn find(&self, from: &str, wanted: Wanted) -> Provider {
        match wanted {
            Wanted::Module(name) => self.find_module(from, name),
            Wanted::Interface => self.find_interface(from),
            Wanted::Script(written) => self.find_script(from, written),
            Wanted::Libraries(written) => self.find_required(from, written),
        }
    }

    fn other_modules(&self, from: &str) -> Vec<OtherModule> {
        self.modules_to_search(from)
    }

    fn settings(&self, file_name: &str) -> FileSettings {
        let owner = if self.is_generated(file_name) { Owner::Generator } else { Owner::User };
        match self.home(file_name) {
            Home::Stanza(library) => library.settings(file_name, owner),
            Home::Installed(library) => library.settings(file_name, Owner::Library),
            Home::Folder => {
                let problem = self.dune.problem(&self.tree, path::parent(file_name));
                FileSettings { owner, problem, ..FileSettings::default() }
            }
        }
    }

    fn build(&self, file_name: &str) -> Option<Build> {
        match self.home(file_name) {
            Home::Stanza(library) if self.dune.is_for_ocamlyacc(&self.tree, file_name) => {
                let mut build = library.build(file_name)?;
                build.uses_ocamlyacc = true;
                Some(build)
            }
            Home::Stanza(library) if !self.is_generated(file_name) => {
                library.build(file_name).filter(|_| self.is_compiled(&library, file_name))
            }
            _ => None,
        }
    }

    /// No OCaml reads lecture notation, or a text that is not saved anywhere.
    fn ocaml_version(&self, file_name: &str) -> Option<OcamlVersion> {
        let is_for_ocaml = path::is_on_disk(file_name) && path::extension(file_name) != "hml";
        let installed = || self.installed(path::parent(file_name)).ocaml_version(&self.tree);
        self.ocaml_version.or_else(|| is_for_ocaml.then(installed).flatten())
    }
}

struct Interruptible<'a> {
    workspace: &'a Workspace,
    is_interrupted: &'a dyn Fn() -> bool,
}

impl Host for Interruptible<'_> {
    fn read(&self, file_name: &str) -> Option<String> {
        self.workspace.read(file_name)
    }

    fn is_interrupted(&self) -> bool {
        (self.is_interrupted)()
    }

    fn find(&self, from: &str, wanted: Wanted) -> Provider {
        self.workspace.find(from, wanted)
    }

    fn other_modules(&self, from: &str) -> Vec<OtherModule> {
        self.workspace.other_modules(from)
    }

    fn settings(&self, file_name: &str) -> FileSettings {
        self.workspace.settings(file_name)
    }

    fn build(&self, file_name: &str) -> Option<Build> {
        self.workspace.build(file_name)
    }

    fn ocaml_version(&self, file_name: &str) -> Option<OcamlVersion> {
        self.workspace.ocaml_version(file_name)
    }
}
