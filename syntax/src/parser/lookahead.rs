//! How far ahead the parser has read, which decides where it has to start again after an edit.
//!
//! The text of an entry is cut into spans, at the start of each block, after each item in it and at
//! its `end`. Parsing a span usually reads only one token more. Any other case is noted.

use super::Parser;

/// The span that starts at `from` depends on the text up to `to`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FarRead {
    pub(crate) from: u32,
    pub(crate) to: u32,
}

impl FarRead {
    /// A negative distance wraps around.
    pub(crate) fn moved(self, distance: u32) -> Self {
        Self { from: self.from.wrapping_add(distance), to: self.to.wrapping_add(distance) }
    }
}

impl Parser<'_> {
    /// Ends a span. The next starts at `offset`.
    pub(crate) fn start_span(&mut self, offset: usize) {
        let (from, to) =
            (std::mem::replace(&mut self.span_start, offset), self.lexer.lookahead_end());
        if to > self.current.end {
            self.far_reads.push(FarRead { from: from as u32, to: to as u32 });
        }
        self.lexer.reset_lookahead();
        self.lexer.token_at(self.current.start);
    }

    pub(crate) fn extend_span_back_to(&mut self, offset: usize) {
        self.span_start = offset;
    }

    /// Gives what some abandoned spans read to the span that the parser goes back to.
    pub(super) fn merge_spans(&mut self, kept: usize) {
        self.far_reads.drain(kept..).for_each(|it| self.lexer.look_ahead_to(it.to as usize));
    }
}
