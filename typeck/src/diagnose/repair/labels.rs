//! Labels that are misspelt, missing or not wanted.

use hindsight_syntax::TextRange;

use super::{Proposals, Slip, insert, replace};
use crate::diagnose::causes::likeness;
use crate::hir::{Expr, ExprId, NameId};
use crate::types::ArrowLabel;

impl Proposals<'_> {
    /// `written` is none of the function's `labels`.
    pub(super) fn unknown_label(&mut self, written: NameId, labels: &[ArrowLabel]) {
        let name = self.trials.map.range(written);
        let is_alike = |it: &&str| likeness(self.trials.body[written].as_str(), it).is_some();
        let spellings: Vec<&str> =
            labels.iter().map(|it| it.name.as_str()).filter(is_alike).collect();
        for near in &spellings {
            self.propose(Slip::Label, format!("Write `{near}`"), [replace(name, *near)]);
        }
        let mark =
            TextRange::new(name.start().checked_sub(1.into()).unwrap_or_default(), name.start());
        let colon = TextRange::at(name.end(), 1.into());
        let is_pun = self.trials.slice(colon) != ":";
        if !matches!(self.trials.slice(mark), "~" | "?") {
            return;
        }
        if labels.is_empty() {
            let label = mark.cover(if is_pun { mark } else { colon });
            self.propose(Slip::Label, "Remove the label".into(), [replace(label, "")]);
        } else if is_pun {
            // In `~x` the name is a variable's too, so it may have to stay as the value.
            for near in spellings {
                self.propose(
                    Slip::Label,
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
            let range = self.trials.outer(argument);
            self.rewrite(
                Slip::Label,
                range,
                "Add the label",
                [insert(range.start(), format!("~{}:", label.name))],
            );
        }
    }
}
