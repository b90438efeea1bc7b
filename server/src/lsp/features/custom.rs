//! Hindsight's own requests about a document, which are not part of the protocol.

use std::collections::BTreeSet;

use hindsight_syntax::{Source, TextRange, TextSize};
use hindsight_typeck::Host;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Range, Url};

use crate::ide;
use crate::lsp::library_files;
use crate::lsp::session::Session;
use crate::workspace::path;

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
    Ok(match view.checked().search(&params.query) {
        Ok(found) => json!({ "values": found.iter().map(value).collect::<Value>() }),
        Err(message) => json!({ "message": message }),
    })
}

/// The text of one of the library's files.
pub(in crate::lsp) fn library_file(session: &Session, uri: &Url) -> Result<Value> {
    let name = uri
        .path()
        .rsplit('/')
        .next()
        .filter(|_| library_files::is_library_file(session.documents.platform, uri));
    let text = name.and_then(hindsight_typeck::library_text);
    Ok(
        json!({ "text": text.ok_or_else(|| Error::invalid_params("the library has no such file"))? }),
    )
}

#[derive(Deserialize)]
pub(in crate::lsp) struct RangeParams {
    uri: Url,
    #[serde(default)]
    range: Range,
}

/// The range of the first hole after a selection.
pub(in crate::lsp) fn next_hole(session: &mut Session, params: &RangeParams) -> Option<Range> {
    let view = session.unchecked_view(&params.uri)?;
    Some(view.range(ide::holes::next_hole(view.source()?, view.text_range(params.range).end())?))
}

/// What to send to a toplevel for a selection or a cursor, or else why there is nothing.
pub(in crate::lsp) fn phrase(session: &mut Session, params: &RangeParams) -> Option<Value> {
    let view = session.unchecked_view(&params.uri)?;
    let (source, selection) = (view.source()?, view.text_range(params.range));
    let range = ide::running::phrase_range(source, selection).ok().map(|it| view.range(it));
    Some(match ide::running::phrase(source, selection) {
        Ok(text) => json!({ "text": text, "range": range }),
        Err(message) => json!({ "message": message }),
    })
}

/// What running a document takes: what Dune builds it into, or else the libraries to load and the
/// text of each of its files, with its own last.
pub(in crate::lsp) fn program(session: &mut Session, params: &RangeParams) -> Result<Value> {
    session.load_dependents(&params.uri)?;
    let Some(view) = session.view(&params.uri)? else { return Ok(Value::Null) };
    if let Some(target) = view.dune_target() {
        return Ok(json!({ "dune": target, "files": [], "libraries": [], "hasRequire": false }));
    }
    let named = |file| view.project.name(file).zip(view.project.source(file));
    let with_text = |(name, source): (&str, &Source)| {
        let text = match path::extension(name) {
            "mll" | "mly" => view.workspace().read(name),
            _ => ide::running::as_ocaml(source, TextRange::up_to(TextSize::of(source.text()))),
        };
        Some(json!({ "name": path::base_name(name), "text": text? }))
    };
    let (mut libraries, mut has_require) = (BTreeSet::new(), false);
    for (name, source) in view.checked().dependencies().into_iter().filter_map(named) {
        let modules = ide::running::modules_named(source);
        libraries
            .extend(modules.iter().filter_map(|it| view.workspace().library_to_load(name, it)));
        has_require |= ide::running::needs_findlib(source);
    }
    let files = ide::running::modules_used(view.project, view.file).into_iter().chain([view.file]);
    let files = Value::from_iter(files.filter_map(named).filter_map(with_text));
    Ok(json!({ "dune": null, "files": files, "libraries": libraries, "hasRequire": has_require }))
}
