//! The keywords of other languages, inside an expression.

use super::rewrite::{Habit, Sign, find_all, habit, unfixable};
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    find_all(HABITS, clues, found);
}

const ELSE_IF: &str = "OCaml writes `else if`, in two words";
const FUNCTION: &str = "a function with no name is written `fun x -> …`";
const MATCH: &str = "OCaml writes `match … with`";
const THEN: &str = "the condition of an `if` is followed by `then`";
const BRACES: &str = "braces make a record; steps are grouped with parentheses";
const HANDLER: &str = "exceptions are caught with `try … with`";
const COUNTING: &str = "a loop that counts is written `for i = first to last do … done`";

#[rustfmt::skip]
const HABITS: &[Habit] = &[
    habit("elif {e} :", "else if {e} then", ELSE_IF),
    habit("elif", "else if", ELSE_IF),
    habit("elsif", "else if", ELSE_IF),
    habit("elseif", "else if", ELSE_IF),
    habit("if {e} :", "if {e} then", THEN),
    habit("then :", "then", "`then` takes no colon"),
    habit("else :", "else", "`else` takes no colon"),
    habit("with :", "with", "`with` takes no colon"),
    habit("else then", "else", "`else` takes no `then`"),
    habit("if {a} { {e} } else { {f} }", "if {a} then {(e)} else {(f)}", THEN),
    habit("if {a} { {e} }", "if {a} then {(e)}", THEN),
    habit("then { {e} }", "then ({e})", BRACES).needs(Sign::SyntaxError),
    habit("else { {e} }", "else ({e})", BRACES).needs(Sign::SyntaxError),
    habit("= { {e} }", "= ({e})", BRACES).odds(PLAUSIBLE).needs(Sign::SyntaxError),
    habit("while {a} { {e} }", "while {a} do {e} done", "the body of a loop goes between `do` and `done`"),
    habit("endif", "", "an `if` has no closing word"),
    habit("end if", "", "an `if` has no closing word"),
    habit("fi", "", "an `if` has no closing word").odds(PLAUSIBLE),
    habit("return", "", "OCaml has no `return`: a function gives the value of its body"),

    habit("fn {e} =>", "fun {e} ->", FUNCTION),
    habit("fn {e} ->", "fun {e} ->", FUNCTION),
    habit("lambda {x} , {y} :", "fun {x} {y} ->", FUNCTION),
    habit("lambda {x} :", "fun {x} ->", FUNCTION),
    habit("lambda {e} ->", "fun {e} ->", FUNCTION),
    habit("( {x} =>", "(fun {x} ->", FUNCTION),
    habit("( {e} ->", "(fun {e} ->", FUNCTION).odds(LIKELY - 1.0),
    habit("fun {x} , {y} ->", "fun {x} {y} ->", "the parameters of a function are separated by spaces"),
    habit("=>", "->", "the arrow is written `->`, not `=>`"),

    habit("case {e} of", "match {e} with", MATCH),
    habit("case {e} with", "match {e} with", MATCH),
    habit("match {e} of", "match {e} with", MATCH),
    habit("switch {e} with", "match {e} with", MATCH),
    habit("match {e} : <line>", "match {e} with", MATCH),
    habit("<line> case {e} :", "| {e} ->", "a case is written `| pattern -> result`"),
    habit("| else ->", "| _ ->", "the case for everything else is written `_`"),
    habit("| {a} if {e} ->", "| {a} when {e} ->", "the guard of a case starts with `when`"),
    habit("| {a} where {e} ->", "| {a} when {e} ->", "the guard of a case starts with `when`"),
    unfixable("switch {a} {", "OCaml has no `switch`; it writes `match … with | pattern -> result`"),
    unfixable("| otherwise =", "OCaml has no guards after a function's name; use `if`, or `when` in a `match`"),
    unfixable("where {e} =", "OCaml has no `where`; define the helper first, with `let … in`"),

    habit("for {x} in range ( {e} , {f} ) do", "for {x} = {e} to {f} - 1 do", COUNTING),
    habit("for {x} in range ( {e} ) do", "for {x} = 0 to {e} - 1 do", COUNTING),
    habit("for {x} in {e} .. {f} do", "for {x} = {e} to {f} do", COUNTING),
    habit("for {x} in {e} to", "for {x} = {e} to", COUNTING),
    habit("for {x} from", "for {x} =", COUNTING),
    habit("for {x} :=", "for {x} =", COUNTING),
    habit("for {x} in {a} do {e} done", "List.iter (fun {x} -> {e}) {a}", "`for` only counts; to go through a list, use `List.iter`"),
    unfixable("for {x} in", "`for` only counts, as in `for i = 0 to n do … done`; for a list, use `List.iter`"),
    unfixable("for ( {e} ;", COUNTING),
    unfixable("while {e} : <line>", "the body of a loop goes between `do` and `done`"),
    unfixable("break", "OCaml has no `break`; end the loop by its condition, or use recursion"),

    habit("throw", "raise", "an exception is thrown with `raise`"),
    habit("catch", "with", HANDLER),
    habit("except", "with", HANDLER),
    habit("= {e} handle {f} =>", "= try {e} with {f} ->", HANDLER),

    habit("let val", "let", "a local definition is written `let x = … in …`, with no `val`"),
    habit("val {x} =", "in let {x} =", "each local definition has a `let` and an `in` of its own").odds(PLAUSIBLE + 0.5),
    habit("in {e} end", "in {e}", "`let … in …` has no `end`").odds(LIKELY - 1.0),
    habit("NONE", "None", "OCaml writes `None`"),
    habit("SOME", "Some", "OCaml writes `Some`"),
    habit("Nothing", "None", "OCaml writes `None`"),
    habit("Just", "Some", "OCaml writes `Some`"),
    habit("nil", "[]", "the empty list is written `[]`"),
    habit("null", "None", "OCaml has no `null`; an `option` that is missing is `None`").odds(PLAUSIBLE + 1.0),
    habit("NULL", "None", "OCaml has no `NULL`; an `option` that is missing is `None`").odds(PLAUSIBLE + 1.0),
    habit("pass", "()", "the step that does nothing is written `()`").odds(PLAUSIBLE),
];

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn conditions() {
        mends("let f n =\n  if n > 1 then 1\n  «elif→else if» n > 0 then 2\n  else 3", "`else if`");
        mends("let f n =\n  if n > 1«:→ then»\n    1\n  else«:→»\n    2", "`then`");
        mends("let f n = if (n > 1) «{ 1 } else { 2 }→then 1 else 2»", "`then`");
        mends("let f n = «return →»n + 1", "no `return`");
    }

    #[test]
    fn functions_and_cases() {
        mends("let l = List.map («fn n =>→fun n ->» n * 2) [1]", "`fun x -> …`");
        mends("let l = List.map («lambda n:→fun n ->» n * 2) [1]", "`fun x -> …`");
        mends(
            "let f l =\n  «case→match» l «of→with»\n    [] «=>→->» 0\n  | _ «=>→->» 1",
            "`match … with`",
        );
        mends("let f o = match o with «SOME→Some» n -> n | None -> 0", "`Some`");
    }

    #[test]
    fn what_has_no_rewriting_is_explained() {
        explains("let f l =\n  for x in l:\n    print_int x", "`List.iter`");
    }
}
