use expect_test::{Expect, expect};
use hindsight_typeck::Isolated;

use super::*;

/// The first file is evaluated. A line `--- name` starts another.
fn findings(files: &str) -> (String, Findings) {
    let mut project = Project::default();
    let all = format!("main.ml\n{files}");
    let parts = all.split("\n--- ").map(|it| it.split_once('\n').unwrap());
    let file = Vec::from_iter(parts.map(|(name, text)| project.set(name, text)))[0];
    project.check_program(file, &Isolated);
    let mut evaluation = Evaluation::new(&project, file, || false).unwrap();
    let mut machine = Machine::new(LIMITS);
    while !evaluation.is_finished() {
        evaluation.step(&mut machine);
    }
    (project.source(file).unwrap().text().into(), evaluation.findings)
}

/// The program is what is expected, without the notes in `«»` and the warnings on lines of `!`.
#[track_caller]
fn check(expected: Expect) {
    let lines = expected.data().lines().map(str::trim_start);
    let lines = lines.filter(|it| !it.is_empty() && !it.starts_with("! "));
    let plain = |line: &str| -> String { line.split(['«', '»']).step_by(2).collect() };
    let program = Vec::from_iter(lines.map(plain)).join("\n");
    let (text, findings) = findings(&program);
    let mut shown = program.clone() + "\n";
    let mut notes = Vec::from_iter(&findings.notes);
    notes.sort_by_key(|it| it.after);
    for note in notes.into_iter().rev() {
        shown.insert_str(note.after.into(), &format!("«{}»", note.label));
    }
    for it in &findings.failures {
        shown += &format!("! {}: {}\n", &text[it.range], it.message.replace('\n', "; "));
    }
    expected.assert_eq(&shown);
}

