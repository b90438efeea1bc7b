//! The characters that slides and word processors put in place of those of a keyboard.

/// What a character is called, and what it stands for.
fn lookalike(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '“' | '”' | '„' | '″' => ("a curly quotation mark", "\""),
        '‘' | '’' | '′' | '´' => ("a curly quote", "'"),
        '−' => ("a typeset minus sign", "-"),
        '–' | '—' | '‐' | '‑' => ("a dash, not a minus sign", "-"),
        '\u{A0}' | '\u{202F}' => ("a no-break space", " "),
        '\u{2000}'..='\u{200A}' | '\u{3000}' => ("a typeset space", " "),
        '\u{200B}'..='\u{200D}' | '\u{2060}' | '\u{FEFF}' => ("an invisible space", ""),
        '∗' | '·' => ("a typeset star", "*"),
        '≤' => ("a typeset comparison", "<="),
        '≥' => ("a typeset comparison", ">="),
        '≠' => ("a typeset comparison", "<>"),
        '←' => ("a typeset arrow", "<-"),
        'ˆ' => ("a typeset caret", "^"),
        '∣' => ("a typeset bar", "|"),
        _ => return None,
    })
}

/// Why a character cannot be in a program.
pub(crate) fn describe(c: char) -> String {
    let code = format!("U+{:04X}", u32::from(c));
    match lookalike(c) {
        Some((name, " " | "")) => format!(
            "this is {name} ({code}), as text copied from slides has; it needs an ordinary space"
        ),
        Some((name, plain)) => {
            format!("`{c}` is {name} ({code}), as text copied from slides has; write `{plain}`")
        }
        None => format!(
            "the character `{}` ({code}) can only appear in a string or a comment",
            c.escape_debug()
        ),
    }
}

/// `text` with keyboard characters for any lookalike at its start or end, if there is one. The
/// contents of a string in curly quotes are kept.
pub fn plain(text: &str) -> Option<String> {
    let last = text.chars().count().checked_sub(1)?;
    let respell = |(at, c): (usize, char)| match lookalike(c) {
        Some((_, plain)) if at == 0 || at == last => plain.to_owned(),
        _ => c.into(),
    };
    Some(text.chars().enumerate().map(respell).collect()).filter(|plain| plain != text)
}
