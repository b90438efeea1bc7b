use crate::fixture::{check, checked, rejects, types};

/// The example in the only warning of `function cases`.
#[track_caller]
fn misses(cases: &str, example: &str) {
    let (project, file) =
        checked(&format!("type r = {{ a : bool; b : int }}\nlet f = function {cases}"));
    let messages: Vec<_> =
        project.view(file).diagnostics().into_iter().map(|it| it.message).collect();
    assert!(
        matches!(&messages[..], [only] if only.contains(&format!("`{example}`"))),
        "{messages:?}"
    );
}

#[test]
fn a_missing_case_comes_with_an_example() {
    misses("[] -> 0", "_ :: _");
    misses("[] | _ :: _ :: _ -> 0", "[_]");
    misses("Some (Some _) | None -> 0", "Some None");
    misses("(true, _) | (_, true) -> 0", "(false, false)");
    misses("0 | 1 | 3 -> 0", "2");
    misses("'a' .. 'z' -> 0", "'A'");
    misses(r#""" -> 0"#, r#""*""#);
    misses("[||] -> 0", "[|_|]");
    misses("{ a = true; _ } -> 0", "{ a = false; _ }");
    misses("Not_found -> 0", "_");
    misses("Some n when n > 0 -> 0 | None -> 1", "Some _");
}

#[test]
fn complete_matches_are_quiet() {
    check(
        r"
let a = function (true, _) -> 0 | (_, true) -> 1 | (false, false) -> 2
let b = function '\000' .. '\255' -> 0
let c (lazy (x, ())) = try x with Exit -> 0
let d f = match f () with () -> 0 | exception Exit -> 1
",
    );
}

#[test]
fn unused_cases_and_refutable_bindings() {
    check(
        r"
let a = function Some _ -> 0 | None -> 1 | Some 1 -> 2
(*                                         ^^^^^^ warning[unused-case] *)
let b f = try f () with _ -> 0 | Exit -> 1
(*                               ^^^^ warning[unused-case] *)
let c = function _ when true -> 0 | _ -> 1
let d [x] = x
(*    ^^^ warning[non-exhaustive-match]: `[]` *)
let e l = match l with [] -> 0
(*        ^^^^^ warning[non-exhaustive-match] *)
",
    );
}

#[test]
fn variables_of_a_pattern() {
    types("let f = function (x, 0) | (0, x) -> x | _ -> 0", "val f : int * int -> int");
    rejects("let f (x, x) = x", "duplicate-name");
    rejects("let f = function (x, 0) | (0, _) -> x | _ -> 0", "invalid-pattern");
    rejects("let f = function (x, 0, _) | (_, x, \"\") | (_, _, x) -> x", "type-mismatch");
    rejects("let f = function exception Exit -> 0", "invalid-pattern");
}

#[test]
fn an_alias_has_the_loosest_type_of_its_pattern() {
    types(
        "let f = function (None as n) -> n | Some _ -> Some 1",
        "val f : 'a option -> int option",
    );
    types(
        "let f = function (Error _ as e) -> e | Ok n -> Ok [n + 1]",
        "val f : (int, 'a) result -> (int list, 'a) result",
    );
}

#[test]
fn an_alternative_that_nothing_reaches_at_any_depth() {
    check(
        r"
let f = function Some 1 -> 0 | Some (1 | 2) -> 1 | _ -> 2
(*                                   ^ warning[redundant-code] *)
let g = function (0 | 1), (0 | 1) -> 0 | (0 | 2), (1 | 2) -> 1 | _ -> 2
",
    );
}

#[test]
fn a_guard_whose_variable_two_alternatives_bind_to_different_parts() {
    check(
        r"
let f = function (x, 0) | (0, x) when x > 1 -> x | _ -> 0
(*               ^^^^^^^^^^^^^^^ warning[ambiguous-guard] *)
let apart = function (Some x, None) | (None, Some x) when x > 1 -> x | _ -> 0
let same_part = function [ x; 0 ] | x :: _ when x > 1 -> x | _ -> 0
let taken = function 0, 0 -> 0 | (x, 0) | (0, x) when x > 1 -> x | _ -> 0
let unread c = function (x, 0) | (0, x) when c -> x | _ -> 0
",
    );
}

#[test]
fn a_last_case_for_which_the_type_has_no_value() {
    check(
        r"
type _ t = Int : int t | Bool : bool t
let f : int t -> int = function Int -> 1 | _ -> 2
(*                                         ^ warning[unused-case] *)
let g : type a. a t -> int = function Int -> 1 | _ -> 2
",
    );
}
