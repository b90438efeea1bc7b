//! The words after "because" in a link of a chain.

use super::flow::{Crossing, Side};
use super::places::{Mention, Place, Places};
use crate::hir::{Expr, LongName, NameId, NodeId, Role};
use crate::infer::{Assumption, Constraint, Event, Inference, Rule};
use crate::query::explain::definition::ExplainedDefinition;
use crate::types::Type;

pub(super) struct Reasons<'a> {
    pub(super) places: &'a Places<'a>,
    pub(super) inference: &'a Inference,
}

impl Reasons<'_> {
    /// Why the type gets from the place at one end of a hop to the place at its other end.
    pub(super) fn of_hop(
        &self,
        first: Crossing,
        last: Crossing,
        [from, to]: [Option<Place>; 2],
    ) -> Option<String> {
        let ExplainedDefinition { body, parents, .. } = self.places.definition;
        let quote = |node: NodeId| self.places.quote(Place::Node(node));
        let (Constraint { reason, .. }, owner) =
            (last.constraint, self.places.owner(last.constraint));
        let is_from_function = first.towards == Side::Expected;
        Some(match (reason.rule, reason.node, owner) {
            (Rule::Application { call, .. }, ..) => {
                let (Expr::Apply { function, .. } | Expr::Infix { operator: function, .. }) =
                    body[call]
                else {
                    return None;
                };
                match (is_from_function, last.towards, from) {
                    (true, _, _) if to == Some(Place::Node(reason.node)) => {
                        format!("it is passed to {}", quote(function.into()))
                    }
                    (true, _, _) => return None,
                    (false, Side::Expected, _) => return self.declaration(call.into()),
                    (false, Side::Actual, None) => {
                        format!("it is applied to {}", quote(first.constraint.reason.node))
                    }
                    (false, Side::Actual, Some(Place::Node(node))) if node != call.into() => {
                        format!("it is given {}", quote(node))
                    }
                    (false, Side::Actual, Some(_)) => return None,
                }
            }
            (Rule::Comparison { .. }, ..) => {
                format!("it is compared with {}", self.places.quote(from?))
            }
            (Rule::Branches { .. }, ..) => "both branches of an `if` have one type".into(),
            (Rule::Recursion, ..) if last.towards == Side::Expected => {
                "that is its body's type".into()
            }
            (Rule::Recursion, ..) => format!("it is the result of {}", self.places.quote(from?)),
            (Rule::Alternative, ..) => {
                "a name has one type in all the alternatives of a pattern".into()
            }
            (Rule::Pattern, NodeId::Pattern(pattern), Some(whole)) => {
                match (self.places.matched_value(pattern), last.towards) {
                    (Some(_), Side::Actual) if to.is_some() => {
                        format!("it is matched with {}", quote(whole))
                    }
                    (Some(value), _) => {
                        format!("{} is matched with {}", quote(value.into()), quote(whole))
                    }
                    (None, _) if to == Some(Place::Node(whole)) => {
                        "all the patterns match one value".into()
                    }
                    (None, _) => format!("of the pattern {}", quote(whole)),
                }
            }
            (Rule::Parent, NodeId::Expr(child), _) => match parents.role(child) {
                Role::Case { is_handler: false } => "all the cases have one type".into(),
                Role::Case { is_handler: true } => {
                    "a handler has the type of the body of its `try`".into()
                }
                Role::Element => "all the elements have one type".into(),
                Role::Head | Role::Tail => {
                    "`::` puts an element in front of a list of such elements".into()
                }
                Role::Condition(keyword) => format!("it is the condition of `{keyword}`"),
                Role::ThenWithoutElse => "its `if` has no `else`".into(),
                Role::Index => "it is an index".into(),
                Role::LoopBound => "it is a bound of a `for`".into(),
                Role::FieldValue(field) | Role::AccessedRecord(field) => {
                    format!("of the field {}", quote(field.into()))
                }
                Role::LetValue(pattern) if from == Some(Place::Node(pattern.into())) => {
                    format!("it is matched with {}", quote(pattern.into()))
                }
                Role::LetValue(_) | Role::Annotated(_) if last.towards == Side::Actual => {
                    format!("of {}", self.places.name(from?))
                }
                Role::LetValue(_) | Role::Annotated(_) => return None,
                _ => return self.declaration(owner?),
            },
            (_, _, owner) => format!("of {}", quote(owner?)),
        })
    }

    /// The declared type of the function, operator or constructor of `node`, as a reason.
    fn declaration(&self, node: NodeId) -> Option<String> {
        let NodeId::Expr(expr) = node else { return None };
        let body = &self.places.definition.body;
        let name = match body[expr] {
            Expr::Apply { function, .. } | Expr::Infix { operator: function, .. }
                if let Expr::Variable(name) = body[function] =>
            {
                Some(name)
            }
            Expr::Construct { constructor, .. } => Some(constructor),
            _ => None,
        };
        let generic = || format!("of {}", self.places.quote(Place::Node(node)));
        Some(name.and_then(|it| self.type_of(it)).unwrap_or_else(generic))
    }

    fn type_of(&self, name: LongName) -> Option<String> {
        let definition = self.places.definition;
        let ty = definition.printer(self.inference).show(self.scheme(name.last)?);
        Some(format!("`{}` has type `{ty}`", definition.body.spell(name).trim_start_matches('~')))
    }

    fn scheme(&self, used: NameId) -> Option<&Type> {
        self.inference.observations.events.iter().find_map(|event| match event {
            Event::Use {
                name,
                scheme: Assumption::Closed(ty) | Assumption::Polymorphic(ty, _),
                ..
            } if *name == used => Some(ty),
            _ => None,
        })
    }

    /// Why two places have the followed type in common, with no constraint between them: one is the
    /// definition of the other, or they are one name whose type has it twice.
    pub(super) fn of_sharing(&self, last: &Mention, next: &Mention) -> Option<String> {
        let ExplainedDefinition { body, parents, .. } = self.places.definition;
        let definition = |value: Place, name: Place| match value {
            Place::Node(NodeId::Expr(it))
                if self.places.function_name(it)? == self.places.binder(name)? =>
            {
                Some(parents.role(it))
            }
            _ => None,
        };
        Some(
            match (
                definition(last.place, next.place),
                definition(next.place, last.place),
                next.place,
            ) {
                (Some(Role::FunctionBody), ..) => "that is its body's type".into(),
                (Some(_), ..) => format!("it is defined as {}", self.places.quote(last.place)),
                (_, Some(Role::FunctionBody), _) => {
                    format!("it is the body of {}", self.places.quote(last.place))
                }
                (_, Some(_), _) => {
                    format!("it is the definition of {}", self.places.quote(last.place))
                }
                (.., Place::Node(NodeId::Expr(it)))
                    if let Expr::Variable(name) = body[it]
                        && self.places.are_one(last.place, next.place)
                        && !last.is_at_position_of(next) =>
                {
                    self.type_of(name)?
                }
                _ => return None,
            },
        )
    }
}
