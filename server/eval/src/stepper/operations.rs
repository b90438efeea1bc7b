//! Primitives. Those that are instructions of the machine are done here, and the rest are the
//! machine's own.

use hindsight_typeck::program::{DataType, Head, Type};

use super::{Complaint, End, Outcome, Stepper, Term, World};
use crate::code::{Comparison, FloatOperator, IntegerOperator};
use crate::heap::Memory;
use crate::primitives::{self, Arguments, Context, Equality, Exception, Trap};
use crate::value::{Kind, Value, tag};

/// How many parts of two values are searched for holes before they are compared.
const SEARCHED_PARTS: usize = 200;

/// Those that need the machine's own closures, stack or objects.
const OF_THE_MACHINE: [&str; 9] = [
    "%capture",
    "%delimit",
    "%method",
    "%reinstate",
    "blank_function",
    "fill_blank",
    "labels",
    "new_object",
    "takes_labels",
];

impl Stepper {
    pub(super) fn operation(&mut self, key: &'static str, arguments: &[Value]) -> Outcome {
        if OF_THE_MACHINE.contains(&key) {
            return Err(End::Unsupported(
                "objects, effects and recursive modules cannot be shown step by step".into(),
            ));
        }
        let mut all: Arguments = [Value::UNIT; _];
        all.iter_mut().zip(arguments).for_each(|(it, &argument)| *it = self.unboxed(argument));
        if matches!(key, "%compare" | "%==" | "%!=") || Comparison::of_primitive(key).is_some() {
            self.need_comparable(all[0], all[1], &mut { SEARCHED_PARTS })?;
        }
        let result = match key {
            "%identity" => Ok(arguments[0]),
            "%ref" => Ok(self.heap.block(Kind::REFERENCE, arguments)),
            _ if key.starts_with('%') => self.instruction(key, all),
            _ if primitives::needs_world(key) => {
                return Err(End::Unsupported(
                    "an evaluation that is shown step by step has no input, files or clock".into(),
                ));
            }
            _ => self.primitive(key, all),
        };
        match result {
            Ok(value) => Ok(Term::Value(value)),
            Err(Trap::Raise(it)) if it == Exception::OutOfMemory.constructor(&self.heap) => {
                Err(End::OutOfMemory)
            }
            // The host keeps only so much of what is printed.
            Err(Trap::Raise(_)) if matches!(key, "write" | "flush") => Err(End::OutOfMemory),
            Err(Trap::Raise(exception)) => {
                self.need_known(exception).map(|()| Term::raised(exception))
            }
            Err(Trap::Exit(status)) => Err(End::Exit(status)),
            Err(Trap::WrongShape(needed, value)) => Err(self.wrong_shape(value, needed)),
            Err(_) => Err(End::OutOfMemory),
        }
    }

    fn instruction(&mut self, key: &str, [a, b, c, ..]: Arguments) -> primitives::Outcome {
        let int = |it: Value| it.as_int().ok_or(Trap::WrongShape("an integer", it));
        let words = &self.heap.words;
        let float = |it| words.float(it).ok_or(Trap::WrongShape("a float", it));
        let address = |field| words.address(a, field).filter(|_| self.hole_at(a).is_none());
        let field = |field| address(field).ok_or(Trap::WrongShape("a pair or a reference", a));
        let elements = || {
            words
                .fields(a)
                .filter(|_| self.hole_at(a).is_none())
                .ok_or(Trap::WrongShape("an array", a))
        };
        let bytes = || words.bytes(a).ok_or(Trap::WrongShape("a string", a));
        let index = |size: usize| int(b).map(|it| usize::try_from(it).ok().filter(|it| *it < size));
        let result = match key {
            "%raise" => return Err(Trap::Raise(a)),
            "%ignore" => Some(Value::UNIT),
            "%+" => Some(Value::int(int(a)?.wrapping_add(int(b)?))),
            "%-" => Some(Value::int(int(a)?.wrapping_sub(int(b)?))),
            "%succ" => Some(Value::int(int(a)? + 1)),
            "%pred" => Some(Value::int(int(a)? - 1)),
            _ if let Some(operator) = IntegerOperator::of_primitive(key) => {
                let result = operator.apply(int(a)?, int(b)?, 63).map(Value::int);
                return result.ok_or_else(|| Exception::DivisionByZero.raise(&self.heap));
            }
            _ if let Some(operator) = FloatOperator::of_primitive(key) => {
                let result = operator.apply(float(a)?, float(b)?);
                Some(self.heap.float(result))
            }
            _ if let Some(comparison) = Comparison::of_primitive(key) => {
                Some(Value::bool(comparison.holds(self.compare(a, b, Equality::Ieee)?)))
            }
            "%compare" => {
                Some(Value::int(self.compare(a, b, Equality::Total)?.map_or(0, |it| it as i64)))
            }
            "%==" | "%!=" => Some(Value::bool(self.are_identical(a, b) == (key == "%=="))),
            "%not" if a == Value::TRUE || a == Value::FALSE => Some(Value::bool(a == Value::FALSE)),
            "%not" => return Err(Trap::WrongShape("a boolean", a)),
            "%first" => Some(Value(words[field(0)?])),
            "%second" => Some(Value(words[field(1)?])),
            "%:=" => Some(self.assign(a, field(0)?, b)),
            "%incr" | "%decr" => {
                let (address, step) = (field(0)?, if key == "%incr" { 1 } else { -1 });
                Some(self.assign(a, address, Value::int(int(Value(words[address]))? + step)))
            }
            "%length" => Some(Value::size(elements()?.len())),
            "%element" => index(elements()?.len())?.and_then(|at| self.heap.field(a, at)),
            "%set_element" => {
                index(elements()?.len())?.and_then(address).map(|it| self.assign(a, it, c))
            }
            "%string_length" => Some(Value::size(bytes()?.len())),
            "%byte" => index(bytes()?.len())?
                .and_then(|at| words.bytes(a)?.get(at).copied())
                .map(Value::char),
            "%set_byte" => {
                let (at, byte) = (
                    index(bytes()?.len())?,
                    c.as_char().ok_or(Trap::WrongShape("a character", c))?,
                );
                self.note_assignment(a);
                at.zip(self.heap.words.bytes_mut(a))
                    .map(|(at, all)| all[at] = byte)
                    .map(|()| Value::UNIT)
            }
            _ => return Err(Trap::Noted),
        };
        result.ok_or_else(|| {
            Exception::InvalidArgument.raise_text(&mut self.heap, "index out of bounds")
        })
    }

