use crate::fixture::check;

#[test]
fn every_kind_of_node_has_a_type() {
    check(
        r#"
type 'a box = { item : 'a } and shape = Dot | Line of int * int
let f { item } (s : shape) =
(*    ^^^^^^^^ hover: int box *)
(*                  ^^^^^ hover: type shape = Dot | Line of int * int *)
  match s with Line (a, _) -> a + item | Dot -> (String.length "x")
(*             ^^^^ hover: int * int -> shape *)
(*                      ^ hover: int *)
(*                              ^ hover: ( + ) : int -> int -> int *)
(*                                              ^^^^^^^^^^^^^^^^^^^ hover: int *)
(*                                                             ^^^ hover: string *)
let g = { item = Some 1 }.item
(*               ^^^^ hover: int -> int option | 'a -> 'a option *)
(*                        ^^^^ hover: int option | 'a *)
"#,
    );
}

#[test]
fn a_variable_keeps_its_name_throughout_a_definition() {
    check(
        r"
let compose f g x = let pair y = (y, x) in f (g (snd (pair 1)))
(*  ^^^^^^^ hover: ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b *)
(*            ^ hover: 'c -> 'a *)
(*              ^ hover: 'c *)
(*                      ^^^^ hover: 'd -> 'd * 'c *)
(*                                                    ^^^^ hover: int -> int * 'c | 'd -> 'd * 'c *)
",
    );
}

#[test]
fn a_weak_variable_shows_what_the_file_makes_of_it() {
    check(
        r"
let cell = ref [] and other = ref None
(*  ^^^^ hover: int list ref *)
(*                    ^^^^^ hover: '_weak1 option ref *)
let () = cell := [1]
let f (x : 'n) = x + 1
(*         ^^ hover: 'n = int *)
",
    );
}

#[test]
fn broken_definitions_have_hovers_too() {
    check(
        r"
let f n s = (n + 1)) ^ String.trim s
(*                 ^ error[syntax-error] *)
(*    ^ hover: int *)
(*                                 ^ hover: string *)
",
    );
}

#[test]
fn inside_a_structure() {
    check(
        r"
module F (X : Set.OrderedType) = struct
  type t = Leaf | Node of X.t
  let single x = Node x
(*    ^^^^^^ hover: X.t -> t *)
end
module I = F (Int)
let one = I.single 1
(*  ^^^ hover: I.t *)
",
    );
}
