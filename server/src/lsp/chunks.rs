//! Answers about a whole document, worked out a chunk at a time. An edit within a line leaves every
//! other chunk's answer as it was, so those are kept.

use std::hash::BuildHasher;
use std::rc::Rc;

use hindsight_syntax::TextRange;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::Serialize;
use tower_lsp::jsonrpc::{Error, Result};

use super::convert::View;

/// The answers of the last request, by a hash of all that each depends on.
pub(super) struct Chunks<T>(FxHashMap<u64, Rc<T>>);

impl<T> Default for Chunks<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T> Chunks<T> {
    /// The answer for each chunk, which is given as its range and the revision of its meaning.
    pub(super) fn answer(
        &mut self,
        view: &View,
        chunks: impl Iterator<Item = (TextRange, u64)>,
        is_interrupted: impl Fn() -> bool,
        mut work_out: impl FnMut(TextRange) -> T,
    ) -> Result<Vec<Rc<T>>> {
        let mut answers = Vec::new();
        for (range, revision) in chunks {
            let start = view.range(TextRange::empty(range.start())).start;
            let key = FxBuildHasher.hash_one((
                &view.text()[range],
                start.line,
                start.character,
                revision,
            ));
            let answer = match self.0.get(&key) {
                Some(known) => known.clone(),
                None if is_interrupted() => return Err(Error::content_modified()),
                None => Rc::new(work_out(range)),
            };
            answers.push((key, answer));
        }
        self.0 = answers.iter().cloned().collect();
        Ok(answers.into_iter().map(|(_, answer)| answer).collect())
    }
}

/// Part of a JSON array: its elements, with commas between them.
pub(super) struct Elements(String);

impl Elements {
    pub(super) fn of(items: &[impl Serialize]) -> Self {
        let array = serde_json::to_string(items).unwrap_or_default();
        Self(array.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or_default().into())
    }

    pub(super) fn join(parts: &[Rc<Self>]) -> String {
        let parts = parts.iter().filter(|it| !it.0.is_empty()).flat_map(|it| [",", &it.0]);
        Vec::from_iter(["["].into_iter().chain(parts.skip(1)).chain(["]"])).concat()
    }
}
