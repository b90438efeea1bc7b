//! The marks of a class as CSV, with a row for each file of answers.

use std::io;
use std::path::{Path, PathBuf};

use hindsight_typeck::explain::{Question, Report};

use super::answer_file;
use crate::cli::Status;
use crate::disk;
use crate::sanitize::spreadsheet_cell;

/// `problems_for` gives the `count` problems of a file, from its name without the extension.
pub(super) fn write(
    path: &Path,
    count: usize,
    problems_for: impl Fn(&str) -> Result<Vec<Report>, String>,
) -> io::Result<Status> {
    let files = files_of(path)
        .map_err(|it| io::Error::other(format!("cannot read {}: {it}", path.display())))?;
    if files.is_empty() {
        return Err(io::Error::other(format!("{} has no files", path.display())));
    }
    let (mut table, mut status) = (csv::Writer::from_writer(io::stdout()), Status::Clean);
    let columns = (1..=count)
        .flat_map(|number| ["mark", "answer", "feedback"].map(|it| format!("{it} {number}")));
    let header = Vec::from_iter(
        ["file", "score", "out of", "note"].map(String::from).into_iter().chain(columns),
    );
    table.write_record(&header)?;
    for file in files {
        let name = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let problems = problems_for(&file.file_stem().unwrap_or_default().to_string_lossy());
        let text = disk::read_file(&file).map_err(|it| format!("not marked, because {it}"));
        let mut row = match problems.and_then(|problems| Ok(marked(&text?, &problems))) {
            Ok(cells) => [vec![name], cells].concat(),
            Err(why) => {
                status = Status::Errors;
                vec![name, String::new(), count.to_string(), why]
            }
        };
        row.resize(header.len(), String::new());
        table.write_record(row.iter().map(|it| spreadsheet_cell(it)))?;
    }
    table.flush().map(|()| status)
}

/// The file itself, or those directly in the folder that are not hidden.
fn files_of(path: &Path) -> Result<Vec<PathBuf>, disk::ReadError> {
    if !std::fs::metadata(path)?.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files =
        std::fs::read_dir(path)?.map(|it| Ok(it?.path())).collect::<io::Result<Vec<_>>>()?;
    files.retain(|it| {
        it.is_file() && it.file_name().is_some_and(|it| !it.as_encoded_bytes().starts_with(b"."))
    });
    files.sort();
    Ok(files)
}

/// The cells of a row after the name of its file.
fn marked(text: &str, problems: &[Report]) -> Vec<String> {
    let sources = Vec::from_iter(problems.iter().map(|it| it.explanation.source.as_str()));
    let (answers, note) = answer_file::read(text, &sources);
    let (mut score, mut cells) = (0, Vec::new());
    for (question, answer) in problems.iter().filter_map(Question::of).zip(answers) {
        let mark = question.mark(&answer);
        score += usize::from(mark.is_right);
        cells.extend([u8::from(mark.is_right).to_string(), answer.replace('\n', " "), mark.words]);
    }
    [vec![score.to_string(), problems.len().to_string(), note], cells].concat()
}
