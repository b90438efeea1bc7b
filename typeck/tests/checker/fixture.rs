//! A line such as `(*   ^^^ error[type-mismatch]: words *)` speaks of the text above its carets.

use std::ops::Range;

use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{FileId, Isolated, Project};

pub(crate) fn checked(text: &str) -> (Project, FileId) {
    let mut project = Project::default();
    let file = project.set("main.hml", text);
    project.check(file, &Isolated);
    (project, file)
}

/// The diagnostics are exactly those marked, each with the words given, and the hovers are as marked.
#[track_caller]
pub(crate) fn check(text: &str) {
    let (project, file) = checked(text);
    let mut diagnostics = project.view(file).diagnostics();
    for (range, expected) in annotations(text) {
        let at = &text[range];
        if let Some(expected) = expected.strip_prefix("hover: ") {
            let shown = project
                .view(file)
                .describe(range.start())
                .map(|it| it.0)
                .unwrap_or_else(|| panic!("no hover at `{at}`"));
            assert_eq!(&text[shown.range], at);
            let ty = shown.text.strip_prefix(&format!("{at} : ")).unwrap_or(&shown.text);
            let general =
                shown.general.and_then(|it| Some(format!(" | {}", it.split_once(" : ")?.1)));
            assert_eq!(format!("{ty}{}", general.unwrap_or_default()), expected);
            continue;
        }
        let (kind, words) = expected.split_once(": ").unwrap_or((expected, ""));
        let found = diagnostics.iter().position(|it| {
            it.range == range
                && format!("{}[{}]", <&str>::from(it.severity), it.code) == kind
                && it.message.contains(words)
        });
        let all: Vec<_> =
            diagnostics.iter().map(|it| (&text[it.range], it.code, &it.message)).collect();
        let found = found.unwrap_or_else(|| panic!("no {expected} at `{at}` among {all:#?}"));
        diagnostics.remove(found);
    }
    let unexpected: Vec<_> =
        diagnostics.iter().map(|it| (&text[it.range], it.code, &it.message)).collect();
    assert!(unexpected.is_empty(), "{unexpected:#?}");
}

/// The program has no error, and its signature is `expected`, but for layout.
#[track_caller]
pub(crate) fn types(text: &str, expected: &str) {
    assert_eq!(errors(text), [""; 0]);
    let (project, file) = checked(text);
    assert_eq!(squeeze(&project.view(file).signature()), squeeze(expected));
}

/// After the `prelude`, the program has no diagnostic, and its signature ends with `expected`.
#[track_caller]
pub(crate) fn defines(prelude: &str, text: &str, expected: &str) {
    let (project, file) = checked(&format!("{prelude} {text}"));
    let view = project.view(file);
    assert_eq!((view.diagnostics(), view.unchecked()), (vec![], vec![]));
    let signature = squeeze(&view.signature());
    assert!(signature.ends_with(expected), "{signature}");
}

/// After the `prelude`, the program's one diagnostic is that a match has no case for `example`.
#[track_caller]
pub(crate) fn misses(prelude: &str, text: &str, example: &str) {
    let (project, file) = checked(&format!("{prelude} {text}"));
    let messages =
        Vec::from_iter(project.view(file).diagnostics().into_iter().map(|it| it.message));
    assert_eq!(messages, [format!("this match has no case for `{example}`")]);
}

/// The program has one error, with this code.
#[track_caller]
pub(crate) fn rejects(text: &str, code: &str) {
    assert_eq!(errors(text), [code]);
}

/// The codes of the program's errors.
pub(crate) fn errors(text: &str) -> Vec<&'static str> {
    let (project, file) = checked(text);
    project
        .view(file)
        .diagnostics()
        .iter()
        .filter(|it| it.is_error())
        .map(|it| it.code.into())
        .collect()
}

pub(crate) fn squeeze(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(crate) fn text_range(range: Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(range.start as u32), TextSize::new(range.end as u32))
}

fn annotations(text: &str) -> Vec<(TextRange, &str)> {
    let (mut found, mut subject, mut offset) = (Vec::new(), 0, 0);
    for line in text.split_inclusive('\n') {
        match line.strip_prefix("(*").filter(|rest| rest.trim_start().starts_with('^')) {
            None => subject = offset,
            Some(rest) => {
                let column = line.find('^').unwrap_or(0);
                let (carets, expected) = rest.trim().split_once(' ').unwrap_or_default();
                let at = |column| {
                    subject
                        + text[subject..].chars().take(column).map(char::len_utf8).sum::<usize>()
                };
                found.push((
                    text_range(at(column)..at(column + carets.len())),
                    expected.trim_end_matches("*)").trim(),
                ));
            }
        }
        offset += line.len();
    }
    found
}
