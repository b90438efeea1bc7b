//! Code actions. Each is proposed from the syntax tree, and offered only if the checker finds that
//! it adds no error. Only a removal may change a type that other code can see.

mod annotate;
mod cases;
mod effects;
mod extract;
mod fill;
mod inline;
mod members;
mod rewrite;
mod unused;

use hindsight_syntax::text::{insert, line_break, line_start, replace, starts_line};
use hindsight_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize};
use hindsight_typeck::{Code, Diagnostic, FileId, Fix, Project};

use self::rewrite::Rewrite;
use super::cursor;
use super::draft::Draft;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Action {
    pub fix: Fix,
    /// The diagnostic that it fixes.
    pub diagnostic: Option<Diagnostic>,
}

/// A change that keeps the meaning of the program.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refactoring {
    pub fix: Fix,
    pub kind: RefactoringKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefactoringKind {
    Extract,
    Inline,
}

/// The fixes of the diagnostics that touch `range`, likeliest first, and then the other actions.
pub fn actions(project: &Project, file: FileId, range: TextRange) -> Vec<Action> {
    let mut actions = Vec::new();
    for diagnostic in
        project.diagnostics(file).into_iter().filter(|it| it.range.intersect(range).is_some())
    {
        let context = ActionContext::at(project, file, diagnostic.range.start());
        let proposed = context.map(|it| it.fixes_for(&diagnostic)).unwrap_or_default();
        let fixes = diagnostic.fixes.iter().cloned().chain(proposed);
        actions.extend(fixes.map(|fix| Action { fix, diagnostic: Some(diagnostic.clone()) }));
    }
    if let Some(it) = ActionContext::at(project, file, range.start()) {
        let local = [it.write_cases(), it.match_on_value(), it.expand_wildcard(), it.remove_rec()];
        let local = local.into_iter().flatten().filter(|fix| it.is_harmless(fix));
        let fixes = it
            .annotate()
            .filter(|fix| it.keeps_signature(fix))
            .into_iter()
            .chain(local)
            .chain(it.remove_open());
        actions.extend(fixes.map(|fix| Action { fix, diagnostic: None }));
    }
    actions
}

/// Extracts the expression that is selected, or inlines the variable at the cursor.
pub fn refactorings(project: &Project, file: FileId, range: TextRange) -> Vec<Refactoring> {
    let range = project.source(file).map_or(range, |it| cursor::trimmed(it.text(), range));
    let Some(context) = ActionContext::at(project, file, range.start()) else { return Vec::new() };
    let proposed = [
        (RefactoringKind::Extract, context.extract_variable(range)),
        (RefactoringKind::Extract, context.extract_function(range)),
        (RefactoringKind::Inline, context.inline(range)),
    ];
    let checked = |(kind, rewrite): (_, Option<Rewrite>)| {
        Some(Refactoring { fix: rewrite?.checked(project, file)?, kind })
    };
    proposed.into_iter().filter_map(checked).collect()
}

/// The token at which actions are asked for, and the file that it is in.
struct ActionContext<'a> {
    project: &'a Project,
    file: FileId,
    text: &'a str,
    token: SyntaxToken,
    /// The offset in the file of the token's item. The token's own range counts from there.
    start: TextSize,
}

impl<'a> ActionContext<'a> {
    /// After the last word of a line, as after `with `, the cursor is on that word.
    fn at(project: &'a Project, file: FileId, offset: TextSize) -> Option<Self> {
        let source = project.source(file)?;
        let before = source.text().get(..offset.into())?.trim_end_matches([' ', '\t']);
        let on_code = cursor::code_at(source, offset)
            .or_else(|| cursor::code_at(source, TextSize::of(before)));
        let (token, start) = source.token_at(on_code?)?;
        Some(Self { project, file, text: source.text(), token, start })
    }

    fn fixes_for(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        let harmless =
            |fixes: Vec<Fix>| fixes.into_iter().filter(|it| self.is_harmless(it)).collect();
        // With less code, a definition may have a more general type.
        let removal = |fix: Option<Fix>| {
            Vec::from_iter(fix.filter(|it| self.is_harmless(it) || self.draft(&it.edits).is_some()))
        };
        match diagnostic.code {
            Code::NonExhaustiveMatch => harmless(Vec::from_iter(self.add_missing_cases())),
            Code::TypedHole => harmless(self.fill()),
            Code::MissingField => harmless(Vec::from_iter(self.add_missing_fields())),
            Code::SignatureMismatch => Vec::from_iter(self.add_missing_members(diagnostic)),
            Code::UnusedCase => removal(self.remove_case()),
            Code::UnusedVariable => removal(self.remove_variable()),
            _ => Vec::new(),
        }
    }

