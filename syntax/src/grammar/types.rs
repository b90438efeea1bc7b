//! Type expressions.

use super::{delimited, names, separated, skipped};
use crate::SyntaxKind::*;
use crate::kind::TokenSet;
use crate::parser::Parser;
use crate::{Expected, Feature};

const FIRST: TokenSet = TokenSet::of(&[
    TypeVariable,
    Underscore,
    LowerName,
    UpperName,
    LeftParen,
    LeftBracket,
    LeftExtension,
    Hash,
]);

/// Where a type is written, which decides what a capitalised name means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TypeContext {
    /// It starts a module path.
    Ocaml,
    /// In a λ's annotation it is a type, and a dot after it ends the annotation.
    Lambda,
    /// In parentheses there it is a type, unless a dot follows.
    InsideLambda,
}

/// `: type`, `:> type` or both, if they are here.
pub(super) fn annotation(p: &mut Parser, contents: fn(&mut Parser)) {
    p.node(Annotation, |p| {
        if p.eat(Colon) {
            contents(p);
        }
        if p.eat(Coerce) {
            type_expr(p);
        }
    });
}

pub(super) fn type_expr(p: &mut Parser) {
    alias(p, TypeContext::Ocaml);
}

pub(super) fn lambda_type(p: &mut Parser) {
    arrow(p, TypeContext::Lambda);
}

/// A type with no `*` or `->` outside parentheses.
pub(super) fn applied_type(p: &mut Parser) {
    application(p, TypeContext::Ocaml);
}

/// `'a 'b. type`, `∀α β. type`, or a plain type.
pub(super) fn scheme(p: &mut Parser) {
    let is_quantified = match p.kind() {
        Forall | TypeKw => true,
        TypeVariable => p.ahead().find(|&kind| kind != TypeVariable) == Some(Dot),
        _ => false,
    };
    if !is_quantified {
        return type_expr(p);
    }
    p.node(ForallType, |p| {
        if p.at(TypeKw) {
            p.unsupported(Feature::Gadts, p.current().range());
            p.bump();
            while p.eat(LowerName) {}
            p.expect(Dot);
        } else {
            quantifier(p);
            while p.at(Forall) {
                quantifier(p);
            }
        }
        type_expr(p);
    });
}

fn quantifier(p: &mut Parser) {
    p.eat(Forall);
    if !p.at(TypeVariable) {
        p.missing(Expected::Phrase("a type variable"));
    }
    while p.eat(TypeVariable) {}
    p.expect(Dot);
}

fn alias(p: &mut Parser, context: TypeContext) {
    let mark = p.mark();
    arrow(p, context);
    while p.eat(AsKw) {
        if !p.eat(TypeVariable) {
            p.missing(Expected::Phrase("a type variable"));
        }
        p.finish(mark, AliasType);
    }
}

fn arrow(p: &mut Parser, context: TypeContext) {
    p.nested(|p| {
        let mark = p.mark();
        skipped::type_label(p);
        let parameter = p.mark();
        application(p, context);
        if p.at(Star) {
            while p.eat(Star) {
                application(p, context);
            }
            p.finish(parameter, TupleType);
        }
        if p.eat(Arrow) {
            arrow(p, context);
            p.finish(mark, ArrowType);
        }
    });
}

/// An atom or a list of arguments, then any number of type constructors.
fn application(p: &mut Parser, context: TypeContext) {
    let mark = p.mark();
    let is_object = p.at(CompareOperator) && p.text().starts_with('<');
    if !is_object && !p.expect_any(FIRST, "a type") {
        return;
    }
    let kind = match p.kind() {
        CompareOperator => skipped::object_type(p),
        TypeVariable | Underscore => {
            let kind = if p.at(Underscore) { WildcardType } else { VariableType };
            p.bump();
            kind
        }
        LeftParen if p.nth(1) == ModuleKw => skipped::group(p, Feature::FirstClassModules),
        LeftParen => {
            let inside =
                if context == TypeContext::Ocaml { context } else { TypeContext::InsideLambda };
            let mut count = 0;
            delimited(p, RightParen, |p| {
                separated(p, Comma, |p| {
                    alias(p, inside);
                    count += 1;
                });
            });
            if count > 1 {
                constructor(p, context);
            }
            if count > 1 { NamedType } else { ParenType }
        }
        LeftBracket => skipped::group(p, Feature::PolymorphicVariants),
        LeftExtension => skipped::group(p, Feature::Extensions),
        Hash => skipped::new_object(p),
        _ => {
            constructor(p, context);
            NamedType
        }
    };
    p.finish(mark, kind);
    while p.at(LowerName) || (p.at(UpperName) && matches!(p.nth(1), Dot | LeftParen)) {
        constructor(p, context);
        p.finish(mark, NamedType);
    }
}

fn constructor(p: &mut Parser, context: TypeContext) {
    let is_lecture_type = p.at(UpperName)
        && match context {
            TypeContext::Ocaml => false,
            TypeContext::Lambda => true,
            TypeContext::InsideLambda => p.nth(1) != Dot,
        };
    if is_lecture_type {
        p.node(Path, Parser::bump);
    } else {
        names::lower_path(p, "a type name, which starts with a small letter");
    }
}
