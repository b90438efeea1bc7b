//! The ranges of several lines that an editor can fold.

use std::iter::Peekable;

use hindsight_syntax::SyntaxKind::{self, *};
use hindsight_syntax::ast::{Node, NodeOrToken};
use hindsight_syntax::{Source, TextRange};
use memchr::Memchr2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    Code(TextRange),
    Comment(TextRange),
}

/// Outermost first. Of those that start on one line, only the outermost is given.
pub fn folds(source: &Source) -> Vec<Fold> {
    let breaks = memchr::memchr2_iter(b'\n', b'\r', source.text().as_bytes()).peekable();
    let mut search = Search { breaks, last_fold_at: None, folds: Vec::new() };
    search.inside(Node::root(&source.tree().green()));
    search.folds
}

/// A walk in the order of the text, which skips whatever is on one line.
struct Search<'t> {
    /// The line breaks from the current element on.
    breaks: Peekable<Memchr2<'t>>,
    /// The end of the line on which the last fold starts.
    last_fold_at: Option<usize>,
    folds: Vec<Fold>,
}

impl Search<'_> {
    fn inside(&mut self, parent: Node) {
        for (index, element) in parent.elements().enumerate() {
            match element {
                NodeOrToken::Token(token) if token.kind() == Comment => {
                    self.add(Fold::Comment(token.range()))
                }
                NodeOrToken::Token(keyword)
                    if parent.kind() == IfExpr && matches!(keyword.kind(), ThenKw | ElseKw) =>
                {
                    let mut later = parent.elements().skip(index + 1);
                    let next =
                        later.find(|it| it.as_token().is_none_or(|it| !it.kind().is_trivia()));
                    // An `else if` folds at its own `then`.
                    if let Some(NodeOrToken::Node(branch)) = next
                        && (branch.kind() != IfExpr || keyword.kind() == ThenKw)
                    {
                        self.add(Fold::Code(keyword.range().cover(branch.range())));
                    }
                }
                NodeOrToken::Node(node) if self.first_break_in(node.range()).is_some() => {
                    if can_fold(node.kind()) {
                        self.add(Fold::Code(node.range()));
                    }
                    self.inside(node);
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, fold: Fold) {
        let (Fold::Code(range) | Fold::Comment(range)) = fold;
        if let Some(line_end) = self.first_break_in(range)
            && self.last_fold_at.replace(line_end) != Some(line_end)
        {
            self.folds.push(fold);
        }
    }

    fn first_break_in(&mut self, range: TextRange) -> Option<usize> {
        while self.breaks.next_if(|&at| at < range.start().into()).is_some() {}
        self.breaks.peek().copied().filter(|&at| at < range.end().into())
    }
}

fn can_fold(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        Binding
            | TypeDeclaration
            | ExprItem
            | ModuleItem
            | ModuleTypeItem
            | StructModule
            | SigModuleType
            | MatchExpr
            | FunctionExpr
            | FunExpr
            | TryExpr
            | Case
            | ForExpr
            | WhileExpr
            | ParenExpr
            | ListExpr
            | ArrayExpr
            | RecordExpr
            | ValItem
            | ExceptionItem
            | LambdaExpr
            | ObjectExpr
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn branches_and_specifications_fold() {
        let text = "module type S = sig\nval f :\nint end\nlet f x =\nif x then\n1\nelse if x then\n2\nelse\n3";
        let shown = folds(Fixture::new(text).source())
            .into_iter()
            .map(|(Fold::Code(it) | Fold::Comment(it))| &text[it]);
        let shown: Vec<_> = shown.filter(|it| it.len() < 20).collect();
        assert_eq!(shown, ["val f :\nint", "then\n1", "then\n2", "else\n3"]);
    }

    #[test]
    fn one_fold_starts_on_a_line() {
        let text = "(* a\nb *)\nlet one = 1\nlet f = function\n| 0 ->\n 1";
        let shown = folds(Fixture::new(text).source()).into_iter().map(|fold| match fold {
            Fold::Code(range) | Fold::Comment(range) => &text[range],
        });
        assert_eq!(
            shown.map(|it| it.trim_start_matches("| ")).collect::<Vec<_>>(),
            ["(* a\nb *)", "f = function\n| 0 ->\n 1", "0 ->\n 1"]
        );
    }
}
