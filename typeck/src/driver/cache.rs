//! The definitions of one file, each with the result of its last check.
//!
//! A result keeps the keys that the definition looked up, and the bindings that it exports. An edit
//! marks the definitions that it touches as stale. [`Definitions::recheck`] then goes forward from
//! the first stale one, and collects the keys whose bindings came out different. It checks a later
//! definition again only if that looked up one of those keys. It stops when no key has changed and
//! no stale definition is left.

mod answers;
mod blame;
mod changes;
mod interface;
mod lazy_values;
mod lowered;
mod nearby;
mod places;
mod providers;
mod result;
mod splice;
mod structures;
mod syntax;
mod tracked_scope;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use slotmap::SlotMap;

pub use self::answers::Chunk;
pub(crate) use self::answers::{Answers, ShownTypes};
use self::changes::Changes;
pub(crate) use self::lazy_values::LazyValues;
use self::lowered::Lowered;
use self::providers::{Providers, ScopedKey};
pub(crate) use self::result::CheckResult;
pub(crate) use self::syntax::DefinitionSyntax;
pub(crate) use self::tracked_scope::TrackedScope;
use crate::base::{FileId, Name, OcamlVersion, Slot, System, WarningFlags};
use crate::diagnose::OtherFiles;
use crate::types::{Binding, Key, Library, Path};

pub(crate) struct Definitions {
    pub(crate) context: FileContext,
    slots: SlotMap<Slot, Definition>,
    order: Vec<Slot>,
    /// For each entry of the source, the position of its first definition.
    entry_starts: Vec<u32>,
    providers: Providers,
    /// The definitions that have diagnostics or use lecture notation.
    reportable: FxHashSet<Slot>,
    stale_count: usize,
    /// No definition before this position is stale.
    first_stale: usize,
    lowered: Lowered,
    /// What other files give, and how many definitions use each.
    imports: FxHashMap<Key, Import>,
    other_files: Rc<OtherFiles>,
    /// When `other_files` last changed.
    other_files_since: u64,
    /// Goes up whenever what the file exports may have changed.
    pub(crate) revision: u64,
    /// Goes up at each event whose time a definition keeps, such as [`Definition::checked_at`].
    pub(crate) clock: u64,
    /// The definitions that have been checked since the project's latest check began.
    pub(crate) rechecked: Vec<Slot>,
}

/// The settings that every definition of a file shares.
pub(crate) struct FileContext {
    pub(crate) file: FileId,
    pub(crate) root: Path,
    pub(crate) system: System,
    /// The modules that the build opens before the first item, each as the names along its path.
    pub(crate) opens: Box<[Box<[Name]>]>,
    pub(crate) library: &'static dyn Library,
    /// `None` if no build is known. The file then gets only the warnings that OCaml gives by default.
    pub(crate) build_flags: Option<WarningFlags>,
    pub(crate) ocaml_version: Option<OcamlVersion>,
}

/// The unit of checking and caching: one item, or the header or footer of a structure.
pub(crate) struct Definition {
    pub(crate) syntax: DefinitionSyntax,
    pub(crate) result: CheckResult,
    pub(crate) answers: Answers,
    position: u32,
    /// The header of the structure that it is in. For a footer, the header of the same structure.
    parent: Option<Slot>,
    /// The header of the structure in which its exports are visible. For a header that is itself,
    /// since a functor's parameters are visible only inside.
    block: Option<Slot>,
    /// For a header, its footer.
    footer: Option<Slot>,
    is_stale: bool,
    /// When its result was made, or last hid a change from the definitions after it. Blame for a
    /// nearby definition is kept only while this stays the same.
    checked_at: u64,
}

#[derive(Default)]
struct Import {
    /// `None` if there is no such file.
    binding: Option<Rc<Binding>>,
    users: usize,
}

/// Why [`Definitions::recheck`] stopped early. The next call goes on from the same definition.
pub(crate) enum Pause {
    Interrupted,
    /// A definition looked up these keys, which other files may bind. [`Definitions::import`] gives
    /// the answer.
    Needs(Vec<Key>),
}

