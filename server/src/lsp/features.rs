//! Each request: from its parameters to a function of [`ide`], and from that to its result.

use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::Fix;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::convert::{self, Client};
use super::session::Session;
use crate::lines::Unit;
use crate::{ide, show};

pub(super) fn initialize(session: &mut Session, params: &InitializeParams) -> InitializeResult {
    session.client = Client::new(params.capabilities.clone());
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..TextDocumentSyncOptions::default()
    };
    let capabilities = ServerCapabilities {
        position_encoding: Some(match session.client.unit {
            Unit::Byte => PositionEncodingKind::UTF8,
            _ => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(true.into()),
        ..ServerCapabilities::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").into());
    InitializeResult {
        capabilities,
        server_info: Some(ServerInfo { name: "hindsight".into(), version }),
    }
}

/// The request to be told of source files that change on disk, if the client takes one.
pub(super) fn file_watcher(session: &Session) -> Option<Registration> {
    let watching = session.client.capabilities.workspace.as_ref()?.did_change_watched_files?;
    watching.dynamic_registration?.then(|| Registration {
        id: "sources".into(),
        method: "workspace/didChangeWatchedFiles".into(),
        register_options: Some(json!({ "watchers": [{ "globPattern": "**/*.{ml,mli,hml}" }] })),
    })
}

pub(super) fn hover(session: &mut Session, params: &HoverParams) -> Result<Option<Hover>> {
    let TextDocumentPositionParams { text_document, position } =
        &params.text_document_position_params;
    let Some(view) = session.view(&text_document.uri)? else { return Ok(None) };
    let formats = view.client.text(|it| it.hover.as_ref()?.content_format.as_ref());
    Ok(ide::hover::hover(view.project, view.file, view.offset(*position)).map(|hover| Hover {
        contents: HoverContents::Markup(convert::markup(&hover.contents, formats)),
        range: Some(view.range(hover.range)),
    }))
}

pub(super) fn code_actions(
    session: &mut Session,
    params: &CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let Some(view) = session.view(&params.text_document.uri)? else { return Ok(None) };
    let (start, end) = (view.offset(params.range.start), view.offset(params.range.end));
    let mut actions = Vec::new();
    for diagnostic in view.project.diagnostics(view.file) {
        let is_near = diagnostic.range.start() <= end && start <= diagnostic.range.end();
        for (index, Fix { title, edits }) in diagnostic.fixes.iter().enumerate().filter(|_| is_near)
        {
            let edits =
                edits.iter().map(|edit| TextEdit::new(view.range(edit.range), edit.text.clone()));
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title: title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![view.diagnostic(&diagnostic)]),
                edit: Some(WorkspaceEdit::new(
                    [(params.text_document.uri.clone(), edits.collect())].into(),
                )),
                is_preferred: Some(index == 0),
                ..CodeAction::default()
            }));
        }
    }
    Ok(Some(actions))
}

/// The text of a file that a location with the library's scheme points into.
pub(super) fn library_file(uri: &Url) -> Result<Value> {
    let text = uri.as_str().strip_prefix(convert::LIBRARY).and_then(hindsight_typeck::library_text);
    Ok(
        json!({ "text": text.ok_or_else(|| Error::invalid_params("the library has no such file"))? }),
    )
}

/// The page for a selection, or for the definition around a cursor; or else why there is none.
pub(super) fn explain(session: &mut Session, params: &Location) -> Result<Value> {
    let Some(view) = session.view(&params.uri)? else { return Ok(Value::Null) };
    let selection = view.text_range(params.range);
    let text = &view.text()[selection];
    let blanks =
        [text.trim_start(), text.trim_end()].map(|rest| TextSize::of(text) - TextSize::of(rest));
    let start = selection.start() + blanks[0];
    Ok(
        match view
            .project
            .explain(view.file, TextRange::new(start, start.max(selection.end() - blanks[1])))
        {
            Ok(explanation) => json!({ "html": show::render(&explanation, show::Format::Html) }),
            Err(refusal) => json!({ "message": refusal.message }),
        },
    )
}
