//! The machine's instructions, and what is kept beside them to explain a failure.
//!
//! Each call has a frame of registers on one stack. Register 0 says where to return to, register 1
//! holds the closure, and the arguments follow. A caller puts these at the end of its own frame, and
//! finds the result in place of the first.

mod operators;

use std::rc::Rc;

use hindsight_typeck::program::{Label, LibraryName, Member, Position, Span};

pub(crate) use self::operators::{Comparison, FloatOperator, IntegerOperator};
use crate::value::{Kind, Value};

pub(crate) type Register = u16;

/// The index of an instruction.
pub(crate) type Address = u32;

pub(crate) const CLOSURE: Register = 1;
pub(crate) const FIRST_ARGUMENT: Register = 2;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Op {
    Move {
        to: Register,
        from: Register,
    },
    Constant {
        to: Register,
        value: Value,
    },
    Global {
        to: Register,
        index: u32,
    },
    SetGlobal {
        index: u32,
        from: Register,
    },

    Add {
        to: Register,
        a: Register,
        b: Register,
    },
    /// `addend` is twice the number, so that adding it keeps the low bit.
    AddConstant {
        to: Register,
        a: Register,
        addend: u64,
    },
    Subtract {
        to: Register,
        a: Register,
        b: Register,
    },
    Integer {
        operator: IntegerOperator,
        to: Register,
        a: Register,
        b: Register,
    },
    Float {
        operator: FloatOperator,
        to: Register,
        a: Register,
        b: Register,
    },
    /// `compare a b`
    Compare {
        to: Register,
        a: Register,
        b: Register,
    },

    Jump {
        target: Address,
    },
    /// A jump back, which counts as a step.
    Loop {
        target: Address,
    },
    /// Unless the counter is at `last`, steps it and jumps back.
    Next {
        counter: Register,
        last: Register,
        step: i8,
        target: Address,
    },
    JumpIfBool {
        a: Register,
        truth: bool,
        target: Address,
    },
    JumpIf {
        test: Comparison,
        a: Register,
        b: Register,
        target: Address,
    },
    /// The constant is no block.
    JumpIfConstant {
        test: Comparison,
        a: Register,
        b: Value,
        target: Address,
    },
    JumpIfIs {
        a: Register,
        b: Value,
        target: Address,
    },
    JumpUnlessIs {
        a: Register,
        b: Value,
        target: Address,
    },
    /// Jumps if `a == b` has this truth.
    JumpIfSame {
        a: Register,
        b: Register,
        truth: bool,
        target: Address,
    },
    /// Takes one of the `count` jumps that follow, by the value's [`switch_index`], or else skips them.
    Switch {
        from: Register,
        count: u16,
    },
    /// Loads all fields of a block of this kind and size. For any other value, it jumps.
    Destructure {
        to: Register,
        from: Register,
        count: u16,
        kind: Kind,
        target: Address,
    },

    Construct1 {
        to: Register,
        kind: Kind,
        fields: [Register; 1],
    },
    Construct2 {
        to: Register,
        kind: Kind,
        fields: [Register; 2],
    },
    Construct3 {
        to: Register,
        kind: Kind,
        fields: [Register; 3],
    },
    Construct {
        to: Register,
        kind: Kind,
        first: Register,
        count: u16,
    },
    Field {
        to: Register,
        from: Register,
        index: u32,
    },
    SetField {
        block: Register,
        index: u32,
        from: Register,
    },
    /// A member of a module. It remembers where that was in the last kind of module that it saw.
    Member {
        to: Register,
        from: Register,
        kind: Kind,
        index: u32,
    },
    /// The method of an object that has this name.
    Method {
        to: Register,
        object: Register,
        name: Register,
    },
    Length {
        to: Register,
        array: Register,
    },
    Element {
        to: Register,
        array: Register,
        index: Register,
    },
    SetElement {
        array: Register,
        index: Register,
        from: Register,
    },
    StringLength {
        to: Register,
        string: Register,
    },
    Byte {
        to: Register,
        string: Register,
        index: Register,
    },
    SetByte {
        string: Register,
        index: Register,
        from: Register,
    },

    /// The new frame starts at the register `at`.
    Call {
        at: Register,
        count: u16,
    },
    /// A call of a function that takes just the arguments that it is given. Until the statement is
    /// compiled to its end, `start` is the function's number.
    CallKnown {
        at: Register,
        start: Address,
    },
    TailCallKnown {
        at: Register,
        count: u16,
        start: Address,
    },
    /// In the user's code. A function of the library is called as by [`Op::Call`], so that a failure
    /// in it can be traced to the user's line. [`Op::Finish`] follows.
    TailCall {
        at: Register,
        count: u16,
    },
    /// In the library's code. It drops the frames that only [`Op::Finish`] is left of, so that tail
    /// calls through the library take no space either.
    LibraryTailCall {
        at: Register,
        count: u16,
    },
    Return {
        from: Register,
    },
    /// Returns the result of a tail call for which the frame was kept.
    Finish {
        from: Register,
    },
    Primitive {
        to: Register,
        first: Register,
        count: u8,
        index: u32,
    },

    /// An exception will go into `to`.
    PushHandler {
        to: Register,
        target: Address,
    },
    PopHandler,
    Raise {
        from: Register,
    },
    /// Raises an exception that may have been caught here, and then keeps its trace.
    Reraise {
        from: Register,
    },
    /// Its [`Note`] says why.
    Fail,

    /// Follows a call that [`Op::Capture`] can cut short.
    Delimiter,
    /// Takes the frames up to the nearest delimiter off the stack. The call there returns them, with
    /// the effect.
    Capture {
        at: Register,
        effect: Register,
    },
    /// Puts such frames back, as a call at `at`. Their `Capture` gives the `answer`.
    Reinstate {
        at: Register,
        frames: Register,
        answer: Register,
    },

    /// Does nothing. It starts each function of a toplevel, so that `#trace` can replace it.
    Untraced,
    Traced,
    /// See [`Code::HALT`] and the addresses after it.
    Halt,
    ApplyRest,
    TraceResult,
    TraceException,
}

