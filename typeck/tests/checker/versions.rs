//! What OCaml 5.4 and 5.5 have added, and what only some versions or only a toplevel accept.

use crate::fixture::{checked, defines, errors, misses, rejects, types};

const DIVIDE: &str = "let divide a b = (~q:(a / b), ~r:(a mod b))";

#[test]
fn the_labels_of_a_tuple_are_part_of_its_type() {
    types(DIVIDE, "val divide : int -> int -> q:int * r:int");
    types(
        "type t = x:int * bool * z:char list let f x : t list = [ ~x, true, ~z:[] ]",
        "type t = x:int * bool * z:char list val f : int -> t list",
    );
    types("let f (~x, y) = x + y", "val f : (x:int * int) -> int");
    types("let f (g : x:int * int -> int) = g ~x:(1, 2)", "val f : (x:int * int -> int) -> int");
    rejects("let n = fst (~x:1, 2)", "type-mismatch");
    rejects("let p : y:int * x:int = (~x:1, ~y:2)", "type-mismatch");
    rejects("let p = (~x:1, ~x:2)", "duplicate-name");
    rejects("let p = ~x:1", "syntax-error");
}

#[test]
fn a_pattern_may_reorder_and_leave_out_the_components_of_a_known_type() {
    defines(DIVIDE, "let ~r, ~q:(n : int) = divide 7 2", "val r : int val n : int");
    defines(DIVIDE, "let r = match divide 7 2 with ~r, .. -> r", "val r : int");
    misses(DIVIDE, "let f = match divide 7 2 with ~r:0, .. -> 1", "(~q:_, ~r:1)");
    rejects("let f (~x, ..) = x", "invalid-pattern");
    rejects(&format!("{DIVIDE} let ~q, ~s = divide 7 2"), "type-mismatch");
}

#[test]
fn an_array_is_immutable_where_that_is_expected() {
    types("let a : int iarray = [| 1 |]", "val a : int iarray");
    types(
        "let n = Iarray.length [| 1 |] let f (a : _ iarray) = match a with [| x |] -> x | _ -> 0",
        "val n : int val f : int iarray -> int",
    );
    rejects("let f (a : int iarray) = a.(0) <- 1", "type-mismatch");
}

#[test]
fn a_local_type_stays_in_its_scope() {
    types("let f x = let type t = A | B in match A with A -> x | B -> 0", "val f : int -> int");
    rejects("let a = let type t = A in A", "escaping-type");
}

#[test]
fn a_polymorphic_parameter_is_not_checked() {
    let (project, file) =
        checked("let both (f : 'a. 'a -> 'a) = (f 1, f true)\ntype t = ('a. 'a -> 'a) -> int");
    assert_eq!(
        (project.view(file).diagnostics(), project.view(file).unchecked().len()),
        (vec![], 2)
    );
}

#[test]
fn an_external_type_is_abstract() {
    types("type t = external \"handle\" let f (x : t) = x", "type t val f : t -> t");
    rejects("type t = external \"handle\" let x : t = 1", "type-mismatch");
}

#[test]
fn a_newer_submodule_hides_nothing_and_is_not_asked_for() {
    let program = "module Syntax = struct let n = 1 end open Result let n = Syntax.n
        module type S = module type of Option module F (O : S) = struct open Option.Syntax end";
    assert_eq!(errors(program), [""; 0]);
}

#[test]
fn a_phrase_may_define_a_type_again() {
    let (project, file) = checked(
        "type t = A;;\ntype t = A | B;;\nmodule M = struct end;; module M = struct end;; B",
    );
    let codes = project.view(file).diagnostics().into_iter().map(|it| it.code.to_string());
    assert_eq!(Vec::from_iter(codes), ["toplevel-only"; 2]);
    rejects("type t = A type t = B", "duplicate-name");
    rejects(";; module M = struct type t = A;; type t = B end", "duplicate-name");
}

#[test]
fn corners_of_older_versions() {
    let valid = [
        "module C = struct type t = Red end let rec f () = g ~c:Red () and g ?(c : C.t = C.Red) () = ignore c",
        "module type S = sig type t = .. type t += Oops end with type t := exn",
        "let s = {é|a|é}",
    ];
    assert_eq!(valid.map(errors), [[""; 0]; 3]);
    rejects("module type G = sig module B = struct type t end end", "syntax-error");
}
