//! The libraries that opam or the system has installed. Their sources are installed with them.

mod packages;
mod search_path;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hindsight_typeck::{OcamlVersion, Provider, module_of};

use self::packages::Description;
pub use self::search_path::SearchPath;
use super::files::{EntryKind, Tree, is_module_name};
use super::library::{Kind, Library};
use super::memo::Memo;
use super::{path, well_known};

/// The packages whose modules have names such as `Parser` and `Types`. A file gets those only by
/// listing the library.
const COMPILER_PACKAGES: [&str; 5] =
    ["compiler-libs", "findlib", "ocaml-compiler-libs", "ocamlbuild", "ocamldoc"];

pub(super) struct Installed {
    /// The folders of the search path, first to last.
    roots: Vec<String>,
    /// `roots`, each after the folders in it that also hold packages, such as `4.13.1`.
    folders: OnceCell<Vec<String>>,
    /// The libraries of each package, by the package's name.
    packages: Memo<Vec<Description>>,
    libraries: Memo<Option<Rc<Library>>>,
    /// For each module that some library exports, the name of the first such library.
    exporters: OnceCell<BTreeMap<String, String>>,
    version: OnceCell<Option<OcamlVersion>>,
}

impl Installed {
    pub(super) fn new(roots: Vec<String>) -> Self {
        let (folders, packages, libraries, exporters, version) = Default::default();
        Self { roots, folders, packages, libraries, exporters, version }
    }

    pub(super) fn library(&self, tree: &Tree, name: &str) -> Option<Rc<Library>> {
        let found = self.libraries.get(name, || {
            let package = self.package(tree, name.split('.').next()?);
            Some(Rc::new(load(tree, package.iter().find(|it| it.name == name)?)))
        });
        found.as_ref().clone()
    }

    /// That of the first OCaml in the search path. One of its C headers says it.
    pub(super) fn ocaml_version(&self, tree: &Tree) -> Option<OcamlVersion> {
        *self.version.get_or_init(|| {
            let standard = self.folders(tree).iter().find(|it| is_standard_folder(tree, it))?;
            let header = tree.read(&format!("{standard}/caml/version.h"))?;
            header.split_once("OCAML_VERSION_STRING \"")?.1.split('"').next()?.parse().ok()
        })
    }

    /// The library that a file is part of.
    pub(super) fn owner(&self, tree: &Tree, file_name: &str) -> Option<Rc<Library>> {
        self.roots.iter().find_map(|root| path::below(file_name, root))?;
        let is_owner = |library: &Rc<Library>| {
            library.folder == path::parent(file_name) && library.has_file(file_name)
        };
        let in_package = self.folders(tree).iter().find_map(|folder| {
            let (package, _) = path::below(file_name, folder)?.split_once('/')?;
            let package = self.package(tree, package);
            let here = package.iter().filter(|it| it.folder == path::parent(file_name));
            here.filter_map(|it| self.library(tree, &it.name)).find(is_owner)
        });
        // Some libraries put their files outside their package's folder.
        in_package.or_else(|| self.library_exporting(tree, &module_of(file_name)).filter(is_owner))
    }

    /// A library that exports this module. Only if its name gives no clue are all packages read.
    pub(super) fn library_exporting(&self, tree: &Tree, module: &str) -> Option<Rc<Library>> {
        let outermost = module.split("__").next().unwrap_or(module);
        let likely =
            [well_known::library_of(outermost).unwrap_or(outermost), &outermost.to_lowercase()]
                .into_iter()
                .filter(|it| is_offered(it))
                .filter_map(|it| self.library(tree, it))
                .find(|it| it.export(module).is_some());
        likely.or_else(|| self.library(tree, self.exporters(tree).get(module)?))
    }

    /// Those that export a module, in alphabetical order.
    pub(super) fn library_names(&self, tree: &Tree) -> BTreeSet<String> {
        self.exporters(tree).values().cloned().collect()
    }

