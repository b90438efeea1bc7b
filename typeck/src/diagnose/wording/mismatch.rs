//! The words for two types that do not agree: the rule that is broken, in the user's terms, both
//! types, the part in which they differ, and where each came from.

use hindsight_syntax::text::clipped_line;

use super::code::of_mismatch;
use super::{Wording, count, tags};
use crate::base::{Name, limits};
use crate::diagnose::repair::builtin_name;
use crate::diagnose::{Diagnostic, Related};
use crate::hir::{Expr, ExprId, NodeId, Pattern, Role};
use crate::infer::{Mismatch, MismatchKind, Rule};
use crate::types::{Head, PathKind, Root, Type};

/// A mismatch, seen from one node: the type that the node has, and the type that its place wants.
struct OrientedMismatch {
    node: NodeId,
    has: Type,
    wanted: Type,
    /// Whether `has` comes from the constraint's expected type, and `wanted` from its actual one.
    is_reversed: bool,
}

impl Wording<'_> {
    pub(super) fn mismatch(&mut self, mismatch: &Mismatch) -> Diagnostic {
        let oriented = self.orient(mismatch);
        self.printer.prepare([&oriented.has, &oriented.wanted]);
        // The sentence is built with a marker for each type, to see which of them it shows.
        let sentence = self.broken_rule(&oriented, mismatch.reason.rule, "\u{1}", "\u{2}");
        let (has, wanted) = (self.plain_type(&oriented.has), self.plain_type(&oriented.wanted));
        let mut message = sentence.replace('\u{1}', &has).replace('\u{2}', &wanted);
        if message.chars().count() > limits::HEADLINE_LENGTH
            && let Some((subject, rest)) = message.split_once(" should have type ")
        {
            message = format!("{subject} has the wrong type\nit should have type {rest}");
        }
        if let Some(lack) = self.lacking_labels(oriented.node, &oriented.has, &oriented.wanted) {
            message = format!("{lack}\n{message}");
        }
        if is_format(&oriented.has) && is_format(&oriented.wanted) {
            message = format!(
                "the conversions of {} do not fit how it is used",
                self.quote(oriented.node)
            );
        }
        let mut related = Vec::new();
        match &mismatch.cause {
            MismatchKind::Clash(a, b) => {
                let mut parts = [
                    (self.plain_type(a), mismatch.sources[0]),
                    (self.plain_type(b), mismatch.sources[1]),
                ];
                if oriented.is_reversed {
                    parts.reverse();
                }
                if is_local(&oriented.wanted) && parts[1].0 != wanted {
                    message += &format!(
                        "\ngoing by what the pattern says of {wanted}, it needs {} and has {}",
                        parts[1].0, parts[0].0
                    );
                } else if parts[0].0 != has && sentence.contains('\u{2}') {
                    message += &format!("\nit has {} where {} is needed", parts[0].0, parts[1].0);
                }
                if is_hidden(a) && is_hidden(b) {
                    message +=
                        "\neach pattern uncovers a hidden type of its own, and the two may differ";
                } else if let Some(hidden) = [a, b].into_iter().find(|it| is_hidden(it)) {
                    message += &format!(
                        "\n{} is hidden in a pattern's value, and could be any type",
                        self.ty(hidden)
                    );
                }
                let rows =
                    if oriented.is_reversed { b.row().zip(a.row()) } else { a.row().zip(b.row()) };
                if let Some(difference) =
                    rows.and_then(|(has, wanted)| tags::difference(has, wanted))
                {
                    message = format!("{difference}\n{message}");
                }
                related.extend(
                    parts
                        .into_iter()
                        .filter_map(|(ty, source)| self.source_of(&ty, source?, oriented.node)),
                );
            }
            MismatchKind::Occurs { variable, within } => {
                message = self.infinite_type(&oriented, variable, within);
            }
            MismatchKind::Ambiguous(ty) => {
                message = format!(
                    "this mixes {} with a type that is equal to it only in this case\nadd an annotation to say which of the two the result has",
                    self.ty(ty)
                )
            }
            MismatchKind::Escape(ty) => message = self.escaping_type(ty),
        }
        let verb = if matches!(oriented.node, NodeId::Pattern(_)) { "is for" } else { "has type" };
        let label =
            matches!(mismatch.cause, MismatchKind::Clash(..)).then(|| format!("this {verb} {has}"));
        let range = self.map.range(oriented.node);
        let suspects = vec![
            self.parents
                .enclosing_expr(oriented.node)
                .map(|it| self.map.range(it))
                .filter(|it| it.contains_range(range))
                .unwrap_or(range),
        ];
        Diagnostic {
            label,
            related,
            suspects,
            ..Diagnostic::error(of_mismatch(&mismatch.cause), range, message)
        }
    }

    fn escaping_type(&mut self, ty: &Type) -> String {
        let (shown, path) = (self.ty(ty), ty.constructor().map(|it| it.path()));
        match path.and_then(|it| Some((it.name()?, it.parent()?.kind()))) {
            _ if is_hidden(ty) => format!(
                "the hidden type {shown} would escape from the pattern that uncovers it\nit can be another type in each value, so only that pattern's own code can use it"
            ),
            Some((name, PathKind::Root(Root::Parameter(module)))) => format!(
                "the type {shown} would escape from the scope of `{module}`\nto use it outside, name it: add `(type a)`, and `with type {name} = a` to the signature of `{module}`"
            ),
            _ => format!(
                "the type {shown} is used here, outside the scope in which it has a meaning"
            ),
        }
    }

    /// A type with `_` for each variable that the user has not named, as those appear nowhere in
    /// the program, and with `format` for the type of a format.
    fn plain_type(&mut self, ty: &Type) -> String {
        let plain = ty.map(&mut |part| match part {
            Type::Variable(_, None) | Type::Weak(_) => Some(Type::Error),
            Type::Apply(head, _) if is_format(part) => Some(Type::Apply(head.clone(), [].into())),
            _ => None,
        });
        self.ty(&plain)
            .replace("format6", "format")
            .replace("format4", "format")
            .replace("format/2", "format")
    }

    fn orient(&self, Mismatch { reason, actual, expected, .. }: &Mismatch) -> OrientedMismatch {
        let oriented = |node: NodeId, has: &Type, wanted: &Type, is_reversed| OrientedMismatch {
            node,
            has: has.clone(),
            wanted: wanted.clone(),
            is_reversed,
        };
        match reason.rule {
            Rule::Application { call, index } => {
                match (actual.as_arrow(), expected.as_arrow(), &self.body[call]) {
                    (Some((parameter, _)), Some((argument, _)), _)
                        if actual.label().map(|it| it.name)
                            == expected.label().map(|it| it.name) =>
                    {
                        oriented(reason.node, &argument, &parameter, true)
                    }
                    (_, _, Expr::Apply { function, .. }) if index == 0 => {
                        oriented((*function).into(), actual, expected, false)
                    }
                    _ => oriented(reason.node, actual, expected, false),
                }
            }
            Rule::Branches { otherwise: later } | Rule::Comparison { right: later } => {
                oriented(later.into(), expected, actual, true)
            }
            Rule::Pattern => oriented(reason.node, expected, actual, true),
            _ => oriented(reason.node, actual, expected, false),
        }
    }

    fn broken_rule(
        &mut self,
        oriented: &OrientedMismatch,
        rule: Rule,
        has: &str,
        wanted: &str,
    ) -> String {
        let (body, this) = (self.body, self.quote(oriented.node));
        let should = |subject: &str| {
            format!("{subject} should have type {wanted}, but {this} has type {has}")
        };
        let agree = |rule: &str, other: &str| {
            format!("{rule}, but {this} has type {has} and {other} {wanted}")
        };
        let expr = match (oriented.node, rule) {
            (_, Rule::Application { call, .. })
                if !oriented.is_reversed && oriented.has.as_arrow().is_some() =>
            {
                return format!(
                    "{} should be given the same labels in the same order in every call, but another call makes its type {has}",
                    self.callee(call)
                );
            }
            (_, Rule::Application { call, index: index @ 1.. }) if !oriented.is_reversed => {
                return format!(
                    "{} is given too many arguments: after {} it gives {has}, which is not a function",
                    self.callee(call),
                    count(index, "argument")
                );
            }
            (_, Rule::FieldKept(field)) => {
                return format!(
                    "the field `{field}` has type {has} in this record, but {wanted} in its copy"
                );
            }
            (_, Rule::Packed(name)) => {
                return format!(
                    "the type `{name}` of this module should be {wanted}, going by its signature"
                );
            }
            (_, Rule::Alternative) => {
                return agree(
                    "a variable must have one type in every alternative",
                    "in the first it has",
                );
            }
            (NodeId::Expr(expr), _) => self.parents.outermost_with_same_value(expr),
            (NodeId::Type(_), _) => {
                return format!("this annotation needs {has} and {wanted} to be one type");
            }
            _ => {
                return format!(
                    "the pattern {} is for values of type {has}, but the value to match has type {wanted}",
                    this.replace("this", "here")
                );
            }
        };
        match self.parents.role(expr) {
            Role::Argument { function, index } => {
                should(&match self.parents.parent(expr).map(|it| &body[it]) {
                    Some(Expr::Apply { arguments, .. }) if arguments.len() == 1 => {
                        format!("the argument of {}", self.named(function))
                    }
                    _ => format!("the {} argument of {}", ordinal(index), self.named(function)),
                })
            }
            Role::LabelledValue { function, label } => {
                should(&format!("the argument {} of {}", self.label(label), self.named(function)))
            }
            Role::Default(label) => should(&format!("the default of {}", self.label(label))),
            Role::OperatorValue(operator) => {
                should(&format!("what {} binds", self.named(operator)))
            }
            Role::OperatorBody(operator) => {
                should(&format!("the body of {}", self.named(operator)))
            }
            Role::Left(operator) | Role::Right(operator)
                if is_comparison(self.source(self.map.range(operator))) =>
            {
                agree(
                    &format!("the two sides of {} must have one type", self.named(operator)),
                    "the other side has",
                )
            }
            Role::Left(operator) => should(&format!("the left side of {}", self.named(operator))),
            Role::Right(operator) => should(&format!("the right side of {}", self.named(operator))),
            Role::Callee | Role::Operator => self.describe_wrong_call(expr, oriented, has, wanted),
            Role::Head => should("the element before `::`"),
            Role::Tail => should("the list after `::`"),
            Role::ConstructorArgument { constructor, index: None } => {
                should(&format!("the argument of `{}`", body[constructor]))
            }
            Role::ConstructorArgument { constructor, index: Some(index) } => {
                should(&format!("the {} argument of `{}`", ordinal(index), body[constructor]))
            }
            Role::Component(index) => should(&format!("the {} part of this tuple", ordinal(index))),
            Role::Element => should("each element here"),
            Role::FieldValue(field) => should(&format!("the field `{}`", body[field])),
            Role::AccessedRecord(field) => {
                should(&format!("a record with the field `{}`", body[field]))
            }
            Role::RecordBase => should("the record before `with`"),
            Role::Collection => should("what is indexed this way"),
            Role::Index => should("an index"),
            Role::AssignedValue => should("the value to store"),
            Role::Condition(keyword) => should(&format!("the condition of `{keyword}`")),
            Role::LoopBound => should("the bound of a `for` loop"),
            Role::Then => {
                agree("both branches of an `if` must have one type", "the `else` branch has")
            }
            Role::Else => {
                agree("both branches of an `if` must have one type", "the `then` branch has")
            }
            Role::ThenWithoutElse => format!(
                "this `if` has no `else`, so its branch must have type `unit`, but {this} has type {has}"
            ),
            Role::Scrutinee => {
                format!("the patterns of this `match` are for {wanted}, but {this} has type {has}")
            }
            Role::Case { .. } if is_local(&oriented.wanted) => should("the result of this case"),
            Role::Case { .. } => agree("all the cases must have one type", "the others need"),
            Role::TryBody => {
                agree("a `try` and its handlers must have one type", "the handlers have")
            }
            Role::Annotated(target)
                if self
                    .parents
                    .parent(expr)
                    .is_some_and(|it| matches!(body[it], Expr::Coerced { .. })) =>
            {
                let target =
                    clipped_line(self.source(self.map.range(target)), limits::SHOWN_TEXT_LENGTH);
                format!("{this} has type {has}, which `:>` cannot make into `{target}`")
            }
            Role::Annotated(_) => {
                format!("the annotation says {wanted}, but {this} has type {has}")
            }
            Role::LetValue(pattern) => match body.simple_name(pattern) {
                Some(name) if matches!(body[pattern], Pattern::Variable(_)) => {
                    format!(
                        "`{}` is defined with type {has}, but it is used as {wanted}",
                        body[name]
                    )
                }
                Some(name) => {
                    format!("`{}` is declared as {wanted}, but {this} has type {has}", body[name])
                }
                None => {
                    format!("the pattern of this `let` is for {wanted}, but {this} has type {has}")
                }
            },
            Role::FunctionBody => format!(
                "{} should return {wanted}, going by how it is used, but {this} has type {has}",
                self.function_of(expr)
            ),
            Role::Continuation | Role::Statement => should("this"),
        }
    }

    /// The sentence for a function whose type does not fit its call.
    fn describe_wrong_call(
        &mut self,
        function: ExprId,
        oriented: &OrientedMismatch,
        has: &str,
        wanted: &str,
    ) -> String {
        let name = self.named(function);
        match (arity(&oriented.has), self.arguments_given(function)) {
            (0, _) => format!(
                "{name} has type {has}, which is not a function, so it cannot take an argument"
            ),
            (takes, given) if takes < given => format!(
                "{name} has type {has}, so it takes {}, but here it is given {given}",
                count(takes, "argument")
            ),
            _ => format!("{name} has type {has}, but here it is used as {wanted}"),
        }
    }

    /// The message for a type that would have to contain itself. Its one variable is introduced,
    /// since the program does not have it.
    fn infinite_type(
        &mut self,
        oriented: &OrientedMismatch,
        variable: &Type,
        within: &Type,
    ) -> String {
        let holds = |part: &Type| part.any(&mut |it| it == variable);
        let kind = match within {
            Type::Apply(Head::Arrow, parts) if parts.first().is_some_and(holds) => {
                "a function that takes itself as its argument"
            }
            Type::Apply(Head::Arrow, _) => "a function that returns itself",
            Type::Apply(Head::Tuple, _) => "a tuple that is one of its own parts",
            _ if builtin_name(within) == Some("list") => "a list that is its own element",
            _ => "a value that is a part of itself",
        };
        let named = match variable {
            Type::Variable(index, None) => Type::Variable(*index, Some(Name::new("a"))),
            other => other.clone(),
        };
        let [name, has, wanted] = [variable, &oriented.has, &oriented.wanted]
            .map(|ty| self.plain_type(&ty.map(&mut |it| (it == variable).then(|| named.clone()))));
        let subject = self.quote(oriented.node);
        format!(
            "{subject} would need an infinite type, like {kind}\nfor some type {name}, it has type {has} where {wanted} is needed"
        )
    }

    /// A label on the node that a type came from, unless that is the node which the error is about.
    fn source_of(&self, ty: &str, source: NodeId, subject: NodeId) -> Option<Related> {
        let what = match source {
            _ if source == subject
                || ty.contains("->")
                    && matches!(source, NodeId::Expr(it) if matches!(self.body[it], Expr::Apply { .. })) =>
            {
                return None;
            }
            NodeId::Pattern(_) => "this pattern".into(),
            NodeId::Type(_) => "this annotation".into(),
            NodeId::Expr(expr) if matches!(self.body[expr], Expr::Variable(_)) => self.named(expr),
            _ => "here".into(),
        };
        Some(self.related(self.short_range(source), format!("{ty} comes from {what}")))
    }
}

/// How many arguments a function of this type can take. One that returns anything takes any number.
pub(super) fn arity(ty: &Type) -> usize {
    match ty.as_arrow() {
        Some((_, result)) => arity(&result).saturating_add(1),
        None if matches!(ty, Type::Apply(..)) => 0,
        None => usize::MAX,
    }
}

fn is_format(ty: &Type) -> bool {
    builtin_name(ty) == Some("format6")
}

fn is_comparison(operator: &str) -> bool {
    matches!(operator, "=" | "<>" | "<" | ">" | "<=" | ">=" | "==" | "!=")
}

pub(crate) fn ordinal(index: usize) -> String {
    const WORDS: [&str; 9] =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    WORDS.get(index).map_or_else(|| format!("no. {}", index + 1), |word| (*word).into())
}

/// Whether `ty` is the `a` of `type a.`, or a type that a pattern has uncovered.
fn is_local(ty: &Type) -> bool {
    ty.constructor().is_some_and(|it| it.declaration().is_local)
}

/// Whether `ty` is a type that a pattern has uncovered, which is shown as `$a`.
fn is_hidden(ty: &Type) -> bool {
    ty.constructor().and_then(|it| it.path().name()).is_some_and(|it| it.as_str().starts_with('$'))
}
