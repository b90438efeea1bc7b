//! The mistakes in a `dune` file. Each of them stops the build.
//!
//! A newer Dune may know more than [`vocabulary`] does, so an unknown word is reported only if it is
//! near one that is known.

mod refused;

use std::collections::BTreeSet;
use std::rc::Rc;

use hindsight_syntax::text::replace;
use hindsight_syntax::{TextEdit, TextRange};
use hindsight_typeck::{Code, Diagnostic, Fix, Provider, Severity, module_of};
use itertools::Itertools;

use super::edits::{add_stanza, add_to_field};
use super::stanzas::{Buildable, Stanzas};
use super::vocabulary::{self, STANZAS, nearest};
use crate::workspace::files::is_module_name;
use crate::workspace::library::{Kind, Library};
use crate::workspace::sexp::{self, Sexp};
use crate::workspace::{Workspace, path, well_known};

/// The fields whose atoms are modules that have to exist.
const MODULE_FIELDS: [&str; 3] = ["modules", "private_modules", "modules_without_implementation"];

/// A stanza that the file itself has, and what it builds.
struct Written<'a> {
    form: &'a Sexp,
    stanza: &'a Buildable,
    library: &'a Rc<Library>,
}

struct Checker<'a> {
    workspace: &'a Workspace,
    folder: &'a str,
    text: &'a str,
    found: Vec<Diagnostic>,
}

impl Workspace {
    /// The warnings of the `dune` file of this name, in the order of its text.
    pub(crate) fn dune_problems(&self, file_name: &str) -> Vec<Diagnostic> {
        let Some(text) = self.tree.read(file_name).filter(|it| !super::is_program(it)) else {
            return Vec::new();
        };
        let folder = path::parent(file_name);
        let mut checker = Checker { workspace: self, folder, text: &text, found: Vec::new() };
        match sexp::parse(&text) {
            Ok(forms) => checker.file(&forms),
            Err(error) => checker.report(error.range, error.to_string(), []),
        }
        checker.found.sort_by_key(|it| it.range.start());
        checker.found
    }

    /// The `dune` file of a source, and the fix of it that lists the library which has `module`.
    pub(crate) fn listing_fix(&self, file_name: &str, module: &str) -> Option<(String, Fix)> {
        let library = self.dune.owner(&self.tree, file_name)?;
        let name = self.library_to_list(&library, file_name, module)?;
        let dune_file = format!("{}/dune", library.folder);
        let text = self.tree.read(&dune_file)?;
        let forms = sexp::parse(&text).ok()?;
        let form = forms.iter().find(|it| Some(*it) == library.stanza.as_ref())?;
        let title = format!("Add `{name}` to `libraries` in the `dune` file");
        Some((dune_file, Fix { title, edits: vec![add_to_field(&text, form, "libraries", &name)] }))
    }
}

