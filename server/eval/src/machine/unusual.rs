//! What the inner loop leaves: rare instructions, and the rare cases of common ones.

use std::cmp::Ordering;

use super::Machine;
use crate::code::{Activity, Op, Register};
use crate::heap::Memory;
use crate::host::Host;
use crate::primitives::{self, Arguments, Context, Equality, Exception, Outcome, Trap};
use crate::value::{Kind, Value};

impl Machine {
    pub(super) fn unusual(&mut self, address: usize, host: &mut dyn Host) -> Outcome<()> {
        let mut next = address + 1;
        match self.code.ops[address] {
            Op::SetGlobal { index, from } => self.heap.set_global(index, self.stack.get(from)),
            Op::Primitive { to, first, count, index } => {
                let mut arguments: Arguments = [Value::UNIT; _];
                (0..count.into())
                    .zip(&mut arguments)
                    .for_each(|(at, it): (Register, _)| *it = self.stack.get(first + at));
                let run = self.definitions.primitives[index as usize];
                let result = self.primitive(host, |it| run(it, arguments))?;
                self.stack.set(to, result);
            }
            Op::Compare { to, a, b } => {
                let order = self.compare(a, b, Equality::Total)?;
                self.stack.set(to, Value::int(order.map_or(0, |it| it as i64)));
            }
            Op::JumpIf { test, a, b, target } => {
                if test.holds(self.compare(a, b, Equality::Ieee)?) {
                    next = target as usize;
                }
            }
            Op::Member { to, from, .. } => return self.look_up_member(address, to, from),
            Op::Method { to, object, name } => {
                let (object, name) = (self.stack.get(object), self.stack.get(name));
                let methods = self.heap.words.methods_of(object);
                let methods = methods.ok_or(Trap::WrongShape("an object", object))?;
                let method = self.primitive(host, |it| it.find_method(methods, name))?;
                self.stack.set(to, method);
            }

            Op::Call { at, count } => next = self.call(at, count.into(), next)?,
            Op::TailCall { at, count } => next = self.tail_call(at, count.into(), next)?,
            Op::LibraryTailCall { at, count } => {
                next = self.tail_call_from_library(at, count.into())?
            }
            Op::ApplyRest => next = self.apply_rest()?,
            Op::Halt => {
                self.tasks.pop_front();
                self.next = None;
                return Ok(());
            }

            Op::Raise { from } | Op::Reraise { from } => {
                return Err(Trap::Raise(self.stack.get(from)));
            }
            Op::Fail => return Err(self.failure(address)),
            Op::Capture { at, effect } => next = self.capture(at, effect, next)?,
            Op::Reinstate { at, frames, answer } => {
                next = self.reinstate(at, frames, answer, next)?
            }
            Op::Traced => self.trace_call(address, host)?,
            Op::TraceResult => next = self.trace_result(host),
            Op::TraceException => return Err(self.trace_exception(host)),
            op => return Err(self.misuse(op)),
        }
        self.next = Some(next);
        Ok(())
    }

    fn primitive(
        &mut self,
        host: &mut dyn Host,
        run: impl FnOnce(&mut Context) -> Outcome,
    ) -> Outcome {
        let Self { heap, code, channels, last_id, .. } = self;
        let mut context = Context { heap, code, channels, host, last_id, work: 0 };
        let result = run(&mut context);
        let work = context.work;
        self.spend(work);
        result
    }

    fn compare(
        &mut self,
        a: Register,
        b: Register,
        equality: Equality,
    ) -> Outcome<Option<Ordering>> {
        let (pair, mut work) = ((self.stack.get(a), self.stack.get(b)), 0);
        let order = primitives::compare(&mut self.heap, pair, equality, &mut work);
        self.spend(work + self.heap.words.bytes(pair.0).map_or(0, <[u8]>::len));
        order
    }

    /// Rewrites the instruction for this kind of module, so that it can be run again.
    fn look_up_member(&mut self, address: usize, to: Register, from: Register) -> Outcome<()> {
        let module = self.stack.get(from);
        let Some(&Activity::Member(member)) =
            self.code.site(address).note.as_ref().map(|it| &it.activity)
        else {
            return Err(Trap::Noted);
        };
        let found = self.heap.words.kind(module).zip(self.heap.position_of(module, member));
        let (kind, index) = found.ok_or(Trap::WrongShape("a module of the right type", module))?;
        if self.heap.field(module, index) == Some(Value::MISSING) {
            return Err(Trap::Noted);
        }
        self.code.ops[address] = Op::Member { to, from, kind, index: index as u32 };
        Ok(())
    }

    fn failure(&mut self, address: usize) -> Trap {
        let (exception, position) =
            match self.code.site(address).note.as_ref().map(|it| &it.activity) {
                Some(&Activity::NoMatch(position)) => (Exception::MatchFailure, position),
                Some(&Activity::Assertion(position, ..)) => (Exception::AssertFailure, position),
                _ => return Trap::Noted,
            };
        Trap::Raise(exception.at(&mut self.heap, &position))
    }

    /// Why the inner loop could not do an instruction that has no rare case but failure.
    fn misuse(&mut self, op: Op) -> Trap {
        let words = &self.heap.words;
        let need = |what, fits: &dyn Fn(Value) -> bool, register: Register| {
            let value = self.stack.get(register);
            (!fits(value)).then_some(Trap::WrongShape(what, value))
        };
        let int = |register| need("an integer", &|it| it.as_int().is_some(), register);
        let float = |register| need("a float", &|it| words.float(it).is_some(), register);
        let array =
            |register| need("an array", &|it| words.kind(it) == Some(Kind::ARRAY), register);
        let string = |register| need("a string", &|it| words.bytes(it).is_some(), register);
        let wrong_shape = match op {
            Op::Add { a, b, .. }
            | Op::Subtract { a, b, .. }
            | Op::Integer { a, b, .. }
            | Op::Next { counter: a, last: b, .. } => int(a).or(int(b)),
            Op::AddConstant { a, .. } => int(a),
            Op::Float { a, b, .. } => float(a).or(float(b)),
            Op::JumpIfBool { a, .. } => need("a boolean", &|_| false, a),
            Op::Field { from: block, .. } | Op::SetField { block, .. } => {
                need("a record, a tuple or a reference that has this field", &|_| false, block)
            }
            Op::Length { array: it, .. } => array(it),
            Op::Element { array: it, index, .. } | Op::SetElement { array: it, index, .. } => {
                array(it).or(int(index))
            }
            Op::StringLength { string: it, .. } => string(it),
            Op::Byte { string: it, index, .. } => string(it).or(int(index)),
            Op::SetByte { string: it, index, from } => string(it).or(int(index)).or(need(
                "a character",
                &|it| it.as_char().is_some(),
                from,
            )),
            _ => Some(Trap::Noted),
        };
        wrong_shape.unwrap_or_else(|| match op {
            Op::Integer { .. } => Exception::DivisionByZero.raise(&self.heap),
            _ => Exception::InvalidArgument.raise_text(&mut self.heap, "index out of bounds"),
        })
    }
}
