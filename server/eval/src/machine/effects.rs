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
        let handlers = self.handlers.split_off(self.handlers.partition_point(|it| it.base < first));
        let mut fields = Vec::with_capacity(3 + 2 * handlers.len() + self.stack.base - first);
        fields.extend([Value::size(self.stack.base - first), Value::size(handlers.len())]);
        for Handler { base, to, target } in handlers {
            fields.extend([Value::size(base - first), Value(Link::new(target as usize, to).0)]);
        }
        fields.extend(self.stack.words[first..=self.stack.base].iter().map(|&it| Value(it)));
        self.spend(fields.len());
        let continuation = self.heap.block(Kind::CONTINUATION, &fields);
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
        let Some([last, count, rest @ ..]) =
            self.heap.words.fields(continuation).filter(|_| is_continuation)
        else {
            return Err(Trap::WrongShape("a continuation", continuation));
        };
        let [last, count] = [last, count].map(|it| Value(*it).number() as usize);
        let (rest, first) = (rest.to_vec(), self.stack.base + usize::from(at));
        let (handlers, frames) = rest.split_at(2 * count);
        self.spend(rest.len());
        self.make_room(first + last)?;
        self.stack.words[first..=first + last].copy_from_slice(frames);
        self.stack.words[first] = Link::new(next, at).0;
        self.handlers.extend(handlers.as_chunks().0.iter().map(|&[base, link]| Handler {
            base: first + Value(base).number() as usize,
            to: Link(link).at(),
            target: Link(link).return_to() as u32,
        }));
        // The frames before these are not the ones that the collector has seen before them.
        self.stack.base = first + last;
        let links = Vec::from_iter(self.stack.frames().take_while(|it| it.0 > first));
        for (base, link) in links {
            self.stack.words[base] = Link::new(link.return_to(), link.at()).0;
        }
        Ok(self.return_with(answer))
    }
}