impl Checker<'_> {
    fn file(&mut self, forms: &[Sexp]) {
        for form in forms {
            self.words(form);
            self.repeated_fields(form);
            self.commas(form);
        }
        let Workspace { dune, tree, .. } = self.workspace;
        let (stanzas, libraries) =
            (dune.stanzas(tree, self.folder), dune.libraries_in(tree, self.folder));
        // A misspelt field may be the one that would settle what follows.
        let (Ok(stanzas), []) = (&*stanzas, &self.found[..]) else { return };
        let written =
            stanzas.buildables.iter().zip(libraries.iter()).filter_map(|(stanza, library)| {
                let form = forms.iter().find(|it| **it == stanza.form)?;
                Some(Written { form, stanza, library })
            });
        let written = Vec::from_iter(written);
        self.shared_modules(&written);
        self.generated_modules(forms);
        self.undeclared_menhir(forms);
        for one in &written {
            self.invalid_names(one);
            self.library_cycle(one);
            self.undeclared_package(one);
            self.module_names(one);
            self.library_names(one);
            self.lone_interfaces(one, stanzas);
            self.missing_generators(one, stanzas);
        }
    }

    /// The name of a stanza, and those of its fields.
    fn words(&mut self, form: &Sexp) {
        let known = self.found.len();
        if let Some((name, fields)) = form.form() {
            let (head, own) = (form.items()[0].range(), vocabulary::fields_of(name));
            if vocabulary::fields_of("executable").contains(&name) {
                let message = format!(
                    "`{name}` is a field, so it belongs inside a stanza such as `executable`"
                );
                self.report(head, message, []);
            } else {
                self.spelling(&form.items()[0], STANZAS.split_whitespace(), "Dune has no stanza");
            }
            for field in fields.iter().filter(|_| !own.is_empty()) {
                match field.items().first() {
                    Some(word) => {
                        self.spelling(word, own.iter().copied(), &format!("`{name}` has no field"))
                    }
                    None => {
                        self.report(field.range(), "a field is a list, such as `(name main)`", [])
                    }
                }
            }
        }
        if self.found.len() == known
            && let Err(reason) = Stanzas::default().add(form)
        {
            self.report(form.items().first().unwrap_or(form).range(), reason, []);
        }
    }

    fn spelling<'k>(
        &mut self,
        word: &Sexp,
        known: impl Iterator<Item = &'k str> + Clone,
        lack: &str,
    ) {
        if let Some(text) = word.atom().filter(|text| known.clone().all(|it| it != *text))
            && let Some(meant) = nearest(text, known)
        {
            self.misspelt(word, format!("{lack} `{text}`"), Some(meant));
        }
    }

    fn misspelt(&mut self, word: &Sexp, message: String, meant: Option<&str>) {
        let question = meant.map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
        let fix = meant.map(|it| (format!("Write `{it}`"), vec![replace(word.range(), it)]));
        self.report(word.range(), message + &question, fix);
    }

    fn module_names(&mut self, Written { stanza, library, .. }: &Written) {
        let Workspace { dune, tree, .. } = self.workspace;
        let all = dune.modules_for_stanzas(tree, self.folder);
        let stems = Vec::from_iter(all.keys().map(|it| stem_of(it)));
        let programs = ["name", "names"].into_iter().filter(|_| stanza.kind == Kind::Executable);
        for field in programs.chain(MODULE_FIELDS) {
            for word in sexp::descendants(stanza.field(field).unwrap_or_default()) {
                let Some(text) = word.atom().filter(|it| is_plain(it)) else { continue };
                let module = module_of(text);
                // A file whose name no module can have is reported by itself.
                if !is_module_name(&module) && tree.exists(&format!("{}/{text}.ml", self.folder)) {
                    continue;
                }
                let is_folder = |it: &String| it.split('.').next() == Some(&module);
                if text.contains('.') && all.contains_key(&module) {
                    let message = "a module is named without its file's extension".into();
                    self.misspelt(word, message, text.split('.').next());
                } else if !all.keys().any(is_folder) {
                    let meant = nearest(text, stems.iter().map(String::as_str));
                    self.misspelt(word, format!("there is no file `{text}.ml` here"), meant);
                } else if field.starts_with("name") && !library.modules.keys().any(is_folder) {
                    let message = format!("`{text}` is not among the `modules` of its own stanza");
                    self.report(word.range(), message, []);
                }
            }
        }
    }

    fn library_names(&mut self, Written { stanza, .. }: &Written) {
        let (workspace, folder) = (self.workspace, self.folder);
        for word in stanza.field("libraries").unwrap_or_default() {
            let Some(text) = word.atom().filter(|it| is_plain(it)) else { continue };
            if well_known::is_bundled(text) || workspace.library(folder, text).is_some() {
                continue;
            }
            // One that is only not installed has its hint where it is used.
            let own = workspace.dune.library_names(&workspace.tree, folder);
            let known = own.iter().map(String::as_str).chain(well_known::names());
            let meant = nearest(text, known).filter(|&it| {
                it != text && (it.eq_ignore_ascii_case(text) || own.iter().any(|own| own == it))
            });
            if meant.is_some() && !well_known::is_library(text) {
                self.misspelt(word, format!("there is no library `{text}`"), meant);
            }
        }
    }

    /// A stanza with no `modules` field takes all that there are.
    fn shared_modules(&mut self, all: &[Written]) {
        // Two stanzas may share modules if they are never both enabled.
        let sure = all.iter().filter(|it| {
            let modules = sexp::descendants(it.stanza.field("modules").unwrap_or_default());
            it.stanza.field("enabled_if").is_none()
                && modules.filter_map(Sexp::atom).all(|it| !it.contains("%{"))
        });
        let shared = sure.tuple_combinations().find_map(|(first, second)| {
            let mut modules = second.library.modules.keys();
            Some((second, modules.find(|&it| first.library.modules.contains_key(it))?))
        });
        let Some((second, module)) = shared else { return };
        let message = format!(
            "`{module}` is in two stanzas, and may be in only one\n\
             a stanza with no `modules` field takes every module of its folder"
        );
        let fix = self.sharing_out(all).map(|it| ("Give each stanza its own `modules`".into(), it));
        self.report(second.form.items()[0].range(), message, fix);
    }

    /// Each program keeps its own file, and the library, or else the first stanza, gets the others.
    fn sharing_out(&self, all: &[Written]) -> Option<Vec<TextEdit>> {
        let mut libraries = all.iter().positions(|it| it.stanza.kind == Kind::Library);
        let keeper = libraries.next().unwrap_or_default();
        if libraries.next().is_some() || all.iter().any(|it| it.stanza.field("modules").is_some()) {
            return None;
        }
        let programs = |at: usize| all[at].stanza.names.join(" ");
        let others = (0..all.len()).filter(|&it| it != keeper).map(programs).join(" ");
        let edit = |(at, one): (usize, &Written)| {
            let words = if at == keeper { format!(":standard \\ {others}") } else { programs(at) };
            add_to_field(self.text, one.form, "modules", &words)
        };
        Some(all.iter().enumerate().map(edit).collect())
    }

    /// The files that `ocamllex`, `ocamlyacc` and `menhir` stanzas name.
    fn generated_modules(&mut self, forms: &[Sexp]) {
        let listing = self.workspace.tree.list(self.folder);
        let Workspace { dune, tree, .. } = self.workspace;
        for (word, extension) in forms.iter().flat_map(super::stanzas::generator_inputs) {
            let Some(text) = word.atom().filter(|it| is_plain(it)) else { continue };
            let input = format!("{text}.{extension}");
            let is_made = dune.is_target(tree, &format!("{}/{input}", self.folder))
                || dune.stanzas(tree, self.folder).iter().any(|it| !it.copies.is_empty());
            if listing.contains_key(&format!("{text}.ml")) {
                let message =
                    format!("this makes `{text}.ml`, so the folder must not have that file");
                self.report(word.range(), message, []);
            } else if !listing.contains_key(&input) && !is_made {
                let stems =
                    listing.keys().filter_map(|it| it.strip_suffix(extension)?.strip_suffix('.'));
                let meant = nearest(text.split('.').next().unwrap_or(text), stems);
                self.misspelt(word, format!("there is no file `{input}` here"), meant);
            }
        }
    }

    fn lone_interfaces(&mut self, Written { form, stanza, library }: &Written, all: &Stanzas) {
        let tree = &self.workspace.tree;
        let excused = ["modules_without_implementation", "virtual_modules"]
            .into_iter()
            .flat_map(|it| sexp::descendants(stanza.field(it).unwrap_or_default()));
        let excused = BTreeSet::from_iter(excused.filter_map(Sexp::atom).map(module_of));
        if excused.iter().any(|it| !is_plain(it)) || !all.copies.is_empty() {
            return;
        }
        for (module, provider) in &library.modules {
            let Provider::File(file) = provider else { continue };
            let (folder, name) = (path::parent(file), module_of(file));
            let is_alone = tree.file_of(folder, &name, &["ml", "mll", "mly"]).is_none()
                && !all.targets.iter().any(|it| module_of(it) == name);
            if is_alone && path::extension(file) == "mli" && !excused.contains(module) {
                let (base, field) = (path::base_name(file), "modules_without_implementation");
                let stem = stem_of(module);
                let message =
                    format!("`{base}` has no implementation; write `{stem}.ml`, or list it");
                let edit = add_to_field(self.text, form, field, &stem);
                let fix = (format!("Add `{stem}` to `{field}`"), vec![edit]);
                self.report(form.items()[0].range(), message, [fix]);
            }
        }
    }

    /// Dune does nothing with a `.mll` or a `.mly` file that no stanza names.
    fn missing_generators(&mut self, Written { form, library, .. }: &Written, all: &Stanzas) {
        for file in self.workspace.tree.sources_in(self.folder) {
            let (base, module) = (path::base_name(&file), module_of(&file));
            let tool = match path::extension(&file) {
                "mll" => "ocamllex",
                "mly" if self.uses_menhir() || self.needs_menhir(&file) => "menhir",
                "mly" => "ocamlyacc",
                _ => continue,
            };
            let is_built = all.generated.contains(&module)
                || all.targets.iter().any(|it| module_of(it) == module)
                || self.workspace.tree.file_of(self.folder, &module, &["ml"]).is_some();
            if !is_built
                && library.modules.contains_key(&module)
                && self.workspace.named_modules(library).contains(&module)
            {
                let stem = base.split('.').next().unwrap_or(base);
                let stanza = match tool {
                    "menhir" => format!("(menhir (modules {stem}))"),
                    _ => format!("({tool} {stem})"),
                };
                let message = format!("`{module}` is used, but no stanza makes it from `{base}`");
                let fix = (format!("Add `{stanza}`"), vec![add_stanza(self.text, &stanza)]);
                self.report(form.items()[0].range(), message, [fix]);
            }
        }
    }

    /// For ocamlyacc, the type of an entry point has a line of its own, and actions say `$1`.
    fn needs_menhir(&self, file: &str) -> bool {
        let text = self.workspace.tree.read(file).unwrap_or_default();
        text.split("%start").skip(1).any(|it| it.trim_start().starts_with('<'))
            || !text.contains('$')
    }

    fn uses_menhir(&self) -> bool {
        let project =
            self.workspace.dune.root_file(&self.workspace.tree, self.folder, "dune-project");
        let mut extensions = project.iter().filter_map(Sexp::form).filter(|it| it.0 == "using");
        extensions.any(|it| it.1.first().and_then(Sexp::atom) == Some("menhir"))
    }

    fn report(
        &mut self,
        range: TextRange,
        message: impl Into<String>,
        fixes: impl IntoIterator<Item = (String, Vec<TextEdit>)>,
    ) {
        self.found.push(Diagnostic {
            severity: Severity::Warning,
            code: Code::InvalidBuildFile,
            message: message.into() + "\nthis stops `dune build`",
            range,
            label: None,
            related: Vec::new(),
            suspects: Vec::new(),
            fixes: fixes.into_iter().map(|(title, edits)| Fix { title, edits }).collect(),
        });
    }
}

/// Whether an atom is a name, and no operator or variable.
fn is_plain(atom: &str) -> bool {
    atom.starts_with(char::is_alphabetic) && !atom.contains("%{")
}

/// `shape`, for `Shape`.
pub(super) fn stem_of(module: &str) -> String {
    let mut stem = module.to_owned();
    stem.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
    stem
}
