//! The message for a conflict, once blame has chosen its likeliest cause.

use hindsight_syntax::text::clipped_line;

use super::Wording;
use super::mismatch::{arity, code};
use crate::base::limits;
use crate::diagnose::repair::{Repair, Slip};
use crate::diagnose::{Draft, Related, Relation};
use crate::hir::{Expr, ExprId, NodeId, Role};
use crate::infer::Mismatch;

impl Wording<'_> {
    /// Describes `mismatch`, with the squiggle on the first of `suspects`. `failed` is the mismatch
    /// at which unification failed. `slip` is the likeliest repair, if that is at the first
    /// suspect.
    pub(crate) fn blamed(
        &mut self,
        mismatch: &Mismatch,
        failed: &Mismatch,
        suspects: &[ExprId],
        slip: Option<&Repair>,
    ) -> Draft {
        self.printer.forget_variables();
        let mut diagnostic = self.mismatch(mismatch);
        let Some((&culprit, others)) = suspects.split_first() else { return diagnostic.into() };
        let (spoken_of, whole) = (diagnostic.range, self.map.range(culprit));
        diagnostic.code = code(&failed.cause);
        diagnostic.suspects = suspects.iter().map(|&it| self.map.range(it)).collect();
        let is_long =
            usize::from(whole.len()) > limits::QUOTED_LENGTH && whole.contains_range(spoken_of);
        diagnostic.range = slip
            .and_then(|it| it.focus)
            .filter(|it| whole.contains_range(*it))
            .unwrap_or(if is_long { spoken_of } else { whole });
        if diagnostic.range != spoken_of {
            let label = diagnostic.label.take().map(|message| self.related(spoken_of, message));
            diagnostic.related.splice(0..0, label);
        }
        let is_beside =
            self.parents.role(culprit) == Role::Callee || whole.contains_range(spoken_of);
        let lacks_else =
            matches!(self.body[culprit], Expr::If { otherwise: None, .. }) && spoken_of == whole;
        let lead = match slip.and_then(|it| self.likely_cause(it)) {
            _ if lacks_else => "an `if` with no `else` has type `unit`: ".into(),
            Some(likely_cause) => likely_cause + ": ",
            None if is_beside => String::new(),
            None => "this is the likeliest reason why ".into(),
        };
        diagnostic.message.insert_str(0, &lead);
        for (&other, likelihood) in others.iter().zip(["or the mistake is in", "or else in"]) {
            let shown = clipped_line(&self.text[self.map.range(other)], limits::QUOTED_LENGTH);
            let message = format!("{likelihood} `{shown}`");
            let related = self.related(self.short_range(other.into()), message);
            diagnostic.related.push(Related { relation: Relation::Suspect, ..related });
        }
        diagnostic.into()
    }

    /// Whether a mismatch makes a useful message. One about a function as a whole does only if it
    /// is given too many arguments; otherwise the argument that does not fit says more.
    pub(crate) fn is_informative(&self, mismatch: &Mismatch) -> bool {
        let NodeId::Expr(expr) = mismatch.reason.node else { return true };
        self.parents.role(expr) != Role::Callee
            || arity(&mismatch.actual) < self.arguments_given(expr)
    }

    pub(super) fn arguments_given(&self, function: ExprId) -> usize {
        match self.parents.parent(function).map(|it| &self.body[it]) {
            Some(Expr::Apply { arguments, .. }) => arguments.len(),
            _ => 2,
        }
    }

    /// A sentence that names the mistake, for the slips that come from a common misunderstanding.
    fn likely_cause(&self, repair: &Repair) -> Option<String> {
        let written = repair.focus.map_or("", |it| self.source(it));
        Some(match repair.slip {
            Slip::NumberOperator if written.ends_with('.') => {
                format!("`{written}` is only for floats")
            }
            Slip::NumberOperator => format!("`{written}` is only for integers"),
            Slip::JoinOperator if written == "+" => "`+` only adds integers".into(),
            Slip::ConsAtTheEnd if written == "::" => {
                "`::` puts one element in front of a list, but here the list comes first".into()
            }
            Slip::ConsForAppend => {
                "`::` puts one element in front of a list, and does not join two lists".into()
            }
            Slip::AppendForCons => "`@` joins two lists, and does not add one element".into(),
            Slip::Assignment if written == "=" => "`=` compares, and does not assign".into(),
            Slip::MissingArgument | Slip::MissingUnit => {
                "an argument seems to be missing here".into()
            }
            Slip::ExtraArgument => "there seems to be an argument too many here".into(),
            Slip::Parentheses => "the parentheses here do not seem to group what was meant".into(),
            Slip::Tupled => {
                "this function takes its arguments one by one, and not as a tuple".into()
            }
            Slip::Curried => "this function takes its arguments together, as a tuple".into(),
            Slip::SwappedArguments | Slip::SwappedOperands => {
                "these seem to be in the wrong order".into()
            }
            _ => return None,
        })
    }
}
