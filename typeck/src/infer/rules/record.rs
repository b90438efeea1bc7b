//! The rules for records, in expressions and in patterns.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Name, Namespace, limits};
use crate::hir::{ExprId, LongName, NameId, PatternId};
use crate::infer::{
    Expectation, Infer, InferenceTable, Instance, ProblemKind, Resolution, Rule, TypeId,
};
use crate::types::{Binding, Builtin, Entity, Field, FieldDeclaration, Key, TypeCon};

/// Whether the fields that are written have to be all that the record has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Coverage {
    All,
    Some,
}

impl Infer<'_> {
    /// ```text
    /// σ has just the fields fᵢ : σᵢ    Γ ⊢ eᵢ : τᵢ
    /// ────────────────────────────────────────────  τᵢ ≐ σᵢ
    ///       Γ ⊢ { f₁ = e₁; …; fₙ = eₙ } : σ
    /// ```
    ///
    /// For `{ r with … }`, [`keep_fields`](Self::keep_fields) supplies the fields that are not
    /// written.
    pub(super) fn record(
        &mut self,
        id: ExprId,
        base: Option<ExprId>,
        fields: &[(LongName, ExprId)],
        expectation: Expectation,
    ) -> TypeId {
        let base = base.map(|base| (base, self.record_operand(base)));
        let labels: Vec<LongName> = fields.iter().map(|(label, _)| *label).collect();
        let coverage = if base.is_some() { Coverage::Some } else { Coverage::All };
        let guides = [expectation, base.map(|(_, ty)| ty)];
        let Some((owner, chosen)) = self.choose_fields(&labels, &guides, coverage) else {
            fields.iter().for_each(|(_, value)| _ = self.expr(*value, Some(InferenceTable::ERROR)));
            return InferenceTable::ERROR;
        };
        // The constructor of an inline record reports it, if it is private.
        if !owner.is_inline_record() {
            self.require_public(id, &owner);
        }
        let (result, instance) = self.instance_of_type(&owner, expectation);
        if self.inline_record_at != Some(id) && owner.is_inline_record() {
            self.report(id, ProblemKind::InlineRecordEscapes);
            self.table.suppress_errors(result);
        }
        for (&(label, value), field) in fields.iter().zip(&chosen) {
            self.field_value(label.last, field.as_ref(), &instance, value);
        }
        let declaration = owner.declaration();
        let given: FxHashSet<usize> = chosen.iter().flatten().map(|field| field.index).collect();
        let others = declaration.fields().iter().enumerate().filter(|(at, _)| !given.contains(at));
        let others: Vec<&FieldDeclaration> = others.map(|(_, field)| field).collect();
        match base {
            Some((base, ty)) => self.keep_fields(base, ty, &owner, &others, &instance),
            None if others.is_empty() || chosen.contains(&None) => {}
            None => self
                .report(id, ProblemKind::MissingFields(others.iter().map(|it| it.name).collect())),
        }
        result
    }

    /// ```text
    ///    σ and ρ are instances of one record type    Γ ⊢ r : τ
    /// each field that is not written has type σᵢ in σ and ρᵢ in ρ
    /// ───────────────────────────────────────────────────────────  τ ≐ ρ, ρᵢ ≐ σᵢ
    ///                     Γ ⊢ { r with … } : σ
    /// ```
    ///
    /// So the copy may have other type arguments than `r`, as far as the fields that it keeps
    /// allow.
    fn keep_fields(
        &mut self,
        base: ExprId,
        ty: TypeId,
        owner: &TypeCon,
        kept: &[&FieldDeclaration],
        copy: &Instance,
    ) {
        let (original, instance) = self.instance_of_type(owner, None);
        self.constrain(ty, original, base, Rule::Parent);
        if owner.arity() > 0 {
            for field in kept.iter() {
                let before = self.table.import(&field.ty, &mut instance.clone());
                let after = self.table.import(&field.ty, &mut copy.clone());
                self.constrain(before, after, base, Rule::FieldKept(field.name));
            }
        }
    }

    /// ```text
    /// σ has the field f : σ₁    Γ ⊢ r : τ
    /// ───────────────────────────────────  τ ≐ σ
    ///             Γ ⊢ r.f : σ₁
    ///
    /// Γ ⊢ r.f : σ₁    f is mutable    Γ ⊢ e : τ
    /// ─────────────────────────────────────────  τ ≐ σ₁
    ///            Γ ⊢ r.f <- e : unit
    /// ```
    pub(super) fn field(
        &mut self,
        record: ExprId,
        label: LongName,
        new_value: Option<ExprId>,
    ) -> TypeId {
        let actual = self.record_operand(record);
        let is_follow_on =
            self.is_tainted_by_errors && self.table.is_error(actual) && !label.is_qualified();
        let chosen = if is_follow_on {
            None
        } else {
            self.choose_fields(&[label], &[Some(actual)], Coverage::Some)
        };
        let Some(field) = chosen.and_then(|(_, mut fields)| fields.pop().flatten()) else {
            new_value
                .into_iter()
                .for_each(|value| _ = self.expr(value, Some(InferenceTable::ERROR)));
            return InferenceTable::ERROR;
        };
        let (expected, instance) = self.instance_of_type(&field.owner, None);
        self.constrain(actual, expected, record, Rule::Parent);
        let Some(new_value) = new_value else {
            return self.field_type(label.last, &field, &instance);
        };
        match field.with(|it| (it.is_mutable, it.origin)) {
            Some((false, origin)) => self.report(label.last, ProblemKind::ImmutableField(origin)),
            _ => self.require_public(label.last, &field.owner),
        }
        self.field_value(label.last, Some(&field), &instance, new_value);
        self.builtin(Builtin::Unit, &[])
    }

    /// Infers the `r` of `r.f` or `{ r with … }`. Only there, and as its constructor's argument,
    /// may an inline record be used.
    fn record_operand(&mut self, record: ExprId) -> TypeId {
        let outer = self.inline_record_at.replace(record);
        let ty = self.expr(record, None);
        self.inline_record_at = outer;
        ty
    }

    /// The type of a field, with fresh variables for any that it is polymorphic in.
    fn field_type(&mut self, label: NameId, field: &Field, instance: &Instance) -> TypeId {
        let ty = field
            .with(|it| self.table.import(&it.ty, &mut instance.clone()))
            .unwrap_or(InferenceTable::ERROR);
        self.facts.names.insert(label, ty);
        ty
    }

    /// The value of a polymorphic field is checked with the field's own variables rigid.
    fn field_value(
        &mut self,
        label: NameId,
        field: Option<&Field>,
        instance: &Instance,
        value: ExprId,
    ) {
        let Some(field) = field else {
            self.expr(value, None);
            return;
        };
        let own = field.own_variables();
        if own.is_empty() {
            let expected = self.field_type(label, field, instance);
            self.check(value, expected);
            return;
        }
        let expected = self.at_deeper_level(|this| {
            let mut instance = instance.clone();
            own.into_iter()
                .for_each(|(index, name)| _ = instance.get_or(index, || this.table.rigid(name)));
            let expected = this.field_type(label, field, &instance);
            this.check(value, expected);
            expected
        });
        self.restrict_if_expansive(value, expected);
    }

    /// ```text
    /// σ has the fields fᵢ : σᵢ    Γ ⊢ pᵢ : σᵢ ⇒ Δᵢ
    /// ────────────────────────────────────────────  τ ≐ σ
    /// Γ ⊢ { f₁ = p₁; …; fₙ = pₙ } : τ ⇒ Δ₁, …, Δₙ
    /// ```
    ///
    /// The variables of a polymorphic field are generalised.
    pub(super) fn record_pattern(
        &mut self,
        id: PatternId,
        fields: &[(LongName, PatternId)],
        matched: TypeId,
    ) {
        let labels: Vec<LongName> = fields.iter().map(|(label, _)| *label).collect();
        let Some((owner, chosen)) = self.choose_fields(&labels, &[Some(matched)], Coverage::Some)
        else {
            self.table.bind_to_error(&[matched]);
            return fields
                .iter()
                .for_each(|(_, inner)| self.pattern(*inner, InferenceTable::ERROR));
        };
        let (form, instance) = self.instance_of_type(&owner, None);
        self.check_pattern_type(id, form, matched);
        for (&(label, inner), field) in fields.iter().zip(chosen) {
            let check = |this: &mut Self, field: &Field| {
                let ty = this.field_type(label.last, field, &instance);
                this.pattern(inner, ty);
            };
            match field {
                None => self.pattern(inner, InferenceTable::ERROR),
                Some(field) if field.own_variables().is_empty() => check(self, &field),
                Some(field) => {
                    let start = self.binders.len();
                    let inner = self.in_own_scope(|this| check(this, &field)).1;
                    let binders = self.binders[start..].to_vec();
                    self.generalize_locally(&binders);
                    inner.into_iter().for_each(|it| _ = self.table.replace_scope(it));
                }
            }
        }
    }

    pub(super) fn record_type(&mut self, expectation: Expectation) -> Option<TypeCon> {
        self.table.as_named(expectation?).filter(|owner| !owner.declaration().fields().is_empty())
    }

    /// The record type that `labels` belong to, and the field of each label. A label that it lacks
    /// is reported, and is `None`. The first of the `guides` that is a record type makes the choice.
    fn choose_fields(
        &mut self,
        labels: &[LongName],
        guides: &[Expectation],
        coverage: Coverage,
    ) -> Option<(TypeCon, Vec<Option<Field>>)> {
        let wanted = guides.iter().find_map(|&it| self.record_type(it));
        if wanted.is_none()
            && guides
                .iter()
                .any(|&it| self.only_unknown_type_can_choose(Namespace::Field, labels, it))
        {
            return None;
        }
        let owner = self.choose_record(labels, wanted, coverage)?;
        self.spend_fuel(owner.declaration().fields().len() / 4).then_some(())?;
        let mut seen: FxHashMap<Name, NameId> = FxHashMap::default();
        let resolve = |label: &LongName| {
            let name = self.body[label.last];
            let field = owner
                .field(name)
                .filter(|_| !label.is_qualified() || self.module_has_field(*label, &owner));
            match (&field, seen.insert(name, label.last)) {
                (None, _) if owner.field(name).is_some() => {
                    self.report(label.last, ProblemKind::FieldOfOtherRecord(*label, owner.clone()))
                }
                (None, _) => self.report(label.last, ProblemKind::FieldNotInRecord(owner.clone())),
                (Some(_), Some(first)) => {
                    let first = self.origin(first);
                    self.report(
                        label.last,
                        ProblemKind::Duplicate { namespace: Namespace::Field, name, first },
                    );
                }
                (Some(field), None) => {
                    _ = self.facts.resolutions.insert(label.last, Resolution::Field(field.clone()))
                }
            }
            field
        };
        let fields = labels.iter().map(resolve).collect();
        Some((owner, fields))
    }

    /// Whether the `M` of the label `M.x` has that field for the type `owner`, and not only for others.
    fn module_has_field(&mut self, label: LongName, owner: &TypeCon) -> bool {
        let Some(container) = self.silently(|this| this.qualifier(label)) else { return true };
        let original = |it: &TypeCon| it.applied_to_parameters().expanded_path();
        let key = Key::Name(Namespace::Field, self.body[label.last]);
        let mut is_same = |it: &Binding| match &it.entity {
            Entity::Field(field) => {
                original(&field.owner).zip(original(owner)).is_none_or(|(a, b)| a == b)
            }
            _ => true,
        };
        self.search(&container, key, &mut is_same).is_some()
            || self.search(&container, key, &mut |_| true).is_none()
    }

    /// Chooses the expected record type, if that is known. Otherwise it chooses the latest type in
    /// scope that has exactly these fields, or else all of them, or else the first. A module before
    /// one label, as in `{ M.x = 1; y = 2 }`, applies to all.
    fn choose_record(
        &mut self,
        labels: &[LongName],
        wanted: Option<TypeCon>,
        coverage: Coverage,
    ) -> Option<TypeCon> {
        let body = self.body;
        let lead = *labels.iter().find(|label| label.is_qualified()).or(labels.first())?;
        labels.iter().filter(|&&label| label != lead).for_each(|&label| _ = self.qualifier(label));
        let container = self.qualifier(lead)?;
        let has = |owner: &TypeCon, label: &LongName| owner.field(body[label.last]).is_some();
        let has_all = |owner: &TypeCon| labels.iter().all(|label| has(owner, label));
        let is_exact =
            |owner: &TypeCon| has_all(owner) && owner.declaration().fields().len() == labels.len();
        let (fuel, tried) = (self.table.fuel.left(), Cell::new(0));
        let search = |this: &Self, test: &dyn Fn(&TypeCon) -> bool| {
            let owner = |binding: &Binding| match &binding.entity {
                Entity::Field(field) => Some(field.owner.clone()),
                _ => None,
            };
            let key = Key::Name(Namespace::Field, body[lead.last]);
            let mut is_chosen = |it: &Binding| {
                tried.update(|count| count + limits::ITEM_COST);
                tried.get() > fuel || owner(it).is_some_and(|it| test(&it))
            };
            owner(&*this.search(&container, key, &mut is_chosen)?)
        };
        let in_scope = |this: &Self| {
            let exact = if coverage == Coverage::All { search(this, &is_exact) } else { None };
            exact.or_else(|| search(this, &has_all)).or_else(|| search(this, &|_| true))
        };
        let chosen = match wanted {
            Some(wanted) if labels.iter().any(|label| has(&wanted, label)) => {
                // A label `M.x` must exist in `M`, even though the expected type makes the choice.
                (!lead.is_qualified() || in_scope(self).is_some()).then_some(wanted)
            }
            _ if lead.is_qualified() => in_scope(self),
            wanted => in_scope(self).or(wanted),
        };
        if self.spend_fuel(tried.get()) && chosen.is_none() {
            self.unbound(&container, Namespace::Field, lead);
        }
        chosen
    }
}
