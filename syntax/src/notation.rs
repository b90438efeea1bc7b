//! The notation of lecture notes, and its translation to OCaml.

use rustc_hash::FxHashSet;

use crate::SyntaxKind::{self, *};
use crate::ast::{self, AstNode};
use crate::text::insert;
use crate::{SyntaxNode, SyntaxToken, TextEdit};

/// Whether a token is one that OCaml cannot read.
pub fn is_notation(kind: SyntaxKind, text: &str) -> bool {
    is_notation_with(kind, || text)
}

/// The parser asks this of every token, and the kind alone is enough for most.
#[inline]
pub(crate) fn is_notation_with<'t>(kind: SyntaxKind, text: impl FnOnce() -> &'t str) -> bool {
    match kind {
        Lambda | Forall => true,
        Arrow | Star => !text().is_ascii(),
        TypeVariable => text().contains(|c| ('α'..='ω').contains(&c)),
        _ => false,
    }
}

/// OCaml's name for a type that a λ's annotation writes with a capital.
pub fn base_type(name: &str) -> Option<&'static str> {
    match name {
        "B" | "Bool" => Some("bool"),
        "Int" => Some("int"),
        _ => None,
    }
}

/// The edits, in order, that turn all the notation under `node` into OCaml of the same meaning.
pub fn to_ocaml(node: &SyntaxNode) -> Vec<TextEdit> {
    let tokens = || node.descendants_with_tokens().filter_map(|element| element.into_token());
    let variables =
        tokens().filter(|it| it.kind() == TypeVariable).map(|it| it.to_string()).collect();
    let mut edits = Vec::new();
    for token in tokens() {
        let parent = token.parent().map(|parent| parent.kind());
        let text = match token.kind() {
            Lambda => {
                edits.extend(token.parent().and_then(|it| lambda(&it)).unwrap_or_default());
                continue;
            }
            Dot if parent == Some(ForallType) && next_non_trivia(&token) == Some(Forall) => {
                " ".into()
            }
            UpperName if is_base_type(&token) => {
                base_type(token.text()).unwrap_or(token.text()).into()
            }
            kind if !is_notation(kind, token.text()) => continue,
            Arrow => spaced(&token, "->"),
            Star => spaced(&token, "*"),
            TypeVariable => latin_variable(&token, &variables),
            _ => std::string::String::new(),
        };
        edits.push(TextEdit { range: token.text_range(), text });
    }
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    edits
}

/// `λx y:T. e` becomes `fun x (y:T) -> e`.
fn lambda(node: &SyntaxNode) -> Option<Vec<TextEdit>> {
    let token = |kind| node.children_with_tokens().find(|it| it.kind() == kind)?.into_token();
    let (lambda, keyword) = (ast::LambdaExpr::of(node)?, token(Lambda)?);
    let mut edits = vec![TextEdit { range: keyword.text_range(), text: spaced(&keyword, "fun") }];
    edits.extend(
        token(Dot).map(|dot| TextEdit { range: dot.text_range(), text: spaced(&dot, "->") }),
    );
    if let (Some(last), Some(annotation)) = (lambda.parameters().last(), lambda.annotation()) {
        edits.extend([insert(last.range().start(), "("), insert(annotation.range().end(), ")")]);
    }
    Some(edits)
}

fn is_base_type(token: &SyntaxToken) -> bool {
    token.parent().is_some_and(|path| {
        path.text_range() == token.text_range()
            && path.parent().is_some_and(|owner| owner.kind() == NamedType)
    })
}

fn next_non_trivia(token: &SyntaxToken) -> Option<SyntaxKind> {
    let later = std::iter::successors(token.next_token(), SyntaxToken::next_token);
    later.map(|token| token.kind()).find(|kind| !kind.is_trivia())
}

/// `text` with a space on each side where it could otherwise fuse with a neighbour of `token`.
fn spaced(token: &SyntaxToken, text: &str) -> std::string::String {
    let is_apart = |kind| {
        kind == Whitespace || (text == "fun" && matches!(kind, LeftParen | LeftBracket | Dot))
    };
    let left = token.prev_token().is_none_or(|token| is_apart(token.kind()));
    let right = token.next_token().is_none_or(|token| token.kind() == Whitespace);
    format!("{}{text}{}", if left { "" } else { " " }, if right { "" } else { " " })
}

/// `α₁` becomes `'a1`, with underscores added until none of the `others` has that name.
fn latin_variable(
    variable: &SyntaxToken,
    others: &FxHashSet<std::string::String>,
) -> std::string::String {
    const LETTERS: &[u8] = b"abcdezhqiklmnxoprjstufvyw";
    let spell = |c: char| match c {
        'α'..='ω' => LETTERS.get(c as usize - 'α' as usize).map(|&letter| char::from(letter)),
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        '\'' => Some('_'),
        _ => Some(c),
    };
    let joins_name = variable.prev_token().is_some_and(|token| {
        token.text().ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == '\'')
    });
    let mut name = "'".to_owned();
    name.extend(variable.text().trim_start_matches('\'').chars().filter_map(spell));
    while others.contains(&name) {
        name.push('_');
    }
    let precedes_name = variable.next_token().is_some_and(|token| {
        token.kind() == LowerName || token.kind() == UpperName || token.kind().is_keyword()
    });
    format!("{}{name}{}", if joins_name { " " } else { "" }, if precedes_name { " " } else { "" })
}
