//! Whole projects, held in memory. A line `--- path` starts a file; a relative path is under `/home`.

mod builds;
mod dune;
mod generators;
mod installed;
mod other_files;
mod scripts;

use std::collections::BTreeMap;

use expect_test::{Expect, expect};
use hindsight_typeck::Project;

use super::{Entry, Files, SearchPath, Workspace, path};

fn files(text: &str) -> BTreeMap<String, String> {
    let file = |part: &str| {
        let (name, text) = part.split_once('\n').unwrap_or((part, ""));
        (path::join("/home", name), text.to_owned())
    };
    text.split("\n--- ").skip(1).map(file).collect()
}

/// The diagnostics and hints of each source file under `/home`, one on a line.
fn report(workspace: &Workspace) -> String {
    let (mut project, mut lines) = (Project::default(), String::new());
    for name in workspace.sources_under("/home") {
        let text = workspace.tree.read(&name).unwrap();
        let file = project.load(&name, &text, workspace);
        let diagnostics = project.view(file).diagnostics().into_iter();
        let hints =
            project.view(file).unchecked().into_iter().map(|it| format!("hint: {}", it.message));
        for said in diagnostics.map(|it| format!("{}: {}", it.code, it.message)).chain(hints) {
            lines += &format!("{}: {said}\n", &name["/home/".len()..]);
        }
    }
    lines
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    let search_path = SearchPath { system: vec!["/lib".into()], ..SearchPath::default() };
    expected.assert_eq(&report(&Workspace::new(files(text), search_path)));
}

/// As the disks of macOS and Windows are.
struct IgnoringCase(BTreeMap<String, String>);

impl Files for IgnoringCase {
    fn list(&self, folder: &str) -> Vec<Entry> {
        self.0.list(folder)
    }

    fn read(&self, name: &str) -> Option<String> {
        self.0.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1.clone())
    }

    fn exists(&self, name: &str) -> bool {
        self.0.exists(name) || self.read(name).is_some()
    }
}

#[test]
fn a_file_is_read_only_as_its_folder_spells_it() {
    let disk = IgnoringCase(files("\n--- Shape.ml\ntype t = Dot\n--- main.ml\nlet a = Shape.Dot"));
    let (workspace, mut project) =
        (Workspace::new(disk, SearchPath::default()), Project::default());
    project.load("/home/main.ml", "let a = Shape.Dot", &workspace);
    let names = project.files().into_iter().filter_map(|it| project.name(it));
    assert_eq!(Vec::from_iter(names), ["/home/Shape.ml", "/home/main.ml"]);
    assert_eq!(workspace.spelling("/home/shape.ml"), "/home/Shape.ml");
}

#[test]
fn a_makefile_joins_only_the_folders_that_it_includes() {
    check(
        r"
--- Makefile
FLAGS = -I util
--- util/assert_.ml
let ok = true
--- other/spare.ml
let n = 1
--- main.ml
let a = Assert_.ok + 1
let b = Spare.n",
        expect![[r#"
            main.ml: type-mismatch: the left side of `+` should have type `int`, but `Assert_.ok` has type `bool`
            main.ml: unbound-name: there is no module `Spare` here
        "#]],
    );
}

#[test]
fn a_search_skips_the_folders_of_tools() {
    let tree =
        files("\n--- a/b.ml\n--- _build/c.ml\n--- .git/d.ml\n--- node_modules/e.ml\n--- f.txt");
    let workspace = Workspace::new(tree, SearchPath::default());
    assert_eq!(workspace.sources_under("/home"), ["/home/a/b.ml"]);
}

#[test]
fn a_search_of_a_huge_tree_stops_at_the_nearest_folders() {
    let many = (0..6_000).map(|it| (format!("/home/deep/{it}/a.ml"), String::new()));
    let tree: BTreeMap<_, _> = many.chain([("/home/near/b.ml".into(), String::new())]).collect();
    let found = Workspace::new(tree, SearchPath::default()).sources_under("/home");
    assert_eq!((found[0].as_str(), found.len()), ("/home/near/b.ml", 4_998));
}
