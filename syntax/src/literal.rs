//! The values of literal tokens.

mod write;

pub use self::write::{
    with_decimals, with_exponent, with_significant_digits, write_char, write_float, write_string,
};

/// Which of OCaml's integer types a literal has, by its suffix.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum IntKind {
    Int,
    Int32,
    Int64,
    Native,
}

/// The kind of an integer literal and its value, if that fits. As in OCaml, a decimal literal may
/// be one past the maximum, and the other bases may use the sign bit.
pub fn int(text: &str) -> (IntKind, Option<i64>) {
    let (kind, bits) = match text.as_bytes().last() {
        Some(b'l') => (IntKind::Int32, 32),
        Some(b'L') => (IntKind::Int64, 64),
        Some(b'n') => (IntKind::Native, 64),
        _ => (IntKind::Int, 63),
    };
    let digits = text.trim_end_matches(['l', 'L', 'n']);
    let (radix, digits, largest) = match digits.split_at_checked(2) {
        Some(("0x" | "0X", rest)) => (16, rest, u64::MAX >> (64 - bits)),
        Some(("0o" | "0O", rest)) => (8, rest, u64::MAX >> (64 - bits)),
        Some(("0b" | "0B", rest)) => (2, rest, u64::MAX >> (64 - bits)),
        _ => (10, digits, 1 << (bits - 1)),
    };
    let value = digits
        .chars()
        .filter_map(|digit| digit.to_digit(radix))
        .try_fold(0_u64, |value, digit| value.checked_mul(radix.into())?.checked_add(digit.into()))
        .filter(|&value| value <= largest);
    (kind, value.map(|value| (value << (64 - bits)).cast_signed() >> (64 - bits)))
}

/// The value of a float literal, in decimal or hexadecimal.
pub fn float(text: &str) -> Option<f64> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let Some(hex) = text.strip_prefix("0x") else { return text.parse().ok() };
    let (mantissa, exponent) = hex.split_once('p').unwrap_or((hex, "0"));
    let fraction = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let mut exponent = exponent.parse::<f64>().ok()?.clamp(-1e9, 1e9) as i64 - 4 * fraction as i64;
    let mut bits = 0_u64;
    for digit in mantissa.chars().filter_map(|digit| digit.to_digit(16)) {
        // Of the digits past those that a float holds, rounding needs only whether any is not 0.
        match bits >> 56 {
            0 => bits = bits << 4 | u64::from(digit),
            _ => (bits, exponent) = (bits | u64::from(digit != 0), exponent + 4),
        }
    }
    Some(nearest_float(bits, exponent))
}

/// The float nearest to `bits` × 2 ^ `exponent`, and the even one of two.
fn nearest_float(bits: u64, exponent: i64) -> f64 {
    let Some(highest) = bits.checked_ilog2() else { return 0.0 };
    // What the last of the float's 53 bits stands for.
    let unit = (exponent + i64::from(highest) - 52).max(-1074);
    let (wide, dropped) = (u128::from(bits) << 53, (unit - exponent + 53).min(127) as u32);
    let is_odd = wide >> dropped & 1;
    let rounded = (wide + (1 << (dropped - 1)) + is_odd - 1) >> dropped;
    f64::from_bits(
        ((((unit + 1074).min(2047) as u64) << 52) + rounded as u64).min(f64::INFINITY.to_bits()),
    )
}

/// The value of a character literal.
pub fn char(text: &str) -> Option<u8> {
    leading_char(text.as_bytes()).map(|(value, _)| value)
}

/// The bytes of a string literal, or `None` if a numeric escape is out of range.
pub fn string(text: &str) -> Option<Vec<u8>> {
    if let Some(quoted) = text.strip_prefix('{') {
        let (_, inside) = quoted.split_once('|')?;
        return Some(inside.rsplit_once('|')?.0.into());
    }
    let mut rest = text.strip_prefix('"')?.strip_suffix('"')?.as_bytes();
    let mut value = Vec::with_capacity(rest.len());
    while let [first, tail @ ..] = rest {
        rest = match (first, tail) {
            (b'\\', [b'\r', b'\n', after @ ..] | [b'\n', after @ ..]) => {
                &after[after.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()..]
            }
            (b'\\', [b'u', b'{', after @ ..]) if let Some((code, length)) = code_point(after) => {
                value.extend(char::from_u32(code)?.encode_utf8(&mut [0; 4]).bytes());
                &after[length..]
            }
            (b'\\', _) if let Some((code, length)) = escape(tail) => {
                value.push(u8::try_from(code).ok()?);
                &tail[length..]
            }
            // OCaml only warns of an unknown escape, and keeps the backslash.
            _ => {
                value.push(*first);
                tail
            }
        };
    }
    Some(value)
}

