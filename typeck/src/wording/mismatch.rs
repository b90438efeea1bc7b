//! The words for a constraint that failed: the rule that it came from, in the user's terms.

use super::{Wording, count};
use crate::diagnostic::{Code, Diagnostic, Draft, Related};
use crate::hir::{Expr, ExprId, NodeId};
use crate::infer::{Rule, Side};
use crate::problem::{Cause, Mismatch};

impl Wording<'_> {
    pub(super) fn mismatch(&mut self, mismatch: &Mismatch) -> Draft {
        let Mismatch { reason, cause, .. } = mismatch;
        // Turn the constraint to say what one node has, and what is wanted of it.
        let (node, actual, expected) = match reason.rule {
            Rule::Argument { call, index } => {
                match (mismatch.actual.as_arrow(), mismatch.expected.as_arrow()) {
                    (Some((parameter, _)), Some((argument, _))) => {
                        (reason.node, argument, parameter)
                    }
                    _ => return self.not_a_function(mismatch, call, index),
                }
            }
            Rule::Branch { otherwise: later } | Rule::Compared { right: later, .. } => {
                (later.into(), mismatch.expected.clone(), mismatch.actual.clone())
            }
            Rule::Pattern => (reason.node, mismatch.expected.clone(), mismatch.actual.clone()),
            _ => (reason.node, mismatch.actual.clone(), mismatch.expected.clone()),
        };
        self.printer.prepare([&actual, &expected]);
        let (has, wanted) = (self.ty(&actual), self.ty(&expected));
        let (mut message, related) = self.broken_rule(reason.rule, reason.node, &has, &wanted);
        let code = match cause {
            Cause::Clash(a, b) => {
                let parts = [self.ty(a), self.ty(b)];
                if !parts.contains(&has) {
                    message += &format!(" ({} is not {})", parts[0], parts[1]);
                }
                Code::TypeMismatch
            }
            Cause::Occurs { variable, within } => {
                message += &format!(
                    ": {} would have to contain itself, as {}",
                    self.ty(variable),
                    self.ty(within)
                );
                Code::InfiniteType
            }
            Cause::Escape(ty) => {
                message = format!(
                    "the type {} is used here, outside the scope in which it has a meaning",
                    self.ty(ty)
                );
                Code::EscapingType
            }
        };
        let label = Some(format!("this has type {has}"));
        Diagnostic {
            label,
            related: related.into_iter().collect(),
            ..Diagnostic::error(code, self.map.range(node), message)
        }
        .into()
    }

    fn broken_rule(
        &self,
        rule: Rule,
        node: NodeId,
        has: &str,
        wanted: &str,
    ) -> (String, Option<Related>) {
        let body = self.body;
        let plain = |subject: String| {
            (format!("{subject} should have type {wanted}, but this has type {has}"), None)
        };
        let like = |rule: &str, other: &str, at: NodeId| {
            let message = format!("{rule}, but this has type {has} and {other} has type {wanted}");
            (message, Some(self.related(at, format!("this has type {wanted}"))))
        };
        match rule {
            Rule::Argument { call, index } => {
                plain(format!("the {} argument of {}", ordinal(index), self.callee(call)))
            }
            Rule::Operand { operator, side } => plain(format!(
                "the {} side of {}",
                if side == Side::Left { "left" } else { "right" },
                self.named(operator)
            )),
            Rule::Compared { operator, .. } => like(
                &format!("the two sides of {} must have one type", self.named(operator)),
                "the left",
                node,
            ),
            Rule::ConstructorArgument { constructor, index, count } => {
                plain(match (body[constructor].as_str(), index, count) {
                    ("::", 0, _) => "the element before `::`".into(),
                    ("::", ..) => "the list after `::`".into(),
                    (name, _, 1) => format!("the argument of `{name}`"),
                    (name, ..) => format!("the {} argument of `{name}`", ordinal(index)),
                })
            }
            Rule::Element { first } => {
                like("all the elements must have one type", "the first", first.into())
            }
            Rule::FieldValue(field) => plain(format!("the field `{}`", body[field])),
            Rule::FieldOwner(field) => plain(format!("a record with the field `{}`", body[field])),
            Rule::FieldKept(field) => {
                plain(format!("the field `{field}` that is kept from this record"))
            }
            Rule::RecordBase => plain("the record before `with`".into()),
            Rule::Collection => plain("what is indexed this way".into()),
            Rule::Index => plain("an index".into()),
            Rule::Stored => plain("the value to store".into()),
            Rule::Condition(keyword) => plain(format!("the condition of `{keyword}`")),
            Rule::LoopBound => plain("the bound of a `for` loop".into()),
            Rule::Branch { .. } => {
                like("both branches of an `if` must have one type", "the `then` branch", node)
            }
            Rule::LoneBranch => plain("this `if` has no `else`, so its branch".into()),
            Rule::Case { first } => {
                like("all the cases must give one type", "the first", first.into())
            }
            Rule::Handler { body } => {
                like("a handler stands in for the body of its `try`", "the body", body.into())
            }
            Rule::Annotation(ty) => (
                format!("the annotation says {wanted}, but this has type {has}"),
                Some(self.related(ty, "the annotation".into())),
            ),
            Rule::Bound(pattern) => like(
                "a value must fit the pattern that takes it apart",
                "the pattern",
                pattern.into(),
            ),
            Rule::Recursion(pattern) => {
                let name = body
                    .simple_name(pattern)
                    .map_or("this definition".into(), |name| format!("`{}`", body[name]));
                (
                    format!(
                        "{name} gives a result of type {has}, but its recursive uses need {wanted}"
                    ),
                    None,
                )
            }
            Rule::Pattern => (
                format!(
                    "this pattern is for values of type {has}, but the value has type {wanted}"
                ),
                None,
            ),
            Rule::Alternative { first } => like(
                "a variable must have one type in every alternative",
                "the first",
                first.into(),
            ),
            Rule::LocalScope | Rule::Naming => plain("this".into()),
        }
    }

    fn not_a_function(&mut self, mismatch: &Mismatch, call: ExprId, index: usize) -> Draft {
        let (callee, has) = (self.callee(call), self.ty(&mismatch.actual));
        let (code, node, message) = match (&mismatch.cause, &self.body[call]) {
            (Cause::Occurs { .. }, _) => {
                let message = format!(
                    "{callee} is applied to something that has its own type in it, so that type would be infinite"
                );
                (Code::InfiniteType, mismatch.reason.node, message)
            }
            (_, Expr::Apply { function, .. }) if index == 0 => (
                Code::TypeMismatch,
                (*function).into(),
                format!("{callee} has type {has}: it is not a function, so it takes no argument"),
            ),
            _ => {
                let message = format!(
                    "{callee} takes {} and then gives {has}, so this argument is one too many",
                    count(index, "argument")
                );
                (Code::TypeMismatch, mismatch.reason.node, message)
            }
        };
        Diagnostic::error(code, self.map.range(node), message).into()
    }

    fn callee(&self, call: ExprId) -> String {
        match self.body[call] {
            Expr::Apply { function, .. } | Expr::Infix { operator: function, .. } => {
                self.named(function)
            }
            _ => self.named(call),
        }
    }

    fn named(&self, expr: ExprId) -> String {
        match self.body[expr] {
            Expr::Variable(name) => format!("`{}`", self.body.spell(name).trim_start_matches('~')),
            _ => "this expression".into(),
        }
    }
}

pub(super) fn ordinal(index: usize) -> String {
    const WORDS: [&str; 9] =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    WORDS.get(index).map_or_else(|| format!("no. {}", index + 1), |word| (*word).into())
}
