//! The constraint solver: types as a graph under union-find, with levels for generalisation.
//!
//! A node's kind never changes. Solving only links one node to another, so a constraint can always
//! be shown as it was stated, and a failed unification is undone by removing its links.

mod convert;
mod equations;
mod generalize;
mod labels;
mod log;
mod packages;
mod private_rows;
mod recovery;
mod rows;
mod subtype;
mod unify;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::convert::Instance;
use self::equations::Equation;
pub(crate) use self::equations::{Compatibility, LocalScope, Purpose};
pub(crate) use self::labels::Parameter;
pub(crate) use self::log::{UnifyAction, UnifyStep};
pub(crate) use self::rows::Field as RowField;
pub(crate) use self::unify::{UnifyError, UnifyErrorKind};
use crate::base::{Fuel, Level, Name, Origin, room_for};
use crate::types::{Head, Path, Type, TypeCon};

/// A type during inference: the id of a node in an [`InferenceTable`]. Outside inference, types are
/// [`Type`]s.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(u32);

#[derive(Debug, Clone)]
pub(crate) enum TypeKind {
    Variable(Option<Name>),
    /// A variable that stands for every type, as while a value is checked against `'a. t`. It
    /// unifies only with itself.
    Rigid(Option<Name>),
    Apply(Head, Arguments),
    /// See [`Type::Error`].
    Error,
}

/// A range of the table's `arguments`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Arguments {
    start: u32,
    count: u32,
}

#[derive(Debug, Clone)]
struct Node {
    kind: TypeKind,
    /// The node's parent in the union-find forest. A representative links to itself.
    link: TypeId,
    level: Level,
    /// The last walk that visited the node.
    visit: u32,
    /// Whether a conflict with this type goes unreported: see [`recovery`].
    suppresses_errors: bool,
    /// For an arrow, whether it is known only from a call. Its arguments must then keep that order.
    is_from_call: bool,
    /// Whether it may not leave its level, as a rigid row and an ambiguous type may not.
    is_fixed: bool,
}

/// Every type that is made while one definition is inferred, and what has been solved so far.
#[derive(Debug, Clone)]
pub(crate) struct InferenceTable {
    nodes: Vec<Node>,
    arguments: Vec<TypeId>,
    /// The link and level that each node had before the current unification changed it.
    trail: Vec<(TypeId, TypeId, Level)>,
    level: Level,
    visit: u32,
    pub(crate) fuel: Fuel,
    /// Every equation that a pattern has made, and the last of those that hold now.
    equations: Vec<Equation>,
    last_equation: Option<u32>,
    has_rows: bool,
    is_unifying: bool,
    /// What each abbreviation has been unfolded to in the current unification, if there are rows. So
    /// a recursive abbreviation leads back to the same row.
    unfoldings: FxHashMap<(Path, SmallVec<[TypeId; 2]>), TypeId>,
    /// The rows that the current unification has met with an abbreviation.
    row_names: Vec<(TypeId, TypeId)>,
    /// The places where labels are written that unification has found to be the same label.
    pub(crate) linked_labels: Vec<[Origin; 2]>,

    /// The steps of the latest unification, if they are being kept.
    log: Option<Vec<UnifyStep>>,
}

impl InferenceTable {
    pub(crate) const ERROR: TypeId = TypeId(0);

    /// A table with room for a definition of `size` nodes.
    pub(crate) fn new(size: usize, fuel: Fuel) -> Self {
        let mut table = Self {
            nodes: Vec::with_capacity(room_for(4 * size + 8)),
            arguments: Vec::with_capacity(room_for(4 * size)),
            trail: Vec::with_capacity(16),
            level: Level::OUTERMOST,
            visit: 0,
            fuel,
            equations: Vec::new(),
            last_equation: None,
            has_rows: false,
            is_unifying: false,
            unfoldings: FxHashMap::default(),
            row_names: Vec::new(),
            linked_labels: Vec::new(),
            log: None,
        };
        table.add(TypeKind::Error, Level::OUTERMOST);
        table
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.fuel.left() == 0
    }

    pub(crate) fn level(&self) -> Level {
        self.level
    }

    pub(crate) fn enter_level(&mut self) {
        self.level = self.level.deeper();
    }

    pub(crate) fn leave_level(&mut self) {
        self.level = self.level.shallower();
    }

    fn add(&mut self, kind: TypeKind, level: Level) -> TypeId {
        let ty = TypeId(self.nodes.len() as u32);
        self.nodes.push(Node {
            kind,
            link: ty,
            level,
            visit: 0,
            suppresses_errors: false,
            is_from_call: false,
            is_fixed: false,
        });
        ty
    }

    /// The node made last. Those made after it compare greater.
    pub(crate) fn newest(&self) -> TypeId {
        TypeId(self.nodes.len() as u32 - 1)
    }

    pub(crate) fn fresh(&mut self) -> TypeId {
        self.add(TypeKind::Variable(None), self.level)
    }

    pub(crate) fn variable(&mut self, name: Option<Name>, level: Level) -> TypeId {
        self.add(TypeKind::Variable(name), level)
    }

