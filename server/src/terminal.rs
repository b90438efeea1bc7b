//! Diagnostics for a terminal. The text has colour codes in it, which the output stream strips if
//! it is not a terminal.

mod excerpt;
mod runs;

use codespan_reporting::diagnostic::{self, Label, LabelStyle};
use codespan_reporting::term::{self, termcolor::Ansi};
use hindsight_syntax::TextRange;
use hindsight_syntax::text::line_number;
use hindsight_typeck::{Diagnostic, FileId, Related, Relation, Severity};
use rustc_hash::FxHashMap;

use self::excerpt::Excerpts;
pub(crate) use self::runs::{failure, obstacles, refusal};
use crate::lines::Lines;
use crate::sanitize::sanitize;
use crate::toplevel::Toplevel;

/// A range of source to underline, with the words to put beside it.
pub(crate) struct SourceLabel<'a> {
    pub(crate) name: String,
    pub(crate) text: &'a str,
    pub(crate) range: TextRange,
    pub(crate) message: &'a str,
}

/// Knows what the user calls each file, and what is in it.
pub(crate) trait Sources {
    fn label<'a>(&'a self, file: FileId, range: TextRange, message: &'a str) -> SourceLabel<'a>;
}

impl SourceLabel<'_> {
    /// From 0.
    pub(crate) fn line(&self) -> u32 {
        line_number(self.text, self.range.start()) as u32 - 1
    }
}

impl Sources for Toplevel {
    fn label<'a>(&'a self, file: FileId, range: TextRange, message: &'a str) -> SourceLabel<'a> {
        let (name, text, range) = self.locate(file, range);
        SourceLabel { name, text, range, message }
    }
}

/// Those of `file`, each with the source that it is about.
pub(crate) fn diagnostics(
    sources: &dyn Sources,
    file: FileId,
    diagnostics: &[Diagnostic],
) -> String {
    let mut lines = FxHashMap::default();
    let place = |file, range, message| sources.label(file, range, message);
    let mut output = String::new();
    for Diagnostic { severity, code, message, range, label, related, fixes, .. } in diagnostics {
        let mut places = vec![place(file, *range, label.as_deref().unwrap_or_default())];
        let (suspects, causes): (Vec<&Related>, Vec<&Related>) =
            related.iter().partition(|it| it.relation == Relation::Suspect);
        places.extend(
            causes.iter().map(|it| place(it.location.file, it.location.range, &it.message)),
        );
        let severity = match severity {
            Severity::Error => diagnostic::Severity::Error,
            Severity::Warning => diagnostic::Severity::Warning,
        };
        let (message, details) = message.split_once('\n').unwrap_or((message, ""));
        let details = (!details.is_empty()).then(|| sanitize(details));
        let fixes = fixes.iter().map(|fix| format!("fix: {}", sanitize(&fix.title)));
        let notes = details.into_iter().chain(fixes);
        // An underline would make another suspect look like part of the same mistake.
        let notes = notes.chain(suspects.iter().map(|it| sanitize(&it.message).to_string()));
        let heading =
            diagnostic::Diagnostic::new(severity).with_code(code).with_message(sanitize(message));
        output += &draw(heading.with_notes_iter(notes), &places, &mut lines);
    }
    output
}

/// An error that has no place.
pub(crate) fn error(message: &str) -> String {
    let heading = diagnostic::Diagnostic::error().with_message(sanitize(message));
    let mut drawn = draw(heading, &[], &mut FxHashMap::default());
    // No blank line has to set it off from the next.
    drawn.pop();
    drawn
}

/// An error in text that was given on the command line.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn pointed(message: &str, text: &str, range: TextRange) -> String {
    let heading = diagnostic::Diagnostic::error().with_message(sanitize(message));
    draw(
        heading,
        &[SourceLabel { name: "input".into(), text, range, message: "" }],
        &mut FxHashMap::default(),
    )
}

/// The first place is the primary one. `lines` keeps each file's index for the next diagnostic.
fn draw<'a>(
    mut diagnostic: diagnostic::Diagnostic<&'a str>,
    places: &'a [SourceLabel],
    lines: &mut FxHashMap<String, Lines>,
) -> String {
    let mut excerpts = Excerpts::default();
    for (index, SourceLabel { name, text, range, message }) in places.iter().enumerate() {
        let lines = lines.entry(name.clone()).or_insert_with(|| Lines::new(text));
        let in_file: Vec<_> =
            places.iter().filter(|it| it.name == *name).map(|it| it.range).collect();
        let range = excerpts.add(name, text, lines, &in_file).place(*range);
        let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        diagnostic
            .labels
            .push(Label::new(style, name.as_str(), range).with_message(sanitize(message)));
    }
    let mut output = Ansi::new(Vec::new());
    if let Err(error) =
        term::emit_to_write_style(&mut output, &term::Config::default(), &excerpts, &diagnostic)
    {
        tracing::error!("cannot draw a diagnostic: {error}");
    }
    String::from_utf8_lossy(&output.into_inner()).into_owned()
}
