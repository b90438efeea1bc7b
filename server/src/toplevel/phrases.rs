//! Where phrases end, and which are directives.

use std::rc::Rc;

use hindsight_syntax::text::line_number;
use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxToken, TextRange, TextSize};

/// One phrase.
pub(super) struct Input {
    /// What to call `source` in a diagnostic.
    pub(super) name: String,
    /// The phrase itself, or the whole file that it is from.
    pub(super) source: Rc<str>,
    pub(super) range: TextRange,
    /// How many `#use` it is inside.
    pub(super) depth: usize,
    /// Whether it is still run after a phrase before it has failed.
    pub(super) is_independent: bool,
}

/// `#name argument`
pub(super) struct Directive {
    pub(super) name: String,
    pub(super) argument: String,
}

fn tokens(text: &str) -> impl Iterator<Item = SyntaxToken> {
    let tree = Source::parse(text, SourceKind::Implementation).tree();
    tree.descendants_with_tokens()
        .filter_map(|it| it.into_token())
        .filter(|it| !it.kind().is_trivia() || it.kind() == SyntaxKind::UnclosedComment)
}

/// The length of the first phrase of `text` with its `;;`, if that is all there.
pub fn length(text: &str) -> Option<usize> {
    if !text.contains(";;") {
        return None;
    }
    // A structure can have a `;;` inside it. A `begin` that is still open at one is a mistake.
    let mut open = Vec::new();
    for token in tokens(text) {
        match token.kind() {
            kind @ (SyntaxKind::StructKw
            | SyntaxKind::SigKw
            | SyntaxKind::BeginKw
            | SyntaxKind::ObjectKw) => open.push(kind),
            SyntaxKind::EndKw => _ = open.pop(),
            SyntaxKind::UnclosedString | SyntaxKind::UnclosedComment => break,
            SyntaxKind::DoubleSemicolon
                if !matches!(open.last(), Some(SyntaxKind::StructKw | SyntaxKind::SigKw)) =>
            {
                return Some(token.text_range().end().into());
            }
            _ => {}
        }
    }
    None
}

/// Whether there is nothing but blanks and comments.
pub fn is_blank(text: &str) -> bool {
    tokens(text).next().is_none()
}

fn item_ranges(source: &Source) -> Vec<TextRange> {
    (0..source.entries().len())
        .map(|it| source.item_range(it))
        .filter(|it| !it.is_empty())
        .collect()
}

impl Input {
    pub(super) fn typed(name: String, text: &str) -> Self {
        let range = TextRange::up_to(TextSize::of(text));
        Self { name, source: text.into(), range, depth: 0, is_independent: false }
    }

    /// Each item of `text` is a phrase. If it has a syntax error, all of it is one, so none is run.
    pub(super) fn all_in(name: &str, before: &str, text: &str, depth: usize) -> Vec<Self> {
        let parsed = Source::parse(text, SourceKind::Implementation);
        let ranges = match parsed.errors().next() {
            Some(_) => vec![TextRange::up_to(TextSize::of(text))],
            None => item_ranges(&parsed),
        };
        let source = Rc::<str>::from([before, text].concat());
        let input = |range: TextRange| {
            let range = range + TextSize::of(before);
            Self { name: name.into(), source: source.clone(), range, depth, is_independent: false }
        };
        ranges.into_iter().map(input).collect()
    }

    /// Each item of a file, whatever becomes of the others.
    pub(super) fn independent(name: &str, text: &str) -> Vec<Self> {
        let source = Rc::<str>::from(text);
        let input = |range| Self {
            name: name.into(),
            source: source.clone(),
            range,
            depth: 0,
            is_independent: true,
        };
        item_ranges(&Source::parse(text, SourceKind::Implementation))
            .into_iter()
            .map(input)
            .collect()
    }

    pub(super) fn text(&self) -> &str {
        &self.source[self.range]
    }

    /// From 1.
    pub(super) fn first_line(&self) -> u32 {
        line_number(&self.source, self.range.start()) as u32
    }

    pub(super) fn directive(&self) -> Option<Directive> {
        let mut tokens =
            tokens(self.text()).take_while(|it| it.kind() != SyntaxKind::DoubleSemicolon);
        tokens.next().filter(|it| it.kind() == SyntaxKind::Hash)?;
        let name = tokens.next()?.text().into();
        let range = tokens.map(|it| it.text_range()).reduce(TextRange::cover).unwrap_or_default();
        Some(Directive { name, argument: self.text()[range].into() })
    }
}
