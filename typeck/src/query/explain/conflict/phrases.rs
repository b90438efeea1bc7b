//! Says in words where a type is in a larger one: `_ -> int list` becomes "gives an `int list`".

use super::flow::Descent;
use crate::diagnose::wording::ordinal;
use crate::infer::{InferenceTable, TypeKind};
use crate::types::{Head, Printer, Type};

/// What a sentence is about, which decides its verb.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Value,
    Operator,
    Pattern,
    Annotation,
}

/// Whether the subject has a type, or is required to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mood {
    Is,
    Must,
}

pub(super) struct Phrases<'a> {
    pub(super) table: &'a InferenceTable,
    pub(super) printer: Printer<'a>,
    /// The type that is followed, with `_` for its arguments.
    pub(super) followed: Type,
    /// Whether "gives" says after how many arguments, as it must if a function may be what is given.
    pub(super) counts_arguments: bool,
}

impl Phrases<'_> {
    /// What is said of a subject that has the followed type at `position` in its own.
    pub(super) fn predicate(
        &mut self,
        subject: Subject,
        position: &[Descent],
        mood: Mood,
    ) -> String {
        let verb = |is: &'static str, must: &'static str| if mood == Mood::Is { is } else { must };
        // The first argument of a format's type is the function that printing with it makes.
        let is_format = |it: &Descent| it.index == 0 && self.name_at(it) == Some("format6");
        let position = &position[position.iter().take(1).filter(|it| is_format(it)).count()..];
        let is_arrow = |it: &Descent| self.head_at(it) == Head::Arrow;
        let given = position.iter().take_while(|it| is_arrow(it) && it.index == 1).count();
        let rest = &position[given..];
        let is_function = matches!(self.followed, Type::Apply(Head::Arrow, _)) && rest.is_empty();
        match (subject, rest.split_first()) {
            (Subject::Pattern, _) => {
                format!("{} {}", verb("is for", "must be for"), self.noun(position))
            }
            (Subject::Annotation, _) => {
                format!("{} {}", verb("asks for", "must ask for"), self.noun(position))
            }
            (_, Some((first, parameter))) if is_arrow(first) => {
                let which = match (subject, given) {
                    (Subject::Operator, 0) => "on its left".into(),
                    (Subject::Operator, 1) => "on its right".into(),
                    _ => format!("as its {} argument", ordinal(given)),
                };
                format!("{} {} {which}", verb("takes", "must take"), self.noun(parameter))
            }
            _ if given > 0 && is_function => {
                format!("{} at least {} arguments", verb("takes", "must take"), given + 1)
            }
            _ if given > 0 => {
                let after = match given {
                    _ if !self.counts_arguments || subject == Subject::Operator => String::new(),
                    1 => " for one argument".into(),
                    _ => format!(" for {given} arguments"),
                };
                format!("{} {}{after}", verb("gives", "must give"), self.noun(rest))
            }
            _ if rest.is_empty() && matches!(self.followed, Type::Variable(..)) => {
                format!("{} type `{}`", verb("has", "must have"), self.printer.show(&self.followed))
            }
            _ => format!("{} {}", verb("is", "must be"), self.noun(rest)),
        }
    }

    /// "an `int`", "a list", "a pair `_ * int`" and the like.
    fn noun(&mut self, position: &[Descent]) -> String {
        let ty = position.iter().rfold(self.followed.clone(), |inner, descent| {
            let mut arguments = vec![Type::Error; self.table.arguments(descent.parent).len()];
            arguments[descent.index] = inner;
            Type::Apply(self.head_at(descent), arguments.into())
        });
        let shown = self.printer.show(&ty);
        let kind = match &ty {
            Type::Apply(Head::Tuple, parts) if parts.len() == 2 => "a pair".into(),
            Type::Apply(Head::Tuple, parts) => format!("a tuple of {}", parts.len()),
            Type::Apply(head, _) if head.is_arrow() => "a function".into(),
            _ => {
                let name = shown.strip_prefix("_ ").filter(|_| position.is_empty());
                return match name {
                    Some("list") => "a list".into(),
                    Some("ref") => "a reference".into(),
                    Some(name @ ("option" | "array")) => format!("an {name}"),
                    _ => {
                        format!("{} `{}`", article(name.unwrap_or(&shown)), name.unwrap_or(&shown))
                    }
                };
            }
        };
        let is_bare = position.is_empty() && ty.label().is_none();
        if is_bare { kind } else { format!("{kind} `{shown}`") }
    }

    fn head_at(&self, descent: &Descent) -> Head {
        match self.table.kind(descent.parent) {
            TypeKind::Apply(head, _) => head.clone(),
            _ => Head::Tuple,
        }
    }

    fn name_at(&self, descent: &Descent) -> Option<&'static str> {
        let Head::Named(constructor) = self.head_at(descent) else { return None };
        Some(constructor.path().name()?.as_str())
    }
}

fn article(ty: &str) -> &'static str {
    let word = ty.trim_start_matches(['(', '\'']);
    if word.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) { "an" } else { "a" }
}
