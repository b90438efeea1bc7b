//! The operators of other languages.

use super::rewrite::{Habit, Sign, find_all, habit, unfixable};
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    find_all(HABITS, clues, found);
}

const NO_UPDATE: &str =
    "OCaml has no operator that updates a variable; a reference is set with `:=`";
const FLOAT_COMPARISON: &str = "floats are compared with the same operators as everything else";
const CONS: &str = "an element is put in front of a list with `::`, not `:`";
const NOT_A_POWER: &str = "`^` joins strings, and does not raise to a power";
const NO_POWER: &str = "`**` raises a float to a power; OCaml has no such operator for integers";

#[rustfmt::skip]
const HABITS: &[Habit] = &[
    habit("%", "mod", "the remainder is written `mod`, not `%`"),
    habit("` mod `", "mod", "`mod` needs no backquotes"),
    habit("` div `", "/", "`/` already divides integers, with no remainder"),
    habit("div", "/", "`/` already divides integers, with no remainder"),
    habit("//", "/", "`/` already divides integers, with no remainder"),
    habit("~ <joined> {a}", "(-{a})", "a negative number is written with `-`, not `~`").needs(Sign::SyntaxError),
    habit("{x} ** 2", "{x} * {x}", NO_POWER).odds(PLAUSIBLE).call().needs(Sign::AnyError),
    habit("{x} ^ 2", "{x} *. {x}", NOT_A_POWER).odds(PLAUSIBLE).call().needs(Sign::AnyError),
    habit("{x} ^ 2", "{x} * {x}", NOT_A_POWER).odds(PLAUSIBLE + 1.0).call().needs(Sign::AnyError),

    habit("=>", ">=", "“at least” is written `>=`"),
    habit("=<", "<=", "“at most” is written `<=`"),
    habit("< =", "<=", "`<=` is one operator, with no space in it"),
    habit("> =", ">=", "`>=` is one operator, with no space in it"),
    habit("- >", "->", "`->` is one arrow, with no space in it"),
    habit(": =", ":=", "`:=` is one operator, with no space in it"),
    habit("! =", "<>", "“not equal” is written `<>`"),
    habit("===", "=", "equality is written `=`"),
    habit("!==", "<>", "“not equal” is written `<>`"),
    habit("/=", "<>", "“not equal” is written `<>`"),
    habit("=/=", "<>", "“not equal” is written `<>`"),
    habit("is not", "<>", "“not equal” is written `<>`"),
    habit("is", "=", "equality is written `=`").odds(PLAUSIBLE),
    habit("<.", "<", FLOAT_COMPARISON),
    habit(">.", ">", FLOAT_COMPARISON),
    habit("<=.", "<=", FLOAT_COMPARISON),
    habit(">=.", ">=", FLOAT_COMPARISON),
    habit("=.", "=", FLOAT_COMPARISON),
    habit("<>.", "<>", FLOAT_COMPARISON),
    habit("**.", "**", "`**` is already for floats, and needs no dot"),

    habit("and", "&&", "conditions are joined with `&&`; `and` joins definitions"),
    habit("AND", "&&", "conditions are joined with `&&`"),
    habit("andalso", "&&", "conditions are joined with `&&`, not `andalso`"),
    habit("orelse", "||", "“or” is written `||`, not `orelse`"),
    habit("OR", "||", "“or” is written `||`"),
    habit("if {e} | {f} then", "if {e} || {f} then", "“or” is written `||`; a single `|` separates cases"),
    habit("! {a}", "not {a}", "`!` reads a reference; to negate a condition, write `not`").call().needs(Sign::AnyError),
    habit("if {a} in {b} then", "if List.mem {a} {b} then", "to ask whether a list has an element, use `List.mem`"),
    habit("if {a} not in {b} then", "if not (List.mem {a} {b}) then", "to ask whether a list has an element, use `List.mem`"),
    habit("= {e} ? {f} : {g}", "= if {e} then {f} else {g}", "OCaml has no `? :`, because `if` gives a value"),

    habit(":", "::", CONS).odds(LIKELY - 1.0),
    habit("( {x} : _ )", "({x}::_)", CONS).odds(LIKELY - 1.0).needs(Sign::AnyError),
    habit("++", "@", "lists are joined with `@`, not `++`"),
    habit("++", "^", "strings are joined with `^`, not `++`").odds(LIKELY - 1.0),
    habit("$", "@@", "the operator that applies a function is `@@`, not `$`"),
    habit("<|", "@@", "the operator that applies a function is `@@`, not `<|`"),
    habit("{a} >> {b}", "fun x -> {b} ({a} x)", "OCaml has no operator that composes functions").odds(PLAUSIBLE + 1.0).call(),
    habit("{a} << {b}", "fun x -> {a} ({b} x)", "OCaml has no operator that composes functions").odds(PLAUSIBLE + 1.0).call(),
    habit("{a} o {b}", "fun x -> {a} ({b} x)", "OCaml has no operator that composes functions").odds(PLAUSIBLE).call(),
    unfixable("[ {e} .. {f} ]", "OCaml has no ranges; `List.init` makes a list of numbers"),
    unfixable("[ {e} | {x} <- {f} ]", "OCaml has no list comprehensions; use `List.map` and `List.filter`"),
    unfixable("[ {e} for {x} in {f} ]", "OCaml has no list comprehensions; use `List.map` and `List.filter`"),

    habit("{x} <joined> ++", "incr {x}", NO_UPDATE),
    habit("{x} <joined> --", "decr {x}", NO_UPDATE),
    habit("{x} <joined> ++", "{x} + 1", "OCaml has no `++`").odds(PLAUSIBLE),
    habit("{x} += {e}", "{x} := !{x} + {e}", NO_UPDATE),
    habit("{x} -= {e}", "{x} := !{x} - {(e)}", NO_UPDATE),
    habit("{x} *= {e}", "{x} := !{x} * {(e)}", NO_UPDATE),
    habit("{x} += {e}", "{x} := !{x} +. {e}", NO_UPDATE).odds(PLAUSIBLE),
    habit("{x} <-", "{x} :=", "a reference is set with `:=`; `<-` is for fields and array elements").needs(Sign::AnyError),
];

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn arithmetic() {
        mends("let f n = n «%→mod» 2 + n«%→ mod »3", "`mod`");
        mends("let f n = n «div→/» 2", "divides");
        mends("let f n = n «//→/» 2", "divides");
        mends("let area r = 3.14 *. r «^ 2→*. r»", "power");
        mends("let n = abs «~1→(-1)»", "negative");
    }

    #[test]
    fn conditions() {
        mends("let f n = if n > 0 «and→&&» n < 9 then 1 else 2", "`&&`");
        mends("let f n = n > 0 «andalso→&&» n < 9", "`&&`");
        mends("let f n = n «=>→>=» 0", "`>=`");
        mends("let f n = n «/=→<>» 0", "`<>`");
        mends("let f n = «!→not »(n mod 2 = 0)", "`not`");
        mends("let f n = «n > 0 ? 1 : 2→if n > 0 then 1 else 2»", "`? :`");
    }

    #[test]
    fn lists_and_updates() {
        mends("let f l = match l with [] -> 0 | (x«:→::»_) -> x", "`::`");
        mends("let l = [1] «++→@» [2]", "`@`");
        mends("let s = \"a\" «++→^» \"b\"", "`^`");
        mends("let c = ref 0\nlet f n = c «+=→:= !c +» n", "`:=`");
        explains("let l = [1 .. 9]", "no ranges");
    }

    #[test]
    fn an_operator_that_the_user_defines_is_left_alone() {
        explains("let ( % ) f g x = f (g x)\nlet n = 7 % 2", "should have type");
    }
}
