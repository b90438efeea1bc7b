//! The type of each node of a definition, and what each of its names refers to.

use std::rc::Rc;

use la_arena::{Arena, ArenaMap, Idx};
use rustc_hash::FxHashMap;

use crate::base::{DefinitionId, FileId, Name, Origin, room_for};
use crate::hir::{
    Body, Expr, ExprId, LongName, ModuleId, NameId, NodeId, Pattern, PatternId, TypeExprId,
    UncheckedKind,
};
use crate::infer::{LocalScope, TypeId};
use crate::types::{ArrowLabel, Binding, Constructor, Field, Key, MemberName, Module};

/// What inference learnt of each node.
#[derive(Debug, Default)]
pub(crate) struct Facts {
    pub(crate) exprs: ArenaMap<ExprId, TypeId>,
    pub(crate) patterns: ArenaMap<PatternId, TypeId>,
    /// The equations that hold where a pattern is, if any do.
    pub(crate) scopes: ArenaMap<PatternId, LocalScope>,
    pub(crate) annotations: ArenaMap<TypeExprId, TypeId>,
    /// Where a variable is bound, its scheme. Where a name is used, the type of that use.
    pub(crate) names: ArenaMap<NameId, TypeId>,
    pub(crate) resolutions: ArenaMap<NameId, Resolution>,
    /// Pairs of declarations that must have the same name: an item, and the specification in a
    /// signature that it was matched against.
    pub(crate) links: Vec<[Origin; 2]>,
    /// For each pattern of a labelled tuple, its components in the order of the type.
    pub(crate) tuple_patterns: FxHashMap<PatternId, Box<[Option<PatternId>]>>,
    /// The instance of `t` for each pattern `#t`.
    pub(crate) tag_sets: Vec<(PatternId, TypeId)>,
    /// The calls that pass over their function's first parameter, and so cannot run it yet.
    pub(crate) delayed_calls: Vec<ExprId>,
    /// How the arguments meet the parameters, in each call where that is not simply in order.
    pub(crate) calls: Vec<(ExprId, Call)>,
    /// The arguments that are given to a labelled parameter with no label.
    pub(crate) omitted_labels: Vec<OmittedLabel>,
    /// The names that an `open` has put in scope, each time that one is used.
    pub(crate) opened: Vec<Key>,
    /// Whether it uses a value that has another type under `-strict-sequence`.
    pub(crate) uses_stricter_type: bool,
    /// The functions whose first parameters, so many, are optional and get their defaults.
    pub(crate) erased: Vec<(ExprId, usize)>,
    pub(crate) modules: ArenaMap<ModuleId, Module>,
    /// The instance variables that each `inherit` brings in.
    pub(crate) inherited: Vec<(ExprId, Box<[Name]>)>,
    /// The value of each member of an object that replaces an inherited one.
    pub(crate) overrides: Vec<(ExprId, MemberName)>,
    /// The first construct of each kind that is not checked.
    pub(crate) unchecked: Vec<(NodeId, UncheckedKind)>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct OmittedLabel {
    pub(crate) call: ExprId,
    pub(crate) argument: ExprId,
    pub(crate) label: ArrowLabel,
}

/// What a call passes to its function. Arguments are known by their index in the call.
#[derive(Debug, Clone)]
pub(crate) struct Call {
    /// One for each parameter that the call reaches, in the function's order.
    pub(crate) passed: Vec<Passed>,
    /// The arguments for a result whose type is unknown, as that of a method is.
    pub(crate) unplaced: Vec<usize>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Passed {
    Argument(usize),
    /// An argument for an optional parameter. Unless it is written `?l:e`, it is put in a `Some`.
    Optional(usize),
    /// An optional parameter gets its default.
    Default,
    /// The call passes over this parameter, and its result still takes it.
    Omitted(Option<ArrowLabel>),
}

#[derive(Debug, Clone)]
pub(crate) enum Resolution {
    /// The variable that a pattern binds at this name.
    Local(NameId),
    Constructor(Constructor),
    Field(Field),
    Label(ArrowLabel),
    /// A value, type, module or module type that an item binds.
    Item(Rc<Binding>),
}

/// An empty table that has a place for each node already, which is quicker than adding them one by one.
fn table_for<T, V>(nodes: &Arena<T>) -> ArenaMap<Idx<T>, V> {
    let mut table = ArenaMap::with_capacity(room_for(nodes.len()));
    if let Some((last, _)) = nodes.iter().next_back() {
        table.entry(last);
    }
    table
}

impl Facts {
    /// Where the variable that `expr` is was bound, if it is a local one.
    pub(crate) fn binder_of(&self, body: &Body, expr: ExprId) -> Option<NameId> {
        let Expr::Variable(name) = body[expr] else { return None };
        self.resolutions.get(name.last)?.binder()
    }

