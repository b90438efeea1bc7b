//! A `;` does not end a `match`, a `try` or a `fun`, so what follows becomes part of its last case
//! or of its body.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::{SyntaxNode, TextRange};

use super::{column, first_token, leading_column};
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};
use crate::diagnose::trial::parenthesizing;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let text = clues.trials.text;
    for node in clues.item.descendants() {
        found.extend(contradiction(&node, text));
        let Some(second) = last_steps(&node).nth(1) else { continue };
        let mut around =
            node.ancestors().skip(1).skip_while(|it| matches!(it.kind(), InfixExpr | TupleExpr));
        let (what, log_odds) = match around.next().map(|it| it.kind()) {
            Some(ListExpr | ArrayExpr) => ("the next element", LIKELY),
            Some(FieldValue) => ("the next field", LIKELY),
            _ if node.kind() == FunExpr => continue,
            _ => ("the next step", PLAUSIBLE - 1.0),
        };
        found.extend(cause(&node, &second, what, text).map(|it| it.odds(log_odds)));
    }
}

/// A `match` or a `try` whose last case has a step that is lined up with the keyword.
pub(super) fn contradiction(node: &SyntaxNode, text: &str) -> Option<Cause> {
    if !matches!(node.kind(), MatchExpr | TryExpr) {
        return None;
    }
    let keyword = leading_column(text, node.text_range().start())?;
    let mut steps = last_steps(node);
    if column(text, steps.next()?.text_range().start()) <= keyword {
        return None;
    }
    let outside = steps
        .find(|it| leading_column(text, it.text_range().start()).is_some_and(|it| it <= keyword))?;
    cause(node, &outside, "the next step", text)
}

fn cause(node: &SyntaxNode, outside: &SyntaxNode, what: &str, text: &str) -> Option<Cause> {
    let keyword = &text[first_token(node)];
    let part = if node.kind() == FunExpr { "body" } else { "last case" };
    let kept =
        TextRange::new(node.text_range().start(), outside.prev_sibling()?.text_range().end());
    Some(
        Cause::new(
            first_token(node),
            format!("a `;` does not end this `{keyword}`, so its {part} takes {what} too"),
        )
        .label(first_token(outside), format!("this is part of the {part}"))
        .fix(format!("Put the `{keyword}` in parentheses"), parenthesizing(kept)),
    )
}

/// The steps of the sequence that `node` ends with, if it is a construct that reaches past a `;`.
fn last_steps(node: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> {
    let body = match node.kind() {
        MatchExpr | TryExpr | FunctionExpr => node.last_child().and_then(|it| it.last_child()),
        FunExpr => node.last_child(),
        _ => None,
    };
    body.filter(|it| it.kind() == SequenceExpr).into_iter().flat_map(|it| it.children())
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{is_quiet, mends, warns};

    #[test]
    fn a_step_after_a_match_or_a_try() {
        mends(
            "let f o =\n  «→(»match o with\n  | Some n -> print_int n\n  | None -> ()«→)»;\n  1",
            "the next step",
        );
        let marked = "let f s =\n  «→(»try print_int (int_of_string s)\n  with _ -> print_string s«→)»;\n  print_newline ()";
        warns(marked, "misleading-indentation", "this `try`");
        is_quiet(
            "let f o =\n  match o with\n  | None -> ()\n  | Some n ->\n  print_int n;\n  print_int n",
            "misleading-indentation",
        );
    }

    #[test]
    fn functions_in_a_list() {
        let test = "let ( >:: ) (name : string) (f : unit -> unit) = (name, f)\n";
        mends(
            &format!("{test}let l = [\"a\" >:: «→(»fun _ -> ()«→)»; \"b\" >:: fun _ -> ()]"),
            "the next element",
        );
    }
}
