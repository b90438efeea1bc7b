//! Random programs get the verdict and the signature that `ocamlc -i` gives them. [`dune`] compares
//! projects, [`edits`] what a program prints before and after an edit, [`running`] what it prints
//! when Hindsight runs it, [`stepping`] the steps of that, and [`warnings`] what stops its build.

mod dune;
mod edits;
pub(crate) mod generator;
pub(crate) mod printing;
mod running;
mod stepping;
mod warnings;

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
        .then(|| project.view(file).signature())
}

fn ocamls(text: &str) -> Option<String> {
    let folder = folder(&[("main.ml", text)]);
    let output = Command::new("ocamlc")
        .args(["-i", "-w", "-a", "main.ml"])
        .current_dir(&folder)
        .output()
        .expect("ocamlc");
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Whether two signatures are one text, or else include each other by OCaml's own rules. There are
/// several ways to write one polymorphic variant, and the members of `Table` depend on the version.
fn is_same_signature(ours: &str, theirs: &str) -> bool {
    let comparable = |text: &str| {
        let (before, rest) = text.split_once("module Table :").expect("the module `Table`");
        let after = rest.split_once("\n  end\n").expect("its end").1;
        // OCaml cannot prove that a signature with an alias includes itself.
        let after = after.replace("module I = Bag", "module I : sig type 'a t = 'a Bag.t end");
        let text = format!(
            "{before}module Table : sig type key = string type 'a t = 'a Map.Make(String).t end\n{after}"
        );
        // A signature cannot have a weak variable, so the type `weak` stands for each.
        let mut pieces = text.split("'_");
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(start, |text, it| text + "weak " + it.trim_start_matches(char::is_alphanumeric))
    };
    let [ours, theirs] = [ours, theirs].map(comparable);
    // Nor can it have a weak row, `_[> … ]`, so those are only counted.
    let has_same_weak_rows = ours.matches("_[").count() == theirs.matches("_[").count();
    let [ours, theirs] = [ours, theirs].map(|it| it.replace("_[", "["));
    has_same_weak_rows
        && (squeeze(&ours) == squeeze(&theirs)
            || ocamls(&format!(
                "type weak module type A = sig {ours} end module type B = sig {theirs} end
             module F (X : A) : B = X module G (X : B) : A = X"
            ))
            .is_some())
}

fn has_effects() -> bool {
    ocamls("let _ = try () with effect _, _ -> ()").is_some()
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
    let program = if has_effects() { generator::program_with_effects } else { generator::program };
    for seed in 0..count {
        let text = program(seed);
        let (ours, ocamls) = (ours(&text), ocamls(&text));
        accepted += u64::from(ocamls.is_some());
        let agrees = match (&ours, &ocamls) {
            (Some(ours), Some(theirs)) => is_same_signature(ours, theirs),
            _ => ours == ocamls,
        };
        if !agrees {
            println!("(* seed {seed} *)\n{text}\n(* ours:  {ours:?}\n   OCaml: {ocamls:?} *)\n");
            differing.push(seed);
        }
    }
    println!("OCaml accepts {accepted} of {count}");
    assert_eq!(differing, [0; 0]);
    assert!(count / 4 < accepted && accepted < count * 9 / 10, "too few programs of one verdict");
}
