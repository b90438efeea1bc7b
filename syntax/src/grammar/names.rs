//! Names, and paths to them through modules.

use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::{ErrorKind, Expected};

/// What a path ends in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PathEnd {
    Lower,
    Upper,
}

/// A name being declared, in the letter case of `kind`.
pub(super) fn name(p: &mut Parser, kind: SyntaxKind, phrase: &'static str) {
    if !p.at(kind) {
        p.missing(Expected::Phrase(phrase));
    }
    if p.at(LowerName) || p.at(UpperName) {
        p.node(Name, Parser::bump);
    }
}

/// Skips and reports a keyword that stands where a binding's name should.
pub(super) fn keyword_as_name(p: &mut Parser) -> bool {
    let starts_pattern = matches!(p.kind(), TrueKw | FalseKw | LazyKw);
    let found = p.kind().is_keyword()
        && !starts_pattern
        && p.indentation().is_none()
        && matches!(p.nth(1), Equals | LowerName | LeftParen);
    if found {
        p.error(ErrorKind::KeywordAsName(p.text().into()), p.current().range());
        p.node(Error, Parser::bump);
    }
    found
}

pub(super) fn at_value_name(p: &Parser) -> bool {
    p.at(LowerName) || (p.at(LeftParen) && is_operator_name(p.ahead()))
}

/// Whether `kinds` start with `( op )`.
fn is_operator_name(mut kinds: impl Iterator<Item = SyntaxKind>) -> bool {
    let is_operator = |kind: SyntaxKind| {
        matches!(kind, BindingOperator | IndexingOperator)
            || (kind.is_operator() && kind != ColonColon)
    };
    kinds.next() == Some(LeftParen)
        && kinds.next().is_some_and(is_operator)
        && kinds.next() == Some(RightParen)
}

/// `x` or `( op )`, at its first token.
pub(super) fn value_name(p: &mut Parser) {
    if p.eat(LeftParen) {
        p.bump();
    }
    p.bump();
}

/// Consumes one of the constructors that are spelt with symbols or keywords, if one is here.
pub(super) fn special_constructor(p: &mut Parser) -> bool {
    let length = match p.kind() {
        TrueKw | FalseKw => 1,
        LeftBracket if p.nth(1) == RightBracket => 2,
        LeftParen => match p.nth(1) {
            RightParen => 2,
            ColonColon if p.nth(2) == RightParen => 3,
            _ => 0,
        },
        _ => 0,
    };
    (0..length).for_each(|_| p.bump());
    length > 0
}

/// `M.N.x`, `M.( op )` or `M.C`, at its first name. It stops before a dot that opens the module.
pub(super) fn path(p: &mut Parser) -> PathEnd {
    while p.eat(UpperName) {
        if p.at(Dot) && p.ahead().skip(1).take(3).eq([LeftParen, ColonColon, RightParen]) {
            (0..4).for_each(|_| p.bump());
            return PathEnd::Upper;
        }
        let continues = p.at(Dot)
            && (matches!(p.nth(1), UpperName | LowerName) || is_operator_name(p.ahead().skip(1)));
        if !continues {
            return PathEnd::Upper;
        }
        p.bump();
    }
    value_name(p);
    PathEnd::Lower
}

/// `M.N.name`, the path of a field or a type. A type's path may apply functors: `F(M).t`.
pub(super) fn lower_path(p: &mut Parser, phrase: &'static str) {
    p.node(Path, |p| {
        qualifiers(p);
        if !p.eat(LowerName) {
            p.missing(Expected::Phrase(phrase));
            p.eat(UpperName);
        }
    });
}

/// `M.S` or `F(M).S`. The name of a module type may start with a small letter.
pub(super) fn module_type_path(p: &mut Parser) {
    p.node(Path, |p| {
        qualifiers(p);
        if !p.eat(UpperName) && !p.eat(LowerName) {
            p.missing(Expected::Phrase("a module type"));
        }
    });
}

/// The `M.` or `F(M).N.` before the last name of a path.
fn qualifiers(p: &mut Parser) {
    while p.at(UpperName) && matches!(p.nth(1), Dot | LeftParen) {
        p.bump();
        functor_arguments(p);
        p.expect(Dot);
    }
}

fn functor_arguments(p: &mut Parser) {
    while p.at(LeftParen) {
        p.node(ParenModule, |p| {
            super::delimited(p, RightParen, |p| p.nested(super::modules::module_expr));
        });
    }
}

/// `M.N`, the path of a module or a module type.
pub(super) fn upper_path(p: &mut Parser, phrase: &'static str) {
    if p.at(UpperName) || p.at(LowerName) {
        let first = p.current();
        p.node(Path, |p| {
            if path(p) == PathEnd::Lower {
                let found = p.lexer.text[p.range_from(first)].into();
                let expected = Expected::Phrase(phrase);
                p.error(ErrorKind::Misplaced { expected, found }, p.range_from(first));
            }
        });
    } else {
        p.missing(Expected::Phrase(phrase));
    }
}
