//! A keyword that is used as the name of a variable or a field.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::insert;

use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let (tokens, Some(stuck)) = (&clues.tokens, clues.stuck()) else { return };
    for index in
        (clues.own.start..clues.own.end.min(stuck + 2)).filter(|&it| is_bound_here(clues, it))
    {
        let keyword = tokens[index];
        let all = clues.occurrences(keyword.range);
        let is_own = |it: &&hindsight_syntax::SyntaxToken| {
            it.text_range().end() <= tokens[clues.own.end - 1].range.end()
        };
        // A keyword that starts its line is more likely meant as one.
        let is_inline = |it: &&hindsight_syntax::SyntaxToken| {
            tokens
                .get(tokens.index_at(it.text_range().start()))
                .is_none_or(|it| !it.starts_line() || it.range == keyword.range)
        };
        let choices: [Vec<_>; 4] = [
            all.iter().collect(),
            all.iter().filter(is_inline).collect(),
            all.iter().filter(is_own).collect(),
            all.iter().take(1).collect(),
        ];
        for (rank, uses) in choices.iter().enumerate() {
            let cause = Cause::new(
                keyword.range,
                format!("`{}` is a keyword, so it cannot be used as a name", keyword.text),
            );
            let edits = uses.iter().map(|it| insert(it.text_range().end(), "_"));
            found.push(
                cause
                    .fix(format!("Call it `{}_`", keyword.text), edits)
                    .odds(LIKELY + 0.5 - rank as f32),
            );
        }
    }
}

/// Whether the token is a keyword where a definition, a parameter or a field has its name.
fn is_bound_here(clues: &Clues, index: usize) -> bool {
    let tokens = &clues.tokens;
    let token = tokens[index];
    let is_reserved = token.kind.is_keyword()
        && !matches!(token.kind, TrueKw | FalseKw | RecKw | LetKw)
        || token.kind.is_operator() && token.is_word();
    let (before, after) = (tokens.kind_before(index), tokens.kind(index + 1));
    let in_head = || {
        let mut earlier = tokens[clues.own.start..index].iter().rev();
        let head = earlier
            .find(|it| !matches!(it.kind, LowerName | RecKw | LeftParen | RightParen | Comma));
        head.is_some_and(|it| matches!(it.kind, LetKw | AndKw | FunKw))
    };
    let is_structural = matches!(
        token.kind,
        InKw | FunKw | FunctionKw | IfKw | MatchKw | ThenKw | ElseKw | WithKw | MutableKw | OpenKw
    );
    is_reserved
        && match (before, after) {
            (LeftBrace | Semicolon | MutableKw | ValKw, Colon) | (LetKw, Equals) => true,
            (ColonColon | UpperName, Arrow) | (Bar, ColonColon) => !is_structural,
            (_, Equals | LowerName | LeftParen | RightParen | Comma | Colon | Arrow) => {
                !is_structural && in_head()
            }
            _ => false,
        }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn everywhere_it_is_used() {
        mends(
            "type t = { start : int; end«→_» : int }\nlet f r = r.end«→_» - r.start",
            "`end` is a keyword",
        );
        mends("let f from to«→_» = to«→_» - from", "`to` is a keyword");
        mends("let new«→_» = 1\nlet n = new«→_» + 1", "`new` is a keyword");
    }
}
