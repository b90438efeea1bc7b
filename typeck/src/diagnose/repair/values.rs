//! Repairs of a value that needs converting, wrapping or unwrapping to have the type that is
//! wanted.

use hindsight_syntax::TextRange;

use super::{Proposals, Slip, builtin_name, insert, may_unify, replace};
use crate::hir::{Expr, ExprId, Literal, Role};
use crate::infer::Probe;
use crate::types::Type;

/// The type converted from, the type converted to, and the function that does it.
const CONVERSIONS: [(&str, &str, &str); 14] = [
    ("int", "float", "float_of_int"),
    ("float", "int", "int_of_float"),
    ("int", "string", "string_of_int"),
    ("float", "string", "string_of_float"),
    ("bool", "string", "string_of_bool"),
    ("string", "int", "int_of_string"),
    ("string", "float", "float_of_string"),
    ("char", "int", "Char.code"),
    ("int", "char", "Char.chr"),
    ("char", "string", "String.make 1"),
    ("list", "array", "Array.of_list"),
    ("array", "list", "Array.to_list"),
    ("string", "bytes", "Bytes.of_string"),
    ("bytes", "string", "Bytes.to_string"),
];

impl Proposals<'_> {
    pub(super) fn values(&mut self, expr: ExprId, probe: &Probe) {
        if let Expr::If { otherwise: None, then, .. } = self.trials.body[expr] {
            self.missing_else(then, probe);
        }
        if self.trials.parents.role(expr) == Role::Callee || !self.is_written_expression(expr) {
            return;
        }
        self.conversions(expr, probe);
        self.wrappings(expr, probe);
        self.unwrappings(expr);
    }

    /// Proposes `else x`, for a variable `x` that the `then` branch mentions.
    fn missing_else(&mut self, then: ExprId, Probe { locals, wanted, .. }: &Probe) {
        let is_mentioned = |name: &str| {
            self.text(self.bare(then))
                .split(|c: char| !c.is_alphanumeric() && !"_'".contains(c))
                .any(|it| it == name)
        };
        let names = locals
            .iter()
            .filter(|(_, ty)| may_unify(ty, wanted))
            .map(|(name, _)| self.trials.body[*name].as_str());
        for name in names.filter(|name| is_mentioned(name)).take(3).collect::<Vec<_>>() {
            self.propose(
                Slip::MissingElse,
                format!("Add `else {name}`"),
                [insert(self.outer(then).end(), format!(" else {name}"))],
            );
        }
    }

    /// Whether the expression has text of its own to edit. The `fun` that `let f x = e` lowers to
    /// has none, nor has the value of a punned field `{ x }`.
    pub(super) fn is_written_expression(&self, expr: ExprId) -> bool {
        match (&self.trials.body[expr], self.trials.parents.role(expr)) {
            (Expr::Fun { parameters, .. }, _) => parameters.first().is_some_and(|&first| {
                self.trials.map.patterns[first].outer.start() > self.bare(expr).start()
            }),
            (_, Role::FieldValue(field)) => self.trials.map.range(field) != self.bare(expr),
            _ => true,
        }
    }

    fn conversions(&mut self, expr: ExprId, Probe { has, wanted, .. }: &Probe) {
        let (Some(from), Some(to)) = (builtin_name(has), builtin_name(wanted)) else { return };
        let (range, written) = (self.bare(expr), self.text(self.bare(expr)));
        let inside = written.get(1..written.len().saturating_sub(1)).unwrap_or_default();
        let respelt = match (&self.trials.body[expr], to) {
            (Expr::Literal(literal @ Literal::Int(..)), "float")
            | (Expr::Literal(literal @ Literal::Float(_)), "int") => {
                self.other_number(expr, literal)
            }
            (Expr::Literal(Literal::Int(..) | Literal::Float(_)), "string") => {
                Some(format!("\"{written}\""))
            }
            (Expr::Literal(Literal::Char(_)), "string") => Some(format!("\"{inside}\"")),
            (Expr::Literal(Literal::String(_)), "char") => Some(format!("'{inside}'")),
            (Expr::Literal(Literal::String(_)), "int" | "float") => {
                inside.parse::<f64>().ok().map(|_| inside.into())
            }
            (Expr::Literal(_), _) => None,
            (Expr::List(_), "array") => {
                self.rewrite(
                    Slip::Literal,
                    range,
                    "Make it an array",
                    Self::rebracketing(range, "[|", "|]"),
                );
                None
            }
            _ => {
                for (.., function) in CONVERSIONS.iter().filter(|it| (it.0, it.1) == (from, to)) {
                    self.propose(
                        Slip::Conversion,
                        format!("Convert it with `{function}`"),
                        self.applying(function, expr),
                    );
                }
                None
            }
        };
        if let Some(respelt) = respelt {
            self.propose(Slip::Literal, format!("Write `{respelt}`"), [replace(range, &respelt)]);
        }
    }

    /// A decimal integer as a float, or a whole float as an integer.
    pub(super) fn other_number(&self, expr: ExprId, literal: &Literal) -> Option<String> {
        let written = self.text(self.bare(expr));
        match literal {
            Literal::Int(..) => written
                .bytes()
                .all(|it| it.is_ascii_digit() || b"_-".contains(&it))
                .then(|| format!("{written}.")),
            _ => written.trim_end_matches('0').strip_suffix('.').map(str::to_owned),
        }
    }

    fn wrappings(&mut self, expr: ExprId, Probe { has, wanted, .. }: &Probe) {
        let holds = |whole: &Type, name, part: &Type| {
            builtin_name(whole) == Some(name)
                && whole.arguments().iter().all(|it| may_unify(it, part))
        };
        let range = self.outer(expr);
        // These extend as far right as they can, and are too large to be meant as a single element.
        let is_open = matches!(
            self.trials.body[expr],
            Expr::Let { .. }
                | Expr::Match { .. }
                | Expr::If { .. }
                | Expr::Sequence { .. }
                | Expr::Fun { .. }
        );
        if is_open {
            return;
        }
        if holds(wanted, "list", has) {
            let is_parenthesized = range != self.bare(expr)
                && self.text(range).starts_with('(')
                && !matches!(self.trials.body[expr], Expr::Tuple(_));
            let edits = if is_parenthesized {
                Self::rebracketing(range, "[", "]")
            } else {
                self.surrounding(range, "[", "]")
            };
            self.rewrite(Slip::MissingList, range, "Put it in a list", edits);
        }
        if holds(wanted, "option", has) {
            self.rewrite(
                Slip::MissingSome,
                range,
                "Wrap it in `Some`",
                self.applying("Some", expr),
            );
        }
        if holds(wanted, "ref", has)
            && matches!(self.trials.parents.role(expr), Role::LetValue(_) | Role::FieldValue(_))
        {
            self.rewrite(
                Slip::MissingReference,
                range,
                "Make it a reference",
                self.applying("ref", expr),
            );
        }
        if holds(has, "ref", wanted) {
            let is_simple =
                matches!(self.trials.body[expr], Expr::Variable(_)) || range != self.bare(expr);
            let is_glued = self
                .text(TextRange::up_to(range.start()))
                .ends_with(|c: char| c.is_ascii_punctuation() && !"([;,".contains(c));
            let bang = if is_glued { " !" } else { "!" };
            let edits = if is_simple {
                vec![insert(range.start(), bang)]
            } else {
                self.surrounding(range, &format!("{bang}("), ")")
            };
            self.rewrite(Slip::MissingDereference, range, "Read the reference", edits);
        }
    }

    fn unwrappings(&mut self, expr: ExprId) {
        let (body, range) = (self.trials.body, self.bare(expr));
        let ranges = |this: &Self, parts: &[ExprId]| {
            parts.iter().map(|&it| this.outer(it)).collect::<Vec<_>>()
        };
        let is_enclosed = range != self.outer(expr);
        match &body[expr] {
            Expr::List(elements) if let [only] = elements[..] => {
                if let Expr::Tuple(parts) = &body[only] {
                    let mut edits = self.reseparating(&ranges(self, parts), ",", ";");
                    edits.extend(self.unparenthesizing(only));
                    self.rewrite(Slip::Separator, range, "Separate the elements with `;`", edits);
                }
                let is_free = is_enclosed
                    || self.is_atom(only)
                    || matches!(
                        self.trials.parents.role(expr),
                        Role::Case { .. }
                            | Role::FunctionBody
                            | Role::LetValue(_)
                            | Role::Continuation
                    );
                let edits = if is_free {
                    Self::rebracketing(range, "", "")
                } else {
                    Self::rebracketing(range, "(", ")")
                };
                self.rewrite(Slip::ExtraList, range, "Take it out of the list", edits);
            }
            Expr::List(elements) => {
                if let [first, second] = ranges(self, elements)[..] {
                    let (open, close) =
                        if self.needs_atom(expr) && !is_enclosed { ("(", "])") } else { ("", "]") };
                    let edits = [
                        Self::rebracketing(range, open, close),
                        self.reseparating(&[first, second], ";", " @"),
                        vec![insert(second.start(), "[")],
                    ];
                    self.rewrite(Slip::ConsAtTheEnd, range, "Add at the end", edits.concat());
                }
                let edits = [
                    Self::rebracketing(range, "(", ")"),
                    self.reseparating(&ranges(self, elements), ";", ","),
                ]
                .concat();
                self.rewrite(Slip::Separator, range, "Make it a tuple", edits);
            }
            Expr::Tuple(parts) if is_enclosed => {
                let edits = [
                    Self::rebracketing(self.outer(expr), "[", "]"),
                    self.reseparating(&ranges(self, parts), ",", ";"),
                ]
                .concat();
                self.rewrite(Slip::Separator, range, "Make it a list", edits);
            }
            Expr::Sequence { statements, last } if is_enclosed => {
                let edits = self.reseparating(
                    &ranges(self, &[&statements[..], &[*last]].concat()),
                    ";",
                    ",",
                );
                self.rewrite(Slip::Separator, self.outer(expr), "Make it a tuple", edits);
            }
            Expr::Construct { constructor, argument: Some(inner) }
                if body[constructor.last].as_str() == "Some" =>
            {
                self.unwrap(expr, *inner)
            }
            Expr::Apply { function, arguments } if let [inner] = arguments[..] => {
                let name = self.text(self.bare(*function));
                if matches!(name, "!" | "ref" | "float")
                    || CONVERSIONS.iter().any(|(.., function)| *function == name)
                {
                    self.unwrap(expr, inner);
                }
            }
            _ => {}
        }
    }

    fn unwrap(&mut self, expr: ExprId, inner: ExprId) {
        let wrapper = TextRange::new(self.bare(expr).start(), self.outer(inner).start());
        if !self.text(wrapper).contains("(*") {
            self.propose(
                Slip::ExtraWrapper,
                format!("Remove `{}`", self.text(wrapper).trim()),
                [replace(wrapper, "")],
            );
        }
    }
}
