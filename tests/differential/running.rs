//! Programs print under `hindsight run` what they print when `ocamlc` has compiled them.

use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use hindsight_eval::{Cause, Machine, Sandbox, Status};
use hindsight_typeck::{Elaborator, Isolated, Project, with_deep_stack};
use tempfile::TempDir;

use super::{generator, has_effects, ours, printing, program_count};
use crate::shell::{folder, run_in};

/// The exit status and the output, unless OCaml refuses the files.
fn compiled(folder: &TempDir, names: &[&str]) -> Option<(i32, Vec<u8>)> {
    let mut compiler = Command::new("ocamlc");
    compiler
        .args(["-w", "-a", "-alert", "-all", "-I", "+str", "str.cma", "-o", "program"])
        .args(names);
    compiler.current_dir(folder).output().expect("ocamlc").status.success().then_some(())?;
    let output = Command::new(folder.path().join("program")).output().expect("a program");
    Some((output.status.code()?, output.stdout))
}

/// These show the order in which each construct evaluates its parts.
#[test]
#[ignore = "needs ocamlc"]
fn random_projects_run_as_they_mean_to_ocaml() {
    let (count, mut compared) = (program_count(60), 0);
    for seed in 0..count {
        let [library, interface, main] = printing::project(&mut Rng::with_seed(seed));
        let folder = folder(&[("lib.ml", &library), ("lib.mli", &interface), ("main.ml", &main)]);
        let Some((status, output)) = compiled(&folder, &["lib.mli", "lib.ml", "main.ml"]) else {
            continue;
        };
        // A module that nothing names is not run.
        if main.contains("Lib") {
            let run = run_in(&folder, &["run", "main.ml"], "");
            assert_eq!(
                (run.status, run.out),
                (status, String::from_utf8_lossy(&output).into()),
                "seed {seed}\n{library}\n{main}"
            );
            compared += 1;
        }
    }
    assert!(compared > count / 3, "only {compared} of {count} were compared");
}

/// Whether the program raises an exception. `None` if it takes long.
fn raises(text: &str) -> Option<bool> {
    let mut project = Project::default();
    let file = project.set("main.ml", text);
    project.check_program(file, &Isolated);
    let mut machine = Machine::default();
    machine.load(Elaborator::default().program(&project, file)).expect(text);
    match machine.run(&mut Sandbox::default(), 100_000) {
        Status::Finished => Some(false),
        Status::Failed(report) if report.cause == Cause::Exception => Some(true),
        Status::Paused => None,
        other => panic!("{text}\n{other:?}"),
    }
}

/// These use every construct that has a type, but print nothing.
#[test]
#[ignore = "needs ocamlc"]
fn random_programs_end_as_they_mean_to_ocaml() {
    let program = if has_effects() { generator::program_with_effects } else { generator::program };
    let (count, mut compared) = (program_count(80), 0);
    for text in (0..count).map(program).filter(|it| ours(it).is_some()) {
        let Some(raises) = with_deep_stack(|| raises(&text)).expect("a thread") else { continue };
        // An empty interface hides the weak types, which `ocamlc` would refuse.
        let folder = folder(&[("main.ml", &*text), ("main.mli", "")]);
        let (status, _) = compiled(&folder, &["main.mli", "main.ml"]).expect(&text);
        assert_eq!(raises, status != 0, "{text}");
        compared += 1;
    }
    assert!(compared > count / 4, "only {compared} of {count} were compared");
}

#[test]
#[ignore = "needs ocamlc"]
fn the_evaluators_programs_print_what_they_mean_to_ocaml() {
    if !has_effects() {
        return println!("they need OCaml 5.3");
    }
    let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("eval/tests/programs");
    for path in std::fs::read_dir(programs).expect("a folder").map(|it| it.expect("a file").path())
    {
        if path.extension().is_some_and(|it| it == "ml") {
            let read = |extension| std::fs::read(path.with_extension(extension)).expect("a file");
            assert!(
                compiled(&folder(&[("case.ml", read("ml"))]), &["case.ml"])
                    == Some((0, read("out"))),
                "{path:?}"
            );
        }
    }
}
