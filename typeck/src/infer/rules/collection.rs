//! The rules for tuples, arrays, indexing and `lazy`.

use smallvec::SmallVec;

use crate::hir::{ExprId, Indexed};
use crate::infer::{Expectation, Infer, Rule, TypeId};
use crate::types::{Builtin, Head};

impl Infer<'_> {
    /// ```text
    ///          Γ ⊢ eᵢ : τᵢ
    /// ─────────────────────────────
    /// Γ ⊢ (e₁, …, eₙ) : τ₁ × … × τₙ
    /// ```
    pub(super) fn tuple(
        &mut self,
        head: Head,
        components: &[ExprId],
        expectation: Expectation,
    ) -> TypeId {
        let expected = self.expected_parts(expectation, components.len(), |it| *it == head);
        let infer = |(index, &component): (usize, &ExprId)| {
            self.expr(component, expected.get(index).copied())
        };
        let types: SmallVec<[TypeId; 4]> = components.iter().enumerate().map(infer).collect();
        self.table.apply(head, &types)
    }

    /// ```text
    ///         Γ ⊢ eᵢ : τᵢ
    /// ────────────────────────────  τᵢ ≐ τ₁
    /// Γ ⊢ [|e₁; …; eₙ|] : τ₁ array
    /// ```
    pub(super) fn array(&mut self, elements: &[ExprId], expectation: Expectation) -> TypeId {
        let kind = self.array_kind(expectation);
        let expectation = self.builtin_argument(expectation, kind);
        let element = self.elements(elements, expectation);
        self.builtin(kind, &[element])
    }

    /// `[| … |]` is an immutable array where one is expected.
    pub(super) fn array_kind(&mut self, expectation: Expectation) -> Builtin {
        let expected = expectation.and_then(|it| self.table.as_named(it));
        let is_immutable =
            expected.is_some() && expected == self.library().builtin(Builtin::Iarray);
        if is_immutable { Builtin::Iarray } else { Builtin::Array }
    }

    /// The type that all the elements share: each must agree with the first.
    pub(super) fn elements(&mut self, elements: &[ExprId], expectation: Expectation) -> TypeId {
        let Some((&first, rest)) = elements.split_first() else { return self.table.fresh() };
        let ty = self.expr(first, expectation);
        let mut ty = expectation.map_or(ty, |it| self.erase_optionals(first, ty, it));
        for &element in rest {
            let actual = self.expr(element, self.sibling_expectation(ty, expectation));
            let actual = self.erase_optionals(element, actual, ty);
            self.constrain(actual, ty, element, Rule::Parent);
            ty = self.table.either(actual, ty);
        }
        ty
    }

    /// ```text
    /// α fresh    Γ ⊢ a : τ₁    Γ ⊢ i : τ₂
    /// ───────────────────────────────────  τ₁ ≐ α array, τ₂ ≐ int
    ///            Γ ⊢ a.(i) : α
    ///
    /// Γ ⊢ a.(i) : α    Γ ⊢ e : τ
    /// ──────────────────────────  τ ≐ α
    ///   Γ ⊢ a.(i) <- e : unit
    /// ```
    ///
    /// `s.[i]` is alike, with `char` for α. It reads from a `string`, and writes to `bytes`.
    pub(super) fn index(
        &mut self,
        kind: Indexed,
        collection: ExprId,
        index: ExprId,
        new_value: Option<ExprId>,
    ) -> TypeId {
        let (whole, element) = match (kind, new_value) {
            (Indexed::Array, _) => {
                let element = self.table.fresh();
                (self.builtin(Builtin::Array, &[element]), element)
            }
            (Indexed::String, None) => {
                (self.builtin(Builtin::String, &[]), self.builtin(Builtin::Char, &[]))
            }
            (Indexed::String, Some(_)) => {
                (self.builtin(Builtin::Bytes, &[]), self.builtin(Builtin::Char, &[]))
            }
        };
        self.check(collection, whole);
        let int = self.builtin(Builtin::Int, &[]);
        self.check(index, int);
        let Some(new_value) = new_value else { return element };
        self.check(new_value, element);
        self.builtin(Builtin::Unit, &[])
    }

    /// ```text
    ///       Γ ⊢ e : τ
    /// ─────────────────────
    /// Γ ⊢ lazy e : τ lazy_t
    /// ```
    pub(super) fn lazy(&mut self, inner: ExprId, expectation: Expectation) -> TypeId {
        let expectation = self.builtin_argument(expectation, Builtin::Lazy);
        let inner = self.expr(inner, expectation);
        self.builtin(Builtin::Lazy, &[inner])
    }

    /// The `t` of an expected type such as `t array`.
    fn builtin_argument(&mut self, expectation: Expectation, which: Builtin) -> Expectation {
        self.arguments_of(expectation, &self.library().builtin(which)?).first().copied()
    }
}
