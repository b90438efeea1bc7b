//! Missing and unused cases. This file finds each match, and gives its patterns to [`usefulness`].

mod alternatives;
mod simplify;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::possible::{is_possible, may_be_possible, may_lack_values};
use super::usefulness::{self, Arm, SimplePattern};
use crate::base::{Namespace, limits};
use crate::hir::{Bindings, Body, Case, Expr, NodeId, Pattern, PatternId};
use crate::infer::{Facts, Inference, InferenceTable, Limit, Problem, ProblemKind, TypeId};
use crate::types::{Constructor, RowTag, Tag, Type, Witness};

pub(super) fn warn(body: &Body, inference: &mut Inference) {
    let Inference { table, facts, problems, .. } = inference;
    let is_in_pattern =
        |problem: &Problem| matches!(problem.node, NodeId::Pattern(_) | NodeId::Name(_));
    if problems.iter().any(|it| {
        is_in_pattern(it) && !matches!(it.kind, ProblemKind::Unbound(Namespace::Value, _))
    }) {
        return;
    }
    let fuel = limits::MATCH_STEPS + body.patterns.len() * limits::MATCH_STEPS_PER_PATTERN;
    let mut matches = Matches::new(body, facts, table, problems, fuel);
    body.item_bindings().for_each(|it| matches.bindings(it));
    for (id, expr) in body.exprs.iter() {
        match expr {
            Expr::Function(cases) => matches.cases(id.into(), cases, Scrutinee::Values),
            Expr::Match { cases, .. } => {
                matches.cases(id.into(), cases, Scrutinee::Values);
                matches.cases(id.into(), cases, Scrutinee::RaisedInMatch);
            }
            Expr::Try { cases, .. } => matches.cases(id.into(), cases, Scrutinee::RaisedInTry),
            Expr::Fun { parameters, .. } => parameters.iter().for_each(|&it| matches.single(it)),
            Expr::LabelledFun { pattern, .. } => matches.single(*pattern),
            Expr::LetOperator { clauses, .. } => {
                clauses.iter().for_each(|it| matches.single(it.pattern))
            }
            Expr::Let { bindings, .. } => matches.bindings(bindings),
            _ => {}
        }
    }
}

/// Patterns for the cases that would make a match exhaustive. Where the missing values are
/// literals, the pattern is `_`.
pub(crate) fn missing_cases(
    body: &Body,
    inference: &mut Inference,
    cases: &[Case],
) -> Vec<Witness> {
    let Inference { table, facts, problems, .. } = inference;
    let mut matches = Matches::new(body, facts, table, problems, limits::MATCH_STEPS);
    let relevant = cases.iter().filter(|it| matches.concerns(it.pattern, Scrutinee::Values));
    let rows: Vec<_> = relevant.map(|it| (it.pattern, it.guard.is_some())).collect();
    let patterns: Vec<PatternId> = rows.iter().map(|it| it.0).collect();
    let Some(mut arms) = matches.arms(&rows, Scrutinee::Values) else { return Vec::new() };
    let next = || {
        let (witness, simple) =
            widen(matches.possible_example(&mut arms, &patterns, &SimplePattern::Any)?);
        arms.push(Arm { simple, is_guarded: false });
        Some(witness)
    };
    std::iter::from_fn(next).take(limits::WRITTEN_CASES).collect()
}

/// The `rows` that must be closed for these patterns to be exhaustive. Each has the tags that the
/// patterns test for. `None` if a pattern has an error.
pub(crate) fn closed_rows(
    body: &Body,
    facts: &Facts,
    table: &mut InferenceTable,
    patterns: &[PatternId],
    rows: FxHashMap<TypeId, Rc<[RowTag]>>,
) -> Option<Vec<TypeId>> {
    let fuel = limits::MATCH_STEPS + patterns.len() * limits::MATCH_STEPS_PER_PATTERN;
    let problems = &mut Vec::new();
    let mut matches = Matches { rows, ..Matches::new(body, facts, table, problems, fuel) };
    let cases = patterns.iter().filter(|&&it| matches.concerns(it, Scrutinee::Values));
    let arms = matches.arms(&Vec::from_iter(cases.map(|&it| (it, false))), Scrutinee::Values)?;
    let closed = usefulness::rows_to_close(&arms, &mut matches.fuel)?;
    matches.rows.retain(|_, tags| closed.iter().any(|it| Rc::ptr_eq(it, tags)));
    Some(matches.rows.into_keys().collect())
}

fn widen(witness: Witness) -> (Witness, SimplePattern) {
    match witness {
        Witness::Any | Witness::Node(Tag::Literal(_) | Tag::Array(_), _) => {
            (Witness::Any, SimplePattern::Any)
        }
        Witness::Node(tag, parts) => {
            let (witnesses, patterns): (Vec<_>, Vec<_>) = parts.into_iter().map(widen).unzip();
            (Witness::Node(tag.clone(), witnesses), SimplePattern::Node(tag, patterns.into()))
        }
    }
}

