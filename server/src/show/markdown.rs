//! An explanation as Markdown.

use super::layout::{Inline, Line, ListEntry, Section};
use crate::ide::markup::{code_block, code_span, escape};

pub(super) fn render(blocks: &[Section]) -> String {
    let block = |block: &Section| match block {
        Section::Heading(title) => format!("## {title}"),
        Section::Source(source) => code_block("ocaml", source),
        Section::Paragraph(line) => inline(line),
        Section::Tree(nodes) => code_block("text", super::text::tree(nodes).trim_end()),
        Section::List(entries) => entries.iter().map(entry).collect::<Vec<_>>().join("\n"),
    };
    blocks.iter().map(block).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn entry(ListEntry { label, lines }: &ListEntry) -> String {
    let label = if label.is_empty() { String::new() } else { format!("**{label}** ") };
    format!("- {label}{}", lines.iter().map(inline).collect::<Vec<_>>().join("\\\n  "))
}

fn inline(line: &Line) -> String {
    let span = |span: &Inline| match span {
        Inline::Words(text) => escape(text),
        Inline::Math(text) | Inline::Code(text) => code_span(text),
    };
    line.iter().map(span).collect()
}
