//! Finds the module that a file names, or says why the file cannot use it.

use std::collections::VecDeque;
use std::rc::Rc;

use hindsight_typeck::{OtherModule, Provider, module_of, standard_modules};
use rustc_hash::FxHashSet;

use super::files::SOURCES;
use super::library::{Dependencies, Kind, Library};
use super::{Home, Workspace, path, well_known};

/// A shorter name is one edit away from too many others to be taken for a typo.
const MIN_TYPO_LENGTH: usize = 4;

/// A plain folder with more entries holds many programs, so its files are not searched for a name.
const MAX_SEARCHED_FOLDER: usize = 200;

/// What is known of a module that a stanza neither has nor gets from its libraries.
enum Unlisted {
    /// Listing this library would give it.
    InLibrary(String),
    Other(Provider),
}

impl Unlisted {
    fn provider(self, module: &str) -> Provider {
        match self {
            Self::InLibrary(library) => Provider::OutOfReach(format!(
                "`{module}` is in the library `{library}`; add that to `libraries` in the `dune` file"
            )),
            Self::Other(provider) => provider,
        }
    }
}

impl Workspace {
    pub(super) fn find_module(&self, from: &str, name: &str) -> Provider {
        let found = match self.home(from) {
            Home::Stanza(library) => (self.forbidden(&library, from, name))
                .or_else(|| self.listed(&library, from, name))
                .or_else(|| Some(self.unlisted(&library, from, name)?.provider(name))),
            Home::Installed(library) => {
                self.listed(&library, from, name).or_else(|| self.in_any_library(from, name))
            }
            Home::Folder if module_of(from) == name => self.in_any_library(from, name),
            Home::Folder => (self.tree.file_of(path::parent(from), name, &SOURCES))
                .map(Provider::File)
                .or_else(
                    || if is_standard(name) { None } else { self.in_included_folder(from, name) },
                )
                .or_else(|| self.in_any_library(from, name)),
        };
        found.unwrap_or(Provider::Nothing)
    }

    pub(super) fn find_interface(&self, from: &str) -> Provider {
        let interface = self.tree.file_of(path::parent(from), &module_of(from), &["mli"]);
        match interface {
            Some(_) if matches!(self.home(from), Home::Installed(_)) => Provider::Nothing,
            Some(interface) => Provider::File(interface),
            None => Provider::Nothing,
        }
    }

    /// The modules of other files that a file can name, apart from the standard library's.
    pub fn visible_modules(&self, from: &str) -> Vec<String> {
        let mut names: Vec<String> = match self.home(from) {
            Home::Stanza(library) | Home::Installed(library) => {
                let dependencies = self.dependencies(&library);
                let others = dependencies.found.iter().flat_map(|it| it.exported_names());
                let own = library.public_members(&library.prefix(from));
                own.into_iter().chain(others).map(String::from).collect()
            }
            Home::Folder => self.tree.modules_in(path::parent(from)).into_keys().collect(),
        };
        let own = module_of(from);
        names.retain(|it| *it != own);
        names
    }

    /// The [`visible_modules`](Self::visible_modules), with what a search for an unbound name needs.
    pub(super) fn modules_to_search(&self, from: &str) -> Vec<OtherModule> {
        let (home, folder) = (self.home(from), path::parent(from));
        if matches!(home, Home::Folder) && self.tree.list(folder).len() > MAX_SEARCHED_FOLDER {
            return Vec::new();
        }
        let has_makefile = self.tree.exists(&format!("{folder}/Makefile"));
        let describe = |name: String| {
            let mut module = OtherModule::new(name);
            let Home::Stanza(library) = &home else {
                module.is_built_together = has_makefile;
                return module;
            };
            let dependencies = self.dependencies(library);
            let source = dependencies.found.iter().find(|it| it.export(&module.name).is_some());
            let is_sibling = library.sibling(from, &module.name).is_some();
            module.is_built_together =
                is_sibling || source.is_some_and(|it| it.kind != Kind::Installed);
            module.hides = source.filter(|_| is_sibling).map(|it| it.name.clone());
            module
        };
        self.visible_modules(from).into_iter().map(describe).collect()
    }

