//! Each module at the root of a crate imports only from those before it.

use std::fs;
use std::path::{Path, PathBuf};

const CRATES: [(&str, &[&str]); 3] = [
    (
        "server/eval",
        &[
            "host",
            "value",
            "heap",
            "code",
            "primitives",
            "compile",
            "library",
            "report",
            "machine",
            "stepper",
            "trace",
            "witness",
        ],
    ),
    (
        "typeck",
        &[
            "base",
            "program",
            "hir",
            "types",
            "infer",
            "diagnose",
            "driver",
            "query",
            "elaborate",
            "released",
        ],
    ),
    (
        "server",
        &[
            "disk",
            "lines",
            "sanitize",
            "workspace",
            "platform",
            "ide",
            "dependencies",
            "stepping",
            "assignment",
            "show",
            "run",
            "toplevel",
            "terminal",
            "console",
            "live",
            "lsp",
            "cli",
        ],
    ),
];

fn source_of(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).join("src")
}

/// The source files of a module and of its submodules, except those that hold only tests.
fn files_of(module: &Path) -> Vec<PathBuf> {
    let mut files = vec![module.with_extension("rs")];
    for entry in fs::read_dir(module).into_iter().flatten() {
        let path = entry.expect("a file").path();
        if path.extension().is_some_and(|it| it == "rs") && !path.ends_with("tests.rs") {
            files.extend(files_of(&path.with_extension("")));
        }
    }
    files
}

/// The name after each `crate::` in code, and each name in a `crate::{…}`.
fn modules_named(text: &str) -> Vec<&str> {
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    let paths = paths.flat_map(|path| match path.strip_prefix('{') {
        Some(list) => list.split(", ").collect(),
        None => vec![path],
    });
    paths.filter_map(|path| path.split(|c: char| !c.is_alphanumeric() && c != '_').next()).collect()
}

#[test]
fn no_layer_imports_from_a_later_one() {
    for (folder, layers) in CRATES {
        // The wrappers for earlier releases are written against the crate's root, as its users are.
        for (index, layer) in layers.iter().enumerate().filter(|(_, it)| **it != "released") {
            for (position, file) in files_of(&source_of(folder).join(layer)).iter().enumerate() {
                let text = fs::read_to_string(file).expect("a source file");
                for named in modules_named(&text) {
                    assert!(layers[..=index].contains(&named), "{file:?} uses `crate::{named}`");
                }
                // These are the other ways to reach the root of the crate.
                let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap_or_default();
                let upwards = if position == 0 { "super::" } else { "super::super::" };
                assert!(!code.contains(upwards), "{file:?} uses `{upwards}`");
            }
        }
    }
}

#[test]
fn every_module_is_in_a_layer() {
    for (folder, layers) in CRATES {
        let root = fs::read_to_string(source_of(folder).join("lib.rs")).expect("a crate");
        let mut modules: Vec<_> = root
            .lines()
            .filter_map(|it| it.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'))
            .collect();
        modules.sort_by_key(|module| layers.iter().position(|layer| layer == module));
        assert_eq!(modules, layers);
    }
}
