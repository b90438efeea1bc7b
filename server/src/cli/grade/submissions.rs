//! Finding and reading what students have handed in.

use std::io;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::cli::input;
use crate::disk;

/// The largest submission that is read, in bytes.
const MAX_SIZE: u64 = 1 << 20;

/// The files to mark, in order. A student who hands in only the wrong file still gets a row.
pub(super) fn find(
    paths: &[PathBuf],
    name: Option<&str>,
    solution: &Path,
) -> io::Result<Vec<PathBuf>> {
    let is_solution = |path: &Path| {
        !path.is_symlink() && path.canonicalize().ok() == solution.canonicalize().ok()
    };
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            path.symlink_metadata()
                .map_err(|_| io::Error::other(format!("there is no {}", path.display())))?;
            found.push(path.clone());
            continue;
        }
        let files = input::expand_with(std::slice::from_ref(path), &|_| true);
        let files: Vec<PathBuf> = files.into_iter().try_collect().map_err(io::Error::other)?;
        // Each file or folder directly in the folder is one student's.
        let owner =
            |file: &&PathBuf| file.strip_prefix(path).ok()?.iter().next().map(ToOwned::to_owned);
        for (_, own) in &files.iter().filter(|it| !is_solution(it)).chunk_by(owner) {
            let own = own.cloned().collect_vec();
            let answers = own.iter().filter(|it| is_answer(it, name)).cloned().collect_vec();
            found.extend(if answers.is_empty() {
                Vec::from_iter(likeliest(&own, name))
            } else {
                answers
            });
        }
    }
    Ok(found)
}

/// Which of one student's files has the answers.
pub(super) fn likeliest(files: &[PathBuf], name: Option<&str>) -> Option<PathBuf> {
    files.iter().min_by_key(|it| (!is_answer(it, name), !is_answer(it, None))).cloned()
}

fn is_answer(path: &Path, name: Option<&str>) -> bool {
    match name {
        Some(name) => path.file_name().is_some_and(|it| it.eq_ignore_ascii_case(name)),
        None => {
            disk::is_source(path)
                && !path.extension().is_some_and(|it| it.eq_ignore_ascii_case("mli"))
        }
    }
}

/// The text, or why there is none.
pub(super) fn read(path: &Path) -> Result<String, String> {
    let text = match path.symlink_metadata() {
        // One in an archive could lead to the solution.
        Ok(it) if it.is_symlink() => Err("it is a link to another file".into()),
        Ok(it) if !it.is_file() => Err("it is not an ordinary file".into()),
        Ok(it) if it.len() > MAX_SIZE => Err(format!("it is larger than {} MiB", MAX_SIZE >> 20)),
        _ => disk::read_file(path).map_err(|it| it.to_string()),
    };
    text.map_err(|why| format!("the file was not read: {why}"))
}