/// The offset of each backslash in a string literal that starts no escape.
pub fn unknown_escapes(text: &str) -> Vec<usize> {
    let (bytes, mut found, mut at) = (text.as_bytes(), Vec::new(), 0);
    while let Some(distance) = bytes.iter().skip(at).position(|&it| it == b'\\') {
        let tail = &bytes[at + distance + 1..];
        let is_known = match tail {
            [b'\r' | b'\n', ..] => true,
            [b'u', b'{', after @ ..] => code_point(after).is_some(),
            _ => escape(tail).is_some(),
        };
        found.extend((!is_known).then_some(at + distance));
        at += distance + 2;
    }
    found
}

/// The value and length of the character literal at the start of `bytes`.
pub(crate) fn leading_char(bytes: &[u8]) -> Option<(u8, usize)> {
    let (value, length) = match bytes {
        [b'\'', b'\\', rest @ ..] => escape(rest).map(|(code, length)| (code, length + 2))?,
        [b'\'', plain, ..] if *plain != b'\'' => (u32::from(*plain), 2),
        _ => return None,
    };
    (bytes.get(length) == Some(&b'\'')).then_some((u8::try_from(value).ok()?, length + 1))
}

/// The code and length of the escape that follows a backslash.
fn escape(bytes: &[u8]) -> Option<(u32, usize)> {
    match bytes.first()? {
        same @ (b'\\' | b'\'' | b'"' | b' ') => Some((u32::from(*same), 1)),
        b'n' => Some((10, 1)),
        b't' => Some((9, 1)),
        b'b' => Some((8, 1)),
        b'r' => Some((13, 1)),
        b'x' => Some((number(bytes.get(1..3)?, 16)?, 3)),
        b'o' => Some((number(bytes.get(1..4)?, 8)?, 4)),
        _ => Some((number(bytes.get(..3)?, 10)?, 3)),
    }
}

/// The code and length of what follows `\u{`.
fn code_point(bytes: &[u8]) -> Option<(u32, usize)> {
    let digits = bytes.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    let code = number(&bytes[..digits], 16).unwrap_or(u32::MAX);
    (digits > 0 && bytes.get(digits) == Some(&b'}')).then_some((code, digits + 1))
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    digits.iter().try_fold(0_u32, |value, &digit| {
        value.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_have_ocamls_ranges() {
        assert_eq!(int("1_000"), (IntKind::Int, Some(1000)));
        assert_eq!(int("0x1F"), (IntKind::Int, Some(31)));
        assert_eq!(int("0x7FFFFFFFFFFFFFFF").1, Some(-1));
        assert_eq!(int("4611686018427387904").1, Some(-4611686018427387904));
        assert_eq!(int("4611686018427387905").1, None);
        assert_eq!(int("2147483649l"), (IntKind::Int32, None));
    }

    #[test]
    fn floats_come_in_two_bases() {
        assert_eq!(["1_0.", "1e2", "0x1.8p1"].map(float), [Some(10.0), Some(100.0), Some(3.0)]);
    }

    #[test]
    fn escapes_are_decoded() {
        assert_eq!(string(r#""\065\x41\o101\u{e9}\q""#).unwrap(), "AAAé\\q".as_bytes());
        assert_eq!(string("\"a\\\n   b\"").unwrap(), b"ab");
        assert_eq!(string(r"{id|a|\n|id}").unwrap(), br"a|\n");
        assert_eq!(string(r#""\300""#), None);
        assert_eq!(char(r"'\''"), Some(b'\''));
    }
}
