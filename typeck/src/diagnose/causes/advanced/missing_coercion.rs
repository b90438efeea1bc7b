//! A polymorphic variant that is used as one with more tags. OCaml does that only when `:>` asks.

use hindsight_syntax::text::insert;

use crate::diagnose::causes::{Cause, Clues};
use crate::diagnose::wording::stray_tags;
use crate::hir::NodeId;
use crate::infer::{Mismatch, MismatchKind, Rule};
use crate::types::{Printer, Type};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.mismatches().filter_map(|it| coercion(clues, it)));
}

fn coercion(clues: &Clues, mismatch: &Mismatch) -> Option<Cause> {
    let (NodeId::Expr(expr), MismatchKind::Clash(a, b)) = (mismatch.reason.node, &mismatch.cause)
    else {
        return None;
    };
    // For an argument, the type that is wanted is the parameter of the actual function.
    let (wanted, given, allowed) = match mismatch.reason.rule {
        Rule::Application { .. } => (mismatch.actual.as_arrow()?.0, b.row()?, a.row()?),
        _ => (mismatch.expected.clone(), a.row()?, b.row()?),
    };
    let is_writable = !wanted.any(&mut |it| !matches!(it, Type::Apply(..)));
    if !is_writable || !given.is_exact() || stray_tags(given, allowed).next().is_some() {
        return None;
    }
    let (range, wanted) =
        (clues.trials.bare(expr), Printer::in_scope(clues.trials.task.scope, &[]).show(&wanted));
    let message = format!("this has fewer tags than `{wanted}`, and becomes one only with `:>`");
    let edits = [insert(range.start(), "("), insert(range.end(), format!(" :> {wanted})"))];
    Some(Cause::new(range, message).fix(format!("Coerce it to `{wanted}`"), edits))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn of_a_result_and_of_an_argument() {
        let types = "type small = [ `A ] type large = [ `A | `B ]\n";
        mends(&format!("{types}let f (s : small) : large = «→(»s«→ :> large)»"), "fewer tags");
        mends(
            &format!("{types}let g (l : large) = l\nlet f (s : small) = g «→(»s«→ :> large)»"),
            "fewer tags",
        );
    }
}
