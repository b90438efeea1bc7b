//! Finding values by their type.

use std::rc::Rc;

use hindsight_syntax::{Source, SourceKind};
use itertools::Itertools;

use super::{Fit, Suggestion};
use crate::base::{Namespace, Slot, limits};
use crate::diagnose::Written;
use crate::driver::cache::TrackedScope;
use crate::driver::{FileView, Symbol, SymbolKind};
use crate::hir::lower;
use crate::hir::lower::Part;
use crate::types::{ArrowLabel, Binding, Entity, Head, Key, Matcher, Printer, Scope, Type, weak};
use crate::{diagnose, infer};

/// Only this many of the first parameters are tried in every order.
const REORDERED_PARAMETERS: usize = 4;

impl FileView<'_> {
    /// The values of type `query` that are in scope at the end of `file`, with their parameters in
    /// any order. A value must have the labels of the query, and may have more. The closest match
    /// comes first. The error says what is wrong with the query.
    pub fn search(self, query: &str) -> Result<Vec<Suggestion>, String> {
        let Some(document) = self.document() else { return Ok(Vec::new()) };
        let (definitions, source) = (
            &document.definitions,
            Source::parse(format!("val it : {query}"), SourceKind::Interface),
        );
        if let Some(error) = source.errors().next() {
            return Err(error.kind.to_string());
        }
        let not_a_type = || "this is not one type".to_owned();
        let [entry, _] = source.entries() else { return Err(not_a_type()) };
        let (body, map) = lower::lower(entry.node().ok_or_else(not_a_type)?, Part::Whole);
        let scope = TrackedScope::at_end(definitions);
        let task = definitions.task(Slot::default(), &body, &scope);
        let inference = infer::infer(task);
        let written = || Written::new(&body, map, source.text().into());
        if let Some(draft) = diagnose::describe(task, &inference, written).pop() {
            return Err(draft.diagnostic.message);
        }
        let Some(Entity::Value(wanted)) = inference.exports.first().map(|it| &it.entity) else {
            return Err(not_a_type());
        };

        let (orders, mut printer) =
            (reorderings(&without_labels(&wanted.scheme.body)), Printer::in_scope(&scope, &[]));
        let wanted_labels: Vec<ArrowLabel> = wanted.scheme.body.labels().collect();
        let found = values(&scope).into_iter().filter_map(|(name, binding)| {
            let Entity::Value(value) = &binding.entity else { return None };
            let scheme = weak::resolve(&scope, &value.scheme.body);
            if !wanted_labels.iter().all(|wanted| scheme.labels().any(|it| it.name == wanted.name))
            {
                return None;
            }
            let plain = without_labels(&scheme);
            let distance = orders
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some(distance(&plain, it)? + usize::from(at > 0)))
                .min()?;
            printer.forget_variables();
            let (kind, ty, symbol) = (
                SymbolKind::of_value(&scheme),
                Some(printer.show(&scheme)),
                binding.origin.map(Symbol),
            );
            Some((distance, Suggestion { name, kind, ty, fit: Fit::AsItIs, symbol }))
        });
        let ranked = found.sorted_by_cached_key(|(distance, it)| {
            (*distance, it.symbol.map(|it| it.file().is_library()), it.name.clone())
        });
        Ok(ranked.map(|(_, it)| it).collect())
    }
}

/// Every value in scope or in a module that is in scope, with the name by which to write it.
fn values(scope: &dyn Scope) -> Vec<(String, Rc<Binding>)> {
    let all = |namespace| {
        scope
            .names(namespace)
            .into_iter()
            .unique()
            .filter_map(move |it| Some((it, scope.find(Key::Name(namespace, it))?)))
    };
    let mut values: Vec<_> =
        all(Namespace::Value).map(|(name, it)| (name.standalone(), it)).collect();
    // These have the same values as another module.
    let is_repeat =
        |name: &str| matches!(name, "Stdlib" | "Pervasives") || name.ends_with("Labels");
    for (module, binding) in all(Namespace::Module).filter(|(name, it)| {
        !(is_repeat(name.as_str()) && it.origin.is_some_and(|it| it.definition.file.is_library()))
    }) {
        let members =
            binding.module().and_then(|it| it.signature()).into_iter().flat_map(|it| it.items());
        values.extend(members.filter_map(|it| {
            Some((format!("{module}.{}", it.name()?.1.standalone()), it.clone()))
        }));
    }
    values
}

/// The type with no labels on its parameters, and without the optional ones.
fn without_labels(ty: &Type) -> Type {
    if ty.labels().next().is_none() {
        return ty.clone();
    }
    match ty.as_arrow() {
        Some((_, result)) if ty.label().is_some_and(|it| it.is_optional) => without_labels(&result),
        Some((parameter, result)) => {
            Type::Apply(Head::Arrow, [parameter, without_labels(&result)].into())
        }
        None => ty.clone(),
    }
}

/// The type with its parameters in each order, its own first.
fn reorderings(ty: &Type) -> Vec<Type> {
    let steps: Vec<(Type, Type)> =
        std::iter::successors(ty.as_arrow(), |(_, result)| result.as_arrow())
            .take(REORDERED_PARAMETERS)
            .collect();
    let result = steps.last().map_or(ty, |(_, result)| result);
    let curry = |order: Vec<&(Type, Type)>| {
        order.into_iter().rfold(result.clone(), |rest, (it, _)| {
            Type::Apply(Head::Arrow, [it.clone(), rest].into())
        })
    };
    steps.iter().permutations(steps.len()).map(curry).collect()
}

fn distance(scheme: &Type, query: &Type) -> Option<usize> {
    // A function that can return anything, as `raise` can, would answer every query.
    let last = std::iter::successors(Some(scheme.clone()), |it| Some(it.as_arrow()?.1))
        .take(limits::SHOWN_TYPE_SIZE)
        .last()?;
    let never_returns = matches!(last, Type::Variable(..))
        && !scheme.parameters().any(|it| it.any(&mut |part| *part == last));
    let mut matcher = Matcher::new();
    matcher
        .matches(scheme, query)
        .then(|| 2 * matcher.distance())
        .filter(|&it| it == 0 || !never_returns)
}
