//! One definition, inferred again with all that is known of its nodes, to answer questions.

use hindsight_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::cache::{self, Lookup};
use crate::diagnostic::Location;
use crate::document::Document;
use crate::hir::{Body, NameId, NodeId, SourceMap};
use crate::infer::{self, Inference, Meaning};
use crate::limits;
use crate::origin::{DefinitionId, Origin, Slot};
use crate::print::Printer;
use crate::project::Project;
use crate::scope::{Binding, Entity, Key, Namespace, Role, Scope};
use crate::solve::Ty;
use crate::types::{Type, TypeCon, Weak};

/// What something in the text is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Description {
    pub range: TextRange,
    /// In OCaml's syntax: a type, `name : type`, or a declaration.
    pub text: String,
    /// The scheme of a name, where this use is only an instance of it.
    pub general: Option<String>,
    pub declaration: Option<Location>,
}

pub(crate) struct Analysis<'a> {
    project: &'a Project,
    document: &'a Document,
    definition: DefinitionId,
    start: TextSize,
    body: Body,
    map: SourceMap,
    scope: Lookup<'a>,
    /// Weak variables are shown as the whole file leaves them.
    end: Lookup<'a>,
    inference: Inference,
    weak: FxHashMap<Ty, Weak>,
}

impl<'a> Analysis<'a> {
    pub(crate) fn of(project: &'a Project, document: &'a Document, slot: Slot) -> Option<Self> {
        let definitions = &document.definitions;
        let cached = definitions.get(slot)?;
        let (body, map) = cached.unit.lower();
        let (scope, end) = (Lookup::before(definitions, cached), Lookup::at_end(definitions));
        let task = definitions.task(slot, &body, &scope);
        let (definition, inference) = (task.definition, infer::infer(task));
        let weak = inference.weak.by_class(&inference.store, &scope);
        let start = document.range_of(cached).start();
        Some(Self { project, document, definition, start, body, map, scope, end, inference, weak })
    }

    pub(crate) fn describe(&mut self, offset: TextSize) -> Option<Description> {
        let (range, node) = self.node_at(offset.checked_sub(self.start)?)?;
        let order = self.variables_in_order();
        let visible = |key| cache::visible(key, &self.inference.exports, &self.scope);
        let mut printer = Printer::new(self.document.definitions.context.root.clone(), &visible);
        printer.prepare(&order);
        order.iter().for_each(|variable| printer.name_variables(variable));
        let (text, general, origin) = match node {
            NodeId::Name(name) => self.describe_name(name, &mut printer)?,
            _ => (printer.show_typing("", &self.shown(self.type_of(node)?)), None, None),
        };
        let declaration = origin.and_then(|origin| self.project.locate(origin));
        Some(Description { range: range + self.start, text, general, declaration })
    }

