//! Help with writing: completion, signatures, actions and rename.

use hindsight_typeck::SymbolKind;
use serde_json::json;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::ide;
use crate::ide::actions::Action;
use crate::ide::completion::Completion;
use crate::ide::rename::Refusal;
use crate::lines::ColumnUnit;
use crate::lsp::convert;
use crate::lsp::session::Session;

/// The command that makes an action's edit, for a client that takes only commands.
pub(in crate::lsp) const APPLY: &str = "hindsight.apply";

const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(in crate::lsp) fn completion(
    session: &mut Session,
    params: &CompletionParams,
) -> Result<Option<CompletionResponse>> {
    session.at(&params.text_document_position, |view, offset| {
        let found = ide::completion::complete_with(
            view.project,
            view.file,
            offset,
            &view.visible_modules(),
        )?;
        let formats = view.client.text(|it| {
            it.completion.as_ref()?.completion_item.as_ref()?.documentation_format.as_ref()
        });
        let range = view.range(found.range);
        let item =
            |(rank, Completion { label, kind, ty, doc }): (usize, Completion)| CompletionItem {
                text_edit: Some(TextEdit::new(range, label.clone()).into()),
                label,
                kind: Some(completion_kind(kind)),
                detail: ty,
                documentation: doc.map(|it| convert::documentation(&it, formats)),
                sort_text: Some(format!("{rank:04}")),
                ..CompletionItem::default()
            };
        let items = found.items.into_iter().enumerate().map(item).collect();
        Some(CompletionList { is_incomplete: !found.is_complete, items }.into())
    })
}

/// These are all in the first version of the protocol, so every client knows them.
fn completion_kind(kind: Option<SymbolKind>) -> CompletionItemKind {
    match kind {
        None => CompletionItemKind::KEYWORD,
        Some(SymbolKind::Value) => CompletionItemKind::VARIABLE,
        Some(SymbolKind::Function) => CompletionItemKind::FUNCTION,
        Some(SymbolKind::Constructor) => CompletionItemKind::CONSTRUCTOR,
        Some(SymbolKind::Field) => CompletionItemKind::FIELD,
        Some(SymbolKind::Type | SymbolKind::TypeVariable) => CompletionItemKind::CLASS,
        Some(SymbolKind::Module) => CompletionItemKind::MODULE,
        Some(SymbolKind::ModuleType) => CompletionItemKind::INTERFACE,
    }
}

pub(in crate::lsp) fn signature_help(
    session: &mut Session,
    params: &SignatureHelpParams,
) -> Result<Option<SignatureHelp>> {
    session.at(&params.text_document_position_params, |view, offset| {
        let found = ide::signature_help::signature_help(view.project, view.file, offset)?;
        let abilities =
            view.client.text(|it| it.signature_help.as_ref()?.signature_information.as_ref());
        let takes_offsets =
            abilities.and_then(|it| it.parameter_information.as_ref()?.label_offset_support);
        let column = |end: usize| match view.client.unit {
            ColumnUnit::Byte => end as u32,
            _ => found.label[..end].encode_utf16().count() as u32,
        };
        let parameter = |range: &std::ops::Range<usize>| ParameterInformation {
            label: match takes_offsets {
                Some(true) => {
                    ParameterLabel::LabelOffsets([column(range.start), column(range.end)])
                }
                _ => ParameterLabel::Simple(found.label[range.clone()].into()),
            },
            documentation: None,
        };
        let formats = abilities.and_then(|it| it.documentation_format.as_ref());
        let signature = SignatureInformation {
            label: found.label.clone(),
            documentation: found.doc.as_ref().map(|it| convert::documentation(it, formats)),
            parameters: Some(found.parameters.iter().map(parameter).collect()),
            active_parameter: None,
        };
        Some(SignatureHelp {
            signatures: vec![signature],
            active_signature: Some(0),
            active_parameter: Some(found.active as u32),
        })
    })
}

pub(in crate::lsp) fn code_actions(
    session: &mut Session,
    params: &CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    session.in_document(&params.text_document, |view| {
        let actions = ide::actions::actions(view.project, view.file, view.text_range(params.range));
        let convert = |Action { fix, diagnostic }: Action| {
            let kind = if diagnostic.is_some() {
                CodeActionKind::QUICKFIX
            } else {
                CodeActionKind::REFACTOR_REWRITE
            };
            let is_under = |it: &CodeActionKind| {
                it.as_str().is_empty()
                    || format!("{}.", kind.as_str()).starts_with(&format!("{}.", it.as_str()))
            };
            params
                .context
                .only
                .as_ref()
                .is_none_or(|only| only.iter().any(is_under))
                .then_some(())?;
            diagnostic.as_ref().is_none_or(|it| view.client.settings.shows(it)).then_some(())?;
            let is_first = diagnostic.as_ref().is_some_and(|it| it.fixes.first() == Some(&fix));
            let is_preferred = view
                .client
                .text(|it| it.code_action.as_ref()?.is_preferred_support)
                .filter(|&it| it)
                .map(|_| is_first);
            let edit = view.workspace_edit(vec![(view.file, fix.edits)])?;
            if !view.client.takes_literal_actions() {
                return Some(Command::new(fix.title, APPLY.into(), Some(vec![json!(edit)])).into());
            }
            let diagnostics = diagnostic.map(|it| vec![view.diagnostic(&it)]);
            Some(
                CodeAction {
                    title: fix.title,
                    kind: Some(kind),
                    diagnostics,
                    edit: Some(edit),
                    is_preferred,
                    ..CodeAction::default()
                }
                .into(),
            )
        };
        Some(actions.into_iter().filter_map(convert).collect())
    })
}

pub(in crate::lsp) fn edit_to_apply(mut params: ExecuteCommandParams) -> Result<WorkspaceEdit> {
    let edit = if params.command == APPLY { params.arguments.pop() } else { None };
    edit.and_then(|it| serde_json::from_value(it).ok())
        .ok_or_else(|| Error::invalid_params("no such command"))
}

pub(in crate::lsp) fn prepare_rename(
    session: &mut Session,
    params: &TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let prepared = session.at(params, |view, offset| {
        let name = ide::rename::prepare(view.project, view.file, offset);
        Some(name.map(|it| PrepareRenameResponse::Range(view.range(it.range))))
    });
    prepared?.transpose().map_err(refused)
}

pub(in crate::lsp) fn rename(
    session: &mut Session,
    params: &RenameParams,
) -> Result<Option<WorkspaceEdit>> {
    session.load_dependents(&params.text_document_position.text_document.uri)?;
    let renamed = session.at(&params.text_document_position, |view, offset| {
        let changes = ide::rename::rename(view.project, view.file, offset, &params.new_name);
        changes.map(|it| view.workspace_edit(it)).transpose()
    });
    renamed?.transpose().map_err(refused)
}

fn refused(refusal: Refusal) -> Error {
    Error { code: REQUEST_FAILED, message: refusal.to_string().into(), data: None }
}
