//! Terms: the expressions that can be an argument without parentheses.

use super::names::{self, PathEnd};
use super::{classes, delimited, expressions, extensions, modules, semicolon_list, tags, types};
use crate::Expected;
use crate::SyntaxKind::{self, *};
use crate::builder::Mark;
use crate::kind::TokenSet;
use crate::lexer::is_symbol;
use crate::parser::Parser;
use crate::{ErrorKind, literal};

pub(super) const LITERALS: TokenSet = TokenSet::of(&[Int, Float, Char, String, QuotedString]);

pub(super) const FIRST: TokenSet = LITERALS.union(TokenSet::of(&[
    LowerName,
    UpperName,
    TrueKw,
    FalseKw,
    Underscore,
    LeftParen,
    BeginKw,
    LeftBracket,
    LeftArray,
    LeftBrace,
    PrefixOperator,
    Backtick,
    NewKw,
    ObjectKw,
    LeftCopy,
    LeftExtension,
    QuotedExtension,
]));

pub(super) const FIELD_FIRST: TokenSet = TokenSet::of(&[LowerName, UpperName]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TermKind {
    Value,
    /// A field or an element, which `<-` can assign to.
    Assignable,
}

pub(super) fn term(p: &mut Parser) -> TermKind {
    let mark = p.mark();
    let mut last = projections(p);
    loop {
        if p.eat(HashOperator) {
            projections(p);
            p.finish(mark, InfixExpr);
            last = TermKind::Value;
        } else if p.at(Hash) && p.indentation() != Some(0) && p.nth(1) == LowerName {
            p.bump();
            p.node(Name, Parser::bump);
            p.finish(mark, SendExpr);
            last = projections_of(p, mark);
        } else {
            return last;
        }
    }
}

/// An atom, then any number of `.field`, `.(i)` and `.[i]`.
fn projections(p: &mut Parser) -> TermKind {
    let mark = p.mark();
    atom(p);
    projections_of(p, mark)
}

/// The projections of the term that starts at `mark`.
fn projections_of(p: &mut Parser, mark: Mark) -> TermKind {
    let mut last = TermKind::Value;
    while p.eat(Dot) {
        let kind = match p.kind() {
            LeftParen | LeftBracket => {
                let closer = if p.at(LeftParen) { RightParen } else { RightBracket };
                delimited(p, closer, expressions::expression);
                IndexExpr
            }
            _ if at_custom_index(p) => custom_index(p),
            _ => {
                names::lower_path(p, "the name of a field");
                FieldExpr
            }
        };
        p.finish(mark, kind);
        last = TermKind::Assignable;
    }
    last
}

/// After a dot: whether a big array's `{i}` follows, or an operator as in `a.%(i)` or `a.M.%(i)`.
fn at_custom_index(p: &Parser) -> bool {
    if p.at(UpperName) {
        let after_path = p.ahead().find(|kind| !matches!(kind, UpperName | Dot));
        return after_path.is_some_and(|it| it.is_operator() || matches!(it, Label | Bar | Colon));
    }
    p.at(LeftBrace) || at_joined_symbol(p)
}

/// Whether the current token is the rest of an operator that starts with a dot.
fn at_joined_symbol(p: &Parser) -> bool {
    !p.at(Eof) && p.is_joined() && p.text().chars().all(is_symbol)
}

fn custom_index(p: &mut Parser) -> SyntaxKind {
    p.node(Path, |p| while p.eat(UpperName) && p.eat(Dot) {});
    p.node(Name, |p| {
        while at_joined_symbol(p) {
            p.bump();
        }
    });
    match p.kind() {
        LeftParen => delimited(p, RightParen, expressions::expression),
        LeftBracket => delimited(p, RightBracket, expressions::expression),
        LeftBrace => delimited(p, RightBrace, expressions::expression),
        _ => p.missing(Expected::Phrase("the name of a field")),
    }
    CustomIndexExpr
}

fn atom(p: &mut Parser) {
    if !p.expect_any(FIRST, "an expression") {
        return;
    }
    let mark = p.mark();
    let kind = match p.kind() {
        _ if names::at_value_name(p) => {
            names::value_name(p);
            NameExpr
        }
        _ if names::special_constructor(p) => ConstructorExpr,
        UpperName => match names::path(p) {
            PathEnd::Lower => NameExpr,
            PathEnd::Upper if p.at(Dot) => {
                p.finish(mark, Path);
                p.bump();
                if p.expect_any(OPENED_FIRST, "a name from this module") {
                    p.nested(atom);
                }
                OpenExpr
            }
            PathEnd::Upper => ConstructorExpr,
        },
        Underscore => {
            p.bump();
            HoleExpr
        }
        PrefixOperator => {
            p.bump();
            p.nested(atom);
            PrefixExpr
        }
        LeftParen if p.nth(1) == ModuleKw => {
            modules::first_class(p, modules::module_expr);
            PackExpr
        }
        LeftParen => {
            delimited(p, RightParen, |p| {
                expressions::expression(p);
                types::annotation(p, types::type_expr);
            });
            ParenExpr
        }
        BeginKw => {
            delimited(p, EndKw, |p| {
                extensions::after_keyword(p);
                if !p.at(EndKw) {
                    expressions::expression(p);
                }
            });
            ParenExpr
        }
        LeftBracket => {
            delimited(p, RightBracket, elements);
            ListExpr
        }
        LeftArray => {
            delimited(p, RightArray, elements);
            ArrayExpr
        }
        LeftBrace => {
            delimited(p, RightBrace, record);
            RecordExpr
        }
        Backtick => {
            tags::tag(p);
            TagExpr
        }
        NewKw => {
            classes::new(p);
            NewExpr
        }
        ObjectKw => {
            classes::object(p);
            ObjectExpr
        }
        LeftCopy => {
            classes::copy(p);
            CopyExpr
        }
        LeftExtension | QuotedExtension => {
            extensions::extension(p);
            ExtensionExpr
        }
        _ => {
            literal(p);
            LiteralExpr
        }
    };
    p.finish(mark, kind);
}

/// What may follow `M.` to be read with `M` open.
pub(super) const OPENED_FIRST: TokenSet =
    TokenSet::of(&[LeftParen, LeftBracket, LeftArray, LeftBrace, LeftCopy]);

pub(super) fn literal(p: &mut Parser) {
    if p.at(String) && p.text().contains('\\') && literal::string(p.text()).is_none() {
        p.error(ErrorKind::BadEscape, p.current().range());
    }
    p.bump();
}

fn elements(p: &mut Parser) {
    semicolon_list(p, expressions::FIRST.union(TokenSet::of(&[Label])), expressions::single);
}

/// `[e with] field = e; …`
fn record(p: &mut Parser) {
    let after_path = p.ahead().skip_while(|kind| matches!(kind, UpperName | Dot)).nth(1);
    let starts_with_field = p.at_any(FIELD_FIRST)
        && matches!(after_path, Some(Equals | Colon | Semicolon | RightBrace));
    if !starts_with_field && p.at_any(FIRST) {
        p.with_recovery_set(&[WithKw], |p| p.nested(|p| _ = term(p)));
        p.expect(WithKw);
    }
    p.expect_any(FIELD_FIRST, "a field");
    semicolon_list(p, FIELD_FIRST, |p| {
        p.node(FieldValue, |p| {
            names::lower_path(p, "the name of a field");
            types::annotation(p, types::type_expr);
            if p.eat(Equals) {
                expressions::single(p);
            }
        });
    });
}
