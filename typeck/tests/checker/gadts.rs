//! GADTs and effects.

use crate::fixture::{check, checked, defines, misses, rejects};

const TYPES: &str =
    "type _ t = I : int -> int t | B : bool -> bool t | P : 'a t * 'b t -> ('a * 'b) t
    type (_, _) eq = Refl : ('a, 'a) eq
    type any = Any : 'a * ('a -> int) -> any";

#[test]
fn each_case_has_its_own_equation() {
    defines(
        TYPES,
        "let rec eval : type a. a t -> a = function I n -> n | B b -> b | P (x, y) -> (eval x, eval y)",
        "val eval : 'a t -> 'a",
    );
    defines(
        TYPES,
        "let cast (type a b) (Refl : (a, b) eq) (x : a) : b = x",
        "val cast : ('a, 'b) eq -> 'a -> 'b",
    );
    defines(
        TYPES,
        "let f (type a) (w : (a, int) eq) (x : a) = let Refl = w in x + 1",
        "val f : ('a, int) eq -> 'a -> int",
    );
    rejects(
        &format!(
            "{TYPES} {}",
            "let f : type a. a t -> a = function I n -> n > 0 | _ -> raise Exit"
        ),
        "type-mismatch",
    );
    rejects(
        &format!(
            "{TYPES} {}",
            "let f (type a) (w : a t) (x : a) = (match w with I _ -> () | _ -> ()); x + 1"
        ),
        "type-mismatch",
    );
    rejects(
        &format!(
            "{TYPES} {}",
            "let f (type a) (w : a t) (x : a) = match w with I _ | B _ -> x + 1 | _ -> 0"
        ),
        "type-mismatch",
    );
    rejects(&format!("{TYPES} {}", "let t = P (I true, B true)"), "type-mismatch");
}

#[test]
fn a_hidden_type_stays_in_its_case() {
    defines(TYPES, "let size (Any (x, f)) = f x", "val size : any -> int");
    defines(TYPES, "let f (Any (type a) ((x, g) : a * _)) = g (x : a)", "val f : any -> int");
    rejects(&format!("{TYPES} {}", "let leak (Any (x, _)) = x"), "escaping-type");
    rejects(&format!("{TYPES} {}", "let mix (Any (x, _)) (Any (_, f)) = f x"), "type-mismatch");
    rejects(&format!("{TYPES} {}", "let Any (x, _) = Any (1, succ)"), "escaping-type");
    rejects(&format!("{TYPES} {}", "let f (Any (type a) (x, g)) = g x"), "invalid-pattern");
}

#[test]
fn a_type_that_needs_the_equation_cannot_leave_it() {
    rejects(
        &format!(
            "{TYPES} {}",
            "let f (type a) (Refl : (a, int) eq) (x : a) b = if b then x else 0"
        ),
        "escaping-type",
    );
    rejects(
        &format!("{TYPES} {}", "let f (type a) (Refl : (a, int) eq) (x : a) = max x 0"),
        "escaping-type",
    );
    defines(
        TYPES,
        "let f (type a) (Refl : (a, int) eq) (x : a) : a = max x 0",
        "val f : ('a, int) eq -> 'a -> 'a",
    );
}

#[test]
fn an_alias_has_the_type_that_its_constructor_builds() {
    defines(
        "",
        "type (_, _) u = K : ('a, int) u | V : 'a -> ('a, bool) u let map (type k) f : (_, k) u -> (_, k) u = function K as x -> x | V x -> V (f x)",
        "val map : ('a -> 'b) -> ('a, 'c) u -> ('b, 'c) u",
    );
}

#[test]
fn a_list_of_several_types() {
    defines(
        "",
        "type _ l = [] : unit l | (::) : 'a * 'b l -> ('a * 'b) l let second [_; x] = x let s = second [1; \"a\"]",
        "val s : string",
    );
}

