//! `hindsight check`: files are checked on all cores, and reported in the order given.

use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anstream::ColorChoice;
use anstream::adapter::strip_str;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hindsight_typeck::{Code, Diagnostic, Fix, OcamlVersion, UncheckedPart};
use rustc_hash::FxHashSet;

use super::input::{self, CheckedFile, Checker, Found};
use super::{Status, SystemFlag, json, parallel, print_error};
use crate::lines::{ColumnUnit, Lines};
use crate::sanitize::sanitize;
use crate::terminal;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Files, folders, or `-` for standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Report each construct that is not checked as the error `unsupported`
    #[arg(long)]
    strict: bool,
    /// For each type error, look for a small call on which the program really goes wrong
    #[arg(long)]
    witness: bool,
    /// Exit with status 1 if a warning stops `dune build`, as for an error
    #[arg(long)]
    fatal_warnings: bool,
    /// Warn of what this version of OCaml lacks, such as 4.14 [default: the installed one]
    #[arg(long, value_name = "VERSION")]
    ocaml_version: Option<OcamlVersion>,
    /// Do not report the warnings with these codes
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = warning_code())]
    allow: Vec<Code>,
    #[command(flatten)]
    system: SystemFlag,
}

fn warning_code() -> impl TypedValueParser<Value = Code> {
    PossibleValuesParser::new(Code::WARNINGS.map(<&str>::from)).try_map(|name| name.parse())
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Each diagnostic with the source that it is about
    #[default]
    Human,
    /// One line for each diagnostic
    Short,
    /// One line of JSON for each file
    Json,
}

#[derive(Default)]
struct Report {
    text: String,
    files: usize,
    errors: usize,
    warnings: usize,
    /// Those of the warnings that stop the build.
    fatal_warnings: usize,
    unchecked: usize,
}

pub(super) fn run(arguments: &Arguments) -> io::Result<Status> {
    let files = input::expand_with(&arguments.paths, &is_dune_file);
    let reporters = reporters_of_dune_files(&files);
    let start = || {
        let mut checker = Checker::new(arguments.system.choice());
        checker.set_ocaml_version(arguments.ocaml_version);
        if arguments.witness {
            checker.look_for_witnesses();
        }
        checker
    };
    let check = |checker: &mut Checker, index: usize| match &files[index] {
        Ok(path) if is_dune_file(path) => (checker.check_dune_file(path))
            .map(|(it, problems)| report_dune_file(&it, problems, arguments)),
        Ok(path) => (checker.diagnose(path))
            .map(|(it, found)| report_source(&it, found, &reporters, arguments)),
        Err(message) => Err(message.clone()),
    };
    let mut output = anstream::stdout().lock();
    let is_plain = output.current_choice() == ColorChoice::Never;
    let (mut total, mut unread) = (Report::default(), 0);
    let mut print = |report: Result<Report, String>| {
        let Ok(report) = report.inspect_err(|message| print_error(message)) else {
            unread += 1;
            return Ok(());
        };
        total.add(&report);
        // The stream would write each line by itself while it removes the colours.
        let text = if is_plain { strip_str(&report.text).to_string() } else { report.text };
        output.write_all(text.as_bytes())
    };
    parallel::in_order(&batches(&files, parallel::cores()), "checked", &start, &check, &mut print)?;
    if arguments.format == Format::Human && unread < files.len() {
        writeln!(output, "{}", total.summary())?;
    }
    let fatal = if arguments.fatal_warnings { total.fatal_warnings } else { 0 };
    Ok(match (unread, total.errors + fatal) {
        (0, 0) => Status::Clean,
        (0, _) => Status::Errors,
        _ => Status::Failed,
    })
}

/// Runs of files that one thread takes together. Threads share no results, so those of one folder,
/// which tend to use each other, stay together as far as that keeps every core busy.
fn batches(files: &[Result<PathBuf, String>], cores: usize) -> Vec<Range<usize>> {
    let longest = (files.len() / (4 * cores)).max(1);
    let folder = |index: usize| files[index].as_ref().ok().and_then(|it| it.parent());
    let mut batches: Vec<Range<usize>> = Vec::new();
    for index in 0..files.len() {
        match batches.last_mut() {
            Some(last) if last.len() < longest && folder(last.start) == folder(index) => {
                last.end += 1
            }
            _ => batches.push(index..index + 1),
        }
    }
    batches
}

fn is_dune_file(path: &Path) -> bool {
    path.file_name().is_some_and(|it| it == "dune")
}

