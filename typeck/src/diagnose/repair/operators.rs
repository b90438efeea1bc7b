//! Repairs of a wrong operator, such as `+` for `+.` or `::` for `@`.

use hindsight_syntax::{TextEdit, TextRange};

use super::{Proposals, Slip, insert, replace};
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
        (":=", &[("<-", Assignment), ("=", Assignment)]),
    ]
};

/// Each operation's operator for integers, for floats and for strings.
const ARITHMETIC: [[&str; 3]; 4] =
    [["+", "+.", "^"], ["-", "-.", ""], ["*", "*.", ""], ["/", "/.", ""]];

impl Proposals<'_> {
    pub(super) fn operators(&mut self, expr: ExprId) {
        if let Expr::Apply { function, .. } = self.trials.body[expr]
            && let range = self.bare(function)
            && let Some(other) =
                [("-", "-."), ("-.", "-")].iter().find(|(sign, _)| *sign == self.text(range))
        {
            self.propose(
                Slip::NumberOperator,
                format!("Use `{}`", other.1),
                [replace(range, other.1)],
            )
            .focus = Some(range);
        }
        let Some((operator, left, right)) = self.as_infix(expr) else { return };
        let written = self.text(operator);
        for &(meant, slip) in
            MISTAKEN_FOR.iter().filter(|(it, _)| *it == written).flat_map(|(_, all)| *all)
        {
            self.propose(slip, format!("Use `{meant}`"), [replace(operator, meant)]).focus =
                Some(operator);
        }
        let (whole, [a, b]) = (self.bare(expr), [left, right].map(|it| self.outer(it)));
        if written == "::" {
            let edits = [replace(operator, "@"), insert(b.start(), "["), insert(b.end(), "]")];
            self.rewrite(Slip::ConsAtTheEnd, whole, "Add at the end", edits).focus = Some(operator);
        }
        if matches!(written, "::" | ":=" | "|>" | "@@") {
            self.rewrite(Slip::SwappedOperands, whole, "Swap the two sides", self.swapping(a, b));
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

    /// The range of the operator, and the two operands.
    pub(super) fn as_infix(&self, expr: ExprId) -> Option<(TextRange, ExprId, ExprId)> {
        match self.trials.body[expr] {
            Expr::Infix { operator, left, right } => Some((self.bare(operator), left, right)),
            Expr::Cons { operator, head, tail } => {
                Some((self.trials.map.range(operator), head, tail))
            }
            _ => None,
        }
    }

    /// Adds the edits that change every operator and literal of a formula to one `kind`, which is a
    /// column of [`ARITHMETIC`].
    fn arithmetic(&self, expr: ExprId, kind: usize, edits: &mut Vec<TextEdit>) -> Option<()> {
        let family = |(operator, left, right)| {
            Some((
                ARITHMETIC.iter().find(|it| it.contains(&self.text(operator)))?,
                operator,
                left,
                right,
            ))
        };
        if let Some((family, operator, left, right)) = self.as_infix(expr).and_then(family) {
            let meant = Some(family[kind]).filter(|it| !it.is_empty() && edits.len() < 64)?;
            edits.extend((self.text(operator) != meant).then(|| replace(operator, meant)));
            return self.arithmetic(left, kind, edits).and(self.arithmetic(right, kind, edits));
        }
        if let (Expr::Literal(literal @ Literal::Int(..)), 1)
        | (Expr::Literal(literal @ Literal::Float(_)), 0) = (&self.trials.body[expr], kind)
        {
            edits.push(replace(self.bare(expr), &self.other_number(expr, literal)?));
        }
        Some(())
    }
}
