//! Code actions. Each is proposed from the syntax tree, and offered only if the checker finds that
//! it adds no error. Only a removal may change a type that other code can see.

mod annotate;
mod cases;
mod extract;
mod fill;
mod inline;
mod members;
mod order;
pub(crate) mod other_files;
mod rewrite;
mod unused;
mod warnings;

use std::cell::OnceCell;

use hindsight_syntax::text::{insert, new_line, replace, starts_line};
use hindsight_syntax::{Source, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};
use hindsight_typeck::{
    Accepts, Code, Diagnostic, Effects, FileId, FileView, Fix, Names, Project, Reported, TypedNode,
    Types,
};

pub(crate) use self::extract::{EXTRACT_FUNCTION, FUNCTION_NAME};
use super::cursor;

/// OCaml's numbers for the warnings that an attribute after a definition does not turn off. The 10 is
/// an error under `-strict-sequence`.
const PAST_ATTRIBUTES: [u8; 3] = [5, 10, SHARED_NAME];
const SHARED_NAME: u8 = 30;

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
    let all = project.view(file).reported();
    for reported in all.iter().filter(|it| it.diagnostic.range.intersect(range).is_some()) {
        let action = |fix| Action { fix, diagnostic: Some(reported.diagnostic.clone()) };
        actions.extend(fixes(project, file, reported).into_iter().map(action));
    }
    if let Some(it) = ActionContext::at(project, file, range.start()) {
        // An annotation may write a type variable before the place where the user first has it.
        let annotation = Accepts { names: Names::MayChange, ..Accepts::WARNINGS };
        let proposed = [
            (it.annotate(), annotation),
            (it.write_cases(), Accepts::UNFINISHED),
            (it.match_on_value(), Accepts::UNFINISHED),
            (it.expand_wildcard(), Accepts::WARNINGS),
            (it.remove_rec(), Accepts::WARNINGS),
            (it.remove_open(), Accepts::WARNINGS),
        ];
        let fixes = proposed.into_iter().flat_map(|(fix, accepts)| it.checked(fix, accepts));
        for fix in fixes {
            if actions.iter().all(|it| it.fix != fix) {
                actions.push(Action { fix, diagnostic: None });
            }
        }
    }
    actions
}

/// A diagnostic's own fixes, and then those that are worked out only on request.
pub(crate) fn fixes(project: &Project, file: FileId, reported: &Reported) -> Vec<Fix> {
    let mut fixes = reported.diagnostic.fixes.clone();
    let Some(context) = ActionContext::at(project, file, reported.diagnostic.range.start()) else {
        return fixes;
    };
    fixes.extend(context.fixes_for(&reported.diagnostic));
    if fixes.is_empty()
        && reported.stops_build
        && let Some(number) = reported.number.filter(|it| !PAST_ATTRIBUTES.contains(it))
    {
        fixes.extend(context.checked(context.silence(number), Accepts::WARNINGS));
    }
    fixes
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
    proposed.into_iter().filter_map(|(kind, fix)| Some(Refactoring { fix: fix?, kind })).collect()
}

/// The token at which actions are asked for, and the file that it is in.
struct ActionContext<'a> {
    project: &'a Project,
    file: FileId,
    view: FileView<'a>,
    source: &'a Source,
    text: &'a str,
    token: SyntaxToken,
    /// The offset in the file of the token's item. The token's own range counts from there.
    start: TextSize,
    effects: OnceCell<Option<Effects<'a>>>,
}

impl<'a> ActionContext<'a> {
    /// After the last word of a line, as after `with `, the cursor is on that word.
    fn at(project: &'a Project, file: FileId, offset: TextSize) -> Option<Self> {
        let source = project.source(file)?;
        let before = source.text().get(..offset.into())?.trim_end_matches([' ', '\t']);
        let on_code = cursor::code_at(source, offset)
            .or_else(|| cursor::code_at(source, TextSize::of(before)));
        let (token, start) = source.token_at(on_code?)?;
        let (view, text, effects) = (project.view(file), source.text(), OnceCell::new());
        Some(Self { project, file, view, source, text, token, start, effects })
    }

