//! Unification, with the occurs check.

use super::{InferenceTable, Level, TypeId, TypeKind, scope_level};

/// Why two types cannot be made equal, and the parts of them where that shows.
#[derive(Debug, Clone, Copy)]
pub(crate) struct UnifyError {
    pub(crate) kind: UnifyErrorKind,
    pub(crate) left: TypeId,
    pub(crate) right: TypeId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnifyErrorKind {
    /// The two parts have different heads.
    Clash,
    /// One part is a variable that occurs in the other.
    Occurs,
    /// One part is a variable from outside the scope of this type, which is in the other.
    Escape(TypeId),
}

/// One thing that the solver did about the equation `left ≐ right`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct UnifyStep {
    pub(crate) action: UnifyAction,
    pub(crate) left: TypeId,
    pub(crate) right: TypeId,
    /// How many moves it is a part of.
    pub(crate) depth: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnifyAction {
    Delete,
    Bind {
        variable: TypeId,
        ty: TypeId,
    },
    Decompose,
    Unfold,
    /// One side is the error type.
    Skip,
    Fail,
}

impl InferenceTable {
    /// Makes the two types equal, or else leaves them as they were.
    pub(crate) fn unify(&mut self, left: TypeId, right: TypeId) -> Result<(), UnifyError> {
        self.trail.clear();
        self.log.iter_mut().for_each(Vec::clear);
        self.equate(left, right, 0).inspect_err(|_| {
            while let Some((ty, link, level)) = self.trail.pop() {
                let node = self.node_mut(ty);
                (node.link, node.level) = (link, level);
            }
        })
    }

    /// Makes a variable that nothing else mentions yet stand for `ty`, which cannot fail.
    pub(crate) fn bind_fresh(&mut self, variable: TypeId, ty: TypeId) {
        self.node_mut(variable).link = ty;
    }

    /// The moves of the latest attempt, in a store that is [logging](Self::logging).
    pub(crate) fn take_steps(&mut self) -> Vec<UnifyStep> {
        self.log.as_mut().map(std::mem::take).unwrap_or_default()
    }

    fn equate(
        &mut self,
        given_left: TypeId,
        given_right: TypeId,
        depth: usize,
    ) -> Result<(), UnifyError> {
        let (left, right) = (self.find(given_left), self.find(given_right));
        let note = |table: &mut Self, action| {
            table.log.iter_mut().for_each(|log| {
                log.push(UnifyStep { action, left: given_left, right: given_right, depth })
            });
        };
        let may_go_on = self.fuel.step(depth);
        let outcome = match (self.kind(left), self.kind(right)) {
            _ if left == right || !may_go_on => Ok(UnifyAction::Delete),
            // Of two variables, one that the user named outlives the other; else the older does.
            (TypeKind::Variable(a), TypeKind::Variable(b))
                if (b.is_some(), left) < (a.is_some(), right) =>
            {
                self.bind(right, left)
            }
            (TypeKind::Variable(_), _) => self.bind(left, right),
            (_, TypeKind::Variable(_)) => self.bind(right, left),
            (TypeKind::Error, _) | (_, TypeKind::Error) => {
                self.detours += 1;
                self.bind_to_error(&[left, right]);
                Ok(UnifyAction::Skip)
            }
            _ => match (self.unfold(left), self.unfold(right)) {
                (None, None) if !self.have_same_form(left, right) => Err(UnifyErrorKind::Clash),
                (None, None) if self.arguments(left).is_empty() => Ok(UnifyAction::Delete),
                (None, None) => {
                    note(self, UnifyAction::Decompose);
                    return self.decompose(left, right, depth);
                }
                (a, b) => {
                    self.detours += 1;
                    note(self, UnifyAction::Unfold);
                    return self.equate(a.unwrap_or(left), b.unwrap_or(right), depth + 1);
                }
            },
        };
        note(self, outcome.unwrap_or(UnifyAction::Fail));
        outcome.map(drop).map_err(|kind| UnifyError { kind, left, right })
    }

    fn have_same_form(&self, left: TypeId, right: TypeId) -> bool {
        matches!((self.kind(left), self.kind(right)), (TypeKind::Apply(a, _), TypeKind::Apply(b, _)) if a.builds_same_types(b))
            && self.arguments(left).len() == self.arguments(right).len()
    }

