//! Terms and statements in general, and loops.

use hindsight_typeck::program::{Failure, For, Reason, Statement, Term};

use super::{Compiler, Destination, Place};
use crate::code::{Activity, Comparison, Op, Operand, Register};

impl Compiler<'_> {
    /// Emits the code that evaluates `term`, and delivers its value.
    pub(super) fn term(&mut self, term: &Term, destination: Destination) {
        self.with_registers(|this| match this.known(term) {
            Some(place) => this.deliver(place, destination),
            None => this.compute(term, destination),
        });
    }

    /// Evaluates a term, into a new register unless its value is somewhere already.
    pub(super) fn evaluate(&mut self, term: &Term) -> Place {
        match (self.known(term), term) {
            (Some(place), _) => place,
            (None, Term::Function(function)) => self.closure(function),
            (None, _) => {
                let to = self.new_register();
                self.with_registers(|this| this.compute(term, Destination::Register(to)));
                Place::in_register(to)
            }
        }
    }

    /// Evaluates terms from right to left.
    pub(super) fn evaluate_all(&mut self, terms: &[Term]) -> Vec<Place> {
        let mut places = Vec::from_iter(terms.iter().rev().map(|it| self.evaluate(it)));
        places.reverse();
        places
    }

    pub(super) fn evaluate_to_register(&mut self, term: &Term) -> Register {
        let place = self.evaluate(term);
        self.register(place)
    }

    /// Where the value of a term is, if it takes no code.
    pub(super) fn known(&mut self, term: &Term) -> Option<Place> {
        match term {
            Term::Variable(variable) => Some(self.variable(*variable)),
            Term::Library(name, _) => Some(self.defined(self.definitions.library.get(name))),
            &Term::Primitive(name, arity) => Some(self.primitive(name, arity)),
            Term::Member(module, member, _) => self.known_member(module, *member),
            _ => self.literal(term).map(|it| self.constant(it)),
        }
    }

    fn compute(&mut self, term: &Term, destination: Destination) {
        match term {
            Term::Constant(_)
            | Term::Variable(_)
            | Term::Library(..)
            | Term::Primitive(..)
            | Term::Function(_) => {
                let place = self.evaluate(term);
                self.deliver(place, destination);
            }
            Term::Apply { function, arguments, span } => {
                self.application(function, arguments, *span, destination)
            }
            Term::Scope(statements, result) => {
                statements.iter().for_each(|it| self.statement(it));
                self.term(result, destination);
            }
            Term::If(parts, span) => {
                let [condition, then, otherwise] = &**parts;
                self.either(
                    destination,
                    |this, target| this.jump_if(condition, false, target, *span),
                    [then, otherwise],
                );
            }
            Term::While(parts, span) => {
                let ([condition, body], start, end) =
                    (&**parts, self.new_label(), self.new_label());
                self.place_label(start);
                self.jump_if(condition, false, end, *span);
                self.term(body, Destination::Nowhere);
                self.emit_at(Op::Loop { target: start }, *span);
                self.place_label(end);
                self.deliver(Place::UNIT, destination);
            }
            Term::For(it) => {
                self.for_loop(it);
                self.deliver(Place::UNIT, destination);
            }
            Term::Match(it) => self.matching(it, destination),
            Term::Block(shape, fields) => {
                self.produce(destination, |this, to| this.block(to, shape, fields))
            }
            Term::List(shape, elements, tail) => {
                self.produce(destination, |this, to| this.list(to, shape, elements, tail))
            }
            Term::Field(record, index, span) => {
                let from = self.evaluate_to_register(record);
                self.produce(destination, |this, to| {
                    this.emit_at(Op::Field { to, from, index: *index as u32 }, *span)
                });
            }
            Term::SetField(parts, index, span) => {
                let [from, block] = [1, 0].map(|at| self.evaluate_to_register(&parts[at]));
                self.emit_at(Op::SetField { block, index: *index as u32, from }, *span);
                self.deliver(Place::UNIT, destination);
            }
            Term::Member(module, member, span) => {
                self.produce(destination, |this, to| this.member(to, module, *member, *span))
            }
            Term::Fail(failure) => self.failure(failure),
            Term::Written(it) => self.emit_at(Op::Fail, it.span),
        }
    }

    /// Evaluates the first of two terms, unless `test` jumps to the label that it is given.
    pub(super) fn either(
        &mut self,
        destination: Destination,
        test: impl FnOnce(&mut Self, u32),
        [first, second]: [&Term; 2],
    ) {
        let (other, end) = (self.new_label(), self.new_label());
        test(self, other);
        self.term(first, destination);
        if destination != Destination::Nowhere || !matches!(second, Term::Constant(_)) {
            self.leave_branch(end, destination);
        }
        self.place_label(other);
        self.term(second, destination);
        self.place_label(end);
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Evaluate(term) => self.term(term, Destination::Nowhere),
            Statement::Bind(variable, term) => {
                let place = self.evaluate(term);
                self.locals.insert(variable.id, place);
            }
            Statement::Destructure(parts) => self.destructure(&parts.0, &parts.1, parts.2),
            Statement::Recursive(bindings) => self.recursive(bindings),
        }
    }

    fn for_loop(&mut self, &For { counter: variable, ref bounds, step, ref body, span }: &For) {
        let counter = self.new_register();
        self.term(&bounds[0], Destination::Register(counter));
        let last = self.evaluate_to_register(&bounds[1]);
        let (start, end) = (self.new_label(), self.new_label());
        let test = if step > 0 { Comparison::GREATER } else { Comparison::LESS };
        self.emit_at(Op::JumpIf { test, a: counter, b: last, target: end }, span);
        self.locals.insert(variable.id, Place::in_register(counter));
        self.place_label(start);
        self.term(body, Destination::Nowhere);
        self.emit_at(Op::Next { counter, last, step, target: start }, span);
        self.place_label(end);
    }

    fn failure(&mut self, Failure { reason, position }: &Failure) {
        let (activity, variables) = match reason {
            Reason::Assertion(operator, sides) => {
                let (variables, spans) = sides.iter().copied().unzip();
                (Activity::Assertion(*position, operator, spans), variables)
            }
            Reason::Hole(all) => (
                Activity::Hole(all.iter().map(|it| (it.name, it.is_global)).collect()),
                all.clone(),
            ),
            Reason::Unrunnable(why) => (Activity::Unrunnable(why.clone()), Vec::new()),
        };
        let operands: Vec<Operand> =
            variables.into_iter().map(|it| self.operand(self.variable(it))).collect();
        self.emit_at(Op::Fail, position.span);
        self.note(activity, operands);
    }
}
