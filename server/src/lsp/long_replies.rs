//! Replies that grow with the file. tower-lsp would build each as a tree of JSON values before it is
//! written, which takes several times as long as working it out.
//!
//! So these requests reach tower-lsp under another name, and their handlers answer with a string,
//! which is the result's JSON.

use serde::Serialize;
use tower_lsp::jsonrpc::{Error, Response, Result};

pub(super) const COMPLETION: &str = "json:textDocument/completion";
pub(super) const FOLDS: &str = "json:textDocument/foldingRange";
pub(super) const LENSES: &str = "json:textDocument/codeLens";
pub(super) const SYMBOLS: &str = "json:textDocument/documentSymbol";
pub(super) const TOKENS: &str = "json:textDocument/semanticTokens/full";
pub(super) const TOKEN_CHANGES: &str = "json:textDocument/semanticTokens/full/delta";

/// The name under which a request is handled, if it is one of these.
pub(super) fn route(method: &str) -> Option<&'static str> {
    let all = [COMPLETION, FOLDS, LENSES, SYMBOLS, TOKENS, TOKEN_CHANGES];
    all.into_iter().find(|it| it.strip_prefix("json:") == Some(method))
}

pub(super) fn json(result: Result<impl Serialize>) -> Result<String> {
    serde_json::to_string(&result?).map_err(|_| Error::internal_error())
}

/// For a result that is JSON already.
pub(super) fn or_null(result: Result<Option<String>>) -> Result<String> {
    Ok(result?.unwrap_or_else(|| "null".into()))
}

/// The message for the reply of one of their handlers. `None` for an error, which is sent as usual.
pub(super) fn message(reply: &Response) -> Option<String> {
    let (result, id) = (reply.result()?.as_str()?, serde_json::to_string(reply.id()).ok()?);
    Some([r#"{"jsonrpc":"2.0","result":"#, result, r#","id":"#, &id, "}"].concat())
}
