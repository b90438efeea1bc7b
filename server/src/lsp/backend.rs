//! The handlers that tower-lsp calls. Each hands its work to the worker before it first awaits.

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use super::capabilities;
use super::features::hints::{self, Hints};
use super::features::{
    actions, custom, editing, formatting, navigation, pages, tokens, whole_file,
};
use super::long_replies::{self, json, or_null};
use super::session::Session;
use super::settings::Settings;
use super::worker::Worker;

pub(super) struct Backend {
    client: Client,
    worker: Worker,
}

impl Backend {
    pub(super) fn service(worker: Worker) -> (LspService<Self>, ClientSocket) {
        LspService::build(|client| Self { client, worker })
            .custom_method("workspace/textDocumentContent", Self::library_file)
            .custom_method("hindsight/explain", Self::explain)
            .custom_method("hindsight/trace", Self::trace)
            .custom_method("hindsight/unify", Self::unify)
            .custom_method("hindsight/exercises", Self::exercises)
            .custom_method("hindsight/search", Self::search)
            .custom_method("hindsight/nextHole", Self::next_hole)
            .custom_method("hindsight/phrase", Self::phrase)
            .custom_method("hindsight/program", Self::program)
            .custom_method(long_replies::COMPLETION, Self::completions)
            .custom_method(long_replies::FOLDS, Self::folds)
            .custom_method(long_replies::LENSES, Self::lenses)
            .custom_method(long_replies::SYMBOLS, Self::outline)
            .custom_method(long_replies::TOKENS, Self::tokens)
            .custom_method(long_replies::TOKEN_CHANGES, Self::token_changes)
            .finish()
    }

    async fn completions(&self, params: CompletionParams) -> Result<String> {
        self.worker.ask(move |session| json(editing::completion(session, &params))).await
    }

    async fn folds(&self, params: FoldingRangeParams) -> Result<String> {
        self.worker.ask(move |session| json(whole_file::folding_ranges(session, &params))).await
    }

    async fn lenses(&self, params: CodeLensParams) -> Result<String> {
        self.worker.ask(move |session| or_null(whole_file::code_lenses(session, &params))).await
    }

    async fn outline(&self, params: DocumentSymbolParams) -> Result<String> {
        self.worker
            .ask(move |session| or_null(whole_file::document_symbols(session, &params)))
            .await
    }

    async fn tokens(&self, params: SemanticTokensParams) -> Result<String> {
        self.worker.ask(move |session| or_null(tokens::all(session, &params))).await
    }

    async fn token_changes(&self, params: SemanticTokensDeltaParams) -> Result<String> {
        self.worker.ask(move |session| or_null(tokens::changes(session, &params))).await
    }

    async fn unify(&self, params: pages::UnifyParams) -> Result<Value> {
        self.worker.ask(move |_| pages::unify(&params)).await
    }

    async fn exercises(&self, params: pages::ExerciseParams) -> Result<Value> {
        self.worker.ask(move |_| pages::exercises(&params)).await
    }

    async fn explain(&self, params: pages::ExplainParams) -> Result<Value> {
        self.worker.ask(move |session| pages::explain(session, &params)).await
    }

    async fn trace(&self, params: pages::TraceParams) -> Result<Value> {
        self.worker.ask(move |session| pages::trace(session, &params)).await
    }

    async fn search(&self, params: custom::SearchParams) -> Result<Value> {
        self.worker.ask(move |session| custom::search(session, &params)).await
    }

    async fn next_hole(&self, params: custom::RangeParams) -> Result<Option<Range>> {
        self.worker.ask(move |session| Ok(custom::next_hole(session, &params))).await
    }

    async fn phrase(&self, params: custom::RangeParams) -> Result<Option<Value>> {
        self.worker.ask(move |session| Ok(custom::phrase(session, &params))).await
    }

    async fn program(&self, params: custom::RangeParams) -> Result<Value> {
        self.worker.ask(move |session| custom::program(session, &params)).await
    }

    async fn library_file(&self, params: TextDocumentIdentifier) -> Result<Value> {
        self.worker.ask(move |session| custom::library_file(session, &params.uri)).await
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.worker.ask(move |session| Ok(capabilities::initialize(session, &params))).await
    }

    async fn shutdown(&self) -> Result<()> {
        self.worker.ask(|_| Ok(())).await
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.worker.tell(move |session| session.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.worker
            .change(move |session| session.edit(&params.text_document, params.content_changes));
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.worker.tell(Session::saved);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.worker.tell(move |session| session.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.worker.tell(move |session| session.changed_on_disk(&params.changes));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if let Some(settings) = Settings::read(&params.settings["hindsight"]) {
            self.worker.tell(move |session| session.configure(settings));
        }
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.client.apply_edit(actions::edit_to_apply(params)?).await.map(|_| None)
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        self.worker.ask(move |session| whole_file::diagnostics(session, &params)).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.worker.ask(move |session| navigation::hover(session, &params)).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.worker.ask(move |session| navigation::definition(session, &params)).await
    }

    async fn goto_declaration(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.worker.ask(move |session| navigation::declaration(session, &params)).await
    }

    async fn goto_implementation(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.worker.ask(move |session| navigation::implementations(session, &params)).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.worker.ask(move |session| navigation::type_definition(session, &params)).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.worker.ask(move |session| navigation::references(session, &params)).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.worker.ask(move |session| navigation::highlights(session, &params)).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.worker.ask(move |session| navigation::selection_ranges(session, &params)).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.worker.ask(move |session| editing::signature_help(session, &params)).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.worker.ask(move |session| actions::code_actions(session, &params)).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.worker.ask(move |session| formatting::document(session, &params)).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.worker.ask(move |session| formatting::range(session, &params)).await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.worker.ask(move |session| formatting::on_type(session, &params)).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.worker.ask(move |session| editing::prepare_rename(session, &params)).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.worker.ask(move |session| editing::rename(session, &params)).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.worker.ask(move |session| whole_file::workspace_symbols(session, &params)).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.worker.ask(move |session| tokens::in_range(session, &params)).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        // To answer without the live values would make them blink at each edit.
        loop {
            let params = params.clone();
            match self.worker.ask(move |session| hints::inlay_hints(session, &params)).await? {
                Hints::Ready(hints) => return Ok(hints),
                Hints::After(values) => values.await.map_err(|_| Error::content_modified())?,
            }
        }
    }
}
