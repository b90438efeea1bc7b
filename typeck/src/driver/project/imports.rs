//! Checks a file after the files that it uses. No other file is read.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Conformance, Host, Progress, Project};
use crate::base::{FileId, Name, Namespace, Slot};
use crate::diagnose::Written;
use crate::driver::cache::{Pause, TrackedScope};
use crate::driver::document::module_name;
use crate::hir::Body;
use crate::types::{Binding, BindingKind, Entity, Key};
use crate::{diagnose, infer};

/// In the order in which they are tried. Other files see a module's interface, if it has one.
const EXTENSIONS: [&str; 3] = ["mli", "ml", "hml"];

/// One walk over a file and all that it depends on.
struct Walk<'a> {
    host: &'a dyn Host,
    /// For each file reached so far, the files that it has been found to use.
    edges: FxHashMap<FileId, Vec<FileId>>,
    /// The files whose check is waiting for that of another file.
    waiting: FxHashSet<FileId>,
    saw_cycle: bool,
}

impl<'a> Walk<'a> {
    fn new(host: &'a dyn Host) -> Self {
        Self { host, edges: FxHashMap::default(), waiting: FxHashSet::default(), saw_cycle: false }
    }

    fn enter(&mut self, file: FileId) {
        self.edges.insert(file, Vec::new());
        self.waiting.insert(file);
    }
}

struct Interrupted;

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
        match walk().and_then(|saw_cycle| if saw_cycle { walk() } else { Ok(false) }) {
            Ok(_) => Progress::Done,
            Err(Interrupted) => Progress::Interrupted,
        }
    }

    /// Checks the definitions that a file has so far, but not whether it meets its interface.
    pub(super) fn check_definitions(&mut self, file: FileId, host: &dyn Host) {
        let mut walk = Walk::new(host);
        walk.enter(file);
        let _ = self.recheck(file, &mut walk);
    }

    fn visit(&mut self, file: FileId, walk: &mut Walk) -> Result<(), Interrupted> {
        if walk.edges.contains_key(&file) {
            return Ok(());
        }
        let Some(document) = self.documents.get_mut(&file) else { return Ok(()) };
        walk.enter(file);
        document.definitions.prune_imports();
        for name in document.definitions.imports() {
            self.import(file, name, walk)?;
        }
        self.recheck(file, walk)?;
        walk.waiting.remove(&file);
        Ok(())
    }

    /// Checks the stale definitions of a file. Any other file that they turn out to use is checked
    /// first.
    fn recheck(&mut self, file: FileId, walk: &mut Walk) -> Result<(), Interrupted> {
        while let Some(document) = self.documents.get_mut(&file) {
            match document.definitions.recheck(&|| walk.host.is_interrupted()) {
                Ok(()) => break,
                Err(Pause::Interrupted) => return Err(Interrupted),
                Err(Pause::Needs(names)) => {
                    names.into_iter().try_for_each(|it| self.import(file, it, walk))?
                }
            }
        }
        Ok(())
    }

    /// Tells `file` what the module `name` is, if another file is that module.
    fn import(&mut self, file: FileId, name: Name, walk: &mut Walk) -> Result<(), Interrupted> {
        let is_itself = self.module_of(file) == Some(name);
        let target = if is_itself { None } else { self.find(name, &EXTENSIONS, walk.host) };
        let mut binding = None;
        if let Some(target) = target {
            walk.edges.entry(file).or_default().push(target);
            walk.saw_cycle |= walk.waiting.contains(&target);
            self.visit(target, walk)?;
            binding = self
                .cycle(file, target, walk)
                .or_else(|| Some(self.documents.get(&target)?.binding()));
        }
        if let Some(document) = self.documents.get_mut(&file) {
            document.definitions.import(name, binding);
        }
        Ok(())
    }

    fn module_of(&self, file: FileId) -> Option<Name> {
        Some(module_name(&self.documents.get(&file)?.name))
    }

    /// If `target` depends on `file`, a binding for it that holds the shortest cycle.
    fn cycle(&self, file: FileId, target: FileId, walk: &Walk) -> Option<Rc<Binding>> {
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
        let key = Key::Name(Namespace::Module, *route.get(1)?);
        Some(Rc::new(Binding {
            key,
            entity: Entity::Cyclic(route.into()),
            origin: None,
            kind: BindingKind::Opened,
        }))
    }

    /// The first file that `module` can be in: `shape.ml` or `Shape.ml`, and so on.
    fn find(&mut self, module: Name, extensions: &[&str], host: &dyn Host) -> Option<FileId> {
        // In a definition with a syntax error, a lower-case word may be where a module's name
        // should be.
        let mut lower = Some(module.to_string()).filter(|it| it.starts_with(char::is_uppercase))?;
        lower.get_mut(..1)?.make_ascii_lowercase();
        let names =
            extensions.iter().flat_map(|it| [format!("{lower}.{it}"), format!("{module}.{it}")]);
        for name in names {
            if let Some(known) = self.file(&name) {
                return Some(known);
            }
            if !self.absent.contains(name.as_str()) {
                match host.read(&name) {
                    Some(text) => return Some(self.set(&name, &text)),
                    None => _ = self.absent.insert(name.into()),
                }
            }
        }
        None
    }

    fn compare_with_interface(&mut self, file: FileId, walk: &mut Walk) -> Result<(), Interrupted> {
        let interface = self.module_of(file).and_then(|name| self.find(name, &["mli"], walk.host));
        let Some(interface) = interface.filter(|&it| it != file) else {
            self.conformance.remove(&file);
            return Ok(());
        };
        self.visit(interface, walk)?;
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
            let inference = infer::check_interface(task, actual, expected);
            let drafts = diagnose::describe(task, &inference, Written::default);
            self.conformance
                .insert(file, Conformance { modules, drafts, links: inference.facts.links });
        }
        Ok(())
    }
}
