//! Local variables that nothing uses.
//!
//! These are the ones that OCaml warns of by default: those of a `let` of which no variable is
//! used, and those bound by `as`. An unused parameter or part of a pattern is often deliberate.

use std::cell::LazyCell;

use crate::hir::{Bindings, Body, Expr, ExprKind, NameId, Pattern};
use crate::infer::{Inference, Problem, ProblemKind, VariableUses};

pub(super) fn warn(body: &Body, Inference { facts, problems, exports, .. }: &mut Inference) {
    // An unbound name or a hole may be where the variable was meant to be used.
    if problems.iter().any(|it| matches!(it.kind, ProblemKind::Unbound(..) | ProblemKind::Hole(_)))
    {
        return;
    }
    let (uses, mut unused) = (LazyCell::new(|| VariableUses::of(body, facts)), Vec::new());
    for expr in body.exprs_if_any([ExprKind::Let]) {
        if let Expr::Let { bindings, .. } = expr {
            add_unused_of_let(body, bindings, &uses, &mut unused);
        }
    }
    for pattern in body.patterns.values() {
        if let Pattern::Alias { name, .. } = *pattern
            && uses.is_unused(name)
        {
            unused.push(name);
        }
    }
    unused.sort_unstable();
    unused.dedup();
    let is_exported =
        |name| exports.iter().any(|it| it.origin.is_some_and(|origin| origin.name == name));
    unused.retain(|&name| uses.expects_use(name) && !is_exported(name));
    problems.extend(
        unused
            .into_iter()
            .map(|name| Problem { node: name.into(), kind: ProblemKind::UnusedVariable }),
    );
}

/// Only uses in the body of the `let` count, and not those that a `let rec` makes of itself.
fn add_unused_of_let(
    body: &Body,
    bindings: &Bindings,
    uses: &VariableUses,
    unused: &mut Vec<NameId>,
) {
    // Children are numbered before their parents, and the body of a `let` after its values.
    let last_value = bindings.clauses.last().map(|clause| clause.value);
    let group_size = if bindings.is_recursive { bindings.clauses.len().max(1) } else { 1 };
    for group in bindings.clauses.chunks(group_size) {
        let start = unused.len();
        unused.extend(group.iter().flat_map(|clause| body.variables_of(clause.pattern)));
        if unused[start..].iter().any(|&name| uses.last_use(name) > last_value) {
            unused.truncate(start);
        }
    }
}
