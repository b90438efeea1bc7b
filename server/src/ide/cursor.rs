//! What is under the cursor.

use hindsight_syntax::{Source, SyntaxToken, TextRange, TextSize};
use hindsight_typeck::{FileId, Occurrence, Project};

/// The offset of the character that the cursor is on. Just after a word, it is on that word.
pub(super) fn code_at(source: &Source, offset: TextSize) -> Option<TextSize> {
    let is_code = |offset: &TextSize| {
        source.token_at(*offset).is_some_and(|(token, _)| !token.kind().is_trivia())
    };
    [Some(offset), offset.checked_sub(1.into())].into_iter().flatten().find(is_code)
}

/// The name under the cursor. In a punned field `{ x }`, that is the variable and not the field.
pub(super) fn name_at(project: &Project, file: FileId, offset: TextSize) -> Option<Occurrence> {
    let near = project.occurrences(file, TextRange::empty(offset)).into_iter();
    // Between a name and an operator, the name is meant.
    let rank = |it: &Occurrence| (!it.name.starts_with(is_word), !it.range.contains(offset));
    near.filter(|it| it.range.contains_inclusive(offset)).min_by_key(rank)
}

pub(super) fn is_word(character: char) -> bool {
    // OCaml allows the accented letters of the Latin alphabet.
    (character.is_alphanumeric() && character < '\u{180}') || matches!(character, '_' | '\'')
}

/// The token that comes before `token` in the code of its item.
pub(super) fn previous(token: &SyntaxToken) -> Option<SyntaxToken> {
    std::iter::successors(token.prev_token(), SyntaxToken::prev_token)
        .find(|it| !it.kind().is_trivia())
}
