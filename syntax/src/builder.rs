//! Builds green trees from the bottom up.
//!
//! rowan's own builder is quadratic in depth and cannot backtrack. This one is a plain stack: a
//! node takes the elements from a mark up to the last real token, so it never starts or ends in
//! trivia and is never empty.

use std::ptr;

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};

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
    tokens: RecentCache<GreenToken>,
    /// Nodes of one token, such as names. They are half of all nodes.
    leaves: RecentCache<GreenNode>,
}

/// A small cache of recent tokens or nodes, so that equal ones share their memory. A new entry
/// replaces any with the same hash.
struct RecentCache<T>(Box<[Option<(u64, T)>; 256]>);

impl<T: Clone> RecentCache<T> {
    fn new() -> Self {
        Self(Box::new([const { None }; 256]))
    }

    fn share(&mut self, key: u64, make: impl FnOnce() -> T) -> T {
        match &mut self.0[(key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize] {
            Some((known, element)) if *known == key => element.clone(),
            slot => slot.insert((key, make())).1.clone(),
        }
    }
}

/// A token's kind and text packed into one word, if they fit. Most tokens are that short.
fn key(kind: SyntaxKind, text: &str) -> Option<u64> {
    let head = 1 << 8 | kind as u64;
    (text.len() <= 6).then(|| text.bytes().fold(head, |key, byte| key << 8 | u64::from(byte)))
}

impl TreeBuilder {
    pub(crate) fn new() -> Self {
        Self {
            stack: Vec::with_capacity(64),
            non_trivia_length: 0,
            tokens: RecentCache::new(),
            leaves: RecentCache::new(),
        }
    }

    pub(crate) fn token(&mut self, kind: SyntaxKind, text: &str) {
        let make = || GreenToken::new(Ml::kind_to_raw(kind), text);
        let token = key(kind, text).map_or_else(make, |key| self.tokens.share(key, make));
        self.stack.push((token.into(), 0));
        if !kind.is_trivia() {
            self.non_trivia_length = self.stack.len();
        }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.stack.len())
    }

    /// Wraps what came after `mark` in a node, and returns the node's height.
    pub(crate) fn node(&mut self, Mark(start): Mark, kind: SyntaxKind) -> usize {
        let raw = Ml::kind_to_raw(kind);
        let tallest = match self.stack.get_mut(start..self.non_trivia_length).unwrap_or_default() {
            [] => return 0,
            [(NodeOrToken::Token(token), _)] => {
                let make = || GreenNode::new(raw, [token.clone().into()]);
                // The leaf keeps its token alive, so no other token can come to have that address.
                let key = (ptr::from_ref(&**token).addr() as u64) << 16 | kind as u64;
                self.stack[start] = (self.leaves.share(key, make).into(), 1);
                return 1;
            }
            children => children.iter().fold(0, |tallest, (_, height)| tallest.max(*height)),
        };
        let children = self.stack.drain(start..self.non_trivia_length).map(|(green, _)| green);
        let node = GreenNode::new(raw, children);
        self.stack.insert(start, (node.into(), tallest + 1));
        self.non_trivia_length = start + 1;
        tallest + 1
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
        let gap = self.stack.drain(..node.unwrap_or(self.stack.len()));
        let gap = gap.filter_map(|(green, _)| green.into_token()).collect();
        self.non_trivia_length = 0;
        (gap, node.and_then(|_| self.stack.remove(0).0.into_node()))
    }
}
