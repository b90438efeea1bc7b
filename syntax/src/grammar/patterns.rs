//! Patterns.

use super::names::{self, PathEnd};
use super::{delimited, extensions, labels, modules, semicolon_list, tags, terms, types};
use crate::Expected;
use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::parser::Parser;

const ATOM_FIRST: TokenSet = terms::LITERALS.union(TokenSet::of(&[
    LowerName,
    UpperName,
    TrueKw,
    FalseKw,
    Underscore,
    Sign,
    LeftParen,
    LeftBracket,
    LeftArray,
    LeftBrace,
    Backtick,
    LeftExtension,
    QuotedExtension,
    Hash,
]));

const FIRST: TokenSet = ATOM_FIRST.union(TokenSet::of(&[LazyKw, ExceptionKw]));

pub(super) const PARAMETER_FIRST: TokenSet = ATOM_FIRST.union(TokenSet::of(&[Label]));

/// Only an atom may take an annotation without parentheses, as in `let (a, b) : t = e`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PatternForm {
    Atom,
    Compound,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum PatternPower {
    Alias,
    Or,
    Tuple,
    Cons,
    Application,
}

pub(super) fn pattern(p: &mut Parser) -> PatternForm {
    infix(p, PatternPower::Alias)
}

/// The pattern of a case, which may be `effect p, k`. Before OCaml 5.3, `effect` was a plain name.
pub(super) fn case_pattern(p: &mut Parser) {
    if p.at(LowerName) && p.text() == "effect" && ATOM_FIRST.contains(p.nth(1)) {
        p.node(EffectPattern, |p| {
            p.bump();
            infix(p, PatternPower::Cons);
            p.expect(Comma);
            atom(p);
        });
    } else {
        pattern(p);
    }
}

pub(super) fn parameters(p: &mut Parser) {
    while p.at_any(PARAMETER_FIRST) {
        match p.kind() {
            Label => labels::parameter(p),
            LeftParen if p.nth(1) == TypeKw => abstract_types(p),
            _ => atom(p),
        }
    }
}

/// `(type a b)`
fn abstract_types(p: &mut Parser) {
    p.node(AbstractTypes, |p| delimited(p, RightParen, types::abstract_names));
}

fn infix(p: &mut Parser, least: PatternPower) -> PatternForm {
    let mut form = PatternForm::Atom;
    p.nested(|p| {
        let mark = p.mark();
        if least <= PatternPower::Tuple && labels::at_component(p) {
            labels::first_component(p, labels::parameter);
        } else {
            form = application(p);
        }
        loop {
            let kind = match p.kind() {
                AsKw if least <= PatternPower::Alias => alias(p),
                Bar if least <= PatternPower::Or => {
                    operands(p, Bar, PatternPower::Tuple, OrPattern)
                }
                Comma if least <= PatternPower::Tuple => components(p),
                ColonColon if least <= PatternPower::Cons => {
                    operands(p, ColonColon, PatternPower::Cons, ConsPattern)
                }
                _ => break,
            };
            p.finish(mark, kind);
            form = PatternForm::Compound;
        }
    });
    form
}

/// The components of a tuple after its first. A last `..` stands for any others.
fn components(p: &mut Parser) -> SyntaxKind {
    while p.eat(Comma) && !p.eat(DotDot) {
        if labels::at_component(p) {
            labels::parameter(p);
        } else {
            infix(p, PatternPower::Cons);
        }
    }
    TuplePattern
}

fn operands(
    p: &mut Parser,
    operator: SyntaxKind,
    least: PatternPower,
    node: SyntaxKind,
) -> SyntaxKind {
    while p.eat(operator) {
        infix(p, least);
    }
    node
}

fn alias(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if names::at_value_name(p) {
        p.node(Name, names::value_name);
    } else {
        p.missing(Expected::Phrase("a name"));
    }
    AliasPattern
}

