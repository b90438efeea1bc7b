//! `(int, int)` as the type of a pair.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::replace;

use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for opener in clues.each(LeftParen) {
        let Some(closer) = tokens[opener].partner else { continue };
        let is_in_type = tokens[clues.own.start..opener]
            .iter()
            .any(|it| matches!(it.kind, TypeKw | Colon | ExceptionKw));
        let is_type = |it: &crate::diagnose::causes::tokens::Token| {
            matches!(it.kind, LowerName | UpperName | Dot | TypeVariable | Comma | Star)
        };
        let inside = &tokens[opener + 1..closer];
        let commas = inside.iter().filter(|it| it.kind == Comma);
        let edits: Vec<_> =
            commas.map(|it| replace(it.range, if it.is_joined { " *" } else { "*" })).collect();
        if is_in_type && inside.iter().all(is_type) && !edits.is_empty() {
            let cause = Cause::new(
                tokens.span(opener, closer),
                "the type of a tuple is written with `*`, as in `int * int`",
            );
            found.push(cause.fix("Write `*` between the types", edits).odds(LIKELY));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn alone_or_in_a_list() {
        mends("type point = (int«,→ *» int)\nlet p : point = (0, 0)", "with `*`");
        mends("let l : (string«,→ *» int) list = []", "with `*`");
    }
}
