//! Mistakes that have no name here: any one keyword or sign that is missing, wrong or extra.
//!
//! Every such edit near the error is scored by how much more usual it makes the code, and the best
//! few are proposed. They are guesses, so one counts only if it leaves no error at all.

use hindsight_syntax::SyntaxKind::{self, *};
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{ErrorKind, Expected, SyntaxNode, TextRange};
use itertools::Itertools;

use super::syntax::confusion;
use super::tokens::Tokens;
use super::{Cause, Clues, LIKELY, POSSIBLE};
use crate::base::{Order, limits};
use crate::diagnose::blame::{TokenModel, Word, token_word};

/// The most tokens before a syntax error at which an edit is looked for.
const REACH: usize = 40;

/// The words that stand for a name, a value or an operator. No edit makes up one of those.
const OPEN_WORDS: [&str; 5] = ["x", "X", "0", "'a", "+"];

/// The words that go at the start of the next line, and not at the end of the one before.
const LINE_STARTERS: [&str; 15] = [
    "let",
    "and",
    "val",
    "type",
    "exception",
    "module",
    "open",
    "include",
    "mutable",
    "if",
    "else",
    "match",
    "try",
    "|",
    "(",
];

#[derive(Clone, Copy)]
enum Change {
    InsertBefore(&'static str),
    Replace(&'static str),
    Remove,
}

impl Change {
    /// Fewer tokens are always more probable, which this makes up for.
    fn bias(self) -> f32 {
        match self {
            Self::InsertBefore(_) => 2.0,
            Self::Replace(_) => -1.0,
            Self::Remove => -4.0,
        }
    }
}

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let mut scored = match &clues.error {
        Some(_) => near_syntax_error(clues),
        None => in_declarations(clues),
    };
    scored.order_by(|a, b| b.log_odds.total_cmp(&a.log_odds));
    found.extend(scored.into_iter().take(limits::GUESSED_EDITS));
}

fn near_syntax_error(clues: &Clues) -> Vec<Cause> {
    let (Some(error), Some(stuck)) = (&clues.error, clues.stuck()) else { return Vec::new() };
    let is_unfinished = stuck >= clues.own.end
        && matches!(error.kind, ErrorKind::Missing { expected: Expected::Phrase(_), .. });
    if is_unfinished {
        return Vec::new();
    }
    let end = (stuck + 2).min(clues.own.end + 1);
    let near = end.saturating_sub(REACH).max(clues.own.start)..end;
    best_edits(clues, &clues.tokens, near)
}

/// An error in code that parses may come from a slip in a declaration of a name on its line.
fn in_declarations(clues: &Clues) -> Vec<Cause> {
    let Some(line) = clues.first_error_line() else { return Vec::new() };
    let words = Vec::from_iter(clues.tokens[clues.tokens.within(line)].iter().map(|it| it.text));
    let is_related = |node: &&SyntaxNode| {
        let name = node.children().find(|it| it.kind() == Name);
        node.text_range().intersect(line).is_some()
            || name.is_some_and(|it| words.contains(&clues.text(it.text_range())))
    };
    let declarations = clues.nodes_so_far(&[Variant, FieldDeclaration, ValItem]).filter(is_related);
    let edits = declarations.rev().take(limits::TRIED_SIGNATURES).flat_map(|node| {
        let item = node.ancestors().filter(|it| it.parent().is_some()).last();
        let whole = item.map(|it| it.text_range()).unwrap_or_default();
        let tokens = Tokens::of(&clues.tree, clues.trials.text, whole);
        best_edits(clues, &tokens, tokens.within(node.text_range()))
    });
    edits.collect()
}

fn best_edits(clues: &Clues, tokens: &Tokens, places: std::ops::Range<usize>) -> Vec<Cause> {
    let model = TokenModel::bundled();
    // Around the text, the model sees what is usual between two definitions.
    let word_at = |index: usize| {
        model.word(tokens.get(index).map_or(";;", |it| token_word(it.kind, it.text)))
    };
    let mut scored: Vec<(f32, usize, Change)> = Vec::new();
    for index in places {
        let [a, b, own, c, d] = [0, 1, 2, 3, 4].map(|it| word_at((index + it).wrapping_sub(2)));
        let before = model.score(&[a, b, own, c, d]);
        let mut add = |change: Change, words: &[Word]| {
            scored.push((model.score(words) - before + change.bias(), index, change));
        };
        let is_changeable = may_change(clues, tokens, index);
        for (word, text) in model.words().filter(|it| !OPEN_WORDS.contains(&it.1)) {
            if model.has_seen(b, word) && model.has_seen(word, own) {
                add(Change::InsertBefore(text), &[a, b, word, own, c, d]);
            }
            if is_changeable && word != own && model.has_seen(b, word) && model.has_seen(word, c) {
                add(Change::Replace(text), &[a, b, word, c, d]);
            }
        }
        if is_changeable && tokens.kind(index) != LowerName {
            add(Change::Remove, &[a, b, c, d]);
        }
    }
    let best = scored.into_iter().k_largest_by(limits::GUESSED_EDITS, |a, b| a.0.total_cmp(&b.0));
    let causes = best.filter_map(|(score, index, change)| {
        let log_odds = (0.5 + 0.25 * score).clamp(POSSIBLE - 1.0, LIKELY + 2.0);
        Some(describe(clues, tokens, index, change)?.odds(log_odds).guess())
    });
    causes.collect()
}

/// A name is there for a reason, unless it is written only here: it may then be meant as a keyword.
fn may_change(clues: &Clues, tokens: &Tokens, index: usize) -> bool {
    tokens.get(index).is_some_and(|token| match token.kind {
        LowerName => {
            clues.error.is_some()
                && token.text.len() > 2
                && clues.trials.text.matches(token.text).count() == 1
                && !clues.is_in_scope(token.text)
        }
        kind => !OPEN_WORDS.contains(&token_word(kind, token.text)) && !is_opaque(kind),
    })
}

/// Whether a token may hold much of the user's text.
fn is_opaque(kind: SyntaxKind) -> bool {
    kind >= BadCharacter || matches!(kind, QuotedExtension | Deriving)
}

fn describe(clues: &Clues, tokens: &Tokens, index: usize, change: Change) -> Option<Cause> {
    let previous = tokens.get(index.wrapping_sub(1));
    Some(match (change, tokens.get(index)) {
        (Change::InsertBefore(word), Some(next))
            if !next.starts_line() || LINE_STARTERS.contains(&word) =>
        {
            let before = if next.is_joined && word.len() > 1 { " " } else { "" };
            let after = if matches!(word, "~" | "!" | "`" | "(" | ".") { "" } else { " " };
            let message = format!("`{word}` is missing before `{}`", clues.quote(next.range));
            let edit = insert(next.range.start(), format!("{before}{word}{after}"));
            Cause::new(next.range, message).fix(format!("Add `{word}`"), [edit])
        }
        (Change::InsertBefore(word), _) => {
            let range = previous?.range;
            let space = if matches!(word, ";" | ";;" | "," | ")" | "]") { "" } else { " " };
            let message = format!("`{word}` is missing after `{}`", clues.quote(range));
            let edit = insert(range.end(), format!("{space}{word}"));
            Cause::new(range, message).fix(format!("Add `{word}`"), [edit])
        }
        (Change::Replace(word), token) => {
            let token = token?;
            let message = confusion(token.text, word).map_or_else(
                || format!("`{word}` belongs here, not `{}`", clues.quote(token.range)),
                Into::into,
            );
            let edit = replace(token.range, spaced(word, token.range, clues));
            Cause::new(token.range, message).fix(format!("Write `{word}`"), [edit])
        }
        (Change::Remove, token) => {
            let range = token?.range;
            let message = format!("this `{}` does not belong here", clues.quote(range));
            Cause::new(range, message).fix("Remove it", [tokens.removing(index, index)])
        }
    })
}

/// `word` as it has to be written in place of `range`, so as not to run into its neighbours.
fn spaced(word: &str, range: TextRange, clues: &Clues) -> std::string::String {
    let (before, rest) = clues.trials.text.split_at(range.start().into());
    let after = &rest[range.len().into()..];
    let is_spaced = !matches!(word, ";" | "," | "." | "~" | "!" | "`" | "(" | ")" | "[" | "]");
    let space = |is_joined: bool| if is_spaced && is_joined { " " } else { "" };
    let is_text = |it: char| !it.is_whitespace();
    format!("{}{word}{}", space(before.ends_with(is_text)), space(after.starts_with(is_text)))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn in_the_syntax_of_modules() {
        mends("module type S = «struct→sig» type t end", "`sig … end`");
        mends("module M = «sig→struct» let n = 1 end", "`struct … end`");
        mends("module type S = sig «let→val» e : int end", "`val`");
    }

    #[test]
    fn in_an_expression() {
        mends("let greet ~name = name\nlet s = greet «→~»name:\"a\"", "`~`");
    }

    #[test]
    fn in_the_declaration_of_a_name_that_is_used() {
        mends(
            "type t = Pair of int «->→*» int\nlet p = Pair (1, 2)\nlet f (Pair (a, b)) = a + b",
            "`*`",
        );
    }
}
