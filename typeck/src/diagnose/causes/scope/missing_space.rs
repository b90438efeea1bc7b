//! A keyword that has run into the name after it, as in `let_ = 1` or `let recgo n`.

use hindsight_syntax::SyntaxKind::LowerName;
use hindsight_syntax::TextSize;
use hindsight_syntax::text::insert;

use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for index in clues.each(LowerName) {
        let token = tokens[index];
        let is_suspect = |keyword: &str| match keyword {
            "rec" => tokens.kind_before(index) == hindsight_syntax::SyntaxKind::LetKw,
            _ if clues.error.is_some() => token.starts_line(),
            _ => clues.unbound.iter().any(|it| it.ranges.contains(&token.range)),
        };
        for keyword in ["let", "rec", "if", "then", "else", "match", "fun", "not"] {
            if token.text.len() > keyword.len()
                && token.text.starts_with(keyword)
                && is_suspect(keyword)
                && clues.find(crate::base::Namespace::Value, token.text).is_none()
            {
                let cause =
                    Cause::new(token.range, format!("a space is missing after `{keyword}`"));
                let space = insert(token.range.start() + TextSize::of(keyword), " ");
                found.push(cause.fix("Add a space", [space]).odds(LIKELY));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn after_let_and_rec() {
        mends("let a = 1;;\nlet«→ »_ = a", "after `let`");
        mends("let rec«→ »go n = if n = 0 then 0 else go (n - 1)", "after `rec`");
    }
}
