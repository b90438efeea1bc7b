use expect_test::expect;

use super::check;

const CALCULATOR: &str = r#"
--- ast.ml
type expr = Num of int | Add of expr * expr
--- parser.mly
%{ open Ast let unused = "%%" %}
%token <int> NUM /* %token HIDDEN */
%token PLUS "+" EOF
%left PLUS
%start <expr> main
%%
main: e = expr EOF { e }
--- lexer.mll
{ open Parser exception Bad of string }
let digit = ['0'-'9' '}']
rule token = parse
  | digit+ as n { NUM (int_of_string n) }
  | "(*" { comment 1 lexbuf }
  | eof { EOF }
and comment depth = parse
  | _ { if depth = 0 then token lexbuf else comment (depth - 1) lexbuf }"#;

#[test]
fn a_parser_and_a_lexer_give_their_types() {
    let main = r#"
--- main.ml
let parse text : Ast.expr =
  try Parser.main Lexer.token (Lexing.from_string text) with Parser.Error | Lexer.Bad _ -> Num 0
let a = Parser.NUM "one"
let b = Parser.HIDDEN
let c lexbuf = Lexer.comment true lexbuf
let d lexbuf = Lexer.token lexbuf + 1"#;
    check(
        &format!("{CALCULATOR}{main}"),
        expect![[r#"
        lexer.mll: hint: Hindsight reads what a lexer or a parser exports, and does not check it
        main.ml: type-mismatch: the argument of `NUM` should have type `int`, but `"one"` has type `string`
        main.ml: unbound-name: `Parser` has no constructor `HIDDEN`
        main.ml: type-mismatch: the first argument of `Lexer.comment` should have type `int`, but `true` has type `bool`
        main.ml: type-mismatch: `Lexer.token lexbuf` gives a value of type `Parser.token`; take its value out with `match`
        parser.mly: hint: Hindsight reads what a lexer or a parser exports, and does not check it
    "#]],
    );
}

#[test]
fn a_generated_file_is_used_where_there_is_one() {
    let rest =
        "\n--- lexer.ml\nlet extra = 1\n--- main.ml\nlet a = Lexer.extra\nlet b = Lexer.token";
    check(
        &format!("{CALCULATOR}{rest}"),
        expect![[r#"
        lexer.mll: hint: Hindsight reads what a lexer or a parser exports, and does not check it
        main.ml: unbound-name: `Lexer` has no value `token`
        parser.mly: hint: Hindsight reads what a lexer or a parser exports, and does not check it
    "#]],
    );
}

#[test]
fn a_broken_input_may_define_anything() {
    check(
        r"
--- parser.mly
%token <int
--- lexer.mll
{ let line = 1 } rule token = parse | eof {
--- main.ml
let a = Parser.main Lexer.token
let b = Lexer.line +. 1.0",
        expect![[r#"
            lexer.mll: hint: Hindsight reads what a lexer or a parser exports, and does not check it
            main.ml: type-mismatch: the left side of `+.` should have type `float`, but `Lexer.line` has type `int`
            parser.mly: hint: Hindsight reads what a lexer or a parser exports, and does not check it
        "#]],
    );
}
