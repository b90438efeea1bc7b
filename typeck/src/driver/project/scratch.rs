//! A second project in which to try changes. It is kept from one use to the next, so each costs only
//! what differs from the last.

use std::ops::{Deref, DerefMut};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Project;
use crate::base::OcamlVersion;
use crate::base::{FileId, Slot};
use crate::driver::{Build, FileSettings, Host, Provider, Wanted};

/// A project whose host is the original. What is changed in it is undone when it is dropped.
pub struct Scratch<'a> {
    original: &'a Project,
    project: Project,
}

impl Project {
    /// It may already have checked copies of this project's files.
    pub(crate) fn lend_scratch(&self) -> Scratch<'_> {
        let project = self.scratch.take().map_or_else(|| self.without_files(), |it| *it);
        let mut scratch = Scratch { original: self, project };
        scratch.project.forget_build();
        scratch.copy_texts();
        scratch
    }
}

impl Scratch<'_> {
    /// Gives files new texts, by name, and checks them and the copies of `files`. Returns each of those, with
    /// the definitions that the new texts affect.
    pub(crate) fn check_with(
        &mut self,
        texts: &[(String, String)],
        files: &[FileId],
    ) -> Vec<(FileId, FxHashSet<Slot>)> {
        let Self { original, project } = self;
        let host = WithNewFiles { original, texts };
        let names = files.iter().filter_map(|&it| original.name(it));
        let mut times: FxHashMap<FileId, u64> = FxHashMap::default();
        for file in names.filter_map(|it| project.read(it, *original)).collect::<Vec<_>>() {
            project.check(file, *original);
            times.extend(project.documents.get(&file).map(|it| (file, it.definitions.clock)));
        }

        if texts.iter().any(|it| original.file(&it.0).is_none()) {
            project.forget_build();
        }
        for (name, text) in texts {
            times.entry(project.add(name, text, &host)).or_default();
        }
        let checked = |(file, time)| {
            project.check(file, &host);
            Some((file, project.documents.get(&file)?.definitions.checked_since(time)))
        };
        times.into_iter().filter_map(checked).collect()
    }

    fn copy_texts(&mut self) {
        let Self { original, project } = self;
        for name in project.known_names() {
            match project.file(&name).and(original.file(&name)).and_then(|it| original.source(it)) {
                Some(source) => _ = project.add(&name, source.text(), *original),
                None => project.forget(&name),
            }
        }
    }
}

/// The original as a host, with some files that it may not have.
struct WithNewFiles<'a> {
    original: &'a Project,
    texts: &'a [(String, String)],
}

impl WithNewFiles<'_> {
    /// The name of the `.mli` file that an implementation is given.
    fn new_interface(&self, implementation: &str) -> Option<&str> {
        let (stem, _) = implementation.rsplit_once('.')?;
        let mut names = self.texts.iter().map(|(name, _)| name.as_str());
        names.find(|it| it.strip_suffix(".mli") == Some(stem) && self.original.file(it).is_none())
    }
}

impl Host for WithNewFiles<'_> {
    fn read(&self, file_name: &str) -> Option<String> {
        Host::read(self.original, file_name)
    }

    fn find(&self, from: &str, wanted: Wanted) -> Provider {
        match wanted {
            Wanted::Interface if let Some(name) = self.new_interface(from) => {
                Provider::File(name.into())
            }
            _ => self.original.find(from, wanted),
        }
    }

    fn settings(&self, file_name: &str) -> FileSettings {
        self.original.settings(file_name)
    }

    fn build(&self, file_name: &str) -> Option<Build> {
        self.original.build(file_name)
    }

    fn ocaml_version(&self, file_name: &str) -> Option<OcamlVersion> {
        self.original.ocaml_version(file_name)
    }
}

impl Deref for Scratch<'_> {
    type Target = Project;

    fn deref(&self) -> &Project {
        &self.project
    }
}

impl DerefMut for Scratch<'_> {
    fn deref_mut(&mut self) -> &mut Project {
        &mut self.project
    }
}

impl Drop for Scratch<'_> {
    /// A text is replaced by one edit, from its first difference to its last. So the trial is undone
    /// now, and not together with the user's next edit, which may be far from it.
    fn drop(&mut self) {
        if std::thread::panicking() {
            return;
        }
        self.copy_texts();
        self.original.scratch.set(Some(Box::new(std::mem::take(&mut self.project))));
    }
}