    fn primitive(&mut self, key: &str, arguments: Arguments) -> primitives::Outcome {
        match key {
            "blit_array" | "blit_string" => self.note_assignment(arguments[2]),
            "fill_string" | "set_little_endian" => self.note_assignment(arguments[0]),
            _ => {}
        }
        let World { code, channels, host, last_id } = &mut self.world;
        let mut context = Context { heap: &mut self.heap, code, channels, host, last_id, work: 0 };
        let result = primitives::find(key).ok_or(Trap::Noted)?(&mut context, arguments);
        self.clock += context.work as u64 / 64;
        result
    }

    fn compare(
        &mut self,
        a: Value,
        b: Value,
        equality: Equality,
    ) -> primitives::Outcome<Option<std::cmp::Ordering>> {
        let mut work = self.heap.words.bytes(a).map_or(0, <[u8]>::len);
        let order = primitives::compare(&mut self.heap, (a, b), equality, &mut work);
        self.clock += work as u64 / 64;
        order
    }

    fn are_identical(&mut self, a: Value, b: Value) -> bool {
        if self.hole_at(a).and(self.hole_at(b)).is_some() {
            return self.heap.field(a, 0) == self.heap.field(b, 0);
        }
        if a.is_block() && b.is_block() {
            self.forget_pending_calls();
            let is_copied =
                a == b && self.events.is_some() && self.boundaries.len() == 1 && !self.is_cell(a);
            self.identical.extend(is_copied.then_some(a));
        }
        a == b
    }

    /// Asks for the holes that a comparison depends on. Returns whether the values may be equal.
    fn need_comparable(&mut self, a: Value, b: Value, room: &mut usize) -> Outcome<bool> {
        if self.holes.is_empty() || *room == 0 || a == b {
            return Ok(true);
        }
        *room -= 1;
        match (self.hole_at(a), self.hole_at(b)) {
            (Some(first), Some(second)) if self.is_ranked(first) && self.is_ranked(second) => {
                Ok(self.are_identical(a, b))
            }
            (Some(first), Some(second)) if self.is_ranked(first) => Err(End::Needs(second)),
            (Some(hole), _) => self.check_like(b, a).and(Err(End::Needs(hole))),
            (_, Some(hole)) => self.check_like(a, b).and(Err(End::Needs(hole))),
            _ if !a.is_block() || self.heap.words.header(a) != self.heap.words.header(b) => {
                Ok(false)
            }
            _ => {
                for (a, b) in self.fields_of(a).into_iter().zip(self.fields_of(b)) {
                    if !self.need_comparable(a, b, room)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
        }
    }

    /// If the value is a hole, it gets the type that is needed.
    fn wrong_shape(&mut self, value: Value, needed: &'static str) -> End {
        let ty = match needed {
            "an integer" => Type::constant(Head::Int),
            "a float" => Type::constant(Head::Float),
            "a string" => Type::constant(Head::String),
            "a character" => Type::constant(Head::Char),
            "a boolean" => self.catalogue.plain(DataType::BOOL),
            _ => Type::Abstract,
        };
        let refusal = self.check_always(value, &ty).and_then(|()| self.need_known(value)).err();
        refusal.unwrap_or(End::Stuck(Complaint::WrongShape(value, needed)))
    }

    pub(super) fn truth(&mut self, value: Value) -> Outcome<bool> {
        match value {
            Value::TRUE => Ok(true),
            Value::FALSE => Ok(false),
            _ => Err(self.wrong_shape(value, "a boolean")),
        }
    }

    pub(super) fn integer(&mut self, value: Value) -> Outcome<i64> {
        value.as_int().ok_or_else(|| self.wrong_shape(value, "an integer"))
    }

    pub(crate) fn fields_of(&self, block: Value) -> Vec<Value> {
        self.heap.words.fields(block).unwrap_or_default().iter().map(|&it| Value(it)).collect()
    }

    pub(super) fn unboxed(&self, value: Value) -> Value {
        let is_boxed = self.heap.words.kind(value) == Some(BOXED);
        self.heap.field(value, 0).filter(|_| is_boxed).unwrap_or(value)
    }
}

/// Its descriptor is that of no shape.
pub(super) const BOXED: Kind = Kind::new(0xFF_FFFF, tag::BOXED);
