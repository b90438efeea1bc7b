//! Projects that `make` or ocamlbuild builds from several folders.
//!
//! A Makefile is a program, so it is not evaluated. A folder that it names, as in `-I util`, is
//! taken to be built with the Makefile's own folder.

use std::rc::Rc;

use hindsight_typeck::Provider;
use rustc_hash::FxHashSet;

use super::files::{Input, SOURCES};
use super::{Workspace, path};

const BUILD_FILES: [&str; 3] = ["Makefile", "_tags", ".merlin"];

/// What one of those files must have, since one that only runs `make` in each of its folders builds
/// them apart.
const INCLUDE_MARKS: [&str; 4] = ["-I", "ocamlbuild", ": include", "\nS "];

/// How many folders are searched for those files: a source file's own, and the nearest around it.
const MAX_DEPTH: usize = 3;

impl Workspace {
    pub(super) fn in_included_folder(&self, from: &str, name: &str) -> Option<Provider> {
        let folders = self.included_folders(path::parent(from));
        let mut files = folders.iter().filter_map(|it| self.tree.file_of(it, name, &SOURCES));
        let first = files.next()?;
        Some(match files.next() {
            None => Provider::File(first),
            Some(_) => Provider::Unreadable(format!(
                "several folders of the build have a module `{name}`, so its uses are not checked"
            )),
        })
    }

    /// The other folders that are built with this one.
    pub(super) fn included_folders(&self, folder: &str) -> Rc<Vec<String>> {
        self.included_folders.get(folder, || {
            let builds =
                path::ancestors(folder).take(MAX_DEPTH).map(|it| self.folders_built_from(it));
            let mut builds =
                builds.filter(|all| all.len() > 1 && all.iter().any(|it| it == folder));
            let others = builds.next().into_iter().flatten().filter(|it| it != folder);
            others.inspect(|it| self.tree.depend_on(Input::Folder(it.clone()))).collect()
        })
    }

    /// `root`, and each folder below it that its build files name.
    fn folders_built_from(&self, root: &str) -> Vec<String> {
        let texts =
            BUILD_FILES.iter().filter_map(|it| self.tree.read_input(&format!("{root}/{it}")));
        let texts = texts.map(|it| format!("\n{it}"));
        let text: String =
            texts.filter(|it| INCLUDE_MARKS.iter().any(|mark| it.contains(mark))).collect();
        let is_in_name = |it: char| it.is_alphanumeric() || matches!(it, '_' | '-');
        let words: FxHashSet<&str> = text.split(|it| !is_in_name(it)).collect();
        if text.is_empty() {
            Vec::new()
        } else {
            self.tree.walk(root, |_, name| words.contains(name))
        }
    }
}
