use crate::fixture::{rejects, types};

/// The signature repeats `declarations`, and then has `values`.
#[track_caller]
fn declares(declarations: &str, program: &str, values: &str) {
    types(&format!("{declarations}\n{program}"), &format!("{declarations} {values}"));
}

#[test]
fn constructors_have_an_arity() {
    declares(
        "type t = P of int * int | Q of (int * int)",
        "let f = function P _ -> (0, 0) | Q q -> q",
        "val f : t -> int * int",
    );
    rejects("type t = P of int * int let f p = P p", "wrong-arity");
    rejects("let l = List.map Some [1]", "wrong-arity");
    rejects("let l : list = []", "wrong-arity");
}

#[test]
fn a_known_type_chooses_among_constructors_and_fields() {
    declares(
        "type t = A | B type u = A",
        "let f (x : t) = match x with A -> [B; A] | B -> [] let g = A",
        "val f : t -> t list val g : u",
    );
    declares(
        "type t = A type u = A",
        "let f : t option -> t * t = fun (Some A) -> (A, A)",
        "val f : t option -> t * t",
    );
    declares(
        "type p = { x : int; y : int; } type q = { x : float; }",
        "let a = { x = 1; y = 2 } let b r = r.x let c (r : p) = r.x",
        "val a : p val b : q -> float val c : p -> int",
    );
    declares(
        "exception E of int type t = E",
        "let f g = try g () with E n -> n",
        "val f : (unit -> int) -> int",
    );
}

#[test]
fn records() {
    declares(
        "type ('a, 'b) p = { l : 'a; r : 'b; }",
        "let f p = { p with l = 0 }",
        "val f : ('a, 'b) p -> (int, 'b) p",
    );
    declares(
        "type r = { f : 'a. 'a -> 'a; }",
        "let g { f } = (f 1, f true)",
        "val g : r -> int * bool",
    );
    rejects("type r = { f : 'a. 'a -> 'a } let r = { f = succ }", "type-mismatch");
    rejects("type p = { x : int; y : int } let a = { x = 1 }", "missing-field");
    rejects("type p = { x : int } let a = { x = 1; z = 2 }", "unbound-name");
    rejects("type p = { x : int } let f r = r.x <- 1", "immutable-field");
}

#[test]
fn an_inline_record_stays_with_its_constructor() {
    declares(
        "type t = N of { mutable k : int; }",
        "let f (N r) = r.k <- 1; N { r with k = 2 }",
        "val f : t -> t",
    );
    rejects("type t = N of { k : int } let f (N r) = r", "escaping-type");
}

#[test]
fn abbreviations_keep_their_names() {
    declares(
        "type 'a pair = 'a * 'a",
        "let f ((a, b) : 'a pair) : 'a pair = (b, a) let n = fst (f (1, 2))",
        "val f : 'a pair -> 'a pair val n : int",
    );
    declares("type t = private int", "let f (x : t) = (x :> int)", "val f : t -> int");
    rejects("type t = u list and u = t option", "invalid-declaration");
}

#[test]
fn declarations_are_well_formed() {
    rejects("type t = A of 'a", "unbound-name");
    rejects("type t = A | A", "duplicate-name");
    rejects("type t = A type t = B", "duplicate-name");
    rejects("type +'a t = 'a ref", "invalid-declaration");
    rejects("type t = bool = A | B", "invalid-declaration");
    rejects("type t = private A let a = A", "private-type");
}

#[test]
fn a_hidden_type_is_told_apart() {
    declares("type list = N", "let l = [N]", "val l : list/1 list/2");
    declares("type result = R", "let r = Ok R", "val r : (result, 'a) Stdlib.result");
}

#[test]
fn what_ocaml_forbids_of_fields_and_variables() {
    rejects(
        "module A = struct type t = { x : int } end module B = struct type t = { x : int } end let f (a : A.t) = a.B.x",
        "type-mismatch",
    );
    rejects(
        "module M : sig type t = private A of { mutable x : int } end = struct type t = A of { mutable x : int } end let f (M.A r) = r.x <- 1",
        "private-type",
    );
    rejects("type t = A of { x : int } let f (A (r : _)) = 0", "escaping-type");
    rejects("let id : 'a. 'a -> 'b = fun x -> x", "type-mismatch");
    rejects("type '_a t = A", "unbound-name");
}
