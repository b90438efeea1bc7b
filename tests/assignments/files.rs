//! The files that `grade` reads, and the formats that it writes.

use expect_test::expect;

use super::{grade, rows};
use crate::shell::{folder, run_in};

const SOLUTION: &str = "let double n = 2 * n [@@points 1.5]\nlet ( <+> ) a b = a ^ b";
const RIGHT: &str = "(* é *)\nlet double n = n + n\nlet ( <+> ) = ( ^ )\n";
const WRONG: &str = "let double _ = failwith \"<b>&\" let ( <+> ) a b = a ^ 1";

#[test]
fn files_are_read_as_they_are_handed_in() {
    let utf16 = Vec::from_iter(
        format!("\u{FEFF}{}", RIGHT.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes),
    );
    let large = format!("{RIGHT}{}", " ".repeat(1 << 20));
    let files: [(&str, &[u8]); 14] = [
        ("class/solution.ml", SOLUTION.as_bytes()),
        ("class/.DS_Store", b"\0"),
        ("class/a utf 16.ml", &utf16),
        ("class/directives.ml", b"#use \"topfind\";;\rlet double n = n + n;;\r#trace double;;\rdouble 2;;\r(* \xE9 *)let ( <+> ) = ( ^ );;"),
        ("class/empty.ml", b""),
        ("class/folder/hw1.ml", RIGHT.as_bytes()),
        ("class/folder/hw1.mli", b""),
        ("class/folder/notes.txt", b""),
        ("class/folder/test.ml", b""),
        ("class/hw1.ml.txt", RIGHT.as_bytes()),
        ("class/large.ml", large.as_bytes()),
        ("class/prompts.ml", b"# let double n = n + n;;\nval double : int -> int = <fun>\n# double 2;;\n- : int = 4\n# let ( <+> ) = ( ^ );;"),
        ("class/python.ml", b"def double(n):\n    return 2 * n\n"),
        ("class/wrong/hw1.pdf", b"%PDF\0\xFF"),
    ];
    let folder = folder(&files);
    let scores = |options: &[&str]| {
        let run = run_in(
            &folder,
            &[&["grade", "class/solution.ml", "class", "--format", "json"], options].concat(),
            "",
        );
        String::from_iter(rows(&run).iter().map(|it| {
            format!("{} {} {}\n", it["file"], it["score"], it["problem"]).replace("\\\\", "/")
        }))
    };
    expect![[r#"
        "class/a utf 16.ml" 2.5 null
        "class/directives.ml" 2.5 null
        "class/empty.ml" 0 null
        "class/folder/hw1.ml" 2.5 null
        "class/folder/test.ml" 0 null
        "class/hw1.ml.txt" 2.5 null
        "class/large.ml" 0 "the file was not read: it is larger than 1 MiB"
        "class/prompts.ml" 2.5 null
        "class/python.ml" 0 null
        "class/wrong/hw1.pdf" 0 "the file was not read: it is a binary file, not source text"
    "#]]
    .assert_eq(&scores(&[]));
    assert_eq!(
        scores(&["--name", "hw1.ml"]),
        scores(&[]).replace("\"class/folder/test.ml\" 0 null\n", "")
    );
    let absent = run_in(&folder, &["grade", "class/solution.ml", "absent.ml"], "");
    assert_eq!((absent.status, &*absent.err), (2, "hindsight: there is no absent.ml\n"));
}

#[test]
#[cfg(unix)]
fn a_link_to_the_solution_earns_nothing() {
    let folder = folder(&[("solution.ml", SOLUTION), ("class/a.ml", RIGHT)]);
    std::os::unix::fs::symlink("../solution.ml", folder.path().join("class/b.ml")).expect("a link");
    let rows = rows(&run_in(&folder, &["grade", "solution.ml", "class", "--format", "json"], ""));
    assert_eq!(Vec::from_iter(rows.iter().map(|it| it["score"].as_f64())), [Some(2.5), Some(0.0)]);
}

#[test]
fn the_formats_for_programs() {
    let all = ["json", "junit", "gradescope"].map(|it| grade(SOLUTION, &[WRONG], it).out).concat();
    expect![[r#"
        {"file":"class/00.ml","score":0,"total":2.5,"problem":null,"items":[{"name":"double","status":"failed","points":1.5,"message":"`double 0` raises `Failure \"<b>&\"`, but the solution gives `0`","call":"double 0","expected":"0","got":"raises Failure \"<b>&\""},{"name":"( <+> )","status":"error","points":1,"message":"line 1 has an error: the right side of `^` should have type `string`, but `1` has type `int`","call":null,"expected":null,"got":null}],"untested":[]}
        <?xml version="1.0" encoding="UTF-8"?>
        <testsuites>
          <testsuite name="class/00.ml" tests="2" failures="1" errors="1">
            <testcase classname="class/00.ml" name="double">
              <failure type="failed" message="`double 0` raises `Failure &quot;&lt;b&gt;&amp;&quot;`, but the solution gives `0`"/>
            </testcase>
            <testcase classname="class/00.ml" name="( &lt;+&gt; )">
              <error type="error" message="line 1 has an error: the right side of `^` should have type `string`, but `1` has type `int`"/>
            </testcase>
          </testsuite>
        </testsuites>
        {"score":0,"output":"","output_format":"text","tests":[{"name":"double","name_format":"text","score":0,"max_score":1.5,"status":"failed","output":"`double 0` raises `Failure \"<b>&\"`, but the solution gives `0`","output_format":"text"},{"name":"( <+> )","name_format":"text","score":0,"max_score":1,"status":"failed","output":"line 1 has an error: the right side of `^` should have type `string`, but `1` has type `int`","output_format":"text"}]}
    "#]].assert_eq(&all.replace("class\\\\", "class/").replace("class\\", "class/"));
}

#[test]
#[cfg(unix)]
fn a_name_is_no_formula_and_no_escape_sequence() {
    let names = ["=1+1.ml", "\x1b[2J.ml", "a/hw.ml", "a-hw.ml"];
    let mut files = Vec::from_iter(names.map(|it| (it, RIGHT)));
    files.push(("solution.ml", SOLUTION));
    let folder = folder(&files);
    let with = |options: &[&str]| {
        run_in(&folder, &[&["grade", "solution.ml"], &names[..], options].concat(), "").out
    };
    expect![[r#"
        file,score,out of,note,double,double feedback,( <+> ),( <+> ) feedback
        '=1+1.ml,2.5,2.5,,1.5,,1,
        �[2J.ml,2.5,2.5,,1.5,,1,
        a/hw.ml,2.5,2.5,,1.5,,1,
        a-hw.ml,2.5,2.5,,1.5,,1,
    "#]]
    .assert_eq(&with(&["--format", "csv", "--feedback", "told"]));
    assert_eq!(
        std::fs::read_dir(folder.path().join("told")).expect("a folder").count(),
        names.len()
    );
    assert!(
        ["table", "feedback", "json", "junit"]
            .iter()
            .all(|it| !with(&["--format", it]).contains('\x1b'))
    );
}

#[test]
fn gradescope_gets_one_result_for_a_students_folder() {
    let folder = folder(&[
        ("solution.ml", SOLUTION),
        ("in/a.pdf", "\0"),
        ("in/a_test.ml", ""),
        ("in/hw1.ml", RIGHT),
    ]);
    let run = run_in(
        &folder,
        &["grade", "solution.ml", "in", "--name", "hw1.ml", "--format", "gradescope"],
        "",
    );
    assert_eq!(run.json()["score"], 2.5);
}
