//! Missing and unused cases. This file finds each match and simplifies its patterns for
//! [`usefulness`].

use super::usefulness::{self, Arm, SimplePattern};
use crate::base::{Name, Namespace, limits};
use crate::hir::{
    Bindings, Body, Case, Expr, Item, Literal, ModuleExpr, NameId, NodeId, Pattern, PatternId,
    UncheckedKind,
};
use crate::infer::{Facts, Inference, InferenceTable, Limit, Problem, ProblemKind, Resolution};
use crate::types::{Tag, Witness};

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
    let mut matches = Matches { body, facts, table, problems, fuel };
    matches.item(&body.item);
    for (_, module) in body.modules.iter() {
        if let ModuleExpr::Structure(items) = module {
            items.iter().for_each(|item| matches.item(item));
        }
    }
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
    let mut matches = Matches { body, facts, table, problems, fuel: limits::MATCH_STEPS };
    let relevant: Vec<&Case> =
        cases.iter().filter(|it| matches.concerns(it.pattern, Scrutinee::Values)).collect();
    let arm = |case: &Case| {
        Some(Arm {
            simple: matches.simplify_case(case.pattern, Scrutinee::Values)?,
            is_guarded: case.guard.is_some(),
        })
    };
    let Some(mut arms) = relevant.into_iter().map(arm).collect::<Option<Vec<Arm>>>() else {
        return Vec::new();
    };
    let next = || {
        let (witness, simple) = widen(usefulness::analyse(&arms, &mut matches.fuel)?.unmatched?);
        arms.push(Arm { simple, is_guarded: false });
        Some(witness)
    };
    std::iter::from_fn(next).take(limits::WRITTEN_CASES).collect()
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
}

