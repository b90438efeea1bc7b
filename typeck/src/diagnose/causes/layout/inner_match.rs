//! A `match` or a `try` inside a case, which takes all the cases after it.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::{SyntaxNode, SyntaxToken, TextRange};

use super::{column, first_token, leading_column};
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};
use crate::diagnose::trial::parenthesizing;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let text = clues.trials.text;
    for node in clues.item.descendants().filter(|it| outer_case(it).is_some()) {
        found.extend(contradiction(&node, text).map(|it| it.odds(LIKELY + 2.0)));
        // With no help from the layout, a pattern of the wrong type shows where the cases part.
        let has_wrong_pattern = |case: &SyntaxNode| {
            let pattern = case.first_child().map(|it| it.text_range()).unwrap_or_default();
            clues
                .mismatches()
                .any(|it| pattern.contains_range(clues.trials.map.range(it.reason.node)))
        };
        let stray = cases(&node).skip(1).find(has_wrong_pattern);
        found.extend(
            stray.and_then(|it| cause(&node, &it, text)).map(|it| it.odds(PLAUSIBLE + 1.0)),
        );
    }
}

/// An inner `match` with a later case that is lined up with the cases of the outer one.
pub(super) fn contradiction(node: &SyntaxNode, text: &str) -> Option<Cause> {
    // A first case with no `|` is usually indented to where its pattern would be after one.
    let bar_column = |case: &SyntaxNode| match bar_of(case) {
        Some(bar) => column(text, bar.text_range().start()),
        None => column(text, case.text_range().start()).saturating_sub(2),
    };
    let (outer, inner) = (bar_column(&outer_case(node)?), bar_column(&cases(node).next()?));
    let is_outer = |case: &SyntaxNode| {
        bar_of(case).and_then(|it| leading_column(text, it.text_range().start())) == Some(outer)
    };
    cause(node, &cases(node).skip(1).find(is_outer).filter(|_| outer < inner)?, text)
}

fn cause(inner: &SyntaxNode, stray: &SyntaxNode, text: &str) -> Option<Cause> {
    let keyword = &text[first_token(inner)];
    let kept = TextRange::new(inner.text_range().start(), stray.prev_sibling()?.text_range().end());
    Some(
        Cause::new(
            first_token(inner),
            format!("this inner `{keyword}` takes the later cases of the outer one too"),
        )
        .label(
            stray.first_child()?.text_range(),
            format!("this case goes to the inner `{keyword}`"),
        )
        .fix(format!("Put the inner `{keyword}` in parentheses"), parenthesizing(kept)),
    )
}

fn cases(node: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> {
    node.children().filter(|it| it.kind() == Case)
}

/// If `node` has cases, the case that ends with it.
fn outer_case(node: &SyntaxNode) -> Option<SyntaxNode> {
    if !matches!(node.kind(), MatchExpr | TryExpr | FunctionExpr) {
        return None;
    }
    let mut ending_here =
        node.ancestors().take_while(|it| it.text_range().end() == node.text_range().end());
    ending_here.find(|it| it.kind() == Case)
}

fn bar_of(case: &SyntaxNode) -> Option<SyntaxToken> {
    let mut before =
        std::iter::successors(case.prev_sibling_or_token(), |it| it.prev_sibling_or_token());
    before.find(|it| !it.kind().is_trivia())?.into_token().filter(|it| it.kind() == Bar)
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{is_quiet, mends, warns};

    #[test]
    fn when_the_types_differ() {
        let inner = "«→(»match n with\n    | 0 -> 1\n    | _ -> 2«→)»";
        mends(
            &format!("let f o n =\n  match o with\n  | Some _ ->\n    {inner}\n  | None -> 3"),
            "inner `match`",
        );
        mends(
            "let f o =\n  match o with\n  | Some s -> «→(»try int_of_string s with _ -> 0«→)»\n  | None -> 3",
            "inner `try`",
        );
        mends(
            "let f o n = match o with Some _ -> «→(»match n with 0 -> 1 | _ -> 2«→)» | None -> 3",
            "inner `match`",
        );
    }

    #[test]
    fn in_valid_code() {
        let marked = "let f a b =\n  match a with\n  | [] ->\n    «→(»match b with\n    | [] -> 0\n    | _ -> 1«→)»\n  | _ :: _ -> 2";
        warns(marked, "misleading-indentation", "inner `match`");
        is_quiet(
            "let f a b =\n  match a with\n  | 0 -> 0\n  | _ -> match b with\n  | [] -> 0\n  | _ -> 1",
            "misleading-indentation",
        );
    }
}
