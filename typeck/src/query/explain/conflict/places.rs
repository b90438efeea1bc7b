//! The pieces of code that the sides of a constraint are the types of.

use hindsight_syntax::TextRange;

use super::flow::{Descent, Side, Spot};
use crate::base::limits;
use crate::hir::{Expr, ExprId, NameId, NodeId, Pattern, PatternId, Role};
use crate::infer::{Constraint, Facts, InferenceTable, Rule, TypeId};
use crate::query::explain::definition::ExplainedDefinition;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Node(NodeId),
    /// A call up to the end of this argument, when more follow.
    PartialCall(ExprId, ExprId),
}

/// That the followed type is at this position in the type of a place.
#[derive(Clone)]
pub(super) struct Mention {
    pub(super) place: Place,
    pub(super) position: Vec<Descent>,
}

impl Mention {
    pub(super) fn is_at_position_of(&self, other: &Self) -> bool {
        self.position.iter().map(|it| it.index).eq(other.position.iter().map(|it| it.index))
    }
}

/// A place with a type that it has.
pub(super) type Typed = (Place, TypeId);

pub(super) struct Places<'a> {
    pub(super) definition: &'a ExplainedDefinition<'a>,
    pub(super) facts: &'a Facts,
    pub(super) table: &'a InferenceTable,
    /// The expression that is apart from its place, and the type that its parent sees.
    pub(super) probe: Option<(ExprId, TypeId)>,
}

