use std::cell::RefCell;
use std::rc::Rc;

use anstream::adapter::strip_str;
use expect_test::expect;
use serde_json::{Value, json};

use super::*;
use crate::platform::mock::Windows;

struct Driver {
    console: Console,
    events: Rc<RefCell<Vec<Event>>>,
}

impl Driver {
    /// The disk has `helper.ml`, and the editor has changed that.
    fn start(job: Value, text: &str) -> Self {
        let start = json!({
            "job": job, "file": r"c:\work\main.ml", "text": text, "stackSize": 1 << 24, "heapSize": 1 << 24,
            "unsaved": { r"c:\WORK\helper.ml": "let base = 40" },
        });
        let disk = Windows::with(&[("C:/Work/helper.ml", "let base = 0")]);
        let events = Rc::new(RefCell::new(Vec::new()));
        let kept = events.clone();
        let send = Box::new(move |it| kept.borrow_mut().push(it));
        let start = serde_json::from_value(start).unwrap();
        Self {
            console: Console::new(start, System::Hm, disk, Box::new(Sandbox::default()), send),
            events,
        }
    }

    /// What it says within a hundred steps, with each event but text in brackets.
    fn shown(&mut self) -> String {
        (0..100).all(|_| self.console.step());
        let show = |event| match event {
            Event::Text { speaker: Speaker::Echo, text } => format!("# {text}\n"),
            Event::Text { text, .. } => strip_str(&text).to_string(),
            Event::State { state: State::Running } => String::new(),
            other => format!("[{other:?}]\n"),
        };
        self.events.take().into_iter().map(show).collect()
    }

    fn after(&mut self, request: Value) -> String {
        self.console.receive(serde_json::from_value(request).unwrap());
        self.shown()
    }

    fn typing(&mut self, text: &str) -> String {
        self.after(json!({ "kind": "input", "text": text }))
    }
}

fn running(text: &str) -> Driver {
    Driver::start(json!({ "kind": "run" }), text)
}

#[test]
fn a_program_waits_for_its_input_and_sees_unsaved_text() {
    let mut it = running(
        "let () = print_string \"n? \"; print_int (Helper.base + read_int ())\nlet _ = read_line ()",
    );
    assert_eq!(it.shown(), "n? [State { state: Input }]\n");
    assert_eq!(it.typing("2\n"), "42[State { state: Input }]\n");
    let ending = it.after(json!({ "kind": "endOfInput" }));
    assert!(ending.contains("End_of_file") && ending.contains("main.ml:2:9"), "{ending}");
    assert!(ending.ends_with("[Ended { status: 2, needs_ocaml: false }]\n"));
    assert_eq!(it.typing("more\n"), "");
}

#[test]
fn an_endless_loop_is_stopped() {
    let mut it = running("let rec spin n = spin n\nlet () = print_string \"so far\"; spin 1");
    assert_eq!(it.shown(), "");
    let ending = it.after(json!({ "kind": "interrupt" }));
    assert!(
        ending.starts_with("so farerror[interrupted]") && ending.contains("status: 130"),
        "{ending}"
    );
}

