//! An explanation as Markdown.

use super::layout::{Block, Excerpt, Inline, Line, ListEntry};
use crate::ide::markup::{code_block, code_span, escape};

pub(super) fn render(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Heading(title) => format!("## {}", escape(title)),
        Block::Source(source) => code_block("ocaml", source),
        Block::Paragraph(line) => inline(line),
        Block::Tree(nodes) => code_block("text", super::text::tree(nodes).trim_end()),
        Block::Outline(lines) => code_block("text", super::text::outline(lines).trim_end()),
        Block::Rule { name, premises, conclusion } => {
            code_block("text", super::text::rule(name, premises, conclusion).trim_end())
        }
        Block::Rewritings(all) => code_block("text", super::text::rewritings(all).trim_end()),
        Block::List(entries) => entries.iter().map(entry).collect::<Vec<_>>().join("\n"),
    };
    blocks.iter().map(block).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn entry(ListEntry { label, lines, excerpt }: &ListEntry) -> String {
    let label = if label.is_empty() { String::new() } else { format!("**{label}** ") };
    let lines = lines.iter().map(inline).chain(excerpt.iter().map(highlighted));
    format!("- {label}{}", lines.collect::<Vec<_>>().join("\\\n  "))
}

fn highlighted(Excerpt { before, marked, after }: &Excerpt) -> String {
    let [before, marked, after] = [before, marked, after].map(|it| match it.trim() {
        "" => String::new(),
        code => code_span(code),
    });
    format!("{before} **{marked}** {after}").trim_end().into()
}

fn inline(line: &Line) -> String {
    let span = |span: &Inline| match span {
        Inline::Words(text) => escape(text),
        Inline::Math(text) | Inline::Code(text) => code_span(text),
        Inline::Blank => escape(span.text()),
    };
    line.iter().map(span).collect()
}
