//! The places where a name may be used although no use of it is known. An edit that touches such a
//! name cannot be checked.

use hindsight_syntax::text::words;
use hindsight_syntax::{SyntaxKind, TextRange, TextSize};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Analysis;
use super::occurrences::mentioning;
use crate::diagnose::{Code, Edit};
use crate::driver::{FileView, Symbol};
use crate::hir::{NodeId, UncheckedKind};
use crate::infer::{Inference, ProblemKind};

impl FileView<'_> {
    /// Where this file has a word that is spelt `name`, and it is not known whether that refers to
    /// `symbol`. A deriver makes new names from those of a type, so it counts as such a use of them.
    pub fn uncertain_use(self, name: &str, symbol: Symbol) -> Option<TextRange> {
        let document = self.document()?;
        let everything = TextRange::up_to(TextSize::of(document.source.text()));
        self.unread_word(everything, |it| it == name).or_else(|| {
            // A structure's header and its footer each resolve only some of its names.
            let known: FxHashSet<_> = self.occurrences_of(name).iter().map(|it| it.range).collect();
            let analyses = mentioning(document, name).filter_map(|it| Analysis::of(document, it));
            let mut uses = analyses.flat_map(|it| {
                it.unresolved(name).chain(it.deriver_of(symbol)).collect::<Vec<_>>()
            });
            uses.find(|it| !known.contains(it))
        })
    }

    /// Where the definitions that an edit is in have one of its words, in text that is not read.
    pub(super) fn unread_near(self, edit: &Edit) -> Option<TextRange> {
        let document = self.document()?;
        let touched: FxHashSet<&str> =
            edit.removed_words(document.source.text()).chain(edit.written_words()).collect();
        let slots = edit
            .text_edits()
            .iter()
            .filter_map(|it| document.definitions_at(it.range.start()).first().copied());
        slots.dedup().find_map(|slot| {
            let range = document.range_of(document.definitions.get(slot)?);
            self.unread_word(range, |it| touched.contains(it))
        })
    }

    /// The first wanted word in `range` that is in text which is not read: the string of an extension,
    /// an attribute, a definition that is past a limit, or what the parser skipped.
    fn unread_word(self, range: TextRange, is_wanted: impl Fn(&str) -> bool) -> Option<TextRange> {
        let document = self.document()?;
        let has_error = |offset, code| {
            let slots = document.definitions_at(offset).into_iter();
            let mut drafts = slots
                .filter_map(|it| document.definitions.get(it))
                .flat_map(|it| &it.result.drafts);
            drafts.any(|it| it.diagnostic.is_error() && it.diagnostic.code == code)
        };
        let is_unread = |word: TextRange| {
            let (source, offset) = (&document.source, word.start());
            let (token, start) =
                source.token_at(offset).or_else(|| source.token_in_context(offset))?;
            let before =
                &token.text()[TextRange::up_to(offset - start - token.text_range().start())];
            Some(match token.kind() {
                SyntaxKind::String | SyntaxKind::QuotedString => {
                    token.parent_ancestors().any(|it| it.kind() == SyntaxKind::Extension)
                }
                SyntaxKind::QuotedExtension | SyntaxKind::Error => true,
                SyntaxKind::Attribute => may_be_code_after(before),
                SyntaxKind::LowerName | SyntaxKind::UpperName | SyntaxKind::TypeVariable => {
                    has_error(offset, Code::LimitExceeded)
                        || has_error(offset, Code::SyntaxError)
                            && self.occurrences(word).iter().all(|it| it.range != word)
                }
                _ => false,
            })
        };
        let wanted = words(&document.source.text()[range]).filter(|(_, word)| is_wanted(word));
        wanted.map(|(it, _)| it + range.start()).find(|&it| is_unread(it) == Some(true))
    }
}

/// Whether a word may be code, given the `start` of the attribute that it is in. A string is not, and
/// neither is anything in an attribute that the compiler itself reads.
fn may_be_code_after(start: &str) -> bool {
    const COMPILERS: &str = "ocaml alert inline inlined local poll specialise specialised tailcall";
    let name = words(start).next().map(|(_, name)| name);
    start.contains(char::is_whitespace)
        && !start.contains('"')
        && COMPILERS.split(' ').all(|it| Some(it) != name)
}

impl Analysis<'_> {
    /// The names of this spelling that refer to nothing, except those that are reported as unbound.
    fn unresolved(&self, name: &str) -> impl Iterator<Item = TextRange> {
        let Inference { facts, problems, .. } = &self.inference;
        let is_unbound = |id| {
            problems.iter().any(|it| {
                matches!(it.kind, ProblemKind::Unbound(..)) && it.node == NodeId::Name(id)
            })
        };
        let namesakes = self.body.names.iter().filter(move |(_, it)| it.as_str() == name);
        let unresolved = namesakes
            .filter(move |&(id, _)| !facts.resolutions.contains_idx(id) && !is_unbound(id));
        unresolved.map(|(id, _)| self.map.range(id) + self.start)
    }

    fn deriver_of(&self, Symbol(declared): Symbol) -> Option<TextRange> {
        let (deriver, _) =
            self.inference.facts.unchecked.iter().find(|it| it.1 == UncheckedKind::Deriving)?;
        (declared.definition == self.definition).then(|| self.map.range(*deriver) + self.start)
    }
}
