//! A text that is too long to parse. Its tree and its types would not fit in memory, so it is kept as
//! one token, with no item.

use rowan::{GreenToken, Language};

use super::{Entry, EntryExtent, Source, SourceKind};
use crate::lexer::Lexer;
use crate::{MAX_TOKENS, Ml, SyntaxKind};

/// An edit that writes fewer bytes than this is not worth counting the file's tokens for.
pub(super) const LONG_EDIT: usize = 64 << 10;

impl Source {
    /// Whether `text` has at most [`MAX_TOKENS`] tokens, blanks aside.
    pub fn can_parse(text: &str) -> bool {
        if text.len() <= MAX_TOKENS || text.bytes().filter(|&it| it > b' ').count() <= MAX_TOKENS {
            return true;
        }
        let lexer = Lexer::new(text);
        let all = std::iter::successors(Some(lexer.token_at(0)), |it| Some(lexer.token_at(it.end)));
        let kinds = all.map(|it| it.kind).take_while(|&it| it != SyntaxKind::Eof);
        kinds.filter(|&it| it != SyntaxKind::Whitespace).nth(MAX_TOKENS).is_none()
    }

    /// False if the text is past [`MAX_TOKENS`].
    pub fn is_parsed(&self) -> bool {
        self.entries[0]
            .gap
            .first()
            .is_none_or(|it| Ml::kind_from_raw(it.kind()) != SyntaxKind::Error)
    }

    pub(super) fn unparsed(text: String, kind: SourceKind) -> Self {
        let (whole, end) =
            (GreenToken::new(Ml::kind_to_raw(SyntaxKind::Error), &text), text.len() as u32);
        let item_range = rowan::TextRange::empty(end.into());
        let entry = Entry { gap: [whole].into(), item_range, ..Entry::default() };
        let extent = EntryExtent { start: 0, lookahead_end: end, backtracked: 0 };
        Self { text, kind, entries: vec![entry], extents: vec![extent], backtracked: 0 }
    }
}

#[cfg(test)]
mod tests {
    use rowan::{TextRange, TextSize};

    use super::*;

    #[test]
    fn an_edit_can_cross_the_limit_either_way() {
        let mut source = Source::parse("let a = []", SourceKind::Implementation);
        let elements = "1;".repeat(MAX_TOKENS / 2);
        source.edit(TextRange::empty(9.into()), &elements);
        assert!(!source.is_parsed() && source.tree().to_string() == source.text());
        source.edit(TextRange::at(9.into(), TextSize::of(&elements)), "2");
        assert!(source.is_parsed());
        assert_eq!(source.entries(), Source::parse("let a = [2]", source.kind()).entries());
    }
}
