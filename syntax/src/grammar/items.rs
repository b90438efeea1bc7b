//! Items: the definitions of a file, a structure or a signature.

use super::{
    classes, declarations, expressions, extensions, modules, names, patterns, separated, types,
};
use crate::SyntaxKind::{self, *};
use crate::kind::TokenSet;
use crate::parser::Parser;
use crate::{ErrorKind, SourceKind};

/// Where an item starts. An expression can be an item only at the start of a block, or after `;;`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ItemPosition {
    AfterSeparator,
    AfterItem,
}

/// Any number of `;;` and one top-level item, unless the file ends first.
pub(crate) fn entry(p: &mut Parser, kind: SourceKind) {
    let is_first = p.previous().end == 0;
    let position = separators(
        p,
        if is_first { ItemPosition::AfterSeparator } else { ItemPosition::AfterItem },
    );
    let (start, first) = (p.snapshot(), p.current());
    p.item(TokenSet::default(), |p| item(p, kind, position));
    if p.take_too_deep() {
        p.rewind(start);
        p.item(TokenSet::default(), |p| {
            p.error(ErrorKind::TooDeep, first.range());
            p.node(Error, skip_too_deep);
        });
    }
}

/// `struct … end` or `sig … end`. If the `end` is missing, the block is taken to stop where its
/// items stop being indented.
pub(super) fn block(p: &mut Parser, kind: SourceKind) {
    let opener = p.current();
    p.start_span(opener.end);
    p.bump();
    let mut position = separators(p, ItemPosition::AfterSeparator);
    let is_indented = !p.at_margin();
    let mut outdent = None;
    while !p.at(EndKw) && !p.at(Eof) {
        if is_indented && outdent.is_none() && p.at_margin() {
            outdent = Some(p.snapshot());
            if p.lexer.is_budget_spent() {
                p.end_item_at(p.snapshot());
                break;
            }
        }
        item_of_block(p, kind, position);
        position = separators(p, ItemPosition::AfterItem);
    }
    if let (Eof, Some(outdent)) = (p.kind(), outdent) {
        p.end_item_at(outdent);
    }
    if p.at(EndKw) {
        p.start_span(p.current().start);
    } else {
        // Where an unclosed block stops depends on all that was read, and so its opener does.
        p.extend_span_back_to(opener.start);
    }
    p.close(opener, EndKw);
}

/// The items of a block from some place in it, as [`block`] parses them. It stops after an item at
/// which `is_done` is true and returns true, or else stops at an `end` or the end of the input.
pub(crate) fn rest_of_block(
    p: &mut Parser,
    kind: SourceKind,
    position: ItemPosition,
    is_done: impl Fn(&Parser) -> bool,
) -> bool {
    let mut position = separators(p, position);
    while !p.at(EndKw) && !p.at(Eof) {
        item_of_block(p, kind, position);
        if is_done(p) {
            return true;
        }
        position = separators(p, ItemPosition::AfterItem);
    }
    p.start_span(p.current().start);
    false
}

fn item_of_block(p: &mut Parser, kind: SourceKind, position: ItemPosition) {
    p.item(TokenSet::of(&[EndKw]), |p| item(p, kind, position));
    p.start_span(p.previous().end);
}

/// The items inside an extension node, up to its `]`.
pub(super) fn payload(p: &mut Parser, kind: SourceKind) {
    let mut position = separators(p, ItemPosition::AfterSeparator);
    while !p.at(RightBracket) && !p.at(Eof) {
        p.item(TokenSet::of(&[RightBracket]), |p| item(p, kind, position));
        position = separators(p, ItemPosition::AfterItem);
    }
}

fn separators(p: &mut Parser, mut position: ItemPosition) -> ItemPosition {
    while p.eat(DoubleSemicolon) {
        position = ItemPosition::AfterSeparator;
    }
    position
}

