//! The parser as an iterator over entries. An entry depends on nothing before its start, so parsing
//! can begin at any, and can stop after any.

use rowan::{TextRange, TextSize};

use super::{Entry, EntryExtent, SourceKind};
use crate::grammar;
use crate::parser::Parser;

/// The entries from `start` on, up to the end of the text or to an offset at which `is_known` says
/// that an old entry starts.
pub(super) fn entries(
    text: &str,
    kind: SourceKind,
    start: usize,
    mut is_known: impl FnMut(u32) -> bool,
) -> impl Iterator<Item = (Entry, EntryExtent)> {
    let (mut parser, mut is_done) = (Parser::new(text, start), false);
    std::iter::from_fn(move || {
        let (entry, extent) = (!is_done).then(|| entry(&mut parser, kind))?;
        is_done = entry.item.is_none() || is_known(parser.previous().end as u32);
        Some((entry, extent))
    })
}

fn entry(parser: &mut Parser, kind: SourceKind) -> (Entry, EntryExtent) {
    let (start, backtracked) = (parser.previous().end as u32, parser.lexer.backtracked());
    grammar::entry(parser, kind);
    let (gap, item) = parser.tree.take_entry();
    let item_start = gap.iter().fold(TextSize::new(start), |end, token| end + token.text_len());
    // They are sorted so that the order does not depend on which part was parsed last.
    parser.errors.sort_by_key(|error| error.range.start());
    let errors = parser
        .errors
        .drain(..)
        .map(|error| error.moved(|range| range.checked_sub(item_start).unwrap_or_default()))
        .collect();
    let uses_notation = std::mem::take(&mut parser.saw_notation);
    let backtracked = (parser.lexer.backtracked() - backtracked).try_into().unwrap_or(u32::MAX);
    let lookahead_end = parser.lexer.lookahead_end() as u32;
    parser.start_span(parser.previous().end);
    let lookahead_end = parser.far_reads.iter().fold(lookahead_end, |end, it| end.max(it.to));
    let far_reads = parser.far_reads.drain(..).map(|it| it.moved(start.wrapping_neg())).collect();
    let extent = EntryExtent { start, lookahead_end, backtracked };
    let length = item.as_ref().map(|it| it.text_len()).unwrap_or_default();
    let item_range = TextRange::at(item_start - TextSize::new(start), length);
    (Entry { gap, item, item_range, errors, uses_notation, far_reads }, extent)
}
