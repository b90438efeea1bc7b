//! Finds the comments and comment marks that OCaml warns of.

use rowan::{TextRange, TextSize};

use crate::SyntaxKind::*;
use crate::attributes::code_before;
use crate::docs::{is_doc_comment, line_breaks};
use crate::{Source, SyntaxElement, SyntaxToken};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum CommentFault {
    /// `(*)` starts a comment, though it looks like an operator.
    LooksLikeOperator,
    /// `( *)` is an operator, though it looks like the end of a comment.
    LooksLikeEnd,
    /// A doc comment that documents nothing.
    Unattached,
    /// A doc comment that touches two items.
    Ambiguous,
}

impl Source {
    /// In the order of the text. A doc comment is listed only where it is sure to be at fault.
    pub fn comment_faults(&self) -> Vec<(TextRange, CommentFault)> {
        let text = self.text().as_bytes();
        let fault = |(at, _): (usize, &str)| {
            let (before, after) = (&text[..at], &text[at + 1..]);
            let is_start = before.ends_with(b"(") && matches!(after.first(), Some(b'*' | b')'));
            let is_end = before.ends_with(b"( ") && after.starts_with(b")");
            if !is_start && !is_end {
                return None;
            }
            let (token, offset) = self.token_in_context(TextSize::new(at as u32))?;
            let range = token.text_range() + offset;
            let fault = match token.kind() {
                Star => CommentFault::LooksLikeEnd,
                Comment if usize::from(range.start()) + 1 != at => return None,
                Comment if token.text().starts_with("(*)") => CommentFault::LooksLikeOperator,
                Comment if is_doc_comment(token.text()) => doc_comment_fault(&token)?,
                _ => return None,
            };
            Some((range, fault))
        };
        self.text().match_indices('*').filter_map(fault).collect()
    }
}

fn doc_comment_fault(comment: &SyntaxToken) -> Option<CommentFault> {
    let parent = comment.parent()?;
    if parent.kind() != SourceFile && !parent.kind().is_block() {
        let kinds = comment.parent_ancestors().map(|it| it.kind());
        let around = Vec::from_iter(kinds.take_while(|it| !it.is_block()));
        let has_members = |it: &_| matches!(it, ObjectExpr | TagsType | ObjectType | Extension);
        let is_in_code = around.iter().any(|it| matches!(it, Binding | ExprItem))
            && !around.iter().any(has_members)
            && !matches!(parent.kind(), LetItemExpr | ExceptionItem | ModuleItem | OpenItem)
            && comment.text() != "(**/**)";
        // In a type, a doc comment comes after what it is about.
        let is_too_early = around.iter().any(|it| matches!(it, TypeDeclaration | ValItem))
            && !around.contains(&Extension)
            && code_before(comment).is_some_and(|it| {
                matches!(it.kind(), Equals | Bar | LeftBrace | LeftBracket | OfKw | Colon | Star)
            });
        return (is_in_code || is_too_early).then_some(CommentFault::Unattached);
    }
    let before = touched(comment, SyntaxElement::prev_sibling_or_token);
    let after = touched(comment, SyntaxElement::next_sibling_or_token)?;
    match (before, after) {
        (Some(before), after) if takes_docs(&before) && takes_docs(&after) => {
            // After a constructor, the comment is that constructor's alone.
            let item = before.into_node()?;
            let is_of_constructor = item.kind() == TypeItem
                && item.last_token()?.parent_ancestors().any(|it| it.kind() == Variant);
            (!is_of_constructor).then_some(CommentFault::Ambiguous)
        }
        // Of several above an item, only the last is its own.
        (None, SyntaxElement::Token(next)) if next.kind() == Comment => {
            let item = touched(&next, SyntaxElement::next_sibling_or_token)?;
            (takes_docs(&item) || item.kind() == Comment).then_some(CommentFault::Unattached)
        }
        (Some(SyntaxElement::Token(previous)), SyntaxElement::Token(next))
            if previous.kind() == Comment && next.kind() == Comment =>
        {
            let item = touched(&next, SyntaxElement::next_sibling_or_token)?;
            takes_docs(&item).then_some(CommentFault::Unattached)
        }
        _ => None,
    }
}

/// The nearest code or doc comment in one direction, unless a blank line comes first.
fn touched(
    comment: &SyntaxToken,
    step: fn(&SyntaxElement) -> Option<SyntaxElement>,
) -> Option<SyntaxElement> {
    let others = std::iter::successors(step(&comment.clone().into()), step);
    others.take_while(|it| line_breaks(it) < 2).find(|it| match it {
        SyntaxElement::Token(it) if it.kind() == Comment => is_doc_comment(it.text()),
        _ => it.kind() != Whitespace,
    })
}

fn takes_docs(element: &SyntaxElement) -> bool {
    matches!(
        element.kind(),
        LetItem | TypeItem | ExceptionItem | ValItem | ModuleItem | ModuleTypeItem | OpenItem
    )
}

#[cfg(test)]
mod tests {
    use super::CommentFault::{self, *};
    use crate::{Source, SourceKind};

    #[track_caller]
    fn check(text: &str, expected: &[CommentFault]) {
        let found = Source::parse(text, SourceKind::Implementation).comment_faults();
        assert_eq!(Vec::from_iter(found.into_iter().map(|it| it.1)), expected);
    }

    #[test]
    fn marks_that_look_like_others() {
        check("let f = ( *) let n = (*) a *) 1", &[LooksLikeEnd, LooksLikeOperator]);
        check("let f = ( * ) let s = \"( *) (*)\"", &[]);
    }

    #[test]
    fn a_doc_comment_inside_an_expression() {
        check("let f x =\n  (** next *)\n  x + 1", &[Unattached]);
        check("let f x = (* (** a *) *) (**) (*** b *) x", &[]);
        check("type t = { a : int; (** a *) b : int }", &[]);
    }

    #[test]
    fn a_doc_comment_before_a_constructor_or_a_field() {
        check("type t =\n  (** a *)\n  | A\n  (** b *)\n  | B", &[Unattached]);
        check("type t = { (** a *) a : int } and u = A | (** b *) B", &[Unattached, Unattached]);
        check("module type S = sig val f : int (** a *) -> int end", &[]);
    }

    #[test]
    fn a_doc_comment_between_items() {
        check("let a = 1\n(** b *)\nlet b = 2", &[Ambiguous]);
        check("let a = 1\n\n(** b *)\nlet b = 2\n(** c *)\n\nlet c = 3", &[]);
        check("type t = A (** a *)\nlet b = 2", &[]);
        check("(** a *)\n(** b *)\n(** c *)\nlet c = 2", &[Unattached, Unattached]);
    }
}
