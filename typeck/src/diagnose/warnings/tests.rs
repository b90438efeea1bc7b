//! Checks programs under the flags that Dune gives by default.

use hindsight_syntax::TextEdit;

pub(crate) use crate::diagnose::causes::tests::is_quiet;
use crate::diagnose::causes::tests::wrong_and_meant;
use crate::{Build, Host, OcamlVersion, Project, Reported};

/// A folder with `main.ml`, whose interface is the text, if there is one.
struct Strict<'a>(Option<&'a str>);

impl Host for Strict<'_> {
    fn read(&self, file_name: &str) -> Option<String> {
        self.0.filter(|_| file_name == "main.mli").map(String::from)
    }

    fn build(&self, _: &str) -> Option<Build> {
        let flags = "-w @1..3@5..28@30..39@43@46..47@49..57@61..62@67@69-40 -strict-sequence";
        Some(Build::new("make", flags.split(' ').map(String::from).collect()))
    }
}

/// A line `---` comes before the interface.
pub(crate) fn reported(text: &str) -> Vec<Reported> {
    let (text, interface) = text.split_once("\n---").map_or((text, None), |it| (it.0, Some(it.1)));
    let mut project = Project::default();
    let file = project.load("main.ml", text, &Strict(interface));
    project.view(file).reported()
}

/// The numbers of the warnings that stop the build are these.
#[track_caller]
pub(crate) fn stops(text: &str, expected: &[u8]) {
    let found = reported(text);
    let fatal = found.iter().filter(|it| it.stops_build).filter_map(|it| it.number);
    assert_eq!(Vec::from_iter(fatal), expected, "{text}\n{found:#?}");
}

#[track_caller]
pub(crate) fn builds(text: &str) {
    assert_eq!(reported(text), []);
}

/// One warning stops the build, and its first fix mends it: `«wrong→meant»`.
#[track_caller]
pub(crate) fn stops_and_is_mended(marked: &str, number: u8) {
    let [wrong, meant] = wrong_and_meant(marked);
    stops(&wrong, &[number]);
    let fix = reported(&wrong)[0].diagnostic.fixes.first().cloned().expect("a fix");
    assert_eq!(TextEdit::apply(&wrong, &fix.edits), Some(meant.clone()));
    builds(&meant);
}

struct Installed(&'static str);

impl Host for Installed {
    fn read(&self, _: &str) -> Option<String> {
        None
    }

    fn ocaml_version(&self, _: &str) -> Option<OcamlVersion> {
        self.0.parse().ok()
    }
}

pub(crate) fn reported_in_version(version: &'static str, text: &str) -> Vec<Reported> {
    let mut project = Project::default();
    let file = project.load("main.ml", text, &Installed(version));
    project.view(file).reported()
}

/// The messages, for a user who has this version of OCaml.
#[track_caller]
pub(crate) fn check_in_version(version: &'static str, text: &str, expected: &[&str]) {
    let found = reported_in_version(version, text);
    assert_eq!(Vec::from_iter(found.iter().map(|it| &it.diagnostic.message)), expected);
}
