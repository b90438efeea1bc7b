//! Code actions. Each is proposed from the syntax tree, and offered only if the checker finds that
//! it adds no error and changes no type.

mod annotate;
mod cases;
mod fill;
mod unused;

use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};
use hindsight_typeck::{Code, Diagnostic, FileId, Fix, Project};

use super::cursor;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Action {
    pub fix: Fix,
    /// The diagnostic that it fixes.
    pub diagnostic: Option<Diagnostic>,
}

/// The fixes of the diagnostics that touch `range`, likeliest first, and then the other actions.
pub fn actions(project: &Project, file: FileId, range: TextRange) -> Vec<Action> {
    let mut actions = Vec::new();
    let harmless =
        |fixes: Vec<Fix>| fixes.into_iter().filter(|it| project.is_harmless(file, &it.edits));
    for diagnostic in
        project.diagnostics(file).into_iter().filter(|it| it.range.intersect(range).is_some())
    {
        let context = ActionContext::at(project, file, diagnostic.range.start());
        let proposed = context.map(|it| it.fixes_for(&diagnostic)).unwrap_or_default();
        let fixes = diagnostic.fixes.iter().cloned().chain(harmless(proposed));
        actions.extend(fixes.map(|fix| Action { fix, diagnostic: Some(diagnostic.clone()) }));
    }
    if let Some(context) = ActionContext::at(project, file, range.start()) {
        let proposed =
            [context.annotate(), context.match_on_value()].into_iter().flatten().collect();
        actions.extend(harmless(proposed).map(|fix| Action { fix, diagnostic: None }));
    }
    actions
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
    fn at(project: &'a Project, file: FileId, offset: TextSize) -> Option<Self> {
        let source = project.source(file)?;
        let (token, start) = source.token_at(cursor::code_at(source, offset)?)?;
        Some(Self { project, file, text: source.text(), token, start })
    }

    fn fixes_for(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        match diagnostic.code {
            Code::NonExhaustiveMatch => Vec::from_iter(self.add_missing_cases()),
            Code::TypedHole => self.fill(),
            Code::UnusedCase => Vec::from_iter(self.remove_case()),
            Code::UnusedVariable => Vec::from_iter(self.remove_variable()),
            _ => Vec::new(),
        }
    }

    fn enclosing(&self, kinds: &[SyntaxKind]) -> Option<SyntaxNode> {
        self.token.parent_ancestors().find(|it| kinds.contains(&it.kind()))
    }

    fn range(&self, node: &SyntaxNode) -> TextRange {
        node.text_range() + self.start
    }

    /// A line break of the file's kind, and the indentation of the line that holds `offset`.
    fn new_line(&self, offset: TextSize) -> String {
        let line = self.text[..offset.into()].rsplit(['\n', '\r']).next().unwrap_or_default();
        let ending = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
        format!("{ending}{}", &line[..line.len() - line.trim_start().len()])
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

#[cfg(test)]
mod tests {
    use hindsight_syntax::TextEdit;

    use super::*;
    use crate::ide::fixture::Fixture;

    /// The text after the first action with `word` in its title, or else `-`.
    #[track_caller]
    pub(super) fn check(marked: &str, word: &str, expected: &str) {
        let it = Fixture::new(marked);
        let actions = actions(&it.project, it.file, TextRange::empty(it.cursor));
        let chosen = actions.iter().find(|it| it.fix.title.contains(word));
        let result =
            chosen.and_then(|action| TextEdit::apply(it.source().text(), &action.fix.edits));
        assert_eq!(result.as_deref().unwrap_or("-"), expected);
    }
}
