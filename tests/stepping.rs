//! Evaluations step by step and witnesses, on the command line and over the protocol.

use expect_test::{Expect, expect};
use serde_json::{Value, json};

use crate::editor::{Editor, URI, at, range};
use crate::shell::{Run, folder, run_in};

const PROGRAM: &str = "type tree = Leaf | Node of tree * int * tree
type point = { x : int; mutable y : int }
exception Stop of int
module Geo = struct type t = Dot | Line of int let size = function Dot -> 0 | Line n -> n end
module Table = Map.Make (Int)
let rec fact n = if n = 0 then 1 else n * fact (n - 1)
let rec last = function [ x ] -> x | _ :: rest -> last rest | [] -> raise Not_found
let k = 1
let add_k n = n + k
let k = 50
let counter = ref 0
let () = counter := 10
let line = read_line ()
let rec stay n = if n = 0 then 0 else stay n
let rec grow n = 1 + grow (n + 1)
let scale ?(by = 2) ~size () = by * size
let broken = unknown_name
";

fn trace(expression: &str, flags: &[&str]) -> Run {
    run_in(
        &folder(&[("a.ml", PROGRAM)]),
        &[&["trace", "a.ml", "-e", expression], flags].concat(),
        "",
    )
}

/// The terms of each expression's steps, and how it ends unless that is with a value.
fn check(expressions: &[&str], expected: Expect) {
    let show = |expression: &&str| {
        let json = trace(expression, &["--format", "json"]).json();
        let terms = json["steps"]
            .as_array()
            .expect("steps")
            .iter()
            .map(|it| it["term"].as_str().expect("a term"));
        let ending = json["message"].as_str().filter(|_| json.get("value").is_none());
        let lines =
            terms.chain(ending).map(|it| it.split_whitespace().collect::<Vec<_>>().join(" "));
        lines.collect::<Vec<_>>().join("\n  ") + "\n"
    };
    expected.assert_eq(&expressions.iter().map(show).collect::<String>());
}

