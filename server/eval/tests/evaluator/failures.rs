//! What a failure says, and where.

use std::fmt::Write;

use expect_test::{Expect, expect};
use hindsight_eval::Machine;
use hindsight_typeck::{Elaborator, Isolated, Project};

use crate::{SMALL, outcome};

/// For each line of `programs`, the code that fails, the message, the notes and the calls.
#[track_caller]
fn check(programs: &str, expected: Expect) {
    let mut all = String::new();
    for text in programs.lines().map(str::trim) {
        let report = outcome(text, SMALL, u64::MAX).1.expect(text);
        let _ = writeln!(all, "{}: {}", &text[report.span.expect(text).range], report.message);
        let calls = report.calls.iter().map(|it| format!("in {}", it.text));
        report
            .notes
            .iter()
            .cloned()
            .chain(calls)
            .for_each(|it| _ = writeln!(all, "    {}", it.replace('\n', " / ")));
    }
    expected.assert_eq(&all);
}

#[test]
fn the_library_says_what_was_wrong_with_its_arguments() {
    check(
        r#"let _ = [| 1; 2 |].(2)
        let _ = "".[0]
        let _ = List.nth [ 1 ] 3
        let _ = String.sub "abc" 2 5
        let _ = Array.make (-1) 0
        let _ = List.map2 ( + ) [ 1; 2 ] [ 3 ]
        let _ = List.fold_right2 (fun _ _ l -> l) [ 1 ] [] []
        let _ = 7 mod 0
        let _ = List.map int_of_string [ "1"; "2\r" ]
        let _ = float_of_string "1,5"
        let _ = Option.get None
        let _ = Char.chr 300
        let _ = Hashtbl.find (Hashtbl.create 1) (1, 'a')
        module M = Map.Make (String) let _ = M.find "k" M.empty
        module S = Set.Make (Int) let _ = S.choose S.empty
        let _ = Queue.pop (Queue.create ())
        let _ = (succ, 1) = (succ, 1)
        let _ = read_line ()
        let _ = Scanf.sscanf "a" "%d" Fun.id
        let _ = Buffer.truncate (Buffer.create 1) 5"#,
        expect![[r#"
            [| 1; 2 |].(2): there is no index 2: this is an array with 2 elements, at the indexes 0 to 1
            "".[0]: there is no index 0: this is a string with no characters
            List.nth [ 1 ] 3: there is no index 3: this is a list with 1 element, at index 0
            String.sub "abc" 2 5: a string of length 3 has no part of length 5 that starts at index 2
            Array.make (-1) 0: a length cannot be negative, and this one is -1
            List.map2 ( + ) [ 1; 2 ] [ 3 ]: `List.map2` needs two of the same length, and these have 2 and 1 elements
            List.fold_right2 (fun _ _ l -> l) [ 1 ] [] []: `List.fold_right2` needs two of the same length, and these have 1 and 0 elements
            7 mod 0: `7` is divided by zero
            List.map int_of_string [ "1"; "2\r" ]: `"2\r"` is not an integer, since it ends with the `\r` of a Windows line end
            float_of_string "1,5": `"1,5"` is not a float
            Option.get None: `Option.get` wants a `Some`, but the option is `None`
            Char.chr 300: a character's code is from 0 to 255, and this one is 300
            Hashtbl.find (Hashtbl.create 1) (1, 'a'): the table has no key `(1, 'a')`
            M.find "k" M.empty: the map has no key `"k"`
            S.choose S.empty: the set is empty
            Queue.pop (Queue.create ()): the queue is empty
            (succ, 1) = (succ, 1): functions cannot be compared, and these values have functions in them
            read_line (): there is no more input to read
            Scanf.sscanf "a" "%d" Fun.id: the input does not fit the format, at character 0: character 'a' is not a decimal digit
            Buffer.truncate (Buffer.create 1) 5: `Buffer.truncate` raised `Invalid_argument "Buffer.truncate"`, and nothing caught it
        "#]],
    );
}

#[test]
fn the_users_calls_are_listed_with_their_arguments() {
    check(
        r#"let age name = List.assoc name [ ("ada", 36) ] let twice f x = 2 * f x let _ = twice age "bob"
        let f ?(a = 1) ?b ~c (d, e) = 1 / (a - 1) let _ = f ~a:1 ~c:(-2) ("x", 'y')
        let ( +! ) a b = if a < 0 then invalid_arg "negative" else a + b let _ = -1 +! 2
        let rec go n = if n = 0 then raise Exit else try 1 + go (n - 1) with Not_found -> 0 let _ = go 2
        let work n = Fun.protect ~finally:ignore (fun () -> List.hd [] + n) let _ = work 1
        let later = lazy (1 / 0) let force l = 1 + Lazy.force l let _ = force later
        let o = object method share n = 10 / n end let _ = o#share 0
        let half n = n / 0 let _ = try half 1 with effect _, _ -> 0
        let first () = try raise Exit with Exit -> () let second () = raise Exit let _ = first (); second ()"#,
        expect![[r#"
            List.assoc name [ ("ada", 36) ]: no pair in the list has the key `"bob"`
                in age "bob"
                in twice age "bob"
            1 / (a - 1): `1` is divided by zero
                in f ~a:1 ~c:(-2) ("x", 'y')
            invalid_arg "negative": `Invalid_argument "negative"` was raised, and nothing caught it
                in (-1) +! 2
            raise Exit: `Exit` was raised, and nothing caught it
                in go 0
                in go 1
                in go 2
            List.hd []: `List.hd` wants a first element, but the list is `[]`
                in (fun …) ()
                in work 1
            1 / 0: `1` is divided by zero
                in force <lazy>
            10 / n: `10` is divided by zero
                in #share 0
            n / 0: `1` is divided by zero
                in half 1
            raise Exit: `Exit` was raised, and nothing caught it
                in second ()
        "#]],
    );
}

#[test]
fn patterns_assertions_and_holes_show_their_values() {
    check(
        r#"let f a b = match a, b with 0, _ -> 0 let _ = f 1 "b"
        let Some x = (None : int option)
        let double n = n + 2 let () = assert (double 2 = 4 && double 5 < 7)
        let () = assert false
        let k = 1 let g x = x let f x y = let x = [ x ] in fun z -> _ let _ = f 1 2.5 "z"
        let o = object end let _ = o#missing
        let _ = (Obj.magic "a" : int) + 1
        let _ = (Obj.magic 1 : int -> int) 2"#,
        expect![[r#"
            match a, b with 0, _ -> 0: no pattern matches the value `(1, "b")`
                in f 1 "b"
            Some x: no pattern matches the value `None`
            assert (double 2 = 4 && double 5 < 7): this assertion does not hold: `7 < 7` is false
                nothing caught the exception `Assert_failure`
            assert false: this assertion does not hold
                nothing caught the exception `Assert_failure`
            _: the run has reached a hole
                the variables in scope: / k = 1 / y = 2.5 / x = [1] / z = "z"
                in (fun …) "z"
            o#missing: this object has no method `missing`
                the types of objects, and what `Obj.magic` gives, are not checked before a run
            (Obj.magic "a" : int) + 1: `"a"` is not an integer
                the types of objects, and what `Obj.magic` gives, are not checked before a run
            (Obj.magic 1 : int -> int) 2: `1` is not a function
                the types of objects, and what `Obj.magic` gives, are not checked before a run
        "#]],
    );
}

#[test]
fn a_stack_overflow_keeps_the_first_and_the_last_calls() {
    let report =
        outcome("let rec fact n = n * fact (n - 1) let _ = fact (-1)", SMALL, u64::MAX).1.unwrap();
    let count: usize = report.calls.iter().map(|it| 1 + it.omitted_before).sum();
    let texts = Vec::from_iter(report.calls.iter().map(|it| it.text.as_str()));
    assert_eq!(texts[0], format!("fact (-{count})"));
    assert_eq!(texts[texts.len() - 3..], ["fact (-3)", "fact (-2)", "fact (-1)"]);
}

#[test]
fn what_cannot_be_run_is_told_before_anything_is() {
    let text = "external f : int -> int = \"in_c\" let a = f 1, Marshal.to_string 1 [], [%x]
        module U = Unix module F (X : sig end) = struct end module _ = F (Gc) let b = U.time (), U.fork ()";
    let mut project = Project::default();
    let file = project.set("case.ml", text);
    project.check_program(file, &Isolated);
    let obstacles =
        Machine::default().load(Elaborator::default().program(&project, file)).unwrap_err();
    let lines = obstacles.iter().map(|it| format!("{}: {}\n", &text[it.span.range], it.message));
    expect![[r#"
        f: `f` is written in C, which Hindsight cannot run
        Marshal.to_string: `Marshal.to_string` needs OCaml's own format for values
        [%x]: this needs a preprocessor, which Hindsight does not run
        U.fork: `Unix.fork` needs the operating system, of which Hindsight has only the clock
    "#]]
    .assert_eq(&lines.collect::<String>());
}
