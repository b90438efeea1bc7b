//! Compares what was found in some definitions before an edit with what is found after it.
//!
//! The two sides may come from different projects, which share no ids. So two declarations, names or
//! problems are the same if they are at the same place of the text before the edit.

use std::rc::Rc;

use hindsight_syntax::{TextRange, TextSize};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Accepts, Finding, Harm, Names, ProblemChanges, Types};
use crate::base::{DefinitionId, FileId, Name, Origin};
use crate::diagnose::Location;
use crate::diagnose::wording::code;
use crate::hir::{NodeId, SourceMap};
use crate::infer::{Inference, Task};
use crate::types::{Binding, BindingKind, Head, ModuleKind, Path, PathKind, are_equivalent};

/// What a check found in some definitions.
#[derive(Debug, Clone, Default)]
pub(crate) struct Findings {
    pub(crate) problems: Vec<Finding>,
    pub(crate) exports: Vec<Rc<Binding>>,
    /// Each name with its declaration, and each item with the specification that it meets.
    pub(crate) references: Vec<[Origin; 2]>,
}

/// The code before an edit, or after it.
#[derive(Clone, Copy)]
pub(crate) struct Side<'a> {
    pub(crate) found: &'a Findings,
    /// Where a name is in the text before the edit. `None` if the edit wrote it, or removes it.
    pub(crate) place: &'a dyn Fn(Origin) -> Option<(FileId, TextSize)>,
}

impl<'a> Side<'a> {
    /// For a caller that accepts any change of types and names, so that none has to be placed.
    pub(crate) fn unplaced(found: &'a Findings) -> Self {
        Self { found, place: &|_| None }
    }
}

impl Findings {
    pub(crate) fn problems_of(task: Task, inference: &Inference, map: &SourceMap) -> Self {
        let (mut found, file) = (Self::default(), task.definition.file);
        found.add_problems(inference, |node| Location { file, range: map.range(node) });
        found
    }

    pub(super) fn add_problems(
        &mut self,
        inference: &Inference,
        place: impl Fn(NodeId) -> Location,
    ) {
        self.problems.extend(inference.problems.iter().map(|it| Finding {
            code: code(&it.kind),
            is_error: it.kind.is_error(),
            place: place(it.node),
        }));
    }

    pub(crate) fn add_references(&mut self, definition: DefinitionId, inference: &Inference) {
        let names = inference.facts.resolutions.iter().filter_map(|(name, resolution)| {
            Some([Origin { definition, name }, resolution.origin(definition)?])
        });
        self.references.extend(names.chain(inference.facts.links.iter().copied()));
    }
}

/// `is_written` tells the words that the edit writes, any of which may be a name's new spelling.
pub(crate) fn compare(
    before: Side,
    after: Side,
    is_written: &dyn Fn(&str) -> bool,
    accepts: Accepts,
) -> Result<ProblemChanges, Harm> {
    let (old, new) = (&before.found.problems, &after.found.problems);
    let changes = ProblemChanges { added: lacking(new, old), ended: lacking(old, new) };
    if let Some(&problem) = changes.added.iter().find(|it| !(accepts.new_problem)(it)) {
        return Err(Harm::Problem(problem));
    }
    let (sides, at) = (Sides { before, after, is_written }, |(file, offset)| Location {
        file,
        range: TextRange::empty(offset),
    });
    if accepts.names == Names::Same
        && let Some(place) = sides.changed_name()
    {
        return Err(Harm::Name(at(place)));
    }
    if accepts.types == Types::Same
        && let Some(place) = sides.changed_type(&before.found.exports, &after.found.exports)
    {
        return Err(Harm::Type(at(place)));
    }
    Ok(changes)
}

/// Those of `these` that have no counterpart among `those`.
fn lacking(these: &[Finding], those: &[Finding]) -> Vec<Finding> {
    let key = |it: &Finding| (it.code as u8, it.place.file, it.place.range.start());
    let mut counts = those.iter().map(key).counts();
    let has_none = |it: &&Finding| match counts.get_mut(&key(it)) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    };
    these.iter().filter(has_none).copied().collect()
}

type Place = (FileId, TextSize);

