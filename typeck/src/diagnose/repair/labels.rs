//! Labels that are misspelt, missing or not wanted.

use hindsight_syntax::TextRange;

use super::{Proposals, Slip, insert, replace};
use crate::hir::{Expr, ExprId, NameId};
use crate::types::ArrowLabel;

impl Proposals<'_> {
    /// `written` is none of the function's `labels`.
    pub(super) fn unknown_label(&mut self, written: NameId, labels: &[ArrowLabel]) {
        self.suggest_spellings(written, labels.iter().map(|it| it.name));
        let name = self.trials.map.range(written);
        let mark =
            TextRange::new(name.start().checked_sub(1.into()).unwrap_or_default(), name.start());
        let colon = TextRange::at(name.end(), 1.into());
        let is_pun = self.text(colon) != ":";
        if !matches!(self.text(mark), "~" | "?") {
            return;
        }
        if labels.is_empty() {
            let label = mark.cover(if is_pun { mark } else { colon });
            self.propose(Slip::Name, "Remove the label".into(), [replace(label, "")]);
        } else if is_pun {
            // In `~x` the name is a variable's too, so it may have to stay as the value.
            let spellings: Vec<String> = self
                .repairs
                .iter()
                .flat_map(|it| &it.fix.edits)
                .map(|it| it.text.clone())
                .collect();
            for near in spellings {
                self.propose(
                    Slip::Name,
                    format!("Pass it as `~{near}`"),
                    [insert(name.start(), format!("{near}:"))],
                );
            }
        }
    }

    /// Tries the one label that a call lacks on each argument that has none.
    pub(super) fn missing_label(&mut self, call: ExprId, labels: &[ArrowLabel]) {
        let body = self.trials.body;
        let (Expr::Apply { arguments, .. }, [label]) = (&body[call], labels) else { return };
        for &argument in arguments
            .iter()
            .filter(|&&it| !matches!(body[it], Expr::Labelled { .. }))
            .take(super::calls::MAX_ARGUMENTS)
        {
            let range = self.outer(argument);
            self.rewrite(
                Slip::Name,
                range,
                "Add the label",
                [insert(range.start(), format!("~{}:", label.name))],
            );
        }
    }
}
