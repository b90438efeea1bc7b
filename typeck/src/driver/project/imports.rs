//! Checks a file after the files that it uses. No other file is read, unless a name is unbound.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lookup::Target;
use super::{Conformance, Host, Progress, Project};
use crate::base::{FileId, Name, Slot, limits};
use crate::diagnose::Written;
use crate::diagnose::warnings::strict_sequence;
use crate::driver::cache::{Pause, TrackedScope};
use crate::driver::document::{Document, module_name};
use crate::hir::Body;
use crate::infer::Questions;
use crate::types::{Binding, Entity, Key};
use crate::{diagnose, infer};

/// One walk over a file and all that it depends on.
pub(super) struct Walk<'a> {
    host: &'a dyn Host,
    /// For each file reached so far, the files that it has been found to use.
    edges: FxHashMap<FileId, Vec<FileId>>,
    /// The files whose check is waiting for that of another file.
    waiting: FxHashSet<FileId>,
    saw_cycle: bool,
}

impl<'a> Walk<'a> {
    pub(super) fn new(host: &'a dyn Host) -> Self {
        Self { host, edges: FxHashMap::default(), waiting: FxHashSet::default(), saw_cycle: false }
    }

    pub(super) fn has_reached(&self, file: FileId) -> bool {
        self.edges.contains_key(&file)
    }

    fn enter(&mut self, file: FileId) {
        self.edges.insert(file, Vec::new());
        self.waiting.insert(file);
    }
}

pub(super) struct Interrupted;

impl Project {
    /// Brings a file up to date, with whatever it depends on. That costs little if little changed.
    pub fn check(&mut self, file: FileId, host: &dyn Host) -> Progress {
        if let Some(document) = self.documents.get_mut(&file) {
            document.definitions.rechecked.clear();
        }
        let mut walk = || {
            let mut walk = Walk::new(host);
            self.visit(file, &mut walk)?;
            self.compare_with_interface(file, &mut walk)?;
            Ok(walk.saw_cycle)
        };
        // The cycle may have gone through a use that this same walk found to be deleted, so walk
        // again.
        let walked = walk().and_then(|saw_cycle| if saw_cycle { walk() } else { Ok(false) });
        match walked.and_then(|_| self.find_other_files(file, host)) {
            Ok(()) => Progress::Done,
            Err(Interrupted) => Progress::Interrupted,
        }
    }

    /// Checks the definitions that a file has so far, but not whether it meets its interface.
    pub(super) fn check_definitions(&mut self, file: FileId, host: &dyn Host) {
        let mut walk = Walk::new(host);
        walk.enter(file);
        let _ = self.recheck(file, &mut walk);
    }

    pub(super) fn visit(&mut self, file: FileId, walk: &mut Walk) -> Result<(), Interrupted> {
        if walk.edges.contains_key(&file) || self.current.contains(&file) {
            return Ok(());
        }
        self.configure(file, walk.host);
        let Some(document) = self.documents.get_mut(&file) else { return Ok(()) };
        walk.enter(file);
        document.definitions.prune_imports();
        for key in document.definitions.imports() {
            self.import(file, key, walk)?;
        }
        self.recheck(file, walk)?;
        // A trial of a fix must not see a file only because the text once named it.
        if let Some(document) = self.documents.get_mut(&file) {
            document.definitions.prune_imports();
            let links = self.links.entry(file).or_default();
            links.keep_answers(|key| document.definitions.is_imported(key));
        }
        walk.waiting.remove(&file);
        let uses = walk.edges.get(&file).map_or(&[][..], Vec::as_slice);
        uses.clone_into(&mut self.links.entry(file).or_default().uses);
        if file.is_installed() && !walk.saw_cycle {
            self.current.insert(file);
        }
        Ok(())
    }

    /// Checks the stale definitions of a file. Any other file that they turn out to use is checked
    /// first.
    fn recheck(&mut self, file: FileId, walk: &mut Walk) -> Result<(), Interrupted> {
        while let Some(document) = self.documents.get_mut(&file) {
            match document.definitions.recheck(&|| walk.host.is_interrupted()) {
                Ok(()) => break,
                Err(Pause::Interrupted) => return Err(Interrupted),
                Err(Pause::Needs(keys)) => {
                    keys.into_iter().try_for_each(|it| self.import(file, it, walk))?
                }
            }
        }
        Ok(())
    }

