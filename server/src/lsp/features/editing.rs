//! Help with writing: completion, signatures and rename.

use hindsight_syntax::TextRange;
use hindsight_typeck::SymbolKind;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::ide;
use crate::ide::completion::Completion;
use crate::lines::ColumnUnit;
use crate::lsp::session::Session;

const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(in crate::lsp) fn completion(
    session: &mut Session,
    params: &CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let place = &params.text_document_position;
    if let Some(view) = session.dune_view(&place.text_document.uri) {
        return Ok(super::dune::completion(&view, place.position));
    }
    session.at(place, |view, offset| {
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
        let whole = Range::new(
            range.start,
            view.range(TextRange::empty(ide::completion::word_end(view.text(), offset))).end,
        );
        let takes_both = view
            .client
            .text(|it| it.completion.as_ref()?.completion_item.as_ref()?.insert_replace_support);
        // In the middle of a word, the rest of it is replaced, unless the client lets the user choose.
        let edit = |new_text: String| match takes_both {
            _ if found.range.is_empty() || whole == range => TextEdit::new(range, new_text).into(),
            Some(true) => InsertReplaceEdit { new_text, insert: range, replace: whole }.into(),
            _ => TextEdit::new(whole, new_text).into(),
        };
        let item = |(rank, it): (usize, Completion)| CompletionItem {
            label: it.name().into(),
            text_edit: Some(edit(it.label)),
            kind: Some(completion_kind(it.kind)),
            detail: it.ty,
            documentation: it.doc.map(|it| view.client.documentation(&it, formats)),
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
            documentation: found.doc.as_ref().map(|it| view.client.documentation(it, formats)),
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
    let gap = session.load_dependents(&params.text_document_position.text_document.uri)?;
    let renamed = session.at(&params.text_document_position, |view, offset| {
        let changes = ide::rename::rename(view.project, view.file, offset, &params.new_name);
        if let (Some(gap), Ok(_)) = (gap, &changes)
            && let target = ide::rename::prepare(view.project, view.file, offset).ok()?
            && !ide::rename::is_local(view.project, &target)
        {
            return Some(Err(refused(format!(
                "{gap}, so some uses of `{}` might be missed",
                target.name
            ))));
        }
        changes.map(|it| view.workspace_edit(it)).map_err(refused).transpose()
    });
    renamed?.transpose()
}

fn refused(refusal: impl ToString) -> Error {
    Error { code: REQUEST_FAILED, message: refusal.to_string().into(), data: None }
}
