//! The stack of frames.
//!
//! Every word on it is a value at all times, though perhaps one that an earlier call has left. A
//! collection updates the words that are in use and clears the rest, so no instruction has to.

use super::Machine;
use crate::code::{Code, Register};
use crate::heap::Generation;
use crate::primitives::{Exception, Outcome};
use crate::value::Value;

/// A frame's registers. Any [`Register`] is in range, so using one needs no bounds check.
pub(super) type Registers = [u64; 1 << 16];

/// How many words the stack grows by at a time. It is also more than the arguments of any call.
const CHUNK: usize = 1 << 12;

pub(super) struct Stack {
    pub(super) words: Vec<u64>,
    /// Where the current frame starts.
    pub(super) base: usize,
    /// No frame has started after this since the last collection.
    reach: usize,
    limit: usize,
}

/// Register 0 of a frame. To the collector it is an integer.
#[derive(Clone, Copy)]
pub(super) struct Link(pub(super) u64);

impl Link {
    /// Set once no frame before this one can point into the nursery.
    const SCANNED: u64 = 2;

    /// For a frame that starts at the caller's register `at`.
    pub(super) fn new(return_to: usize, at: Register) -> Self {
        Self((return_to as u64) << 32 | u64::from(at) << 16 | 1)
    }

    pub(super) fn return_to(self) -> usize {
        (self.0 >> 32) as usize
    }

    pub(super) fn at(self) -> Register {
        (self.0 >> 16) as Register
    }
}

/// The registers of the frame at `base`, if the stack reaches that far.
#[inline(always)]
pub(super) fn registers(words: &mut [u64], base: usize) -> Option<&mut Registers> {
    words.get_mut(base..)?.first_chunk_mut()
}

impl Stack {
    pub(super) fn new(limit_in_bytes: usize) -> Self {
        Self {
            words: vec![0; CHUNK + size_of::<Registers>() / 8],
            base: 0,
            reach: CHUNK,
            limit: limit_in_bytes / 8,
        }
    }

    /// In bytes.
    pub(super) fn limit(&self) -> usize {
        self.limit * 8
    }

    /// Leaves only the frame of a top-level statement.
    pub(super) fn start(&mut self) {
        self.base = 0;
        self.words[0] = Link::new(Code::HALT as usize, 0).0;
    }

    /// The words in which frames may lie until the stack is grown.
    pub(super) fn usable(&mut self) -> &mut [u64] {
        &mut self.words[..self.reach + size_of::<Registers>() / 8]
    }

    pub(super) fn get(&self, register: impl Into<usize>) -> Value {
        Value(self.words[self.base + register.into()])
    }

    pub(super) fn set(&mut self, register: impl Into<usize>, value: Value) {
        self.words[self.base + register.into()] = value.0;
    }

    /// The start and the link of each frame, from the current one back to the first.
    pub(super) fn frames(&self) -> impl Iterator<Item = (usize, Link)> {
        let frame = |base: usize| (base, Link(self.words[base]));
        let caller = move |&(base, link): &(usize, Link)| {
            (base > 0).then(|| frame(base - usize::from(link.at())))
        };
        std::iter::successors(Some(frame(self.base)), caller)
    }

    /// The words that a collection has to update. For the young generation those are only the frames
    /// that have run since the last one, so that a deep stack is not gone through again and again.
    pub(super) fn roots(
        &mut self,
        generation: Generation,
        frame_size: usize,
        largest_frame: usize,
    ) -> &mut [u64] {
        let top = self.base + frame_size;
        let dirty = (self.reach + largest_frame.max(CHUNK)).min(self.words.len());
        self.words[top.min(dirty)..dirty].fill(0);
        self.reach = self.reach.min(self.base + CHUNK);
        let mut first = self.base;
        while first > 0 && self.words[first] & Link::SCANNED == 0 {
            self.words[first] |= Link::SCANNED;
            first -= usize::from(Link(self.words[first]).at());
        }
        if generation == Generation::All {
            self.words.truncate(self.reach + size_of::<Registers>() / 8);
            self.words.shrink_to(2 * self.words.len());
            first = 0;
        }
        &mut self.words[first..top]
    }
}

impl Machine {
    pub(super) fn grow_stack(&mut self) -> Outcome<()> {
        self.make_room(self.stack.reach + 1)
    }

    /// Lets a frame start at `base`.
    pub(super) fn make_room(&mut self, base: usize) -> Outcome<()> {
        let stack = &mut self.stack;
        if base > stack.reach {
            if base > stack.limit {
                return Err(Exception::StackOverflow.raise(&self.heap));
            }
            stack.reach = base + CHUNK;
            let length = stack.reach + size_of::<Registers>() / 8;
            if length > stack.words.capacity() {
                // Doubling could ask for far more than the limit.
                let most = stack.limit + CHUNK + size_of::<Registers>() / 8;
                stack.words.reserve_exact((4 * length).min(most) - stack.words.len());
            }
            stack.words.resize(length.max(stack.words.len()), 0);
        }
        Ok(())
    }
}
