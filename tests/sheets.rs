//! A teacher's own sheets, and the marking of answers to them.

use expect_test::expect;

use crate::shell::{folder, run, run_in};

#[test]
fn a_folder_of_answers_is_marked_as_csv() {
    let folder = folder(&[
        ("sheet.txt", "# week 3\rfun x -> x\r\n\nλx. x x\n"),
        ("class/a.txt", "\u{FEFF}1. ’a –> ’a\r\n2. No type\r\n"),
        ("class/b.txt", "int -> int\n=1+1\nmore\n"),
        ("class/c.docx", "PK\0\0"),
        ("class/.hidden", ""),
    ]);
    let marked = run_in(&folder, &["exercise", "--from", "sheet.txt", "--mark", "class"], "");
    expect![[r#"
        file,score,out of,note,mark 1,answer 1,feedback 1,mark 2,answer 2,feedback 2
        a.txt,2,2,,1,’a –> ’a,Right: that is the most general type.,1,No type,"Right. At `x x`, where the function takes its argument, the types come to `'a = 'a -> 'b`, and `'a` occurs in `'a -> 'b`, so it would have to contain itself."
        b.txt,0,2,there is no problem 3,0,int -> int,"The term has that type, but it is not the most general: a variable would do where you have `int`.",0,'=1+1,That cannot be read at its start: expected a type or a term.
        c.docx,,2,"not marked, because it is a binary file, not source text",,,,,,
    "#]].assert_eq(&marked.out);
    assert_eq!(marked.status, 1);
}

#[test]
fn each_students_key_gets_full_marks_under_their_own_seed() {
    for options in [
        &["--realistic", "--notation=ocaml"][..],
        &["inference", "--size=6"],
        &["unification"],
        &["unification", "--notation=prolog", "--size=6"],
    ] {
        let sheet = [&["exercise", "--count=6", "--unsolvable=2"], options].concat();
        let key = |seed| run(&[&sheet[..], &["--key", "--seed", seed]].concat(), "").out;
        let folder = folder(&[("20431.txt", &key("20431")), ("20432.txt", &key("20431"))]);
        let marked =
            run_in(&folder, &[&sheet[..], &["--mark", ".", "--seed-from-name"]].concat(), "").out;
        assert!(
            marked.contains("\n20431.txt,6,6,,") && !marked.contains("\n20432.txt,6,"),
            "{marked}"
        );
    }
}

#[test]
fn a_key_has_no_variable_that_is_not_on_the_sheet() {
    let key = run(&["exercise", "--key", "--count=12", "--unsolvable=12"], "").out;
    let is_numbered =
        |word: &str| word.strip_prefix('t').is_some_and(|it| it.parse::<u32>().is_ok());
    assert!(
        key.matches("None, by").count() == 12
            && !key.split(|c: char| !c.is_alphanumeric()).any(is_numbered),
        "{key}"
    );
}

#[test]
fn a_problem_that_cannot_be_read_is_pointed_at() {
    let folder = folder(&[("equations.txt", "f(X) = f(a)\nf(a,,b) = X\n"), ("terms.txt", "λx. y")]);
    expect![[r#"
        error: equations.txt, line 2: expected a type or a term here
          ┌─ input:1:5
          │
        1 │ f(a,,b) = X
          │     ^

    "#]]
    .assert_eq(&run_in(&folder, &["exercise", "unification", "--from", "equations.txt"], "").err);
    let unbound = run_in(&folder, &["exercise", "--from", "terms.txt"], "");
    assert!(
        unbound.status == 2 && unbound.err.contains("line 1: `y` is not defined"),
        "{}",
        unbound.err
    );
}

#[test]
fn latex_keeps_the_letters_of_a_name() {
    let latex = run(&["exercise", "--seed", "José Müller ę 中", "--format", "latex"], "").out;
    assert!(
        latex.contains("José Müller {\\fontencoding{T1}\\selectfont ę} {[}U+4E2D{]}"),
        "{latex}"
    );
}
