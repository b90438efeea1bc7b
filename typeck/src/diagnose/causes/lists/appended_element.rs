//! `rev t @ h` or `rev t :: h`, where `h` is the head of a list. The first is valid, but only for lists
//! of lists.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::SyntaxNode;
use hindsight_syntax::text::replace;

use crate::diagnose::causes::{Cause, Clues, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.item.descendants().filter_map(|it| consed_last(clues, &it)));
    for infix in clues.nodes_so_far(&[InfixExpr]) {
        let mut tokens = infix.children_with_tokens().filter_map(|it| it.into_token());
        let Some(operator) = tokens.find(|it| it.text() == "@") else {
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
        let is_element = |it: &SyntaxNode| is_head_of_a_list(it) || has_type_of_element(clues, it);
        if let Some(right) = infix.last_child().filter(is_element) {
            let edits = clues.trials.surrounding(right.text_range(), "[", "]");
            found.push(cause(&right).fix(format!("Write `[{right}]`"), edits));
        } else if let Some(left) = infix.first_child().filter(is_head_of_a_list) {
            found.push(cause(&left).fix("Use `::`", [replace(operator.text_range(), "::")]));
        }
    }
}

fn consed_last(clues: &Clues, infix: &SyntaxNode) -> Option<Cause> {
    infix.first_child().filter(|it| it.kind() == ApplyExpr)?;
    let element = infix.last_child().filter(is_head_of_a_list)?.text_range();
    let mut tokens = infix.children_with_tokens().filter_map(|it| it.into_token());
    let operator = tokens.find(|it| it.text() == "::")?.text_range();
    let message = "`::` puts one element in front of a list, but here the list comes first";
    let edits =
        clues.trials.surrounding(element, "[", "]").into_iter().chain([replace(operator, "@")]);
    let title = format!("Add at the end: `@ [{}]`", clues.quote(element));
    let cause = Cause { makes_infinite_type: true, ..Cause::new(operator, message) };
    Some(cause.fix(title, edits).odds(PLAUSIBLE + 1.0).guess())
}

/// Whether a variable fails because it has the type of one element of the list that is wanted.
fn has_type_of_element(clues: &Clues, expr: &SyntaxNode) -> bool {
    expr.kind() == NameExpr
        && clues.mismatches().any(|it| {
            clues.trials.map.range(it.reason.node) == expr.text_range()
                && it.expected.arguments() == std::slice::from_ref(&it.actual)
        })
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
