//! An argument of a test: how it is written, and the smaller ones like it.

use fastrand::Rng;
use hindsight_syntax::literal::write_string;
use itertools::Itertools;

/// The name of an argument that is changed.
pub(super) const CHANGED: &str = "v";

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Sample {
    Int(i64),
    String(Vec<u8>),
    /// One that has no parts, as it is written for an argument.
    Text(String),
    List(Vec<Sample>),
    Array(Vec<Sample>),
    Tuple(Vec<Sample>),
    /// A value of the declared type with this index: a constructor or a function with its labelled
    /// arguments, or with no name a record with its fields.
    Made(usize, Maker, Vec<(String, Sample)>),
    /// A value, and the calls that then change it, in which it is [`CHANGED`].
    Changed(Box<Sample>, Vec<Sample>),
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Maker {
    Constructor(String),
    Function(String),
    Record,
}

impl Sample {
    fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::List(parts) | Self::Array(parts) | Self::Tuple(parts) => {
                parts.iter_mut().collect()
            }
            Self::Made(_, _, parts) => parts.iter_mut().map(|it| &mut it.1).collect(),
            Self::Changed(_, calls) => calls.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    /// Makes its numbers rise from `next`, in the order of a sorted list or a search tree.
    pub(super) fn ascend(&mut self, next: &mut i64, rng: &mut Rng) {
        let ty = match *self {
            Self::Int(_) => {
                *self = Self::Int(*next);
                return *next += rng.i64(1..=2);
            }
            Self::Made(_, Maker::Function(_), _) | Self::Changed(..) => return,
            Self::Made(ty, ..) => Some(ty),
            _ => None,
        };
        let is_subtree = |it: &&mut Self| matches!(it, Self::Made(other, ..) if Some(*other) == ty);
        let (mut subtrees, labels): (Vec<_>, Vec<_>) =
            self.parts_mut().into_iter().partition(is_subtree);
        let later = subtrees.split_off(subtrees.len() / 2);
        subtrees.into_iter().chain(labels).chain(later).for_each(|it| it.ascend(next, rng));
    }

    /// Values of the same type that are smaller in one place, the smallest first.
    pub(super) fn shrunk(&self) -> Vec<Self> {
        let without = |length: usize| {
            (0..length)
                .map(|at| at..at + 1)
                .chain([0..length / 2, length / 2..length])
                .rev()
                .filter(|it| !it.is_empty())
        };
        fn cut<T: Clone>(all: &[T], range: std::ops::Range<usize>) -> Vec<T> {
            [&all[..range.start], &all[range.end..]].concat()
        }
        let mut all = match self {
            &Self::Int(number) => {
                [0, 1, -number, number / 10, number / 2, number - number.signum()]
                    .into_iter()
                    .filter(|it| (it.abs(), *it < 0) < (number.abs(), number < 0))
                    .map(Self::Int)
                    .collect()
            }
            Self::String(bytes) => {
                without(bytes.len()).map(|it| Self::String(cut(bytes, it))).collect()
            }
            Self::List(parts) => {
                without(parts.len()).map(|it| Self::List(cut(parts, it))).collect()
            }
            Self::Array(parts) => {
                without(parts.len()).map(|it| Self::Array(cut(parts, it))).collect()
            }
            Self::Changed(made, calls) => {
                without(calls.len()).map(|it| Self::Changed(made.clone(), cut(calls, it))).collect()
            }
            Self::Made(_, Maker::Function(name), _) if name == "ignore" => Vec::new(),
            Self::Made(ty, _, parts) => parts
                .iter()
                .map(|it| it.1.clone())
                .filter(|it| matches!(it, Self::Made(other, ..) if other == ty))
                .collect(),
            _ => Vec::new(),
        };
        for (index, part) in self.clone().parts_mut().into_iter().enumerate() {
            all.extend(part.shrunk().into_iter().map(|smaller| {
                let mut copy = self.clone();
                *copy.parts_mut()[index] = smaller;
                copy
            }));
        }
        all
    }

    /// The start of an expression in which it is [`CHANGED`].
    pub(super) fn binding(&self) -> String {
        match self {
            Self::Changed(made, calls) => {
                calls.iter().fold(made.binding(), |all, it| all + &it.bare() + "; ")
            }
            _ => format!("let {CHANGED} = {} in ", self.bare()),
        }
    }

    /// As it is written where it needs no parentheses.
    fn bare(&self) -> String {
        let joined = |parts: &[Self], separator| parts.iter().map(Self::bare).join(separator);
        match self {
            Self::Int(number) => number.to_string(),
            Self::String(bytes) => write_string(bytes),
            Self::Text(text) => text.clone(),
            Self::List(parts) => format!("[{}]", joined(parts, "; ")),
            Self::Array(parts) => format!("[|{}|]", joined(parts, "; ")),
            Self::Tuple(parts) => format!("({})", joined(parts, ", ")),
            Self::Changed(made, calls) if calls.is_empty() => made.to_string(),
            Self::Changed(..) => format!("({}{CHANGED})", self.binding()),
            Self::Made(_, Maker::Record, fields) => match &fields[..] {
                [(name, contents)] if name == "contents" => format!("ref {contents}"),
                _ => format!(
                    "{{{}}}",
                    fields.iter().map(|(name, it)| format!("{name} = {}", it.bare())).join("; ")
                ),
            },
            Self::Made(_, Maker::Constructor(name), parts) if parts.len() > 1 => {
                format!("{name} ({})", parts.iter().map(|it| it.1.bare()).join(", "))
            }
            Self::Made(_, Maker::Constructor(name) | Maker::Function(name), parts) => {
                application(name, parts)
            }
        }
    }
}

/// As it is written for an argument.
impl std::fmt::Display for Sample {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let text = self.bare();
        let is_compound = text.starts_with('-')
            || matches!(self, Self::Made(_, _, parts) if !parts.is_empty() && !text.starts_with('{'));
        if is_compound { write!(f, "({text})") } else { f.write_str(&text) }
    }
}

pub(super) fn application(
    function: &str,
    arguments: &[(String, impl std::fmt::Display)],
) -> String {
    let argument = |(label, it): &(String, _)| {
        if label.is_empty() {
            format!(" {it}")
        } else {
            format!(" {}:{it}", label.replace('?', "~"))
        }
    };
    arguments.iter().map(argument).fold(function.into(), |all, it| all + &it)
}
