//! How an evaluation has ended, in words.

use hindsight_typeck::program::{DataType, Head, Span, Type};

use crate::stepper::{Complaint, End, Form, LocalNames, Printer, Stepper, Term};
use crate::value::Value;

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Ending {
    pub outcome: Outcome,
    /// A clause, such as "it reaches `0 + []`, and `[]` is no number".
    pub message: String,
    /// The code at which it has stopped, unless it has a value.
    pub span: Option<Span>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    Value,
    Exception,
    Exit,
    /// No rule applies, since the program has a type error.
    Stuck,
    /// A call has come to itself again.
    Endless,
    /// It has met a limit.
    Cut,
    /// It has reached what cannot be shown step by step.
    Unsupported,
}

impl Ending {
    /// The stepper has to be as it was when it stopped.
    pub(crate) fn of(stepper: &Stepper, printer: &mut Printer, end: &End) -> Self {
        let redex = stepper.redex();
        let (outcome, message) = match end {
            End::Value(value) => {
                (Outcome::Value, format!("its value is `{}`", printer.quote(&Term::Value(*value))))
            }
            End::Uncaught => {
                let exception = redex.node().map_or(Term::UNIT, |it| it.parts[0].clone());
                (
                    Outcome::Exception,
                    format!("it raises `{}`, and nothing catches that", printer.quote(&exception)),
                )
            }
            End::Exit(status) => (Outcome::Exit, format!("it exits with status {status}")),
            End::Stuck(why) => {
                let rest = if redex.is(|it| matches!(it, Form::OnlyBranch)) {
                    " with no `else`"
                } else {
                    ""
                };
                let redex = printer.quote_redex(&redex);
                (
                    Outcome::Stuck,
                    format!("it reaches `{redex}`{rest}, {}", complaint(stepper, printer, why)),
                )
            }
            End::Repeats => (
                Outcome::Endless,
                format!(
                    "it never ends, since `{}` calls itself with the same arguments",
                    printer.quote(&redex)
                ),
            ),
            End::OutOfSteps | End::Needs(_) => (
                Outcome::Cut,
                "it is cut off, since a call of the library takes too many steps".into(),
            ),
            End::OutOfMemory => {
                (Outcome::Cut, "it is cut off, since it takes too much memory".into())
            }
            End::Unsupported(why) => (Outcome::Unsupported, why.to_string()),
        };
        Self {
            outcome,
            message,
            span: redex.node().map(|it| it.span).filter(|it| *it != Span::NOWHERE),
        }
    }

    pub(super) fn cut(message: String) -> Self {
        Self { outcome: Outcome::Cut, message, span: None }
    }

    /// For a definition that has to run before the expression can.
    pub(super) fn of_definition(stepper: &Stepper, end: &End, span: Span) -> Self {
        let (start, mut locals) = (stepper.snapshot(), LocalNames::default());
        let why = match end {
            End::OutOfSteps => "it takes too many steps".into(),
            _ => Self::of(stepper, &mut Printer::new(stepper, &start, &mut locals), end).message,
        };
        Self {
            outcome: Outcome::Unsupported,
            message: format!("this has to run first, but {why}"),
            span: Some(span),
        }
    }
}

/// What follows the redex in the sentence about it.
fn complaint(stepper: &Stepper, printer: &mut Printer, why: &Complaint) -> String {
    let mut quote = |value: Value| printer.quote(&Term::Value(value));
    match why {
        Complaint::WrongType(value, Type::Variable(_)) => {
            format!("where `{}` would have to be a part of itself", quote(*value))
        }
        Complaint::WrongType(value, ty) => {
            let lack = match ty {
                Type::Apply(Head::Data(DataType::UNIT), _) => "not `()`".into(),
                Type::Apply(Head::Int, _) if stepper.head_of(*value) != Some(Head::Float) => {
                    "no number".into()
                }
                _ => format!("no {}", noun(stepper, ty)),
            };
            match quote(*value) {
                text if stepper.callable(*value).is_none() => format!("and `{text}` is {lack}"),
                text if text.starts_with("fun") && text.contains("->") => {
                    format!("and a function is {lack}")
                }
                text => format!("and the function `{text}` is {lack}"),
            }
        }
        Complaint::WrongShape(value, needed) => format!("and `{}` is not {needed}", quote(*value)),
        Complaint::Unlike([first, second]) => {
            let [a, b] = contrast(stepper, [&first.1, &second.1]);
            format!("where `{}` is {a} but `{}` is {b}", quote(first.0), quote(second.0))
        }
        Complaint::WrongArity(variant) => {
            let takes = match stepper.catalogue.variant(*variant).arguments.len() {
                0 => "no argument".into(),
                1 => "one argument".into(),
                count => format!("{count} arguments"),
            };
            format!("and `{}` takes {takes}", stepper.catalogue.written(*variant))
        }
    }
}

/// Words for values of two types, such as "a list" and "an integer", that tell them apart.
pub(crate) fn contrast(stepper: &Stepper, types: [&Type; 2]) -> [String; 2] {
    let nouns = types.map(|it| noun(stepper, it));
    if nouns[0] == nouns[1] {
        return types.map(|it| format!("of type `{}`", stepper.catalogue.show(it)));
    }
    nouns.map(|it| match it.chars().next() {
        Some('`') => format!("of type {it}"),
        Some('a' | 'e' | 'i' | 'o') => format!("an {it}"),
        _ => format!("a {it}"),
    })
}

/// What a value of this type is called, by its outermost constructor.
fn noun(stepper: &Stepper, ty: &Type) -> String {
    let Type::Apply(head, parts) = ty else { return "value".into() };
    match (*head, parts.len()) {
        (Head::Int, _) => "integer".into(),
        (Head::Float, _) => "float".into(),
        (Head::Char, _) => "character".into(),
        (Head::String, _) => "string".into(),
        (Head::Array, _) => "array".into(),
        (Head::Exception, _) => "exception".into(),
        (Head::Arrow, _) => "function".into(),
        (Head::Tuple, 2) => "pair".into(),
        (Head::Tuple, 3) => "triple".into(),
        (Head::Tuple, count) => format!("tuple of {count}"),
        (Head::Data(DataType::BOOL), _) => "boolean".into(),
        (Head::Data(DataType::LIST), _) => "list".into(),
        (Head::Data(DataType::OPTION), _) => "option".into(),
        (Head::Data(index), _) => match &stepper.catalogue.types[index] {
            DataType { name: "ref", is_library: true, .. } => "reference".into(),
            DataType { name, qualifier, .. } => format!("`{qualifier}{name}`"),
        },
    }
}
