//! Indenting a document, a range, or the line that is being typed. None of it waits for a check.

use hindsight_syntax::{self as syntax, Source};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide::indent::{self, Blanks, Style};
use crate::lsp::convert::View;
use crate::lsp::session::Session;

pub(in crate::lsp) fn document(
    session: &mut Session,
    params: &DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    let name = session.documents.name_on_disk(&params.text_document.uri);
    if name.is_some_and(|it| session.documents.workspace.is_left_to_ocamlformat(&it)) {
        return Ok(None);
    }
    Ok(edits(session, &params.text_document, |_, source| {
        indent::indent_all(source, style(&params.options))
    }))
}

pub(in crate::lsp) fn range(
    session: &mut Session,
    params: &DocumentRangeFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    Ok(edits(session, &params.text_document, |view, source| {
        // A selection of whole lines ends at the start of the next one.
        let Range { start, mut end } = params.range;
        if end.character == 0 && end.line > start.line {
            end = Position::new(end.line - 1, u32::MAX);
        }
        indent::indent(source, view.text_range(Range::new(start, end)), style(&params.options))
    }))
}

pub(in crate::lsp) fn on_type(
    session: &mut Session,
    params: &DocumentOnTypeFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    let TextDocumentPositionParams { text_document, position } = &params.text_document_position;
    Ok(edits(session, text_document, |view, source| {
        indent::after_typing(source, view.offset(*position), &params.ch, style(&params.options))
    }))
}

fn edits(
    session: &mut Session,
    document: &TextDocumentIdentifier,
    make: impl FnOnce(&View, &Source) -> Vec<syntax::TextEdit>,
) -> Option<Vec<TextEdit>> {
    let view = session
        .unchecked_view(&document.uri)
        .filter(|it| it.project.view(it.file).is_editable())?;
    let edits = make(&view, view.source()?).into_iter();
    Some(edits.map(|it| TextEdit::new(view.range(it.range), it.text)).collect())
}

fn style(options: &FormattingOptions) -> Style {
    Style::new(
        options.tab_size as usize,
        if options.insert_spaces { Blanks::Spaces } else { Blanks::Tabs },
    )
}
