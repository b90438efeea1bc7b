//! Moves the schemes of top-level names into the table and out of it.
//!
//! A variable that cannot be generalised, like that of `let r = ref []`, is exported as a [`Weak`]
//! one. A later definition that solves it exports the solution as a binding, just as a `let`
//! exports a name. So definitions after that one see the solution, and editing that one withdraws
//! it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Infer;
use crate::base::{Level, Name, System, limits};
use crate::hir::NodeId;
use crate::infer::{InferenceTable, Instance, Limit, ProblemKind, TypeId};
use crate::types::{
    Binding, BindingKind, Entity, Key, Row, Scheme, Scope, Type, TypeCon, Value, Weak,
};

/// The weak variables that one definition has imported or created.
#[derive(Debug, Default)]
pub(crate) struct WeakVariables {
    /// Those that were unsolved when the definition first met them, with their nodes in the table.
    open: Vec<(Weak, TypeId)>,
    /// The node in the table for each, whether solved or not.
    nodes: FxHashMap<Weak, TypeId>,
    /// For each that is a row's, the bounds that it had at first. It is unsolved while it has those.
    rows: FxHashMap<Weak, Rc<Row>>,
}

impl WeakVariables {
    /// For each unsolved class of variables that has a weak one, the oldest weak variable in it.
    pub(crate) fn by_class(
        &self,
        table: &InferenceTable,
        scope: &dyn Scope,
    ) -> FxHashMap<TypeId, Weak> {
        let mut classes: FxHashMap<TypeId, Weak> = FxHashMap::default();
        let is_unsolved = |&&(weak, ty): &&(Weak, TypeId)| {
            table.is_unsolved(ty)
                || table.row_of(ty).is_some_and(|it| self.rows.get(&weak) == Some(it))
        };
        for &(weak, ty) in self.open.iter().filter(is_unsolved) {
            let oldest = classes.entry(table.representative(ty)).or_insert(weak);
            if scope.precedes(weak.owner, oldest.owner) {
                *oldest = weak;
            }
        }
        classes
    }

    fn open(&mut self, weak: Weak, ty: TypeId) {
        self.open.push((weak, ty));
        self.nodes.insert(weak, ty);
    }

    /// Notes the bounds of the rows among the variables that were opened after the first `count`.
    fn note_rows(&mut self, count: usize, table: &InferenceTable) {
        let rows = self.open[count..]
            .iter()
            .filter_map(|&(weak, ty)| Some((weak, table.row_of(ty)?.clone())));
        self.rows.extend(rows);
    }

    fn import(&mut self, weak: Weak, table: &mut InferenceTable, scope: &dyn Scope) -> TypeId {
        if let Some(&ty) = self.nodes.get(&weak) {
            return ty;
        }
        let solved = scope.find(Key::Weak(weak));
        let Some(Entity::Solution(solution)) = solved.as_ref().map(|it| &it.entity) else {
            let ty = table.variable(None, Level::OUTERMOST);
            self.open(weak, ty);
            return ty;
        };
        let ty = table.import_with(solution, &mut |table, leaf| match leaf {
            Type::Weak(inner) => self.import(*inner, table, scope),
            _ => InferenceTable::ERROR,
        });
        self.nodes.insert(weak, ty);
        ty
    }
}

