//! The solver: types as a graph under union-find, with levels for generalisation.
//!
//! A node's shape never changes. Solving only links one node to another, so a constraint can
//! always be shown as it was stated, and a failed attempt is undone by cutting its links.

mod convert;
mod generalize;
mod unify;

pub(crate) use self::convert::Instance;
pub(crate) use self::unify::{Action, Conflict, Failure, Move};
use crate::base::{Fuel, Level, Name};
use crate::types::{Head, Type, TypeCon};

/// A type during inference: a node of a [`Store`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ty(u32);

#[derive(Debug, Clone)]
pub(crate) enum Shape {
    Variable(Option<Name>),
    /// A variable that must stay one, as under `'a. t`. It equals only itself.
    Rigid(Option<Name>),
    Apply(Head, Arguments),
    /// See [`Type::Error`](crate::types::Type::Error).
    Error,
}

/// A run of [`Store::arguments`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Arguments {
    start: u32,
    count: u32,
}

#[derive(Debug, Clone)]
struct Node {
    shape: Shape,
    /// The node itself, if it represents its class.
    link: Ty,
    level: Level,
    /// The last walk that visited the node.
    visit: u32,
    /// Whether it took part in a mistake, so that a conflict with it is not worth reporting.
    is_doubted: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Store {
    nodes: Vec<Node>,
    arguments: Vec<Ty>,
    /// The link and level that each node had before the current attempt changed it.
    trail: Vec<(Ty, Ty, Level)>,
    level: Level,
    visit: u32,
    pub(crate) fuel: Fuel,
    /// How often two types have been let agree without being the same tree.
    detours: usize,
    /// What the latest attempt did, if anyone wants to know.
    log: Option<Vec<Move>>,
}

impl Store {
    pub(crate) const ERROR: Ty = Ty(0);

    /// A store with room for a definition of `size` nodes.
    pub(crate) fn new(size: usize, fuel: Fuel) -> Self {
        let mut store = Self {
            nodes: Vec::with_capacity(4 * size + 8),
            arguments: Vec::with_capacity(4 * size),
            trail: Vec::with_capacity(16),
            level: Level::OUTERMOST,
            visit: 0,
            fuel,
            detours: 0,
            log: None,
        };
        store.add(Shape::Error, Level::OUTERMOST);
        store
    }

    pub(crate) fn logging(self) -> Self {
        Self { log: Some(Vec::new()), ..self }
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

    fn add(&mut self, shape: Shape, level: Level) -> Ty {
        let ty = Ty(self.nodes.len() as u32);
        self.nodes.push(Node { shape, link: ty, level, visit: 0, is_doubted: false });
        ty
    }

    /// The node made last. Those made after it compare greater.
    pub(crate) fn newest(&self) -> Ty {
        Ty(self.nodes.len() as u32 - 1)
    }

    pub(crate) fn fresh(&mut self) -> Ty {
        self.add(Shape::Variable(None), self.level)
    }

    pub(crate) fn variable(&mut self, name: Option<Name>, level: Level) -> Ty {
        self.add(Shape::Variable(name), level)
    }

    pub(crate) fn rigid(&mut self, name: Option<Name>) -> Ty {
        self.add(Shape::Rigid(name), self.level)
    }

    pub(crate) fn apply(&mut self, head: Head, arguments: &[Ty]) -> Ty {
        let level = self.level_over(&head, arguments);
        let run = Arguments { start: self.arguments.len() as u32, count: arguments.len() as u32 };
        // There are too few to be worth the call that `extend_from_slice` makes.
        arguments.iter().for_each(|&argument| self.arguments.push(argument));
        self.add(Shape::Apply(head, run), level)
    }

    pub(crate) fn arrow(&mut self, parameter: Ty, result: Ty) -> Ty {
        self.apply(Head::Arrow, &[parameter, result])
    }

    pub(crate) fn named(&mut self, constructor: &TypeCon, arguments: &[Ty]) -> Ty {
        self.apply(Head::Named(constructor.clone()), arguments)
    }

    fn level_over(&self, head: &Head, arguments: &[Ty]) -> Level {
        let levels = arguments.iter().map(|&argument| self.node(self.peek(argument)).level);
        levels.fold(birth_level(head), Level::max)
    }

    fn node(&self, ty: Ty) -> &Node {
        &self.nodes[ty.0 as usize]
    }

    fn node_mut(&mut self, ty: Ty) -> &mut Node {
        &mut self.nodes[ty.0 as usize]
    }

    /// The shape that `ty` was made with, whatever it has been linked to since.
    pub(crate) fn shape(&self, ty: Ty) -> &Shape {
        &self.node(ty).shape
    }

    /// The arguments that `ty` was made with.
    pub(crate) fn arguments(&self, ty: Ty) -> &[Ty] {
        match self.shape(ty) {
            Shape::Apply(_, run) => &self.arguments[run.start as usize..][..run.count as usize],
            _ => &[],
        }
    }

    /// The representative of `ty`'s class.
    pub(crate) fn peek(&self, mut ty: Ty) -> Ty {
        while self.node(ty).link != ty {
            ty = self.node(ty).link;
        }
        ty
    }

    /// The representative of `ty`'s class, which the path to it is then compressed to.
    #[inline]
    fn find(&mut self, ty: Ty) -> Ty {
        let next = self.node(ty).link;
        if next == ty || self.node(next).link == next { next } else { self.compress(ty) }
    }

    #[cold]
    fn compress(&mut self, mut ty: Ty) -> Ty {
        let root = self.peek(ty);
        while self.node(ty).link != root {
            let next = self.node(ty).link;
            self.change(ty, |node| node.link = root);
            ty = next;
        }
        root
    }

    fn change(&mut self, ty: Ty, change: impl FnOnce(&mut Node)) {
        self.trail.push((ty, self.node(ty).link, self.node(ty).level));
        change(self.node_mut(ty));
    }

    fn begin_walk(&mut self) {
        self.visit += 1;
    }

    /// Marks `ty` as seen by this walk, and says whether that is news.
    fn first_visit(&mut self, ty: Ty) -> bool {
        let visit = self.visit;
        std::mem::replace(&mut self.node_mut(ty).visit, visit) != visit
    }

    /// What the abbreviation at the head of `ty` stands for, if there is one.
    #[inline]
    fn unfold(&mut self, ty: Ty) -> Option<Ty> {
        let Shape::Apply(Head::Named(constructor), _) = self.shape(ty) else { return None };
        constructor.manifest().map(|manifest| self.write_out(ty, &manifest))
    }

    #[cold]
    fn write_out(&mut self, ty: Ty, manifest: &Type) -> Ty {
        let mut instance = Instance::of(self.arguments(ty));
        let unfolded = self.import(manifest, &mut instance);
        if self.node(ty).is_doubted && self.node(unfolded).level == Level::OUTERMOST {
            self.node_mut(unfolded).is_doubted = true;
        }
        self.find(unfolded)
    }

    /// The representative of `ty`, with no abbreviation at its head.
    pub(crate) fn expand(&mut self, ty: Ty) -> Ty {
        let mut ty = self.find(ty);
        while let Some(unfolded) = self.unfold(ty) {
            ty = unfolded;
        }
        ty
    }

    /// The head and arguments of `ty`, if they are known by now.
    pub(crate) fn known(&mut self, ty: Ty) -> Option<(&Head, &[Ty])> {
        let ty = self.expand(ty);
        match self.shape(ty) {
            Shape::Apply(head, _) => Some((head, self.arguments(ty))),
            _ => None,
        }
    }

    pub(crate) fn as_arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        match self.known(ty)? {
            (Head::Arrow, &[parameter, result]) => Some((parameter, result)),
            _ => None,
        }
    }

