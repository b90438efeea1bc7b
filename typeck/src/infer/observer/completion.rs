//! Records the scope in which the placeholder at the cursor is looked up.

use std::rc::Rc;

use crate::base::Namespace;
use crate::hir::NameId;
use crate::infer::env::Mark;
use crate::infer::resolve::Container;
use crate::infer::{Infer, TypeId};
use crate::types::{Binding, Module};

/// Where a name at the cursor would be looked up.
pub(crate) struct CompletionContext {
    pub(crate) namespace: Namespace,
    /// The `M` of `M.name`.
    pub(crate) module: Option<Module>,
    /// The variables that the definition itself has in scope there, outermost first.
    pub(crate) locals: Vec<NameId>,
    /// Likewise for what its own items bind, such as a `let open`.
    pub(crate) items: Vec<Rc<Binding>>,
}

impl Infer<'_> {
    /// Notes that no parameter of `function` has the label `name`. None has the placeholder.
    pub(in crate::infer) fn observe_labels(&mut self, name: NameId, function: TypeId) {
        if self.observer.questions.cursor == Some(name) {
            self.observer.observations.called_at_cursor = Some(function);
        }
    }

    /// Notes the type that is expected of the tag `name`.
    pub(in crate::infer) fn observe_tag(&mut self, name: NameId, expected: Option<TypeId>) {
        if self.observer.questions.cursor == Some(name) {
            self.observer.observations.tagged_at_cursor = expected;
        }
    }

    /// Notes that `name` was not found. The placeholder never is.
    pub(in crate::infer) fn observe_unbound(
        &mut self,
        container: &Container,
        namespace: Namespace,
        name: NameId,
    ) {
        if self.observer.questions.cursor != Some(name) {
            return;
        }
        self.observer.observations.completion = Some(Box::new(CompletionContext {
            namespace,
            module: if let Container::Module(it) = container { Some(it.clone()) } else { None },
            locals: self.env.locals_since(Mark::START),
            items: self.env.bindings_since(Mark::START),
        }));
    }
}
