//! What became of each item, in the words that stand beside it.

use hindsight_eval::{Cause, Machine, Report};
use hindsight_syntax::text::clipped_line;
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::program::{Constant, Span, View};
use hindsight_typeck::{Extent, FileId, Place, ProgramItem, show_value, show_value_on_page};

use super::{Need, Outcome, assertions, is_certain};
use crate::ide::markup::{Block, Markup};
use crate::sanitize::sanitize;

/// How many characters a value or an output has beside the code.
const SHORT: usize = 60;
const BESIDE: Extent = Extent { depth: 20, parts: SHORT, bytes: SHORT };
const WHOLE: Extent = Extent { depth: 100, parts: 5_000, bytes: 10_000 };

/// The most failures that become warnings, and the most calls that are listed for one.
const FAILURES: usize = 100;
const CALLS: usize = 6;

const TOO_LARGE: &str = "takes too much memory to be shown";

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) notes: Vec<Note>,
    /// Where each name is bound, and the whole value that it gets there.
    pub(crate) values: Vec<(TextRange, String)>,
    pub(crate) failures: Vec<Failure>,
}

pub(crate) struct Note {
    pub(crate) after: TextSize,
    pub(crate) label: String,
    /// What the label has no room for. It may be empty.
    pub(crate) detail: Markup,
}

/// An exception that nothing catches, or a test that fails.
pub(crate) struct Failure {
    /// The latest of the file's own code that was running.
    pub(crate) range: TextRange,
    pub(crate) code: &'static str,
    pub(crate) message: String,
    /// The values of the operands, and the calls that led here.
    pub(crate) related: Vec<(Span, String)>,
}

impl Findings {
    pub(super) fn add_item(
        &mut self,
        item: &ProgramItem,
        outcome: &Outcome,
        printed: &str,
        machine: &Machine,
    ) {
        let end = item.span.range.end();
        let failed_assertion = self.add_assertions(item, outcome);
        // What it printed after it was refused something may come of the refusal.
        if !printed.is_empty() && !matches!(outcome, Outcome::Lacks(_) | Outcome::OutOfMemory) {
            let printed = sanitize(printed);
            let line = printed.trim_matches('\n').replace('\n', " ⏎ ").replace('\t', " ");
            let line = if line.trim().is_empty() { format!("{printed:?}") } else { line };
            self.note(end, format!("prints {}", clipped_line(&line, SHORT)), Some(printed));
        }
        match outcome {
            Outcome::Finished => self.add_values(item, machine),
            Outcome::Exited(status) => self.note(end, format!("exits with status {status}"), None),
            Outcome::OutOfMemory => self.note(end, TOO_LARGE.into(), None),
            Outcome::Lacks(need) => self.note(end, lacking(*need).into(), None),
            Outcome::OutOfSteps(steps, report) => {
                let label = format!("has not ended after {} steps", round_number(*steps));
                self.note(end, label, explanation(report));
            }
            Outcome::Failed(report) if is_certain(report) => {
                let exception = report.exception.as_deref().unwrap_or_default();
                let name = exception.strip_prefix("Stdlib.").unwrap_or(exception);
                let label = match report.message.split_once(": `").filter(|_| is_assertion(report))
                {
                    Some((_, sides)) => {
                        format!("✗ {}", sides.replacen("` is false", " is false", 1))
                    }
                    None if is_assertion(report) => "✗ does not hold".into(),
                    None => format!("raises {name}"),
                };
                let label = sanitize(&clipped_line(&label, SHORT + 10));
                self.note(failed_assertion.unwrap_or(end), label, Some(report.message.clone()));
                self.add_failure((**report).clone(), item.span.file);
            }
            Outcome::Failed(report) => {
                let label = match report.cause {
                    Cause::Hole => "reaches a hole",
                    Cause::StackOverflow => "recurses too deep to be shown",
                    Cause::Limit => TOO_LARGE,
                    _ => return,
                };
                self.note(end, label.into(), explanation(report));
            }
        }
    }

    /// Marks those that have held. Returns the end of the one in which the item failed, if it did.
    fn add_assertions(&mut self, item: &ProgramItem, outcome: &Outcome) -> Option<TextSize> {
        let reached = match outcome {
            Outcome::Finished => item.span,
            Outcome::Failed(report) | Outcome::OutOfSteps(_, report) => {
                report.calls.last().map_or(report.span, |it| it.span)?
            }
            Outcome::Exited(_) | Outcome::OutOfMemory | Outcome::Lacks(_) => return None,
        };
        if reached.file != item.span.file || !item.span.range.contains_range(reached.range) {
            return None;
        }
        for Span { range, .. } in assertions::unconditional(&item.statements) {
            if !matches!(outcome, Outcome::Finished) && range.end() > reached.range.start() {
                return range.contains_range(reached.range).then_some(range.end());
            }
            self.note(range.end(), "✓".into(), None);
        }
        None
    }

