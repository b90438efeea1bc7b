//! First-class and recursive modules.

use crate::fixture::{check, defines, rejects};

const S: &str = "module type S = sig type t val zero : t end";

#[test]
fn a_package_carries_the_types_that_it_names() {
    defines(
        S,
        "let zero (type a) (module M : S with type t = a) = M.zero",
        "val zero : (module S with type t = 'a) -> 'a",
    );
    defines(
        S,
        "let m : (module S with type t = _) = (module struct type t = int let zero = 0 end)",
        "val m : (module S with type t = int)",
    );
    defines(
        S,
        "let m = (module Int : S with type t = int) module M = (val m) let n = M.zero + 1",
        "val n : int",
    );
    rejects(&format!("{S} {}", "let m = (module Int : S with type t = string)"), "type-mismatch");
    rejects(
        &format!("{S} {}", "let m = (module struct type t = int end : S)"),
        "signature-mismatch",
    );
    rejects(
        &format!("{S} {}", "let m = (module Int : S) module M = (val m) let n = M.zero + 1"),
        "type-mismatch",
    );
}

#[test]
fn an_unpacked_type_stays_in_its_scope() {
    rejects(&format!("{S} {}", "let zero (module M : S) = M.zero"), "escaping-type");
    rejects(&format!("{S} {}", "let f m = let (module M : S) = m in M.zero"), "escaping-type");
    rejects(
        &format!("{S} {}", "let f (module A : S) (module B : S) = A.zero = B.zero"),
        "type-mismatch",
    );
}

#[test]
fn the_signature_is_never_inferred() {
    rejects(&format!("{S} {}", "let m = (module Int)"), "type-mismatch");
    rejects(&format!("{S} {}", "let f m = let module M = (val m) in 1"), "type-mismatch");
    rejects(&format!("{S} {}", "let f (module M : S with type t = 'a) = 1"), "type-mismatch");
    check(&format!(
        "{S} {}",
        "let all : (module S) list = [ (module Int); (module Float) ] let f (m : (module S)) = let module M = (val m) in ignore M.zero"
    ));
}

#[test]
fn two_names_for_one_signature_make_one_type() {
    check(&format!(
        "{S} {}",
        "module type T = sig type t val zero : t end let f (m : (module S)) : (module T) = m"
    ));
    rejects(
        &format!(
            "{S} {}",
            "module type T = sig type t val one : t end let f (m : (module S)) : (module T) = m"
        ),
        "type-mismatch",
    );
}

#[test]
fn only_a_generative_functor_makes_new_types() {
    rejects(
        &format!("{S} {}", "let m = (module Int : S) module F (X : S) = (val m)"),
        "invalid-declaration",
    );
    rejects(
        &format!(
            "{S} {}",
            "module G () = struct type t end module F (X : S) = struct module M = G () end"
        ),
        "invalid-declaration",
    );
    check(&format!(
        "{S} {}",
        "module G () = struct type t end module F (X : S) () = struct module M = G () end"
    ));
}

#[test]
fn recursive_modules_see_each_others_signatures() {
    defines(
        "",
        "module rec Tree : sig type t = Node of Forest.t val compare : t -> t -> int end = struct type t = Node of Forest.t let compare (Node a) (Node b) = Forest.compare a b end and Forest : Set.S with type elt = Tree.t = Set.Make (Tree) let t = Tree.Node (Forest.singleton (Tree.Node Forest.empty))",
        "val t : Tree.t",
    );
    defines(
        "",
        "module rec A : sig type t val x : t end = struct type t = K of A.t option let x = K (Some (K None)) end",
        "module rec A : sig type t val x : t end",
    );
    rejects(
        "module rec A : sig val f : int -> bool end = struct let f _ = B.f \"\" end and B : sig val f : int -> bool end = struct let f = A.f end",
        "type-mismatch",
    );
    rejects(
        "module rec A : sig type t val x : t end = struct type t = int let x = 1 end let n = A.x + 1",
        "type-mismatch",
    );
    rejects(
        "module rec A : sig type t = B.t list end = A and B : sig type t = A.t end = B",
        "invalid-declaration",
    );
}

#[test]
fn a_module_type_can_be_filled_in() {
    defines(
        "",
        "module type S = sig module type T module M : T end module F (X : S with module type T = sig val n : int end) = struct let n = X.M.n end let b = true",
        "sig val n : int end val b : bool",
    );
    rejects(
        "module type S = sig module type T module M : T end module F (X : S with module type T = sig val n : int end) = struct let s = X.M.n ^ \"\" end",
        "type-mismatch",
    );
}

#[test]
fn a_signature_cannot_hide_a_type_that_a_value_needs() {
    rejects(
        &format!("{S} {}", "module type T = sig include S include sig type t val one : t end end"),
        "duplicate-name",
    );
    check(&format!("{S} {}", "module type T = sig include S include S with type t := t end"));
}

#[test]
fn two_signatures_make_one_type_only_if_their_items_agree() {
    let program = |ours: &str, theirs: &str| {
        format!(
            "module type A = sig {ours} end module type B = sig {theirs} end let f (m : (module A)) : (module B) = m"
        )
    };
    check(&program("type t type u = t list val x : u", "type t type u = t list val x : t list"));
    rejects(&program("type t val x : t", "type t val x : t list"), "type-mismatch");
    rejects(&program("type t = int", "type t = string"), "type-mismatch");
    rejects(&program("val f : 'a -> 'a", "val f : int -> int"), "type-mismatch");
    rejects(&program("val x : int val y : int", "val y : int val x : int"), "type-mismatch");
}

#[test]
fn a_package_constrains_only_a_plain_abstract_type() {
    let program = |items: &str, types: &str| {
        format!("module type A = sig {items} end type p = (module A with {types})")
    };
    rejects(&program("type 'a t", "type t = int"), "invalid-declaration");
    rejects(&program("type t = int", "type t = string"), "invalid-declaration");
    rejects(&program("type t", "type t = int and type t = int"), "duplicate-name");
}

#[test]
fn a_result_cannot_need_the_type_of_a_nameless_argument() {
    let program = |items: &str| {
        format!(
            "module F (X : sig type t end) = struct {items} end module M = F (struct type t = A end)"
        )
    };
    rejects(&program("let f (_ : X.t) = ()"), "escaping-type");
    check(&program("type u = X.t let f (_ : u) = ()"));
}

#[test]
fn a_recursive_module_needs_a_signature() {
    rejects("module rec A = struct end", "syntax-error");
}

/// Each length of `compare` makes the first try at inference run out of fuel at another point.
#[test]
fn a_recursive_module_leaves_the_library_as_it_was() {
    for length in 0..60 {
        let text = format!(
            "module rec T : sig type t = Leaf | Node of S.t val compare : t -> t -> int end =
               struct type t = Leaf | Node of S.t let compare _ _ = {}0 end
             and S : Set.S with type elt = T.t = Set.Make (T)
             let n : int = S.empty",
            "1 + ".repeat(length)
        );
        rejects(&text, "type-mismatch");
    }
}

#[test]
fn only_a_local_let_unpacks() {
    rejects(&format!("{S} let (module M : S) = raise Exit"), "invalid-pattern");
}
