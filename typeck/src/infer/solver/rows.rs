//! Rows: the types of polymorphic variants.
//!
//! A row is a variable with bounds, so two rows unify by merging their bounds. A row may contain
//! itself, as the type of ``let rec f = function `Nil -> 0 | `Cons (_, r) -> f r`` does. It is the only
//! type that may, so the occurs check stops at a row, and each walk over a type marks a row before
//! it goes inside.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{InferenceTable, TypeId, TypeKind, UnifyError, UnifyErrorKind, scope_level};
use crate::base::{Level, Name};
use crate::types::{Head, Row, RowTag};

/// A tag, and the types of its argument.
pub(crate) type Field = (RowTag, Vec<TypeId>);

impl InferenceTable {
    pub(crate) fn row(&mut self, fields: Vec<Field>, is_closed: bool) -> TypeId {
        let (row, arguments) = Row::of(fields, is_closed);
        self.new_row(Rc::new(row), &arguments)
    }

    /// Like a variable, a row has a level of its own.
    pub(super) fn new_row(&mut self, row: Rc<Row>, arguments: &[TypeId]) -> TypeId {
        let ty = self.apply(Head::Row(row), arguments);
        self.node_mut(ty).level = self.node(ty).level.max(self.level);
        self.has_rows = true;
        ty
    }

    pub(crate) fn has_rows(&self) -> bool {
        self.has_rows
    }

    /// The row that `ty` is by now, without expanding an abbreviation.
    pub(crate) fn row_of(&self, ty: TypeId) -> Option<&Rc<Row>> {
        match self.kind(self.representative(ty)) {
            TypeKind::Apply(Head::Row(row), _) => Some(row),
            _ => None,
        }
    }

    /// Whether `ty` is a row that can still gain or lose a tag.
    pub(crate) fn is_flexible_row(&self, ty: TypeId) -> bool {
        self.row_of(ty).is_some_and(|it| !it.is_exact())
            && !self.node(self.representative(ty)).is_fixed
    }

    /// As `expand`, but it keeps an abbreviation for a row, which may be recursive.
    pub(super) fn expand_above_rows(&mut self, ty: TypeId) -> TypeId {
        let mut ty = self.find(ty);
        while let TypeKind::Apply(Head::Named(it), _) = self.kind(ty)
            && it.manifest().is_none_or(|it| it.row().is_none())
            && let Some(unfolded) = self.unfold(ty)
        {
            ty = unfolded;
        }
        ty
    }

    /// Makes rigid each row in `types` that is deeper than `level`.
    pub(crate) fn fix_rows_deeper_than(&mut self, level: Level, types: &[TypeId]) {
        for ty in self.reachable(types) {
            if self.is_flexible_row(ty) && self.node(ty).level > level {
                self.node_mut(ty).is_fixed = true;
            }
        }
    }

    /// The tags of `ty`, if it is known to be a polymorphic variant.
    pub(crate) fn fields_of(&mut self, ty: TypeId) -> Option<Vec<Field>> {
        let ty = self.expand_to_row(ty);
        let fields = self.row_of(ty)?.fields(self.arguments(ty));
        Some(fields.map(|(tag, types)| (tag, types.to_vec())).collect())
    }

    /// One tag of such a type, and the type of its argument.
    pub(crate) fn field_of(&mut self, ty: TypeId, name: Name) -> Option<(RowTag, Option<TypeId>)> {
        let ty = self.expand_to_row(ty);
        let (tag, types) =
            self.row_of(ty)?.fields(self.arguments(ty)).find(|it| it.0.name == name)?;
        Some((tag, types.first().copied()))
    }

