//! The marks of a class in each format, and the feedback for one student.

use std::io::{self, Write};
use std::path::PathBuf;

use hindsight_syntax::text::clipped;
use itertools::Itertools;
use serde_json::{Value, json};
use textwrap::core::display_width;

use crate::assignment::{Assignment, Item, Mark, Marks, Verdict};
use crate::sanitize::{json_line, sanitize, spreadsheet_cell};

/// How many of the commonest failures the table lists, and how many characters of each.
const COMMONEST: usize = 10;
const FAILURE_LENGTH: usize = 160;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// A row for each submission, and the commonest failures
    #[default]
    Table,
    /// What each student is told
    Feedback,
    /// One line for each submission
    Json,
    Csv,
    /// JUnit XML, with a suite for each submission
    Junit,
    /// The results.json of one submission
    Gradescope,
}

pub(super) struct Submission {
    pub(super) path: PathBuf,
    pub(super) marks: Marks,
    /// Why it was marked as if it were empty.
    pub(super) problem: Option<String>,
}

impl Submission {
    fn name(&self) -> String {
        self.path.to_string_lossy().into()
    }

    fn items<'a>(
        &'a self,
        assignment: &'a Assignment,
    ) -> impl Iterator<Item = (&'a Item, &'a Mark)> {
        assignment.items.iter().zip(&self.marks.items)
    }
}

impl Format {
    pub(super) fn write(
        self,
        assignment: &Assignment,
        all: &[Submission],
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let text = match self {
            Self::Table => table(assignment, all),
            Self::Feedback => all.iter().map(|it| feedback(assignment, it)).join("\n"),
            Self::Json => all.iter().map(|it| json_line(&as_json(assignment, it))).collect(),
            Self::Csv => return as_csv(assignment, all, output),
            Self::Junit => junit(assignment, all),
            Self::Gradescope => {
                all.iter().map(|it| json_line(&gradescope(assignment, it))).collect()
            }
        };
        output.write_all(text.as_bytes())
    }
}

fn total(assignment: &Assignment) -> f64 {
    assignment.items.iter().map(Item::points).sum()
}

fn points(item: &Item, mark: &Mark) -> f64 {
    if mark.verdict == Verdict::Passed { item.points() } else { 0.0 }
}

/// A sum of fractions has no stray last digits, and a whole number has no point.
fn number(value: f64) -> Value {
    let rounded = (value * 1e6).round() / 1e6;
    if rounded.fract() == 0.0 { json!(rounded as i64) } else { json!(rounded) }
}

fn status(mark: &Mark) -> &'static str {
    mark.verdict.into()
}

/// Each path without the folders that all start with.
pub(super) fn short_names(all: &[Submission]) -> Vec<String> {
    let first = all.first().and_then(|it| it.path.parent());
    let common = first
        .iter()
        .flat_map(|it| it.ancestors())
        .find(|folder| all.iter().all(|it| it.path.starts_with(folder)));
    all.iter()
        .map(|it| {
            common
                .and_then(|common| it.path.strip_prefix(common).ok())
                .unwrap_or(&it.path)
                .to_string_lossy()
                .into()
        })
        .collect()
}

fn table(assignment: &Assignment, all: &[Submission]) -> String {
    let sign = |mark: &Mark| match mark.verdict {
        Verdict::Passed => "✓",
        Verdict::Failed => "✗",
        Verdict::Missing => "-",
        Verdict::WrongType => "T",
        Verdict::Error => "E",
        Verdict::Forbidden => "F",
    };
    let names =
        Vec::from_iter(short_names(all).iter().map(|it| sanitize(it).replace(['\n', '\t'], " ")));
    let width = names.iter().map(|it| display_width(it)).chain([4]).max().unwrap_or(0);
    let numbers: String = (1..=assignment.items.len()).map(|it| format!("{it:>3}")).collect();
    let mut text = format!(
        "{:width$}  {:>7} {numbers}\n",
        "file",
        format!("of {}", number(total(assignment)))
    );
    for (submission, name) in all.iter().zip(names) {
        let signs: String =
            submission.marks.items.iter().map(|it| format!("{:>3}", sign(it))).collect();
        let (gap, problem) = (
            " ".repeat(width - display_width(&name)),
            submission.problem.iter().map(|it| format!("  {it}")).join(""),
        );
        text += &format!(
            "{name}{gap}  {:>7} {signs}{problem}\n",
            number(submission.marks.score).to_string()
        );
    }
    text += "\n✓ passed   ✗ failed   - missing   T wrong type   E error   F forbidden\n\n";
    for (index, item) in assignment.items.iter().enumerate() {
        let passed =
            all.iter().filter(|it| it.marks.items[index].verdict == Verdict::Passed).count();
        text += &format!("{:>3}  {}: {passed} of {} pass\n", index + 1, item.name(), all.len());
    }
    text + &commonest_failures(assignment, all)
}