    /// Each call of the local function `name` in its own definition `value`, with its arguments.
    pub(crate) fn recursive_calls<'a>(
        &self,
        body: &'a Body,
        name: NameId,
        value: ExprId,
    ) -> impl Iterator<Item = (ExprId, &'a [ExprId])> {
        let calls = body.calls_up_to(value);
        calls.filter(move |it| self.binder_of(body, it.1) == Some(name)).map(|it| (it.0, it.2))
    }

    /// The name of the standard library's value that `expr` is.
    pub(crate) fn library_name_of(&self, body: &Body, expr: ExprId) -> Option<&'static str> {
        Some(self.library_value_of(body, expr)?.1)
    }

    /// The same, after the file that declares it.
    pub(super) fn library_value_of(
        &self,
        body: &Body,
        expr: ExprId,
    ) -> Option<(FileId, &'static str)> {
        let Expr::Variable(name) = body[expr] else { return None };
        let file = self.resolutions.get(name.last)?.item()?.origin?.definition.file;
        file.is_bundled().then(|| (file, body[name.last].as_str()))
    }

    pub(super) fn for_body(body: &Body) -> Self {
        Self {
            exprs: table_for(&body.exprs),
            patterns: table_for(&body.patterns),
            names: table_for(&body.names),
            resolutions: table_for(&body.names),
            ..Self::default()
        }
    }

    /// Whether `name` is where a variable is bound. In an or-pattern, that is the first
    /// alternative.
    pub(crate) fn is_binder(&self, name: NameId) -> bool {
        self.resolutions.get(name).and_then(Resolution::binder) == Some(name)
    }

    pub(crate) fn tag_set(&self, pattern: PatternId) -> Option<TypeId> {
        self.tag_sets.iter().rfind(|it| it.0 == pattern).map(|it| it.1)
    }

    /// Not so after `inherit` of a class that cannot be read, which may have any instance variable.
    pub(crate) fn resolves_every_variable(&self, body: &Body) -> bool {
        !self.has_unchecked(UncheckedKind::Objects)
            || body.exprs.values().all(|it| match it {
                Expr::Variable(name) => self.resolutions.contains_idx(name.last),
                _ => true,
            })
    }

    pub(crate) fn has_unchecked(&self, kind: UncheckedKind) -> bool {
        self.unchecked.iter().any(|&(_, it)| it == kind)
    }

    /// Whether the pattern has a constructor that satisfies `test`.
    pub(crate) fn has_constructor(
        &self,
        body: &Body,
        pattern: PatternId,
        test: &dyn Fn(&Constructor) -> bool,
    ) -> bool {
        body.any_pattern(pattern, &|part| match *part {
            Pattern::Construct { constructor: LongName { last: name, .. }, .. }
            | Pattern::Cons { operator: name, .. } => {
                matches!(self.resolutions.get(name), Some(Resolution::Constructor(it)) if test(it))
            }
            _ => false,
        })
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
    /// Where that is declared which a name of `definition` refers to.
    pub(crate) fn origin(&self, definition: DefinitionId) -> Option<Origin> {
        match self {
            &Self::Local(name) => Some(Origin { definition, name }),
            Self::Constructor(constructor) => constructor.with(|it| it.origin),
            Self::Field(field) => field.with(|it| it.origin),
            Self::Label(label) => Some(label.origin),
            Self::Item(binding) => binding.origin,
        }
    }

    pub(crate) fn item(&self) -> Option<&Rc<Binding>> {
        if let Self::Item(binding) = self { Some(binding) } else { None }
    }

    pub(crate) fn binder(&self) -> Option<NameId> {
        if let Self::Local(binder) = self { Some(*binder) } else { None }
    }
}
