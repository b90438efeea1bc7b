//! A second project in which to try changes. It is kept from one use to the next, so each costs only
//! what differs from the last.

use std::ops::{Deref, DerefMut};

use super::Project;

/// A project whose host is the original. What is added to it is undone before its next use.
pub struct Scratch<'a> {
    original: &'a Project,
    project: Project,
}

impl Project {
    /// As [`blank`](Self::blank), but it may already have checked copies of this project's files.
    pub fn scratch(&self) -> Scratch<'_> {
        let mut project = self.scratch.take().map_or_else(|| self.blank(), |it| *it);
        project.forget_build();
        for name in project.known_names() {
            match project.file(&name).and(self.file(&name)).and_then(|it| self.source(it)) {
                Some(source) => _ = project.add(&name, source.text(), self),
                None => project.forget(&name),
            }
        }
        Scratch { original: self, project }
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
    fn drop(&mut self) {
        self.original.scratch.set(Some(Box::new(std::mem::take(&mut self.project))));
    }
}
