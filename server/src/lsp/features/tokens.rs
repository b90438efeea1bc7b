//! Semantic tokens: all of a document's, those of a range, or how they differ from the last answer.

use std::hash::{Hash, Hasher};

use hindsight_syntax::TextRange;
use hindsight_typeck::{Occurrence, SymbolKind as Kind};
use rustc_hash::FxHasher;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide;
use crate::lsp::chunks::Chunks;
use crate::lsp::convert::View;
use crate::lsp::long_replies::json;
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

/// What is kept of a document's tokens.
#[derive(Default)]
pub(in crate::lsp) struct Tokens {
    /// Each with the position of its last token. Its first counts from the start of the text.
    chunks: Chunks<(Vec<SemanticToken>, Position)>,
    sent: SemanticTokens,
}

/// As JSON.
pub(in crate::lsp) fn all(
    session: &mut Session,
    params: &SemanticTokensParams,
) -> Result<Option<String>> {
    session.with_answers(&params.text_document, |view, answers, is_interrupted| {
        answers.tokens.renew(view, is_interrupted)?;
        json(Ok(&answers.tokens.sent))
    })
}

/// As JSON. If the client's tokens are not the last that were sent, it gets them all.
pub(in crate::lsp) fn changes(
    session: &mut Session,
    params: &SemanticTokensDeltaParams,
) -> Result<Option<String>> {
    session.with_answers(&params.text_document, |view, answers, is_interrupted| {
        let (old, new) = (answers.tokens.renew(view, is_interrupted)?, &answers.tokens.sent);
        if old.result_id.as_ref() != Some(&params.previous_result_id) {
            return json(Ok(new));
        }
        let edits = Vec::from_iter(difference(&old.data, &new.data));
        json(Ok(SemanticTokensDelta { edits, result_id: new.result_id.clone() }))
    })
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

impl Tokens {
    /// Brings `sent` up to date, and returns what it was. The id of a result is its hash, so no other
    /// result, even of an earlier server, can be mistaken for it.
    fn renew(&mut self, view: &View, is_interrupted: &dyn Fn() -> bool) -> Result<SemanticTokens> {
        let chunks = view.checked().chunks().into_iter().map(|it| (it.range, it.revision));
        let parts = self.chunks.answer(view, chunks, is_interrupted, |range| {
            let mut last = Position::default();
            (tokens(view, range, &mut last), last)
        })?;
        let (mut data, mut previous) =
            (Vec::with_capacity(self.sent.data.len() + 64), Position::default());
        for (tokens, last) in parts.iter().map(|it| &**it) {
            if let [first, rest @ ..] = &tokens[..] {
                let (delta_line, delta_start) =
                    distance(previous, Position::new(first.delta_line, first.delta_start));
                data.push(SemanticToken { delta_line, delta_start, ..*first });
                data.extend_from_slice(rest);
                previous = *last;
            }
        }
        let mut hasher = FxHasher::default();
        for it in &data {
            (it.delta_line, it.delta_start, it.length, it.token_type, it.token_modifiers_bitset)
                .hash(&mut hasher);
        }
        let new = SemanticTokens { result_id: Some(format!("{:x}", hasher.finish())), data };
        Ok(std::mem::replace(&mut self.sent, new))
    }
}

/// In lines, and in columns from `from` if that is on the same line.
fn distance(from: Position, to: Position) -> (u32, u32) {
    (to.line - from.line, to.character - if to.line == from.line { from.character } else { 0 })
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
        let (delta_line, delta_start) = distance(std::mem::replace(last, start), start);
        SemanticToken {
            delta_line,
            delta_start,
            length: end.character.saturating_sub(start.character),
            token_type: KINDS.iter().position(|(it, _)| *it == name.kind).unwrap_or_default()
                as u32,
            token_modifiers_bitset: u32::from(name.is_declaration)
                | u32::from(name.symbol.file().is_library()) << 1,
        }
    };
    ide::highlighting::names(view.project, view.file, range).into_iter().map(token).collect()
}
