//! The two unification algorithms that rewrite a list of equations.
//!
//! Both take the first unsolved equation. `substitution` solves a variable on either side.
//! `martelli-montanari` first moves the variable to the left, as a step of its own. Substituting
//! copies terms, so their sizes can double with each equation.

use std::collections::{BTreeSet, VecDeque};

use hindsight_syntax::TextRange;

use super::equations::EquationSet;
use super::{
    Algorithm, Assignment, Explanation, Failure, FailureKind, Link, Refusal, Show, Solution, Step,
    Subject, words,
};
use crate::base::limits;
use crate::types::Type;

/// Unifies the user's own equations.
pub(super) fn solve(problem: &EquationSet, algorithm: Algorithm) -> Result<Explanation, Refusal> {
    let equations = problem.equations.iter().enumerate();
    let equations =
        equations.map(|(at, it)| Equation::new(it.left.clone(), it.right.clone(), at, it.range));
    let mut rewriter = Rewriter::new(algorithm, equations.collect());
    let show = &mut |term: &Type| problem.show(term);
    let solution = rewriter.solve(show)?;
    let unifier = if solution.failure.is_none() { rewriter.substitution(show) } else { Vec::new() };
    let subject = Subject::Unification { algorithm, unifier, is_shared: false };
    Ok(solution.explain(problem.source, subject, problem.constraints()))
}

pub(super) struct Equation {
    left: Type,
    right: Type,
    /// The index and the place of the constraint that it comes from.
    constraint: usize,
    range: TextRange,
    /// The steps that produced it.
    history: BTreeSet<usize>,
}

impl Equation {
    pub(super) fn new(left: Type, right: Type, constraint: usize, range: TextRange) -> Self {
        Self { left, right, constraint, range, history: BTreeSet::new() }
    }
}

/// A variable, the term that it was eliminated for, and the step that did so.
struct Elimination(Type, Type, usize);

pub(super) struct Rewriter {
    algorithm: Algorithm,
    pending: VecDeque<Equation>,
    solved: Vec<(Type, Type)>,
    eliminations: Vec<Elimination>,
    steps: Vec<Step>,
    failure: Option<Failure>,
}

impl Rewriter {
    pub(super) fn new(algorithm: Algorithm, pending: VecDeque<Equation>) -> Self {
        let (solved, eliminations, steps, failure) = Default::default();
        Self { algorithm, pending, solved, eliminations, steps, failure }
    }

    pub(super) fn solve(&mut self, show: Show) -> Result<Solution, Refusal> {
        let mut budget = 0..limits::REWRITTEN_SYMBOLS;
        while self.failure.is_none()
            && let Some(equation) = self.pending.pop_front()
        {
            let subject = words::equation(&equation.left, &equation.right, show);
            let (rule, effect) = self.rewrite(&equation, show);
            let pending = self.pending.iter().flat_map(|it| [&it.left, &it.right]);
            let mut terms = pending.chain(self.solved.iter().map(|(_, term)| term));
            if terms.any(|term| term.any(&mut |_| budget.next().is_none())) {
                return Err(Refusal::new(format!(
                    "`{}` stops once its steps have written out {} symbols; the algorithm `union-find` shares terms and has no such limit",
                    self.algorithm,
                    limits::REWRITTEN_SYMBOLS
                )));
            }
            let remaining =
                self.pending.iter().map(|it| words::equation(&it.left, &it.right, show));
            self.steps.push(Step {
                rule,
                subject,
                effect,
                constraint: Some(equation.constraint),
                range: equation.range,
                remaining: Some(remaining.collect()),
                substitution: self.substitution(show),
                types: Vec::new(),
            });
        }
        let (steps, failure) = (std::mem::take(&mut self.steps), self.failure.take());
        Ok(Solution { steps, omitted_steps: 0, failure })
    }

    /// Each variable that is solved, with its solution.
    pub(super) fn into_solved(self) -> Vec<(Type, Type)> {
        self.solved
    }

    /// `ty` after the first `steps` steps.
    pub(super) fn known_at(&self, ty: &Type, steps: usize) -> Type {
        let mut ty = ty.clone();
        for Elimination(variable, term, _) in self.eliminations.iter().take_while(|it| it.2 < steps)
        {
            if substitute(&mut ty, variable, term) {
                ty = ty.clipped();
            }
        }
        ty
    }

