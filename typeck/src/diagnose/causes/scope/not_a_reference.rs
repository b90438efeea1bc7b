//! An assignment to a variable that is not a reference.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{TextEdit, TextRange};

use crate::base::Order;
use crate::diagnose::causes::tokens::Tokens;
use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let is_assigned = |&it: &usize| is_target(&clues.tokens, it);
    let mut targets: Vec<_> =
        clues.each(LowerName).filter(is_assigned).map(|it| clues.tokens[it]).collect();
    targets.order_by_key(|it| it.text);
    targets.dedup_by_key(|it| it.text);
    if targets.is_empty() {
        return;
    }
    let tokens = Tokens::of(&clues.tree, clues.trials.text, clues.tree.text_range());
    found.extend(
        targets
            .iter()
            .take(4)
            .filter_map(|it| cause(clues, &tokens, tokens.index_at(it.range.start()))),
    );
}

fn is_target(tokens: &Tokens, index: usize) -> bool {
    let is_assigned =
        tokens.get(index + 1).is_some_and(|it| matches!(it.text, ":=" | "<-" | "+=" | "-="));
    let is_counted =
        tokens.get(index.wrapping_sub(1)).is_some_and(|it| matches!(it.text, "incr" | "decr"));
    is_assigned && tokens.kind_before(index) != Dot || is_counted
}

/// The variable becomes a reference, and every use of it is brought into line.
fn cause(clues: &Clues, tokens: &Tokens, target: usize) -> Option<Cause> {
    let name = tokens[target].text;
    let is_binder = |it: usize| {
        tokens[it].text == name
            && matches!(tokens.kind_before(it), LetKw | MutableKw | AndKw)
            && tokens.kind(it + 1) == Equals
    };
    let binder = (0..target).rfind(|&it| is_binder(it))?;
    let is_mutable = tokens.kind_before(binder) == MutableKw;
    let keyword = binder.checked_sub(1 + usize::from(is_mutable))?;
    let is_past_value = |&it: &usize| {
        tokens.get(it).is_none_or(|it| {
            matches!(it.kind, InKw | AndKw | DoubleSemicolon)
                || it.starts_line() && it.column <= tokens[keyword].column
        })
    };
    let first = binder + 2;
    let after = std::iter::successors(Some(first), |&it| {
        tokens.get(it).map(|_| tokens.next_outside_brackets(it))
    })
    .skip(1)
    .find(is_past_value)?;
    if tokens.get(first)?.text == "ref" {
        return None;
    }
    let mut edits = vec![insert(tokens[first].range.start(), "ref ")];
    if tokens.atom_end(first) != Some(after - 1) {
        edits = vec![
            insert(tokens[first].range.start(), "ref ("),
            insert(tokens[after - 1].range.end(), ")"),
        ];
    }
    edits.extend(is_mutable.then(|| {
        replace(TextRange::new(tokens[binder - 1].range.start(), tokens[binder].range.start()), "")
    }));
    let is_local = tokens.kind(after) == InKw;
    let in_scope = (after..tokens.len()).take_while(|&it| {
        !is_binder(it)
            && (!is_local || tokens[it].range.end() <= clues.tokens[clues.own.end - 1].range.end())
    });
    edits.extend(
        in_scope
            .filter(|&it| tokens[it].text == name)
            .filter_map(|it| use_as_reference(tokens, it)),
    );
    let message = format!("`{name}` cannot change, because it is not a reference");
    let cause = Cause::new(tokens[target].range, message)
        .label(tokens[binder].range, "it is defined here with no `ref`");
    Some(cause.fix(format!("Make `{name}` a reference"), edits).odds(LIKELY + 1.0))
}

fn use_as_reference(tokens: &Tokens, index: usize) -> Option<TextEdit> {
    let token = tokens[index];
    let before = tokens.get(index.wrapping_sub(1))?;
    match tokens.get(index + 1).map_or("", |it| it.text) {
        _ if matches!(before.text, "!" | "." | "incr" | "decr") => None,
        ":=" => None,
        "<-" => Some(replace(tokens[index + 1].range, ":=")),
        update @ ("+=" | "-=") => {
            Some(replace(tokens[index + 1].range, format!(":= !{} {}", token.text, &update[..1])))
        }
        _ => Some(insert(
            token.range.start(),
            if token.is_joined && before.kind.is_operator() { " !" } else { "!" },
        )),
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn local_or_earlier() {
        mends(
            "let f n =\n  let t = «→ref »0 in\n  for i = 1 to n do t := «→!»t + i done;\n  «→!»t",
            "not a reference",
        );
        mends(
            "let count = «→ref »0\nlet step () = count := «→!»count + 1\nlet n = «→!»count",
            "not a reference",
        );
        mends(
            "let f () =\n  let «mutable →»t = «→ref »0 in\n  t «<-→:=» «→!»t + 1;\n  «→!»t",
            "not a reference",
        );
    }
}
