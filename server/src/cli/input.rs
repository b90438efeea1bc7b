//! From the paths on the command line to checked files.

use std::io;
use std::path::{Path, PathBuf};

use hindsight_eval::{Stepper, Witness};
use hindsight_syntax::TextRange;
use hindsight_typeck::{
    Choice, Code, Diagnostic, FileId, OcamlVersion, Project, ProjectFix, Reported,
};
use walkdir::WalkDir;

use crate::disk::{self, ReadError};
use crate::ide::actions::{self, other_files};
use crate::platform::{self, Native};
use crate::stepping;
use crate::terminal::{SourceLabel, Sources};
use crate::workspace::{self, Workspace};

/// The files that `paths` name, in order. A folder stands for the source files under it, outside
/// hidden folders and those of build tools, whose names start with `_`.
pub(super) fn expand(paths: &[PathBuf]) -> Vec<Result<PathBuf, String>> {
    expand_with(paths, &|_| false)
}

/// The same, with the other files in those folders that `is_wanted` takes.
pub(super) fn expand_with(
    paths: &[PathBuf],
    is_wanted: &dyn Fn(&Path) -> bool,
) -> Vec<Result<PathBuf, String>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(Ok(path.clone()));
            continue;
        }
        let is_skipped = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy();
            entry.depth() > 0
                && (name.starts_with('.') || (name.starts_with('_') && entry.file_type().is_dir()))
        };
        let before = files.len();
        for entry in
            WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(|it| !is_skipped(it))
        {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) if !disk::is_source(entry.path()) && !is_wanted(entry.path()) => {}
                Ok(entry) if entry.path().exists() && !entry.path().is_file() => {}
                Ok(entry) => files.push(Ok(entry.into_path())),
                Err(error) => {
                    let place = error.path().unwrap_or(path).to_owned();
                    let cause =
                        error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into());
                    files.push(Err(cannot_read(&place, &cause.into())));
                }
            }
        }
        if files.len() == before {
            files.push(Err(format!("there is no .ml, .mli or .hml file in {}", path.display())));
        }
    }
    files
}

fn cannot_read(path: &Path, error: &ReadError) -> String {
    format!("cannot read {}: {error}", path.display())
}

/// Checks files one after another, sharing the work on those that several depend on.
pub(super) struct Checker {
    workspace: Workspace,
    /// The Dune project or plain folder of the last file.
    root: String,
    project: Project,
    /// The latest files that no earlier one used. To save memory they are dropped: in a Dune project
    /// when their folder is done, and otherwise, as in a folder of submissions, at the next file.
    disposable: Vec<String>,
    /// There is one if witnesses are wanted.
    stepper: Option<Stepper>,
}

pub(super) struct CheckedFile<'a> {
    pub(super) project: &'a Project,
    pub(super) file: FileId,
    pub(super) path: &'a Path,
}

/// A diagnostic, with all that the command line says of it.
pub(super) struct Found {
    pub(super) diagnostic: Diagnostic,
    pub(super) stops_build: bool,
    pub(super) project_fix: Option<ProjectFix>,
    pub(super) witness: Option<Witness>,
}

/// The most diagnostics of one file whose further fixes are looked for, and the most errors for which
/// that is done in other files too. Each such fix is tried.
const MAX_FURTHER_FIXES: usize = 100;
const MAX_PROJECT_FIXES: usize = 8;

impl From<Diagnostic> for Found {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, stops_build: false, project_fix: None, witness: None }
    }
}

impl Checker {
    pub(super) fn new(system: Choice) -> Self {
        let (workspace, project) = (platform::workspace(&Native), Project::with_system(system));
        Self { workspace, root: String::new(), project, disposable: Vec::new(), stepper: None }
    }

    pub(super) fn set_ocaml_version(&mut self, version: Option<OcamlVersion>) {
        self.workspace.set_ocaml_version(version);
    }

    pub(super) fn look_for_witnesses(&mut self) {
        self.stepper = Some(Stepper::default());
    }

    pub(super) fn parts(&mut self) -> (&mut Project, &Workspace) {
        (&mut self.project, &self.workspace)
    }

    /// With no path, a file that is in no folder and has nothing in it.
    pub(super) fn check_or_empty(&mut self, path: Option<&Path>) -> Result<FileId, String> {
        match path {
            Some(path) => Ok(self.check(path)?.file),
            None => Ok(self.project.load(
                &workspace::path::not_on_disk("stdin", "-"),
                "",
                &self.workspace,
            )),
        }
    }

