//! Ill-typed programs, what the model sees of them, and which answers are right.

use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxNode, TextEdit, TextRange, TextSize};
use hindsight_typeck::blame::Evidence;
use hindsight_typeck::{Isolated, Project};

/// An ill-typed program, and how it was put right.
pub(crate) struct Program {
    pub(crate) name: String,
    pub(crate) source: String,
    meant: String,
    changed: Vec<TextRange>,
}

/// A program's first conflict, to learn from.
pub(crate) struct Example {
    pub(crate) evidence: Evidence,
    /// For each suspect, whether it is an expression that had to change.
    pub(crate) is_changed: Vec<bool>,
    /// For each repair, whether it gives the program that was meant.
    pub(crate) is_exact_fix: Vec<bool>,
}

impl Program {
    pub(crate) fn new(name: String, source: String, meant: &str, changed: &[TextRange]) -> Self {
        Self {
            name,
            meant: normalized(meant),
            changed: changed.iter().map(|&it| bare(&source, it)).collect(),
            source,
        }
    }

    pub(crate) fn example(&self) -> Option<Example> {
        let mut project = Project::default();
        let file = project.set("case.ml", &self.source);
        project.check(file, &Isolated);
        let evidence = project.evidence(file)?;
        let is_exact = |edits: &[TextEdit]| {
            TextEdit::apply(&self.source, edits).is_some_and(|it| self.is_meant(&it))
        };
        Some(Example {
            is_changed: evidence.suspects.iter().map(|it| self.is_changed(it.value)).collect(),
            is_exact_fix: evidence.repairs.iter().map(|it| is_exact(&it.value.1.edits)).collect(),
            evidence,
        })
    }

    pub(crate) fn is_changed(&self, range: TextRange) -> bool {
        self.changed.iter().any(|it| range.contains_range(*it))
            && self.changed.contains(&bare(&self.source, range))
    }

    pub(crate) fn is_meant(&self, text: &str) -> bool {
        normalized(text) == self.meant
    }
}

/// A range without the blanks and the parentheses around it.
fn bare(source: &str, range: TextRange) -> TextRange {
    let text = source.get(std::ops::Range::<usize>::from(range)).unwrap_or_default();
    let range = TextRange::at(
        range.start() + TextSize::of(text) - TextSize::of(text.trim_start()),
        TextSize::of(text.trim()),
    );
    let tree = Source::parse(text.trim(), SourceKind::Implementation).tree();
    let is_enclosed = text.trim().starts_with('(')
        && tree.descendants().nth(2).is_some_and(|it| it.kind() == SyntaxKind::ParenExpr);
    let one = TextSize::new(1);
    if is_enclosed && range.len() > one {
        bare(source, TextRange::new(range.start() + one, range.end() - one))
    } else {
        range
    }
}

/// A program's tree, without its layout, its parentheses and the zero of `1.0`.
fn normalized(text: &str) -> String {
    fn write(node: &SyntaxNode, shape: &mut String) {
        let is_grouping = matches!(node.kind(), SyntaxKind::ParenExpr | SyntaxKind::ParenPattern);
        shape.push_str(if is_grouping { "" } else { "(" });
        for child in node.children_with_tokens() {
            match child.as_token() {
                None => child.as_node().into_iter().for_each(|inner| write(inner, shape)),
                Some(token)
                    if is_grouping
                        || token.kind().is_trivia()
                        || token.kind() == SyntaxKind::DoubleSemicolon => {}
                Some(token) => shape.extend([
                    token
                        .text()
                        .strip_suffix(".0")
                        .map_or(token.text(), |it| &token.text()[..=it.len()]),
                    " ",
                ]),
            }
        }
        shape.push_str(if is_grouping { "" } else { ")" });
    }
    let mut shape = String::new();
    write(&Source::parse(text, SourceKind::Implementation).tree(), &mut shape);
    shape
}
