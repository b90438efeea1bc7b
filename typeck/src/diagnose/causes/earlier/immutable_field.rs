//! An assignment to a field that is declared without `mutable`.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::insert;

use crate::diagnose::causes::{Cause, Clues};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    let is_assigned = |&it: &usize| {
        tokens.kind_before(it) == Dot && tokens.get(it + 1).is_some_and(|it| it.text == "<-")
    };
    for field in clues.each(LowerName).filter(is_assigned).map(|it| tokens[it]) {
        let types = clues.items_so_far().filter(|it| it.kind() == TypeItem);
        // A declaration that has `mutable` starts with that, and not with its name.
        let starts =
            types.flat_map(|it| it.descendants()).filter(|it| it.kind() == FieldDeclaration);
        let declared =
            starts.filter_map(|it| it.first_token()).filter(|it| it.text() == field.text);
        let Some(declared) = declared.last().map(|it| it.text_range()) else { continue };
        let name = clues.quote(field.range);
        let message =
            format!("the field `{name}` cannot be assigned to, because it is not `mutable`");
        let cause =
            Cause::new(field.range, message).label(declared, "declared here, without `mutable`");
        found.push(
            cause.fix(
                format!("Declare `{name}` as `mutable`"),
                [insert(declared.start(), "mutable ")],
            ),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn of_an_earlier_type() {
        mends(
            "type p = { x : int; «→mutable »y : int }\nlet up p = p.y <- p.y + 1",
            "not `mutable`",
        );
    }
}
