//! A test writes the mistake and its fix in one program: `«wrong→meant»`.

use hindsight_syntax::TextEdit;
use itertools::Itertools;

use crate::{Diagnostic, Isolated, Project};

pub(crate) fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let mut project = Project::default();
    let file = project.set("main.ml", text);
    project.check(file, &Isolated);
    project.view(file).diagnostics()
}

fn errors(text: &str) -> Vec<Diagnostic> {
    diagnostics(text).into_iter().filter(Diagnostic::is_error).collect()
}

pub(crate) fn wrong_and_meant(marked: &str) -> [String; 2] {
    [0, 1].map(|side| {
        let parts = marked.split(['«', '»']).enumerate();
        parts
            .map(|(at, it)| if at % 2 == 0 { it } else { it.split('→').nth(side).unwrap() })
            .collect()
    })
}

/// The program has one error, whose first line has `words`, and whose first fix mends it.
#[track_caller]
pub(crate) fn mends(marked: &str, words: &str) {
    let [wrong, meant] = wrong_and_meant(marked);
    check_first(&errors(&wrong), &wrong, &meant, words);
    assert_eq!(errors(&meant), []);
}

/// The same for a warning, whose fix leaves no diagnostic at all.
#[track_caller]
pub(crate) fn warns(marked: &str, code: &str, words: &str) {
    let [wrong, meant] = wrong_and_meant(marked);
    let mut found = diagnostics(&wrong);
    assert_eq!(errors(&wrong), []);
    found.retain(|it| it.code.to_string() == code);
    check_first(&found, &wrong, &meant, words);
    assert_eq!(diagnostics(&meant), []);
}

#[track_caller]
fn check_first(found: &[Diagnostic], wrong: &str, meant: &str, words: &str) {
    let [only] = found else { panic!("{wrong}\n{found:#?}") };
    let headline = only.message.lines().next().unwrap();
    assert!(headline.contains(words) && headline.chars().count() <= 100, "{wrong}\n{headline}");
    let fixed = only.fixes.first().and_then(|it| TextEdit::apply(wrong, &it.edits));
    assert_eq!(fixed.as_deref(), Some(meant), "{headline}");
    check_while_typed(wrong);
}

/// Wherever the text is cut off outside a word, nothing panics and every fix can be applied.
fn check_while_typed(text: &str) {
    for ((_, last), (end, next)) in text.char_indices().tuple_windows() {
        if last.is_whitespace() || last.is_alphanumeric() && next.is_alphanumeric() {
            continue;
        }
        let typed = &text[..end];
        for fix in diagnostics(typed).iter().flat_map(|it| &it.fixes) {
            assert!(TextEdit::apply(typed, &fix.edits).is_some(), "{typed}\n{fix:?}");
        }
    }
}

/// The first error has `words` in its first line, and no fix.
#[track_caller]
pub(crate) fn explains(text: &str, words: &str) {
    let found = errors(text);
    let first = found.first().expect("an error");
    assert!(first.message.lines().next().unwrap().contains(words), "{text}\n{}", first.message);
    assert_eq!(first.fixes, []);
}

/// The program has no diagnostic with this code.
#[track_caller]
pub(crate) fn is_quiet(text: &str, code: &str) {
    assert_eq!(errors(text), []);
    assert!(diagnostics(text).iter().all(|it| it.code.to_string() != code), "{text}");
}