    /// Applies the one rule that fits, and returns its name and its effect.
    fn rewrite(&mut self, equation: &Equation, show: Show) -> (&'static str, String) {
        let is_by_rules = self.algorithm == Algorithm::MartelliMontanari;
        let Equation { left, right, .. } = equation;
        let mut history = equation.history.clone();
        history.insert(self.steps.len());
        let derived = |left: &Type, right: &Type| Equation {
            left: left.clone(),
            right: right.clone(),
            history: history.clone(),
            ..*equation
        };
        match (left, right) {
            _ if left == right => ("delete", words::SAME.into()),
            (Type::Apply(..), Type::Variable(..)) if is_by_rules => {
                self.pending.push_front(derived(right, left));
                ("orient", "the variable goes to the left".into())
            }
            (variable @ Type::Variable(..), term) | (term, variable @ Type::Variable(..)) => {
                let shown = [variable, term].map(&mut *show);
                if term.any(&mut |part| part == variable) {
                    let reason = words::occurs(&shown[0], &shown[1]);
                    self.fail(FailureKind::Occurs, equation, &reason, show);
                    return ("occurs", reason);
                }
                self.eliminate(variable, term, &history);
                let rule = if is_by_rules { "eliminate" } else { "assign" };
                (rule, words::bind(&shown[0], &shown[1]))
            }
            (Type::Error, _) | (_, Type::Error) => ("skip", words::SKIP.into()),
            _ if let unfolded @ ([Some(_), _] | [_, Some(_)]) =
                [left, right].map(Type::unfolded) =>
            {
                let [a, b] = unfolded.each_ref().map(Option::as_ref);
                self.pending.push_front(derived(a.unwrap_or(left), b.unwrap_or(right)));
                ("unfold", words::UNFOLD.into())
            }
            (Type::Apply(f, these), Type::Apply(g, those))
                if f.builds_same_types(g) && these.len() == those.len() =>
            {
                for (a, b) in these.iter().zip(&**those).rev() {
                    self.pending.push_front(derived(a, b));
                }
                ("decompose", words::decompose(left, right, show))
            }
            _ => {
                let reason = words::clash(left, right);
                self.fail(FailureKind::Clash, equation, &reason, show);
                ("clash", reason)
            }
        }
    }

    fn eliminate(&mut self, variable: &Type, term: &Type, history: &BTreeSet<usize>) {
        for Equation { left, right, history: own, .. } in &mut self.pending {
            if substitute(left, variable, term) | substitute(right, variable, term) {
                own.extend(history);
            }
        }
        self.solved.iter_mut().for_each(|(_, solution)| _ = substitute(solution, variable, term));
        self.solved.push((variable.clone(), term.clone()));
        self.eliminations.push(Elimination(variable.clone(), term.clone(), self.steps.len()));
    }

    fn fail(&mut self, kind: FailureKind, equation: &Equation, reason: &str, show: Show) {
        let link = |&step: &usize| {
            let Step { constraint, subject, .. } = self.steps.get(step)?;
            Some(Link { step, constraint: (*constraint)?, equation: subject.clone() })
        };
        let mut chain: Vec<Link> = equation.history.iter().filter_map(link).collect();
        let Equation { left, right, constraint, .. } = equation;
        let equation = words::equation(left, right, show);
        chain.push(Link {
            step: self.steps.len(),
            constraint: *constraint,
            equation: equation.clone(),
        });
        self.failure = Some(Failure { kind, equation, reason: reason.into(), chain });
    }

    fn substitution(&self, show: Show) -> Vec<Assignment> {
        self.solved.iter().map(|(variable, term)| (show(variable), show(term))).collect()
    }
}

/// Replaces `variable` by `term`, and returns whether it occurred.
fn substitute(inside: &mut Type, variable: &Type, term: &Type) -> bool {
    let occurs = inside.any(&mut |part| part == variable);
    if occurs {
        *inside = inside.map(&mut |part| (part == variable).then(|| term.clone()));
    }
    occurs
}
