//! The two unification algorithms that rewrite a list of equations.
//!
//! Both take the first unsolved equation. `substitution` solves a variable on either side.
//! `martelli-montanari` first moves the variable to the left, as a step of its own. Substituting
//! copies terms, so their sizes can double with each equation.

use std::collections::{BTreeSet, VecDeque};

use super::equations::EquationSet;
use super::{
    Algorithm, Assignment, Explanation, Failure, FailureKind, Link, Refusal, Step, Subject, words,
};
use crate::base::limits;
use crate::types::{Head, Type};

struct Pending {
    left: Type,
    right: Type,
    constraint: usize,
    /// The steps that produced this equation.
    history: BTreeSet<usize>,
}

struct Rewriter<'p> {
    problem: &'p EquationSet<'p>,
    algorithm: Algorithm,
    pending: VecDeque<Pending>,
    solved: Vec<(Type, Type)>,
    failure: Option<Failure>,
    steps: Vec<Step>,
}

pub(super) fn solve(problem: &EquationSet, algorithm: Algorithm) -> Result<Explanation, Refusal> {
    let pending = problem.equations.iter().enumerate().map(|(constraint, it)| Pending {
        left: it.left.clone(),
        right: it.right.clone(),
        constraint,
        history: BTreeSet::new(),
    });
    let mut rewriter = Rewriter {
        problem,
        algorithm,
        pending: pending.collect(),
        solved: vec![],
        failure: None,
        steps: vec![],
    };
    let mut budget = 0..limits::REWRITTEN_SYMBOLS;
    while let Some(equation) = rewriter.pending.pop_front()
        && rewriter.failure.is_none()
    {
        let (constraint, subject) =
            (equation.constraint, problem.show_equation(&equation.left, &equation.right));
        let (rule, effect) = rewriter.rewrite(equation);
        let pending = rewriter.pending.iter().flat_map(|it| [&it.left, &it.right]);
        let mut terms = pending.chain(rewriter.solved.iter().map(|(_, term)| term));
        if terms.any(|term| term.any(&mut |_| budget.next().is_none())) {
            return Err(Refusal::new(format!(
                "`{algorithm}` stops once its steps have written out {} symbols; `--algorithm union-find` shares terms and has no such limit",
                limits::REWRITTEN_SYMBOLS
            )));
        }
        let remaining = Some(
            rewriter.pending.iter().map(|it| problem.show_equation(&it.left, &it.right)).collect(),
        );
        let (range, substitution) = (problem.equations[constraint].range, rewriter.substitution());
        rewriter.steps.push(Step {
            rule,
            subject,
            effect,
            constraint: Some(constraint),
            range,
            substitution,
            remaining,
            types: vec![],
        });
    }
    let unifier = if rewriter.failure.is_none() { rewriter.substitution() } else { Vec::new() };
    let Rewriter { steps, failure, .. } = rewriter;
    let subject = Subject::Unification { algorithm, unifier, is_shared: false };
    Ok(Explanation {
        source: problem.source.into(),
        subject,
        constraints: problem.constraints(),
        steps,
        omitted_steps: 0,
        failure,
    })
}

impl Rewriter<'_> {
    /// Applies the one rule that fits, and returns its name and its effect.
    fn rewrite(&mut self, equation: Pending) -> (&'static str, String) {
        let is_by_rules = self.algorithm == Algorithm::MartelliMontanari;
        let (left, right) = (equation.left.clone(), equation.right.clone());
        let mut history = equation.history.clone();
        history.insert(self.steps.len());
        let derived = |left: &Type, right: &Type| Pending {
            left: left.clone(),
            right: right.clone(),
            history: history.clone(),
            ..equation
        };
        match (&left, &right) {
            _ if left == right => ("delete", words::SAME.into()),
            (Type::Apply(..), Type::Variable(..)) if is_by_rules => {
                self.pending.push_front(derived(&right, &left));
                ("orient", "the variable goes to the left".into())
            }
            (variable @ Type::Variable(..), term) | (term, variable @ Type::Variable(..)) => {
                let shown = [variable, term].map(|it| self.problem.show(it));
                if term.any(&mut |part| part == variable) {
                    let reason = self.fail(
                        FailureKind::Occurs,
                        &equation,
                        words::occurs(&shown[0], &shown[1]),
                    );
                    return (if is_by_rules { "eliminate" } else { "occurs" }, reason);
                }
                self.eliminate(variable, term, &history);
                (
                    if is_by_rules { "eliminate" } else { "assign" },
                    words::bind(&shown[0], &shown[1]),
                )
            }
            (Type::Apply(f, these), Type::Apply(g, those))
                if f == g && these.len() == those.len() =>
            {
                these
                    .iter()
                    .zip(&**those)
                    .rev()
                    .for_each(|(a, b)| self.pending.push_front(derived(a, b)));
                ("decompose", words::DECOMPOSE.into())
            }
            _ => ("clash", self.fail(FailureKind::Clash, &equation, clash(&left, &right))),
        }
    }

    fn eliminate(&mut self, variable: &Type, term: &Type, history: &BTreeSet<usize>) {
        let substitute = |inside: &mut Type| {
            let occurs = inside.any(&mut |part| part == variable);
            *inside = inside.map(&mut |part| (part == variable).then(|| term.clone()));
            occurs
        };
        for equation in &mut self.pending {
            if substitute(&mut equation.left) | substitute(&mut equation.right) {
                equation.history.extend(history);
            }
        }
        self.solved.iter_mut().for_each(|(_, solution)| _ = substitute(solution));
        self.solved.push((variable.clone(), term.clone()));
    }

    fn fail(&mut self, kind: FailureKind, equation: &Pending, reason: String) -> String {
        let link = |&step: &usize| {
            Some(Link {
                step,
                constraint: self.steps[step].constraint?,
                equation: self.steps[step].subject.clone(),
            })
        };
        let mut chain: Vec<Link> = equation.history.iter().filter_map(link).collect();
        let (constraint, equation) =
            (equation.constraint, self.problem.show_equation(&equation.left, &equation.right));
        chain.push(Link { step: self.steps.len(), constraint, equation: equation.clone() });
        self.failure = Some(Failure { kind, equation, reason: reason.clone(), chain });
        reason
    }

    fn substitution(&self) -> Vec<Assignment> {
        self.solved
            .iter()
            .map(|(variable, term)| (self.problem.show(variable), self.problem.show(term)))
            .collect()
    }
}

/// Names the two symbols that clash.
pub(super) fn clash(left: &Type, right: &Type) -> String {
    let symbol = |term: &Type| match term {
        Type::Apply(Head::Arrow, _) => "a function type, `->`,".into(),
        Type::Apply(Head::Tuple, parts) => format!("a product of {}, `*`,", parts.len()),
        Type::Apply(Head::Named(symbol), _) => {
            format!("`{}`", symbol.path().name().map_or("", |it| it.as_str()))
        }
        _ => "a variable that stands for any type".to_owned(),
    };
    match [left, right].map(symbol) {
        [a, b] if a == b && left.arguments().len() != right.arguments().len() => {
            format!(
                "{a} has {} arguments on one side and {} on the other",
                left.arguments().len(),
                right.arguments().len()
            )
        }
        [a, b] => words::clash(&a, &b),
    }
}
