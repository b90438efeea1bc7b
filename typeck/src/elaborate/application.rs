//! Calls: their labels, and the values of `Stdlib` that are more than functions.

use super::function::lambda;
use super::{Elaborate, call_library};
use crate::driver::module_of;
use crate::hir::{Expr, ExprId, LongName};
use crate::infer::{Call, Passed};
use crate::program::{Constant, Construct, Label, MemberKind, Shape, Span, Term};

/// What a call has for one of its function's parameters.
enum Slot {
    /// The label is the one to show the argument with. That of a default is [`Label::Hidden`].
    Given(Label, Term),
    Omitted(Label),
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

    fn slot(&mut self, passed: Passed, arguments: &[ExprId]) -> Slot {
        match passed {
            Passed::Argument(at) => {
                Slot::Given(self.label_of(arguments[at]), self.expr(arguments[at]))
            }
            Passed::Optional(at) => {
                match (self.label_of(arguments[at]), self.expr(arguments[at])) {
                    (Label::Required(name), value) => {
                        Slot::Given(Label::Optional(name), Term::Block(Shape::SOME, vec![value]))
                    }
                    (label, option) => Slot::Given(label, option),
                }
            }
            Passed::Default => Slot::Given(Label::Hidden, Term::Constant(Constant::NONE)),
            Passed::Omitted(None) => Slot::Omitted(Label::Plain),
            Passed::Omitted(Some(it)) if it.is_optional => {
                Slot::Omitted(Label::Optional(it.name.as_str()))
            }
            Passed::Omitted(Some(it)) => Slot::Omitted(Label::Required(it.name.as_str())),
        }
    }

    fn label_of(&self, argument: ExprId) -> Label {
        match self.body[argument] {
            Expr::Labelled { label, .. } => self.label(label),
            _ => Label::Plain,
        }
    }

    /// Applies `function` to the arguments before the first that is omitted, evaluates those after
    /// it, and makes a function that waits for it. Optional arguments alone do not start a call.
    fn fill(&mut self, function: Term, mut slots: Vec<Slot>, span: Span) -> Term {
        let is_as_written = self.is_as_written();
        let term = |slot| match slot {
            Slot::Given(label, term) if is_as_written => {
                Some(Term::written(Construct::Labelled(label), vec![term], span))
            }
            Slot::Given(_, term) => Some(term),
            Slot::Omitted(_) => None,
        };
        let terms = |slots: Vec<Slot>| slots.into_iter().filter_map(term).collect();
        let omitted = slots.iter().enumerate().find_map(|(at, slot)| match slot {
            Slot::Omitted(label) => Some((at, *label)),
            _ => None,
        });
        let Some((mut at, label)) = omitted else { return function.apply(terms(slots), span) };
        let mut function = function;
        if slots[..at]
            .iter()
            .any(|it| matches!(it, Slot::Given(Label::Plain | Label::Required(_), _)))
        {
            function = function.apply(terms(slots.drain(..at).collect()), span);
            at = 0;
        }
        let function = self.evaluated(function);
        for slot in &mut slots {
            if let Slot::Given(_, term) = slot {
                *term = self.evaluated(std::mem::replace(term, Term::UNIT));
            }
        }
        let parameter = self.new_parameter();
        slots[at] = Slot::Given(label, Term::Variable(parameter));
        lambda(parameter, label, self.scoped(|this| this.fill(function, slots, span)), span)
    }

    /// A term for the value that `term` has now.
    fn evaluated(&mut self, term: Term) -> Term {
        match term {
            Term::Constant(_) | Term::Variable(_) | Term::Library(..) => term,
            _ => Term::Variable(self.hold(term)),
        }
    }

    /// A call of a function whose type is unknown. The arguments meet their labels as it runs.
    pub(super) fn call_by_labels(
        &mut self,
        function: Term,
        arguments: &[ExprId],
        span: Span,
    ) -> Term {
        let is_plain = arguments.iter().all(|&it| self.label_of(it) == Label::Plain);
        if arguments.is_empty() || is_plain && self.is_as_written() {
            return function.apply(self.exprs(arguments), span);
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
            if !is_plain {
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
            let defaults =
                (0..count).map(|_| Slot::Given(Label::Hidden, Term::Constant(Constant::NONE)));
            this.fill(function, defaults.chain([Slot::Omitted(Label::Plain)]).collect(), span)
        })
    }
}
