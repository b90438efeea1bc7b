use crate::fixture::{check, checked, rejects, types};

#[test]
fn literals_and_builtin_forms() {
    types(
        r#"let a = (1, 1L, - 1.5, 'c', "s", (), [true], [|1|], lazy 0)
           let f s a = for i = 0 to 1 do a.(i) <- s.[i] done; while false do () done; assert true
           let g () = assert false"#,
        "val a : int * int64 * float * char * string * unit * bool list * int array * int lazy_t
         val f : string -> char array -> unit
         val g : unit -> 'a",
    );
    rejects("let n = 99999999999999999999", "invalid-literal");
}

#[test]
fn let_is_polymorphic_and_fun_is_not() {
    types("let p = let id x = x in (id 1, id true)", "val p : int * bool");
    types("let p = match [] with l -> (1 :: l, true :: l)", "val p : int list * bool list");
    rejects("let p id = (id 1, id true)", "type-mismatch");
    rejects("let p f = let g x = f x in (g 1, g true)", "type-mismatch");
}

#[test]
fn the_value_restriction_is_relaxed() {
    types("let l = List.rev [] let r = ref []", "val l : 'a list val r : '_weak1 list ref");
    types("let f = List.map (fun x -> x)", "val f : '_weak1 list -> '_weak1 list");
    types(
        "type 'a t = K of ('a -> int) let k = Fun.id (K (fun _ -> 0))",
        "type 'a t = K of ('a -> int) val k : '_weak1 t",
    );
    types("let f = (print_int 1; fun x -> x)", "val f : 'a -> 'a");
}

#[test]
fn a_later_definition_solves_a_weak_variable() {
    types(
        "let r = ref [] let s = ref [] let () = r := !s let () = s := [1]",
        "val r : int list ref val s : int list ref",
    );
    rejects("let r = ref [] let () = r := [1] let () = r := [true]", "type-mismatch");
    rejects("let r = ref [] type t = A let () = r := [A]", "escaping-type");
}

#[test]
fn recursion_is_monomorphic_without_an_annotation() {
    types(
        "let rec even n = n = 0 || odd (n - 1) and odd n = not (even n)",
        "val even : int -> bool val odd : int -> bool",
    );
    types("let rec f : 'a. 'a -> int = fun x -> f [x]", "val f : 'a -> int");
    rejects("let rec f x = f [x]", "infinite-type");
}

#[test]
fn a_recursive_value_must_be_constructible() {
    types(
        "let rec ones = 1 :: ones let rec f = let g = f in fun () -> g ()",
        "val ones : int list val f : unit -> 'a",
    );
    rejects("let rec n = n + 1", "invalid-recursion");
    rejects("let rec f = if true then fun x -> f x else succ", "invalid-recursion");
    rejects("let rec (a, b) = (1, 2)", "invalid-recursion");
}

#[test]
fn an_annotations_variable_is_one_unknown_unless_quantified() {
    types(
        "let f (x : 'n) = x + 1 let g (x : 'key) y = (x, y)",
        "val f : int -> int val g : 'key -> 'a -> 'key * 'a",
    );
    rejects("let f () = let g (x : 'a) = x in (g 1, g true)", "type-mismatch");
    rejects("let f : 'a. 'a -> 'a = succ", "type-mismatch");
    rejects("let f y = let g : 'a. 'a -> 'a = fun _ -> y in g", "escaping-type");
    rejects("let r : 'a. 'a list ref = ref []", "type-mismatch");
}

#[test]
fn a_string_is_a_format_where_one_is_wanted() {
    types(
        r#"let f = Printf.sprintf "%-3d %.*f %s %c %b %ld%%" let g p = Printf.printf (if true then "%a" else "%a!") p"#,
        "val f : int -> int -> float -> string -> char -> bool -> int32 -> string
         val g : (out_channel -> 'a -> unit) -> 'a -> unit",
    );
    rejects(r#"let s = Printf.sprintf "%y""#, "invalid-literal");
    rejects(r#"let s = let f = "%d" in Printf.sprintf f"#, "type-mismatch");
}

#[test]
fn lecture_notation() {
    types(
        r"let k = λx y. x let n = \f:B→Int. f true",
        "val k : 'a -> 'b -> 'a val n : (bool -> int) -> int",
    );
    types("let swap : ∀α β. α × β → β × α = λ(a, b). (b, a)", "val swap : α * β -> β * α");
}

#[test]
fn a_hole_says_what_it_wants() {
    check(
        r"
let f n = String.length _ + n
(*                      ^ error[typed-hole]: `string` *)
",
    );
}

#[test]
fn unused_variables_and_discarded_results() {
    check(
        r"
let f unused_parameter =
  let a = 1 and _b = 2 in
(*    ^ warning[unused-variable] *)
  let rec loop n = loop (n + 1) in
(*        ^^^^ warning[unused-variable] *)
  let (c, d) = (1, 2) in
  c + 1; print_int; ()
(*^^^^^ warning[discarded-result]: `int` *)
(*       ^^^^^^^^^ warning[discarded-result]: without being called *)
",
    );
}

#[test]
fn long_types_break_as_ocaml_breaks_them() {
    let (project, file) = checked(
        "type shape = Circle of float * float * float | Rectangle of float * float * float * float
         let f (a : shape list list) (b : shape option array) (c : (shape, string) result) = (a, b, c)",
    );
    expect_test::expect![[r#"
        type shape =
            Circle of float * float * float
          | Rectangle of float * float * float * float
        val f :
          shape list list ->
          shape option array ->
          (shape, string) result ->
          shape list list * shape option array * (shape, string) result
    "#]]
    .assert_eq(&project.view(file).signature());
}

#[test]
fn a_pipe_and_a_parameter_say_what_is_expected() {
    let types = "type a = X type b = X let take (_ : a list) = 1";
    check(&format!("{types} let n = [X] |> take"));
    check(&format!("{types} let f l = List.fold_left (fun (_ : a) _ -> X) X l"));
    check(&format!("{types} let f l = List.fold_left (fun x _ -> ignore (take [x]); X) X l"));
    check("module M = struct type r = { v : int } end let f = List.sort (fun a b -> a.M.v - b.v)");
    check(r#"let print = "%d" |> Printf.printf"#);
}