    pub(crate) fn rigid(&mut self, name: Option<Name>) -> TypeId {
        self.add(TypeKind::Rigid(name), self.level)
    }

    pub(crate) fn apply(&mut self, head: Head, arguments: &[TypeId]) -> TypeId {
        let level = self.level_over(&head, arguments);
        let run = Arguments { start: self.arguments.len() as u32, count: arguments.len() as u32 };
        // With so few arguments, pushing each is faster than `extend_from_slice`.
        arguments.iter().for_each(|&argument| self.arguments.push(argument));
        self.add(TypeKind::Apply(head, run), level)
    }

    pub(crate) fn arrow(&mut self, parameter: TypeId, result: TypeId) -> TypeId {
        self.apply(Head::Arrow, &[parameter, result])
    }

    pub(crate) fn named(&mut self, constructor: &TypeCon, arguments: &[TypeId]) -> TypeId {
        self.apply(Head::Named(constructor.clone()), arguments)
    }

    fn level_over(&self, head: &Head, arguments: &[TypeId]) -> Level {
        let levels =
            arguments.iter().map(|&argument| self.node(self.representative(argument)).level);
        levels.fold(scope_level(head), Level::max)
    }

    fn level_of_parts(&self, ty: TypeId) -> Level {
        match self.kind(ty) {
            TypeKind::Apply(head, _) => self.level_over(head, self.arguments(ty)),
            _ => self.node(ty).level,
        }
    }

    fn node(&self, ty: TypeId) -> &Node {
        &self.nodes[ty.0 as usize]
    }

    fn node_mut(&mut self, ty: TypeId) -> &mut Node {
        &mut self.nodes[ty.0 as usize]
    }

    /// The kind that `ty` was made with, whatever it has been linked to since.
    pub(crate) fn kind(&self, ty: TypeId) -> &TypeKind {
        &self.node(ty).kind
    }

    /// The arguments that `ty` was made with.
    pub(crate) fn arguments(&self, ty: TypeId) -> &[TypeId] {
        match self.kind(ty) {
            TypeKind::Apply(_, run) => &self.arguments[run.start as usize..][..run.count as usize],
            _ => &[],
        }
    }

    /// The representative of `ty`'s class.
    pub(crate) fn representative(&self, mut ty: TypeId) -> TypeId {
        while self.node(ty).link != ty {
            ty = self.node(ty).link;
        }
        ty
    }

    /// The representative of `ty`'s class, with path compression.
    #[inline]
    fn find(&mut self, ty: TypeId) -> TypeId {
        let next = self.node(ty).link;
        if next == ty || self.node(next).link == next { next } else { self.compress(ty) }
    }

    #[cold]
    fn compress(&mut self, mut ty: TypeId) -> TypeId {
        let root = self.representative(ty);
        while self.node(ty).link != root {
            let next = self.node(ty).link;
            self.change(ty, |node| node.link = root);
            ty = next;
        }
        root
    }

    /// Merges the class of `from` into that of `to`. Both are representatives.
    fn link(&mut self, from: TypeId, to: TypeId) {
        // Once the fuel has run out the occurs check is skipped, so a link could make a cycle.
        if from != to && !self.is_exhausted() {
            self.change(from, |node| node.link = to);
        }
    }

    /// Binds a variable that nothing else mentions yet, which needs no occurs check.
    pub(crate) fn bind_fresh(&mut self, variable: TypeId, ty: TypeId) {
        self.node_mut(variable).link = ty;
    }

    /// Runs `attempt`, and undoes all its changes if it fails.
    fn transaction<E>(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        self.trail.clear();
        self.log.iter_mut().for_each(Vec::clear);
        self.is_unifying = true;
        let result = attempt(self);
        self.is_unifying = false;
        if self.has_rows {
            self.finish_rows(result.is_ok());
        }
        result.inspect_err(|_| {
            while let Some((ty, link, level)) = self.trail.pop() {
                let node = self.node_mut(ty);
                (node.link, node.level) = (link, level);
            }
        })
    }

    /// Runs one step of a recursion over a type. Past the limit on work or on depth, it returns
    /// `otherwise` at once, and the whole definition is later reported as not checked.
    #[inline]
    fn within_limits<T>(&mut self, otherwise: T, step: impl FnOnce(&mut Self) -> T) -> T {
        if !self.fuel.enter() {
            return otherwise;
        }
        let result = step(self);
        self.fuel.leave();
        result
    }

    /// Changes a node in a way that a [`transaction`](Self::transaction) can undo.
    fn change(&mut self, ty: TypeId, change: impl FnOnce(&mut Node)) {
        self.trail.push((ty, self.node(ty).link, self.node(ty).level));
        change(self.node_mut(ty));
    }

    fn begin_walk(&mut self) {
        self.visit += 1;
    }

    fn is_visited(&self, ty: TypeId) -> bool {
        self.node(ty).visit == self.visit
    }

    /// Marks `ty` as visited by the current walk, and returns whether it was not visited before.
    fn first_visit(&mut self, ty: TypeId) -> bool {
        let visit = self.visit;
        std::mem::replace(&mut self.node_mut(ty).visit, visit) != visit
    }

