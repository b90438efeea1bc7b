//! The rules for tuples with labels, such as `(~q:3, ~r:1)`. The labels and their order are part of the
//! type.

use rustc_hash::FxHashMap;

use crate::base::{Name, Namespace};
use crate::hir::{ExprId, NameId, PatternId, TupleLabels};
use crate::infer::{Expectation, Infer, InferenceTable, ProblemKind, TypeId};
use crate::types::Head;

impl Infer<'_> {
    /// ```text
    ///                 Γ ⊢ eᵢ : τᵢ
    /// ───────────────────────────────────────────
    /// Γ ⊢ (~l₁:e₁, …, ~lₙ:eₙ) : l₁:τ₁ × … × lₙ:τₙ
    /// ```
    pub(super) fn labelled_tuple(
        &mut self,
        labels: &TupleLabels,
        components: &[ExprId],
        expectation: Expectation,
    ) -> TypeId {
        let head = self.tuple_head(labels);
        self.tuple(head, components, expectation)
    }

    pub(super) fn tuple_head(&mut self, labels: &TupleLabels) -> Head {
        let mut seen = FxHashMap::<Name, NameId>::default();
        for &label in labels.iter().flatten() {
            if let Some(first) = seen.insert(self.body[label], label) {
                let (namespace, name, first) =
                    (Namespace::Field, self.body[label], self.origin(first));
                self.report(label, ProblemKind::Duplicate { namespace, name, first });
            }
        }
        match seen.is_empty() {
            true => Head::Tuple,
            false => {
                Head::LabelledTuple(labels.iter().map(|it| it.map(|it| self.body[it])).collect())
            }
        }
    }

    /// As for any tuple. But if τ is known already, the components may come in another order, and `..`
    /// may stand for some of them.
    pub(super) fn labelled_tuple_pattern(
        &mut self,
        id: PatternId,
        labels: &TupleLabels,
        components: &[PatternId],
        is_open: bool,
        matched: TypeId,
    ) {
        let own = self.tuple_head(labels);
        let known = self
            .table
            .head_and_arguments(matched)
            .map(|(head, parts)| (head.clone(), parts.to_vec()));
        let placed = known.and_then(|(head, types)| {
            let places = self.places(labels, &head, types.len())?;
            (is_open == (places.len() < types.len())).then_some((places, types))
        });
        let (places, types) = placed.unwrap_or_else(|| {
            let mut types = Vec::from_iter(components.iter().map(|_| self.table.fresh()));
            if is_open {
                types.fill(InferenceTable::ERROR);
                if !self.table.is_error(matched) {
                    self.report(id, ProblemKind::OpenTuple(self.table.to_type(matched)));
                }
            } else {
                let form = self.table.apply(own, &types);
                self.check_pattern_type(id, form, matched);
            }
            ((0..components.len()).collect(), types)
        });
        let mut in_order = vec![None; types.len()];
        for (&component, place) in components.iter().zip(places) {
            in_order[place] = Some(component);
            self.pattern(component, types[place]);
        }
        self.facts.tuple_patterns.insert(id, in_order.into());
    }

    /// Where each component goes in a tuple of this type: to the first free place that has its label.
    fn places(&mut self, labels: &TupleLabels, head: &Head, count: usize) -> Option<Vec<usize>> {
        let mut free: Vec<(usize, Option<Name>)> = match head {
            Head::Tuple => (0..count).map(|at| (at, None)).collect(),
            Head::LabelledTuple(all) => all.iter().copied().enumerate().collect(),
            _ => return None,
        };
        self.spend_fuel(count * labels.len() / 8).then_some(())?;
        let place = |label: &Option<NameId>| {
            let found = free.iter().position(|it| it.1 == label.map(|it| self.body[it]))?;
            Some(free.remove(found).0)
        };
        labels.iter().map(place).collect()
    }
}
