//! Ill-typed programs, what the model sees of them, and which answers are right.

use std::sync::Arc;

use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxNode, TextEdit, TextRange, TextSize};
use hindsight_typeck::blame::{Evidence, Model};
use hindsight_typeck::{Diagnostic, Isolated, Project};

/// An ill-typed program, and how it was put right.
pub(crate) struct Program {
    pub(crate) name: String,
    pub(crate) source: String,
    /// The program that was meant, as it is written and as it is compared.
    pub(crate) fixed: String,
    meant: String,
    changed: Vec<TextRange>,
}

/// A program's first conflict, to learn from.
pub(crate) struct Example {
    pub(crate) is_by_student: bool,
    pub(crate) evidence: Evidence,
    /// For each suspect, whether it is an expression that had to change. All are false if the
    /// example is only for learning about repairs.
    pub(crate) is_changed: Vec<bool>,
    /// For each repair, what it does for the user.
    pub(crate) effects: Vec<Effect>,
}

/// How the result of a fix compares with the program that was meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    /// It is further from it, in edits of one token.
    Away,
    Neither,
    /// Most of what the fix changes had to change that way, but more is needed.
    Towards,
    Exact,
}

impl Program {
    pub(crate) fn new(name: String, source: String, meant: &str, changed: &[TextRange]) -> Self {
        Self {
            name,
            fixed: meant.into(),
            meant: normalized(meant),
            changed: changed.iter().map(|&it| bare(&source, it)).collect(),
            source,
        }
    }

    pub(crate) fn example(&self) -> Option<Example> {
        let mut project = Project::default();
        let file = project.set("case.ml", &self.source);
        project.check(file, &Isolated);
        let evidence = project.view(file).evidence()?;
        Some(Example {
            is_by_student: self.slip().is_none(),
            is_changed: evidence.suspects.iter().map(|it| self.is_changed(it.value)).collect(),
            effects: evidence.repairs.iter().map(|it| self.effect_of(&it.value.1.edits)).collect(),
            evidence,
        })
    }

    /// The kind of slip that was injected, if one was.
    pub(crate) fn slip(&self) -> Option<&str> {
        self.name.split_once(' ').map(|(_, slip)| slip)
    }

    /// The line of its first change.
    pub(crate) fn changed_line(&self) -> &str {
        let at = self.changed.first().map_or(0, |it| it.start().into());
        let start = self.source[..at].rfind('\n').map_or(0, |it| it + 1);
        self.source[start..].lines().next().unwrap_or_default().trim()
    }

    pub(crate) fn is_changed(&self, range: TextRange) -> bool {
        self.changed.iter().any(|it| range.contains_range(*it))
            && self.changed.contains(&bare(&self.source, range))
    }

    pub(crate) fn effect_of(&self, edits: &[TextEdit]) -> Effect {
        let Some(fixed) = TextEdit::apply(&self.source, edits) else { return Effect::Away };
        let (before, after) = (normalized(&self.source), normalized(&fixed));
        if after == self.meant {
            return Effect::Exact;
        }
        // With the brackets of the tree as tokens, a change of grouping counts too.
        let steps = |a: &str, b: &str| distance(&tokens(a), &tokens(b));
        let (all, done, left) =
            (steps(&before, &self.meant), steps(&before, &after), steps(&after, &self.meant));
        match () {
            () if distance(&words(&after), &words(&self.meant))
                > distance(&words(&before), &words(&self.meant)) =>
            {
                Effect::Away
            }
            () if left < all && 2 * (all - left) > done => Effect::Towards,
            () => Effect::Neither,
        }
    }

    pub(crate) fn is_meant(&self, text: &str) -> bool {
        normalized(text) == self.meant
    }
}

/// With no `model`, the bundled one ranks its suspects and fixes.
pub(crate) fn first_error(text: &str, model: Option<&Arc<Model>>) -> Option<Diagnostic> {
    let mut project = model.cloned().map_or_else(Project::default, Project::with_model);
    let file = project.set("case.ml", text);
    project.check(file, &Isolated);
    project.view(file).diagnostics().into_iter().find(Diagnostic::is_error)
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

/// The tokens of a [`normalized`] program, and the brackets of its tree.
fn tokens(shape: &str) -> Vec<&str> {
    shape.split_inclusive([' ', '(', ')']).collect()
}

fn words(shape: &str) -> Vec<&str> {
    shape.split([' ', '(', ')']).filter(|it| !it.is_empty()).collect()
}

/// The fewest edits of one token that turn one text into the other.
fn distance(a: &[&str], b: &[&str]) -> usize {
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[start..], &b[start..]);
    let end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    strsim::generic_levenshtein(&a[..a.len() - end].to_vec(), &b[..b.len() - end].to_vec())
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
