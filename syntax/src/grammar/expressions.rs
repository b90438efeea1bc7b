//! Expressions built with operators and keywords. Their operands are in [`super::terms`].

use super::extensions::keyword;
use super::terms::{self, TermKind};
use super::{
    classes, declarations, extensions, items, labels, modules, names, patterns, separated, types,
};
use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::parser::Parser;
use crate::{ErrorKind, Expected, SourceKind};

pub(super) const FIRST: TokenSet = terms::FIRST.union(TokenSet::of(&[
    LetKw,
    BindingOperator,
    FunKw,
    Lambda,
    FunctionKw,
    MatchKw,
    TryKw,
    IfKw,
    WhileKw,
    ForKw,
    AssertKw,
    LazyKw,
    Sign,
]));

/// How tightly an operator binds its operands, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum BindingPower {
    Assign,
    Tuple,
    Or,
    And,
    Compare,
    Append,
    Cons,
    Add,
    Multiply,
    Exponent,
    Prefix,
}

/// An infix operator's own binding power, and the least that an operator in its right operand must
/// have.
fn binding_powers(kind: SyntaxKind) -> Option<(BindingPower, BindingPower)> {
    Some(match kind {
        ColonEquals => (BindingPower::Assign, BindingPower::Assign),
        Comma => (BindingPower::Tuple, BindingPower::Or),
        OrOperator => (BindingPower::Or, BindingPower::Or),
        AndOperator => (BindingPower::And, BindingPower::And),
        Equals | CompareOperator => (BindingPower::Compare, BindingPower::Append),
        AppendOperator => (BindingPower::Append, BindingPower::Append),
        ColonColon => (BindingPower::Cons, BindingPower::Cons),
        Sign | AddOperator => (BindingPower::Add, BindingPower::Multiply),
        Star | MultiplyOperator => (BindingPower::Multiply, BindingPower::Exponent),
        PowerOperator => (BindingPower::Exponent, BindingPower::Exponent),
        _ => return None,
    })
}

pub(crate) fn at_expression(p: &Parser) -> bool {
    p.at_any(FIRST)
}

/// `e; …; e`, with an optional last `;`.
pub(crate) fn expression(p: &mut Parser) {
    let mark = p.mark();
    single(p);
    if !p.at(Semicolon) {
        return;
    }
    while p.eat(Semicolon) {
        let semicolon = p.previous();
        extensions::after_keyword(p);
        if !at_expression(p) || p.follows_item_attribute() {
            break;
        }
        if p.at(LetKw) {
            p.nested(let_expr);
            if p.is_item_ended() && p.previous().start == semicolon.start {
                p.error(ErrorKind::TrailingSemicolon, semicolon.range());
            }
        } else {
            single(p);
        }
    }
    p.finish(mark, SequenceExpr);
}

/// An expression that stops at `;`.
pub(super) fn single(p: &mut Parser) {
    infix(p, BindingPower::Assign);
}

fn infix(p: &mut Parser, least: BindingPower) {
    p.nested(|p| {
        let mark = p.mark();
        if least <= BindingPower::Tuple && labels::at_component(p) {
            labels::first_component(p, labels::argument);
        } else {
            operand(p);
        }
        while let Some((_, right)) = binding_powers(p.kind()).filter(|(power, _)| *power >= least) {
            if p.at(Comma) {
                while p.eat(Comma) {
                    if labels::at_component(p) { labels::argument(p) } else { infix(p, right) }
                }
                p.finish(mark, TupleExpr);
            } else {
                p.bump();
                infix(p, right);
                p.finish(mark, InfixExpr);
            }
        }
    });
}

