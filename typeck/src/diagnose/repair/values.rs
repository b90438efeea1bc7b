//! Repairs of a value that needs converting, wrapping or unwrapping to have the type that is
//! wanted.

use hindsight_syntax::TextRange;

use super::{Proposals, Slip, builtin_name, insert, may_unify, replace};
use crate::diagnose::trial::rebracketing;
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

/// Each type that has an empty value, and that value.
const EMPTY: [(&str, &str); 4] =
    [("int", "0"), ("list", "[]"), ("string", "\"\""), ("bool", "false")];

impl Proposals<'_> {
    pub(super) fn values(&mut self, expr: ExprId, probe: &Probe) {
        if let Expr::If { otherwise: None, then, .. } = self.trials.body[expr]
            && self.trials.parents.role(expr) != Role::Statement
        {
            self.missing_else(then, probe);
        }
        if self.trials.parents.role(expr) == Role::Callee || !self.is_written_expression(expr) {
            return;
        }
        self.conversions(expr, probe);
        self.wrappings(expr, probe);
        self.unwrappings(expr, probe);
        self.empty_value(expr, probe);
    }

    /// Proposes an `else` with the empty value of the type, such as `[]`.
    fn missing_else(&mut self, then: ExprId, Probe { wanted, .. }: &Probe) {
        let types = [builtin_name(wanted), builtin_name(&self.trials.type_of(then))];
        if let Some((_, empty)) = EMPTY.iter().find(|it| types.contains(&Some(it.0))) {
            let edit = insert(self.trials.outer(then).end(), format!(" else {empty}"));
            self.propose(Slip::MissingElse, format!("Add `else {empty}`"), [edit]);
        }
    }

    /// Whether the expression has text of its own to edit. The `fun` that `let f x = e` lowers to
    /// has none, nor has the value of a punned field `{ x }`.
    pub(super) fn is_written_expression(&self, expr: ExprId) -> bool {
        match (&self.trials.body[expr], self.trials.parents.role(expr)) {
            (Expr::Fun { parameters, .. }, _) => parameters.first().is_some_and(|&first| {
                self.trials.map.patterns[first].outer.start() > self.trials.bare(expr).start()
            }),
            (_, Role::FieldValue(field)) => self.trials.map.range(field) != self.trials.bare(expr),
            _ => true,
        }
    }

    fn conversions(&mut self, expr: ExprId, Probe { has, wanted, .. }: &Probe) {
        let (Some(from), Some(to)) = (builtin_name(has), builtin_name(wanted)) else { return };
        let (range, written) = (self.trials.bare(expr), self.trials.slice(self.trials.bare(expr)));
        let inside = written.get(1..written.len().saturating_sub(1)).unwrap_or_default();
        let respelt = match (&self.trials.body[expr], to) {
            (Expr::Literal(literal @ Literal::Int(..)), "float")
            | (Expr::Literal(literal @ Literal::Float(_)), "int") => {
                self.other_number(expr, literal)
            }
            // `x < "0"` is never what was meant.
            (Expr::Literal(_), "string") if self.is_ordered(expr) => None,
            (Expr::Literal(Literal::Int(..) | Literal::Float(_)), "string") => {
                Some(format!("\"{written}\""))
            }
            (Expr::Literal(Literal::Char(_)), "string") => Some(format!("\"{inside}\"")),
            (Expr::Literal(Literal::String(_)), "char") => Some(format!("'{inside}'")),
            (Expr::Literal(Literal::String(_)), "int" | "float") => {
                inside.parse::<f64>().ok().map(|_| inside.into())
            }
            (Expr::Literal(_), _) => None,
            _ if from == "string" && self.is_text(expr) => None,
            // Converting back what has just been converted would mend nothing.
            (Expr::Apply { function, .. }, _)
                if CONVERSIONS.contains(&(
                    to,
                    from,
                    self.trials.slice(self.trials.bare(*function)),
                )) =>
            {
                None
            }
            (Expr::List(_), "array") => {
                self.rewrite(
                    Slip::Literal,
                    range,
                    "Make it an array",
                    rebracketing(range, "[|", "|]"),
                );
                None
            }
            _ => {
                for (.., function) in CONVERSIONS.iter().filter(|it| (it.0, it.1) == (from, to)) {
                    self.propose(
                        Slip::Conversion,
                        format!("Convert it with `{function}`"),
                        self.trials.applying(function, expr),
                    );
                }
                None
            }
        };
        if let Some(respelt) = respelt {
            self.propose(Slip::Literal, format!("Write `{respelt}`"), [replace(range, &respelt)]);
        }
    }

    fn is_ordered(&self, expr: ExprId) -> bool {
        let (Role::Left(operator) | Role::Right(operator)) = self.trials.parents.role(expr) else {
            return false;
        };
        matches!(self.trials.slice(self.trials.bare(operator)), "<" | "<=" | ">" | ">=")
    }

    /// Whether a string is plainly words, and not a number that is written out.
    fn is_text(&self, expr: ExprId) -> bool {
        let (trials, body) = (self.trials, self.trials.body);
        let is_number =
            |text: &[u8]| str::from_utf8(text).is_ok_and(|it| it.trim().parse::<f64>().is_ok());
        match &body[expr] {
            Expr::Literal(Literal::String(text)) => !is_number(text),
            Expr::Infix { .. } => true,
            Expr::Variable(name) => {
                match trials.facts.resolutions.get(name.last).map(|it| it.binder()) {
                    Some(Some(binder)) => {
                        let mut earlier =
                            body.exprs.iter().map(|(it, _)| it).filter(|&it| it < expr);
                        let value = earlier.find(|&it| trials.name_given_to(it) == Some(binder));
                        value.is_some_and(|it| self.is_text(it))
                    }
                    // A string that is defined at the top level is taken to be words.
                    resolution => resolution.is_some(),
                }
            }
            _ => false,
        }
    }

    /// Proposes the empty value of one type for that of another, such as `0` for `[]`.
    fn empty_value(&mut self, expr: ExprId, Probe { wanted, .. }: &Probe) {
        let range = self.trials.bare(expr);
        if EMPTY.iter().any(|it| it.1 == self.trials.slice(range))
            && let Some((_, meant)) = EMPTY.iter().find(|it| builtin_name(wanted) == Some(it.0))
        {
            self.propose(Slip::EmptyValue, format!("Write `{meant}`"), [replace(range, *meant)]);
        }
    }

    /// A decimal integer as a float, or a whole float as an integer.
    pub(super) fn other_number(&self, expr: ExprId, literal: &Literal) -> Option<String> {
        let written = self.trials.slice(self.trials.bare(expr));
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
        let range = self.trials.outer(expr);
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
        // Nobody means to match on a constant.
        let is_matched_constant = matches!(
            (&self.trials.body[expr], self.trials.parents.role(expr)),
            (Expr::Literal(_), Role::Scrutinee)
        );
        // A variable is put in a list where it is used, which leaves it what its name says.
        let is_named = self.trials.name_given_to(expr).is_some_and(|it| {
            self.trials.parents.parent(expr).is_some() && self.trials.uses.last_use(it).is_some()
        }) && !matches!(self.trials.body[expr], Expr::Literal(_) | Expr::Tuple(_));
        if holds(wanted, "list", has) && !is_matched_constant && !is_named {
            let is_parenthesized = range != self.trials.bare(expr)
                && self.trials.slice(range).starts_with('(')
                && !matches!(self.trials.body[expr], Expr::Tuple(_));
            let edits = if is_parenthesized {
                rebracketing(range, "[", "]")
            } else {
                self.trials.surrounding(range, "[", "]")
            };
            self.rewrite(Slip::MissingList, range, "Put it in a list", edits);
        }
        // Where `Some (Some x)` is wanted, the mistake is nearly always in what wants it.
        let mut near = self.trials.parents.ancestors(expr).take(2);
        let is_wrapped = near.any(|it| self.trials.slice(self.trials.bare(it)).starts_with("Some"));
        if holds(wanted, "option", has) && !is_wrapped {
            self.rewrite(
                Slip::MissingSome,
                range,
                "Wrap it in `Some`",
                self.trials.applying("Some", expr),
            );
        }
        if holds(wanted, "ref", has)
            && matches!(self.trials.parents.role(expr), Role::LetValue(_) | Role::FieldValue(_))
        {
            self.rewrite(
                Slip::MissingReference,
                range,
                "Make it a reference",
                self.trials.applying("ref", expr),
            );
        }
        if holds(has, "ref", wanted) {
            let is_simple = matches!(self.trials.body[expr], Expr::Variable(_))
                || range != self.trials.bare(expr);
            let is_glued = self
                .trials
                .slice(TextRange::up_to(range.start()))
                .ends_with(|c: char| c.is_ascii_punctuation() && !"([;,".contains(c));
            let bang = if is_glued { " !" } else { "!" };
            let edits = if is_simple {
                vec![insert(range.start(), bang)]
            } else {
                self.trials.surrounding(range, &format!("{bang}("), ")")
            };
            self.rewrite(Slip::MissingDereference, range, "Read the reference", edits);
        }
    }

    fn unwrappings(&mut self, expr: ExprId, probe: &Probe) {
        let (body, range) = (self.trials.body, self.trials.bare(expr));
        let ranges = |this: &Self, parts: &[ExprId]| {
            parts.iter().map(|&it| this.trials.outer(it)).collect::<Vec<_>>()
        };
        let is_enclosed = range != self.trials.outer(expr);
        match &body[expr] {
            Expr::List(elements) if let [only] = elements[..] => {
                if let Expr::Tuple(parts) = &body[only] {
                    let mut edits = self.trials.reseparating(&ranges(self, parts), ",", ";");
                    edits.extend(self.trials.unparenthesizing(only));
                    self.rewrite(Slip::Separator, range, "Separate the elements with `;`", edits);
                    if self.trials.outer(only) == self.trials.bare(only) {
                        self.rewrite(
                            Slip::Separator,
                            range,
                            "Make it a tuple",
                            rebracketing(range, "(", ")"),
                        );
                    }
                }
                let is_free = is_enclosed
                    || self.trials.is_atom(only)
                    || matches!(
                        self.trials.parents.role(expr),
                        Role::Case { .. }
                            | Role::FunctionBody
                            | Role::LetValue(_)
                            | Role::Continuation
                    );
                let edits = if is_free {
                    rebracketing(range, "", "")
                } else {
                    rebracketing(range, "(", ")")
                };
                self.rewrite(Slip::ExtraList, range, "Take it out of the list", edits);
            }
            Expr::List(elements) => {
                if let [first, second] = ranges(self, elements)[..] {
                    let (open, close) = if self.trials.needs_atom(expr) && !is_enclosed {
                        ("(", "])")
                    } else {
                        ("", "]")
                    };
                    let edits = [
                        rebracketing(range, open, close),
                        self.trials.reseparating(&[first, second], ";", " @"),
                        vec![insert(second.start(), "[")],
                    ];
                    self.rewrite(Slip::ConsAtTheEnd, range, "Add at the end", edits.concat());
                }
                let edits = [
                    rebracketing(range, "(", ")"),
                    self.trials.reseparating(&ranges(self, elements), ";", ","),
                ]
                .concat();
                self.rewrite(Slip::Separator, range, "Make it a tuple", edits);
            }
            Expr::Tuple(parts) if is_enclosed => {
                let edits = [
                    rebracketing(self.trials.outer(expr), "[", "]"),
                    self.trials.reseparating(&ranges(self, parts), ",", ";"),
                ]
                .concat();
                self.rewrite(Slip::Separator, range, "Make it a list", edits);
            }
            Expr::Sequence { statements, last } if is_enclosed => {
                let edits = self.trials.reseparating(
                    &ranges(self, &[&statements[..], &[*last]].concat()),
                    ";",
                    ",",
                );
                self.rewrite(Slip::Separator, self.trials.outer(expr), "Make it a tuple", edits);
            }
            Expr::Construct { constructor, argument: Some(inner) }
                if body[constructor.last].as_str() == "Some" =>
            {
                self.unwrap(expr, *inner)
            }
            Expr::Apply { function, arguments } if let [inner] = arguments[..] => {
                let name = self.trials.slice(self.trials.bare(*function));
                // Before a condition, `!` was meant as `not`.
                let is_negation = name == "!"
                    && (builtin_name(&self.trials.type_of(inner)) == Some("bool")
                        || builtin_name(&probe.wanted) == Some("bool"));
                if matches!(name, "!" | "ref" | "float") && !is_negation
                    || CONVERSIONS.iter().any(|(.., function)| *function == name)
                {
                    self.unwrap(expr, inner);
                }
            }
            _ => {}
        }
    }

    fn unwrap(&mut self, expr: ExprId, inner: ExprId) {
        let wrapper =
            TextRange::new(self.trials.bare(expr).start(), self.trials.outer(inner).start());
        if !self.trials.slice(wrapper).contains("(*") {
            self.propose(
                Slip::ExtraWrapper,
                format!("Remove `{}`", self.trials.slice(wrapper).trim()),
                [replace(wrapper, "")],
            );
        }
    }
}
