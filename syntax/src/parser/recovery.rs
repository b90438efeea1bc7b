//! Error recovery: reporting a syntax error, and finding a place from which to go on.
//!
//! Layout never changes the parse of a valid program. It is read only after an error, to decide
//! where an unfinished definition ends: see [`Parser::end_item_at`].

use rowan::TextRange;
use smol_str::SmolStr;

use super::{ItemState, Parser, Snapshot};
use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::lexer::Token;
use crate::{ErrorKind, Expected, SyntaxError, grammar};

/// Keywords that start an item. Except for `let`, they are rarely found anywhere else.
const ITEM_KEYWORDS: TokenSet = TokenSet::of(&[
    LetKw,
    TypeKw,
    ExceptionKw,
    ValKw,
    ExternalKw,
    ModuleKw,
    OpenKw,
    IncludeKw,
    ClassKw,
    LeftItemExtension,
]);

impl Parser<'_> {
    /// Parses one item, which has its own margin and may report one syntax error of its own.
    pub(crate) fn item(&mut self, recovery_set: TokenSet, contents: impl FnOnce(&mut Self)) {
        let margin = self.indentation().unwrap_or(self.item.margin);
        let inner = ItemState { margin, failed: false, recovery_set, ..self.item };
        let outer = std::mem::replace(&mut self.item, inner);
        contents(self);
        self.item = outer;
        if !self.too_deep {
            self.visible = self.current.kind;
        }
    }

    /// Parses `contents` with `closers` added to the recovery set.
    pub(crate) fn with_recovery_set(
        &mut self,
        closers: &[SyntaxKind],
        contents: impl FnOnce(&mut Self),
    ) {
        let outer = self.item.recovery_set;
        self.item.recovery_set = outer.union(TokenSet::of(closers));
        contents(self);
        self.item.recovery_set = outer;
    }

    /// The column of the current token, if it is the first on its line.
    pub(crate) fn indentation(&self) -> Option<usize> {
        indentation(self.lexer.text, self.current.start)
    }

    /// Whether the current token starts a line no further right than its item does.
    pub(crate) fn at_margin(&self) -> bool {
        self.indentation().is_some_and(|column| column <= self.item.margin)
    }

    pub(crate) fn at_item_keyword(&self) -> bool {
        self.at_any(ITEM_KEYWORDS)
            || (self.at(QuotedExtension) && self.text().starts_with("{%%"))
            || (self.at(Hash) && self.indentation().is_some())
    }

    /// Goes back to `start` and ends the item there: the grammar sees the end of the input until
    /// the item is finished. This is how a `let` at the margin that turns out to have no `in`
    /// becomes the next definition.
    pub(crate) fn end_item_at(&mut self, start: Snapshot) {
        if !self.too_deep {
            self.rewind(start);
            self.visible = Eof;
        }
    }

    pub(crate) fn is_item_ended(&self) -> bool {
        self.visible != self.current.kind
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.item.failed
    }

    /// Whether recovery must stop at the current token, because it belongs to an enclosing
    /// construct or to the next item.
    pub(crate) fn at_boundary(&self) -> bool {
        match self.kind() {
            Eof | DoubleSemicolon => true,
            LetKw => false,
            UnclosedComment => self.at_margin(),
            _ => {
                self.at_any(self.item.recovery_set) || (self.at_item_keyword() && self.at_margin())
            }
        }
    }

    pub(crate) fn error(&mut self, kind: ErrorKind, range: TextRange) {
        if !std::mem::replace(&mut self.item.failed, true) {
            self.errors.push(SyntaxError { kind, range, due_after: None });
        }
    }

    /// Reports that something is missing here, and consumes nothing.
    pub(crate) fn missing(&mut self, expected: Expected) {
        let is_next_definition = self.at(LetKw) && self.indentation().is_some();
        if self.at_boundary() || is_next_definition {
            let after = excerpt(self.text_of(self.previous));
            self.error(ErrorKind::Missing { expected, after }, self.previous.range());
        } else {
            let misplaced = || ErrorKind::Misplaced { expected, found: excerpt(self.text()) };
            self.error(self.bad_token().unwrap_or_else(misplaced), self.current.range());
        }
    }

    /// Whether the current token is one of `first`. If not, reports that `phrase` is missing, and
    /// skips to such a token if there is one before a boundary.
    pub(crate) fn expect_any(&mut self, first: TokenSet, phrase: &'static str) -> bool {
        self.at_any(first) || self.skip_to(first, phrase)
    }

    #[cold]
    fn skip_to(&mut self, first: TokenSet, phrase: &'static str) -> bool {
        self.missing(Expected::Phrase(phrase));
        self.node(Error, |p| {
            while !p.at_any(first) && !p.at_boundary() && !p.at(LetKw) {
                p.bump();
            }
        });
        self.at_any(first)
    }

    /// Consumes a separator, or reports it and goes on as if it were there.
    pub(crate) fn expect(&mut self, kind: SyntaxKind) {
        if !self.eat(kind) {
            self.missing(Expected::Token(kind));
        }
    }

    /// Consumes the token that closes `opener`, and skips anything before it. Returns whether it
    /// was found.
    pub(crate) fn close(&mut self, opener: Token, closer: SyntaxKind) -> bool {
        if self.eat(closer) {
            return true;
        }
        let is_bracket =
            matches!(closer, RightParen | RightBracket | RightArray | RightBrace | RightCopy);
        let ends_construct = is_bracket || matches!(closer, EndKw | DoneKw);
        let (due_after, slot) = (self.previous.range(), self.errors.len());
        let had_failed = self.item.failed;
        let has_own_error =
            self.bad_token().is_some() || self.kind() == ElseKw && !self.at_boundary();
        if ends_construct || !grammar::at_expression(self) {
            self.with_recovery_set(&[closer], Self::skip_unexpected);
        }
        let found = self.eat(closer);
        if !found && !had_failed && !has_own_error {
            // The closer is missing altogether. That is the error to report, and not the tokens
            // that were skipped.
            self.errors.truncate(slot);
            let (range, opener) = (opener.range(), excerpt(self.text_of(opener)));
            let kind = match is_bracket {
                true => ErrorKind::Unclosed { opener, closer },
                false => ErrorKind::Unmatched { opener, partner: closer },
            };
            self.errors.push(SyntaxError { kind, range, due_after: Some(due_after) });
            self.item.failed = true;
        }
        found
    }

    /// Reports and skips everything up to a boundary. Expressions in it are parsed, so that they
    /// have types to show and their brackets pair up.
    pub(crate) fn skip_unexpected(&mut self) {
        if self.at_boundary() {
            return;
        }
        self.error(self.bad_token().unwrap_or_else(|| self.unexpected()), self.current.range());
        self.node(Error, |p| {
            while !p.at_boundary() {
                if grammar::at_expression(p) {
                    grammar::expression(p);
                } else {
                    p.bump();
                }
            }
        });
    }

    fn unexpected(&self) -> ErrorKind {
        let found = excerpt(self.text());
        let opener = match self.kind() {
            ElseKw if self.previous.kind == Semicolon => return ErrorKind::ElseAfterSemicolon,
            ElseKw => return ErrorKind::OrphanElse,
            FunKw | FunctionKw | Lambda | IfKw | MatchKw | TryKw
                if self.indentation().is_none() =>
            {
                return ErrorKind::BareArgument(found);
            }
            _ if grammar::at_expression(self) && self.at_margin() => {
                return ErrorKind::StrayExpression;
            }
            RightParen => "(",
            RightBracket => "[",
            RightArray => "[|",
            RightBrace => "{",
            InKw => "let",
            ThenKw => "if",
            WithKw | Bar => "match",
            EndKw => "begin",
            DoneKw => "do",
            _ => return ErrorKind::Unexpected(found),
        };
        ErrorKind::Orphan(found, opener)
    }

    /// The error of a token that is wrong wherever it is, such as an unclosed string.
    fn bad_token(&self) -> Option<ErrorKind> {
        Some(match self.kind() {
            BadCharacter => ErrorKind::BadCharacter(self.text().chars().next()?),
            BadNumber => ErrorKind::BadNumber(excerpt(self.text())),
            BadChar => ErrorKind::BadChar,
            TypeVariable if self.text().ends_with('\'') || self.text().contains(' ') => {
                ErrorKind::BadChar
            }
            UnclosedString => ErrorKind::UnclosedString,
            UnclosedComment => ErrorKind::UnclosedComment,
            UnclosedAttribute => ErrorKind::UnclosedAttribute,
            Star if self.lexer.text[self.current.end..].starts_with(')') => {
                ErrorKind::StrayCommentEnd
            }
            RightParen if self.previous.kind == Star && self.previous.end == self.current.start => {
                ErrorKind::StrayCommentEnd
            }
            ReservedKw => ErrorKind::KeywordAsName(self.text().into()),
            _ => return None,
        })
    }
}

/// The column of `offset`, if only blanks come before it on its line.
pub(crate) fn indentation(text: &str, offset: usize) -> Option<usize> {
    let line = text[..offset].trim_end_matches([' ', '\t']);
    (line.is_empty() || line.ends_with(['\r', '\n'])).then_some(offset - line.len())
}

/// The start of a token, short enough to quote.
fn excerpt(text: &str) -> SmolStr {
    let kept: SmolStr = text.chars().take(24).take_while(|c| !c.is_control()).collect();
    if kept.len() < text.len() { smol_str::format_smolstr!("{kept}…") } else { kept }
}