fn operand(p: &mut Parser) {
    if !p.expect_any(FIRST, "an expression") {
        return;
    }
    match p.kind() {
        BindingOperator => p.node(LetOperatorExpr, let_operator),
        LetKw => {
            let start = p.current().start;
            let_expr(p);
            if p.current().start == start {
                p.expect_any(FIRST, "an expression");
            }
        }
        FunKw => p.node(FunExpr, fun),
        Lambda => p.node(LambdaExpr, lambda),
        FunctionKw => p.node(FunctionExpr, |p| {
            keyword(p);
            cases(p);
        }),
        MatchKw => p.node(MatchExpr, match_or_try),
        TryKw => p.node(TryExpr, match_or_try),
        IfKw => p.node(IfExpr, if_expr),
        WhileKw => p.node(WhileExpr, while_loop),
        ForKw => p.node(ForExpr, for_loop),
        AssertKw => p.node(AssertExpr, keyword_and_term),
        LazyKw => p.node(LazyExpr, keyword_and_term),
        Sign => p.node(PrefixExpr, |p| {
            p.bump();
            infix(p, BindingPower::Prefix);
        }),
        _ => application(p),
    }
}

/// `f a … z`, or the assignment `place <- e`.
fn application(p: &mut Parser) {
    let mark = p.mark();
    let is_instance_variable = p.at(LowerName) && p.is_in_object();
    let mut last = terms::term(p);
    if arguments(p) {
        p.finish(mark, ApplyExpr);
        last = TermKind::Value;
    }
    if p.at(LeftArrow) {
        if last != TermKind::Assignable && !is_instance_variable {
            p.error(ErrorKind::NotAssignable, p.current().range());
        }
        p.bump();
        single(p);
        p.finish(mark, AssignExpr);
    }
}

/// Parses any arguments that are here, and returns whether there were some.
pub(super) fn arguments(p: &mut Parser) -> bool {
    let start = p.current().start;
    loop {
        if p.at(Label) {
            labels::argument(p);
        } else if p.at_any(terms::FIRST) && !p.at_item_keyword() {
            terms::term(p);
        } else {
            return p.current().start != start;
        }
    }
}

fn keyword_and_term(p: &mut Parser) {
    keyword(p);
    terms::term(p);
}

/// Whether the `let` here starts a local item, as in `let open` or `let type`.
pub(super) fn at_let_item(p: &Parser) -> bool {
    match p.nth(1) {
        OpenKw | ModuleKw | ExceptionKw => p.nth(2) != Equals,
        // At the margin, this is far more often a slip than OCaml 5.5.
        TypeKw | ExternalKw | ClassKw => p.nth(2) != Equals && !p.at_margin(),
        _ => false,
    }
}

/// `let … in e`. If the `let` is at the margin and has no `in`, the parser backtracks, and it
/// starts the next definition.
fn let_expr(p: &mut Parser) {
    let (mark, opener) = (p.mark(), p.current());
    // `let open` and the like start no definition, so to end the item before one would get nowhere.
    let is_item = at_let_item(p);
    let next_definition = (!is_item && p.at_margin()).then(|| p.snapshot());
    if let Some(start) = next_definition
        && p.lexer.is_budget_spent()
    {
        return p.end_item_at(start);
    }
    let kind = if is_item {
        p.bump();
        p.with_recovery_set(&[InKw], let_item);
        LetItemExpr
    } else {
        items::bindings(p);
        LetExpr
    };
    let has_in = p.close(opener, InKw);
    match next_definition {
        Some(start) if !has_in => p.end_item_at(start),
        _ => {
            p.nested(expression);
            p.finish(mark, kind);
        }
    }
}

/// `let* binding and* … and* binding in e`, with any binding operators.
fn let_operator(p: &mut Parser) {
    let opener = p.current();
    if p.text().starts_with("and") {
        p.error(ErrorKind::Orphan(p.text().into(), "let"), opener.range());
    }
    p.with_recovery_set(&[InKw], |p| {
        loop {
            p.bump();
            // `let* x in e` stands for `let* x = x in e`.
            if p.at(LowerName) && matches!(p.nth(1), InKw | BindingOperator) {
                p.node(Binding, |p| p.node(NamePattern, names::value_name));
            } else {
                items::binding(p);
            }
            if !(p.at(BindingOperator) && p.text().starts_with("and")) {
                break;
            }
        }
    });
    p.close(opener, InKw);
    expression(p);
}

