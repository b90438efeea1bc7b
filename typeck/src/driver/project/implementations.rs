//! Finds the files that running a program needs. Checking it needs only their interfaces.

use super::{Host, Project};
use crate::base::FileId;

impl Project {
    /// Checks `file` and the implementation of each module that it uses, however indirectly.
    /// Returns the user's files among those and their interfaces, with `file` first.
    pub fn check_program(&mut self, file: FileId, host: &dyn Host) -> Vec<FileId> {
        let (mut files, mut done) = (vec![file], 0);
        while let Some(&next) = files.get(done) {
            done += 1;
            self.check(next, host);
            let mut needed = self.links.get(&next).map(|it| it.uses.clone()).unwrap_or_default();
            let names = self.implementation_names(next);
            needed.extend(names.iter().find_map(|name| self.read(name, host)));
            for other in needed {
                if !other.is_library() && !files.contains(&other) {
                    files.push(other);
                }
            }
        }
        files
    }

    /// The file that has the code of the module whose interface or implementation is `file`. A
    /// lexer or a parser has none until it is generated.
    pub fn implementation(&self, file: FileId) -> Option<FileId> {
        let names = self.implementation_names(file);
        let found =
            if names.is_empty() { file } else { names.iter().find_map(|it| self.file(it))? };
        self.documents.get(&found).is_some_and(|it| !it.is_translated()).then_some(found)
    }

    /// If `file` is an interface, the names that its implementation can have.
    pub fn implementation_names(&self, file: FileId) -> Vec<String> {
        let stem = self.name(file).and_then(|it| it.strip_suffix(".mli"));
        stem.into_iter().flat_map(|stem| [format!("{stem}.ml"), format!("{stem}.hml")]).collect()
    }
}
