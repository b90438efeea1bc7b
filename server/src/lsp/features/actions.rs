//! Code actions: fixes, refactorings, and changes to the interface.

use hindsight_typeck::{self as typeck, Fix, ProjectFix};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::dune;
use crate::ide;
use crate::ide::actions::{Action, EXTRACT_FUNCTION, FUNCTION_NAME, RefactoringKind, other_files};
use crate::ide::interface::InterfaceChange;
use crate::lsp::convert::View;
use crate::lsp::session::Session;
use crate::lsp::uri;

/// The command that makes an action's edit, for a client that takes only commands.
pub(in crate::lsp) const APPLY: &str = "hindsight.apply";

const INTERFACE: CodeActionKind = CodeActionKind::new("source.interface");

pub(in crate::lsp) const KINDS: [CodeActionKind; 5] = [
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_REWRITE,
    CodeActionKind::REFACTOR_EXTRACT,
    CodeActionKind::REFACTOR_INLINE,
    INTERFACE,
];

pub(in crate::lsp) fn code_actions(
    session: &mut Session,
    params: &CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let uri = &params.text_document.uri;
    let mut actions = offered(session, params)?;
    // A new function could hide a name of a file that opens this one, so it is named to differ from
    // those of the neighbours. They are read only when that matters.
    if actions.iter().flatten().any(|it| it.title == EXTRACT_FUNCTION)
        && let Some(file) = session.documents.file_of(uri)
        && session.documents.read_neighbours_with(file, FUNCTION_NAME)
    {
        actions = offered(session, params)?;
    }
    if is_wanted(params, &CodeActionKind::QUICKFIX) {
        if let Some(view) = session.dune_view(uri) {
            actions = Some(dune::fixes(&view, params.range));
        } else if let Some(others) = &mut actions {
            let elsewhere = in_other_files(session, uri, params.range).unwrap_or_default();
            others.retain(|it| elsewhere.iter().all(|other| other.title != it.title));
            let is_fix = |it: &&CodeAction| it.kind == Some(CodeActionKind::QUICKFIX);
            let end_of_fixes = others.iter().take_while(is_fix).count();
            others.splice(end_of_fixes..end_of_fixes, elsewhere);
        }
    }
    let for_client = |action: CodeAction| match session.client.takes_literal_actions() {
        true => action.into(),
        false => Command::new(action.title, APPLY.into(), Some(vec![json!(action.edit)])).into(),
    };
    Ok(actions.map(|it| it.into_iter().map(for_client).collect()))
}

fn is_wanted(params: &CodeActionParams, kind: &CodeActionKind) -> bool {
    let is_under = |it: &CodeActionKind| {
        it.as_str().is_empty()
            || format!("{}.", kind.as_str()).starts_with(&format!("{}.", it.as_str()))
    };
    params.context.only.as_ref().is_none_or(|only| only.iter().any(is_under))
}

fn offered(session: &mut Session, params: &CodeActionParams) -> Result<Option<Vec<CodeAction>>> {
    let is_wanted = |kind: &CodeActionKind| is_wanted(params, kind);
    session.in_document(&params.text_document, |view| {
        let (project, file, range) = (view.project, view.file, view.text_range(params.range));
        let mut actions = Vec::new();
        for Action { fix, diagnostic } in ide::actions::actions(project, file, range) {
            match diagnostic {
                Some(it) if view.client.settings.shows(&it) => {
                    actions.extend(quick_fix(view, fix, &it))
                }
                Some(_) => {}
                None => actions.extend(in_file(view, fix, CodeActionKind::REFACTOR_REWRITE)),
            }
        }
        if is_wanted(&CodeActionKind::REFACTOR_EXTRACT)
            || is_wanted(&CodeActionKind::REFACTOR_INLINE)
        {
            for it in ide::actions::refactorings(project, file, range) {
                let kind = match it.kind {
                    RefactoringKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
                    RefactoringKind::Inline => CodeActionKind::REFACTOR_INLINE,
                };
                actions.extend(in_file(view, it.fix, kind));
            }
        }
        let item = ide::interface::update_item(project, file, range.start());
        actions
            .extend(item.and_then(|it| in_interface(view, it, CodeActionKind::REFACTOR_REWRITE)));
        // This checks the whole file again, so it is not worked out at every move of the cursor.
        let is_asked_for = params.context.only.is_some()
            || range.start() == 0.into()
                && params.context.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC);
        if is_asked_for && is_wanted(&INTERFACE) {
            actions.extend(
                ide::interface::update(project, file)
                    .and_then(|it| in_interface(view, it, INTERFACE)),
            );
        }
        actions.retain(|it| it.kind.as_ref().is_some_and(is_wanted));
        Some(actions)
    })
}

