//! Missing and unused cases: finds each match of a definition, and has it analysed.

use super::usefulness::{self, Arm, Shape};
use crate::base::{Name, Namespace, limits};
use crate::hir::{
    Bindings, Body, Case, Expr, Item, Literal, ModuleExpr, NameId, NodeId, Pattern, PatternId,
};
use crate::infer::{Facts, Inference, Limit, Meaning, Problem, ProblemKind, Store};
use crate::types::{Tag, Witness};

pub(super) fn warn(body: &Body, inference: &mut Inference) {
    let Inference { store, facts, problems, .. } = inference;
    let is_in_pattern =
        |problem: &Problem| matches!(problem.node, NodeId::Pattern(_) | NodeId::Name(_));
    if problems.iter().any(|it| {
        is_in_pattern(it) && !matches!(it.kind, ProblemKind::Unbound(Namespace::Value, _))
    }) {
        return;
    }
    let fuel = limits::MATCH_STEPS + body.patterns.len() * limits::MATCH_STEPS_PER_PATTERN;
    let mut matches = Matches { body, facts, store, problems, fuel };
    matches.item(&body.item);
    for (_, module) in body.modules.iter() {
        if let ModuleExpr::Structure(items) = module {
            items.iter().for_each(|item| matches.item(item));
        }
    }
    for (id, expr) in body.exprs.iter() {
        match expr {
            Expr::Function(cases) => matches.cases(id.into(), cases, Subject::Values),
            Expr::Match { cases, .. } => {
                matches.cases(id.into(), cases, Subject::Values);
                matches.cases(id.into(), cases, Subject::RaisedInMatch);
            }
            Expr::Try { cases, .. } => matches.cases(id.into(), cases, Subject::RaisedInTry),
            Expr::Fun { parameters, .. } => parameters.iter().for_each(|&it| matches.single(it)),
            Expr::Let { bindings, .. } => matches.bindings(bindings),
            _ => {}
        }
    }
}

/// Cases that would complete a match. No list of literals can, so `_` stands for those.
pub(crate) fn missing_cases(
    body: &Body,
    inference: &mut Inference,
    cases: &[Case],
) -> Vec<Witness> {
    let Inference { store, facts, problems, .. } = inference;
    let mut matches = Matches { body, facts, store, problems, fuel: limits::MATCH_STEPS };
    let relevant: Vec<&Case> =
        cases.iter().filter(|it| matches.concerns(it.pattern, Subject::Values)).collect();
    let arm = |case: &Case| {
        Some(Arm {
            shape: matches.top_shape(case.pattern, Subject::Values)?,
            is_guarded: case.guard.is_some(),
        })
    };
    let Some(mut arms) = relevant.into_iter().map(arm).collect::<Option<Vec<Arm>>>() else {
        return Vec::new();
    };
    let next = || {
        let (witness, shape) = widen(usefulness::analyse(&arms, &mut matches.fuel)?.unmatched?);
        arms.push(Arm { shape, is_guarded: false });
        Some(witness)
    };
    std::iter::from_fn(next).take(limits::WRITTEN_CASES).collect()
}

fn widen(witness: Witness) -> (Witness, Shape) {
    match witness {
        Witness::Any | Witness::Node(Tag::Literal(_) | Tag::Array(_), _) => {
            (Witness::Any, Shape::Any)
        }
        Witness::Node(tag, parts) => {
            let (witnesses, shapes): (Vec<_>, Vec<_>) = parts.into_iter().map(widen).unzip();
            (Witness::Node(tag.clone(), witnesses), Shape::Node(tag, shapes.into()))
        }
    }
}

/// What is matched. Only values need a case for every possibility.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Values,
    RaisedInMatch,
    RaisedInTry,
}

