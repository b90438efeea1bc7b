//! Arguments that are grouped, ordered or counted wrongly.

use hindsight_syntax::{TextEdit, TextRange};

use super::{Proposals, Slip, insert, may_unify, replace};
use crate::hir::{Expr, ExprId, Role};
use crate::infer::{Probe, Resolution};
use crate::types::{Entity, Type};

/// Longer calls have too many ways to go wrong to try.
pub(super) const MAX_ARGUMENTS: usize = 6;

impl Proposals<'_> {
    pub(super) fn calls(&mut self, expr: ExprId, probe: Option<&Probe>) {
        match &self.trials.body[expr] {
            // The other repairs count arguments by their places, which labels make wrong.
            Expr::Apply { arguments, .. }
                if arguments
                    .iter()
                    .any(|&it| matches!(self.trials.body[it], Expr::Labelled { .. })) =>
            {
                if probe.is_some_and(|it| {
                    it.has.labels().all(|it| it.is_optional) && it.has.as_arrow().is_some()
                }) {
                    let whole = self.bare(expr);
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
                // A parameter's type is still unknown, so `x f` for `f x` would always type-check.
                // That swap is not proposed.
                if let ([only], Expr::Variable(_)) = (&arguments[..], &self.trials.body[*function])
                    && (self.is_local(*function) || !self.is_local(*only))
                {
                    self.reorder(expr, &[*function, *only], "Swap the function and its argument");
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
        !self.text(self.outer(function)).starts_with(['!', '-', '+', '~'])
            && self
                .trials
                .parents
                .parent(function)
                .is_some_and(|call| self.bare(call).start() == self.outer(function).start())
    }

    fn regroup(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId]) {
        let (body, whole) = (self.trials.body, self.bare(call));
        let mut ranges: Vec<TextRange> = arguments.iter().map(|&it| self.outer(it)).collect();
        if let Expr::Construct { argument: Some(first), .. } = body[function] {
            ranges.insert(0, self.outer(first));
        }
        for (first, last) in (0..ranges.len())
            .flat_map(|first| (first + 1..ranges.len()).map(move |last| (first, last)))
        {
            let group = ranges[first].cover(ranges[last]);
            let parentheses = match self.text(ranges[first]) {
                // The argument has its parentheses already, and they close too soon.
                written
                    if written.starts_with('(')
                        && arguments
                            .get(first)
                            .is_some_and(|&it| matches!(body[it], Expr::Apply { .. })) =>
                {
                    vec![
                        Self::rebracketing(ranges[first], "(", "").swap_remove(1),
                        insert(group.end(), ")"),
                    ]
                }
                _ => self.surrounding(group, "(", ")"),
            };
            self.rewrite(Slip::Parentheses, whole, "Group the arguments", parentheses);
            let commas = ranges[first..last].iter().map(|it| insert(it.end(), ","));
            self.rewrite(
                Slip::Curried,
                whole,
                "Pass the arguments as a tuple",
                self.surrounding(group, "(", ")").into_iter().chain(commas),
            );
        }
        if let [inner @ .., _, last] = &ranges[..]
            && !inner.is_empty()
        {
            let openers = ranges[..ranges.len() - 1].iter().map(|it| insert(it.start(), "("));
            self.rewrite(
                Slip::Parentheses,
                whole,
                "Nest the calls",
                openers.chain([insert(last.end(), ")".repeat(ranges.len() - 1))]),
            );
        }
        for &argument in arguments {
            let outer = self.outer(argument);
            if outer == self.bare(argument) || !self.text(outer).starts_with('(') {
                continue;
            }
            let gap =
                if self.text(TextRange::up_to(outer.start())).ends_with(' ') { "" } else { " " };
            match &body[argument] {
                Expr::Tuple(parts) => {
                    let ranges: Vec<TextRange> = parts.iter().map(|&it| self.outer(it)).collect();
                    let grouped = parts
                        .iter()
                        .filter(|&&it| !self.is_atom(it))
                        .flat_map(|&it| self.surrounding(self.outer(it), "(", ")"));
                    let edits = [
                        Self::rebracketing(outer, gap, ""),
                        grouped.collect(),
                        self.reseparating(&ranges, ",", ""),
                    ]
                    .concat();
                    self.rewrite(Slip::Tupled, whole, "Pass the arguments one by one", edits);
                }
                Expr::Apply { function: inner, arguments: own } if self.is_plain_call(*inner) => {
                    self.rewrite(
                        Slip::Parentheses,
                        whole,
                        "Remove the parentheses",
                        Self::rebracketing(outer, gap, ""),
                    );
                    for &end in own.iter().rev().skip(1).take(MAX_ARGUMENTS) {
                        self.rewrite(
                            Slip::Parentheses,
                            whole,
                            "Close the parentheses sooner",
                            self.closing_after(outer, end),
                        );
                    }
                }
                _ if let Some((_, left, _)) = self.as_infix(argument)
                    && arguments.last() == Some(&argument) =>
                {
                    self.rewrite(
                        Slip::Parentheses,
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
        [insert(self.outer(end).end(), ")"), Self::rebracketing(group, "(", "").swap_remove(1)]
    }

    /// `f x + 1` may mean `f (x + 1)`, and `f -1` may mean `f (-1)`.
    fn widen_argument(&mut self, expr: ExprId) {
        let Some((operator, left, right)) = self.as_infix(expr) else { return };
        self.extend_argument(expr, left, right);
        if matches!(self.text(operator), "-" | "-.") {
            let edits = [insert(operator.start(), "("), insert(self.outer(right).end(), ")")];
            self.rewrite(
                Slip::Parentheses,
                self.bare(expr),
                "Put the negative argument in parentheses",
                edits,
            );
        }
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
        let Some(argument) = argument else { return };
        let opening =
            [self.unparenthesizing(call), vec![insert(self.outer(argument).start(), "(")]].concat();
        let mut closings = vec![vec![insert(self.outer(last).end(), ")")]];
        if let Expr::Apply { function, .. } = self.trials.body[last] {
            closings.push(
                [self.unparenthesizing(last), vec![insert(self.outer(function).end(), ")")]]
                    .concat(),
            );
        }
        for closing in closings {
            self.rewrite(
                Slip::Parentheses,
                self.bare(whole),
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
            let group = TextRange::new(self.bare(expr).start(), self.outer(first).end());
            let edits = [self.surrounding(group, "(", ")"), self.unparenthesizing(tail)].concat();
            self.rewrite(Slip::Parentheses, self.bare(expr), "End it before the comma", edits);
        }
    }

    pub(super) fn unparenthesizing(&self, expr: ExprId) -> Vec<TextEdit> {
        let outer = self.outer(expr);
        if outer != self.bare(expr) && self.text(outer).starts_with('(') {
            Self::rebracketing(outer, "", "")
        } else {
            Vec::new()
        }
    }

    fn reorder(&mut self, whole: ExprId, parts: &[ExprId], title: &str) {
        for (at, &a) in parts.iter().enumerate() {
            for &b in &parts[at + 1..] {
                self.rewrite(
                    Slip::SwappedArguments,
                    self.bare(whole),
                    title,
                    self.swapping(self.outer(a), self.outer(b)),
                );
            }
        }
    }

    /// Proposes to remove an argument. Only a variable or a constant constructor is removed, since
    /// neither computes anything.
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
            let removed = TextRange::new(self.outer(*before).end(), self.outer(argument).end());
            let is_inert = matches!(
                self.trials.body[argument],
                Expr::Variable(_) | Expr::Construct { argument: None, .. }
            );
            if is_inert && !is_full && !self.text(removed).contains("(*") {
                let title = format!("Remove the argument `{}`", self.text(self.bare(argument)));
                self.rewrite(Slip::ExtraArgument, self.bare(call), &title, [replace(removed, "")]);
            }
        }
    }

    /// Proposes an operator between two values, since `a b` may be meant as `a ^ b`.
    fn missing_operator(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId]) {
        let last = arguments.len() - 1;
        let before_last = if last == 0 { function } else { arguments[last - 1] };
        for operator in ["^", "@", "::", ";"] {
            for &left in [function, before_last].iter().take(if last == 0 { 1 } else { 2 }) {
                let spaced = if operator == ";" { operator.into() } else { format!(" {operator}") };
                let is_statement = matches!(
                    self.trials.parents.role(call),
                    Role::Statement | Role::Continuation | Role::FunctionBody | Role::Element
                );
                let starts_line = self
                    .text(TextRange::new(self.outer(left).end(), self.bare(call).end()))
                    .trim_start_matches(' ')
                    .starts_with(['\n', '\r']);
                if operator != ";"
                    || (is_statement
                        && (starts_line || self.trials.parents.role(call) == Role::Element))
                {
                    self.rewrite(
                        Slip::MissingOperator,
                        self.bare(call),
                        &format!("Put `{operator}` between them"),
                        [insert(self.outer(left).end(), &spaced)],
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
        let (body, whole) = (self.trials.body, self.outer(expr));
        let needs_parentheses =
            arguments.is_empty() && self.needs_atom(expr) && whole == self.bare(expr);
        let at_end = |this: &Self, name: &str| match needs_parentheses {
            true => this.surrounding(whole, "(", &format!(" {name})")),
            false => vec![insert(this.bare(expr).end(), format!(" {name}"))],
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
        let is_given = |name: &str| arguments.iter().any(|&it| self.text(self.bare(it)) == name);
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
                let edit = insert(self.outer(argument).start(), format!("{name} "));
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
