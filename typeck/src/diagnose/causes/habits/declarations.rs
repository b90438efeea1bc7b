//! How other languages define values, functions, types and modules.

use super::rewrite::{Habit, Sign, find_all, habit, unfixable};
use crate::diagnose::causes::{Cause, Clues, LIKELY, POSSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    find_all(HABITS, clues, found);
}

const FUNCTION: &str = "a function is defined with `let`, as in `let f x = …`";
const FUNCTION_HEAD: &str = "a function is written `let f x y = …`, with no types and no braces";
const VALUE: &str = "a value is defined with `let`, as in `let x = …`";
const EQUALS: &str = "a definition has a single `=` after its name and parameters";
const TYPE_FIRST: &str = "a type is not written before a name; OCaml infers it";
const TYPE_ORDER: &str = "a type's argument comes first, as in `int list`";
const FIELDS: &str = "the fields of a record are separated by `;`";

#[rustfmt::skip]
const HABITS: &[Habit] = &[
    habit("def {x} ( ) :", "let {rec}{x} () =", FUNCTION),
    habit("def {x} ( {y} ) :", "let {rec}{x} {y} =", FUNCTION),
    habit("def {x} ( {y} , {z} ) :", "let {rec}{x} {y} {z} =", FUNCTION),
    habit("def {x} ( {y} , {z} , {w} ) :", "let {rec}{x} {y} {z} {w} =", FUNCTION),
    habit("def {x} ( {e} ) :", "let {rec}{x} ({e}) =", FUNCTION).odds(LIKELY - 1.0),
    habit("def {x}", "let {rec}{x}", FUNCTION).odds(LIKELY - 1.5),
    habit("<line> fun {x}", "let {rec}{x}", FUNCTION),
    habit("<line> function {x} {a} { {e} }", "let {rec}{x} {a} = {e}", FUNCTION),
    habit("<line> function {x}", "let {rec}{x}", FUNCTION).odds(LIKELY - 1.0),
    habit("let fun {x}", "let {rec}{x}", "a function is defined with `let` alone, with no `fun`"),
    habit("let function {x}", "let {rec}{x}", "a function is defined with `let` alone, with no `function`"),
    habit("<line> rec {x}", "let rec {x}", "a recursive function is defined with `let rec`"),
    habit("let {x} rec", "let rec {x}", "`rec` comes before the name of the function"),
    habit("and rec", "and", "one `rec` after `let` covers every function that `and` joins"),
    habit("and let rec", "and", "`and` takes the place of `let rec`"),
    habit("and let", "and", "`and` takes the place of `let`"),
    habit("let {x} {y} , {z} =", "let {x} {y} {z} =", "the parameters of a function are separated by spaces"),
    habit("let {x} ( {e} ) : <line>", "let {x} ({e}) =", EQUALS),
    habit("let {p} ==", "let {p} =", EQUALS).needs(Sign::SyntaxError),
    habit("let {p} :=", "let {p} =", EQUALS).needs(Sign::SyntaxError),
    habit("let {x} <-", "let {x} =", EQUALS),
    unfixable("<line> public", FUNCTION_HEAD),
    unfixable("<line> static", FUNCTION_HEAD),
    unfixable("<line> {y} {x} ( {z} {w} ) {", FUNCTION_HEAD).needs(Sign::SyntaxError),
    unfixable("<line> {y} {x} ( {z} {w} , {e} ) {", FUNCTION_HEAD).needs(Sign::SyntaxError),
    unfixable("<line> | {x} {a} =", "a function is defined once, and its cases go in a `match … with`").needs(Sign::SyntaxError),
    unfixable("<line> {x} :: {e} ->", "OCaml needs no line that declares a function's type; it infers the type"),

    habit("<line> val {x}", "let {x}", VALUE),
    habit("<line> var {x} =", "let {x} =", VALUE),
    habit("<line> const {x} =", "let {x} =", VALUE),
    habit("<line> int {x} =", "let {x} =", VALUE),
    habit("<line> float {x} =", "let {x} =", VALUE),
    habit("<line> double {x} =", "let {x} =", VALUE),
    habit("<line> bool {x} =", "let {x} =", VALUE),
    habit("<line> boolean {x} =", "let {x} =", VALUE),
    habit("<line> string {x} =", "let {x} =", VALUE),
    habit("<line> String {x} =", "let {x} =", VALUE),
    habit("<line> int {x} = {e} ;", "let {x} = {e} in", VALUE).odds(LIKELY),
    habit("<line> var {x} = {e} ;", "let {x} = {e} in", VALUE).odds(LIKELY),
    habit("let int {x} =", "let {x} =", TYPE_FIRST),
    habit("let float {x} =", "let {x} =", TYPE_FIRST),
    habit("let string {x} =", "let {x} =", TYPE_FIRST),
    habit("let var {x} =", "let {x} =", VALUE),
    habit("( int {x} )", "({x} : int)", "a parameter's type comes after its name, as in `(n : int)`"),
    habit("( {y} {x} , {z} {w} ) =", "({x} : {y}) ({w} : {z}) =", "a parameter's type comes after its name, as in `(n : int)`"),

    habit("<line> datatype", "type", "a type is defined with `type`, not `datatype`"),
    habit("<line> data {x} =", "type {x} =", "a type is defined with `type`, not `data`"),
    habit("<line> enum {x} =", "type {x} =", "a type is defined with `type`, not `enum`"),
    unfixable("<line> data {x}", "a type is defined as `type name = A | B of int`, with `type` and not `data`"),
    unfixable("<line> enum {x} {", "a type with a few values is defined as `type name = A | B`"),
    habit("type {x} 'a =", "type 'a {x} =", "a type's parameter comes before its name"),
    habit("type {x} < 'a > =", "type 'a {x} =", "a type's parameter comes before its name"),
    habit("{x} < {y} >", "{y} {x}", TYPE_ORDER).odds(LIKELY - 1.0),
    habit("List < {y} >", "{y} list", TYPE_ORDER),
    habit(": [ {x} ]", ": {x} list", "the type of a list is written as in `int list`"),
    habit("int [ ]", "int array", "the type of an array is written as in `int array`"),
    habit("{x} ->", "{x} of", "the arguments of a constructor come after `of`").odds(POSSIBLE),
    habit("( {x} : {e} ) ->", "{e} ->", "the type of a function does not name its parameters"),

    habit("{ {x} : {e} , {y} : {f} }", "{ {x} = {e}; {y} = {f} }", "a record is written as `{ x = 1; y = 2 }`").odds(LIKELY),
    habit("{ {x} : {a}", "{ {x} = {a}", "a field gets its value with `=`").odds(LIKELY - 1.0),
    habit("; {x} : {a}", "; {x} = {a}", "a field gets its value with `=`").odds(LIKELY - 1.0),
    habit(", {x} :", "; {x} :", FIELDS),
    habit(", mutable", "; mutable", FIELDS),
    habit(", {x} =", "; {x} =", FIELDS).odds(LIKELY - 1.0),

    habit("<line> import {x}", "open {x}", "a module's names are brought into scope with `open`"),
    habit("<line> using {x}", "open {x}", "a module's names are brought into scope with `open`"),
    habit("<line> structure {x}", "module {x}", "a module is defined with `module`, not `structure`"),
    habit("<line> signature {x}", "module type {x}", "a signature is defined with `module type`"),
    habit("module {x} :>", "module {x} :", "a module is given its signature with `:`"),
    habit("module {x} = sig", "module type {x} = sig", "a signature is defined with `module type`"),
];

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn functions() {
        mends("«def add(a, b):→let add a b =»\n  «return →»a + b", "defined with `let`");
        mends("«fun→let rec» fact n = if n = 0 then 1 else n * fact (n - 1)", "defined with `let`");
        explains("public static int add(int a, int b) { return a + b; }", "`let f x y = …`");
        explains("let rec sum [] = 0\n  | sum (h :: t) = h + sum t", "defined once");
        mends("let limit «==→=» 10", "single `=`");
    }

    #[test]
    fn values() {
        mends("«val→let» n = 3", "defined with `let`");
        mends("let m = 1\n«int→let» n = 3", "defined with `let`");
    }

    #[test]
    fn types_and_records() {
        mends("«datatype→type» coin = Heads | Tails\nlet toss = Heads", "with `type`");
        mends("let l : «[int]→int list» = []", "`int list`");
        mends("type p = { x : int«,→;» y : int«,→;» z : int }", "separated by `;`");
        mends("type p = { x : int; y : int }\nlet p = { x = 1«,→;» y = 2 }", "separated by `;`");
        mends("module type S = sig val f : «(n : int)→int» -> int end", "does not name");
    }
}
