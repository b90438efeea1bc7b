//! The nodes that are directly inside an expression or a pattern.

use smallvec::SmallVec;

use super::{Case, Expr, ExprId, Pattern, PatternId};
use crate::hir::{Inner, NameId};

impl Expr {
    /// The patterns directly inside this expression.
    pub(crate) fn patterns(&self) -> Vec<PatternId> {
        match self {
            Self::Fun { parameters, .. } => parameters.to_vec(),
            Self::Let { bindings, .. } => {
                bindings.clauses.iter().map(|clause| clause.pattern).collect()
            }
            Self::Function(cases) | Self::Match { cases, .. } | Self::Try { cases, .. } => {
                cases.iter().map(|case| case.pattern).collect()
            }
            Self::For { counter: pattern, .. } | Self::LabelledFun { pattern, .. } => {
                vec![*pattern]
            }
            Self::LetOperator { clauses, .. } => clauses.iter().map(|it| it.pattern).collect(),
            Self::Object { this, members } => {
                this.iter().copied().chain(members.iter().filter_map(|it| it.pattern())).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on each expression directly inside this one, in the order of the text.
    pub(crate) fn for_each_child(&self, mut visit: impl FnMut(ExprId)) {
        let mut all = |children: &[ExprId]| children.iter().copied().for_each(&mut visit);
        let in_cases = |cases: &[Case]| -> SmallVec<[ExprId; 8]> {
            cases.iter().flat_map(|case| case.guard.into_iter().chain([case.body])).collect()
        };
        match self {
            Self::Hole
            | Self::Literal(_)
            | Self::Variable(_)
            | Self::Pack(_)
            | Self::Refutation => {}
            Self::Broken(parts)
            | Self::Tuple(parts)
            | Self::LabelledTuple { components: parts, .. }
            | Self::List(parts)
            | Self::Array(parts) => all(parts),
            Self::Recovered { main: first, skipped: rest }
            | Self::Apply { function: first, arguments: rest } => {
                all(&[*first]);
                all(rest);
            }
            Self::Construct { argument, .. } | Self::Tag { argument, .. } => {
                all(argument.as_slice())
            }
            Self::Cons { head: first, tail: second, .. }
            | Self::While { condition: first, body: second } => {
                all(&[*first, *second]);
            }
            Self::Record { base, fields } => {
                all(base.as_slice());
                fields.iter().for_each(|(_, value)| all(&[*value]));
            }
            Self::Field { record, new_value, .. } => {
                all(&[*record]);
                all(new_value.as_slice());
            }
            Self::Index { collection: first, index: second, new_value: third, .. }
            | Self::If { condition: first, then: second, otherwise: third } => {
                all(&[*first, *second]);
                all(third.as_slice());
            }
            Self::Infix { operator, left, right } => all(&[*left, *operator, *right]),
            Self::Sequence { statements, last } => {
                all(statements);
                all(&[*last]);
            }
            Self::Let { bindings, body } => {
                bindings.clauses.iter().for_each(|clause| all(&[clause.value]));
                all(&[*body]);
            }
            Self::Function(cases) => all(&in_cases(cases)),
            Self::Match { scrutinee: first, cases } | Self::Try { body: first, cases } => {
                all(&[*first]);
                all(&in_cases(cases));
            }
            Self::For { first, last, body, .. } => all(&[*first, *last, *body]),
            Self::LabelledFun { default, body, .. } => {
                all(default.as_slice());
                all(&[*body]);
            }
            Self::LetOperator { clauses, body } => {
                clauses.iter().for_each(|it| all(&[it.operator, it.value]));
                all(&[*body]);
            }
            Self::Object { members, .. } => members.iter().for_each(|it| all(it.expr().as_slice())),
            Self::Unchecked(unchecked) => {
                for part in &unchecked.parts {
                    if let Inner::Expr(inner) = part {
                        all(&[*inner]);
                    }
                }
            }
            Self::Abstract { body: inner, .. }
            | Self::Labelled { value: inner, .. }
            | Self::Extended(inner)
            | Self::LetItem { body: inner, .. }
            | Self::Fun { body: inner, .. }
            | Self::Assert(inner)
            | Self::Lazy(inner)
            | Self::Annotated { inner, .. }
            | Self::Coerced { inner, .. } => all(&[*inner]),
        }
    }
}

impl Pattern {
    /// The `x` of the patterns `x` and `p as x`.
    pub(crate) fn bound_name(&self) -> Option<NameId> {
        match *self {
            Self::Variable(name) | Self::Alias { name, .. } => Some(name),
            _ => None,
        }
    }

    /// Calls `visit` on each pattern directly inside this one.
    pub(crate) fn for_each_child(&self, mut visit: impl FnMut(PatternId)) {
        match self {
            Self::Broken
            | Self::Wildcard
            | Self::Variable(_)
            | Self::Literal(_)
            | Self::Range(..)
            | Self::Tags(_)
            | Self::Unpack(_) => {}
            Self::Unchecked(unchecked) => {
                for part in &unchecked.parts {
                    if let Inner::Pattern(inner) = part {
                        visit(*inner);
                    }
                }
            }
            Self::Construct { argument, .. } | Self::Tag { argument, .. } => {
                argument.iter().copied().for_each(visit)
            }
            Self::Cons { head: first, tail: second, .. }
            | Self::Effect { effect: first, continuation: second } => {
                [*first, *second].into_iter().for_each(visit)
            }
            Self::Tuple(parts)
            | Self::LabelledTuple { components: parts, .. }
            | Self::List(parts)
            | Self::Array(parts)
            | Self::Or(parts) => {
                parts.iter().copied().for_each(visit);
            }
            Self::Record(fields) => fields.iter().for_each(|(_, pattern)| visit(*pattern)),
            Self::Alias { inner, .. }
            | Self::Lazy(inner)
            | Self::Existential { inner, .. }
            | Self::Exception(inner)
            | Self::Open { inner, .. }
            | Self::Annotated { inner, .. } => visit(*inner),
        }
    }
}
