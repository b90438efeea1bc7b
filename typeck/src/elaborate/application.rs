//! Calls: their labels, and the values of `Stdlib` that are more than functions.

use super::function::lambda;
use super::{Elaborate, call_library};
use crate::driver::module_of;
use crate::hir::{Expr, ExprId, LongName};
use crate::infer::{Call, Passed};
use crate::program::{Constant, Label, MemberKind, Shape, Span, Term};

/// What a call has for one of its function's parameters.
pub(super) enum Slot {
    Given(Term),
    Optional(Term),
    Omitted(Label),
}

impl Slot {
    pub(super) fn into_term(self) -> Option<Term> {
        match self {
            Self::Given(term) | Self::Optional(term) => Some(term),
            Self::Omitted(_) => None,
        }
    }
}

impl Elaborate<'_> {
    pub(super) fn variable(&mut self, id: ExprId, name: LongName) -> Term {
        let about_place = self.standard_name(id).and_then(|it| self.about_place(it, id));
        about_place.unwrap_or_else(|| self.term_of(&self.access(MemberKind::Value, name), id))
    }

    /// The value of `__LINE__` and the like, for the place of `id`.
    fn about_place(&mut self, name: &str, id: ExprId) -> Option<Term> {
        let kind = name.strip_prefix("__")?.trim_end_matches("__").trim_end_matches("_OF");
        let position = self.position(id);
        let (file, line, start) = (position.file_name, position.line, position.column);
        let end = start + u32::from(self.map.exprs[id].outer.len());
        let string = |text: &str| Term::Constant(Constant::string(text));
        let int = |number: u32| Term::Constant(Constant::int(number.into()));
        Some(match kind {
            "FILE" => string(file),
            "LINE" => int(line),
            "MODULE" => string(&module_of(file)),
            "FUNCTION" => string(&self.enclosing_name()),
            "LOC" => string(&format!("File \"{file}\", line {line}, characters {start}-{end}")),
            _ => Term::Block(Shape::TUPLE, vec![string(file), int(line), int(start), int(end)]),
        })
    }

    pub(super) fn application(
        &mut self,
        id: ExprId,
        function: ExprId,
        arguments: &[ExprId],
    ) -> Term {
        let span = self.span(id);
        let branch = |parts| Term::If(Box::new(parts), span);
        match (self.standard_name(function), arguments) {
            (Some("&&" | "&"), &[left, right]) => {
                branch([self.expr(left), self.expr(right), Term::Constant(Constant::FALSE)])
            }
            (Some("||" | "or"), &[left, right]) => {
                branch([self.expr(left), Term::Constant(Constant::TRUE), self.expr(right)])
            }
            (Some("|>"), &[argument, callee]) | (Some("@@"), &[callee, argument]) => {
                let (span, callee) = (self.span(callee), self.expr(callee));
                self.call(callee, &[argument], self.calls.get(&function).copied(), span)
            }
            (Some(name), &[argument]) if let Some(place) = self.about_place(name, id) => {
                Term::Block(Shape::TUPLE, vec![place, self.expr(argument)])
            }
            _ => {
                let function = self.expr(function);
                self.call(function, arguments, self.calls.get(&id).copied(), span)
            }
        }
    }

    /// `plan` says which argument meets which parameter, unless they meet in order.
    pub(super) fn call(
        &mut self,
        function: Term,
        arguments: &[ExprId],
        plan: Option<&Call>,
        span: Span,
    ) -> Term {
        let Some(Call { passed, unplaced }) = plan else {
            return function.apply(self.exprs(arguments), span);
        };
        let slots = passed.iter().map(|&it| self.slot(it, arguments)).collect();
        let result = self.scoped(|this| this.fill(function, slots, span));
        let unplaced: Vec<ExprId> = unplaced.iter().map(|&at| arguments[at]).collect();
        self.call_by_labels(result, &unplaced, span)
    }

    pub(super) fn slot(&mut self, passed: Passed, arguments: &[ExprId]) -> Slot {
        match passed {
            Passed::Argument(at) => Slot::Given(self.expr(arguments[at])),
            Passed::Optional(at) => {
                let value = self.expr(arguments[at]);
                Slot::Optional(match self.label_of(arguments[at]) {
                    Label::Optional(_) => value,
                    _ => Term::Block(Shape::SOME, vec![value]),
                })
            }
            Passed::Default => Slot::Optional(Term::Constant(Constant::NONE)),
            Passed::Omitted(None) => Slot::Omitted(Label::Plain),
            Passed::Omitted(Some(it)) if it.is_optional => {
                Slot::Omitted(Label::Optional(it.name.as_str()))
            }
            Passed::Omitted(Some(it)) => Slot::Omitted(Label::Required(it.name.as_str())),
        }
    }

    pub(super) fn label_of(&self, argument: ExprId) -> Label {
        match self.body[argument] {
            Expr::Labelled { label, .. } => self.label(label),
            _ => Label::Plain,
        }
    }

    /// Applies `function` to the arguments before the first that is omitted, evaluates those after
    /// it, and makes a function that waits for it. Optional arguments alone do not start a call.
    fn fill(&mut self, function: Term, mut slots: Vec<Slot>, span: Span) -> Term {
        let terms = |slots: Vec<Slot>| slots.into_iter().filter_map(Slot::into_term).collect();
        let omitted = slots.iter().enumerate().find_map(|(at, slot)| match slot {
            Slot::Omitted(label) => Some((at, *label)),
            _ => None,
        });
        let Some((mut at, label)) = omitted else { return function.apply(terms(slots), span) };
        let mut function = function;
        if slots[..at].iter().any(|it| matches!(it, Slot::Given(_))) {
            function = function.apply(terms(slots.drain(..at).collect()), span);
            at = 0;
        }
        let function = Term::Variable(self.hold(function));
        for slot in &mut slots {
            if let Slot::Given(term) | Slot::Optional(term) = slot {
                *term = Term::Variable(self.hold(std::mem::replace(term, Term::UNIT)));
            }
        }
        let parameter = self.new_parameter();
        slots[at] = match label {
            Label::Optional(_) => Slot::Optional(Term::Variable(parameter)),
            _ => Slot::Given(Term::Variable(parameter)),
        };
        lambda(parameter, label, self.scoped(|this| this.fill(function, slots, span)), span)
    }

    /// A call of a function whose type is unknown. The arguments meet their labels as it runs.
    pub(super) fn call_by_labels(
        &mut self,
        function: Term,
        arguments: &[ExprId],
        span: Span,
    ) -> Term {
        if arguments.is_empty() {
            return function;
        }
        self.scoped(|this| {
            let mut values = Vec::new();
            for &argument in arguments.iter().rev() {
                let value = this.expr(argument);
                values.push(Term::Variable(this.hold(value)));
            }
            values.reverse();
            let function = Term::Variable(this.hold(function));
            let labels =
                arguments.iter().map(|&it| Constant::string(&this.label_of(it).to_string()));
            let labelled = labels.zip(&values).map(|(label, value)| {
                Term::Block(Shape::TUPLE, vec![Term::Constant(label), value.clone()])
            });
            let nil = Box::new(Term::Constant(Constant::NIL));
            let operands = vec![function.clone(), Term::List(Shape::CONS, labelled.collect(), nil)];
            let by_labels = call_library("Objects", "apply", operands, span);
            if arguments.iter().any(|&it| this.label_of(it) != Label::Plain) {
                return by_labels;
            }
            let test = call_library("Objects", "takes_labels", vec![function.clone()], span);
            Term::If(Box::new([test, by_labels, function.apply(values, span)]), span)
        })
    }

    /// `id` where a function with no labels is wanted: its first `count` parameters get their
    /// defaults.
    pub(super) fn with_defaults(&mut self, id: ExprId, count: usize) -> Term {
        let span = self.span(id);
        self.scoped(|this| {
            let function = this.plain_expr(id, "");
            let (function, parameter) = (this.hold(function), this.new_parameter());
            let mut arguments = vec![Term::Constant(Constant::NONE); count];
            arguments.push(Term::Variable(parameter));
            lambda(parameter, Label::Plain, Term::Variable(function).apply(arguments, span), span)
        })
    }
}
