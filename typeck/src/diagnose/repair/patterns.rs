//! Repairs of the patterns and parameters of an expression.

use hindsight_syntax::TextRange;

use super::{Proposals, Slip, insert};
use crate::diagnose::trial::rebracketing;
use crate::hir::{Expr, ExprId, Pattern, PatternId};

/// The patterns of one expression that are looked at.
const MAX_PATTERNS: usize = 24;

impl Proposals<'_> {
    pub(super) fn patterns(&mut self, expr: ExprId) {
        let body = self.trials.body;
        if let Expr::Fun { parameters, .. } = &body[expr] {
            self.parameters(parameters);
        }
        let mut pending = body[expr].patterns();
        for at in 0..MAX_PATTERNS {
            let Some(&pattern) = pending.get(at) else { break };
            self.pattern(pattern);
            body[pattern].for_each_child(|child| pending.push(child));
        }
    }

    fn ranges(&self, patterns: &[PatternId]) -> Vec<TextRange> {
        patterns.iter().map(|&it| self.trials.map.patterns[it].outer).collect()
    }

    fn parameters(&mut self, parameters: &[PatternId]) {
        let ranges = self.ranges(parameters);
        let Some(all) = ranges.iter().copied().reduce(TextRange::cover) else { return };
        match (parameters, &self.trials.body[parameters[0]]) {
            ([_], Pattern::Tuple(parts)) => {
                let edits = [
                    rebracketing(all, "", ""),
                    self.trials.reseparating(&self.ranges(parts), ",", ""),
                ]
                .concat();
                self.rewrite(Slip::Parameters, all, "Take the parameters one by one", edits)
                    .focus = Some(all);
            }
            ([_, _, ..], _) => {
                let commas = ranges.iter().rev().skip(1).map(|it| insert(it.end(), ","));
                let edits = self.trials.surrounding(all, "(", ")").into_iter().chain(commas);
                self.rewrite(Slip::Parameters, all, "Take the parameters as a tuple", edits)
                    .focus = Some(all);
                if let [a, b] = ranges[..] {
                    self.rewrite(
                        Slip::Parameters,
                        all,
                        "Swap the parameters",
                        self.trials.swapping(a, b),
                    )
                    .focus = Some(all);
                }
            }
            _ => {}
        }
    }

    fn pattern(&mut self, pattern: PatternId) {
        let (body, span) = (self.trials.body, self.trials.map.patterns[pattern]);
        let (title, edits) = match &body[pattern] {
            Pattern::List(elements) => {
                match (&elements[..], elements.first().map(|&first| &body[first])) {
                    ([only], Some(Pattern::Tuple(parts)))
                        if self.ranges(&[*only]) == [self.trials.map.range(*only)] =>
                    {
                        (
                            "Separate the elements with `;`",
                            self.trials.reseparating(&self.ranges(parts), ",", ";"),
                        )
                    }
                    ([_], _) => {
                        ("Take the pattern out of the list", rebracketing(span.bare, "(", ")"))
                    }
                    _ => (
                        "Make it a tuple",
                        [
                            rebracketing(span.bare, "(", ")"),
                            self.trials.reseparating(&self.ranges(elements), ";", ","),
                        ]
                        .concat(),
                    ),
                }
            }
            Pattern::Tuple(parts) if parts.len() == 2 => (
                "Match a list's head and tail",
                self.trials.reseparating(&self.ranges(parts), ",", " ::"),
            ),
            Pattern::Cons { head, tail, .. } => {
                ("Match a pair", self.trials.reseparating(&self.ranges(&[*head, *tail]), "::", ","))
            }
            _ => return,
        };
        self.rewrite(Slip::Pattern, span.outer, title, edits).focus = Some(span.bare);
    }
}
