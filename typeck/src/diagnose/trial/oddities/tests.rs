//! An example of each sign.

use super::Oddity::{self, *};
use crate::Project;
use crate::driver::cache::TrackedScope;

#[track_caller]
fn check(text: &str, expected: &[Oddity]) {
    let mut project = Project::default();
    let file = project.load("main.ml", text, &crate::Isolated);
    let definitions = &project.view(file).document().unwrap().definitions;
    let &slot = definitions.in_order().last().unwrap();
    let definition = definitions.get(slot).unwrap();
    let (body, scope) = (definition.syntax.body(), TrackedScope::before(definitions, definition));
    let inference = crate::infer::infer(definitions.task(slot, &body, &scope));
    assert_eq!(super::find(&body, &inference), expected);
}

#[test]
fn each_sign() {
    check("let rec digits n = if n = 0 then [] else digits (n / 10)", &[EmptyResult]);
    check("let f x = [ x + 1 ] :: []", &[NestedList]);
    check("let n = let apply f = f 1 in apply succ", &[HigherOrderHelper]);
    check("let f x = x + x", &[RepeatedVariable]);
    check("let rec f n l = if n = 0 then l else f n (n :: l)", &[NoProgress]);
    check("let rec f n = if n = 0 then failwith \"no\" else n", &[NoRecursion, Unfinished]);
}

#[test]
fn a_result_is_found_behind_an_abbreviation() {
    let text = "type 'a source = int -> 'a list let digits : 'a source = fun _ -> []";
    check(text, &[EmptyResult]);
}

#[test]
fn none_in_a_sound_function() {
    check("let rec rev l acc = match l with [] -> acc | h :: t -> rev t (h :: acc)", &[]);
}
