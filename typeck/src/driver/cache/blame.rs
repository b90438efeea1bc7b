//! Runs the search for blame and fixes on a definition when its diagnostics are first asked for,
//! and keeps the answer with its result.

use hindsight_syntax::SourceKind;

use super::{Definition, Definitions, TrackedScope};
use crate::base::Slot;
use crate::diagnose::blame::{Evidence, Model};
use crate::diagnose::{Draft, TrialContext, Written, blame, repair};
use crate::infer;
use crate::types::Key;

pub(crate) struct BlameResult {
    drafts: Vec<Draft>,
    /// The keys that the search looked up. A repair may use names that the definition does not.
    pub(super) reads: Box<[Key]>,
}

impl Definitions {
    /// A definition's diagnostics, each at its likeliest cause and with its fixes.
    pub(crate) fn blamed_drafts(
        &self,
        slot: Slot,
        kind: SourceKind,
        model: Option<&Model>,
    ) -> &[Draft] {
        let Definition { syntax, result, .. } = &self.slots[slot];
        let Some(cell) = &result.blame else { return &result.drafts };
        let search = || {
            let (drafts, reads) = self.with_trials(slot, kind, |trials| match &syntax.errors[..] {
                [] => blame::diagnose(trials, model.unwrap_or_else(|| Model::bundled())),
                errors => repair::syntax::diagnose(trials, &syntax.tree(), errors),
            });
            BlameResult { drafts, reads }
        };
        &cell.get_or_init(search).drafts
    }

    pub(crate) fn evidence(&self, slot: Slot, kind: SourceKind) -> Option<Evidence> {
        self.with_trials(slot, kind, blame::evidence).0
    }

    /// Checks a definition again and lets `work` try changes to it. Returns the keys read, too.
    fn with_trials<T>(
        &self,
        slot: Slot,
        kind: SourceKind,
        work: impl FnOnce(&mut TrialContext) -> T,
    ) -> (T, Box<[Key]>) {
        let definition = &self.slots[slot];
        let ((body, map), scope) =
            (definition.syntax.lower(), TrackedScope::before(self, definition));
        let written = Written::new(&body, map, definition.syntax.tree().to_string());
        let task = self.task(slot, &body, &scope);
        let inference = infer::check(task);
        let result = work(&mut TrialContext::new(task, &inference, &written, kind));
        (result, scope.reads.take().into_iter().collect())
    }
}
