//! What is read but not checked gives no error, and hides none in the plain code inside it.

use crate::fixture::{check, checked, errors};

/// Valid programs, each with a word of its hint. Each has `1 + 1` inside or after the construct.
const PROGRAMS: [(&str, &str); 5] = [
    (
        "class c n = object val mutable v = n method m = v <- 1 + 1 end class d = object inherit c 0 method k = v end",
        "classes",
    ),
    ("let f : 'a. 'a -> 'b -> (int as 'b) = fun _ _ -> 1 + 1", "`as`"),
    ("let f g = let%lwt x = g () in [%log x, unknown]; 1 + 1", "extension"),
    (
        "type t = A [@@deriving show, ord] let s = show A ^ string_of_int (compare A A * (1 + 1))",
        "deriver",
    ),
    ("let f () = Graphics.moveto (1 + 1) 0", "`Graphics`"),
];

#[test]
fn each_construct_has_a_hint_and_no_diagnostic() {
    for (text, words) in PROGRAMS {
        let (project, file) = checked(text);
        assert_eq!(project.view(file).diagnostics(), [], "{text}");
        assert!(
            project.view(file).unchecked().iter().any(|it| it.message.contains(words)),
            "{text}"
        );
        assert_eq!(errors(&text.replace("1 + 1", "1 + true")), ["type-mismatch"], "{text}");
    }
}

#[test]
fn an_unknown_type_does_not_choose_a_constructor_or_a_field() {
    check(
        "type a = X of int type b = X of bool let f o = o#take (X 1); match o#give with X n -> n + 1",
    );
    check(
        "type a = { f : int } type b = { f : bool } let f o = o#each (fun r -> r.f + 1); o#take { f = 1 }",
    );
}

#[test]
fn a_function_with_an_unknown_result_may_have_more_parameters() {
    check("let f ~o = o#add let n = f (object method add = succ end) 1 + 1");
}

#[test]
fn a_hint_follows_its_text() {
    let (mut project, file) = checked("let a = object end");
    project.set("main.hml", "let a =    object end");
    project.check(file, &hindsight_typeck::Isolated);
    assert_eq!(u32::from(project.view(file).unchecked()[0].range.start()), 11);
}

#[test]
fn an_unknown_constructor_can_take_any_argument() {
    check("module M = struct end let p = Graphics.Plugin (module M)");
}

#[test]
fn any_abstract_type_may_have_an_equation_where_an_unknown_gadt_is_matched() {
    check("type _ t = I : int t let f (type a) o (x : a) = match o#kind with I -> x + 1");
}
