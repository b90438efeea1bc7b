//! Inlay hints: inferred types, and live values.

use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{Binder, Typing};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide;
use crate::lsp::convert::View;
use crate::lsp::session::Session;

pub(in crate::lsp) enum Hints {
    Ready(Option<Vec<InlayHint>>),
    /// They are to be asked for again when the live values have come.
    After(oneshot::Receiver<()>),
}

pub(in crate::lsp) fn inlay_hints(
    session: &mut Session,
    params: &InlayHintParams,
) -> Result<Hints> {
    if let Some(values) = session.await_values(&params.text_document.uri) {
        return Ok(Hints::After(values));
    }
    let hints = session.in_document(&params.text_document, |view| {
        let range = view.text_range(params.range);
        Some([types(view, range), values(view, range)].concat())
    });
    hints.map(Hints::Ready)
}

fn types(view: &View, range: TextRange) -> Vec<InlayHint> {
    let binders = view.client.settings.hints(view.client.text(|it| it.code_lens).is_some());
    let convert = |it: &Typing| {
        let is_guess = it.binder == Binder::TopLevel && view.checked().is_guess(it.range.start());
        let label = ide::inferred::hint(it) + if is_guess { " (a guess)" } else { "" };
        InlayHint { kind: Some(InlayHintKind::TYPE), ..hint(view, it.range.end(), label) }
    };
    ide::inferred::types(view.project, view.file, range, &binders).iter().map(convert).collect()
}

fn values(view: &View, range: TextRange) -> Vec<InlayHint> {
    let formats = view.client.text(|it| it.hover.as_ref()?.content_format.as_ref());
    let notes = view.findings().into_iter().flat_map(|it| &it.notes);
    let hints = notes.filter(|it| range.contains_inclusive(it.after)).map(|note| {
        let detail = (!note.detail.0.is_empty()).then(|| view.client.markup(&note.detail, formats));
        // The `;` or `;;` that ends a line stays with its code.
        let rest = view.text().get(note.after.into()..).unwrap_or_default();
        let code = rest.trim_start_matches([';', ' ', '\t']);
        let ending = rest[..rest.len() - code.len()].trim_end();
        let hint = hint(view, note.after + TextSize::of(ending), note.label.clone());
        InlayHint { tooltip: detail.map(InlayHintTooltip::MarkupContent), ..hint }
    });
    hints.collect()
}

fn hint(view: &View, offset: TextSize, label: String) -> InlayHint {
    InlayHint {
        position: view.range(TextRange::empty(offset)).end,
        label: label.into(),
        kind: None,
        padding_left: Some(true),
        padding_right: None,
        text_edits: None,
        tooltip: None,
        data: None,
    }
}
