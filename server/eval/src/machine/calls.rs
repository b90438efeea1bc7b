//! Calls with too few arguments, or too many. Each function here returns the next address.

use smallvec::SmallVec;

use super::Machine;
use super::stack::Link;
use crate::code::{CLOSURE, Code, FIRST_ARGUMENT, Op, Register};
use crate::heap::Memory;
use crate::primitives::{Outcome, Trap};
use crate::value::{Kind, Value, tag};

const ARGUMENTS: usize = FIRST_ARGUMENT as usize;

/// No function has so many parameters, or so many partial applications around it.
const MOST_ARGUMENTS: usize = 2000;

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
        let start = self.stack.base + ARGUMENTS;
        for _ in 0..MOST_ARGUMENTS {
            let function = self.stack.get(CLOSURE);
            match (self.heap.words.kind(function), self.heap.words.fields(function)) {
                (Some(kind), _) if kind.tag() == tag::CLOSURE => {
                    return self.enter(kind.descriptor(), count);
                }
                (Some(Kind::PARTIAL), Some(fields)) if count + fields.len() < MOST_ARGUMENTS => {
                    self.stack.words.copy_within(start..start + count, start + fields.len() - 1);
                    self.stack.words[start - 1..][..fields.len()].copy_from_slice(fields);
                    count += fields.len() - 1;
                }
                _ => break,
            }
        }
        Err(Trap::WrongShape("a function", self.stack.get(CLOSURE)))
    }

    fn enter(&mut self, function: usize, count: usize) -> Outcome<usize> {
        let entry = self.code.entries[function];
        let (arity, closure) = (usize::from(entry.arity), self.stack.base + usize::from(CLOSURE));
        if count < arity {
            let fields = self.stack.words[closure..][..1 + count].iter().map(|&it| Value(it));
            let partial =
                self.heap.block(Kind::PARTIAL, &SmallVec::<[Value; 8]>::from_iter(fields));
            return Ok(self.return_with(partial));
        }
        if count > arity {
            let (call, rest) = (1 + arity, count - arity);
            // From the closure, its arguments and the rest, to the rest, a link, and those.
            self.stack.words[closure..][..call + rest].rotate_left(call);
            self.stack.words.copy_within(closure + rest..closure + rest + call, closure + rest + 2);
            self.stack.words.copy_within(closure..closure + rest, closure + 1);
            self.stack.set(CLOSURE, Value::size(rest));
            self.push_frame((ARGUMENTS + rest) as Register, Code::APPLY_REST as usize)?;
        }
        Ok(entry.start as usize)
    }
}
