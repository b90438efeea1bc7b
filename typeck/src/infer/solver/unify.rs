//! Unification, with the occurs check.

use super::{Level, Shape, Store, Ty, birth_level};

/// Why two types cannot be made equal, and the parts of them where that shows.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Failure {
    pub(crate) conflict: Conflict,
    pub(crate) left: Ty,
    pub(crate) right: Ty,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Conflict {
    /// The two parts have different heads.
    Clash,
    /// One part is a variable that occurs in the other.
    Occurs,
    /// One part is a variable from outside the scope of this type, which is in the other.
    Escape(Ty),
}

/// One thing that the solver did about the equation `left ≐ right`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Move {
    pub(crate) action: Action,
    pub(crate) left: Ty,
    pub(crate) right: Ty,
    /// How many moves it is a part of.
    pub(crate) depth: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    Same,
    Bind {
        variable: Ty,
        ty: Ty,
    },
    Decompose,
    Unfold,
    /// One side is the error type.
    Excuse,
    Fail,
}

impl Store {
    /// Makes the two types equal, or else leaves them as they were.
    pub(crate) fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Failure> {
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
    pub(crate) fn assume(&mut self, variable: Ty, ty: Ty) {
        self.node_mut(variable).link = ty;
    }

    /// The moves of the latest attempt, in a store that is [logging](Self::logging).
    pub(crate) fn take_moves(&mut self) -> Vec<Move> {
        self.log.as_mut().map(std::mem::take).unwrap_or_default()
    }

    fn equate(&mut self, given_left: Ty, given_right: Ty, depth: usize) -> Result<(), Failure> {
        let (left, right) = (self.find(given_left), self.find(given_right));
        let note = |store: &mut Self, action| {
            store.log.iter_mut().for_each(|log| {
                log.push(Move { action, left: given_left, right: given_right, depth })
            });
        };
        let may_go_on = self.fuel.step(depth);
        let outcome = match (self.shape(left), self.shape(right)) {
            _ if left == right || !may_go_on => Ok(Action::Same),
            // Of two variables, one that the user named outlives the other; else the older does.
            (Shape::Variable(a), Shape::Variable(b))
                if (b.is_some(), left) < (a.is_some(), right) =>
            {
                self.bind(right, left)
            }
            (Shape::Variable(_), _) => self.bind(left, right),
            (_, Shape::Variable(_)) => self.bind(right, left),
            (Shape::Error, _) | (_, Shape::Error) => {
                self.detours += 1;
                self.poison(&[left, right]);
                Ok(Action::Excuse)
            }
            _ => match (self.unfold(left), self.unfold(right)) {
                (None, None) if !self.have_same_form(left, right) => Err(Conflict::Clash),
                (None, None) if self.arguments(left).is_empty() => Ok(Action::Same),
                (None, None) => {
                    note(self, Action::Decompose);
                    return self.decompose(left, right, depth);
                }
                (a, b) => {
                    self.detours += 1;
                    note(self, Action::Unfold);
                    return self.equate(a.unwrap_or(left), b.unwrap_or(right), depth + 1);
                }
            },
        };
        note(self, outcome.unwrap_or(Action::Fail));
        outcome.map(drop).map_err(|conflict| Failure { conflict, left, right })
    }

    fn have_same_form(&self, left: Ty, right: Ty) -> bool {
        matches!((self.shape(left), self.shape(right)), (Shape::Apply(a, _), Shape::Apply(b, _)) if a.is(b))
            && self.arguments(left).len() == self.arguments(right).len()
    }

    /// f(s₁ … sₙ) ≐ f(t₁ … tₙ)  ⟹  s₁ ≐ t₁, …, sₙ ≐ tₙ
    fn decompose(&mut self, left: Ty, right: Ty, depth: usize) -> Result<(), Failure> {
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
    fn bind(&mut self, variable: Ty, ty: Ty) -> Result<Action, Conflict> {
        if self.expand(ty) == variable {
            return Ok(Action::Same);
        }
        self.begin_walk();
        self.admit(variable, ty, 0)?;
        if !self.is_exhausted() {
            self.change(variable, |node| node.link = ty);
        }
        Ok(Action::Bind { variable, ty })
    }

    /// Readies `ty` to be part of what `variable` stands for, in one walk: it must not contain
    /// the variable or a type of a deeper scope, and its variables move out to that level.
    fn admit(&mut self, variable: Ty, ty: Ty, depth: usize) -> Result<(), Conflict> {
        let (ty, level) = (self.find(ty), self.node(variable).level);
        if self.node(ty).level < level
            || self.node(ty).visit == self.visit
            || !self.fuel.step(depth)
        {
            return Ok(());
        }
        let lowered = match self.shape(ty) {
            Shape::Variable(_) if ty == variable => Err(Conflict::Occurs),
            Shape::Rigid(_) if self.node(ty).level > level => Err(Conflict::Escape(ty)),
            Shape::Apply(head, _) if birth_level(head) > level => Err(Conflict::Escape(ty)),
            Shape::Apply(..) => self.admit_arguments(variable, ty, depth),
            Shape::Variable(_) | Shape::Rigid(_) | Shape::Error => Ok(level),
        };
        match lowered {
            Ok(level) => self.change(ty, |node| node.level = node.level.min(level)),
            // An abbreviation may not mention the culprit once it is written out.
            Err(conflict) => {
                let unfolded = self.unfold(ty).ok_or(conflict)?;
                self.admit(variable, unfolded, depth + 1)?;
                self.change(ty, |node| node.link = unfolded);
            }
        }
        self.first_visit(ty);
        Ok(())
    }

    /// Admits each argument of `ty`, and returns the level that this leaves it with.
    fn admit_arguments(&mut self, variable: Ty, ty: Ty, depth: usize) -> Result<Level, Conflict> {
        for index in 0..self.arguments(ty).len() {
            self.admit(variable, self.arguments(ty)[index], depth + 1)?;
        }
        Ok(self.level_of_parts(ty))
    }

    pub(super) fn level_of_parts(&self, ty: Ty) -> Level {
        match self.shape(ty) {
            Shape::Apply(head, _) => self.level_over(head, self.arguments(ty)),
            _ => self.node(ty).level,
        }
    }

    /// Gives up on the unknowns in `types`, so that nothing more is reported of them.
    pub(crate) fn poison(&mut self, types: &[Ty]) {
        for ty in self.reachable(types) {
            if self.is_unknown(ty) && !self.is_generic(ty) {
                self.change(ty, |node| node.link = Self::ERROR);
            }
        }
    }
}
