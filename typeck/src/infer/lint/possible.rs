//! Whether a value of some form can have some type. It can, unless the type is a GADT or is empty:
//! no `Int _` is a `bool term`, so a match on a `bool term` needs no case for it.

use crate::base::limits;
use crate::infer::{Compatibility, InferenceTable, Instance, Purpose, TypeId, TypeKind};
use crate::types::{Constructor, Head, Tag, Type, TypeCon, Witness};

/// A part of the value, its type, and how many wildcards were taken apart on the way to it.
type Goal<'a> = (&'a Witness, TypeId, usize);

/// Whether it is sure that there is such a value, as far as taking its wildcards apart can tell.
pub(crate) fn is_possible(table: &mut InferenceTable, value: &Witness, ty: TypeId) -> bool {
    possibility(table, value, ty) == Some(true)
}

/// Whether it is not sure that there is none.
pub(super) fn may_be_possible(table: &mut InferenceTable, value: &Witness, ty: TypeId) -> bool {
    possibility(table, value, ty) != Some(false)
}

/// `None` if the search runs out of steps.
fn possibility(table: &mut InferenceTable, value: &Witness, ty: TypeId) -> Option<bool> {
    let outer = table.local_scope();
    let mut search = Search { table, steps: limits::POSSIBLE_VALUE_STEPS };
    let is_possible = search.all_possible(vec![(value, ty, 0)]);
    let is_finished = is_possible || search.steps > 0;
    table.replace_scope(outer);
    (is_finished && !table.is_exhausted()).then_some(is_possible)
}

struct Search<'t> {
    table: &'t mut InferenceTable,
    steps: usize,
}

impl Search<'_> {
    /// The constructors that are written go first, since their equations decide what a wildcard can be.
    fn all_possible(&mut self, mut goals: Vec<Goal>) -> bool {
        while !goals.is_empty() {
            let Some(steps) = self.steps.checked_sub(1) else { return false };
            self.steps = steps;
            let written = goals.iter().rposition(|it| matches!(it.0, Witness::Node(..)));
            let (value, ty, depth) = goals.remove(written.unwrap_or(goals.len() - 1));
            let ty = self.table.assumed_form(ty);
            match value {
                Witness::Node(tag, parts) => match self.parts(tag, ty) {
                    Some(types) => {
                        goals.extend(parts.iter().zip(types).map(|(it, ty)| (it, ty, depth)))
                    }
                    None => return false,
                },
                Witness::Any if depth < limits::POSSIBLE_VALUE_DEPTH => {
                    if let Some(tags) = self.forms(ty) {
                        return tags
                            .iter()
                            .any(|tag| self.is_possible_as(tag, ty, depth + 1, &goals));
                    }
                }
                Witness::Any => {}
            }
        }
        true
    }

    fn is_possible_as(&mut self, tag: &Tag, ty: TypeId, depth: usize, others: &[Goal]) -> bool {
        let outer = self.table.local_scope();
        let is_possible = self.parts(tag, ty).is_some_and(|types| {
            let parts = types.into_iter().map(|it| (&Witness::Any, it, depth));
            self.all_possible(others.iter().copied().chain(parts).collect())
        });
        self.table.replace_scope(outer);
        is_possible
    }

    /// The forms to try for a wildcard. As in OCaml, a plain variant with several is not taken apart.
    fn forms(&mut self, ty: TypeId) -> Option<Vec<Tag>> {
        let owner = match self.table.head_and_arguments(ty)? {
            (Head::Tuple, parts) => return Some(vec![Tag::Tuple(parts.len())]),
            (Head::LabelledTuple(labels), _) => {
                return Some(vec![Tag::LabelledTuple(labels.clone())]);
            }
            (Head::Named(owner), _) => owner.clone(),
            _ => return None,
        };
        let declaration = owner.declaration();
        if !declaration.fields().is_empty() {
            return Some(vec![Tag::Record(owner)]);
        }
        let count = declaration.variants().len();
        let all =
            (0..count).map(|index| Tag::Constructor(Constructor { owner: owner.clone(), index }));
        (may_lack_values(&owner) || count == 1).then(|| all.collect())
    }

    /// The types of the parts of a `tag` that has the type `ty`, if one can.
    fn parts(&mut self, tag: &Tag, ty: TypeId) -> Option<Vec<TypeId>> {
        let (result, parts): (Type, Vec<Type>) = match tag {
            Tag::Constructor(it) => it.with(|variant| {
                let result = variant.result.clone();
                (
                    result.unwrap_or_else(|| it.owner.applied_to_parameters()),
                    variant.arguments.to_vec(),
                )
            })?,
            Tag::Record(owner) => {
                let fields = owner.declaration().fields().iter().map(|it| it.ty.clone()).collect();
                (owner.applied_to_parameters(), fields)
            }
            // A lazy value exists even if forcing it never gives a result.
            Tag::Lazy => return Some(Vec::new()),
            Tag::Variant(tag, _) => {
                return Some(Vec::from_iter(self.table.field_of(ty, tag.name)?.1));
            }
            _ if matches!(self.table.kind(ty), TypeKind::Apply(..)) => {
                return Some(self.table.arguments(ty).to_vec());
            }
            _ => return Some(Vec::new()),
        };
        let mut instance = Instance::default();
        let result = self.table.import(&result, &mut instance);
        (self.table.assume(ty, result, Purpose::Probing) == Compatibility::Equal)
            .then(|| parts.iter().map(|it| self.table.import(it, &mut instance)).collect())
    }
}

/// Whether a type is a GADT or a variant with no constructor.
pub(super) fn may_lack_values(owner: &TypeCon) -> bool {
    let declaration = owner.declaration();
    declaration.is_gadt() || declaration.is_empty()
}
