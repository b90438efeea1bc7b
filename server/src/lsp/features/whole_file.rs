//! Questions about a whole document: its symbols, folds, colours, types and diagnostics.

use hindsight_syntax::TextRange;
use hindsight_typeck::{self as typeck, SymbolKind as Kind};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::ide;
use crate::ide::folding::Fold;
use crate::ide::symbols::Symbol;
use crate::lsp::convert::View;
use crate::lsp::session::Session;

const SERVER_CANCELLED: ErrorCode = ErrorCode::ServerError(-32802);

const MAX_WORKSPACE_SYMBOLS: usize = 1_000;

/// What each kind of name is called in semantic tokens and in an outline. The latter are from
/// the first version of the protocol, so every client knows them.
const KINDS: [(Kind, SemanticTokenType, SymbolKind); 8] = [
    (Kind::Value, SemanticTokenType::VARIABLE, SymbolKind::VARIABLE),
    (Kind::Function, SemanticTokenType::FUNCTION, SymbolKind::FUNCTION),
    (Kind::Constructor, SemanticTokenType::ENUM_MEMBER, SymbolKind::CONSTRUCTOR),
    (Kind::Field, SemanticTokenType::PROPERTY, SymbolKind::FIELD),
    (Kind::Type, SemanticTokenType::TYPE, SymbolKind::CLASS),
    (Kind::TypeVariable, SemanticTokenType::TYPE_PARAMETER, SymbolKind::CLASS),
    (Kind::Module, SemanticTokenType::NAMESPACE, SymbolKind::MODULE),
    (Kind::ModuleType, SemanticTokenType::INTERFACE, SymbolKind::INTERFACE),
];

fn index_of(kind: Kind) -> usize {
    KINDS.iter().position(|(it, ..)| *it == kind).unwrap_or_default()
}

pub(in crate::lsp) fn document_symbols(
    session: &mut Session,
    params: &DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    session.in_document(&params.text_document, |view| {
        let outline = ide::symbols::outline(view.source()?);
        Some(
            match view
                .client
                .text(|it| it.document_symbol.as_ref()?.hierarchical_document_symbol_support)
            {
                Some(true) => nested(view, outline).into(),
                _ => flat(view, &outline, "").into(),
            },
        )
    })
}

pub(in crate::lsp) fn workspace_symbols(
    session: &mut Session,
    params: &WorkspaceSymbolParams,
) -> Result<Option<Vec<SymbolInformation>>> {
    let mut symbols = Vec::new();
    for view in session.all_files() {
        let outline = view.source().map(ide::symbols::outline).unwrap_or_default();
        symbols.extend(flat(&view, &outline, &params.query));
    }
    symbols.sort_by_key(|it| it.name.len());
    symbols.truncate(MAX_WORKSPACE_SYMBOLS);
    Ok(Some(symbols))
}

#[expect(deprecated, reason = "the struct cannot be built without its deprecated field")]
fn nested(view: &View, symbols: Vec<Symbol>) -> Vec<DocumentSymbol> {
    let symbol = |Symbol { name, kind, range, name_range, children }| DocumentSymbol {
        name,
        kind: KINDS[index_of(kind)].2,
        range: view.range(range),
        selection_range: view.range(name_range),
        children: Some(nested(view, children)),
        detail: None,
        tags: None,
        deprecated: None,
    };
    symbols.into_iter().map(symbol).collect()
}

#[expect(deprecated, reason = "the struct cannot be built without its deprecated field")]
fn flat(view: &View, outline: &[Symbol], query: &str) -> Vec<SymbolInformation> {
    let symbol = |(it, container): (&Symbol, Option<&str>)| {
        Some(SymbolInformation {
            name: it.name.clone(),
            kind: KINDS[index_of(it.kind)].2,
            location: view.location(typeck::Location { file: view.file, range: it.range })?,
            container_name: container.map(String::from),
            tags: None,
            deprecated: None,
        })
    };
    let all = ide::symbols::flatten(outline).into_iter();
    all.filter(|(it, _)| ide::completion::has_in_order(&it.name, query))
        .filter_map(symbol)
        .collect()
}

