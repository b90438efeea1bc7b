use hindsight_syntax::text::line_start;
use hindsight_syntax::{SourceKind, SyntaxKind};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// Programs as ocp-indent leaves them, which can also be typed with no blank at the start of a line.
const TYPABLE: [&str; 7] = [
    "type expr =
  | Num of int
  | Add of expr * expr

(* The value. *)
let rec eval env e =
  (* By cases. *)
  match e with
  | Num n -> n
  | Add (a, b) ->
    let x = eval env a in
    let y =
      eval env b
    in
    x + y

let zero = Num 0",
    "let rec insert x = function
  | [] -> [x]
  | h :: t ->
    if x < h then
      x :: h :: t
    else if x = h then t
    else
      h :: insert x t",
    "let count n =
  let total = ref 0 in
  for i = 1 to n do
    incr total;
    done_with i
  done;
  while !total > 0 do
    decr total
  done",
    "module Stack : sig
  type t
  val empty : t
end = struct
  type t = int list

  let empty =
    []
end
let s = Stack.empty",
    "type point = {
  x : int;
  y : int;
}
let all = [
  1;
  2;
]",
    "let safe f =
  try
    f ()
  with
  | Not_found -> 0
  | _ -> 1",
    "let show l =
  List.iter (fun x ->
      print_int x;
      print_newline ()) l;
  if l = [] then begin
    print_string \"none\";
    exit 1
  end",
];

const OTHERS: [&str; 3] = [
    "let f x =\n  (* Why. *)\n  g x\n    (match x with\n     | A\n     | B -> 1)\n  |> h",
    "let twice =\n  λf. λx.\n    f (f x)",
    "let rec even n =\n  n = 0\n  || odd (n - 1)\nand odd n =\n  even n",
];

fn parse(text: &str) -> Source {
    Source::parse(text, SourceKind::Implementation)
}

fn indented(text: &str, style: Style) -> String {
    TextEdit::apply(text, &indent_all(&parse(text), style)).expect("edits in order")
}

fn flat(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join("\n")
}

/// Types `keys` before `rest` as an editor does, which starts a new line with the blanks of the last.
fn typed_before(keys: &str, rest: &str) -> String {
    let mut text = String::new();
    for key in keys.chars().map(String::from) {
        let line = &text[line_start(&text, TextSize::of(&text)).into()..];
        let blanks = line[..line.len() - line.trim_start().len()].to_owned();
        text += &key;
        if key == "\n" {
            text += &blanks;
        }
        if TRIGGERS.contains(&&*key) {
            let (cursor, all) = (TextSize::of(&text), text + rest);
            let edits = after_typing(&parse(&all), cursor, &key, Style::default());
            let all = TextEdit::apply(&all, &edits).expect("edits in order");
            text = all.strip_suffix(rest).expect("no edit of the rest").into();
        }
    }
    text
}

fn typed(keys: &str) -> String {
    typed_before(keys, "")
}

#[test]
fn a_program_gets_its_indentation_back() {
    for program in TYPABLE.iter().chain(&OTHERS) {
        assert_eq!(indented(&flat(program), Style::default()), *program);
        assert_eq!(indented(&program.replace('\n', " \n\t "), Style::default()), *program);
    }
}

#[test]
fn typing_only_the_words_gives_the_same() {
    for program in TYPABLE {
        for rest in ["", "\n\nlet later x =\n  x + 1\n", "\n(* Later. *)\ntype later = A"] {
            assert_eq!(typed_before(&flat(program), rest), program, "before {rest:?}");
        }
    }
}

#[test]
fn enter_goes_where_the_next_line_is_likely_to_start() {
    for (keys, column) in [
        ("let f x =\n", 2),
        ("let f x =\nx + 1\n", 0),
        ("let f x =\nmatch x with\n| A ->\n", 4),
        ("let f x =\nmatch x with\n| A -> 1\n", 2),
        ("let f x =\nmatch x with\n| A -> 1\n\n", 0),
        ("let f x =\nif x then\n1\n", 2),
        ("module M = struct\nlet x = 1\n", 2),
    ] {
        assert_eq!(typed(keys).rsplit('\n').next().map(str::len), Some(column), "{keys:?}");
    }
}

