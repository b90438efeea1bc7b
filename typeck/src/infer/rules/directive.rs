//! The directives of scripts: `#use`, `#mod_use`, `#require` and `#load`.

use std::rc::Rc;

use crate::base::Namespace;
use crate::hir::{Directive, NameId};
use crate::infer::Infer;
use crate::types::{Binding, BindingKind, Key};

impl Infer<'_> {
    /// ```text
    /// the items of the file bind Δ
    /// ────────────────────────────
    ///     Γ ⊢ #use "file" ⇒ Δ
    /// ```
    ///
    /// The other file is checked once, by itself, and does not see Γ.
    pub(super) fn directive(&mut self, directive: Directive) {
        match directive {
            Directive::Use(path) => self.open_imported(Key::Script(self.body[path]), path),
            Directive::Require(names) => {
                self.open_imported(Key::Libraries(self.body[names]), names)
            }
            Directive::UseAsModule(path) => {
                if let Some(binding) = self.import(Key::ScriptModule(self.body[path]), path) {
                    self.module_of_binding(&binding, path);
                    self.env.bind(binding);
                }
            }
            Directive::Mention(name) => {
                _ = self.silently(|this| this.resolve(Namespace::Value, name))
            }
        }
    }

    fn open_imported(&mut self, key: Key, argument: NameId) {
        let Some(binding) = self.import(key, argument) else { return };
        match self.module_of_binding(&binding, argument) {
            Some(module) => self.open(&module, argument),
            None => self.allow_any_name(),
        }
    }

    /// `None` if the directive brings in nothing, as `#use "topfind"` does.
    fn import(&mut self, key: Key, argument: NameId) -> Option<Rc<Binding>> {
        self.env.bind(Binding::unknown(Key::Toplevel, BindingKind::Opened));
        let binding = self.task.scope.find(key)?;
        if binding.origin.is_some() {
            self.record_resolution(argument, &binding);
        }
        Some(binding)
    }

    /// Whether the item is at the top of a script. The toplevel runs each phrase by itself, so one
    /// may define a type or a module again.
    pub(super) fn is_toplevel_phrase(&self) -> bool {
        self.structure_path() == self.task.scope.file_path()
            && self.env.find(Key::Toplevel).is_some()
    }
}
