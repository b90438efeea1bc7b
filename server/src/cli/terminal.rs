//! Diagnostics for a terminal. The text has colours in it, which the output stream strips
//! wherever it is no terminal.

mod excerpt;

use std::fmt::Write;

use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::term::{self, termcolor::Ansi};
use hindsight_typeck::{Diagnostic, FileId, Severity};
use rustc_hash::FxHashMap;

use self::excerpt::Excerpts;
use super::input::Checked;
use crate::lines::{Lines, Unit};

pub(super) fn human(checked: &Checked, diagnostics: &[Diagnostic]) -> String {
    let mut output = Ansi::new(Vec::new());
    let mut lines: FxHashMap<FileId, Lines> = FxHashMap::default();
    for diagnostic in diagnostics {
        let primary =
            (checked.file, diagnostic.range, diagnostic.label.as_deref().unwrap_or_default());
        let related = diagnostic
            .related
            .iter()
            .map(|it| (it.location.file, it.location.range, it.message.as_str()));
        let places: Vec<_> = [primary].into_iter().chain(related).collect();
        let mut excerpts = Excerpts::default();
        let mut labels = Vec::new();
        for (index, &(file, range, message)) in places.iter().enumerate() {
            let text = checked.text(file);
            let lines = lines.entry(file).or_insert_with(|| Lines::new(text));
            let in_file: Vec<_> = places.iter().filter(|it| it.0 == file).map(|it| it.1).collect();
            let range =
                excerpts.add(file, &checked.display_name(file), text, lines, &in_file).place(range);
            let label = if index == 0 {
                Label::primary(file, range)
            } else {
                Label::secondary(file, range)
            };
            labels.push(label.with_message(harmless(message)));
        }
        let severity = match diagnostic.severity {
            Severity::Error => diagnostic::Severity::Error,
            Severity::Warning => diagnostic::Severity::Warning,
        };
        let drawn = diagnostic::Diagnostic::new(severity)
            .with_code(diagnostic.code)
            .with_message(harmless(&diagnostic.message))
            .with_labels(labels)
            .with_notes_iter(
                diagnostic.fixes.iter().map(|fix| format!("fix: {}", harmless(&fix.title))),
            );
        if let Err(error) =
            term::emit_to_write_style(&mut output, &term::Config::default(), &excerpts, &drawn)
        {
            tracing::error!("cannot draw a diagnostic: {error}");
        }
    }
    String::from_utf8_lossy(&output.into_inner()).into_owned()
}

/// `file:line:column: error[code]: message`
pub(super) fn short(checked: &Checked, diagnostics: &[Diagnostic]) -> String {
    let (name, text) = (checked.display_name(checked.file), checked.text(checked.file));
    let (lines, mut output) = (Lines::new(text), String::new());
    for Diagnostic { severity, code, message, range, .. } in diagnostics {
        let (point, severity) =
            (lines.point(text, range.start(), Unit::Character), <&str>::from(severity));
        let line = format!(
            "{name}:{}:{}: {severity}[{code}]: {message}",
            point.line + 1,
            point.column + 1
        );
        let _ = writeln!(output, "{}", harmless(&line).replace('\n', " "));
    }
    output
}

/// Whether a character can command a terminal, or reorder the text around it.
pub(super) fn is_harmful(c: char) -> bool {
    (c.is_control() && c != '\n' && c != '\t')
        || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

pub(super) fn harmless(text: &str) -> String {
    text.replace(is_harmful, "\u{FFFD}")
}
