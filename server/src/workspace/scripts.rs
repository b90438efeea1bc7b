//! Finds what the directives of a script name: `#use`, `#mod_use`, `#require` and `#load`.

use hindsight_typeck::{Provider, module_of};

use super::files::{EntryKind, Input, SOURCES};
use super::library::Library;
use super::{Workspace, path, well_known};

/// A path is relative to wherever the toplevel is started. That is taken to be the script's folder
/// or one around it, up to this many in all.
const MAX_STARTING_FOLDERS: usize = 4;

impl Workspace {
    pub(super) fn find_script(&self, from: &str, written: &str) -> Provider {
        if written == "topfind" {
            return Provider::Nothing;
        }
        let in_folder = |folder: &str| {
            let name = self.spelling(&path::join(folder, written));
            if path::extension(written) == "cmo" {
                self.tree.depend_on(Input::Folder(path::parent(&name).into()));
                return self.tree.file_of(path::parent(&name), &module_of(&name), &SOURCES);
            }
            self.tree.depend_on(Input::File(name.clone()));
            let kind = self.tree.list(path::parent(&name)).get(path::base_name(&name)).copied();
            (kind == Some(EntryKind::File)).then_some(name)
        };
        let mut folders = path::ancestors(path::parent(from)).take(MAX_STARTING_FOLDERS);
        folders.find_map(in_folder).map(Provider::File).unwrap_or_else(|| {
            Provider::Unreadable(format!(
                "no source is found for `{written}`, so what it defines is not checked"
            ))
        })
    }

    /// The modules of `#require "a,b"` or `#load "a.cma"`.
    pub(super) fn find_required(&self, from: &str, written: &str) -> Provider {
        let (folder, archive) = (path::parent(from), path::base_name(written).strip_suffix(".cma"));
        let names: Vec<String> = match archive {
            Some("nums") => vec!["num".into()],
            Some(name) => vec![name.into()],
            None => written.split([',', ' ']).filter(|it| !it.is_empty()).map(Into::into).collect(),
        };
        let libraries = self.closure(folder, &names);
        let is_needed = |it: &&String| well_known::library_of("OUnit2") != Some(it.as_str());
        match (libraries.missing.iter().find(is_needed), archive) {
            (Some(_), Some(_)) if !well_known::is_library(&names.concat()) => {
                Provider::Unreadable(format!("the modules of `{written}` are not checked"))
            }
            (Some(missing), _) => self.missing_library(folder, missing),
            (None, _) => {
                let members = libraries.found.iter().rev().flat_map(|it| exports(it)).collect();
                Provider::Group { name: written.into(), members }
            }
        }
    }
}

fn exports(library: &Library) -> impl Iterator<Item = (String, Provider)> {
    library.exported_names().into_iter().filter_map(|it| Some((it.into(), library.export(it)?)))
}
