//! Primitives. The commonest are instructions of their own, and the rest are calls into Rust.

use hindsight_typeck::program::{Constant, Label, LibraryName, Span, Term};

use super::builder::nth;
use super::{Compiler, Destination, Place};
use crate::code::{
    Activity, CLOSURE, Comparison, FIRST_ARGUMENT, FloatOperator, IntegerOperator, Op, Operand,
    Register,
};
use crate::primitives;
use crate::value::{Kind, Value};

/// The field of an object that holds the array of its instance variables.
const VARIABLES: u32 = 2;

#[derive(Debug, Clone, Copy)]
pub(super) struct Primitive {
    /// What follows the `=` of its `external`.
    pub(super) key: &'static str,
    pub(super) arity: usize,
    /// What programs know it by.
    pub(super) name: Option<LibraryName>,
}

/// A primitive whose result decides a jump.
#[derive(Clone, Copy)]
pub(super) enum Test {
    Order(Comparison),
    /// `==` if it holds `true`, and otherwise `!=`.
    Same(bool),
    Not,
}

impl Primitive {
    pub(super) fn test(self) -> Option<Test> {
        Some(match (self.key, self.arity) {
            (key, 2) if let Some(comparison) = Comparison::of_primitive(key) => {
                Test::Order(comparison)
            }
            ("%==", 2) => Test::Same(true),
            ("%!=", 2) => Test::Same(false),
            ("%not", 1) => Test::Not,
            _ => return None,
        })
    }
}

