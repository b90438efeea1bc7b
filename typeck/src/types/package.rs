//! The type of a first-class module, `(module S with type t = int)`.

use rustc_hash::FxHashMap;

use crate::base::{Name, Namespace, limits};
use crate::types::{
    Binding, Entity, Head, Key, Matcher, Module, ModuleType, Path, PathKind, Type, TypeCon,
};

/// The head of such a type. It has one argument for each type that is `constrained`.
#[derive(Debug, PartialEq)]
pub(crate) struct Package {
    pub(crate) module_type: ModuleType,
    /// The `t` or `M.t` of each `with type`, in alphabetical order.
    pub(crate) constrained: Box<[Box<[Name]>]>,
}

impl Package {
    /// Two module types that list the same items make the same package type.
    #[cold]
    pub(crate) fn is_equivalent(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.module_type, &other.module_type);
        self.constrained == other.constrained
            && (ours.path == theirs.path || (self.offers(other) && other.offers(self)))
    }

    /// Whether a module of its signature is one of the other's as it is: with the same values in the
    /// same order. Where the types of the items leave a doubt, the answer is yes.
    pub(crate) fn offers(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| &it.module_type.template);
        let constrained = [self, other].into_iter().flat_map(|it| {
            it.constrained.iter().filter_map(|path| it.module_type.template.type_at(path))
        });
        let namesakes = theirs.types_shared_with(ours).into_iter();
        let comparison = Comparison {
            namesakes: namesakes.map(|[theirs, ours]| (theirs.path().clone(), ours)).collect(),
            constrained: constrained.collect(),
        };
        comparison.modules(ours, theirs) && ours.has_same_order(theirs)
    }
}

struct Comparison<'a> {
    /// For each type of the wanted signature, that of the offered one.
    namesakes: FxHashMap<Path, TypeCon>,
    /// The types that only the arguments of the package types tell.
    constrained: Vec<&'a TypeCon>,
}

impl Comparison<'_> {
    fn modules(&self, offered: &Module, wanted: &Module) -> bool {
        let Some((offered, wanted)) = offered.signature().zip(wanted.signature()) else {
            return true;
        };
        let is_kept = |it: &Binding| wanted.find(it.key).is_some() || wanted.may_have(it.key);
        offered.items().all(|it| !it.takes_space() || is_kept(it))
            && wanted.items().all(|it| match offered.find(it.key) {
                Some(found) => self.items(&found.entity, &it.entity),
                None => offered.may_have(it.key),
            })
    }

    fn items(&self, offered: &Entity, wanted: &Entity) -> bool {
        match (offered, wanted) {
            (Entity::Module(offered), Entity::Module(wanted)) => self.modules(offered, wanted),
            (Entity::Value(offered), Entity::Value(wanted)) => {
                self.is_as_general(&offered.scheme.body, &wanted.scheme.body)
            }
            (Entity::Type(offered), Entity::Type(wanted)) => {
                let [ours, theirs] = [offered, wanted]
                    .map(|it| Vec::from_iter(it.declaration().members().iter().map(|it| it.1)));
                offered.arity() == wanted.arity()
                    && (theirs.is_empty() || ours == theirs)
                    && wanted
                        .manifest()
                        .is_none_or(|it| self.is_as_general(&offered.applied_to_parameters(), &it))
            }
            _ => true,
        }
    }

    fn is_as_general(&self, offered: &Type, wanted: &Type) -> bool {
        let mut room = limits::SHOWN_TYPE_SIZE;
        let [offered, wanted] = [offered, wanted].map(|it| self.normal_form(it, &mut room));
        offered
            .zip(wanted)
            .is_none_or(|(offered, wanted)| Matcher::new().matches(&offered, &wanted))
    }

    /// `ty` in terms of the offered signature, with no abbreviation. `None` if only unification could
    /// compare it, or it is too large.
    fn normal_form(&self, ty: &Type, room: &mut usize) -> Option<Type> {
        *room = room.checked_sub(1)?;
        match ty {
            Type::Variable(..) => Some(ty.clone()),
            Type::Weak(_) | Type::Error | Type::Apply(Head::Row(_) | Head::Package(_), _) => None,
            Type::Apply(Head::Named(it), _) if self.constrained.contains(&it) => None,
            _ if let Some(unfolded) = ty.unfolded() => self.normal_form(&unfolded, room),
            Type::Apply(Head::Named(it), parts)
                if let Some(ours) =
                    self.namesakes.get(it.path()).filter(|ours| ours.path() != it.path()) =>
            {
                self.normal_form(&Type::Apply(Head::Named(ours.clone()), parts.clone()), room)
            }
            // The type of a functor's result may be that of an argument from either signature.
            Type::Apply(Head::Named(it), _)
                if it.path().ancestors().any(|it| matches!(it.kind(), PathKind::Apply(..))) =>
            {
                None
            }
            Type::Apply(head, parts) => {
                let parts = parts.iter().map(|it| self.normal_form(it, room));
                Some(Type::Apply(head.clone(), parts.collect::<Option<_>>()?))
            }
        }
    }
}

impl Module {
    /// The type that a path such as `M.t` leads to from this module.
    pub(crate) fn type_at(&self, path: &[Name]) -> Option<&TypeCon> {
        let (&name, modules) = path.split_last()?;
        let owner = modules.iter().try_fold(self, |module, &it| {
            module.signature()?.find(Key::Name(Namespace::Module, it))?.module()
        })?;
        match &owner.signature()?.find(Key::Name(Namespace::Type, name))?.entity {
            Entity::Type(constructor) => Some(constructor),
            _ => None,
        }
    }
}
