//! Polymorphic variants, coercions and `constraint`.

use crate::fixture::{check, defines, misses, rejects};

const TAGS: &str = "type small = [ `A | `B of int ] type large = [ small | `C ]";

#[test]
fn a_tag_is_a_lower_bound_and_a_match_an_upper_one() {
    defines("", "let tags = [ `B 1; `A ]", "val tags : [> `A | `B of int ] list");
    defines("", "let f = function `A -> 1 | `B n -> n", "val f : [< `A | `B of int ] -> int");
    defines("", "let f = function `A -> 1 | _ -> 0", "val f : [> `A ] -> int");
    defines("", "let f = function Some `A -> 1 | _ -> 0", "val f : [> `A ] option -> int");
    defines(
        "",
        "let f = function `A, `A -> 1 | `B, _ -> 0",
        "val f : [< `A | `B ] * [< `A ] -> int",
    );
    defines(
        "",
        "let f x = (match x with `A -> 1 | `B -> 2) + (match x with `B -> 1 | `C -> 2)",
        "val f : [< `B ] -> int",
    );
    defines(
        "",
        "let f x = match x with `A -> x | `B -> `A",
        "val f : ([< `A | `B > `A ] as 'a) -> 'a",
    );
    rejects("let f = function `A -> 1 let n = f `B", "type-mismatch");
    rejects("let l = [ `A 1; `A ]", "type-mismatch");
    rejects("let f x = (match x with `A -> 1) + (match x with `B -> 1)", "type-mismatch");
}

#[test]
fn a_tag_that_is_only_allowed_may_have_two_types() {
    defines(
        "",
        "let f = function `A n -> n | `B -> 0 let g = function `A s -> String.length s | `B -> 0 let h x = f x + g x let n = h `B",
        "val h : [< `A of string & int | `B ] -> int val n : int",
    );
    rejects(
        "let f = function `A n -> n + 1 let g = function `A s -> String.length s let h x = f x + g x let n = h (`A 1)",
        "type-mismatch",
    );
}

#[test]
fn a_row_can_contain_itself() {
    defines(
        "",
        "let rec size = function `Nil -> 0 | `Cons (_, r) -> 1 + size r",
        "val size : ([< `Cons of 'b * 'a | `Nil ] as 'a) -> int",
    );
    check(
        "type 'a l = [ `Nil | `Cons of 'a * 'a l ] type m = [ `Nil | `Cons of int * m ] let f (l : int l) : m = l",
    );
    rejects(
        "type 'a l = [ `Nil | `Cons of 'a * 'a l ] type m = [ `Nil | `Cons of int * m ] let f (l : bool l) : m = l",
        "type-mismatch",
    );
    rejects("type 'a l = [ `Nil | `Cons of 'a list l ]", "invalid-declaration");
    rejects("let f x = x :: x", "infinite-type");
}

#[test]
fn a_weak_row_is_decided_later() {
    defines(
        "",
        "let r = ref `A let () = r := `B 1 let n = match !r with `A -> 0 | `B n -> n",
        "val r : [ `A | `B of int ] ref val n : int",
    );
    rejects("let r = ref `A let () = r := `B let n = (!r : [ `A ])", "type-mismatch");
}

#[test]
fn a_tag_that_no_case_has_is_only_missed() {
    misses("", "let f b = match (if b then `A else `B) with `A -> 0", "`B");
}

#[test]
fn a_named_set_of_tags() {
    defines(
        TAGS,
        "let f (s : small) = s let g : large -> small = function #small as s -> f s | `C -> `A",
        "val g : large -> small",
    );
    misses(TAGS, "let f (x : large) = match x with `A | `C -> 1", "`B _");
    rejects(
        &format!("{TAGS} {}", "let f (x : small) = match x with `C -> 1 | _ -> 0"),
        "type-mismatch",
    );
    rejects("type t = [> `A ]", "invalid-declaration");
    rejects("type t = [ int | `A ]", "invalid-declaration");
    rejects(
        "module M : sig val f : [> `A ] -> int end = struct let f `A = 1 end",
        "signature-mismatch",
    );
    check("module M : sig val f : [< `A ] -> [> `B ] end = struct let f _ = `B end");
}

#[test]
fn a_coercion_goes_only_to_a_supertype() {
    defines(TAGS, "let f (l : small list) = (l :> large list)", "val f : small list -> large list");
    defines(
        TAGS,
        "let f (g : large -> int) = (g :> small -> int)",
        "val f : (large -> int) -> small -> int",
    );
    defines(TAGS, "let f x = (x :> small)", "val f : [< `A | `B of int ] -> small");
    defines(
        "",
        "type id = private int let f (l : id list) = (l :> int list)",
        "val f : id list -> int list",
    );
    rejects(&format!("{TAGS} {}", "let f (l : large) = (l :> small)"), "type-mismatch");
    rejects(&format!("{TAGS} {}", "let f (r : small ref) = (r :> large ref)"), "type-mismatch");
    rejects("type id = private int let f (l : int list) = (l :> id list)", "type-mismatch");
}

#[test]
fn a_constraint_limits_the_arguments() {
    check(
        "module M : sig type +'a t constraint 'a = [> `A ] end = struct type 'a t = 'a list constraint 'a = [> `A ] end",
    );
    defines(
        "",
        "type 'a first = 'b constraint 'a = 'b * 'c let n : (int * bool) first = 1 let m = n + 1",
        "val m : int",
    );
    defines(
        "",
        "type 'a t = 'a list constraint 'a = int module type S = sig val f : 'a t -> 'a end",
        "sig val f : int t -> int end",
    );
    rejects("type 'a t = 'a list constraint 'a = int let l : string t = []", "type-mismatch");
    rejects("type 'a t = { x : 'a } constraint 'a = int let r = { x = true }", "type-mismatch");
    rejects("let f (x : 'a) (y : int as 'a) = x ^ \"\"", "type-mismatch");
}

#[test]
fn a_private_row_is_some_row_within_its_bounds() {
    let module =
        "module M : sig type t = private [< `A | `B > `A ] end = struct type t = [ `A ] end";
    defines(
        module,
        "let a : M.t = `A let f (x : M.t) = match x with `A -> 0 | `B -> 1",
        "val f : M.t -> int",
    );
    defines(module, "let f (x : M.t) = (x :> [ `A | `B ])", "val f : M.t -> [ `A | `B ]");
    misses(module, "let f (x : M.t) = match x with `A -> 0", "`B");
    rejects(&format!("{module} let b : M.t = `B"), "type-mismatch");
    rejects(&format!("{module} let f (x : M.t) = (x :> [ `A ])"), "type-mismatch");
    rejects(
        "module M : sig type t = private [> `A ] end = struct type t = [ `B ] end",
        "signature-mismatch",
    );
    defines(
        "type t = private [> `Nil | `Next of 'a ] as 'a",
        "let two : t = `Next (`Next `Nil)",
        "val two : t",
    );
    defines("module M = struct type t = private [> `A ] end", "include M", "type t = M.t");
}

#[test]
fn a_signature_repeats_the_constraints() {
    let module = |promised: &str, defined: &str| {
        format!("module M : sig type 'a t {promised} end = struct type 'a t = 'a {defined} end")
    };
    check(&module("constraint 'a = _ list", "constraint 'a = 'b list"));
    rejects(&module("", "constraint 'a = int"), "signature-mismatch");
    rejects(&module("constraint 'a = int", ""), "signature-mismatch");
}

#[test]
fn a_quantified_row_is_printed_with_its_name() {
    let record = "type r = { f : 'a. ([> `A ] as 'a) -> int; }";
    defines("", record, record);
}
