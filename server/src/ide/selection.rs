//! Selection ranges: the nested pieces of syntax around the cursor.

use hindsight_syntax::{Source, TextRange, TextSize};

use super::cursor;

/// Editors read the chain of ranges recursively, so its length is limited.
const MAX_STEPS: usize = 100;

/// Innermost first, and never empty.
pub fn selections(source: &Source, offset: TextSize) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    if let Some((token, start)) = source.token_at(cursor::code_at(source, offset).unwrap_or(offset))
    {
        ranges.push(token.text_range() + start);
        ranges.extend(token.parent_ancestors().map(|it| it.text_range() + start));
    }
    ranges.push(TextRange::up_to(TextSize::of(source.text())));
    ranges.dedup();
    ranges.truncate(MAX_STEPS);
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn from_the_word_to_the_file() {
        let it = Fixture::new("let n = 1 + f $x\n");
        let shown =
            selections(it.source(), it.cursor).into_iter().map(|range| &it.source().text()[range]);
        assert_eq!(
            shown.collect::<Vec<_>>(),
            ["x", "f x", "1 + f x", "n = 1 + f x", "let n = 1 + f x", "let n = 1 + f x\n"]
        );
    }
}
