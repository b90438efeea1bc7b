//! Finds attributes such as `[@warning "-8"]`, and the code that each is about.
//!
//! An attribute is one token of trivia, so what it belongs to is worked out from the token before it.

use rowan::{TextRange, TextSize};

use crate::SyntaxKind::*;
use crate::{Source, SyntaxNode, SyntaxToken, literal};

/// An attribute whose payload is one string.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct StringAttribute<'a> {
    /// Without any `ocaml.` before it.
    pub name: &'a str,
    pub value: std::string::String,
    /// The code that it is about.
    pub scope: TextRange,
}

/// One such as `[@@points 2]`, which follows a definition.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ItemAttribute<'a> {
    pub name: &'a str,
    pub payload: &'a str,
    pub range: TextRange,
    /// The clause or the item that it is about, if it follows one.
    pub scope: Option<TextRange>,
}

/// An attribute of any kind, as it is written.
struct Written<'a> {
    /// How many `@` it starts with.
    level: usize,
    name: &'a str,
    payload: &'a str,
    token: SyntaxToken,
    /// Where the token's own tree starts in the text.
    offset: TextSize,
}

impl Source {
    /// The attributes with one of these names, in the order of the text.
    pub fn string_attributes<'a>(&self, names: &[&'a str]) -> Vec<StringAttribute<'a>> {
        let read = |Written { level, name, payload, token, offset }| {
            let name = *names.iter().find(|&&it| it == name)?;
            let value = std::string::String::from_utf8(literal::string(payload)?).ok()?;
            let scope = match level {
                1 => node_marked_by(&token)?.text_range() + offset,
                2 => item_before(&token)?.text_range() + offset,
                _ => {
                    let block = token.parent().filter(|it| it.kind().is_block());
                    let end = block
                        .map_or(TextSize::of(self.text()), |it| it.text_range().end() + offset);
                    TextRange::new(token.text_range().end() + offset, end)
                }
            };
            Some(StringAttribute { name, value, scope })
        };
        self.attributes(|it| names.contains(&it)).filter_map(read).collect()
    }

    /// In the order of the text.
    pub fn item_attributes(&self) -> Vec<ItemAttribute<'_>> {
        let read = |Written { name, payload, token, offset, .. }| {
            let scope = item_before(&token).map(|it| it.text_range() + offset);
            ItemAttribute { name, payload, range: token.text_range() + offset, scope }
        };
        self.attributes(|_| true).filter(|it| it.level == 2).map(read).collect()
    }

    /// The text is searched, since most files have few attributes and a walk of the tree is slower.
    fn attributes(&self, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = Written<'_>> {
        let text = self.text();
        text.match_indices('@').filter_map(move |(at, _)| {
            let start = text[..at].strip_suffix('[')?.len();
            let after_signs = text[at..].trim_start_matches('@');
            let rest = after_signs.trim_start();
            let rest = rest.strip_prefix("ocaml.").unwrap_or(rest);
            let after_name =
                rest.trim_start_matches(|it: char| it.is_alphanumeric() || "_.'".contains(it));
            let name = Some(&rest[..rest.len() - after_name.len()]).filter(|it| is_wanted(it))?;
            let (token, offset) = self.token_in_context(TextSize::new(start as u32))?;
            let range = token.text_range() + offset;
            if token.kind() != Attribute || usize::from(range.start()) != start {
                return None;
            }
            let payload = text
                .get(text.len() - after_name.len()..range.end().into())?
                .strip_suffix(']')?
                .trim();
            Some(Written {
                level: text.len() - at - after_signs.len(),
                name,
                payload,
                token,
                offset,
            })
        })
    }
}

pub(crate) fn code_before(token: &SyntaxToken) -> Option<SyntaxToken> {
    let mut earlier = std::iter::successors(token.prev_token(), SyntaxToken::prev_token);
    earlier.find(|it| !it.kind().is_trivia())
}

