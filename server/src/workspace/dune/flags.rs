//! The flags that Dune gives the compiler: its own for the profile and the `lang dune` version, as
//! `env` stanzas and then a stanza's own fields change them.

use super::Dune;
use crate::workspace::files::Tree;
use crate::workspace::path;
use crate::workspace::sexp::{self, Sexp};

/// Stands for flags that only a build could know, such as those that a rule writes.
pub(super) const UNKNOWN: &str = "%{}";

/// What `%{dune-warnings}` stands for.
const DUNE_WARNINGS: [&str; 3] =
    ["-w", "@1..3@5..28@31..39@43@46..47@49..57@61..62@67@69-40", "-strict-sequence"];

impl Dune {
    /// The value of `flags` or `ocamlc_flags` for a stanza of `folder` that has these `fields`.
    pub(super) fn flags(
        &self,
        tree: &Tree,
        folder: &str,
        fields: &[Sexp],
        name: &str,
    ) -> Vec<String> {
        let workspace = self.root_file(tree, folder, "dune-workspace");
        let profile = sexp::atoms(&workspace, "profile").first().copied().unwrap_or("dev");
        let mut flags = match name {
            "flags" => standard(profile, self.language_version(tree, folder)),
            _ => Vec::new(),
        };
        let mut change = |settings: Option<&[Sexp]>, folder: &str| {
            if let Some(items) = settings.and_then(|it| sexp::field(it, name)) {
                flags = evaluate(items, &flags, &|file| tree.read_input(&path::join(folder, file)));
            }
        };
        change(sexp::field(&workspace, "env").and_then(|it| settings_of(it, profile)), folder);
        for outer in Vec::from_iter(self.folders_around(tree, folder)).into_iter().rev() {
            if let Ok(stanzas) = &*self.stanzas(tree, outer) {
                change(settings_of(&stanzas.env, profile), outer);
            }
        }
        change(Some(fields), folder);
        flags
    }
}

/// The first part of an `env` stanza that is for this profile, or for any.
fn settings_of<'a>(env: &'a [Sexp], profile: &str) -> Option<&'a [Sexp]> {
    let mut parts = env.iter().filter_map(Sexp::form);
    parts.find(|(name, _)| *name == profile || *name == "_").map(|it| it.1)
}

/// The part of `:standard` that decides on warnings. A project with no version gets the newest's.
fn standard(profile: &str, version: Option<(u32, u32)>) -> Vec<String> {
    let warnings = match version.unwrap_or((u32::MAX, 0)) {
        _ if profile != "dev" => return vec!["-w".into(), "-40".into()],
        (3, 21..) | (4.., _) => return vec!["-warn-error".into(), "+a".into()],
        (3, 13..) => DUNE_WARNINGS[1],
        (3, 3..) => "@1..3@5..28@30..39@43@46..47@49..57@61..62@67@69-40",
        _ => "@1..3@5..28@30..39@43@46..47@49..57@61..62-40",
    };
    ["-w", warnings, "-strict-sequence"].map(String::from).into()
}

/// As [`ordered_set::evaluate`](super::ordered_set::evaluate), but order and repeats matter. `read` gives
/// the text of the file of an `:include`.
fn evaluate(
    items: &[Sexp],
    standard: &[String],
    read: &dyn Fn(&str) -> Option<String>,
) -> Vec<String> {
    if let [first, file] = items
        && first.atom() == Some(":include")
    {
        let forms = file.atom().and_then(read).and_then(|it| sexp::parse(&it).ok());
        return forms.map_or(vec![UNKNOWN.into()], |it| evaluate(&it, standard, &|_| None));
    }
    let one = |item: &Sexp| match item.atom() {
        Some(":standard") => standard.to_vec(),
        Some("%{dune-warnings}") => DUNE_WARNINGS.map(String::from).into(),
        Some(flag) if flag.contains("%{") => vec![UNKNOWN.into()],
        Some(flag) => vec![flag.into()],
        None => evaluate(item.items(), standard, read),
    };
    items.rsplit(|it| it.atom() == Some("\\")).fold(Vec::new(), |removed, part| {
        part.iter().flat_map(one).filter(|it| !removed.contains(it)).collect()
    })
}
