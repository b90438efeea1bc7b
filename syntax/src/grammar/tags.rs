//! Polymorphic variants, whose constructors are called tags.

use super::{delimited, names, separated, types};
use crate::ErrorKind;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// `` `Tag ``, at the backtick.
pub(super) fn tag(p: &mut Parser) {
    let backtick = p.current();
    p.bump();
    if !p.eat(UpperName) && !p.eat(LowerName) {
        p.error(ErrorKind::Unexpected("`".into()), backtick.range());
    }
}

/// ``[ `A | `B of t | u ]``, also with `[<` or `[>`. Or else the class type `[t, u] c`, which
/// starts in the same way. Returns the kind of node that it was.
pub(super) fn bracketed_type(p: &mut Parser) -> SyntaxKind {
    let mut is_class = p.at(LeftBracket) && !matches!(p.nth(1), Bar | Backtick);
    delimited(p, RightBracket, |p| {
        p.eat(Bar);
        if p.at(RightBracket) && !is_class {
            return;
        }
        separated(p, Comma, declaration_or_type);
        while p.eat(Bar) {
            is_class = false;
            declaration_or_type(p);
        }
        if p.eat_text(">") {
            while p.at(Backtick) {
                tag(p);
            }
        }
    });
    if !is_class {
        return TagsType;
    }
    names::lower_path(p, "the name of a class");
    ClassPathType
}

/// `` `Tag [of [&] type & … & type] ``, or a type whose tags are included.
fn declaration_or_type(p: &mut Parser) {
    if !p.at(Backtick) {
        return types::type_expr(p);
    }
    p.node(TagDeclaration, |p| {
        tag(p);
        if p.eat(OfKw) {
            p.eat(AndOperator);
            separated(p, AndOperator, types::type_expr);
        }
    });
}