    /// A quick test, of the one definition that is edited. A comment after a definition is not part
    /// of it, so text that goes after a comment is tried before it.
    fn is_harmless(&self, fix: &Fix) -> bool {
        let before_comments = |edit: &TextEdit| {
            let offset = edit.range.start();
            if edit.range.is_empty()
                && self.text[..offset.into()].ends_with("*)")
                && let Some(source) = self.project.source(self.file)
                && let Some((token, start)) = cursor::last_token_before(source, offset)
            {
                return insert(token.text_range().end() + start, &edit.text);
            }
            edit.clone()
        };
        let edits: Vec<TextEdit> = fix.edits.iter().map(before_comments).collect();
        self.project.is_harmless(self.file, &edits)
    }

    /// The whole file after the `edits`, if that has no new error.
    fn draft(&self, edits: &[TextEdit]) -> Option<Draft<'a>> {
        Draft::without_new_errors(self.project, self.file, edits)
    }

    /// An annotation may solve a weak variable sooner, which only the whole file shows to be harmless.
    fn keeps_signature(&self, fix: &Fix) -> bool {
        let is_kept =
            |it: Draft| it.project.signature(it.file) == self.project.signature(self.file);
        self.is_harmless(fix) || self.draft(&fix.edits).is_some_and(is_kept)
    }

    fn enclosing(&self, kinds: &[SyntaxKind]) -> Option<SyntaxNode> {
        self.token.parent_ancestors().find(|it| kinds.contains(&it.kind()))
    }

    fn range(&self, node: &SyntaxNode) -> TextRange {
        node.text_range() + self.start
    }

    /// A line break of the file's kind, and the indentation of the line that holds `offset`.
    fn new_line(&self, offset: TextSize) -> String {
        let line = &self.text[TextRange::new(line_start(self.text, offset), offset)];
        format!("{}{}", line_break(self.text), &line[..line.len() - line.trim_start().len()])
    }

    fn starts_line(&self, offset: TextSize) -> bool {
        starts_line(self.text, offset)
    }

    /// `range` with its own comments: those on the lines just above it, and after it on its last line.
    fn with_comments(&self, range: TextRange) -> TextRange {
        self.project.source(self.file).map_or(range, |it| cursor::with_comments(it, range))
    }
}

/// Whether a `match` or a `fun` in place of `expr` would need no parentheses, as nothing follows
/// that it could swallow.
fn is_last(expr: &SyntaxNode) -> bool {
    let Some(parent) = expr.parent() else { return true };
    match parent.kind() {
        SyntaxKind::Binding | SyntaxKind::ParenExpr | SyntaxKind::ExprItem => true,
        SyntaxKind::FunExpr
        | SyntaxKind::LambdaExpr
        | SyntaxKind::LetExpr
        | SyntaxKind::LetItemExpr => is_last(&parent),
        _ => false,
    }
}

/// Whether `expr` ends in a node of one of these `kinds`.
fn ends_in(expr: &SyntaxNode, kinds: &[SyntaxKind]) -> bool {
    let end = expr.text_range().end();
    let spine = std::iter::successors(Some(expr.clone()), SyntaxNode::last_child);
    spine.take_while(|it| it.text_range().end() == end).any(|it| kinds.contains(&it.kind()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    /// The text after the first action with `word` in its title, or else `-`. A second `$` ends a
    /// selection.
    #[track_caller]
    pub(super) fn check(marked: &str, word: &str, expected: &str) {
        let end = marked.rfind('$').filter(|&it| Some(it) != marked.find('$'));
        let it = Fixture::new(
            &end.map_or(marked.into(), |at| [&marked[..at], &marked[at + 1..]].concat()),
        );
        let range =
            TextRange::new(it.cursor, end.map_or(it.cursor, |at| TextSize::new(at as u32 - 1)));
        let fixes = actions(&it.project, it.file, range).into_iter().map(|it| it.fix);
        let mut fixes =
            fixes.chain(refactorings(&it.project, it.file, range).into_iter().map(|it| it.fix));
        let chosen = fixes.find(|it| it.title.contains(word));
        let result = chosen.and_then(|fix| TextEdit::apply(it.source().text(), &fix.edits));
        assert_eq!(result.as_deref().unwrap_or("-"), expected);
    }
}
