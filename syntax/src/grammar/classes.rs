//! Objects, classes and their types.
//!
//! A class expression has the same `fun`, `let` and application nodes as any other expression, and
//! a class type has the same arrows as any other type.

use super::{declarations, delimited, expressions, extensions, items, modules, names};
use super::{patterns, semicolon_list, separated, types};
use crate::Expected;
use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::parser::Parser;

const CLASS_NAME: &str = "the name of a class";

/// `class [type] declaration and … and declaration`
pub(super) fn class_item(p: &mut Parser) -> SyntaxKind {
    p.bump();
    let is_type = p.eat(TypeKw);
    extensions::after_keyword(p);
    separated(p, AndKw, |p| {
        p.node(ClassDeclaration, |p| {
            p.eat_text("virtual");
            if p.at(LeftBracket) {
                delimited(p, RightBracket, |p| separated(p, Comma, declarations::parameter));
            }
            names::name(p, LowerName, "the name of a class, which starts with a small letter");
            patterns::parameters(p);
            let has_type = p.at(Colon);
            types::annotation(p, types::type_expr);
            if !has_type || p.at(Equals) {
                p.expect(Equals);
                if is_type { types::type_expr(p) } else { class_expr(p) }
            }
        });
    });
    ClassItem
}

fn class_expr(p: &mut Parser) {
    p.nested(|p| match p.kind() {
        FunKw => p.node(FunExpr, |p| {
            p.bump();
            patterns::parameters(p);
            p.expect(Arrow);
            class_expr(p);
        }),
        LetKw => {
            let (opener, is_open) = (p.current(), p.nth(1) == OpenKw);
            p.node(if is_open { LetItemExpr } else { LetExpr }, |p| {
                if is_open {
                    p.bump();
                    p.node(OpenItem, |p| _ = modules::open_item(p));
                } else {
                    items::bindings(p);
                }
                p.close(opener, InKw);
                class_expr(p);
            });
        }
        _ => {
            let mark = p.mark();
            class_atom(p);
            if expressions::arguments(p) {
                p.finish(mark, ApplyExpr);
            }
        }
    });
}

fn class_atom(p: &mut Parser) {
    match p.kind() {
        ObjectKw => p.node(ObjectExpr, object),
        LeftExtension | QuotedExtension => p.node(ExtensionExpr, extensions::extension),
        LeftParen => p.node(ParenExpr, |p| {
            delimited(p, RightParen, |p| {
                class_expr(p);
                types::annotation(p, types::type_expr);
            });
        }),
        _ => p.node(ClassPathExpr, |p| {
            if p.at(LeftBracket) {
                delimited(p, RightBracket, |p| separated(p, Comma, types::type_expr));
            }
            names::lower_path(p, CLASS_NAME);
        }),
    }
}

/// `object [(self)] members end`
pub(super) fn object(p: &mut Parser) {
    members(p, patterns::atom, class_expr);
}

/// `object [(type)] members end`, as a class type.
pub(super) fn signature(p: &mut Parser) {
    members(p, |p| delimited(p, RightParen, types::type_expr), types::type_expr);
}

fn members(p: &mut Parser, this: fn(&mut Parser), parent: fn(&mut Parser)) {
    const FIRST: [SyntaxKind; 4] = [ReservedKw, ValKw, ConstraintKw, LeftItemExtension];
    delimited(p, EndKw, |p| {
        extensions::after_keyword(p);
        if p.at(LeftParen) {
            this(p);
        }
        p.inside_object(|p| {
            p.with_recovery_set(&FIRST, |p| {
                while p.at_any(TokenSet::of(&FIRST)) {
                    member(p, parent);
                    p.skip_unexpected();
                }
            });
        });
    });
}

fn member(p: &mut Parser, parent: fn(&mut Parser)) {
    match p.text() {
        "inherit" => p.node(InheritMember, |p| {
            qualifiers(p);
            parent(p);
            if p.eat(AsKw) {
                names::name(p, LowerName, "a name");
            }
        }),
        "val" => p.node(ValMember, definition),
        "method" => p.node(MethodMember, definition),
        "constraint" => declarations::constraint(p),
        "initializer" => p.node(InitializerMember, |p| {
            p.bump();
            expressions::expression(p);
        }),
        "[%%" => p.node(ExtensionItem, extensions::extension),
        _ => {
            p.missing(Expected::Phrase("`val`, `method` or `inherit`"));
            p.node(Error, Parser::bump);
        }
    }
}

/// The keyword of a member, and any `!`, `mutable`, `private` and `virtual` after it.
fn qualifiers(p: &mut Parser) {
    p.bump();
    while p.eat_text("!") || p.eat(MutableKw) || p.eat(PrivateKw) || p.eat_text("virtual") {}
}

/// `name : type`, or `name parameters [: type] = e`
fn definition(p: &mut Parser) {
    qualifiers(p);
    names::name(p, LowerName, "a name");
    patterns::parameters(p);
    let has_type = p.at(Colon);
    types::annotation(p, types::scheme);
    if !has_type || p.at(Equals) {
        p.expect(Equals);
        expressions::expression(p);
    }
}

/// `new c`
pub(super) fn new(p: &mut Parser) {
    if !matches!(p.nth(1), LowerName | UpperName | MultiplyOperator) {
        p.error(crate::ErrorKind::KeywordAsName(p.text().into()), p.current().range());
    }
    extensions::keyword(p);
    names::lower_path(p, CLASS_NAME);
}

/// `{< x = e; … >}`
pub(super) fn copy(p: &mut Parser) {
    delimited(p, RightCopy, |p| {
        semicolon_list(p, TokenSet::of(&[LowerName]), |p| {
            p.node(Override, |p| {
                p.node(Name, Parser::bump);
                if p.eat(Equals) {
                    expressions::single(p);
                }
            });
        });
    });
}

/// `< m : type; inherited; .. >`
pub(super) fn object_type(p: &mut Parser) {
    p.bump();
    while p.at_any(types::FIRST) || p.text() == "<" {
        if p.at(LowerName) && p.nth(1) == Colon {
            p.node(MethodType, |p| {
                p.node(Name, Parser::bump);
                p.bump();
                types::scheme(p);
            });
        } else {
            p.nested(types::applied_type);
        }
        if !p.eat(Semicolon) {
            break;
        }
    }
    p.eat(DotDot);
    if !p.eat_text(">") {
        p.missing(Expected::Token(CompareOperator));
    }
}
