//! An explanation as LaTeX. It defines no macro, and needs only the packages that Beamer loads by
//! itself.

mod escape;
mod overlays;

use self::escape::{code, inline, math, text};
use super::LatexForm;
use super::layout::{Block, Excerpt, Line, ListEntry, Rewriting, TreeNode};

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

/// The characters that surely fit on a line of a slide.
const LINE_OF_A_SLIDE: usize = 66;

/// Deeper lines of an outline are indented no further.
const MAX_DEPTH: usize = 12;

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
        let pieces: Vec<Piece> = blocks.iter().flat_map(|it| pieces(it, size, form)).collect();
        let body: String = pieces.iter().map(|it| it.latex.as_str()).collect();
        match form {
            LatexForm::Overlays => overlays::frames(&title, pieces.into_iter()),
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
        LatexForm::Fragment | LatexForm::Overlays => body,
        LatexForm::Frames => {
            format!("\\begingroup\n{NUMBER_ONLY_CONTINUED_FRAMES}\n{body}\\endgroup\n")
        }
    }
}

/// A part of a block, between which and the next a page or a frame may break.
struct Piece {
    latex: String,
    /// About how many lines of a slide it takes.
    height: f32,
}

fn pieces(block: &Block, size: Size, form: LatexForm) -> Vec<Piece> {
    let piece = |latex: String, height| Piece { latex: overlays::step(latex, form), height };
    match block {
        Block::Heading(_) => Vec::new(),
        Block::Source(source) => {
            let line = |it| Piece {
                latex: format!("{{\\raggedright\\mbox{{}}{}\\par}}\n", code(it)),
                height: 1.0,
            };
            source.lines().map(line).collect()
        }
        Block::Paragraph(line) => vec![piece(
            format!("\\noindent{{}}{}\\par\\smallskip\n", inline(line)),
            height(line, 0),
        )],
        Block::Tree(nodes) => derivation(nodes, size, form),
        Block::List(entries) => {
            let lines = |it: &ListEntry| {
                it.lines.iter().map(|it| height(it, 6)).sum::<f32>()
                    + it.excerpt.iter().len() as f32
            };
            list(entries).zip(entries).map(|(latex, it)| piece(latex, lines(it) + 0.3)).collect()
        }
        Block::Outline(lines) => {
            let indented = |(depth, line): &(usize, Line)| {
                let depth = MAX_DEPTH.min(*depth);
                let indentation = format!("\\leftskip={depth}em\\hangindent=2em");
                piece(
                    format!("{{\\raggedright{indentation}\\noindent{{}}{}\\par}}\n", inline(line)),
                    height(line, 2 * depth),
                )
            };
            lines.iter().map(indented).collect()
        }
        Block::Rewritings(all) => {
            let lines = |it: &Rewriting| {
                0.75 * (it.lines.len() as f32
                    + it.notes.iter().chain([&it.label]).map(|it| height(it, 4)).sum::<f32>())
            };
            all.iter()
                .enumerate()
                .map(|(at, it)| piece(rewriting(it, at == 0), lines(it)))
                .collect()
        }
        Block::Rule { name, premises, conclusion } => {
            let premises =
                Vec::from_iter(premises.iter().map(|it| format!("\\mbox{{{}}}", inline(it))));
            vec![piece(fitted(&rule(name, &premises, conclusion)), 2.8)]
        }
    }
}

/// About how many lines of a slide a line takes, if it is indented by so many characters.
fn height(line: &Line, indentation: usize) -> f32 {
    length(line).div_ceil(LINE_OF_A_SLIDE - indentation).max(1) as f32
}

fn length(line: &Line) -> usize {
    line.iter().map(|span| span.text().chars().count()).sum()
}

/// Each entry is a box of its own, so that a page or a frame breaks only between entries.
fn list(entries: &[ListEntry]) -> impl Iterator<Item = String> {
    let longest = entries.iter().map(|it| it.label.chars().count()).max().unwrap_or(0);
    let width = format!("{:.1}em", 1.0 + 0.5 * longest as f32);
    let entry = move |ListEntry { label, lines, excerpt }: &ListEntry| {
        let lines: Vec<_> =
            lines.iter().map(inline).chain(excerpt.iter().map(highlighted)).collect();
        let label =
            if label.starts_with('(') { text(label) } else { format!("\\({{}}{}\\)", math(label)) };
        format!(
            "\\noindent\\makebox[{width}][l]{{{label}}}\\parbox[t]{{\\dimexpr\\linewidth-{width}}}{{\\raggedright\n  {}\\strut}}\\par\\smallskip\n",
            lines.join("\\par\n  ")
        )
    };
    entries.iter().map(entry)
}

