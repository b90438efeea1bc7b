//! A missing `;` at the end of a line, which makes the next line more arguments for this one.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::insert;

use crate::diagnose::causes::tokens::Tokens;
use crate::diagnose::causes::{Cause, Clues, LIKELY, POSSIBLE};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for index in clues.own.clone() {
        let next = tokens[index];
        if !next.starts_line() || !next.starts_expression() || !tokens.follows_expression(index) {
            continue;
        }
        let first = aligned_step(tokens, index).filter(|&it| it != clues.item_start(index - 1));
        if first.is_none() && clues.error.is_none() {
            continue;
        }
        let message = match tokens.open_bracket(index).map(|it| it.kind) {
            Some(LeftBracket | LeftArray) => "a `;` is missing between these two elements",
            Some(LeftBrace) => "a `;` is missing between these two fields",
            _ => "a `;` is missing at the end of this line",
        };
        let last = tokens[index - 1].range;
        found.push(
            Cause::new(last, message)
                .label(next.range, "without it, this continues the line above")
                .fix("Add `;`", [insert(last.end(), ";")])
                .odds(if first.is_some() { LIKELY } else { POSSIBLE }),
        );
    }
}

/// The first of the steps above that start in the same column as this token.
fn aligned_step(tokens: &Tokens, index: usize) -> Option<usize> {
    let column = tokens[index].column;
    for above in (0..index).rev() {
        let token = tokens[above];
        if token.column == column && token.starts_expression() && !tokens.follows_expression(above)
        {
            // After a `let` that has no `in` yet, it is the `in` that is missing.
            let is_open_let =
                token.kind == LetKw && !tokens[above..index].iter().any(|it| it.kind == InKw);
            return (!is_open_let).then_some(above);
        }
        if token.starts_line() && token.column < column {
            break;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn between_statements() {
        mends("let f () =\n  print_string \"a\"«→;»\n  print_newline ()", "end of this line");
        mends("let f n =\n  print_int n«→;»\n  print_int n«→;»\n  print_int n", "end of this line");
        mends("let f n =\n  print_int n«→;»\n  if n > 0 then print_int n", "end of this line");
        mends(
            "let f n =\n  for i = 1 to n do print_int i done«→;»\n  print_int n",
            "end of this line",
        );
        mends("let f n =\n  print_int n«→;»\n  let m = n + 1 in\n  m", "end of this line");
    }

    #[test]
    fn between_elements_and_fields() {
        mends("let l = [\n  \"a\"«→;»\n  \"b\"\n]", "two elements");
        mends("type t = {\n  a : string«→;»\n  b : int\n}", "two fields");
    }
}