/// What a set of cases is matched against. Exceptions need not be matched exhaustively.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scrutinee {
    Values,
    RaisedInMatch,
    RaisedInTry,
}

struct Matches<'a> {
    body: &'a Body,
    facts: &'a Facts,
    table: &'a mut InferenceTable,
    problems: &'a mut Vec<Problem>,
    fuel: usize,
    /// The warnings about alternatives matter less, so they take none of the `fuel` of later matches.
    fuel_for_alternatives: usize,
    /// The or-patterns that stand for only one of their alternatives, each with that one.
    chosen: Vec<(PatternId, PatternId)>,
    /// The tags of each closed row that has been met.
    rows: FxHashMap<TypeId, Rc<[RowTag]>>,
}

impl<'a> Matches<'a> {
    fn new(
        body: &'a Body,
        facts: &'a Facts,
        table: &'a mut InferenceTable,
        problems: &'a mut Vec<Problem>,
        fuel: usize,
    ) -> Self {
        let (chosen, rows) = Default::default();
        Self { body, facts, table, problems, fuel, fuel_for_alternatives: fuel / 8, chosen, rows }
    }

    fn bindings(&mut self, bindings: &Bindings) {
        bindings.clauses.iter().for_each(|clause| self.single(clause.pattern));
    }

    fn single(&mut self, pattern: PatternId) {
        let is_refutable = |it: &Pattern| {
            !matches!(
                it,
                Pattern::Variable(_)
                    | Pattern::Wildcard
                    | Pattern::Tuple(_)
                    | Pattern::Annotated { .. }
            )
        };
        if self.body.any_pattern(pattern, &is_refutable) {
            self.analyse(pattern.into(), &[(pattern, false)], Scrutinee::Values);
        }
    }

    fn cases(&mut self, node: NodeId, cases: &[Case], scrutinee: Scrutinee) {
        let relevant = cases.iter().filter(|case| self.concerns(case.pattern, scrutinee));
        let rows: Vec<_> = relevant.map(|case| (case.pattern, case.guard.is_some())).collect();
        if !rows.is_empty() {
            let start = self.problems.len();
            self.analyse(node, &rows, scrutinee);
            if scrutinee == Scrutinee::Values {
                self.alternatives(cases, start);
            }
            for case in cases.iter().filter(|it| self.body[it.body] == Expr::Refutation) {
                let unused =
                    self.problems[start..].iter().position(|it| it.node == case.pattern.into());
                unused.into_iter().for_each(|at| _ = self.problems.remove(start + at));
                if let Some(at) = rows
                    .iter()
                    .position(|it| it.0 == case.pattern && scrutinee == Scrutinee::Values)
                {
                    self.refute(case.pattern, &rows[..at]);
                }
            }
        }
    }

    /// A case `p -> .` claims that no value fits `p` but not the `earlier` cases.
    fn refute(&mut self, pattern: PatternId, earlier: &[(PatternId, bool)]) -> Option<()> {
        let (mut arms, within) = (self.arms(earlier, Scrutinee::Values)?, self.simplify(pattern)?);
        let patterns: Vec<PatternId> = earlier.iter().map(|it| it.0).chain([pattern]).collect();
        let example = self.possible_example(&mut arms, &patterns, &within)?;
        // Where the type has an unknown part, it may have no values.
        let is_known = self.at_pattern(pattern, |table, ty| !table.to_type(ty).has_unknown())?;
        is_known.then(|| {
            self.problems
                .push(Problem { node: pattern.into(), kind: ProblemKind::NotRefuted(example) })
        })
    }

    /// A value that fits `within` and none of the `arms`, and that has the type of the `patterns`.
    /// Those that cannot have that type become further arms.
    fn possible_example(
        &mut self,
        arms: &mut Vec<Arm>,
        patterns: &[PatternId],
        within: &SimplePattern,
    ) -> Option<Witness> {
        self.example_that(is_possible, arms, patterns, within)
    }

    /// The same, where `has_type` decides whether a value has the type.
    fn example_that(
        &mut self,
        has_type: fn(&mut InferenceTable, &Witness, TypeId) -> bool,
        arms: &mut Vec<Arm>,
        patterns: &[PatternId],
        within: &SimplePattern,
    ) -> Option<Witness> {
        let is_doubtful = patterns.iter().any(|&it| self.may_match_gadt(it));
        loop {
            let example = usefulness::analyse(arms, &mut self.fuel)?.unmatched?;
            if let Some(fitting) = usefulness::narrow(&example, within)
                && (!is_doubtful
                    || self.at_pattern(*patterns.first()?, |table, ty| {
                        has_type(table, &fitting, ty)
                    })?)
            {
                return Some(fitting);
            }
            arms.push(Arm { simple: widen(example).1, is_guarded: false });
        }
    }

