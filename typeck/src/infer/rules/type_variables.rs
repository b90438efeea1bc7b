//! The type variables that are in scope while a written type is read.

use rustc_hash::FxHashMap;

use crate::base::{Name, Order};
use crate::hir::{NameId, TypeExprId};
use crate::types::{Declaration, Type};

/// The type variables that written types can name, each with its index.
#[derive(Default)]
pub(super) struct Variables {
    pub(super) named: FxHashMap<Name, (Type, NameId)>,
    pub(super) count: u32,
    /// Those that a `'a.` binds.
    pub(super) quantified: Vec<u32>,
    pub(super) free: FreeVariable,
    /// What `as` and `constraint` require of them, if that is being collected.
    equations: Option<Vec<Equation>>,
}

/// Two types that must be equal, and the written type that says so.
pub(super) type Equation = (TypeExprId, [Type; 2]);

/// What a type variable is when it is first met.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum FreeVariable {
    #[default]
    New,
    /// An error, as in a declaration that has no such parameter.
    Unbound,
    /// The unknown type, as in a type of objects.
    Unknown,
}

impl Variables {
    pub(super) fn closed() -> Self {
        Self { free: FreeVariable::Unbound, ..Self::default() }
    }

    pub(super) fn unknown() -> Self {
        Self { free: FreeVariable::Unknown, ..Self::default() }
    }

    /// Runs `read` so that a variable which would be unbound is unknown instead.
    pub(super) fn allowing_unknown<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.allowing(FreeVariable::Unknown, read)
    }

    /// Runs `read` so that a variable which would be unbound is a new one instead.
    pub(super) fn allowing_new<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.allowing(FreeVariable::New, read)
    }

    fn allowing<T>(&mut self, instead: FreeVariable, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.free;
        if outer == FreeVariable::Unbound {
            self.free = instead;
        }
        let result = read(self);
        self.free = outer;
        result
    }

    /// The variables of a `record` that no `'a.` binds, and a substitution that numbers those before
    /// the rest.
    pub(super) fn free_first(&self, record: &Declaration) -> (Vec<Option<Name>>, Vec<Type>) {
        let mut is_free = vec![false; self.count as usize];
        for ty in record.types() {
            ty.walk(&mut |part| {
                if let Type::Variable(index, _) = *part
                    && let Some(is_free) = is_free.get_mut(index as usize)
                {
                    *is_free = !self.is_quantified(part);
                }
            });
        }
        let mut order = Vec::from_iter(0..self.count);
        order.order_by_key(|&it| !is_free[it as usize]);
        let mut names = vec![None; order.len()];
        for (ty, _) in self.named.values() {
            if let &Type::Variable(index, name) = ty {
                names[index as usize] = name;
            }
        }
        let mut renumbered = vec![Type::Error; order.len()];
        for (new, &old) in (0..).zip(&order) {
            renumbered[old as usize] = Type::Variable(new, names[old as usize]);
        }
        let free = order.into_iter().map(|it| it as usize).take_while(|&it| is_free[it]);
        (free.map(|it| names[it]).collect(), renumbered)
    }

    /// The `'s` of `a list as 's` ends with its annotation, if `a` is a local or a quantified type.
    pub(super) fn forget_local_aliases(&mut self) {
        let mut is_local = |part: &Type| match part {
            Type::Variable(index, _) => self.quantified.contains(index),
            _ => part.constructor().is_some_and(|it| it.declaration().is_local),
        };
        self.named.retain(|_, (ty, _)| !ty.any(&mut is_local));
    }

    pub(super) fn is_closed(&self) -> bool {
        self.free == FreeVariable::Unbound
    }

    /// Whether a variable that is in scope is a parameter of the type that is being declared.
    pub(super) fn is_parameter(&self, variable: &Type) -> bool {
        self.free != FreeVariable::New && !self.is_quantified(variable)
    }

    fn is_quantified(&self, variable: &Type) -> bool {
        matches!(variable, Type::Variable(index, _) if self.quantified.contains(index))
    }

    /// Whether a row that is not exact can be written. It is a variable, perhaps with a `name`.
    pub(super) fn allows_row(&self, name: Option<&Type>) -> bool {
        self.free == FreeVariable::New || name.is_some_and(|it| self.is_quantified(it))
    }

    /// Makes a variable that is in scope stand for `ty`.
    pub(super) fn define(&mut self, name: Name, ty: Type) {
        self.named.entry(name).and_modify(|it| it.0 = ty);
    }

    pub(super) fn collect_equations(&mut self) {
        self.equations = Some(Vec::new());
    }

    pub(super) fn take_equations(&mut self) -> Vec<Equation> {
        self.equations.take().unwrap_or_default()
    }

    /// Notes that two types must be equal, and returns whether equations are being collected.
    pub(super) fn equate(&mut self, at: TypeExprId, a: Type, b: Type) -> bool {
        self.equations.as_mut().map(|it| it.push((at, [a, b]))).is_some()
    }

    /// Makes each variable that has a name stand for the unknown type.
    pub(super) fn forget(&mut self) {
        self.named.values_mut().for_each(|(ty, _)| *ty = Type::Error);
    }

    /// Adds the variable that the `a` of `type a. t` becomes. It is printed as `'a`, but `'a` is
    /// another.
    pub(super) fn add_unnamed(&mut self, shown: Name) -> Type {
        self.count += 1;
        Type::Variable(self.count - 1, Some(Name::new(&format!("'{shown}"))))
    }

    /// Adds a variable. Returns it, and the earlier variable of the same name that it shadows.
    pub(super) fn add(&mut self, name: Option<(Name, NameId)>) -> (Type, Option<(Type, NameId)>) {
        let variable = Type::Variable(self.count, name.map(|(name, _)| name));
        self.count += 1;
        let hidden =
            name.and_then(|(name, binder)| self.named.insert(name, (variable.clone(), binder)));
        (variable, hidden)
    }
}
