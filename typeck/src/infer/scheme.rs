//! The types of top-level names, on their way into the store and out of it.
//!
//! A variable that cannot be generalised leaves as a [`Weak`] one. The definition that solves it
//! binds it to its solution, just as a `let` binds a name, so those after it see the solution,
//! and an edit takes it back.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Infer;
use crate::base::{Level, Name, System, limits};
use crate::hir::NodeId;
use crate::infer::{Instance, Limit, ProblemKind, Store, Ty};
use crate::types::{Binding, Entity, Key, Role, Scope, Type, TypeCon, Value, Weak};

/// The weak variables that one definition has met or made.
#[derive(Debug, Default)]
pub(crate) struct WeakVariables {
    /// Those that were unsolved when it began, with their nodes.
    open: Vec<(Weak, Ty)>,
    /// The node for each, solved or not.
    nodes: FxHashMap<Weak, Ty>,
}

impl WeakVariables {
    /// The weak variable that each unsolved class stands for: the oldest in it.
    pub(crate) fn by_class(&self, store: &Store, scope: &dyn Scope) -> FxHashMap<Ty, Weak> {
        let mut classes: FxHashMap<Ty, Weak> = FxHashMap::default();
        for &(weak, ty) in self.open.iter().filter(|(_, ty)| store.is_unknown(*ty)) {
            let oldest = classes.entry(store.peek(ty)).or_insert(weak);
            if scope.precedes(weak.owner, oldest.owner) {
                *oldest = weak;
            }
        }
        classes
    }

    fn open(&mut self, weak: Weak, ty: Ty) {
        self.open.push((weak, ty));
        self.nodes.insert(weak, ty);
    }

    fn import(&mut self, weak: Weak, store: &mut Store, scope: &dyn Scope) -> Ty {
        if let Some(&ty) = self.nodes.get(&weak) {
            return ty;
        }
        let solved = scope.find(Key::Weak(weak));
        let Some(Entity::Solution(solution)) = solved.as_ref().map(|it| &it.entity) else {
            let ty = store.variable(None, Level::OUTERMOST);
            self.open(weak, ty);
            return ty;
        };
        let ty = store.import_with(solution, &mut |store, leaf| match leaf {
            Type::Weak(inner) => self.import(*inner, store, scope),
            _ => Store::ERROR,
        });
        self.nodes.insert(weak, ty);
        ty
    }
}

impl Infer<'_> {
    pub(super) fn instance_of(&mut self, value: &Value) -> Ty {
        let scheme = value
            .in_hm
            .as_ref()
            .filter(|_| self.task.system == System::Hm)
            .unwrap_or(&value.scheme);
        let ty = self.import_scheme(scheme, |store, _| store.fresh());
        if value.is_doubted {
            self.store.doubt_throughout(ty);
        }
        ty
    }

    /// A scheme in the store, with what `make` gives for each of its variables.
    pub(super) fn import_scheme(
        &mut self,
        scheme: &Type,
        make: fn(&mut Store, Option<Name>) -> Ty,
    ) -> Ty {
        let mut instance = Instance::default();
        self.store.import_with(scheme, &mut |store, leaf| match leaf {
            Type::Variable(index, name) => instance.get_or(*index, || make(store, *name)),
            Type::Weak(weak) => self.weak.import(*weak, store, self.task.scope),
            _ => Store::ERROR,
        })
    }

    pub(super) fn export_value(&mut self, ty: Ty, node: impl Into<NodeId>) -> Value {
        let scheme = self.export_scheme(ty, node);
        let is_doubted = self.task.is_broken
            || (self.is_tainted
                && self.store.reachable(&[ty]).iter().any(|&it| self.store.is_doubted(it)));
        Value { scheme, is_doubted, in_hm: None, primitives: None }
    }

    fn export_scheme(&mut self, ty: Ty, node: impl Into<NodeId>) -> Type {
        if !self.afford(self.weak.open.len() * limits::KEPT_NODE_COST) {
            return Type::Error;
        }
        let mut classes = self.weak.by_class(&self.store, self.task.scope);
        let mut quantified: FxHashMap<Ty, u32> = FxHashMap::default();
        let room = limits::TYPE_SIZE.min(self.store.fuel.left() / limits::KEPT_NODE_COST) + 1;
        let mut budget = room;
        let scheme = self.store.export(ty, &mut budget, &mut |variable, name| {
            if self.store.is_generic(variable) {
                let next = quantified.len() as u32;
                return Type::Variable(*quantified.entry(variable).or_insert(next), name);
            }
            if self.is_tainted && !classes.contains_key(&variable) {
                // It may be weak only because of the mistake.
                return Type::Error;
            }
            Type::Weak(*classes.entry(variable).or_insert_with(|| {
                let weak =
                    Weak { owner: self.task.definition, index: self.weak.nodes.len() as u32 };
                self.weak.open(weak, variable);
                weak
            }))
        });
        if self.afford((room - budget) * limits::KEPT_NODE_COST) && budget == 0 {
            self.report(node, ProblemKind::Limit(Limit::TypeSize));
        }
        if budget == 0 || self.store.is_exhausted() { Type::Error } else { scheme }
    }

    /// A binding for each weak variable that this definition has solved.
    pub(super) fn weak_solutions(&mut self) -> Vec<Rc<Binding>> {
        if self.task.is_broken {
            return Vec::new();
        }
        let classes = self.weak.by_class(&self.store, self.task.scope);
        let mut solved = self.weak.open.clone();
        solved.retain(|(weak, ty)| classes.get(&self.store.peek(*ty)) != Some(weak));
        let bind = |(weak, ty): (Weak, Ty)| {
            let solution = self.export_scheme(ty, self.headline());
            if let Some(newer) = self.declared_after(&solution, weak) {
                self.report(self.headline(), ProblemKind::WeakEscape(newer));
            }
            let entity = Entity::Solution(solution);
            Rc::new(Binding { key: Key::Weak(weak), entity, origin: None, role: Role::Opened })
        };
        solved.into_iter().map(bind).collect()
    }

    /// A type in `ty` that did not yet exist where the weak variable arose.
    fn declared_after(&mut self, ty: &Type, weak: Weak) -> Option<TypeCon> {
        let mut pending = vec![ty.clone()];
        while let Some(ty) = pending.pop().filter(|_| self.afford(1)) {
            pending.extend(ty.arguments().iter().rev().cloned());
            let is_newer = |constructor: &&TypeCon| {
                let born = constructor.path().birth().definition;
                born.is_some_and(|born| self.task.scope.precedes(weak.owner, born))
            };
            if let Some(newer) = ty.constructor().filter(is_newer) {
                let Some(manifest) = newer.manifest() else { return Some(newer.clone()) };
                pending.push(manifest);
            }
        }
        None
    }
}