    fn exporters(&self, tree: &Tree) -> &BTreeMap<String, String> {
        self.exporters.get_or_init(|| {
            let mut exporters = BTreeMap::new();
            for folder in self.folders(tree) {
                let listing = tree.list(folder);
                let packages = listing.iter().filter_map(|(name, kind)| match kind {
                    EntryKind::File => name.strip_prefix("META."),
                    _ => Some(name),
                });
                for package in packages.filter(|it| is_offered(it)).map(|it| self.package(tree, it))
                {
                    for library in package.iter().filter_map(|it| self.library(tree, &it.name)) {
                        for module in library.exported_names() {
                            exporters.entry(module.into()).or_insert_with(|| library.name.clone());
                        }
                    }
                }
            }
            exporters
        })
    }

    fn package(&self, tree: &Tree, name: &str) -> Rc<Vec<Description>> {
        self.packages.get(name, || {
            let folders = self.folders(tree);
            let standard = folders.iter().find(|it| is_standard_folder(tree, it));
            let mut all =
                folders.iter().map(|it| packages::read(tree, it, name, standard.unwrap_or(it)));
            all.find(|libraries| !libraries.is_empty()).unwrap_or_default()
        })
    }

    fn folders(&self, tree: &Tree) -> &[String] {
        let holds_packages = |name: &str| {
            matches!(name, "METAS" | "ocaml" | "site-lib")
                || name.chars().all(|it| it.is_ascii_digit() || it == '.')
        };
        let with_inner = |root: &String| {
            let listing = tree.list(root);
            let inner = listing
                .iter()
                .filter(|(name, kind)| **kind != EntryKind::File && holds_packages(name));
            let inner = inner.map(|(name, _)| format!("{root}/{name}"));
            Vec::from_iter([root.clone()].into_iter().chain(inner))
        };
        self.folders.get_or_init(|| self.roots.iter().flat_map(with_inner).collect())
    }
}

/// Whether a file may get this library without listing it.
fn is_offered(library: &str) -> bool {
    !COMPILER_PACKAGES.contains(&library) && !well_known::is_bundled(library)
}

/// Whether OCaml's own library is in this folder.
fn is_standard_folder(tree: &Tree, folder: &str) -> bool {
    tree.list(folder).contains_key("stdlib.cmi")
}

/// Finds a library's modules from the files in its folder. Dune installs the module `Array` of the
/// wrapped library `Base` as `array.mli` and `base__Array.cmi`.
fn load(tree: &Tree, description: &Description) -> Library {
    let Description { name, folder, requires, main_module, has_modules } = description;
    let listing = if *has_modules { tree.list(folder) } else { Rc::default() };
    let is_shared = listing.contains_key("stdlib.cmi");
    let is_own = |module: &String| {
        let is_ocamls = || {
            ["Std", "Camlinternal"].iter().any(|it| module.starts_with(it))
                || super::lookup::is_standard(module)
        };
        is_module_name(module) && !(is_shared && is_ocamls())
    };
    let files = listing.keys().filter(|it| packages::describes_module(it));
    let (mut wrapper, mut modules) = (main_module.clone(), BTreeMap::new());
    for unit in files.map(|it| module_of(it)).filter(is_own) {
        let module = match unit.split_once("__") {
            Some((outer, inner)) => {
                wrapper.get_or_insert_with(|| outer.into());
                inner
            }
            None => &unit,
        };
        if is_module_name(module) && !modules.contains_key(module) {
            let provider = tree.file_of(folder, module, &["mli", "ml"]).map(Provider::File);
            modules.insert(
                module.to_owned(),
                provider.unwrap_or_else(|| without_source(name, module)),
            );
        }
    }
    // A wrapper that has no source is one that only lists the other modules.
    if let Some(wrapper) = &wrapper
        && modules.values().any(|it| matches!(it, Provider::File(_)))
        && !listing.keys().any(|it| module_of(it) == format!("{wrapper}__"))
    {
        modules.retain(|name, it| name != wrapper || matches!(it, Provider::File(_)));
    }
    Library {
        name: name.clone(),
        folder: folder.clone(),
        kind: Kind::Installed,
        wrapper,
        modules,
        requires: requires.clone(),
        re_exports: requires.clone(),
        ..Library::default()
    }
}

fn without_source(library: &str, module: &str) -> Provider {
    Provider::Unreadable(format!(
        "the library `{library}` is installed without the source of `{module}`, so its uses are not \
         checked; `opam install {}` may install the source",
        well_known::package_of(library)
    ))
}
