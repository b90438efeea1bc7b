//! The instructions, registers and labels of the function that is being compiled.

use hindsight_typeck::program::Span;

use super::{Compiler, Destination, Place};
use crate::code::{
    Activity, Address, CLOSURE, Code, FIRST_ARGUMENT, Note, Op, Operand, Register, Site,
};

/// The most registers that a function may use. It leaves room for those of a call's extra arguments.
const REGISTERS: usize = 60_000;

#[derive(Default)]
pub(super) struct Builder {
    pub(super) number: u32,
    ops: Vec<Op>,
    sites: Vec<Site>,
    /// Until the function is finished, the target of a jump is an index into this.
    labels: Vec<Address>,
    /// Registers are taken and given back like a stack. This is the first free one.
    pub(super) next: usize,
    frame_size: usize,
    /// Whether it is inside a function that has a name, or is one.
    pub(super) is_in_named_function: bool,
    /// Whether its tail calls of known functions keep its frame. See [`Op::Finish`].
    pub(super) keeps_frame: bool,
}

impl Builder {
    pub(super) fn new(number: u32, arity: usize) -> Self {
        let next = usize::from(FIRST_ARGUMENT) + arity;
        Self { number, next, frame_size: next, ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ops.is_empty()
    }

    /// Adds the function to `code`, and returns where it starts.
    pub(super) fn finish(mut self, code: &mut Code) -> Address {
        let start = code.ops.len() as Address;
        for target in self.ops.iter_mut().filter_map(Op::target_mut) {
            *target = start + self.labels[*target as usize];
        }
        code.ops.append(&mut self.ops);
        code.sites.append(&mut self.sites);
        code.entries[self.number as usize].start = start;
        code.functions[self.number as usize].frame_size = self.frame_size;
        code.largest_frame = code.largest_frame.max(self.frame_size);
        start
    }
}

impl Compiler<'_> {
    pub(super) fn emit(&mut self, op: Op) {
        self.function.ops.push(op);
        self.function.sites.push(Site { function: self.function.number, span: None, note: None });
    }

    /// Emits an instruction that can fail, or that calls.
    pub(super) fn emit_at(&mut self, op: Op, span: Span) {
        self.emit(op);
        if let Some(site) = self.function.sites.last_mut() {
            site.span = Some(span);
        }
    }

    /// Says what the last instruction does.
    pub(super) fn note(&mut self, activity: Activity, operands: impl Into<Box<[Operand]>>) {
        if let Some(site) = self.function.sites.last_mut() {
            site.note = Some(Box::new(Note { activity, operands: operands.into() }));
        }
    }

    pub(super) fn new_label(&mut self) -> Address {
        self.function.labels.push(0);
        self.function.labels.len() as Address - 1
    }

    /// Makes `label` lead to the next instruction.
    pub(super) fn place_label(&mut self, label: Address) {
        self.function.labels[label as usize] = self.function.ops.len() as Address;
    }

    /// The first of `count` registers in a row.
    pub(super) fn new_registers(&mut self, count: usize) -> Register {
        let function = &mut self.function;
        if function.next + count > REGISTERS {
            self.is_too_large = true;
            return 0;
        }
        function.next += count;
        function.frame_size = function.frame_size.max(function.next);
        (function.next - count) as Register
    }

    pub(super) fn new_register(&mut self) -> Register {
        self.new_registers(1)
    }

    /// Runs `inside`, and gives back the registers that it took.
    pub(super) fn with_registers<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let next = self.function.next;
        let result = inside(self);
        self.function.next = next;
        result
    }

    /// Where a value is when the program runs.
    pub(super) fn operand(&mut self, place: Place) -> Operand {
        match place {
            Place::At(operand) | Place::Function(operand, _) => operand,
            Place::Primitive(primitive) => self.wrapper(primitive),
        }
    }

    /// The same value, but a closure in place of a primitive.
    pub(super) fn with_closure(&mut self, place: Place) -> Place {
        if let Place::Primitive(_) = place { Place::At(self.operand(place)) } else { place }
    }

    /// A register that holds the value, which is loaded if need be.
    pub(super) fn register(&mut self, place: Place) -> Register {
        if let Operand::Register(register) = self.operand(place) {
            return register;
        }
        let to = self.new_register();
        self.load(to, place);
        to
    }

    pub(super) fn load(&mut self, to: Register, place: Place) {
        match self.operand(place) {
            Operand::Register(from) if from == to => {}
            Operand::Register(from) => self.emit(Op::Move { to, from }),
            Operand::Captured(index) => self.emit(Op::Field { to, from: CLOSURE, index }),
            Operand::Global(index) => self.emit(Op::Global { to, index }),
            Operand::Immediate(value) => self.emit(Op::Constant { to, value }),
        }
    }

    pub(super) fn deliver(&mut self, place: Place, destination: Destination) {
        match destination {
            Destination::Register(to) => self.load(to, place),
            Destination::Return => {
                let from = self.register(place);
                self.emit(Op::Return { from });
            }
            Destination::Nowhere => {}
        }
    }

    /// Has `compute` put a value in a register, and delivers it.
    pub(super) fn produce(
        &mut self,
        destination: Destination,
        compute: impl FnOnce(&mut Self, Register),
    ) {
        let to = match destination {
            Destination::Register(to) => to,
            _ => self.new_register(),
        };
        compute(self, to);
        self.deliver(Place::in_register(to), destination);
    }

    /// Ends one of several branches that meet at `end`.
    pub(super) fn leave_branch(&mut self, end: Address, destination: Destination) {
        if destination != Destination::Return {
            self.emit(Op::Jump { target: end });
        }
    }
}

impl Place {
    pub(super) const UNIT: Self = Self::At(Operand::Immediate(crate::value::Value::UNIT));

    pub(super) fn in_register(register: Register) -> Self {
        Self::At(Operand::Register(register))
    }
}

/// The register `offset` after `first`. Past the last one, the function is refused anyway.
pub(super) fn nth(first: Register, offset: usize) -> Register {
    first.saturating_add(offset as Register)
}
