use hindsight_typeck::with_deep_stack;

use super::*;
use crate::ide::fixture::Fixture;

#[track_caller]
fn check(marked: &str, name: &str, expected: &str) {
    let Fixture { project, file, cursor } = Fixture::new(marked);
    let changes = rename(&project, file, cursor, name).expect(marked);
    let texts = changes.iter().map(|(file, edits)| {
        TextEdit::apply(project.source(*file).unwrap().text(), edits).unwrap()
    });
    assert_eq!(texts.collect::<Vec<_>>().join(" // "), expected);
}

#[track_caller]
fn refuses(marked: &str, name: &str, reason: &str) {
    let Fixture { project, file, cursor } = Fixture::new(marked);
    let refusal = rename(&project, file, cursor, name).unwrap_err().to_string();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn each_kind_of_name() {
    check("let $v = 1 let g v = v let h = v", "z", "let z = 1 let g v = v let h = z");
    check("let f = function $x, 0 | _, x -> x", "z", "let f = function z, 0 | _, z -> z");
    check("type t = A let f = function $A -> A", "B", "type t = B let f = function B -> B");
    check("type t = int let x : $t = 1", "u", "type u = int let x : u = 1");
    check("type 'a t = $'a list", "'b", "type 'b t = 'b list");
    check("module $M = struct let k = 1 end open M", "N", "module N = struct let k = 1 end open N");
}

#[test]
fn puns_are_written_out() {
    check("type r = {w : int} let f $w = {w}", "z", "type r = {w : int} let f z = {w = z}");
    check(
        "type r = {$w : int} let f {w : int} = w",
        "z",
        "type r = {z : int} let f {z : int = w} = w",
    );
}

#[test]
fn labels() {
    check(
        "let f ~$x:a = a let y x = f ~x + f ~x:1",
        "z",
        "let f ~z:a = a let y x = f ~z:x + f ~z:1",
    );
    check(
        "let f ?(x = 1) () = $x let y = f ~x:2 ()",
        "z",
        "let f ?x:(z = 1) () = z let y = f ~x:2 ()",
    );
    check("let f ~x = x let y = f ~$x:2", "z", "let f ~z:x = x let y = f ~z:2");
    check(
        "module M : sig val f : $x:int -> int end = struct let f ~x:a = a end",
        "z",
        "module M : sig val f : z:int -> int end = struct let f ~z:a = a end",
    );
    check(
        "let ( let* ) a f = f a let g $x = let* x in x",
        "z",
        "let ( let* ) a f = f a let g z = let* x = z in x",
    );
    refuses("let n = Option.value None ~$default:1", "z", "library");
}

#[test]
fn inside_unchecked_constructs() {
    check(
        "let $k = 1 let o = object method m = k end let t = `A k",
        "z",
        "let z = 1 let o = object method m = z end let t = `A z",
    );
    check(
        "let $k = 1 let o = object val k = 2 method m = k end",
        "z",
        "let z = 1 let o = object val k = 2 method m = k end",
    );
    check(
        "class a = object val $k = 1 end class b = object inherit a method m = {< k = k >} end",
        "z",
        "class a = object val z = 1 end class b = object inherit a method m = {< z = z >} end",
    );
    check(
        "module $M = struct let k = `A end let t = M.k",
        "N",
        "module N = struct let k = `A end let t = N.k",
    );
    refuses("type a = $X type b = X let t o = o#take X", "Z", "unchecked");
    refuses("class [$'a] c (x : 'a) = object method m : 'a = x end", "'b", "unchecked");
    check("type $'a t = [ `A of 'a ]", "'b", "type 'b t = [ `A of 'b ]");
    refuses("type $point = int [@@deriving show]", "z", "unchecked");
}

#[test]
fn signatures_follow() {
    check(
        "module M : sig type t = A end = struct type t = $A end let x = M.A",
        "B",
        "module M : sig type t = B end = struct type t = B end let x = M.B",
    );
    check(
        "let x = A.$y\n--- a.ml\nlet y = 1\n--- a.mli\nval y : int",
        "z",
        "let z = 1 // val z : int // let x = A.z",
    );
}

#[test]
fn a_type_that_repeats_anothers_members_follows() {
    check("type a = $P | Q type b = a = P | Q", "Z", "type a = Z | Q type b = a = Z | Q");
    check(
        "type a = {x : int} type b = a = {$x : int}",
        "z",
        "type a = {z : int} type b = a = {z : int}",
    );
    refuses("type 'a t = 'a option = $None | Some of 'a", "Z", "library");
}

#[test]
fn uses_in_labels_gadts_and_directives_follow() {
    check(
        "let $n = 1 let f ?(k = n) () = k let y = f ~k:n ()",
        "z",
        "let z = 1 let f ?(k = z) () = k let y = f ~k:z ()",
    );
    check(
        "let $n = 1 type _ t = I : int t let f : type a. a t -> a = function I -> n",
        "z",
        "let z = 1 type _ t = I : int t let f : type a. a t -> a = function I -> z",
    );
    check("let $n x = x;;\n#trace n;;", "z", "let z x = x;;\n#trace z;;");
}

#[test]
fn in_a_broken_file() {
    check("let $a = 1\nlet b = (a +\nlet c = a ^ a", "z", "let z = 1\nlet b = (z +\nlet c = z ^ z");
}

#[test]
fn a_rename_may_mend_an_error() {
    check("let f ($x, x) = x", "y", "let f (y, x) = x");
}

#[test]
fn a_signature_keeps_the_definition_that_meets_it() {
    let items = "let size = 1 let $helper = 2";
    for program in [
        format!("{items}\n--- main.mli\nval size : int"),
        format!("module M : sig val size : int end = struct {items} end"),
        format!("module type S = sig val size : int end let m = (module struct {items} end : S)"),
        format!(
            "module M = struct {items} end module F (X : sig val size : int end) = X module N = F (M)"
        ),
        format!(
            "module M : sig module N : sig val size : int end end = struct module N = struct {items} end end"
        ),
        format!("{items}\n--- b.ml\nmodule M : sig val size : int end = Main"),
    ] {
        refuses(&program, "size", "taken");
    }
    let ordered = "type t = int let compare = (-) let $later a b = b - a";
    refuses(&format!("module S = Set.Make (struct {ordered} end)"), "compare", "taken");
    check(
        "let $helper = 2 let size = 1\n--- main.mli\nval size : int",
        "size",
        "let size = 2 let size = 1",
    );
}

#[test]
fn a_use_that_is_not_read_is_not_left_behind() {
    let is_refused = |user: String| {
        refuses(&format!("let $x = 1\n{user}"), "z", "unchecked code at main.hml:2");
    };
    let doubling = "let d x = (x, x) in ".to_owned() + &"let d x = d (d x) in ".repeat(30);
    let deep = "(".repeat(6_000) + "x" + &")".repeat(6_000);
    for value in [format!("{doubling} d x"), deep] {
        with_deep_stack(|| is_refused(format!("let n = {value}"))).unwrap();
    }
    for user in [
        "let s = [%string \"%{x}\"]".into(),
        "let s = {%string|%{x}|}".into(),
        "type t = { n : int [@default x] }".into(),
        "let s = [%string \"%{z}\"]".into(),
    ] {
        is_refused(user);
    }
    refuses("let f $x = [%string \"%{x}\"]", "z", "unchecked");
    refuses("let $x = 1\n--- b.ml\nlet s = [%string \"%{Main.x}\"]", "z", "b.ml:1");
    check("let f $x = x let s = [%string \"%{x}\"]", "z", "let f z = z let s = [%string \"%{x}\"]");
    check(
        "let $a = \"a\" (* a *) [@@warning \"-a\"]",
        "z",
        "let z = \"a\" (* a *) [@@warning \"-a\"]",
    );
}

#[test]
fn a_name_that_ocaml_refuses() {
    refuses("let f (x : $'a) = x", "'_b", "letter");
    refuses("let $f = 1", "effect", "keyword");
    refuses("\n--- a.ml\nlet f (x : $'a) = x", "α", "letter");
    check("let f (x : $'a) = x", "α", "let f (x : α) = x");
}

#[test]
fn refusals() {
    refuses("let f a = let $b = 1 in a + b", "a", "taken");
    refuses("let $f x = x let n = succ 1", "succ", "taken");
    refuses("let $f = 1 let n = g", "g", "taken");
    refuses("type t = $A | B", "B", "taken");
    refuses("let $f = 1", "match", "keyword");
    refuses("let $f = 1", "a b", "one word");
    refuses("let n = $succ 1", "next", "library");
    refuses("module S = Set.Make (struct type t = int let $compare = (-) end)", "c", "library");
    refuses("let x = $A.y\n--- a.ml\nlet y = 1", "B", "file");
}
