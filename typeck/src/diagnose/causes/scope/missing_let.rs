//! A definition with no `let` or `module`, such as `x = 1` on a line of its own.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};

use crate::base::Namespace;
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    found.extend(clues.each(UpperName).filter_map(|it| missing_module(clues, it)));
    for name in clues.own.clone().filter(|&it| matches!(tokens.kind(it), LowerName | Underscore)) {
        let token = tokens[name];
        let is_first =
            token.starts_line() || matches!(tokens.kind_before(name), DoubleSemicolon | InKw);
        let is_new = match &clues.error {
            Some(_) => clues.find(Namespace::Value, token.text).is_none(),
            None => {
                token.kind == Underscore
                    || clues.unbound.iter().any(|it| it.ranges.contains(&token.range))
            }
        };
        // At the margin, `x = x + 1` is meant to change `x`.
        let is_defined = || {
            let mut pairs = tokens[..name].windows(2);
            !is_new || pairs.any(|it| it[0].kind == LetKw && it[1].text == token.text)
        };
        if token.starts_line()
            && token.column <= clues.margin(name)
            && tokens.kind(name + 1) == Equals
            && is_defined()
        {
            let message =
                "a variable cannot be changed, but `let` can define a new one of that name";
            let fix = [insert(token.range.start(), "let ")];
            found.push(Cause::new(token.range, message).fix("Add `let`", fix).odds(LIKELY + 2.0));
        }
        let on_line = |&it: &usize| it < clues.own.end && (it == name || !tokens[it].starts_line());
        let mut head = std::iter::successors(Some(name), |&it| Some(tokens.atom_end(it)? + 1))
            .take_while(on_line);
        let Some(equals) =
            head.find(|&it| tokens.kind(it) == Equals).filter(|_| is_first && is_new)
        else {
            continue;
        };
        let end = (equals + 1..).find(|it| !on_line(it)).unwrap_or(clues.own.end) - 1;
        let is_recursive =
            equals > name + 1 && tokens[equals..=end].iter().any(|it| it.text == token.text);
        let keyword = insert(token.range.start(), if is_recursive { "let rec " } else { "let " });
        let message = "a definition starts with `let`; without it, `=` only compares";
        let cause = Cause::new(token.range, message).odds(LIKELY);
        found.push(cause.clone().fix("Add `let`", [keyword.clone()]));
        let last = tokens[end];
        let closing = if last.kind == Semicolon {
            replace(last.range, " in")
        } else {
            insert(last.range.end(), " in")
        };
        if token.column > clues.margin(name) {
            found.push(cause.fix("Add `let` and `in`", [keyword, closing]));
        }
    }
}

/// `S = Set.Make (Int)` reads as a comparison, or as more of the definition above.
fn missing_module(clues: &Clues, name: usize) -> Option<Cause> {
    let (tokens, token) = (&clues.tokens, clues.tokens[name]);
    let is_head = token.starts_line()
        && token.column <= clues.margin(name)
        && tokens.kind(name + 1) == Equals;
    (is_head && matches!(tokens.kind(name + 2), UpperName | StructKw)).then(|| {
        Cause::new(token.range, "the definition of a module starts with `module`")
            .fix("Add `module`", [insert(token.range.start(), "module ")])
            .odds(CERTAIN)
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn of_a_module() {
        mends("type t = int\n\n«→module »S = Set.Make (Int)", "starts with `module`");
        mends("let n = 1\n«→module »S = Set.Make (Int)", "starts with `module`");
    }

    #[test]
    fn at_the_top_and_inside() {
        mends("let n = 5\n«→let »n = n + 1", "cannot be changed");
        mends("let a = 1;;\n«→let »b = a + 1", "starts with `let`");
        mends("let a = 1\n«→let »double n = n * 2", "starts with `let`");
        mends("let f n =\n  «→let »m = n + 1«;→ in»\n  m * 2", "starts with `let`");
        mends("let f n =\n  «→let »m = n + 1 in\n  m * 2", "starts with `let`");
    }
}
