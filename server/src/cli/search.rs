//! `hindsight search`: the library's values of a type, and a file's too if one is given.

use std::io::{self, Write};
use std::path::Path;

use hindsight_typeck::{Choice, FileId, Isolated, Project};

use super::Status;
use super::input::Checker;
use crate::ide::docs;
use crate::sanitize::sanitize;

pub(super) fn run(query: &str, path: Option<&Path>) -> io::Result<Status> {
    if let Some(path) = path {
        let mut checker = Checker::new(Choice::default());
        let checked = checker.check(path).map_err(io::Error::other)?;
        return print(checked.project, checked.file, query);
    }
    let mut project = Project::default();
    let file = project.set("-", "");
    project.check(file, &Isolated);
    print(&project, file, query)
}

fn print(project: &Project, file: FileId, query: &str) -> io::Result<Status> {
    let found = project
        .view(file)
        .search(query)
        .map_err(|it| io::Error::other(format!("cannot read the type: {it}")))?;
    if found.is_empty() {
        super::print_error("nothing has this type");
    }
    for value in &found {
        let doc = value
            .symbol
            .and_then(|it| docs::of(project, it))
            .map(|it| format!("\n    {}", it.plain()))
            .unwrap_or_default();
        let entry = format!("{} : {}{doc}", value.name, value.ty.as_deref().unwrap_or_default());
        writeln!(io::stdout(), "{}", sanitize(&entry))?;
    }
    Ok(Status::Clean)
}
