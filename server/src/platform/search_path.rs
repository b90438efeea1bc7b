//! Where a platform's variables say that libraries are installed.

use super::Platform;
use crate::workspace::SearchPath;
use crate::workspace::path::{self, Rules};

impl SearchPath {
    #[cfg(not(target_family = "wasm"))]
    pub fn from_environment() -> Self {
        Self::on(&super::Native)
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
        let usual_root = folder(home).map(|it| path::join(&it, opam));
        // Before 2.2, opam on Windows used the home folder too.
        let old_root = folder("USERPROFILE").map(|it| path::join(&it, ".opam")).filter(|it| {
            platform.exists(it) && usual_root.as_ref().is_none_or(|it| !platform.exists(it))
        });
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
            opam_root: folder("OPAMROOT").or(old_root).or(usual_root),
            system: system.into_iter().filter_map(|it| rules.name(it)).collect(),
        }
    }
}
