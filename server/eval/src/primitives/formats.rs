//! What `Printf`, `Format` and `Scanf` need: the conversions of a format, and numbers as text.
//!
//! A format is its own text when a program runs.

use hindsight_syntax::format::{self, Conversion, Size, Takes};
use hindsight_syntax::literal::{self, IntKind};

use super::{Context, Outcome, Run, char, numbers};
use crate::value::{Kind, Value};

pub(super) fn find(key: &str) -> Option<Run> {
    Some(match key {
        "conversions" => |it, [format, ..]| it.conversions(format),
        "string_of_integer" => {
            |it, [number, ..]| Ok(it.heap.string(it.integer(number)?.1.to_string()))
        }
        "format_integer" => |it, [letter, flags, precision, number, ..]| {
            let style = it.style(letter, flags, precision)?;
            Ok(it.heap.string(style.integer(it.integer(number)?)))
        },
        "format_float" => |it, [letter, flags, precision, number, ..]| {
            let style = it.style(letter, flags, precision)?;
            Ok(it.heap.string(style.float(it.float(number)?)))
        },
        _ => return None,
    })
}

/// All of a conversion but its width.
struct Style {
    letter: u8,
    flags: String,
    precision: Option<usize>,
}

impl Context<'_> {
    fn style(&self, letter: Value, flags: Value, precision: Value) -> Outcome<Style> {
        let precision = precision.as_size_below(i64::MAX);
        self.reserve(precision.unwrap_or_default())?;
        Ok(Style { letter: char(letter)?, flags: self.text(flags)?, precision })
    }

    /// A list of the records that `formats.ml` declares. The last, for the text after all
    /// conversions, is a `%,`.
    fn conversions(&mut self, format: Value) -> Outcome {
        let text = self.bytes(format)?.to_vec();
        self.work += text.len();
        let mut all = format::conversions(&text).map_err(|_| self.invalid("bad format"))?;
        let end = text.len()..text.len();
        all.push(Conversion {
            range: end.clone(),
            is_skipped: false,
            flags: end,
            width: None,
            precision: None,
            takes: Takes::Nothing,
        });
        let (mut records, mut done) = (Vec::new(), 0);
        for Conversion { range, is_skipped, flags, width, precision, takes } in all {
            let after_flags = &text[flags.end..range.end];
            let sizes = after_flags.iter().take_while(|it| b"0123456789*.+-".contains(it)).count();
            let (letter, detail) = match (takes, &after_flags[sizes..]) {
                (
                    Takes::Int(IntKind::Int32 | IntKind::Int64 | IntKind::Native),
                    [size @ .., letter],
                ) => (*letter, size),
                (
                    _,
                    [letter @ (b'(' | b'{'), inner @ .., _, _] | [letter @ b'[', inner @ .., _],
                ) => (*letter, inner),
                (_, rest) => (rest.first().copied().unwrap_or(b','), &[][..]),
            };
            let size = |size| match size {
                None => Value::int(-1),
                Some(Size::FromArgument) => Value::int(-2),
                Some(Size::Fixed(size)) => Value::int((size as u64).min(1 << 40) as i64),
            };
            let [before, flags, detail] =
                [&text[done..range.start], &text[flags], detail].map(|it| self.heap.string(it));
            let fields = [
                before,
                Value::char(letter),
                flags,
                size(width),
                size(precision),
                Value::bool(is_skipped),
                detail,
            ];
            records.push(self.heap.block(Kind::TUPLE, &fields));
            done = range.end;
        }
        Ok(self.heap.list(&records))
    }
}

impl Style {
    fn sign(&self, is_negative: bool) -> &'static str {
        match (is_negative, self.flags.contains('+'), self.flags.contains(' ')) {
            (true, ..) => "-",
            (_, true, _) => "+",
            (.., true) => " ",
            _ => "",
        }
    }

    fn integer(&self, (kind, number): (IntKind, i64)) -> String {
        let unsigned = number as u64 & u64::MAX >> (64 - numbers::bits(kind));
        let is_alternate = self.flags.contains('#');
        let prefix = |text| if is_alternate && number != 0 { text } else { "" };
        let (prefix, digits) = match self.letter {
            b'x' => (prefix("0x"), format!("{unsigned:x}")),
            b'X' => (prefix("0X"), format!("{unsigned:X}")),
            b'o' => (prefix("0"), format!("{unsigned:o}")),
            b'd' | b'i' => (self.sign(number < 0), number.unsigned_abs().to_string()),
            _ => ("", unsigned.to_string()),
        };
        let is_decimal = !b"xXo".contains(&self.letter);
        let digits = if is_alternate && is_decimal { with_underscores(&digits) } else { digits };
        let used = digits.len() + usize::from(prefix == "0");
        format!(
            "{prefix}{}{digits}",
            "0".repeat(self.precision.unwrap_or_default().saturating_sub(used))
        )
    }

    fn float(&self, number: f64) -> String {
        let (size, precision) = (number.abs(), self.precision.unwrap_or(6));
        let text = match self.letter {
            b'F' if number.is_nan() => return "nan".into(),
            b'F' if number.is_infinite() => return literal::write_float(number),
            _ if number.is_nan() => "nan".into(),
            b'h' | b'H' if number.is_infinite() => "infinity".into(),
            _ if number.is_infinite() => "inf".into(),
            b'f' => literal::with_decimals(size, precision),
            b'e' | b'E' => literal::with_exponent(size, precision),
            b'g' | b'G' => literal::with_significant_digits(size, precision),
            b'F' if !self.flags.contains('#') => {
                let text = literal::with_significant_digits(size, self.precision.unwrap_or(12));
                if text.contains(['.', 'e']) { text } else { text + "." }
            }
            _ => hexadecimal(size, self.precision),
        };
        let text = if b"EGH".contains(&self.letter) { text.to_ascii_uppercase() } else { text };
        format!("{}{text}", self.sign(number.is_sign_negative()))
    }
}

/// `1_234_567`
fn with_underscores(digits: &str) -> String {
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    Vec::from_iter(groups).join("_")
}

/// A finite number that is not negative, as in `0x1.8p+3`.
fn hexadecimal(number: f64, decimals: Option<usize>) -> String {
    let (biased, fraction) = ((number.to_bits() >> 52) as i64, number.to_bits() & ((1 << 52) - 1));
    let (mut digits, exponent) = match (biased, fraction) {
        (0, 0) => (0, 0),
        (0, _) => (fraction, -1022),
        _ => (1 << 52 | fraction, biased - 1023),
    };
    if let Some(kept @ ..13) = decimals {
        // To the nearest, and to the even one of two.
        let unit = 1 << (52 - 4 * kept);
        digits = (digits + unit / 2 - u64::from(digits & unit == 0)) & !(unit - 1);
    }
    let fraction = format!("{:013x}", digits & ((1 << 52) - 1));
    let fraction = fraction.trim_end_matches('0');
    let fraction = format!(
        "{fraction}{}",
        "0".repeat(decimals.unwrap_or_default().saturating_sub(fraction.len()))
    );
    format!(
        "0x{:x}{}{fraction}p{exponent:+}",
        digits >> 52,
        if fraction.is_empty() { "" } else { "." }
    )
}
