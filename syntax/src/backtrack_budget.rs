//! A limit on backtracking, which keeps parsing linear on any input.
//!
//! The lexer backtracks when it searches for the end of a comment or a string that is never closed.
//! The parser backtracks when a `let` turns out to start the next definition. A badly broken file
//! can cause either on every line, which would take quadratic time.
//!
//! So the bytes that are read again are counted. Past a budget that no real file comes near, the
//! lexer searches only a short way for a closer, and the parser ends an item by indentation alone.

/// How far, in bytes, a closer is searched for once the budget is spent.
pub(crate) const SHORT_SEARCH: usize = 200;

/// The cost of a byte that is lexed or parsed and then read again. A byte that is only scanned
/// costs 1.
pub(crate) const COST_PER_PARSED_BYTE: usize = 8;

pub(crate) fn for_text(text: &str) -> usize {
    (8 << 20) + 16 * text.len()
}
