//! Completion and fixes in a `dune` file.

use tower_lsp::lsp_types::*;

use super::actions::quick_fix;
use crate::lsp::convert::View;

pub(super) fn completion(view: &View, position: Position) -> Option<CompletionResponse> {
    let name = view.project.name(view.file)?;
    let (range, words) = view.workspace().dune_completions(name, view.offset(position))?;
    let item = |(rank, word): (usize, String)| CompletionItem {
        text_edit: Some(TextEdit::new(view.range(range), word.clone()).into()),
        label: word,
        kind: Some(CompletionItemKind::KEYWORD),
        sort_text: Some(format!("{rank:04}")),
        ..CompletionItem::default()
    };
    Some(Vec::from_iter(words.into_iter().enumerate().map(item)).into())
}

pub(super) fn fixes(view: &View, range: Range) -> Vec<CodeAction> {
    let (range, mut actions) = (view.text_range(range), Vec::new());
    for problem in view.dune_problems().iter().filter(|it| it.range.intersect(range).is_some()) {
        actions.extend(problem.fixes.iter().filter_map(|it| quick_fix(view, it.clone(), problem)));
    }
    actions
}
