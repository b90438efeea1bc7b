//! The grammar of OCaml 5.3 and the lecture notation, one function for each production.

mod classes;
mod declarations;
mod expressions;
mod extensions;
mod items;
mod labels;
mod modules;
mod names;
mod patterns;
mod tags;
mod terms;
mod types;

pub(crate) use expressions::{at_expression, expression};
pub(crate) use items::{ItemPosition, entry, rest_of_block};

use crate::SyntaxKind::{self, Semicolon};
use crate::kind::TokenSet;
use crate::parser::Parser;

/// `opener contents closer`, at the opener.
fn delimited(p: &mut Parser, closer: SyntaxKind, contents: impl FnOnce(&mut Parser)) {
    let opener = p.current();
    p.bump();
    p.with_recovery_set(&[closer], contents);
    p.close(opener, closer);
}

/// `element; …; element`, possibly empty, with an optional last `;`.
fn semicolon_list(p: &mut Parser, first: TokenSet, mut element: impl FnMut(&mut Parser)) {
    while p.at_any(first) {
        p.with_recovery_set(&[Semicolon], &mut element);
        if !p.eat(Semicolon) {
            break;
        }
    }
}

/// `element separator … separator element`, with at least one element.
fn separated(p: &mut Parser, separator: SyntaxKind, mut element: impl FnMut(&mut Parser)) {
    p.with_recovery_set(&[separator], |p| {
        element(p);
        while p.eat(separator) {
            element(p);
        }
    });
}
