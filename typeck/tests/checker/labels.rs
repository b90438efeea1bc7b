//! Labels, binding and indexing operators, `(type a)`, extensible variants and formats.

use hindsight_syntax::TextEdit;

use crate::fixture::{check, checked, rejects, types};

#[test]
fn labelled_arguments_commute() {
    types(
        "let f ~a ~b c = (a + c, b ^ \"\") let g = f ~b:\"\" let h = f 1 let n = f 1 ~b:\"\" ~a:2",
        "val f : a:int -> b:string -> int -> int * string val g : a:int -> int -> int * string
 val h : a:int -> b:string -> int * string val n : int * string",
    );
}

#[test]
fn a_full_call_may_omit_its_labels() {
    types("let f ~a ~b = a - b let n = f 1 2", "val f : a:int -> b:int -> int val n : int");
    rejects("let n = ListLabels.fold_left ( + ) 0 [1] + 1", "wrong-arity");
}

#[test]
fn a_parameter_is_called_in_one_order() {
    types("let g f = f ~a:1 ~b:true", "val g : (a:int -> b:bool -> 'a) -> 'a");
    rejects("let g f = f ~a:1 ~b:true + f ~b:true ~a:1", "type-mismatch");
}

#[test]
fn optional_parameters_get_their_defaults() {
    let f = "let f ?(by = 1) ?name n = ignore (name = Some \"\"); n + by";
    let signature = "val f : ?by:int -> ?name:string -> int -> int";
    for (call, ty) in [
        ("f 1", "int"),
        ("f 1 ?by:None", "int"),
        ("f ~name:\"\"", "?by:int -> int -> int"),
        ("List.map f [1]", "int list"),
        ("1 |> f ~by:2", "int"),
        ("(f : int -> int)", "int -> int"),
    ] {
        types(&format!("{f} let it = {call}"), &format!("{signature} val it : {ty}"));
    }
}

#[test]
fn a_call_that_waits_for_its_first_argument_is_generalised() {
    types(
        "let f ~a ~b = (a, b) let g = f ~b:1",
        "val f : a:'a -> b:'b -> 'a * 'b val g : a:'a -> 'a * int",
    );
}

#[test]
fn a_wrong_or_missing_label_is_named() {
    check(
        r#"
let area ~width ~height = width * height
let a = area ~widht:1 ~height:2
(*            ^^^^^ error[unbound-name]: no parameter `~widht`; it has `~width` and `~height` *)
let b = area ~width:1 2
(*      ^^^^^^^^^^^^^^^ error[wrong-arity]: the label `~height` *)
let c = area ~width:1 ~height:"2"
(*                            ^^^ error[type-mismatch]: the argument `~height` of `area` *)
let d = area ~height:1
(*            ^^^^^^ hover: ~height : int *)
"#,
    );
}

#[test]
fn a_wrong_or_missing_label_gets_a_fix() {
    for (call, mended) in [
        ("area ~widht:1 ()", "area ~width:1 ()"),
        ("fun widht -> area ~widht ()", "fun widht -> area ~width:widht ()"),
        ("area ~width:1 + 1", "area ~width:1 () + 1"),
        ("Option.value (Some 1) ~defualt:0", "Option.value (Some 1) ~default:0"),
        ("List.map ~f:succ [1]", "List.map succ [1]"),
        ("Option.value (Some 1) 0", "Option.value (Some 1) ~default:0"),
    ] {
        let program = |call| format!("let area ~width () = width + 0 let it = {call}");
        let (project, file) = checked(&program(call));
        let [only] = &project.view(file).diagnostics()[..] else { panic!("{call}") };
        assert_eq!(TextEdit::apply(&program(call), &only.fixes[0].edits), Some(program(mended)));
    }
}

#[test]
fn binding_and_indexing_operators() {
    types(
        "let ( let+ ) l f = List.map f l let ( and+ ) = List.combine let l = let+ a = [1] and+ b = [true] in (b, a)",
        "val ( let+ ) : 'a list -> ('a -> 'b) -> 'b list val ( and+ ) : 'a list -> 'b list -> ('a * 'b) list val l : (bool * int) list",
    );
    types(
        "let ( .%() ) = List.nth let c = ['a'].%(0)",
        "val ( .%() ) : 'a list -> int -> 'a val c : char",
    );
    rejects("let ( let* ) = Option.bind let n = let* x = Some 1 in x", "type-mismatch");
}

#[test]
fn a_locally_abstract_type_is_rigid_inside_and_general_outside() {
    types("let f (type a) (x : a) = [x]", "val f : 'a -> 'a list");
    rejects("let f (type a) (x : a) = x + 1", "type-mismatch");
    rejects("let f r = fun (type a) (x : a) -> r := x", "escaping-type");
}

#[test]
fn extensible_variants() {
    types(
        "type 'a t = .. type 'a t += A of 'a let f = function A n -> n + 1 | _ -> 0",
        "type 'a t = .. type 'a t += A of 'a val f : int t -> int",
    );
    rejects("type t = A type t += B", "invalid-declaration");
}

#[test]
fn the_formats_of_scanf_and_format() {
    types(
        "let f s = Scanf.sscanf s \"%d %_s %[^]%] %c\" (fun a b c -> (a, b, c))",
        "val f : string -> int * string * char",
    );
    types(
        "let f s r = Scanf.sscanf s \"%r\" r succ",
        "val f : string -> (Scanf.Scanning.in_channel -> int) -> int",
    );
    types("let f x = Format.asprintf \"@[<v %d>%(%b%)@]\" 1 \"%B\" x", "val f : bool -> string");
    rejects("let f = Printf.printf \"%(%d\"", "invalid-literal");
}
