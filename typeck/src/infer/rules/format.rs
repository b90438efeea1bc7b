//! The type of a string literal that stands where `Printf`, `Format` or `Scanf` wants a format.

use hindsight_syntax::format::{Conversion, Size, Takes, conversions};

use crate::hir::ExprId;
use crate::infer::{Expectation, Infer, InferenceTable, ProblemKind, TypeId};
use crate::types::Builtin;

impl Infer<'_> {
    pub(super) fn wants_format(&mut self, expectation: Expectation) -> bool {
        expectation
            .and_then(|expectation| self.table.as_named(expectation))
            .is_some_and(|it| Some(it) == self.library().builtin(Builtin::Format6))
    }

    /// ```text
    /// the conversions of s take arguments of types τ₁ … τₙ    α, β, γ, δ fresh
    /// ────────────────────────────────────────────────────────────────────────
    ///             Γ ⊢ s : (τ₁ → … → τₙ → δ, α, β, γ, γ, δ) format6
    /// ```
    ///
    /// α is the channel that is printed to, β what a `%a` printer returns, and δ the result. Only
    /// `Scanf` uses γ.
    pub(super) fn format(&mut self, id: ExprId, text: &[u8]) -> TypeId {
        match conversions(text) {
            Ok(conversions) => {
                let [channel, printed, result] = std::array::from_fn(|_| self.table.fresh());
                self.format_type(&conversions, [channel, printed], result)
            }
            Err(range) => {
                self.report(id, ProblemKind::BadFormat(text[range].escape_ascii().to_string()));
                InferenceTable::ERROR
            }
        }
    }

    fn format_type(
        &mut self,
        conversions: &[Conversion],
        [channel, printed]: [TypeId; 2],
        result: TypeId,
    ) -> TypeId {
        let after_readers = self.table.fresh();
        let (function, readers) =
            self.take_arguments(conversions, [channel, printed], (result, after_readers));
        self.builtin(
            Builtin::Format6,
            &[function, channel, printed, readers, after_readers, result],
        )
    }

    /// Puts what the conversions take before the two types of `rest`: their values, and the readers
    /// of `%r`.
    fn take_arguments(
        &mut self,
        conversions: &[Conversion],
        [channel, printed]: [TypeId; 2],
        rest: (TypeId, TypeId),
    ) -> (TypeId, TypeId) {
        let (mut function, mut readers) = rest;
        for Conversion { takes, is_skipped, width, precision, .. } in conversions.iter().rev() {
            let parameter = match takes {
                Takes::Nothing => continue,
                Takes::Int(kind) => self.builtin(Builtin::of_int(*kind), &[]),
                Takes::Float => self.builtin(Builtin::Float, &[]),
                Takes::String => self.builtin(Builtin::String, &[]),
                Takes::Char => self.builtin(Builtin::Char, &[]),
                Takes::Bool => self.builtin(Builtin::Bool, &[]),
                Takes::Printer => self.table.arrow(channel, printed),
                Takes::PrinterAndValue => {
                    let value = self.table.fresh();
                    let prints = self.table.arrow(value, printed);
                    function = self.table.arrow(value, function);
                    self.table.arrow(channel, prints)
                }
                Takes::Reader => {
                    let value = self.table.fresh();
                    let reader = self.table.arrow(channel, value);
                    readers = self.table.arrow(reader, readers);
                    value
                }
                Takes::Format(inner) => {
                    let [channel, printed, result] = std::array::from_fn(|_| self.table.fresh());
                    self.format_type(inner, [channel, printed], result)
                }
                Takes::FormatAndItsArguments(inner) => {
                    let format = self.format_type(inner, [channel, printed], function);
                    (function, readers) =
                        self.take_arguments(inner, [channel, printed], (function, readers));
                    format
                }
            };
            if !is_skipped && self.spend_fuel(1) {
                function = self.table.arrow(parameter, function);
            }
            for _ in [precision, width].into_iter().filter(|it| **it == Some(Size::FromArgument)) {
                let int = self.builtin(Builtin::Int, &[]);
                function = self.table.arrow(int, function);
            }
        }
        (function, readers)
    }
}
