//! What a trial can see of the files that its own does not use.

use std::rc::Rc;

use crate::base::{Name, Namespace};
use crate::types::{Binding, Key};

/// Only those that may have to do with an unbound name are here.
#[derive(Default)]
pub(crate) struct OtherFiles {
    /// What an import of each key would give.
    pub(crate) bindings: Vec<(Key, Rc<Binding>)>,
    /// Each module that hides one of the same name, with the library that has that.
    pub(crate) hiding: Vec<(Name, Name)>,
    /// Each name that an implementation defines, with the name of that file without its extension.
    pub(crate) implemented: Vec<(Name, Name)>,
}

impl OtherFiles {
    pub(crate) fn get(&self, key: Key) -> Option<&Rc<Binding>> {
        self.bindings.iter().find(|it| it.0 == key).map(|it| &it.1)
    }

    pub(crate) fn modules(&self) -> impl Iterator<Item = Name> {
        self.bindings.iter().filter_map(|(key, _)| match *key {
            Key::Name(Namespace::Module, name) => Some(name),
            _ => None,
        })
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        // The module that lists a library's files is made anew each time.
        let mut pairs = self.bindings.iter().zip(&other.bindings);
        (&self.hiding, &self.implemented) == (&other.hiding, &other.implemented)
            && self.bindings.len() == other.bindings.len()
            && pairs.all(|(a, b)| a.0 == b.0 && (Rc::ptr_eq(&a.1, &b.1) || a.1 == b.1))
    }
}