    /// `-` is standard input, which is in no folder.
    pub(super) fn check<'a>(&'a mut self, path: &'a Path) -> Result<CheckedFile<'a>, String> {
        let (text, name) = match path == "-" {
            true => (disk::read(io::stdin().lock()), workspace::path::not_on_disk("stdin", "-")),
            false => {
                (disk::read_file(path), self.workspace.spelling(&workspace::path::name_of(path)))
            }
        };
        let text = text.map_err(|error| cannot_read(path, &error))?;
        let root = self.workspace.root(&name);
        if std::mem::replace(&mut self.root, root) != self.root {
            self.project.keep_only([]);
        }
        let is_beside = |it: &String| workspace::path::parent(it) == workspace::path::parent(&name);
        if !self.disposable.last().is_some_and(is_beside)
            || self.workspace.dune_root(&name).is_none()
        {
            self.disposable.drain(..).for_each(|it| self.project.forget(&it));
        }
        self.disposable.extend(self.project.file(&name).is_none().then(|| name.clone()));
        let file = self.project.load(&name, &text, &self.workspace);
        Ok(CheckedFile { project: &self.project, file, path })
    }

    /// The same, with the file's diagnostics.
    pub(super) fn diagnose<'a>(
        &'a mut self,
        path: &'a Path,
    ) -> Result<(CheckedFile<'a>, Vec<Found>), String> {
        let file = self.check(path)?.file;
        let (all, mut searches) = (self.with_further_fixes(file), 0..MAX_PROJECT_FIXES);
        let found = |Reported { diagnostic, stops_build, .. }: Reported| {
            let is_searched = diagnostic.is_error() && searches.next().is_some();
            let project_fix = is_searched
                .then(|| other_files::fix(&mut self.project, &self.workspace, file, &diagnostic))
                .flatten();
            Found { stops_build, project_fix, ..Found::from(diagnostic) }
        };
        let mut all: Vec<Found> = all.into_iter().map(found).collect();
        if let Some(stepper) =
            self.stepper.as_mut().filter(|_| all.iter().any(|it| it.diagnostic.is_error()))
        {
            self.project.check_program(file, &self.workspace);
            let witnesses = stepping::witnesses(
                stepper,
                &self.project,
                file,
                &Vec::from_iter(all.iter().map(|it| &it.diagnostic)),
            );
            all.iter_mut().zip(witnesses).for_each(|(it, witness)| it.witness = witness);
        }
        Ok((CheckedFile { project: &self.project, file, path }, all))
    }

    /// With the fixes that an editor works out only on request.
    fn with_further_fixes(&self, file: FileId) -> Vec<Reported> {
        let mut all = self.project.view(file).reported();
        let is_wanted = |it: &&mut Reported| {
            it.stops_build
                || it.diagnostic.code == Code::UnboundName && it.diagnostic.fixes.is_empty()
        };
        for reported in all.iter_mut().filter(is_wanted).take(MAX_FURTHER_FIXES) {
            reported.diagnostic.fixes = actions::fixes(&self.project, file, reported);
        }
        all
    }

    /// A `dune` file and its warnings. The project has the file only for its text.
    pub(super) fn check_dune_file<'a>(
        &'a mut self,
        path: &'a Path,
    ) -> Result<(CheckedFile<'a>, Vec<Diagnostic>), String> {
        let text = disk::read_file(path).map_err(|error| cannot_read(path, &error))?;
        let name = self.workspace.spelling(&workspace::path::name_of(path));
        let file = self.project.set(&name, &text);
        Ok((
            CheckedFile { project: &self.project, file, path },
            self.workspace.dune_problems(&name),
        ))
    }

    /// The same as [`check`](Self::check), with each of the user's files that running this one needs.
    pub(super) fn check_program<'a>(
        &'a mut self,
        path: &'a Path,
    ) -> Result<(CheckedFile<'a>, Vec<FileId>), String> {
        let file = self.check(path)?.file;
        let files = self.project.check_program(file, &self.workspace);
        Ok((CheckedFile { project: &self.project, file, path }, files))
    }
}

impl CheckedFile<'_> {
    /// The name to print for this file, or for one that it uses.
    pub(super) fn display_name(&self, file: FileId) -> String {
        let name = self.project.name(file).unwrap_or_default();
        match file == self.file {
            true => self.path.display().to_string(),
            false if file.is_bundled() => format!("<library>/{name}"),
            false if file.is_library() => name.into(),
            false => self.path_of(name).display().to_string(),
        }
    }

    /// The path of another file, from wherever this file's path starts.
    fn path_of(&self, name: &str) -> PathBuf {
        let own = self.project.name(self.file).unwrap_or_default();
        let mut path = self.path.with_file_name("");
        for part in &workspace::path::relative(name, workspace::path::parent(own)) {
            if part == ".." && path.file_name().is_some() {
                path.pop();
            } else {
                path.push(part);
            }
        }
        path
    }

    pub(super) fn text(&self, file: FileId) -> &str {
        self.project.source(file).map_or("", |source| source.text())
    }
}

impl Sources for CheckedFile<'_> {
    fn label<'a>(&'a self, file: FileId, range: TextRange, message: &'a str) -> SourceLabel<'a> {
        SourceLabel { name: self.display_name(file), text: self.text(file), range, message }
    }
}
