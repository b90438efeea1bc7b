//! The message for a conflict, once blame has chosen its likeliest cause.

use hindsight_syntax::text::clipped_line;

use super::Wording;
use super::code::of_mismatch;
use super::mismatch::arity;
use crate::base::limits;
use crate::diagnose::repair::{Repair, Slip};
use crate::diagnose::{Code, Draft, Related, Relation};
use crate::hir::{Expr, ExprId, NodeId, Role};
use crate::infer::{Mismatch, MismatchKind};

impl Wording<'_> {
    /// Describes `mismatch`, with the squiggle on the first of `suspects`. `failed` is the mismatch
    /// at which unification failed. `slip` is a repair at the first suspect that is likely
    /// to be right.
    pub(crate) fn blamed(
        &mut self,
        mismatch: &Mismatch,
        failed: &Mismatch,
        suspects: &[ExprId],
        slip: Option<&Repair>,
    ) -> Draft {
        self.printer.forget_variables();
        let mut diagnostic = self.mismatch(mismatch);
        let Some(&culprit) = suspects.first() else { return diagnostic.into() };
        let (spoken_of, whole) = (diagnostic.range, self.map.range(culprit));
        diagnostic.code = of_mismatch(&failed.cause);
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
        if diagnostic.label.is_none() && !whole.contains_range(spoken_of) && slip.is_none() {
            diagnostic.label = Some("the likeliest place of the mistake".into());
        }
        let lacks_else =
            matches!(self.body[culprit], Expr::If { otherwise: None, .. }) && spoken_of == whole;
        let cause = match slip {
            _ if lacks_else => Some("an `if` with no `else` has type `unit`".into()),
            Some(slip) => self.cause(slip),
            None => None,
        };
        if let Some(cause) = cause {
            if diagnostic.code == Code::InfiniteType
                && !matches!(mismatch.cause, MismatchKind::Occurs { .. })
            {
                diagnostic.code = Code::TypeMismatch;
            }
            diagnostic.message = format!("{cause}\n{}", diagnostic.message);
        }
        diagnostic.into()
    }

    /// A label for another suspect.
    pub(crate) fn rival(&self, suspect: ExprId) -> Related {
        let shown = clipped_line(self.source(self.map.range(suspect)), limits::QUOTED_LENGTH);
        let related = self
            .related(self.short_range(suspect.into()), format!("or the mistake is in `{shown}`"));
        Related { relation: Relation::Suspect, ..related }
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

    /// A line that names the mistake, for the slips that come from a common misunderstanding.
    fn cause(&self, repair: &Repair) -> Option<String> {
        let written = repair.focus.map_or("", |it| self.source(it));
        let cause = match repair.slip {
            Slip::NumberOperator if written.ends_with('.') => {
                return Some(format!("`{written}` is only for floats"));
            }
            Slip::NumberOperator => return Some(format!("`{written}` is only for integers")),
            Slip::Arithmetic => "integers, floats and strings each have operators of their own",
            Slip::JoinOperator => match written {
                "+" => "`+` only adds integers",
                "^" => "`^` only joins strings",
                "@" => "`@` only joins lists",
                _ => return None,
            },
            Slip::ConsAtTheEnd if written == "::" => {
                "`::` puts one element in front of a list, but here the list comes first"
            }
            Slip::ConsForAppend => {
                "`::` puts one element in front of a list, and does not join two lists"
            }
            Slip::AppendForCons => "`@` joins two lists, and does not add one element",
            Slip::Assignment if written == "=" => "`=` compares, and does not assign",
            Slip::Assignment => "`:=` sets a reference; a field or an element is set with `<-`",
            Slip::Conversion => "OCaml never converts a value by itself",
            Slip::MissingList => "a list is needed here, and not a single element",
            Slip::MissingSome => "an option is needed here, so the value goes inside `Some`",
            Slip::MissingDereference => "this is a reference, and its value is read with `!`",
            Slip::MissingArgument => "this call lacks an argument",
            Slip::MissingUnit => "a function runs only when it is given an argument, such as `()`",
            Slip::ExtraArgument => "this call has an argument too many",
            Slip::MissingOperator => {
                "two values side by side are read as a call, so an operator is missing"
            }
            Slip::ExtraEmptyList => "this is a list already, so `:: []` would make a list of lists",
            Slip::MissingElse => "this `if` gives a value, so it needs an `else`",
            Slip::NestedCall => "a call that is an argument needs parentheses of its own",
            Slip::OperatorInArgument => {
                "a call comes before any operator, so this argument needs parentheses"
            }
            Slip::TupleAsArgument => {
                "a comma ends a call, so a tuple that is an argument needs parentheses"
            }
            Slip::Pattern => "this pattern does not have the shape of the value that it matches",
            Slip::Parameters => "these parameters are not arranged as the function's arguments are",
            Slip::ExtraParentheses => {
                "arguments follow their function one by one, with no parentheses around them all"
            }
            Slip::MisplacedParenthesis => "a parenthesis closes too late here",
            Slip::Tupled => "this function takes its arguments one by one, and not as a tuple",
            Slip::Curried => "this function takes its arguments together, as a tuple",
            Slip::SwappedArguments | Slip::SwappedOperands => "these are in the wrong order",
            Slip::SwappedCall => "the function comes first, and then its argument",
            _ => return None,
        };
        Some(cause.into())
    }
}
