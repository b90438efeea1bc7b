//! Subtyping, which only a coercion `(e :> t)` uses.
//!
//! A polymorphic variant is a subtype of one with more tags, `private t` is a subtype of `t`, and a
//! first-class module is a subtype of one with fewer types. Every other type follows its variances.

use rustc_hash::FxHashSet;

use super::{InferenceTable, Instance, TypeId, TypeKind};
use crate::base::{Variance, limits};
use crate::types::{Head, Path, Representation, RowTag};

/// A type's name, or else the type itself.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Named(Path),
    Node(TypeId),
}

struct Subtyping<'t> {
    table: &'t mut InferenceTable,
    /// The pairs of rows that have been met. Meeting one again, as recursive types do, succeeds.
    seen: FxHashSet<[Identity; 2]>,
    /// The rows that are being loosened. A recursive one stays as it is inside itself.
    around: Vec<Identity>,
}

impl InferenceTable {
    /// Whether `actual` is a subtype of `target`. Their variables are solved as far as that needs.
    pub(crate) fn coerce(&mut self, actual: TypeId, target: TypeId) -> bool {
        Subtyping { table: self, seen: FxHashSet::default(), around: Vec::new() }
            .holds(actual, target)
    }

    /// Whether an unknown type that is coerced to `target` can be another type than that.
    pub(crate) fn has_rows_to_loosen(&mut self, target: TypeId) -> bool {
        let mut subtyping =
            Subtyping { table: self, seen: FxHashSet::default(), around: Vec::new() };
        subtyping.loosen(target, Variance::COVARIANT, 1) != target
    }
}

impl Subtyping<'_> {
    fn holds(&mut self, actual: TypeId, target: TypeId) -> bool {
        if !self.table.fuel.enter() {
            return true;
        }
        let holds = self.by_rule(actual, target);
        self.table.fuel.leave();
        holds
    }

    fn by_rule(&mut self, actual: TypeId, target: TypeId) -> bool {
        let identities = [actual, target].map(|it| self.identity(it));
        let (mut a, mut b) = (self.table.expand(actual), self.table.expand(target));
        if !self.table.have_same_head(a, b) {
            (a, b) = (self.table.expand_to_row(a), self.table.expand_to_row(b));
        }
        let (TypeKind::Apply(f, _), TypeKind::Apply(g, _)) =
            (self.table.kind(a).clone(), self.table.kind(b).clone())
        else {
            return self.unify_with_subtypes(actual, target);
        };
        let (these, those) = (self.table.arguments(a).to_vec(), self.table.arguments(b).to_vec());
        match (&f, &g) {
            (Head::Row(_), Head::Row(_)) if !self.seen.insert(identities) => true,
            (Head::Row(_), Head::Row(_)) if self.table.is_flexible_row(a) => {
                self.unify_with_subtypes(actual, target)
            }
            (Head::Row(row), Head::Row(_)) => {
                let pairs = row.fields(&these).map(|(tag, types)| {
                    let (wanted, ty) = self.table.field_of(b, tag.name)?;
                    (wanted.is_required && tag.has_argument() == ty.is_some())
                        .then(|| types.first().copied().zip(ty))
                });
                match pairs.collect::<Option<Vec<_>>>().filter(|_| row.is_closed) {
                    Some(pairs) => pairs.into_iter().flatten().all(|(x, y)| self.holds(x, y)),
                    None => self.unify_with_subtypes(actual, target),
                }
            }
            (Head::Package(offered), Head::Package(wanted)) => {
                let mut constraints = wanted.constrained.iter().zip(those);
                offered.offers(wanted)
                    && constraints.all(|(path, ty)| {
                        let at = offered.constrained.iter().position(|it| it == path);
                        at.is_none_or(|at| self.table.unify(these[at], ty).is_ok())
                    })
            }
            _ if f.builds_same_types(&g) && these.len() == those.len() => {
                these.into_iter().zip(those).enumerate().all(|(at, (x, y))| match f.variance(at) {
                    Variance::UNUSED => true,
                    Variance::COVARIANT => self.holds(x, y),
                    Variance::CONTRAVARIANT => self.holds(y, x),
                    _ => self.table.unify(x, y).is_ok(),
                })
            }
            (Head::Named(owner), _)
                if let Representation::Private(hidden) = &owner.declaration().representation =>
            {
                let revealed = self.table.import(hidden, &mut Instance::of(&these));
                self.holds(revealed, target)
            }
            _ => self.table.unify(actual, target).is_ok(),
        }
    }

    fn identity(&self, ty: TypeId) -> Identity {
        let ty = self.table.representative(ty);
        match self.table.kind(ty) {
            TypeKind::Apply(Head::Named(it), _) => Identity::Named(it.path().clone()),
            _ => Identity::Node(ty),
        }
    }

    /// Where `actual` is not yet known, it becomes a type whose instances are subtypes of `target`.
    fn unify_with_subtypes(&mut self, actual: TypeId, target: TypeId) -> bool {
        let subtypes = self.loosen(target, Variance::COVARIANT, limits::LOOSENED_ROWS);
        self.table.unify(actual, subtypes).is_ok()
    }

    /// `ty`, with each exact row made a bound, up to `depth` rows inside one another.
    fn loosen(&mut self, ty: TypeId, place: Variance, depth: usize) -> TypeId {
        let is_produced = place == Variance::COVARIANT;
        if depth == 0
            || !(is_produced || place == Variance::CONTRAVARIANT)
            || !self.table.fuel.enter()
        {
            return ty;
        }
        let (identity, expanded) = (self.identity(ty), self.table.expand(ty));
        let parts = self.table.arguments(expanded).to_vec();
        let loosened = match self.table.kind(expanded).clone() {
            TypeKind::Apply(Head::Row(row), _)
                if row.is_exact() && !self.around.contains(&identity) =>
            {
                self.around.push(identity);
                let fields = row.fields(&parts).map(|(tag, types)| {
                    let types = types.iter().map(|&it| self.loosen(it, place, depth - 1)).collect();
                    (RowTag { is_required: !is_produced, ..tag }, types)
                });
                let fields = fields.collect();
                self.around.pop();
                self.table.row(fields, is_produced)
            }
            TypeKind::Apply(head, _) if !matches!(head, Head::Row(_)) => {
                let new = (parts.iter().enumerate())
                    .map(|(at, &it)| self.loosen(it, place.compose(head.variance(at)), depth));
                let new: Vec<TypeId> = new.collect();
                if new == parts { ty } else { self.table.apply(head, &new) }
            }
            _ => ty,
        };
        self.table.fuel.leave();
        loosened
    }
}