#[test]
fn only_the_cases_that_can_have_the_type_are_needed() {
    check(&format!("{TYPES} {}", "let f : int t -> int = function I n -> n"));
    check(&format!(
        "{TYPES} {}",
        "let f : type a. a t -> a t -> int = fun x y -> match x, y with I _, I _ -> 0 | B _, B _ -> 1 | P _, P _ -> 2"
    ));
    check(&format!(
        "{TYPES} {}",
        "let f : type a. a t -> a t -> int = fun x y -> match x with I _ -> (match y with I n -> n) | _ -> 0"
    ));
    check(&format!("{TYPES} {}", "let f : string t option -> int = function None -> 0"));
    misses(TYPES, "let f : type a. a t -> int = function I _ -> 0 | P _ -> 1", "B _");
}

#[test]
fn a_refutation_is_checked() {
    check(&format!("{TYPES} {}", "let never : (int, bool) eq -> 'a = function _ -> ."));
    check("type t = | let f : t option -> int = function None -> 0 | Some _ -> .");
    rejects(
        &format!("{TYPES} {}", "let f : type a. a t -> int = function I n -> n | _ -> ."),
        "invalid-pattern",
    );
}

#[test]
fn a_constructor_builds_its_own_type() {
    rejects("type _ t = C : int list", "invalid-declaration");
    rejects("type 'n succ type _ nat = S : 'n nat -> 'n succ nat", "invalid-declaration");
    check("type !'n succ type _ nat = S : 'n nat -> 'n succ nat");
}

#[test]
fn a_handler_answers_with_the_type_of_its_effect() {
    let ask = "type _ Effect.t += Ask : int Effect.t";
    let handler = "let run f = match f () with v -> [v] | effect Ask, k -> Effect.Deep.continue k";
    defines(ask, &format!("{handler} 1"), "val run : (unit -> 'a) -> 'a list");
    rejects(&format!("{ask} {handler} true"), "type-mismatch");
    rejects(
        &format!("{ask} let f = try 1 with effect _, k -> Effect.Deep.continue k 1"),
        "type-mismatch",
    );
    rejects(&format!("{ask} let f = function effect Ask, _ -> 1 | _ -> 0"), "invalid-pattern");
}

#[test]
fn any_two_branches_or_elements_can_be_ambiguous() {
    for body in [
        "(match x with 0 -> x | _ -> 1)",
        "(try x with _ -> 1)",
        "x :: [1]",
        "if true then (x, 0) else (1, 0)",
    ] {
        let function =
            |result: &str| format!("let f (type a) (Refl : (a, int) eq) (x : a) = {result}");
        rejects(&format!("{TYPES} {}", function(body)), "escaping-type");
        defines(TYPES, &function(&format!("ignore ({body})")), "-> unit");
    }
}

#[test]
fn a_variance_holds_for_each_constructor() {
    check("type (+'a, _) v = N : ('a, int) v | C : 'a * ('a, 'n) v -> ('a, 'n list) v");
    check("type -'a s = S : { f : 'a -> int } -> 'a s | T of int");
    for wrong in [
        "type +_ t = I : int t",
        "type +'a t = C : ('a -> unit) -> 'a t",
        "type (+'a, _) t = C : ('a, 'a) t",
    ] {
        rejects(wrong, "invalid-declaration");
    }
}

#[test]
fn a_mismatch_with_a_hidden_type_says_so() {
    check(
        "
type any = Any : 'a -> any
let same (Any x) (Any y) = x = y
(*                             ^ error[type-mismatch]: each pattern uncovers a hidden type of its own *)
let next (Any x) = x + 1
(*                 ^ error[type-mismatch]: could be any type *)
",
    );
}

#[test]
fn the_result_of_a_match_can_be_told_by_a_pipe_or_a_parameter() {
    let start = "let f (type a) (w : a t) (x : a) (g : a -> int) =";
    let cases = "match w with I n -> n | B b -> b | P _ -> x";
    defines(TYPES, &format!("{start} ({cases}) |> g"), "-> int");
    defines(TYPES, &format!("{start} List.fold_left (fun (_ : a) () -> {cases}) x []"), "-> 'a");
}

#[test]
fn an_error_under_an_annotation_is_about_the_types_that_it_names() {
    let (project, file) =
        checked(&format!("{TYPES} let f : type a b. (a, b) eq -> a -> b = fun _ x -> x"));
    let message = &project.view(file).diagnostics()[0].message;
    assert!(
        message.contains("`a`") && message.contains("`b`") && !message.contains("'a"),
        "{message}"
    );
}
