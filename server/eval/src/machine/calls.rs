//! Calls with too few arguments or too many, and calls of partial applications. The inner loop makes
//! most of them itself. Each method here returns the next address.

use super::Machine;
use super::stack::{Link, Registers, registers};
use crate::code::{Address, CLOSURE, Code, Entry, FIRST_ARGUMENT, Op, Register};
use crate::heap::Memory;
use crate::primitives::{Outcome, Trap};
use crate::value::{Kind, Value, tag};

const ARGUMENTS: usize = FIRST_ARGUMENT as usize;

/// No function has so many parameters, or so many partial applications around it.
const MOST_ARGUMENTS: usize = 2000;

/// A closure, and the arguments that a partial application has given it.
#[derive(Clone, Copy)]
pub(super) struct Callee<'h> {
    pub(super) entry: Entry,
    closure: u64,
    held: &'h [u64],
    /// How many more the call gives it.
    count: u16,
}

/// What is left to do for a call whose arguments are in place.
pub(super) enum Arranged {
    Enter(Address),
    /// The call is in a further frame at this register, and its result gets the other arguments.
    EnterAt(Register, Address),
    /// The result is a partial application, with so many registers from [`CLOSURE`] on as its fields.
    Partial(usize),
}

impl<'h> Callee<'h> {
    /// `None` unless `function` is a closure, or a partial application of one.
    #[inline(always)]
    pub(super) fn of(
        words: &'h [u64],
        entries: &[Entry],
        function: Value,
        count: u16,
    ) -> Option<Self> {
        let (&closure, held) = match words.kind(function)? {
            Kind::PARTIAL => words.fields(function)?.split_first()?,
            _ => (&function.0, &[][..]),
        };
        let kind = words.kind(Value(closure)).filter(|it| it.tag() == tag::CLOSURE)?;
        let entry = *entries.get(kind.descriptor())?;
        let fits =
            held.len() < entry.arity.into() && held.len() + usize::from(count) < MOST_ARGUMENTS;
        fits.then_some(Self { entry, closure, held, count })
    }

    /// The most words that the call needs for a partial application, or before a further frame.
    pub(super) fn room(&self) -> usize {
        ARGUMENTS + self.held.len() + usize::from(self.count)
    }

    /// `frame` has the call's own arguments. Those that are held are put before them.
    #[inline(never)]
    pub(super) fn arrange(self, frame: &mut Registers) -> Arranged {
        let Self { entry, closure, held, count } = self;
        let held_count = held.len() as u16;
        let used = count.min(entry.arity - held_count);
        let rest = count - used;
        // The frame that waits for the result has the number of the rest in place of a closure, then
        // the rest, and then the further frame. On the way they are kept beyond all that.
        let at = if rest == 0 { 0 } else { FIRST_ARGUMENT + rest };
        let first_own = at + FIRST_ARGUMENT + held_count;
        copy(frame, FIRST_ARGUMENT + used, first_own + used, rest);
        copy(frame, FIRST_ARGUMENT, first_own, used);
        copy(frame, first_own + used, FIRST_ARGUMENT, rest);
        frame[usize::from(at + CLOSURE)] = closure;
        for_each_down(held_count, |it| {
            frame[usize::from((at + FIRST_ARGUMENT).wrapping_add(it))] = held[usize::from(it)]
        });
        if rest > 0 {
            frame[usize::from(CLOSURE)] = Value::size(rest.into()).0;
            frame[usize::from(at)] = Link::new(Code::APPLY_REST as usize, at).0;
            Arranged::EnterAt(at, entry.start)
        } else if held_count + used < entry.arity {
            Arranged::Partial(usize::from(1 + held_count + used))
        } else {
            Arranged::Enter(entry.start)
        }
    }
}

/// Does `action` for each index below `count`, from the last. There are seldom more than two, and a
/// loop would be prepared for many.
#[inline(always)]
pub(super) fn for_each_down(count: u16, mut action: impl FnMut(u16)) {
    if count > 2 {
        std::hint::cold_path();
        (2..count).rev().for_each(&mut action);
    }
    if count > 1 {
        action(1);
    }
    if count > 0 {
        action(0);
    }
}

#[inline(always)]
fn copy(frame: &mut Registers, from: Register, to: Register, count: u16) {
    for_each_down(count, |it| {
        frame[usize::from(to.wrapping_add(it))] = frame[usize::from(from.wrapping_add(it))]
    });
}

impl Machine {
    pub(super) fn call(&mut self, at: Register, count: usize, return_to: usize) -> Outcome<usize> {
        self.require_function(at)?;
        self.push_frame(at, return_to)?;
        self.apply(count)
    }

