//! An explanation as text for a terminal.

use textwrap::core::display_width;
use textwrap::{Options, WordSeparator, WordSplitter};

use super::layout::{Block, Excerpt, Inline, Line, ListEntry, Rewriting, TreeNode};

const WIDTH: usize = 80;
/// Deeper judgements are indented no further, so that there is room left for them.
const MAX_DEPTH: usize = 14;

pub(super) fn render(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Heading(title) => format!("{title}\n{}\n", "─".repeat(title.chars().count())),
        Block::Source(source) => source.lines().map(|line| wrap(line, "  ", "      ")).collect(),
        Block::Paragraph(line) => wrap(&plain(line), "", ""),
        Block::Tree(nodes) => tree(nodes),
        Block::List(entries) => list(entries),
        Block::Outline(lines) => outline(lines),
        Block::Rule { name, premises, conclusion } => rule(name, premises, conclusion),
        Block::Rewritings(all) => rewritings(all),
    };
    let gap = |previous: &Block| if matches!(previous, Block::Heading(_)) { "" } else { "\n" };
    let gaps = [""].into_iter().chain(blocks.iter().map(gap));
    gaps.zip(blocks).map(|(gap, it)| gap.to_owned() + &block(it)).collect()
}

pub(super) fn tree(nodes: &[TreeNode]) -> String {
    let has_later_sibling = |at: usize| {
        let depth = nodes[at].depth;
        nodes[at + 1..].iter().map(|it| it.depth).find(|&it| it <= depth) == Some(depth)
    };
    let mut continues: Vec<bool> = Vec::new();
    let draw = |(at, node): (usize, &TreeNode)| {
        continues.truncate(node.depth);
        continues.push(has_later_sibling(at));
        let rails = |flags: &[bool]| -> String {
            flags.iter().skip(1).take(MAX_DEPTH).map(|&it| if it { "│ " } else { "  " }).collect()
        };
        let branch = match (node.depth, continues[node.depth]) {
            (0, _) => "",
            (_, true) => "├ ",
            (_, false) => "└ ",
        };
        let has_premises = nodes.get(at + 1).is_some_and(|next| next.depth > node.depth);
        let (first, rest) = (
            rails(&continues[..node.depth]) + branch,
            rails(&continues) + if has_premises { "│   " } else { "    " },
        );
        wrap(
            &format!("({}) {}", node.rule, node.line.iter().map(Inline::text).collect::<String>()),
            &first,
            &rest,
        )
    };
    nodes.iter().enumerate().map(draw).collect()
}

pub(super) fn outline(lines: &[(usize, Line)]) -> String {
    let draw = |(depth, line): &(usize, Line)| {
        let rails = "│ ".repeat(MAX_DEPTH.min(*depth));
        wrap(&line.iter().map(Inline::text).collect::<String>(), &rails, &format!("{rails}      "))
    };
    lines.iter().map(draw).collect()
}

/// Premises that do not fit side by side go on further lines.
pub(super) fn rule(name: &str, premises: &[Line], conclusion: &Line) -> String {
    let (mut above, conclusion) = (Vec::<String>::new(), plain(conclusion));
    for premise in premises.iter().map(plain) {
        match above.last_mut() {
            Some(line)
                if display_width(line) + display_width(&premise) + name.len() + 8 <= WIDTH =>
            {
                line.extend(["   ", &premise]);
            }
            _ => above.push(premise),
        }
    }
    let width = above.iter().chain([&conclusion]).map(|it| display_width(it)).max().unwrap_or(0);
    let centred = |it: &String| format!("  {}{it}\n", " ".repeat((width - display_width(it)) / 2));
    format!(
        "{}  {} ({name})\n{}",
        above.iter().map(centred).collect::<String>(),
        "─".repeat(width),
        centred(&conclusion)
    )
}

/// A mark within one line is underlined. One across several has a bar beside them.
pub(super) fn rewritings(all: &[Rewriting]) -> String {
    let mut text = String::new();
    for (index, Rewriting { lines, label, store, notes }) in all.iter().enumerate() {
        let mut store = (!store.is_empty()).then(|| format!("⟨{store}⟩"));
        let is_on_one_line = lines.iter().filter(|it| !it.marked.is_empty()).count() == 1;
        for (at, Excerpt { before, marked, after }) in lines.iter().enumerate() {
            let arrow = if at == 0 && index > 0 { '→' } else { ' ' };
            let bar = if marked.is_empty() || is_on_one_line { ' ' } else { '│' };
            let line = format!("{arrow} {bar}{before}{marked}{after}");
            let room = WIDTH.saturating_sub(display_width(&line));
            text += &match store.take_if(|it| display_width(it) + 2 <= room) {
                Some(store) => format!("{line}{store:>room$}\n"),
                None => line + "\n",
            };
            if is_on_one_line && !marked.is_empty() {
                let underline =
                    " ".repeat(3 + display_width(before)) + &"─".repeat(display_width(marked));
                text += &match underline.chars().count() + 1 + display_width(&plain(label)) <= WIDTH
                {
                    true => format!("{underline} {}\n", plain(label)),
                    false => format!("{underline}\n{}", wrap(&plain(label), "     ", "       ")),
                };
            }
        }
        if !is_on_one_line && !label.is_empty() {
            text += &wrap(&plain(label), "  └─ ", "       ");
        }
        text.extend(
            store
                .into_iter()
                .chain(notes.iter().map(plain))
                .map(|it| wrap(&it, "     ", "       ")),
        );
    }
    text
}

fn list(entries: &[ListEntry]) -> String {
    let width = entries.iter().map(|it| it.label.chars().count()).max().unwrap_or(0);
    let mut text = String::new();
    for ListEntry { label, lines, excerpt } in entries {
        for (index, line) in lines.iter().enumerate() {
            let first =
                if index == 0 { format!("{label:>width$}  ") } else { " ".repeat(width + 4) };
            text += &wrap(&plain(line), &first, &" ".repeat(width + 6));
        }
        if let Some(Excerpt { before, marked, after }) = excerpt {
            let (indent, carets) =
                (" ".repeat(width + 4), "^".repeat(display_width(marked).max(1)));
            let gap = " ".repeat(display_width(before));
            text += &format!("{indent}{before}{marked}{after}\n{indent}{gap}{carets}\n");
        }
    }
    text
}

fn plain(line: &Line) -> String {
    line.iter()
        .map(
            |span| {
                if let Inline::Code(code) = span { format!("`{code}`") } else { span.text().into() }
            },
        )
        .collect()
}

fn wrap(text: &str, first: &str, rest: &str) -> String {
    let options = Options::new(WIDTH)
        .word_separator(WordSeparator::AsciiSpace)
        .word_splitter(WordSplitter::NoHyphenation);
    textwrap::fill(text, options.initial_indent(first).subsequent_indent(rest)) + "\n"
}
