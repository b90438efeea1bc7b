//! The tokens around an error, with their layout. Broken code has no tree that can be trusted, so
//! many causes are recognised here.

use std::ops::{Deref, Range};

use hindsight_syntax::SyntaxKind::{self, *};
use hindsight_syntax::text::{count_breaks, replace};
use hindsight_syntax::{SyntaxNode, TextEdit, TextRange, TextSize};

use super::layout;
use crate::diagnose::trial::parenthesizing;

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: SyntaxKind,
    pub(super) text: &'a str,
    pub(super) range: TextRange,
    pub(super) column: usize,
    /// The column of the first token of its line.
    pub(super) indentation: usize,
    /// The number of line breaks between the token before and this one.
    pub(super) line_breaks: usize,
    /// Whether it touches the token before.
    pub(super) is_joined: bool,
    /// For a bracket, the index of the one that pairs with it.
    pub(super) partner: Option<usize>,
}

pub(super) struct Tokens<'a>(Vec<Token<'a>>);

impl<'a> Tokens<'a> {
    /// The tokens of `tree` within a range, without blanks and comments.
    pub(super) fn of(tree: &SyntaxNode, text: &'a str, within: TextRange) -> Self {
        let elements =
            tree.children_with_tokens().filter(|it| within.contains_range(it.text_range()));
        let all = elements.flat_map(|element| match element.as_node() {
            Some(item) => item.descendants_with_tokens().filter_map(|it| it.into_token()).collect(),
            None => Vec::from_iter(element.into_token()),
        });
        let (mut tokens, mut openers) = (Vec::<Token>::new(), Vec::<usize>::new());
        for token in all.filter(|it| !it.kind().is_trivia()) {
            let (kind, range, previous) =
                (token.kind(), token.text_range(), tokens.last().copied());
            let gap =
                previous.map_or("\n", |it| &text[TextRange::new(it.range.end(), range.start())]);
            let line_breaks = count_breaks(gap);
            let (column, indentation) = match previous {
                Some(it) if line_breaks == 0 => {
                    (it.column + it.text.len() + gap.len(), it.indentation)
                }
                _ => [layout::column(text, range.start()); 2].into(),
            };
            let partner = openers.pop_if(|it| tokens[*it].closer() == Some(kind));
            if let Some(opener) = partner {
                tokens[opener].partner = Some(tokens.len());
            }
            let (text, is_joined) = (&text[range], gap.is_empty());
            tokens.push(Token {
                kind,
                text,
                range,
                column,
                indentation,
                line_breaks,
                is_joined,
                partner,
            });
            openers.extend(tokens.last().and_then(Token::closer).map(|_| tokens.len() - 1));
        }
        Self(tokens)
    }

    /// `Eof` if there is no such token.
    pub(super) fn kind(&self, index: usize) -> SyntaxKind {
        self.get(index).map_or(Eof, |it| it.kind)
    }

    pub(super) fn kind_before(&self, index: usize) -> SyntaxKind {
        self.kind(index.wrapping_sub(1))
    }

    /// The index of the first token that ends after `offset`.
    pub(super) fn index_at(&self, offset: TextSize) -> usize {
        self.partition_point(|it| it.range.end() <= offset)
    }

    pub(super) fn within(&self, range: TextRange) -> Range<usize> {
        self.index_at(range.start())..self.index_at(range.end())
    }

    /// The range from the start of one token to the end of another.
    pub(super) fn span(&self, first: usize, last: usize) -> TextRange {
        self[first].range.cover(self[last].range)
    }

    /// Whether the token comes straight after the end of an expression.
    pub(super) fn follows_expression(&self, index: usize) -> bool {
        self.get(index.wrapping_sub(1)).is_some_and(Token::ends_expression)
    }

    /// The last token of what starts at `first` and could be one argument, such as `M.x.(i)`.
    pub(super) fn atom_end(&self, mut first: usize) -> Option<usize> {
        first += usize::from(self.kind(first) == PrefixOperator);
        loop {
            let token = self.get(first).filter(|it| it.starts_atom())?;
            let last = if closer_of(token.kind).is_some() { token.partner? } else { first };
            if self.kind(last + 1) != Dot || !self.get(last + 2).is_some_and(|it| it.is_joined) {
                return Some(last);
            }
            first = last + 2;
        }
    }

