//! Questions about the thing under the cursor.

use hindsight_syntax::TextRange;
use hindsight_typeck as typeck;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::pages::error_at;
use crate::ide;
use crate::ide::markup::{Block, Markup};
use crate::lsp::session::Session;

pub(in crate::lsp) fn hover(session: &mut Session, params: &HoverParams) -> Result<Option<Hover>> {
    session.load_implementation(&params.text_document_position_params)?;
    let error = session.at(&params.text_document_position_params, |view, offset| {
        let errors = view.checked().is_guess(offset).then(|| view.checked().diagnostics())?;
        Some((view.file, error_at(errors, TextRange::empty(offset))?))
    })?;
    let witness = error.and_then(|(file, error)| {
        Some((error.range, session.witness(file, &error, |it, _| it.message)?))
    });
    session.at(&params.text_document_position_params, |view, offset| {
        let formats = view.client.text(|it| it.hover.as_ref()?.content_format.as_ref());
        let empty = witness
            .as_ref()
            .map(|it| ide::hover::Hover { range: it.0, contents: Markup::default() });
        let mut hover = ide::hover::hover(view.project, view.file, offset).or(empty)?;
        hover
            .contents
            .0
            .splice(..0, witness.map(|it| Block::sentence(&format!("What goes wrong: {}.", it.1))));
        let value = view.findings().and_then(|it| it.values.iter().find(|it| it.0 == hover.range));
        hover.contents.0.extend(value.map(|it| Block::Code(it.1.clone())));
        Some(Hover {
            contents: HoverContents::Markup(view.client.markup(&hover.contents, formats)),
            range: Some(view.range(hover.range)),
        })
    })
}

pub(in crate::lsp) fn definition(
    session: &mut Session,
    params: &GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    session.load_implementation(&params.text_document_position_params)?;
    session.at(&params.text_document_position_params, |view, offset| {
        Some(view.location(ide::definition::definition(view.project, view.file, offset)?)?.into())
    })
}

pub(in crate::lsp) fn declaration(
    session: &mut Session,
    params: &GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    session.at(&params.text_document_position_params, |view, offset| {
        Some(view.location(ide::definition::declaration(view.project, view.file, offset)?)?.into())
    })
}

pub(in crate::lsp) fn implementations(
    session: &mut Session,
    params: &GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    session.load_dependents(&params.text_document_position_params.text_document.uri)?;
    session.at(&params.text_document_position_params, |view, offset| {
        let places = ide::definition::implementations(view.project, view.file, offset);
        Some(places.into_iter().filter_map(|it| view.location(it)).collect::<Vec<_>>().into())
    })
}

pub(in crate::lsp) fn type_definition(
    session: &mut Session,
    params: &GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    session.at(&params.text_document_position_params, |view, offset| {
        let places = ide::definition::type_definitions(view.project, view.file, offset);
        Some(places.into_iter().filter_map(|it| view.location(it)).collect::<Vec<_>>().into())
    })
}

pub(in crate::lsp) fn references(
    session: &mut Session,
    params: &ReferenceParams,
) -> Result<Option<Vec<Location>>> {
    session.load_dependents(&params.text_document_position.text_document.uri)?;
    session.at(&params.text_document_position, |view, offset| {
        let found = ide::references::references(view.project, view.file, offset).into_iter();
        let wanted =
            found.filter(|(_, it)| params.context.include_declaration || !it.is_declaration);
        wanted.map(|(file, it)| view.location(typeck::Location { file, range: it.range })).collect()
    })
}

pub(in crate::lsp) fn highlights(
    session: &mut Session,
    params: &DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    session.at(&params.text_document_position_params, |view, offset| {
        let highlight = |it: typeck::Occurrence| DocumentHighlight {
            range: view.range(it.range),
            kind: Some(if it.is_declaration {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            }),
        };
        Some(
            ide::references::highlights(view.project, view.file, offset)
                .into_iter()
                .map(highlight)
                .collect(),
        )
    })
}

pub(in crate::lsp) fn selection_ranges(
    session: &mut Session,
    params: &SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    session.in_document(&params.text_document, |view| {
        let chain = |&position: &Position| {
            let ranges =
                ide::selection::selections(view.source()?, view.offset(position)).into_iter();
            ranges.rfold(None, |parent, it| {
                Some(SelectionRange { range: view.range(it), parent: parent.map(Box::new) })
            })
        };
        params.positions.iter().map(chain).collect()
    })
}
