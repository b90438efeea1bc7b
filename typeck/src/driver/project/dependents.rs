//! Which files use which, as of their latest checks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FileView, Project};
use crate::base::{FileId, OcamlVersion};
use crate::driver::{Build, FileSettings, Host, Provider, Wanted};

impl FileView<'_> {
    /// This file, and the user's files that use it, directly or not, in the order of their names. An
    /// implementation counts as a user of its interface.
    pub fn dependents(self) -> Vec<FileId> {
        self.project.users_of([self.file])
    }

    /// This file, and the user's files that it uses, directly or not, in the order of their names.
    pub fn dependencies(self) -> Vec<FileId> {
        self.project.used_by([self.file])
    }
}

impl Project {
    /// The [`dependents`](FileView::dependents) of any of `files`.
    pub(crate) fn users_of(&self, files: impl IntoIterator<Item = FileId>) -> Vec<FileId> {
        let mut users = FxHashMap::<FileId, Vec<FileId>>::default();
        for (&file, links) in self.links.iter().filter(|(file, _)| !file.is_library()) {
            links.uses.iter().for_each(|&used| users.entry(used).or_default().push(file));
        }
        self.own_files(reachable(files, |file| users.get(&file).map_or(&[], Vec::as_slice)))
    }

    /// The [`dependencies`](FileView::dependencies) of any of `files`.
    pub(crate) fn used_by(&self, files: impl IntoIterator<Item = FileId>) -> Vec<FileId> {
        self.own_files(reachable(files, |file| self.links.get(&file).map_or(&[], |it| &it.uses)))
    }

    /// Forgets each of the user's files, except for `files` and those that they use.
    pub fn keep_only(&mut self, files: impl IntoIterator<Item = FileId>) {
        let kept = FxHashSet::from_iter(self.used_by(files));
        let others = self.files().into_iter().filter(|it| !kept.contains(it));
        let names: Vec<String> = others.filter_map(|it| Some(self.name(it)?.into())).collect();
        names.iter().for_each(|name| self.forget(name));
        self.absent.clear();
        self.scratch.take();
    }
}

fn reachable<'a>(
    start: impl IntoIterator<Item = FileId>,
    next: impl Fn(FileId) -> &'a [FileId],
) -> FxHashSet<FileId> {
    let (mut found, mut pending) = (FxHashSet::default(), Vec::from_iter(start));
    while let Some(file) = pending.pop() {
        if found.insert(file) {
            pending.extend(next(file));
        }
    }
    found
}

/// A project is a host that repeats what its own host told it. So a second project
/// can check changed copies of some files, and take the others from here.
impl Host for Project {
    fn read(&self, file_name: &str) -> Option<String> {
        Some(self.source(self.file(file_name)?)?.text().into())
    }

    fn find(&self, from: &str, wanted: Wanted) -> Provider {
        let links = self.file(from).and_then(|it| self.links.get(&it));
        links.and_then(|it| it.answer(wanted)).cloned().unwrap_or(Provider::Folder)
    }

    fn settings(&self, file_name: &str) -> FileSettings {
        let document = self.file(file_name).and_then(|it| self.documents.get(&it));
        document.map(|it| it.settings.clone()).unwrap_or_default()
    }

    fn build(&self, file_name: &str) -> Option<Build> {
        self.documents.get(&self.file(file_name)?)?.build.clone()
    }

    fn ocaml_version(&self, file_name: &str) -> Option<OcamlVersion> {
        self.documents.get(&self.file(file_name)?)?.definitions.context.ocaml_version
    }
}
