//! The type of a string literal that stands where `Printf` wants a format.

use crate::hir::ExprId;
use crate::infer::{Expectation, Infer, InferenceTable, ProblemKind, TypeId, Unsupported};
use crate::types::Builtin;

/// What a conversion takes from the arguments.
#[derive(Clone, Copy)]
enum FormatArgument {
    Value(Builtin),
    /// `%a`: a printer, and a value for it.
    PrinterAndValue,
    /// `%t`
    Printer,
}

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
        let conversions = match conversions(text) {
            Ok(conversions) => conversions,
            Err(problem) => {
                self.report(id, problem);
                return InferenceTable::ERROR;
            }
        };
        let [channel, printed, reader, result] = std::array::from_fn(|_| self.table.fresh());
        let mut parameters = Vec::new();
        for takes in conversions {
            match takes {
                FormatArgument::Value(which) => parameters.push(self.builtin(which, &[])),
                FormatArgument::Printer => parameters.push(self.table.arrow(channel, printed)),
                FormatArgument::PrinterAndValue => {
                    let value = self.table.fresh();
                    let prints = self.table.arrow(value, printed);
                    parameters.extend([self.table.arrow(channel, prints), value]);
                }
            }
        }
        let function =
            parameters.into_iter().rfold(result, |result, it| self.table.arrow(it, result));
        self.builtin(Builtin::Format6, &[function, channel, printed, reader, reader, result])
    }
}

/// Reads each `%[flags][width][.precision]letter`.
fn conversions(mut text: &[u8]) -> Result<Vec<FormatArgument>, ProblemKind> {
    let mut taken = Vec::new();
    while let Some(start) = text.iter().position(|&byte| byte == b'%') {
        let whole = &text[start..];
        text = skip(&whole[1..], |byte| b"-0+ #".contains(&byte));
        text = size(text, &mut taken);
        if let [b'.', rest @ ..] = text {
            text = size(skip(rest, |byte| b"-+".contains(&byte)), &mut taken);
        }
        let is_integer = |letter: &u8| b"diuxXo".contains(letter);
        let (takes, length) = match text {
            [b'l', letter, ..] if is_integer(letter) => {
                (Some(FormatArgument::Value(Builtin::Int32)), 2)
            }
            [b'L', letter, ..] if is_integer(letter) => {
                (Some(FormatArgument::Value(Builtin::Int64)), 2)
            }
            [b'n', letter, ..] if is_integer(letter) => {
                (Some(FormatArgument::Value(Builtin::Nativeint)), 2)
            }
            [letter, ..] if is_integer(letter) || b"lLnN".contains(letter) => {
                (Some(FormatArgument::Value(Builtin::Int)), 1)
            }
            [b's' | b'S', ..] => (Some(FormatArgument::Value(Builtin::String)), 1),
            [b'c' | b'C', ..] => (Some(FormatArgument::Value(Builtin::Char)), 1),
            [b'b' | b'B', ..] => (Some(FormatArgument::Value(Builtin::Bool)), 1),
            [letter, ..] if b"fFeEgGhH".contains(letter) => {
                (Some(FormatArgument::Value(Builtin::Float)), 1)
            }
            [b'a', ..] => (Some(FormatArgument::PrinterAndValue), 1),
            [b't', ..] => (Some(FormatArgument::Printer), 1),
            [b'!' | b'%' | b'@' | b',', ..] => (None, 1),
            [letter @ (b'(' | b'{' | b'[' | b'r' | b'_'), ..] => {
                return Err(ProblemKind::Unsupported(Unsupported::FormatConversion(char::from(
                    *letter,
                ))));
            }
            _ => {
                let read = whole.len() - text.len().saturating_sub(1);
                return Err(ProblemKind::BadFormat(whole[..read].escape_ascii().to_string()));
            }
        };
        taken.extend(takes);
        text = &text[length..];
    }
    Ok(taken)
}

/// Reads a width or a precision. `*` takes it from the arguments.
fn size<'t>(text: &'t [u8], taken: &mut Vec<FormatArgument>) -> &'t [u8] {
    if let [b'*', rest @ ..] = text {
        taken.push(FormatArgument::Value(Builtin::Int));
        return rest;
    }
    skip(text, |byte| byte.is_ascii_digit())
}

fn skip(text: &[u8], test: impl Fn(u8) -> bool) -> &[u8] {
    &text[text.iter().take_while(|&&byte| test(byte)).count()..]
}
