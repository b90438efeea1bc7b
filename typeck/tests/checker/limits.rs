//! Programs whose checking would take exponential or quadratic time, or overflow the stack.

use hindsight_typeck::{Code, Isolated, Project, with_deep_stack};

use crate::fixture::{checked, text_range};

/// The line so many times, with `#` for its number from 1, and `@` for the one before.
fn lines(line: &str, count: usize) -> String {
    let numbered = |n: usize| line.replace('#', &(n + 1).to_string()).replace('@', &n.to_string());
    (0..count).map(|n| numbered(n) + "\n").collect()
}

fn codes(project: &Project, file: hindsight_typeck::FileId) -> Vec<Code> {
    project.view(file).diagnostics().iter().filter(|it| it.is_error()).map(|it| it.code).collect()
}

/// The errors of the program, with none repeated, once all its types have been asked for.
fn errors(text: &str) -> Vec<Code> {
    let check = || {
        let (project, file) = checked(text);
        project.view(file).signature();
        project.view(file).typings(text_range(text.len() - 1..text.len()));
        project.view(file).occurrences(text_range(text.len() - 1..text.len()));
        let mut codes = codes(&project, file);
        codes.dedup();
        codes
    };
    with_deep_stack(check).expect("a thread")
}

#[track_caller]
fn meets_a_limit(text: String) {
    assert_eq!(errors(&(text + "let bad = 1 + true")), [Code::LimitExceeded, Code::TypeMismatch]);
}

#[test]
fn rows_that_double_or_grow() {
    let doubling = lines("let f# x = f@ (f@ x)", 24);
    meets_a_limit("let f0 x = `A (x, x)\n".to_owned() + &doubling);
    assert_eq!(errors(&format!("let f = function {}", lines("| `T# -> #", 3000))), []);
    assert_eq!(errors(&format!("let r = ref `A\n{}", lines("let () = r := `A", 3000))), []);
    let group = lines("and t# = [ `A of t@ | `B of t# | `C of t0 ]", 60);
    assert_eq!(
        errors(&format!("type t0 = [ `A of t60 ]\n{group} let f (x : t60) = (x :> t60)")),
        []
    );
}

#[test]
fn a_gadt_with_very_many_impossible_cases() {
    let columns = ["x"; 14].join(", ");
    let row = |name| [name; 14].join(", ");
    let types = "type _ t = A : int t | B : bool t | C : char t";
    let text = format!(
        "{types} let f (type a) (x : a t) = match {columns} with {} -> 0 | {} -> 1",
        row("A"),
        row("B")
    );
    assert_eq!(errors(&text), []);
}

#[test]
fn modules_that_double() {
    meets_a_limit(
        "module M0 = struct type t end\n".to_owned()
            + &lines("module M# = struct module A = M@ module B = M@ end", 17),
    );
    meets_a_limit(
        "module type S0 = sig end\n".to_owned()
            + &lines("module type S# = sig module A : S@ module B : S@ end", 17),
    );
    meets_a_limit(
        "module M0 = struct let x = 1 end\n".to_owned()
            + &lines("module M# = struct include M@ include M@ end", 19),
    );
}

#[test]
fn functors_that_double() {
    let start =
        "module type S = sig type t end\nmodule F0 (X : S) = struct type t = X.t list end\n";
    meets_a_limit(start.to_owned() + &lines("module F# (X : S) = F@ (F@ (X))", 14));
}

#[test]
fn a_let_after_each_semicolon_is_nesting_too() {
    assert_eq!(errors(&lines("let a = f 1;", 100_000)), [Code::LimitExceeded]);
}

#[test]
fn solutions_of_weak_variables_that_double() {
    let text =
        "let r0 = ref []\n".to_owned() + &lines("let r# = ref []\nlet () = r@ := [!r#, !r#]", 60);
    assert_eq!(errors(&(text + "let bad = not r0")), [Code::TypeMismatch]);
}

#[test]
fn abbreviations_that_double() {
    let text = "type 'a t0 = 'a\n".to_owned() + &lines("type 'a t# = 'a t@ t@", 60);
    assert_eq!(errors(&(text + "let f (x : int t60) = x + 1")), [Code::LimitExceeded]);
}

#[test]
fn wide_declarations_are_checked() {
    let (constructors, cases) = (lines("| C#", 5_000), lines("| C# -> #", 5_000));
    assert_eq!(errors(&format!("type t = {constructors}let f (x : t) = match x with {cases}")), []);
    let (fields, values) = (lines("f# : int;", 5_000), lines("f# = #;", 5_000));
    assert_eq!(errors(&format!("type t = {{ {fields} }}\nlet r = {{ {values} }}")), []);
}

#[test]
fn a_wide_tuple_is_shown_in_part() {
    let (project, file) = checked(&format!("let a = ({}1)", "1, ".repeat(5_000)));
    let shown = project.view(file).describe(4.into()).expect("a type").0.text;
    assert!(shown.len() < 3_000 && shown.ends_with('_'), "{shown}");
}

#[test]
fn costly_definitions_share_one_reserve_and_an_edit_gives_it_back() {
    with_deep_stack(spend_and_give_back).unwrap();
}

fn spend_and_give_back() {
    let start = "type 'a t0 = 'a\n".to_owned() + &lines("type 'a t# = 'a t@ t@", 30);
    let (spendthrifts, modest) =
        (lines("let f (x : int t30) = x + 1", 9), "let g (x : int t9) = x + 1\n");
    let (mut project, file) = checked(&format!("{start}{spendthrifts}{modest}let bad = 1 + true"));
    let mut expected = vec![Code::LimitExceeded; 10];
    expected.push(Code::TypeMismatch);
    assert_eq!(codes(&project, file), expected);

    let removed = text_range(start.len()..start.len() + spendthrifts.len());
    project.edit(file, removed, "");
    project.check(file, &Isolated);
    assert_eq!(codes(&project, file), [Code::TypeMismatch]);
}
