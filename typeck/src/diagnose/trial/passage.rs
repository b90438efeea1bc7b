//! The cheap way to try an edit: on one definition, which is usually failing, and those around it.
//!
//! The cause of an error may lie in an earlier definition, a missing token may join or split
//! definitions, and the later uses of a function tell which of two repairs is right.

use std::ops::Range;
use std::rc::Rc;

use hindsight_syntax::text::replace;
use hindsight_syntax::{Entry, Preview, Source, TextEdit, TextRange, TextSize};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::oddities::{self, Oddity, form_of_type};
use super::overlay::Overlay;
use super::{
    Accepts, Edit, Finding, Findings, Harm, Names, OtherFiles, ProblemChanges, Side, compare,
};
use crate::base::{DefinitionId, Origin, System, limits};
use crate::diagnose::{Code, Location};
use crate::hir::lower::{self, Part};
use crate::hir::{Body, Expr, SourceMap};
use crate::infer::{self, Inference, ProblemKind, Questions, Task, TypeId, TypeKind, VariableUses};
use crate::types::{Binding, DeclaredTypes, Key, Scope};

/// Consecutive items of one structure.
pub(crate) struct Passage<'a> {
    pub(crate) source: Source,
    /// Where its text starts, among the offsets of edits and of their outcomes.
    pub(crate) start: TextSize,
    /// One for each entry of the source that has an item.
    pub(crate) items: Vec<CheckedItem<'a>>,
    /// The index of the failing item.
    pub(crate) failing: usize,
    pub(crate) system: System,
    pub(crate) other_files: Rc<OtherFiles>,
    /// The keys that the failing item looks up, and that the file binds after it.
    pub(crate) defined_later: Vec<Key>,
}

/// What the latest check found of one item.
pub(crate) struct CheckedItem<'a> {
    pub(crate) id: DefinitionId,
    pub(crate) scope: &'a dyn Scope,
    pub(crate) exports: &'a [Rc<Binding>],
    /// The keys that it looked up. A module has a list for each of its definitions.
    pub(crate) reads: Vec<&'a [Key]>,
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
}

/// What an edit leaves of the failing item and of those that it rewrites, and what it does to the
/// others. Ranges are those of the text before the edit.
#[derive(Debug, Clone, Default)]
pub(crate) struct Outcome {
    /// How far the parser gets, if there is still a syntax error. Nothing else is then known.
    pub(crate) stuck_at: Option<TextSize>,
    pub(crate) found: Findings,
    /// How those problems differ from the failing item's.
    pub(crate) problems: ProblemChanges,
    /// The number of errors, with those whose reports are suppressed.
    pub(crate) all_errors: usize,
    /// The members that a signature asks for, and that are missing or differ.
    pub(crate) rejected: Vec<Key>,
    pub(crate) unused_variables: usize,
    /// The kinds of code in it that are not checked, and so cannot speak for the edit.
    pub(crate) unchecked: usize,
    /// The calls whose result is a function.
    pub(crate) partial_calls: usize,
    /// See [`form_of_type`].
    pub(crate) form_of_type: &'static str,
    /// Looked for only in a definition that is left with no error.
    pub(crate) oddities: Vec<Oddity>,
    /// The items that the edit rewrites.
    pub(crate) rewritten: Range<usize>,
    /// The new definitions. Two edits that give the same ones are one fix.
    pub(crate) bodies: Vec<Body>,

    /// The other items that get more errors, those that lose all of theirs, and those that use
    /// what has changed and are still correct.
    pub(crate) broken: Vec<usize>,
    pub(crate) mended: Vec<usize>,
    pub(crate) confirming: Vec<usize>,

    /// The work that the trial took, in the steps of [`limits::BLAME_STEPS`].
    pub(crate) cost: usize,
}

impl Outcome {
    pub(crate) fn errors(&self) -> impl Iterator<Item = TextRange> {
        self.found.problems.iter().filter(|it| it.is_error).map(|it| it.place.range)
    }

    /// How many errors are at a place that had no problem.
    pub(crate) fn new_errors(&self) -> usize {
        let ProblemChanges { added, ended } = &self.problems;
        let start = |it: &Finding| it.place.range.start();
        added
            .iter()
            .filter(|it| it.is_error && !ended.iter().map(start).contains(&start(it)))
            .count()
    }

    pub(crate) fn warnings(&self) -> usize {
        self.found.problems.iter().filter(|it| !it.is_error).count()
    }

    /// With one for each other item that the edit breaks.
    pub(crate) fn errors_left(&self) -> usize {
        self.errors().count() + self.broken.len()
    }
}

/// The state of a walk through the items after an edit.
struct Recheck<'a> {
    passage: &'a Passage<'a>,
    accepts: Accepts<'a>,
    scope: Overlay<'a>,
    /// The keys whose bindings may differ from those of the latest check.
    changed: FxHashSet<Key>,
    /// Keeps alive the types that the items declare.
    declared: Vec<DeclaredTypes>,
    /// Those of the rewritten definitions.
    maps: Vec<(DefinitionId, SourceMap)>,
    outcome: Outcome,
}

