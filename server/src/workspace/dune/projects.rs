//! Where a Dune project starts, and which libraries it defines.

use std::rc::Rc;

use super::{Dune, has_dune_file, matcher};
use crate::workspace::files::Tree;
use crate::workspace::library::{Kind, Library};
use crate::workspace::path;
use crate::workspace::sexp::{self, Sexp};

/// The projects around a folder.
#[derive(Clone)]
pub(super) struct Roots {
    /// The nearest folder with a `dune-project` file. A library's private name is known only here.
    project: String,
    /// The outermost project, or the folder with a `dune-workspace` file. A public name is known
    /// in all of it.
    outermost: String,
}

/// What a search of the folders under a root found.
#[derive(Default)]
pub(super) struct Index {
    libraries: Vec<Defined>,
    /// The folders that have an executable or a test.
    program_folders: Vec<String>,
    /// The pattern of each `copy_files`, as a whole path, and the folder that gets the copies.
    copies: Vec<[String; 2]>,
    /// See [`Stanzas::old_names`](super::stanzas::Stanzas::old_names).
    old_names: Vec<[String; 2]>,
    /// The first `dune` file that cannot be read, by its path from the root.
    broken_file: Option<String>,
}

/// A `library` stanza, by its folder and its position among the stanzas there.
struct Defined {
    folder: String,
    position: usize,
    name: String,
    public_name: Option<String>,
}

impl Dune {
    /// The library that a name means in a folder's project.
    pub(in crate::workspace) fn library(
        &self,
        tree: &Tree,
        folder: &str,
        name: &str,
    ) -> Option<Rc<Library>> {
        let index = self.index(tree, &self.outermost_root(tree, folder)?);
        let name = index.old_names.iter().find(|it| it[0] == name).map_or(name, |it| &it[1]);
        self.search(tree, folder, |it, is_in_project| {
            it.public_name.as_deref() == Some(name) || (is_in_project && it.name == name)
        })
    }

    /// A library that a folder's stanzas could list, and that exports this module.
    pub(in crate::workspace) fn library_exporting(
        &self,
        tree: &Tree,
        folder: &str,
        module: &str,
    ) -> Option<Rc<Library>> {
        self.search(tree, folder, |it, is_in_project| {
            is_in_project && self.load(tree, it).is_some_and(|it| it.export(module).is_some())
        })
    }

    /// The names by which the stanzas of a folder can list the libraries of its project.
    pub(super) fn library_names(&self, tree: &Tree, folder: &str) -> Vec<String> {
        let index = self.roots(tree, folder).iter().map(|it| self.index(tree, &it.project)).next();
        let all = index.iter().flat_map(|it| &it.libraries);
        all.flat_map(|it| [&it.name].into_iter().chain(&it.public_name)).cloned().collect()
    }

    /// The executables and tests of the projects around a folder.
    pub(in crate::workspace) fn programs(&self, tree: &Tree, folder: &str) -> Vec<Rc<Library>> {
        let index = self.outermost_root(tree, folder).map(|it| self.index(tree, &it));
        let folders = index.iter().flat_map(|it| &it.program_folders);
        let all = folders.flat_map(|it| self.libraries_in(tree, it).to_vec());
        all.filter(|it| it.kind == Kind::Executable).collect()
    }

    /// The first folder that gets a copy of this file.
    pub(super) fn copier(&self, tree: &Tree, file_name: &str) -> Option<String> {
        let index = self.index(tree, &self.outermost_root(tree, path::parent(file_name))?);
        let copies_it = |[pattern, _]: &&[String; 2]| {
            path::parent(pattern) == path::parent(file_name)
                && matcher(path::base_name(pattern))(path::base_name(file_name))
        };
        index.copies.iter().find(copies_it).map(|it| it[1].clone())
    }

    pub(in crate::workspace) fn broken_file(&self, tree: &Tree, folder: &str) -> Option<String> {
        self.index(tree, &self.outermost_root(tree, folder)?).broken_file.clone()
    }

    pub(in crate::workspace) fn outermost_root(&self, tree: &Tree, folder: &str) -> Option<String> {
        Some(self.roots(tree, folder).as_ref().as_ref()?.outermost.clone())
    }

    pub(in crate::workspace) fn sources_under(&self, tree: &Tree, root: &str) -> Vec<String> {
        self.folders_under(tree, root).iter().flat_map(|it| tree.sources_in(it)).collect()
    }

    /// Whether a file sees the libraries that its libraries list, as it does unless `dune-project`
    /// says otherwise.
    pub(in crate::workspace) fn has_transitive_dependencies(
        &self,
        tree: &Tree,
        folder: &str,
    ) -> bool {
        let forms = self.root_file(tree, folder, "dune-project");
        sexp::atoms(&forms, "implicit_transitive_deps") != ["false"]
    }

    /// Whether the file at which a program starts gets an empty interface, if it has none.
    pub(super) fn has_empty_interfaces(&self, tree: &Tree, folder: &str) -> bool {
        let forms = self.root_file(tree, folder, "dune-project");
        match sexp::field(&forms, "executables_implicit_empty_intf") {
            Some(value) => value.first().and_then(Sexp::atom) != Some("false"),
            None => self.language_version(tree, folder) >= Some((3, 0)),
        }
    }

