//! An explanation as LaTeX. It defines no macro, and needs only the packages that Beamer loads by
//! itself.

mod escape;

use self::escape::{code, inline, math, text};
use super::LatexForm;
use super::layout::{Block, Excerpt, ListEntry, TreeNode};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,graphicx}
\setlength{\parindent}{0pt}
\sloppy
\begin{document}
";

const NUMBER_ONLY_CONTINUED_FRAMES: &str =
    r"\setbeamertemplate{frametitle continuation}[from second]";

/// A derivation is cut into named parts of about so many characters across and rules high.
#[derive(Clone, Copy)]
struct Size {
    width: usize,
    height: usize,
}

const ON_PAPER: Size = Size { width: 120, height: 8 };
const ON_A_SLIDE: Size = Size { width: 84, height: 7 };

pub(super) fn render(blocks: &[Block], form: LatexForm) -> String {
    let size = if form == LatexForm::Document { ON_PAPER } else { ON_A_SLIDE };
    let sections = blocks.chunk_by(|_, next| !matches!(next, Block::Heading(_)));
    let section = |blocks: &[Block]| {
        let title = if let Some(Block::Heading(title)) = blocks.first() {
            text(title)
        } else {
            String::new()
        };
        let body: String = blocks.iter().map(|it| block(it, size)).collect();
        match form {
            LatexForm::Document => format!("\\section*{{{title}}}\n{body}"),
            LatexForm::Fragment => {
                format!("\\par\\noindent\\textbf{{{title}}}\\par\\smallskip\n{body}")
            }
            LatexForm::Frames => {
                format!(
                    "\\begin{{frame}}[allowframebreaks]{{{title}}}\n\\small\n{body}\\end{{frame}}\n"
                )
            }
        }
    };
    let body: String = sections.map(section).collect();
    match form {
        LatexForm::Document => format!("{PREAMBLE}{body}\\end{{document}}\n"),
        LatexForm::Fragment => body,
        LatexForm::Frames => {
            format!("\\begingroup\n{NUMBER_ONLY_CONTINUED_FRAMES}\n{body}\\endgroup\n")
        }
    }
}

fn block(block: &Block, size: Size) -> String {
    match block {
        Block::Heading(_) => String::new(),
        Block::Source(source) => source
            .lines()
            .map(|line| format!("{{\\raggedright\\mbox{{}}{}\\par}}\n", code(line)))
            .collect(),
        Block::Paragraph(line) => format!("\\noindent{{}}{}\\par\\smallskip\n", inline(line)),
        Block::Tree(nodes) => derivation(nodes, size),
        Block::List(entries) => list(entries),
    }
}

/// Each entry is a box of its own, so that a page or a frame breaks only between entries.
fn list(entries: &[ListEntry]) -> String {
    let longest = entries.iter().map(|it| it.label.chars().count()).max().unwrap_or(0);
    let width = format!("{:.1}em", 1.0 + 0.5 * longest as f32);
    let entry = |ListEntry { label, lines, excerpt }: &ListEntry| {
        let lines: Vec<_> =
            lines.iter().map(inline).chain(excerpt.iter().map(highlighted)).collect();
        let label =
            if label.starts_with('(') { text(label) } else { format!("\\({{}}{}\\)", math(label)) };
        format!(
            "\\noindent\\makebox[{width}][l]{{{label}}}\\parbox[t]{{\\dimexpr\\linewidth-{width}}}{{\\raggedright\n  {}\\strut}}\\par\\smallskip\n",
            lines.join("\\par\n  ")
        )
    };
    entries.iter().map(entry).collect()
}

fn highlighted(Excerpt { before, marked, after }: &Excerpt) -> String {
    format!("{{\\scriptsize {}\\underline{{{}}}{}}}", code(before), code(marked), code(after))
}

/// A derivation, or the name of one, with its size.
struct Drawn {
    latex: String,
    size: Size,
}

fn derivation(mut nodes: &[TreeNode], most: Size) -> String {
    let mut parts = Vec::new();
    let whole = draw(&mut nodes, &mut parts, most).map(|it| it.latex).unwrap_or_default();
    let named =
        parts.iter().enumerate().rev().map(|(at, part)| format!("{} = {part}", name_of_part(at)));
    // A part that is wider than the line is shrunk to fit.
    let fitted = |it: String| {
        format!(
            "\\noindent\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{${it}$}}\\par\\medskip\n"
        )
    };
    [whole].into_iter().chain(named).map(fitted).collect()
}

fn name_of_part(index: usize) -> String {
    format!("\\mathcal{{D}}_{{{}}}", index + 1)
}

/// Draws the first judgement of `nodes` with its premises. While that is too large for the page,
/// the largest premise is moved to `parts` and replaced by a name.
fn draw(nodes: &mut &[TreeNode], parts: &mut Vec<String>, most: Size) -> Option<Drawn> {
    let node = nodes.split_off_first()?;
    let mut premises = Vec::new();
    while nodes.first().is_some_and(|next| next.depth > node.depth) {
        premises.extend(draw(nodes, parts, most));
    }
    let across = |premises: &[Drawn]| premises.iter().map(|it| it.size.width + 3).sum::<usize>();
    let is_too_high = |it: &Drawn| it.size.height >= most.height;
    while across(&premises) > most.width || premises.iter().any(is_too_high) {
        let drawn = premises.iter_mut().filter(|it| it.size.height > 0);
        let Some(largest) = drawn.max_by_key(|it| (is_too_high(it), it.size.width)) else { break };
        let name = Drawn { latex: name_of_part(parts.len()), size: Size { width: 3, height: 0 } };
        parts.push(std::mem::replace(largest, name).latex);
    }
    let own: usize = node.line.iter().map(|span| span.text().chars().count()).sum();
    let above: Vec<&str> = premises.iter().map(|it| it.latex.as_str()).collect();
    let latex = format!(
        "\\begin{{array}}[b]{{@{{}}c@{{}}}}{}\\\\\\hline\n  \\rule{{0pt}}{{2.4ex}}\\mbox{{{}}}\n  \\end{{array}}\\,\\raisebox{{1.9ex}}{{\\scriptsize({})}}",
        above.join("\n  \\quad "),
        inline(&node.line),
        node.rule
    );
    let height = 1 + premises.iter().map(|it| it.size.height).max().unwrap_or(0);
    Some(Drawn {
        latex,
        size: Size { width: across(&premises).max(own) + node.rule.len(), height },
    })
}