    /// Makes `variable` stand for `row`, as in ``[> `A ] as 'a``. If the variable is rigid, the row
    /// stands for every type within its bounds, so those are fixed.
    pub(super) fn name_row(&mut self, row: TypeId, variable: TypeId) -> TypeId {
        let variable = self.find(variable);
        let (level, kind) = (self.node(variable).level, self.kind(variable).clone());
        if matches!(kind, TypeKind::Apply(..) | TypeKind::Error) {
            return if self.unify_within(variable, row).is_ok() { variable } else { row };
        }
        self.change(variable, |node| node.link = row);
        if level > self.node(row).level {
            self.node_mut(row).level = level;
        } else if self.node(row).level != Level::GENERIC {
            _ = self.lower_levels(row, level);
        }
        self.node_mut(row).is_fixed =
            matches!(kind, TypeKind::Rigid(_)) && self.is_flexible_row(row);
        row
    }

    /// ```text
    /// [< U₁ > L₁ ] ≐ [< U₂ > L₂ ]      both become [< U₁ ∩ U₂ > L₁ ∪ L₂ ]
    /// ```
    ///
    /// That fails if a tag is required but not allowed. The rows are linked before the arguments of
    /// their tags are unified, so that a cycle ends. This returns the equations for those arguments.
    pub(super) fn merge_rows(
        &mut self,
        left: TypeId,
        right: TypeId,
    ) -> Result<Vec<[TypeId; 2]>, UnifyError> {
        let fail = |kind| UnifyError { kind, left, right };
        let (sides, mut equations) = ([left, right], Vec::new());
        let is_closed = sides.map(|it| self.row_of(it).is_some_and(|it| it.is_closed));
        let is_fixed = sides.map(|it| self.node(it).is_fixed);
        let mut by_name: BTreeMap<&str, [Option<Field>; 2]> = BTreeMap::new();
        for (side, ty) in sides.into_iter().enumerate() {
            for field in self.fields_of(ty).unwrap_or_default() {
                let entry = by_name.entry(field.0.name.as_str()).or_default();
                entry[side] = Some(field);
            }
        }
        self.fuel.spend(by_name.len());
        let mut fields = Vec::new();
        for pair in by_name.into_values() {
            let is_allowed = !is_closed[usize::from(pair[0].is_some())];
            match pair {
                [Some(a), Some(b)] => {
                    let field = self.merge_fields([a, b], is_fixed, &mut equations);
                    fields.push(field.ok_or(fail(UnifyErrorKind::Clash))?);
                }
                [Some(only), None] | [None, Some(only)] if is_allowed => fields.push(only),
                [Some((tag, _)), None] | [None, Some((tag, _))] if tag.is_required => {
                    return Err(fail(UnifyErrorKind::Clash));
                }
                _ => {}
            }
        }
        let (row, arguments) = Row::of(fields, is_closed.contains(&true));
        let is_same = sides.map(|it| self.row_of(it).is_some_and(|it| **it == row));
        let merged = match (is_fixed, is_same) {
            ([_, false], [true, _]) => left,
            ([false, _], [_, true]) => right,
            ([false, false], _) if !row.tags.is_empty() => self.new_row(Rc::new(row), &arguments),
            _ => return Err(fail(UnifyErrorKind::Clash)),
        };
        let level = self.node(left).level.min(self.node(right).level);
        sides.into_iter().for_each(|it| self.link(it, merged));
        self.lower_levels(merged, level).map_err(fail)?;
        Ok(equations)
    }

    /// A tag that both rows have. Once it is required, its argument has just one type.
    fn merge_fields(
        &mut self,
        [(a, these), (b, those)]: [Field; 2],
        is_fixed: [bool; 2],
        equations: &mut Vec<[TypeId; 2]>,
    ) -> Option<Field> {
        let is_required = a.is_required || b.is_required;
        let is_constant = a.is_constant || b.is_constant;
        let mut types = these.clone();
        if is_required || is_fixed.contains(&true) {
            if is_required && is_constant && (a.has_argument() || b.has_argument()) {
                return None;
            }
            equations.extend(these.iter().flat_map(|&x| those.iter().map(move |&y| [x, y])));
            types = if b.is_required || is_fixed[1] { those } else { these };
        } else {
            for ty in those {
                if !types.iter().any(|&it| self.is_same(it, ty)) {
                    types.push(ty);
                }
            }
        }
        Some((RowTag { name: a.name, is_required, is_constant, arguments: types.len() }, types))
    }