    /// Makes the registers from `at` on the current frame.
    pub(super) fn push_frame(&mut self, at: Register, return_to: usize) -> Outcome<()> {
        self.make_room(self.stack.base + usize::from(at))?;
        self.stack.base += usize::from(at);
        self.stack.set(0_usize, Value(Link::new(return_to, at).0));
        Ok(())
    }

    /// Drops the current frame.
    pub(super) fn return_with(&mut self, result: Value) -> usize {
        let link = Link(self.stack.get(0_usize).0);
        self.stack.set(0_usize, result);
        self.stack.base -= usize::from(link.at());
        link.return_to()
    }

    /// See [`Op::TailCall`].
    pub(super) fn tail_call(
        &mut self,
        at: Register,
        count: usize,
        finish: usize,
    ) -> Outcome<usize> {
        let closure = self.heap.closure_in(self.stack.get(at + CLOSURE));
        match closure.is_some_and(|it| self.code.entries[it.descriptor()].is_library) {
            true => self.call(at, count, finish),
            false => self.replace_frames(self.stack.base, at, count),
        }
    }

    pub(super) fn tail_call_from_library(&mut self, at: Register, count: usize) -> Outcome<usize> {
        let is_needed = |(_, link): &(usize, Link)| {
            !matches!(self.code.ops[link.return_to()], Op::Finish { .. })
        };
        let base = self.stack.frames().find(is_needed).map_or(0, |it| it.0);
        self.replace_frames(base, at, count)
    }

    /// Makes the call at `at` in place of the frames from `base` on.
    fn replace_frames(&mut self, base: usize, at: Register, count: usize) -> Outcome<usize> {
        self.require_function(at)?;
        let call = self.stack.base + usize::from(at);
        self.stack.words.copy_within(call + 1..call + ARGUMENTS + count, base + 1);
        self.stack.base = base;
        self.apply(count)
    }

    fn require_function(&self, at: Register) -> Outcome<()> {
        let function = self.stack.get(at + CLOSURE);
        let is_function = self.heap.words.kind(function).is_some_and(Kind::is_function);
        if is_function { Ok(()) } else { Err(Trap::WrongShape("a function", function)) }
    }

    /// The frame that waits at [`Code::APPLY_REST`] has the number of the remaining arguments in
    /// place of a closure. The result of the first call comes after them.
    pub(super) fn apply_rest(&mut self) -> Outcome<usize> {
        let count = self.stack.get(CLOSURE).number() as usize;
        self.stack.set(CLOSURE, self.stack.get(ARGUMENTS + count));
        self.tail_call_from_library(0, count)
    }

    /// Applies the current frame's closure to its `count` arguments.
    fn apply(&mut self, mut count: usize) -> Outcome<usize> {
        // If this fails, the frame belongs to no function yet.
        self.next = Some(Code::APPLY_REST as usize);
        self.steps = self.steps.saturating_sub(1);
        let (base, start) = (self.stack.base, self.stack.base + ARGUMENTS);
        // Only `let rec` makes a partial application of another.
        for _ in 0..MOST_ARGUMENTS {
            let function = self.stack.get(CLOSURE);
            let is_partial = self.heap.words.kind(function) == Some(Kind::PARTIAL);
            let fields = self
                .heap
                .words
                .fields(function)
                .filter(|it| is_partial && count + it.len() < MOST_ARGUMENTS);
            let Some(fields @ [_, held @ ..]) = fields else { break };
            self.stack.words.copy_within(start..start + count, start + held.len());
            self.stack.words[start - 1..][..fields.len()].copy_from_slice(fields);
            count += held.len();
        }
        self.make_room(start + count)?;
        let function = self.stack.get(CLOSURE);
        let callee = Callee::of(&self.heap.words, &self.code.entries, function, count as u16);
        let arranged =
            callee.zip(registers(&mut self.stack.words, base)).map(|(it, frame)| it.arrange(frame));
        Ok(match arranged.ok_or(Trap::WrongShape("a function", function))? {
            Arranged::Enter(start) => start as usize,
            Arranged::EnterAt(at, start) => {
                self.stack.base += usize::from(at);
                start as usize
            }
            Arranged::Partial(size) => {
                let fields =
                    Vec::from_iter((0..size).map(|it| self.stack.get(usize::from(CLOSURE) + it)));
                let partial = self.heap.block(Kind::PARTIAL, &fields);
                self.return_with(partial)
            }
        })
    }
}