#[test]
fn each_value_that_is_no_function_is_shown() {
    check(expect![[r#"
        let rec fact n = if n = 0 then 1 else n * fact (n - 1)
        let n = fact 5«⇒ 120»
        let double = ( * ) 2
        let q, r = (n / 7, n mod 7)«⇒ q = 17, r = 1»;;
        List.map double [q; r]«⇒ [34; 2]»;;
        let _ = "a\n"«⇒ "a\n"»
        let () = ()
        module M = struct
        let inner = Some (-n)«⇒ Some (-120)»
        end
        module F (X : sig end) = struct let hidden = 1 end
        let table : (int, int) Hashtbl.t = Hashtbl.create 1
        let long = List.init 100 Fun.id«⇒ [0; 1; 2; 3; 4; 5; 6; 7; 8; 9; 10; 11; 12; 13; 14; 15; 16; 1…»
    "#]]);
}

#[test]
fn a_mutable_value_is_shown_as_it_is_when_it_is_defined() {
    check(expect![[r#"
        let r = ref 1«⇒ {contents = 1}»
        let () = incr r
        let now = !r«⇒ 2»
    "#]]);
}

#[test]
fn what_is_printed_is_shown() {
    check(expect![[r#"
        let () = print_string "a"«▸ prints a»
        let n = Printf.printf "%d\n%d\n" 1 2; 3«▸ prints 1 ⏎ 2»«⇒ 3»
        let () = Format.printf "@[held back@]"«▸ prints held back»
        let () = print_newline ()«▸ prints "\n"»
        let () = prerr_string "\027[2J"«▸ prints �[2J»
    "#]]);
}

#[test]
fn an_assertion_holds_or_shows_both_sides() {
    check(expect![[r#"
        let rec length = function [] -> 1 | _ :: t -> 1 + length t
        let () = assert (length [] > 0 && true)«✓»
        let () =
        assert (length [1] = 2)«✓»;
        assert (length [] = 0)«✗ 1 = 0 is false»;
        assert true
        let () = if false then assert (1 = 2)
        let () = assert (List.mem 1 [])«✗ does not hold»
        ! assert (length [] = 0): this assertion does not hold: `1 = 0` is false
        ! assert (List.mem 1 []): this assertion does not hold
    "#]]);
}

#[test]
fn an_exception_is_a_warning_where_it_is_raised() {
    check(expect![[r#"
        let age name = List.assoc name [("ada", 36)]
        let a = age "bob"«▸ raises Not_found»
        let again = age "bob"«▸ raises Not_found»
        let b = a + 1
        let c = age "ada"«⇒ 36»
        let d = Other.first []«▸ raises Failure "hd"»
        --- other.ml
        let first l = 1 + List.hd l
        ! List.assoc name [("ada", 36)]: no pair in the list has the key `"bob"`
        ! Other.first []: `List.hd` wants a first element, but the list is `[]`
    "#]]);
}

#[test]
fn an_error_stops_only_what_uses_it() {
    check(expect![[r#"
        let x = 1«⇒ 1»
        let x = x + "one"
        let y = x + 1
        let f n = n +
        let z = f 2
        let a = [|1|]«⇒ [|1|]»
        let bad = a.(0) ^ ""
        let w = a.(0) + Other.good«⇒ 3»
        let v = Other.bad
        let unfinished n = if n = 0 then 0 else _
        let u = unfinished 0«⇒ 0»
        let t = unfinished 1«▸ reaches a hole»
        --- other.ml
        let bad = 1 + ""
        let good = 2
    "#]]);
}

#[test]
fn nothing_comes_of_input_files_or_the_clock() {
    check(expect![[r#"
        let count = ref 0«⇒ {contents = 0}»
        let share () = 10 / !count
        let () = count := read_int ()«▸ reads input, so it has to be run»
        let each = share ()
        let line = try input_line (open_in "main.ml") with Sys_error _ -> print_string "no"; ""«▸ uses files, so it has to be run»
        let is_there = Sys.file_exists "main.ml"«▸ uses files, so it has to be run»
        let status = Sys.command "true"«▸ starts a command, so it has to be run»
        let first = Sys.argv.(1)«▸ reads the command line, so it has to be run»
        let home = Sys.getenv "HOME"«▸ reads the environment, so it has to be run»
        let time = Unix.time ()«▸ uses the clock, so it has to be run»
        let size = String.length (Marshal.to_string 1 [])
        let answer = lazy (read_line ())«⇒ <lazy>»
        let once = Lazy.force answer«▸ reads input, so it has to be run»
        let twice = Lazy.force answer
        let after = 1 + 1«⇒ 2»
    "#]]);
}

#[test]
fn a_run_that_does_not_end_says_so_and_is_no_warning() {
    check(expect![[r#"
        let rec spin n = spin (n + 1)
        let a : int = spin 0«▸ has not ended after 10 million steps»
        let rec fact n = n * fact (n - 1)
        let b = fact 1«▸ recurses too deep to be shown»
        let c = Array.make 100_000_000 0«▸ takes too much memory to be shown»
        let () = while true do print_string "again" done«▸ prints againagainagainagainagainagainagainagainagainagainagainagain…»«▸ has not ended after 10 million steps»
        let caught = try fact 1 with _ -> print_string "no"; 0«▸ takes too much memory to be shown»
        let d = 1 + 1«⇒ 2»
        let () = exit 3«▸ exits with status 3»
    "#]]);
}

#[test]
fn what_a_label_has_no_room_for_is_its_detail() {
    let (_, found) =
        findings("let l = List.init 400 Fun.id let rec f n = 1 + f (n - 1) let x = f 0 let y = 1");
    let details = Vec::from_iter(found.notes.iter().map(|it| it.detail.plain()));
    assert!(
        details[0].starts_with("[0; 1; 2;") && details[0].ends_with("398; 399]"),
        "{details:?}"
    );
    assert!(details[0].lines().all(|it| it.len() <= 80));
    assert!(details[1].contains("f 0\nf (-1)\nf (-2)"), "{details:?}");
    assert_eq!(details[2], "");
}

#[test]
fn a_failed_test_is_a_warning_at_its_assertion() {
    check(expect![[r#"
        open OUnit2
        let suite = "all" >::: ["sum" >:: (fun _ -> assert_equal 3 (1 + 1)); "fine" >:: ignore]
        let () = run_test_tt_main suite«▸ prints F. ⏎ Ran: 2 tests in: 0.00 seconds. ⏎ FAILED: Cases: 2 Tried…»«▸ exits with status 1»
        ! assert_equal 3 (1 + 1): `assert_equal` expected `3`, but got `2`; in the test `all:0:sum`
    "#]]);
}

#[test]
fn a_program_can_be_evaluated_with_any_part_cut_out() {
    let program = "type 'a tree = Leaf | Node of { left : 'a tree; mutable item : 'a }
        exception Empty of int
        module F (X : sig val n : int end) = struct let twice ?(by = 2) () = by * X.n end
        module M = F (struct let n = 3 end)
        open M
        let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
        let t, [l] = (Node { left = Leaf; item = twice () }, [lazy (`A 1.5)])
        class c x = object val mutable v = x method get = v end
        let () = match t with Node n when even n.item -> n.item <- (new c 1)#get | _ -> raise (Empty 1);;
        assert (t <> Leaf); for i = 1 to 2 do Printf.printf \"%d\" i done";
    assert_eq!(findings(program).1.notes.len(), 3);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let start = random.usize(..program.len());
        let end = program.len().min(start + random.usize(1..12));
        let (text, found) = findings(&[&program[..start], &program[end..]].concat());
        assert!(found.notes.iter().all(|it| usize::from(it.after) <= text.len()), "{text}");
    }
}
