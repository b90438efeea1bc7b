//! What is under the cursor.

use hindsight_syntax::text::{count_breaks, is_word, starts_line};
use hindsight_syntax::{Source, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};
use hindsight_typeck::{FileId, Location, Occurrence, Project};

/// The offset of the character that the cursor is on. Just after a word, it is on that word.
pub(super) fn code_at(source: &Source, offset: TextSize) -> Option<TextSize> {
    let is_code = |offset: &TextSize| {
        source.token_at(*offset).is_some_and(|(token, _)| !token.kind().is_trivia())
    };
    [Some(offset), offset.checked_sub(1.into())].into_iter().flatten().find(is_code)
}

/// The name under the cursor. In a punned field `{ x }`, that is the variable and not the field.
pub(crate) fn name_at(project: &Project, file: FileId, offset: TextSize) -> Option<Occurrence> {
    let near = project.view(file).occurrences(TextRange::empty(offset)).into_iter();
    // Between a name and an operator, the name is meant.
    let rank = |it: &Occurrence| (!it.name.starts_with(is_word), !it.range.contains(offset));
    near.filter(|it| it.range.contains_inclusive(offset)).min_by_key(rank)
}

/// The token that comes before `token` in the code of its item.
pub(super) fn previous(token: &SyntaxToken) -> Option<SyntaxToken> {
    std::iter::successors(token.prev_token(), SyntaxToken::prev_token)
        .find(|it| !it.kind().is_trivia())
}

/// The last token that is not a blank or a comment, and the start of its item.
pub(super) fn last_token_before(
    source: &Source,
    offset: TextSize,
) -> Option<(SyntaxToken, TextSize)> {
    let index = source.entry_at(offset);
    let items = [index, index.saturating_sub(1)].map(|it| source.item_range(it));
    let item = items.into_iter().find(|it| it.start() < offset && !it.is_empty())?;
    let (token, start) = source.token_at(item.end().min(offset) - TextSize::new(1))?;
    Some((if token.kind().is_trivia() { previous(&token)? } else { token }, start))
}

/// The token that comes after `token` in the code of its item.
pub(super) fn next(token: &SyntaxToken) -> Option<SyntaxToken> {
    std::iter::successors(token.next_token(), SyntaxToken::next_token)
        .find(|it| !it.kind().is_trivia())
}

/// The token of the character at `offset`, and the offset that its range counts from. It may be
/// between items, where there are blanks, comments and `;;`, which the tree of an item lacks.
pub(super) fn any_token_at(source: &Source, offset: TextSize) -> Option<(SyntaxToken, TextSize)> {
    source.token_at(offset).or_else(|| source.token_in_context(offset))
}

pub(super) fn is_in_comment_or_literal(source: &Source, offset: TextSize) -> bool {
    let Some(last) = offset.checked_sub(1.into()) else { return false };
    any_token_at(source, last).is_some_and(|(token, start)| match token.kind() {
        SyntaxKind::UnclosedComment | SyntaxKind::UnclosedString => true,
        SyntaxKind::Comment | SyntaxKind::String | SyntaxKind::QuotedString | SyntaxKind::Char => {
            offset < token.text_range().end() + start
        }
        _ => false,
    })
}

/// The nodes around a place in a file, innermost first, and the offset that their ranges count from.
pub(super) fn nodes_at(
    project: &Project,
    place: Location,
) -> Option<(impl Iterator<Item = SyntaxNode> + use<>, TextSize)> {
    let (token, start) = project.source(place.file)?.token_at(place.range.start())?;
    Some((token.parent_ancestors(), start))
}

/// A selection without the blanks at its ends.
pub(crate) fn trimmed(text: &str, range: TextRange) -> TextRange {
    let text = &text[range];
    let [before, after] =
        [text.trim_start(), text.trim_end()].map(|rest| TextSize::of(text) - TextSize::of(rest));
    let start = range.start() + before;
    TextRange::new(start, start.max(range.end() - after))
}

/// `range` with its own comments: those on the lines just above it, and after it on its last line.
pub(super) fn with_comments(source: &Source, range: TextRange) -> TextRange {
    let is_near = |it: &SyntaxToken, breaks| match it.kind() {
        SyntaxKind::Whitespace => count_breaks(it.text()) <= breaks,
        kind => kind == SyntaxKind::Comment,
    };
    let walk = |offset: Option<TextSize>, step: fn(&SyntaxToken) -> Option<SyntaxToken>, breaks| {
        let (first, start) = offset.and_then(|it| source.token_in_context(it)).unzip();
        let near = std::iter::successors(first, step).take_while(move |it| is_near(it, breaks));
        let comments = near.filter(|it| it.kind() == SyntaxKind::Comment);
        comments.map(move |it| it.text_range() + start.unwrap_or_default())
    };
    let above = walk(range.start().checked_sub(1.into()), SyntaxToken::prev_token, 1);
    let above = above.filter(|it| starts_line(source.text(), it.start()));
    above.chain(walk(Some(range.end()), SyntaxToken::next_token, 0)).fold(range, TextRange::cover)
}
