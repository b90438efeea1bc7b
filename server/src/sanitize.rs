//! Users' text, made safe for a terminal or a spreadsheet.

use serde_json::Value;

/// Whether a character can start a terminal's escape sequence, or reorder the text around it.
fn is_control_or_bidi(c: char) -> bool {
    (c.is_control() && c != '\n' && c != '\t')
        || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

pub(crate) fn sanitize(text: &str) -> String {
    text.replace(is_control_or_bidi, "\u{FFFD}")
}

/// One line of JSON, in which even the control characters that JSON allows raw are escaped.
pub(crate) fn json_line(value: &Value) -> String {
    let text = value.to_string();
    let escape =
        |c: char| if is_control_or_bidi(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    (if text.contains(is_control_or_bidi) { text.chars().map(escape).collect() } else { text })
        + "\n"
}

/// A spreadsheet would run a cell that starts like a formula, and would drop the `'` of `'a`.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn spreadsheet_cell(cell: &str) -> String {
    let cell = sanitize(cell);
    if cell.trim_start().starts_with(['=', '+', '-', '@', '\'']) {
        format!("'{cell}")
    } else {
        cell
    }
}
