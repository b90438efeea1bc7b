//! Random programs get random renames and actions, and must then print the same under OCaml.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use fastrand::Rng;
use hindsight::ide::actions::{actions, refactorings};
use hindsight::ide::rename::{Changes, rename};
use hindsight_syntax::{TextEdit, TextRange, TextSize};
use hindsight_typeck::{Code, FileId, Isolated, Occurrence, Project};

use super::{printing, program_count};
use crate::shell::folder;

const NAMES: [&str; 3] = ["lib.ml", "lib.mli", "main.ml"];

/// How many renames are asked for in a program, and how many of its nodes are asked for actions.
const TRIES: usize = 60;

type Texts = [String; 3];

/// `None` if it has an error, a hole included.
fn checked(texts: &Texts) -> Option<(Project, Vec<FileId>)> {
    let mut project = Project::default();
    let files: Vec<FileId> =
        NAMES.iter().zip(texts).map(|(name, text)| project.set(name, text)).collect();
    files.iter().for_each(|&file| _ = project.check(file, &Isolated));
    let is_valid =
        files.iter().flat_map(|&it| project.view(it).diagnostics()).all(|it| !it.is_error());
    is_valid.then_some((project, files))
}

/// Renames to a name of the same kind that the program has, which is how one name captures another.
fn renames(project: &Project, files: &[FileId], rng: &mut Rng) -> Vec<(String, Changes)> {
    let in_file = |&file: &FileId| {
        let all = project.view(file).occurrences(TextRange::up_to(TextSize::new(u32::MAX / 2)));
        all.into_iter().map(move |it| (file, it))
    };
    let names: Vec<(FileId, Occurrence)> = files.iter().flat_map(in_file).collect();
    let declared: Vec<_> = names.iter().filter(|it| it.1.is_declaration).collect();
    let one = |_| {
        let (file, old) = rng.choice(&declared)?;
        let distance =
            |it: &Occurrence| u32::from(it.range.start()).abs_diff(old.range.start().into());
        let near = names
            .iter()
            .filter(|(own, it)| own == file && it.kind == old.kind && distance(it) < 150);
        let new = rng.choice(near.map(|it| it.1.name).collect::<BTreeSet<_>>())?;
        let new = if new == old.name { format!("{new}2") } else { new.into() };
        let changes = rename(project, *file, old.range.start(), &new).ok()?;
        Some((format!("Rename `{}` to `{new}`", old.name), changes))
    };
    (0..TRIES).filter_map(one).collect()
}

/// The actions that should keep the meaning. The fix of a likely slip is meant to change it.
fn rewrites(project: &Project, file: FileId, rng: &mut Rng) -> Vec<(String, Changes)> {
    let nodes =
        project.source(file).expect("a file").tree().descendants().map(|it| it.text_range());
    let nodes = nodes.filter(|it| it.start() >= TextSize::of(printing::DECLARATIONS));
    let fixes = rng.choose_multiple(nodes, TRIES).into_iter().flat_map(|range| {
        let others = actions(project, file, range).into_iter().filter(|it| {
            it.diagnostic
                .as_ref()
                .is_none_or(|it| matches!(it.code, Code::UnusedCase | Code::UnusedVariable))
        });
        others
            .map(|it| it.fix)
            .chain(refactorings(project, file, range).into_iter().map(|it| it.fix))
    });
    fixes.map(|it| (it.title, vec![(file, it.edits)])).collect()
}

/// What each program prints.
fn outputs<'a>(programs: impl Iterator<Item = &'a Texts>) -> Result<Vec<String>, String> {
    let phrase = |[library, interface, main]: &Texts| {
        format!(
            "try let module _ = struct module Lib : sig {interface} end = struct {library} end {main} end \
             in print_newline () with _ -> print_endline \"raised\";;\n"
        )
    };
    let folder = folder(&[("all.ml", programs.map(phrase).collect::<String>())]);
    let output = Command::new("ocaml").args(["-w", "-a", "all.ml"]).current_dir(&folder).output();
    let output = output.expect("ocaml");
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).lines().map(String::from).collect()),
        false => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}

#[test]
#[ignore = "needs ocaml"]
fn edited_programs_print_the_same() {
    let mut counts = BTreeMap::<String, usize>::new();
    for seed in 0..program_count(25) {
        let rng = &mut Rng::with_seed(seed);
        let texts = printing::project(rng);
        let Some((project, files)) = checked(&texts) else { continue };
        let edits = [
            renames(&project, &files, rng),
            rewrites(&project, files[0], rng),
            rewrites(&project, files[2], rng),
        ];
        let mut results = BTreeMap::new();
        for (title, changes) in edits.concat() {
            let edited: Texts = std::array::from_fn(|at| {
                let own = changes.iter().find(|it| it.0 == files[at]).map_or(&[][..], |it| &it.1);
                TextEdit::apply(&texts[at], own).expect("edits in order")
            });
            // A program with a hole cannot run.
            if !changes.iter().flat_map(|it| &it.1).any(|it| it.text.contains("-> _")) {
                results.insert(edited, title);
            }
        }
        let printed = outputs([&texts].into_iter().chain(results.keys()));
        let printed = printed.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(printed.len(), results.len() + 1);
        for ((edited, title), line) in results.iter().zip(&printed[1..]) {
            assert_eq!(
                *line,
                printed[0],
                "seed {seed}, {title}:\n{}\n{}",
                texts.concat(),
                edited.concat()
            );
            *counts.entry(title.split(' ').next().expect("a verb").into()).or_default() += 1;
        }
    }
    println!("edits that were run: {counts:?}");
    for verb in ["Add", "Extract", "Inline", "Remove", "Rename"] {
        assert!(counts.contains_key(verb), "no edit was to {verb}");
    }
}
