//! A local `let` with no `in`. Its definition ends at the next line that is not indented under it.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};

use crate::diagnose::causes::tokens::Tokens;
use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    let lets = (1..clues.own.end).filter(|&it| tokens.kind(it) == LetKw && clues.error.is_some());
    for keyword in lets {
        let is_local = tokens[keyword].column > clues.margin(keyword)
            || matches!(tokens.kind_before(keyword), Equals | InKw | Arrow | ThenKw | ElseKw);
        let Some(next) = end_by_layout(tokens, keyword).filter(|_| is_local) else { continue };
        let last = tokens[next - 1];
        let edit = match last.kind {
            Semicolon | DoubleSemicolon => {
                replace(last.range, if last.is_joined { " in" } else { "in" })
            }
            _ if last.ends_expression() => insert(last.range.end(), " in"),
            _ => continue,
        };
        let (message, title) = match last.kind {
            Semicolon | DoubleSemicolon => {
                (format!("a local `let` ends with `in`, not `{}`", last.text), "Write `in`")
            }
            _ => ("a local `let` needs `in` after its definition".into(), "Add `in`"),
        };
        let cause =
            Cause::new(last.range, message).label(tokens[keyword].range, "this is the `let`");
        found.push(cause.fix(title, [edit]).odds(LIKELY + 0.5));
    }
}

/// The token that starts the body of a `let`, going by layout. `None` if an `in` comes first.
fn end_by_layout(tokens: &Tokens, keyword: usize) -> Option<usize> {
    let column = tokens[keyword].column;
    let mut inner_lets = 0_usize;
    for index in keyword + 1..tokens.len() {
        let token = tokens[index];
        let is_after_end = tokens.follows_expression(index)
            || matches!(tokens.kind_before(index), Semicolon | DoubleSemicolon);
        if token.starts_line()
            && token.column <= column
            && token.starts_expression()
            && is_after_end
        {
            return Some(index);
        }
        match token.kind {
            LetKw => inner_lets += 1,
            InKw => inner_lets = inner_lets.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn placed_by_indentation() {
        mends("let f x =\n  let y = succ\n    x«→ in»\n  y * 2", "needs `in`");
        mends(
            "let f x =\n  let a = x«→ in»\n  let b = a«→ in»\n  a + b\nlet n = f 1",
            "needs `in`",
        );
        mends("let f x =\n  let a = x + 1«;→ in»\n  a * 2", "not `;`");
    }

    #[test]
    fn with_no_body_nothing_is_invented() {
        explains("let f x =\n  let g y = x + y\n\nlet n = f 1", "needs `in`");
    }
}
