//! A module that is used as a value without being packed, or the reverse, and one whose signature is not written.

use hindsight_syntax::TextSize;
use hindsight_syntax::text::{insert, replace};
use itertools::Itertools;

use crate::base::{Namespace, limits};
use crate::diagnose::causes::clues::is_bundled;
use crate::diagnose::causes::{CERTAIN, Cause, Clues};
use crate::hir::{Expr, ExprId, NodeId};
use crate::infer::ProblemKind;
use crate::types::{Head, Type};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let trials = clues.trials;
    for unbound in clues.unbound.iter().filter(|it| !it.first.is_qualified()) {
        let (name, range) = (unbound.name, unbound.ranges[0]);
        if unbound.namespace == Namespace::Constructor
            && clues.find(Namespace::Module, name.as_str()).is_some()
        {
            let message =
                format!("`{name}` is a module, and becomes a value only as `(module {name})`");
            found.push(Cause::new(range, message).fix(
                format!("Write `(module {name})`"),
                trials.surrounding(range, "(module ", ")"),
            ));
        }
    }
    found.extend(trials.body.exprs.iter().filter_map(|(it, _)| unpacking(clues, it)));
    let mut problems = trials.inference.problems.iter();
    if let Some(problem) = problems.find(|it| matches!(it.kind, ProblemKind::NotAPackage(None))) {
        signatures(clues, problem.node, found);
    }
}

/// `m.x`, where `m` is a first-class module.
fn unpacking(clues: &Clues, expr: ExprId) -> Option<Cause> {
    let trials = clues.trials;
    let Expr::Field { record, field, new_value: None } = trials.body[expr] else { return None };
    let Type::Apply(Head::Package(_), _) = trials.type_of(record).expanded() else { return None };
    let (range, value) = (trials.bare(expr), clues.text(trials.bare(record)));
    let message = format!(
        "`{}` is a first-class module, so it has to be unpacked before its values are used",
        clues.quote(trials.bare(record))
    );
    let unpacked = format!("(let module M = (val {value}) in M.{})", trials.body[field.last]);
    Some(
        Cause::new(range, message)
            .fix("Unpack it with `(val …)`", [replace(range, unpacked)])
            .odds(CERTAIN),
    )
}

/// Proposes each of the user's signatures for a module that is packed or unpacked at `node`.
fn signatures(clues: &Clues, node: NodeId, found: &mut Vec<Cause>) {
    let (trials, range) = (clues.trials, clues.trials.map.range(node));
    let end = match node {
        NodeId::Expr(it) if matches!(trials.body[it], Expr::Pack(_)) => {
            range.end() - TextSize::of(')')
        }
        NodeId::Expr(it) => trials.outer(it).end(),
        _ => range.end(),
    };
    let names = trials
        .task
        .scope
        .names(Namespace::ModuleType)
        .into_iter()
        .map(|it| it.as_str())
        .sorted()
        .dedup();
    let own =
        names.filter(|it| clues.find(Namespace::ModuleType, it).is_some_and(|it| !is_bundled(&it)));
    found.extend(own.take(limits::TRIED_SIGNATURES).map(|name| {
        Cause::new(
            range,
            "the signature of a first-class module is not inferred, so it has to be written",
        )
        .fix(format!("Add `: {name}`"), [insert(end, format!(" : {name}"))])
    }));
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    const MODULES: &str = "module type S = sig val x : int end\nmodule type T = sig val y : int end\nmodule I = struct let x = 1 end\n";

    #[test]
    fn packing_and_unpacking() {
        mends(
            &format!("{MODULES}let f (module M : S) = M.x\nlet n = f «I→(module I)»"),
            "`I` is a module",
        );
        mends(
            &format!("{MODULES}let f (m : (module S)) = «m.x→(let module M = (val m) in M.x)»"),
            "has to be unpacked",
        );
    }

    #[test]
    fn the_one_signature_that_fits() {
        mends(&format!("{MODULES}let m = (module I«→ : S»)"), "is not inferred");
        mends(&format!("{MODULES}let f (module M«→ : T») = M.y"), "is not inferred");
        mends(
            &format!("{MODULES}let f m = let module M = (val m«→ : S») in M.x"),
            "is not inferred",
        );
        explains(
            &format!("{MODULES}let m = (module struct let x = 1 let y = 2 end)"),
            "is not inferred",
        );
    }
}