    /// The last name of the path that starts at `first`, such as `M.N.x`.
    pub(super) fn path_end(&self, first: usize) -> usize {
        let is_name = |it: usize| matches!(self.kind(it), UpperName | LowerName);
        let mut last = first;
        while self.kind(last + 1) == Dot && is_name(last + 2) {
            last += 2;
        }
        last
    }

    /// The next token at the same depth of brackets.
    pub(super) fn next_outside_brackets(&self, index: usize) -> usize {
        self[index].partner.map_or(index, |it| it.max(index)) + 1
    }

    /// The innermost bracket or block that is open at a token.
    pub(super) fn open_bracket(&self, index: usize) -> Option<&Token<'a>> {
        let is_open =
            |it: &&Token| it.closer().is_some() && it.partner.is_none_or(|it| it >= index);
        self[..index].iter().rfind(is_open)
    }

    pub(super) fn parenthesizing(&self, first: usize, last: usize) -> [TextEdit; 2] {
        parenthesizing(self.span(first, last))
    }

    /// The edit that removes some tokens, with the one space that would be left over.
    pub(super) fn removing(&self, first: usize, last: usize) -> TextEdit {
        let (range, one) = (self.span(first, last), TextSize::new(1));
        let is_next =
            |a: &Token, b: &Token| b.line_breaks == 0 && a.range.end() + one == b.range.start();
        let (before, after) = (self.get(first.wrapping_sub(1)), self.get(last + 1));
        match (before, after) {
            (Some(before), _)
                if is_next(before, &self[first]) && after.is_none_or(|it| !it.is_joined) =>
            {
                replace(TextRange::new(range.start() - one, range.end()), "")
            }
            (_, Some(after)) if is_next(&self[last], after) && !self[first].is_joined => {
                replace(TextRange::new(range.start(), range.end() + one), "")
            }
            (Some(before), Some(after))
                if self[first].is_joined
                    && after.is_joined
                    && before.is_word()
                    && after.is_word() =>
            {
                replace(range, " ")
            }
            _ => replace(range, ""),
        }
    }
}

impl<'a> Deref for Tokens<'a> {
    type Target = [Token<'a>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Token<'_> {
    pub(super) fn starts_line(&self) -> bool {
        self.line_breaks > 0
    }

    pub(super) fn is_word(&self) -> bool {
        self.text.starts_with(|c: char| c.is_alphanumeric() || c == '_')
    }

    pub(super) fn opens_block(&self) -> bool {
        matches!(self.kind, StructKw | SigKw | ObjectKw)
    }

    fn closer(&self) -> Option<SyntaxKind> {
        if self.opens_block() { Some(EndKw) } else { closer_of(self.kind) }
    }

    fn is_leaf(&self) -> bool {
        self.kind.is_literal()
            || matches!(self.kind, LowerName | UpperName | TrueKw | FalseKw | Underscore)
    }

    pub(super) fn starts_atom(&self) -> bool {
        self.is_leaf() || closer_of(self.kind).is_some() || self.kind == PrefixOperator
    }

    pub(super) fn starts_expression(&self) -> bool {
        self.starts_atom()
            || matches!(
                self.kind,
                LetKw | IfKw | MatchKw | TryKw | FunKw | FunctionKw | ForKw | WhileKw | AssertKw
            )
    }

    pub(super) fn ends_expression(&self) -> bool {
        self.is_leaf() || self.is_closer() || self.kind == DoneKw
    }

    pub(super) fn is_closer(&self) -> bool {
        matches!(self.kind, RightParen | RightBracket | RightArray | RightBrace | EndKw)
    }
}

pub(super) fn closer_of(opener: SyntaxKind) -> Option<SyntaxKind> {
    Some(match opener {
        LeftParen => RightParen,
        LeftBracket => RightBracket,
        LeftArray => RightArray,
        LeftBrace => RightBrace,
        BeginKw => EndKw,
        _ => return None,
    })
}
