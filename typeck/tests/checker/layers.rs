//! Each folder of `src` imports only from the folders before it.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 7] = ["base", "hir", "types", "infer", "diagnose", "driver", "query"];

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
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (index, layer) in LAYERS.iter().enumerate() {
        let files = files_of(&source.join(layer));
        assert!(files.len() > 1, "`{layer}` is not a folder of modules");
        for (position, file) in files.iter().enumerate() {
            let text = fs::read_to_string(file).expect("a source file");
            for named in modules_named(&text) {
                assert!(LAYERS[..=index].contains(&named), "{file:?} uses `crate::{named}`");
            }
            // These are the other ways to reach the root of the crate.
            let upwards = if position == 0 { "super::" } else { "super::super::" };
            assert!(!text.contains(upwards), "{file:?} uses `{upwards}`");
        }
    }
}

#[test]
fn every_module_is_in_a_layer() {
    let root = include_str!("../../src/lib.rs");
    let mut modules: Vec<_> = root
        .lines()
        .filter_map(|it| it.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    modules.sort_by_key(|module| LAYERS.iter().position(|layer| layer == module));
    assert_eq!(modules, LAYERS);
}
