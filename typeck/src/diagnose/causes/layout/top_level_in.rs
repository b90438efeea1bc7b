//! A top-level definition that ends with `in` or `;`, which joins the next definition to it.

use hindsight_syntax::ErrorKind;
use hindsight_syntax::SyntaxKind::*;

use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    let is_in_missing = clues
        .error
        .as_ref()
        .is_some_and(|it| matches!(it.kind, ErrorKind::Unmatched { partner: InKw, .. }));
    for index in clues.own.clone().filter(|_| clues.error.is_some()) {
        let message = match tokens.kind(index) {
            InKw => "a top-level definition does not end with `in`",
            Semicolon => "this `;` joins the next definition to this one",
            _ => continue,
        };
        let is_last = tokens.get(index + 1).is_none_or(|next| match next.kind {
            // An editor that indents by itself puts the next `let` under the step before a `;`.
            LetKw if tokens.kind(index) == Semicolon && is_in_missing => next.starts_line(),
            LetKw => next.starts_line() && next.column <= clues.margin(index) + 1,
            kind => matches!(kind, DoubleSemicolon | TypeKw | ModuleKw | ExceptionKw | OpenKw),
        });
        if is_last {
            let title = format!("Remove the `{}`", tokens[index].text);
            let cause = Cause::new(tokens[index].range, message);
            found.push(cause.fix(title, [tokens.removing(index, index)]).odds(LIKELY));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn in_and_semicolon() {
        mends("let a = 1\nlet b = 2« in→»\nlet c = a + b\nlet d = c", "does not end with `in`");
        mends("let a = 1« in→»\nlet b = 2« in→»\nlet c = a + b", "does not end with `in`");
        mends("let f () =\n  print_int 1«;→»\n\nlet g = 2", "joins the next definition");
    }
}