    /// Tells `file` what another file gives for `key`, if any does.
    fn import(&mut self, file: FileId, key: Key, walk: &mut Walk) -> Result<(), Interrupted> {
        let binding = match self.target(file, key, walk.host) {
            Target::Ready(binding) => binding,
            Target::File(target) if walk.waiting.len() >= limits::FILE_CHAIN => {
                walk.edges.entry(file).or_default().push(target);
                let hint =
                    format!("this is past the limit on chains of files, {}", limits::FILE_CHAIN);
                key.imported_name()
                    .map(|it| Binding::of_module(it, Entity::Unreadable(Name::new(&hint))))
            }
            Target::File(target) => self.exports(file, key, target, walk)?,
        };
        if let Some(document) = self.documents.get_mut(&file) {
            document.definitions.import(key, binding);
        }
        Ok(())
    }

    /// Checks `target`, and returns what it gives to `file`.
    fn exports(
        &mut self,
        file: FileId,
        key: Key,
        target: FileId,
        walk: &mut Walk,
    ) -> Result<Option<Rc<Binding>>, Interrupted> {
        walk.edges.entry(file).or_default().push(target);
        walk.saw_cycle |= walk.waiting.contains(&target);
        self.visit(target, walk)?;
        let binding = |document: &Document| match key {
            _ if !document.source.is_parsed() => {
                let hint =
                    Name::new("this is past the limit on tokens, so its uses are not checked");
                Binding::of_module(module_name(&document.name), Entity::Unreadable(hint))
            }
            Key::Script(_) => document.script_binding(),
            _ => document.binding(),
        };
        Ok(self.cycle(file, target, walk).or_else(|| self.documents.get(&target).map(binding)))
    }

    pub(super) fn module_of(&self, file: FileId) -> Option<Name> {
        Some(module_name(&self.documents.get(&file)?.name))
    }

    /// If `target` depends on `file`, a binding for it that holds the shortest cycle.
    fn cycle(&self, file: FileId, target: FileId, walk: &Walk) -> Option<Rc<Binding>> {
        if target == file {
            let name = self.module_of(file)?;
            return Some(Binding::of_module(name, Entity::Cyclic([name].into())));
        }
        let mut came_from = FxHashMap::from_iter([(target, file)]);
        let mut pending = VecDeque::from_iter(walk.saw_cycle.then_some(target));
        while let Some(next) = pending.pop_front()
            && !came_from.contains_key(&file)
        {
            for &after in walk.edges.get(&next).into_iter().flatten() {
                came_from.entry(after).or_insert_with(|| {
                    pending.push_back(after);
                    next
                });
            }
        }
        let back = std::iter::successors(came_from.get(&file), |it| came_from.get(it))
            .take_while(|&&it| it != file);
        let mut route: Vec<Name> =
            back.chain([&file]).filter_map(|&it| self.module_of(it)).collect();
        route.reverse();
        Some(Binding::of_module(*route.get(1)?, Entity::Cyclic(route.into())))
    }

    fn compare_with_interface(&mut self, file: FileId, walk: &mut Walk) -> Result<(), Interrupted> {
        let Some(interface) = self.interface(file, walk.host).filter(|&it| it != file) else {
            self.conformance.remove(&file);
            return Ok(());
        };
        self.visit(interface, walk)?;
        self.links.entry(file).or_default().uses.push(interface);
        let (Some(document), Some(interface)) =
            (self.documents.get(&file), self.documents.get(&interface))
        else {
            return Ok(());
        };
        let modules = [document.binding(), interface.binding()];
        let is_current =
            |known: &Conformance| known.modules.iter().zip(&modules).all(|(a, b)| Rc::ptr_eq(a, b));
        if let [Some(actual), Some(expected)] = modules.each_ref().map(|it| it.module())
            && !self.conformance.get(&file).is_some_and(is_current)
        {
            let (definitions, body) = (&document.definitions, Body::default());
            let scope = TrackedScope::at_end(definitions);
            let task = definitions.task(Slot::default(), &body, &scope);
            let inference = infer::check_interface(task, actual, expected, Questions::default());
            let mut drafts = diagnose::describe(task, &inference, Written::default);
            if drafts.is_empty() && inference.facts.uses_stricter_type && definitions.is_strict() {
                let questions = Questions { is_strict: true, ..Questions::default() };
                let strict = infer::check_interface(task, actual, expected, questions);
                drafts.extend(strict_sequence::warning(task, &strict, Written::default));
            }
            self.conformance
                .insert(file, Conformance { modules, drafts, links: inference.facts.links });
        }
        Ok(())
    }
}
