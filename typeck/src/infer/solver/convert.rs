//! Converts between the immutable [`Type`] and the table's [`TypeId`].

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{InferenceTable, TypeId, TypeKind};
use crate::base::{Name, limits};
use crate::types::{Declaration, Head, Row, Type};

/// What the variables of a scheme stand for at one use. One that has no entry gets a fresh one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Instance(SmallVec<[Option<TypeId>; 4]>);

impl Instance {
    pub(crate) fn of(arguments: &[TypeId]) -> Self {
        Self(arguments.iter().copied().map(Some).collect())
    }

    pub(crate) fn get_or(&mut self, index: u32, make: impl FnOnce() -> TypeId) -> TypeId {
        let index = index as usize;
        if self.0.len() <= index {
            self.0.resize(index + 1, None);
        }
        *self.0[index].get_or_insert_with(make)
    }
}

impl InferenceTable {
    /// An instance of a type with no weak variables, such as a declaration's.
    pub(crate) fn import(&mut self, ty: &Type, instance: &mut Instance) -> TypeId {
        self.import_with(ty, &mut |table, leaf| match leaf {
            Type::Variable(index, _) => instance.get_or(*index, || table.fresh()),
            _ => Self::ERROR,
        })
    }

    /// Solves the variables of an instance of `owner` as far as its constraints tell. One that does
    /// not hold has been reported where the type was written.
    #[cold]
    pub(crate) fn apply_constraints(&mut self, owner: &Declaration, instance: &mut Instance) {
        for sides in &owner.constraints {
            let [a, b] = sides.each_ref().map(|it| self.import(it, instance));
            _ = self.unify_within(a, b);
        }
    }

    /// Copies `ty` into the table. `variable` gives the node for each variable in it.
    pub(crate) fn import_with(
        &mut self,
        ty: &Type,
        variable: &mut impl FnMut(&mut Self, &Type) -> TypeId,
    ) -> TypeId {
        self.within_limits(Self::ERROR, |table| match ty {
            Type::Apply(Head::Row(row), arguments) => table.import_row(row, arguments, variable),
            Type::Apply(head, arguments) => {
                let mut copies = SmallVec::<[TypeId; 4]>::new();
                arguments.iter().for_each(|it| copies.push(table.import_with(it, variable)));
                table.apply(head.clone(), &copies)
            }
            Type::Variable(..) | Type::Weak(_) => variable(table, ty),
            Type::Error => Self::ERROR,
        })
    }

    #[cold]
    fn import_row(
        &mut self,
        row: &Rc<Row>,
        arguments: &[Type],
        variable: &mut impl FnMut(&mut Self, &Type) -> TypeId,
    ) -> TypeId {
        let mut parts = Vec::from_iter(arguments.iter().map(|it| self.import_with(it, variable)));
        let own = row.variable(&parts).copied();
        parts.truncate(parts.len() - usize::from(own.is_some()));
        let made = self.new_row(row.clone(), &parts);
        own.map_or(made, |it| self.name_row(made, it))
    }

    /// Copies `ty` out of the table. `variable` gives the type for each unsolved variable. Each
    /// node takes one from `budget`, and when that runs out the rest is the error type.
    pub(crate) fn export(
        &self,
        ty: TypeId,
        budget: &mut usize,
        variable: &mut impl FnMut(TypeId, Option<Name>) -> Type,
    ) -> Type {
        self.export_part(ty, budget, variable, &mut FxHashMap::default())
    }

    /// `rows` has those that only their variables stand for by now, and whether any has.
    fn export_part(
        &self,
        ty: TypeId,
        budget: &mut usize,
        variable: &mut impl FnMut(TypeId, Option<Name>) -> Type,
        rows: &mut FxHashMap<TypeId, bool>,
    ) -> Type {
        let Some(rest) = budget.checked_sub(1) else { return Type::Error };
        *budget = rest;
        let ty = self.representative(ty);
        match self.kind(ty) {
            TypeKind::Apply(head @ Head::Row(row), _) => {
                if let Some(is_repeated) = rows.get_mut(&ty) {
                    *is_repeated = true;
                    return variable(ty, None);
                }
                rows.insert(ty, false);
                let parts = self
                    .arguments(ty)
                    .iter()
                    .map(|&it| self.export_part(it, budget, variable, rows));
                let mut parts: Vec<Type> = parts.collect();
                if row.is_exact() && rows.get(&ty) == Some(&false) {
                    rows.remove(&ty);
                } else {
                    parts.push(variable(ty, None));
                }
                Type::Apply(head.clone(), parts.into())
            }
            TypeKind::Variable(name) | TypeKind::Rigid(name) => variable(ty, *name),
            TypeKind::Apply(head, _) => {
                let arguments = self.arguments(ty).iter().take(head.kept_arguments(rest));
                let arguments = arguments.map(|&it| self.export_part(it, budget, variable, rows));
                Type::Apply(head.clone(), arguments.collect())
            }
            TypeKind::Error => Type::Error,
        }
    }

    /// `ty` as it is now, cut to a size that can be shown. A variable has the same index in every
    /// such copy.
    pub(crate) fn to_type(&self, ty: TypeId) -> Type {
        self.export(ty, &mut { limits::SHOWN_TYPE_SIZE }, &mut |variable, name| {
            variable.as_variable(name)
        })
    }
}

impl TypeId {
    pub(crate) fn as_variable(self, name: Option<Name>) -> Type {
        Type::Variable(self.0, name)
    }
}
