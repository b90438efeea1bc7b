//! Words, code and mathematics as LaTeX.
//!
//! Each character is either known to be safe or is replaced, so no text can become a command.

use crate::show::layout::{Inline, Line};

pub(super) fn inline(line: &Line) -> String {
    let span = |span: &Inline| match span {
        Inline::Words(words) => text(words),
        Inline::Code(source) => code(source),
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
        _ => "?".into(),
    };
    words.chars().map(character).collect()
}

/// A name's last digits become its subscript, and words in it stay upright.
pub(super) fn math(mut formula: &str) -> String {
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
        '│' => "vert",
        _ => return None,
    };
    Some(format!("\\{name}"))
}