impl Places<'_> {
    /// What the first of the `spots` that is in the type of one of the `places` says of it.
    pub(super) fn mention<'s>(
        &self,
        places: &[Typed],
        spots: impl IntoIterator<Item = &'s Spot>,
    ) -> Option<Mention> {
        spots.into_iter().find_map(|spot| {
            places.iter().find_map(|&(place, ty)| {
                let mut position =
                    self.position_in(ty, spot.ty, &mut { limits::SHOWN_TYPE_SIZE })?;
                position.extend(&spot.position);
                Some(Mention { place, position })
            })
        })
    }

    fn position_in(
        &self,
        parent: TypeId,
        part: TypeId,
        budget: &mut usize,
    ) -> Option<Vec<Descent>> {
        *budget = budget.checked_sub(1)?;
        if parent == part {
            return Some(Vec::new());
        }
        self.table.arguments(parent).iter().enumerate().find_map(|(index, &argument)| {
            Some(
                [vec![Descent { parent, index }], self.position_in(argument, part, budget)?]
                    .concat(),
            )
        })
    }

    /// The node with each type that it has.
    pub(super) fn typed(&self, node: impl Into<NodeId>) -> Vec<Typed> {
        let node = node.into();
        let own = match node {
            NodeId::Expr(expr) => self.facts.exprs.get(expr),
            NodeId::Pattern(pattern) => self.facts.patterns.get(pattern),
            NodeId::Type(ty) => self.facts.annotations.get(ty),
            NodeId::Name(name) => self.facts.names.get(name),
            NodeId::Module(_) | NodeId::ModuleType(_) => None,
        };
        let seen_by_parent = self.probe.filter(|&(probed, _)| node == probed.into());
        let types = own.copied().into_iter().chain(seen_by_parent.map(|(_, ty)| ty));
        types.map(|ty| (Place::Node(node), ty)).collect()
    }

    /// The places that one side of a constraint may be the type of, or a part of the type of.
    pub(super) fn of_side(&self, constraint: Constraint, side: Side) -> Vec<Typed> {
        let (node, ty) = (constraint.reason.node, side.of(constraint));
        match (constraint.reason.rule, side, node) {
            (Rule::Application { call, index }, Side::Actual, _) => self.call_with(call, index, ty),
            (Rule::Application { call, index }, Side::Expected, _) => {
                let result = self.table.arguments(ty).last().copied().unwrap_or(ty);
                [self.typed(node), self.call_with(call, index + 1, result)].concat()
            }
            (
                Rule::Comparison { right: other } | Rule::Branches { otherwise: other },
                Side::Expected,
                _,
            ) => self.typed(other),
            (Rule::Pattern, Side::Expected, _) => vec![(Place::Node(node), ty)],
            (Rule::Pattern, Side::Actual, NodeId::Pattern(pattern)) => {
                self.matched_value(pattern).map(|it| self.typed(it)).unwrap_or_default()
            }
            (Rule::Recursion, Side::Expected, NodeId::Expr(body)) => {
                self.function_name(body).map(|it| self.typed(it)).unwrap_or_default()
            }
            (Rule::Recursion, Side::Actual, NodeId::Expr(value))
                if let Expr::Function(cases) = &self.definition.body[value] =>
            {
                cases.first().map(|it| self.typed(it.body)).unwrap_or_default()
            }
            (Rule::Parent, Side::Expected, NodeId::Expr(child)) => self.wanting(child),
            (_, Side::Actual, _) => self.typed(node),
            (_, Side::Expected, _) => Vec::new(),
        }
    }

    /// The function of `call` with its first `count` arguments, which has the type `ty`.
    fn call_with(&self, call: ExprId, count: usize, ty: TypeId) -> Vec<Typed> {
        let body = &self.definition.body;
        match &body[call] {
            Expr::Apply { function, .. } | Expr::Infix { operator: function, .. } if count == 0 => {
                self.typed(*function)
            }
            Expr::Apply { arguments, .. } if count < arguments.len() => {
                let has_labels =
                    arguments.iter().any(|&it| matches!(body[it], Expr::Labelled { .. }));
                let partial = (Place::PartialCall(call, arguments[count - 1]), ty);
                if has_labels { Vec::new() } else { vec![partial] }
            }
            _ => self.typed(call),
        }
    }

    /// What the parent of `child` holds its type against.
    fn wanting(&self, child: ExprId) -> Vec<Typed> {
        let ExplainedDefinition { body, parents, .. } = self.definition;
        let node: Option<NodeId> =
            match (parents.role(child), parents.parent(child).map(|it| &body[it])) {
                (Role::LetValue(pattern), _) => match body[pattern] {
                    Pattern::Annotated { ty, .. } => Some(ty.into()),
                    _ => Some(pattern.into()),
                },
                (Role::Annotated(ty), _) => Some(ty.into()),
                (Role::ThenWithoutElse, _) => None,
                (_, Some(Expr::List(all) | Expr::Array(all))) => all.first().map(|&it| it.into()),
                (Role::Case { .. }, Some(Expr::Try { body, .. })) => Some((*body).into()),
                (Role::Case { .. }, Some(Expr::Match { cases, .. } | Expr::Function(cases))) => {
                    cases.first().map(|it| it.body.into())
                }
                (Role::Collection | Role::AccessedRecord(_), _)
                | (_, Some(Expr::Infix { .. } | Expr::Cons { .. })) => {
                    parents.parent(child).map(Into::into)
                }
                _ => self.owner_of(child).map(Into::into),
            };
        node.map(|it| self.typed(it)).unwrap_or_default()
    }

    /// The node whose rule stated a constraint. For a pattern, it is the whole that it is part of.
    pub(super) fn owner(&self, constraint: Constraint) -> Option<NodeId> {
        match (constraint.reason.rule, constraint.reason.node) {
            (Rule::Application { call, .. }, _) => Some(call.into()),
            (_, NodeId::Expr(expr)) => self.owner_of(expr).map(Into::into),
            (_, NodeId::Pattern(pattern)) => Some(self.whole_pattern(pattern).into()),
            _ => None,
        }
    }

    fn owner_of(&self, child: ExprId) -> Option<ExprId> {
        let parents = &self.definition.parents;
        let is_nested = matches!(
            parents.role(child),
            Role::ConstructorArgument { index: Some(_), .. } | Role::LabelledValue { .. }
        );
        parents.ancestors(child).nth(if is_nested { 2 } else { 1 })
    }

    fn whole_pattern(&self, pattern: PatternId) -> PatternId {
        let ExplainedDefinition { body, map, parents, .. } = self.definition;
        let siblings = parents.enclosing_expr(pattern.into()).map(|it| body[it].patterns());
        let contains = |it: &PatternId| map.range(*it).contains_range(map.range(pattern));
        siblings.into_iter().flatten().find(contains).unwrap_or(pattern)
    }

    /// The value of the `match` or the `let` that a pattern belongs to.
    pub(super) fn matched_value(&self, pattern: PatternId) -> Option<ExprId> {
        let (whole, parents) = (self.whole_pattern(pattern), &self.definition.parents);
        match &self.definition.body[parents.enclosing_expr(pattern.into())?] {
            Expr::Match { scrutinee, .. } => Some(*scrutinee),
            Expr::Let { bindings, .. } => {
                bindings.clauses.iter().find(|it| it.pattern == whole).map(|it| it.value)
            }
            _ => None,
        }
    }

    /// The name that is defined as `value`, or as a function whose body it is.
    pub(super) fn function_name(&self, value: ExprId) -> Option<NameId> {
        let ExplainedDefinition { body, parents, .. } = self.definition;
        let whole = parents.ancestors(value).find(|&it| parents.role(it) != Role::FunctionBody)?;
        if let Role::LetValue(pattern) = parents.role(whole) {
            body.simple_name(pattern)
        } else {
            None
        }
    }

    /// Where the variable that a place is was bound.
    pub(super) fn binder(&self, place: Place) -> Option<NameId> {
        match place {
            Place::Node(NodeId::Expr(expr)) => self.facts.binder_of(&self.definition.body, expr),
            Place::Node(NodeId::Name(name)) => Some(name),
            _ => None,
        }
    }

    pub(super) fn range(&self, place: Place) -> TextRange {
        let map = &self.definition.map;
        match place {
            Place::Node(node) => map.range(node),
            Place::PartialCall(call, last) => {
                TextRange::empty(map.range(call).start()).cover(map.exprs[last].outer)
            }
        }
    }

    /// The value that a variable is defined as by a `let`, or else the place itself.
    pub(super) fn range_of_definition(&self, place: Place) -> TextRange {
        let ExplainedDefinition { body, map, parents, .. } = self.definition;
        let defines = |value: &ExprId, binder| matches!(parents.role(*value), Role::LetValue(it) if body.simple_name(it) == Some(binder));
        let mut exprs = body.exprs.iter().map(|(it, _)| it);
        let value = self.binder(place).and_then(|binder| exprs.find(|it| defines(it, binder)));
        value.map_or(self.range(place), |it| map.range(it))
    }

    /// Whether two places are the same code, or the same variable.
    pub(super) fn are_one(&self, a: Place, b: Place) -> bool {
        a == b || self.binder(a).is_some_and(|it| Some(it) == self.binder(b))
    }

    /// The place as the subject of a sentence.
    pub(super) fn name(&self, place: Place) -> String {
        let kind = match place {
            Place::Node(NodeId::Pattern(_)) => "the pattern ",
            Place::Node(NodeId::Type(_)) => "the annotation ",
            _ => "",
        };
        format!("{kind}{}", self.quote(place))
    }

    /// The place's code between backticks, which are therefore kept out of it.
    pub(super) fn quote(&self, place: Place) -> String {
        let terms = self.definition.terms();
        let term = match place {
            Place::Node(node) => terms.of(node),
            Place::PartialCall(call, _) => terms.of_partial_call(call, self.range(place)),
        };
        format!("`{}`", term.replace('`', "ˋ"))
    }
}
