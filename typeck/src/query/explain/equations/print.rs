//! Terms as text, in the notation of the problem that they are from.

use super::EquationSet;
use crate::base::Name;
use crate::types::{Head, Type};

/// How a symbol is written with its arguments.
#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
pub(in crate::query::explain) enum Notation {
    /// `f(a, b)`
    Call,
    /// `a list`
    Postfix,
    /// `Either a b`
    Prefix,
    /// `a + b`
    Infix,
    /// `[a]`, the type of lists.
    Brackets,
    /// `[H|T]`
    Cell,
}

/// The loosest form of term that can be printed at a position without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TermPrecedence {
    Arrow,
    Sum,
    Product,
    Prefix,
    Postfix,
    Atom,
}

impl EquationSet<'_> {
    pub(in crate::query::explain) fn show(&self, term: &Type) -> String {
        let mut writer = TermWriter { problem: self, text: String::new() };
        writer.term(term, TermPrecedence::Arrow);
        writer.text
    }
}

struct TermWriter<'a> {
    problem: &'a EquationSet<'a>,
    text: String,
}

impl TermWriter<'_> {
    fn term(&mut self, term: &Type, loosest: TermPrecedence) {
        if self.precedence(term) < loosest {
            return self.enclosed("(", std::slice::from_ref(term), ")");
        }
        match (term, term.arguments()) {
            (Type::Variable(index, _), _) => {
                self.text +=
                    self.problem.variables.get(*index as usize).map_or("_", String::as_str);
            }
            (Type::Apply(Head::Arrow, _), [parameter, result]) => {
                self.term(parameter, TermPrecedence::Sum);
                self.text += " -> ";
                self.term(result, TermPrecedence::Arrow);
            }
            (Type::Apply(Head::Tuple, _), parts) if self.problem.has_comma_tuples => {
                self.enclosed("(", parts, ")");
            }
            (Type::Apply(Head::Tuple, _), parts) => self.list(parts, " * ", TermPrecedence::Prefix),
            _ => self.application(term),
        }
    }

    fn application(&mut self, term: &Type) {
        let name = name_of(term).map_or("_", Name::as_str);
        match (self.notation(term), term.arguments()) {
            (_, []) => self.text += name,
            (Notation::Brackets, element @ [_]) => self.enclosed("[", element, "]"),
            (Notation::Cell, _) => self.cells(term),
            (Notation::Infix, [left, right]) => {
                self.term(left, TermPrecedence::Sum);
                self.text.extend([" ", name, " "]);
                self.term(right, TermPrecedence::Product);
            }
            (Notation::Prefix, arguments) => {
                self.text.extend([name, " "]);
                self.list(arguments, " ", TermPrecedence::Atom);
            }
            (Notation::Postfix, arguments) => {
                match arguments {
                    [only] if !self.is_comma_tuple(only) => {
                        self.term(only, TermPrecedence::Postfix)
                    }
                    _ => self.enclosed("(", arguments, ")"),
                }
                self.text.extend([" ", name]);
            }
            (_, arguments) => {
                self.text += name;
                self.enclosed("(", arguments, ")");
            }
        }
    }

    /// `[a, b|T]`, or `[a, b]` if the tail is empty.
    fn cells(&mut self, mut list: &Type) {
        let mut separator = "[";
        while let (Notation::Cell, [head, tail]) = (self.notation(list), list.arguments()) {
            self.text += separator;
            self.term(head, TermPrecedence::Arrow);
            (list, separator) = (tail, ", ");
        }
        if name_of(list).is_none_or(|it| it.as_str() != "[]") {
            self.text += "|";
            self.term(list, TermPrecedence::Arrow);
        }
        self.text += "]";
    }

    fn enclosed(&mut self, open: &str, terms: &[Type], close: &str) {
        self.text += open;
        self.list(terms, ", ", TermPrecedence::Arrow);
        self.text += close;
    }

    fn list(&mut self, terms: &[Type], separator: &str, loosest: TermPrecedence) {
        for (index, term) in terms.iter().enumerate() {
            self.text += if index > 0 { separator } else { "" };
            self.term(term, loosest);
        }
    }

    fn precedence(&self, term: &Type) -> TermPrecedence {
        match (term, self.notation(term)) {
            _ if term.arguments().is_empty() || self.is_comma_tuple(term) => TermPrecedence::Atom,
            (Type::Apply(Head::Arrow, _), _) => TermPrecedence::Arrow,
            (Type::Apply(Head::Tuple, _), _) => TermPrecedence::Product,
            (_, Notation::Infix) => TermPrecedence::Sum,
            (_, Notation::Prefix) => TermPrecedence::Prefix,
            (_, Notation::Postfix) => TermPrecedence::Postfix,
            (_, Notation::Call | Notation::Brackets | Notation::Cell) => TermPrecedence::Atom,
        }
    }

    fn is_comma_tuple(&self, term: &Type) -> bool {
        self.problem.has_comma_tuples && matches!(term, Type::Apply(Head::Tuple, _))
    }

    fn notation(&self, term: &Type) -> Notation {
        let notation = name_of(term).and_then(|name| self.problem.notations.get(&name));
        notation.copied().unwrap_or(Notation::Call)
    }
}

fn name_of(term: &Type) -> Option<Name> {
    term.constructor()?.path().name()
}
