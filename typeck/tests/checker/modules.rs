use crate::fixture::{check, checked, errors, rejects, squeeze, types};

/// The program has no error, and its signature ends in `last`.
#[track_caller]
fn ends_in(text: &str, last: &str) {
    assert_eq!(errors(text), [""; 0]);
    let (project, file) = checked(text);
    let signature = squeeze(&project.view(file).signature());
    assert!(signature.ends_with(last), "{signature}");
}

const S: &str =
    "module type S = sig type t val x : t end module A = struct type t = int let x = 1 end";

#[test]
fn structures_and_every_way_to_open_them() {
    let m = "module M = struct type t = A | B type r = { f : t } let a = A end";
    ends_in(
        &format!(
            "{m} let x = M.a let y = let open M in B let z = M.[A; B] let g M.{{ f }} r = [f; r.M.f]"
        ),
        "val x : M.t val y : M.t val z : M.t list val g : M.r -> M.r -> M.t list",
    );
    ends_in(&format!("{m} module N = M let x = N.a"), "module N = M val x : N.t");
    types("open struct let hidden = 1 end let x = hidden", "val x : int");
    rejects(&format!("{m} let x = a"), "unbound-name");
}

#[test]
fn a_signature_hides_and_specialises() {
    ends_in(&format!("{S} module M : S = A let y = M.x"), "module M : S val y : M.t");
    ends_in(
        &format!("{S} module M : S with type t = int = A let y = M.x + 1"),
        "module M : sig type t = int val x : t end val y : int",
    );
    ends_in(
        &format!("{S} module type T = S with type t := bool"),
        "module type T = sig val x : bool end",
    );
    ends_in(
        "module M : sig val r : int list ref end = struct let r = ref [] end",
        "sig val r : int list ref end",
    );
    rejects(&format!("{S} module M : S = A let y = M.x + 1"), "type-mismatch");
}

#[test]
fn a_mismatch_names_the_item_and_both_types() {
    check(
        r"
module M : sig val id : 'a -> 'a val gone : int type t = A | B end = struct
(*     ^ error[signature-mismatch]: the value `gone` *)
  let id x = x + 1
(*    ^^ error[signature-mismatch]: `id` has type `int -> int`, but the signature asks for `'a -> 'a` *)
  type t = B | A
(*     ^ error[signature-mismatch]: the type `t` has its constructors in another order than the signature *)
end
",
    );
    rejects(
        "module M : sig val r : 'a list ref end = struct let r = ref [] end",
        "signature-mismatch",
    );
    rejects("module M : sig type +'a t end = struct type 'a t = 'a ref end", "signature-mismatch");
    rejects("module M = Set.Make (struct type t = int end)", "signature-mismatch");
}

#[test]
fn include_keeps_types_equal() {
    ends_in(
        "module M = struct type t = A end module N = struct include M let l = [A; M.A] end",
        "module N : sig type t = M.t = A val l : t list end",
    );
    ends_in(
        &format!("{S} module type T = sig include S val y : t end"),
        "sig type t val x : t val y : t end",
    );
}

#[test]
fn functors_are_applicative() {
    let f = format!("{S} module F (X : S) : S = X");
    ends_in(
        &format!("{f} module B = F (A) module A2 = A module C = F (A2) let l = [B.x; C.x]"),
        "module C : sig type t = F(A).t val x : t end val l : B.t list",
    );
    rejects(&format!("{f} module B = F (A) module C = F (B) let l = [B.x; C.x]"), "type-mismatch");
    rejects(
        "module F () = struct type t = A end module B = F () module C = F () let l = [B.A; C.A]",
        "type-mismatch",
    );
    let sets =
        "module F (X : Set.OrderedType) = struct module S = Set.Make (X) end module B = F (Int)";
    ends_in(
        &format!("{sets} module C = Set.Make (Int) let s = C.union B.S.empty C.empty"),
        "val s : C.t",
    );
}

#[test]
fn a_nameless_arguments_types_are_written_out() {
    ends_in(
        "module F (X : sig type t end) = struct type u = X.t list end module B = F (struct type t = int end)",
        "module B : sig type u = int list end",
    );
}