/// A constructor with its argument, `lazy p`, `exception p`, or an atom.
fn application(p: &mut Parser) -> PatternForm {
    if !p.expect_any(FIRST, "a pattern") {
        return PatternForm::Atom;
    }
    let mark = p.mark();
    let kind = match p.kind() {
        LazyKw => {
            extensions::keyword(p);
            atom(p);
            LazyPattern
        }
        ExceptionKw => {
            extensions::keyword(p);
            infix(p, PatternPower::Application);
            ExceptionPattern
        }

        _ => {
            let kind = atom_contents(p);
            let takes_argument = matches!(kind, ConstructorPattern | TagPattern);
            if takes_argument && p.at(LeftParen) && p.nth(1) == TypeKw {
                abstract_types(p);
            }
            if !(takes_argument && (p.at_any(ATOM_FIRST) || p.at(LazyKw))) {
                p.finish(mark, kind);
                return PatternForm::Atom;
            }
            infix(p, PatternPower::Application);
            kind
        }
    };
    p.finish(mark, kind);
    PatternForm::Compound
}

pub(super) fn atom(p: &mut Parser) {
    if p.expect_any(ATOM_FIRST, "a pattern") {
        let mark = p.mark();
        let kind = atom_contents(p);
        p.finish(mark, kind);
    }
}

fn atom_contents(p: &mut Parser) -> SyntaxKind {
    let mark = p.mark();
    match p.kind() {
        _ if names::at_value_name(p) => {
            names::value_name(p);
            NamePattern
        }
        _ if names::special_constructor(p) => {
            p.finish(mark, Path);
            ConstructorPattern
        }
        UpperName => {
            let first = p.current();
            if names::path(p) == PathEnd::Lower {
                let found = p.lexer.text[p.range_from(first)].into();
                let expected = Expected::Phrase("a pattern");
                p.error(crate::ErrorKind::Misplaced { expected, found }, p.range_from(first));
            }
            p.finish(mark, Path);
            if p.at(Dot) && terms::OPENED_FIRST.contains(p.nth(1)) {
                p.bump();
                p.nested(atom);
                return OpenPattern;
            }
            ConstructorPattern
        }
        Underscore => {
            p.bump();
            WildcardPattern
        }
        LeftParen if p.nth(1) == ModuleKw => {
            modules::first_class(p, modules::module_name);
            UnpackPattern
        }
        LeftParen => {
            delimited(p, RightParen, |p| {
                pattern(p);
                types::annotation(p, types::parameter_type);
            });
            ParenPattern
        }
        LeftBracket => {
            delimited(p, RightBracket, elements);
            ListPattern
        }
        LeftArray => {
            delimited(p, RightArray, elements);
            ArrayPattern
        }
        LeftBrace => {
            delimited(p, RightBrace, record);
            RecordPattern
        }
        Backtick => {
            tags::tag(p);
            TagPattern
        }
        Hash => {
            p.bump();
            names::lower_path(p, "the name of a type");
            TagsPattern
        }
        LeftExtension | QuotedExtension => {
            extensions::extension(p);
            ExtensionPattern
        }
        _ => literal_or_range(p),
    }
}

fn literal_or_range(p: &mut Parser) -> SyntaxKind {
    if p.at(Sign) {
        if p.text().ends_with('.') || !matches!(p.nth(1), Int | Float) {
            p.missing(Expected::Phrase("a pattern"));
            p.bump();
            return Error;
        }
        p.bump();
    }
    let is_char = p.at(Char);
    terms::literal(p);
    if !p.at(DotDot) {
        return LiteralPattern;
    }
    if !is_char {
        p.error(crate::ErrorKind::RangeOfNonCharacters, p.current().range());
    }
    p.bump();
    if p.expect_any(TokenSet::of(&[Char]), "a character") {
        p.bump();
    }
    RangePattern
}

fn elements(p: &mut Parser) {
    semicolon_list(p, FIRST.union(TokenSet::of(&[Label])), |p| _ = pattern(p));
}

/// `field = p; …; _`
fn record(p: &mut Parser) {
    p.expect_any(terms::FIELD_FIRST, "a field");
    semicolon_list(p, terms::FIELD_FIRST, |p| {
        p.node(FieldPattern, |p| {
            names::lower_path(p, "the name of a field");
            types::annotation(p, types::type_expr);
            if p.eat(Equals) {
                pattern(p);
            }
        });
    });
    if p.previous().kind == Semicolon && p.eat(Underscore) {
        p.eat(Semicolon);
    }
}
