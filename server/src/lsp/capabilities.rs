//! The reply to `initialize`: what the server offers, given the client's capabilities.

use tower_lsp::lsp_types::*;

use super::convert::Client;
use super::features::{actions, tokens};
use super::session::Session;
use super::settings::Settings;
use crate::ide::indent;
use crate::lines::ColumnUnit;

pub(super) fn initialize(session: &mut Session, params: &InitializeParams) -> InitializeResult {
    let settings =
        params.initialization_options.as_ref().and_then(Settings::read).unwrap_or_default();
    let folders = params.workspace_folders.iter().flatten().map(|it| &it.uri);
    let documents = &mut session.documents;
    let names = folders.chain(&params.root_uri).filter_map(|it| documents.name_on_disk(it));
    documents.roots = names.map(|it| documents.workspace.folder_spelling(&it)).collect();
    documents.roots.dedup();
    params.process_id.into_iter().for_each(|id| documents.platform.exit_with_process(id));
    session.client = Client::new(params.capabilities.clone(), &settings);
    session.configure(settings);
    let client = &session.client;
    let rename = match client.text(|it| it.rename.as_ref()?.prepare_support) {
        Some(true) => OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        }),
        _ => OneOf::Left(true),
    };
    let tokens = SemanticTokensOptions {
        legend: tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..Default::default()
    };
    let diagnostics = DiagnosticOptions { inter_file_dependencies: true, ..Default::default() };
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..TextDocumentSyncOptions::default()
    };
    let capabilities = ServerCapabilities {
        position_encoding: Some(match client.unit {
            ColumnUnit::Byte => PositionEncodingKind::UTF8,
            _ => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(match client.takes_literal_actions() {
            true => CodeActionOptions {
                code_action_kinds: Some(actions::KINDS.into()),
                ..Default::default()
            }
            .into(),
            false => true.into(),
        }),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: indent::TRIGGERS[0].into(),
            more_trigger_character: Some(
                indent::TRIGGERS[1..].iter().map(|&it| it.into()).collect(),
            ),
        }),
        declaration_provider: Some(DeclarationCapability::Simple(true)),
        implementation_provider: Some(true.into()),
        execute_command_provider: (!client.takes_literal_actions()).then(|| {
            ExecuteCommandOptions { commands: vec![actions::APPLY.into()], ..Default::default() }
        }),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into(), "~".into(), "?".into(), "`".into()]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec![" ".into()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        type_definition_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        rename_provider: Some(rename),
        diagnostic_provider: client
            .pulls_diagnostics
            .then_some(DiagnosticServerCapabilities::Options(diagnostics)),
        ..ServerCapabilities::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").into());
    InitializeResult {
        capabilities,
        server_info: Some(ServerInfo { name: "hindsight".into(), version }),
    }
}