impl Definitions {
    pub(crate) fn new(context: FileContext) -> Self {
        Self {
            context,
            slots: SlotMap::default(),
            order: Vec::new(),
            entry_starts: Vec::new(),
            providers: Providers::default(),
            reportable: FxHashSet::default(),
            stale_count: 0,
            first_stale: 0,
            lowered: Lowered::default(),
            imports: FxHashMap::default(),
            other_files: Rc::default(),
            other_files_since: 0,
            revision: 0,
            clock: 0,
            rechecked: Vec::new(),
        }
    }

    /// Brings the result of every definition up to date.
    pub(crate) fn recheck(&mut self, is_interrupted: &dyn Fn() -> bool) -> Result<(), Pause> {
        let mut changes = Changes::default();
        for position in self.first_stale..self.order.len() {
            if self.stale_count == 0 && changes.is_empty() {
                break;
            }
            let slot = self.order[position];
            let definition = &self.slots[slot];
            if definition.is_stale || changes.affect(definition) {
                match if is_interrupted() { Err(Pause::Interrupted) } else { self.check(slot) } {
                    Ok(result) => self.replace_result(slot, result, &mut changes),
                    Err(pause) => {
                        self.first_stale = position;
                        self.invalidate(position, &changes);
                        return Err(pause);
                    }
                }
            } else if definition.block.is_none() && changes.shadow(&definition.result) {
                self.mark_checked(slot);
            }
        }
        self.first_stale = self.order.len();
        Ok(())
    }

    fn replace_result(&mut self, slot: Slot, result: CheckResult, changes: &mut Changes) {
        self.rechecked.push(slot);
        self.mark_checked(slot);
        self.discard_answers(slot);
        let definition = &mut self.slots[slot];
        self.stale_count -= usize::from(std::mem::take(&mut definition.is_stale));
        let old = std::mem::replace(&mut definition.result, result);
        let definition = &self.slots[slot];
        let new = &definition.result;
        let is_different = old.exports != new.exports;
        // If every later definition is stale already, as in a first check, the changes need not be
        // worked out.
        if self.stale_count < self.order.len() - 1 - definition.position as usize {
            let block = definition.block;
            if block.is_none() {
                changes.shadow(new);
            }
            changes.compare(&old, new);
            if is_different {
                changes.extend(block.map(Key::Members));
            }
            changes.extend((old.header != new.header).then_some(Key::Header(slot)));
        }
        self.revision += u64::from(is_different);
        let has_new_keys =
            !old.exports.iter().map(|it| it.key).eq(new.exports.iter().map(|it| it.key));
        if has_new_keys {
            self.providers.remove(old.scoped_keys(definition.block).collect(), |it| it == slot);
            for scoped_key in new.scoped_keys(definition.block) {
                self.providers.add(scoped_key, slot, |it| self.slots[it].position);
            }
        }
        for key in &new.imports {
            self.imports.entry(*key).or_default().users += 1;
        }
        let is_reportable = new.is_reportable() || definition.syntax.uses_notation;
        self.release(slot, &old);
        self.reportable.extend(is_reportable.then_some(slot));
    }

    fn mark_checked(&mut self, slot: Slot) {
        self.clock += 1;
        self.slots[slot].checked_at = self.clock;
    }

    /// Removes an old result from the counts of imports, and from the definitions to report.
    fn release(&mut self, slot: Slot, result: &CheckResult) {
        for key in &result.imports {
            self.imports.entry(*key).and_modify(|import| import.users -= 1);
        }
        self.reportable.remove(&slot);
    }

    /// Marks as stale each definition, from position `start` on, that is affected by `changes`.
    fn invalidate(&mut self, start: usize, changes: &Changes) {
        for position in (start..self.order.len()).take_while(|_| !changes.is_empty()) {
            if changes.affect(&self.slots[self.order[position]]) {
                self.make_stale(self.order[position]);
            }
        }
    }

    fn make_stale(&mut self, slot: Slot) {
        let definition = &mut self.slots[slot];
        self.stale_count += usize::from(!std::mem::replace(&mut definition.is_stale, true));
        self.first_stale = self.first_stale.min(definition.position as usize);
    }

