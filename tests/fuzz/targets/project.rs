//! A project is checked whatever its build files, package files, lexers and parsers say, and each
//! diagnostic is inside its file. A line `--- path` of the input starts a file.
#![no_main]

use std::collections::BTreeMap;

use hindsight::workspace::{SearchPath, Workspace, path};
use hindsight_typeck::Project;

libfuzzer_sys::fuzz_target!(|input: &[u8]| hindsight_fuzz::with_text(input, project));

/// The text before the first such line is given to each reader, through a file that needs them all.
const READ: [&str; 6] =
    ["dune", "dune-project", "lexer.mll", "parser.mly", "/lib/a/META", "/lib/b/dune-package"];
const MAIN: &str = "#require \"a,b\";; let all = (Lexer.token, Parser.main, A.x, B.x)";

fn project(text: &str) {
    let mut parts = text.split("\n--- ");
    let first = parts.next().unwrap_or_default();
    let named = parts.map(|it| it.split_once('\n').unwrap_or((it, "")));
    let all = READ.into_iter().map(|it| (it, first)).chain([("main.ml", MAIN)]).chain(named);
    let files: BTreeMap<String, String> =
        all.map(|(name, text)| (path::join("/home", name), text.into())).collect();
    let search_path = SearchPath { system: vec!["/lib".into()], ..SearchPath::default() };
    let (workspace, mut project) = (Workspace::new(files.clone(), search_path), Project::default());
    for name in workspace.sources_under("/home") {
        let Some(text) = files.get(&name) else { continue };
        let file = project.load(&name, text, &workspace);
        for diagnostic in project.view(file).diagnostics() {
            assert!(text.get(std::ops::Range::from(diagnostic.range)).is_some(), "{diagnostic:?}");
        }
    }
}
