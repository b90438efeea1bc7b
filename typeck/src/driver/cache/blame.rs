//! The search for blame and fixes, which is done only for a definition whose diagnostics are asked
//! for, and then kept with its outcome.

use hindsight_syntax::{SourceKind, SyntaxNode};

use super::{Definitions, TrackedScope, visible};
use crate::base::Slot;
use crate::diagnose::blame::{Evidence, Model};
use crate::diagnose::wording::Wording;
use crate::diagnose::{Draft, TrialContext, blame, repair, wording};
use crate::hir::Parents;
use crate::infer;
use crate::infer::{Inference, lint};
use crate::types::{Key, Printer};

pub(crate) struct BlameResult {
    drafts: Vec<Draft>,
    /// A repair may use names that the definition does not.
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
        let definition = &self.slots[slot];
        let Some(blame) = &definition.result.blame else { return &definition.result.drafts };
        let make = || {
            let (drafts, reads) = self.on_bench(slot, kind, |trials, inference, tree, wording| {
                match &definition.syntax.errors[..] {
                    [] => blame::diagnose(
                        trials,
                        &inference.problems,
                        model.unwrap_or_else(|| Model::bundled()),
                        wording,
                    ),
                    errors => {
                        let with_fixes = |error| {
                            let mut draft = wording::syntax_error(error, self.context.file);
                            draft.diagnostic.fixes = repair::syntax::fixes(trials, tree, error);
                            draft
                        };
                        errors.iter().map(with_fixes).collect()
                    }
                }
            });
            BlameResult { drafts, reads }
        };
        &blame.get_or_init(make).drafts
    }

    pub(crate) fn evidence(&self, slot: Slot, kind: SourceKind) -> Option<Evidence> {
        self.on_bench(slot, kind, |trials, inference, _, _| {
            blame::evidence(trials, &inference.problems)
        })
        .0
    }

    fn on_bench<T>(
        &self,
        slot: Slot,
        kind: SourceKind,
        work: impl FnOnce(&mut TrialContext, &Inference, &SyntaxNode, &mut Wording) -> T,
    ) -> (T, Box<[Key]>) {
        let definition = &self.slots[slot];
        let ((body, map), tree) = (definition.syntax.lower(), definition.syntax.tree());
        let (scope, parents, text) =
            (TrackedScope::before(self, definition), Parents::of(&body), tree.to_string());
        let task = self.task(slot, &body, &scope);
        let mut inference = infer::infer(task);
        crate::infer::compare_with_hm(task, &mut inference);
        lint::warn(task, &mut inference);
        let visible = visible(&inference.exports, &scope);
        let printer = Printer::new(self.context.root.clone(), &visible);
        let mut wording = Wording {
            body: &body,
            map: &map,
            parents: &parents,
            text: &text,
            file: self.context.file,
            printer,
        };
        let result = work(
            &mut TrialContext::new(task, &map, &parents, &inference, &text, kind),
            &inference,
            &tree,
            &mut wording,
        );
        (result, scope.reads.take().into_iter().collect())
    }
}