#[test]
fn a_fun_or_an_attribute_on_a_line_of_its_own_is_where_ocp_indent_has_it() {
    let program = "let f =
  fun x ->
  fun y ->
  x
let g n =
  let h =
    fun x ->
    fun y ->
      y
  in
  h n
  [@tailcall]
[@@inline]
type t =
  | A of int * int
         [@a]
  | B
    [@b]
[@@deriving show]
type u = {
  a : int list
      [@default []];
}";
    assert_eq!(indented(&flat(program), Style::default()), program);
}

#[test]
fn typing_late_in_long_modules_gives_the_same() {
    let items = |margin: &str| format!("{margin}let a =\n{margin}  1\n").repeat(4);
    let program = format!(
        "module F (X : S) = struct\n{}  module M = struct\n{}    let f x =\n      match x with\n      | A -> 1\n  end\n{}end",
        items("  "),
        items("    "),
        items("  ")
    );
    assert_eq!(typed(&flat(&program)), program);
    let inside = program.strip_suffix("\nend").unwrap();
    assert_eq!(typed_before(&flat(inside), "\n\n  let later = 1\nend"), inside);
}

#[test]
fn the_style_sets_the_size_and_the_blanks() {
    let text = "let f x =\nif x then\n1\nelse 2";
    assert_eq!(
        indented(text, Style::new(4, Blanks::Spaces)),
        "let f x =\n    if x then\n        1\n    else 2"
    );
    assert_eq!(
        indented(text, Style::new(4, Blanks::Tabs)),
        "let f x =\n\tif x then\n\t\t1\n\telse 2"
    );
}

#[test]
fn a_range_lines_up_with_the_lines_around_it() {
    let text = "let f x =\n      match x with\n| A -> 1\n| B -> 2";
    let third_line = TextRange::empty(TextSize::of("let f x =\n      match x with\n"));
    assert_eq!(
        TextEdit::apply(text, &indent(&parse(text), third_line, Style::default())).as_deref(),
        Some("let f x =\n      match x with\n      | A -> 1\n| B -> 2")
    );
}

#[test]
fn a_comment_keeps_its_shape_and_a_string_stays() {
    assert_eq!(
        indented("let s =\n(* a\n     b *)\n\"c \n      d\" ^ {| \n e|}", Style::default()),
        "let s =\n  (* a\n       b *)\n  \"c \n      d\" ^ {| \n e|}"
    );
    assert_eq!(
        typed_before("(** One\ntwo\nthree", " *)\nlet n = 1"),
        "(** One\n    two\n    three"
    );
    assert_eq!(typed("let s = \"a \nb"), "let s = \"a \nb");
}

const WORDS: &str = "let|x|=|in|match|with|->|fun|(|)|[|]|{|}|;|;;|if|then|else|module M|struct|end|type|A|\"|(*|*)|λ|\n|\n|\n |\r\n|\t|'";

fn any_text() -> impl Strategy<Value = String> {
    let word = proptest::sample::select(WORDS.split('|').chain(["|"]).collect::<Vec<_>>());
    proptest::collection::vec(word, 0..40).prop_map(|it| it.join(" "))
}

/// Everything of `text` that an indenter has to keep.
fn substance(text: &str) -> (Vec<&str>, Vec<String>) {
    let lines = text.split('\n').flat_map(|it| it.split('\r'));
    let tokens = parse(text).tree().descendants_with_tokens().filter_map(|it| it.into_token());
    (
        lines.map(|it| it.trim_matches([' ', '\t'])).collect(),
        tokens
            .filter(|it| !it.kind().is_trivia() && it.kind() != SyntaxKind::UnclosedComment)
            .map(|it| it.text().into())
            .collect(),
    )
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(17), failure_persistence: None, ..Config::default() })]

    #[test]
    fn only_the_blanks_at_the_ends_of_lines_change(text in any_text()) {
        let once = indented(&text, Style::default());
        prop_assert_eq!(substance(&once), substance(&text));
    }

    #[test]
    fn no_keystroke_changes_more(text in any_text()) {
        let source = parse(&text);
        for (at, key) in text.char_indices() {
            let end = TextSize::of(&text[..at]) + TextSize::of(key);
            let edits = after_typing(&source, end, &key.to_string(), Style::default());
            let after = TextEdit::apply(&text, &edits).expect("edits in order");
            prop_assert_eq!(substance(&after), substance(&text));
        }
    }
}