fn rewriting(Rewriting { lines, label, store, notes }: &Rewriting, is_first: bool) -> String {
    let line = |Excerpt { before, marked, after }: &Excerpt| {
        format!("\\mbox{{{}\\underline{{{}}}{}}}", code(before), code(marked), code(after))
    };
    let mut all = Vec::from_iter(lines.iter().map(line));
    if let Some(last) = all.last_mut().filter(|_| !store.is_empty()) {
        *last += &format!(
            "\\quad\\hspace*{{\\fill}}\\(\\langle\\){}\\(\\rangle\\)",
            code(store).replace(",\\ ", ",\\ \\allowbreak{}")
        );
    }
    let words = [label].into_iter().chain(notes).filter(|it| !it.is_empty());
    all.extend(words.map(|it| {
        format!("{{\\scriptsize\\leftskip=2em\\rule{{0pt}}{{2.4ex}}{}\\par}}", inline(it))
    }));
    format!(
        "\\noindent\\makebox[2em][l]{{{}}}\\parbox[t]{{\\dimexpr\\linewidth-2em}}{{\\raggedright\\footnotesize\n  {}}}\\par\\smallskip\n",
        if is_first { "" } else { "\\(\\longrightarrow\\)" },
        all.join("\\par\n  ")
    )
}

fn highlighted(Excerpt { before, marked, after }: &Excerpt) -> String {
    format!("{{\\scriptsize {}\\underline{{{}}}{}}}", code(before), code(marked), code(after))
}

/// A derivation, or the name of one, with its size.
struct Drawn {
    latex: String,
    size: Size,
}

fn derivation(mut nodes: &[TreeNode], most: Size, form: LatexForm) -> Vec<Piece> {
    let mut parts = Vec::new();
    let whole = draw(&mut nodes, &mut parts, most, form);
    let named = parts.into_iter().enumerate().rev();
    let named =
        named.map(|(at, it)| Drawn { latex: format!("{} = {}", name_of_part(at), it.latex), ..it });
    let piece =
        |it: Drawn| Piece { latex: fitted(&it.latex), height: 1.4 * it.size.height as f32 + 1.0 };
    whole.into_iter().chain(named).map(piece).collect()
}

/// A formula that is wider than the line is shrunk to fit.
fn fitted(formula: &str) -> String {
    format!(
        "\\noindent\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{${formula}$}}\\par\\medskip\n"
    )
}

fn rule(name: &str, premises: &[String], conclusion: &Line) -> String {
    format!(
        "\\begin{{array}}[b]{{@{{}}c@{{}}}}{}\\\\\\hline\n  \\rule{{0pt}}{{2.4ex}}\\mbox{{{}}}\n  \\end{{array}}\\,\\raisebox{{1.9ex}}{{\\scriptsize({name})}}",
        premises.join("\n  \\quad "),
        inline(conclusion),
    )
}

fn name_of_part(index: usize) -> String {
    format!("\\mathcal{{D}}_{{{}}}", index + 1)
}

/// Draws the first judgement of `nodes` with its premises. While that is too large for the page,
/// the largest premise is moved to `parts` and replaced by a name.
fn draw(
    nodes: &mut &[TreeNode],
    parts: &mut Vec<Drawn>,
    most: Size,
    form: LatexForm,
) -> Option<Drawn> {
    let node = nodes.split_off_first()?;
    let mut premises = Vec::new();
    while nodes.first().is_some_and(|next| next.depth > node.depth) {
        premises.extend(draw(nodes, parts, most, form));
    }
    let across = |premises: &[Drawn]| premises.iter().map(|it| it.size.width + 3).sum::<usize>();
    let is_too_high = |it: &Drawn| it.size.height >= most.height;
    while across(&premises) > most.width || premises.iter().any(is_too_high) {
        let drawn = premises.iter_mut().filter(|it| it.size.height > 0);
        let Some(largest) = drawn.max_by_key(|it| (is_too_high(it), it.size.width)) else { break };
        let name = Drawn { latex: name_of_part(parts.len()), size: Size { width: 3, height: 0 } };
        parts.push(std::mem::replace(largest, name));
    }
    let above = Vec::from_iter(premises.iter().map(|it| it.latex.clone()));
    let (latex, own) =
        (overlays::step(rule(node.rule, &above, &node.line), form), length(&node.line));
    let height = 1 + premises.iter().map(|it| it.size.height).max().unwrap_or(0);
    Some(Drawn {
        latex,
        size: Size { width: across(&premises).max(own) + node.rule.len(), height },
    })
}