    /// Whether two types are written alike already.
    fn is_same(&mut self, a: TypeId, b: TypeId) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        a == b
            || self.row_of(a).is_none()
                && self.have_same_head(a, b)
                && self.within_limits(false, |table| {
                    (0..table.arguments(a).len())
                        .all(|at| table.is_same(table.arguments(a)[at], table.arguments(b)[at]))
                })
    }

    /// Lowers every level in `ty`, as the occurs check does, but allows a cycle.
    pub(super) fn lower_levels(&mut self, ty: TypeId, level: Level) -> Result<(), UnifyErrorKind> {
        let ty = self.find(ty);
        if self.node(ty).level <= level {
            return Ok(());
        }
        self.within_limits(Ok(()), |table| match table.kind(ty) {
            TypeKind::Rigid(_) => Err(UnifyErrorKind::Escape(ty)),
            _ if table.node(ty).is_fixed => Err(UnifyErrorKind::Escape(ty)),
            TypeKind::Apply(head, _) if scope_level(head) > level => {
                let unfolded = table.unfold(ty).ok_or(UnifyErrorKind::Escape(ty))?;
                table.link(ty, unfolded);
                table.lower_levels(unfolded, level)
            }
            _ => {
                table.change(ty, |node| node.level = level);
                (0..table.arguments(ty).len())
                    .try_for_each(|at| table.lower_levels(table.arguments(ty)[at], level))
            }
        })
    }

    /// A new row like `ty`, whose arguments `copy` makes. Until they are made, a variable stands for
    /// it in `copies`.
    pub(super) fn copy_row(
        &mut self,
        ty: TypeId,
        copies: &mut Copies,
        mut copy: impl FnMut(&mut Self, TypeId, &mut Copies) -> TypeId,
    ) -> TypeId {
        let (Some(row), itself) = (self.row_of(ty).cloned(), self.fresh()) else { return ty };
        copies.insert(ty, itself);
        let arguments = self.arguments(ty).to_vec().into_iter().map(|it| copy(self, it, copies));
        let arguments: Vec<TypeId> = arguments.collect();
        let made = self.new_row(row, &arguments);
        self.bind_fresh(itself, made);
        made
    }

    /// A row that has become exactly the type `named` is shown by that name.
    pub(super) fn note_row_name(&mut self, row: TypeId, named: TypeId) {
        let (row, named) = (self.find(row), self.find(named));
        if self.is_flexible_row(row) && self.row_of(named).is_none() && !self.has_equations() {
            self.row_names.push((row, named));
        }
    }

    fn own_level(&self, ty: TypeId) -> Level {
        match self.kind(ty) {
            TypeKind::Apply(head, _) if self.row_of(ty).is_none() => scope_level(head),
            _ => self.node(ty).level,
        }
    }

    /// Ends a unification that may have met rows.
    pub(super) fn finish_rows(&mut self, is_success: bool) {
        self.unfoldings.clear();
        while let Some((row, named)) = self.row_names.pop() {
            // The name must not make a cycle, or bring in anything deeper than the row.
            let merged = self.representative(row);
            if is_success
                && merged != row
                && self.node(named).link == named
                && let parts = self.reachable(&[named])
                && parts
                    .iter()
                    .all(|&it| it != merged && self.own_level(it) <= self.node(row).level)
            {
                _ = self.lower_levels(named, self.node(row).level);
                self.node_mut(row).link = named;
            }
        }
    }
}

pub(super) type Copies = rustc_hash::FxHashMap<TypeId, TypeId>;
