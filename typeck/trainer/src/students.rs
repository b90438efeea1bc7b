//! Students' programs, in the public layout of "Learning to Blame": the program, and then comments
//! that hold the student's fix and the spans that it changed.

use std::path::{Path, PathBuf};
use std::{fs, io};

use hindsight_syntax::{TextRange, TextSize};

use crate::case::Program;

pub(crate) fn read(folder: &Path) -> io::Result<Vec<Program>> {
    let entries = fs::read_dir(folder)
        .map_err(|error| io::Error::other(format!("cannot read {}: {error}", folder.display())))?;
    let mut paths: Vec<PathBuf> =
        entries.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|it| it == "ml"));
    paths.sort();
    let case = |path: &PathBuf| {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let unusable =
            || io::Error::other(format!("{} is not a program with its fix", path.display()));
        parse(name, &fs::read_to_string(path)?).ok_or_else(unusable)
    };
    paths.iter().map(case).collect()
}

fn parse(name: String, text: &str) -> Option<Program> {
    let (source, rest) = text.split_once("(* fix")?;
    let (fix, rest) = rest.split_once("(* changed spans")?;
    let spans = rest.split("\n*)").next()?.lines().filter_map(|line| span(source, line));
    Some(Program::new(
        name,
        source.into(),
        fix.trim_end().strip_suffix("*)")?,
        &spans.collect::<Vec<_>>(),
    ))
}

/// `(line,column)-(line,column)`, with lines from 1 and columns from 0.
fn span(source: &str, line: &str) -> Option<TextRange> {
    let offset = |point: &str| {
        let (line, column) = point.split_once(',')?;
        let before: usize = source
            .split_inclusive('\n')
            .take(line.parse::<usize>().ok()?.checked_sub(1)?)
            .map(str::len)
            .sum();
        TextSize::try_from(before + column.parse::<usize>().ok()?).ok()
    };
    let (start, end) = line.strip_prefix('(')?.strip_suffix(')')?.split_once(")-(")?;
    let (start, end) = (offset(start)?, offset(end)?);
    (start <= end).then(|| TextRange::new(start, end))
}