impl Matches<'_> {
    fn item(&mut self, item: &Item) {
        if let Item::Let(bindings) = item {
            self.bindings(bindings);
        }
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
        // A case `p -> .` claims that no value fits `p`, which is not checked.
        let refutes = |case: &Case| matches!(&self.body[case.body], Expr::Unchecked(it) if it.kind == UncheckedKind::Gadts);
        if !rows.is_empty() && !cases.iter().any(refutes) {
            self.analyse(node, &rows, scrutinee);
        }
    }

    fn concerns(&self, pattern: PatternId, scrutinee: Scrutinee) -> bool {
        match &self.body[pattern] {
            Pattern::Exception(_) => scrutinee == Scrutinee::RaisedInMatch,
            Pattern::Or(alternatives) => {
                alternatives.iter().any(|&it| self.concerns(it, scrutinee))
            }
            _ => scrutinee != Scrutinee::RaisedInMatch,
        }
    }

    fn analyse(&mut self, node: NodeId, rows: &[(PatternId, bool)], scrutinee: Scrutinee) {
        let arm = |&(pattern, is_guarded): &(PatternId, bool)| {
            Some(Arm { simple: self.simplify_case(pattern, scrutinee)?, is_guarded })
        };
        let Some(arms) = rows.iter().map(arm).collect::<Option<Vec<Arm>>>() else { return };
        if self.fuel == 0 {
            return;
        }
        let Some(verdict) = usefulness::analyse(&arms, &mut self.fuel) else {
            return self
                .problems
                .push(Problem { node, kind: ProblemKind::Limit(Limit::MatchSteps) });
        };
        if let Some(example) = verdict.unmatched
            && scrutinee == Scrutinee::Values
            && !rows.first().is_some_and(|&(pattern, _)| self.may_match_gadt(pattern))
        {
            let has_guards = arms.iter().any(|arm| arm.is_guarded);
            self.problems
                .push(Problem { node, kind: ProblemKind::NonExhaustive { example, has_guards } });
        }
        for (&(pattern, _), is_useful) in rows.iter().zip(verdict.useful) {
            let serves_otherwise =
                scrutinee == Scrutinee::RaisedInMatch && self.concerns(pattern, Scrutinee::Values);
            if !is_useful && !serves_otherwise {
                self.problems.push(Problem { node: pattern.into(), kind: ProblemKind::UnusedCase });
            }
        }
    }

    /// Whether the matched type mentions a GADT, of which there may be no value to miss.
    fn may_match_gadt(&mut self, pattern: PatternId) -> bool {
        let parts = self.table.reachable(self.facts.patterns.get(pattern).copied().as_slice());
        let mut named = parts.into_iter().filter_map(|it| self.table.as_named(it));
        named.any(|it| it.declaration().variants().iter().any(|variant| variant.is_gadt))
    }

    /// The part of a case's pattern that applies to the scrutinee: either its `exception`
    /// alternatives or the others.
    fn simplify_case(&mut self, id: PatternId, scrutinee: Scrutinee) -> Option<SimplePattern> {
        let body = self.body;
        match &body[id] {
            Pattern::Exception(inner) => self.simplify(*inner),
            Pattern::Or(alternatives) => {
                let relevant: Vec<_> =
                    alternatives.iter().filter(|&&it| self.concerns(it, scrutinee)).collect();
                relevant
                    .into_iter()
                    .map(|&it| self.simplify_case(it, scrutinee))
                    .collect::<Option<_>>()
                    .map(SimplePattern::Or)
            }
            _ => self.simplify(id),
        }
    }

    /// `None` if the pattern has an error in it. Its match then gets no warning.
    fn simplify(&mut self, id: PatternId) -> Option<SimplePattern> {
        let body = self.body;
        if self
            .facts
            .patterns
            .get(id)
            .is_some_and(|&ty| self.table.suppresses_errors(ty) || self.table.is_error(ty))
        {
            return None;
        }
        let leaf = |literal: Literal| SimplePattern::Node(Tag::Literal(literal), Box::default());
        Some(match &body[id] {
            Pattern::Broken
            | Pattern::Exception(_)
            | Pattern::Unpack { .. }
            | Pattern::Existential { .. }
            | Pattern::Unchecked(_) => return None,
            Pattern::Wildcard | Pattern::Variable(_) => SimplePattern::Any,
            Pattern::Alias { inner, .. }
            | Pattern::Open { inner, .. }
            | Pattern::Annotated { inner, .. } => self.simplify(*inner)?,
            Pattern::Literal(literal) => leaf(literal.clone()),
            Pattern::Range(low, high) => {
                SimplePattern::Or((*low..=*high).map(|it| leaf(Literal::Char(it))).collect())
            }
            Pattern::Or(alternatives) => SimplePattern::Or(self.simplify_all(alternatives)?),
            Pattern::Tuple(parts) => {
                SimplePattern::Node(Tag::Tuple(parts.len()), self.simplify_all(parts)?)
            }
            Pattern::Array(parts) => {
                SimplePattern::Node(Tag::Array(parts.len()), self.simplify_all(parts)?)
            }
            Pattern::Lazy(inner) => SimplePattern::Node(Tag::Lazy, self.simplify_all(&[*inner])?),
            Pattern::Cons { operator, head, tail } => self.construct(*operator, &[*head, *tail])?,
            Pattern::Construct { constructor, argument } => {
                self.construct(constructor.last, argument.as_slice())?
            }
            Pattern::List(elements)
                if elements.len() > limits::depth_limit(limits::MATCH_DEPTH) =>
            {
                return None;
            }
            Pattern::List(elements) => {
                let list = self.table.as_named(*self.facts.patterns.get(id)?)?;
                let [nil, cons] = ["[]", "::"]
                    .map(|name| list.constructor(Name::new(name)).map(Tag::Constructor));
                let (nil, cons) = (SimplePattern::Node(nil?, Box::default()), cons?);
                let prepend = |tail, head| SimplePattern::Node(cons.clone(), [head, tail].into());
                self.simplify_all(elements)?.into_iter().rfold(nil, prepend)
            }
            Pattern::Record(fields) => {
                let record = self.table.as_named(*self.facts.patterns.get(id)?)?;
                let mut parts: Box<[SimplePattern]> =
                    record.declaration().fields().iter().map(|_| SimplePattern::Any).collect();
                for (label, pattern) in fields {
                    let Resolution::Field(field) = self.facts.resolutions.get(label.last)? else {
                        return None;
                    };
                    *parts.get_mut(field.index)? = self.simplify(*pattern)?;
                }
                SimplePattern::Node(Tag::Record(record), parts)
            }
        })
    }

    fn simplify_all(&mut self, patterns: &[PatternId]) -> Option<Box<[SimplePattern]>> {
        patterns.iter().map(|&it| self.simplify(it)).collect()
    }

    fn construct(&mut self, name: NameId, given: &[PatternId]) -> Option<SimplePattern> {
        let body = self.body;
        let Resolution::Constructor(constructor) = self.facts.resolutions.get(name)? else {
            return None;
        };
        let arity = constructor.arity();
        let arguments = match given {
            [only] if body[*only] == Pattern::Wildcard => {
                (0..arity).map(|_| SimplePattern::Any).collect()
            }
            [only]
                if let Pattern::Tuple(parts) = &body[*only]
                    && arity > 1 =>
            {
                self.simplify_all(parts)?
            }
            _ => self.simplify_all(given)?,
        };
        // Which cases a GADT needs depends on types that are not known.
        (arguments.len() == arity && !constructor.is_gadt())
            .then(|| SimplePattern::Node(Tag::Constructor(constructor.clone()), arguments))
    }
}