struct Sides<'a> {
    before: Side<'a>,
    after: Side<'a>,
    is_written: &'a dyn Fn(&str) -> bool,
}

impl Sides<'_> {
    /// A name that the edit keeps must refer to what it did. If the edit removes that, the name may
    /// only be left out, as the variable of a punned `{ x }` is when its value is written there.
    fn changed_name(&self) -> Option<Place> {
        let pairs = |side: Side| -> FxHashSet<(Place, Option<Place>)> {
            let placed =
                |&[name, target]: &[Origin; 2]| Some(((side.place)(name)?, (side.place)(target)));
            side.found.references.iter().filter_map(placed).collect()
        };
        let (mut old, new) = (pairs(self.before), pairs(self.after));
        old.retain(|(_, target)| target.is_some());
        old.symmetric_difference(&new).map(|(name, _)| *name).min()
    }

    /// The first of the `old` values that is not among the `new` ones with the same type.
    fn changed_type(&self, old: &[Rc<Binding>], new: &[Rc<Binding>]) -> Option<Place> {
        let mut by_place: FxHashMap<Place, Vec<&Binding>> = FxHashMap::default();
        for binding in new {
            if let Some(place) = binding.origin.and_then(self.after.place) {
                by_place.entry(place).or_default().push(binding);
            }
        }
        old.iter().filter(|it| it.kind != BindingKind::Opened).find_map(|old| {
            let place = (self.before.place)(old.origin?)?;
            let mut new = by_place.get(&place).into_iter().flatten();
            (!new.any(|new| self.has_same_type(old, new))).then_some(place)
        })
    }

    /// A declared type is as its text says, so it can change only if one of its names does.
    fn has_same_type(&self, old: &Binding, new: &Binding) -> bool {
        if let Some((old, new)) = old.value().zip(new.value()) {
            let same_head = |a: &Head, b: &Head| self.is_same_head(a, b);
            return are_equivalent(&old.scheme.body, &new.scheme.body, &same_head);
        }
        let (mut old, mut new) = match old.module().zip(new.module()) {
            Some((old, new)) if old.alias_of.is_none() => (old, new),
            _ => return true,
        };
        while let (ModuleKind::Functor(a), ModuleKind::Functor(b)) = (&old.kind, &new.kind) {
            (old, new) = (&a.result, &b.result);
        }
        let members = old.signature().zip(new.signature());
        members.is_none_or(|(old, new)| self.changed_type(old.bindings(), new.bindings()).is_none())
    }

    fn is_same_head(&self, old: &Head, new: &Head) -> bool {
        match (old, new) {
            (Head::Named(a), Head::Named(b)) => {
                let (old, new) = (a.declaration().origin, b.declaration().origin);
                (self.before.place)(old) == (self.after.place)(new)
                    && self.is_same_path(a.path(), b.path())
            }
            (Head::Labelled(a), Head::Labelled(b)) => {
                a.is_optional == b.is_optional && self.is_same_name(Some(a.name), Some(b.name))
            }
            (Head::Package(a), Head::Package(b)) => {
                let (ours, theirs) = (a.constrained.concat(), b.constrained.concat());
                self.is_same_path(&a.module_type.path, &b.module_type.path)
                    && ours.len() == theirs.len()
                    && ours.iter().zip(theirs).all(|(&a, b)| self.is_same_name(Some(a), Some(b)))
            }
            _ => old == new,
        }
    }

    /// `A.t` and `B.t` have one declaration if both modules have one signature.
    fn is_same_path(&self, old: &Path, new: &Path) -> bool {
        self.is_same_name(old.name(), new.name())
            && match (old.kind(), new.kind()) {
                (PathKind::Root(_), PathKind::Root(_)) => true,
                (PathKind::Member(a, _), PathKind::Member(b, _)) => self.is_same_path(a, b),
                (PathKind::Apply(f, a), PathKind::Apply(g, b)) => {
                    old == new || self.is_same_path(f, g) && self.is_same_path(a, b)
                }
                _ => false,
            }
    }

    fn is_same_name(&self, old: Option<Name>, new: Option<Name>) -> bool {
        old == new || new.is_some_and(|it| (self.is_written)(it.as_str()))
    }
}
