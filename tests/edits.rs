//! Every action and rename that is offered anywhere in many programs leaves them as they meant.

use std::collections::BTreeMap;

use hindsight::ide::{actions, rename};
use hindsight_syntax::{TextEdit, TextRange, TextSize};
use hindsight_typeck::{Code, FileId, Isolated, Project};

fn checked(text: &str) -> (Project, FileId) {
    let mut project = Project::default();
    let file = project.set("main.ml", text);
    project.check(file, &Isolated);
    (project, file)
}

/// The trainer's correct programs, and each again with holes, lost cases and unused code in it.
fn programs() -> Vec<String> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../typeck/trainer/programs");
    let folders = [folder.to_owned(), format!("{folder}/later")];
    let entries = folders.iter().flat_map(|it| std::fs::read_dir(it).expect("a folder"));
    let files = entries.map(|it| it.expect("an entry").path()).filter(|it| it.is_file());
    let texts = files.map(|it| std::fs::read_to_string(it).expect("text"));
    let worn = |text: &str| {
        let lines = text.lines().filter(|it| !it.trim_start().starts_with("| [] -> []"));
        let lines: Vec<_> = lines
            .map(|it| {
                it.replace("-> None", "-> _").replace("  match ", "  let spare = 0 in match ")
            })
            .collect();
        lines.join("\n") + "\nlet last (n : int) = match n with _ -> 0 | 1 -> 1\n"
    };
    texts.flat_map(|text| [worn(&text), text]).collect()
}

fn errors(project: &Project, file: FileId) -> usize {
    project
        .view(file)
        .diagnostics()
        .iter()
        .filter(|it| it.is_error() && it.code != Code::TypedHole)
        .count()
}

fn word_starts(text: &str) -> impl Iterator<Item = TextSize> {
    text.match_indices([' ', '('])
        .map(|(at, _)| TextSize::new(at as u32 + 1))
        .filter(|&at| !text[at.into()..].starts_with(' '))
}

/// A signature with numbers for the type variables of each line, whose names an annotation may choose.
fn numbered(signature: &str) -> String {
    let line = |line: &str| {
        let (mut pieces, mut names) = (line.split('\''), Vec::new());
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, rest) =
                piece.split_at(piece.find(|it: char| !it.is_alphanumeric()).unwrap_or(piece.len()));
            names.push(name);
            text += &format!("'{}{rest}", names.iter().take_while(|it| **it != name).count());
        }
        text + "\n"
    };
    signature.lines().map(line).collect()
}

#[test]
fn no_action_adds_an_error_or_changes_a_type() {
    let mut kinds = BTreeMap::<String, usize>::new();
    for text in programs() {
        let (project, file) = checked(&text);
        let (before, mut copy) = (errors(&project, file), checked(&text).0);
        let (signature, is_sound) = (
            project.view(file).signature(),
            !project.view(file).diagnostics().iter().any(|it| it.is_error()),
        );
        for offset in word_starts(&text) {
            for action in actions::actions(&project, file, TextRange::empty(offset)) {
                let result = TextEdit::apply(&text, &action.fix.edits).expect("edits in order");
                let file = copy.set("main.ml", &result);
                copy.check(file, &Isolated);
                assert!(errors(&copy, file) <= before, "{}:\n{result}", action.fix.title);
                if is_sound && !result.contains("-> _") {
                    assert_eq!(
                        numbered(&copy.view(file).signature()),
                        numbered(&signature),
                        "{}:\n{result}",
                        action.fix.title
                    );
                }
                *kinds
                    .entry(action.fix.title.split('`').next().unwrap_or_default().into())
                    .or_default() += 1;
            }
        }
    }
    for kind in [
        "Add a type annotation",
        "Add the missing cases",
        "Fill the hole with ",
        "Match on ",
        "Remove the unused ",
        "Remove the unused case",
    ] {
        assert!(kinds.contains_key(kind), "{kind} is not among {kinds:?}");
    }
}

#[test]
fn a_rename_to_a_fresh_name_changes_only_that_name() {
    let mut count = 0;
    for text in programs().into_iter().skip(1).step_by(2) {
        let (project, file) = checked(&text);
        for offset in word_starts(&text).step_by(7) {
            let Ok(old) = rename::prepare(&project, file, offset) else { continue };
            let new = format!("{}_renamed", old.name);
            let changes = rename::rename(&project, file, offset, &new)
                .unwrap_or_else(|it| panic!("{old:?}: {it}\n{text}"));
            let (renamed, copy) =
                checked(&TextEdit::apply(&text, &changes[0].1).expect("edits in order"));
            let words =
                |text: String| text.replace("_renamed", "").split_whitespace().collect::<String>();
            assert_eq!(
                words(renamed.view(copy).signature()),
                words(project.view(file).signature())
            );
            count += 1;
        }
    }
    assert!(count > 100, "only {count} renames were tried");
}
