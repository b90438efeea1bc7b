//! The folders in which libraries are installed, found without running opam or ocamlfind.

use crate::workspace::files::Tree;
use crate::workspace::path;

/// Where Dune's own package management builds a project's libraries, each in a folder of its own.
const DUNE_PACKAGES: &str = "_build/_private/default/.pkg";

/// Where to look for installed libraries. The fields are in the order in which they are tried, and a
/// project's own switch comes after `ocamlpath`.
#[derive(Debug, Clone, Default)]
pub struct SearchPath {
    /// The user's setting.
    pub setting: Vec<String>,
    /// `OCAMLPATH`
    pub ocamlpath: Vec<String>,
    /// The switch that `opam env` chose.
    pub switch: Option<String>,
    /// Where opam keeps its switches. Its default one is used if `switch` is `None`, as it is in an
    /// editor that was started from the desktop.
    pub opam_root: Option<String>,
    pub system: Vec<String>,
}

impl SearchPath {
    /// Where a project in this folder may have libraries of its own.
    pub(in crate::workspace) fn local_switches(folder: &str) -> [String; 2] {
        [DUNE_PACKAGES, "_opam"].map(|it| path::join(folder, it))
    }

    /// The folders for a file whose project has this switch, or none if that is empty.
    pub(in crate::workspace) fn folders(&self, tree: &Tree, local_switch: &str) -> Vec<String> {
        let switch = match local_switch {
            "" => self.switch.clone().or_else(|| self.default_switch(tree)),
            _ => Some(local_switch.into()),
        };
        let in_switch = match switch {
            Some(all) if all.ends_with(DUNE_PACKAGES) => {
                tree.list(&all).keys().map(|it| format!("{all}/{it}/target/lib")).collect()
            }
            _ => Vec::from_iter(switch.map(|it| format!("{it}/lib"))),
        };
        [&self.setting[..], &self.ocamlpath, &in_switch, &self.system].concat()
    }

    /// opam's `config` file has a line such as `switch: "default"`. A local switch is named by the
    /// path of its project.
    fn default_switch(&self, tree: &Tree) -> Option<String> {
        let usual = self.opam_root.as_ref()?;
        // On Windows, opam moves its root out of a path that has a space in it.
        let moved = tree.read(&format!("{usual}/redirected-opamroot"));
        let root =
            &moved.map_or(usual.clone(), |it| path::join(usual, &it.trim().replace('\\', "/")));
        let config = tree.read(&format!("{root}/config"))?;
        let line = config.lines().find_map(|it| it.strip_prefix("switch:"))?;
        let name = line.trim().trim_matches('"').replace('\\', "/");
        let folder = path::join(root, &name);
        Some(if name.contains('/') { format!("{folder}/_opam") } else { folder })
    }
}
