//! Under Dune's flags, Hindsight and `ocamlc` give the same warnings, and each fix ends its warning.

use std::collections::BTreeSet;
use std::process::Command;

use hindsight::ide::actions::actions;
use hindsight_syntax::TextEdit;
use hindsight_typeck::{Build, FileId, Host, Project};

use super::generator;
use crate::shell::folder;

const FLAGS: [&str; 3] =
    ["-w", "@1..3@5..28@30..39@43@46..47@49..57@61..62@67@69-40", "-strict-sequence"];

/// Each is compiled as a program with an empty interface.
const PROGRAMS: &str = include_str!("warnings.txt");

struct Dune;

impl Host for Dune {
    fn read(&self, _: &str) -> Option<String> {
        None
    }

    fn build(&self, _: &str) -> Option<Build> {
        let mut build = Build::new("dune build", FLAGS.map(String::from).into());
        build.has_empty_interface = true;
        Some(build)
    }
}

fn checked(text: &str) -> (Project, FileId) {
    let mut project = Project::default();
    let file = project.load("main.ml", text, &Dune);
    (project, file)
}

/// The numbers of the fatal warnings, or `None` if there is an error.
fn ours(text: &str) -> Option<BTreeSet<u8>> {
    let (project, file) = checked(text);
    let all = project.view(file).reported();
    let fatal = all.iter().filter(|it| it.stops_build).filter_map(|it| it.number);
    // What `-strict-sequence` refuses is an error to OCaml.
    all.iter()
        .all(|it| !it.diagnostic.is_error())
        .then(|| fatal.collect())
        .filter(|it: &BTreeSet<_>| !it.contains(&10))
}

fn ocamls(text: &str) -> Option<BTreeSet<u8>> {
    let folder = folder(&[("main.ml", text), ("main.mli", "")]);
    let mut compiler = Command::new("ocamlc");
    // A fatal warning would end the compilation before the later ones are found.
    compiler.args(FLAGS).args(["-warn-error", "-a", "-c", "main.mli", "main.ml"]);
    let output = compiler.current_dir(&folder).output().expect("ocamlc");
    let said = String::from_utf8_lossy(&output.stderr);
    let numbers =
        said.lines().filter_map(|it| it.strip_prefix("Warning ")?.split(' ').next()?.parse().ok());
    output.status.success().then(|| numbers.collect())
}

#[test]
#[ignore = "needs ocamlc"]
fn the_warnings_are_ocamls_and_their_fixes_end_them() {
    let (mut differing, mut numbers, mut fixes) = (Vec::new(), BTreeSet::new(), 0);
    for text in PROGRAMS.split("\n\n\n") {
        let (found, expected) = (ours(text), ocamls(text));
        if found != expected {
            differing.push(format!("{text}\nHindsight: {found:?}, OCaml: {expected:?}"));
        }
        numbers.extend(expected.into_iter().flatten());
        let (project, file) = checked(text);
        let [only] = &project.view(file).reported()[..] else { continue };
        let offered = actions(&project, file, only.diagnostic.range).into_iter();
        for action in offered.filter(|it| it.diagnostic.is_some()) {
            let fixed = TextEdit::apply(text, &action.fix.edits).expect("edits in order");
            // A case or an argument that is added is a hole.
            let fixed = fixed.replace("-> _", "-> assert false").replace("succ _", "succ []");
            let fixed = fixed.replace("max 1 _", "max 1 2");
            fixes += 1;
            if ocamls(&fixed).is_none_or(|it| only.number.is_some_and(|own| it.contains(&own))) {
                differing.push(format!("{text}\nis not mended by\n{fixed}"));
            }
        }
    }
    assert!(differing.is_empty(), "{}", differing.join("\n\n"));
    assert!(numbers.len() >= 28 && fixes >= 30, "{numbers:?}, {fixes} fixes");
}

/// OCaml also reports each constructor of an unused type, and has warnings that Hindsight lacks. So the
/// two are held to the same verdict, and Hindsight to no warning that OCaml does not give.
#[test]
#[ignore = "needs ocamlc"]
fn random_programs_get_no_warning_that_ocaml_lacks() {
    let mut compared = 0;
    for seed in 0..super::program_count(300) {
        let text = generator::program(seed);
        let Some((found, expected)) = ours(&text).zip(ocamls(&text)) else { continue };
        // The same variable may be 26 to one and 27 to the other.
        let merged = |all: &BTreeSet<u8>| {
            BTreeSet::from_iter(all.iter().map(|&it| if it == 26 { 27 } else { it }))
        };
        assert!(merged(&found).is_subset(&merged(&expected)), "{text}\n{found:?} {expected:?}");
        assert_eq!(found.is_empty(), expected.is_empty(), "{text}");
        compared += 1;
    }
    assert!(compared >= 30, "only {compared} were valid");
}