impl<'a> Passage<'a> {
    /// A passage of the one definition of `task`, which is parsed in `source`.
    pub(crate) fn of_one(task: Task<'a>, source: Source, start: TextSize) -> Option<Self> {
        let Task { definition: id, scope, system, .. } = task;
        let item = CheckedItem { id, scope, exports: &[], reads: vec![], errors: 0, warnings: 0 };
        (source.entries().len() == 2).then(|| Self {
            source,
            start,
            items: vec![item],
            failing: 0,
            system,
            other_files: Rc::default(),
            defined_later: Vec::new(),
        })
    }

    /// Tries an edit, given what was found `before` it in the failing item. The items after that one
    /// are checked only if the outcome so far `is_promising`.
    pub(crate) fn try_edit(
        &self,
        before: Side,
        edit: &Edit,
        accepts: Accepts,
        is_promising: impl Fn(&Outcome) -> bool,
    ) -> Result<Outcome, Harm> {
        let preview = self.preview(edit.text_edits()).ok_or(Harm::Impossible)?;
        let parsed = preview.inserted.iter().filter_map(|(_, it)| Some(it.node()?.range().len()));
        let cost = limits::TRIAL_COST + usize::from(parsed.sum::<TextSize>()) / 2;
        let Preview { removed, inserted } = self.without_unchanged(preview);
        let mut outcome = Outcome { cost, rewritten: removed.clone(), ..Outcome::default() };
        outcome.stuck_at = inserted.iter().find_map(|(start, entry)| {
            let error = entry.errors().first()?;
            Some(edit.old_range(error.due_after.unwrap_or(error.range) + start).end())
        });
        if !removed.contains(&self.failing) && outcome.stuck_at.is_none() {
            let error = self.source.entries()[self.failing].errors().first();
            outcome.stuck_at = error.map(|_| self.start_of(self.failing));
        }
        if let Some(offset) = outcome.stuck_at {
            let place = Location {
                file: self.items[self.failing].id.file,
                range: TextRange::empty(offset),
            };
            let error = Finding { code: Code::SyntaxError, is_error: true, place };
            return if (accepts.new_problem)(&error) {
                Ok(outcome)
            } else {
                Err(Harm::Problem(error))
            };
        }

        let first = removed.start.min(self.failing);
        let (scope, (changed, declared, maps)) =
            (Overlay::on(self.items[first].scope), Default::default());
        let mut recheck =
            Recheck { passage: self, accepts, scope, changed, declared, maps, outcome };
        (first..removed.start).for_each(|index| recheck.unedited(index));
        recheck.rewritten(&inserted, edit);
        let rest = removed.end.max(self.failing + 1);
        (removed.end..rest).for_each(|index| recheck.unedited(index));

        let place = |origin: Origin| match recheck.maps.iter().find(|it| it.0 == origin.definition)
        {
            Some((id, map)) => Some((id.file, edit.origin(map.range(origin.name).start())?)),
            None => (before.place)(origin),
        };
        let after = Side { found: &recheck.outcome.found, place: &place };
        let is_written = |word: &str| edit.written_words().contains(&word);
        recheck.outcome.problems = compare(before, after, &is_written, accepts)?;
        if is_promising(&recheck.outcome) {
            (rest..self.items.len()).for_each(|index| recheck.unedited(index));
        }
        Ok(recheck.outcome)
    }

    fn preview(&self, edits: &[TextEdit]) -> Option<Preview> {
        let moved = |it: &TextEdit| Some(replace(it.range.checked_sub(self.start)?, &it.text));
        let edits: Vec<TextEdit> = edits.iter().map(moved).collect::<Option<_>>()?;
        let mut preview = self.source.preview(&edits)?;
        preview.inserted.iter_mut().for_each(|(start, _)| *start += self.start);
        Some(preview)
    }

    fn start_of(&self, index: usize) -> TextSize {
        self.start + self.source.item_range(index).start()
    }

    /// Leaves out the entries at either end that were parsed again and came out the same.
    fn without_unchanged(&self, Preview { mut removed, mut inserted }: Preview) -> Preview {
        let old = self.source.entries();
        let is_same = |index: usize, new: &Entry| {
            old[index].node().map(|it| it.green()) == new.node().map(|it| it.green())
                && old[index].errors() == new.errors()
        };
        while !removed.is_empty() && inserted.pop_if(|it| is_same(removed.end - 1, &it.1)).is_some()
        {
            removed.end -= 1;
        }
        let same =
            removed.clone().zip(&inserted).take_while(|(at, it)| is_same(*at, &it.1)).count();
        inserted.drain(..same);
        let end = removed.end.min(self.items.len());
        Preview { removed: (removed.start + same).min(end)..end, inserted }
    }

    /// The other items whose errors an edit ends too.
    pub(crate) fn explained_by(&self, outcome: &Outcome) -> Vec<usize> {
        let has_no_error_left = |&index: &usize| {
            let range = self.source.item_range(index) + self.start;
            outcome.stuck_at.is_none() && !outcome.errors().any(|it| range.contains(it.start()))
        };
        let others =
            outcome.rewritten.clone().filter(|&it| it != self.failing && self.items[it].errors > 0);
        others.filter(has_no_error_left).chain(outcome.mended.iter().copied()).collect()
    }