pub(in crate::lsp) fn folding_ranges(
    session: &mut Session,
    params: &FoldingRangeParams,
) -> Result<Option<Vec<FoldingRange>>> {
    session.in_document(&params.text_document, |view| {
        let limit =
            view.client.text(|it| it.folding_range.as_ref()?.range_limit).unwrap_or(u32::MAX);
        let convert = |fold| {
            let (Fold::Code(range) | Fold::Comment(range)) = fold;
            let (Range { start, end }, is_comment) =
                (view.range(range), matches!(fold, Fold::Comment(_)));
            FoldingRange {
                start_line: start.line,
                end_line: end.line,
                kind: is_comment.then_some(FoldingRangeKind::Comment),
                ..FoldingRange::default()
            }
        };
        Some(
            ide::folding::folds(view.source()?)
                .into_iter()
                .take(limit as usize)
                .map(convert)
                .collect(),
        )
    })
}

pub(in crate::lsp) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: KINDS.map(|(_, it, _)| it).into(),
        token_modifiers: vec![
            SemanticTokenModifier::DECLARATION,
            SemanticTokenModifier::DEFAULT_LIBRARY,
        ],
    }
}

pub(in crate::lsp) fn all_tokens(
    session: &mut Session,
    params: &SemanticTokensParams,
) -> Result<Option<SemanticTokensResult>> {
    let mut last = Position::default();
    let data =
        session.in_chunks(&params.text_document, |view, range| tokens(view, range, &mut last))?;
    Ok(data.map(|data| SemanticTokens { result_id: None, data }.into()))
}

pub(in crate::lsp) fn tokens_in_range(
    session: &mut Session,
    params: &SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    session.in_document(&params.text_document, |view| {
        let data = tokens(view, view.text_range(params.range), &mut Position::default());
        Some(SemanticTokens { result_id: None, data }.into())
    })
}

/// The protocol gives each token's position relative to the previous one, which is at `last`.
fn tokens(view: &View, range: TextRange, last: &mut Position) -> Vec<SemanticToken> {
    let token = |name: typeck::Occurrence| {
        let Range { start, end } = view.range(name.range);
        let previous = std::mem::replace(last, start);
        SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character
                - if start.line == previous.line { previous.character } else { 0 },
            length: end.character.saturating_sub(start.character),
            token_type: index_of(name.kind) as u32,
            token_modifiers_bitset: u32::from(name.is_declaration)
                | u32::from(name.symbol.file().is_library()) << 1,
        }
    };
    ide::highlighting::names(view.project, view.file, range).into_iter().map(token).collect()
}

pub(in crate::lsp) fn code_lenses(
    session: &mut Session,
    params: &CodeLensParams,
) -> Result<Option<Vec<CodeLens>>> {
    session.in_chunks(&params.text_document, |view, range| {
        let is_on = view.client.settings.code_lens;
        let types = is_on.then(|| ide::inferred::lenses(view.project, view.file, range));
        let lens = |it: typeck::Typing| CodeLens {
            range: view.range(it.range),
            command: Some(Command::new(
                if view.project.is_guess(view.file, it.range.start()) {
                    format!("{} (a guess: this has an error)", it.ty)
                } else {
                    it.ty
                },
                String::new(),
                None,
            )),
            data: None,
        };
        types.into_iter().flatten().map(lens).collect()
    })
}

pub(in crate::lsp) fn inlay_hints(
    session: &mut Session,
    params: &InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    session.in_document(&params.text_document, |view| {
        let types = ide::inferred::types(
            view.project,
            view.file,
            view.text_range(params.range),
            &view.client.settings.hints(view.client.text(|it| it.code_lens).is_some()),
        );
        let hint = |it: &typeck::Typing| InlayHint {
            position: view.range(it.range).end,
            label: match it.binder {
                typeck::Binder::TopLevel if view.project.is_guess(view.file, it.range.start()) => {
                    format!("{} (a guess)", ide::inferred::hint(it)).into()
                }
                _ => ide::inferred::hint(it).into(),
            },
            kind: Some(InlayHintKind::TYPE),
            padding_left: Some(true),
            padding_right: None,
            text_edits: None,
            tooltip: None,
            data: None,
        };
        Some(types.iter().map(hint).collect())
    })
}

pub(in crate::lsp) fn diagnostics(
    session: &mut Session,
    params: &DocumentDiagnosticParams,
) -> Result<DocumentDiagnosticReportResult> {
    // The change that interrupted it may be to another file, so the client has to be told to retry.
    let ask_again = |error| Error {
        code: SERVER_CANCELLED,
        data: Some(serde_json::json!({ "retriggerRequest": true })),
        ..error
    };
    let items = session.diagnostics(&params.text_document.uri).map_err(ask_again)?;
    let report = FullDocumentDiagnosticReport { result_id: None, items };
    let related = RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: report,
    };
    Ok(DocumentDiagnosticReport::Full(related).into())
}
