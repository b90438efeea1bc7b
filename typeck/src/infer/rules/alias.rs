//! The type of the `x` in `p as x`, which can be more general than the matched type.
//!
//! In `function None as x -> x | Some n -> Some (n > 0)`, the matched value is an `int option`, but
//! `x` is known to be `None` and so can be a `bool option`.

use rustc_hash::FxHashMap;

use crate::base::{Name, System};
use crate::hir::{LongName, NameId, Pattern, PatternId};
use crate::infer::{Infer, InferenceTable, Instance, Resolution, Rule, TypeId};
use crate::types::Head;

impl Infer<'_> {
    /// The most general type of the values that a pattern matches. The pattern is already checked.
    pub(super) fn alias_type(&mut self, id: PatternId) -> TypeId {
        let (body, checked) = (self.body, self.facts.patterns[id]);
        let general = match &body[id] {
            // The matched type would have too many tags, and so cause more errors.
            _ if self.is_tainted_by_errors
                && body.any_pattern(id, &|it| {
                    matches!(it, Pattern::Tag { .. } | Pattern::Tags(_))
                }) =>
            {
                Some(InferenceTable::ERROR)
            }
            _ if self.is_tainted_by_errors || self.task.system != System::Hm => None,
            Pattern::Alias { inner, .. } | Pattern::Open { inner, .. } => {
                Some(self.alias_type(*inner))
            }
            Pattern::Tuple(components) => {
                let types: Vec<TypeId> = components.iter().map(|&it| self.alias_type(it)).collect();
                Some(self.table.apply(Head::Tuple, &types))
            }
            Pattern::Construct { constructor, argument } => {
                self.constructor_alias_type(constructor.last, argument.as_slice())
            }
            Pattern::Cons { operator, head, tail } => {
                self.constructor_alias_type(*operator, &[*head, *tail])
            }
            Pattern::Tag { name, argument } => {
                let argument = argument.map(|it| self.alias_type(it));
                Some(self.row_with(body[*name], argument))
            }
            Pattern::Tags(_) => self.tags_alias_type(id),
            Pattern::Record(fields) => self.record_alias_type(fields, checked),
            Pattern::Or(alternatives) => {
                let shared = self.table.fresh();
                alternatives.iter().for_each(|&it| self.constrain_alias_type(it, shared));
                Some(shared)
            }
            _ => None,
        };
        general.unwrap_or(checked)
    }

    /// `None` if the type cannot be more general than the one that was checked.
    fn constructor_alias_type(&mut self, name: NameId, given: &[PatternId]) -> Option<TypeId> {
        let body = self.body;
        let Some(Resolution::Constructor(constructor)) = self.facts.resolutions.get(name).cloned()
        else {
            return None;
        };
        if constructor.owner.arity() == 0
            || constructor
                .with(|it| if it.is_gadt { it.has_existentials() } else { it.result.is_some() })?
            || constructor.owner.declaration().is_private
        {
            return None;
        }
        let given = match given {
            [only]
                if let Pattern::Tuple(parts) = &body[*only]
                    && constructor.arity() > 1 =>
            {
                parts
            }
            _ => given,
        };
        let (parameters, result) = self.instance_of_constructor(Some(&constructor), None);
        if given.len() == parameters.len() {
            given
                .iter()
                .zip(parameters)
                .for_each(|(&pattern, ty)| self.constrain_alias_type(pattern, ty));
            return Some(result);
        }
        // `C _` stands for all of the arguments, which keep the types that they were matched at.
        if let (&[whole], [_, _, ..]) = (given, &parameters[..]) {
            let tuple = self.table.apply(Head::Tuple, &parameters);
            self.constrain(self.facts.patterns[whole], tuple, name, Rule::Naming);
        }
        Some(result)
    }

    /// Only an immutable field that the pattern mentions can get a more general type.
    fn record_alias_type(
        &mut self,
        fields: &[(LongName, PatternId)],
        checked: TypeId,
    ) -> Option<TypeId> {
        let owner = self.record_type(Some(checked))?;
        let declaration = owner.declaration();
        if owner.arity() == 0 || declaration.is_private || owner.is_inline_record() {
            return None;
        }
        let original = Instance::of(&self.arguments_of(Some(checked), &owner));
        let (result, instance) = self.instance_of_type(&owner, None);
        let written: FxHashMap<Name, PatternId> =
            fields.iter().map(|(label, it)| (self.body[label.last], *it)).collect();
        for field in declaration.fields() {
            let ty = self.table.import(&field.ty, &mut instance.clone());
            let is_fixed = field.is_mutable || !field.own_variables(&declaration).is_empty();
            match written.get(&field.name) {
                Some(&pattern) if !is_fixed => self.constrain_alias_type(pattern, ty),
                _ => {
                    let before = self.table.import(&field.ty, &mut original.clone());
                    self.constrain(before, ty, fields.first()?.1, Rule::Naming);
                }
            }
        }
        Some(result)
    }

    fn constrain_alias_type(&mut self, pattern: PatternId, ty: TypeId) {
        let general = self.alias_type(pattern);
        self.constrain(general, ty, pattern, Rule::Naming);
    }
}
