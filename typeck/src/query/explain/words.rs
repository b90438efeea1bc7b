//! What a step does, in the words that all the algorithms share.

use super::Show;
use crate::diagnose::wording::enumerate;
use crate::types::{Head, Type};

pub(super) const SAME: &str = "the two sides are the same already";
pub(super) const UNFOLD: &str = "an abbreviation is replaced by what it stands for";
pub(super) const SKIP: &str = "one side is unknown, so nothing is learnt";

pub(super) fn equation(left: &Type, right: &Type, show: Show) -> String {
    format!("{} = {}", show(left), show(right))
}

pub(super) fn decompose(left: &Type, right: &Type, show: Show) -> String {
    let parts = left.arguments().iter().zip(right.arguments());
    let equations = enumerate(parts.map(|(a, b)| format!("`{}`", equation(a, b, show))));
    format!("the forms agree, so the parts must too: {equations}")
}

pub(super) fn bind(variable: &str, term: &str) -> String {
    format!("`{variable}` stands for `{term}` from now on")
}

pub(super) fn occurs(variable: &str, term: &str) -> String {
    format!("`{variable}` occurs in `{term}`, so it would have to contain itself")
}

/// Names the two symbols that clash.
pub(super) fn clash(left: &Type, right: &Type) -> String {
    let symbol = |term: &Type| match term {
        Type::Apply(head, _) if head.is_arrow() => "a function type".into(),
        Type::Apply(Head::Tuple, parts) => format!("a product of {}", parts.len()),
        Type::Apply(Head::Named(symbol), _) => {
            format!("`{}`", symbol.path().name().map_or("", |it| it.as_str()))
        }
        _ => "a variable that stands for any type".to_owned(),
    };
    let counts = [left, right].map(|it| it.arguments().len());
    match [left, right].map(symbol) {
        [a, b] if a == b && counts[0] != counts[1] => {
            format!("{a} has {} arguments on one side and {} on the other", counts[0], counts[1])
        }
        [a, b] if a == b && left.label().is_some() != right.label().is_some() => {
            "only one of the two functions has a label on its parameter".into()
        }
        [a, b] if a == b => format!("each side has {a}, but not the same one"),
        [a, b] => format!("{a} and {b} can never be equal"),
    }
}
