//! After any edits, all that is said of a file equals a fresh check's answer.
//!
//! The input is a text and then its edits, with a NUL before each. An edit is two characters for
//! its place, one for how much it removes and whether a check follows, and the text to put there.
#![no_main]

use hindsight_syntax::{Entry, TextRange, TextSize};
use hindsight_typeck::{FileId, Isolated, Project};

libfuzzer_sys::fuzz_target!(|input: &[u8]| hindsight_fuzz::with_text(input, edits));

const MAX_EDITS: usize = 8;

fn edits(input: &str) {
    let (mut parts, mut project) = (input.split('\0'), Project::default());
    let file = project.load("a.ml", parts.next().unwrap_or_default(), &Isolated);
    for edit in parts.take(MAX_EDITS) {
        let mut rest = edit.chars();
        let [high, low, how] = [(); 3].map(|()| rest.next().map_or(0, u32::from));
        let start = (high * 128 + low) % (text(&project, file).len() as u32 + 1);
        project.edit(file, TextRange::at(start.into(), (how / 2 % 32).into()), rest.as_str());
        if how % 2 == 0 {
            answers(&mut project, file);
        }
    }
    let mut fresh = Project::default();
    let twin = fresh.set("a.ml", text(&project, file));
    assert_eq!(answers(&mut project, file), answers(&mut fresh, twin), "{:?}", text(&fresh, twin));
}

fn text(project: &Project, file: FileId) -> &str {
    project.source(file).expect("the file").text()
}

fn answers(project: &mut Project, file: FileId) -> (Vec<String>, Vec<Entry>) {
    project.check(file, &Isolated);
    let mut said =
        vec![project.view(file).signature(), format!("{:?}", project.view(file).unchecked())];
    for mut diagnostic in project.view(file).diagnostics() {
        said.extend(
            diagnostic.related.drain(..).map(|it| format!("{:?}", (it.location.range, it.message))),
        );
        said.push(format!("{diagnostic:?}"));
    }
    let all = TextRange::up_to(TextSize::of(text(project, file)));
    said.push(format!("{:?}", project.view(file).defined_types(all)));
    let names = project.view(file).occurrences(all);
    said.extend(names.iter().map(|it| format!("{:?}", (it.range, it.kind, it.is_declaration))));
    (said, project.source(file).expect("the file").entries().to_vec())
}
