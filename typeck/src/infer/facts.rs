//! The type of each node of a definition, and what each of its names refers to.

use std::rc::Rc;

use la_arena::ArenaMap;

use crate::base::Origin;
use crate::hir::{Body, ExprId, NameId, PatternId, TypeExprId};
use crate::infer::TypeId;
use crate::types::{Binding, Constructor, Field};

/// What inference learnt of each node.
#[derive(Debug, Default)]
pub(crate) struct Facts {
    pub(crate) exprs: ArenaMap<ExprId, TypeId>,
    pub(crate) patterns: ArenaMap<PatternId, TypeId>,
    pub(crate) annotations: ArenaMap<TypeExprId, TypeId>,
    /// Where a variable is bound, its scheme. Where a name is used, the type of that use.
    pub(crate) names: ArenaMap<NameId, TypeId>,
    pub(crate) resolutions: ArenaMap<NameId, Resolution>,
    /// Pairs of declarations that must have the same name: an item, and the specification in a
    /// signature that it was matched against.
    pub(crate) links: Vec<[Origin; 2]>,
}

#[derive(Debug, Clone)]
pub(crate) enum Resolution {
    /// The variable that a pattern binds at this name.
    Local(NameId),
    Constructor(Constructor),
    Field(Field),
    /// A value, type, module or module type that an item binds.
    Item(Rc<Binding>),
}

impl Facts {
    pub(super) fn for_body(body: &Body) -> Self {
        Self {
            exprs: ArenaMap::with_capacity(body.exprs.len()),
            patterns: ArenaMap::with_capacity(body.patterns.len()),
            annotations: ArenaMap::default(),
            names: ArenaMap::with_capacity(body.names.len()),
            resolutions: ArenaMap::with_capacity(body.names.len()),
            links: Vec::new(),
        }
    }

    /// Whether `name` is where a variable is bound. In an or-pattern, that is the first alternative.
    pub(crate) fn is_binder(&self, name: NameId) -> bool {
        self.resolutions.get(name).and_then(Resolution::binder) == Some(name)
    }

    /// How many arguments the constructor at `name` takes.
    pub(crate) fn arity_of(&self, name: NameId) -> usize {
        if let Some(Resolution::Constructor(constructor)) = self.resolutions.get(name) {
            constructor.arity()
        } else {
            0
        }
    }
}

impl Resolution {
    pub(crate) fn binder(&self) -> Option<NameId> {
        if let Self::Local(binder) = self { Some(*binder) } else { None }
    }
}
