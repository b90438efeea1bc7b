//! Where a Dune project starts, and which libraries it defines.

use std::rc::Rc;

use super::{Dune, has_dune_file};
use crate::workspace::files::Tree;
use crate::workspace::library::{Kind, Library};
use crate::workspace::{path, sexp};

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
        let roots = self.roots(tree, folder);
        let text = roots.iter().find_map(|it| tree.read(&format!("{}/dune-project", it.project)));
        let forms = sexp::parse(&text.unwrap_or_default()).unwrap_or_default();
        sexp::atoms(&forms, "implicit_transitive_deps") != ["false"]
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
