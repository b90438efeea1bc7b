//! A second project in which to try changes. It is kept from one use to the next, so each costs only
//! what differs from the last.

use std::ops::{Deref, DerefMut};

use super::Project;

/// A project whose host is the original. What is changed in it is undone when it is dropped.
pub struct Scratch<'a> {
    original: &'a Project,
    project: Project,
}

impl Project {
    /// As [`blank`](Self::blank), but it may already have checked copies of this project's files.
    pub fn scratch(&self) -> Scratch<'_> {
        let project = self.scratch.take().map_or_else(|| self.blank(), |it| *it);
        let mut scratch = Scratch { original: self, project };
        scratch.project.forget_build();
        scratch.copy_texts();
        scratch
    }
}

impl Scratch<'_> {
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
