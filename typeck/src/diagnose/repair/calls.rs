//! Arguments that are grouped, ordered or counted wrongly.

use hindsight_syntax::{TextEdit, TextRange};

use super::{Proposals, Slip, insert, may_unify, replace};
use crate::diagnose::causes::format_index;
use crate::diagnose::trial::rebracketing;
use crate::hir::{Expr, ExprId, Role};
use crate::infer::{Probe, Resolution};
use crate::types::{Entity, Head, Type};

/// Longer calls have too many ways to go wrong to try.
pub(super) const MAX_ARGUMENTS: usize = 6;

impl Proposals<'_> {
    pub(super) fn calls(&mut self, expr: ExprId, probe: Option<&Probe>) {
        match &self.trials.body[expr] {
            // The arguments of a format are the business of its own cause.
            Expr::Apply { function, arguments }
                if arguments.len() > 1
                    && format_index(self.trials.slice(self.trials.bare(*function))).is_some() =>
            {
                self.regroup(expr, *function, arguments);
                self.missing_operator(expr, *function, arguments);
            }
            // The other repairs count arguments by their places, which labels make wrong.
            Expr::Apply { arguments, .. }
                if arguments
                    .iter()
                    .any(|&it| matches!(self.trials.body[it], Expr::Labelled { .. })) =>
            {
                if probe.is_some_and(|it| {
                    it.has.labels().all(|it| it.is_optional) && it.has.as_arrow().is_some()
                }) {
                    let whole = self.trials.bare(expr);
                    self.rewrite(
                        Slip::MissingUnit,
                        whole,
                        "Add `()`",
                        [insert(whole.end(), " ()")],
                    );
                }
            }
            Expr::Apply { function, arguments }
                if arguments.len() <= MAX_ARGUMENTS && self.is_plain_call(*function) =>
            {
                self.regroup(expr, *function, arguments);
                self.reorder(expr, arguments, "Swap the arguments");
                if let [only] = &arguments[..]
                    && matches!(self.trials.body[*only], Expr::Variable(_))
                    && !matches!(
                        self.trials.body[*function],
                        Expr::Apply { .. } | Expr::Construct { .. }
                    )
                    && (self.is_local(*function) || !self.is_local(*only))
                {
                    let edits = self
                        .trials
                        .swapping(self.trials.outer(*function), self.trials.outer(*only));
                    self.rewrite(
                        Slip::SwappedCall,
                        self.trials.bare(expr),
                        "Swap the function and its argument",
                        edits,
                    );
                }
                self.drop_argument(expr, *function, arguments);
                self.missing_operator(expr, *function, arguments);
                probe.into_iter().for_each(|probe| self.add_argument(expr, arguments, probe));
            }
            Expr::Tuple(parts) if parts.len() <= MAX_ARGUMENTS => {
                self.reorder(expr, parts, "Swap the parts");
                if let (Some(first), Some(&last)) = (parts.first(), parts.last()) {
                    self.extend_argument(expr, *first, last);
                }
            }
            Expr::Fun { .. } | Expr::If { .. } | Expr::Let { .. }
                if self.is_written_expression(expr) =>
            {
                self.end_before_comma(expr)
            }
            Expr::Variable(_)
                if self.is_written_expression(expr)
                    && self.trials.parents.role(expr) != Role::Callee =>
            {
                probe.into_iter().for_each(|probe| self.add_argument(expr, &[], probe));
            }
            _ => self.widen_argument(expr),
        }
    }

    fn is_local(&self, expr: ExprId) -> bool {
        let Expr::Variable(name) = self.trials.body[expr] else { return false };
        matches!(self.trials.facts.resolutions.get(name.last), Some(Resolution::Local(_)))
    }

    /// Whether a call is written `f x`, and not with an operator as `!r`, `-x` and `a.%(i)` are.
    fn is_plain_call(&self, function: ExprId) -> bool {
        !self.trials.slice(self.trials.outer(function)).starts_with(['!', '-', '+', '~'])
            && self.trials.parents.parent(function).is_some_and(|call| {
                self.trials.bare(call).start() == self.trials.outer(function).start()
            })
    }

    fn regroup(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId]) {
        let (body, whole) = (self.trials.body, self.trials.bare(call));
        let parameters: Vec<Type> =
            self.trials.type_of(function).parameters().map(|it| it.expanded()).collect();
        let mut ranges: Vec<TextRange> =
            arguments.iter().map(|&it| self.trials.outer(it)).collect();
        if let Expr::Construct { argument: Some(first), .. } = body[function] {
            ranges.insert(0, self.trials.outer(first));
        }
        for (first, last) in (0..ranges.len())
            .flat_map(|first| (first + 1..ranges.len()).map(move |last| (first, last)))
        {
            let group = ranges[first].cover(ranges[last]);
            let parentheses = match self.trials.slice(ranges[first]) {
                // The argument has its parentheses already, and they close too soon.
                written
                    if written.starts_with('(')
                        && arguments
                            .get(first)
                            .is_some_and(|&it| matches!(body[it], Expr::Apply { .. })) =>
                {
                    vec![
                        rebracketing(ranges[first], "(", "").swap_remove(1),
                        insert(group.end(), ")"),
                    ]
                }
                _ => self.trials.surrounding(group, "(", ")"),
            };
            let is_data = |it: &ExprId| {
                matches!(body[*it], Expr::Literal(_) | Expr::List(_) | Expr::Tuple(_))
            };
            if ranges.len() > arguments.len() || !arguments.get(first).is_some_and(is_data) {
                self.rewrite(Slip::NestedCall, whole, "Group the arguments", parentheses);
            }
            // A tuple fits any polymorphic parameter, but then leaves the call without the others.
            if parameters.len() >= arguments.len()
                && !matches!(parameters.get(first), Some(Type::Apply(Head::Tuple, _)))
            {
                continue;
            }
            let commas = ranges[first..last].iter().map(|it| insert(it.end(), ","));
            self.rewrite(
                Slip::Curried,
                whole,
                "Pass the arguments as a tuple",
                self.trials.surrounding(group, "(", ")").into_iter().chain(commas),
            );
        }
        if let [inner @ .., _, last] = &ranges[..]
            && !inner.is_empty()
        {
            let openers = ranges[..ranges.len() - 1].iter().map(|it| insert(it.start(), "("));
            self.rewrite(
                Slip::NestedCall,
                whole,
                "Nest the calls",
                openers.chain([insert(last.end(), ")".repeat(ranges.len() - 1))]),
            );
        }
        for &argument in arguments {
            let outer = self.trials.outer(argument);
            if outer == self.trials.bare(argument) || !self.trials.slice(outer).starts_with('(') {
                continue;
            }
            let gap = if self.trials.slice(TextRange::up_to(outer.start())).ends_with(' ') {
                ""
            } else {
                " "
            };
            match &body[argument] {
                Expr::Tuple(parts) => {
                    let ranges: Vec<TextRange> =
                        parts.iter().map(|&it| self.trials.outer(it)).collect();
                    let grouped = parts
                        .iter()
                        .filter(|&&it| !self.trials.is_atom(it))
                        .flat_map(|&it| self.trials.surrounding(self.trials.outer(it), "(", ")"));
                    let edits = [
                        rebracketing(outer, gap, ""),
                        grouped.collect(),
                        self.trials.reseparating(&ranges, ",", ""),
                    ]
                    .concat();
                    self.rewrite(Slip::Tupled, whole, "Pass the arguments one by one", edits);
                }
                Expr::Apply { function: inner, arguments: own } if self.is_plain_call(*inner) => {
                    // `f g(x y)` for `f (g x y)`
                    if let Some(&callee) = arguments.iter().take_while(|&&it| it != argument).last()
                    {
                        let edits = [
                            insert(self.trials.outer(callee).start(), "("),
                            rebracketing(outer, gap, "").swap_remove(0),
                        ];
                        self.rewrite(Slip::NestedCall, whole, "Open the parentheses sooner", edits);
                    }
                    self.rewrite(
                        Slip::ExtraParentheses,
                        whole,
                        "Remove the parentheses",
                        rebracketing(outer, gap, ""),
                    );
                    for &end in own.iter().rev().skip(1).take(MAX_ARGUMENTS) {
                        self.rewrite(
                            Slip::MisplacedParenthesis,
                            whole,
                            "Close the parentheses sooner",
                            self.closing_after(outer, end),
                        );
                    }
                }
                _ if let Some((_, left, _)) = self.trials.as_infix(argument)
                    && arguments.last() == Some(&argument) =>
                {
                    self.rewrite(
                        Slip::MisplacedParenthesis,
                        whole,
                        "Close the parentheses sooner",
                        self.closing_after(outer, left),
                    );
                }
                _ => {}
            }
        }
    }

    /// The edits that move the last character of `group`, a parenthesis, to just after `end`.
    fn closing_after(&self, group: TextRange, end: ExprId) -> [TextEdit; 2] {
        [insert(self.trials.outer(end).end(), ")"), rebracketing(group, "(", "").swap_remove(1)]
    }

    /// `f x + 1` may mean `f (x + 1)`.
    fn widen_argument(&mut self, expr: ExprId) {
        let Some((_, left, right)) = self.trials.as_infix(expr) else { return };
        self.extend_argument(expr, left, right);
    }

    /// Proposes parentheses from the last argument of `call` to the end of `last`. If `last` is a
    /// call too, as the `1 y` of `f x - 1 y` is, it also proposes to close them after the `1`.
    fn extend_argument(&mut self, whole: ExprId, call: ExprId, last: ExprId) {
        let argument = match &self.trials.body[call] {
            Expr::Apply { function, arguments } if self.is_plain_call(*function) => {
                arguments.last().copied()
            }
            Expr::Construct { argument, .. } => *argument,
            _ => None,
        };
        // In `float_of_int (sum l) / n` the user has already said where the argument ends.
        // But the `(n mod 10)` of `go (n / 10) (n mod 10) :: acc` would need its parentheses either way.
        let is_open = |&it: &ExprId| {
            !matches!(self.trials.body[it], Expr::Apply { .. } | Expr::Infix { .. })
                || matches!(self.trials.body[whole], Expr::Cons { .. })
        };
        let Some(argument) = argument.filter(is_open) else { return };
        let opening = [
            self.trials.unparenthesizing(call),
            vec![insert(self.trials.outer(argument).start(), "(")],
        ]
        .concat();
        let mut closings = vec![vec![insert(self.trials.outer(last).end(), ")")]];
        if let Expr::Apply { function, .. } = self.trials.body[last] {
            closings.push(
                [
                    self.trials.unparenthesizing(last),
                    vec![insert(self.trials.outer(function).end(), ")")],
                ]
                .concat(),
            );
        }
        let is_tuple = matches!(self.trials.body[whole], Expr::Tuple(_));
        for closing in closings {
            self.rewrite(
                if is_tuple { Slip::TupleAsArgument } else { Slip::OperatorInArgument },
                self.trials.bare(whole),
                "Put the argument in parentheses",
                [opening.clone(), closing].concat(),
            );
        }
    }

    /// `fun x -> a, b` is a function that returns a pair, but `(fun x -> a), b` may be meant.
    fn end_before_comma(&mut self, expr: ExprId) {
        let last = |&expr: &ExprId| match self.trials.body[expr] {
            Expr::Fun { body: last, .. }
            | Expr::Let { body: last, .. }
            | Expr::If { otherwise: Some(last), .. } => Some(last),
            _ => None,
        };
        let Some(tail) = std::iter::successors(Some(expr), last).last() else { return };
        if let Expr::Tuple(parts) = &self.trials.body[tail]
            && let [first, _] = parts[..]
        {
            let group =
                TextRange::new(self.trials.bare(expr).start(), self.trials.outer(first).end());
            let edits =
                [self.trials.surrounding(group, "(", ")"), self.trials.unparenthesizing(tail)]
                    .concat();
            self.rewrite(Slip::Separator, self.trials.bare(expr), "End it before the comma", edits);
        }
    }

    fn reorder(&mut self, whole: ExprId, parts: &[ExprId], title: &str) {
        for (at, &a) in parts.iter().enumerate() {
            for &b in &parts[at + 1..] {
                self.rewrite(
                    Slip::SwappedArguments,
                    self.trials.bare(whole),
                    title,
                    self.trials.swapping(self.trials.outer(a), self.trials.outer(b)),
                );
            }
        }
    }

    /// Proposes to remove one of several arguments. Only a plain value is removed, and never a
    /// function or anything that computes.
    fn drop_argument(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId]) {
        // If the function takes all of these arguments, removing one would only make a partial
        // application.
        let is_full = match self.trials.body[function] {
            Expr::Variable(name)
                if let Some(Resolution::Item(binding)) =
                    self.trials.facts.resolutions.get(name.last) =>
            {
                matches!(&binding.entity, Entity::Value(value) if value.scheme.body.parameters().count() >= arguments.len())
            }
            _ => false,
        };
        for (before, &argument) in [&function].into_iter().chain(arguments).zip(arguments) {
            let removed =
                TextRange::new(self.trials.outer(*before).end(), self.trials.outer(argument).end());
            let is_inert = matches!(
                self.trials.body[argument],
                Expr::Variable(_) | Expr::Construct { argument: None, .. } | Expr::Literal(_)
            );
            let is_function = self.trials.type_of(argument).as_arrow().is_some();
            if is_inert
                && !is_function
                && arguments.len() > 1
                && !is_full
                && !self.trials.slice(removed).contains("(*")
            {
                let title = format!(
                    "Remove the argument `{}`",
                    self.trials.slice(self.trials.bare(argument))
                );
                self.rewrite(
                    Slip::ExtraArgument,
                    self.trials.bare(call),
                    &title,
                    [replace(removed, "")],
                );
            }
        }
    }

    /// Proposes an operator between two values, since `a b` may be meant as `a ^ b`.
    fn missing_operator(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId]) {
        let last = arguments.len() - 1;
        let before_last = if last == 0 { function } else { arguments[last - 1] };
        for operator in ["^", "@", "::", ";"] {
            for &left in [function, before_last].iter().take(if last == 0 { 1 } else { 2 }) {
                if self.trials.type_of(left).as_arrow().is_some() {
                    continue;
                }
                let spaced = if operator == ";" { operator.into() } else { format!(" {operator}") };

                if operator != ";" || self.trials.parents.role(call) == Role::Element {
                    self.rewrite(
                        Slip::MissingOperator,
                        self.trials.bare(call),
                        &format!("Put `{operator}` between them"),
                        [insert(self.trials.outer(left).end(), &spaced)],
                    );
                }
            }
        }
    }

    /// Proposes one more argument, at the end or before any other: a variable in scope, or `()`.
    fn add_argument(
        &mut self,
        expr: ExprId,
        arguments: &[ExprId],
        Probe { has, locals, .. }: &Probe,
    ) {
        let (body, whole) = (self.trials.body, self.trials.outer(expr));
        let needs_parentheses =
            arguments.is_empty() && self.trials.needs_atom(expr) && whole == self.trials.bare(expr);
        let at_end = |this: &Self, name: &str| match needs_parentheses {
            true => this.trials.surrounding(whole, "(", &format!(" {name})")),
            false => vec![insert(this.trials.bare(expr).end(), format!(" {name}"))],
        };
        let parameter = has.as_arrow().map(|(parameter, _)| parameter);
        // A recursive function's type may not be known yet.
        let may_take = |ty: &Type| {
            parameter
                .as_ref()
                .map_or(matches!(has, Type::Variable(..)) && !arguments.is_empty(), |it| {
                    may_unify(it, ty)
                })
        };
        if parameter.as_ref().is_some_and(|it| super::builtin_name(it) == Some("unit")) {
            self.rewrite(Slip::MissingUnit, whole, "Call it", at_end(self, "()"));
            return;
        }
        let is_given = |name: &str| {
            arguments.iter().any(|&it| self.trials.slice(self.trials.bare(it)) == name)
        };
        let candidates: Vec<_> = locals
            .iter()
            .map(|(name, ty)| (body[*name].standalone(), ty))
            .filter(|(name, _)| !is_given(name) && !name.starts_with('_'))
            .collect();
        for (name, _) in candidates.iter().filter(|(_, ty)| may_take(ty)).take(MAX_ARGUMENTS) {
            self.rewrite(
                Slip::MissingArgument,
                whole,
                &format!("Pass `{name}` too"),
                at_end(self, name),
            );
        }
        for (name, _) in candidates.iter().filter(|_| may_take(&Type::Error)).take(MAX_ARGUMENTS) {
            for &argument in arguments {
                let edit = insert(self.trials.outer(argument).start(), format!("{name} "));
                self.rewrite(
                    Slip::MissingArgument,
                    whole,
                    &format!("Pass `{name}` too"),
                    [edit],
                )
                .nearness += MAX_ARGUMENTS;
            }
        }
    }
}
