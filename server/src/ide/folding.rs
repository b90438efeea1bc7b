//! The ranges of several lines that an editor can fold.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::{Source, TextRange};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    Code(TextRange),
    Comment(TextRange),
}

/// Outermost first. Of those that start on one line, only the outermost is given.
pub fn folds(source: &Source) -> Vec<Fold> {
    let text = source.text();
    let breaks: Vec<usize> = text.match_indices(['\n', '\r']).map(|(at, _)| at).collect();
    let line = |offset| breaks.partition_point(|&at| at < usize::from(offset));
    let mut last_line = None;
    let folds = source.tree().descendants_with_tokens().filter_map(|element| {
        let range = element.text_range();
        let fold = match element.kind() {
            Comment => Fold::Comment(range),
            Binding | TypeDeclaration | ExprItem | ModuleItem | ModuleTypeItem | StructModule
            | SigModuleType | MatchExpr | FunctionExpr | FunExpr | TryExpr | Case | ForExpr
            | WhileExpr | ParenExpr | ListExpr | ArrayExpr | RecordExpr | ValItem
            | ExceptionItem | LambdaExpr | ObjectExpr => Fold::Code(range),
            ThenKw | ElseKw => {
                let mut later = std::iter::successors(element.next_sibling_or_token(), |it| {
                    it.next_sibling_or_token()
                });
                // An `else if` folds at its own `then`.
                let branch = later
                    .find(|it| !it.kind().is_trivia())
                    .filter(|it| it.kind() != IfExpr || element.kind() == ThenKw)?;
                Fold::Code(range.cover(branch.text_range()))
            }
            _ => return None,
        };
        let (Fold::Code(range) | Fold::Comment(range)) = fold;
        let first = line(range.start());
        (first < line(range.end()) && last_line.replace(first) != Some(first)).then_some(fold)
    });
    folds.collect()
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