    fn fixes_for(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        // With less code, a definition may have a more general type.
        let removal = Accepts { types: Types::MayChange, ..Accepts::WARNINGS };
        let quiet = Accepts { new_problem: &|_| false, names: Names::MayChange, ..removal };
        match diagnostic.code {
            Code::NonExhaustiveMatch => self.checked(self.add_missing_cases(), Accepts::UNFINISHED),
            Code::TypedHole => self.checked(self.fill(), Accepts::UNFINISHED),
            Code::MissingField => self.checked(self.add_missing_fields(), Accepts::UNFINISHED),
            Code::SignatureMismatch => Vec::from_iter(self.add_missing_members(diagnostic)),
            Code::UnboundName if diagnostic.fixes.is_empty() => {
                Vec::from_iter(self.view.add_to_parameter(diagnostic))
            }
            Code::UnusedCase => self.checked(self.remove_case(), removal),
            Code::UnusedVariable if diagnostic.fixes.is_empty() => {
                self.checked(self.remove_variable(), removal)
            }
            Code::UnusedRec => self.checked(self.remove_rec(), Accepts::WARNINGS),
            Code::UnusedOpen => self.checked(self.remove_open(), Accepts::WARNINGS),
            Code::UnusedDeclaration => self.checked(self.mark_unused(), removal),
            Code::RedundantCode => self.checked(self.remove_alternative(diagnostic.range), removal),
            Code::DiscardedResult if diagnostic.fixes.is_empty() => [
                self.checked(self.ignore_result(diagnostic.range), quiet),
                self.checked(self.add_argument(diagnostic.range), Accepts::UNFINISHED),
            ]
            .concat(),
            Code::AmbiguousGuard => self.checked(
                self.split_case(diagnostic.range),
                Accepts { names: Names::MayChange, ..Accepts::WARNINGS },
            ),
            Code::SharedName => {
                self.checked(self.silence_from_here(SHARED_NAME), Accepts::WARNINGS)
            }
            Code::StrictSequence => Vec::from_iter(self.ignore_open_statements(diagnostic)),
            Code::UnerasableOptional => self.checked(self.make_erasable(), quiet),
            _ => Vec::new(),
        }
    }

    fn checked(&self, fixes: impl IntoIterator<Item = Fix>, accepts: Accepts) -> Vec<Fix> {
        let is_accepted = |it: &Fix| self.view.try_edit(&it.edits[..].into(), accepts).is_ok();
        fixes.into_iter().filter(is_accepted).collect()
    }

    /// What `ask` says of an expression or a pattern.
    fn ask<T: Default>(&self, node: &SyntaxNode, ask: fn(TypedNode<'a>) -> T) -> T {
        self.view.node(self.range(node)).map(ask).unwrap_or_default()
    }

    fn effects(&self) -> Option<&Effects<'a>> {
        let offset = self.token.text_range().start() + self.start;
        self.effects.get_or_init(|| self.view.effects(offset)).as_ref()
    }

    fn enclosing(&self, kinds: &[SyntaxKind]) -> Option<SyntaxNode> {
        self.token.parent_ancestors().find(|it| kinds.contains(&it.kind()))
    }

    fn range(&self, node: &SyntaxNode) -> TextRange {
        node.text_range() + self.start
    }

    /// A line break of the file's kind, and the indentation of the line that holds `offset`.
    fn new_line(&self, offset: TextSize) -> String {
        new_line(self.text, offset)
    }

    fn starts_line(&self, offset: TextSize) -> bool {
        starts_line(self.text, offset)
    }

    /// `range` with its own comments: those on the lines just above it, and after it on its last line.
    fn with_comments(&self, range: TextRange) -> TextRange {
        cursor::with_comments(self.source, range)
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
    use hindsight_syntax::TextEdit;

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
