//! Edits that add to a `dune` file, in the layout that it has.

use hindsight_syntax::text::{insert, line_break, line_start};
use hindsight_syntax::{TextEdit, TextSize};

use crate::workspace::sexp::Sexp;

/// Adds `words` to a field of a stanza, and the field too if it has none.
pub(super) fn add_to_field(text: &str, stanza: &Sexp, field: &str, words: &str) -> TextEdit {
    let last_of = |list: &Sexp| list.items().last().unwrap_or(list).range();
    let mut fields = stanza.items().iter();
    if let Some(own) = fields.find(|it| it.form().is_some_and(|it| it.0 == field)) {
        return insert(last_of(own).end(), format!(" {words}"));
    }
    let last = last_of(stanza);
    let margin = &text[line_start(text, last.start()).into()..last.start().into()];
    let gap = match margin.trim() {
        "" => format!("{}{margin}", line_break(text)),
        _ => " ".into(),
    };
    insert(last.end(), format!("{gap}({field} {words})"))
}

pub(super) fn add_stanza(text: &str, stanza: &str) -> TextEdit {
    let end = line_break(text);
    let gap = if text.ends_with('\n') { end.into() } else { end.repeat(2) };
    insert(TextSize::of(text), format!("{gap}{stanza}{end}"))
}
