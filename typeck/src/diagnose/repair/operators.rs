//! Repairs of a wrong operator, such as `+` for `+.` or `::` for `@`.

use hindsight_syntax::{TextEdit, TextRange};

use super::{Proposals, Slip, builtin_name, insert, replace};
use crate::hir::{Expr, ExprId, Literal};

/// Each operator that was written, and the operators that may have been meant.
const MISTAKEN_FOR: [(&str, &[(&str, Slip)]); 13] = {
    use Slip::*;
    [
        (
            "+",
            &[
                ("+.", NumberOperator),
                ("^", JoinOperator),
                ("@", JoinOperator),
                ("::", JoinOperator),
            ],
        ),
        ("+.", &[("+", NumberOperator), ("^", JoinOperator)]),
        ("-", &[("-.", NumberOperator)]),
        ("-.", &[("-", NumberOperator)]),
        ("*", &[("*.", NumberOperator)]),
        ("*.", &[("*", NumberOperator)]),
        ("/", &[("/.", NumberOperator)]),
        ("/.", &[("/", NumberOperator)]),
        (
            "^",
            &[("@", JoinOperator), ("::", JoinOperator), ("**", JoinOperator), ("+", JoinOperator)],
        ),
        ("@", &[("::", AppendForCons), ("^", JoinOperator), ("+", JoinOperator)]),
        ("::", &[("@", ConsForAppend), ("^", JoinOperator), ("+", JoinOperator)]),
        ("=", &[(":=", Assignment), ("<-", Assignment)]),
        (":=", &[("<-", Assignment)]),
    ]
};

/// Each operation's operator for integers, for floats and for strings.
const ARITHMETIC: [[&str; 3]; 4] =
    [["+", "+.", "^"], ["-", "-.", ""], ["*", "*.", ""], ["/", "/.", ""]];

impl Proposals<'_> {
    pub(super) fn operators(&mut self, expr: ExprId) {
        if let Expr::Apply { function, .. } = self.trials.body[expr]
            && let range = self.trials.bare(function)
            && let Some(other) = [("-", "-."), ("-.", "-")]
                .iter()
                .find(|(sign, _)| *sign == self.trials.slice(range))
        {
            self.propose(
                Slip::NumberOperator,
                format!("Use `{}`", other.1),
                [replace(range, other.1)],
            )
            .focus = Some(range);
        }
        let Some((operator, left, right)) = self.trials.as_infix(expr) else { return };
        let written = self.trials.slice(operator);
        let (whole, [a, b]) =
            (self.trials.bare(expr), [left, right].map(|it| self.trials.outer(it)));
        let end = TextRange::new(a.end(), b.end());
        if written == "::" && self.trials.slice(b) == "[]" && !self.trials.slice(end).contains("(*")
        {
            self.propose(Slip::ExtraEmptyList, "Remove `:: []`".into(), [replace(end, "")]).focus =
                Some(operator.cover(b));
            return;
        }
        for &(meant, slip) in
            MISTAKEN_FOR.iter().filter(|(it, _)| *it == written).flat_map(|(_, all)| *all)
        {
            // Where nothing is known of the operands any operator fits, so that shows nothing.
            let operand = [("^", "string"), ("+", "int")]
                .into_iter()
                .find(|it| it.0 == meant && slip == Slip::JoinOperator);
            if meant == "+" && self.is_power(expr)
                || operand.is_some_and(|(_, ty)| {
                    [left, right]
                        .iter()
                        .all(|&it| builtin_name(&self.trials.type_of(it)) != Some(ty))
                })
            {
                continue;
            }
            self.propose(slip, format!("Use `{meant}`"), [replace(operator, meant)]).focus =
                Some(operator);
        }
        if written == "::" {
            let edits = [replace(operator, "@"), insert(b.start(), "["), insert(b.end(), "]")];
            self.rewrite(Slip::ConsAtTheEnd, whole, "Add at the end", edits).focus = Some(operator);
        }
        // In `rev t :: h` the order is meant, and a swap would silently reverse the result.
        let is_order_meant =
            written == "::" && matches!(self.trials.body[left], Expr::Apply { .. });
        let is_pipeline = matches!(written, "|>" | "@@")
            && [left, right].iter().any(|&it| self.trials.as_infix(it).is_some());
        if matches!(written, "::" | ":=" | "|>" | "@@") && !is_order_meant && !is_pipeline {
            self.rewrite(
                Slip::SwappedOperands,
                whole,
                "Swap the two sides",
                self.trials.swapping(a, b),
            );
        }
        for (kind, name) in ["integers", "floats", "strings"].into_iter().enumerate() {
            let mut edits = Vec::new();
            if self.arithmetic(expr, kind, &mut edits).is_some() && edits.len() > 1 {
                self.rewrite(
                    Slip::Arithmetic,
                    whole,
                    &format!("Work with {name} throughout"),
                    edits,
                );
            }
        }
    }

    /// Whether this is `x ^ 2`, which was meant as a power and never as a sum.
    fn is_power(&self, expr: ExprId) -> bool {
        self.trials.as_infix(expr).is_some_and(|(operator, _, right)| {
            self.trials.slice(operator) == "^"
                && matches!(
                    self.trials.body[right],
                    Expr::Literal(Literal::Int(..) | Literal::Float(_))
                )
        })
    }

    /// Adds the edits that change every operator and literal of a formula to one `kind`, which is a
    /// column of [`ARITHMETIC`].
    fn arithmetic(&self, expr: ExprId, kind: usize, edits: &mut Vec<TextEdit>) -> Option<()> {
        let family = |(operator, left, right)| {
            Some((
                ARITHMETIC.iter().find(|it| it.contains(&self.trials.slice(operator)))?,
                operator,
                left,
                right,
            ))
        };
        if let Some((family, operator, left, right)) = self.trials.as_infix(expr).and_then(family) {
            let meant = family[kind];
            if meant.is_empty() || edits.len() >= 64 || self.is_power(expr) {
                return None;
            }
            edits.extend((self.trials.slice(operator) != meant).then(|| replace(operator, meant)));
            return self.arithmetic(left, kind, edits).and(self.arithmetic(right, kind, edits));
        }
        if let (Expr::Literal(literal @ Literal::Int(..)), 1)
        | (Expr::Literal(literal @ Literal::Float(_)), 0) = (&self.trials.body[expr], kind)
        {
            edits.push(replace(self.trials.bare(expr), &self.other_number(expr, literal)?));
        }
        Some(())
    }
}