fn item(p: &mut Parser, source: SourceKind, position: ItemPosition) {
    let (mark, first) = (p.mark(), p.current());
    let kind = match p.kind() {
        Eof => return,
        LetKw if !expressions::at_let_item(p) => let_item(p, position),
        TypeKw => declarations::type_item(p),
        ExceptionKw => declarations::exception_item(p),
        ValKw | ExternalKw => val_item(p),
        ModuleKw => modules::module_item(p, source),
        OpenKw => modules::open_item(p),
        IncludeKw => modules::include_item(p, source),
        ClassKw => classes::class_item(p),
        LeftItemExtension | QuotedExtension if p.at_item_keyword() => {
            extensions::extension(p);
            ExtensionItem
        }
        Hash => directive(p),
        UnclosedComment => {
            p.error(ErrorKind::UnclosedComment, first.range());
            p.bump();
            Error
        }
        _ if expressions::at_expression(p) => {
            if position == ItemPosition::AfterItem {
                let is_let = first.kind == LetKw;
                let kind = if is_let { ErrorKind::StrayLetIn } else { ErrorKind::StrayExpression };
                p.error(kind, first.range());
            }
            expressions::expression(p);
            ExprItem
        }
        _ => {
            p.skip_unexpected();
            Error
        }
    };
    match (source, first.kind) {
        (SourceKind::Implementation, ValKw) => {
            p.error(ErrorKind::OnlyInSignature, first.range());
        }
        (SourceKind::Interface, _) if matches!(kind, LetItem | ExprItem) => {
            p.error(ErrorKind::OnlyInStructure, first.range());
        }
        _ => {}
    }
    while p.eat(Deriving) {}
    let is_next_item = p.at_item_keyword() || p.at(UnclosedComment);
    let is_inside_broken_item = p.has_failed() && kind != Error && p.at(LetKw);
    if !is_next_item || is_inside_broken_item {
        p.skip_unexpected();
    }
    p.finish(mark, kind);
}

/// `let bindings`, or the expression `let bindings in e`: only the `in` tells which.
fn let_item(p: &mut Parser, position: ItemPosition) -> SyntaxKind {
    let (mark, keyword) = (p.mark(), p.current());
    bindings(p);
    if !p.eat(InKw) {
        return LetItem;
    }
    expressions::expression(p);
    p.finish(mark, LetExpr);
    if position == ItemPosition::AfterItem {
        p.error(ErrorKind::StrayLetIn, keyword.range());
    }
    ExprItem
}

/// `let [rec] binding and … and binding`
pub(super) fn bindings(p: &mut Parser) {
    extensions::keyword(p);
    p.eat(RecKw);
    p.with_recovery_set(&[InKw], |p| separated(p, AndKw, binding));
}

/// `pattern [: type] = e` or `name parameters [: type] = e`
pub(super) fn binding(p: &mut Parser) {
    p.node(Binding, |p| {
        p.with_recovery_set(&[Equals], |p| {
            if names::keyword_as_name(p) || at_function_name(p) {
                if names::at_value_name(p) {
                    p.node(NamePattern, names::value_name);
                }
                patterns::parameters(p);
            } else if patterns::pattern(p) == patterns::PatternForm::Compound {
                return;
            }
            types::annotation(p, types::scheme);
        });
        p.expect(Equals);
        expressions::expression(p);
    });
}

/// Whether a name stands here that is not the start of a larger pattern, as in `let x, y`.
fn at_function_name(p: &Parser) -> bool {
    let after = if p.at(LeftParen) { 3 } else { 1 };
    names::at_value_name(p) && !matches!(p.nth(after), Comma | ColonColon | Bar | AsKw)
}

/// `val name : type` or `external name : type = "primitive"`
pub(super) fn val_item(p: &mut Parser) -> SyntaxKind {
    let is_external = p.at(ExternalKw);
    extensions::keyword(p);
    if names::at_value_name(p) {
        p.node(Name, names::value_name);
    } else {
        names::name(p, LowerName, "a name");
    }
    p.expect(Colon);
    types::scheme(p);
    if is_external {
        p.expect(Equals);
        if p.expect_any(
            TokenSet::of(&[String, QuotedString]),
            "the name of a primitive, as a string",
        ) {
            while p.eat(String) || p.eat(QuotedString) {}
        }
    }
    ValItem
}

/// `#name [argument]`, a command to the toplevel.
fn directive(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if p.expect_any(TokenSet::of(&[LowerName, Int]), "the name of a directive") {
        p.bump();
    }
    match p.kind() {
        LowerName | UpperName => p.node(Path, |p| _ = names::path(p)),
        Int | String | TrueKw | FalseKw => p.bump(),
        _ => {}
    }
    Directive
}

/// Skips the whole of an item that is nested too deeply to have a tree.
fn skip_too_deep(p: &mut Parser) {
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
