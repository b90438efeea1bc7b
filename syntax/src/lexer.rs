//! Text to tokens, on demand and from any offset.
//!
//! The regular tokens are spelt out in [`SyntaxKind`]. This file finishes the ones that nest or
//! can be left open, and remembers how far it has read, which is what makes reparsing exact.

use std::cell::Cell;

use logos::Logos;
use rowan::{TextRange, TextSize};

use crate::SyntaxKind::{self, *};
use crate::{backtrack_budget, literal};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: SyntaxKind,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Token {
    pub(crate) fn range(self) -> TextRange {
        TextRange::new(TextSize::new(self.start as u32), TextSize::new(self.end as u32))
    }
}

pub(crate) struct Lexer<'t> {
    pub(crate) text: &'t str,
    /// The end of the furthest text that any token so far depends on.
    lookahead_end: Cell<usize>,
    /// Kept because the parser often peeks at a token several times before it takes it.
    latest: Cell<Option<Token>>,
    /// See [`backtrack_budget`].
    backtracked: Cell<usize>,
}

impl<'t> Lexer<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        Self {
            text,
            lookahead_end: Cell::new(0),
            latest: Cell::new(None),
            backtracked: Cell::new(0),
        }
    }

    /// Whether the token at `start` is one space. That is the commonest, so the parser steps over it.
    pub(crate) fn is_lone_space(&self, start: usize) -> bool {
        matches!(self.text.as_bytes().get(start..), Some([b' ', b'!'..=b'~', ..]))
    }

    #[inline]
    pub(crate) fn token_at(&self, start: usize) -> Token {
        self.latest
            .get()
            .filter(|it| it.start == start)
            .unwrap_or_else(|| self.read_token_at(start))
    }

    #[inline(never)]
    fn read_token_at(&self, start: usize) -> Token {
        let mut regular = SyntaxKind::lexer(self.text.get(start..).unwrap_or_default());
        let token = match regular.next() {
            Some(Ok(kind))
                if finisher(kind).is_none() && !matches!(kind, Attribute | Dot | Hash) =>
            {
                let end = start + regular.span().end;
                self.look_ahead_to(end);
                Token { kind, start, end }
            }
            _ => self.irregular_token_at(start),
        };
        self.latest.set(Some(token));
        token
    }

    /// Reads a token whose pattern alone does not say what it is, or where it ends.
    #[inline(never)]
    fn irregular_token_at(&self, start: usize) -> Token {
        let mut token = self.plain_token_at(start);
        if token.kind == Attribute {
            match self.attribute_end(token.end) {
                Some(end) => token.end = end,
                None => token.kind = UnclosedAttribute,
            }
            // After `[@@deriving_inline …]` the derived code is in the text, so it defines nothing.
            let rest = self.text[start..].strip_prefix("[@@deriving");
            if token.kind == Attribute && rest.is_some_and(|it| !it.starts_with('_')) {
                token.kind = Deriving;
            }
        }
        match token.kind {
            UnclosedComment | UnclosedString => {
                self.count_backtracking(self.search_limit(start) - start)
            }
            UnclosedAttribute => self.count_backtracking(
                (self.search_limit(start) - start) * backtrack_budget::COST_PER_PARSED_BYTE,
            ),
            _ => {}
        }
        token
    }

    pub(crate) fn lookahead_end(&self) -> usize {
        self.lookahead_end.get()
    }

    pub(crate) fn look_ahead_to(&self, offset: usize) {
        self.lookahead_end.update(|end| end.max(offset));
    }

    pub(crate) fn reset_lookahead(&self) {
        self.lookahead_end.set(0);
        self.latest.set(None);
    }

    #[inline(always)]
    fn plain_token_at(&self, start: usize) -> Token {
        let rest = self.text.get(start..).unwrap_or_default();
        let mut regular = SyntaxKind::lexer(rest);
        let (kind, length) = match regular.next() {
            None => (Eof, 0),
            Some(Err(())) => (BadCharacter, bad_character_length(rest)),
            Some(Ok(kind)) => {
                let matched = regular.span().end;
                let searched = || &self.text[start..self.search_limit(start + matched)];
                finisher(kind).map_or((kind, matched), |finish| finish(kind, searched(), matched))
            }
        };
        let (kind, length, looked_at) = match kind {
            Hash if start == 0 || self.text[..start].ends_with(['\r', '\n']) => {
                line_directive(rest)
            }
            Dot => indexing_operator(rest),
            _ => (kind, length, length),
        };
        let token = Token { kind, start, end: start + length };
        let read = match kind {
            UnclosedComment | UnclosedString => self.text.len(),
            BadCharacter => {
                start + curly_quoted(rest).map_or(0, |it| "““".len() + it.len()).max(length)
            }
            _ => start + looked_at,
        };
        self.look_ahead_to(read);
        token
    }

    /// How far from `offset` a closer is looked for.
    fn search_limit(&self, offset: usize) -> usize {
        self.text.floor_char_boundary(if self.is_budget_spent() {
            offset + backtrack_budget::SHORT_SEARCH
        } else {
            usize::MAX
        })
    }

    pub(crate) fn is_budget_spent(&self) -> bool {
        self.backtracked.get() > backtrack_budget::for_text(self.text)
    }

    pub(crate) fn count_backtracking(&self, amount: usize) {
        self.backtracked.update(|backtracked| backtracked.saturating_add(amount));
    }

    pub(crate) fn backtracked(&self) -> usize {
        self.backtracked.get()
    }

    fn attribute_end(&self, mut offset: usize) -> Option<usize> {
        let (mut depth, search_limit) = (1_usize, self.search_limit(offset));
        while depth > 0 {
            let token = self.plain_token_at(offset);
            match token.kind {
                Eof | UnclosedComment | UnclosedString => return None,
                _ if token.end > search_limit => return None,
                Attribute | LeftBracket | LeftArray | LeftExtension | LeftItemExtension
                | LeftTags => depth += 1,
                RightBracket | RightArray => depth -= 1,
                _ => {}
            }
            offset = token.end;
        }
        Some(offset)
    }
}

