//! Shares out the modules of a folder among its stanzas.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hindsight_typeck::{Provider, module_of};

use super::stanzas::{Buildable, IncludeSubdirs};
use super::{Dune, flags, matcher, ordered_set};
use crate::workspace::files::{SOURCES, Tree};
use crate::workspace::library::{Kind, Library};
use crate::workspace::path;
use crate::workspace::sexp::{self, Sexp};

impl Dune {
    /// A library for each `library`, `executable` and `test` stanza of a folder, in their order.
    pub(super) fn libraries_in(&self, tree: &Tree, folder: &str) -> Rc<Vec<Rc<Library>>> {
        self.libraries.get(folder, || {
            let stanzas = self.stanzas(tree, folder);
            let Ok(stanzas) = &*stanzas else { return Vec::new() };
            let blank = || self.blank_library(tree, folder);
            let modules = self.modules_for_stanzas(tree, folder);
            let library = |it: &Buildable| {
                Rc::new(self.with_flags(tree, it, described(it, &modules, blank())))
            };
            stanzas.buildables.iter().map(library).collect()
        })
    }

    fn blank_library(&self, tree: &Tree, folder: &str) -> Library {
        let has_qualified_folders =
            self.include_subdirs(tree, folder) == Some(IncludeSubdirs::Qualified);
        Library { folder: folder.into(), has_qualified_folders, ..Library::default() }
    }

    /// All that the stanzas of a folder can choose from.
    pub(super) fn modules_for_stanzas(
        &self,
        tree: &Tree,
        folder: &str,
    ) -> BTreeMap<String, Provider> {
        let library = self.blank_library(tree, folder);
        let mode = self.include_subdirs(tree, folder).unwrap_or(IncludeSubdirs::No);
        let is_included = |parent: &str, name: &str| {
            mode != IncludeSubdirs::No
                && self.builds(tree, parent, name)
                && self.include_subdirs(tree, &format!("{parent}/{name}")).is_none()
        };
        let mut all = BTreeMap::new();
        for folder in tree.walk(&library.folder, is_included) {
            let prefix = library.prefix(&format!("{folder}/dune"));
            let modules = self.modules_in(tree, &folder).into_iter();
            all.extend(modules.map(|(name, provider)| (format!("{prefix}{name}"), provider)));
        }
        all
    }

    /// The modules of one folder: its files, those that are copied to it, and those that are
    /// generated in it.
    fn modules_in(&self, tree: &Tree, folder: &str) -> BTreeMap<String, Provider> {
        let files =
            |it: BTreeMap<_, _>| it.into_iter().map(|(name, it)| (name, Provider::File(it)));
        let mut modules: BTreeMap<String, Provider> = files(tree.modules_in(folder)).collect();
        let stanzas = self.stanzas(tree, folder);
        let Ok(stanzas) = &*stanzas else { return modules };
        for pattern in stanzas.copies.iter().map(|it| path::join(folder, it)) {
            let (source, is_copied) = (path::parent(&pattern), matcher(path::base_name(&pattern)));
            let copied = tree.sources_in(source).into_iter();
            let mut found = tree.modules_in(source);
            let names: BTreeSet<String> = copied
                .filter(|it| is_copied(path::base_name(it)))
                .map(|it| module_of(&it))
                .collect();
            found.retain(|name, _| names.contains(name) && !modules.contains_key(name));
            modules.extend(files(found));
        }
        let generated = |file_name: &String| {
            let name = module_of(file_name);
            let hint = format!("the build generates `{name}`, so its uses are not checked");
            (name, Provider::Unreadable(hint))
        };
        let sources = stanzas.targets.iter().filter(|it| SOURCES.contains(&path::extension(it)));
        for (name, provider) in sources.map(generated) {
            modules.entry(name).or_insert(provider);
        }
        modules.extend(stanzas.opaque_parsers.iter().map(generated));
        modules
    }

    /// `library`, with what the flags of its stanza say.
    fn with_flags(&self, tree: &Tree, stanza: &Buildable, library: Library) -> Library {
        let folder = &library.folder;
        let [flags, for_bytecode] =
            ["flags", "ocamlc_flags"].map(|it| self.flags(tree, folder, stanza.fields(), it));
        let pairs = flags.windows(2).chain(for_bytecode.windows(2));
        let opens = pairs.filter(|it| it[0] == "-open").map(|it| it[1].clone()).collect();
        let is_known =
            !flags.iter().any(|it| it == flags::UNKNOWN) && !self.is_vendored(tree, folder);
        let hides_programs = self.has_empty_interfaces(tree, folder);
        Library { opens, flags: is_known.then_some(flags), hides_programs, ..library }
    }
}

/// `blank`, with all that a stanza says of it.
fn described(stanza: &Buildable, all: &BTreeMap<String, Provider>, blank: Library) -> Library {
    let outermost = |path: &str| path.split('.').next().unwrap_or(path).to_owned();
    let standard = all.keys().map(|it| outermost(it)).collect();
    let set = |field| {
        Some(ordered_set::evaluate(stanza.field(field)?, &standard, &|it| vec![module_of(it)]))
    };
    let (chosen, mut modules) = (set("modules"), all.clone());
    modules.retain(|path, _| chosen.as_ref().is_none_or(|it| it.contains(&outermost(path))));

    let name = stanza.names.first().cloned().unwrap_or_default();
    let wrapped = stanza.field("wrapped").and_then(<[Sexp]>::first);
    let is_wrapped = stanza.kind == Kind::Library && wrapped.and_then(Sexp::atom) != Some("false");
    let re_exported = stanza.library_forms("re_export").flatten().filter_map(Sexp::atom);
    let re_exports: Vec<String> = re_exported.map(String::from).collect();
    let listed = ["libraries", "implements"].map(|it| sexp::atoms(stanza.fields(), it)).concat();
    let is_preprocessed = sexp::descendants(stanza.field("preprocess").unwrap_or_default())
        .any(|it| matches!(it.atom(), Some("pps" | "staged_pps")));
    Library {
        kind: stanza.kind,
        stanza: Some(stanza.form.clone()),
        implements: sexp::atoms(stanza.fields(), "implements").first().map(ToString::to_string),
        programs: if stanza.kind == Kind::Executable { stanza.names.clone() } else { Vec::new() },
        wrapper: is_wrapped.then(|| module_of(&name)),
        is_in_transition: wrapped.and_then(Sexp::form).is_some(),
        name,
        modules,
        private_modules: set("private_modules").unwrap_or_default(),
        requires: listed.into_iter().map(String::from).chain(re_exports.clone()).collect(),
        re_exports,
        has_unlisted_libraries: is_preprocessed || stanza.library_forms("select").next().is_some(),
        ..blank
    }
}
