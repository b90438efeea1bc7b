//! What goes into a program. Dune compiles only the modules of an executable that its main one leads to,
//! and links `Str` and `Unix` only if some stanza lists them.

use std::collections::BTreeSet;
use std::rc::Rc;

use hindsight_syntax::{Source, SourceKind, SyntaxKind};
use hindsight_typeck::{Provider, module_of};

use super::files::SOURCES;
use super::library::{Kind, Library};
use super::lookup::is_standard;
use super::{Workspace, path, well_known};

impl Workspace {
    /// Whether `dune build` compiles a file of this stanza.
    pub(super) fn is_compiled(&self, library: &Library, file_name: &str) -> bool {
        let module = module_of(file_name);
        library.kind != Kind::Executable
            || library.has_qualified_folders
            || library.starts_at(&module)
            || self.named_modules(library).contains(&module)
    }

    /// Every capitalised name in the files of a stanza that are compiled. Most are modules.
    pub(super) fn named_modules(&self, library: &Library) -> Rc<BTreeSet<String>> {
        self.named_modules.get(&library.key(), || {
            let mut named = BTreeSet::from_iter(library.opens.iter().cloned());
            let is_root = |it: &&String| {
                library.kind != Kind::Executable || library.starts_at(it) || named.contains(*it)
            };
            let mut pending = Vec::from_iter(library.modules.keys().filter(is_root).cloned());
            while let Some(module) = pending.pop() {
                let names =
                    self.files_of(library, &module).into_iter().flat_map(|it| self.names_in(&it));
                pending.extend(names.filter(|it| named.insert(it.clone())));
            }
            named
        })
    }

    fn files_of(&self, library: &Library, module: &str) -> Vec<String> {
        let Some(Provider::File(file)) = library.modules.get(module) else {
            return Vec::new();
        };
        let (folder, name) = (path::parent(file), module_of(file));
        SOURCES.iter().filter_map(|it| self.tree.file_of(folder, &name, &[it])).collect()
    }

    fn names_in(&self, file_name: &str) -> BTreeSet<String> {
        let text = self.tree.read(file_name).unwrap_or_default();
        let tree = Source::parse(text, SourceKind::of_file(file_name)).tree();
        let tokens = tree.descendants_with_tokens().filter_map(|it| it.into_token());
        tokens.filter(|it| it.kind() == SyntaxKind::UpperName).map(|it| it.text().into()).collect()
    }

    /// The library that a toplevel has to load before a file outside Dune can name this module.
    pub(crate) fn library_to_load(&self, from: &str, module: &str) -> Option<String> {
        let folder = path::parent(from);
        if self.tree.file_of(folder, module, &SOURCES).is_some() {
            return None;
        }
        if is_standard(module) {
            return well_known::with_ocaml(module).map(Into::into);
        }
        Some(self.installed(folder).library_exporting(&self.tree, module)?.name.clone())
    }

    /// The library that comes with OCaml and has this module, if a program that has `library` in it
    /// would be linked without that.
    pub(super) fn unlinked_library(&self, library: &Library, module: &str) -> Option<&'static str> {
        let needed = well_known::with_ocaml(module)?;
        let lacks_it = |user: &Library| {
            let all = self.dependencies(user);
            // Threads need Unix, and so bring it along.
            let brings_it = |it: &String| it == needed || (it == "threads" && needed == "unix");
            all.missing.is_empty()
                && !all.found.iter().any(|it| it.has_unlisted_libraries)
                && !user.has_unlisted_libraries
                && !all.bundled.iter().any(brings_it)
        };
        let has_library = |user: &&Rc<Library>| {
            self.dependencies(user).found.iter().any(|it| it.key() == library.key())
        };
        let is_missed = lacks_it(library)
            && self.dune.has_transitive_dependencies(&self.tree, &library.folder)
            && (library.kind == Kind::Executable || {
                let programs = self.dune.programs(&self.tree, &library.folder);
                programs.iter().filter(has_library).any(|it| lacks_it(it))
            });
        is_missed.then_some(needed)
    }
}
