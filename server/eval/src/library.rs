//! The standard library's code: the `.ml` files of `library/`.
//!
//! A file is checked when one of its names is first needed, and only the definitions that are needed
//! are elaborated. So the top-level names of a file must all differ.

use hindsight_typeck::program::{LibraryName, Term};
use hindsight_typeck::{
    Elaborator, FileId, Host, LibraryItem, Project, Provider, Wanted, library_text, module_of,
};
use rustc_hash::FxHashMap;

use crate::compile::Task;

macro_rules! files {
    ($($name:literal)*) => {
        &[$((concat!($name, ".ml"), include_str!(concat!("../library/", $name, ".ml")))),*]
    };
}

/// A file with no interface in `typeck` is one that only the elaborator and the library use.
pub(crate) const FILES: &[(&str, &str)] = files!(
    "arg" "array" "atomic" "avl" "bool" "buffer" "bytes" "char" "complex" "digest" "domain"
    "dynarray" "effect" "either" "filename" "float" "format" "formats" "fun" "gc" "genlex" "handlers"
    "hashtbl" "iarray" "in_channel" "int" "int32" "int64" "lazy" "lexing" "list" "map" "modules" "moreLabels"
    "mutex" "nativeint" "obj" "objects" "oo" "option" "oUnit2" "out_channel" "pair" "pqueue"
    "pretty" "printexc" "printf"
    "queue" "random" "regexp" "repr" "result" "scanf" "seq" "set" "stack" "stdLabels" "stdlib" "str"
    "stream" "string" "sys" "type" "uchar" "unit" "unix" "weak" "wide"
);

/// Where to look for a name that a module does not define itself. When a program runs, labels are
/// gone, and bytes are strings.
pub(crate) const FALLBACKS: [(&str, &str); 14] = [
    ("ArrayLabels", "Array"),
    ("Bytes", "String"),
    ("BytesLabels", "Bytes"),
    ("Float", "Stdlib"),
    ("Iarray", "Array"),
    ("In_channel", "Stdlib"),
    ("Int32", "Wide"),
    ("Int64", "Wide"),
    ("ListLabels", "List"),
    ("Nativeint", "Wide"),
    ("Out_channel", "Stdlib"),
    ("Pervasives", "Stdlib"),
    ("StringLabels", "String"),
    ("UnixLabels", "Unix"),
];

pub(crate) struct Library {
    project: Project,
    elaborator: Elaborator,
    /// Whether each name that has been asked for has code.
    known: FxHashMap<LibraryName, bool>,
}

impl Default for Library {
    fn default() -> Self {
        Self {
            project: Project::default(),
            elaborator: Elaborator::for_library(),
            known: FxHashMap::default(),
        }
    }
}

impl Library {
    /// Keeps only the files, which have been checked.
    pub(crate) fn unloaded(self) -> Self {
        Self { project: self.project, ..Self::default() }
    }

    pub(crate) fn predefine(&mut self, name: LibraryName) {
        self.known.insert(name, true);
    }

    pub(crate) fn is_loaded(&self, name: LibraryName) -> bool {
        self.known.get(&name) == Some(&true)
    }

    /// Adds the tasks that give `name` its value, after those of what it uses, unless they have been
    /// added before. Returns whether it has any code.
    pub(crate) fn require(&mut self, name: LibraryName, tasks: &mut Vec<Task>) -> bool {
        if let Some(&has_code) = self.known.get(&name) {
            return has_code;
        }
        self.known.insert(name, false);
        let Some(LibraryItem { statements, members }) = self.item(name) else { return false };
        let mut has_code = true;
        let mut visit = |term: &Term| match term {
            Term::Library(other, span) => has_code &= self.require(*other, tasks) || span.is_none(),
            Term::Fail(failure) => has_code &= !failure.is_unrunnable(),
            _ => {}
        };
        statements.iter().for_each(|it| it.walk(&mut visit));
        members.iter().for_each(|it| it.1.walk(&mut visit));
        if has_code {
            tasks.extend(statements.into_iter().map(|it| Task::Library(name.module, it)));
            for (member, term) in members {
                self.known.insert(LibraryName { member, ..name }, true);
                tasks.push(Task::Export(LibraryName { member, ..name }, term));
            }
        }
        has_code
    }

    fn item(&mut self, name: LibraryName) -> Option<LibraryItem> {
        let own = self
            .file(name.module)
            .and_then(|it| self.elaborator.library_item(&self.project, it, name.member));
        own.or_else(|| {
            let &(_, module) = FALLBACKS.iter().find(|it| it.0 == name.module)?;
            let term = Term::Library(
                LibraryName { module, ..name },
                Some(hindsight_typeck::program::Span::NOWHERE),
            );
            Some(LibraryItem { statements: Vec::new(), members: vec![(name.member, term)] })
        })
    }

    fn file(&mut self, module: &str) -> Option<FileId> {
        let (name, text) = source_of(module)?;
        Some(self.project.file(name).unwrap_or_else(|| self.project.load(name, text, &Sources)))
    }
}

fn source_of(module: &str) -> Option<(&'static str, &'static str)> {
    let is_it = |name: &str| name.len() == module.len() + 3 && module_of(name) == module;
    FILES.iter().copied().find(|it| is_it(it.0))
}

/// Shows each file the interfaces that programs see, and the code of the modules that have none.
pub(crate) struct Sources;

impl Host for Sources {
    fn read(&self, file_name: &str) -> Option<String> {
        FILES.iter().find(|it| it.0 == file_name).map(|it| it.1.into())
    }

    fn find(&self, _: &str, wanted: Wanted) -> Provider {
        match wanted {
            Wanted::Module(module)
                if let Some((name, _)) = source_of(module)
                    && library_text(&format!("{name}i")).is_none() =>
            {
                Provider::File(name.into())
            }
            _ => Provider::Nothing,
        }
    }
}

#[cfg(test)]
mod tests;
