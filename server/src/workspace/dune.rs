//! Dune projects: which stanza builds a file, and which library a name means.
//!
//! A file's own stanza is found from the folders around it. Its project is searched only when a
//! library has to be found.

mod completion;
mod edits;
mod flags;
mod modules;
mod ordered_set;
mod problems;
mod projects;
mod stanzas;
mod vocabulary;

use std::rc::Rc;

use hindsight_typeck::module_of;

use self::projects::{Index, Roots};
use self::stanzas::{IncludeSubdirs, Stanzas};
use super::files::{EntryKind, Input, Tree};
use super::library::Library;
use super::memo::Memo;
use super::path;
use super::sexp::{self, Sexp};

/// The most files that `include` stanzas add to one `dune` file, so that they cannot loop.
const MAX_INCLUDES: usize = 32;

/// What has been read of `dune` files. Each cache is by folder.
#[derive(Default)]
pub(super) struct Dune {
    stanzas: Memo<Result<Stanzas, String>>,
    libraries: Memo<Vec<Rc<Library>>>,
    roots: Memo<Option<Roots>>,
    indexes: Memo<Index>,
    /// The forms of each `dune-project` and `dune-workspace` file, by its name.
    root_files: Memo<Vec<Sexp>>,
}

impl Dune {
    /// The library or executable that a file is part of.
    pub(super) fn owner(&self, tree: &Tree, file_name: &str) -> Option<Rc<Library>> {
        let own =
            self.owner_in(tree, self.stanza_folder(tree, path::parent(file_name))?, file_name);
        own.or_else(|| self.owner_in(tree, &self.copier(tree, file_name)?, file_name))
    }

    fn owner_in(&self, tree: &Tree, folder: &str, file_name: &str) -> Option<Rc<Library>> {
        let libraries = self.libraries_in(tree, folder);
        // Dune refuses two stanzas that share a module. While a student has that, a program's main
        // file is better taken for part of that program.
        let owners = libraries.iter().filter(|it| it.has_file(file_name));
        owners.min_by_key(|it| !it.starts_at(&module_of(file_name))).cloned()
    }

    /// Why the `dune` file of a folder cannot be read.
    pub(super) fn problem(&self, tree: &Tree, folder: &str) -> Option<String> {
        let stanzas = self.stanzas(tree, folder);
        let reason = stanzas.as_ref().as_ref().err()?;
        Some(format!("the `dune` file of this folder is ignored, since {reason}"))
    }

    /// Whether a rule writes this file.
    pub(super) fn is_target(&self, tree: &Tree, file_name: &str) -> bool {
        let stanzas = self.stanzas(tree, path::parent(file_name));
        stanzas.iter().flat_map(|it| &it.targets).any(|it| it == path::base_name(file_name))
    }

    /// Whether an `ocamlyacc` stanza names this file.
    pub(super) fn is_for_ocamlyacc(&self, tree: &Tree, file_name: &str) -> bool {
        let stanzas = self.stanzas(tree, path::parent(file_name));
        path::extension(file_name) == "mly"
            && stanzas.iter().any(|it| it.yacc_parsers.contains(&module_of(file_name)))
    }

    /// The folder whose stanzas build the files of this one. It is another under `include_subdirs`.
    fn stanza_folder<'a>(&self, tree: &Tree, folder: &'a str) -> Option<&'a str> {
        self.roots(tree, folder).as_ref().as_ref()?;
        let mut around = self.folders_around(tree, folder);
        match around.find_map(|it| Some((it, self.include_subdirs(tree, it)?))) {
            None | Some((_, IncludeSubdirs::No)) => Some(folder),
            Some((outer, _)) => Some(outer),
        }
    }

    fn include_subdirs(&self, tree: &Tree, folder: &str) -> Option<IncludeSubdirs> {
        self.stanzas(tree, folder).as_ref().as_ref().ok()?.include_subdirs
    }

    /// Whether Dune builds the folder `name` that is in `parent`.
    fn builds(&self, tree: &Tree, parent: &str, name: &str) -> bool {
        let stanzas = self.stanzas(tree, parent);
        let Ok(Stanzas { folders, data_folders, .. }) = &*stanzas else { return true };
        folders.as_deref().is_none_or(|it| has_folder(it, name)) && !has_folder(data_folders, name)
    }

    /// Whether a `vendored_dirs` stanza has this folder, or one around it.
    fn is_vendored(&self, tree: &Tree, folder: &str) -> bool {
        let root = self.outermost_root(tree, folder).unwrap_or_default();
        path::ancestors(folder).take_while(|it| it.len() > root.len()).any(|inner| {
            let stanzas = self.stanzas(tree, path::parent(inner));
            stanzas.iter().any(|it| has_folder(&it.vendored_folders, path::base_name(inner)))
        })
    }

    /// The stanzas of a folder's `dune` file, and those that `subdir` gives it from outside.
    fn stanzas(&self, tree: &Tree, folder: &str) -> Rc<Result<Stanzas, String>> {
        self.stanzas.get(folder, || {
            let mut written = read_with_includes(tree, folder)?;
            for outer in self.folders_around(tree, folder).skip(1) {
                let stanzas = self.stanzas(tree, outer);
                let given = stanzas.iter().flat_map(|it| &it.for_subfolders);
                let own = given.filter(|(relative, _)| path::join(outer, relative) == folder);
                written.extend(own.flat_map(|(_, stanzas)| stanzas.clone()));
            }
            let mut stanzas = Stanzas::default();
            written.iter().try_for_each(|it| stanzas.add(it)).map(|()| stanzas)
        })
    }
}

/// Whether a set of patterns has a folder of this name.
fn has_folder(set: &[Sexp], name: &str) -> bool {
    let matching = |pattern: &str| Vec::from_iter(matcher(pattern)(name).then(|| name.into()));
    !ordered_set::evaluate(set, &[name.into()].into(), &matching).is_empty()
}

fn has_dune_file(tree: &Tree, folder: &str) -> bool {
    tree.exists(&format!("{folder}/dune"))
        && tree.list(folder).get("dune") == Some(&EntryKind::File)
}

/// Whether a `dune` file is written in OCaml, so that only a build can run it.
fn is_program(text: &str) -> bool {
    text.starts_with("(* -*- tuareg")
}

fn read_with_includes(tree: &Tree, folder: &str) -> Result<Vec<Sexp>, String> {
    let mut all = Vec::new();
    let mut pending = Vec::from_iter(has_dune_file(tree, folder).then(|| format!("{folder}/dune")));
    for _ in 0..=MAX_INCLUDES {
        let Some(name) = pending.pop() else { break };
        let text = tree.read(&name).filter(|it| !is_program(it));
        let forms =
            sexp::parse(&text.unwrap_or_default()).map_err(|error| {
                match path::base_name(&name) {
                    "dune" => error.to_string(),
                    included => format!("in `{included}` {error}"),
                }
            })?;
        for form in forms {
            match form.form() {
                Some(("include", [Sexp::Atom(file, _)])) => {
                    let included = path::join(path::parent(&name), file);
                    tree.depend_on(Input::File(included.clone()));
                    pending.push(included);
                }
                _ => all.push(form),
            }
        }
    }
    Ok(all)
}

/// A test of whether a name matches a pattern such as `*.{ml,mli}`.
fn matcher(pattern: &str) -> impl Fn(&str) -> bool + use<> {
    let pattern = fast_glob::validate(pattern).is_ok().then(|| pattern.to_owned());
    move |name| pattern.as_ref().is_some_and(|it| fast_glob::glob_match(it, name))
}
