//! The folders in which libraries are installed, found without running opam or ocamlfind.

use crate::platform::Platform;
use crate::workspace::files::Tree;
use crate::workspace::path::{self, Rules};

/// Where to look for installed libraries. The fields are in the order in which they are tried, and a
/// project's own `_opam` switch comes after `ocamlpath`.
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
    #[cfg(not(target_family = "wasm"))]
    pub fn from_environment() -> Self {
        Self::on(&crate::platform::Native)
    }

    /// What the variables of a platform say.
    pub fn on(platform: &dyn Platform) -> Self {
        let (rules, current) = (platform.path_rules(), platform.current_folder());
        let current = rules.name(&current).unwrap_or_default();
        let name = |written: &str| rules.name_in(&current, written);
        let variable = |name: &str| platform.variable(name).filter(|it| !it.is_empty());
        let folder = |of: &str| variable(of).map(|it| name(&it));
        let (home, opam) = match rules {
            Rules::Windows => ("LOCALAPPDATA", "opam"),
            Rules::Unix => ("HOME", ".opam"),
        };
        let ocamlpath = variable("OCAMLPATH").unwrap_or_default();
        let multiarch = format!("/usr/lib/{}-linux-gnu/ocaml", platform.architecture());
        let system = [
            "/usr/local/lib/ocaml",
            "/opt/homebrew/lib/ocaml",
            &multiarch,
            "/usr/lib/ocaml",
            "/usr/lib64/ocaml",
        ];
        Self {
            setting: Vec::new(),
            ocamlpath: rules.split_list(&ocamlpath).map(name).collect(),
            switch: folder("OPAM_SWITCH_PREFIX"),
            opam_root: folder("OPAMROOT").or_else(|| Some(path::join(&folder(home)?, opam))),
            system: system.into_iter().filter_map(|it| rules.name(it)).collect(),
        }
    }

    /// The folders for a file whose project has this switch, or none if that is empty.
    pub(in crate::workspace) fn folders(&self, tree: &Tree, local_switch: &str) -> Vec<String> {
        let switch = match local_switch {
            "" => self.switch.clone().or_else(|| self.default_switch(tree)),
            _ => Some(local_switch.into()),
        };
        let in_switch = Vec::from_iter(switch.map(|it| format!("{it}/lib")));
        [&self.setting[..], &self.ocamlpath, &in_switch, &self.system].concat()
    }

    /// opam's `config` file has a line such as `switch: "default"`. A local switch is named by the
    /// path of its project.
    fn default_switch(&self, tree: &Tree) -> Option<String> {
        let root = self.opam_root.as_ref()?;
        let config = tree.read(&format!("{root}/config"))?;
        let line = config.lines().find_map(|it| it.strip_prefix("switch:"))?;
        let name = line.trim().trim_matches('"').replace('\\', "/");
        let folder = path::join(root, &name);
        Some(if name.contains('/') { format!("{folder}/_opam") } else { folder })
    }
}
