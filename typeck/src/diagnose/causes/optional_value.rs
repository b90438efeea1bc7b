//! An option that is used as if it were the value inside it.

use super::{Cause, Clues};
use crate::diagnose::repair::builtin_name;
use crate::hir::{Expr, NodeId, Role};
use crate::types::may_unify;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let trials = clues.trials;
    for mismatch in clues.mismatches().filter(|it| builtin_name(&it.actual) == Some("option")) {
        let NodeId::Expr(expr) = mismatch.reason.node else { continue };
        let holds_it =
            mismatch.actual.arguments().iter().all(|it| may_unify(it, &mismatch.expected));
        let is_operand = matches!(trials.parents.role(expr), Role::Left(_) | Role::Right(_));
        // With a variable, it may as well be its definition that is wrong.
        if holds_it && is_operand && matches!(trials.body[expr], Expr::Apply { .. }) {
            let message =
                "this gives an option, which may be `None`; take its value out with `match`";
            found.push(Cause::new(trials.map.range(expr), message));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::explains;

    #[test]
    fn as_an_operand() {
        explains("let next table key = Hashtbl.find_opt table key + 1", "may be `None`");
    }
}
