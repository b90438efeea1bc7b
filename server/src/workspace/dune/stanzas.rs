//! The stanzas of one folder, as far as they decide what a file sees. Any other is skipped.

use hindsight_typeck::module_of;

use crate::workspace::library::Kind;
use crate::workspace::sexp::{self, Sexp};

#[derive(Default)]
pub(super) struct Stanzas {
    pub(super) buildables: Vec<Buildable>,
    pub(super) include_subdirs: Option<IncludeSubdirs>,
    /// The files that rules write.
    pub(super) targets: Vec<String>,
    /// The parsers whose `.mly` file does not say what they export.
    pub(super) opaque_parsers: Vec<String>,
    /// The modules that `ocamllex`, `ocamlyacc` and `menhir` stanzas make.
    pub(super) generated: Vec<String>,
    /// Those of them that ocamlyacc makes.
    pub(super) yacc_parsers: Vec<String>,
    /// Each old name that `deprecated_library_name` keeps, and the name that it stands for.
    pub(super) old_names: Vec<[String; 2]>,
    /// The patterns of `copy_files`.
    pub(super) copies: Vec<String>,
    /// What `env` sets for each profile, here and below.
    pub(super) env: Vec<Sexp>,
    /// The folders inside whose warnings Dune does not show.
    pub(super) vendored_folders: Vec<Sexp>,
    /// The folders inside that are built, if `dirs` lists them.
    pub(super) folders: Option<Vec<Sexp>>,
    /// The folders inside whose `dune` files are not read.
    pub(super) data_folders: Vec<Sexp>,
    /// Each `subdir` stanza: a relative path, and stanzas for that folder.
    pub(super) for_subfolders: Vec<(String, Vec<Sexp>)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum IncludeSubdirs {
    No,
    Unqualified,
    Qualified,
}

/// A `library`, `executable` or `test` stanza, or the plural of one.
pub(super) struct Buildable {
    pub(super) kind: Kind,
    /// There is at least one.
    pub(super) names: Vec<String>,
    pub(super) public_name: Option<String>,
    pub(super) form: Sexp,
}

impl Stanzas {
    /// Fails, with the reason, on what Dune would refuse and we cannot make sense of.
    pub(super) fn add(&mut self, stanza: &Sexp) -> Result<(), String> {
        let Some((name, fields)) = stanza.form() else {
            return Err("a stanza must be a list that starts with its name".into());
        };
        let owned = |names: Vec<&str>| Vec::from_iter(names.into_iter().map(String::from));
        let first = fields.first().and_then(Sexp::atom);
        let inputs = generator_inputs(stanza).into_iter().filter_map(|it| it.0.atom());
        let modules = Vec::from_iter(inputs.map(module_of));
        self.generated.extend_from_slice(&modules);
        match name {
            "ocamlyacc" => self.yacc_parsers.extend(modules),
            "library" => self.add_buildable(stanza, Kind::Library)?,
            "executable" | "executables" | "test" | "tests" => {
                self.add_buildable(stanza, Kind::Executable)?
            }
            "include_subdirs" => {
                self.include_subdirs = Some(match first {
                    Some("unqualified") => IncludeSubdirs::Unqualified,
                    Some("qualified") => IncludeSubdirs::Qualified,
                    _ => IncludeSubdirs::No,
                })
            }
            "rule" => self.targets.extend(sexp::descendants(fields).flat_map(targets)),
            "menhir" => {
                let merged = sexp::atoms(fields, "merge_into");
                let mut atoms = sexp::descendants(fields).filter_map(Sexp::atom);
                if !merged.is_empty() {
                    self.opaque_parsers.extend(owned(merged));
                } else if atoms.any(|it| it == "--external-tokens") {
                    self.opaque_parsers.extend(owned(sexp::atoms(fields, "modules")));
                }
            }
            "copy_files" | "copy_files#" => {
                self.copies.extend(owned(first.map_or(sexp::atoms(fields, "files"), |it| vec![it])))
            }
            "deprecated_library_name" => self.old_names.push(
                ["old_public_name", "new_public_name"].map(|it| sexp::atoms(fields, it).concat()),
            ),
            "env" => self.env = fields.to_vec(),
            "vendored_dirs" => self.vendored_folders.extend_from_slice(fields),
            "dirs" => self.folders = Some(fields.to_vec()),
            "data_only_dirs" | "ignored_subdirs" => self.data_folders.extend_from_slice(fields),
            "subdir" => self.for_subfolders.extend(first.map(|it| (it.into(), fields[1..].into()))),
            _ => {}
        }
        Ok(())
    }

    fn add_buildable(&mut self, form: &Sexp, kind: Kind) -> Result<(), String> {
        let (stanza, fields) = form.form().unwrap_or_default();
        let public_name = sexp::atoms(fields, "public_name").first().map(ToString::to_string);
        let names = ["name", "names", "public_name", "public_names"]
            .into_iter()
            .map(|field| sexp::atoms(fields, field))
            .find(|names| !names.is_empty())
            .ok_or_else(|| format!("the `{stanza}` stanza has no `name`"))?;
        let names = names.into_iter().map(String::from).collect();
        let buildable = Buildable { kind, names, public_name, form: form.clone() };
        self.targets.extend(buildable.generated_files());
        self.buildables.push(buildable);
        Ok(())
    }
}

/// The files that one part of a rule writes.
fn targets(part: &Sexp) -> Vec<String> {
    let written = match part.form() {
        Some(("target" | "targets", files)) => files,
        Some(("with-stdout-to" | "with-outputs-to" | "write-file", [file, ..]))
        | Some(("copy" | "copy#", [_, file])) => std::slice::from_ref(file),
        _ => &[],
    };
    written.iter().filter_map(Sexp::atom).map(String::from).collect()
}

/// The atoms by which a stanza names the inputs of a lexer or parser generator, with their extension.
pub(super) fn generator_inputs(stanza: &Sexp) -> Vec<(&Sexp, &'static str)> {
    let (extension, fields) = match stanza.form() {
        Some(("ocamllex", fields)) => ("mll", fields),
        Some(("ocamlyacc" | "menhir", fields)) => ("mly", fields),
        _ => return Vec::new(),
    };
    let names = sexp::field(fields, "modules").unwrap_or(fields).iter();
    names.filter(|it| it.atom().is_some()).map(|it| (it, extension)).collect()
}

impl Buildable {
    pub(super) fn fields(&self) -> &[Sexp] {
        self.form.form().unwrap_or_default().1
    }

    pub(super) fn field(&self, name: &str) -> Option<&[Sexp]> {
        sexp::field(self.fields(), name)
    }

    /// The arguments of each form in `libraries` with this name, such as `re_export`.
    pub(super) fn library_forms(&self, name: &str) -> impl Iterator<Item = &[Sexp]> {
        let forms = self.field("libraries").unwrap_or_default().iter().filter_map(Sexp::form);
        forms.filter(move |it| it.0 == name).map(|it| it.1)
    }

    /// The files that `select` and `root_module` make.
    fn generated_files(&self) -> Vec<String> {
        let selected = self.library_forms("select").filter_map(|it| it.first()?.atom());
        let root =
            sexp::atoms(self.fields(), "root_module").into_iter().map(|it| format!("{it}.ml"));
        selected.map(String::from).chain(root).collect()
    }
}
