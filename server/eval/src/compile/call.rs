//! Calls of functions.

use hindsight_typeck::program::{Span, Term};

use super::builder::nth;
use super::{Compiler, Destination, Place, constant_value};
use crate::code::{CLOSURE, FIRST_ARGUMENT, Op, Register};
use crate::heap::Memory;
use crate::value::Kind;

/// The most arguments that one instruction passes, unless the function is known to take them.
const ARGUMENTS: usize = 64;

impl Compiler<'_> {
    pub(super) fn application(
        &mut self,
        function: &Term,
        arguments: &[Term],
        span: Span,
        destination: Destination,
    ) {
        let callee = self.known(function);
        let arity = match callee {
            Some(Place::Primitive(primitive)) => primitive.arity,
            Some(Place::Function(_, number)) => self.code.entries[number as usize].arity.into(),
            _ => ARGUMENTS,
        };
        if arguments.len() > arity {
            let places = self.evaluate_all(arguments);
            let callee = callee.unwrap_or_else(|| self.evaluate(function));
            return self.call_in_turn(callee, arity, &places, span, destination);
        }
        if let Some(Place::Primitive(primitive)) = callee
            && arguments.len() == arity
        {
            // `Obj.magic (f x)` is a tail call.
            if let ("%identity", [only]) = (primitive.key, arguments) {
                return self.term(only, destination);
            }
            let places = self.evaluate_all(arguments);
            return self.operation(primitive, &places, span, destination);
        }
        let at = self.new_frame(arguments.len(), destination);
        self.evaluate_into(nth(at, FIRST_ARGUMENT.into()), arguments);
        let callee = callee.unwrap_or_else(|| self.evaluate(function));
        self.call(callee, at, arguments.len(), span, destination);
    }

    /// Gives a function its first `count` arguments, and its result the rest.
    fn call_in_turn(
        &mut self,
        mut callee: Place,
        mut count: usize,
        mut arguments: &[Place],
        span: Span,
        destination: Destination,
    ) {
        while arguments.len() > count {
            let (now, result) =
                (arguments.split_off(..count).unwrap_or_default(), self.new_register());
            self.with_registers(|this| {
                this.call_with(callee, now, span, Destination::Register(result))
            });
            (callee, count) = (Place::in_register(result), ARGUMENTS);
        }
        self.call_with(callee, arguments, span, destination);
    }

    /// A call whose arguments are evaluated already.
    pub(super) fn call_with(
        &mut self,
        callee: Place,
        arguments: &[Place],
        span: Span,
        destination: Destination,
    ) {
        match callee {
            Place::Primitive(primitive) if primitive.arity == arguments.len() => {
                self.operation(primitive, arguments, span, destination)
            }
            _ => {
                let at = self.new_frame(0, destination);
                self.load_in_a_row(arguments);
                self.call(callee, at, arguments.len(), span, destination);
            }
        }
    }

    /// Where a callee's frame starts. If it can, that is where the result is wanted.
    pub(super) fn new_frame(&mut self, arguments: usize, destination: Destination) -> Register {
        if let Destination::Register(to) = destination
            && usize::from(to) + 1 == self.function.next
        {
            self.function.next -= 1;
        }
        self.new_registers(usize::from(FIRST_ARGUMENT) + arguments)
    }

    /// Calls with the arguments that are in the frame at `at`.
    fn call(
        &mut self,
        callee: Place,
        at: Register,
        count: usize,
        span: Span,
        destination: Destination,
    ) {
        let count = count as u16;
        if let Place::Function(_, number) = callee
            && count < self.code.entries[number as usize].arity
        {
            let (first, kind) = (nth(at, CLOSURE.into()), Kind::PARTIAL);
            self.load(first, callee);
            self.emit(Op::Construct { to: at, kind, first, count: count + 1 });
            return self.deliver(Place::in_register(at), destination);
        }
        let known = match callee {
            Place::Function(_, number) if self.code.entries[number as usize].arity == count => {
                Some(number)
            }
            _ => None,
        };
        let closure = constant_value(self.operand(callee), self.heap);
        let captures_nothing =
            closure.and_then(|it| self.heap.words.fields(it)).is_some_and(<[_]>::is_empty);
        if known.is_none() || !captures_nothing {
            self.load(nth(at, CLOSURE.into()), callee);
        }
        let is_tail = destination == Destination::Return;
        let op = match known {
            Some(start) if is_tail && !self.keeps_frame_for(start) => {
                Op::TailCallKnown { at, count, start }
            }
            Some(start) => Op::CallKnown { at, start },
            None if !is_tail => Op::Call { at, count },
            None if self.module.is_some() => Op::LibraryTailCall { at, count },
            None => Op::TailCall { at, count },
        };
        self.emit_at(op, span);
        match op {
            Op::TailCallKnown { .. } | Op::LibraryTailCall { .. } => {}
            _ if is_tail => self.emit(Op::Finish { from: at }),
            _ => self.deliver(Place::in_register(at), destination),
        }
    }

    fn keeps_frame_for(&self, callee: u32) -> bool {
        self.function.keeps_frame
            || self.module.is_none() && self.code.entries[callee as usize].is_library
    }
}
