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
    /// The patterns of `copy_files`.
    pub(super) copies: Vec<String>,
    /// The flags that `env` sets for the default profile, here and below.
    pub(super) flags: Option<Flags>,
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
    pub(super) fields: Vec<Sexp>,
}

/// What a `flags` field says about scope.
#[derive(Clone)]
pub(super) struct Flags {
    /// Whether it has `:standard`, and so adds to the flags around it.
    pub(super) inherits: bool,
    pub(super) opens: Vec<String>,
}

impl Stanzas {
    /// Fails, with the reason, on what Dune would refuse and we cannot make sense of.
    pub(super) fn add(&mut self, stanza: &Sexp) -> Result<(), String> {
        let Some((name, fields)) = stanza.form() else {
            return Err("a stanza must be a list that starts with its name".into());
        };
        let owned = |names: Vec<&str>| Vec::from_iter(names.into_iter().map(String::from));
        let first = fields.first().and_then(Sexp::atom);
        match name {
            "library" => self.add_buildable(name, Kind::Library, fields)?,
            "executable" | "executables" | "test" | "tests" => {
                self.add_buildable(name, Kind::Executable, fields)?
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
            "env" => {
                let mut profiles = fields.iter().filter_map(Sexp::form);
                let default = profiles.find(|(profile, _)| matches!(*profile, "dev" | "_"));
                self.flags = default.and_then(|(_, settings)| Flags::of(settings));
            }
            "dirs" => self.folders = Some(fields.to_vec()),
            "data_only_dirs" | "ignored_subdirs" => self.data_folders.extend_from_slice(fields),
            "subdir" => self.for_subfolders.extend(first.map(|it| (it.into(), fields[1..].into()))),
            _ => {}
        }
        Ok(())
    }

    fn add_buildable(&mut self, stanza: &str, kind: Kind, fields: &[Sexp]) -> Result<(), String> {
        let public_name = sexp::atoms(fields, "public_name").first().map(ToString::to_string);
        let names = ["name", "names", "public_name", "public_names"]
            .into_iter()
            .map(|field| sexp::atoms(fields, field))
            .find(|names| !names.is_empty())
            .ok_or_else(|| format!("the `{stanza}` stanza has no `name`"))?;
        let names = names.into_iter().map(String::from).collect();
        let buildable = Buildable { kind, names, public_name, fields: fields.to_vec() };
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

impl Buildable {
    pub(super) fn field(&self, name: &str) -> Option<&[Sexp]> {
        sexp::field(&self.fields, name)
    }

    /// Whether a file of this module is where one of its programs starts.
    pub(super) fn starts_at(&self, module: &str) -> bool {
        self.kind == Kind::Executable && self.names.iter().any(|it| module_of(it) == module)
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
            sexp::atoms(&self.fields, "root_module").into_iter().map(|it| format!("{it}.ml"));
        selected.map(String::from).chain(root).collect()
    }
}

impl Flags {
    /// `None` if `fields` sets no flags.
    pub(super) fn of(fields: &[Sexp]) -> Option<Self> {
        let (flags, for_bytecode) =
            (sexp::field(fields, "flags"), sexp::field(fields, "ocamlc_flags"));
        flags.or(for_bytecode)?;
        let atoms = |field: Option<_>| {
            Vec::from_iter(sexp::descendants(field.unwrap_or_default()).filter_map(Sexp::atom))
        };
        let all = [atoms(flags), atoms(for_bytecode)].concat();
        let opens = all.windows(2).filter(|it| it[0] == "-open").map(|it| it[1].into()).collect();
        Some(Self { inherits: flags.is_none() || atoms(flags).contains(&":standard"), opens })
    }
}