    pub(crate) fn set_system(&mut self, system: System) {
        if std::mem::replace(&mut self.context.system, system) != system {
            self.make_all_stale();
        }
    }

    pub(crate) fn make_all_stale(&mut self) {
        self.revision += 1;
        self.order.clone().into_iter().for_each(|slot| self.make_stale(slot));
    }

    /// Records what another file gives for `key`, or that there is no such file.
    pub(crate) fn import(&mut self, key: Key, binding: Option<Rc<Binding>>) {
        let import = self.imports.entry(key).or_default();
        let is_same = match (&import.binding, &binding) {
            (Some(old), Some(new)) => Rc::ptr_eq(old, new) || old == new,
            (old, new) => old.is_none() && new.is_none(),
        };
        import.binding = binding;
        if !is_same && import.users > 0 {
            self.invalidate(0, &Changes::of([key]));
        }
    }

    pub(crate) fn set_other_files(&mut self, other_files: OtherFiles) {
        if !self.other_files.is_same(&other_files) {
            self.clock += 1;
            (self.other_files, self.other_files_since) = (Rc::new(other_files), self.clock);
        }
    }

    /// The keys that are looked for among the other files, in an order that is the same each time.
    pub(crate) fn imports(&self) -> Vec<Key> {
        let mut keys: Vec<Key> =
            self.imports.iter().filter(|(_, it)| it.users > 0).map(|(key, _)| *key).collect();
        keys.sort_unstable_by_key(|key| key.imported_name().map(Name::as_str));
        keys
    }

    /// The files whose modules are named, in the order of the names.
    pub(crate) fn imported_modules(&self) -> Vec<FileId> {
        let modules =
            self.imports().into_iter().filter(|it| matches!(it, Key::Name(..) | Key::File(_)));
        modules
            .filter_map(|key| Some(self.imports[&key].binding.as_ref()?.origin?.definition.file))
            .collect()
    }

    pub(crate) fn is_imported(&self, key: Key) -> bool {
        self.imports.contains_key(&key)
    }

    /// Forgets the imports that no definition uses, since those are no longer kept up to date.
    pub(crate) fn prune_imports(&mut self) {
        self.imports.retain(|_, import| import.users > 0);
    }

    pub(crate) fn get(&self, slot: Slot) -> Option<&Definition> {
        self.slots.get(slot)
    }

    pub(crate) fn in_order(&self) -> &[Slot] {
        &self.order
    }

    /// The definitions of the item that ends with `last`. A structure has several.
    pub(crate) fn item_ending_with(&self, last: Slot) -> &[Slot] {
        let Some(definition) = self.slots.get(last) else { return &[] };
        let header =
            definition.parent.map(|it| &self.slots[it]).filter(|it| it.footer == Some(last));
        &self.order[header.unwrap_or(definition).position as usize..=definition.position as usize]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Slot, &Definition)> {
        self.slots.iter()
    }

    /// The definitions that have been checked since the [`clock`](Self::clock) showed `time`.
    pub(crate) fn checked_since(&self, time: u64) -> FxHashSet<Slot> {
        self.iter().filter(|(_, it)| it.checked_at > time).map(|(slot, _)| slot).collect()
    }

    /// The definitions that have diagnostics or use lecture notation, in order.
    pub(crate) fn reportable(&self) -> Vec<(Slot, &Definition)> {
        let mut reportable: Vec<_> =
            self.reportable.iter().map(|&slot| (slot, &self.slots[slot])).collect();
        reportable.sort_unstable_by_key(|(_, definition)| definition.position);
        reportable
    }

    /// The bindings of the items directly inside a structure, or else at the top of the file.
    pub(crate) fn members(&self, header: Option<Slot>) -> Vec<Rc<Binding>> {
        let start = header.map_or(0, |header| self.slots[header].position as usize + 1);
        let end = header
            .and_then(|header| self.slots[header].footer)
            .map_or(self.order.len(), |it| self.slots[it].position as usize);
        let inside = self.order[start..end].iter().map(|&slot| &self.slots[slot]);
        inside
            .filter(|it| it.block == header)
            .flat_map(|it| it.result.exports.iter().cloned())
            .collect()
    }
}