pub(super) fn quick_fix(
    view: &View,
    fix: Fix,
    diagnostic: &typeck::Diagnostic,
) -> Option<CodeAction> {
    let can_prefer =
        view.client.text(|it| it.code_action.as_ref()?.is_preferred_support) == Some(true);
    Some(CodeAction {
        is_preferred: can_prefer.then(|| diagnostic.fixes.first() == Some(&fix)),
        diagnostics: Some(vec![view.diagnostic(diagnostic)]),
        ..in_file(view, fix, CodeActionKind::QUICKFIX)?
    })
}

/// For each error at `range`, the fix that edits a `dune` file, an interface or another module.
fn in_other_files(session: &mut Session, uri: &Url, range: Range) -> Option<Vec<CodeAction>> {
    let view = session.view(uri).ok()??;
    let (file, range) = (view.file, view.text_range(range));
    let mut errors = view.checked().diagnostics();
    errors.retain(|it| it.is_error() && it.range.intersect(range).is_some());
    let action = |error: hindsight_typeck::Diagnostic| {
        let documents = &mut session.documents;
        let ProjectFix { title, edits, .. } =
            other_files::fix(&mut documents.project, &documents.workspace, file, &error)?;
        let view = View::new(&session.documents, file, &session.client);
        Some(CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![view.diagnostic(&error)]),
            edit: Some(view.workspace_edit(edits)?),
            ..CodeAction::default()
        })
    };
    Some(errors.into_iter().filter_map(action).collect())
}

fn in_file(view: &View, Fix { title, edits }: Fix, kind: CodeActionKind) -> Option<CodeAction> {
    let edit = Some(view.workspace_edit(vec![(view.file, edits)])?);
    Some(CodeAction { title, kind: Some(kind), edit, ..CodeAction::default() })
}

fn in_interface(
    view: &View,
    InterfaceChange { title, name, file, edits }: InterfaceChange,
    kind: CodeActionKind,
) -> Option<CodeAction> {
    let edit = match file {
        Some(file) => view.workspace_edit(vec![(file, edits)]),
        None => new_file(view, &name, edits.into_iter().map(|it| it.text).collect()),
    };
    Some(CodeAction { title, kind: Some(kind), edit: Some(edit?), ..CodeAction::default() })
}

/// `None` if the client cannot make a file, or if one of that name exists but could not be read.
fn new_file(view: &View, name: &str, text: String) -> Option<WorkspaceEdit> {
    let abilities = view.client.capabilities.workspace.as_ref()?.workspace_edit.as_ref()?;
    if !abilities.resource_operations.as_ref()?.contains(&ResourceOperationKind::Create)
        || view.workspace().exists(name)
    {
        return None;
    }
    let uri = uri::from_name(name)?;
    let create =
        ResourceOp::Create(CreateFile { uri: uri.clone(), options: None, annotation_id: None });
    let write = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version: None },
        edits: vec![OneOf::Left(TextEdit::new(Range::default(), text))],
    };
    let operations =
        vec![DocumentChangeOperation::Op(create), DocumentChangeOperation::Edit(write)];
    Some(WorkspaceEdit {
        document_changes: Some(DocumentChanges::Operations(operations)),
        ..WorkspaceEdit::default()
    })
}

pub(in crate::lsp) fn edit_to_apply(mut params: ExecuteCommandParams) -> Result<WorkspaceEdit> {
    let edit = if params.command == APPLY { params.arguments.pop() } else { None };
    edit.and_then(|it| serde_json::from_value(it).ok())
        .ok_or_else(|| Error::invalid_params("no such command"))
}
