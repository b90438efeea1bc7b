//! Builds green trees from the bottom up.
//!
//! rowan's own builder is quadratic in depth and cannot backtrack. This one is a plain stack: a
//! node takes the elements from a mark up to the last real token, so it never starts or ends in
//! trivia and is never empty.

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::{Ml, SyntaxKind};

pub(crate) type Green = NodeOrToken<GreenNode, GreenToken>;

/// Where a node will start.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Mark(usize);

#[derive(Debug, Clone, Copy)]
pub(crate) struct Checkpoint {
    length: usize,
    solid: usize,
}

#[derive(Default)]
pub(crate) struct Builder<'t> {
    /// Each element with its height.
    stack: Vec<(Green, usize)>,
    /// The length of the stack without its trailing trivia.
    solid: usize,
    tokens: FxHashMap<(SyntaxKind, &'t str), GreenToken>,
}

impl<'t> Builder<'t> {
    pub(crate) fn token(&mut self, kind: SyntaxKind, text: &'t str) {
        let shared = self.tokens.entry((kind, text));
        let token = shared.or_insert_with(|| GreenToken::new(Ml::kind_to_raw(kind), text));
        self.stack.push((token.clone().into(), 0));
        if !kind.is_trivia() {
            self.solid = self.stack.len();
        }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.stack.len())
    }

    /// Wraps what came after `mark` in a node, and returns the node's height.
    pub(crate) fn node(&mut self, Mark(start): Mark, kind: SyntaxKind) -> usize {
        let children = self.stack.get(start..self.solid).unwrap_or_default();
        let Some(tallest) = children.iter().map(|(_, height)| *height).max() else { return 0 };
        let children = self.stack.drain(start..self.solid).map(|(green, _)| green);
        let node = GreenNode::new(Ml::kind_to_raw(kind), children);
        self.stack.insert(start, (node.into(), tallest + 1));
        self.solid = start + 1;
        tallest + 1
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { length: self.stack.len(), solid: self.solid }
    }

    pub(crate) fn rewind(&mut self, to: Checkpoint) {
        self.stack.truncate(to.length);
        self.solid = to.solid;
    }

    /// Takes the tokens before the first node, and that node. Later trivia stays.
    pub(crate) fn take_entry(&mut self) -> (Box<[GreenToken]>, Option<GreenNode>) {
        let node = self.stack.iter().position(|(green, _)| green.as_node().is_some());
        let gap = self.stack.drain(..node.unwrap_or(self.stack.len()));
        let gap = gap.filter_map(|(green, _)| green.into_token()).collect();
        self.solid = 0;
        (gap, node.and_then(|_| self.stack.remove(0).0.into_node()))
    }
}
