//! The equations that hold in one case of a match on a GADT.
//!
//! Where the pattern `Int n` has matched an `a term`, the type `a` is `int`. Such an equation makes
//! `a` an abbreviation until the case ends, so unification itself needs no new rule.

use super::{InferenceTable, TypeId, TypeKind};
use crate::base::Level;
use crate::types::{Head, Path, Representation, TypeCon};

/// What the patterns around an expression have made known about types.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct LocalScope {
    /// The types that they declare are no deeper than this.
    pub(crate) level: Level,
    /// The index of the last equation that holds.
    last: Option<u32>,
}

#[derive(Debug, Clone)]
pub(super) struct Equation {
    subject: Subject,
    ty: TypeId,
    level: Level,
    earlier: Option<u32>,
}

#[derive(Debug, Clone, PartialEq)]
enum Subject {
    Abstract(Path),
    /// Only while [`Purpose::Probing`], which must leave the variables unsolved.
    Variable(TypeId),
    /// Every abstract type. Where the matched type is unknown, any of them may have an equation, so all
    /// become unknown.
    Any,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Checking a pattern, whose variables are solved for good.
    Typing,
    /// Asking whether some value can have a type.
    Probing,
}

/// Whether two types can be the same type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Compatibility {
    /// They are equal under the equations that now hold.
    Equal,
    /// Perhaps they can, but no equation says how.
    Undecided,
    Never,
}

impl InferenceTable {
    pub(crate) fn local_scope(&self) -> LocalScope {
        LocalScope { level: self.level, last: self.last_equation }
    }

    /// Moves to another scope, and returns the one that is left.
    pub(crate) fn replace_scope(&mut self, scope: LocalScope) -> LocalScope {
        let left = self.local_scope();
        (self.level, self.last_equation) = (scope.level, scope.last);
        left
    }

    /// Withdraws the equations that were made since `scope`. The types that were declared stay.
    pub(crate) fn forget_equations(&mut self, scope: LocalScope) {
        self.last_equation = scope.last;
    }

    pub(crate) fn has_equations(&self) -> bool {
        self.last_equation.is_some()
    }

    /// The level at which the last equation that holds was made.
    pub(crate) fn equation_level(&self) -> Option<Level> {
        Some(self.equations.get(self.last_equation? as usize)?.level)
    }

    pub(crate) fn has_made_equations(&self) -> bool {
        !self.equations.is_empty()
    }

    fn equation_for(&self, subject: &Subject) -> Option<TypeId> {
        self.find_equation(subject).map(|it| it.ty)
    }

    fn find_equation(&self, subject: &Subject) -> Option<&Equation> {
        let at = |index: Option<u32>| self.equations.get(index? as usize);
        let mut all = std::iter::successors(at(self.last_equation), |it| at(it.earlier));
        all.find(|it| it.subject == *subject)
    }

    pub(super) fn assumed_for(&self, constructor: &TypeCon) -> Option<TypeId> {
        let own = self.equation_for(&Subject::Abstract(constructor.path().clone()));
        let ty =
            own.or_else(|| self.equation_for(&Subject::Any).filter(|_| is_opaque(constructor)))?;
        Some(self.representative(ty))
    }

    /// The type of branches or elements that have the types `a` and `b`, which are equal. If only an
    /// equation makes them so, it is ambiguous: outside the equation's scope it could be either. It is
    /// then a node as deep as the equation, which the occurs check will not lift.
    pub(crate) fn either(&mut self, a: TypeId, b: TypeId) -> TypeId {
        if self.has_equations() { self.within_limits(b, |it| it.mark_ambiguous(a, b)) } else { b }
    }

    fn mark_ambiguous(&mut self, a: TypeId, b: TypeId) -> TypeId {
        let (x, y) = (self.find(a), self.find(b));
        let (TypeKind::Apply(f, _), TypeKind::Apply(head, _)) =
            (self.kind(x), self.kind(y).clone())
        else {
            return b;
        };
        let parts = self.arguments(y).to_vec();
        if x == y || matches!(head, Head::Row(_)) {
            return b;
        }
        if self.have_same_head(x, y) {
            let pairs = self.arguments(x).to_vec().into_iter().zip(&parts);
            let marked = Vec::from_iter(pairs.map(|(x, &y)| self.either(x, y)));
            return if marked == parts { b } else { self.apply(head, &marked) };
        }
        let named = [f, &head].map(|it| if let Head::Named(it) = it { Some(it) } else { None });
        let equations = named
            .iter()
            .flatten()
            .filter_map(|it| self.find_equation(&Subject::Abstract(it.path().clone())));
        let is_plain = named.iter().all(|it| it.is_some_and(|it| !it.is_abbreviation()));
        let Some(level) = equations.map(|it| it.level).max().filter(|_| is_plain) else { return b };
        let either = self.apply(head, &parts);
        let node = self.node_mut(either);
        (node.level, node.is_fixed) = (node.level.max(level), true);
        either
    }

    pub(crate) fn is_ambiguous(&self, ty: TypeId) -> bool {
        self.node(ty).is_fixed && self.row_of(ty).is_none()
    }

    /// What an equation says that `ty` is, or else `ty`.
    pub(crate) fn expand_local(&self, ty: TypeId) -> TypeId {
        let TypeKind::Apply(Head::Named(constructor), _) = self.kind(ty) else { return ty };
        self.assumed_for(constructor).unwrap_or(ty)
    }

    fn add_equation(&mut self, subject: Subject, ty: TypeId) {
        let earlier = self.last_equation.replace(self.equations.len() as u32);
        self.equations.push(Equation { subject, ty, level: self.level, earlier });
    }

