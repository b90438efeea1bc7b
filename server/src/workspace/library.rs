//! A set of modules that are built together: a library, installed or not, or the modules of an
//! executable.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hindsight_typeck::{Build, FileSettings, Owner, Provider, module_of};

use super::path;
use super::sexp::Sexp;

#[derive(Default)]
pub(super) struct Library {
    /// The name by which a `libraries` field lists it, or the name of an executable.
    pub(super) name: String,
    /// Where its `dune` file or its compiled files are.
    pub(super) folder: String,
    pub(super) kind: Kind,
    /// As it is written, unless the library is installed.
    pub(super) stanza: Option<Sexp>,
    /// The virtual library whose modules are its own too.
    pub(super) implements: Option<String>,
    /// For executables, the name of each.
    pub(super) programs: Vec<String>,
    /// The module through which others reach its modules, such as `Shapes`.
    pub(super) wrapper: Option<String>,
    /// Whether others may also name its modules without the wrapper, as `(wrapped (transition …))`
    /// allows.
    pub(super) is_in_transition: bool,
    /// By their paths. Only `(include_subdirs qualified)` makes a path with a dot, `Solid.Cone`.
    pub(super) modules: BTreeMap<String, Provider>,
    pub(super) private_modules: BTreeSet<String>,
    /// Whether each folder inside is a module.
    pub(super) has_qualified_folders: bool,
    pub(super) requires: Vec<String>,
    /// Those of `requires` that its users see even with `(implicit_transitive_deps false)`.
    pub(super) re_exports: Vec<String>,
    /// Whether its build may add libraries that it does not list, as a preprocessor does.
    pub(super) has_unlisted_libraries: bool,
    pub(super) opens: Vec<String>,
    /// What the compiler gets for its files, if that is known.
    pub(super) flags: Option<Vec<String>>,
    /// Whether the files at which its `programs` start export nothing.
    pub(super) hides_programs: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Library,
    Executable,
    Installed,
}

/// The libraries that the files of a library can name.
#[derive(Default)]
pub(super) struct Dependencies {
    pub(super) found: Vec<Rc<Library>>,
    pub(super) missing: Vec<String>,
    /// The packages of those that come with OCaml.
    pub(super) bundled: Vec<String>,
}

impl Library {
    /// No other library has the same.
    pub(super) fn key(&self) -> String {
        format!("{}/{:?}/{}", self.folder, self.kind, self.name)
    }

    /// Whether a file of this module is where one of its programs starts.
    pub(super) fn starts_at(&self, module: &str) -> bool {
        self.programs.iter().any(|it| module_of(it) == module)
    }

    /// Whether its files reach each other through aliases, so that a file's own name means itself.
    pub(super) fn has_alias_for(&self, module: &str) -> bool {
        match self.kind {
            Kind::Executable => self.modules.len() > 1,
            Kind::Library => self.wrapper.as_ref().is_some_and(|it| it != module),
            Kind::Installed => false,
        }
    }

    /// What a file outside gets for the module `name`.
    pub(super) fn export(&self, name: &str) -> Option<Provider> {
        let unwrapped = || self.member(name).filter(|_| !self.private_modules.contains(name));
        let Some(wrapper) = &self.wrapper else { return unwrapped() };
        match name.strip_prefix(wrapper) {
            Some("") => self.member(name).or_else(|| Some(self.group(""))),
            // Dune compiles `Circle` as `Shapes__Circle`, and lists all the modules in `Shapes__`.
            Some("__") => Some(self.group("")),
            Some(rest) if rest.starts_with("__") => self.member(&rest["__".len()..]),
            _ if self.is_in_transition => unwrapped(),
            _ => None,
        }
    }

    /// Its wrapper, if that lists the module `name`. A main module need not.
    pub(super) fn wrapper_around(&self, name: &str) -> Option<&str> {
        let wrapper = self.wrapper.as_deref()?;
        (self.member(wrapper).is_none() && self.public_members("").contains(&name))
            .then_some(wrapper)
    }

