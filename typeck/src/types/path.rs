//! Paths: the identity of each type and module, and the way to name it.

use std::cell::Cell;
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use crate::base::{DefinitionId, Level, Name};

/// Two paths are equal when they lead the same way from the same declarations. That is why
/// `Set.Make(Int).t` is one type wherever it is written, and two `type t` are two.
#[derive(Debug, Clone)]
pub(crate) struct Path(Rc<Node>);

#[derive(Debug)]
struct Node {
    kind: PathKind,
    /// Tells this path from others with the same name and parent. It stays the same when the parent
    /// is replaced.
    serial: u64,
    /// A hash of the serials along the whole path.
    hash: u64,
    scope: PathScope,
    /// The number of names in the path, when it is written out.
    size: u32,
}

#[derive(Debug, Clone)]
pub(crate) enum PathKind {
    Root(Root),
    Member(Path, Name),
    Apply(Path, Path),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Root {
    File(Name),
    /// A file that others reach through a wrapper, such as `Circle` in the library `Shapes`.
    Wrapped {
        wrapper: Name,
        name: Name,
    },
    Parameter(Name),
    /// A module with no name, or the placeholder for whichever module a signature describes.
    Anonymous,
}

/// Where a path was declared. A type variable from further out, or a weak one from an earlier
/// definition, may not be unified with a type that mentions it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct PathScope {
    pub(crate) definition: Option<DefinitionId>,
    pub(crate) level: Level,
}

impl Path {
    pub(crate) fn root(root: Root, scope: PathScope) -> Self {
        Self::new(PathKind::Root(root), fresh_serial(), scope)
    }

    /// The path of the module that a file is. It depends only on the file's name, so it is known
    /// before the file is read.
    pub(crate) fn of_file(root: Root, file_name: &str) -> Self {
        Self::new(PathKind::Root(root), FxBuildHasher.hash_one(file_name), PathScope::default())
    }

    pub(crate) fn member(&self, name: Name, scope: PathScope) -> Self {
        Self::new(PathKind::Member(self.clone(), name), fresh_serial(), scope)
    }

    pub(crate) fn apply(&self, argument: &Self) -> Self {
        let level = self.scope().level.max(argument.scope().level);
        Self::new(
            PathKind::Apply(self.clone(), argument.clone()),
            0,
            PathScope { level, ..argument.scope() },
        )
    }

    /// The same member of another module.
    pub(crate) fn under(&self, parent: &Self, name: Name) -> Self {
        Self::new(PathKind::Member(parent.clone(), name), self.0.serial, parent.scope())
    }

    fn new(kind: PathKind, serial: u64, scope: PathScope) -> Self {
        let mut hasher = DefaultHasher::new();
        match &kind {
            PathKind::Root(_) => serial.hash(&mut hasher),
            PathKind::Member(parent, _) => (parent, serial).hash(&mut hasher),
            PathKind::Apply(functor, argument) => (functor, argument, serial).hash(&mut hasher),
        }
        let size = match &kind {
            PathKind::Root(_) => 1,
            PathKind::Member(parent, _) => parent.0.size.saturating_add(1),
            PathKind::Apply(functor, argument) => functor.0.size.saturating_add(argument.0.size),
        };
        Self(Rc::new(Node { kind, serial, hash: hasher.finish(), scope, size }))
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size as usize
    }

    pub(crate) fn kind(&self) -> &PathKind {
        &self.0.kind
    }

    pub(crate) fn scope(&self) -> PathScope {
        self.0.scope
    }

    pub(crate) fn name(&self) -> Option<Name> {
        match self.kind() {
            PathKind::Root(
                Root::File(name) | Root::Wrapped { name, .. } | Root::Parameter(name),
            )
            | PathKind::Member(_, name) => Some(*name),
            PathKind::Root(Root::Anonymous) | PathKind::Apply(..) => None,
        }
    }

    pub(crate) fn parent(&self) -> Option<&Self> {
        match self.kind() {
            PathKind::Member(parent, _) => Some(parent),
            _ => None,
        }
    }

    /// This path, its parent, and so on, up to a root or an application.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |path| path.parent())
    }

    /// The names of its [`ancestors`](Self::ancestors), in the order that they are written.
    pub(crate) fn names(&self) -> Vec<Name> {
        let mut names = Vec::from_iter(self.ancestors().filter_map(Self::name));
        names.reverse();
        names
    }

    pub(crate) fn is_anonymous(&self) -> bool {
        matches!(self.kind(), PathKind::Root(Root::Anonymous))
    }

    /// Whether a signature can declare a module to be an alias of this one. As in OCaml, it cannot
    /// for a functor's parameter or result.
    pub(crate) fn is_aliasable(&self) -> bool {
        let is_transient = |path: &Self| {
            matches!(path.kind(), PathKind::Apply(..) | PathKind::Root(Root::Parameter(_)))
        };
        !self.is_anonymous() && !self.ancestors().any(is_transient)
    }
}

fn fresh_serial() -> u64 {
    thread_local!(static LAST: Cell<u64> = const { Cell::new(0) });
    LAST.set(LAST.get() + 1);
    LAST.get()
}

impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        self.0.hash == other.0.hash
    }
}

impl Eq for Path {}

impl Hash for Path {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash.hash(state);
    }
}
