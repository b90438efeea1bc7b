//! `f -1`, which subtracts 1 from `f`.

use hindsight_syntax::SyntaxKind::*;

use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for sign in clues.each(Sign).filter(|&it| tokens[it].text.starts_with('-')) {
        let Some(last) = tokens.atom_end(sign + 1) else { continue };
        if tokens.follows_expression(sign) && !tokens[sign].is_joined && tokens[sign + 1].is_joined
        {
            let range = tokens.span(sign, last);
            let message =
                "a negative argument needs parentheses, or the `-` is read as a subtraction";
            let title = format!("Write `({})`", clues.quote(range));
            found.push(
                Cause::new(range, message)
                    .fix(title, tokens.parenthesizing(sign, last))
                    .odds(LIKELY + 1.0),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn in_any_place() {
        mends("let shift a b = a + b\nlet n = shift 10 «-1→(-1)»", "negative argument");
        mends("let x = max «-1.0→(-1.0)» 2.0", "negative argument");
        mends("let f n = abs «-n→(-n)»", "negative argument");
    }
}
