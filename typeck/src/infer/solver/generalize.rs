//! Let-polymorphism: generalising a type, and taking an instance of it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{InferenceTable, Level, TypeId, TypeKind};
use crate::base::Variance;
use crate::types::{Head, TypeCon};

impl InferenceTable {
    /// Quantifies the variables of `ty` that are deeper than the current level.
    pub(crate) fn generalize(&mut self, ty: TypeId) {
        let ty = self.find(ty);
        let level = self.node(ty).level;
        if level <= self.level || level == Level::GENERIC {
            return;
        }
        self.within_limits((), |table| {
            // A row is a variable, and may be inside itself.
            let is_row = matches!(table.kind(ty), TypeKind::Apply(Head::Row(_), _));
            if is_row {
                table.node_mut(ty).level = Level::GENERIC;
            }
            for index in 0..table.arguments(ty).len() {
                table.generalize(table.arguments(ty)[index]);
            }
            let level = if is_row { level } else { table.level_of_parts(ty) };
            table.node_mut(ty).level = if level > table.level { Level::GENERIC } else { level };
        });
    }

    /// The variables that [`generalize`](Self::generalize) would quantify now.
    pub(crate) fn deeper_variables(&mut self, ty: TypeId) -> Vec<TypeId> {
        self.variables_deeper_than(self.level, &[ty])
    }

    pub(crate) fn variables_deeper_than(&mut self, level: Level, types: &[TypeId]) -> Vec<TypeId> {
        let mut parts = self.reachable(types);
        parts.retain(|&it| self.is_unsolved(it) && self.node(it).level > level);
        parts
    }

    /// As [`generalize`](Self::generalize), for the scheme of an annotation such as `'a. 'a -> 'b`,
    /// in which some variables are quantified already.
    pub(crate) fn generalize_rest(&mut self, scheme: TypeId) {
        self.reachable(&[scheme]).into_iter().for_each(|it| self.generalize(it));
    }

    /// The relaxed value restriction, for the type of an expansive expression. A variable in a
    /// position that is not covariant might be the type of a mutable cell, so it is kept from being
    /// generalised. Returns a rigid variable that is in such a position, which is an error.
    pub(crate) fn apply_value_restriction(&mut self, ty: TypeId) -> Option<TypeId> {
        self.begin_walk();
        let (mut produced, mut consumed) = (vec![ty], Vec::new());
        while let Some(ty) = produced.pop() {
            let ty = self.expand_above_rows(ty);
            if self.node(ty).level <= self.level || !self.fuel.step(0) || !self.first_visit(ty) {
                continue;
            }
            let TypeKind::Apply(head, _) = self.kind(ty) else { continue };
            for (index, &argument) in self.arguments(ty).iter().enumerate() {
                match head.variance(index) {
                    Variance::UNUSED => {}
                    Variance::COVARIANT => produced.push(argument),
                    _ => consumed.push(argument),
                }
            }
        }
        self.prevent_generalization(&consumed)
    }

    /// Keeps the variables of `types` from being generalised at the current level. Returns a rigid
    /// one, if there is any among them.
    pub(crate) fn prevent_generalization(&mut self, types: &[TypeId]) -> Option<TypeId> {
        let (level, mut rigid) = (self.level, None);
        for ty in self.reachable(types) {
            let node = self.node_mut(ty);
            if node.level > level && node.level != Level::GENERIC {
                node.level = level;
                rigid = rigid.or(matches!(node.kind, TypeKind::Rigid(_)).then_some(ty));
            }
        }
        rigid
    }

    /// Takes back the generalisation of `types`, so that they can be unified again at `level`.
    pub(crate) fn ungeneralize(&mut self, types: &[TypeId], level: Level) {
        self.reachable(types).into_iter().for_each(|ty| self.node_mut(ty).level = level);
    }

    /// A copy of `ty` with a fresh variable for each of these locally abstract types, which are
    /// declared one level deeper than the current one.
    pub(crate) fn replace_abstract(&mut self, ty: TypeId, types: &[TypeCon]) -> TypeId {
        let variables: Vec<_> = types.iter().map(|it| (it, self.fresh())).collect();
        let copy = self.replace(ty, &variables, &mut FxHashMap::default());
        self.prevent_generalization(&[copy]);
        copy
    }

    fn replace(
        &mut self,
        ty: TypeId,
        variables: &[(&TypeCon, TypeId)],
        copies: &mut FxHashMap<TypeId, TypeId>,
    ) -> TypeId {
        let ty = self.find(ty);
        let TypeKind::Apply(head, _) = self.kind(ty).clone() else { return ty };
        if let Some(&copy) = copies.get(&ty) {
            return copy;
        }
        if let Head::Row(_) = head {
            let copy = |table: &mut Self, it, copies: &mut _| table.replace(it, variables, copies);
            return if self.is_deeper(ty) {
                self.within_limits(Self::ERROR, |it| it.copy_row(ty, copies, copy))
            } else {
                ty
            };
        }
        if let Head::Named(name) = &head
            && let Some(&(_, variable)) = variables.iter().find(|(it, _)| *it == name)
        {
            return variable;
        }
        // An abbreviation from the same definition, such as the `M.t` of a local module, may stand
        // for one of the types.
        let definition = |it: &TypeCon| it.path().scope().definition;
        let is_local = matches!(&head, Head::Named(name) if variables.iter().any(|(it, _)| definition(it) == definition(name)));
        let copy = self.within_limits(Self::ERROR, |table| {
            if is_local
                && let Some(unfolded) = table.unfold(ty).filter(|&it| table.row_of(it).is_none())
            {
                let copy = table.replace(unfolded, variables, copies);
                if copy != unfolded {
                    return copy;
                }
            }
            let old: SmallVec<[TypeId; 4]> = (0..table.arguments(ty).len())
                .map(|index| table.find(table.arguments(ty)[index]))
                .collect();
            let new: SmallVec<[TypeId; 4]> =
                old.iter().map(|&it| table.replace(it, variables, copies)).collect();
            if new == old { ty } else { table.apply(head, &new) }
        });
        copies.insert(ty, copy);
        copy
    }

    /// A copy of `scheme` with a fresh variable for each quantified one. The rest is shared.
    pub(crate) fn instantiate(&mut self, scheme: TypeId) -> TypeId {
        self.copy(scheme, &mut FxHashMap::default())
    }

    fn copy(&mut self, original: TypeId, copies: &mut FxHashMap<TypeId, TypeId>) -> TypeId {
        let ty = self.find(original);
        if self.node(ty).level != Level::GENERIC {
            return original;
        }
        if let Some(&copy) = copies.get(&ty) {
            return copy;
        }
        let copy = self.within_limits(Self::ERROR, |table| match table.kind(ty).clone() {
            TypeKind::Apply(Head::Row(_), _) => table.copy_row(ty, copies, Self::copy),
            TypeKind::Apply(head, _) => {
                let arguments: SmallVec<[TypeId; 4]> = (0..table.arguments(ty).len())
                    .map(|index| table.copy(table.arguments(ty)[index], copies))
                    .collect();
                table.apply(head, &arguments)
            }
            _ => table.fresh(),
        });
        self.node_mut(copy).suppresses_errors = self.node(ty).suppresses_errors;
        copies.insert(ty, copy);
        copy
    }
}
