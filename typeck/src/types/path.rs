//! Paths: the identity of each type and module, and the way to name it.

use std::cell::Cell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use crate::base::{DefinitionId, Level, Name};

/// Two paths are equal when they lead the same way from the same declarations. That is why
/// `Set.Make(Int).t` is one type wherever it is written, and two `type t` are two.
#[derive(Debug, Clone)]
pub(crate) struct Path(Rc<Node>);

#[derive(Debug)]
struct Node {
    step: Step,
    /// Tells this step from others of the same name. It is kept when the parent is replaced.
    serial: u64,
    /// A hash of the serials along the whole path.
    stamp: u64,
    birth: Birth,
    /// How many steps it has, written out.
    size: u32,
}

#[derive(Debug, Clone)]
pub(crate) enum Step {
    Root(Root),
    Member(Path, Name),
    Apply(Path, Path),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Root {
    File(Name),
    Parameter(Name),
    /// A module with no name, or the stand-in for whichever module a signature describes.
    Anonymous,
}

/// When a path came into being. No type variable that is older may come to mention it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Birth {
    pub(crate) definition: Option<DefinitionId>,
    pub(crate) level: Level,
}

impl Path {
    pub(crate) fn root(root: Root, birth: Birth) -> Self {
        Self::new(Step::Root(root), fresh_serial(), birth)
    }

    pub(crate) fn member(&self, name: Name, birth: Birth) -> Self {
        Self::new(Step::Member(self.clone(), name), fresh_serial(), birth)
    }

    pub(crate) fn apply(&self, argument: &Self) -> Self {
        let level = self.birth().level.max(argument.birth().level);
        Self::new(
            Step::Apply(self.clone(), argument.clone()),
            0,
            Birth { level, ..argument.birth() },
        )
    }

    /// The same member of another module.
    pub(crate) fn under(&self, parent: &Self, name: Name) -> Self {
        Self::new(Step::Member(parent.clone(), name), self.0.serial, parent.birth())
    }

    fn new(step: Step, serial: u64, birth: Birth) -> Self {
        let mut hasher = DefaultHasher::new();
        match &step {
            Step::Root(_) => serial.hash(&mut hasher),
            Step::Member(parent, _) => (parent, serial).hash(&mut hasher),
            Step::Apply(functor, argument) => (functor, argument, serial).hash(&mut hasher),
        }
        let size = match &step {
            Step::Root(_) => 1,
            Step::Member(parent, _) => parent.0.size.saturating_add(1),
            Step::Apply(functor, argument) => functor.0.size.saturating_add(argument.0.size),
        };
        Self(Rc::new(Node { step, serial, stamp: hasher.finish(), birth, size }))
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size as usize
    }

    pub(crate) fn step(&self) -> &Step {
        &self.0.step
    }

    pub(crate) fn birth(&self) -> Birth {
        self.0.birth
    }

    pub(crate) fn name(&self) -> Option<Name> {
        match self.step() {
            Step::Root(Root::File(name) | Root::Parameter(name)) | Step::Member(_, name) => {
                Some(*name)
            }
            Step::Root(Root::Anonymous) | Step::Apply(..) => None,
        }
    }

    pub(crate) fn parent(&self) -> Option<&Self> {
        match self.step() {
            Step::Member(parent, _) => Some(parent),
            _ => None,
        }
    }

    /// This path, its parent, and so on, up to a root or an application.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |path| path.parent())
    }

    pub(crate) fn is_anonymous(&self) -> bool {
        matches!(self.step(), Step::Root(Root::Anonymous))
    }

    /// Whether a signature can say that a module is this one. As in OCaml, it cannot of a
    /// functor's parameter or result.
    pub(crate) fn is_aliasable(&self) -> bool {
        let is_transient =
            |path: &Self| matches!(path.step(), Step::Apply(..) | Step::Root(Root::Parameter(_)));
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
        self.0.stamp == other.0.stamp
    }
}

impl Eq for Path {}

impl Hash for Path {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.stamp.hash(state);
    }
}