    /// The smallest node at `offset` of which something is known. Of equals, a name comes first.
    fn node_at(&self, offset: TextSize) -> Option<(TextRange, NodeId)> {
        let SourceMap { exprs, patterns, types, names, .. } = &self.map;
        let facts = &self.inference.facts;
        let names = names
            .iter()
            .rev()
            .filter(|(id, _)| facts.meanings.contains_idx(*id))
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

    fn type_of(&self, node: NodeId) -> Option<Ty> {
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

    /// All type variables of the definition, in the order in which they get their names: those of
    /// its signature, those of its variables, and the rest. So each has one name, wherever it shows.
    fn variables_in_order(&mut self) -> Vec<Type> {
        let Inference { facts, store, .. } = &mut self.inference;
        let is_binder = |name| matches!(facts.meanings.get(name), Some(Meaning::Local(binder)) if *binder == name);
        let binders = facts.names.iter().filter(|(name, _)| is_binder(*name)).map(|(_, ty)| ty);
        let roots: Vec<Ty> = binders.chain(facts.exprs.values()).copied().collect();
        let variables =
            store.reachable(&roots).into_iter().filter(|&ty| store.arguments(ty).is_empty());
        let variables: Vec<Ty> = variables.filter(|ty| !self.weak.contains_key(ty)).collect();
        variables.into_iter().map(|ty| self.inference.store.snapshot(ty)).collect()
    }

    fn shown(&self, ty: Ty) -> Type {
        let mut variable = |ty: Ty, name| {
            self.weak.get(&ty).map_or(ty.as_variable(name), |&weak| Type::Weak(weak))
        };
        self.end.settle(&self.inference.store.export(
            ty,
            &mut { limits::SHOWN_TYPE_SIZE },
            &mut variable,
        ))
    }

    /// The text for a name, its general type, and where it is declared.
    fn describe_name(
        &self,
        id: NameId,
        printer: &mut Printer,
    ) -> Option<(String, Option<String>, Option<Origin>)> {
        let name = self.body[id].standalone();
        let here = self.type_of(id.into()).map(|ty| self.shown(ty));
        let (general, origin) = match self.inference.facts.meanings.get(id)? {
            &Meaning::Local(binder) => {
                let origin = Some(Origin { definition: self.definition, name: binder });
                let Some(scheme) = self.type_of(binder.into()) else {
                    return Some((self.describe_type_variable(id, printer), None, origin));
                };
                let (here, scheme) = (here?, self.shown(scheme));
                let text = printer.show_typing(&name, &here);
                return Some((
                    text,
                    (!is_renaming(&here, &scheme)).then(|| printer.show_typing(&name, &scheme)),
                    origin,
                ));
            }
            Meaning::Constructor(constructor) => {
                (constructor.scheme()?, constructor.with(|it| it.origin))
            }
            Meaning::Field(field) => (field.with(|it| it.ty.clone())?, field.with(|it| it.origin)),
            Meaning::Item(binding) => match &binding.entity {
                Entity::Value(value) => (self.end.settle(&value.scheme).clipped(), binding.origin),
                Entity::Type(constructor) => {
                    return Some((show_type(constructor, printer), None, binding.origin));
                }
                _ => {
                    return Some((
                        printer.show_item(&self.end.settle_binding(binding)),
                        None,
                        binding.origin,
                    ));
                }
            },
        };
        let text = here.as_ref().map(|here| printer.show_typing(&name, here));
        printer.forget_variables();
        let scheme = printer.show_typing(&name, &general);
        Some(match text.zip(here) {
            Some((text, here)) => (text, (!is_renaming(&here, &general)).then_some(scheme), origin),
            None => (scheme, None, origin),
        })
    }

    /// `'a`, or `'a = int` if an annotation's variable turned out to be that.
    fn describe_type_variable(&self, id: NameId, printer: &mut Printer) -> String {
        let (name, range) = (self.body[id].to_string(), self.map.range(id));
        let written = self.map.types.iter().find(|(_, it)| **it == range);
        let solution = written
            .and_then(|(id, _)| self.type_of(id.into()))
            .map(|ty| printer.show(&self.shown(ty)));
        solution.filter(|it| *it != name).map_or(name.clone(), |it| format!("{name} = {it}"))
    }
}

fn show_type(constructor: &TypeCon, printer: &mut Printer) -> String {
    let name =
        constructor.path().name().map_or(Key::Anything, |name| Key::Name(Namespace::Type, name));
    printer.show_item(&Binding {
        key: name,
        entity: Entity::Type(constructor.clone()),
        origin: None,
        role: Role::Declared,
    })
}

/// Whether two types differ only in the names of their variables.
fn is_renaming(a: &Type, b: &Type) -> bool {
    let canonical = |ty: &Type| {
        let mut indexes = FxHashMap::default();
        ty.map(&mut |part| {
            let (Type::Variable(index, _), next) = (part, indexes.len() as u32) else {
                return None;
            };
            Some(Type::Variable(*indexes.entry(*index).or_insert(next), None))
        })
    };
    canonical(a) == canonical(b)
}
