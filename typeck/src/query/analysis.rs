//! Infers one definition again, to get the type of each of its nodes. The cache does not keep
//! those. Each submodule adds one kind of question to [`FileView`].

mod cases;
mod describe;
mod effects;
mod node;
mod occurrences;
mod search;
mod signatures;
mod suggest;
mod trial;
mod typings;
mod unread;

use hindsight_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

pub use self::describe::{Description, Notes};
pub use self::effects::Effects;
pub use self::node::TypedNode;
pub use self::suggest::{Fit, Suggestion, Suggestions};
pub use self::typings::{Binder, Typing};
use crate::base::{DefinitionId, Order, Slot, limits};
use crate::driver::cache::TrackedScope;
use crate::driver::{Document, FileView};
use crate::hir::{Body, Item, NodeId, SourceMap};
use crate::infer;
use crate::infer::{Inference, Task, TypeId};
use crate::types::{Printer, Type, Weak, weak};

pub(crate) struct Analysis<'a> {
    pub(crate) document: &'a Document,
    pub(crate) definition: DefinitionId,
    pub(crate) start: TextSize,
    pub(crate) body: Body,
    pub(crate) map: SourceMap,
    pub(crate) scope: TrackedScope<'a>,
    /// The scope at the end of the file. Weak variables are shown as they are solved by then.
    end: TrackedScope<'a>,
    pub(crate) inference: Inference,
    weak: FxHashMap<TypeId, Weak>,
}

impl<'a> FileView<'a> {
    /// The definitions that contain `offset`, innermost first.
    fn analyses_at(self, offset: TextSize) -> impl Iterator<Item = Analysis<'a>> {
        self.document().into_iter().flat_map(move |document| {
            document.definitions_at(offset).into_iter().filter_map(|it| Analysis::of(document, it))
        })
    }

    /// The definitions that touch `range`, in order.
    fn analyses_in(self, range: TextRange) -> impl Iterator<Item = Analysis<'a>> {
        self.document().into_iter().flat_map(move |document| {
            document.definitions_in(range).filter_map(|it| Analysis::of(document, it))
        })
    }
}

impl<'a> Analysis<'a> {
    pub(crate) fn of(document: &'a Document, slot: Slot) -> Option<Self> {
        let definitions = &document.definitions;
        let cached = definitions.get(slot)?;
        let (body, map) = cached.syntax.lower();
        let (scope, end) =
            (TrackedScope::before(definitions, cached), TrackedScope::at_end(definitions));
        let task = definitions.task(slot, &body, &scope);
        let (definition, inference) = (task.definition, infer::infer(task));
        let weak = inference.weak.by_class(&inference.table, &scope);
        let start = document.range_of(cached).start();
        Some(Self { document, definition, start, body, map, scope, end, inference, weak })
    }

    fn task(&self) -> Task<'_> {
        self.document.definitions.task(self.definition.slot, &self.body, &self.scope)
    }

    /// Runs `print` with a printer that gives a type variable the same name everywhere in this
    /// definition. Those of the variables that are bound in `first` get the first names.
    fn printing<T>(&mut self, first: TextRange, print: impl FnOnce(&Self, &mut Printer) -> T) -> T {
        let order = self.variables_in_order(first);
        let mut printer = Printer::in_scope(&self.scope, &self.inference.exports);
        printer.prepare(&order);
        order.iter().for_each(|variable| printer.name_variables(variable));
        print(self, &mut printer)
    }

    /// The name that the definition defines at `offset`, or else the clause of `let … and …` there.
    /// Its type variables start again at `'a`, as they do in a signature.
    fn defined_at(&self, offset: TextSize) -> TextRange {
        let Item::Let(bindings) = &self.body.item else { return TextRange::default() };
        let names =
            self.inference.exports.iter().filter_map(|it| Some(self.map.range(it.origin?.name)));
        let clauses = bindings
            .clauses
            .iter()
            .map(|it| self.map.range(it.pattern).cover(self.map.range(it.value)));
        names.chain(clauses).find(|it| it.contains(offset)).unwrap_or_default()
    }

    /// The smallest node at `offset` that has a type or a resolution. Of two with the same range, a
    /// name is preferred.
    fn node_at(&self, offset: TextSize) -> Option<(TextRange, NodeId)> {
        let SourceMap { exprs, patterns, types, names, .. } = &self.map;
        let facts = &self.inference.facts;
        let names = names
            .iter()
            .rev()
            .filter(|(id, _)| facts.resolutions.contains_idx(*id))
            .map(|(id, range)| (*range, id.into()));
        let typed = (exprs.iter().map(|(id, span)| (span.outer, NodeId::from(id))))
            .chain(patterns.iter().map(|(id, span)| (span.outer, id.into())))
            .chain(types.iter().map(|(id, range)| (*range, id.into())))
            .filter(|(_, node)| self.type_of(*node).is_some());
        names
            .chain(typed)
            .filter(|(range, _)| range.contains(offset))
            .min_by_key(|(range, _)| range.len())
    }

    fn type_of(&self, node: NodeId) -> Option<TypeId> {
        let facts = &self.inference.facts;
        match node {
            NodeId::Expr(id) => facts.exprs.get(id),
            NodeId::Pattern(id) => facts.patterns.get(id),
            NodeId::Type(id) => facts.annotations.get(id),
            NodeId::Name(id) => facts.names.get(id),
            NodeId::Module(_) | NodeId::ModuleType(_) => None,
        }
        .copied()
    }

    /// All type variables of the definition, in the order in which they are to be named `'a`, `'b`,
    /// …: first those in the types of the variables that it binds, and then the rest.
    fn variables_in_order(&mut self, first: TextRange) -> Vec<Type> {
        let Inference { facts, table, .. } = &mut self.inference;
        let mut binders: Vec<_> =
            facts.names.iter().filter(|(name, _)| facts.is_binder(*name)).collect();
        binders.order_by_key(|(name, _)| !first.contains_range(self.map.range(*name)));
        let roots: Vec<TypeId> =
            binders.into_iter().map(|(_, ty)| ty).chain(facts.exprs.values()).copied().collect();
        let variables =
            table.reachable(&roots).into_iter().filter(|&ty| table.arguments(ty).is_empty());
        let variables: Vec<TypeId> = variables.filter(|ty| !self.weak.contains_key(ty)).collect();
        variables.into_iter().map(|ty| self.inference.table.to_type(ty)).collect()
    }

    fn shown(&self, ty: TypeId) -> Type {
        let mut variable = |ty: TypeId, name| {
            self.weak.get(&ty).map_or(ty.as_variable(name), |&weak| Type::Weak(weak))
        };
        weak::resolve(
            &self.end,
            &self.inference.table.export(ty, &mut { limits::SHOWN_TYPE_SIZE }, &mut variable),
        )
    }
}