    fn arms(&mut self, rows: &[(PatternId, bool)], scrutinee: Scrutinee) -> Option<Vec<Arm>> {
        let arm = |&(pattern, is_guarded): &(PatternId, bool)| {
            Some(Arm { simple: self.simplify_case(pattern, scrutinee)?, is_guarded })
        };
        rows.iter().map(arm).collect()
    }

    fn concerns(&self, pattern: PatternId, scrutinee: Scrutinee) -> bool {
        match &self.body[pattern] {
            Pattern::Exception(_) => scrutinee == Scrutinee::RaisedInMatch,
            Pattern::Effect { .. } => false,
            Pattern::Or(alternatives) => {
                alternatives.iter().any(|&it| self.concerns(it, scrutinee))
            }
            _ => scrutinee != Scrutinee::RaisedInMatch,
        }
    }

    fn analyse(&mut self, node: NodeId, rows: &[(PatternId, bool)], scrutinee: Scrutinee) {
        let Some(mut arms) = self.arms(rows, scrutinee) else { return };
        if self.fuel == 0 {
            return;
        }
        let Some(verdict) = usefulness::analyse(&arms, &mut self.fuel) else {
            return self
                .problems
                .push(Problem { node, kind: ProblemKind::Limit(Limit::MatchSteps) });
        };
        if verdict.unmatched.is_some()
            && scrutinee == Scrutinee::Values
            && let patterns = Vec::from_iter(rows.iter().map(|it| it.0))
            && let Some(example) = match patterns.iter().any(|&it| self.may_match_gadt(it)) {
                true => self.possible_example(&mut arms, &patterns, &SimplePattern::Any),
                false => verdict.unmatched,
            }
        {
            let has_guards = arms.iter().any(|arm| arm.is_guarded);
            self.problems
                .push(Problem { node, kind: ProblemKind::NonExhaustive { example, has_guards } });
        }
        for (at, (&(pattern, _), is_useful)) in rows.iter().zip(verdict.useful).enumerate() {
            let serves_otherwise =
                scrutinee == Scrutinee::RaisedInMatch && self.concerns(pattern, Scrutinee::Values);
            if !is_useful && !serves_otherwise {
                self.problems.push(Problem { node: pattern.into(), kind: ProblemKind::UnusedCase });
            } else if at > 0
                && at + 1 == rows.len()
                && scrutinee == Scrutinee::Values
                && self.is_catch_all(pattern)
                && self.may_match_gadt(pattern)
                && self.is_impossible(pattern, &rows[..at]) == Some(true)
            {
                let kind = ProblemKind::ImpossibleCase;
                self.problems.push(Problem { node: pattern.into(), kind });
            }
        }
    }

    /// Whether a last case is there only for what is left, as `_` and `Error _` are.
    fn is_catch_all(&self, pattern: PatternId) -> bool {
        matches!(self.body[pattern], Pattern::Variable(_))
            || self.body.any_pattern(pattern, &|it| *it == Pattern::Wildcard)
    }

    /// Whether no value of the matched type fits `pattern` but none of the `earlier` cases.
    fn is_impossible(&mut self, pattern: PatternId, earlier: &[(PatternId, bool)]) -> Option<bool> {
        // The search for an example forgets which constant it has tried, and tries only one alternative.
        let is_inexact = |it: &Pattern| {
            use Pattern::*;
            matches!(it, Literal(_) | Range(..) | Array(_) | Tag { .. } | Tags(_))
        };
        let patterns: Vec<PatternId> = earlier.iter().map(|it| it.0).chain([pattern]).collect();
        if patterns.iter().any(|&it| self.body.any_pattern(it, &is_inexact))
            || self.body.any_pattern(pattern, &|it| matches!(it, Pattern::Or(_)))
        {
            return None;
        }
        let (mut arms, within) = (self.arms(earlier, Scrutinee::Values)?, self.simplify(pattern)?);
        let example = self.example_that(may_be_possible, &mut arms, &patterns, &within);
        Some(example.is_none() && self.fuel > 0)
    }

    /// Whether the pattern or the matched type has a GADT, of which there may be no value to miss.
    fn may_match_gadt(&mut self, pattern: PatternId) -> bool {
        let mentions_gadt = |table: &mut InferenceTable, ty| {
            let mut named = table.reachable(&[ty]).into_iter().filter_map(|it| table.as_named(it));
            named.any(|it| {
                let mut is_doubtful = |part: &Type| part.constructor().is_some_and(may_lack_values);
                may_lack_values(&it) || it.declaration().types().any(|ty| ty.any(&mut is_doubtful))
            })
        };
        self.facts.has_constructor(self.body, pattern, &Constructor::is_gadt)
            || self.at_pattern(pattern, mentions_gadt) == Some(true)
    }
}