fn let_item(p: &mut Parser) {
    let mark = p.mark();
    let kind = match p.kind() {
        OpenKw => modules::open_item(p),
        ModuleKw => modules::module_item(p, SourceKind::Implementation),
        TypeKw => declarations::type_item(p),
        ExternalKw => items::val_item(p),
        ClassKw => classes::class_item(p),
        _ => declarations::exception_item(p),
    };
    p.finish(mark, kind);
}

/// `fun parameters [: type] -> e`
fn fun(p: &mut Parser) {
    keyword(p);
    p.with_recovery_set(&[Arrow], |p| {
        p.expect_any(patterns::PARAMETER_FIRST, "a parameter");
        patterns::parameters(p);
        types::annotation(p, types::applied_type);
    });
    p.expect(Arrow);
    expression(p);
}

/// `λ parameters [: type] . e`, where the type is the last parameter's, or `λ parameters -> e`.
fn lambda(p: &mut Parser) {
    p.bump();
    p.with_recovery_set(&[Dot, Arrow], |p| {
        p.expect_any(patterns::PARAMETER_FIRST, "a parameter");
        patterns::parameters(p);
        types::annotation(p, types::lambda_type);
    });
    if !p.eat(Arrow) {
        p.expect(Dot);
    }
    expression(p);
}

fn match_or_try(p: &mut Parser) {
    let opener = p.current();
    keyword(p);
    p.with_recovery_set(&[WithKw, Bar], |p| {
        expression(p);
        p.close(opener, WithKw);
    });
    cases(p);
}

fn cases(p: &mut Parser) {
    p.eat(Bar);
    separated(p, Bar, |p| p.node(Case, case));
}

/// `pattern [when e] -> e`, or `pattern -> .` for a case that cannot happen.
fn case(p: &mut Parser) {
    p.with_recovery_set(&[Arrow], |p| {
        patterns::case_pattern(p);
        guard(p);
    });
    p.expect(Arrow);
    if p.at(Dot) {
        p.node(RefutationExpr, Parser::bump);
    } else {
        expression(p);
    }
}

/// `when e`, if it is here.
pub(super) fn guard(p: &mut Parser) {
    if p.at(WhenKw) {
        p.node(Guard, |p| {
            p.bump();
            expression(p);
        });
    }
}

fn if_expr(p: &mut Parser) {
    let opener = p.current();
    keyword(p);
    p.with_recovery_set(&[ElseKw], |p| {
        p.with_recovery_set(&[ThenKw], expression);
        p.close(opener, ThenKw);
        single(p);
    });
    if p.eat(ElseKw) {
        single(p);
    }
}

fn while_loop(p: &mut Parser) {
    let opener = p.current();
    keyword(p);
    p.with_recovery_set(&[DoKw, DoneKw], expression);
    loop_body(p, opener);
}

/// `for i = e to e do e done`
/// `(i)`, or an operator's name. Any other pattern is an error, even `(i : int)`.
fn counter_in_parentheses(p: &mut Parser) {
    let first = p.current();
    let is_one_token = p.ahead().skip_while(|&it| it == LeftParen).nth(1) == Some(RightParen);
    patterns::atom(p);
    if !is_one_token {
        let expected = Expected::Phrase("only the name of a counter");
        p.error(ErrorKind::Missing { expected, after: "for".into() }, p.range_from(first));
    }
}

fn for_loop(p: &mut Parser) {
    let opener = p.current();
    keyword(p);
    p.with_recovery_set(&[ToKw, DowntoKw, DoKw, DoneKw], |p| {
        p.with_recovery_set(&[Equals], |p| {
            if p.at(LeftParen) {
                counter_in_parentheses(p);
            } else if p.expect_any(TokenSet::of(&[LowerName, Underscore]), "the name of a counter")
            {
                p.node(if p.at(LowerName) { NamePattern } else { WildcardPattern }, Parser::bump);
            }
        });
        p.expect(Equals);
        expression(p);
        if !p.eat(DowntoKw) {
            p.close(opener, ToKw);
        }
        expression(p);
    });
    loop_body(p, opener);
}

fn loop_body(p: &mut Parser, opener: crate::lexer::Token) {
    p.with_recovery_set(&[DoneKw], |p| {
        p.close(opener, DoKw);
        expression(p);
    });
    p.close(opener, DoneKw);
}
