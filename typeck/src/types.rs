//! Types, declarations, modules and scopes as they are kept between definitions, and how they are
//! printed.
//!
//! All of these are immutable. Inference copies types into its own table, solves them there, and
//! copies the results back out.

mod declaration;
mod library;
mod matcher;
mod modules;
mod package;
mod path;
pub(crate) mod print;
mod restate;
mod row;
mod scope;
mod variance;
pub(crate) mod weak;
mod witness;

use std::fmt;
use std::rc::Rc;

pub(crate) use self::declaration::*;
pub(crate) use self::library::{Builtin, Library};
pub(crate) use self::matcher::{Matcher, are_equivalent, is_renaming, may_unify};
pub(crate) use self::modules::{
    LazySignature, Module, ModuleKind, ModuleType, Signature, Substitution, SubstitutionContext,
};
pub(crate) use self::package::Package;
pub(crate) use self::path::{Path, PathKind, PathScope, Root};
pub(crate) use self::print::Printer;
pub(crate) use self::restate::restate;
pub(crate) use self::row::{Row, RowTag};
pub(crate) use self::scope::{
    Binding, BindingKind, ClassMembers, Entity, FileModule, Header, Key, MemberName, Scope, Value,
};
pub(crate) use self::variance::{infer_variances, variance_in};
pub(crate) use self::witness::{Siblings, Tag, Witness};
use crate::base::{DefinitionId, Name, Origin, limits};

/// A type as an immutable tree. Its variables are those of a [`Scheme`], or the parameters of a
/// declaration, or unsolved ones in a type that is only to be shown.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Type {
    /// An index, and the name that the user gave the variable, if any.
    Variable(u32, Option<Name>),
    Weak(Weak),
    Apply(Head, Rc<[Type]>),
    /// The unknown type, of something that has an error or is not checked. It unifies with every
    /// type.
    Error,
}

/// The type scheme `∀ᾱ. body`, where ᾱ is every [`Type::Variable`] in the body.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Scheme {
    pub(crate) body: Type,
}

/// What is at the top of a type that is not a variable: the `->` of `a -> b`, or the `list` of `a
/// list`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Head {
    Arrow,
    /// `x:a -> b` or `?x:a -> b`. The argument of an optional one is `a`, and not `a option`.
    Labelled(Rc<ArrowLabel>),
    Tuple,
    /// `x:a * b`. At least one component has a label.
    LabelledTuple(Rc<[Option<Name>]>),
    Named(TypeCon),
    Package(Rc<Package>),
    Row(Rc<Row>),
}

/// The label of a function's parameter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct ArrowLabel {
    pub(crate) name: Name,
    pub(crate) is_optional: bool,
    /// Where it is written. That is no part of the type, and is kept for going to it and renaming
    /// it.
    pub(crate) origin: Origin,
}

impl fmt::Display for ArrowLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_optional { '?' } else { '~' }, self.name)
    }
}

/// A variable that its definition could not generalise, and that a later one may solve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Weak {
    pub(crate) owner: DefinitionId,
    pub(crate) index: u32,
}

impl Head {
    pub(crate) fn arrow(label: Option<ArrowLabel>) -> Self {
        label.map_or(Self::Arrow, |it| Self::Labelled(Rc::new(it)))
    }

    pub(crate) fn is_arrow(&self) -> bool {
        matches!(self, Self::Arrow | Self::Labelled(_))
    }

    pub(crate) fn label(&self) -> Option<ArrowLabel> {
        if let Self::Labelled(label) = self { Some(**label) } else { None }
    }

    /// How many arguments to keep when a type is cut short and has `room` for so many more nodes.
    /// Only a tuple can lose any.
    pub(crate) fn kept_arguments(&self, room: usize) -> usize {
        if *self == Self::Tuple { room + 2 } else { usize::MAX }
    }

    /// Whether the two heads have the same path. `==` is stricter: it needs the very same
    /// declaration.
    pub(crate) fn builds_same_types(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Arrow, Self::Arrow) => true,
            (Self::Named(a), Self::Named(b)) => a.path() == b.path(),
            (Self::Labelled(a), Self::Labelled(b)) => {
                (a.name, a.is_optional) == (b.name, b.is_optional)
            }
            (Self::Package(a), Self::Package(b)) => a.is_equivalent(b),
            _ => self == other,
        }
    }
}

impl Type {
    pub(crate) fn arguments(&self) -> &[Self] {
        match self {
            Self::Apply(_, arguments) => arguments,
            _ => &[],
        }
    }

    pub(crate) fn constructor(&self) -> Option<&TypeCon> {
        match self {
            Self::Apply(Head::Named(constructor), _) => Some(constructor),
            _ => None,
        }
    }