    /// The two numbers of `(lang dune 3.0)`.
    pub(super) fn language_version(&self, tree: &Tree, folder: &str) -> Option<(u32, u32)> {
        let forms = self.root_file(tree, folder, "dune-project");
        let (major, minor) = sexp::atoms(&forms, "lang").get(1)?.split_once('.')?;
        Some((major.parse().ok()?, minor.parse().ok()?))
    }

    /// The forms of the `dune-project` or the `dune-workspace` file that a folder belongs to.
    pub(super) fn root_file(&self, tree: &Tree, folder: &str, name: &str) -> Rc<Vec<Sexp>> {
        let Some(roots) = &*self.roots(tree, folder) else { return Rc::default() };
        let root = if name == "dune-project" { &roots.project } else { &roots.outermost };
        let file = format!("{root}/{name}");
        self.root_files
            .get(&file, || sexp::parse(&tree.read(&file).unwrap_or_default()).unwrap_or_default())
    }

    /// A folder and those around it in its project, innermost first.
    pub(super) fn folders_around<'a>(
        &self,
        tree: &Tree,
        folder: &'a str,
    ) -> impl Iterator<Item = &'a str> + use<'a> {
        let shortest =
            self.roots(tree, folder).as_ref().as_ref().map_or(folder.len(), |it| it.project.len());
        path::ancestors(folder).take_while(move |it| it.len() >= shortest)
    }

    /// `None` for a folder that has nothing to do with Dune.
    pub(super) fn roots(&self, tree: &Tree, folder: &str) -> Rc<Option<Roots>> {
        self.roots.get(folder, || {
            let with = |name: &str| {
                let has_it = |it: &&str| tree.exists(&format!("{it}/{name}"));
                Vec::from_iter(path::ancestors(folder).filter(has_it))
            };
            let (projects, workspaces) = (with("dune-project"), with("dune-workspace"));
            let Some(project) = projects.first().or(workspaces.first()) else {
                // With no project file, `lib/` and `bin/` are still taken to belong together.
                let top =
                    path::ancestors(folder).take_while(|it| has_dune_file(tree, it)).last()?;
                let root = path::parent(top).to_owned();
                return Some(Roots { project: root.clone(), outermost: root });
            };
            let outermost =
                workspaces.last().into_iter().chain(projects.last()).min_by_key(|it| it.len());
            Some(Roots { project: project.to_string(), outermost: outermost?.to_string() })
        })
    }

    /// The nearest library that `accepts` takes. It is told whether the library is in the same
    /// project as `folder`.
    fn search(
        &self,
        tree: &Tree,
        folder: &str,
        accepts: impl Fn(&Defined, bool) -> bool,
    ) -> Option<Rc<Library>> {
        let roots = self.roots(tree, folder);
        let Roots { project, outermost } = roots.as_ref().as_ref()?;
        let is_in_project =
            |it: &Defined| self.roots(tree, &it.folder).iter().all(|it| it.project == *project);
        [project, outermost].into_iter().find_map(|root| {
            let index = self.index(tree, root);
            let accepted = index.libraries.iter().filter(|it| accepts(it, is_in_project(it)));
            let distance = |it: &&Defined| {
                path::relative(&format!("{}/dune", it.folder), folder).iter().count()
            };
            self.load(tree, accepted.min_by_key(distance)?)
        })
    }

    fn load(&self, tree: &Tree, defined: &Defined) -> Option<Rc<Library>> {
        self.libraries_in(tree, &defined.folder).get(defined.position).cloned()
    }

    fn index(&self, tree: &Tree, root: &str) -> Rc<Index> {
        self.indexes.get(root, || {
            let mut index = Index::default();
            for folder in self.folders_under(tree, root) {
                let stanzas = self.stanzas(tree, &folder);
                let Ok(stanzas) = &*stanzas else {
                    let file = format!("{folder}/dune");
                    index.broken_file =
                        index.broken_file.or(path::below(&file, root).map(Into::into));
                    continue;
                };
                let has_program = stanzas.buildables.iter().any(|it| it.kind == Kind::Executable);
                index.program_folders.extend(has_program.then(|| folder.clone()));
                let copies =
                    stanzas.copies.iter().map(|it| [path::join(&folder, it), folder.clone()]);
                index.copies.extend(copies);
                index.old_names.extend_from_slice(&stanzas.old_names);
                let all = stanzas.buildables.iter().enumerate();
                index.libraries.extend(all.filter(|it| it.1.kind == Kind::Library).map(
                    |(position, it)| {
                        let (name, public_name) = (it.names.concat(), it.public_name.clone());
                        Defined { folder: folder.clone(), position, name, public_name }
                    },
                ));
            }
            index
        })
    }

    /// The folders that Dune builds. A root that no project file marks may be any folder, so there
    /// only those with `dune` files are searched.
    fn folders_under(&self, tree: &Tree, root: &str) -> Vec<String> {
        let is_marked = ["dune-project", "dune-workspace"]
            .iter()
            .any(|it| tree.exists(&format!("{root}/{it}")));
        tree.walk(root, |parent, name| {
            self.builds(tree, parent, name)
                && (is_marked || has_dune_file(tree, &format!("{parent}/{name}")))
        })
    }
}
