//! Finds the `(** … *)` comment that documents a name.

use rowan::{Direction, TextRange, TextSize};

use crate::SyntaxKind::*;
use crate::{Source, SyntaxElement, SyntaxNode, SyntaxToken};

impl Source {
    /// The text of the doc comment of the name that is declared at `offset`.
    ///
    /// As in OCaml, a comment documents the item that it touches, with no blank line between, and
    /// a constructor's or a field's comes after it.
    pub fn doc_comment(&self, offset: TextSize) -> Option<std::string::String> {
        if offset == TextSize::default() {
            return self.file_comment();
        }
        // Most names have no comment near, and a short text is searched sooner than a tree is made.
        let index = self.entry_at(offset);
        let nearby = &self.text()
            [TextRange::new(self.entry_start(index), self.item_range(index + 1).start())];
        if nearby.len() < 4096 && !nearby.contains("(**") {
            return None;
        }
        let name = self.token_in_context(offset)?.0.parent()?;
        let owner = name.parent()?;
        let comment = match owner.kind() {
            Variant if owner.parent()?.kind() == ExceptionItem => around(&owner.parent()?),
            Variant | FieldDeclaration => after(&owner).or_else(|| member_before(&owner)),
            Binding if owner.first_child()? != name => None,
            Binding | TypeDeclaration => of_clause(&owner),
            ValItem | ModuleItem | ModuleTypeItem => around(&owner),
            _ => None,
        }?;
        contents(&comment)
    }

    /// A comment that opens the file and touches no item is about the file itself.
    fn file_comment(&self) -> Option<std::string::String> {
        let comment = touching(self.tree_of(0..1).children_with_tokens())?;
        comment
            .next_sibling_or_token()
            .filter(|blank| line_breaks(blank) > 1)
            .and(contents(&comment))
    }
}

fn contents(comment: &SyntaxElement) -> Option<std::string::String> {
    let text = comment.as_token()?.text();
    Some(text.strip_prefix("(**")?.strip_suffix("*)")?.trim().to_owned())
}

/// The comment of one clause of `let … and …` or `type … and …`.
fn of_clause(clause: &SyntaxNode) -> Option<SyntaxElement> {
    let mut earlier = clause.siblings_with_tokens(Direction::Prev);
    if let Some(and) = earlier.find(|element| element.kind() == AndKw) {
        return touching(std::iter::successors(and.prev_sibling_or_token(), |element| {
            element.prev_sibling_or_token()
        }));
    }
    let item = clause.parent()?;
    let ends_in_variant = item.last_token()?.parent_ancestors().any(|node| node.kind() == Variant);
    if item.kind() == LetExpr || ends_in_variant {
        before(&item).filter(|it| item.kind() == LetExpr || starts_line(it))
    } else {
        around(&item)
    }
}

/// The comment on the item's own line, or else above it, or else below it.
fn around(item: &SyntaxNode) -> Option<SyntaxElement> {
    let below = after(item);
    let beside = below.clone().filter(|comment| !starts_line(comment));
    // Between two `let`s a comment leads the second, and between two `val`s it follows the first.
    let is_below = |node: Option<SyntaxNode>, comment: &SyntaxElement| {
        node.is_some_and(|node| node.kind() == ValItem && after(&node).as_ref() == Some(comment))
    };
    let above = before(item).filter(starts_line);
    let above = above.filter(|comment| below.is_none() || !is_below(item.prev_sibling(), comment));
    let leads_next = |comment: &SyntaxElement| {
        item.kind() != ValItem
            && item.next_sibling().and_then(|it| before(&it)).as_ref() == Some(comment)
    };
    beside.or(above).or(below.filter(|comment| !leads_next(comment)))
}

fn starts_line(comment: &SyntaxElement) -> bool {
    comment.prev_sibling_or_token().is_none_or(|blank| line_breaks(&blank) > 0)
}

/// The comment above the first field or constructor. One above a later member belongs to the member
/// before it.
fn member_before(member: &SyntaxNode) -> Option<SyntaxElement> {
    if member.prev_sibling().is_none() { before(member) } else { None }
}

fn before(node: &SyntaxNode) -> Option<SyntaxElement> {
    touching(node.siblings_with_tokens(Direction::Prev).skip(1))
}

fn after(node: &SyntaxNode) -> Option<SyntaxElement> {
    let last = node.last_token()?;
    let tokens = std::iter::successors(last.next_token(), SyntaxToken::next_token);
    touching(tokens.filter(|token| token.kind() != Semicolon).map(SyntaxElement::from))
}

/// The first doc comment among `elements`, if it comes before any code or blank line.
fn touching(elements: impl Iterator<Item = SyntaxElement>) -> Option<SyntaxElement> {
    elements
        .take_while(|element| element.kind().is_trivia() && line_breaks(element) < 2)
        .find(|element| element.as_token().is_some_and(|token| is_doc_comment(token.text())))
}

pub(crate) fn is_doc_comment(text: &str) -> bool {
    text.starts_with("(**") && !text.starts_with("(***") && text.len() > "(**)".len()
}

pub(crate) fn line_breaks(element: &SyntaxElement) -> usize {
    let blank = element.as_token().filter(|token| token.kind() == Whitespace);
    blank.map_or(0, |blank| blank.text().replace("\r\n", "\n").matches(['\r', '\n']).count())
}
