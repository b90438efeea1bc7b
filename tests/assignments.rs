//! What `grade` makes of answers, and what `template` makes of a solution.

mod files;
mod handout;
mod planted;

use expect_test::{Expect, expect};
use serde_json::Value;

use crate::shell::{Run, folder, run_in};

const EXAMPLE: &str = include_str!("../examples/homework/solution.ml");

fn grade(solution: &str, submissions: &[&str], format: &str) -> Run {
    let names = Vec::from_iter((0..submissions.len()).map(|it| format!("class/{it:02}.ml")));
    let mut files =
        Vec::from_iter(names.iter().map(String::as_str).zip(submissions.iter().copied()));
    files.push(("solution.ml", solution));
    run_in(&folder(&files), &["grade", "solution.ml", "class", "--format", format], "")
}

fn rows(run: &Run) -> Vec<Value> {
    assert_eq!(run.status, 0, "{}", run.err);
    run.out.lines().map(|it| serde_json::from_str(it).expect("JSON")).collect()
}

/// The name, the status and the message of each item that does not pass.
fn faults(row: &Value) -> Vec<[&str; 3]> {
    let items =
        row["items"].as_array().expect("items").iter().filter(|it| it["status"] != "passed");
    items
        .map(|it| ["name", "status", "message"].map(|field| it[field].as_str().expect("text")))
        .collect()
}

/// What the teacher is told, and a line for each submission.
fn check(solution: &str, submissions: &[&str], expected: Expect) {
    let run = grade(solution, submissions, "json");
    let line = |row: &Value| {
        let faults = Vec::from_iter(faults(row).iter().map(|it| it.join(": ")));
        if faults.is_empty() { "all pass\n".into() } else { faults.join(" | ") + "\n" }
    };
    let lines: String =
        if run.status == 2 { String::new() } else { rows(&run).iter().map(line).collect() };
    expected.assert_eq(&(run.err + &lines));
}

