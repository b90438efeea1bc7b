//! Writes the types of a module with the abbreviations that an older signature of it has.
//!
//! With `type t = int` and `val make : int -> t`, a `make` that has gained a parameter is
//! `int -> int -> t`. The inferred `int -> int -> int` is as true, but gives the abstract type away.

use std::rc::Rc;

use crate::base::{Fuel, limits};
use crate::types::{
    Binding, DeclaredTypes, Entity, Head, Matcher, Module, ModuleKind, Scheme, Signature,
    Substitution, SubstitutionContext, Type, Value,
};

/// A module with the same types as `actual`. Any type that is made for it is put in `declared`.
pub(crate) fn restate(actual: &Module, like: &Module, declared: &mut DeclaredTypes) -> Module {
    let context = SubstitutionContext { declared, fuel: &mut Fuel::new(limits::RESERVE) };
    let mut restater = Restater { substitution: Substitution::default(), context };
    restater.substitution.pair(like, actual);
    restater.module(actual, like)
}

struct Restater<'a> {
    /// From the types of the signature to those of the module.
    substitution: Substitution,
    context: SubstitutionContext<'a>,
}

impl Restater<'_> {
    fn module(&mut self, actual: &Module, like: &Module) -> Module {
        match (&actual.kind, &like.kind) {
            (ModuleKind::Structure(members), ModuleKind::Structure(like)) => {
                let restated = members.bindings().iter().map(|it| match like.find(it.key) {
                    Some(like) => {
                        Rc::new(Binding { entity: self.entity(&it.entity, &like.entity), ..**it })
                    }
                    None => it.clone(),
                });
                Module {
                    kind: ModuleKind::Structure(Rc::new(Signature::new(restated))),
                    ..actual.clone()
                }
            }
            (ModuleKind::Functor(functor), ModuleKind::Functor(like)) => {
                if let Some((parameter, like)) =
                    functor.parameter.as_ref().zip(like.parameter.as_ref())
                {
                    self.substitution.pair(like, parameter);
                }
                self.substitution.pair(&like.result, &functor.result);
                let result = self.module(&functor.result, &like.result);
                let kind =
                    Module::functor(actual.path.clone(), functor.parameter.clone(), result).kind;
                Module { kind, ..actual.clone() }
            }
            _ => actual.clone(),
        }
    }

    fn entity(&mut self, actual: &Entity, like: &Entity) -> Entity {
        match (actual, like) {
            (Entity::Value(value), Entity::Value(like)) => {
                let like = self.substitution.ty(&like.scheme.body, &mut self.context);
                let scheme = Scheme { body: abbreviated(&value.scheme.body, &like) };
                Entity::Value(Value { scheme, ..value.clone() })
            }
            (Entity::Module(module), Entity::Module(like)) if module.alias_of.is_none() => {
                Entity::Module(self.module(module, like))
            }
            _ => actual.clone(),
        }
    }
}

/// `ty`, with each abbreviation that `like` has at the corresponding place, if that fits there.
fn abbreviated(ty: &Type, like: &Type) -> Type {
    if let Some(whole) = as_abbreviation(ty, like) {
        return whole;
    }
    let Type::Apply(head, parts) = ty else { return ty.clone() };
    let rebuilt = |parts: Vec<Type>| Type::Apply(head.clone(), parts.into());
    match (arrow(ty), arrow(like)) {
        // Where the number of parameters has changed, those that still fit are the ones that stayed.
        (Some([parameter, result]), Some([old, rest]))
            if arity(ty) == arity(like) || Matcher::new().matches(old, parameter) =>
        {
            rebuilt(vec![abbreviated(parameter, old), abbreviated(result, rest)])
        }
        (_, Some([_, rest])) if arity(ty) < arity(like) => abbreviated(ty, rest),
        (Some([parameter, result]), _) => {
            rebuilt(vec![parameter.clone(), abbreviated(result, like)])
        }
        _ => match like {
            Type::Apply(old, others) if head.builds_same_types(old) => {
                let part = |(at, it): (usize, &Type)| {
                    others.get(at).map_or(it.clone(), |old| abbreviated(it, old))
                };
                rebuilt(parts.iter().enumerate().map(part).collect())
            }
            // A `t` has become a `t option`, or the like.
            _ if let [only] = &parts[..] => rebuilt(vec![abbreviated(only, like)]),
            _ => ty.clone(),
        },
    }
}

/// `ty` written with the abbreviation at the head of `like`, if it can be.
fn as_abbreviation(ty: &Type, like: &Type) -> Option<Type> {
    let name = like.constructor().filter(|it| it.is_abbreviation())?;
    let mut matcher = Matcher::new();
    if !matcher.matches(&name.applied_to_parameters(), ty) {
        return None;
    }
    let argument = |(index, like)| Some(abbreviated(&matcher.solution(index)?, like));
    let arguments = (0..).zip(like.arguments()).map(argument).collect::<Option<_>>()?;
    Some(Type::Apply(Head::Named(name.clone()), arguments))
}

/// The parameter and the result of a type that is written as a function's.
fn arrow(ty: &Type) -> Option<&[Type; 2]> {
    matches!(ty, Type::Apply(head, _) if head.is_arrow()).then(|| ty.arguments().try_into().ok())?
}

fn arity(ty: &Type) -> usize {
    std::iter::successors(arrow(ty), |[_, result]| arrow(result)).count()
}
