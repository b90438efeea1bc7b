//! Terms like those of a program: a list goes through `map`, `filter` and the like, and may end in a fold.
//!
//! The stages are chosen with no thought of types, and now and then one reuses a parameter. That is
//! where the failures come from, and the types that are less general than they look.

use itertools::Itertools;

use super::{Random, terms};
use crate::base::System;
use crate::query::explain::FailureKind;

/// `#` is the list so far. `F` is a parameter that is a function, `L` a list, and `A` any other.
const STAGES: &[&str] = &[
    "List.map F #",
    "List.map F #",
    "List.filter F #",
    "List.map fst #",
    "List.map snd #",
    "List.map (λx. (x, F x)) #",
    "List.map (λx. (A, x)) #",
    "List.map (λx. x + 1) #",
    "List.map (λx. x A) #",
    "List.map (F A) #",
    "List.filter (λx. F (fst x)) #",
    "List.combine L #",
    "List.concat #",
    "List.rev #",
    "A :: #",
    "L @ #",
];

const FOLDS: &[&str] = &[
    "List.fold_left F A #",
    "List.fold_right F # A",
    "List.fold_left (λs. λx. s + F x) 0 #",
    "List.fold_left (λs. λx. F x :: s) [] #",
    "List.fold_left (λs. λx. x s) A #",
    "List.fold_left (λs. λx. s x) A #",
    "List.fold_left (λs. λx. s :: x) A #",
    "List.exists F #",
    "(List.length #, F A)",
];

/// The names for each kind of parameter. Parameters are listed in this order.
const PARAMETERS: [(char, &[&str]); 3] =
    [('F', &["f", "g", "h"]), ('A', &["a", "b"]), ('L', &["l", "m"])];

/// A term that fails in the given way or else has a type.
pub(super) fn generate(
    random: &mut Random,
    system: System,
    size: usize,
    failure: Option<FailureKind>,
) -> Option<String> {
    let (mut body, mut used) = ("l".to_owned(), vec!["l"]);
    // One stage alone makes too few different terms.
    let stages = 2 + size / 3;
    for stage in 1..=stages {
        let is_fold = stage == stages && random.below(2) == 0;
        let argument = if body.contains(' ') { format!("({body})") } else { body };
        body = String::new();
        for piece in
            random.one_of(if is_fold { FOLDS } else { STAGES })?.split_inclusive([' ', ')'])
        {
            let Some((_, names)) = PARAMETERS
                .iter()
                .find(|it| piece.trim_matches(['(', ')', ',', ' ']).chars().eq([it.0]))
            else {
                body += &piece.replace('#', &argument);
                continue;
            };
            let unused = names.iter().find(|it| !used.contains(it));
            let old = Vec::from_iter(names.iter().filter(|it| used.contains(it)));
            let name = *match unused {
                Some(new) if old.is_empty() || random.below(3) > 0 => new,
                _ => random.one_of(&old)?,
            };
            used.push(name);
            body += &piece.replace(|c: char| c.is_ascii_uppercase(), name);
        }
    }
    let parameters = PARAMETERS.iter().flat_map(|it| it.1).filter(|it| used.contains(it));
    let term = parameters.map(|it| format!("λ{it}. ")).join("") + &body;
    terms::ends_in(&term, system, failure).then_some(term)
}