    /// Adds the equations under which the type of a `matched` value is the type that a constructor
    /// has `built`. It is unification, in which an abstract type can be solved like a variable.
    pub(crate) fn assume(
        &mut self,
        matched: TypeId,
        built: TypeId,
        purpose: Purpose,
    ) -> Compatibility {
        self.within_limits(Compatibility::Undecided, |table| {
            let [a, b] = [matched, built].map(|it| table.assumed_form(it));
            if a == b {
                return Compatibility::Equal;
            }
            if purpose == Purpose::Typing && (table.is_unsolved(a) || table.is_unsolved(b)) {
                let is_equal = table.unify(matched, built).is_ok();
                return if is_equal { Compatibility::Equal } else { Compatibility::Never };
            }
            if table.row_of(a).and(table.row_of(b)).is_some() {
                return table.assume_of_rows(a, b, purpose);
            }
            if table.have_same_head(a, b) {
                let parts = (0..table.arguments(a).len()).map(|at| {
                    table.assume(table.arguments(a)[at], table.arguments(b)[at], purpose)
                });
                return parts.max().unwrap_or(Compatibility::Equal);
            }
            table.assume_of_different(a, b, purpose)
        })
    }

    /// No equation is drawn from inside two rows, so if they do not unify, any may hold.
    fn assume_of_rows(&mut self, a: TypeId, b: TypeId, purpose: Purpose) -> Compatibility {
        match (self.conflict(a, b), purpose) {
            (None, Purpose::Probing) => Compatibility::Equal,
            (None, Purpose::Typing) if self.unify(a, b).is_ok() => Compatibility::Equal,
            (Some(error), _)
                if (error.left, error.right) == (a, b)
                    && [a, b].iter().all(|&it| self.row_of(it).is_some_and(|it| it.is_exact())) =>
            {
                Compatibility::Never
            }
            _ => self.assume_unknown([a, b], purpose),
        }
    }

    fn assume_unknown(&mut self, types: [TypeId; 2], purpose: Purpose) -> Compatibility {
        if purpose == Purpose::Typing {
            self.bind_to_error(&types);
            self.add_equation(Subject::Any, Self::ERROR);
        }
        Compatibility::Undecided
    }

    fn assume_of_different(&mut self, a: TypeId, b: TypeId, purpose: Purpose) -> Compatibility {
        // The newer type is defined as the older, which still has a meaning when the case ends.
        let sides = [(a, b), (b, a)].into_iter();
        let solvable =
            sides.filter_map(|(it, other)| Some((self.subject(it, purpose)?, it, other)));
        let newest = solvable.max_by_key(|(subject, it, _)| match subject {
            Subject::Abstract(path) => (false, path.scope().level),
            _ => (true, self.node(*it).level),
        });
        if let Some((subject, _, other)) = newest {
            if self.mentions(other, &subject, purpose) {
                return Compatibility::Undecided;
            }
            self.add_equation(subject, other);
            return Compatibility::Equal;
        }
        if a == Self::ERROR || b == Self::ERROR {
            return self.assume_unknown([a, b], purpose);
        }
        match [a, b].map(|it| self.as_named(it)) {
            [Some(it), _] | [_, Some(it)] if is_opaque(&it) => Compatibility::Undecided,
            [Some(a), Some(b)] if may_be_reexport(&a, &b) => Compatibility::Undecided,
            _ => Compatibility::Never,
        }
    }

    /// `ty` with the abbreviations and the equations at its head applied.
    pub(crate) fn assumed_form(&mut self, ty: TypeId) -> TypeId {
        let mut ty = self.expand(ty);
        while let Some(assumed) = self.equation_for(&Subject::Variable(ty)) {
            ty = self.expand(assumed);
        }
        ty
    }

    /// What an equation for `ty` would define, if it can have one.
    fn subject(&self, ty: TypeId, purpose: Purpose) -> Option<Subject> {
        match self.kind(ty) {
            TypeKind::Variable(_) | TypeKind::Rigid(_) if purpose == Purpose::Probing => {
                Some(Subject::Variable(ty))
            }
            TypeKind::Apply(Head::Named(it), _) if it.arity() == 0 && is_opaque(it) => {
                (it.declaration().is_local || purpose == Purpose::Typing)
                    .then(|| Subject::Abstract(it.path().clone()))
            }
            _ => None,
        }
    }

    fn mentions(&mut self, ty: TypeId, subject: &Subject, purpose: Purpose) -> bool {
        self.within_limits(true, |table| {
            let ty = table.assumed_form(ty);
            table.subject(ty, purpose).as_ref() == Some(subject)
                || table.row_of(ty).is_none()
                    && (0..table.arguments(ty).len())
                        .any(|at| table.mentions(table.arguments(ty)[at], subject, purpose))
        })
    }
}

/// Whether a type may secretly be another one. The types of the library are taken to be distinct.
fn is_opaque(constructor: &TypeCon) -> bool {
    let is_bundled = constructor.path().scope().definition.is_some_and(|it| it.file.is_bundled());
    let representation = &constructor.declaration().representation;
    matches!(representation, Representation::Abstract | Representation::Private(_)) && !is_bundled
}

/// Whether a signature may hide that two variants or two records are one type.
fn may_be_reexport(a: &TypeCon, b: &TypeCon) -> bool {
    let names = |it: &TypeCon| Vec::from_iter(it.declaration().members().iter().map(|it| it.1));
    a.path().parent() != b.path().parent() && names(a) == names(b)
}
