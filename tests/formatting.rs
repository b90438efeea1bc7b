//! `hindsight format`, and the requests to indent.

use std::fs;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::editor::{Editor, URI, at, range};
use crate::shell::{folder, run, run_in};

const CROOKED: &str = "let f x =  \n      x\n";
const STRAIGHT: &str = "let f x =\n  x\n";

#[test]
fn files_are_indented_in_place_or_only_listed() {
    let folder = folder(&[("a.ml", CROOKED), ("sub/b.hml", STRAIGHT)]);
    let read = || fs::read_to_string(folder.path().join("a.ml")).expect("a file");
    let listing = run_in(&folder, &["format", "--check", "."], "");
    assert_eq!((listing.status, listing.out.lines().count(), &*read()), (1, 1, CROOKED));
    assert!(listing.out.trim_end().ends_with("a.ml"));

    let formatting = run_in(&folder, &["format", "a.ml", "nowhere.ml"], "");
    assert_eq!((formatting.status, &*read()), (2, STRAIGHT));
    assert!(formatting.err.contains("nowhere.ml"));
    assert_eq!(run_in(&folder, &["format", "--check", "."], "").status, 0);
    assert_eq!(fs::read_dir(&folder).expect("a folder").count(), 2);
}

#[test]
fn standard_input_goes_to_standard_output() {
    assert_eq!(run(&["format", "--indent", "4", "-"], CROOKED).out, "let f x =\n    x\n");
    assert_eq!(run(&["format", "--indent", "0", "-"], CROOKED).status, 2);
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.chars().map(|it| it as u8).collect(),
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let folder = folder(&[("a.ml", encode(" (* é *)\r\nlet f x = \n\"ü \r\n ö\"\r\n"))]);
        assert_eq!(run_in(&folder, &["format", "a.ml"], "").status, 0);
        assert_eq!(
            fs::read(folder.path().join("a.ml")).expect("a file"),
            encode("(* é *)\r\nlet f x =\n  \"ü \r\n ö\"\r\n")
        );
    }
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_a_script_stays_executable() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = folder(&[("a.ml", CROOKED)]);
    let [file, link] = ["a.ml", "b.ml"].map(|it| folder.path().join(it));
    fs::set_permissions(&file, fs::Permissions::from_mode(0o750)).expect("a file");
    symlink(&file, &link).expect("a link");
    run_in(&folder, &["format", "b.ml"], "");
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&file).expect("a file"), STRAIGHT);
    assert_eq!(file.metadata().expect("a file").permissions().mode() & 0o777, 0o750);
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_hard_links_and_its_owner() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = folder(&[("a.ml", CROOKED)]);
    let [file, link] = ["a.ml", "b.ml"].map(|it| folder.path().join(it));
    fs::hard_link(&file, &link).expect("a link");
    // Only root may give a file away. For anyone else it stays their own.
    let _ = chown(&file, Some(1234), Some(1234));
    let identity = || file.metadata().map(|it| (it.ino(), it.uid(), it.gid())).expect("a file");
    let before = identity();
    run_in(&folder, &["format", "a.ml"], "");
    assert_eq!((identity(), &*fs::read_to_string(link).expect("a file")), (before, STRAIGHT));
}

#[test]
fn only_ocaml_files_are_touched() {
    let others = [
        ("Makefile", "all:\n\tdune build\n"),
        ("run.sh", "#!/bin/sh\nif true; then\n    ocaml a.ml\nfi\n"),
        ("ci.yml", "jobs:\n    test: 1\n"),
        ("lexer.mll", CROOKED),
        ("notes/a.txt", CROOKED),
        ("_build/a.ml", CROOKED),
    ];
    let script = |text| format!("#!/usr/bin/env ocaml\n{text}");
    let folder =
        folder(&[&others[..], &[("a.ml", CROOKED), ("script", &script(CROOKED))]].concat());
    let read = |name| fs::read_to_string(folder.path().join(name)).expect("a file");
    let names = others.map(|it| it.0.split('/').next().expect("a name"));
    let formatting = run_in(&folder, &[&["format", "a.ml", "script"], &names[..]].concat(), "");
    assert_eq!((formatting.status, formatting.err.matches("is left alone").count()), (0, 6));
    assert_eq!([read("a.ml"), read("script")], [STRAIGHT.into(), script(STRAIGHT)]);
    others.iter().for_each(|(name, text)| assert_eq!(read(name), *text));
    assert_eq!(run_in(&folder, &["format", "Makefile"], "").status, 2);
}

#[test]
fn nothing_changes_after_a_string_or_a_comment_that_is_left_open() {
    let string = "let s = \"one  \n      two\"\n   let n = 1\n";
    let twice = format!("let a = \"hello\n{string}let b = \"again\n");
    for rest in [format!("let a = \"hello\n{string}"), format!("(* a\n{string}"), twice] {
        let formatted = run(&["format", "-"], &format!("{CROOKED}{rest}")).out;
        assert_eq!(formatted, format!("{STRAIGHT}{rest}"));
    }
}

fn edits(editor: &mut Editor, method: &str, uri: &str, mut params: Value) -> Value {
    params["textDocument"] = json!({ "uri": uri });
    params["options"] = json!({ "tabSize": 4, "insertSpaces": true });
    editor.request(&format!("textDocument/{method}"), params)
}

#[test]
fn each_request_follows_the_editors_indent_size() {
    let mut editor = Editor::with("let f x =\nx\nlet g y =\n");
    let indent = |line| json!([{ "range": range(line, 0, 0), "newText": "    " }]);
    assert_eq!(edits(&mut editor, "formatting", URI, json!({})), indent(1));
    let third_line = json!({ "range": { "start": at(2, 0), "end": at(3, 0) } });
    assert_eq!(edits(&mut editor, "rangeFormatting", URI, third_line), json!([]));
    let enter = json!({ "position": at(3, 0), "ch": "\n" });
    assert_eq!(edits(&mut editor, "onTypeFormatting", URI, enter), indent(3));
}

#[test]
fn whole_files_are_left_to_ocamlformat_where_a_project_uses_it() {
    let folder = folder(&[(".ocamlformat", ""), ("lib/a.ml", CROOKED)]);
    let path = folder.path().join("lib/a.ml");
    assert!(run_in(&folder, &["format", "lib"], "").err.contains("is left to ocamlformat"));
    assert_eq!(fs::read_to_string(&path).expect("a file"), CROOKED);

    let uri = Url::from_file_path(path).expect("a URI").to_string();
    let mut editor = Editor::start(json!({}));
    editor.open(&uri, CROOKED);
    assert_eq!(edits(&mut editor, "formatting", &uri, json!({})), Value::Null);
    let line = json!({ "range": range(1, 0, 1) });
    assert_eq!(edits(&mut editor, "rangeFormatting", &uri, line)[0]["newText"], "    ");
}
