//! `run` and `repl`.

use expect_test::expect;

use crate::shell::{folder, run, run_in};

#[test]
fn a_program_has_its_arguments_its_input_its_files_and_its_status() {
    let text = "let () = Out_channel.with_open_text Sys.argv.(1) (fun file -> output_string file (read_line ()));
        print_string (In_channel.with_open_text \"a b\" In_channel.input_all ^ Sys.argv.(2) ^ __FILE__);
        at_exit (fun () -> prerr_string \"bye\"); exit 259";
    let folder = folder(&[("src/main.ml", text)]);
    let run = run_in(&folder, &["run", "src/main.ml", "--", "a b", "--help"], "typed\n");
    assert_eq!((run.status, &*run.out, &*run.err), (3, "typed--helpsrc/main.ml", "bye"));
}

#[test]
fn modules_run_once_each_before_those_that_use_them() {
    let files = [
        (
            "main.ml",
            "open Shape let () = print_string \"main \"; print_int (area unit_square + Base.size)",
        ),
        ("shape.mli", "type t val unit_square : t val area : t -> int"),
        (
            "shape.ml",
            "type t = int let () = print_string \"shape \" let unit_square = Base.size let area s = s * s",
        ),
        ("base.ml", "let () = print_string \"base \" let size = 2"),
        ("unused.ml", "let () = print_string \"unused\" + 1"),
    ];
    let run = run_in(&folder(&files), &["run", "main.ml"], "");
    assert_eq!((run.status, &*run.out), (0, "base shape main 6"), "{}", run.err);
}

#[test]
fn a_dune_project_runs_with_its_libraries_and_its_flags() {
    let files = [
        ("dune-project", "(lang dune 3.0)"),
        ("lib/dune", "(library (name geometry))"),
        ("lib/point.ml", "exception Far let origin = 0"),
        ("lib/line.ml", "let length n = if n > 9 then raise Point.Far else n - Point.origin"),
        ("bin/dune", "(executable (name main) (libraries geometry str) (flags -open Geometry))"),
        (
            "bin/main.ml",
            "module G = Geometry let () = print_int (Line.length 2); try ignore (G.Line.length 10) with Geometry.Point.Far -> print_string (Str.quote \".\")",
        ),
    ];
    let run = run_in(&folder(&files), &["run", "bin/main.ml"], "");
    assert_eq!((run.status, &*run.out), (0, "2\\."), "{}", run.err);
}

#[test]
fn a_script_runs_what_it_uses_in_place() {
    let files = [
        (
            "main.ml",
            "print_string \"1\";;\n#use \"part.ml\";;\n#mod_use \"tools.ml\";;\nprint_int (length [ x ] + Tools.y)",
        ),
        ("part.ml", "open List let x = print_string \"2\""),
        ("tools.ml", "let y = 2"),
    ];
    let run = run_in(&folder(&files), &["run", "main.ml"], "");
    assert_eq!((run.status, &*run.out), (0, "123"), "{}", run.err);
}

#[test]
fn nothing_runs_if_a_file_has_errors_or_needs_a_generator() {
    let files = [
        ("main.ml", "let () = print_string \"ran\"; print_int Helper.n"),
        ("helper.mli", "val n : int"),
        ("helper.ml", "let n = 1 + true"),
        ("lexing_main.ml", "let () = print_string \"ran\"; Lexer.token (Lexing.from_string \"\")"),
        ("lexer.mll", "rule token = parse _ { () }"),
    ];
    let folder = folder(&files);
    let run = run_in(&folder, &["run", "main.ml"], "");
    assert_eq!((run.status, &*run.out), (1, ""));
    assert!(
        run.err.contains("helper.ml:1:13") && run.err.ends_with("not run, because of this error\n"),
        "{}",
        run.err
    );
    let run = run_in(&folder, &["run", "lexing_main.ml"], "");
    assert_eq!((run.status, &*run.out), (2, ""));
    expect![[r#"
        error[cannot-run]: `Lexer` is a lexer that `ocamllex` has to generate
          ┌─ lexing_main.ml:1:30
          │
        1 │ let () = print_string "ran"; Lexer.token (Lexing.from_string "")
          │                              ^^^^^^^^^^^
          │
          = nothing was run; install OCaml and use `dune exec` or `ocaml`, or do without this

    "#]]
    .assert_eq(&run.err);
    assert_eq!(run_in(&folder, &["run", "helper.mli"], "").status, 2);
    assert_eq!(run_in(&folder, &["run", "absent.ml"], "").status, 2);
}

#[test]
fn a_failure_is_drawn_at_its_line_in_its_file() {
    let files = [
        ("main.ml", "let () = print_string \"so far\"\nlet () = print_int (1 + Stats.report [])"),
        (
            "stats.ml",
            "let mean l =\n  List.fold_left ( + ) 0 l / List.length l\nlet report l = 2 * mean l",
        ),
    ];
    let run = run_in(&folder(&files), &["run", "main.ml"], "");
    assert_eq!((run.status, &*run.out), (2, "so far"));
    expect![[r#"
        error[uncaught-exception]: `0` is divided by zero
          ┌─ stats.ml:2:3
          │
        2 │   List.fold_left ( + ) 0 l / List.length l
          │   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ `0 / 0` raises `Division_by_zero`
          │
          = the calls that led here:
            report []  from main.ml:2
            mean []    from stats.ml:3

    "#]]
    .assert_eq(&run.err);
}

#[test]
fn a_programs_values_cannot_reach_the_terminal_through_a_message() {
    let text = "open OUnit2 let () = run_test_tt_main (\"\\027[2J\" >:: fun _ -> assert_failure \"\\027[2J\")";
    for text in [text, "let () = failwith \"\\027[2J\\u{202E}\""] {
        let run = run(&["run", "-"], text);
        assert!(run.err.contains("[2J") && !run.err.contains(['\x1b', '\u{202E}']), "{}", run.err);
    }
}

#[test]
fn ounit2_is_checked_and_run_whether_or_not_it_is_installed() {
    let text = "open OUnit2
let suite = \"lists\" >::: [
  \"empty\" >:: (fun _ -> assert_raises (Failure \"hd\") (fun () -> List.hd []));
  \"rev\" >: test_case (fun _ -> assert_equal ~msg:\"reversed\" [ 2; 1 ] [ 1; 2 ]);
  \"close\" >:: (fun _ -> assert_equal ~cmp:cmp_float ~printer:string_of_float 0.3 (0.1 +. 0.2)) ]
let () = run_test_tt_main suite";
    let run = run_in(&folder(&[("test.ml", text)]), &["run", "test.ml"], "");
    assert!(
        run.status == 1
            && run.out.starts_with(".F.\nRan: 3 tests")
            && run.out.contains("Failures: 1"),
        "{}",
        run.out
    );
    expect![[r#"
        error[failed-test]: `assert_equal` expected `[2; 1]`, but got `[1; 2]`
          ┌─ test.ml:4:32
          │
        4 │   "rev" >: test_case (fun _ -> assert_equal ~msg:"reversed" [ 2; 1 ] [ 1; 2 ]);
          │                                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
          │
          = in the test `lists:1:rev`
          = reversed

    "#]]
    .assert_eq(&run.err);
    let typo = run_in(
        &folder(&[("test.ml", "open OUnit2 let n = List.lenght []")]),
        &["check", "test.ml"],
        "",
    );
    assert!(typo.status == 1 && typo.out.contains("length"), "{}", typo.out);
}

/// The answers of a session, and the first line of each of its diagnostics.
fn session(files: &[(&str, &str)], phrases: &str) -> String {
    let run = run_in(&folder(files), &["repl"], phrases);
    let is_shown = |line: &&str| line.starts_with(char::is_alphabetic) || line.contains("┌─");
    let problems: String =
        run.err.lines().filter(is_shown).flat_map(|it| [it.trim(), "\n"]).collect();
    format!("{}{problems}status {}\n", run.out, run.status)
}

#[test]
fn values_print_as_in_ocaml() {
    let phrases = r#"let rec ones = 1 :: ones;; type r = { mutable next : r option; tag : [ `A of int ] };;
let c = { next = None; tag = `A (-1) };; c.next <- Some c; c;;
let n, x = 1l, 0.1 +. 0.2 and s = "é\n";; [| Ok 'a'; Error (lazy 1, lazy (succ 1)) |];;
module M : sig type t type u = K of t val k : u end = struct type t = int type u = K of t let k = K 1 end;; M.k;;
ref [];; let r = ref [];; r := [ () ];; r;; exception E of int * string;; raise (E (1, ""));;
List.init 30 (fun i -> 1000 * i);; (* ;; *) "a;;b";; let _ = print_string "out";; let () = ();;"#;
    expect![[r#"
        val ones : int list = [1; <cycle>]
        type r = { mutable next : r option; tag : [ `A of int ]; }
        val c : r = {next = None; tag = `A (-1)}
        - : r = {next = Some <cycle>; tag = `A (-1)}
        val n : int32 = 1l
        val x : float = 0.300000000000000044
        val s : string = "é\n"
        - : (char, int lazy_t * int lazy_t) result array =
        [|Ok 'a'; Error (lazy 1, <lazy>)|]
        module M : sig type t type u = K of t val k : u end
        - : M.u = M.K <abstr>
        - : '_weak1 list ref = {contents = []}
        val r : '_weak2 list ref = {contents = []}
        - : unit = ()
        - : unit list ref = {contents = [()]}
        exception E of int * string
        Exception: E (1, "").
        - : int list =
        [0; 1000; 2000; 3000; 4000; 5000; 6000; 7000; 8000; 9000; 10000; 11000;
         12000; 13000; 14000; 15000; 16000; 17000; 18000; 19000; 20000; 21000; 22000;
         23000; 24000; 25000; 26000; 27000; 28000; 29000]
        - : string = "a;;b"
        out- : unit = ()

        error[uncaught-exception]: `E (1, "")` was raised, and nothing caught it
        ┌─ phrase 14:1:1
        status 0
    "#]]
    .assert_eq(&session(&[], phrases));
}

#[test]
fn a_phrase_that_fails_defines_nothing_and_the_session_goes_on() {
    let phrases = "let a = 1;;\nlet a = 2 let b = List.hd [];;\nb;;\nlet a = a +\n  1.5;;\nlet a = (;;\ntype t = A;; type t = B;;
let r = ref None;; r := Some 1; failwith \"x\";; r := Some \"s\";;
Marshal.to_string;; let f x = _;; f a;; let rec g n = 1 + g (n + 1);; g 0;; read_line ();;\ntyped\na";
    expect![[r#"
        val a : int = 1
        Exception: Failure "hd".
        type t = A
        type t = B
        val r : '_weak1 option ref = {contents = None}
        Exception: Failure "x".
        val f : 'a -> 'b = <fun>
        val g : int -> int = <fun>
        Stack overflow during evaluation (looping recursion?).
        - : string = "typed"
        - : int = 1

        error[uncaught-exception]: `List.hd` wants a first element, but the list is `[]`
        ┌─ phrase 2:1:19
        error[unbound-name]: `b` is not defined here
        ┌─ phrase 3:1:1
        error[type-mismatch]: the right side of `+` should have type `int`, but `1.5` has type `float`
        ┌─ phrase 4:2:3
        error[syntax-error]: expected an expression after `(`
        ┌─ phrase 5:1:9
        error[uncaught-exception]: `Failure "x"` was raised, and nothing caught it
        ┌─ phrase 9:1:14
        error[type-mismatch]: the argument of `Some` should have type `int`, but `"s"` has type `string`
        ┌─ phrase 10:1:1
        error[cannot-run]: `Marshal.to_string` needs OCaml's own format for values
        ┌─ phrase 11:1:1
        error[typed-hole]: the run has reached a hole
        ┌─ phrase 12:1:11
        error[stack-overflow]: `g` recurses too deep
        ┌─ phrase 14:1:19
        status 0
    "#]].assert_eq(&session(&[], phrases));
}

#[test]
fn directives_use_show_trace_and_quit() {
    let files = [
        (
            "lib.ml",
            "let rec gcd a b = if b = 0 then a else gcd b (a mod b)\nlet scaled = k * 2\nlet bad = 1 / 0\nlet never = ()",
        ),
        ("loop.ml", "#use \"loop.ml\""),
        ("other.ml", "let () = print_string \"other\\n\" let v = 5"),
    ];
    let phrases = "let k = 4;; #use \"lib.ml\";; never;; #trace gcd;; gcd 4 0;; #untrace gcd;; gcd 4 2;; #trace k;;
#show gcd;; #show List.rev;; #show None;; #show nothing;; #use \"loop.ml\";; #use \"absent\";; #what;; Other.v;; Other.v;;
at_exit (fun () -> print_string \"bye\\n\");; #quit;; k;;";
    expect![[r#"
        val k : int = 4
        val gcd : int -> int -> int = <fun>
        val scaled : int = 8
        Exception: Division_by_zero.
        gcd is now traced.
        gcd <-- 4
        gcd --> <fun>
        gcd* <-- 0
        gcd* --> 4
        - : int = 4
        gcd is no longer traced.
        - : int = 2
        val gcd : int -> int -> int
        val rev : 'a list -> 'a list
        type 'a option = None | Some of 'a
        other
        - : int = 5
        - : int = 5
        - : unit = ()
        bye
        error[uncaught-exception]: `1` is divided by zero
        ┌─ lib.ml:3:11
        error[unbound-name]: `never` is not defined here
        ┌─ phrase 3:1:1
        hindsight: `k` is not a function that this session has defined
        hindsight: nothing is called `nothing`
        hindsight: `loop.ml` is used inside 32 other files, so perhaps it uses itself
        hindsight: the file `absent` cannot be read
        hindsight: there is no directive `#what` here; `#help;;` lists them
        status 0
    "#]]
    .assert_eq(&session(&files, phrases));
    assert_eq!(run_in(&folder(&files), &["repl", "other.ml"], "exit v;;").status, 5);
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_phrase_and_keeps_the_definitions() {
    use std::io::{BufRead, BufReader, Read, Write};
    use std::process::{Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process};

    let mut command = Command::new(crate::shell::PROGRAM);
    let mut child = command
        .arg("repl")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    input.write_all(b"let n = 7;;\n").unwrap();
    for work in ["while true do () done", "read_line ()", "Unix.sleep 1000"] {
        writeln!(input, "print_endline \"started\"; {work};;").unwrap();
        let mut wait_for = |wanted: &str| (&mut output).lines().any(|it| it.unwrap() == wanted);
        assert!(wait_for("started"));
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        assert!(wait_for("Interrupted."));
    }
    input.write_all(b"n;;\n").unwrap();
    drop(input);
    let mut rest = String::new();
    output.read_to_string(&mut rest).unwrap();
    assert_eq!((rest.as_str(), child.wait().unwrap().code()), ("- : int = 7\n\n", Some(0)));
}

#[test]
fn a_programs_own_handler_gets_what_nothing_catches_after_at_exit() {
    let outcome = |rest: &str| {
        let text = "let set () = Printexc.set_uncaught_exception_handler (fun e _ -> print_string (Printexc.to_string e))
            let () = at_exit (fun () -> print_string \"bye \")";
        let run = run_in(&folder(&[("a.ml", &format!("{text} {rest}"))]), &["run", "a.ml"], "");
        (run.status, run.out, run.err.is_empty())
    };
    assert_eq!(outcome("let () = set (); raise Not_found"), (2, "bye Not_found".into(), true));
    assert_eq!(outcome("let () = set ()"), (0, "bye ".into(), true));
    assert_eq!(outcome("let () = raise Not_found"), (2, "bye ".into(), false));
}

#[test]
fn a_function_knows_the_definitions_around_it() {
    let text = "module F (X : sig end) = struct
          let outer () = let inner _ = __FUNCTION__ in __FUNCTION__ :: inner 0 :: List.map (fun _ -> __FUNCTION__) [0]
        end
        module M = F (struct end)
        class c = object method m = __FUNCTION__ end
        let () = print_string (String.concat \" \" ((new c)#m :: M.outer ()))";
    let run = run_in(&folder(&[("a.ml", text)]), &["run", "a.ml"], "");
    assert_eq!(run.out, "A.c#m A.F.outer A.F.outer.inner A.F.outer.(fun)");
}
