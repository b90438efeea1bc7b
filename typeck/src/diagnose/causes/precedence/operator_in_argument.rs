//! `f n-1` or `f x::xs`. The missing spaces show that one argument was meant, but a call comes first.

use hindsight_syntax::SyntaxKind::*;

use crate::diagnose::causes::tokens::Tokens;
use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for first in
        clues.own.clone().filter(|&it| tokens.follows_expression(it) && !tokens[it].is_joined)
    {
        let Some(end) = tokens.atom_end(first) else { continue };
        let Some(last) =
            std::iter::successors(next_operand(tokens, end), |&it| next_operand(tokens, it)).last()
        else {
            continue;
        };
        let range = tokens.span(first, last);
        let message = "a call comes before any operator, so this argument needs parentheses";
        let taken = tokens.span(first, end);
        found.push(
            Cause::new(range, message)
                .label(taken, format!("only `{}` is the argument", clues.quote(taken)))
                .fix(
                    format!("Write `({})`", clues.quote(range)),
                    tokens.parenthesizing(first, last),
                )
                // In `f (x)::xs` the parentheses already show where the argument ends.
                .odds(if tokens.kind(end) == RightParen { LIKELY - 2.0 } else { LIKELY }),
        );
    }
}

/// The end of the operand after an operator that has no space on either side.
fn next_operand(tokens: &Tokens, end: usize) -> Option<usize> {
    let (operator, operand) = (tokens.get(end + 1)?, tokens.get(end + 2)?);
    let is_infix =
        matches!(operator.kind, Sign | Star | MultiplyOperator | ColonColon | AppendOperator);
    tokens.atom_end(end + 2).filter(|_| is_infix && operator.is_joined && operand.is_joined)
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn arithmetic_and_cons() {
        mends(
            "let rec copy x n = if n = 0 then [] else x :: copy x «n-1→(n-1)»",
            "needs parentheses",
        );
        mends(
            "let rec go l acc = match l with [] -> acc | h :: t -> go t «h::acc→(h::acc)»",
            "needs parentheses",
        );
        mends(
            "let rec go n acc = if n = 0 then acc else go «n-1→(n-1)» (acc * 2)",
            "needs parentheses",
        );
    }
}
