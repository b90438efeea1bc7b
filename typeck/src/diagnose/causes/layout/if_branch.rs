//! Several steps in a branch of an `if`, which takes only the first: a `;` ends it.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::{SyntaxNode, TextRange};

use super::{column, first_token, indentation, leading_column};
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY};
use crate::diagnose::trial::parenthesizing;

const TITLE: &str = "Put the steps of the branch in parentheses";

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.item.descendants().filter_map(|it| contradiction(&it, clues.trials.text)));
    let tokens = &clues.tokens;
    for keyword in clues.each(ElseKw).filter(|_| clues.error.is_some()) {
        let has_last_semicolon = tokens.kind_before(keyword) == Semicolon;
        if has_last_semicolon {
            let message = "this `;` ends the `if`, so the `else` has nothing to belong to";
            let cause = Cause::new(tokens[keyword - 1].range, message);
            found.push(
                cause
                    .fix("Remove the `;`", [tokens.removing(keyword - 1, keyword - 1)])
                    .odds(CERTAIN),
            );
        }
        let thens = (clues.own.start..keyword).rev().filter(|&it| tokens.kind(it) == ThenKw);
        for (distance, then) in thens.take(3).enumerate() {
            let steps = std::iter::successors(Some(then + 1), |&it| {
                Some(tokens.next_outside_brackets(it)).filter(|&it| it < keyword)
            });
            let Some(semicolon) =
                steps.into_iter().find(|&it| tokens.kind(it) == Semicolon && it + 1 < keyword)
            else {
                continue;
            };
            let message = "this `;` ends the `if`: several steps after `then` need parentheses";
            let cause = Cause::new(tokens[semicolon].range, message)
                .label(tokens[keyword].range, "so this has no `if`");
            found.push(
                cause
                    .fix(TITLE, tokens.parenthesizing(then + 1, keyword - 1))
                    .odds(LIKELY + 1.0 - 2.0 * distance as f32),
            );
        }
    }
}

/// An `if` in a sequence, where the next steps are lined up with its last branch.
pub(super) fn contradiction(node: &SyntaxNode, text: &str) -> Option<Cause> {
    if node.kind() != IfExpr || node.parent()?.kind() != SequenceExpr {
        return None;
    }
    let last_branch = |it: &SyntaxNode| it.last_child().filter(|_| it.kind() == IfExpr);
    let branch = std::iter::successors(last_branch(node), last_branch).last()?;
    let start = branch.text_range().start();
    let branch_column = column(text, start);
    // `if … then` or `else` may start the line of the branch, or be on the line above it.
    let keyword = branch.first_token()?.prev_token()?.text_range().start();
    if matches!(branch.kind(), ParenExpr)
        || branch_column
            <= indentation(text, keyword).max(indentation(text, node.text_range().start()))
    {
        return None;
    }
    let is_lined_up =
        |it: &SyntaxNode| leading_column(text, it.text_range().start()) == Some(branch_column);
    let later = || {
        std::iter::successors(node.next_sibling(), SyntaxNode::next_sibling).take_while(is_lined_up)
    };
    let message = "this step is indented as part of the `if`, but the `;` before it ends the `if`";
    Some(
        Cause::new(first_token(&later().next()?), message)
            .label(first_token(node), "the branch of this `if` has only one step")
            .fix(TITLE, parenthesizing(branch.text_range().cover(later().last()?.text_range()))),
    )
}

/// The reverse: a branch that is a `let` takes the next steps, though they are lined up with the `if`.
pub(super) fn let_takes_next_step(node: &SyntaxNode, text: &str) -> Option<Cause> {
    let branch = node.last_child().filter(|it| node.kind() == IfExpr && it.kind() == LetExpr)?;
    let keyword = leading_column(text, node.text_range().start())?;
    let inner = |it: &SyntaxNode| it.last_child().filter(|_| it.kind() == LetExpr);
    let body = std::iter::successors(inner(&branch), inner).last()?;
    let mut steps = Some(body).filter(|it| it.kind() == SequenceExpr)?.children();
    if column(text, steps.next()?.text_range().start()) <= keyword {
        return None;
    }
    let is_outside =
        |it: &SyntaxNode| leading_column(text, it.text_range().start()) == Some(keyword);
    let outside = steps.find(is_outside)?;
    let kept = branch.text_range().start();
    let kept = TextRange::new(kept, outside.prev_sibling()?.text_range().end());
    let message = "this step is indented as if after the `if`, but it is part of the branch";
    Some(
        Cause::new(first_token(&outside), message)
            .label(first_token(&branch), "a `;` does not end this `let`")
            .fix(TITLE, parenthesizing(kept)),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{is_quiet, mends, warns};

    #[test]
    fn before_an_else() {
        mends("let f c =\n  if c then print_int 1«;→»\n  else print_int 2", "ends the `if`");
        mends(
            "let f c =\n  if c then\n    «→(»print_int 1;\n    print_int 2«→)»\n  else ()",
            "several steps",
        );
    }

    #[test]
    fn a_let_in_a_branch() {
        let code = "misleading-indentation";
        let start = "let f c =\n  if c then\n    ";
        warns(
            &format!("{start}«→(»let n = 1 in\n    print_int n«→)»;\n  print_int 2"),
            code,
            "part of the branch",
        );
        is_quiet(&format!("{start}let n = 1 in\n    print_int n;\n    print_int 2"), code);
        is_quiet(
            "let f c =\n  if c then () else let n = 1 in\n  print_int n;\n  print_int 2",
            code,
        );
    }

    #[test]
    fn in_valid_code() {
        let marked =
            "let f c =\n  if c then\n    «→(»print_int 1;\n    print_int 2«→)»;\n  print_int 3";
        warns(marked, "misleading-indentation", "part of the `if`");
        is_quiet(
            "let f c =\n  if c then\n    print_int 1;\n  print_int 2",
            "misleading-indentation",
        );
        is_quiet("let f c =\n  if c then\n  print_int 1;\n  print_int 2", "misleading-indentation");
    }
}
