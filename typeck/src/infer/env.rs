//! The environment Γ. Names bound inside the definition are kept here, and any other is looked up
//! in its [`Scope`].

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::{Name, Namespace};
use crate::hir::NameId;
use crate::types::{Binding, Key, Scope};

/// Few definitions bind more names than this at once.
const USUAL_SIZE: usize = 24;

pub(super) struct Env<'a> {
    outer: &'a dyn Scope,
    entries: Vec<Entry>,
    /// The last entry for each key.
    innermost: FxHashMap<Key, usize>,
    /// Whether `outer` binds [`Key::HidesLibrary`]. Each use of a library name asks.
    has_outer_unknown_open: OnceCell<bool>,
}

struct Entry {
    key: Key,
    found: Found,
    /// The earlier entry for the same key, which this one shadows.
    hides: Option<usize>,
}

#[derive(Clone)]
pub(super) enum Found {
    /// The variable that a pattern binds at this name.
    Local(NameId),
    Item(Rc<Binding>),
}

/// A state of the environment, to which it can be restored.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl Mark {
    pub(super) const START: Self = Self(0);
}

impl<'a> Env<'a> {
    pub(super) fn new(outer: &'a dyn Scope) -> Self {
        let innermost = FxHashMap::with_capacity_and_hasher(USUAL_SIZE, FxBuildHasher);
        Self {
            outer,
            entries: Vec::with_capacity(USUAL_SIZE),
            innermost,
            has_outer_unknown_open: OnceCell::new(),
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.entries.len())
    }

    pub(super) fn restore(&mut self, Mark(length): Mark) {
        for entry in self.entries.drain(length..).rev() {
            match entry.hides {
                Some(hidden) => self.innermost.insert(entry.key, hidden),
                None => self.innermost.remove(&entry.key),
            };
        }
    }

    pub(super) fn bind_local(&mut self, name: Name, binder: NameId) {
        self.push(Key::Name(Namespace::Value, name), Found::Local(binder));
    }

    pub(super) fn bind(&mut self, binding: Rc<Binding>) {
        self.push(binding.key, Found::Item(binding));
    }

    fn push(&mut self, key: Key, found: Found) {
        let hides = self.innermost.insert(key, self.entries.len());
        self.entries.push(Entry { key, found, hides });
    }

    /// What has been bound to `key` since the mark, innermost first.
    pub(super) fn since(&self, Mark(start): Mark, key: Key) -> impl Iterator<Item = &Found> {
        let chain =
            std::iter::successors(self.innermost.get(&key).copied(), |&at| self.entries[at].hides);
        chain.take_while(move |&at| at >= start).map(|at| &self.entries[at].found)
    }

    /// The bindings that items have made since the mark, in order.
    pub(super) fn bindings_since(&self, Mark(start): Mark) -> Vec<Rc<Binding>> {
        self.entries[start..].iter().filter_map(|entry| entry.found.item().cloned()).collect()
    }

    /// The variables that patterns have bound since the mark, in order.
    pub(super) fn locals_since(&self, Mark(start): Mark) -> Vec<NameId> {
        let entries = self.entries.iter().skip(start);
        entries
            .filter_map(
                |entry| if let Found::Local(binder) = entry.found { Some(binder) } else { None },
            )
            .collect()
    }

    pub(super) fn find(&self, key: Key) -> Option<Found> {
        let inner = self.since(Mark::START, key).next().cloned();
        inner.or_else(|| self.outer.find(key).map(Found::Item))
    }

    /// Whether a module with unknown members is open.
    pub(super) fn has_unknown_open(&self) -> bool {
        self.innermost.contains_key(&Key::HidesLibrary)
            || *self
                .has_outer_unknown_open
                .get_or_init(|| self.outer.find(Key::HidesLibrary).is_some())
    }

    /// The innermost binding by an item that `accept` takes.
    pub(super) fn search(
        &self,
        key: Key,
        accept: &mut dyn FnMut(&Binding) -> bool,
    ) -> Option<Rc<Binding>> {
        let inner =
            self.since(Mark::START, key).filter_map(Found::item).find(|binding| accept(binding));
        inner.cloned().or_else(|| self.outer.search(key, accept))
    }
}

impl Found {
    pub(super) fn item(&self) -> Option<&Rc<Binding>> {
        match self {
            Self::Local(_) => None,
            Self::Item(binding) => Some(binding),
        }
    }
}
