//! Delimited continuations, from which the library builds effect handlers.
//!
//! A continuation is a block with a copy of some frames. Its first field says where they were, and
//! the second how many exception handlers they had. Those come next, and then the frames.

use super::Machine;
use super::exceptions::Handler;
use super::stack::Link;
use crate::code::{Op, Register};
use crate::heap::Memory;
use crate::primitives::{Outcome, Trap};
use crate::value::{Kind, Value};

impl Machine {
    /// With no delimiter, the result is `None` and the run goes on. Otherwise the delimited call
    /// returns the pair of the effect and the continuation.
    pub(super) fn capture(
        &mut self,
        at: Register,
        effect: Register,
        next: usize,
    ) -> Outcome<usize> {
        let is_delimited =
            |(_, link): &(usize, Link)| matches!(self.code.ops[link.return_to()], Op::Delimiter);
        let Some((first, _)) = self.stack.frames().find(is_delimited) else {
            self.stack.set(at, Value::NONE);
            return Ok(next);
        };
        let effect = self.stack.get(effect);
        // The copy ends with a frame that has only a link, as if `Capture` were a call.
        self.push_frame(at, next)?;
        let handlers = self.handlers.drain(self.handlers.partition_point(|it| it.base < first)..);
        let frames = &self.stack.words[first..=self.stack.base];
        let size = 2 + 2 * handlers.len() + frames.len();
        let (continuation, fields) = self.heap.unfilled(Kind::CONTINUATION, size);
        let (pairs, copy) = fields.split_at_mut(size - frames.len());
        let counts = [frames.len() - 1, handlers.len()].map(|it| Value::size(it).0);
        let handlers = handlers.map(|Handler { base, to, target }| {
            [Value::size(base - first).0, Link::new(target as usize, to).0]
        });
        for (slot, pair) in
            pairs.as_chunks_mut().0.iter_mut().zip([counts].into_iter().chain(handlers))
        {
            *slot = pair;
        }
        copy.copy_from_slice(frames);
        self.spend(size);
        let pair = self.heap.block(Kind::TUPLE, &[effect, continuation]);
        self.stack.base = first;
        Ok(self.return_with(pair))
    }

    pub(super) fn reinstate(
        &mut self,
        at: Register,
        frames: Register,
        answer: Register,
        next: usize,
    ) -> Outcome<usize> {
        let (continuation, answer) = (self.stack.get(frames), self.stack.get(answer));
        let is_continuation = self.heap.words.kind(continuation) == Some(Kind::CONTINUATION);
        let Some(&[last, count, ..]) =
            self.heap.words.fields(continuation).filter(|_| is_continuation)
        else {
            return Err(Trap::WrongShape("a continuation", continuation));
        };
        let [last, count] = [last, count].map(|it| Value(it).number() as usize);
        let first = self.stack.base + usize::from(at);
        self.spend(2 * count + last + 1);
        self.make_room(first + last)?;
        let fields = self.heap.words.fields(continuation).unwrap_or_default();
        let (handlers, frames) = fields[2..].split_at(2 * count);
        self.stack.words[first..=first + last].copy_from_slice(frames);
        self.stack.words[first] = Link::new(next, at).0;
        self.handlers.extend(handlers.as_chunks().0.iter().map(|&[base, link]| Handler {
            base: first + Value(base).number() as usize,
            to: Link(link).at(),
            target: Link(link).return_to() as u32,
        }));
        // The frames before these are not the ones that the collector has seen before them.
        self.stack.base = first + last;
        let mut base = self.stack.base;
        while base > first {
            let link = Link(self.stack.words[base]);
            self.stack.words[base] = Link::new(link.return_to(), link.at()).0;
            base -= usize::from(link.at());
        }
        Ok(self.return_with(answer))
    }
}
