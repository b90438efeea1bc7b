//! The account of an error: the squiggle, and a chain for each of its two types.

use hindsight_syntax::TextRange;
use hindsight_syntax::text::clipped;
use hindsight_typeck::explain::{ChainLink, ErrorReport};

use super::inline::{code, sentence, words};
use super::{Block, Excerpt, ListEntry};
use crate::sanitize::sanitize;
use crate::stepping::Witnessed;

/// The characters of a line that an excerpt shows.
const EXCERPT_LENGTH: usize = 62;

pub(super) fn blocks(error: &ErrorReport, witness: Option<&Witnessed>) -> Vec<Block> {
    let squiggle = ListEntry {
        excerpt: Some(excerpt(error, error.range)),
        ..ListEntry::new("", error.message.lines().map(|it| sentence(it, code)))
    };
    let fixes =
        error.fixes.iter().map(|it| ListEntry::new("", [sentence(&format!("Fix: {it}"), code)]));
    let mut blocks = vec![
        Block::Heading(format!("Error: {}", error.code)),
        Block::List([squiggle].into_iter().chain(fixes).collect()),
    ];
    for chain in &error.chains {
        let entry =
            |(index, ChainLink { sentence: text, range, .. }): (usize, &ChainLink)| ListEntry {
                excerpt: range.map(|it| excerpt(error, it)),
                ..ListEntry::new(format!("{}.", index + 1), [sentence(text, code)])
            };
        blocks.push(Block::Paragraph(sentence(&format!("{}:", chain.title), code)));
        blocks.push(Block::List(chain.links.iter().enumerate().map(entry).collect()));
    }
    if let Some(stop) = error.stop.as_ref().filter(|it| it.range != error.range) {
        let line = format!(", on line {}.", line_number(error, stop.range));
        blocks.push(Block::Paragraph(vec![
            words("Solving itself stopped at "),
            code(&stop.term),
            words(&line),
        ]));
    }
    blocks.extend(witness.map(|it| {
        super::evaluation::paragraph(&format!("What goes wrong: {}", it.witness.message))
    }));
    blocks
}

/// The first line of `range`, with as much around it as fits.
fn excerpt(error: &ErrorReport, range: TextRange) -> Excerpt {
    let (earlier, rest) = error.source.split_at_checked(range.start().into()).unwrap_or_default();
    let rest = rest.split(['\r', '\n']).next().unwrap_or_default();
    let (marked, after) = rest.split_at_checked(range.len().into()).unwrap_or((rest, ""));
    let before = earlier.rsplit(['\r', '\n']).next().unwrap_or_default().trim_start();

    let marked = clipped(marked, EXCERPT_LENGTH / 2);
    let room = EXCERPT_LENGTH - marked.chars().count();
    let before = last_characters(before, room - after.chars().count().min(room / 3));
    let after = clipped(after, room.saturating_sub(before.chars().count()));
    let before = format!("{} │ {before}", line_number(error, range));
    let [before, marked, after] =
        [&*before, &marked, &after].map(|it| sanitize(&it.replace('\t', " ")));
    Excerpt { before, marked, after }
}

fn last_characters(text: &str, count: usize) -> String {
    match text.char_indices().nth_back(count) {
        Some((at, first)) => format!("…{}", &text[at + first.len_utf8()..]),
        None => text.into(),
    }
}

fn line_number(error: &ErrorReport, range: TextRange) -> usize {
    let before = error.source.bytes().take(range.start().into());
    error.first_line + before.filter(|&it| it == b'\n').count()
}