    /// The library that a stanza has to list for one of its files to name this module.
    pub(super) fn library_to_list(
        &self,
        library: &Library,
        from: &str,
        name: &str,
    ) -> Option<String> {
        match (self.listed(library, from, name), self.unlisted(library, from, name)?) {
            (None, Unlisted::InLibrary(name)) => Some(name),
            _ => None,
        }
    }

    /// Dune lets no file name its own library, or reach past its own name to another module.
    fn forbidden(&self, library: &Library, from: &str, name: &str) -> Option<Provider> {
        let file = path::base_name(from);
        let in_library =
            || self.dependencies(library).found.iter().any(|it| it.export(name).is_some());
        let message = if module_of(from) != name {
            (library.wrapper.as_deref() == Some(name)).then_some(())?;
            format!("`{name}` is the library that this file is part of; name its modules directly")
        } else if !library.has_alias_for(name) || !library.prefix(from).is_empty() {
            return None;
        } else if is_standard(name) {
            format!(
                "in `{file}`, `{name}` is this file itself; the standard one is `Stdlib.{name}`"
            )
        } else if in_library() {
            format!(
                "in `{file}`, `{name}` is this file itself, which hides the library's; rename the file"
            )
        } else {
            return None;
        };
        Some(Provider::OutOfReach(message))
    }

    /// One of the library's own modules, or one of a library that it lists.
    fn listed(&self, library: &Library, from: &str, name: &str) -> Option<Provider> {
        let in_dependency =
            || self.dependencies(library).found.iter().find_map(|it| it.export(name));
        let through_own_wrapper = || library.export(name).filter(|_| module_of(from) != name);
        let in_virtual =
            || self.library(&library.folder, library.implements.as_ref()?)?.sibling(from, name);
        library
            .sibling(from, name)
            .or_else(in_virtual)
            .or_else(in_dependency)
            .or_else(through_own_wrapper)
    }

    /// With no list of libraries to go by, a file may use any.
    fn in_any_library(&self, from: &str, name: &str) -> Option<Provider> {
        if is_standard(name) || module_of(from) == name {
            return None;
        }
        let folder = path::parent(from);
        let library = (self.dune.library_exporting(&self.tree, folder, name))
            .or_else(|| self.installed(folder).library_exporting(&self.tree, name));
        match library {
            Some(library) => library.export(name),
            None => self.in_missing_library(folder, well_known::library_of(name)?, name),
        }
    }

    /// What a file of a stanza gets for a module that neither it nor its libraries have.
    fn unlisted(&self, library: &Library, from: &str, name: &str) -> Option<Unlisted> {
        if module_of(from) == name {
            return None;
        }
        if is_standard(name) {
            return self.unlinked_library(library, name).map(|it| Unlisted::InLibrary(it.into()));
        }
        let (folder, dependencies) = (&library.folder, self.dependencies(library));
        let is_likely_source = |it: &&String| {
            module_of(&it.replace(['-', '.'], "_")) == name
                || well_known::library_of(name).is_some_and(|known| it.eq_ignore_ascii_case(known))
        };
        if let Some(missing) = dependencies.missing.iter().find(is_likely_source) {
            return self.in_missing_library(folder, missing, name).map(Unlisted::Other);
        }
        if let Some(wrapper) = dependencies.found.iter().find_map(|it| it.wrapper_around(name))
            && dependencies.missing.is_empty()
            && !library.has_unlisted_libraries
        {
            return Some(Unlisted::Other(Provider::OutOfReach(format!(
                "`{name}` is inside `{wrapper}`; write `{wrapper}.{name}`, or `open {wrapper}` first"
            ))));
        }
        if let Some(other) = self.dune.library_exporting(&self.tree, folder, name) {
            return Some(Unlisted::InLibrary(other.name.clone()));
        }
        if self.tree.file_of(path::parent(from), name, &SOURCES).is_some() {
            let message =
                format!("`{name}` is not among the `modules` of this file's `dune` stanza");
            return Some(Unlisted::Other(Provider::OutOfReach(message)));
        }
        // A library that is missing, or a preprocessor, may bring any other library with it.
        let may_have_any = library.has_unlisted_libraries || !dependencies.missing.is_empty();
        match (self.installed(folder).library_exporting(&self.tree, name), may_have_any) {
            (Some(other), true) => other.export(name).map(Unlisted::Other),
            (Some(other), false) => Some(Unlisted::InLibrary(other.name.clone())),
            (None, false) => well_known::library_of(name).map(|it| Unlisted::InLibrary(it.into())),
            (None, true) => {
                let missing = dependencies.missing.first().filter(|_| !self.is_typo(from, name));
                let source = well_known::library_of(name).or(missing.map(String::as_str));
                self.in_missing_library(folder, source?, name).map(Unlisted::Other)
            }
        }
    }

