//! What Dune refuses in a stanza whose words are all spelt right: a field that is there twice, a name that no module
//! can have, libraries that need each other, and what `dune-project` has to declare first.

use std::collections::BTreeSet;

use hindsight_syntax::TextRange;
use hindsight_syntax::text::{insert, replace};
use hindsight_typeck::module_of;
use itertools::Itertools;

use super::{Checker, Written, is_plain};
use crate::workspace::dune::vocabulary;
use crate::workspace::files::is_module_name;
use crate::workspace::library::{Kind, Library};
use crate::workspace::path;
use crate::workspace::sexp::{self, Sexp};

impl Checker<'_> {
    pub(super) fn repeated_fields(&mut self, stanza: &Sexp) {
        let Some((name, fields)) = stanza.form() else { return };
        let known = vocabulary::fields_of(name);
        for (at, field) in fields.iter().enumerate() {
            let Some((name, words)) = field.form() else { continue };
            let first = fields[..at].iter().find(|it| it.form().is_some_and(|it| it.0 == name));
            // These two may be repeated.
            let may_repeat = matches!(name, "foreign_stubs" | "instrumentation");
            let Some(first) = first.filter(|_| known.contains(&name) && !may_repeat) else {
                continue;
            };
            let gap = TextRange::new(fields[at - 1].range().end(), field.range().end());
            let mut fix = None;
            if matches!(name, "libraries" | "modules") && !self.text[gap].contains(';') {
                let words = words.iter().map(|it| format!(" {}", &self.text[it.range()])).join("");
                let end = first.items().last().unwrap_or(first).range().end();
                fix = Some(("Join the two".into(), vec![insert(end, words), replace(gap, "")]));
            }
            self.report(
                field.items()[0].range(),
                format!("a stanza has only one `{name}` field"),
                fix,
            );
        }
    }

    pub(super) fn commas(&mut self, stanza: &Sexp) {
        let fields = stanza.form().unwrap_or_default().1;
        for field in ["libraries", "modules", "names"] {
            let words = sexp::field(fields, field).unwrap_or_default().iter();
            let commas =
                Vec::from_iter(words.filter(|it| it.atom().is_some_and(|it| it.contains(','))));
            let without = |word: &&Sexp| {
                replace(word.range(), self.text[word.range()].replace(',', " ").trim())
            };
            if let Some(first) = commas.first() {
                let fix = ("Remove the commas".into(), commas.iter().map(without).collect());
                self.report(first.range(), "only blanks stand between the words of a field", [fix]);
            }
        }
    }

    pub(super) fn invalid_names(&mut self, Written { form, stanza, .. }: &Written) {
        const RULE: &str = "starts with a letter, and has only letters, digits and `_`";
        let is_invalid = |name: &str| !is_module_name(&module_of(name)) && !name.contains("%{");
        let renamed = |name: &str| Some(name.replace(['-', ' '], "_")).filter(|it| !is_invalid(it));
        if stanza.kind == Kind::Library
            && let Some([word]) = stanza.field("name")
            && let Some(name) = word.atom().filter(|it| is_invalid(it))
        {
            self.misspelt(word, format!("the name of a library {RULE}"), renamed(name).as_deref());
        }
        let listed =
            stanza.field("modules").map(|it| Vec::from_iter(it.iter().filter_map(Sexp::atom)));
        for file in self.workspace.tree.sources_in(self.folder) {
            let base = path::base_name(&file);
            let Some(stem) = base.strip_suffix(".ml").filter(|it| !it.contains('.')) else {
                continue;
            };
            if is_invalid(stem) && listed.as_ref().is_none_or(|it| it.contains(&stem)) {
                let advice =
                    renamed(stem).map(|it| format!("; rename it to `{it}.ml`")).unwrap_or_default();
                let message =
                    format!("`{base}` cannot be a module{advice}\nthe name of a module {RULE}");
                self.report(form.items()[0].range(), message, []);
            }
        }
    }

    pub(super) fn library_cycle(&mut self, Written { stanza, library, .. }: &Written) {
        for word in stanza.field("libraries").unwrap_or_default() {
            let Some(name) = word.atom().filter(|_| stanza.kind == Kind::Library) else { continue };
            if let Some(names) = self.way_to(library, self.folder, name, &mut BTreeSet::new()) {
                let steps = names.iter().rev().map(|it| format!("`{it}`")).join(", which needs ");
                let message =
                    format!("libraries cannot need each other: `{}` needs {steps}", library.name);
                self.report(word.range(), message, []);
            }
        }
    }

    /// The libraries of the project by which the one that `name` means in `folder` leads to `goal`, last first.
    fn way_to(
        &self,
        goal: &Library,
        folder: &str,
        name: &str,
        seen: &mut BTreeSet<String>,
    ) -> Option<Vec<String>> {
        let next = self.workspace.dune.library(&self.workspace.tree, folder, name)?;
        let mut way = Vec::new();
        if (&next.folder, &next.name) != (&goal.folder, &goal.name) {
            seen.insert(name.into()).then_some(())?;
            way = next.requires.iter().find_map(|it| self.way_to(goal, &next.folder, it, seen))?;
        }
        way.push(name.into());
        Some(way)
    }

    /// A library's public name starts with that of a package.
    pub(super) fn undeclared_package(&mut self, Written { stanza, .. }: &Written) {
        let (dune, tree) = (&self.workspace.dune, &self.workspace.tree);
        let (Kind::Library, Some([word])) = (stanza.kind, stanza.field("public_name")) else {
            return;
        };
        let Some(package) =
            word.atom().filter(|it| is_plain(it)).and_then(|it| it.split('.').next())
        else {
            return;
        };
        let project = dune.root_file(tree, self.folder, "dune-project");
        let mut declared = project.iter().filter_map(Sexp::form).filter(|it| it.0 == "package");
        let has_file = |folder| {
            [format!("{folder}/{package}.opam"), format!("{folder}/opam/{package}.opam")]
                .iter()
                .any(|it| tree.exists(it))
        };
        if !project.is_empty()
            && !declared.any(|it| sexp::atoms(it.1, "name") == [package])
            && !dune.folders_around(tree, self.folder).any(has_file)
        {
            let message = format!(
                "there is no package `{package}`; add `(package (name {package}))` to `dune-project`, or remove `public_name`"
            );
            self.report(word.range(), message, []);
        }
    }

    /// Before version 3, Dune adds the line to `dune-project` by itself.
    pub(super) fn undeclared_menhir(&mut self, forms: &[Sexp]) {
        let version = self.workspace.dune.language_version(&self.workspace.tree, self.folder);
        if let Some(stanza) = forms.iter().find(|it| it.form().is_some_and(|it| it.0 == "menhir"))
            && version >= Some((3, 0))
            && !self.uses_menhir()
        {
            let message = "a `menhir` stanza needs the line `(using menhir 2.1)` in `dune-project`";
            self.report(stanza.items()[0].range(), message, []);
        }
    }
}
