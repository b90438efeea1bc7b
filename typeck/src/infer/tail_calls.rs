//! Whether a recursive call is a tail call: the last thing that its function does.

use super::Facts;
use crate::hir::{Bindings, Body, Expr, ExprId, Item, NameId, Parents, Pattern, Role};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecursiveCall {
    Tail,
    /// Its function has more to do when it returns.
    NotLast,
    /// It is last, but a handler waits for it.
    UnderHandler,
}

pub(crate) struct Calls<'a> {
    pub(crate) body: &'a Body,
    pub(crate) facts: &'a Facts,
}

impl Calls<'_> {
    /// The kind of call, if `name` is a function of a `let rec` and calls it from one of them.
    /// Nothing is said of a call in an inner function, whose own callers would decide.
    pub(crate) fn recursive_call(&self, name: NameId) -> Option<RecursiveCall> {
        let Self { body, facts } = *self;
        let binder = facts.resolutions.get(name)?.binder()?;
        let (group, value) = self.recursive_group(binder)?;
        let (function, _) = body
            .exprs
            .iter()
            .find(|(_, it)| matches!(it, Expr::Variable(it) if it.last == name))?;
        let parents = Parents::of(body);
        let (call, arguments) = self.call_of(function, &parents);
        if arguments == 0 || arguments < self.parameter_count(value) {
            return None;
        }
        let is_function = |it: &ExprId| {
            matches!(
                body[*it],
                Expr::Fun { .. }
                    | Expr::LabelledFun { .. }
                    | Expr::Function(_)
                    | Expr::Lazy(_)
                    | Expr::LetOperator { .. }
                    | Expr::Object { .. }
            )
        };
        let caller = parents.ancestors(call).skip(1).find(is_function)?;
        let outermost = parents
            .ancestors(caller)
            .find(|&it| !matches!(parents.role(it), Role::FunctionBody | Role::Annotated(_)))?;
        let is_called_by_group = group.clauses.iter().any(|it| it.value == outermost);
        if !is_called_by_group
            || !matches!(
                body[caller],
                Expr::Fun { .. } | Expr::LabelledFun { .. } | Expr::Function(_)
            )
        {
            return None;
        }
        let mut kind = RecursiveCall::Tail;
        for expr in parents.ancestors(call).take_while(|&it| it != caller) {
            match parents.role(expr) {
                Role::FunctionBody
                | Role::Continuation
                | Role::Then
                | Role::Else
                | Role::ThenWithoutElse
                | Role::Case { .. }
                | Role::Annotated(_) => {}
                Role::Right(operator)
                    if matches!(
                        facts.library_name_of(body, operator),
                        Some("&&" | "||" | "&" | "or")
                    ) => {}
                // The compiler turns `let y = e in y` into `e`.
                Role::LetValue(_) | Role::Scrutinee if self.only_returns(expr, &parents) => {}
                Role::TryBody => kind = RecursiveCall::UnderHandler,
                _ => return Some(RecursiveCall::NotLast),
            }
        }
        Some(kind)
    }

    /// Whether the `let` or the `match` around `value` only gives it a name, and returns that.
    fn only_returns(&self, value: ExprId, parents: &Parents) -> bool {
        let (pattern, result) = match parents.parent(value).map(|it| &self.body[it]) {
            Some(Expr::Let { bindings, body }) if let [only] = bindings.clauses[..] => {
                (only.pattern, *body)
            }
            Some(Expr::Match { cases, .. }) if let [only] = cases[..] => (only.pattern, only.body),
            _ => return false,
        };
        let name = self.body.simple_name(pattern);
        name.is_some() && name == self.facts.binder_of(self.body, result)
    }

    /// The `let rec` that binds a name, and the value that it gives it.
    fn recursive_group(&self, binder: NameId) -> Option<(&Bindings, ExprId)> {
        let top = if let Item::Let(bindings) = &self.body.item { Some(bindings) } else { None };
        let local = self.body.exprs.values().filter_map(|it| {
            if let Expr::Let { bindings, .. } = it { Some(bindings) } else { None }
        });
        let binds = |pattern| {
            self.body.any_pattern(
                pattern,
                &|it| matches!(it, Pattern::Variable(name) if *name == binder),
            )
        };
        top.into_iter().chain(local).filter(|it| it.is_recursive).find_map(|group| {
            Some((group, group.clauses.iter().find(|it| binds(it.pattern))?.value))
        })
    }

    /// The whole call of `function`, as in `x |> f a`, and the number of its arguments.
    fn call_of(&self, function: ExprId, parents: &Parents) -> (ExprId, usize) {
        let name = |operator| self.facts.library_name_of(self.body, operator);
        let (mut call, mut count) = (function, 0);
        while let Some(parent) = parents.parent(call) {
            count += match (parents.role(call), &self.body[parent]) {
                (Role::Callee, Expr::Apply { arguments, .. }) => arguments.len(),
                (Role::Operator, Expr::Infix { .. }) => 2,
                (Role::Right(operator), _) if name(operator) == Some("|>") => 1,
                (Role::Left(operator), _) if name(operator) == Some("@@") => 1,
                _ => break,
            };
            call = parent;
        }
        (call, count)
    }

    /// The arguments that a call needs before the function's body runs.
    fn parameter_count(&self, function: ExprId) -> usize {
        match &self.body[function] {
            Expr::Fun { parameters, body } => parameters.len() + self.parameter_count(*body),
            Expr::LabelledFun { label, body, .. } => {
                usize::from(!label.is_optional) + self.parameter_count(*body)
            }
            Expr::Annotated { inner, .. } => self.parameter_count(*inner),
            Expr::Function(_) => 1,
            _ => 0,
        }
    }
}
