//! What a call does, in a form that two programs' calls can be compared in.

use hindsight_syntax::literal::write_string;
use hindsight_syntax::text::clipped;
use hindsight_typeck::program::{Constant, Form, Inspect, View};
use hindsight_typeck::{Extent, Place, show_value};

/// The most parts of a value that are compared, and how much of one is written out.
const PARTS: usize = 200_000;
const WRITTEN: Extent = Extent { depth: 100, parts: 2_000, bytes: 2_000 };

/// The most characters of a value that a sentence quotes.
const QUOTED: usize = 400;

/// By how much of their size two floats may differ.
const TOLERANCE: f64 = 1e-9;

/// The exceptions whose arguments are only a message or a place.
const WITH_ANY_ARGUMENT: [&str; 4] =
    ["Failure", "Invalid_argument", "Match_failure", "Assert_failure"];

#[derive(Debug, Clone)]
pub(super) struct Observation {
    pub(super) ending: Ending,
    pub(super) output: Vec<u8>,
    pub(super) steps: u64,
}

#[derive(Debug, Clone)]
pub(super) enum Ending {
    Value(Datum),
    Exception(String),
    /// Any other, as a clause such as "does not end within 1000 steps".
    Failure(String),
}

#[derive(Debug, Clone)]
pub(super) struct Datum {
    pub(super) text: String,
    /// The text of each component, as an argument, if it is a tuple.
    pub(super) components: Vec<String>,
    /// Its parts in order, unless it is too large or has one that cannot be compared.
    parts: Option<Vec<Part>>,
}

#[derive(Debug, Clone, PartialEq)]
enum Part {
    Int(i64),
    Float(f64),
    Bytes(Box<[u8]>),
    /// A constructor, or nothing for other data, and how many parts follow.
    Block(&'static str, usize),
}

impl Datum {
    /// One that is as `expected` takes the text of that, since writing is slower than comparing.
    pub(super) fn of(heap: &dyn Inspect, value: u64, expected: Option<&Ending>) -> Self {
        let parts = parts_of(heap, value);
        if let Some(Ending::Value(expected)) = expected
            && parts.is_some()
            && parts == expected.parts
        {
            return Self { text: expected.text.clone(), components: Vec::new(), parts };
        }
        let components = match heap.view(value) {
            View::Block(shape, fields) if shape.form == Form::Tuple => {
                fields.iter().map(|&it| show_value(heap, it, Place::Argument, WRITTEN)).collect()
            }
            _ => Vec::new(),
        };
        Self { text: show_value(heap, value, Place::Alone, WRITTEN), components, parts }
    }

    pub(super) fn is_comparable(&self) -> bool {
        self.parts.is_some()
    }

    /// Whether its text is OCaml for all of it.
    pub(super) fn is_written_whole(&self) -> bool {
        let is_short = |it: &Part| !matches!(it, Part::Bytes(it) if it.len() > WRITTEN.bytes);
        self.parts.as_ref().is_some_and(|it| {
            it.len() < WRITTEN.depth && it.iter().all(is_short) || !self.text.contains("...")
        })
    }

    pub(super) fn is_float(&self) -> bool {
        matches!(self.parts.as_deref(), Some([Part::Float(_)]))
    }

