//! Whether a recursive call is a tail call: the last thing that its function does.

use super::Analysis;
use crate::hir::{Bindings, Expr, ExprId, Item, NameId, NodeId, Parents, Pattern, Role};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecursiveCall {
    Tail,
    /// Its function has more to do when it returns.
    NotLast,
    /// It is last, but a handler waits for it.
    UnderHandler,
}

impl Analysis<'_> {
    /// The kind of call, if `node` names a function of a `let rec` and calls it from one of them.
    /// Nothing is said of a call in an inner function, whose own callers would decide.
    pub(super) fn recursive_call(&self, node: NodeId) -> Option<RecursiveCall> {
        let (NodeId::Name(name), body, facts) = (node, &self.body, &self.inference.facts) else {
            return None;
        };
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
                Role::TryBody => kind = RecursiveCall::UnderHandler,
                _ => return Some(RecursiveCall::NotLast),
            }
        }
        Some(kind)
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
        let name = |operator| self.inference.facts.library_name_of(&self.body, operator);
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
