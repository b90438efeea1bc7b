//! `hindsight grade` and `hindsight template`.

mod formats;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use base64::Engine;
use hindsight_typeck::explain::Refusal;
use hindsight_typeck::with_deep_stack;

use self::formats::{Format, Submission};
use super::explain::refuse;
use super::parallel::in_order;
use super::{Status, input, print_error};
use crate::assignment::{Assignment, Fault, Marker};
use crate::disk;

#[derive(clap::Args)]
pub(super) struct Grade {
    /// The solution, whose attributes say how it is marked
    solution: PathBuf,
    /// Files, or folders of them
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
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
    Grade { solution, submissions, format, feedback }: &Grade,
) -> io::Result<Status> {
    let Some(assignment) = read(solution)? else { return Ok(Status::Failed) };
    if assignment.marked_items().next().is_none() {
        return Err(io::Error::other(format!(
            "{} has no item that can be marked",
            solution.display()
        )));
    }
    let paths: Vec<PathBuf> = input::expand(submissions)
        .into_iter()
        .collect::<Result<_, _>>()
        .map_err(io::Error::other)?;
    if let Some(absent) = paths.iter().find(|it| !it.exists() && *format != Format::Gradescope) {
        return Err(io::Error::other(format!("there is no {}", absent.display())));
    }
    if *format == Format::Gradescope && paths.len() > 1 {
        return Err(io::Error::other("Gradescope's format is for one submission"));
    }
    let mark = |marker: &mut Marker, index: usize| {
        let (path, text) = (paths[index].clone(), disk::read_file(&paths[index]));
        let marks = marker.mark(text.as_deref().unwrap_or_default());
        Submission {
            path,
            marks,
            problem: text.err().map(|it| format!("the file was not read, because {it}")),
        }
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
    let handout = with_deep_stack(|| assignment.handout())?;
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
    match with_deep_stack(|| Assignment::new(&text))? {
        Ok(assignment) => {
            assignment.untested.iter().for_each(|(name, why)| {
                print_error(&format!("`{name}` is not marked, since {why}"))
            });
            Ok(Some(assignment))
        }
        Err(Fault { range, message }) => {
            refuse(Refusal { message, place: Some((text, range)) }).map(|_| None)
        }
    }
}
