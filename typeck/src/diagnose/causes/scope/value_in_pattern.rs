//! A pattern that tries to compare, with a value of a module or with an operator.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};

use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for first in clues.own.clone().filter(|&it| {
        clues.error.is_some() && matches!(tokens.kind_before(it), Bar | WithKw | FunctionKw)
    }) {
        let Some(last) = tokens.atom_end(first) else { continue };
        let range = tokens.span(first, last);
        if tokens.kind(first) == UpperName
            && tokens.kind(last) == LowerName
            && tokens.kind(last + 1) == Arrow
        {
            let Some(name) =
                ["x", "y", "v"].into_iter().find(|name| tokens.iter().all(|it| it.text != *name))
            else {
                continue;
            };
            let cause = Cause::new(
                range,
                "a pattern cannot compare with a named value; that needs a `when` guard",
            );
            let guard = format!("{name} when {name} = ");
            found.push(
                cause
                    .fix(
                        format!("Write `{guard}{}`", clues.quote(range)),
                        [insert(range.start(), guard)],
                    )
                    .odds(LIKELY),
            );
        } else if tokens.kind(first) == LowerName
            && matches!(tokens.kind(last + 1), CompareOperator | MultiplyOperator)
        {
            let name = clues.text(range);
            let cause = Cause::new(
                tokens[last + 1].range,
                "a pattern cannot hold a condition; that needs a `when` guard",
            );
            found.push(
                cause
                    .fix("Add `when`", [replace(range, format!("{name} when {name}"))])
                    .odds(LIKELY - 1.0),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn a_guard_does_it() {
        mends("let f n = match n with «→x when x = »Sys.word_size -> 1 | _ -> 0", "`when` guard");
        mends("let f n = match n with n «→when n »< 0 -> 1 | _ -> 0", "`when` guard");
    }
}