    /// An item as it is written, with the ranges of the passage.
    pub(crate) fn lower(&self, index: usize) -> (Body, SourceMap) {
        lower_at(self.start_of(index), &self.source.entries()[index])
    }
}

impl Recheck<'_> {
    fn rewritten(&mut self, entries: &[(TextSize, Entry)], edit: &Edit) {
        let items = &self.passage.items;
        let old = &items[self.outcome.rewritten.clone()];
        self.changed.extend(old.iter().flat_map(|it| it.exports).map(|it| it.key));
        for (index, (start, entry)) in entries.iter().enumerate() {
            let (body, map) = lower_at(*start, entry);
            let file = items[self.passage.failing].id.file;
            let id = old.get(index).map_or(DefinitionId::unsaved(file, index), |it| it.id);
            self.record(id, &body, &map, edit);
            self.maps.push((id, map));
            self.outcome.bodies.push(body);
        }
    }

    fn unedited(&mut self, index: usize) {
        let item = &self.passage.items[index];
        let is_failing = index == self.passage.failing;
        let is_affected = item.reads.iter().copied().flatten().any(|it| self.changed.contains(it));
        let has_syntax_error = !self.passage.source.entries()[index].errors().is_empty();
        if !is_failing && (!is_affected || has_syntax_error) {
            return self.scope.extend(item.exports);
        }
        let (body, map) = self.passage.lower(index);
        self.changed.extend(item.exports.iter().map(|it| it.key));
        if is_failing {
            return self.record(item.id, &body, &map, &Edit::default());
        }
        match self.infer(item.id, &body).errors().count() {
            0 if item.errors > 0 => self.outcome.mended.push(index),
            0 => self.outcome.confirming.push(index),
            errors if errors > item.errors => self.outcome.broken.push(index),
            _ => {}
        }
    }

    /// Checks a definition, and puts what it exports in scope for the next.
    fn infer(&mut self, definition: DefinitionId, body: &Body) -> Inference {
        let (scope, system) = (&self.scope, self.passage.system);
        let task =
            Task { body, scope, definition, system, has_syntax_error: false, is_phrase: false };
        let questions = Questions { skips_provenance: true, ..Questions::default() };
        let mut inference = infer::infer_with(task, questions);
        if !inference.is_tainted_by_errors {
            infer::lint::warn(task, &mut inference);
        }
        self.outcome.cost += cost_of(body, &inference);
        self.changed.extend(inference.exports.iter().map(|it| it.key));
        self.scope.extend(&inference.exports);
        self.declared.push(std::mem::take(&mut inference.declared));
        inference
    }

    /// Adds what was found in a definition to the outcome.
    fn record(&mut self, id: DefinitionId, body: &Body, map: &SourceMap, edit: &Edit) {
        let inference = &self.infer(id, body);
        let outcome = &mut self.outcome;
        let place = |node| Location { file: id.file, range: edit.old_range(map.range(node)) };
        outcome.found.add_problems(inference, place);
        outcome.found.exports.extend_from_slice(&inference.exports);
        if self.accepts.names == Names::Same {
            outcome.found.add_references(id, inference);
        }
        outcome.all_errors += all_errors(inference);
        outcome.rejected.extend(inference.errors().flat_map(ProblemKind::rejected_members));
        outcome.unchecked += inference.facts.unchecked.len();
        let calls = body.exprs.iter().filter(|(_, it)| matches!(it, Expr::Apply { .. }));
        let types = calls.filter_map(|(it, _)| inference.facts.exprs.get(it));
        let is_function = |&&ty: &&TypeId| matches!(inference.table.kind(ty), TypeKind::Apply(head, _) if head.is_arrow());
        outcome.partial_calls += types.filter(is_function).count();
        outcome.form_of_type = form_of_type(inference);
        if outcome.all_errors == 0 && self.passage.items[self.passage.failing].errors > 0 {
            outcome.oddities.extend(oddities::find(body, inference));
        }
        outcome.unused_variables += VariableUses::of(body, &inference.facts).count_unused();
    }
}

/// See [`Outcome::all_errors`].
pub(super) fn all_errors(inference: &Inference) -> usize {
    let others = inference.errors().filter(|it| !matches!(it, ProblemKind::Mismatch(_)));
    let counts = others.map(|it| it.rejected_members().count().max(1));
    inference.observations.failures.len() + counts.sum::<usize>()
}

fn lower_at(start: TextSize, entry: &Entry) -> (Body, SourceMap) {
    entry.node().map(|it| lower::lower(it.at(start), Part::Whole)).unwrap_or_default()
}

/// What inferring a definition once costs, in the steps of [`limits::BLAME_STEPS`].
pub(super) fn cost_of(body: &Body, inference: &Inference) -> usize {
    /// Large types are slow, so this many steps of the solver count as one node.
    const SOLVER_STEPS_PER_NODE: usize = 48;
    body.size() + 8 + inference.table.fuel.spent() / SOLVER_STEPS_PER_NODE
}