    /// Whether `name` is one edit away from a module that the file can use, as `Lsit` is.
    fn is_typo(&self, from: &str, name: &str) -> bool {
        let mut known = self.visible_modules(from).into_iter().chain(standard_modules());
        name.len() >= MIN_TYPO_LENGTH && known.any(|it| strsim::osa_distance(&it, name) == 1)
    }

    /// `None` if the bundled library has a module to use in its place.
    fn in_missing_library(&self, folder: &str, library: &str, module: &str) -> Option<Provider> {
        (!well_known::has_stand_in(module)).then(|| self.missing_library(folder, library))
    }

    pub(super) fn missing_library(&self, folder: &str, name: &str) -> Provider {
        Provider::Unreadable(match self.dune.broken_file(&self.tree, folder) {
            Some(broken) if !well_known::is_library(name) => format!(
                "the library `{name}` is not checked: it may be defined in `{broken}`, which \
                 cannot be read"
            ),
            _ => format!(
                "the library `{name}` is not found, so its uses are not checked; to install it, run \
                 `opam install {}`",
                well_known::package_of(name)
            ),
        })
    }

    /// The library of this name for the files of a folder: one of the project's, or else an
    /// installed one.
    pub(super) fn library(&self, folder: &str, name: &str) -> Option<Rc<Library>> {
        (self.dune.library(&self.tree, folder, name))
            .or_else(|| self.installed(folder).library(&self.tree, name))
    }

    pub(super) fn dependencies(&self, library: &Library) -> Rc<Dependencies> {
        self.dependencies.get(&library.key(), || self.closure(&library.folder, &library.requires))
    }

    /// The libraries that `names` mean in a folder, with those that they pass on.
    pub(super) fn closure(&self, folder: &str, names: &[String]) -> Dependencies {
        let is_transitive = self.dune.has_transitive_dependencies(&self.tree, folder);
        let (mut all, mut seen) = (Dependencies::default(), FxHashSet::default());
        // Each name comes with the library that lists it, unless it is one of `names`.
        let mut pending: VecDeque<(String, Option<Rc<Library>>)> =
            names.iter().map(|it| (it.clone(), None)).collect();
        while let Some((name, user)) = pending.pop_front() {
            if !seen.insert(name.clone()) {
                continue;
            }
            if well_known::is_bundled(&name) {
                all.bundled.push(well_known::package_of(&name).into());
                continue;
            }
            let is_from_installed = user.as_ref().is_some_and(|it| it.kind == Kind::Installed);
            let place =
                user.as_ref().filter(|_| !is_from_installed).map_or(folder, |it| &it.folder);
            match self.library(place, &name) {
                Some(library) => {
                    let passed_on =
                        if is_transitive { &library.requires } else { &library.re_exports };
                    pending.extend(passed_on.iter().map(|it| (it.clone(), Some(library.clone()))));
                    all.found.push(library);
                }
                // What an installed library needs is its own concern.
                None if is_from_installed => {}
                None => all.missing.push(name),
            }
        }
        all
    }
}

/// Whether the module comes with any OCaml that a student is likely to have.
pub(super) fn is_standard(name: &str) -> bool {
    let is_recent = ["Iarray", "Pair", "Pqueue", "Repr"].contains(&name);
    !is_recent && !well_known::has_stand_in(name) && standard_modules().any(|it| it == name)
}