impl Infer<'_> {
    pub(super) fn instance_of(&mut self, value: &Value) -> TypeId {
        self.facts.uses_stricter_type |= value.if_strict.is_some();
        let scheme = match (&value.if_strict, &value.in_hm) {
            (Some(if_strict), _) if self.is_strict => if_strict,
            (_, Some(in_hm)) if self.task.system == System::Hm => in_hm,
            _ => &value.scheme,
        };
        let ty = self.import_scheme(scheme, |table, _| table.fresh());
        if value.suppresses_errors {
            self.table.suppress_errors_within(ty);
        }
        ty
    }

    /// Copies a scheme into the table, with a variable from `make` for each quantified one.
    pub(super) fn import_scheme(
        &mut self,
        scheme: &Scheme,
        make: fn(&mut InferenceTable, Option<Name>) -> TypeId,
    ) -> TypeId {
        let (mut instance, known) = (Instance::default(), self.weak.open.len());
        let ty = self.table.import_with(&scheme.body, &mut |table, leaf| match leaf {
            Type::Variable(index, name) => instance.get_or(*index, || make(table, *name)),
            Type::Weak(weak) => self.weak.import(*weak, table, self.task.scope),
            _ => InferenceTable::ERROR,
        });
        if self.weak.open.len() > known {
            self.weak.note_rows(known, &self.table);
        }
        ty
    }

    pub(super) fn export_value(&mut self, ty: TypeId, node: impl Into<NodeId>) -> Value {
        let scheme = Scheme { body: self.export_type(ty, node) };
        let suppresses_errors = self.task.has_syntax_error
            || (self.is_tainted_by_errors
                && self.table.reachable(&[ty]).iter().any(|&it| self.table.suppresses_errors(it)));
        Value { scheme, suppresses_errors, ..Value::unknown() }
    }

    fn export_type(&mut self, ty: TypeId, node: impl Into<NodeId>) -> Type {
        if !self.spend_fuel(self.weak.open.len() * limits::KEPT_NODE_COST) {
            return Type::Error;
        }
        let mut classes = self.weak.by_class(&self.table, self.task.scope);
        let mut quantified: FxHashMap<TypeId, u32> = FxHashMap::default();
        let room = limits::TYPE_SIZE.min(self.table.fuel.left() / limits::KEPT_NODE_COST) + 1;
        let (mut budget, known) = (room, self.weak.open.len());
        let exported = self.table.export(ty, &mut budget, &mut |variable, name| {
            if self.table.is_generic(variable)
                || self.table.row_of(variable).is_some_and(|it| it.is_exact())
            {
                let next = quantified.len() as u32;
                return Type::Variable(*quantified.entry(variable).or_insert(next), name);
            }
            if self.is_tainted_by_errors && !classes.contains_key(&variable) {
                // The variable may be weak only because of the error, so it must not cause more
                // errors later.
                return Type::Error;
            }
            Type::Weak(*classes.entry(variable).or_insert_with(|| {
                let weak =
                    Weak { owner: self.task.definition, index: self.weak.nodes.len() as u32 };
                self.weak.open(weak, variable);
                weak
            }))
        });
        self.weak.note_rows(known, &self.table);
        if self.spend_fuel((room - budget) * limits::KEPT_NODE_COST) && budget == 0 {
            self.report(node, ProblemKind::Limit(Limit::TypeSize));
        }
        if budget == 0 || self.table.is_exhausted() { Type::Error } else { exported }
    }

    /// A binding for each weak variable that this definition has solved.
    pub(super) fn weak_solutions(&mut self) -> Vec<Rc<Binding>> {
        if self.task.has_syntax_error {
            return Vec::new();
        }
        let classes = self.weak.by_class(&self.table, self.task.scope);
        let mut solved = self.weak.open.clone();
        solved.retain(|(weak, ty)| classes.get(&self.table.representative(*ty)) != Some(weak));
        let bind = |(weak, ty): (Weak, TypeId)| {
            let solution = self.export_type(ty, self.first_node());
            if let Some(newer) = self.declared_after(&solution, weak) {
                self.report(self.first_node(), ProblemKind::WeakEscape(newer));
            }
            let entity = Entity::Solution(solution);
            Rc::new(Binding {
                key: Key::Weak(weak),
                entity,
                origin: None,
                kind: BindingKind::Opened,
            })
        };
        solved.into_iter().map(bind).collect()
    }

    /// A type in `ty` that is declared after the definition which the weak variable comes from.
    fn declared_after(&mut self, ty: &Type, weak: Weak) -> Option<TypeCon> {
        let mut pending = vec![ty.clone()];
        while let Some(ty) = pending.pop()
            && self.spend_fuel(1)
        {
            pending.extend(ty.arguments().iter().rev().cloned());
            let is_newer = |constructor: &&TypeCon| {
                let born = constructor.path().scope().definition;
                born.is_some_and(|born| self.task.scope.precedes(weak.owner, born))
            };
            if let Some(newer) = ty.constructor().filter(is_newer) {
                let Some(manifest) = newer.manifest() else { return Some(newer.clone()) };
                pending.extend(Some(manifest).filter(|it| it.row().is_none()));
            }
        }
        None
    }
}