/// The earliest offset whose token an edit at `offset` can change. To find the end of a token, the
/// lexer may look at the rest of a run of non-blank characters, and past the blank in a literal
/// such as `'\ '`.
pub(crate) fn first_affected_offset(text: &str, offset: usize) -> usize {
    let before = text.as_bytes().get(..offset).unwrap_or_default();
    before.iter().rposition(u8::is_ascii_whitespace).unwrap_or(0).saturating_sub(2)
}

/// Gives the kind and length of the token at the start of a text, from the kind and length of the
/// part that is read.
type Finisher = fn(SyntaxKind, &str, usize) -> (SyntaxKind, usize);

/// `None` for a kind whose pattern matches the whole token.
fn finisher(kind: SyntaxKind) -> Option<Finisher> {
    fn closed(kind: SyntaxKind, text: &str, end: Option<usize>) -> (SyntaxKind, usize) {
        match end {
            Some(end) => (kind, end),
            None => (UnclosedString, text.find(['\r', '\n']).unwrap_or(text.len())),
        }
    }
    Some(match kind {
        Comment => |_, text, _| match comment_end(text) {
            Some(end) => (Comment, end),
            None => (UnclosedComment, next_definition(text)),
        },
        String => |kind, text, read| closed(kind, text, string_end(text.as_bytes(), read)),
        QuotedString | QuotedExtension => {
            |kind, text, read| closed(kind, text, quoted_string_end(text, read))
        }
        Char => |_, text, _| quote(text),
        Int | Float => {
            |kind, text, read| match &text.as_bytes()[read..name_end(text.as_bytes(), read)] {
                [] => (kind, read),
                [b'l' | b'L' | b'n'] if kind == Int => (Int, read + 1),
                suffix => (BadNumber, read + suffix.len()),
            }
        }
        _ => return None,
    })
}

/// The token at a `#` that starts a line: its kind, its length, and how far the lexer had to look.
fn line_directive(text: &str) -> (SyntaxKind, usize, usize) {
    let line = text.split(['\r', '\n']).next().unwrap_or_default();
    let number = line[1..].trim_start_matches([' ', '\t']);
    let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let file = rest.trim_start_matches([' ', '\t']).strip_prefix('"');
    if rest.len() < number.len() && file.is_some_and(|it| it.contains('"')) {
        (LineDirective, line.len(), line.len())
    } else {
        (Hash, 1, line.len())
    }
}

