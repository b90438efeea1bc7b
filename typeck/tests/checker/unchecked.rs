//! What is read but not checked gives no error, and hides none in the plain code inside it.

use crate::fixture::{check, checked, errors};

/// Valid programs, each with a word of its hint. Each has `1 + 1` inside or after the construct.
const PROGRAMS: [(&str, &str); 14] = [
    ("let f = function `A n -> n * (1 + 1) | `B -> 0", "polymorphic variants"),
    (
        "type 'a open_ = [ `In of 'a ] type t = t open_ let x : t = `In (1 + 1)",
        "polymorphic variants",
    ),
    (
        "class c n = object val mutable v = n method m = v <- 1 + 1 end class d = object inherit c 0 method k = v end",
        "classes",
    ),
    (
        "type _ t = I : int t | B : bool t let f : type a. a t -> a = function I -> 1 + 1 | B -> true",
        "GADTs",
    ),
    ("type t = E : 'a * ('a -> int) -> t let f (E (x, g)) = g x * (1 + 1)", "GADTs"),
    (
        "module type S = sig type t val x : t end let f (type a) (module M : S with type t = a) = (M.x, 1 + 1)",
        "first-class",
    ),
    (
        "module rec A : sig type t = N of B.t val n : t end = struct type t = N of B.t let n = N [1 + 1] end and B : sig type t = int list end = B",
        "recursive modules",
    ),
    ("type 'a t = 'b constraint 'a = 'b list let n : int list t = 1 + 1", "constraint"),
    (
        "let f g = match g () with n -> n | effect _, k -> Effect.Deep.discontinue k (Failure (string_of_int (1 + 1)))",
        "effects",
    ),
    ("let f g = let%lwt x = g () in [%log x, unknown]; 1 + 1", "extension"),
    (
        "type t = A [@@deriving show, ord] let s = show A ^ string_of_int (compare A A * (1 + 1))",
        "deriver",
    ),
    ("type t = private int let f (l : t list) = 1 + 1 :: (l :> int list)", "coercion"),
    (
        "module type S = sig module type T end with module type T = sig end let n = 1 + 1",
        "with module type",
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
fn a_case_that_a_gadt_rules_out_is_not_missed() {
    check("type _ t = I : int t let f : bool t option -> int = function None -> 0");
    check("type t = | let f : t option -> int = function None -> 0 | Some _ -> . | _ -> .");
}

#[test]
fn a_hint_follows_its_text() {
    let (mut project, file) = checked("let a = `A");
    project.set("main.hml", "let a =    `A");
    project.check(file, &hindsight_typeck::Isolated);
    assert_eq!(u32::from(project.view(file).unchecked()[0].range.start()), 11);
}
