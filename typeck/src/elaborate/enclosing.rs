//! The definitions around a place, which is what `__FUNCTION__` says: `Main.outer.(fun)`.

use super::Elaborate;
use crate::base::Name;
use crate::hir::{Expr, ExprId};

const ANONYMOUS: &str = "(fun)";

pub(super) struct Enclosing {
    /// The modules around the whole definition, as `Main.Inner`.
    modules: String,
    /// Those inside it. A method's starts with `#`.
    names: Vec<&'static str>,
    /// The function that the last of them is the name of.
    named: Option<ExprId>,
}

impl Enclosing {
    pub(super) fn within_modules(path: &[String]) -> Self {
        // The path has the parameters of a functor.
        let modules = Vec::from_iter(path.iter().filter_map(|it| it.split('(').next())).join(".");
        Self { modules, names: Vec::new(), named: None }
    }
}

impl Elaborate<'_> {
    pub(super) fn enclosing_name(&self) -> String {
        let add = |outer: String, &name: &&str| match name {
            _ if name.starts_with('#') => outer + name,
            _ if name != ANONYMOUS && Name::new(name).is_operator() => format!("{outer}.({name})"),
            _ => format!("{outer}.{name}"),
        };
        self.enclosing.names.iter().fold(self.enclosing.modules.clone(), add)
    }

    pub(super) fn within<T>(
        &mut self,
        name: &'static str,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.enclosing.names.len();
        self.enclosing.names.extend((!name.is_empty()).then_some(name));
        let result = inside(self);
        self.enclosing.names.truncate(outer);
        result
    }

    /// The function that a `let` binds to its name, if `value` is one.
    pub(super) fn name_function(&mut self, value: ExprId) -> Option<ExprId> {
        match self.body[value] {
            Expr::Abstract { body: inner, .. } | Expr::Annotated { inner, .. } => {
                self.name_function(inner)
            }
            Expr::Fun { .. } | Expr::LabelledFun { .. } | Expr::Function(_) => {
                Some(*self.enclosing.named.insert(value))
            }
            _ => None,
        }
    }

    /// Functions with no name count as one if they are directly inside each other.
    pub(super) fn within_function<T>(
        &mut self,
        id: ExprId,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let Enclosing { names, named, .. } = &self.enclosing;
        let is_counted = *named == Some(id) || names.last() == Some(&ANONYMOUS);
        self.within(if is_counted { "" } else { ANONYMOUS }, inside)
    }
}
