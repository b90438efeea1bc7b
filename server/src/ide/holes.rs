//! Finds the holes that are still to be filled.

use hindsight_syntax::{Source, SyntaxKind, TextRange, TextSize};

/// The first hole after `offset`, or else the first in the file.
pub fn next_hole(source: &Source, offset: TextSize) -> Option<TextRange> {
    let holes = source.tree().descendants().filter(|it| it.kind() == SyntaxKind::HoleExpr);
    holes.map(|it| it.text_range()).min_by_key(|it| (it.start() < offset, it.start()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn the_search_skips_wildcards_and_goes_round() {
        let start = |marked| {
            let it = Fixture::new(marked);
            next_hole(it.source(), it.cursor).map(|it| u32::from(it.start()))
        };
        assert_eq!(start("let a = _ $let f _ = _"), Some(20));
        assert_eq!(start("let a = _ $let f _ = 1"), Some(8));
        assert_eq!(start("let f _ = 1"), None);
    }
}
