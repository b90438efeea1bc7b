//! What the syntax around the cursor allows there.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::is_word;
use hindsight_syntax::{
    ErrorKind, Source, SourceKind, SyntaxError, SyntaxNode, TextRange, TextSize,
};
use hindsight_typeck::{FileId, Project};

use crate::ide::cursor;

const KEYWORDS: &str = "and as assert begin do done downto else end exception for fun function \
    functor if in include lazy let match mod module mutable of open rec sig struct then to try \
    type val when while with";

/// The keywords that start with the text of `typed`, and that the parser takes in its place.
pub(super) fn keywords(source: &Source, typed: TextRange) -> Vec<&'static str> {
    let (before, kind) = item_before(source, typed.start());
    let candidates = KEYWORDS.split(' ').filter(|it| it.starts_with(&source.text()[typed]));
    let start = TextSize::of(&before);
    let can_stand = |keyword: &&str| {
        let copy = Source::parse(format!("{before}{keyword}"), kind);
        let Some((token, item)) = copy.token_at(start) else { return false };
        let previous = cursor::previous(&token).map_or(item, |it| it.text_range().start() + item);
        // What is missing after the keyword is no fault of its own, and nor is an earlier error.
        let is_at_fault = |SyntaxError { kind, range, due_after }| {
            let place = due_after.unwrap_or(range).start();
            let is_incomplete = due_after.is_some() || matches!(kind, ErrorKind::Missing { .. });
            if is_incomplete { (previous..start).contains(&place) } else { place >= start }
        };
        let is_skipped =
            token.parent().is_none_or(|it| matches!(it.kind(), Error | NamePattern | Name));
        !is_skipped && !copy.errors().any(is_at_fault)
    };
    candidates.filter(can_stand).collect()
}

/// The text from the start of the innermost item that has begun at `offset`, in a form that parses
/// on its own.
fn item_before(source: &Source, offset: TextSize) -> (std::string::String, SourceKind) {
    let Some((token, start)) = cursor::last_token_before(source, offset) else {
        return (std::string::String::new(), source.kind());
    };
    let is_block = |it: &SyntaxNode| it.kind().is_block();
    let item =
        token.parent_ancestors().find_map(|it| Some((it.parent().filter(is_block)?.kind(), it)));
    let (opener, from) = match item {
        Some((StructModule, item)) => ("module M = struct\n", item.text_range().start()),
        Some((_, item)) => ("module type S = sig\n", item.text_range().start()),
        None => ("", TextSize::default()),
    };
    (format!("{opener}{}", &source.text()[TextRange::new(start + from, offset)]), source.kind())
}

/// Whether `word` is a name that is being declared, and so is the user's to choose.
pub(super) fn is_being_bound(source: &Source, word: TextRange) -> bool {
    let (before, kind) = item_before(source, word.start());
    // The word itself may be a keyword so far, as `in` of `index` is.
    let name = if source.text()[word].starts_with(char::is_uppercase) { "Name" } else { "name" };
    let after = source.text()[word.end().into()..].lines().next().unwrap_or_default();
    let copy = Source::parse(format!("{before}{name}{after}"), kind);
    let node = copy.token_at(TextSize::of(&before)).and_then(|(token, _)| token.parent());
    node.is_some_and(|node| match node.kind() {
        NamePattern => true,
        Name => node.parent().is_some_and(|it| !matches!(it.kind(), LabelledExpr | SendExpr)),
        _ => false,
    })
}

/// The infix operator that ends at `offset`, if there is none of that name and so it is unfinished.
pub(super) fn unknown_operator(
    project: &Project,
    file: FileId,
    offset: TextSize,
) -> Option<TextRange> {
    let (token, start) = project.source(file)?.token_at(offset.checked_sub(1.into())?)?;
    let range = token.text_range() + start;
    let is_infix = token.parent()?.kind() == InfixExpr && !token.text().starts_with(is_word);
    let is_known = || project.view(file).occurrences(range).iter().any(|it| it.range == range);
    (is_infix && token.kind() != ColonColon && range.end() == offset && !is_known())
        .then_some(range)
}
