//! Which of a definition's variables are used. The `unused-variable` warning asks, and so does
//! blame, to which an unused variable suggests code that is unfinished.

use la_arena::ArenaMap;

use super::{Facts, Resolution};
use crate::hir::{Body, Expr, ExprId, NameId, Pattern};

pub(crate) struct VariableUses<'a> {
    body: &'a Body,
    facts: &'a Facts,
    /// For each variable that is used, the last expression that uses it.
    last: ArenaMap<NameId, ExprId>,
}

impl<'a> VariableUses<'a> {
    pub(crate) fn of(body: &'a Body, facts: &'a Facts) -> Self {
        let mut last = ArenaMap::with_capacity(body.names.len());
        for (id, expr) in body.exprs.iter() {
            if let Expr::Variable(name) = expr
                && let Some(&Resolution::Local(binder)) = facts.resolutions.get(name.last)
            {
                last.insert(binder, id);
            }
        }
        Self { body, facts, last }
    }

    pub(crate) fn last_use(&self, binder: NameId) -> Option<ExprId> {
        self.last.get(binder).copied()
    }

    /// Whether `name` binds a variable that ought to be used. One that starts with `_` need not be.
    pub(crate) fn expects_use(&self, name: NameId) -> bool {
        self.facts.is_binder(name) && !self.body[name].as_str().starts_with('_')
    }

    pub(crate) fn is_unused(&self, name: NameId) -> bool {
        self.expects_use(name) && self.last_use(name).is_none()
    }

    pub(crate) fn count_unused(&self) -> usize {
        let variables = self.body.patterns.values().filter_map(Pattern::bound_name);
        variables.filter(|&name| self.is_unused(name)).count()
    }
}
