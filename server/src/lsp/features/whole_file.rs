//! Questions about a whole document: its symbols, folds, types and diagnostics.

use std::hash::BuildHasher;

use hindsight_typeck::{self as typeck, SymbolKind as Kind};
use rustc_hash::FxBuildHasher;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::ide;
use crate::ide::folding::Fold;
use crate::ide::symbols::Symbol;
use crate::lsp::chunks::Elements;
use crate::lsp::convert::View;
use crate::lsp::session::Session;

const SERVER_CANCELLED: ErrorCode = ErrorCode::ServerError(-32802);

const ENTRIES_IN_A_CHUNK: usize = 32;

const MAX_WORKSPACE_SYMBOLS: usize = 1_000;

/// These are all in the first version of the protocol, so every client knows them.
fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Value => SymbolKind::VARIABLE,
        Kind::Function => SymbolKind::FUNCTION,
        Kind::Constructor => SymbolKind::CONSTRUCTOR,
        Kind::Field => SymbolKind::FIELD,
        Kind::Type | Kind::TypeVariable => SymbolKind::CLASS,
        Kind::Module => SymbolKind::MODULE,
        Kind::ModuleType => SymbolKind::INTERFACE,
    }
}

/// As JSON.
pub(in crate::lsp) fn document_symbols(
    session: &mut Session,
    params: &DocumentSymbolParams,
) -> Result<Option<String>> {
    session.with_answers(&params.text_document, |view, answers, is_interrupted| {
        let Some(source) = view.source() else { return Ok(Elements::join(&[])) };
        let is_nested = view
            .client
            .text(|it| it.document_symbol.as_ref()?.hierarchical_document_symbol_support);
        let count = source.entries().len();
        let chunks = (0..count).step_by(ENTRIES_IN_A_CHUNK).map(|first| {
            let last = count.min(first + ENTRIES_IN_A_CHUNK) - 1;
            // The same text parses in another way only if something later makes it an error.
            let errors =
                source.entries()[first..=last].iter().flat_map(|it| it.errors()).map(|it| it.range);
            (
                source.item_range(first).cover(source.item_range(last)),
                FxBuildHasher.hash_one(Vec::from_iter(errors)),
            )
        });
        let parts = answers.symbols.answer(view, chunks, is_interrupted, |range| {
            let outline = answers.outline.within(source, range);
            match is_nested {
                Some(true) => Elements::of(&nested(view, outline)),
                _ => Elements::of(&flat(view, &outline, "")),
            }
        })?;
        Ok(Elements::join(&parts))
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
        kind: symbol_kind(kind),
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
            kind: symbol_kind(it.kind),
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

/// As JSON.
pub(in crate::lsp) fn code_lenses(
    session: &mut Session,
    params: &CodeLensParams,
) -> Result<Option<String>> {
    session.with_answers(&params.text_document, |view, answers, is_interrupted| {
        let (project, file) = (view.project, view.file);
        let lens = |typeck::Typing { range, mut ty, .. }| {
            if project.view(file).is_guess(range.start()) {
                ty += " (a guess: this has an error)";
            }
            let command = Some(Command::new(ty, String::new(), None));
            CodeLens { range: view.range(range), command, data: None }
        };
        let chunks =
            if view.client.settings.code_lens { project.view(file).chunks() } else { Vec::new() };
        let chunks = chunks.iter().map(|it| (it.range, it.revision));
        let parts = answers.lenses.answer(view, chunks, is_interrupted, |range| {
            let types = ide::inferred::lenses(project, file, range).into_iter();
            Elements::of(&Vec::from_iter(
                types.filter(|it| range.contains(it.range.start())).map(lens),
            ))
        })?;
        Ok(Elements::join(&parts))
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
