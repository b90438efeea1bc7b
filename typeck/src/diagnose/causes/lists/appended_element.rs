//! `rev t @ h`, where `h` is the head of a list. It is valid, but only for lists of lists.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::SyntaxNode;
use hindsight_syntax::text::replace;

use crate::diagnose::causes::{Cause, Clues, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for infix in clues.items_so_far().flat_map(|it| it.descendants()) {
        let mut tokens = infix.children_with_tokens().filter_map(|it| it.into_token());
        let Some(operator) = tokens.find(|it| infix.kind() == InfixExpr && it.text() == "@") else {
            continue;
        };
        let cause = |element: &SyntaxNode| {
            let name = clues.quote(element.text_range());
            Cause::new(
                element.text_range(),
                format!("`@` joins two lists, but `{name}` is one element"),
            )
            .odds(PLAUSIBLE + 1.0)
        };
        if let Some(right) = infix.last_child().filter(is_head_of_a_list) {
            let edits = clues.trials.surrounding(right.text_range(), "[", "]");
            found.push(cause(&right).fix(format!("Write `[{right}]`"), edits));
        } else if let Some(left) = infix.first_child().filter(is_head_of_a_list) {
            found.push(cause(&left).fix("Use `::`", [replace(operator.text_range(), "::")]));
        }
    }
}

/// Whether an expression is the `h` of the pattern `h :: t` of the nearest case.
fn is_head_of_a_list(expr: &SyntaxNode) -> bool {
    let pattern = expr.ancestors().find(|it| it.kind() == Case).and_then(|it| it.first_child());
    let conses =
        pattern.iter().flat_map(SyntaxNode::descendants).filter(|it| it.kind() == ConsPattern);
    let mut heads = conses.filter_map(|it| it.first_child());
    expr.kind() == NameExpr && heads.any(|it| it.text() == expr.text())
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn shown_by_a_later_use() {
        let used = "let a = f [1; 2]\nlet b = f [3]";
        mends(
            &format!("let rec f = function [] -> [] | h :: t -> f t @ «h→[h]»\n{used}"),
            "one element",
        );
        mends(
            &format!("let rec f = function [] -> [] | h :: t -> h «@→::» f t\n{used}"),
            "one element",
        );
    }
}
