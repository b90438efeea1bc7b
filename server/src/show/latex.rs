//! An explanation as a LaTeX document, which needs only the packages of a basic installation.
//!
//! Each character is either known to be safe or is replaced, so no text can become a command.

use super::layout::{Inline, Line, ListEntry, Section, TreeNode};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,graphicx}
\setlength{\parindent}{0pt}
\sloppy
% \judgement{rule}{premises}{conclusion}
\newcommand{\judgement}[3]{\begin{array}[b]{@{}c@{}}#2\\\hline\rule{0pt}{2.4ex}#3\end{array}\,\raisebox{1.9ex}{\scriptsize(#1)}}
% Shrinks a derivation that is wider than the page.
\newcommand{\fitted}[1]{\par\medskip\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{$#1$}\par\medskip}
\begin{document}
";

/// A derivation is cut into named parts of about this many characters across.
const MAX_WIDTH: usize = 120;
const MAX_HEIGHT: usize = 8;

pub(super) fn render(blocks: &[Section]) -> String {
    let block = |block: &Section| match block {
        Section::Heading(title) => format!("\\section*{{{}}}\n", text(title)),
        Section::Source(source) => {
            source.lines().map(|line| format!("\\mbox{{}}{}\\par\n", code(line))).collect()
        }
        Section::Paragraph(line) => format!("{}\\par\\smallskip\n", inline(line)),
        Section::Tree(nodes) => derivation(nodes),
        Section::List(entries) => format!(
            "\\begin{{itemize}}\n{}\\end{{itemize}}\n",
            entries.iter().map(entry).collect::<String>()
        ),
    };
    format!("{PREAMBLE}{}\\end{{document}}\n", blocks.iter().map(block).collect::<String>())
}

fn entry(ListEntry { label, lines }: &ListEntry) -> String {
    format!(
        "\\item[{{\\({}\\)}}] {}\n",
        math(label),
        lines.iter().map(inline).collect::<Vec<_>>().join("\\newline\n  ")
    )
}

/// A derivation, or the name of one, with its size in characters and in rules.
struct Drawn {
    latex: String,
    width: usize,
    height: usize,
}

fn derivation(mut nodes: &[TreeNode]) -> String {
    let mut parts = Vec::new();
    let whole = draw(&mut nodes, &mut parts).map(|it| it.latex).unwrap_or_default();
    let named = parts
        .iter()
        .enumerate()
        .rev()
        .map(|(index, part)| format!("\\mathcal{{D}}_{{{}}} = {part}", index + 1));
    [whole].into_iter().chain(named).map(|it| format!("\\fitted{{{it}}}\n")).collect()
}

/// Draws the first judgement of `nodes` with its premises. While that is too large for the page,
/// the largest premise is moved to `parts` and replaced by a name.
fn draw(nodes: &mut &[TreeNode], parts: &mut Vec<String>) -> Option<Drawn> {
    let node = nodes.split_off_first()?;
    let mut premises = Vec::new();
    while nodes.first().is_some_and(|next| next.depth > node.depth) {
        premises.extend(draw(nodes, parts));
    }
    let across = |premises: &[Drawn]| premises.iter().map(|it| it.width + 3).sum::<usize>();
    while across(&premises) > MAX_WIDTH || premises.iter().any(|it| it.height >= MAX_HEIGHT) {
        let Some(largest) = premises
            .iter_mut()
            .filter(|it| it.height > 0)
            .max_by_key(|it| (it.height >= MAX_HEIGHT, it.width))
        else {
            break;
        };
        let name =
            Drawn { latex: format!("\\mathcal{{D}}_{{{}}}", parts.len() + 1), width: 3, height: 0 };
        parts.push(std::mem::replace(largest, name).latex);
    }
    let own: usize = node.line.iter().map(|span| span.text().chars().count()).sum();
    let above: Vec<&str> = premises.iter().map(|it| it.latex.as_str()).collect();
    Some(Drawn {
        latex: format!(
            "\\judgement{{{}}}{{{}}}\n  {{\\mbox{{{}}}}}",
            node.rule,
            above.join("\n  \\quad "),
            inline(&node.line)
        ),
        width: across(&premises).max(own) + node.rule.len(),
        height: 1 + premises.iter().map(|it| it.height).max().unwrap_or(0),
    })
}

fn inline(line: &Line) -> String {
    let span = |span: &Inline| match span {
        Inline::Words(words) => text(words),
        Inline::Code(source) => code(source),
        Inline::Math(formula) => format!("\\({{}}{}{{}}\\)", math(formula)),
    };
    line.iter().map(span).collect()
}

fn code(source: &str) -> String {
    format!("\\texttt{{{}}}", text(&source.replace('\t', "  ")).replace(' ', "\\ "))
}

fn text(words: &str) -> String {
    let character = |c: char| match (c, symbol(c)) {
        (_, Some(command)) => format!("\\ensuremath{{{command}}}"),
        ('\\' | '{' | '}' | '_' | '^' | '~' | '<' | '>' | '|' | '"', _) => {
            format!("\\texttt{{\\char{}}}", u32::from(c))
        }
        ('#' | '$' | '%' | '&', _) => format!("\\{c}"),
        ('-' | '`' | '[' | ']', _) => format!("{{{c}}}"),
        (' '..='~', _) => c.into(),
        _ => "?".into(),
    };
    words.chars().map(character).collect()
}

/// A name's last digits become its subscript, and words in it stay upright.
fn math(mut formula: &str) -> String {
    let mut latex = String::new();
    while let Some(first) = formula.chars().next() {
        let rest = formula.trim_start_matches(|c: char| c.is_alphanumeric() || "_'{}".contains(c));
        let (token, rest) = formula.split_at((formula.len() - rest.len()).max(first.len_utf8()));
        let stem = token.trim_end_matches(|c: char| c.is_numeric() || "_{}".contains(c));
        let index: String = token[stem.len()..].chars().filter_map(digit).collect();
        latex += &match (stem.chars().collect::<Vec<_>>().as_slice(), symbol(first)) {
            ([_], Some(command)) => format!("{command} "),
            ([' '], _)
                if latex.ends_with(['}', ')'])
                    && rest.starts_with(|c: char| c.is_alphabetic() || c == '\'') =>
            {
                "\\;".into()
            }
            ([','], _) => ",\\allowbreak ".into(),
            ([' ' | '(' | ')' | ':' | '.'], _) => stem.into(),
            ([letter], _) if letter.is_ascii_alphabetic() => format!("{{{letter}}}"),
            ([], _) => format!("\\textsf{{{}}}", text(token)),
            _ => format!("\\textsf{{{}}}", text(stem)),
        };
        if !stem.is_empty() && !index.is_empty() {
            latex += &format!("_{{{index}}}");
        }
        formula = rest;
    }
    latex
}

fn digit(c: char) -> Option<char> {
    if ('₀'..='₉').contains(&c) {
        char::from_digit(c as u32 - '₀' as u32, 10)
    } else {
        c.is_ascii_digit().then_some(c)
    }
}

/// The command for a character that only math mode has.
fn symbol(c: char) -> Option<String> {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi circ pi rho varsigma sigma tau upsilon varphi chi psi omega";
    let name = match c {
        'α'..='ω' => {
            return Some(format!("{{\\{}}}", GREEK.split(' ').nth(c as usize - 'α' as usize)?));
        }
        '₀'..='₉' => return Some(format!("{{}}_{}", digit(c)?)),
        'Γ' => "Gamma",
        '→' => "to",
        '↦' => "mapsto",
        '×' => "times",
        '≐' => "doteq",
        '⊢' => "vdash",
        '⊣' => "dashv",
        '∀' => "forall",
        '∅' => "varnothing",
        '…' => "ldots",
        _ => return None,
    };
    Some(format!("\\{name}"))
}
