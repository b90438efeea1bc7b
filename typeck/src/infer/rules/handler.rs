//! The rule for the cases of a `match` or a `try` that handle effects.

use crate::hir::{Case, Pattern, PatternId};
use crate::infer::{Infer, InferenceTable, ProblemKind, TypeId};
use crate::types::Builtin;

impl Infer<'_> {
    pub(super) fn handles_effects(&self, cases: &[Case]) -> bool {
        cases.iter().any(|it| matches!(self.body[it.pattern], Pattern::Effect { .. }))
    }

    /// ```text
    ///            a new    Γ, a ⊢ p : a Effect.t ⇒ Δ
    /// ──────────────────────────────────────────────────────
    /// Γ ⊢ effect p, k : τ ⇒ a, Δ, k : (a, ρ) continuation
    /// ```
    ///
    /// ρ is the `result` of the whole `match` or `try`. The constructor of an effect is a GADT's, so
    /// `p` says what `a` is: the type of the answer that `k` waits for.
    pub(super) fn effect_pattern(
        &mut self,
        id: PatternId,
        [effect, continuation]: [PatternId; 2],
        result: Option<TypeId>,
    ) {
        if result.is_none() {
            self.report(id, ProblemKind::MisplacedEffectPattern);
        }
        if !matches!(
            self.body[continuation],
            Pattern::Variable(_) | Pattern::Wildcard | Pattern::Broken
        ) {
            self.report(continuation, ProblemKind::ContinuationPattern);
        }
        self.table.enter_level();
        let origin = self.library().builtin(Builtin::Eff).map(|it| it.declaration().origin);
        let answer = origin.map_or(InferenceTable::ERROR, |it| self.existential("answer", it));
        let performed = self.builtin(Builtin::Eff, &[answer]);
        self.facts.patterns.insert(id, performed);
        self.pattern(effect, performed);
        let answer = self.table.expand_local(answer);
        let rest =
            self.builtin(Builtin::Continuation, &[answer, result.unwrap_or(InferenceTable::ERROR)]);
        self.pattern(continuation, rest);
    }
}
