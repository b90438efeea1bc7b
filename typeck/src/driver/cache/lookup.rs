//! The [`Scope`] at one position of a file, which notes all that is asked of it.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Definition, Definitions, Place};
use crate::base::{DefinitionId, Name, Namespace, Origin, Slot};
use crate::hir::lower::Part;
use crate::types::{Binding, Header, Key, Library, Path, Role, Scope};

/// Few definitions ask for more keys than this.
const USUAL_READS: usize = 14;

pub(crate) struct Lookup<'a> {
    definitions: &'a Definitions,
    position: u32,
    /// The position from which names are seen. A footer sees its header, but not the items between.
    viewpoint: u32,
    /// The header of the structure that the definition declares its names in.
    block: Option<Slot>,
    /// For a footer, its header.
    closes: Option<Slot>,
    pub(super) reads: RefCell<FxHashSet<Key>>,
    /// The modules that were looked for among the other files.
    pub(super) imports: RefCell<FxHashSet<Name>>,
    /// Those of them of which nothing is known yet, in order.
    pub(super) unanswered: RefCell<Vec<Name>>,
}

impl<'a> Lookup<'a> {
    pub(crate) fn before(definitions: &'a Definitions, definition: &Definition) -> Self {
        let Definition { position, parent, .. } = *definition;
        let mut lookup =
            Self { position, viewpoint: position, block: parent, ..Self::at_end(definitions) };
        if let (Part::Footer, Some(header)) = (definition.unit.part, parent) {
            let Definition { position, parent: outer, .. } = definitions.slots[header];
            (lookup.viewpoint, lookup.block, lookup.closes) = (position + 1, outer, Some(header));
        }
        lookup
    }

    pub(crate) fn after(definitions: &'a Definitions, definition: &Definition) -> Self {
        let position = definition.position + 1;
        Self { position, viewpoint: position, block: definition.block, ..Self::at_end(definitions) }
    }

    pub(crate) fn at_start(definitions: &'a Definitions) -> Self {
        Self { position: 0, viewpoint: 0, ..Self::at_end(definitions) }
    }

    pub(crate) fn at_end(definitions: &'a Definitions) -> Self {
        let reads = RefCell::new(FxHashSet::with_capacity_and_hasher(USUAL_READS, FxBuildHasher));
        let (imports, unanswered) = Default::default();
        Self {
            definitions,
            position: u32::MAX,
            viewpoint: u32::MAX,
            block: None,
            closes: None,
            reads,
            imports,
            unanswered,
        }
    }

    fn note(&self, key: Key) {
        self.reads.borrow_mut().insert(key);
    }

    /// The definitions before `position` that bind a key in one structure, nearest first.
    fn providers(&self, place: Place, position: u32) -> impl Iterator<Item = &'a Definition> {
        let Definitions { providers, slots, .. } = self.definitions;
        let all = providers.get(place);
        all[..all.partition_point(|&it| slots[it].position < position)]
            .iter()
            .rev()
            .map(|&it| &slots[it])
    }

    /// The structures that are open here, innermost first, and then the file.
    fn blocks(&self) -> impl Iterator<Item = Option<Slot>> {
        let outer = |block: &Option<Slot>| Some(self.definitions.slots[(*block)?].parent);
        std::iter::successors(Some(self.closes.or(self.block)), outer)
    }

    /// Another file of the folder. As in OCaml, one hides a library module of its name.
    fn file(&self, key: Key) -> Option<Rc<Binding>> {
        let Key::Name(Namespace::Module, name) = key else { return None };
        let import = self.definitions.imports.get(&name);
        if self.imports.borrow_mut().insert(name) && import.is_none() {
            self.unanswered.borrow_mut().push(name);
        }
        import?.binding.clone()
    }

    fn header(&self, slot: Slot) -> Option<&'a Header> {
        self.note(Key::Header(slot));
        self.definitions.slots[slot].outcome.header.as_deref()
    }
}

impl Scope for Lookup<'_> {
    fn search(&self, key: Key, accept: &mut dyn FnMut(&Binding) -> bool) -> Option<Rc<Binding>> {
        self.note(key);
        let mut find = |block, position| {
            let mut bindings =
                self.providers((key, block), position).flat_map(|it| it.outcome.bindings_of(key));
            bindings.find(|binding| accept(binding)).cloned()
        };
        let found = match key.is_global() {
            true => find(None, self.position),
            false => self.blocks().find_map(|block| find(block, self.viewpoint)),
        };
        found
            .or_else(|| self.file(key))
            .or_else(|| self.definitions.context.library.search(key, accept))
    }

    fn names(&self, namespace: Namespace) -> Vec<Name> {
        self.note(Key::AllNames);
        let mut names = self.definitions.context.library.names(namespace);
        let (Definitions { providers, slots, .. }, open) =
            (self.definitions, FxHashSet::from_iter(self.blocks()));
        names.extend(providers.iter().filter_map(|(place, all)| match place {
            (Key::Name(kind, name), block) if kind == namespace && open.contains(&block) => {
                (slots[*all.first()?].position < self.viewpoint).then_some(name)
            }
            _ => None,
        }));
        names
    }

    fn sibling(&self, key: Key) -> Option<Origin> {
        self.note(key);
        let siblings = self.providers((key, self.block), self.position);
        siblings
            .flat_map(|it| it.outcome.bindings_of(key))
            .find(|it| it.role == Role::Declared)?
            .origin
    }

    fn home(&self) -> Path {
        let header = self.block.and_then(|block| self.header(block));
        header.map_or(&self.definitions.context.root, |header| &header.home).clone()
    }

    fn enclosed(&self) -> Option<(Header, Vec<Rc<Binding>>)> {
        let header = self.closes?;
        self.note(Key::Members(header));
        Some((self.header(header)?.clone(), self.definitions.members(Some(header))))
    }

    fn library(&self) -> &dyn Library {
        self.definitions.context.library
    }

    fn precedes(&self, first: DefinitionId, second: DefinitionId) -> bool {
        let Definitions { context, slots, .. } = self.definitions;
        let position = |id: DefinitionId| {
            slots.get(id.slot).filter(|_| id.file == context.file).map(|it| it.position)
        };
        position(first).zip(position(second)).is_some_and(|(first, second)| first < second)
    }
}
