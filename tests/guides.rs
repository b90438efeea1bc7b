//! The commands of the two guides and of `--help`, run by a shell beside a copy of the examples.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::shell::{PROGRAM, run};

fn with_examples() -> TempDir {
    let folder = TempDir::new().expect("a temporary folder");
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    assert!(
        Command::new("cp")
            .arg("-R")
            .arg(examples)
            .arg(folder.path())
            .status()
            .expect("cp")
            .success()
    );
    folder
}

/// All that it prints, without the blanks at the ends of lines, and its status.
fn in_shell(folder: &TempDir, command: &str) -> (String, Option<i32>) {
    let script = format!("hindsight() {{ \"$0\" \"$@\"; }}; {{ {command}; }} 2>&1");
    let output = Command::new("sh")
        .args(["-c", &script, PROGRAM])
        .current_dir(folder)
        .env_remove("CLICOLOR_FORCE")
        .output()
        .expect("a shell");
    let text = String::from_utf8(output.stdout).expect("UTF-8");
    (text.lines().map(|it| format!("{}\n", it.trim_end())).collect(), output.status.code())
}

#[test]
fn the_commands_of_the_guides_print_what_they_show() {
    for (guide, least) in
        [(include_str!("../docs/student.md"), 3), (include_str!("../docs/teacher.md"), 12)]
    {
        let (folder, mut count) = (with_examples(), 0);
        let blocks = guide.split("```console").skip(1).filter_map(|it| it.split("\n```").next());
        for session in blocks.flat_map(|it| it.split("\n$ ").skip(1)) {
            let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
            assert_eq!(in_shell(&folder, command).0.trim_end(), shown, "{command}");
            if let Some((_, file)) = command.rsplit_once(" > ") {
                assert!(
                    std::fs::read(folder.path().join(file)).expect(file).len() > 100,
                    "{command}"
                );
            }
            count += 1;
        }
        assert!(count >= least);
    }
}

#[test]
fn the_item_in_the_teachers_guide_is_that_of_the_example() {
    let item = include_str!("../docs/teacher.md")
        .split("```ocaml")
        .nth(1)
        .and_then(|it| it.split("```").next());
    assert!(include_str!("../examples/homework/solution.ml").contains(item.expect("an item")));
}

#[test]
fn each_command_has_examples_that_work() {
    let (folder, help) = (with_examples(), run(&["--help"], "").out);
    assert!(help.contains("  hindsight check examples/mistakes.ml"), "{help}");
    let rows =
        help.lines().skip_while(|it| *it != "Commands:").skip(1).take_while(|it| !it.is_empty());
    for command in rows.filter_map(|it| it.split_whitespace().next()).filter(|it| *it != "lsp") {
        let help = run(&[command, "--help"], "").out;
        let (_, examples) = help.split_once("Examples:\n").expect(command);
        for example in examples.lines() {
            let (output, status) = in_shell(&folder, example);
            let finds_mistakes = ["check", "explain", "format"].contains(&command);
            assert!(
                status == Some(0) || finds_mistakes && status == Some(1),
                "{example}\n{output}"
            );
        }
    }
}
