//! Raising an exception, and recording the calls that it ends.

use super::Machine;
use crate::code::{Address, CLOSURE, Code, FIRST_ARGUMENT, Op, Operand, Register};
use crate::report::{Evidence, Frame};
use crate::value::Value;

/// How many of the latest calls a backtrace keeps, and how many of the earliest.
const LATEST: usize = 6;
const EARLIEST: usize = 6;

/// How many of each call's arguments it keeps.
const ARGUMENTS: usize = 8;

#[derive(Debug, Clone, Copy)]
pub(super) struct Handler {
    /// The frame that it belongs to.
    pub(super) base: usize,
    pub(super) to: Register,
    pub(super) target: Address,
}

/// The frames that the last exception has passed through. Of calls within the library, only the one
/// that the user's code made is kept, and the last of a function that was passed as a value.
#[derive(Default)]
pub(super) struct Backtrace {
    /// The exception, the operands of the instruction that failed, and the arguments of each frame.
    values: Vec<u64>,
    operands: usize,
    /// The address of that instruction.
    origin: usize,
    /// Where each frame was. Those after the [`LATEST`] are overwritten in turn.
    addresses: Vec<usize>,
    overwritten: usize,
    /// The frame that caught the exception.
    handler_base: usize,
}

impl Backtrace {
    pub(super) fn roots(&mut self) -> &mut [u64] {
        &mut self.values
    }

    fn push(&mut self, address: usize, frame: &[u64]) {
        let arguments = &frame[FIRST_ARGUMENT.into()..][..ARGUMENTS];
        if self.addresses.len() < LATEST + EARLIEST {
            self.addresses.push(address);
            return self.values.extend_from_slice(arguments);
        }
        let slot = LATEST + self.overwritten % EARLIEST;
        self.overwritten += 1;
        self.addresses[slot] = address;
        self.values[1 + self.operands + slot * ARGUMENTS..][..ARGUMENTS].copy_from_slice(arguments);
    }
}

impl Machine {
    /// Goes to the nearest handler, and returns whether there is one.
    pub(super) fn raise(&mut self, exception: Value) -> bool {
        let (address, handler) = (self.next.unwrap_or_default(), self.handlers.pop());
        let is_raised_again =
            matches!(self.code.ops[address], Op::Reraise { .. } | Op::TraceException)
                && self.backtrace.values.first() == Some(&exception.0)
                && (self.backtrace.handler_base == self.stack.base
                    || self.code.entry_at(address).is_library);
        if !is_raised_again {
            self.start_backtrace(exception, address);
        }
        // A frame of the user's that caught the exception is in the backtrace already.
        let is_recorded = is_raised_again && !self.code.entry_at(address).is_library;
        self.record_frames(address, usize::from(is_recorded), handler.map_or(0, |it| it.base));
        let Some(Handler { base, to, target }) = handler else { return false };
        (self.stack.base, self.backtrace.handler_base) = (base, base);
        self.stack.set(to, exception);
        self.next = Some(target as usize);
        true
    }

    fn start_backtrace(&mut self, exception: Value, address: usize) {
        let operands = self.code.site(address).note.as_ref().map_or(&[][..], |it| &it.operands);
        let backtrace = &mut self.backtrace;
        backtrace.addresses.clear();
        backtrace.values.clear();
        backtrace.values.push(exception.0);
        backtrace.values.extend(operands.iter().map(|&operand| match operand {
            Operand::Register(register) => self.stack.get(register).0,
            Operand::Captured(index) => {
                self.heap.field(self.stack.get(CLOSURE), index as usize).unwrap_or(Value::UNIT).0
            }
            Operand::Global(index) => self.heap.global(index).0,
            Operand::Immediate(value) => value.0,
        }));
        (backtrace.origin, backtrace.operands, backtrace.overwritten) =
            (address, operands.len(), 0);
    }

    /// Records the frames back to the one at `last_base`, but for the first `skipped`.
    fn record_frames(&mut self, mut address: usize, skipped: usize, last_base: usize) {
        let mut library_call = None;
        for (depth, (base, link)) in
            self.stack.frames().take_while(|it| it.0 >= last_base).enumerate()
        {
            if !self.code.entry_at(address).is_library && depth >= skipped {
                for (address, base) in library_call.take().into_iter().chain([(address, base)]) {
                    self.backtrace.push(address, &self.stack.words[base..]);
                }
            } else if address > Code::TRACE_EXCEPTION as usize && depth >= skipped {
                library_call = Some((address, base));
                // In `List.map int_of_string`, it is the function that was passed that has failed.
                let caller = link.return_to().saturating_sub(1);
                if self.backtrace.addresses.is_empty()
                    && matches!(self.code.ops[caller], Op::Call { .. })
                    && self.code.entry_at(caller).is_library
                {
                    self.backtrace.push(address, &self.stack.words[base..]);
                }
            }
            address = link.return_to().saturating_sub(1);
        }
    }

    /// What is known of the last exception.
    pub(super) fn evidence(&self) -> Evidence<'_> {
        let Backtrace { values, operands, origin, addresses, overwritten, .. } = &self.backtrace;
        let mut values = values.iter().map(|&it| Value(it));
        let (exception, operands) =
            (values.next().unwrap_or(Value::UNIT), values.by_ref().take(*operands).collect());
        let frame = |&address: &usize| Frame {
            address,
            arguments: values.by_ref().take(ARGUMENTS).collect(),
            omitted_before: 0,
        };
        let mut frames = Vec::from_iter(addresses.iter().map(frame));
        if *overwritten > 0 {
            frames[LATEST..].rotate_left(overwritten % EARLIEST);
            frames[LATEST].omitted_before = *overwritten;
        }
        Evidence {
            heap: &self.heap,
            code: &self.code,
            exception,
            origin: *origin,
            operands,
            frames,
            stack_limit: self.stack.limit(),
        }
    }

    /// The same for the current instruction, where there is no exception.
    pub(super) fn evidence_here(&mut self) -> Evidence<'_> {
        self.start_backtrace(Value::UNIT, self.next.unwrap_or_default());
        if let Some(address) = self.next {
            self.record_frames(address, 0, 0);
        }
        self.evidence()
    }
}
