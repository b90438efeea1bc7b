//! Words, code and mathematics as LaTeX.
//!
//! Each character is either known to be safe or is replaced, so no text can become a command.

use crate::show::layout::{Inline, Line};

/// The letters and signs that pdfLaTeX reads as they are, and those for which it needs another encoding.
const IN_EVERY_FONT: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġĢģĤĥĨĩĪīĬĭİıĴĵĶķĹĺĻļĽľŁłŃńŅņŇňŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤťŨũŪūŬŭŮůŰűŴŵŶŷŸŹźŻżŽžȘșȚț¡¿‘’“”–—";
const IN_EUROPEAN_FONTS: &str = "ÐÞðþĄąĐđĘęĮįŊŋŲų«»";

pub(super) fn inline(line: &Line) -> String {
    let span = |span: &Inline| match span {
        Inline::Words(words) => text(words),
        Inline::Code(source) => code(source),
        Inline::Blank => "\\rule[-0.4ex]{5em}{0.4pt}".into(),
        Inline::Math(formula) => format!("\\({{}}{}{{}}\\)", math(formula)),
    };
    line.iter().map(span).collect()
}

pub(super) fn code(source: &str) -> String {
    format!("\\texttt{{{}}}", text(&source.replace('\t', "  ")).replace(' ', "\\ "))
}

pub(super) fn text(words: &str) -> String {
    let character = |c: char| match (c, symbol(c)) {
        (_, Some(command)) => format!("\\ensuremath{{{command}}}"),
        ('\\' | '{' | '}' | '_' | '^' | '~' | '<' | '>' | '|' | '"', _) => {
            format!("\\texttt{{\\char{}}}", u32::from(c))
        }
        ('\'', _) => "\\textquotesingle{}".into(),
        ('#' | '$' | '%' | '&', _) => format!("\\{c}"),
        ('-' | '`' | '[' | ']', _) => format!("{{{c}}}"),
        (' '..='~', _) => c.into(),
        _ if IN_EVERY_FONT.contains(c) => c.into(),
        _ if IN_EUROPEAN_FONTS.contains(c) => format!("{{\\fontencoding{{T1}}\\selectfont {c}}}"),
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(c)),
    };
    words.chars().map(character).collect()
}

/// A name's last digits become its subscript, and words in it stay upright.
pub(super) fn math(mut formula: &str) -> String {
    let mut latex = String::new();
    while let Some(first) = formula.chars().next() {
        let (token, rest) = formula.split_at(name_length(formula).max(first.len_utf8()));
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
            ([], _) if matches!(first, '{' | '}') => format!("\\{first}"),
            (['|'], _) => "\\mid ".into(),
            (['['], _) => "\\lbrack ".into(),
            ([']'], _) => "\\rbrack ".into(),
            ([' ' | '(' | ')' | ':' | '.' | '+'], _) => stem.into(),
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

/// The length of the name at the start of `formula`. Braces are a part of it only as in `t_{10}`.
fn name_length(formula: &str) -> usize {
    let rest = formula.trim_start_matches(|c: char| c.is_alphanumeric() || "_'".contains(c));
    let length = formula.len() - rest.len();
    let has_braces = formula[..length].ends_with('_') && rest.starts_with('{');
    length + rest.find('}').filter(|_| has_braces).map_or(0, |it| it + 1)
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
        'Δ' => "Delta",
        'Σ' => "Sigma",
        '∈' => "in",
        '→' => "to",
        '↦' => "mapsto",
        '×' => "times",
        '≐' => "doteq",
        '⊢' => "vdash",
        '⊣' => "dashv",
        '∀' => "forall",
        '∅' => "varnothing",
        '…' => "ldots",
        '│' => "vert",
        _ => return None,
    };
    Some(format!("\\{name}"))
}
