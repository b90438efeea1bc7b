//! Extension nodes, which a preprocessor replaces before OCaml checks the program.

use super::{delimited, expressions, items, patterns, types};
use crate::SyntaxKind::*;

use crate::parser::Parser;
use crate::{Expected, SourceKind};

/// `[%name payload]`, `[%%name payload]` or `{%name|text|}`
pub(super) fn extension(p: &mut Parser) {
    p.node(Extension, |p| {
        if !p.eat(QuotedExtension) {
            delimited(p, RightBracket, |p| {
                p.node(ExtensionName, name);
                p.nested(payload);
            });
        }
    });
}

/// Consumes a keyword, and the `%name` after it as in `let%name`, if there is one.
pub(super) fn keyword(p: &mut Parser) {
    p.bump();
    after_keyword(p);
}

pub(super) fn after_keyword(p: &mut Parser) {
    if p.at(MultiplyOperator) && p.text() == "%" {
        p.node(ExtensionName, |p| {
            p.bump();
            name(p);
        });
    }
}

/// Words joined by dots. A keyword can be one of them.
fn name(p: &mut Parser) {
    loop {
        if !p.kind().is_keyword() && !p.at(LowerName) && !p.at(UpperName) {
            return p.missing(Expected::Phrase("the name of an extension"));
        }
        p.bump();
        if !p.eat(Dot) {
            return;
        }
    }
}

/// A structure, `: signature`, `: type`, or `? pattern [when e]`.
fn payload(p: &mut Parser) {
    if p.eat(Label) {
        patterns::pattern(p);
        expressions::guard(p);
    } else if !p.eat(Colon) {
        items::payload(p, SourceKind::Implementation);
    } else if p.at_item_keyword() || p.at(RightBracket) {
        items::payload(p, SourceKind::Interface);
    } else {
        types::type_expr(p);
    }
}
