//! The handlers that tower-lsp calls. Each hands its work to the worker before it first awaits.

use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::features;
use super::worker::Worker;

pub(super) struct Backend {
    pub(super) client: Client,
    pub(super) worker: Worker,
}

impl Backend {
    pub(super) async fn explain(&self, params: Location) -> Result<Value> {
        self.worker.ask(move |session| features::explain(session, &params)).await
    }

    pub(super) async fn library_file(&self, params: TextDocumentIdentifier) -> Result<Value> {
        features::library_file(&params.uri)
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.worker.ask(move |session| Ok(features::initialize(session, &params))).await
    }

    async fn initialized(&self, _: InitializedParams) {
        if let Ok(Some(registration)) =
            self.worker.ask(|session| Ok(features::file_watcher(session))).await
            && let Err(error) = self.client.register_capability(vec![registration]).await
        {
            tracing::warn!("the client will not watch files: {error}");
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.worker.ask(|_| Ok(())).await
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.worker.change(move |session| session.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.worker
            .change(move |session| session.edit(&params.text_document, params.content_changes));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.worker.change(move |session| session.saved(&params.text_document.uri));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.worker.change(move |session| session.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.worker.change(move |session| {
            params.changes.iter().for_each(|it| session.changed_on_disk(&it.uri))
        });
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.worker.ask(move |session| features::hover(session, &params)).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.worker.ask(move |session| features::code_actions(session, &params)).await
    }
}
