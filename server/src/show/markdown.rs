//! The outline as Markdown.

use super::outline::{Block, Entry, Line, Span};
use crate::ide::markup::{code_block, code_span, escape};

pub(super) fn render(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Heading(title) => format!("## {title}"),
        Block::Source(source) => code_block("ocaml", source),
        Block::Paragraph(line) => inline(line),
        Block::Tree(nodes) => code_block("text", super::text::tree(nodes).trim_end()),
        Block::List(entries) => entries.iter().map(entry).collect::<Vec<_>>().join("\n"),
    };
    blocks.iter().map(block).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn entry(Entry { label, lines }: &Entry) -> String {
    let label = if label.is_empty() { String::new() } else { format!("**{label}** ") };
    format!("- {label}{}", lines.iter().map(inline).collect::<Vec<_>>().join("\\\n  "))
}

fn inline(line: &Line) -> String {
    let span = |span: &Span| match span {
        Span::Words(text) => escape(text),
        Span::Math(text) | Span::Code(text) => code_span(text),
    };
    line.iter().map(span).collect()
}