    /// What the abbreviation at the head of `ty` stands for, if there is one.
    #[inline]
    fn unfold(&mut self, ty: TypeId) -> Option<TypeId> {
        let TypeKind::Apply(Head::Named(constructor), _) = self.kind(ty) else { return None };
        if constructor.is_abbreviation() || self.has_equations() {
            self.unfold_named(ty)
        } else {
            None
        }
    }

    #[cold]
    fn unfold_named(&mut self, ty: TypeId) -> Option<TypeId> {
        let TypeKind::Apply(Head::Named(constructor), _) = self.kind(ty) else { return None };
        match constructor.manifest() {
            Some(manifest) => Some(self.instantiate_manifest(ty, &manifest)),
            None => self.assumed_for(constructor),
        }
    }

    fn instantiate_manifest(&mut self, ty: TypeId, manifest: &Type) -> TypeId {
        let key = self.unfolding_key(ty);
        if let Some(&known) = key.as_ref().and_then(|it| self.unfoldings.get(it)) {
            return self.find(known);
        }
        // A variable that a constraint brings in must not make the arguments shallower.
        let (mut instance, outer) = (Instance::of(self.arguments(ty)), self.level);
        let constrained = match self.kind(ty) {
            TypeKind::Apply(Head::Named(it), _) if it.has_constraints() => Some(it.clone()),
            _ => None,
        };
        if constrained.is_some() {
            self.level = outer.max(self.node(ty).level);
        }
        let unfolded = self.import(manifest, &mut instance);
        self.unfoldings.extend(key.map(|it| (it, unfolded)));
        constrained.iter().for_each(|it| self.apply_constraints(&it.declaration(), &mut instance));
        self.level = outer;
        if self.node(ty).suppresses_errors && self.node(unfolded).level == Level::OUTERMOST {
            self.node_mut(unfolded).suppresses_errors = true;
        }
        self.find(unfolded)
    }

    fn unfolding_key(&self, ty: TypeId) -> Option<(Path, SmallVec<[TypeId; 2]>)> {
        let TypeKind::Apply(Head::Named(constructor), _) = self.kind(ty) else { return None };
        let arguments = self.arguments(ty).iter().map(|&it| self.representative(it));
        (self.has_rows && self.is_unifying)
            .then(|| (constructor.path().clone(), arguments.collect()))
    }

    /// The representative of `ty`, with no abbreviation at its head.
    pub(crate) fn expand(&mut self, ty: TypeId) -> TypeId {
        let mut ty = self.find(ty);
        while let Some(unfolded) = self.unfold(ty) {
            ty = unfolded;
        }
        ty
    }

    /// The head and arguments of `ty`, if they are known by now.
    pub(crate) fn head_and_arguments(&mut self, ty: TypeId) -> Option<(&Head, &[TypeId])> {
        let ty = self.expand(ty);
        match self.kind(ty) {
            TypeKind::Apply(head, _) => Some((head, self.arguments(ty))),
            _ => None,
        }
    }

    pub(crate) fn as_arrow(&mut self, ty: TypeId) -> Option<(TypeId, TypeId)> {
        match self.head_and_arguments(ty)? {
            (Head::Arrow, &[parameter, result]) => Some((parameter, result)),
            _ => None,
        }
    }

    pub(crate) fn as_named(&mut self, ty: TypeId) -> Option<TypeCon> {
        match self.head_and_arguments(ty)? {
            (Head::Named(constructor), _) => Some(constructor.clone()),
            _ => None,
        }
    }

    pub(crate) fn is_unsolved(&self, ty: TypeId) -> bool {
        matches!(self.kind(self.representative(ty)), TypeKind::Variable(_))
    }

    pub(crate) fn is_error(&mut self, ty: TypeId) -> bool {
        self.expand(ty) == Self::ERROR
    }

    pub(crate) fn is_weak(&self, ty: TypeId) -> bool {
        self.node(self.representative(ty)).level == Level::OUTERMOST
    }

    pub(crate) fn is_deeper(&self, ty: TypeId) -> bool {
        self.node(self.representative(ty)).level > self.level
    }

    pub(crate) fn is_generic(&self, ty: TypeId) -> bool {
        self.node(self.representative(ty)).level == Level::GENERIC
    }

    /// The representatives of `ty` and of all inside it, each once, left to right.
    pub(crate) fn reachable(&mut self, roots: &[TypeId]) -> Vec<TypeId> {
        self.begin_walk();
        let (mut pending, mut found) = (Vec::from_iter(roots.iter().rev().copied()), Vec::new());
        while let Some(ty) = pending.pop() {
            let ty = self.representative(ty);
            if self.fuel.step(0) && self.first_visit(ty) {
                found.push(ty);
                pending.extend(self.arguments(ty).iter().rev());
            }
        }
        found
    }
}

/// The level at which a type constructor was declared. Only one in a local module is deeper than
/// the outermost.
fn scope_level(head: &Head) -> Level {
    match head {
        Head::Named(constructor) => constructor.path().scope().level,
        _ => Level::OUTERMOST,
    }
}
