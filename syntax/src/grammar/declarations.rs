//! Declarations of types and exceptions.

use super::{delimited, extensions, names, semicolon_list, separated, types};
use crate::Expected;
use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::parser::Parser;

/// `type [nonrec] declaration and … and declaration`, or `type extension`
pub(super) fn type_item(p: &mut Parser) -> SyntaxKind {
    extensions::keyword(p);
    p.eat(NonrecKw);
    separated(p, AndKw, |p| {
        let mark = p.mark();
        parameters(p);
        let mut after_modules = p.ahead().skip_while(|kind| matches!(kind, UpperName | Dot));
        let is_extension =
            after_modules.next() == Some(LowerName) && after_modules.next() == Some(AddOperator);
        drop(after_modules);
        if is_extension {
            extension(p)
        } else {
            declaration(p)
        }
        while p.eat(Deriving) {}
        p.finish(mark, if is_extension { TypeExtension } else { TypeDeclaration });
    });
    TypeItem
}

/// `path += [private] constructors`, after the parameters.
fn extension(p: &mut Parser) {
    names::lower_path(p, "a type name");
    if !p.eat_text("+=") {
        p.missing(Expected::Token(Equals));
    }
    p.eat(PrivateKw);
    p.node(Variants, |p| {
        p.eat(Bar);
        separated(p, Bar, |p| {
            p.node(Variant, |p| {
                variant_contents(p);
                original_constructor(p);
            });
        });
    });
}

/// `name [= type] [= [private] representation] constraints`, after the parameters.
fn declaration(p: &mut Parser) {
    if p.at(UpperName) && p.nth(1) == Dot {
        names::lower_path(p, "a type name");
    } else {
        names::name(p, LowerName, "a type name, which starts with a small letter");
    }
    if p.eat(Equals) || p.eat(ColonEquals) {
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
        constraint(p);
    }
}

/// `constraint type = type`
pub(super) fn constraint(p: &mut Parser) {
    p.node(TypeConstraint, |p| {
        p.bump();
        types::type_expr(p);
        p.expect(Equals);
        types::type_expr(p);
    });
}

pub(super) fn parameters(p: &mut Parser) {
    match p.kind() {
        LeftParen => delimited(p, RightParen, |p| separated(p, Comma, parameter)),
        TypeVariable | Underscore | Sign | AddOperator | PrefixOperator => parameter(p),
        _ => {}
    }
}

/// A type variable or `_`, after any marks of variance and injectivity.
pub(super) fn parameter(p: &mut Parser) {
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
        DotDot => p.bump(),
        ExternalKw if p.nth(1) == String => {
            p.bump();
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
    let is_empty = p.eat(Bar) && (p.at_boundary() || p.at_item_keyword() || p.at(Deriving));
    if !is_empty {
        separated(p, Bar, variant);
    }
}

fn variant(p: &mut Parser) {
    p.node(Variant, variant_contents);
}

/// `C`, `C of arguments`, or as in a GADT, `C : ['a.] [arguments ->] type`
fn variant_contents(p: &mut Parser) {
    let mark = p.mark();
    if names::special_constructor(p) {
        p.finish(mark, Name);
    } else {
        names::name(p, UpperName, "a constructor, which starts with a capital letter");
    }
    if p.eat(Colon) {
        if types::at_quantifier(p) {
            types::quantifier(p);
        }
        let mut result = p.mark();
        arguments(p);
        if p.eat(Arrow) {
            result = p.mark();
            types::applied_type(p);
        }
        p.finish(result, VariantResult);
    } else if p.eat(OfKw) {
        arguments(p);
    } else if matches!(p.kind(), LowerName | TypeVariable | LeftParen) && !p.at_margin() {
        p.expect(OfKw);
        arguments(p);
    }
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
    extensions::keyword(p);
    variant(p);
    original_constructor(p);
    ExceptionItem
}

/// The `= D` that makes a constructor another name for `D`, if there is one.
fn original_constructor(p: &mut Parser) {
    if p.eat(Equals) {
        let mark = p.mark();
        if names::special_constructor(p) {
            p.finish(mark, Path);
        } else {
            names::upper_path(p, "a constructor");
        }
    }
}
