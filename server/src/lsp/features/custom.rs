//! Hindsight's own requests, which are not part of the protocol.

use hindsight_syntax::{TextRange, TextSize};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Location, Url};

use crate::lsp::convert;
use crate::lsp::session::Session;
use crate::{ide, show};

#[derive(Deserialize)]
pub(in crate::lsp) struct SearchParams {
    uri: Url,
    query: String,
}

/// The values in a document's scope that have a given type, or else what is wrong with that type.
pub(in crate::lsp) fn search(session: &mut Session, params: &SearchParams) -> Result<Value> {
    let Some(view) = session.view(&params.uri)? else { return Ok(Value::Null) };
    let value = |it: &hindsight_typeck::Suggestion| {
        let doc = it.symbol.and_then(|it| ide::docs::of(view.project, it)).map(|it| it.plain());
        json!({ "name": it.name, "type": it.ty, "doc": doc })
    };
    Ok(match view.project.search(view.file, &params.query) {
        Ok(found) => json!({ "values": found.iter().map(value).collect::<Value>() }),
        Err(message) => json!({ "message": message }),
    })
}

/// The text of one of the library's files.
pub(in crate::lsp) fn library_file(uri: &Url) -> Result<Value> {
    let text = uri.as_str().strip_prefix(convert::LIBRARY).and_then(hindsight_typeck::library_text);
    Ok(
        json!({ "text": text.ok_or_else(|| Error::invalid_params("the library has no such file"))? }),
    )
}

/// The HTML page that explains a selection or the definition at the cursor, or else why there is
/// none.
pub(in crate::lsp) fn explain(session: &mut Session, params: &Location) -> Result<Value> {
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
