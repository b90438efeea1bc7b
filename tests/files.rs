//! Files as people save them, and as they should not.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::shell::{PROGRAM, folder, run, run_in};

const TEXT: &str = "(* café *)\nlet s = \"é\"\nlet bad = (\"é\", nowhere)\nlet f x =\n\tx + 1\n";

fn forms() -> Vec<Vec<u8>> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{TEXT}").encode_utf16().flat_map(bytes).collect()
    };
    vec![
        format!("\u{feff}{TEXT}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        TEXT.chars().map(|it| it as u8).collect(),
        TEXT.replace('\n', "\r\n").into(),
        TEXT.replace('\n', "\r").into(),
        TEXT.replacen('\n', "\r\n", 1).replacen("\"\n", "\"\r", 1).into(),
        TEXT.trim_end().into(),
    ]
}

#[test]
fn each_saved_form_means_the_same_when_checked_and_when_depended_on() {
    let results = |saved: &[u8]| {
        let folder = folder(&[("saved.ml", saved), ("user.ml", b"let g = Saved.f")]);
        (
            run_in(&folder, &["check", "--format", "short", "saved.ml"], "").out,
            run_in(&folder, &["types", "user.ml"], "").out,
        )
    };
    let clean = results(TEXT.as_bytes());
    assert!(clean.0.starts_with("saved.ml:3:17: error[unbound-name]"), "{}", clean.0);
    assert_eq!(clean.1, "val g : int -> int\n");
    forms().iter().for_each(|form| assert_eq!(results(form), clean, "{form:?}"));
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let folder = folder(&[("a.ml", "\0\0\x01"), ("z.ml", "let bad = nowhere")]);
    #[cfg(unix)]
    for (link, target) in [("loop.ml", "loop.ml"), ("around", ".")] {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    let run = run_in(&folder, &["check", "--format", "short", "missing.ml", "."], "");
    assert_eq!((run.status, run.out.lines().count()), (2, 1));
    assert_eq!(run.err.lines().count(), if cfg!(unix) { 3 } else { 2 }, "{}", run.err);
    assert!(run.err.contains("missing.ml") && run.err.contains("a.ml: it is a binary file"));
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let folder = folder(&[("a.ml", "let bad = (1, nowhere)\n".repeat(500))]);
    let mut command = Command::new(PROGRAM);
    command.args(["check", "a.ml", "a.ml", "a.ml"]).current_dir(&folder);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(2), &[][..]));
}

#[test]
fn source_cannot_steer_the_terminal() {
    for format in ["human", "short", "json"] {
        let out =
            run(&["check", "--format", format, "-"], "let a = 1 + \"\x1b]0;x\x07\u{9b}2J\"").out;
        assert!(
            out.contains("type-mismatch") && !out.contains(['\x1b', '\x07', '\u{9b}']),
            "{out:?}"
        );
    }
}
