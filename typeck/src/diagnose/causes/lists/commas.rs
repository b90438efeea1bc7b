//! `[1, 2, 3]`, which is a valid list of one tuple.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::replace;

use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let lists = clues.nodes_so_far(&[ListExpr, ArrayExpr, ListPattern]);
    for list in lists.filter(|it| it.children().count() == 1) {
        let Some(tuple) =
            list.first_child().filter(|it| matches!(it.kind(), TupleExpr | TuplePattern))
        else {
            continue;
        };
        let commas = tuple.children_with_tokens().filter(|it| it.kind() == Comma);
        let edits: Vec<_> = commas.map(|it| replace(it.text_range(), ";")).collect();
        // A pair with no parentheses is sometimes meant as one.
        let log_odds = if edits.len() > 1 { LIKELY + 1.0 } else { PLAUSIBLE + 1.0 };
        let message = "elements are separated by `;`; with commas, this holds a single tuple";
        found.push(
            Cause::new(list.text_range(), message)
                .fix("Separate the elements with `;`", edits)
                .odds(log_odds),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn one_error_however_many_uses() {
        let uses = "let a = List.fold_left ( + ) 0 l\nlet b = List.map succ l";
        mends(&format!("let l = [1«,→;» 2«,→;» 3]\n{uses}"), "separated by `;`");
        mends("let l = List.map succ [1«,→;» 2]", "separated by `;`");
    }
}