    pub(crate) fn as_named(&mut self, ty: Ty) -> Option<TypeCon> {
        match self.known(ty)? {
            (Head::Named(constructor), _) => Some(constructor.clone()),
            _ => None,
        }
    }

    pub(crate) fn is_unknown(&self, ty: Ty) -> bool {
        matches!(self.shape(self.peek(ty)), Shape::Variable(_))
    }

    pub(crate) fn is_error(&self, ty: Ty) -> bool {
        self.peek(ty) == Self::ERROR
    }

    pub(crate) fn is_weak(&self, ty: Ty) -> bool {
        self.node(self.peek(ty)).level == Level::OUTERMOST
    }

    pub(crate) fn is_generic(&self, ty: Ty) -> bool {
        self.node(self.peek(ty)).level == Level::GENERIC
    }

    pub(crate) fn is_doubted(&self, ty: Ty) -> bool {
        self.node(self.peek(ty)).is_doubted
    }

    /// Doubts the head of `ty`.
    pub(crate) fn doubt(&mut self, ty: Ty) {
        let ty = self.peek(ty);
        if matches!(self.shape(ty), Shape::Apply(..) | Shape::Rigid(_)) {
            self.node_mut(ty).is_doubted = true;
        }
    }

    /// Doubts all that `ty` was made of, but not what its variables have come to stand for.
    pub(crate) fn doubt_throughout(&mut self, ty: Ty) {
        self.begin_walk();
        let mut pending = vec![self.peek(ty)];
        while let Some(ty) = pending.pop() {
            if matches!(self.shape(ty), Shape::Apply(..))
                && self.fuel.step(0)
                && self.first_visit(ty)
            {
                self.doubt(ty);
                pending.extend(self.arguments(ty));
            }
        }
    }

    /// The representatives of `ty` and of all inside it, each once, left to right.
    pub(crate) fn reachable(&mut self, roots: &[Ty]) -> Vec<Ty> {
        self.begin_walk();
        let (mut pending, mut found) = (Vec::from_iter(roots.iter().rev().copied()), Vec::new());
        while let Some(ty) = pending.pop() {
            let ty = self.peek(ty);
            if self.fuel.step(0) && self.first_visit(ty) {
                found.push(ty);
                pending.extend(self.arguments(ty).iter().rev());
            }
        }
        found
    }
}

/// The level at which a head comes into scope: deeper than the outermost only in a local module.
fn birth_level(head: &Head) -> Level {
    match head {
        Head::Named(constructor) => constructor.path().birth().level,
        Head::Arrow | Head::Tuple => Level::OUTERMOST,
    }
}
