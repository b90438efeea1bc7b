//! `hindsight grade` and `hindsight template`.

mod formats;
mod submissions;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use base64::Engine;
use hindsight_typeck::explain::Refusal;

use self::formats::{Format, Submission};
use super::explain::refuse;
use super::parallel::in_order;
use super::{Status, print_error};
use crate::assignment::{Assignment, Fault, Marker};
use crate::disk;
use crate::sanitize::sanitize;

#[derive(clap::Args)]
pub(super) struct Grade {
    /// The solution, whose attributes say how it is marked
    solution: PathBuf,
    /// Files, or folders with a file or a folder for each student
    #[arg(required_unless_present = "list_tests", value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// In a student's folder, mark only the file with this name
    #[arg(long, value_name = "FILE")]
    name: Option<String>,
    /// Mark nothing, and print each test with what the solution does on it
    #[arg(long, conflicts_with_all = ["submissions", "name", "format", "feedback"])]
    list_tests: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also write a text file of feedback for each submission into this folder
    #[arg(long, value_name = "FOLDER")]
    feedback: Option<PathBuf>,
}

#[derive(clap::Args)]
pub(super) struct Template {
    solution: PathBuf,
    /// Print a link that opens the handout in the playground at this address
    #[arg(long, value_name = "URL")]
    link: Option<String>,
}

pub(super) fn grade(
    Grade { solution, submissions, name, list_tests, format, feedback }: &Grade,
) -> io::Result<Status> {
    let Some(assignment) = read(solution)? else { return Ok(Status::Failed) };
    if assignment.items.is_empty() {
        return Err(io::Error::other(format!(
            "{} has no item that can be marked",
            solution.display()
        )));
    }
    if *list_tests {
        let tests = assignment.items.iter().flat_map(|it| it.tests());
        let text: String = tests
            .map(|(call, clause)| {
                format!(
                    "`{call}` {clause}
"
                )
            })
            .collect();
        return io::stdout().write_all(sanitize(&text).as_bytes()).map(|()| Status::Clean);
    }
    let paths = submissions::find(submissions, name.as_deref(), solution)?;
    if *format == Format::Gradescope && submissions.len() > 1 {
        return Err(io::Error::other("Gradescope's format is for one student's file or folder"));
    }
    let paths = if *format == Format::Gradescope {
        Vec::from_iter(submissions::likeliest(&paths, name.as_deref()))
    } else {
        paths
    };
    let mark = |marker: &mut Marker, index: usize| {
        let text = submissions::read(&paths[index]);
        let marks = marker.mark(text.as_deref().unwrap_or_default());
        Submission { path: paths[index].clone(), marks, problem: text.err() }
    };
    let mut all = Vec::new();
    let batches = Vec::from_iter((0..paths.len()).map(|it| it..it + 1));
    in_order(&batches, "marked", &|| Marker::new(&assignment), &mark, &mut |it| {
        all.push(it);
        Ok(())
    })?;
    if let Some(folder) = feedback {
        write_feedback(folder, &assignment, &all)?;
    }
    format.write(&assignment, &all, &mut io::stdout().lock())?;
    Ok(Status::Clean)
}

/// Each file is named after the part of its submission's path that not all have in common.
fn write_feedback(folder: &Path, assignment: &Assignment, all: &[Submission]) -> io::Result<()> {
    let cannot_write = |error: io::Error| {
        io::Error::other(format!("cannot write into {}: {error}", folder.display()))
    };
    std::fs::create_dir_all(folder).map_err(cannot_write)?;
    let mut taken = Vec::new();
    for (submission, name) in all.iter().zip(formats::short_names(all)) {
        let stem = name.replace(['/', '\\', ':'], "-");
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let stem = [stem.clone()]
            .into_iter()
            .chain(numbered)
            .find(|it| !taken.contains(&it.to_lowercase()))
            .unwrap_or(stem.clone());
        std::fs::write(
            folder.join(format!("{stem}.txt")),
            formats::feedback(assignment, submission),
        )
        .map_err(cannot_write)?;
        taken.push(stem.to_lowercase());
    }
    Ok(())
}

pub(super) fn template(Template { solution, link }: &Template) -> io::Result<Status> {
    let Some(assignment) = read(solution)? else { return Ok(Status::Failed) };
    if assignment.items.is_empty() && assignment.untested.is_empty() {
        return Err(io::Error::other(format!("{} has no item to hand out", solution.display())));
    }
    let handout = match assignment.handout() {
        Ok(handout) => handout,
        Err((text, fault)) => return show(text, fault).map(|()| Status::Failed),
    };
    let Some(address) = link else {
        return io::stdout().write_all(handout.as_bytes()).map(|()| Status::Clean);
    };
    let compressed = miniz_oxide::deflate::compress_to_vec(handout.as_bytes(), 9);
    let address = address.split('#').next().unwrap_or_default();
    writeln!(
        io::stdout(),
        "{address}#program={}",
        base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(compressed)
    )?;
    Ok(Status::Clean)
}

/// `None` if the solution has a fault, which is then shown. So is each item that cannot be marked.
fn read(path: &Path) -> io::Result<Option<Assignment>> {
    let text = disk::read_file(path)
        .map_err(|it| io::Error::other(format!("cannot read {}: {it}", path.display())))?;
    match Assignment::new(&text) {
        Ok(assignment) => {
            assignment.untested.iter().for_each(|(name, why)| {
                print_error(&format!("`{name}` is not marked, since {why}"))
            });
            Ok(Some(assignment))
        }
        Err(fault) => show(text, fault).map(|()| None),
    }
}

fn show(text: String, Fault { range, message }: Fault) -> io::Result<()> {
    refuse(Refusal { message, place: Some((text, range)) }).map(drop)
}
