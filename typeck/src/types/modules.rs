//! Modules and module types as they are kept between definitions.
//!
//! A module has a path, and the types that it declares have paths under that one. A module type
//! is a module at an anonymous path, which stands for whichever module it will describe. So
//! sealing, `include`, `with type` and applying a functor are all one thing: a [`Substitution`]
//! of paths.

mod substitution;

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub(crate) use self::substitution::{Substitution, SubstitutionContext};
use crate::base::{Availability, Name, Namespace, Origin};
use crate::types::{Binding, BindingKind, Entity, Key, Path, Type, TypeCon};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Module {
    pub(crate) path: Path,
    pub(crate) kind: ModuleKind,
    /// The named module type that describes it exactly, if there is one to print.
    pub(crate) described_by: Option<Path>,
    /// The module that it is only another name for, as after `module L = List`.
    pub(crate) alias_of: Option<Path>,
    /// The first module of its `module rec … and …`.
    pub(crate) group: Option<Origin>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ModuleKind {
    Structure(Rc<Signature>),
    Functor(Rc<Functor>),
    /// The kind of a module whose type is the `module type S` at this path, which has no definition.
    Abstract(Path),
    /// The kind of a module that has an error. It has every member and matches every signature.
    Unknown,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Functor {
    /// `None` for `()`: such a functor makes new types each time that it is applied.
    pub(crate) parameter: Option<Module>,
    pub(crate) result: Module,
}

/// `module type S = …`
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ModuleType {
    pub(crate) path: Path,
    pub(crate) template: Module,
}

impl Module {
    pub(crate) fn new(path: Path, kind: ModuleKind) -> Self {
        Self { path, kind, described_by: None, alias_of: None, group: None }
    }

    pub(crate) fn structure(path: Path, bindings: impl IntoIterator<Item = Rc<Binding>>) -> Self {
        Self::new(path, ModuleKind::Structure(Rc::new(Signature::new(bindings))))
    }

    pub(crate) fn functor(path: Path, parameter: Option<Self>, result: Self) -> Self {
        Self::new(path, ModuleKind::Functor(Rc::new(Functor { parameter, result })))
    }

    /// The path that stands for this module in a functor application. All aliases of a module share
    /// it, so applying a functor to any of them gives the same types.
    pub(crate) fn identity(&self) -> &Path {
        self.alias_of.as_ref().unwrap_or(&self.path)
    }

    pub(crate) fn signature(&self) -> Option<&Rc<Signature>> {
        match &self.kind {
            ModuleKind::Structure(signature) => Some(signature),
            _ => None,
        }
    }

    /// Whether it is known to be a structure or known to be a functor.
    pub(crate) fn is_concrete(&self) -> bool {
        matches!(self.kind, ModuleKind::Structure(_) | ModuleKind::Functor(_))
    }

    /// Whether it has values, and all of them came after OCaml 4.13.
    pub(crate) fn is_newer(&self) -> bool {
        let bindings = self.signature().into_iter().flat_map(|it| it.bindings());
        let mut values = bindings.filter_map(|it| it.value()).peekable();
        values.peek().is_some()
            && values.all(|it| matches!(it.availability, Availability::Since(_)))
    }

    /// Each type that this module or a submodule declares, with its namesake in `other`.
    pub(crate) fn types_shared_with(&self, other: &Self) -> Vec<[TypeCon; 2]> {
        let Some((ours, theirs)) = self.signature().zip(other.signature()) else {
            return Vec::new();
        };
        let mut pairs = Vec::new();
        for item in ours.items().filter(|it| it.path().and_then(Path::parent) == Some(&self.path)) {
            match (&item.entity, theirs.find(item.key).map(|it| &it.entity)) {
                (Entity::Type(a), Some(Entity::Type(b))) if a.arity() == b.arity() => {
                    pairs.push([a.clone(), b.clone()])
                }
                (Entity::Module(a), Some(Entity::Module(b))) => {
                    pairs.extend(a.types_shared_with(b))
                }
                _ => {}
            }
        }
        pairs
    }

    /// Two module types are equal only if their values, exceptions and modules come in the same order.
    /// The order in the bundled library is not OCaml's, so its items do not count.
    pub(crate) fn has_same_order(&self, other: &Self) -> bool {
        let (ours, theirs) = match (&self.kind, &other.kind) {
            (ModuleKind::Structure(a), ModuleKind::Structure(b)) => (a, b),
            (ModuleKind::Functor(a), ModuleKind::Functor(b)) => {
                let parameters = a.parameter.as_ref().zip(b.parameter.as_ref());
                return a.result.has_same_order(&b.result)
                    && parameters.is_none_or(|(a, b)| a.has_same_order(b));
            }
            _ => return true,
        };
        let counts = |it: &Binding| {
            it.takes_space() && it.origin.is_some_and(|it| !it.definition.file.is_bundled())
        };
        let order = |own: &Signature, other: &Signature| {
            let shared = own
                .items()
                .filter(|it| counts(it) && other.find(it.key).is_some_and(|it| counts(it)));
            Vec::from_iter(shared.map(|it| it.key))
        };
        let mut submodules =
            ours.items().filter_map(|it| it.module().zip(theirs.find(it.key)?.module()));
        order(ours, theirs) == order(theirs, ours) && submodules.all(|(a, b)| a.has_same_order(b))
    }

    /// Each type that this module or a submodule declares.
    pub(crate) fn types(&self) -> impl Iterator<Item = TypeCon> {
        self.types_shared_with(self).into_iter().map(|[it, _]| it)
    }

    /// Those of its [`types`](Self::types) that are equal to no other.
    pub(crate) fn own_types(&self) -> impl Iterator<Item = TypeCon> {
        self.types().filter(|it| !it.is_abbreviation())
    }
}

/// The items of a structure, in order.
pub(crate) struct Signature {
    bindings: Vec<Rc<Binding>>,
    /// Where the last binding of each key is.
    index: FxHashMap<Key, usize>,
    /// For a module of the bundled library, the values that `bindings` leaves out.
    lazy: Option<&'static dyn LazySignature>,
}

/// A signature whose values are worked out when they are first asked for.
pub(crate) trait LazySignature {
    fn value(&self, name: Name) -> Option<&Rc<Binding>>;

    fn whole(&self) -> &Signature;
}

impl Signature {
    /// A signature of these bindings, without those that were only opened.
    pub(crate) fn new(bindings: impl IntoIterator<Item = Rc<Binding>>) -> Self {
        let bindings: Vec<_> =
            bindings.into_iter().filter(|it| it.kind != BindingKind::Opened).collect();
        let index = bindings.iter().enumerate().map(|(at, binding)| (binding.key, at)).collect();
        Self { bindings, index, lazy: None }
    }

    pub(crate) fn with_values(self, lazy: &'static dyn LazySignature) -> Self {
        Self { lazy: Some(lazy), ..self }
    }

    fn whole(&self) -> &Self {
        self.lazy.map_or(self, LazySignature::whole)
    }

    fn lazy_value(&self, key: Key) -> Option<&Rc<Binding>> {
        let Key::Name(Namespace::Value, name) = key else { return None };
        self.lazy?.value(name)
    }

    /// Every binding, even one that a later one hides.
    pub(crate) fn bindings(&self) -> &[Rc<Binding>] {
        &self.whole().bindings
    }

    /// The values, types, exceptions, modules and module types that can be named from outside.
    pub(crate) fn items(&self) -> impl Iterator<Item = &Rc<Binding>> {
        let is_item = |binding: &Binding| {
            !matches!(binding.kind, BindingKind::Optional | BindingKind::Implied)
                && binding.name().is_some_and(|(namespace, _)| {
                    !matches!(
                        namespace,
                        Namespace::Constructor | Namespace::Field | Namespace::MaybeDefined
                    )
                })
        };
        let Self { bindings, index, .. } = self.whole();
        (bindings.iter().enumerate())
            .filter(move |(at, it)| is_item(it) && index.get(&it.key) == Some(at))
            .map(|(_, it)| it)
    }

    /// The first value whose type mentions `ty`.
    pub(crate) fn value_mentioning(&self, ty: &TypeCon) -> Option<&Rc<Binding>> {
        let mut is_it = |part: &Type| part.constructor() == Some(ty);
        self.items().find(|it| it.value().is_some_and(|it| it.scheme.body.any(&mut is_it)))
    }

    pub(crate) fn find(&self, key: Key) -> Option<&Rc<Binding>> {
        self.lazy_value(key).or_else(|| self.bindings.get(*self.index.get(&key)?))
    }

    /// The last binding of `key` that `accept` takes.
    pub(crate) fn search(
        &self,
        key: Key,
        accept: &mut dyn FnMut(&Binding) -> bool,
    ) -> Option<&Rc<Binding>> {
        if let Some(value) = self.lazy_value(key) {
            return accept(value).then_some(value);
        }
        let candidates = self.bindings.get(..=*self.index.get(&key)?)?;
        candidates.iter().rfind(|binding| binding.key == key && accept(binding))
    }

    /// Whether `key` may be missing only because of an earlier error.
    pub(crate) fn may_have(&self, key: Key) -> bool {
        let is_maybe_defined = matches!(key, Key::Name(_, name) if self.find(Key::Name(Namespace::MaybeDefined, name)).is_some());
        is_maybe_defined || self.find(Key::Anything).is_some()
    }
}

impl PartialEq for Signature {
    fn eq(&self, other: &Self) -> bool {
        let same = |(a, b): (&Rc<Binding>, &Rc<Binding>)| Rc::ptr_eq(a, b) || a == b;
        std::ptr::eq(self, other)
            || self.bindings().len() == other.bindings().len()
                && self.bindings().iter().zip(other.bindings()).all(same)
    }
}

impl fmt::Debug for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bindings().fmt(f)
    }
}