struct Matches<'a> {
    body: &'a Body,
    facts: &'a Facts,
    store: &'a mut Store,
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
            self.analyse(pattern.into(), &[(pattern, false)], Subject::Values);
        }
    }

    fn cases(&mut self, node: NodeId, cases: &[Case], subject: Subject) {
        let relevant = cases.iter().filter(|case| self.concerns(case.pattern, subject));
        let rows: Vec<_> = relevant.map(|case| (case.pattern, case.guard.is_some())).collect();
        if !rows.is_empty() {
            self.analyse(node, &rows, subject);
        }
    }

    fn concerns(&self, pattern: PatternId, subject: Subject) -> bool {
        match &self.body[pattern] {
            Pattern::Exception(_) => subject == Subject::RaisedInMatch,
            Pattern::Or(alternatives) => alternatives.iter().any(|&it| self.concerns(it, subject)),
            _ => subject != Subject::RaisedInMatch,
        }
    }

    fn analyse(&mut self, node: NodeId, rows: &[(PatternId, bool)], subject: Subject) {
        let arm = |&(pattern, is_guarded): &(PatternId, bool)| {
            Some(Arm { shape: self.top_shape(pattern, subject)?, is_guarded })
        };
        let Some(arms) =
            rows.iter().map(arm).collect::<Option<Vec<Arm>>>().filter(|_| self.fuel > 0)
        else {
            return;
        };
        let Some(verdict) = usefulness::analyse(&arms, &mut self.fuel) else {
            return self
                .problems
                .push(Problem { node, kind: ProblemKind::Limit(Limit::MatchSteps) });
        };
        if let Some(example) = verdict.unmatched.filter(|_| subject == Subject::Values) {
            let has_guards = arms.iter().any(|arm| arm.is_guarded);
            self.problems
                .push(Problem { node, kind: ProblemKind::NonExhaustive { example, has_guards } });
        }
        for (&(pattern, _), is_useful) in rows.iter().zip(verdict.useful) {
            let serves_otherwise =
                subject == Subject::RaisedInMatch && self.concerns(pattern, Subject::Values);
            if !is_useful && !serves_otherwise {
                self.problems.push(Problem { node: pattern.into(), kind: ProblemKind::UnusedCase });
            }
        }
    }

    /// The part of a case's pattern that concerns the subject.
    fn top_shape(&mut self, id: PatternId, subject: Subject) -> Option<Shape> {
        let body = self.body;
        match &body[id] {
            Pattern::Exception(inner) => self.shape(*inner),
            Pattern::Or(alternatives) => {
                let relevant: Vec<_> =
                    alternatives.iter().filter(|&&it| self.concerns(it, subject)).collect();
                relevant
                    .into_iter()
                    .map(|&it| self.top_shape(it, subject))
                    .collect::<Option<_>>()
                    .map(Shape::Or)
            }
            _ => self.shape(id),
        }
    }

    /// `None` if the pattern has a mistake in it, and then nothing is said of its match.
    fn shape(&mut self, id: PatternId) -> Option<Shape> {
        let body = self.body;
        if self
            .facts
            .patterns
            .get(id)
            .is_some_and(|&ty| self.store.is_doubted(ty) || self.store.is_error(ty))
        {
            return None;
        }
        let leaf = |literal: Literal| Shape::Node(Tag::Literal(literal), Box::default());
        Some(match &body[id] {
            Pattern::Broken | Pattern::Exception(_) => return None,
            Pattern::Wildcard | Pattern::Variable(_) => Shape::Any,
            Pattern::Alias { inner, .. }
            | Pattern::Open { inner, .. }
            | Pattern::Annotated { inner, .. } => self.shape(*inner)?,
            Pattern::Literal(literal) => leaf(literal.clone()),
            Pattern::Range(low, high) => {
                Shape::Or((*low..=*high).map(|it| leaf(Literal::Char(it))).collect())
            }
            Pattern::Or(alternatives) => Shape::Or(self.shapes(alternatives)?),
            Pattern::Tuple(parts) => Shape::Node(Tag::Tuple(parts.len()), self.shapes(parts)?),
            Pattern::Array(parts) => Shape::Node(Tag::Array(parts.len()), self.shapes(parts)?),
            Pattern::Lazy(inner) => Shape::Node(Tag::Lazy, self.shapes(&[*inner])?),
            Pattern::Cons { operator, head, tail } => self.construct(*operator, &[*head, *tail])?,
            Pattern::Construct { constructor, argument } => {
                self.construct(constructor.last, argument.as_slice())?
            }
            Pattern::List(elements) if elements.len() > limits::MATCH_DEPTH => return None,
            Pattern::List(elements) => {
                let list = self.store.as_named(*self.facts.patterns.get(id)?)?;
                let [nil, cons] = ["[]", "::"]
                    .map(|name| list.constructor(Name::new(name)).map(Tag::Constructor));
                let (nil, cons) = (Shape::Node(nil?, Box::default()), cons?);
                let prepend = |tail, head| Shape::Node(cons.clone(), [head, tail].into());
                self.shapes(elements)?.into_iter().rfold(nil, prepend)
            }
            Pattern::Record(fields) => {
                let record = self.store.as_named(*self.facts.patterns.get(id)?)?;
                let mut parts: Box<[Shape]> =
                    record.declaration().fields().iter().map(|_| Shape::Any).collect();
                for (label, pattern) in fields {
                    let Meaning::Field(field) = self.facts.meanings.get(label.last)? else {
                        return None;
                    };
                    *parts.get_mut(field.index)? = self.shape(*pattern)?;
                }
                Shape::Node(Tag::Record(record), parts)
            }
        })
    }

    fn shapes(&mut self, patterns: &[PatternId]) -> Option<Box<[Shape]>> {
        patterns.iter().map(|&it| self.shape(it)).collect()
    }

    fn construct(&mut self, name: NameId, given: &[PatternId]) -> Option<Shape> {
        let body = self.body;
        let Meaning::Constructor(constructor) = self.facts.meanings.get(name)? else { return None };
        let arity = constructor.arity();
        let arguments = match given {
            [only] if body[*only] == Pattern::Wildcard => (0..arity).map(|_| Shape::Any).collect(),
            [only]
                if let Pattern::Tuple(parts) = &body[*only]
                    && arity > 1 =>
            {
                self.shapes(parts)?
            }
            _ => self.shapes(given)?,
        };
        (arguments.len() == arity)
            .then(|| Shape::Node(Tag::Constructor(constructor.clone()), arguments))
    }
}