/// Constant constructors and characters get the even indexes, and blocks the odd ones.
pub(crate) fn switch_index(value: Value, kind: Option<Kind>) -> usize {
    match kind {
        Some(kind) => 2 * usize::from(kind.tag()) + 1,
        None => ((value.0 >> 32) as usize).saturating_mul(2),
    }
}

impl Op {
    /// Where it can jump to.
    pub(crate) fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump { target }
            | Self::Loop { target }
            | Self::Next { target, .. }
            | Self::JumpIfBool { target, .. }
            | Self::JumpIf { target, .. }
            | Self::JumpIfConstant { target, .. }
            | Self::JumpIfIs { target, .. }
            | Self::JumpUnlessIs { target, .. }
            | Self::JumpIfSame { target, .. }
            | Self::Destructure { target, .. }
            | Self::PushHandler { target, .. } => Some(target),
            _ => None,
        }
    }
}

/// All that has been compiled.
pub(crate) struct Code {
    pub(crate) ops: Vec<Op>,
    /// One for each instruction.
    pub(crate) sites: Vec<Site>,
    /// A closure's descriptor is an index into these two.
    pub(crate) entries: Vec<Entry>,
    pub(crate) functions: Vec<FunctionInfo>,
    /// The most registers that any frame has.
    pub(crate) largest_frame: usize,
}

/// What a call needs to know of a function.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) start: Address,
    pub(crate) arity: u16,
    pub(crate) is_library: bool,
}

#[derive(Debug, Default)]
pub(crate) struct FunctionInfo {
    /// Empty if it has none.
    pub(crate) name: String,
    pub(crate) labels: Box<[Label]>,
    pub(crate) frame_size: usize,
}

/// Where an instruction comes from.
#[derive(Debug)]
pub(crate) struct Site {
    pub(crate) function: u32,
    pub(crate) span: Option<Span>,
    pub(crate) note: Option<Box<Note>>,
}

/// What an instruction that can fail is doing, and to which values.
#[derive(Debug)]
pub(crate) struct Note {
    pub(crate) activity: Activity,
    pub(crate) operands: Box<[Operand]>,
}

#[derive(Debug)]
pub(crate) enum Activity {
    /// A function of the library that is done in place.
    Operation(LibraryName),
    Member(Member),
    /// The operands are the parts of the matched tuple, if it was not built.
    NoMatch(Position),
    /// With the operator, if it is a comparison, and the span of each operand.
    Assertion(Position, &'static str, Vec<Span>),
    /// With the name of each operand, and whether it is a top-level one.
    Hole(Vec<(&'static str, bool)>),
    Unrunnable(Rc<str>),
}

/// Where a value is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operand {
    Register(Register),
    /// A field of the current closure.
    Captured(u32),
    Global(u32),
    Immediate(Value),
}

impl Code {
    /// Where a top-level statement returns to.
    pub(crate) const HALT: Address = 0;
    /// Where a call that had too many arguments returns to, so that its result gets the rest.
    pub(crate) const APPLY_REST: Address = 1;
    /// Where a traced function returns to, or raises to.
    pub(crate) const TRACE_RESULT: Address = 2;
    pub(crate) const TRACE_EXCEPTION: Address = 3;

    pub(crate) fn site(&self, address: usize) -> &Site {
        &self.sites[address]
    }

    pub(crate) fn entry_at(&self, address: usize) -> Entry {
        self.entries[self.site(address).function as usize]
    }

    pub(crate) fn function_at(&self, address: usize) -> &FunctionInfo {
        &self.functions[self.site(address).function as usize]
    }
}

impl Default for Code {
    /// Those addresses are in a function that takes no arguments, and counts as the library's.
    fn default() -> Self {
        let ops = vec![Op::Halt, Op::ApplyRest, Op::TraceResult, Op::TraceException];
        Self {
            sites: ops.iter().map(|_| Site { function: 0, span: None, note: None }).collect(),
            ops,
            entries: vec![Entry { start: Self::HALT, arity: 0, is_library: true }],
            functions: vec![FunctionInfo { frame_size: 2048, ..FunctionInfo::default() }],
            largest_frame: 0,
        }
    }
}
