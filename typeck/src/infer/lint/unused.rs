//! Local variables that nothing uses.
//!
//! These are the ones that OCaml warns of by default: those of a `let` of which no variable is
//! used, and those bound by `as`. An unused parameter or part of a pattern is often deliberate.

use la_arena::ArenaMap;

use crate::hir::{Bindings, Body, Expr, ExprId, NameId, Pattern, PatternId};
use crate::infer::{Facts, Inference, Problem, ProblemKind, Resolution};

pub(super) fn warn(body: &Body, inference: &mut Inference) {
    let facts = &inference.facts;
    // A name in a mistake may have been meant for the variable that now looks unused.
    if inference
        .problems
        .iter()
        .any(|it| matches!(it.kind, ProblemKind::Unbound(..) | ProblemKind::Hole(_)))
    {
        return;
    }
    // Children are numbered before their parents, and a `let`'s body after its values.
    let mut last_use: ArenaMap<NameId, ExprId> = ArenaMap::with_capacity(body.names.len());
    for (id, expr) in body.exprs.iter() {
        if let Expr::Variable(name) = expr
            && let Some(&Resolution::Local(binder)) = facts.resolutions.get(name.last)
        {
            last_use.insert(binder, id);
        }
    }
    let mut unused = Vec::new();
    for (_, expr) in body.exprs.iter() {
        if let Expr::Let { bindings, .. } = expr {
            in_let(body, facts, bindings, &last_use, &mut unused);
        }
    }
    for (_, pattern) in body.patterns.iter() {
        match *pattern {
            Pattern::Alias { name, .. }
                if is_binder(facts, name) && !last_use.contains_idx(name) =>
            {
                unused.push(name)
            }
            _ => {}
        }
    }
    unused.sort_unstable();
    unused.dedup();
    let is_exported = |name| {
        inference.exports.iter().any(|it| it.origin.is_some_and(|origin| origin.name == name))
    };
    let unused = unused
        .into_iter()
        .filter(|&name| !body[name].as_str().starts_with('_') && !is_exported(name));
    let problems: Vec<_> = unused
        .map(|name| Problem { node: name.into(), kind: ProblemKind::UnusedVariable })
        .collect();
    inference.problems.extend(problems);
}

/// The uses that a recursive group makes of itself do not count.
fn in_let(
    body: &Body,
    facts: &Facts,
    bindings: &Bindings,
    last_use: &ArenaMap<NameId, ExprId>,
    unused: &mut Vec<NameId>,
) {
    let values_end = bindings.clauses.last().map(|clause| clause.value);
    let is_used = |name: &NameId| last_use.get(*name).copied() > values_end;
    let group_size = if bindings.is_recursive { bindings.clauses.len().max(1) } else { 1 };
    for group in bindings.clauses.chunks(group_size) {
        let start = unused.len();
        group.iter().for_each(|clause| variables(body, facts, clause.pattern, unused));
        if unused[start..].iter().any(is_used) {
            unused.truncate(start);
        }
    }
}

fn variables(body: &Body, facts: &Facts, pattern: PatternId, found: &mut Vec<NameId>) {
    match body[pattern] {
        Pattern::Variable(name) | Pattern::Alias { name, .. } if is_binder(facts, name) => {
            found.push(name)
        }
        _ => {}
    }
    body[pattern].for_each_child(|child| variables(body, facts, child, found));
}

/// False of the later alternatives of an or-pattern, whose variables are the first one's.
fn is_binder(facts: &Facts, name: NameId) -> bool {
    matches!(facts.resolutions.get(name), Some(Resolution::Local(binder)) if *binder == name)
}
