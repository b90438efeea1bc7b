//! Dune and Hindsight agree on which modules each file of a project can name.

use std::process::Command;

use crate::shell::{folder, run_in};

const SOURCES: [(&str, &str); 8] = [
    ("core/units.ml", "let n = 1"),
    ("lib/circle.ml", "let n = 1"),
    ("lib/square.ml", "let n = 1"),
    ("lib/solid/cone.ml", "let n = 1"),
    ("bin/helper.ml", "let n = 1"),
    ("core/dune", "(library (name units))"),
    ("lib/dune", "(library (name shapes) (libraries units))"),
    ("bin/dune", "(executable (name main) (libraries shapes))"),
];

const PATHS: [&str; 10] = [
    "n",
    "Helper.n",
    "Circle.n",
    "Cone.n",
    "Units.n",
    "Shapes.n",
    "Shapes.Circle.n",
    "Shapes.Square.n",
    "Shapes.Cone.n",
    "Shapes.Solid.Cone.n",
];

/// Each is a file to add to the project, or to replace in it.
const CHANGES: [(&str, &str); 14] = [
    ("bin/notes.txt", ""),
    ("lib/shapes.ml", "module Circle = Circle let n = 1"),
    ("lib/dune", "(library (name shapes) (wrapped false))"),
    ("lib/dune", "(library (name shapes) (wrapped (transition \"old\")))"),
    ("lib/dune", "(library (name shapes) (modules :standard \\ square))"),
    ("lib/dune", "(library (name shapes) (private_modules square))"),
    ("lib/dune", "(include_subdirs unqualified) (library (name shapes))"),
    ("lib/dune", "(copy_files solid/*.ml) (library (name shapes))"),
    ("bin/dune", "(test (name main))"),
    ("bin/dune", "(executable (name main) (modules main) (libraries units))"),
    ("bin/dune", "(executable (name main) (libraries shapes) (flags -open Shapes -open Circle))"),
    ("dune", "(env (_ (flags :standard -open List)))"),
    ("dune", "(subdir bin (copy_files ../lib/circle.ml))"),
    ("dune-project", "(lang dune 2.9)\n(implicit_transitive_deps false)"),
];

#[test]
#[ignore = "needs dune"]
fn a_file_sees_what_dune_shows_it() {
    let (mut accepted, mut differing) = (0, Vec::new());
    for change in CHANGES {
        let project = [("dune-project", "(lang dune 2.9)")].into_iter().chain(SOURCES);
        let project = folder(&Vec::from_iter(project.chain([change])));
        for path in PATHS {
            std::fs::write(project.path().join("bin/main.ml"), format!("let _ = {path} + 1"))
                .unwrap();
            let mut dune = Command::new("dune");
            dune.args(["build", "--root", ".", "--profile", "release", "bin/main.exe"])
                .current_dir(&project);
            let builds = dune.output().expect("dune").status.success();
            accepted += usize::from(builds);
            if builds != (run_in(&project, &["check", "--strict", "bin/main.ml"], "").status == 0) {
                differing.push(format!("{path} with {change:?}: Dune says {builds}"));
            }
        }
    }
    assert_eq!(differing, [""; 0]);
    assert!(accepted >= 2 * CHANGES.len(), "Dune built only {accepted}");
}

#[test]
#[ignore = "needs dune"]
fn dune_builds_and_tests_a_new_project() {
    let parent = folder::<&str>(&[]);
    assert_eq!(run_in(&parent, &["new", "lab"], "").status, 0);
    let mut dune = Command::new("dune");
    dune.args(["build", "--root", ".", "@all", "@runtest"]).current_dir(parent.path().join("lab"));
    let output = dune.output().expect("dune");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