#[test]
fn a_local_modules_types_stay_inside() {
    types(
        "let f l = let module S = Set.Make (Int) in S.elements (S.of_list l)",
        "val f : Int.t list -> Int.t list",
    );
    types("let f x = let module M = struct let y = x end in M.y", "val f : 'a -> 'a");
    rejects("let f () = let module M = struct type t = A end in M.A", "escaping-type");
}

#[test]
fn newer_library_values_hide_nothing() {
    types("let take = 1 open List let n = take + length (drop 1 [])", "val take : int val n : int");
}

#[test]
fn a_functor_that_is_an_argument_gives_its_own_types() {
    let program =
        "module type T = sig type t end module Twice (X : T) (F : functor (_ : T) -> T) = F (X)
        module M = Twice (Int) (functor (Y : T) -> struct type t = Y.t list end)";
    assert_eq!(crate::fixture::errors(&format!("{program} let x : M.t = [1]")), [""; 0]);
    assert_eq!(
        crate::fixture::errors(&format!("{program} let x : M.t = [true]")),
        ["type-mismatch"]
    );
}

#[test]
fn a_copy_of_a_module_keeps_the_types_that_a_functor_made_in_it() {
    let program =
        "module A = struct module T = Int module U = struct type t = int let compare = compare end
        module S = Set.Make (U) end module B = struct include A end module C = A";
    let errors = |line: &str| crate::fixture::errors(&format!("{program} {line}"));
    assert_eq!(errors("let x : A.S.t list = [B.S.empty; C.S.empty]"), [""; 0]);
    assert_eq!(errors("let x : Set.Make (A.T).t = B.S.empty"), ["type-mismatch"]);
}

#[test]
fn a_local_modules_abbreviation_of_an_abstract_type_becomes_a_variable() {
    types(
        "module type S = sig type t val all : t list end
        let all (type a) (module M : S with type t = a) = M.all",
        "module type S = sig type t val all : t list end val all : (module S with type t = 'a) -> 'a list",
    );
}

#[test]
fn an_annotation_may_quantify_only_some_variables() {
    types("let f : 'm. 'm -> 'a list -> 'a = fun _ l -> List.hd l", "val f : 'm -> 'a list -> 'a");
    types("let f : type m. m -> 'a -> 'a = fun _ x -> x", "val f : 'm -> 'a -> 'a");
}

#[test]
fn what_large_libraries_write() {
    for program in [
        "let size = LargeFile.pos_in",
        "module S : sig external raise : exn -> 'a = \"%raise\" end = Stdlib",
        "type t = | [@@deriving sexp]",
        "let () = Printf.printf !\"%{sexp: int}\" 1",
    ] {
        assert_eq!(crate::fixture::errors(program), [""; 0], "{program}");
    }
}

#[test]
fn a_module_type_with_no_definition_matches_only_itself() {
    let within = |items: &str| {
        format!(
            "module F (X : sig module type S module type T module A : S end) = struct {items} end"
        )
    };
    for items in [
        "open X.A",
        "include X.A",
        "let x = X.A.x",
        "type t = X.A(List).t",
        "module B : X.T = X.A",
        "module B : X.S = List",
        "module B : sig end = X.A",
    ] {
        rejects(&within(items), "signature-mismatch");
    }
    for items in [
        "module B : X.S = X.A",
        "module Y = X module B : Y.S = X.A",
        "include X module B : X.S = A module C : S = X.A",
        "module type U = X.S module G (B : U) = B module C : X.S = G (X.A)",
        "let a = (module X.A : X.S) module B : X.S = (val a)",
        "module Y : sig module type S module A : S end = X",
    ] {
        assert_eq!(errors(&within(items)), [""; 0], "{items}");
    }
}

#[test]
fn a_module_type_may_get_its_definition_later() {
    let given = "struct module type S = sig val x : int end module type U = S \
                 module A = struct let x = 1 end end";
    let wanted = "sig module type S module type U = S module A : U end";
    for source in [
        format!("module F (X : {wanted}) = X.A module B = F ({given}) let n = B.x"),
        format!(
            "module F (X : {wanted} with module type S = sig val x : int end) = struct let n = X.A.x end"
        ),
    ] {
        assert_eq!(errors(&source), [""; 0], "{source}");
    }
}
