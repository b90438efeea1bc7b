//! The parts of OCaml that the language leaves out. Each is named, and passed over whole.
//!
//! A function that returns a kind leaves it to its caller to finish a node of that kind.

use super::names;
use crate::Feature;
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;

/// A bracketed construct, at its opener.
pub(super) fn group(p: &mut Parser, feature: Feature) -> SyntaxKind {
    let opener = p.current();
    let is_closed = balanced(p);
    p.unsupported(feature, if is_closed { p.range_from(opener) } else { opener.range() });
    Unsupported
}

/// The rest of an item.
pub(super) fn item(p: &mut Parser, feature: Feature) -> SyntaxKind {
    p.unsupported(feature, p.current().range());
    p.bump();
    p.eat(TypeKw);
    let mut open_lets = 0_usize;
    while !p.at_boundary() || (p.at(InKw) && open_lets > 0) {
        match p.kind() {
            LetKw if matches!(p.previous().kind, Equals | InKw | Arrow) => open_lets += 1,
            InKw => open_lets = open_lets.saturating_sub(1),
            _ if p.at_item_keyword() => break,
            _ => {}
        }
        balanced(p);
    }
    Unsupported
}

/// The whole of an item that is nested too deeply to have a tree.
pub(super) fn too_deep(p: &mut Parser) {
    let mut blocks = 0_usize;
    loop {
        match p.kind() {
            StructKw | SigKw | BeginKw | ObjectKw => blocks += 1,
            EndKw => blocks = blocks.saturating_sub(1),
            _ => {}
        }
        p.bump();
        let awaits_more = matches!(p.previous().kind, InKw | Equals | Semicolon | Arrow);
        let is_next_item = p.at_item_keyword() && p.at_margin() && !awaits_more;
        if p.at(Eof) || (blocks == 0 && (is_next_item || p.at(DoubleSemicolon))) {
            return;
        }
    }
}

/// Consumes one token or, from an opener, all up to its closer. Returns whether that was found.
fn balanced(p: &mut Parser) -> bool {
    let mut depth = 0_usize;
    loop {
        match p.kind() {
            LeftParen | LeftBracket | LeftArray | LeftBrace | LeftExtension | BeginKw
            | ObjectKw | StructKw | SigKw => depth += 1,
            RightParen | RightBracket | RightArray | RightBrace | EndKw => {
                depth = depth.saturating_sub(1);
            }
            _ => {}
        }
        p.bump();
        if depth == 0 {
            return true;
        }
        if p.at(Eof) || p.at(DoubleSemicolon) || (p.at(LetKw) && p.at_margin()) {
            return false;
        }
    }
}

/// `~x`, `~x:value`, `~(x : t)`, and the same with `?`.
pub(super) fn label(p: &mut Parser, value: fn(&mut Parser)) {
    p.node(Unsupported, |p| {
        let first = p.current();
        p.bump();
        if p.at(LeftParen) || p.at(LowerName) {
            balanced(p);
        } else {
            p.missing(crate::Expected::Phrase("the name of a label"));
            return;
        }
        p.unsupported(Feature::Labels, p.range_from(first));
        if p.at(Colon) && p.current().start == p.previous().end {
            p.bump();
            if p.at(LeftParen) { _ = balanced(p) } else { value(p) }
        }
    });
}

/// The `x:` or `?x:` before a parameter's type, if there is one.
pub(super) fn type_label(p: &mut Parser) {
    if p.at(Label) || (p.at(LowerName) && p.nth(1) == Colon) {
        let first = p.current();
        p.node(Error, |p| {
            p.eat(Label);
            p.eat(LowerName);
            p.expect(Colon);
        });
        p.unsupported(Feature::Labels, p.range_from(first));
    }
}

/// `` `Tag `` or the pattern `#tags`.
pub(super) fn tag(p: &mut Parser) -> SyntaxKind {
    sigil_and_path(p, Feature::PolymorphicVariants)
}

/// `new c` or the type `#c`.
pub(super) fn new_object(p: &mut Parser) -> SyntaxKind {
    sigil_and_path(p, Feature::Objects)
}

fn sigil_and_path(p: &mut Parser, feature: Feature) -> SyntaxKind {
    let (first, text) = (p.current(), p.text());
    p.bump();
    if p.at(UpperName) || p.at(LowerName) {
        names::path(p);
        p.unsupported(feature, p.range_from(first));
    } else if first.kind == NewKw {
        p.error(crate::ErrorKind::KeywordAsName(text.into()), first.range());
    } else {
        p.error(crate::ErrorKind::Unexpected(text.into()), first.range());
    }
    Unsupported
}

/// `< m : t; .. >`
pub(super) fn object_type(p: &mut Parser) -> SyntaxKind {
    let first = p.current();
    let mut depth = 0_usize;
    while !p.at(Eof) && !p.at_item_keyword() {
        if p.at(CompareOperator) {
            depth += p.text().matches('<').count();
            depth = depth.saturating_sub(p.text().matches('>').count());
        }
        p.bump();
        if depth == 0 {
            break;
        }
    }
    p.unsupported(Feature::Objects, p.range_from(first));
    Unsupported
}

/// After a dot: whether `{i}` or an operator such as `%(i)` follows.
pub(super) fn at_indexing(p: &Parser) -> bool {
    let is_joined = p.kind().is_operator() && p.current().start == p.previous().end;
    p.at(LeftBrace) || (is_joined && matches!(p.nth(1), LeftParen | LeftBracket | LeftBrace))
}

pub(super) fn indexing(p: &mut Parser) -> SyntaxKind {
    if !p.at(LeftBrace) {
        p.bump();
    }
    group(p, Feature::Indexing)
}

/// The `%name` of `let%name` and its like, if there is one.
pub(super) fn keyword_extension(p: &mut Parser) {
    if p.at(MultiplyOperator) && p.text() == "%" && p.nth(1) == LowerName {
        let first = p.current();
        p.node(Error, |p| {
            p.bump();
            p.bump();
        });
        p.unsupported(Feature::Extensions, p.range_from(first));
    }
}
