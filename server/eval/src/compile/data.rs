//! Blocks, lists and the members of modules.

use hindsight_typeck::program::{Form, Member, Shape, Span, Term};

use super::builder::nth;
use super::{Compiler, Destination, Place, constant_value};
use crate::code::{Activity, Op, Operand, Register};
use crate::value::{Kind, Value};

/// A larger block is made first and then filled, so that it needs no register for each field.
const FIELDS_IN_REGISTERS: usize = 256;

/// How many blocks deep [`is_literal`] looks. It is asked again at each level.
const LITERAL_DEPTH: usize = 32;

/// Whether a term is made only of constants, and nothing can change its value.
fn is_literal(term: &Term, depth: usize) -> bool {
    let all = |terms: &[Term]| depth > 0 && terms.iter().rev().all(|it| is_literal(it, depth - 1));
    match term {
        Term::Constant(_) => true,
        Term::Block(shape, fields) => {
            let is_immutable =
                matches!(shape.form, Form::Tuple | Form::Constructor(_) | Form::Tagged);
            (is_immutable || fields.is_empty()) && all(fields)
        }
        Term::List(_, elements, tail) => is_literal(tail, 0) && all(elements),
        _ => false,
    }
}

impl Compiler<'_> {
    /// Builds such a term's value now, once.
    pub(super) fn literal(&mut self, term: &Term) -> Option<Value> {
        is_literal(term, LITERAL_DEPTH).then(|| self.build(term))
    }

    fn build(&mut self, term: &Term) -> Value {
        match term {
            Term::Block(shape, fields) => {
                let fields = Vec::from_iter(fields.iter().map(|it| self.build(it)));
                let kind = self.heap.descriptors.kind(shape);
                self.heap.block(kind, &fields)
            }
            Term::List(shape, elements, tail) => {
                let kind = self.heap.descriptors.kind(shape);
                elements.iter().rfold(self.build(tail), |tail, head| {
                    let head = self.build(head);
                    self.heap.block(kind, &[head, tail])
                })
            }
            Term::Constant(constant) => self.heap.constant(constant),
            _ => Value::UNIT,
        }
    }

    pub(super) fn block(&mut self, to: Register, shape: &Shape, fields: &[Term]) {
        let kind = self.heap.descriptors.kind(shape);
        if fields.len() <= 3 {
            let places = self.evaluate_all(fields);
            return self.construct(to, kind, &places);
        }
        if fields.len() <= FIELDS_IN_REGISTERS {
            let first = self.new_registers(fields.len());
            self.evaluate_into(first, fields);
            return self.emit(Op::Construct { to, kind, first, count: fields.len() as u16 });
        }
        self.blank_block(to, kind, fields.len());
        for (index, field) in fields.iter().enumerate().rev() {
            let from = self.with_registers(|this| this.evaluate_to_register(field));
            self.emit(Op::SetField { block: to, index: index as u32, from });
        }
    }

    /// Evaluates terms from right to left, into the registers from `first` on.
    pub(super) fn evaluate_into(&mut self, first: Register, terms: &[Term]) {
        for (offset, term) in terms.iter().enumerate().rev() {
            self.term(term, Destination::Register(nth(first, offset)));
        }
    }

    /// A new block whose fields are still to be set.
    pub(super) fn blank_block(&mut self, to: Register, kind: Kind, count: usize) {
        let template = self.heap.filled(kind, count, Value::UNIT);
        let template = self.constant(template);
        self.call_primitive(to, "copy", &[template]);
    }

    pub(super) fn construct(&mut self, to: Register, kind: Kind, fields: &[Place]) {
        let op = self.with_registers(|this| match *fields {
            [a] => Op::Construct1 { to, kind, fields: [this.register(a)] },
            [a, b] => Op::Construct2 { to, kind, fields: [a, b].map(|it| this.register(it)) },
            [a, b, c] => Op::Construct3 { to, kind, fields: [a, b, c].map(|it| this.register(it)) },
            _ => Op::Construct {
                to,
                kind,
                first: this.load_in_a_row(fields),
                count: fields.len() as u16,
            },
        });
        self.emit(op);
    }

    /// Copies values to new registers, and returns the first.
    pub(super) fn load_in_a_row(&mut self, places: &[Place]) -> Register {
        let first = self.new_registers(places.len());
        places.iter().enumerate().for_each(|(offset, &it)| self.load(nth(first, offset), it));
        first
    }

    pub(super) fn list(&mut self, to: Register, shape: &Shape, elements: &[Term], tail: &Term) {
        let kind = self.heap.descriptors.kind(shape);
        self.term(tail, Destination::Register(to));
        for element in elements.iter().rev() {
            let head = self.with_registers(|this| this.evaluate_to_register(element));
            self.emit(Op::Construct2 { to, kind, fields: [head, to] });
        }
    }

    /// A member of a module that an earlier statement has made.
    pub(super) fn known_member(&mut self, module: &Term, member: Member) -> Option<Place> {
        if !matches!(module, Term::Variable(_) | Term::Library(..) | Term::Member(..)) {
            return None;
        }
        let Place::At(operand) = self.known(module)? else { return None };
        let module = constant_value(operand, self.heap)?;
        let value = self.heap.field(module, self.heap.position_of(module, member)?)?;
        (value != Value::MISSING).then(|| self.constant(value))
    }

    pub(super) fn member(&mut self, to: Register, module: &Term, member: Member, span: Span) {
        let from = self.evaluate_to_register(module);
        // No module is a string, so the first run of the instruction looks the member up.
        self.emit_at(Op::Member { to, from, kind: Kind::STRING, index: 0 }, span);
        self.note(Activity::Member(member), [Operand::Register(from)]);
    }
}