#[test]
fn a_character_that_is_printed_in_two_parts_stays_whole() {
    let mut it = running(r#"let () = String.iter (fun c -> Printf.printf "%c%!" c) "λ→\255!""#);
    assert!(it.shown().starts_with("λ→\u{FFFD}!["));
}

#[test]
fn only_what_cannot_be_run_needs_ocaml() {
    let prepared = |text| Driver::start(json!({ "kind": "prepare" }), text).shown();
    assert_eq!(prepared("let () = print_int 1"), "[Ended { status: 0, needs_ocaml: false }]\n");
    assert!(prepared("let n = 1 + true").ends_with("[Ended { status: 1, needs_ocaml: false }]\n"));
    assert!(prepared("let s = Marshal.to_string 1 []").ends_with("needs_ocaml: true }]\n"));
}

#[test]
fn a_toplevel_takes_what_is_typed_and_what_is_sent() {
    let mut it = Driver::start(json!({ "kind": "toplevel" }), "");
    let mut all = it.shown();
    all += &it.after(json!({ "kind": "phrase", "file": "main.ml", "before": "\n\n", "text": "let f n = 10 / n;;" }));
    all += &it.typing("let n =\n");
    all += &it.after(json!({ "kind": "complete", "line": "Helper.ba" }));
    all += &it.typing("Helper.base + read_int ();;\n2\n");
    all += &it.after(json!({ "kind": "phrase", "text": "f (n - 42)" }));
    all += &it.typing("let rec spin () = spin () in spin ();;\nlet dropped = 1;;\n");
    all += it.after(json!({ "kind": "interrupt" })).split_inclusive('\n').next().unwrap();
    all += &it.after(json!({ "kind": "phrase", "text": "n;; #show dropped" }));
    all += &it.after(json!({ "kind": "endOfInput" }));
    expect![[r#"
        [State { state: Prompt }]
        # let f n = 10 / n;;
        val f : int -> int = <fun>
        [State { state: Prompt }]
        [State { state: Continuation }]
        [Completions { word: "ba", names: ["base"] }]
        val n : int = 42
        [State { state: Prompt }]
        # f (n - 42)
        error[uncaught-exception]: `10` is divided by zero
          ┌─ main.ml:3:11
          │
        3 │ let f n = 10 / n;;
          │           ^^^^^^ `10 / 0` raises `Division_by_zero`
          │
          = in the call:
            f 0  from phrase 2:1

        [State { state: Prompt }]
        error[interrupted]: the program was stopped here
        # n;; #show dropped
        - : int = 42
        error: nothing is called `dropped`
        [State { state: Prompt }]
        [Ended { status: 0, needs_ocaml: false }]
    "#]]
    .assert_eq(&all);
}

#[test]
fn a_file_is_loaded_past_what_fails_in_it() {
    let mut it = Driver::start(json!({ "kind": "toplevel" }), "");
    let text = "let a = let unused = 0 in 1\nlet b = a + true\nlet c = b\nlet d = (a +\nlet () = assert false\nlet e = a + 1";
    let loaded = it.after(json!({ "kind": "load", "file": "main.ml", "text": text }));
    let headings = Vec::from_iter(loaded.lines().filter(|it| it.starts_with(char::is_alphabetic)));
    assert!(headings[0].starts_with("error[type-mismatch]"), "{loaded}");
    assert_eq!(
        headings[1..],
        ["error: that is the first of 4 failures; the rest of the program is loaded"]
    );
    assert!(it.typing("e;;\n").starts_with("- : int = 2\n"));
}

const SUITE: &str = r#"open OUnit2
let case n = string_of_int n >:: fun _ -> print_int n; assert_equal 1 n
let () = run_test_tt_main ("all" >::: [
  "ones" >::: [case 1; case 2; case 3];
  test_case (fun _ -> skip_if true "later");
  "raises" >:: fun _ -> raise Exit])"#;

fn events_only(text: &str) -> String {
    text.split_inclusive('\n').filter(|it| it.starts_with('[')).collect()
}

#[test]
fn tests_are_listed_without_being_run() {
    let listed = Driver::start(json!({ "kind": "listTests" }), SUITE).shown();
    expect![[r#"
        [Test { labels: ["all", "ones", "1"] }]
        [Test { labels: ["all", "ones", "2"] }]
        [Test { labels: ["all", "ones", "3"] }]
        [Test { labels: ["all", "test 2"] }]
        [Test { labels: ["all", "raises"] }]
        [Ended { status: 0, needs_ocaml: false }]
    "#]]
    .assert_eq(&events_only(&listed));
    let mut endless =
        Driver::start(json!({ "kind": "listTests" }), "let () = while true do () done");
    assert!((endless.shown() + &endless.shown()).contains("Ended"));
}

#[test]
fn the_chosen_tests_are_run() {
    let job =
        json!({ "kind": "runTests", "wanted": [["all"]], "unwanted": [["all", "ones", "3"]] });
    let suite = SUITE.replace("print_int n; ", "");
    expect![[r#"
        [Test { labels: ["all", "ones", "1"] }]
        [TestEnded { outcome: "passed" }]
        [Test { labels: ["all", "ones", "2"] }]
        [Failure { message: "`assert_equal` expected `1`, but got `2`", file: Some("C:/Work/main.ml"), line: 1 }]
        [TestEnded { outcome: "failed" }]
        [Test { labels: ["all", "test 2"] }]
        [TestEnded { outcome: "skipped" }]
        [Test { labels: ["all", "raises"] }]
        [Failure { message: "`Exit` was raised", file: Some("C:/Work/main.ml"), line: 5 }]
        [TestEnded { outcome: "errored" }]
        [Ended { status: 1, needs_ocaml: false }]
    "#]]
    .assert_eq(&events_only(&Driver::start(job, &suite).shown()));
}