    /// The names that it adds to the scope of its users.
    pub(super) fn exported_names(&self) -> Vec<&str> {
        match &self.wrapper {
            Some(wrapper) => vec![wrapper],
            None => self.public_members(""),
        }
    }

    /// What one of its own files gets for the module `name`. The nearest folder comes first, and a
    /// file never gets itself.
    pub(super) fn sibling(&self, file_name: &str, name: &str) -> Option<Provider> {
        let (mut prefix, own) = (self.prefix(file_name), module_of(file_name));
        let mut is_own_folder = true;
        loop {
            if let Some(found) = self.member(&format!("{prefix}{name}"))
                && !(is_own_folder && name == own)
            {
                return Some(found);
            }
            let outer = prefix.strip_suffix('.')?.rfind('.').map_or(0, |dot| dot + 1);
            prefix.truncate(outer);
            is_own_folder = false;
        }
    }

    /// Whether it has the module that this file is part of.
    pub(super) fn has_file(&self, file_name: &str) -> bool {
        let is_plain_name = path::base_name(file_name).matches('.').count() == 1;
        let module = format!("{}{}", self.prefix(file_name), module_of(file_name));
        is_plain_name && self.modules.contains_key(&module)
    }

    pub(super) fn settings(&self, file_name: &str, owner: Owner) -> FileSettings {
        let prefix = self.prefix(file_name);
        let mut around = Vec::from_iter(self.wrapper.as_deref());
        around.extend(prefix.split_terminator('.'));
        // A main module takes the place of its wrapper.
        around.pop_if(|last| *last == module_of(file_name));
        let wrapper = (!around.is_empty()).then(|| around.join("."));
        FileSettings { owner, wrapper, opens: self.opens.clone(), problem: None }
    }

    pub(super) fn build(&self, file_name: &str) -> Option<Build> {
        let extension = path::extension(file_name);
        matches!(extension, "ml" | "mli" | "mly").then_some(())?;
        let mut build = Build::new("dune build", self.flags.clone()?);
        build.has_empty_interface =
            self.hides_programs && extension == "ml" && self.starts_at(&module_of(file_name));
        Some(build)
    }

    /// `Solid.` for a file in `solid/`, if folders are modules.
    pub(super) fn prefix(&self, file_name: &str) -> String {
        match path::below(path::parent(file_name), &self.folder) {
            Some(inside) if self.has_qualified_folders => {
                inside.split('/').map(|it| module_of(it) + ".").collect()
            }
            _ => String::new(),
        }
    }

    /// The module at a path: a file, the main module of a folder, or all of a folder.
    fn member(&self, path: &str) -> Option<Provider> {
        let last = path.rsplit('.').next().unwrap_or(path);
        let file = self.modules.get(path).or_else(|| self.modules.get(&format!("{path}.{last}")));
        file.cloned().or_else(|| {
            let prefix = format!("{path}.");
            (!self.public_members(&prefix).is_empty()).then(|| self.group(&prefix))
        })
    }

    /// The names of the modules directly inside `prefix`, which is empty or ends with a dot.
    pub(super) fn public_members(&self, prefix: &str) -> Vec<&str> {
        let inside = self.modules.range(prefix.to_owned()..).map_while(|(path, _)| {
            let rest = path.strip_prefix(prefix)?;
            Some(rest.split_once('.').map_or(rest, |(first, _)| first))
        });
        let mut names: Vec<&str> =
            inside.filter(|it| !self.private_modules.contains(*it)).collect();
        names.dedup();
        names
    }

    fn group(&self, prefix: &str) -> Provider {
        let member = |name: &str| Some((name.into(), self.member(&format!("{prefix}{name}"))?));
        let members = self.public_members(prefix).into_iter().filter_map(member).collect();
        let path = self.wrapper.as_deref().into_iter().chain(prefix.split_terminator('.'));
        Provider::Group { name: Vec::from_iter(path).join("."), members }
    }
}