    fn agrees_with(&self, other: &Self) -> bool {
        let agree = |pair: (&Part, &Part)| match pair {
            (&Part::Float(a), &Part::Float(b)) => {
                a == b
                    || a.is_nan() && b.is_nan()
                    || (a - b).abs() <= TOLERANCE * a.abs().min(b.abs()).max(1.0)
                        && (a - b).is_finite()
            }
            (a, b) => a == b,
        };
        self.parts
            .as_ref()
            .zip(other.parts.as_ref())
            .is_some_and(|(a, b)| a.len() == b.len() && a.iter().zip(b).all(agree))
    }
}

fn parts_of(heap: &dyn Inspect, value: u64) -> Option<Vec<Part>> {
    let (mut parts, mut pending, mut size) = (Vec::new(), vec![value], 0);
    while let Some(value) = pending.pop() {
        parts.push(match heap.view(value) {
            View::Constant(Constant::Int(_, number)) => Part::Int(number),
            View::Constant(Constant::Char(byte)) => Part::Int(byte.into()),
            View::Constant(Constant::Float(number)) => Part::Float(number),
            View::Constant(Constant::String(bytes)) => {
                size += bytes.len() / 8;
                Part::Bytes(bytes[..].into())
            }
            View::Constant(Constant::Constructor(name, _) | Constant::Tag(name)) => {
                Part::Block(name, 0)
            }
            View::Block(shape, fields) if !shape.is_hidden && fields.len() < PARTS => {
                pending.extend(fields.iter().rev());
                size += fields.len();
                match shape.form {
                    Form::Constructor(name) => Part::Block(name, fields.len()),
                    Form::Tuple | Form::Array | Form::Record(_) | Form::Tagged => {
                        Part::Block("", fields.len())
                    }
                    _ => return None,
                }
            }
            _ => return None,
        });
        if size > PARTS {
            return None;
        }
    }
    Some(parts)
}

impl Ending {
    pub(super) fn text(&self) -> &str {
        match self {
            Self::Value(Datum { text, .. }) | Self::Exception(text) | Self::Failure(text) => text,
        }
    }

    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let name = |text: &str| {
            WITH_ANY_ARGUMENT.into_iter().find(|&it| text.split(' ').next() == Some(it))
        };
        match (self, other) {
            (Self::Value(a), Self::Value(b)) => a.agrees_with(b),
            (Self::Exception(a), Self::Exception(b)) => {
                a == b || name(a).is_some() && name(a) == name(b)
            }
            _ => false,
        }
    }
}

impl Observation {
    /// Such as `3`, `raises Not_found` or `(), and prints "a"`.
    pub(super) fn describe(&self, shows_output: bool) -> String {
        let ending = match &self.ending {
            Ending::Value(datum) => datum.text.clone(),
            Ending::Exception(text) => format!("raises {text}"),
            Ending::Failure(clause) => return clause.clone(),
        };
        if shows_output {
            format!("{ending}, and prints {}", self.written_output())
        } else {
            ending
        }
    }

    /// Such as "gives `3`", "raises `Not_found`" or "prints `"a"`".
    pub(super) fn clause(&self, shows_output: bool) -> String {
        let prints = if self.output.is_empty() {
            "prints nothing".into()
        } else {
            format!("prints `{}`", clipped(&self.written_output(), QUOTED))
        };
        let ending = match &self.ending {
            Ending::Value(datum) if datum.text == "()" && shows_output => return prints,
            Ending::Value(datum) => format!("gives `{}`", clipped(&datum.text, QUOTED)),
            Ending::Exception(text) => format!("raises `{}`", clipped(text, QUOTED)),
            Ending::Failure(clause) => return clause.clone(),
        };
        if shows_output { format!("{prints} and {ending}") } else { ending }
    }

    fn written_output(&self) -> String {
        match self.output.split_at_checked(WRITTEN.bytes) {
            Some((start, [_, ..])) => write_string(start) + "...",
            _ => write_string(&self.output),
        }
    }

    /// Only as much as it takes to describe it.
    pub(super) fn abridged(mut self) -> Self {
        self.output = self.output[..self.output.len().min(WRITTEN.bytes + 1)].to_vec();
        if let Ending::Value(datum) = &mut self.ending {
            datum.parts = None;
        }
        self
    }

    pub(super) fn is_true(&self) -> bool {
        matches!(&self.ending, Ending::Value(it) if it.text == "true")
    }

    /// Whether any function of the right type that does nothing would do the same.
    pub(super) fn is_blank(&self) -> bool {
        let is_unit = |it: &Datum| it.text.chars().all(|it| "(), ".contains(it));
        self.output.is_empty() && matches!(&self.ending, Ending::Value(it) if is_unit(it))
    }
}