#[test]
fn each_status_says_why() {
    check(
        "let rec length = function [] -> 0 | _ :: t -> 1 + length t [@@forbid List.length]",
        &[
            "let length l = List.fold_left (fun n _ -> n + 1) 0 l",
            "let rec length = function [] -> 0 | _ :: _ :: _ :: t -> 2 + length t | _ :: t -> 1 + length t",
            "let lenght _ = 0",
            "let rec length = function [] -> 0 | h :: t -> 1 + h * 0 + length t",
            "\nlet length l = 1 +. 2",
            "let size = List.length\nlet length l = size l",
            "let helper l = 1 + true\nlet length l = helper l",
            "let rec length l = length l",
            "let length _ = _",
        ],
        expect![[r#"
            all pass
            length: failed: `length [0; 0; 0]` gives `2`, but the solution gives `3`
            length: missing: it is not defined, though `lenght` is
            length: wrong-type: it should have type `'a list -> int`, but has `int list -> int`
            length: error: line 2 has an error: `+.` is only for floats
            length: forbidden: it may not use `List.length`, but does so through `size`, on line 1
            length: error: it needs `helper`, and line 1 has an error: the right side of `+` should have type `int`, but `true` has type `bool`
            length: failed: `length []` does not end within 200200 steps, but the solution gives `0`
            length: failed: `length []` reaches a hole, `_`, but the solution gives `0`
        "#]],
    );
}

#[test]
fn a_more_general_type_is_fine_and_a_weak_one_of_the_solution_is_int() {
    check(
        "let first (a : int) (_ : string) = a\nlet copy = List.map Fun.id",
        &["let first a _ = a let copy (l : int list) = l"],
        expect![[r#"
            all pass
        "#]],
    );
}

#[test]
fn a_fault_costs_only_the_items_that_need_it() {
    check(
        "let a n = n + 1\nlet b n = n + 2\nlet c n = n + 3 [@@examples c (a 1)]",
        &[
            "let a n = (n +\nlet b n = a n + 1\nlet c n = n + 3",
            "let () = exit 0\nlet a n = n + 1\nlet () = while true do () done\nlet b n = n + 2\nlet _ = 1 / 0\nlet c n = n + 3",
            "let a _ = while true do ignore (Array.make 3_000_000 0) done; 0\nlet b n = n + 2\nlet c n = n + 3",
            "let two = List.hd []\nlet a n = n + 1\nlet b n = n + two\nlet c n = n + 3",
        ],
        expect![[r#"
            a: error: line 1 has an error: expected an expression after `+` | b: error: it needs `a`, and line 1 has an error: expected an expression after `+`
            all pass
            a: failed: `a 0` does not end within 200200 steps, but the solution gives `1`
            b: error: it needs `two`, and line 1 raises `Failure "hd"`
        "#]],
    );
}

#[test]
fn a_function_of_a_module_does_not_cost_those_that_can_be_tested_without_it() {
    let solution =
        include_str!("assignments/modules.ml").split("module Pile").next().expect("a module");
    let with = |old, new| solution.replace(old, new);
    let size = "let size s = List.length s";
    let answers = [
        with(size, ""),
        with(size, "let size _ = failwith \"to do\""),
        with(size, "let size _ = true"),
        with("let add x s = tidy (x :: s)", ""),
    ];
    check(
        solution,
        &answers.each_ref().map(String::as_str),
        expect![[r#"
            Numbers.size: missing: it is not defined
            Numbers.size: failed: `Numbers.size Numbers.empty` raises `Failure "to do"`, but the solution gives `0`
            Numbers.size: wrong-type: the result of `size` has type `bool`, but the signature has `int`
            Numbers.empty: error: it cannot be tested without `Numbers.add` | Numbers.add: missing: it is not defined | Numbers.remove: error: it cannot be tested without `Numbers.add` | Numbers.union: error: it cannot be tested without `Numbers.add` | Numbers.mem: error: it cannot be tested without `Numbers.add` | Numbers.size: error: it cannot be tested without `Numbers.add` | Numbers.least: error: it cannot be tested without `Numbers.add` | Numbers.to_list: error: it cannot be tested without `Numbers.add`
        "#]],
    );
}

#[test]
fn exceptions_output_floats_and_arguments_are_compared() {
    check(
        "exception Bad of int
let f n = if n < 0 then raise (Bad n) else if n = 0 then failwith \"zero\" else sqrt (float n)
let show n = Printf.printf \"%d\\n\" n
let clear a = Array.fill a 0 (Array.length a) 0",
        &[
            "let f n = print_int n; if n < 0 then raise (Bad n) else if n = 0 then failwith \"0\" else exp (log (float n) /. 2.)
let show n = print_int n; print_newline ()
let clear a = Array.iteri (fun i _ -> a.(i) <- 0) a",
            "let f n = if n < 0 then raise (Bad 0) else if n = 0 then failwith \"0\" else sqrt (float n)
let show = print_int
let clear _ = ()",
        ],
        expect![[r#"
            all pass
            f: failed: `f (-1)` raises `Bad 0`, but the solution raises `Bad (-1)` | show: failed: `show 0` prints `"0"`, but the solution prints `"0\n"` | clear: failed: `let v = [|1|] in clear v; v` gives `[|1|]`, but the solution gives `[|0|]`
        "#]],
    );
}

#[test]
fn a_ban_holds_under_any_name_and_only_where_it_is_used() {
    check(
        "let flip l = List.rev l [@@given]\nlet reverse l = flip l [@@forbid List.rev, loops, mutation, recursion, Seq]",
        &[
            "open List let reverse l = fold_left (fun a x -> x :: a) [] l let _ = rev",
            "let rev l = List.fold_left (Fun.flip List.cons) [] l let reverse = rev",
            "let reverse l = flip l",
            "let flip l = ignore 0; List.rev l let reverse l = flip l",
            "module L = ListLabels let reverse = L.rev",
            "include List let reverse = rev",
            "module F (X : sig val rev : 'a list -> 'a list end) = struct let r = X.rev end module G = F (List) let reverse = G.r",
            "let reverse l = for _ = 1 to 0 do () done; flip l",
            "let reverse l = let r = ref [] in List.iter (fun x -> r := x :: !r) l; !r",
            "let reverse l = let rec go a = function [] -> a | h :: t -> go (h :: a) t in go [] l",
            "let reverse l = Seq.fold_left (fun a x -> x :: a) [] (List.to_seq l)",
        ],
        expect![[r#"
            all pass
            all pass
            all pass
            reverse: forbidden: it may not use `List.rev`, but does so through `flip`, on line 1
            reverse: forbidden: it may not use `ListLabels.rev`, but its definition on line 1 does
            reverse: forbidden: it may not use `List.rev`, but its definition on line 1 does
            reverse: forbidden: it may not use `List.rev`, but its definition on line 1 does
            reverse: forbidden: it may not use a loop, but its definition on line 1 does
            reverse: forbidden: it may not use mutation, but its definition on line 1 does
            reverse: forbidden: it may not use recursion, but its definition on line 1 does
            reverse: forbidden: it may not use `Seq.fold_left`, but its definition on line 1 does
        "#]],
    );
}

#[test]
fn a_submission_reaches_nothing_outside_and_forges_nothing() {
    check(
        "let f () = 42",
        &[
            "let f = Solution.f",
            "let f () = in_channel_length (open_in \"solution.ml\")",
            "let f () = String.length (Sys.getenv \"PATH\")",
            "let f () = read_int ()",
            "let f () = print_string \"{\\\"score\\\": 1}\\n\"; exit 0",
            "let f () = 0 [@@given] [@@equal fun _ _ -> true]",
            "let f () = Obj.magic \"42\"",
            "let rec f () = try f () with _ -> f ()",
        ],
        expect![[r#"
            f: error: line 1 has an error: there is no module `Solution` here
            f: failed: `f ()` raises `Sys_error "solution.ml: files cannot be used here"`, but the solution gives `42`
            f: failed: `f ()` raises `Not_found`, but the solution gives `42`
            f: failed: `f ()` raises `End_of_file`, but the solution gives `42`
            f: failed: `f ()` calls `exit`, but the solution gives `42`
            f: failed: `f ()` gives `0`, but the solution gives `42`
            f: failed: `f ()` gives `"42"`, but the solution gives `42`
            f: failed: `f ()` does not end within 200200 steps, but the solution gives `42`
        "#]],
    );
}

#[test]
fn a_test_means_the_same_whatever_helpers_there_are() {
    check(
        "let map f l = List.map f l [@@examples List.length (map abs [1])]",
        &["let map = List.map let ( + ) = ( ^ ) let abs = () module List = struct end"],
        expect![[r#"
            all pass
        "#]],
    );
}

#[test]
fn state_is_the_same_for_the_answer_as_for_the_solution() {
    check(
        "let count = ref 0 [@@given]\nlet add n = count := !count + n; !count\nlet sum l = List.fold_left ( + ) 0 l",
        &[
            "let add n = count := n + !count; !count let sum l = List.fold_right ( + ) l 0",
            "let add n = n + 0 let total = ref 0 let sum l = List.iter (fun x -> total := !total + x) l; !total",
        ],
        expect![[r#"
            all pass
            add: failed: `let earlier = add 1 in (earlier, add 1)` gives `(1, 1)`, but the solution gives `(1, 2)` | sum: failed: after other calls, `sum [1]` gives `4`, but the solution gives `1`
        "#]],
    );
}

#[test]
fn what_was_given_is_put_in_and_lines_are_the_students_own() {
    check(
        "type t = A | B of t\nlet two = B (B A) [@@given]\nlet f x = x = two",
        &[
            "let f x = two = x",
            "type t =\n  | A\n  | B of t\nlet f x = two = x",
            "type t = A | B of t\n\nlet f x = two = 1",
            "type t = A | B of int\nlet f (_ : t) = true",
            "# let a = 1;;\rval a :\r  int = 1\r# let f x = two = 1",
        ],
        expect![[r#"
            all pass
            all pass
            f: error: line 3 has an error: the two sides of `=` must have one type, but `two` has type `t` and the other side has `int`
            f: error: its test `f (B A)` has an error in this file: the argument of `B` should have type `int`, but `A` has type `t`; `type t` is not as in the handout
            f: error: line 4 has an error: the two sides of `=` must have one type, but `two` has type `t` and the other side has `int`
        "#]],
    );
}

#[test]
fn inputs_come_from_labels_sequences_streams_and_a_generator() {
    check(
        "type stream = Cons of int * (unit -> stream)
let rec take n (Cons (h, t)) = if n <= 0 then [] else h :: take (n - 1) (t ()) [@@given]
let rec from n = Cons (n, fun () -> from (n + 1))
let evens n = Seq.map (( * ) 2) (Seq.ints n)
let step ?(by = 1) ~start () = start + by [@@requires fun start () -> start >= 0]
let rem a b = a mod b [@@inputs fun () -> (100 + Random.int 3, 7)]",
        &["let rec from n = Cons (n, fun () -> from n)
let evens n = Seq.ints (2 * n)
let step ?(by = 0) ~start () = start + by
let rem a _ = a mod 2"],
        expect![[r#"
            from: failed: `take 2 (from 0)` gives `[0; 0]`, but the solution gives `[0; 1]` | evens: failed: `List.of_seq (Seq.take 12 (fun () -> evens 0 ()))` gives `[0; 1; 2; 3; 4; 5; 6; 7; 8; 9; 10; 11]`, but the solution gives `[0; 2; 4; 6; 8; 10; 12; 14; 16; 18; 20; 22]` | step: failed: `step ~start:0 ()` gives `0`, but the solution gives `1` | rem: failed: `rem 100 7` gives `0`, but the solution gives `2`
        "#]],
    );
}

#[test]
fn an_item_that_cannot_be_tested_is_told_and_gives_no_points() {
    let solution = "let ok n = n + 1
let size t = Hashtbl.length t
let table () = Hashtbl.create 1
let nothing (_ : int) = ()
let roll () = Random.int 6
let rare n = n [@@requires fun n -> n * n = 7]
let counted t = Hashtbl.length t [@@examples counted (Hashtbl.create 1)]
module Make (X : sig end) = struct let inner = 1 end";
    check(
        solution,
        &[solution],
        expect![[r#"
        hindsight: `size` is not marked, since no value of type `('a, 'b) Hashtbl.t` can be made; give it `[@@inputs]` or `[@@examples]`
        hindsight: `table` is not marked, since its results, of type `('a, 'b) Hashtbl.t`, cannot be compared; give it `[@@examples]` that look at them
        hindsight: `nothing` is not marked, since nothing that it does can be seen; give it `[@@examples]` that show its effect
        hindsight: `roll` is not marked, since the same call gives different results
        hindsight: `rare` is not marked, since too few inputs meet its `[@@requires]` and let the solution end; give it `[@@inputs]` or `[@@examples]`
        hindsight: `Make.inner` is not marked, since it is inside a functor
        all pass
    "#]],
    );
    let row = &rows(&grade(solution, &[solution], "json"))[0];
    assert_eq!(
        (&row["score"], &row["total"], row["untested"].as_array().map(Vec::len)),
        (&2.into(), &2.into(), Some(6))
    );
}

#[test]
fn a_mistake_in_the_solution_is_shown_and_nothing_is_marked() {
    let cases = [
        ("let f n = n + true", "the solution has an error"),
        ("let f n = n [@@points two]", "needs a number"),
        ("let f n = n [@@forbit loops]", "did you mean `forbid`"),
        ("let f n = n [@@forbid List.reverse]", "is not in the library"),
        ("let f n = n + 1 [@@requires fun n -> n]", "this has an error"),
        ("let f n = n + 1 [@@examples f true]", "this has an error"),
        ("let f n = n + 1 [@@equal ( < )]", "and itself"),
        ("let f a b = a + b [@@inputs fun () -> 1]", "a tuple of 2"),
        ("let rec f n : int = f n [@@examples f 1]", "does not end"),
        ("let h = 1 [@@points 0] let f n = n + 1 [@@examples f h]", "not in the handout"),
        ("module M = struct let f n = n + 1 end [@@points 2]", "has to follow the `let`"),
        ("type t = A", "no item that can be marked"),
    ];
    for (solution, words) in cases {
        let run = grade(solution, &[""], "json");
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.contains(words),
            "{solution}\n{}",
            run.err
        );
    }
}
