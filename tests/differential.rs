//! Random programs get the verdict and the signature that `ocamlc -i` gives them. [`dune`] compares
//! projects, and [`edits`] what a program prints before and after an edit.

mod dune;
mod edits;
pub(crate) mod generator;
pub(crate) mod printing;

use std::process::Command;

use hindsight_typeck::{Isolated, Project};

use crate::shell::folder;

fn squeeze(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn ours(text: &str) -> Option<String> {
    let mut project = Project::default();
    let file = project.set("main.ml", text);
    project.check(file, &Isolated);
    (!project.view(file).diagnostics().iter().any(|it| it.is_error()))
        .then(|| squeeze(&project.view(file).signature()))
}

fn ocamls(text: &str) -> Option<String> {
    let folder = folder(&[("main.ml", text)]);
    let output = Command::new("ocamlc")
        .args(["-i", "-w", "-a", "main.ml"])
        .current_dir(&folder)
        .output()
        .expect("ocamlc");
    output.status.success().then(|| squeeze(&String::from_utf8_lossy(&output.stdout)))
}

/// How many random programs a test tries, which `PROGRAMS` sets.
pub(crate) fn program_count(default: u64) -> u64 {
    std::env::var("PROGRAMS").map_or(default, |it| it.parse().expect("a number"))
}

#[test]
#[ignore = "needs ocamlc"]
fn random_programs_mean_what_they_mean_to_ocaml() {
    let count = program_count(300);
    let (mut accepted, mut differing) = (0, Vec::new());
    for seed in 0..count {
        let text = generator::program(seed);
        let (ours, ocamls) = (ours(&text), ocamls(&text));
        accepted += u64::from(ocamls.is_some());
        if ours != ocamls {
            println!("(* seed {seed} *)\n{text}\n(* ours:  {ours:?}\n   OCaml: {ocamls:?} *)\n");
            differing.push(seed);
        }
    }
    println!("OCaml accepts {accepted} of {count}");
    assert_eq!(differing, [0; 0]);
    assert!(count / 4 < accepted && accepted < count * 9 / 10, "too few programs of one verdict");
}
