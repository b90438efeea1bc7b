//! Every action that is offered on a valid program leaves it valid, with its comments.

use std::collections::BTreeSet;

use hindsight::ide::actions::{actions, refactorings};
use hindsight_syntax::{SyntaxKind, TextEdit, TextRange};
use hindsight_typeck::{Code, FileId, Fix, Isolated, Project};

use crate::differential::printing::{self, DECLARATIONS};
use crate::differential::{generator, program_count};

/// `None` if it has an error that is not a hole.
fn checked(text: &str) -> Option<(Project, FileId)> {
    let mut project = Project::default();
    let file = project.set("main.ml", text);
    project.check(file, &Isolated);
    let is_valid = project
        .view(file)
        .diagnostics()
        .iter()
        .all(|it| !it.is_error() || it.code == Code::TypedHole);
    is_valid.then_some((project, file))
}

/// What the actions make of a program, by title, for each node and token after the declarations.
fn results(text: &str, skipped_lines: usize) -> BTreeSet<(String, String)> {
    let Some((project, file)) = checked(text) else { return BTreeSet::new() };
    let start: usize = text.split_inclusive('\n').take(skipped_lines).map(str::len).sum();
    let tree = project.source(file).expect("a source").tree();
    let ranges = tree.descendants_with_tokens().filter(|it| it.kind() != SyntaxKind::Whitespace);
    let ranges: BTreeSet<_> =
        ranges.map(|it| (it.text_range().start(), it.text_range().end())).collect();
    let fixes = ranges
        .into_iter()
        .filter(|it| usize::from(it.0) >= start)
        .flat_map(|(start, end)| all_fixes(&project, file, TextRange::new(start, end)));
    fixes.map(|it| (it.title, TextEdit::apply(text, &it.edits).expect("edits in order"))).collect()
}

fn all_fixes(project: &Project, file: FileId, range: TextRange) -> Vec<Fix> {
    let others = actions(project, file, range).into_iter().map(|it| it.fix);
    others.chain(refactorings(project, file, range).into_iter().map(|it| it.fix)).collect()
}

#[test]
fn every_action_leaves_a_valid_program_valid() {
    let printing =
        (0..program_count(30)).map(|it| (printing::function(it), DECLARATIONS.lines().count()));
    let varied = (0..program_count(30)).step_by(20).map(generator::program).map(|it| {
        let skipped = it.lines().count() - 2;
        (it, skipped)
    });
    let mut verbs = BTreeSet::new();
    for (text, skipped) in printing.chain(varied) {
        for (title, after) in results(&text, skipped) {
            assert!(checked(&after).is_some(), "{title}:\n{text}\n{after}");
            let keeps_comments = after.matches("(* ").count() >= text.matches("(* ").count();
            assert!(keeps_comments || title.starts_with("Remove"), "{title}:\n{text}\n{after}");
            verbs.extend(title.split(' ').next().map(String::from));
        }
    }
    for verb in ["Add", "Extract", "Inline", "Match", "Remove"] {
        assert!(verbs.contains(verb), "no action was to {verb}, of {verbs:?}");
    }
}
