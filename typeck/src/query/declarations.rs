//! What a name means at the end of a file, as a toplevel's `#show` says it.

use std::rc::Rc;

use crate::base::{Name, Namespace};
use crate::driver::FileView;
use crate::driver::cache::TrackedScope;
use crate::types::{Binding, Key, Printer, Scope, weak};

const NAMESPACES: [Namespace; 6] = [
    Namespace::Value,
    Namespace::Type,
    Namespace::Constructor,
    Namespace::Module,
    Namespace::ModuleType,
    Namespace::Class,
];

impl FileView<'_> {
    /// The declaration of a name such as `List.map` or `list`, in each namespace that has it.
    pub fn declarations_of(self, path: &str) -> Vec<String> {
        let Some(document) = self.document() else { return Vec::new() };
        let scope = TrackedScope::at_end(&document.definitions);
        let (mut modules, mut last) = (Vec::new(), path);
        while let Some((module, rest)) =
            last.split_once('.').filter(|it| it.0.starts_with(char::is_uppercase))
        {
            modules.push(Key::Name(Namespace::Module, Name::new(module)));
            last = rest;
        }
        let last = Name::new(last.trim_matches(['(', ' ', ')']));
        let find = |namespace| {
            let mut keys = modules.iter().copied().chain([Key::Name(namespace, last)]);
            let first = scope.find(keys.next()?)?;
            keys.try_fold(first, |outer, key| {
                scope.library().member(outer.module()?, key, &mut |_| true)
            })
        };
        let show = |binding: Rc<Binding>| {
            Printer::in_scope(&scope, &[])
                .show_declaration(&weak::resolve_binding(&scope, &binding))
        };
        NAMESPACES.into_iter().filter_map(find).map(show).collect()
    }
}