#[test]
fn no_name_is_captured_or_mistaken() {
    check(
        &[
            "add_k k",
            "(fun f -> let k = 2 in f k) (fun n -> n + k)",
            "let g n = let f x = x + n in f in g 1 (g 2 0)",
            "(\\x. \\y. x) 1",
        ],
        expect![[r#"
            add_k k
              add_k 50
              50 + 1
              51
            (fun f -> let k = 2 in f k) (fun n -> n + k)
              let k' = 2 in (fun n -> n + k) k'
              (fun n -> n + k) 2
              2 + k
              2 + 50
              52
            let g n = let f x = x + n in f in g 1 (g 2 0)
              let g n = let f x = x + n in f in g 1 (g 2 0)
              let g n = let f x = x + n in f in g 1 ((let f x = x + 2 in f) 0)
              let g n = let f x = x + n in f in let f x = x + 2 in g 1 (f 0)
              let g n = let f x = x + n in f in g 1 (0 + 2)
              let g n = let f x = x + n in f in g 1 2
              (let f x = x + 1 in f) 2
              let f x = x + 1 in f 2
              2 + 1
              3
            (fun x y -> x) 1
              fun y -> 1
        "#]],
    );
}

#[test]
fn parentheses_are_there_only_where_they_are_needed() {
    check(
        &[
            "2 - (3 - 4) * - (1 + 1)",
            "match 0 with 0 -> (match 1 with _ -> Some (0 - 1)) | _ -> None",
            "!(ref succ) 1 :: [2]",
        ],
        expect![[r#"
            2 - (3 - 4) * (- (1 + 1))
              2 - (3 - 4) * (-2)
              2 - (-1) * (-2)
              2 - 2
              0
            match 0 with 0 -> (match 1 with _ -> Some (0 - 1)) | _ -> None
              match 1 with _ -> Some (0 - 1)
              Some (0 - 1)
              Some (-1)
            !(ref succ) 1 :: [2]
              let r1 = ref succ in !r1 1 :: [2]
              succ 1 :: [2]
              2 :: [2]
              [2; 2]
        "#]],
    );
}

#[test]
fn data_labels_and_modules_are_written_as_ocaml() {
    check(
        &[
            "Geo.size (Line 2)",
            "{ { x = 1; y = 2 } with x = 3 }.x",
            "scale ~size:3 ()",
            "Table.(cardinal (add 1 'a' empty))",
            "[1] |> List.map fact",
        ],
        expect![[r#"
            Geo.size (Geo.Line 2)
              match Geo.Line 2 with Geo.Dot -> 0 | Geo.Line n -> n
              2
            {{x = 1; y = 2} with x = 3}.x
              let v1 = {x = 1; y = 2} in {v1 with x = 3}.x
              let v2 = {x = 3; y = 2} in v2.x
              3
            scale ~size:3 ()
              let by = match None with Some x -> x | _ -> 2 in by * 3
              let by = 2 in by * 3
              2 * 3
              6
            Table.cardinal (Table.add 1 'a' Table.empty)
              let v1 = Table.add 1 'a' Table.empty in Table.cardinal v1
              1
            [1] |> List.map fact
              List.map fact [1]
              [1]
        "#]],
    );
}

#[test]
fn an_exception_goes_to_its_handler_or_ends_the_evaluation() {
    check(
        &[
            "try 1 + raise (Stop 2) with Stop n when n > 5 -> 0 | Stop n -> n",
            "1 + 1 / 0",
            "exit 3",
        ],
        expect![[r#"
            try 1 + raise (Stop 2) with | Stop n when n > 5 -> 0 | Stop n -> n
              try raise (Stop 2) with Stop n when n > 5 -> 0 | Stop n -> n
              if 2 > 5 then 0 else try raise (Stop 2) with Stop n -> n
              if false then 0 else try raise (Stop 2) with Stop n -> n
              try raise (Stop 2) with Stop n -> n
              2
            1 + 1 / 0
              1 + raise Division_by_zero
              raise Division_by_zero
              it raises `Division_by_zero`, and nothing catches that
            exit 3
              it exits with status 3
        "#]],
    );
}

#[test]
fn the_store_comes_before_each_term() {
    check(
        &[
            "let r = ref 0 in incr r; !r",
            "incr counter; !counter",
            "let s = Stack.create () in Stack.push 1 s; Stack.pop s",
            "let l = [1] in l == l",
        ],
        expect![[r#"
            let r = ref 0 in incr r; !r
              let r1 = ref 0 in let r = r1 in incr r; !r
              let r1 = ref 0 in incr r1; !r1
              let r1 = ref 1 in (); !r1
              let r1 = ref 1 in !r1
              1
            incr counter; !counter
              counter := 11; (); !counter
              counter := 11; !counter
              11
            let s = Stack.create () in Stack.push 1 s; Stack.pop s
              let v1 = Stack.create () in let s = v1 in Stack.push 1 s; Stack.pop s
              let v1 = Stack.create () in Stack.push 1 v1; Stack.pop v1
              let v1 = Stack.create () in Stack.push 1 v1; (); Stack.pop v1
              let v1 = Stack.create () in Stack.push 1 v1; Stack.pop v1
              1
            let l = [1] in l == l
              let v1 = [1] in let l = v1 in l == l
              let v1 = [1] in v1 == v1
              true
        "#]],
    );
}

#[test]
fn a_type_error_is_run_until_it_is_stuck_even_inside_the_library() {
    check(
        &["List.map (fun n -> n + \"1\") [0]"],
        expect![[r#"
        List.map (fun n -> n + "1") [0]
          (fun n -> n + "1") 0
          0 + "1"
          it reaches `0 + "1"`, and `"1"` is no number
    "#]],
    );
    let run = trace("1 + true", &[]);
    assert!(run.status == 1 && run.err.contains("OCaml would not run this"), "{}", run.err);
}

#[test]
fn a_long_evaluation_is_cut_and_an_endless_one_is_named() {
    let ending =
        |expression, flags: &[&str]| trace(expression, flags).out.lines().last().map(String::from);
    assert_eq!(
        ending("grow 0", &["--limit", "7"]).as_deref(),
        Some("It is cut off at the limit of 7 steps.")
    );
    assert_eq!(
        ending("stay 1", &[]).as_deref(),
        Some("It never ends, since `stay 1` calls itself with the same arguments.")
    );
    for endless in [
        "grow 0",
        "List.init 100000 Fun.id",
        "List.iter (fun () -> while true do () done) [()]",
        "Seq.length (Seq.ints 0)",
    ] {
        assert_eq!(
            trace(endless, &["--format", "json", "--limit", "10000"]).json()["outcome"],
            "cut",
            "{endless}"
        );
    }
}

#[test]
fn the_three_views_as_text() {
    let text = |expression, view| trace(expression, &["--view", view]).out;
    expect![[r#"
        Evaluation
        ──────────
           counter := k; print_int 1                                  ⟨counter = ref 10⟩
                      ─ name
        →  counter := 50; print_int 1                                 ⟨counter = ref 10⟩
           ───────────── operator
        →  (); print_int 1                                            ⟨counter = ref 50⟩
           ─────────────── sequence
        →  print_int 1                                                ⟨counter = ref 50⟩
           ─────────── library, prints `"1"`
        →  ()                                                         ⟨counter = ref 50⟩

        Calls and returns
        ─────────────────
           fact (last [0; 1])
                 ─────────── call
        →  fact (last [1])
                 ──────── tail call
        →  fact 1
           ────── call
        →  1 * fact 0
               ────── call
        →  1 * 1
               ─ from `fact 0`
        →  1
           ─ from `fact 1`

        Tree of calls
        ─────────────
        last [0; 1] → 1
        then last [1] → 1
        fact 1 → 1
        │ fact 0 → 1
    "#]]
    .assert_eq(
        &[text("counter := k; print_int 1", "steps"), text("fact (last [0; 1])", "calls,tree")]
            .join("\n"),
    );
}

#[test]
fn what_cannot_be_evaluated_is_refused_with_the_reason() {
    let refusal = |expression| {
        let run = trace(expression, &[]);
        assert_eq!(run.status, 2, "{expression}");
        run.err + run.out.lines().last().unwrap_or_default()
    };
    let all = [
        "fact (1",
        "fatc 1",
        "type t = int",
        "",
        "line",
        "broken",
        "open_in \"a.ml\"",
        "object end",
    ]
    .map(refusal);
    expect![[r#"
        error: `)` is missing, to close a `(`
          ┌─ input:1:7
          │
        1 │ fact (1
          │       ^


        error: `fatc` is not defined here; did you mean `fact`?
          ┌─ input:1:1
          │
        1 │ fatc 1
          │ ^^^^


        hindsight: give one expression, such as `f 1` or `let x = 1 in x + 1`

        hindsight: give one expression, such as `f 1` or `let x = 1 in x + 1`

        hindsight: line 13 of a.ml: this has to run first, but an evaluation that is shown step by step has no input, files or clock

        hindsight: line 17 of a.ml has an error: `unknown_name` is not defined here

        An evaluation that is shown step by step has no input, files or clock.
        Objects, effects and recursive modules cannot be shown step by step."#]].assert_eq(&all.join("\n"));
}

#[test]
fn a_name_that_a_syntax_error_hides_leads_to_that_error() {
    let folder = folder(&[("a.ml", "let one = 1\r` let two = 2\r")]);
    let run = run_in(&folder, &["trace", "a.ml", "-e", "one + two"], "");
    assert_eq!((run.status, &*run.out), (2, ""));
    assert!(run.err.starts_with("hindsight: line 2 of a.ml has an error"), "{}", run.err);
}

#[test]
fn a_users_text_stays_text_in_every_format() {
    let expression = r#"print_string "\027[2J</script>\\input{x}```""#;
    for format in ["text", "markdown", "latex", "html"] {
        let out = trace(expression, &["--format", format]).out;
        assert!(!out.contains('\x1b'), "{format}");
        assert!(format != "html" || out.matches("</script>").count() == 2);
        assert!(format != "latex" || !out.contains("\\input"));
        assert!(format != "markdown" || out.contains("````text"));
    }
}

/// Each line is a program, and gets the witness of each of its errors.
fn check_witnesses(programs: &str, expected: Expect) {
    let show = |program: &str| {
        let json = run_in(
            &folder(&[("a.ml", program)]),
            &["check", "--witness", "--format", "json", "a.ml"],
            "",
        )
        .json();
        let errors = json["diagnostics"]
            .as_array()
            .expect("a list")
            .iter()
            .filter(|it| it["severity"] == "error");
        let messages =
            errors.map(|it| it["witness"]["message"].as_str().unwrap_or("none").to_owned() + "\n");
        messages.collect::<String>()
    };
    expected.assert_eq(&programs.lines().map(show).collect::<String>());
}

#[test]
fn a_witness_is_a_small_call_that_gets_stuck() {
    check_witnesses(
        r#"let rec sumList = function [] -> [] | h :: t -> h + sumList t
type t = L | N of t * int let rec f = function L -> 0 | N (t, n) -> f t +. 1.
type s = { name : string; age : int } let old s = s.name > 18
let total a = let s = ref 0 in for i = 0 to Array.length a - 1 do s := s + a.(i) done
let rec rev = function [] -> [] | h :: t -> rev t :: h
let sign n = if n > 100 then "large"
let evens l = List.filter (fun x -> x mod 2) l
let f (x : int) : string = x
type t = P of int * int * int let f a = P (a, a)
module M = struct let twice ~f x = f (f x) ^ 1 end
let n = List.length "abc"
let f b x = if b then x + 1 else String.length x
let f b x = if b then x + true else 1 ^ """#,
        expect![[r#"
            `sumList [0]` reaches `0 + []`, and `[]` is no number
            `f (N (L, 0))` reaches `0 +. 1.`, and `0` is no float
            `old {name = ""; age = 0}` reaches `"" > 18`, where `""` is a string but `18` is an integer
            `total [|0|]` reaches `ref 0 + 0`, and `ref 0` is no number
            `rev [0]` reaches `[] :: 0`, and `0` is no list
            `sign 101` reaches `if true then "large"` with no `else`, and `"large"` is not `()`
            `evens [0]` reaches `List.filter (fun x -> x mod 2) [0]`, and `0` is no boolean
            `f 0` reaches `(0 : string)`, and `0` is no string
            `f 0` reaches `P (0, 0)`, and `P` takes 3 arguments
            `M.twice ~f:(fun _ -> "") ""` reaches `"" ^ 1`, and `1` is no string
            running this reaches `List.length "abc"`, and `"abc"` is no list
            `f false 0` reaches `String.length 0`, and `0` is no string
            `f true 0` reaches `0 + true`, and `true` is no number
            `f false 0` reaches `1 ^ ""`, and `1` is no string
        "#]],
    );
}

#[test]
fn where_nothing_gets_stuck_two_results_differ_or_a_call_repeats() {
    check_witnesses(
        r#"let g x = if x = "stop" then 0 else if x = "go" then 1. else 2
let wrap l = match l with [] -> [ 0 ] | _ -> [ "" ]
let rec len l = match l with [] -> 0 | _ :: t -> len l ^ """#,
        expect![[r#"
            `g ""` gives `2`, an integer, but `g "go"` gives `1.`, a float
            `wrap []` gives `[0]`, of type `int list`, but `wrap [0]` gives `[""]`, of type `string list`
            `len [0]` never ends, since it calls itself with the same arguments
        "#]],
    );
}

#[test]
fn no_witness_is_the_fault_of_its_arguments_or_of_another_definition() {
    check_witnesses(
        r#"let f x y = if x = y then List.length x else if true then 0 else ""
let rec wait f = if f () then wait f else if true then 0 else ""
let find t = Hashtbl.find t 0 + ""
let a x = x + "" let b x = if true then a x else 1 + 1.
let f () = open_out "made" + 1"#,
        expect![[r#"
            none
            none
            none
            `a 0` reaches `0 + ""`, and `""` is no number
            none
            none
        "#]],
    );
}

#[test]
fn a_witness_is_in_check_and_explain_with_its_place_and_its_steps() {
    let folder = folder(&[("a.ml", "let rec sum = function [] -> [] | h :: t -> h + sum t")]);
    let run = |arguments: &[&str]| run_in(&folder, arguments, "");
    let witness = &run(&["check", "--witness", "--format", "json", "a.ml"]).json()["diagnostics"]
        [0]["witness"];
    assert_eq!((&witness["calls"], &witness["span"]["column"]), (&json!(["sum [0]"]), &json!(45)));
    assert!(run(&["check", "--witness", "a.ml"]).out.contains("= witness: `sum [0]` reaches"));
    assert!(!run(&["check", "a.ml"]).out.contains("witness"));
    assert!(run(&["explain", "a.ml"]).out.contains("What goes wrong: `sum [0]`"));
    assert!(run(&["explain", "a.ml", "--sections", "witness"]).out.contains("→  0 + []"));
}

#[test]
fn an_editor_gets_witnesses_in_hovers_and_pages_and_evaluations_of_selections() {
    let mut editor =
        Editor::start(json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } }));
    editor.open(URI, "let k = 2\nlet twice n = k * (n + (1 + k))\nlet six = twice 0\nlet k = 3\nlet bad x = x + \"[a](b)\"");
    let hover = |editor: &mut Editor, place| {
        editor.request_at("hover", URI, place)["contents"]["value"].to_string()
    };
    assert!(
        hover(&mut editor, at(4, 14))
            .starts_with(r#""What goes wrong\\: `bad 0` reaches `0 + \"[a](b)\"`"#)
    );
    assert!(!hover(&mut editor, at(4, 5)).contains("goes wrong"));

    let mut page = |method, mut params: Value| {
        params["uri"] = URI.into();
        let reply = editor.request(method, params);
        reply["html"].as_str().or(reply["message"].as_str()).expect("a reply").to_owned()
    };
    assert!(
        page("hindsight/explain", json!({ "range": range(4, 14, 14), "error": true }))
            .contains(r#""traces":[{"#)
    );
    let mut trace = |params| page("hindsight/trace", params);
    assert!(trace(json!({ "range": range(2, 0, 0) })).contains(r#""value":"6""#));
    assert!(trace(json!({ "range": range(1, 24, 29) })).contains(r#""value":"3""#));
    assert!(trace(json!({ "expression": "twice k" })).contains(r#""value":"12""#));
    assert_eq!(
        trace(json!({ "range": range(1, 19, 30) })),
        "`n` is bound outside the selection, so it has no value there"
    );
    assert_eq!(
        trace(json!({ "range": range(1, 5, 5) })),
        "`twice` is a function, so it needs arguments"
    );
}
