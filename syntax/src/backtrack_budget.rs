//! Reading that comes to nothing: the search for a closer that is not there, and parsing that is
//! taken back. A ruined file can call for that at every line, which would take quadratic time.
//!
//! So it is counted, and past an allowance that no real file comes near, the lexer looks only a
//! short way for a closer, and the margin alone tells the parser where an item ends.

/// How far, in bytes, a closer is then looked for.
pub(crate) const SHORT_SEARCH: usize = 200;

/// What it costs to lex or parse a byte in vain. To scan past one costs 1.
pub(crate) const COST_PER_PARSED_BYTE: usize = 8;

pub(crate) fn for_text(text: &str) -> usize {
    (8 << 20) + 16 * text.len()
}