/// Answers fail alike if they do so on one call, or have one wrong type.
fn commonest_failures(assignment: &Assignment, all: &[Submission]) -> String {
    let mut groups: Vec<(String, usize)> = Vec::new();
    for (item, mark) in all.iter().flat_map(|it| it.items(assignment)) {
        let words = match (mark.verdict, &mark.call, &mark.got) {
            (Verdict::Passed | Verdict::Missing, ..) => continue,
            (Verdict::Failed, _, Some(got)) if is_from_stub(got) => continue,
            (_, Some(call), _) => format!("wrong on `{call}`"),
            (Verdict::WrongType, _, Some(got)) => format!("has type `{got}`"),
            (Verdict::Forbidden, ..) => "uses what is forbidden".into(),
            (Verdict::WrongType, ..) => "has another type".into(),
            _ => "has an error".into(),
        };
        let words = format!("{}: {words}", item.name());
        match groups.iter_mut().find(|it| it.0 == words) {
            Some(group) => group.1 += 1,
            None => groups.push((words, 1)),
        }
    }
    groups.sort_by_key(|it| std::cmp::Reverse(it.1));
    let lines: String = groups
        .iter()
        .take(COMMONEST)
        .map(|(words, count)| {
            format!("{count:>5}  {}\n", sanitize(&clipped(words, FAILURE_LENGTH)))
        })
        .collect();
    if lines.is_empty() { lines } else { format!("\nThe commonest failures:\n{lines}") }
}

/// An answer that was never begun says nothing of what the class has misunderstood.
fn is_from_stub(got: &str) -> bool {
    let message = got.strip_prefix("raises Failure ").unwrap_or_default().to_lowercase();
    ["to do", "todo", "tbd", "implement"].iter().any(|it| message.contains(it))
}

pub(super) fn feedback(assignment: &Assignment, submission: &Submission) -> String {
    let mut text = format!(
        "{}: {} of {}\n",
        submission.name(),
        number(submission.marks.score),
        number(total(assignment))
    );
    text.extend(submission.problem.iter().map(|it| format!("  {it}\n")));
    for (item, mark) in submission.items(assignment) {
        let (sign, message) = if mark.verdict == Verdict::Passed {
            ('✓', String::new())
        } else {
            ('✗', format!(": {}", mark.message))
        };
        text += &format!(
            "  {sign} {} ({} of {}){message}\n",
            item.name(),
            number(points(item, mark)),
            number(item.points())
        );
    }
    sanitize(&text)
}

fn as_json(assignment: &Assignment, submission: &Submission) -> Value {
    let item = |(item, mark): (&Item, &Mark)| {
        let Mark { message, call, expected, got, .. } = mark;
        json!({ "name": item.name(), "status": status(mark), "points": number(item.points()), "message": message, "call": call, "expected": expected, "got": got })
    };
    json!({
        "file": submission.name(),
        "score": number(submission.marks.score),
        "total": number(total(assignment)),
        "problem": submission.problem,
        "items": submission.items(assignment).map(item).collect::<Value>(),
        "untested": assignment.untested.iter().map(|(name, reason)| json!({ "name": name, "reason": reason })).collect::<Value>(),
    })
}

fn as_csv(assignment: &Assignment, all: &[Submission], output: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(output);
    let columns = assignment
        .items
        .iter()
        .flat_map(|it| [it.name().into(), format!("{} feedback", it.name())]);
    table.write_record(
        ["file", "score", "out of", "note"]
            .map(String::from)
            .into_iter()
            .chain(columns)
            .map(|it| spreadsheet_cell(&it)),
    )?;
    for submission in all {
        let first = [
            submission.name(),
            number(submission.marks.score).to_string(),
            number(total(assignment)).to_string(),
            submission.problem.clone().unwrap_or_default(),
        ];
        let rest = submission.items(assignment).flat_map(|(item, mark)| {
            [number(points(item, mark)).to_string(), mark.message.clone()]
        });
        table.write_record(first.into_iter().chain(rest).map(|it| spreadsheet_cell(&it)))?;
    }
    table.flush()
}

fn junit(assignment: &Assignment, all: &[Submission]) -> String {
    let escape = |text: &str| {
        sanitize(text)
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;")
            .replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
    };
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    for submission in all {
        let count = |wanted: &dyn Fn(Verdict) -> bool| {
            submission.marks.items.iter().filter(|it| wanted(it.verdict)).count()
        };
        let (name, errors) = (escape(&submission.name()), count(&|it| it == Verdict::Error));
        let (tests, failures) = (count(&|_| true), count(&|it| it != Verdict::Passed) - errors);
        xml += &format!(
            "  <testsuite name=\"{name}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\">\n"
        );
        for (item, mark) in submission.items(assignment) {
            xml += &format!("    <testcase classname=\"{name}\" name=\"{}\"", escape(item.name()));
            let tag = if mark.verdict == Verdict::Error { "error" } else { "failure" };
            xml += &match mark.verdict {
                Verdict::Passed => "/>\n".into(),
                _ => format!(
                    ">\n      <{tag} type=\"{}\" message=\"{}\"/>\n    </testcase>\n",
                    status(mark),
                    escape(&mark.message)
                ),
            };
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

/// Every text is marked as plain, since Gradescope would otherwise take that of the whole for HTML.
fn gradescope(assignment: &Assignment, submission: &Submission) -> Value {
    let test = |(item, mark): (&Item, &Mark)| {
        json!({
            "name": item.name(),
            "name_format": "text",
            "score": number(points(item, mark)),
            "max_score": number(item.points()),
            "status": if mark.verdict == Verdict::Passed { "passed" } else { "failed" },
            "output": mark.message,
            "output_format": "text",
        })
    };
    json!({
        "score": number(submission.marks.score),
        "output": submission.problem.as_deref().unwrap_or_default(),
        "output_format": "text",
        "tests": submission.items(assignment).map(test).collect::<Value>(),
    })
}
