//! The warnings about comments. Those are part of no definition, so the whole file is searched.

use hindsight_syntax::text::{insert, line_break, line_start, replace, starts_line};
use hindsight_syntax::{CommentFault, TextRange, TextSize};

use super::Document;
use crate::base::Warning;
use crate::diagnose::{Code, Diagnostic, Draft, Fix};

impl Document {
    pub(super) fn comment_warnings(&self) -> Vec<Draft> {
        let faults = self.source.comment_faults().into_iter();
        faults.filter_map(|(range, fault)| describe(self.source.text(), range, fault)).collect()
    }
}

fn describe(text: &str, range: TextRange, fault: CommentFault) -> Option<Draft> {
    let opener = TextRange::at(range.start(), TextSize::of("(**"));
    let make_plain = Fix::new("Make it a plain comment", [replace(opener, "(*")]);
    let (warning, range, message, fixes) = match fault {
        CommentFault::LooksLikeOperator => (
            Warning::CommentStart,
            opener,
            "`(*)` starts a comment; the operator is written `( * )`",
            vec![Fix::new("Keep the comment, and add a blank", [replace(opener, "(* )")])],
        ),
        CommentFault::LooksLikeEnd => (
            Warning::CommentNotEnd,
            range,
            "`*)` looks like the end of a comment; the operator is written `( * )`",
            vec![Fix::new("Write `( * )`", [insert(range.end(), " ")])],
        ),
        CommentFault::Unattached => (
            Warning::UnexpectedDocstring,
            opener,
            "`(**` starts a doc comment, but this one is not where it could document anything",
            vec![make_plain],
        ),
        CommentFault::Ambiguous => {
            let blank_line = |at, owner: &str| {
                Fix::new(
                    format!("Give it to the definition {owner}"),
                    [insert(at, line_break(text))],
                )
            };
            let mut fixes = Vec::new();
            if starts_line(text, range.start()) {
                fixes.push(blank_line(line_start(text, range.start()), "below"));
            }
            if text[range.end().into()..].starts_with(['\r', '\n']) {
                fixes.push(blank_line(range.end(), "above"));
            }
            fixes.extend(fixes.is_empty().then_some(make_plain));
            let message = "this doc comment touches two definitions; set one off with a blank line";
            (Warning::UnexpectedDocstring, opener, message, fixes)
        }
        _ => return None,
    };
    let diagnostic = Diagnostic::warning(Code::MisleadingComment, range, message);
    Some(Draft::from(Diagnostic { fixes, ..diagnostic }).numbered(warning))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::warnings::tests::stops_and_is_mended;

    #[test]
    fn each_has_a_fix() {
        stops_and_is_mended("let f = ( *«→ »)", 2);
        stops_and_is_mended("let n = (*«→ ») a *) 1", 1);
        stops_and_is_mended("let f x = (*«*→» next *) x + 1", 50);
        stops_and_is_mended("let a = 1\n«→\n»(** b *)\nlet b = 2", 50);
        stops_and_is_mended("let a = 1 (** a *)«→\n»\nlet b = 2", 50);
    }
}