impl Compiler<'_> {
    pub(super) fn primitive(&mut self, key: &'static str, arity: usize) -> Place {
        Place::Primitive(Primitive { key, arity, name: None })
    }

    /// A closure that does what a primitive does.
    pub(super) fn wrapper(&mut self, primitive: Primitive) -> Operand {
        if let Some(&closure) = self.definitions.wrappers.get(&(primitive.key, primitive.name)) {
            return closure;
        }
        let outer = self.module.replace(primitive.name.map_or("Stdlib", |it| it.module));
        let name = primitive.name.map_or("", |it| it.member.name);
        let number = self.declare_function(name, vec![Label::Plain; primitive.arity].into());
        let arguments = Vec::from_iter(
            (0..primitive.arity).map(|it| Place::in_register(nth(FIRST_ARGUMENT, it))),
        );
        self.in_function(number, |this| {
            this.operation(primitive, &arguments, Span::NOWHERE, Destination::Return)
        });
        self.module = outer;
        let closure = self.only_closure(number);
        let closure = self.operand(closure);
        self.definitions.wrappers.insert((primitive.key, primitive.name), closure);
        closure
    }

    /// Applies a primitive to all its arguments.
    pub(super) fn operation(
        &mut self,
        primitive: Primitive,
        arguments: &[Place],
        span: Span,
        destination: Destination,
    ) {
        if let Some(test) = primitive.test() {
            let results = [Constant::TRUE, Constant::FALSE].map(Term::Constant);
            let jump = |this: &mut Self, target| {
                this.jump_on(primitive, test, arguments, false, target, span)
            };
            return self.either(destination, jump, results.each_ref());
        }
        let int = |place: &Place| {
            if let Place::At(Operand::Immediate(it)) = place { it.as_int() } else { None }
        };
        match (primitive.key, arguments) {
            ("%identity", &[value]) => self.deliver(value, destination),
            ("%ignore", _) => self.deliver(Place::UNIT, destination),
            ("%raise", &[exception]) => {
                let is_variable = matches!(exception, Place::At(Operand::Register(_)));
                let from = self.register(exception);
                self.emit_at(
                    if is_variable { Op::Reraise { from } } else { Op::Raise { from } },
                    span,
                );
            }
            ("%+", &[a, b] | &[b, a]) if let Some(number) = int(&b) => {
                self.add_constant(primitive, a, number, span, destination)
            }
            ("%-", &[a, b]) if let Some(number) = int(&b) => {
                self.add_constant(primitive, a, number.wrapping_neg(), span, destination)
            }
            ("%succ", &[a]) => self.add_constant(primitive, a, 1, span, destination),
            ("%pred", &[a]) => self.add_constant(primitive, a, -1, span, destination),
            ("%incr" | "%decr", &[reference]) => {
                let (block, to) = (self.register(reference), self.new_register());
                let addend = if primitive.key == "%incr" { 2 } else { 2u64.wrapping_neg() };
                self.emit_at(Op::Field { to, from: block, index: 0 }, span);
                self.emit_at(Op::AddConstant { to, a: to, addend }, span);
                self.emit(Op::SetField { block, index: 0, from: to });
                self.deliver(Place::UNIT, destination);
            }
            ("%variable" | "%set_variable", [object, rest @ ..]) => {
                let (from, variables) = (self.register(*object), self.new_register());
                self.emit_at(Op::Field { to: variables, from, index: VARIABLES }, span);
                let key = if primitive.key == "%variable" { "%element" } else { "%set_element" };
                let arguments = [&[Place::in_register(variables)], rest].concat();
                self.operation(Primitive { key, ..primitive }, &arguments, span, destination);
            }
            ("%:=" | "%set_element" | "%set_byte", _) => {
                self.instruction(primitive, arguments, 0, span);
                self.deliver(Place::UNIT, destination);
            }
            ("%delimit" | "%reinstate" | "%capture", _) => {
                self.control(primitive.key, arguments, span, destination)
            }
            _ => self
                .produce(destination, |this, to| this.instruction(primitive, arguments, to, span)),
        }
    }

    fn add_constant(
        &mut self,
        primitive: Primitive,
        a: Place,
        number: i64,
        span: Span,
        destination: Destination,
    ) {
        let a = self.register(a);
        self.produce(destination, |this, to| {
            this.emit_at(Op::AddConstant { to, a, addend: (number as u64) << 1 }, span);
            this.note_operation(primitive, &[Place::in_register(a)]);
        });
    }

    /// Emits the one instruction that a primitive is.
    fn instruction(&mut self, primitive: Primitive, arguments: &[Place], to: Register, span: Span) {
        if !primitive.key.starts_with('%') {
            let op = self.primitive_op(to, primitive.key, arguments);
            self.emit_at(op, span);
            return self.note_operation(primitive, arguments);
        }
        let registers = Vec::from_iter(arguments.iter().map(|&it| self.register(it)));
        let op = match (primitive.key, &registers[..]) {
            ("%+", &[a, b]) => Op::Add { to, a, b },
            ("%-", &[a, b]) => Op::Subtract { to, a, b },
            (key, &[a, b]) if let Some(operator) = IntegerOperator::of_primitive(key) => {
                Op::Integer { operator, to, a, b }
            }
            (key, &[a, b]) if let Some(operator) = FloatOperator::of_primitive(key) => {
                Op::Float { operator, to, a, b }
            }
            ("%compare", &[a, b]) => Op::Compare { to, a, b },
            ("%ref", &[contents]) => {
                Op::Construct1 { to, kind: Kind::REFERENCE, fields: [contents] }
            }
            ("%first", &[from]) => Op::Field { to, from, index: 0 },
            ("%second", &[from]) => Op::Field { to, from, index: 1 },
            ("%:=", &[block, from]) => Op::SetField { block, index: 0, from },
            ("%method", &[object, name]) => Op::Method { to, object, name },
            ("%length", &[array]) => Op::Length { to, array },
            ("%element", &[array, index]) => Op::Element { to, array, index },
            ("%set_element", &[array, index, from]) => Op::SetElement { array, index, from },
            ("%string_length", &[string]) => Op::StringLength { to, string },
            ("%byte", &[string, index]) => Op::Byte { to, string, index },
            ("%set_byte", &[string, index, from]) => Op::SetByte { string, index, from },
            _ => Op::Fail,
        };
        self.emit_at(op, span);
        self.note_operation(primitive, arguments);
    }

    pub(super) fn note_operation(&mut self, primitive: Primitive, arguments: &[Place]) {
        let operands = Vec::from_iter(arguments.iter().map(|&it| self.operand(it)));
        if let Some(name) = primitive.name {
            self.note(Activity::Operation(name), operands);
        }
    }

    pub(super) fn call_primitive(&mut self, to: Register, key: &'static str, arguments: &[Place]) {
        let op = self.primitive_op(to, key, arguments);
        self.emit(op);
    }

    fn primitive_op(&mut self, to: Register, key: &'static str, arguments: &[Place]) -> Op {
        let Some(run) = primitives::find(key) else { return Op::Fail };
        self.definitions.primitives.push(run);
        let first = match *arguments {
            [only] => self.register(only),
            _ => self.load_in_a_row(arguments),
        };
        Op::Primitive {
            to,
            first,
            count: arguments.len() as u8,
            index: self.definitions.primitives.len() as u32 - 1,
        }
    }

    /// The three primitives that effects are made of.
    fn control(&mut self, key: &str, arguments: &[Place], span: Span, destination: Destination) {
        let registers = Vec::from_iter(arguments.iter().map(|&it| self.register(it)));
        let at = self.new_frame(1, Destination::Nowhere);
        let op = match (key, &registers[..]) {
            ("%capture", &[effect]) => Op::Capture { at, effect },
            ("%reinstate", &[frames, answer]) => Op::Reinstate { at, frames, answer },
            (_, &[from]) => {
                self.emit(Op::Move { to: nth(at, CLOSURE.into()), from });
                self.emit(Op::Constant { to: nth(at, FIRST_ARGUMENT.into()), value: Value::UNIT });
                Op::Call { at, count: 1 }
            }
            _ => Op::Fail,
        };
        self.emit_at(op, span);
        if key != "%capture" {
            self.emit(Op::Delimiter);
        }
        self.deliver(Place::in_register(at), destination);
    }
}
