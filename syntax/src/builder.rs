//! Builds green trees from the bottom up.
//!
//! rowan's own builder is quadratic in depth and cannot backtrack. This one is a plain stack: a
//! node takes the elements from a mark up to the last real token, so it never starts or ends in
//! trivia and is never empty.

use std::ptr;

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};

use crate::lexer::Token;
use crate::{Ml, SyntaxKind};

pub(crate) type Green = NodeOrToken<GreenNode, GreenToken>;

/// Where a node will start.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Mark(usize);

#[derive(Debug, Clone, Copy)]
pub(crate) struct Checkpoint {
    length: usize,
    non_trivia_length: usize,
}

pub(crate) struct TreeBuilder {
    /// Each element with its height.
    stack: Vec<(Green, usize)>,
    /// The length of the stack without its trailing trivia.
    non_trivia_length: usize,
    space: GreenToken,
    tokens: RecentCache<GreenToken>,
    /// Nodes of one token, such as names. They are half of all nodes.
    leaves: RecentCache<GreenNode>,
}

/// A small cache of recent tokens or nodes, so that equal ones share their memory. A new entry
/// replaces any with the same hash.
struct RecentCache<T>(Box<[Option<(Key, T)>; CACHE_SIZE]>);

const CACHE_SIZE: usize = 512;

type Key = [u64; 2];

impl<T: Clone> RecentCache<T> {
    fn new() -> Self {
        Self(Box::new([const { None }; CACHE_SIZE]))
    }

    fn share(&mut self, key: Key, make: impl FnOnce() -> T) -> T {
        let hash = (key[0] ^ key[1].rotate_left(29)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        match &mut self.0[(hash >> (u64::BITS - CACHE_SIZE.ilog2())) as usize] {
            Some((known, element)) if *known == key => element.clone(),
            slot => Self::replace(slot, key, make),
        }
    }

    #[cold]
    #[inline(never)]
    fn replace(slot: &mut Option<(Key, T)>, key: Key, make: impl FnOnce() -> T) -> T {
        slot.insert((key, make())).1.clone()
    }
}

/// A token's text, length and kind packed into two words, if they fit. Most tokens are that short.
/// Reading a fixed number of bytes, and masking them, is faster than a loop.
fn key(Token { kind, start, end }: Token, text: &str) -> Option<Key> {
    let length = Some(end - start).filter(|it| *it <= 14)?;
    let bytes = u128::from_le_bytes(*text.as_bytes().get(start..)?.first_chunk()?);
    let own = bytes & MASKS[length];
    Some([own as u64, (own >> 64) as u64 | (length as u64) << 48 | (kind as u64) << 56])
}

/// For each length, the bits of so many bytes.
static MASKS: [u128; 15] = {
    let (mut masks, mut length) = ([0; _], 0);
    while length < masks.len() {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

#[inline(never)]
fn green_token(Token { kind, start, end }: Token, text: &str) -> GreenToken {
    GreenToken::new(Ml::kind_to_raw(kind), &text[start..end])
}

impl TreeBuilder {
    pub(crate) fn new() -> Self {
        Self {
            stack: Vec::with_capacity(64),
            non_trivia_length: 0,
            space: GreenToken::new(Ml::kind_to_raw(SyntaxKind::Whitespace), " "),
            tokens: RecentCache::new(),
            leaves: RecentCache::new(),
        }
    }

    /// Adds a token of `text`.
    #[inline(always)]
    pub(crate) fn token(&mut self, token: Token, text: &str) {
        let make = move || green_token(token, text);
        let green = key(token, text).map_or_else(make, |key| self.tokens.share(key, make));
        self.stack.push((green.into(), 0));
        if !token.kind.is_trivia() {
            self.non_trivia_length = self.stack.len();
        }
    }

    pub(crate) fn space(&mut self) {
        self.stack.push((self.space.clone().into(), 0));
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.stack.len())
    }

    /// Wraps what came after `mark` in a node, and returns the node's height.
    pub(crate) fn node(&mut self, Mark(start): Mark, kind: SyntaxKind) -> usize {
        let raw = Ml::kind_to_raw(kind);
        match self.stack.get_mut(start..self.non_trivia_length).unwrap_or_default() {
            [] => 0,
            [(NodeOrToken::Token(token), _)] => {
                let make = || GreenNode::new(raw, [token.clone().into()]);
                // The leaf keeps its token alive, so no other token can come to have that address.
                let key = [ptr::from_ref(&**token).addr() as u64, kind as u64];
                self.stack[start] = (self.leaves.share(key, make).into(), 1);
                1
            }
            _ => self.branch(start, raw),
        }
    }

    #[inline(never)]
    fn branch(&mut self, start: usize, raw: rowan::SyntaxKind) -> usize {
        let mut height = 0;
        let children = self.stack.drain(start..self.non_trivia_length).map(|(green, below)| {
            height = height.max(below + 1);
            green
        });
        let node = GreenNode::new(raw, children);
        self.stack.insert(start, (node.into(), height));
        self.non_trivia_length = start + 1;
        height
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { length: self.stack.len(), non_trivia_length: self.non_trivia_length }
    }

    pub(crate) fn rewind(&mut self, to: Checkpoint) {
        self.stack.truncate(to.length);
        self.non_trivia_length = to.non_trivia_length;
    }

    /// All that has been built, in order.
    pub(crate) fn into_elements(self) -> Vec<Green> {
        self.stack.into_iter().map(|(green, _)| green).collect()
    }

    /// Takes the tokens before the first node, and that node. Later trivia stays.
    pub(crate) fn take_entry(&mut self) -> (Box<[GreenToken]>, Option<GreenNode>) {
        let node = self.stack.iter().position(|(green, _)| green.as_node().is_some());
        let length = node.unwrap_or(self.stack.len());
        let mut gap = Vec::with_capacity(length);
        gap.extend(self.stack.drain(..length).filter_map(|(green, _)| green.into_token()));
        self.non_trivia_length = 0;
        (gap.into(), node.and_then(|_| self.stack.remove(0).0.into_node()))
    }
}
