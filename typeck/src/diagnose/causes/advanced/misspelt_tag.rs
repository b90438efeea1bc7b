//! A tag of a polymorphic variant that is not allowed, but is spelt like one that is.

use hindsight_syntax::text::replace;

use crate::base::Order;
use crate::diagnose::causes::{Cause, Clues, likeness};
use crate::diagnose::wording::stray_tags;
use crate::infer::MismatchKind;
use crate::types::Row;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for mismatch in clues.mismatches() {
        if let MismatchKind::Clash(a, b) = &mismatch.cause
            && let Some((a, b)) = a.row().zip(b.row())
        {
            respell(clues, a, b, found);
            respell(clues, b, a, found);
        }
    }
}

fn respell(clues: &Clues, row: &Row, allowed: &Row, found: &mut Vec<Cause>) -> Option<()> {
    let (body, written) = (clues.trials.body, stray_tags(row, allowed).next()?.name);
    let uses = body.tags().filter(|&it| body[it] == written);
    let mut ranges = Vec::from_iter(uses.map(|it| clues.trials.map.range(it)));
    ranges.order_by_key(|it| it.start());
    let first = *ranges.first()?;
    for meant in allowed.tags.iter().map(|it| it.name) {
        let Some(log_odds) = likeness(written.as_str(), meant.as_str()) else { continue };
        let message = format!("the tag `{written}` is not allowed here; did you mean `{meant}`?");
        let edits = ranges.iter().map(|&it| replace(it, meant.as_str()));
        let cause =
            Cause::new(first, message).fix(format!("Write `{meant}`"), edits).odds(log_odds);
        // The argument of a tag is checked only once the tag is known.
        found.push(Cause { may_reveal_errors: true, ..cause });
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use hindsight_syntax::TextEdit;

    use crate::diagnose::causes::tests::{diagnostics, mends};

    #[test]
    fn when_its_argument_is_wrong_too() {
        let text = "let area = function `Circle r -> r *. r\nlet a = area (`Cirle 1)";
        let [only] = &diagnostics(text)[..] else { panic!() };
        assert_eq!(
            TextEdit::apply(text, &only.fixes[0].edits),
            Some(text.replace("Cirle", "Circle"))
        );
    }

    #[test]
    fn in_an_argument_and_in_a_pattern() {
        mends(
            "let area = function `Circle r -> r *. r\nlet a = area (`«Cirle→Circle» 1.)",
            "did you mean `Circle`",
        );
        mends(
            "let f (x : [ `Left | `Right ]) = match x with `Left -> 0 | `«Rigth→Right» -> 1",
            "did you mean `Right`",
        );
    }
}
