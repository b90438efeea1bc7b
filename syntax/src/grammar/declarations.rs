//! Declarations of types and exceptions.

use super::{delimited, names, semicolon_list, separated, skipped, types};
use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::parser::Parser;
use crate::{Expected, Feature};

/// `type [nonrec] declaration and … and declaration`
pub(super) fn type_item(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.eat(NonrecKw);
    separated(p, AndKw, |p| p.node(TypeDeclaration, declaration));
    TypeItem
}

/// `parameters name [= type] [= [private] representation]`
fn declaration(p: &mut Parser) {
    parameters(p);
    if p.at(UpperName) && p.nth(1) == Dot {
        names::lower_path(p, "a type name");
    } else {
        names::name(p, LowerName, "a type name, which starts with a small letter");
    }
    if p.text() == "+=" {
        skipped::item(p, Feature::ExtensibleVariants);
    } else if p.eat(Equals) || p.eat(ColonEquals) {
        p.eat(PrivateKw);
        if !representation(p) {
            types::type_expr(p);
            if p.eat(Equals) {
                p.eat(PrivateKw);
                if !representation(p) {
                    p.missing(Expected::Phrase("constructors or fields"));
                }
            }
        }
    }
    while p.at(ConstraintKw) {
        p.unsupported(Feature::TypeConstraints, p.current().range());
        p.node(Error, |p| {
            p.bump();
            types::type_expr(p);
            p.expect(Equals);
            types::type_expr(p);
        });
    }
}

pub(super) fn parameters(p: &mut Parser) {
    match p.kind() {
        LeftParen => delimited(p, RightParen, |p| separated(p, Comma, parameter)),
        TypeVariable | Underscore | Sign | AddOperator | PrefixOperator => parameter(p),
        _ => {}
    }
}

/// A type variable or `_`, after any marks of variance and injectivity.
fn parameter(p: &mut Parser) {
    p.node(TypeParameter, |p| {
        while matches!(p.text(), "+" | "-" | "!" | "+!" | "-!" | "!+" | "!-") && !p.at(Eof) {
            p.bump();
        }
        if !p.eat(TypeVariable) && !p.eat(Underscore) {
            p.missing(Expected::Phrase("a type variable, such as `'a`"));
        }
    });
}

/// Parses constructors or fields, if that is what stands here.
fn representation(p: &mut Parser) -> bool {
    match p.kind() {
        LeftBrace => record(p),
        DotDot => {
            p.unsupported(Feature::ExtensibleVariants, p.current().range());
            p.bump();
        }
        UpperName if matches!(p.nth(1), Dot | LeftParen) => return false,
        LeftParen if !matches!(p.nth(1), RightParen | ColonColon) => return false,
        LeftBracket if p.nth(1) != RightBracket => return false,
        Bar | UpperName | TrueKw | FalseKw | LeftParen | LeftBracket => p.node(Variants, variants),
        LowerName if matches!(p.nth(1), Bar | OfKw) => p.node(Variants, variants),
        _ => return false,
    }
    true
}

fn variants(p: &mut Parser) {
    let is_empty = p.eat(Bar) && (p.at_boundary() || p.at_item_keyword());
    if !is_empty {
        separated(p, Bar, variant);
    }
}

/// `C`, `C of t * … * t` or `C of { fields }`
fn variant(p: &mut Parser) {
    p.node(Variant, |p| {
        let mark = p.mark();
        if names::special_constructor(p) {
            p.finish(mark, Name);
        } else {
            names::name(p, UpperName, "a constructor, which starts with a capital letter");
        }
        if p.at(Colon) {
            p.unsupported(Feature::Gadts, p.current().range());
            p.node(Unsupported, |p| {
                p.bump();
                arguments(p);
                if p.eat(Arrow) {
                    types::applied_type(p);
                }
            });
        } else if p.eat(OfKw) {
            arguments(p);
        } else if matches!(p.kind(), LowerName | TypeVariable | LeftParen) && !p.at_margin() {
            p.expect(OfKw);
            arguments(p);
        }
    });
}

fn arguments(p: &mut Parser) {
    if p.at(LeftBrace) {
        record(p);
    } else {
        separated(p, Star, types::applied_type);
    }
}

/// `{ [mutable] name : type; … }`
fn record(p: &mut Parser) {
    const FIRST: TokenSet = TokenSet::of(&[MutableKw, LowerName, UpperName]);
    p.node(RecordType, |p| {
        delimited(p, RightBrace, |p| {
            p.expect_any(FIRST, "a field");
            semicolon_list(p, FIRST, |p| {
                p.node(FieldDeclaration, |p| {
                    p.eat(MutableKw);
                    names::name(p, LowerName, "a field name, which starts with a small letter");
                    p.expect(Colon);
                    types::scheme(p);
                });
            });
        });
    });
}

/// `exception C [of arguments]` or `exception C = D`
pub(super) fn exception_item(p: &mut Parser) -> SyntaxKind {
    p.bump();
    variant(p);
    if p.eat(Equals) {
        names::upper_path(p, "an exception");
    }
    ExceptionItem
}
