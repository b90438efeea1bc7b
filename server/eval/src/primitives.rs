//! The functions that the library declares with `external`, and that are no instructions.

mod blocks;
mod channels;
mod compare;
mod formats;
mod hash;
mod numbers;
mod strings;
mod system;

use std::ops::Range;

use hindsight_syntax::literal::IntKind;
use hindsight_typeck::program::Position;
use strum::VariantArray;

pub(crate) use self::channels::Channels;
pub(crate) use self::compare::{Equality, compare};
use crate::code::Code;
use crate::heap::{Heap, Memory};
use crate::host::Host;
use crate::value::{Kind, Value};

/// A primitive gets its arguments first, and `()` for the rest.
pub(crate) type Arguments = [Value; 5];
pub(crate) type Outcome<T = Value> = Result<T, Trap>;
pub(crate) type Run = fn(&mut Context, Arguments) -> Outcome;

/// Why an instruction has no result.
#[derive(Debug)]
pub(crate) enum Trap {
    Raise(Value),
    Exit(i32),
    /// There is no input yet. The instruction is run again later.
    Wait,
    /// What was needed, and the value that is not that.
    WrongShape(&'static str, Value),
    /// The run ends, for the reason that this sentence gives.
    Limit(String),
    /// The test with this name has ended with the last exception. The run goes on.
    TestFailed(String),
    /// The run ends, for the reason that the instruction's note gives.
    Noted,
}

/// What is needed when an object lacks a method. The value is then the method's name, as a tag.
pub(crate) const METHOD: &str = "a method";

pub(crate) fn find(key: &str) -> Option<Run> {
    [blocks::find, strings::find, numbers::find, formats::find, channels::find, system::find]
        .into_iter()
        .find_map(|find| find(key))
}

/// Whether a primitive asks the host for more than to print.
pub(crate) fn needs_world(key: &str) -> bool {
    key == "open_channel"
        || key.starts_with("read")
        || system::find(key).is_some() && !matches!(key, "exit" | "random_seed")
}

/// The exceptions that the machine raises itself, in OCaml's order. They are the first globals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
pub(crate) enum Exception {
    #[strum(serialize = "Out_of_memory")]
    OutOfMemory,
    #[strum(serialize = "Sys_error")]
    SysError,
    Failure,
    #[strum(serialize = "Invalid_argument")]
    InvalidArgument,
    #[strum(serialize = "End_of_file")]
    EndOfFile,
    #[strum(serialize = "Division_by_zero")]
    DivisionByZero,
    #[strum(serialize = "Not_found")]
    NotFound,
    #[strum(serialize = "Match_failure")]
    MatchFailure,
    #[strum(serialize = "Stack_overflow")]
    StackOverflow,
    #[strum(serialize = "Sys_blocked_io")]
    SysBlockedIo,
    #[strum(serialize = "Assert_failure")]
    AssertFailure,
    #[strum(serialize = "Undefined_recursive_module")]
    UndefinedRecursiveModule,
}

impl Exception {
    /// Makes their constructors, in a heap that has no globals yet.
    pub(crate) fn create_all(heap: &mut Heap) -> impl Iterator<Item = (&'static str, u32)> {
        Self::VARIANTS.iter().map(|&exception| {
            let name: &str = exception.into();
            let fields = [heap.string(name), Value::int(-1 - exception as i64)];
            let constructor = heap.block(Kind::EXTENSION_CONSTRUCTOR, &fields);
            (name, heap.add_global(constructor))
        })
    }

    pub(crate) fn constructor(self, heap: &Heap) -> Value {
        heap.global(self as u32)
    }

    pub(crate) fn raise(self, heap: &Heap) -> Trap {
        Trap::Raise(self.constructor(heap))
    }

    pub(crate) fn raise_with(self, heap: &mut Heap, argument: Value) -> Trap {
        Trap::Raise(heap.block(Kind::EXTENSION, &[self.constructor(heap), argument]))
    }

    /// `Match_failure` or `Assert_failure`, with the place that it is about.
    pub(crate) fn at(self, heap: &mut Heap, position: &Position) -> Value {
        let [line, column] = [position.line, position.column].map(|it| Value::int(it.into()));
        let fields = [heap.string(position.file_name), line, column];
        let place = heap.block(Kind::TUPLE, &fields);
        heap.block(Kind::EXTENSION, &[self.constructor(heap), place])
    }

    pub(crate) fn raise_text(self, heap: &mut Heap, text: &str) -> Trap {
        let text = heap.string(text);
        self.raise_with(heap, text)
    }
}

/// What a primitive can reach.
pub(crate) struct Context<'a> {
    pub(crate) heap: &'a mut Heap,
    pub(crate) code: &'a Code,
    pub(crate) channels: &'a mut Channels,
    pub(crate) host: &'a mut dyn Host,
    /// The id of the last object or exception that was made.
    pub(crate) last_id: &'a mut i64,
    /// How many words or bytes it has gone through, which count towards the machine's steps.
    pub(crate) work: usize,
}

fn expect<T>(found: Option<T>, what: &'static str, value: Value) -> Outcome<T> {
    found.ok_or(Trap::WrongShape(what, value))
}

fn int(value: Value) -> Outcome<i64> {
    expect(value.as_int(), "an integer", value)
}

fn char(value: Value) -> Outcome<u8> {
    expect(value.as_char(), "a character", value)
}

impl Context<'_> {
    fn float(&self, value: Value) -> Outcome<f64> {
        expect(self.heap.words.float(value), "a float", value)
    }

    fn integer(&self, value: Value) -> Outcome<(IntKind, i64)> {
        expect(self.heap.as_integer(value), "an integer", value)
    }

    fn bytes(&self, value: Value) -> Outcome<&[u8]> {
        expect(self.heap.words.bytes(value), "a string", value)
    }

    fn bytes_mut(&mut self, value: Value) -> Outcome<&mut [u8]> {
        expect(self.heap.words.bytes_mut(value), "a string", value)
    }

    fn text(&self, value: Value) -> Outcome<String> {
        Ok(String::from_utf8_lossy(self.bytes(value)?).into())
    }

    fn fields(&self, value: Value) -> Outcome<&[u64]> {
        expect(self.heap.words.fields(value), "an array", value)
    }

    fn elements(&self, mut list: Value) -> Outcome<Vec<Value>> {
        let mut elements = Vec::new();
        while let Some(&[head, tail]) = self.heap.words.fields(list) {
            self.reserve(3 * elements.len())?;
            elements.push(Value(head));
            list = Value(tail);
        }
        Ok(elements)
    }

    /// Raises `Out_of_memory` if so many words could never fit.
    fn reserve(&self, words: usize) -> Outcome<()> {
        if words > self.heap.limit { Err(Exception::OutOfMemory.raise(self.heap)) } else { Ok(()) }
    }

    fn invalid(&mut self, text: &str) -> Trap {
        Exception::InvalidArgument.raise_text(self.heap, text)
    }

    /// The part of something of this `size` that a start and a length stand for.
    fn range(&mut self, [start, length]: [Value; 2], size: usize) -> Outcome<Range<usize>> {
        let range = start
            .as_index()
            .zip(length.as_index())
            .map(|(start, length)| start..start.saturating_add(length));
        let range =
            range.filter(|it| it.end <= size).ok_or_else(|| self.invalid("index out of bounds"))?;
        self.work += range.len();
        Ok(range)
    }

    fn byte_range(&mut self, string: Value, part: [Value; 2]) -> Outcome<Range<usize>> {
        self.range(part, self.bytes(string)?.len())
    }
}
