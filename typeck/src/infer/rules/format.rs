//! The type of a string literal that stands where `Printf`, `Format` or `Scanf` wants a format.

use crate::hir::ExprId;
use crate::infer::{Expectation, Infer, InferenceTable, ProblemKind, TypeId};
use crate::types::Builtin;

struct Conversion {
    takes: Takes,
    /// `%_d` reads its input, but hands nothing on.
    is_skipped: bool,
}

/// What a conversion takes from the arguments.
enum Takes {
    Value(Builtin),
    /// `%a`: a printer, and a value for it.
    PrinterAndValue,
    /// `%t`
    Printer,
    /// `%r`: a reader, whose result is handed on.
    Reader,
    /// `%{ … %}`: a format with these conversions.
    Format(Vec<Conversion>),
    /// `%( … %)`
    FormatAndItsArguments(Vec<Conversion>),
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
    pub(super) fn format(&mut self, id: ExprId, mut text: &[u8]) -> TypeId {
        match conversions(&mut text, None, 0) {
            Ok(conversions) => {
                let [channel, printed, result] = std::array::from_fn(|_| self.table.fresh());
                self.format_type(&conversions, [channel, printed], result)
            }
            Err(conversion) => {
                self.report(id, ProblemKind::BadFormat(conversion));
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
        for Conversion { takes, is_skipped } in conversions.iter().rev() {
            let parameter = match takes {
                Takes::Value(which) => self.builtin(*which, &[]),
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
        }
        (function, readers)
    }
}

/// How deep `%(` and `%{` may nest.
const DEPTH: usize = 8;

/// Reads each `%[_][flags][width][.precision]letter`, up to the `%)` or `%}` that `closer` names.
/// The error is the conversion that cannot be read.
fn conversions(
    text: &mut &[u8],
    closer: Option<u8>,
    depth: usize,
) -> Result<Vec<Conversion>, String> {
    let mut taken = Vec::new();
    while let Some(start) = text.iter().position(|&byte| byte == b'%') {
        let whole = &text[start..];
        let is_skipped = whole.get(1) == Some(&b'_');
        let mut rest = skip(&whole[1 + usize::from(is_skipped)..], |byte| b"-0+ #".contains(&byte));
        rest = size(rest, &mut taken);
        if let [b'.', precision @ ..] = rest {
            rest = size(skip(precision, |byte| b"-+".contains(&byte)), &mut taken);
        }
        let unreadable =
            || whole[..whole.len() - rest.len().saturating_sub(1)].escape_ascii().to_string();
        let (&letter, after) = rest.split_first().ok_or_else(unreadable)?;
        *text = after;
        let takes = match letter {
            b'l' | b'L' | b'n'
                if let [b'd' | b'i' | b'u' | b'x' | b'X' | b'o', after @ ..] = after =>
            {
                *text = after;
                Takes::Value(match letter {
                    b'l' => Builtin::Int32,
                    b'L' => Builtin::Int64,
                    _ => Builtin::Nativeint,
                })
            }
            b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'l' | b'L' | b'n' | b'N' => {
                Takes::Value(Builtin::Int)
            }
            b's' | b'S' => Takes::Value(Builtin::String),
            b'c' | b'C' => Takes::Value(Builtin::Char),
            b'b' | b'B' => Takes::Value(Builtin::Bool),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => Takes::Value(Builtin::Float),
            b'[' => {
                *text = after_character_set(after).ok_or_else(unreadable)?;
                Takes::Value(Builtin::String)
            }
            b'a' if !is_skipped => Takes::PrinterAndValue,
            b't' if !is_skipped => Takes::Printer,
            b'r' => Takes::Reader,
            b'{' if depth < DEPTH => Takes::Format(conversions(text, Some(b'}'), depth + 1)?),
            b'(' if depth < DEPTH => {
                Takes::FormatAndItsArguments(conversions(text, Some(b')'), depth + 1)?)
            }
            b'!' | b'%' | b'@' | b',' => continue,
            _ if Some(letter) == closer => return Ok(taken),
            _ => return Err(unreadable()),
        };
        taken.push(Conversion { takes, is_skipped });
    }
    match closer {
        Some(b')') => Err("%(".into()),
        Some(_) => Err("%{".into()),
        None => Ok(taken),
    }
}

/// Reads the rest of a `%[a-z]`. A `]` that comes first is one of its characters.
fn after_character_set(text: &[u8]) -> Option<&[u8]> {
    let characters = text.strip_prefix(b"^").unwrap_or(text).get(1..)?;
    skip(characters, |byte| byte != b']').get(1..)
}

/// Reads a width or a precision. `*` takes it from the arguments.
fn size<'t>(text: &'t [u8], taken: &mut Vec<Conversion>) -> &'t [u8] {
    if let [b'*', rest @ ..] = text {
        taken.push(Conversion { takes: Takes::Value(Builtin::Int), is_skipped: false });
        return rest;
    }
    skip(text, |byte| byte.is_ascii_digit())
}

fn skip(text: &[u8], test: impl Fn(u8) -> bool) -> &[u8] {
    &text[text.iter().take_while(|&&byte| test(byte)).count()..]
}