/// Likewise at a `.`, which may start the name in `( .%()<- )`. That can have blanks inside it.
fn indexing_operator(text: &str) -> (SyntaxKind, usize, usize) {
    const LONGEST: usize = 64;
    let text = &text[..text.floor_char_boundary(LONGEST)];
    if !text[1..].starts_with(|c| "!$%&*+-/:=>?@^|".contains(c)) {
        return (Dot, 1, 1);
    }
    let name_end = || {
        let rest = text.trim_start_matches(is_symbol).trim_start();
        let rest = rest.strip_prefix(['(', '[', '{'])?.trim_start();
        let many = rest.strip_prefix(';').and_then(|it| it.trim_start().strip_prefix(".."));
        let rest = many.unwrap_or(rest).trim_start().strip_prefix([')', ']', '}'])?;
        let rest = rest.trim_start().strip_prefix("<-").unwrap_or(rest);
        rest.trim_start().starts_with(')').then_some(text.len() - rest.len())
    };
    name_end().map_or((Dot, 1, text.len()), |end| (IndexingOperator, end, text.len()))
}

/// Whether a character can be part of an operator.
pub(crate) fn is_symbol(c: char) -> bool {
    "!$%&*+-./:<=>?@^|~".contains(c)
}

/// A quote starts a character or a type variable. Anything else is usually a string in the wrong
/// quotes, and is kept in one piece.
fn quote(text: &str) -> (SyntaxKind, usize) {
    let bytes = text.as_bytes();
    if let Some((_, length)) = literal::leading_char(bytes) {
        return (Char, length);
    }
    // OCaml reads the quote and the name as two tokens, so there can be a space between them.
    let start = if bytes.get(1) == Some(&b' ') { 2 } else { 1 };
    let mut name = SyntaxKind::lexer(&text[start..]);
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_alphabetic() || c == '_') || word.starts_with("\\#")
    };
    if matches!(name.next(), Some(Ok(kind)) if kind != TypeVariable && kind != Lambda)
        && is_word(name.slice())
    {
        return (TypeVariable, start + name.span().end);
    }
    let mut run = bytes.iter().skip(1).take_while(|byte| !byte.is_ascii_whitespace()).take(32);
    (BadChar, run.position(|&byte| byte == b'\'').map_or(1, |inside| inside + 2))
}

/// The length of a token that starts with an illegal character. A whole string in curly quotes is
/// one token, so it gets one error.
fn bad_character_length(text: &str) -> usize {
    let quoted = curly_quoted(text).and_then(|it| it.find('”')).map(|inside| inside + "“”".len());
    quoted.or(text.chars().next().map(char::len_utf8)).unwrap_or(0)
}

/// After an opening curly quote, the text in which its partner may be.
fn curly_quoted(text: &str) -> Option<&str> {
    text.strip_prefix('“')?.split(['\r', '\n', '“']).next()
}

fn name_end(bytes: &[u8], start: usize) -> usize {
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
    start + bytes.iter().skip(start).take_while(is_part).count()
}

fn string_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The end of `{id|…|id}` or `{%name id|…|id}`, whose opener is `opener` bytes long.
fn quoted_string_end(text: &str, opener: usize) -> Option<usize> {
    let head = text.get(1..opener - 1)?;
    let id =
        if head.starts_with('%') { head.split_whitespace().nth(1).unwrap_or("") } else { head };
    let closer = format!("|{id}}}");
    Some(opener + text.get(opener..)?.find(&closer)? + closer.len())
}

/// The end of the comment that starts `text`. Comments nest, and a `*)` inside a string or a
/// character literal does not close one.
fn comment_end(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        at = match bytes.get(at..)? {
            [] => return None,
            [b'(', b'*', ..] => {
                depth += 1;
                at + 2
            }
            [b'*', b')', ..] => {
                depth -= 1;
                at + 2
            }
            [b'"', ..] => string_end(bytes, at + 1)?,
            [b'\'', b'\'', ..] => at + 2,
            rest @ [b'\'', ..] => at + literal::leading_char(rest).map_or(1, |(_, length)| length),
            [b'{', ..] => {
                let mut opener = SyntaxKind::lexer(text.get(at..)?);
                match opener.next() {
                    Some(Ok(QuotedString | QuotedExtension)) => {
                        at + quoted_string_end(text.get(at..)?, opener.span().end)?
                    }
                    _ => at + 1,
                }
            }
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => name_end(bytes, at),
            _ => at + 1,
        };
    }
    Some(at)
}

/// The line break before the next line that starts a definition: an unclosed comment is taken to
/// end there, so that the rest of the file keeps its meaning.
fn next_definition(text: &str) -> usize {
    const STARTERS: [&str; 6] = ["let ", "type ", "exception ", "module ", "open ", "val "];
    let mut breaks = text.match_indices(['\r', '\n']).map(|(at, _)| at);
    let found = breaks.find(|at| STARTERS.iter().any(|word| text[at + 1..].starts_with(word)));
    text[..found.unwrap_or(text.len())].trim_end().len()
}
