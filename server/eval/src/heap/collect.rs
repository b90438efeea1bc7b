//! The garbage collector: Cheney's copying algorithm, for two generations.
//!
//! Most blocks die young, so most collections only move the survivors of the nursery to the end of
//! the heap. When the heap has doubled, all live blocks are copied to a new one. Neither recurses,
//! so a list of any length is fine.

use super::{Heap, NURSERY, is_young};
use crate::value::{Header, Kind, Value, tag};

/// The values outside the heap, which are updated when their blocks move.
pub(crate) type Roots<'a> = [&'a mut [u64]; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Generation {
    Young,
    All,
}

impl Heap {
    /// What the next collection should cover.
    pub(crate) fn due(&self) -> Generation {
        if self.words.len() >= self.next_full_collection {
            Generation::All
        } else {
            Generation::Young
        }
    }

    /// Empties the nursery, and returns how many words it had to keep.
    pub(crate) fn collect(&mut self, generation: Generation, roots: Roots) -> usize {
        let start = match generation {
            Generation::Young => self.collect_young(roots),
            Generation::All => self.collect_all(roots),
        };
        self.remembered.clear();
        self.new_globals.clear();
        (self.top, self.settled) = (1, self.words.len());
        self.settled - start
    }

    /// How many words the blocks outside the nursery take.
    pub(crate) fn old_size(&self) -> usize {
        self.words.len() - NURSERY
    }

    fn collect_young(&mut self, roots: Roots) -> usize {
        let words = &mut self.words;
        for root in roots.into_iter().flatten() {
            *root = promote(words, *root);
        }
        for &index in &self.new_globals {
            self.globals[index as usize] = promote(words, self.globals[index as usize]);
        }
        for &address in &self.remembered {
            let value = words[address];
            words[address] = promote(words, value);
        }
        scan(words, self.settled, promote);
        self.settled
    }

    fn collect_all(&mut self, roots: Roots) -> usize {
        // It has room to grow until the next collection, so that growing does not copy it.
        let mut new =
            Vec::with_capacity(self.threshold(self.old_size()).max(self.words.len()) + 2 * NURSERY);
        new.resize(NURSERY, 0);
        let old = &mut self.words[..];
        for root in roots.into_iter().flatten().chain(&mut self.globals) {
            *root = evacuate(old, &mut new, *root);
        }
        scan(&mut new, NURSERY, |new, value| evacuate(old, new, value));
        self.words = new;
        self.next_full_collection = self.threshold(self.old_size());
        NURSERY
    }

    /// How long the heap may get before the next full collection, if so many words are alive now.
    fn threshold(&self, live: usize) -> usize {
        NURSERY + (2 * live).min(self.limit / 8 * 9).max(4 * NURSERY)
    }
}

/// Updates the fields of each block from `start` on, including the blocks that this adds.
fn scan(words: &mut Vec<u64>, mut start: usize, mut update: impl FnMut(&mut Vec<u64>, u64) -> u64) {
    while let Some(&header) = words.get(start) {
        for address in start + 1..start + 1 + Header(header).count() {
            let field = words[address];
            words[address] = update(words, field);
        }
        start += size(words, start);
    }
}

/// The size of the block at `start`, with its header.
#[inline(always)]
fn size(words: &[u64], start: usize) -> usize {
    let header = Header(words[start]);
    match header.kind().tag() {
        ..tag::STRING => 1 + header.count(),
        tag::STRING => 2 + (words[start + 1] as usize).div_ceil(8),
        _ => 2,
    }
}

/// The header that a block gets when it moves has its new index in place of a count.
const MOVED: Kind = Kind::new(0, tag::MOVED);

/// Moves a young block to the end of the heap, unless that is done, and returns where it is.
#[inline(always)]
fn promote(words: &mut Vec<u64>, value: u64) -> u64 {
    if !is_young(Value(value)) {
        return value;
    }
    let start = Value(value).index();
    if Header(words[start]).kind() != MOVED {
        let moved = Header::new(MOVED, words.len());
        for address in start..start + size(words, start) {
            words.push(words[address]);
        }
        words[start] = moved.0;
    }
    Value::block(Header(words[start]).count()).0
}

/// The same for any block, into a new heap.
#[inline(always)]
fn evacuate(old: &mut [u64], new: &mut Vec<u64>, value: u64) -> u64 {
    let start = Value(value).index();
    let Some(&header) = old.get(start).filter(|_| start > 0) else { return value };
    if Header(header).kind() != MOVED {
        let moved = Header::new(MOVED, new.len());
        new.extend_from_slice(&old[start..start + size(old, start)]);
        old[start] = moved.0;
    }
    Value::block(Header(old[start]).count()).0
}
