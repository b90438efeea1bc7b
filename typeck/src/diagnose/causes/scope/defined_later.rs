//! A name that is used above its definition.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxNode, TextEdit, TextRange};

use crate::diagnose::causes::clues::Unbound;
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY};
use crate::types::Key;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let passage = clues.trials.passage;
    for unbound in clues.unbound.iter().filter(|it| clues.is_defined_later(it)) {
        let name = clues.quote(unbound.ranges[0]);
        let message = format!(
            "`{name}` is defined further down, and a name can be used only below its definition"
        );
        let fact = Cause::new(unbound.ranges[0], message);
        let key = Key::Name(unbound.namespace, unbound.name);
        let mut later =
            passage.items.iter().zip(clues.tree.children()).enumerate().skip(passage.failing + 1);
        let Some((index, (item, node))) =
            later.find(|(_, (it, _))| it.exports.iter().any(|it| it.key == key))
        else {
            found.push(fact);
            continue;
        };
        let own = passage.items[passage.failing].exports;
        let is_mutual =
            item.reads.iter().copied().flatten().any(|key| own.iter().any(|it| it.key == *key));
        let definition = node.first_token().map(|it| it.text_range()).unwrap_or_default();
        let fact = fact.label(definition, "it is defined here");
        if !is_mutual {
            found.push(
                fact.clone()
                    .fix(format!("Move the definition of `{name}` up"), moving_up(clues, index))
                    .odds(LIKELY),
            );
        } else if index == passage.failing + 1 {
            found.extend(joining(clues, unbound, &node));
        }
        found.push(fact);
    }
}

/// The edits that move an item, with the comments above it, to before the failing one.
fn moving_up(clues: &Clues, index: usize) -> [TextEdit; 2] {
    let (source, text) = (&clues.trials.passage.source, clues.trials.text);
    let with_comments = |index: usize| {
        let item = source.item_range(index);
        let gap = TextRange::new(
            index.checked_sub(1).map_or(item.start(), |it| source.item_range(it).end()),
            item.start(),
        );
        // A comment on the line of the item before belongs to that one.
        let own = text[gap]
            .split_once('\n')
            .map_or("", |(_, rest)| rest)
            .trim_start_matches([';', ' ', '\t', '\r', '\n']);
        TextRange::new(item.start() - hindsight_syntax::TextSize::of(own), item.end())
    };
    let (moved, failing) = (with_comments(index), with_comments(clues.trials.passage.failing));
    let kept = text[..moved.start().into()].trim_end();
    let gap = &text[kept.len()..moved.start().into()];
    let removed = TextRange::new(hindsight_syntax::TextSize::of(kept), moved.end());
    let separator = if clues.item.kind() == ExprItem { ";;" } else { "" };
    [insert(failing.start(), format!("{}{separator}{gap}", &text[moved])), replace(removed, "")]
}

/// Two definitions that use each other become one `let rec … and …`, or `type … and …`.
fn joining(clues: &Clues, unbound: &Unbound, second: &SyntaxNode) -> Option<Cause> {
    let tokens = &clues.tokens;
    if second.kind() != clues.item.kind() || !matches!(second.kind(), LetItem | TypeItem) {
        return None;
    }
    let (first, keyword) = (clues.own.start, tokens.index_at(second.text_range().start()));
    let keywords = tokens
        .get(keyword)
        .map(|_| tokens.span(keyword, keyword + usize::from(tokens.kind(keyword + 1) == RecKw)))?;
    let mut edits = vec![replace(keywords, "and")];
    edits.extend(
        (tokens.kind(first) == LetKw && tokens.kind(first + 1) != RecKw)
            .then(|| insert(tokens[first].range.end(), " rec")),
    );
    edits.extend(
        (tokens.kind_before(keyword) == DoubleSemicolon)
            .then(|| tokens.removing(keyword - 1, keyword - 1)),
    );
    Some(
        Cause::new(keywords, "two definitions that use each other must be joined with `and`")
            .label(unbound.ranges[0], "otherwise this is not defined yet")
            .fix("Join them with `and`", edits)
            .odds(CERTAIN),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn definitions_that_use_each_other() {
        mends(
            "let «→rec »even n = n = 0 || odd (n - 1)\n«let→and» odd n = n > 0 && even (n - 1)",
            "`and`",
        );
        mends("type a = A of b\n«type→and» b = B of a | End", "`and`");
    }

    #[test]
    fn it_is_not_taken_for_a_misspelling() {
        explains(
            "module A = struct type t = Book.t list end\nmodule Book = struct type t end",
            "further down",
        );
    }

    #[test]
    fn a_helper_below_its_use() {
        let helper = "(* doubles *)\nlet double n = n * 2";
        mends(&format!("«→{helper}\n\n»let four = double 2«\n\n{helper}→»"), "further down");
    }
}
