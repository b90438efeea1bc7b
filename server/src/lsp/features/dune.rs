//! Completion and fixes in a `dune` file, and the fix of a source file that edits one.

use hindsight_typeck::{Code, Fix};
use tower_lsp::lsp_types::*;

use super::actions::quick_fix;
use crate::lsp::convert::View;
use crate::lsp::session::Session;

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

/// For each module at `range` whose library is not listed, the action that lists it.
pub(super) fn listings(session: &mut Session, uri: &Url, range: Range) -> Option<Vec<CodeAction>> {
    let view = session.view(uri).ok()??;
    view.dune_target()?;
    let (file, range) = (view.file, view.text_range(range));
    let mut errors = view.checked().diagnostics();
    errors.retain(|it| it.code == Code::UnboundName && it.range.intersect(range).is_some());
    let with_fix = |error: hindsight_typeck::Diagnostic| {
        let (name, module) = (view.project.name(file)?, &view.text()[error.range]);
        Some((view.diagnostic(&error), view.workspace().listing_fix(name, module)?))
    };
    let found = Vec::from_iter(errors.into_iter().filter_map(with_fix));
    let action = |(diagnostic, (dune_file, Fix { title, edits })): (_, (String, _))| {
        let dune_file = session.documents.load(&dune_file)?;
        let view = View::new(&session.documents, file, &session.client);
        Some(CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic]),
            edit: Some(view.workspace_edit(vec![(dune_file, edits)])?),
            ..CodeAction::default()
        })
    };
    Some(found.into_iter().filter_map(action).collect())
}
