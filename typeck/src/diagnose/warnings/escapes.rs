//! A backslash in a string that starts no escape, as in `"\d"`. OCaml keeps the backslash.

use hindsight_syntax::text::insert;
use hindsight_syntax::{SyntaxKind, TextRange, TextSize, literal};

use super::{Valid, numbered};
use crate::base::Warning;
use crate::diagnose::{Code, Draft, Fix};

/// One warning for each string, whose fix mends all of it.
pub(super) fn find(valid: &Valid) -> Vec<Draft> {
    let tokens = (valid.tree)().descendants_with_tokens().filter_map(|it| it.into_token());
    let found = tokens.filter(|it| it.kind() == SyntaxKind::String).filter_map(|token| {
        let offsets = literal::unknown_escapes(token.text());
        let place = |offset: usize| token.text_range().start() + TextSize::new(offset as u32);
        let first = *offsets.first()?;
        let escape = String::from_iter(token.text()[first..].chars().take(2));
        let message = format!("`{escape}` is no escape; a backslash in a string is written `\\\\`");
        let fix =
            Fix::new("Double the backslash", offsets.iter().map(|&it| insert(place(it), "\\")));
        let range = TextRange::at(place(first), TextSize::of(&escape));
        Some(numbered(Warning::IllegalBackslash, Code::UnknownEscape, range, message, Some(fix)))
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use crate::diagnose::warnings::tests::{builds, stops_and_is_mended};

    #[test]
    fn a_backslash_that_starts_no_escape() {
        stops_and_is_mended(r#"let s = "«→\»\(a\\«→\»\é\n""#, 14);
        builds("let s = \"\\\\d \\065 \\u{e9} \\\n  \" ^ {|\\d|}");
    }
}
