//! Signs that a definition type-checks and is still not what anyone meant. A wrong repair often
//! passes only by leaving one of these.

#[cfg(test)]
mod tests;

use itertools::Itertools;
use strum::VariantArray;

use crate::hir::{Body, Clause, Expr, ExprId, NameId, Pattern};
use crate::infer::Inference;
use crate::types::Type;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Oddity {
    /// As in `int -> 'a list`, the result has a type variable that no parameter has. So it is always empty.
    EmptyResult,
    /// Some expression is a list of lists, or of functions.
    NestedList,
    /// A local function takes a function.
    HigherOrderHelper,
    /// One variable is twice in a call or an operation, as in `x + x`.
    RepeatedVariable,
    /// A recursive call has no argument that could be smaller than its parameter.
    NoProgress,
    /// A `let rec` never calls itself.
    NoRecursion,
    /// It calls `failwith`, which often stands for code that is still to be written.
    Unfinished,
}

pub(super) fn find(body: &Body, inference: &Inference) -> Vec<Oddity> {
    let definition = Definition { body, inference };
    Oddity::VARIANTS.iter().copied().filter(|&it| definition.has(it)).collect()
}

struct Definition<'a> {
    body: &'a Body,
    inference: &'a Inference,
}

impl Definition<'_> {
    fn has(&self, oddity: Oddity) -> bool {
        let (body, facts) = (self.body, &self.inference.facts);
        let mut exprs = body.exprs.iter();
        let mut recursive =
            body.all_bindings().filter(|it| it.is_recursive).flat_map(|it| &it.clauses);
        match oddity {
            Oddity::EmptyResult => {
                let mut values = self.inference.exports.iter().filter_map(|it| it.value());
                values.any(|it| has_empty_result(&it.scheme.body))
            }
            Oddity::NestedList => exprs.any(|(id, expr)| {
                let makes_list = matches!(
                    expr,
                    Expr::Cons { .. } | Expr::List(_) | Expr::Infix { .. } | Expr::Apply { .. }
                );
                makes_list && self.type_of(id).is_some_and(|it| is_nested(&it))
            }),
            Oddity::HigherOrderHelper => exprs.any(|(_, expr)| {
                let Expr::Let { bindings, .. } = expr else { return false };
                let mut types = bindings.clauses.iter().filter_map(|it| self.type_of(it.value));
                types.any(|it| takes_a_function(&it))
            }),
            Oddity::RepeatedVariable => exprs.any(|(_, expr)| {
                let mut variables = Vec::new();
                if matches!(expr, Expr::Apply { .. } | Expr::Infix { .. } | Expr::Cons { .. }) {
                    expr.for_each_child(|it| variables.extend(facts.binder_of(body, it)));
                }
                !variables.iter().all_unique()
            }),
            Oddity::NoProgress => recursive
                .any(|it| self.calls_of(it).any(|it| !it.iter().any(|&it| self.may_shrink(it)))),
            Oddity::NoRecursion => recursive.any(|it| self.calls_of(it).next().is_none()),
            Oddity::Unfinished => {
                exprs.any(|(id, _)| facts.library_name_of(body, id) == Some("failwith"))
            }
        }
    }

    fn type_of(&self, expr: ExprId) -> Option<Type> {
        Some(self.inference.table.to_type(*self.inference.facts.exprs.get(expr)?))
    }

    /// The arguments of each call that a recursive function makes of itself.
    fn calls_of(&self, clause: &Clause) -> impl Iterator<Item = &[ExprId]> {
        let (body, facts) = (self.body, &self.inference.facts);
        let names = body.simple_name(clause.pattern).into_iter();
        names.flat_map(|it| facts.recursive_calls(body, it, clause.value)).map(|it| it.1)
    }

    fn may_shrink(&self, argument: ExprId) -> bool {
        let (body, facts) = (self.body, &self.inference.facts);
        match &body[argument] {
            Expr::Variable(_) => {
                facts.binder_of(body, argument).is_some_and(|it| !self.is_parameter(it))
            }
            Expr::Tuple(parts) => parts.iter().any(|&it| self.may_shrink(it)),
            Expr::Infix { operator, .. } => {
                !matches!(facts.library_name_of(body, *operator), Some("@" | "^" | "mod"))
            }
            Expr::Literal(_) | Expr::Cons { .. } | Expr::List(_) | Expr::Construct { .. } => false,
            _ => true,
        }
    }

    fn is_parameter(&self, name: NameId) -> bool {
        self.body.exprs.values().any(|expr| {
            let Expr::Fun { parameters, .. } = expr else { return false };
            parameters
                .iter()
                .any(|&it| self.body.any_pattern(it, &|it| *it == Pattern::Variable(name)))
        })
    }
}

fn has_empty_result(ty: &Type) -> bool {
    let parameters = Vec::from_iter(ty.parameters());
    let is_given =
        |variable: &Type| parameters.iter().any(|it| it.any(&mut |part| part == variable));
    !parameters.is_empty()
        && ty.result().any(&mut |it| matches!(it, Type::Variable(..)) && !is_given(it))
}

fn is_arrow(ty: &Type) -> bool {
    matches!(ty, Type::Apply(head, _) if head.is_arrow())
}

fn is_nested(ty: &Type) -> bool {
    ty.constructor().is_some()
        && ty
            .arguments()
            .iter()
            .any(|inner| is_arrow(inner) || inner.constructor() == ty.constructor())
}

fn takes_a_function(ty: &Type) -> bool {
    ty.parameters().any(|it| it.any(&mut { is_arrow }))
}

/// What is most unusual about the type of a definition.
pub(super) fn form_of_type(inference: &Inference) -> &'static str {
    let Some(ty) = inference.exports.iter().find_map(|it| Some(&it.value()?.scheme.body)) else {
        return "none";
    };
    if ty.any(&mut { is_nested }) {
        "nested"
    } else if takes_a_function(ty) {
        "higher-order"
    } else if ty.any(&mut |it| matches!(it, Type::Variable(..))) {
        "polymorphic"
    } else {
        "plain"
    }
}