    /// Calls `visit` on this type and on each type inside it, left to right.
    pub(crate) fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        visit(self);
        self.arguments().iter().for_each(|argument| argument.walk(visit));
    }

    pub(crate) fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.arguments().iter().any(|argument| argument.any(test))
    }

    /// Replaces the outermost parts for which `replace` has an answer.
    pub(crate) fn map(&self, replace: &mut impl FnMut(&Self) -> Option<Self>) -> Self {
        replace(self).unwrap_or_else(|| match self {
            Self::Apply(head, arguments) if !arguments.is_empty() => {
                Self::Apply(head.clone(), arguments.iter().map(|it| it.map(replace)).collect())
            }
            leaf => leaf.clone(),
        })
    }

    /// What the abbreviation at the head stands for, if there is one, cut to a size that can be
    /// shown.
    pub(crate) fn unfolded(&self) -> Option<Self> {
        let constructor = self.constructor()?;
        let mut manifest = constructor.manifest()?;
        if constructor.has_constraints() {
            // Only unification can tell what the further variables of a constraint are.
            let is_further = |it: &Self| matches!(*it, Self::Variable(index, _) if index as usize >= constructor.arity());
            manifest = manifest.map(&mut |it| is_further(it).then_some(Self::Error));
        }
        Some(manifest.substitute(self.arguments()).clipped())
    }

    /// The type with every abbreviation at its head expanded, up to a limit on their number.
    pub(crate) fn expanded(&self) -> Self {
        let unfoldings = std::iter::successors(self.unfolded(), Self::unfolded);
        unfoldings.take(limits::UNFOLDINGS).last().unwrap_or_else(|| self.clone())
    }

    /// The path of the type constructor at the head, once its abbreviations are expanded.
    pub(crate) fn expanded_path(&self) -> Option<Path> {
        self.expanded().constructor().map(|it| it.path().clone())
    }

    /// The parameter and result of a function type, which may be behind abbreviations.
    pub(crate) fn as_arrow(&self) -> Option<(Self, Self)> {
        let Self::Apply(Head::Arrow | Head::Labelled(_), parts) = self.expanded() else {
            return None;
        };
        Some((parts.first()?.clone(), parts.last()?.clone()))
    }

    /// The label of a function's first parameter.
    pub(crate) fn label(&self) -> Option<ArrowLabel> {
        if let Self::Apply(head, _) = self.expanded() { head.label() } else { None }
    }

    /// The labels of all of a curried function's parameters.
    pub(crate) fn labels(&self) -> impl Iterator<Item = ArrowLabel> {
        let results = std::iter::successors(Some(self.clone()), |it| Some(it.as_arrow()?.1));
        results.take(limits::SHOWN_TYPE_SIZE).filter_map(|it| it.label())
    }

    /// Whether any part of the type is unknown.
    pub(crate) fn has_unknown(&self) -> bool {
        self.any(&mut |part| part.expanded() == Self::Error)
    }

    /// The parameters of a curried function's type.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.as_arrow(), |(_, result)| result.as_arrow())
            .map(|(parameter, _)| parameter)
            .take(limits::SHOWN_TYPE_SIZE)
    }

    /// The type with the right side of each binding in place of its left side, all at once.
    pub(crate) fn rewritten(&self, bindings: &[(Self, Self)]) -> Self {
        self.map(&mut |part| Some(bindings.iter().find(|it| it.0 == *part)?.1.clone()))
    }

    /// What a function of this type gives once it has all its arguments.
    pub(crate) fn result(&self) -> Self {
        let arrows = std::iter::successors(self.as_arrow(), |(_, result)| result.as_arrow());
        arrows.take(limits::SHOWN_TYPE_SIZE).last().map_or_else(|| self.clone(), |it| it.1)
    }

    /// The type cut to a size that can be shown. The rest becomes the error type, which prints as
    /// `_`.
    pub(crate) fn clipped(&self) -> Self {
        self.clipped_to(&mut { limits::SHOWN_TYPE_SIZE })
    }

    fn clipped_to(&self, room: &mut usize) -> Self {
        let Some(rest) = room.checked_sub(1) else { return Self::Error };
        *room = rest;
        let Self::Apply(head, arguments) = self else { return self.clone() };
        let kept = arguments.iter().take(head.kept_arguments(rest));
        Self::Apply(head.clone(), kept.map(|it| it.clipped_to(room)).collect())
    }

    /// This type with the argument at each index in place of the variable with that index.
    pub(crate) fn substitute(&self, arguments: &[Self]) -> Self {
        self.map(&mut |ty| match ty {
            Self::Variable(index, _) => arguments.get(*index as usize).cloned(),
            _ => None,
        })
    }
}
