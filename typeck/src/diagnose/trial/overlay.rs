//! A scope with the exports of a trial's definitions on top of it.

use std::rc::Rc;

use crate::base::{DefinitionId, Name, Namespace, OcamlVersion, Origin};
use crate::types::{Binding, BindingKind, Header, Key, Library, Path, Scope};

pub(super) struct Overlay<'a> {
    outer: &'a dyn Scope,
    /// In the order in which they were made.
    bindings: Vec<Rc<Binding>>,
}

impl<'a> Overlay<'a> {
    pub(super) fn on(outer: &'a dyn Scope) -> Self {
        Self { outer, bindings: Vec::new() }
    }

    pub(super) fn extend(&mut self, exports: &[Rc<Binding>]) {
        self.bindings.extend_from_slice(exports);
    }

    fn own(&self, key: Key) -> impl Iterator<Item = &Rc<Binding>> {
        self.bindings.iter().rev().filter(move |it| it.key == key)
    }
}

impl Scope for Overlay<'_> {
    fn search(&self, key: Key, accept: &mut dyn FnMut(&Binding) -> bool) -> Option<Rc<Binding>> {
        let own = self.own(key).find(|it| accept(it)).cloned();
        own.or_else(|| self.outer.search(key, accept))
    }

    fn find_without_files(&self, key: Key) -> Option<Rc<Binding>> {
        self.own(key).next().cloned().or_else(|| self.outer.find_without_files(key))
    }

    fn names(&self, namespace: Namespace) -> Vec<Name> {
        let own = self.bindings.iter().filter_map(|it| it.name());
        let own = own.filter(|(kind, _)| *kind == namespace).map(|(_, name)| name);
        self.outer.names(namespace).into_iter().chain(own).collect()
    }

    fn sibling(&self, key: Key) -> Option<Origin> {
        let own = self.own(key).find(|it| it.kind == BindingKind::Declared);
        own.and_then(|it| it.origin).or_else(|| self.outer.sibling(key))
    }

    fn structure_path(&self) -> Path {
        self.outer.structure_path()
    }

    /// A trial checks a module whole, and never its footer alone.
    fn enclosed(&self) -> Option<(Header, Vec<Rc<Binding>>)> {
        None
    }

    fn precedes(&self, first: DefinitionId, second: DefinitionId) -> bool {
        self.outer.precedes(first, second)
    }

    fn file_path(&self) -> Path {
        self.outer.file_path()
    }

    fn ocaml_version(&self) -> Option<OcamlVersion> {
        self.outer.ocaml_version()
    }

    fn library(&self) -> &dyn Library {
        self.outer.library()
    }
}
