//! Semantic tokens: all of a document's, those of a range, or how they differ from the last answer.

use std::hash::{Hash, Hasher};

use hindsight_syntax::TextRange;
use hindsight_typeck::{Occurrence, SymbolKind as Kind};
use rustc_hash::FxHasher;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide;
use crate::lsp::convert::View;
use crate::lsp::session::Session;

const KINDS: [(Kind, SemanticTokenType); 8] = [
    (Kind::Value, SemanticTokenType::VARIABLE),
    (Kind::Function, SemanticTokenType::FUNCTION),
    (Kind::Constructor, SemanticTokenType::ENUM_MEMBER),
    (Kind::Field, SemanticTokenType::PROPERTY),
    (Kind::Type, SemanticTokenType::TYPE),
    (Kind::TypeVariable, SemanticTokenType::TYPE_PARAMETER),
    (Kind::Module, SemanticTokenType::NAMESPACE),
    (Kind::ModuleType, SemanticTokenType::INTERFACE),
];

/// An edit counts in these, and not in tokens.
const NUMBERS_IN_A_TOKEN: u32 = 5;

pub(in crate::lsp) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: KINDS.map(|(_, it)| it).into(),
        token_modifiers: vec![
            SemanticTokenModifier::DECLARATION,
            SemanticTokenModifier::DEFAULT_LIBRARY,
        ],
    }
}

pub(in crate::lsp) fn all(
    session: &mut Session,
    params: &SemanticTokensParams,
) -> Result<Option<SemanticTokens>> {
    Ok(renew(session, &params.text_document)?.map(|(new, _)| new))
}

/// If the client's tokens are not the last that were sent, it gets them all.
pub(in crate::lsp) fn changes(
    session: &mut Session,
    params: &SemanticTokensDeltaParams,
) -> Result<Option<SemanticTokensFullDeltaResult>> {
    let Some((new, old)) = renew(session, &params.text_document)? else { return Ok(None) };
    Ok(Some(match old.result_id.as_ref() == Some(&params.previous_result_id) {
        true => SemanticTokensDelta {
            edits: Vec::from_iter(difference(&old.data, &new.data)),
            result_id: new.result_id,
        }
        .into(),
        false => new.into(),
    }))
}

pub(in crate::lsp) fn in_range(
    session: &mut Session,
    params: &SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    session.in_document(&params.text_document, |view| {
        let data = tokens(view, view.text_range(params.range), &mut Position::default());
        Some(SemanticTokens { result_id: None, data }.into())
    })
}

/// A document's tokens, and those that were last sent. The id of a result is its hash, so no other
/// result, even of an earlier server, can be mistaken for it.
fn renew(
    session: &mut Session,
    document: &TextDocumentIdentifier,
) -> Result<Option<(SemanticTokens, SemanticTokens)>> {
    let mut last = Position::default();
    let Some(data) = session.in_chunks(document, |view, range| tokens(view, range, &mut last))?
    else {
        return Ok(None);
    };
    let mut hasher = FxHasher::default();
    for it in &data {
        (it.delta_line, it.delta_start, it.length, it.token_type, it.token_modifiers_bitset)
            .hash(&mut hasher);
    }
    let new = SemanticTokens { result_id: Some(format!("{:x}", hasher.finish())), data };
    let open = session.documents.open.iter_mut().find(|it| it.uri == document.uri);
    let old = open.map(|it| std::mem::replace(&mut it.tokens, new.clone()));
    Ok(Some((new, old.unwrap_or_default())))
}

/// One edit, which leaves the common start and end alone.
fn difference(old: &[SemanticToken], new: &[SemanticToken]) -> Option<SemanticTokensEdit> {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[start..], &new[start..]);
    let end = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    (old != new).then(|| SemanticTokensEdit {
        start: start as u32 * NUMBERS_IN_A_TOKEN,
        delete_count: (old.len() - end) as u32 * NUMBERS_IN_A_TOKEN,
        data: Some(new[..new.len() - end].into()),
    })
}

/// The protocol gives each token's position relative to the previous one, which is at `last`.
fn tokens(view: &View, range: TextRange, last: &mut Position) -> Vec<SemanticToken> {
    let token = |name: Occurrence| {
        let Range { start, end } = view.range(name.range);
        let previous = std::mem::replace(last, start);
        SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character
                - if start.line == previous.line { previous.character } else { 0 },
            length: end.character.saturating_sub(start.character),
            token_type: KINDS.iter().position(|(it, _)| *it == name.kind).unwrap_or_default()
                as u32,
            token_modifiers_bitset: u32::from(name.is_declaration)
                | u32::from(name.symbol.file().is_library()) << 1,
        }
    };
    ide::highlighting::names(view.project, view.file, range).into_iter().map(token).collect()
}