/// The nodes that end with `token`, innermost first.
fn nodes_ending_with(token: &SyntaxToken) -> impl Iterator<Item = SyntaxNode> {
    let end = token.text_range().end();
    let ancestors = token.parent_ancestors().filter(|it| it.kind() != SourceFile);
    ancestors.take_while(move |it| it.text_range().end() == end)
}

/// What `[@@name]` follows: one clause of a `let` or a `type`, or else a whole item.
fn item_before(attribute: &SyntaxToken) -> Option<SyntaxNode> {
    let nodes = Vec::from_iter(nodes_ending_with(&code_before(attribute)?));
    let clause = nodes.iter().rfind(|it| matches!(it.kind(), Binding | TypeDeclaration));
    clause.or(nodes.last()).cloned()
}

/// What `[@name]` is about: the construct whose keyword it follows, or else what stands before it.
fn node_marked_by(attribute: &SyntaxToken) -> Option<SyntaxNode> {
    let before = code_before(attribute)?;
    let parent = before.parent()?;
    match before.kind() {
        LetKw | AndKw | TypeKw | Semicolon => {
            let is_after = |it: &SyntaxNode| it.text_range().start() > before.text_range().start();
            match (before.kind(), parent.children().find(is_after)) {
                (Semicolon, _) => parent.children().take_while(|it| !is_after(it)).last(),
                (_, Some(clause)) if matches!(clause.kind(), Binding | TypeDeclaration) => {
                    Some(clause)
                }
                _ => Some(parent),
            }
        }
        kind if kind.is_keyword() && !matches!(kind, EndKw | DoneKw | TrueKw | FalseKw) => {
            Some(parent)
        }
        _ => nodes_ending_with(&before).take_while(|it| !reaches_past_attribute(it)).last(),
    }
}

/// Whether an attribute after the last part of this node belongs to that part alone.
fn reaches_past_attribute(node: &SyntaxNode) -> bool {
    matches!(
        node.kind(),
        Case | Binding
            | LetExpr
            | LetItemExpr
            | LetOperatorExpr
            | FunExpr
            | LambdaExpr
            | IfExpr
            | SequenceExpr
            | Variants
            | TypeDeclaration
            | ModuleItem
            | ExprItem
    )
}

#[cfg(test)]
mod tests {
    use crate::{Source, SourceKind};

    /// `@` stands for `@w "x"`.
    #[track_caller]
    fn check(text: &str, expected: &[&str]) {
        let text = text.replace("@]", "@w \"x\"]");
        let found = Source::parse(&*text, SourceKind::Implementation).string_attributes(&["w"]);
        let scopes = found.iter().map(|it| text[it.scope].replace("@w \"x\"]", "@]"));
        assert_eq!(Vec::from_iter(scopes), expected);
    }

    #[test]
    fn a_floating_one_lasts_to_the_end_of_its_structure() {
        check("let a = 1 [@@@] let b = 2", &[" let b = 2"]);
        check("module M = struct [@@@] let a = 1 end let b = 2", &[" let a = 1 end"]);
    }

    #[test]
    fn after_an_item() {
        check(
            "let a = 1 [@@] and b = let c = 2 [@@] in c [@@]",
            &["a = 1", "c = 2", "b = let c = 2 [@@] in c"],
        );
        check("type t = A | B [@@] open M [@@]", &["t = A | B", "open M"]);
        check("module M = struct let a = 1 end [@@]", &["module M = struct let a = 1 end"]);
    }

    #[test]
    fn after_a_keyword() {
        check("let[@] rec f x = x and g = 1", &["f x = x"]);
        check("let f x = match[@] x with 1 -> 2", &["match[@] x with 1 -> 2"]);
    }

    #[test]
    fn after_an_expression_or_a_member() {
        check("let f (x [@]) = a; g (x) [@]", &["x", "g (x)"]);
        check("type t = A | B of int [@]", &["B of int"]);
        check("type t = { a : int; [@] b : int [@] }", &["a : int", "b : int"]);
    }

    #[test]
    fn not_in_comments_or_strings_or_with_another_name() {
        check("(* [@@@] *) let s = {|[@@@]|} [@@wide \"x\"] [@@w 1]", &[]);
    }
}
