//! The tokens of equations, in all the spellings that slides and their LaTeX use.

use hindsight_syntax::{TextRange, TextSize};

use crate::query::explain::Refusal;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
pub(super) enum TokenKind {
    Name,
    Equals,
    Arrow,
    Plus,
    Times,
    Comma,
    Bar,
    LineBreak,
    Open,
    Close,
    OpenList,
    CloseList,
    OpenSet,
    CloseSet,
    End,
}

impl TokenKind {
    pub(super) fn starts_term(self) -> bool {
        matches!(self, Self::Name | Self::Open | Self::OpenList)
    }

    pub(super) fn ends_term(self) -> bool {
        matches!(self, Self::Name | Self::Close | Self::CloseList)
    }
}

pub(super) struct Token {
    pub(super) kind: TokenKind,
    pub(super) range: TextRange,
    /// For a name, the form that all its spellings share: see [`key`].
    pub(super) key: String,
}

/// The kind is `None` for text that is ignored. Longer spellings come before their prefixes.
const SPELLINGS: [(Option<TokenKind>, &[&str]); 14] = [
    (
        Some(TokenKind::Equals),
        &["=?", "?=", "==", "=", "~", "≐", "≡", "≟", "≈", "\\doteq", "\\equiv"],
    ),
    (Some(TokenKind::Arrow), &["->", "→", "⟶", "\\rightarrow", "\\to"]),
    (Some(TokenKind::Plus), &["+"]),
    (Some(TokenKind::Times), &["*", "×", "\\times"]),
    (Some(TokenKind::Comma), &[",", ";"]),
    (Some(TokenKind::Bar), &["|"]),
    (Some(TokenKind::LineBreak), &["\n", "\r", "\\\\"]),
    (Some(TokenKind::Open), &["("]),
    (Some(TokenKind::Close), &[")"]),
    (Some(TokenKind::OpenList), &["["]),
    (Some(TokenKind::CloseList), &["]"]),
    (Some(TokenKind::OpenSet), &["{", "\\{"]),
    (Some(TokenKind::CloseSet), &["}", "\\}"]),
    (None, &["&", "$", "?-", "\u{FEFF}"]),
];

/// Each spelling with the name of its kind, which is empty if it is ignored.
pub(in crate::query::explain) fn spellings() -> Vec<(&'static str, &'static str)> {
    let all = SPELLINGS
        .iter()
        .flat_map(|(kind, all)| all.iter().map(move |&it| (it, kind.map_or("", Into::into))));
    all.collect()
}

/// The tokens of a list of equations.
pub(super) fn read(source: &str) -> Result<Vec<Token>, Refusal> {
    let mut tokens = scan(source)?;
    mark_enclosing_brackets(&mut tokens);
    Ok(tokens)
}

/// The tokens of one term.
pub(super) fn read_term(source: &str) -> Result<Vec<Token>, Refusal> {
    Ok(scan(source)?.into_iter().filter(|it| it.kind != TokenKind::LineBreak).collect())
}

fn scan(source: &str) -> Result<Vec<Token>, Refusal> {
    let (mut tokens, mut rest) = (Vec::<Token>::new(), source);
    while let Some(first) = rest.chars().next() {
        let spelt = SPELLINGS.iter().find_map(|(kind, all)| {
            Some((*kind, all.iter().find(|it| rest.starts_with(**it))?.len()))
        });
        let start = TextSize::of(source) - TextSize::of(rest);
        let (kind, length) = match (spelt, name_length(rest)) {
            (Some(spelt), _) => spelt,
            // Some notes write `τ-list`.
            _ if first.is_whitespace() || rest.starts_with("-list") => (None, first.len_utf8()),
            // A Prolog query ends with a full stop.
            _ if rest.trim_end() == "." => (None, 1),
            (None, 0) => {
                let shown = if first.is_control() {
                    first.escape_debug().to_string()
                } else {
                    first.into()
                };
                let message = format!("`{shown}` has no meaning here");
                return Err(Refusal::at(
                    source,
                    TextRange::at(start, TextSize::of(first)),
                    message,
                ));
            }
            (None, length) => (Some(TokenKind::Name), length),
        };
        let text;
        (text, rest) = rest.split_at(length);
        if let Some(kind) = kind {
            push(
                &mut tokens,
                Token { kind, range: TextRange::at(start, TextSize::of(text)), key: key(text) },
            );
        }
    }
    push(
        &mut tokens,
        Token {
            kind: TokenKind::End,
            range: TextRange::empty(TextSize::of(source.trim_end())),
            key: String::new(),
        },
    );
    Ok(tokens)
}

/// A first `[` with an `=` inside it encloses the equations, and is not a list.
fn mark_enclosing_brackets(tokens: &mut [Token]) {
    let [first @ Token { kind: TokenKind::OpenList, .. }, rest @ ..] = tokens else { return };
    let mut depth = 0;
    for token in rest {
        match (token.kind, depth) {
            (TokenKind::Equals, _) => first.kind = TokenKind::OpenSet,
            (TokenKind::CloseList, 0) => {
                if first.kind == TokenKind::OpenSet {
                    token.kind = TokenKind::CloseSet;
                }
                return;
            }
            (TokenKind::CloseList, _) => depth -= 1,
            (TokenKind::OpenList, _) => depth += 1,
            _ => {}
        }
    }
}

/// A line break counts only where one equation can end and another start.
fn push(tokens: &mut Vec<Token>, token: Token) {
    let after_term = tokens.last().is_some_and(|last| last.kind.ends_term());
    if !token.kind.starts_term() && token.kind != TokenKind::LineBreak {
        tokens.pop_if(|last| last.kind == TokenKind::LineBreak);
    }
    if token.kind != TokenKind::LineBreak || after_term {
        tokens.push(token);
    }
}

/// The length of the `t1`, `'a`, `α₁`, `t_{10}`, `?x`, `_`, `\alpha` or `Stack.t` at the start of `text`.
fn name_length(text: &str) -> usize {
    let body = text.strip_prefix(['\'', '\\', '?']).unwrap_or(text);
    if !body.starts_with(|c: char| c.is_alphanumeric() || c == '_') {
        return 0;
    }
    let mut rest = body;
    loop {
        let subscript = rest.strip_prefix("_{").and_then(|it| {
            it.trim_start_matches(|c: char| c.is_alphanumeric() || c == ' ').strip_prefix('}')
        });
        let is_module = text.starts_with(|c: char| c.is_ascii_uppercase());
        let member = rest
            .strip_prefix('.')
            .filter(|it| is_module && it.starts_with(|c: char| c.is_ascii_alphabetic()));
        match subscript
            .or(member)
            .or_else(|| rest.strip_prefix(|c: char| c.is_alphanumeric() || "_'′".contains(c)))
        {
            Some(shorter) => rest = shorter,
            None => return text.len() - rest.len(),
        }
    }
}

/// `t1`, `t_1`, `t_{1}` and `t₁` are one name.
pub(in crate::query::explain) fn key(name: &str) -> String {
    let plain = |c: char| match c {
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        '′' => Some('\''),
        '{' | '}' | ' ' => None,
        _ => Some(c),
    };
    let name: String = name.chars().filter_map(plain).collect();
    match name.rsplit_once('_') {
        Some((stem, index))
            if !stem.is_empty() && index.starts_with(|c: char| c.is_ascii_digit()) =>
        {
            format!("{stem}{index}")
        }
        _ => name,
    }
}
