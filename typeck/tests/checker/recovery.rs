//! Each mistake gets one diagnostic, and nothing that follows from it gets any.

use crate::fixture::{checked, errors};

#[test]
fn independent_mistakes_are_all_reported() {
    assert_eq!(
        errors("let a = (not 3, 1 + (), nowhere)"),
        ["type-mismatch", "type-mismatch", "unbound-name"]
    );
    assert_eq!(errors("let f (n : int) : int = n + true\nlet a = f \"s\""), ["type-mismatch"; 2]);
}

#[test]
fn one_mistake_does_not_cascade() {
    for program in [
        "let area r = r * 3.14 *. r",
        "let half x = x / 2.0 let y = half 3.0",
        "let l = List.map [1; 2] succ",
        r#"let l = [1; "a"; "b"; "c"]"#,
        "let f = match 1 with [] -> 0 | _ :: _ -> 1",
        "let a = nowhere 1 let b = (a + 1, a ^ \"\", a.field)",
        "let (a, b) = nowhere let c = (a + 1, not a, b)",
        "let r = ref (List.hd 3) let () = r := 1 let () = r := true",
        "open Nowhere let a = from_there + Inner.x",
    ] {
        assert_eq!(errors(program).len(), 1, "{program}");
    }
}

#[test]
fn an_error_type_inside_a_list_of_itself_makes_no_cycle() {
    assert_eq!(errors("let f x = let l = [x] in let m = [[nowhere]] in ignore (x = List.hd m); if true then l else [l]").len(), 1);
    assert_eq!(
        errors("type 'a p = int let f (x : 'a p list) (y : 'b) = ignore (x : 'b); (y : 'b p list)"),
        [""; 0]
    );
}

#[test]
fn a_syntax_error_costs_one_diagnostic() {
    for broken in [
        "let a = (1 +",
        "let a x = match x with",
        "let a = if true thn 1 else 2",
        "let = 3",
        "type t = A |",
        "let a = { x = ",
    ] {
        let text = format!(
            "let before x = x\n{broken}\nlet after n = before n + 1\nlet bad = after true\n"
        );
        assert_eq!(errors(&text), ["syntax-error", "type-mismatch"], "{broken}");
        let (project, file) = checked(&text);
        assert!(project.view(file).signature().contains("val after : int -> int"), "{broken}");
    }
}

#[test]
fn what_a_broken_definition_might_define_is_not_missed() {
    assert_eq!(errors("type t = A of | B\nlet x = [A 1; B]"), ["syntax-error"]);
    assert_eq!(errors("let f x = ) in\n  let g y = y\nlet z = f 1 2 + g 1"), ["syntax-error"]);
}
