//! A slip costs one error, and its first fix gives the program that was meant.

use hindsight_syntax::TextEdit;
use hindsight_typeck::with_deep_stack;

use crate::fixture::{checked, errors};

#[track_caller]
fn mends(wrong: &str, meant: &str) {
    let (project, file) = checked(wrong);
    let found: Vec<_> =
        project.view(file).diagnostics().into_iter().filter(|it| it.is_error()).collect();
    let [error] = &found[..] else { panic!("{found:#?}") };
    let fix = error.fixes.first().unwrap_or_else(|| panic!("no fix for: {}", error.message));
    assert_eq!(TextEdit::apply(wrong, &fix.edits).as_deref(), Some(meant));
    for fix in &error.fixes {
        let mended = TextEdit::apply(wrong, &fix.edits).expect("edits in order");
        assert_eq!(errors(&mended), [""; 0], "{mended}");
    }
}

#[test]
fn sibling_operators() {
    mends("let area r = 3.14 * r *. r", "let area r = 3.14 *. r *. r");
    mends(r#"let greet s = "Hi " + String.trim s"#, r#"let greet s = "Hi " ^ String.trim s"#);
    mends("let add (x : int) (l : int list) = x @ l", "let add (x : int) (l : int list) = x :: l");
}

#[test]
fn consing_at_the_end() {
    mends(
        "let rec rev l = match l with [] -> [] | h :: t -> rev t :: h",
        "let rec rev l = match l with [] -> [] | h :: t -> rev t @ [h]",
    );
}

#[test]
fn literals_and_conversions() {
    mends("let half x = sqrt x /. 2", "let half x = sqrt x /. 2.");
    mends(
        "let f l = l |> List.length |> print_endline",
        "let f l = string_of_int (l |> List.length) |> print_endline",
    );
    mends(r#"let f l = "n=" ^ List.length l"#, r#"let f l = "n=" ^ string_of_int (List.length l)"#);
}

#[test]
fn wrappers() {
    mends("let c = ref 0\nlet next () = c := c + 1", "let c = ref 0\nlet next () = c := !c + 1");
    mends(
        "let first l : int option = match l with [] -> None | h :: _ -> h + 1",
        "let first l : int option = match l with [] -> None | h :: _ -> Some (h + 1)",
    );
}

#[test]
fn arguments() {
    mends("let f (l : int list) = List.map l succ", "let f (l : int list) = List.map succ l");
    mends("let n = String.sub (\"ab\", 0, 1)", "let n = String.sub \"ab\" 0 1");
    mends("let n = 1 + read_int", "let n = 1 + read_int ()");
    mends("let f x = print_int succ x", "let f x = print_int (succ x)");
}

#[test]
fn commas_in_a_list() {
    mends("let l = List.map succ [1, 2, 3]", "let l = List.map succ [1; 2; 3]");
}

#[test]
fn names() {
    mends(
        "let f n = if n = 0 then 1 else f (n - 1)",
        "let rec f n = if n = 0 then 1 else f (n - 1)",
    );
    mends("let n = List.lenght [1]", "let n = List.length [1]");
    mends("let f total = totl + 1", "let f total = total + 1");
}

#[test]
fn comments_and_layout_stay() {
    mends("let f x =\n  2.0 (* two *)\n  *   sqrt x", "let f x =\n  2.0 (* two *)\n  *.   sqrt x");
}

#[test]
fn missing_tokens() {
    mends("let f x =\n  let y = x + 1\n  y * 2", "let f x =\n  let y = x + 1 in\n  y * 2");
    mends("let f x = if x > 0 1 else 2", "let f x = if x > 0 then 1 else 2");
    mends("let f x = match x with 0 1 | _ -> 2", "let f x = match x with 0 -> 1 | _ -> 2");
    mends("let f x = (x + 1\nlet g = 2", "let f x = (x + 1)\nlet g = 2");
    mends("let l = [1; 2\nlet g = 2", "let l = [1; 2]\nlet g = 2");
}

#[test]
fn pasted_characters() {
    mends("let s = “hi”", "let s = \"hi\"");
    mends("let n = 2 − 1", "let n = 2 - 1");
    mends("let n =\u{a0}1", "let n = 1");
}

#[test]
fn past_the_budget_the_error_is_where_unification_failed() {
    let text = format!("let f x = {} + true", vec!["(if x then 1 else 2)"; 3000].join(" + "));
    let diagnostics = with_deep_stack(|| {
        let (project, file) = checked(&text);
        project.view(file).diagnostics()
    });
    let [error] = &diagnostics.expect("a thread")[..] else { panic!("one error") };
    assert_eq!(&text[error.range], "true");
}

#[test]
fn a_fix_that_would_change_the_meaning_is_not_offered() {
    for text in [
        "let name = \"Ada\"\nlet n = name + 1",
        "let get o = match o with Some x -> x | None -> None\nlet n = get (Some 1)",
    ] {
        let (project, file) = checked(text);
        let [error] = &project.view(file).diagnostics()[..] else { panic!("{text}") };
        assert_eq!(error.fixes, [], "{text}");
    }
}

#[test]
fn a_float_division_is_not_turned_into_one_of_integers() {
    let text = "let mean l = float_of_int (List.fold_left ( + ) 0 l) / List.length l";
    let (project, file) = checked(text);
    let [error] = &project.view(file).diagnostics()[..] else { panic!("one error") };
    assert!(error.fixes.iter().all(|it| !it.title.contains("parentheses")), "{error:?}");
}

#[test]
fn whichever_word_is_lost_the_advice_is_short_and_keeps_the_comments() {
    let program = "type shape = Dot | Box of int * int (* é *)
let rec area l = (* é *)
  match l with
  | [ ] -> 0
  | Box ( w , h ) :: rest when w > 0 -> w * h + area rest (* é *)
  | _ :: rest -> area rest
let ( ) =
  let total = ref ( area [ Dot ; Box ( 1 , 2 ) ] ) in (* é *)
  if ! total > 1 then begin incr total ; print_string \"é\" end ;
  Printf.printf \"%d\" ! total";
    let mut fixes = 0;
    for word in program.split_whitespace().filter(|it| !["(*", "é", "*)"].contains(it)) {
        let start = word.as_ptr().addr() - program.as_ptr().addr();
        let text = [&program[..start], &program[start + word.len()..]].concat();
        let (project, file) = checked(&text);
        for diagnostic in project.view(file).diagnostics() {
            let first_line = diagnostic.message.lines().next().expect("a message");
            assert!(first_line.chars().count() <= 100, "{first_line}");
            for fix in diagnostic.fixes {
                let fixed = TextEdit::apply(&text, &fix.edits).expect("edits in order");
                assert_eq!(fixed.matches("(* é *)").count(), 4, "{fixed}");
                fixes += 1;
            }
        }
    }
    assert!(fixes >= 20, "{fixes}");
}