/// A `dune` file that cannot be read is reported once: by itself if it is among the files, and otherwise
/// with the first file of its folder.
fn reporters_of_dune_files(files: &[Result<PathBuf, String>]) -> FxHashSet<&Path> {
    let all = files.iter().flatten();
    let mut folders =
        FxHashSet::from_iter(all.clone().filter(|it| is_dune_file(it)).map(|it| it.parent()));
    all.filter(|it| folders.insert(it.parent())).map(PathBuf::as_path).collect()
}

fn report_source(
    checked: &CheckedFile,
    mut found: Vec<Found>,
    reporters: &FxHashSet<&Path>,
    arguments: &Arguments,
) -> Report {
    found.retain(|it| {
        it.diagnostic.code != Code::InvalidBuildFile || reporters.contains(checked.path)
    });
    let mut unchecked = checked.project.view(checked.file).unchecked();
    if arguments.strict {
        found.extend(unchecked.drain(..).map(|it| Found::from(it.to_error())));
        found.sort_by_key(|it| it.diagnostic.range.start());
    }
    report(checked, found, &unchecked, arguments)
}

/// One that is only in a folder that was asked for is passed over, if all is well with it.
fn report_dune_file(
    checked: &CheckedFile,
    problems: Vec<Diagnostic>,
    arguments: &Arguments,
) -> Report {
    let found = |diagnostic: Diagnostic| Found { stops_build: true, ..diagnostic.into() };
    let report = report(checked, problems.into_iter().map(found).collect(), &[], arguments);
    let is_named = arguments.paths.iter().any(|it| it == checked.path);
    if report.warnings > 0 || is_named { report } else { Report::default() }
}

fn report(
    checked: &CheckedFile,
    mut found: Vec<Found>,
    unchecked: &[UncheckedPart],
    arguments: &Arguments,
) -> Report {
    found.retain(|it| !arguments.allow.contains(&it.diagnostic.code));
    let errors = found.iter().filter(|it| it.diagnostic.is_error()).count();
    let (warnings, fatal_warnings) =
        (found.len() - errors, found.iter().filter(|it| it.stops_build).count());
    if arguments.format != Format::Json {
        for Found { diagnostic, witness, .. } in &mut found {
            diagnostic
                .message
                .extend(witness.as_ref().map(|it| format!("\nwitness: {}", it.message)));
        }
    }
    // A terminal shows only the title of a fix.
    let with_titles = |Found { mut diagnostic, project_fix, .. }| {
        diagnostic.fixes.extend(project_fix.map(|it| Fix { title: it.title, edits: Vec::new() }));
        diagnostic
    };
    let text = match arguments.format {
        Format::Human => terminal::diagnostics(
            checked,
            checked.file,
            &Vec::from_iter(found.into_iter().map(with_titles)),
        ),
        Format::Short => short(checked, &found),
        Format::Json => json::report(checked, &found, unchecked),
    };
    Report { text, files: 1, errors, warnings, fatal_warnings, unchecked: unchecked.len() }
}

impl Report {
    /// Its counts, without its text.
    fn add(&mut self, other: &Self) {
        self.files += other.files;
        self.errors += other.errors;
        self.warnings += other.warnings;
        self.fatal_warnings += other.fatal_warnings;
        self.unchecked += other.unchecked;
    }

    fn summary(&self) -> String {
        let counted = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        let fatal = match self.fatal_warnings {
            0 => String::new(),
            1 => "; 1 warning stops `dune build`".into(),
            several => format!("; {several} warnings stop `dune build`"),
        };
        let rest = match self.unchecked {
            0 => String::new(),
            count => {
                format!("; {} not checked, which `--strict` lists", counted(count, "construct"))
            }
        };
        let (errors, warnings) = (counted(self.errors, "error"), counted(self.warnings, "warning"));
        format!("{errors}, {warnings} in {}{fatal}{rest}", counted(self.files, "file"))
    }
}

/// `file:line:column: error[code]: message`
fn short(checked: &CheckedFile, found: &[Found]) -> String {
    let (name, text) = (checked.display_name(checked.file), checked.text(checked.file));
    let (lines, mut output) = (Lines::new(text), String::new());
    for Diagnostic { severity, code, message, range, .. } in found.iter().map(|it| &it.diagnostic) {
        let (point, severity) =
            (lines.point(text, range.start(), ColumnUnit::Character), <&str>::from(severity));
        let line = format!(
            "{name}:{}:{}: {severity}[{code}]: {message}",
            point.line + 1,
            point.column + 1
        );
        output += &(sanitize(&line).replace('\n', "; ") + "\n");
    }
    output
}
