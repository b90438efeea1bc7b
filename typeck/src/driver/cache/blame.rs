//! Runs the search for blame and fixes on a definition when its diagnostics are first asked for,
//! and keeps the answer until the definition or one near it changes.

use std::hash::BuildHasher;
use std::rc::Rc;

use hindsight_syntax::{Source, TextRange, TextSize};
use rustc_hash::FxBuildHasher;

use super::nearby::Nearby;
use super::{Definitions, TrackedScope};
use crate::base::{Slot, limits};
use crate::diagnose::blame::{Evidence, Model};
use crate::diagnose::{self, Advice, CheckedItem, Draft, Passage, TrialContext, Written, blame};
use crate::hir::lower::Part;
use crate::infer::{self, Task};
use crate::types::Key;

/// A definition's diagnostics, each at its likeliest cause and with its fixes.
pub(crate) struct BlameResult {
    /// Their ranges count from the start of the nearby items.
    pub(crate) drafts: Vec<Draft>,
    /// The other definitions whose errors have the same cause.
    pub(crate) explains: Vec<Slot>,
    /// The keys that the search looked up. A repair may use names that the definition does not.
    pub(super) reads: Box<[Key]>,
    /// A hash of the text of the nearby items, of when each was checked, and of the other files
    /// that a trial can see.
    fingerprint: u64,
}

impl Definitions {
    /// The result of the search, and the offset in the file from which its ranges count. `None` if
    /// the definition is not one to search.
    pub(crate) fn blamed(
        &self,
        slot: Slot,
        source: &Source,
        model: Option<&Model>,
    ) -> Option<(Rc<BlameResult>, TextSize)> {
        let cell = self.slots[slot].result.blame.as_ref()?;
        let nearby = self.nearby(slot, source)?;
        let checks: Vec<u64> = nearby.definitions(self).map(|it| it.checked_at).collect();
        let fingerprint = FxBuildHasher.hash_one((
            &source.text()[nearby.range],
            checks,
            self.imports(),
            self.other_files_since,
            &nearby.defined_later,
        ));
        let known = cell.borrow().clone().filter(|it| it.fingerprint == fingerprint);
        let result = known.or_else(|| {
            let model = model.unwrap_or_else(|| Model::bundled());
            let (Advice { drafts, explains }, reads) =
                self.with_trials(&nearby, source, |trials| self.advise(slot, trials, model))?;
            let explains = explains.into_iter().map(|it| nearby.items[it].last).collect();
            Some(Rc::new(BlameResult { drafts, explains, reads, fingerprint }))
        })?;
        cell.replace(Some(result.clone()));
        Some((result, nearby.range.start()))
    }

    fn advise(&self, slot: Slot, trials: &mut TrialContext, model: &Model) -> Advice {
        let definition = &self.slots[slot];
        let mut drafts = definition.result.drafts.clone();
        drafts.iter_mut().for_each(|it| it.diagnostic.shift(trials.range().start()));
        match definition.syntax.part {
            _ if trials.task.has_syntax_error => diagnose::advise_on_syntax(trials, drafts),
            Part::Whole => diagnose::advise(trials, model),
            Part::Header | Part::Footer => diagnose::advise_on_module(trials, drafts),
        }
    }

    /// The input of the model, with the ranges of the file.
    pub(crate) fn evidence(&self, slot: Slot, source: &Source) -> Option<Evidence> {
        let nearby = self.nearby(slot, source)?;
        let mut evidence = self.with_trials(&nearby, source, blame::evidence)?.0?;
        let suspects = evidence.suspects.iter_mut().map(|it| &mut it.value);
        let edits = evidence.repairs.iter_mut().flat_map(|it| &mut it.value.1.edits);
        suspects.chain(edits.map(|it| &mut it.range)).for_each(|it| *it += nearby.range.start());
        Some(evidence)
    }

    /// Checks a definition again and lets `work` try changes to it. Returns the keys read, too.
    fn with_trials<T>(
        &self,
        nearby: &Nearby,
        source: &Source,
        work: impl FnOnce(&mut TrialContext) -> T,
    ) -> Option<(T, Box<[Key]>)> {
        let scope_of = |first: Slot| TrackedScope::for_trial(self, &self.slots[first]);
        let scopes: Vec<TrackedScope> = nearby.items.iter().map(|it| scope_of(it.first)).collect();
        let passage = self.passage(nearby, source, &scopes)?;
        let (body, map) = passage.lower(nearby.failing);
        let written = Written::new(&body, map, passage.source.text().into());
        let slot = nearby.items[nearby.failing].last;
        let task: Task = self.task(slot, &body, &scopes[nearby.failing]);
        let inference = infer::check(task);
        let result = work(&mut TrialContext::new(task, &inference, &written, &passage));
        Some((result, scopes.iter().flat_map(|it| it.reads.take()).collect()))
    }

    /// `None` if the failing item parses differently without the rest of the file.
    fn passage<'a>(
        &'a self,
        nearby: &Nearby,
        file: &Source,
        scopes: &'a [TrackedScope<'a>],
    ) -> Option<Passage<'a>> {
        let source = Source::parse(&file.text()[nearby.range], file.kind());
        let is_in_place = |(index, range): (usize, TextRange)| {
            source.item_range(index) + nearby.range.start() == range
        };
        let failing = &nearby.items[nearby.failing];
        let has_lost_its_error = !self.slots[failing.last].syntax.errors.is_empty()
            && source.entries().get(nearby.failing)?.errors().is_empty();
        if has_lost_its_error
            || usize::from(failing.range.len()) > limits::BLAMED_BYTES
            || source.entries().len() != nearby.items.len() + 1
            || !nearby.items.iter().map(|it| it.range).enumerate().all(is_in_place)
        {
            return None;
        }
        let items = nearby.items.iter().zip(scopes).map(|(item, scope)| {
            let results = || item.definitions(self).map(|it| &it.result);
            let drafts = || results().flat_map(|it| &it.drafts);
            CheckedItem {
                id: self.id_of(item.last),
                scope,
                exports: &self.slots[item.last].result.exports,
                reads: results().map(|it| &it.reads[..]).collect(),
                errors: drafts().filter(|it| it.diagnostic.is_error()).count(),
                warnings: drafts().filter(|it| !it.diagnostic.is_error()).count(),
            }
        });
        let (failing, system) = (nearby.failing, self.context.system);
        Some(Passage {
            items: items.collect(),
            source,
            start: TextSize::default(),
            failing,
            system,
            other_files: self.other_files.clone(),
            defined_later: nearby.defined_later.clone(),
        })
    }
}