    /// f(s₁ … sₙ) ≐ f(t₁ … tₙ)  ⟹  s₁ ≐ t₁, …, sₙ ≐ tₙ
    fn decompose(&mut self, left: TypeId, right: TypeId, depth: usize) -> Result<(), UnifyError> {
        let detours = self.detours;
        for index in 0..self.arguments(left).len() {
            self.equate(self.arguments(left)[index], self.arguments(right)[index], depth + 1)?;
        }
        // Linking the two means that shared parts are compared once, however often they occur.
        // After a detour one may be a part of the other, and a link would make a cycle.
        let (left, right) = (self.find(left), self.find(right));
        if left != right && self.detours == detours && !self.is_exhausted() {
            self.change(left.max(right), |node| node.link = left.min(right));
        }
        Ok(())
    }

    /// α ≐ τ  ⟹  α ↦ τ, unless τ only abbreviates α.
    fn bind(&mut self, variable: TypeId, ty: TypeId) -> Result<UnifyAction, UnifyErrorKind> {
        if self.expand(ty) == variable {
            return Ok(UnifyAction::Delete);
        }
        self.begin_walk();
        self.occurs_check_and_adjust_levels(variable, ty, 0)?;
        if !self.is_exhausted() {
            self.change(variable, |node| node.link = ty);
        }
        Ok(UnifyAction::Bind { variable, ty })
    }

    /// Readies `ty` to be part of what `variable` stands for, in one walk: it must not contain
    /// the variable or a type of a deeper scope, and its variables move out to that level.
    fn occurs_check_and_adjust_levels(
        &mut self,
        variable: TypeId,
        ty: TypeId,
        depth: usize,
    ) -> Result<(), UnifyErrorKind> {
        let (ty, level) = (self.find(ty), self.node(variable).level);
        if self.node(ty).level < level
            || self.node(ty).visit == self.visit
            || !self.fuel.step(depth)
        {
            return Ok(());
        }
        let lowered = match self.kind(ty) {
            TypeKind::Variable(_) if ty == variable => Err(UnifyErrorKind::Occurs),
            TypeKind::Rigid(_) if self.node(ty).level > level => Err(UnifyErrorKind::Escape(ty)),
            TypeKind::Apply(head, _) if scope_level(head) > level => {
                Err(UnifyErrorKind::Escape(ty))
            }
            TypeKind::Apply(..) => self.occurs_check_arguments(variable, ty, depth),
            TypeKind::Variable(_) | TypeKind::Rigid(_) | TypeKind::Error => Ok(level),
        };
        match lowered {
            Ok(level) => self.change(ty, |node| node.level = node.level.min(level)),
            // An abbreviation may not mention the culprit once it is written out.
            Err(kind) => {
                let unfolded = self.unfold(ty).ok_or(kind)?;
                self.occurs_check_and_adjust_levels(variable, unfolded, depth + 1)?;
                self.change(ty, |node| node.link = unfolded);
            }
        }
        self.first_visit(ty);
        Ok(())
    }

    /// Admits each argument of `ty`, and returns the level that this leaves it with.
    fn occurs_check_arguments(
        &mut self,
        variable: TypeId,
        ty: TypeId,
        depth: usize,
    ) -> Result<Level, UnifyErrorKind> {
        for index in 0..self.arguments(ty).len() {
            self.occurs_check_and_adjust_levels(variable, self.arguments(ty)[index], depth + 1)?;
        }
        Ok(self.level_of_parts(ty))
    }

    pub(super) fn level_of_parts(&self, ty: TypeId) -> Level {
        match self.kind(ty) {
            TypeKind::Apply(head, _) => self.level_over(head, self.arguments(ty)),
            _ => self.node(ty).level,
        }
    }

    /// Gives up on the unknowns in `types`, so that nothing more is reported of them.
    pub(crate) fn bind_to_error(&mut self, types: &[TypeId]) {
        for ty in self.reachable(types) {
            if self.is_unknown(ty) && !self.is_generic(ty) {
                self.change(ty, |node| node.link = Self::ERROR);
            }
        }
    }
}
