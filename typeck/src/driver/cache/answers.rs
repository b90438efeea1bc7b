//! What editors have asked about one definition. It is kept until the definition is edited or checked
//! again, and its ranges count from the definition's start.

use std::cell::{Cell, OnceCell};
use std::hash::{Hash, Hasher};

use hindsight_syntax::{Source, TextRange, TextSize};
use rustc_hash::FxHasher;

use super::Definitions;
use crate::base::Slot;
use crate::driver::Occurrence;
use crate::hir::lower::Part;
use crate::types::Key;

const DEFINITIONS_IN_A_CHUNK: usize = 32;

#[derive(Default)]
pub(crate) struct Answers {
    /// When they were last discarded, by the clock of the file's definitions.
    since: u64,
    pub(crate) occurrences: OnceCell<Box<[Occurrence]>>,
    pub(crate) types: OnceCell<Box<ShownTypes>>,
    /// Whether `types` cannot be kept, since a later definition may solve a weak variable in them.
    pub(crate) has_weak_types: Cell<bool>,
}

/// The type of each variable that a definition binds, as its lens shows it.
pub(crate) struct ShownTypes {
    pub(crate) variables: Vec<(TextRange, String)>,
    /// The keys that printing looked up, since how a type is written depends on the scope.
    pub(crate) reads: Box<[Key]>,
}

/// Some consecutive definitions of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chunk {
    pub range: TextRange,
    /// While this and the text stay the same, so do the occurrences and the defined types in `range`.
    pub revision: u64,
}

impl Definitions {
    pub(super) fn discard_answers(&mut self, slot: Slot) {
        self.clock += 1;
        self.slots[slot].answers = Answers { since: self.clock, ..Answers::default() };
    }

    /// Chunks that cover the text, in order.
    pub(crate) fn chunks(&self, source: &Source) -> Vec<Chunk> {
        let mut start = TextSize::default();
        let chunk = |slots: &[Slot]| {
            let mut revision = FxHasher::default();
            // The footer of an open structure checks its signature, which may be written here.
            let open = self.headers_from(slots.last().and_then(|&it| self.slots[it].block));
            for slot in slots.iter().copied().chain(open.filter_map(|it| self.slots[it].footer)) {
                let definition = &self.slots[slot];
                let is_whole = definition.syntax.part == Part::Whole;
                (if is_whole { definition.answers.since } else { definition.checked_at })
                    .hash(&mut revision);
                definition
                    .answers
                    .has_weak_types
                    .get()
                    .then_some(self.revision)
                    .hash(&mut revision);
            }
            self.context.file.hash(&mut revision);
            let next =
                slots.last().and_then(|&it| self.order.get(self.slots[it].position as usize + 1));
            let end = next.map_or(TextSize::of(source.text()), |&it| self.place_of(it, source));
            Chunk {
                range: TextRange::new(std::mem::replace(&mut start, end), end),
                revision: revision.finish(),
            }
        };
        self.order.chunks(DEFINITIONS_IN_A_CHUNK).map(chunk).collect()
    }
}
