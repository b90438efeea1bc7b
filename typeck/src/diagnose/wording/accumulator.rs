//! An infinite type in a `fold_left`, put in terms of its accumulator.

use super::Wording;
use crate::diagnose::TrialContext;
use crate::hir::{Expr, ExprId, NodeId};
use crate::infer::{Mismatch, MismatchKind};
use crate::types::Type;

impl Wording<'_> {
    /// `None` unless `mismatch` is an infinite type between the arguments of a fold.
    pub(crate) fn accumulator(
        &mut self,
        mismatch: &Mismatch,
        trials: &TrialContext,
    ) -> Option<String> {
        let (MismatchKind::Occurs { .. }, NodeId::Expr(at)) =
            (&mismatch.cause, mismatch.reason.node)
        else {
            return None;
        };
        let as_fold = |call: ExprId| match &self.body[call] {
            Expr::Apply { function, arguments }
                if trials.facts.library_name_of(self.body, *function) == Some("fold_left") =>
            {
                Some((*arguments.first()?, *arguments.get(1)?))
            }
            _ => None,
        };
        let (step, start) = self.parents.ancestors(at).find_map(as_fold)?;
        let function = match trials.declared_type(step) {
            Some(ty) if at == step || at == start => ty,
            // The constraint of a call has the type of its argument as a parameter.
            None if at == step => mismatch.expected.as_arrow()?.0,
            _ => return None,
        };
        let (takes, rest) = function.as_arrow()?;
        let (_, gives) = rest.as_arrow()?;
        let first = trials.declared_type(start).unwrap_or_else(|| trials.type_of(start));
        let first = Some(first).filter(|it| matches!(it, Type::Apply(..)) && !it.has_unknown());
        self.printer.forget_variables();
        self.printer.prepare([&takes, &gives]);
        let (takes, gives) = (self.ty(&takes), self.ty(&gives));
        let subject = match self.body[step] {
            Expr::Variable(_) => self.quote(step.into()),
            _ => "the function".into(),
        };
        let mut message = format!(
            "the accumulator of a fold keeps one type, but here no type fits every step\n{subject} takes the accumulator as {takes}, and gives the next one as {gives}"
        );
        if let Some(first) = first {
            message += &format!("\nthe first accumulator has type {}", self.ty(&first));
        }
        Some(message)
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::diagnostics;

    #[test]
    fn says_what_each_side_makes_of_it() {
        let message = |text| diagnostics(text).remove(0).message;
        let inline = message("let pipe fs = List.fold_left (fun a x -> a x) (fun y -> y) fs");
        assert!(inline.contains("as `'a -> 'b`, and gives the next one as `'b`"), "{inline}");
        let named = message("let pipe fs = let f a x = x (a x) in List.fold_left f Fun.id fs");
        assert!(named.contains("`f` takes the accumulator as"), "{named}");
    }
}