    fn add_values(&mut self, item: &ProgramItem, machine: &Machine) {
        let (heap, mut short, mut whole) = (machine.values(), Vec::new(), Vec::new());
        for &(variable, span) in &item.values {
            let Some(value) = machine.value_of(variable) else { continue };
            let beside = show_value(heap, value, Place::Alone, BESIDE);
            let says_nothing = match heap.view(value) {
                View::Function => true,
                View::Constant(constant) => constant == Constant::UNIT && variable.name.is_empty(),
                _ => beside == "<abstr>",
            };
            if says_nothing {
                continue;
            }
            let name =
                if item.values.len() > 1 { format!("{} = ", variable.name) } else { "".into() };
            let on_page = sanitize(&show_value_on_page(heap, value, WHOLE));
            short.push(format!("{name}{beside}"));
            whole.push(format!("{name}{on_page}"));
            if !variable.name.is_empty() {
                self.values.push((span.range, on_page));
            }
        }
        if !short.is_empty() {
            let label = format!("⇒ {}", sanitize(&clipped_line(&short.join(", "), SHORT)));
            self.note(item.span.range.end(), label, Some(whole.join("\n")));
        }
    }

    /// Many items may fail at one place, as at a `failwith "to do"`. The first speaks for all.
    pub(super) fn add_failure(&mut self, report: Report, file: FileId) {
        let places = report.span.into_iter().chain(report.calls.iter().filter_map(|it| it.span));
        let Some(Span { range, .. }) = places.into_iter().find(|it| it.file == file) else {
            return;
        };
        let is_test = report.cause == Cause::FailedTest;
        let notes = report.notes.iter().take(usize::from(is_test));
        let message = notes.fold(report.message, |all, note| format!("{all}\n{note}"));
        let is_known = |it: &Failure| it.range == range && it.message == message;
        if self.failures.len() < FAILURES && !self.failures.iter().any(is_known) {
            let calls = report.calls.iter().take(CALLS);
            let calls =
                calls.filter_map(|it| Some((it.span?, format!("in the call `{}`", it.text))));
            let related = report.labels.into_iter().chain(calls).collect();
            self.failures.push(Failure { range, code: report.cause.code(), message, related });
        }
    }

    fn note(&mut self, after: TextSize, label: String, detail: Option<String>) {
        let detail = detail.filter(|it| !label.contains(it.trim_end()));
        let detail = Markup(Vec::from_iter(detail.map(|it| Block::Code(sanitize(&it)))));
        // With no mark, words would look like more of the code.
        let label =
            if label.starts_with(char::is_alphabetic) { format!("▸ {label}") } else { label };
        self.notes.push(Note { after, label, detail });
    }
}

fn is_assertion(report: &Report) -> bool {
    report.exception.as_ref().is_some_and(|it| it.starts_with("Assert_failure"))
}

fn lacking(need: Need) -> &'static str {
    match need {
        Need::Input => "reads input, so it has to be run",
        Need::Files => "uses files, so it has to be run",
        Need::Command => "starts a command, so it has to be run",
        Need::Arguments => "reads the command line, so it has to be run",
        Need::Environment => "reads the environment, so it has to be run",
        Need::Clock => "uses the clock, so it has to be run",
    }
}

/// The variables at a hole, or else the first calls that were waiting.
fn explanation(report: &Report) -> Option<String> {
    if report.cause == Cause::Hole {
        return report.notes.first().cloned();
    }
    let calls = report.calls.iter().rev();
    let count = calls.clone().position(|it| it.omitted_before > 0).map_or(CALLS, |it| it + 1);
    let lines: String = calls.take(count.min(CALLS)).map(|it| format!("\n{}", it.text)).collect();
    let more = if report.calls.len() > count.min(CALLS) { "\n…" } else { "" };
    (!lines.is_empty()).then(|| format!("the calls that had not returned:{lines}{more}"))
}

/// At most `number`, in words.
fn round_number(number: u64) -> String {
    match number {
        1_000_000.. => format!("{} million", number / 1_000_000),
        _ => format!("{},000", number / 1_000),
    }
}
