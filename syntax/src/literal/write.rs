//! From values back to literals, as OCaml's toplevel writes them.

/// The shortest of three precisions that reads back as the same number.
pub fn write_float(number: f64) -> String {
    if !number.is_finite() {
        let infinity = if number > 0.0 { "infinity" } else { "neg_infinity" };
        return if number.is_nan() { "nan" } else { infinity }.into();
    }
    let mut texts = [12, 15].into_iter().map(|digits| with_significant_digits(number, digits));
    let text = texts
        .find(|it| it.parse() == Ok(number))
        .unwrap_or_else(|| with_significant_digits(number, 18));
    if text.contains(['.', 'e']) { text } else { text + "." }
}

/// A finite number as C's `%.*e` writes it.
pub fn with_exponent(number: f64, decimals: usize) -> String {
    let (digits, exponent) = scientific(number, decimals);
    format!("{digits}e{exponent:+03}")
}

/// A finite number as C's `%.*f` writes it.
pub fn with_decimals(number: f64, decimals: usize) -> String {
    let exact = decimals.min(MOST_DIGITS);
    format!("{number:.exact$}{}", "0".repeat(decimals - exact))
}

/// A finite number as C's `%.*g` writes it.
pub fn with_significant_digits(number: f64, count: usize) -> String {
    let decimals = count.clamp(1, MOST_DIGITS) - 1;
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    match scientific(number, decimals) {
        (_, exponent) if (-4..=decimals as i32).contains(&exponent) => {
            trimmed(&with_decimals(number, (decimals as i32 - exponent) as usize))
        }
        (digits, exponent) => format!("{}e{exponent:+03}", trimmed(&digits)),
    }
}

/// Every digit of a float after so many is 0.
const MOST_DIGITS: usize = 1100;

fn scientific(number: f64, decimals: usize) -> (String, i32) {
    let exact = decimals.min(MOST_DIGITS);
    let text = format!("{number:.exact$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (format!("{digits}{}", "0".repeat(decimals - exact)), exponent.parse().unwrap_or_default())
}

pub fn write_char(byte: u8) -> String {
    format!("'{}'", escaped(byte, b'\''))
}

/// Text in UTF-8 stays readable. Control characters and other bytes are escaped.
pub fn write_string(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_ascii() || character.is_control() {
                text.extend(character.encode_utf8(&mut [0; 4]).bytes().map(|it| escaped(it, b'"')));
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().iter().map(|&it| escaped(it, b'"')));
    }
    text + "\""
}

fn escaped(byte: u8, quote: u8) -> String {
    match byte {
        b'\n' => "\\n".into(),
        b'\t' => "\\t".into(),
        b'\r' => "\\r".into(),
        8 => "\\b".into(),
        _ if byte == quote || byte == b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03}"),
    }
}
