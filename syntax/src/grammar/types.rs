//! Type expressions.

use super::{classes, delimited, extensions, labels, modules, names, separated, tags};
use crate::Expected;
use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::parser::Parser;

pub(super) const FIRST: TokenSet = TokenSet::of(&[
    TypeVariable,
    Underscore,
    LowerName,
    UpperName,
    LeftParen,
    LeftBracket,
    LeftTags,
    LeftExtension,
    QuotedExtension,
    Hash,
    ObjectKw,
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

/// `'a 'b. type`, `∀α β. type`, `type a b. type`, or a plain type.
pub(super) fn scheme(p: &mut Parser) {
    if !p.at(TypeKw) && !at_quantifier(p) {
        return type_expr(p);
    }
    p.node(ForallType, |p| {
        if p.at(TypeKw) {
            abstract_names(p);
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

/// The type of a parameter, which may be polymorphic.
pub(super) fn parameter_type(p: &mut Parser) {
    if p.at(TypeVariable) { scheme(p) } else { type_expr(p) }
}

/// `type a b`, at the keyword.
pub(super) fn abstract_names(p: &mut Parser) {
    p.bump();
    names::name(p, LowerName, "a type name, which starts with a small letter");
    while p.at(LowerName) {
        p.node(Name, Parser::bump);
    }
}

pub(super) fn at_quantifier(p: &Parser) -> bool {
    p.at(Forall)
        || (p.at(TypeVariable) && p.ahead().find(|&kind| kind != TypeVariable) == Some(Dot))
}

pub(super) fn quantifier(p: &mut Parser) {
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
        let (is_labelled, is_optional) = (labels::at_type_label(p), p.at(Label));
        if is_labelled {
            labels::type_label(p);
        }
        let parameter = p.mark();
        application(p, context);
        let is_tuple = p.at(Star);
        if is_tuple {
            while p.eat(Star) {
                component(p, context);
            }
            p.finish(parameter, TupleType);
        }
        if is_labelled {
            p.finish(mark, LabelledType);
            // With no arrow, the label is that of the tuple's first component.
            if !p.at(Arrow) && (is_optional || !is_tuple) {
                p.missing(Expected::Token(Arrow));
            }
        }
        if p.eat(Arrow) {
            arrow(p, context);
            p.finish(mark, ArrowType);
        }
    });
}

/// A component of a tuple after its first.
fn component(p: &mut Parser, context: TypeContext) {
    if context == TypeContext::Ocaml && p.at(LowerName) && p.nth(1) == Colon {
        p.node(LabelledType, |p| {
            labels::type_label(p);
            application(p, context);
        });
    } else {
        application(p, context);
    }
}

/// An atom or a list of arguments, then any number of type constructors.
fn application(p: &mut Parser, context: TypeContext) {
    let mark = p.mark();
    if !atom(p, context) {
        return;
    }
    // A `#` that starts a line is the next directive.
    while p.at(LowerName)
        || (p.at(UpperName) && matches!(p.nth(1), Dot | LeftParen))
        || (p.at(Hash) && p.indentation().is_none())
    {
        let kind = constructor(p, context);
        p.finish(mark, kind);
    }
}

/// A type that needs no parentheses to be an argument. Returns whether there was one.
fn atom(p: &mut Parser, context: TypeContext) -> bool {
    let mark = p.mark();
    let is_object = p.at(CompareOperator) && p.text() == "<";
    let is_class_open = p.at(LetKw) && p.nth(1) == OpenKw;
    if !is_object && !is_class_open && !p.expect_any(FIRST, "a type") {
        return false;
    }
    let kind = match p.kind() {
        CompareOperator => {
            classes::object_type(p);
            ObjectType
        }
        ObjectKw => {
            classes::signature(p);
            ClassSignature
        }
        // Only a class type can be `let open M in t`.
        LetKw => {
            let opener = p.current();
            p.bump();
            p.bump();
            p.eat_text("!");
            names::upper_path(p, "a module");
            p.close(opener, InKw);
            type_expr(p);
            OpenType
        }
        UpperName if context == TypeContext::Ocaml && at_local_open(p) => {
            names::upper_path(p, "a module");
            p.bump();
            p.nested(|p| _ = atom(p, context));
            OpenType
        }
        TypeVariable | Underscore => {
            let kind = if p.at(Underscore) { WildcardType } else { VariableType };
            p.bump();
            kind
        }
        LeftParen if p.nth(1) == ModuleKw => {
            modules::first_class(p, modules::module_type);
            PackageType
        }
        LeftParen
            if p.nth(1) == TypeVariable
                && p.ahead().skip(1).find(|&it| it != TypeVariable) == Some(Dot) =>
        {
            delimited(p, RightParen, scheme);
            if !p.at(Arrow) {
                p.missing(Expected::Token(Arrow));
            }
            ParenType
        }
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
            if count > 1 { constructor(p, context) } else { ParenType }
        }
        LeftBracket | LeftTags => tags::bracketed_type(p),
        LeftExtension | QuotedExtension => {
            extensions::extension(p);
            ExtensionType
        }
        _ => constructor(p, context),
    };
    p.finish(mark, kind);
    true
}

/// Whether `M.(` is here, or the same with another kind of bracket.
fn at_local_open(p: &Parser) -> bool {
    let mut kinds = p.ahead().skip(1);
    while kinds.next() == Some(Dot) {
        match kinds.next() {
            Some(UpperName) => {}
            next => {
                return matches!(next, Some(LeftParen | LeftBracket | LeftTags | CompareOperator));
            }
        }
    }
    false
}

/// The name of a type, or `#c`. Returns the kind of the node that it ends.
fn constructor(p: &mut Parser, context: TypeContext) -> SyntaxKind {
    if p.eat(Hash) {
        names::lower_path(p, "the name of a class");
        return ClassPathType;
    }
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
    NamedType
}
