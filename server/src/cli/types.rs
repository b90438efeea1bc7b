//! `hindsight types`: a file's signature on standard output, and its errors on standard error.

use std::io::{self, Write};
use std::path::Path;

use hindsight_typeck::Choice;

use super::Status;
use super::input::Checker;
use crate::terminal;

pub(super) fn run(path: &Path, system: Choice) -> io::Result<Status> {
    let mut checker = Checker::new(system);
    let checked = checker.check(path).map_err(io::Error::other)?;
    let mut errors = checked.project.view(checked.file).diagnostics();
    errors.retain(|diagnostic| diagnostic.is_error());
    io::stdout().write_all(
        crate::sanitize::sanitize(&checked.project.view(checked.file).signature()).as_bytes(),
    )?;
    anstream::stderr()
        .write_all(terminal::diagnostics(&checked, checked.file, &errors).as_bytes())?;
    Ok(if errors.is_empty() { Status::Clean } else { Status::Errors })
}
