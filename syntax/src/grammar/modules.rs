//! Module expressions, module types, and the items that hold them.

use super::{declarations, delimited, expressions, extensions, items, names, types};
use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::parser::Parser;
use crate::{Expected, SourceKind};

const MODULE_NAME: &str = "a module name, which starts with a capital letter";

/// `module M parameters [: S] [= m]` or `module type S [= s]`
pub(super) fn module_item(p: &mut Parser, source: SourceKind) -> SyntaxKind {
    extensions::keyword(p);
    if p.eat(TypeKw) {
        extensions::after_keyword(p);
        if p.expect_any(TokenSet::of(&[UpperName, LowerName]), "a name") {
            p.node(Name, Parser::bump);
        }
        if p.eat(Equals) || p.eat(ColonEquals) {
            module_type(p);
        }
        return ModuleTypeItem;
    }
    if p.eat(RecKw) {
        super::separated(p, AndKw, |p| p.node(ModuleItem, |p| recursive_binding(p, source)));
        return RecursiveModuleItem;
    }
    module_binding(p, source);
    ModuleItem
}

fn recursive_binding(p: &mut Parser, source: SourceKind) {
    module_name(p);
    if !p.at(Colon) {
        p.missing(Expected::Phrase("`:` and the signature that a recursive module needs"));
    }
    after_module_name(p, source);
}

fn module_binding(p: &mut Parser, source: SourceKind) {
    module_name(p);
    after_module_name(p, source);
}

fn after_module_name(p: &mut Parser, source: SourceKind) {
    functor_parameters(p);
    let has_type = p.eat(Colon);
    if has_type {
        p.with_recovery_set(&[Equals], module_type);
    }
    if source == SourceKind::Implementation || !has_type {
        if !(source == SourceKind::Interface && p.eat(ColonEquals)) {
            p.expect(Equals);
        }
        if source == SourceKind::Interface && p.at(StructKw) {
            p.missing(Expected::Phrase(
                "the name of a module; a signature has `module M : sig … end`",
            ));
        }
        module_expr(p);
    }
}

pub(super) fn open_item(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.eat_text("!");
    extensions::after_keyword(p);
    module_expr(p);
    OpenItem
}

pub(super) fn include_item(p: &mut Parser, source: SourceKind) -> SyntaxKind {
    extensions::keyword(p);
    match source {
        SourceKind::Implementation => module_expr(p),
        SourceKind::Interface => module_type(p),
    }
    IncludeItem
}

/// Any number of `(X : S)` and `()`.
fn functor_parameters(p: &mut Parser) {
    while p.at(LeftParen) {
        p.node(FunctorParameter, |p| {
            delimited(p, RightParen, |p| {
                if !p.at(RightParen) {
                    module_name(p);
                    p.expect(Colon);
                    module_type(p);
                }
            });
        });
    }
}

/// `functor parameters ->`
fn functor_head(p: &mut Parser) {
    p.bump();
    if !p.at(LeftParen) {
        p.missing(Expected::Token(LeftParen));
    }
    functor_parameters(p);
    p.expect(Arrow);
}

pub(super) fn module_expr(p: &mut Parser) {
    p.nested(|p| {
        let mark = p.mark();
        match p.kind() {
            StructKw => p.node(StructModule, |p| items::block(p, SourceKind::Implementation)),
            FunctorKw => p.node(FunctorModule, |p| {
                functor_head(p);
                module_expr(p);
            }),
            LeftParen => parenthesized_module(p),
            LeftExtension | QuotedExtension => p.node(ExtensionModule, extensions::extension),
            _ => p.node(PathModule, |p| names::upper_path(p, "a module")),
        }
        loop {
            if p.at(LeftParen) {
                parenthesized_module(p);
                p.finish(mark, ApplyModule);
            } else if p.at(Dot) && p.nth(1) == UpperName {
                p.bump();
                p.node(Name, Parser::bump);
                p.finish(mark, MemberModule);
            } else {
                break;
            }
        }
    });
}

/// `(m)`, `(m : S)`, `(val e : S)`, or the `()` that a generative functor takes.
fn parenthesized_module(p: &mut Parser) {
    let mark = p.mark();
    let kind = if p.nth(1) == ValKw {
        delimited(p, RightParen, |p| {
            p.bump();
            expressions::expression(p);
            while p.eat(Colon) || p.eat(Coerce) {
                module_type(p);
            }
        });
        UnpackModule
    } else {
        delimited(p, RightParen, |p| {
            if !p.at(RightParen) {
                module_expr(p);
            }
            if p.eat(Colon) {
                module_type(p);
            }
        });
        ParenModule
    };
    p.finish(mark, kind);
}

/// `(module contents [: S])`: a module as a value, a pattern or a type.
pub(super) fn first_class(p: &mut Parser, contents: fn(&mut Parser)) {
    delimited(p, RightParen, |p| {
        extensions::keyword(p);
        contents(p);
        if p.eat(Colon) {
            module_type(p);
        }
    });
}

/// The name that a module is bound to, or `_`.
pub(super) fn module_name(p: &mut Parser) {
    if !p.eat(Underscore) {
        names::name(p, UpperName, MODULE_NAME);
    }
}

pub(super) fn module_type(p: &mut Parser) {
    p.nested(|p| {
        let mark = p.mark();
        match p.kind() {
            SigKw => p.node(SigModuleType, |p| items::block(p, SourceKind::Interface)),
            FunctorKw => p.node(FunctorModuleType, |p| {
                functor_head(p);
                module_type(p);
            }),
            ModuleKw if p.nth(1) == TypeKw => p.node(TypeOfModuleType, |p| {
                p.bump();
                p.bump();
                p.expect(OfKw);
                module_expr(p);
            }),
            LeftExtension | QuotedExtension => p.node(ExtensionModuleType, extensions::extension),
            LeftParen if p.nth(1) == RightParen || p.nth(2) == Colon => {
                p.node(FunctorModuleType, |p| {
                    functor_parameters(p);
                    p.expect(Arrow);
                    module_type(p);
                })
            }
            LeftParen => p.node(ParenModuleType, |p| delimited(p, RightParen, module_type)),
            UpperName | LowerName => p.node(PathModuleType, names::module_type_path),
            _ => p.missing(Expected::Phrase("a module type")),
        }
        while p.eat(WithKw) {
            p.node(WithConstraint, with_constraint);
            while p.at(AndKw) && matches!(p.nth(1), TypeKw | ModuleKw) {
                p.bump();
                p.node(WithConstraint, with_constraint);
            }
            p.finish(mark, WithModuleType);
        }
        if p.eat(Arrow) {
            module_type(p);
            p.finish(mark, FunctorModuleType);
        }
    });
}

/// `type parameters t = type`, `module M = N` or `module type S = T`, each also with `:=`.
fn with_constraint(p: &mut Parser) {
    let equals = |p: &mut Parser| {
        if !p.eat(ColonEquals) {
            p.expect(Equals);
        }
    };
    if p.eat(TypeKw) {
        declarations::parameters(p);
        names::lower_path(p, "a type name");
        equals(p);
        p.eat(PrivateKw);
        types::type_expr(p);
        while p.at(ConstraintKw) {
            declarations::constraint(p);
        }
    } else if p.at(ModuleKw) && p.nth(1) == TypeKw {
        p.bump();
        p.bump();
        names::module_type_path(p);
        equals(p);
        module_type(p);
    } else if p.eat(ModuleKw) {
        names::upper_path(p, "a module");
        equals(p);
        module_expr(p);
    } else {
        p.missing(Expected::Phrase("`type` or `module`"));
    }
}
