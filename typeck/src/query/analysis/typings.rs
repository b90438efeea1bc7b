//! The types of the variables that are bound with no annotation.

use hindsight_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::Analysis;
use crate::base::limits;
use crate::driver::FileView;
use crate::driver::cache::{Definition, ShownTypes, TrackedScope};
use crate::hir::{Bindings, Body, Expr, Item, NameId, Pattern, PatternId};
use crate::types::{Entity, Printer, Type, weak};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Typing {
    pub range: TextRange,
    pub ty: String,
    pub binder: Binder,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Binder {
    TopLevel,
    Local,
    Parameter,
}

impl<'a> FileView<'a> {
    /// The variables of `let`s and functions in the definitions that touch `range`, in order.
    pub fn typings(self, range: TextRange) -> Vec<Typing> {
        let all = self.analyses_in(range).flat_map(|mut it| it.typings());
        let mut typings: Vec<Typing> = all.collect();
        typings.sort_by_key(|it| it.range.start());
        typings
    }

    /// Whether the definition at `offset` has an error, so that its type is only
    /// a guess.
    pub fn is_guess(self, offset: TextSize) -> bool {
        self.definition_at(offset)
            .is_some_and(|it| it.result.drafts.iter().any(|it| it.diagnostic.is_mistake()))
    }

    /// Whether the definition at `offset` has no error and nothing that is left unchecked. Only then
    /// does trying an edit of it show all that OCaml would say of its types.
    pub fn is_exact(self, offset: TextSize) -> bool {
        !self.is_guess(offset)
            && self.definition_at(offset).is_some_and(|it| it.result.unchecked.is_empty())
    }

    fn definition_at(self, offset: TextSize) -> Option<&'a Definition> {
        let document = self.document()?;
        document.definitions.get(*document.definitions_at(offset).first()?)
    }

    /// The same as [`typings`](Self::typings) for top-level variables only. Their types are cached, so nothing is inferred again.
    pub fn defined_types(self, range: TextRange) -> Vec<Typing> {
        let Some(document) = self.document() else { return Vec::new() };
        let mut all = Vec::new();
        for (slot, own) in document.definitions.touching(range, &document.source) {
            let Some(definition) = document.definitions.get(slot) else { continue };
            let mut add = |types: &ShownTypes| {
                all.extend(types.variables.iter().map(|(range, ty)| Typing {
                    range: *range + own.start(),
                    ty: ty.clone(),
                    binder: Binder::TopLevel,
                }));
            };
            if let Some(types) = definition.answers.types.get() {
                add(types);
                continue;
            }
            let (scope, end) = (
                TrackedScope::before(&document.definitions, definition),
                TrackedScope::at_end(&document.definitions),
            );
            let variables = defined(definition, &scope, &end);
            let types = ShownTypes { variables, reads: scope.take_reads() };
            add(&types);
            match end.take_reads().is_empty() {
                true => _ = definition.answers.types.set(Box::new(types)),
                false => definition.answers.has_weak_types.set(true),
            }
        }
        all
    }
}

/// The type of each variable that a definition binds, given the scopes before it and at the end of its
/// file.
fn defined(
    definition: &Definition,
    scope: &TrackedScope,
    end: &TrackedScope,
) -> Vec<(TextRange, String)> {
    let ((body, map), exports) = (definition.syntax.lower(), &definition.result.exports);
    let Item::Let(bindings) = &body.item else { return Vec::new() };
    let mut printer = Printer::in_scope(scope, exports);
    let entities: FxHashMap<NameId, &Entity> =
        exports.iter().filter_map(|it| Some((it.origin?.name, &it.entity))).collect();
    let typing = |(pattern, name): Variable| {
        let Entity::Value(value) = entities.get(&name)? else { return None };
        let ty = Some(weak::resolve(end, &value.scheme.body)).filter(|it| *it != Type::Error)?;
        printer.forget_variables();
        Some((map.range(pattern), printer.show(&ty)))
    };
    of_let(&body, bindings).into_iter().filter_map(typing).collect()
}

/// A variable where it is bound. The pattern of an operator includes its parentheses.
type Variable = (PatternId, NameId);

impl Analysis<'_> {
    fn typings(&mut self) -> Vec<Typing> {
        let body = &self.body;
        let mut groups = Vec::new();
        if let Item::Let(bindings) = &body.item {
            groups.push((of_let(body, bindings), Binder::TopLevel));
        }
        groups.extend(body.exprs.values().filter_map(|expr| match expr {
            Expr::Let { bindings, .. } => Some((of_let(body, bindings), Binder::Local)),
            Expr::Fun { parameters, .. } => Some((variables(body, parameters), Binder::Parameter)),
            _ => None,
        }));
        let mut all = Vec::new();
        for (variables, binder) in groups {
            all.extend(
                variables
                    .into_iter()
                    .map(|(pattern, name)| (self.map.range(pattern), name, binder)),
            );
        }
        all.sort_by_key(|(range, ..)| range.start());

        // Each top-level name starts the names of type variables afresh, up to a limit on the work.
        let is_small = all.len() <= limits::SHOWN_TYPE_SIZE;
        let clauses = all.chunk_by(|_, (.., next)| *next != Binder::TopLevel || !is_small);
        let typings = clauses.flat_map(|clause| {
            let first = clause.iter().map(|(range, ..)| *range).reduce(TextRange::cover);
            self.printing(first.unwrap_or_default(), |this, printer| {
                let typing = |&(range, name, binder): &(TextRange, NameId, Binder)| {
                    let ty = Some(this.shown(this.type_of(name.into())?))
                        .filter(|it| *it != Type::Error)?;
                    Some(Typing { range: range + this.start, ty: printer.show(&ty), binder })
                };
                clause.iter().filter_map(typing).collect::<Vec<_>>()
            })
        });
        typings.collect()
    }
}

fn of_let(body: &Body, bindings: &Bindings) -> Vec<Variable> {
    let clauses =
        bindings.clauses.iter().filter(|it| !matches!(body[it.value], Expr::Annotated { .. }));
    variables(body, &clauses.map(|it| it.pattern).collect::<Vec<_>>())
}

/// The variables of patterns that are a name or a tuple of names.
fn variables(body: &Body, patterns: &[PatternId]) -> Vec<Variable> {
    let inside = |&pattern: &PatternId| match &body[pattern] {
        Pattern::Variable(name) => vec![(pattern, *name)],
        Pattern::Tuple(parts) => variables(body, parts),
        _ => Vec::new(),
    };
    patterns.iter().flat_map(inside).collect()
}
