//! Labels: on arguments, on parameters, on the parameters of function types, and on the components of
//! tuples.

use super::{delimited, expressions, names, patterns, terms, types};
use crate::Expected;
use crate::SyntaxKind::*;
use crate::parser::Parser;

const LABEL_NAME: &str = "the name of a label";

/// `~x`, `~x:e` or `~(x : type)`, and the same with `?`.
pub(super) fn argument(p: &mut Parser) {
    p.node(LabelledExpr, |p| {
        p.bump();
        if p.at(LeftParen) {
            delimited(p, RightParen, |p| {
                names::name(p, LowerName, LABEL_NAME);
                types::annotation(p, types::type_expr);
            });
        } else if name_and_colon(p) {
            terms::term(p);
        }
    });
}

/// `~x`, `~x:pattern` or `~(x : type)`, and the same with `?`. An optional parameter can have a
/// default: `?(x = e)` or `?x:(pattern = e)`.
pub(super) fn parameter(p: &mut Parser) {
    p.node(LabelledPattern, |p| {
        let is_optional = p.text() == "?";
        let with_default = |p: &mut Parser, head: fn(&mut Parser)| {
            delimited(p, RightParen, |p| {
                head(p);
                types::annotation(p, types::parameter_type);
                if is_optional && p.eat(Equals) {
                    expressions::expression(p);
                }
            });
        };
        p.bump();
        if p.at(LeftParen) {
            with_default(p, |p| names::name(p, LowerName, LABEL_NAME));
        } else if name_and_colon(p) {
            if is_optional && p.at(LeftParen) && !matches!(p.nth(1), RightParen | ModuleKw) {
                with_default(p, |p| _ = patterns::pattern(p));
            } else {
                patterns::atom(p);
            }
        }
    });
}

/// Parses a label's name, and returns whether a colon is joined to it. In `fun ~x : int -> x`, the
/// colon is not, and it starts the type of the result.
fn name_and_colon(p: &mut Parser) -> bool {
    names::name(p, LowerName, LABEL_NAME);
    p.is_joined() && p.eat(Colon)
}

/// Whether a component of a tuple starts here that has a label, as `~x` or `~x:e` has.
pub(super) fn at_component(p: &Parser) -> bool {
    p.at(Label) && p.text() == "~" && matches!(p.nth(1), LowerName | LeftParen)
}

/// The first component of a tuple, which has a label. There has to be another.
pub(super) fn first_component(p: &mut Parser, component: fn(&mut Parser)) {
    component(p);
    if !p.at(Comma) {
        p.missing(Expected::Phrase("`,` and the rest of a tuple, or a function before the `~`"));
    }
}

pub(super) fn at_type_label(p: &Parser) -> bool {
    (p.at(Label) && p.text() == "?") || (p.at(LowerName) && p.nth(1) == Colon)
}

/// The `x:` or `?x:` before the type of a parameter.
pub(super) fn type_label(p: &mut Parser) {
    p.eat(Label);
    names::name(p, LowerName, LABEL_NAME);
    p.expect(Colon);
}
