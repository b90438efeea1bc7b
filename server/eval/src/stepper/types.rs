//! Checking values as a program with type errors runs. A value shows its own type, and a hole gets
//! its type by unification with what is needed of it.

use std::rc::Rc;

use hindsight_typeck::program::{Head, Type, VariantId};

use super::{Complaint, End, Outcome, Stepper};
use crate::heap::Memory;
use crate::value::{Kind, Value, tag};

/// How many parts of a value one check looks at. The rest were checked when they were put together.
const CHECKED_PARTS: usize = 24;

/// A part of an argument that has not been chosen yet. Its value is a block whose field is its rank.
pub(crate) struct Hole {
    pub(crate) ty: Type,
    /// Where it comes in a comparison with another hole, while the type of both is unknown.
    pub(crate) rank: Option<u8>,
}

#[derive(Default, Clone)]
pub(crate) struct Unifier {
    solutions: Vec<Option<Type>>,
    /// The value that each variable got its type from, in the current check.
    sources: Vec<(u32, Value)>,
}

/// What the variables of a declared type stand for at one use.
pub(crate) type Instance = Vec<(u32, Type)>;

impl Unifier {
    pub(crate) fn fresh(&mut self) -> Type {
        self.solutions.push(None);
        Type::Variable(self.solutions.len() as u32 - 1)
    }

    pub(crate) fn instantiate(&mut self, ty: &Type, instance: &mut Instance) -> Type {
        match ty {
            Type::Any => self.fresh(),
            Type::Variable(index)
                if let Some((_, known)) = instance.iter().find(|it| it.0 == *index) =>
            {
                known.clone()
            }
            Type::Variable(index) => {
                let fresh = self.fresh();
                instance.push((*index, fresh.clone()));
                fresh
            }
            Type::Apply(head, parts) if !parts.is_empty() => {
                Type::Apply(*head, parts.iter().map(|it| self.instantiate(it, instance)).collect())
            }
            _ => ty.clone(),
        }
    }

    /// The type, and then what each variable on the way is solved to.
    fn chain<'t>(&'t self, ty: &'t Type) -> impl Iterator<Item = &'t Type> {
        std::iter::successors(Some(ty), |it| match it {
            Type::Variable(index) => self.solutions.get(*index as usize)?.as_ref(),
            _ => None,
        })
    }

    pub(crate) fn resolve(&self, ty: &Type) -> Type {
        self.chain(ty).last().unwrap_or(ty).clone()
    }

    /// The type with its solved variables replaced, down to this depth.
    pub(crate) fn solved(&self, ty: &Type, depth: usize) -> Type {
        match self.resolve(ty) {
            Type::Apply(..) if depth == 0 => Type::Abstract,
            Type::Apply(head, parts) => {
                Type::Apply(head, parts.iter().map(|it| self.solved(it, depth - 1)).collect())
            }
            other => other,
        }
    }

    pub(crate) fn unify(&mut self, a: &Type, b: &Type) -> bool {
        match (self.resolve(a), self.resolve(b)) {
            (Type::Variable(a), Type::Variable(b)) if a == b => true,
            // The newer is solved to the older, which keeps chains short.
            (Type::Variable(first), Type::Variable(second)) if first > second => {
                self.solve(first, b)
            }
            (_, Type::Variable(variable)) => self.solve(variable, a),
            (Type::Variable(variable), _) => self.solve(variable, b),
            (Type::Apply(head, parts), Type::Apply(other, others)) => {
                (head, parts.len()) == (other, others.len())
                    && parts.iter().zip(&*others).all(|(a, b)| self.unify(a, b))
            }
            _ => true,
        }
    }

    fn solve(&mut self, variable: u32, ty: &Type) -> bool {
        let is_finite = !self.occurs(variable, ty);
        self.solutions[variable as usize] = is_finite.then(|| ty.clone());
        is_finite
    }

    /// Solves each variable that the type still has to `int`.
    pub(crate) fn ground(&mut self, ty: &Type) {
        match self.resolve(ty) {
            Type::Variable(variable) => {
                self.solutions[variable as usize] = Some(Type::constant(Head::Int))
            }
            Type::Apply(_, parts) => parts.iter().for_each(|it| self.ground(it)),
            _ => {}
        }
    }

    fn occurs(&self, variable: u32, ty: &Type) -> bool {
        match self.resolve(ty) {
            Type::Variable(other) => other == variable,
            Type::Apply(_, parts) => parts.iter().any(|it| self.occurs(variable, it)),
            _ => false,
        }
    }
}

impl Stepper {
    /// The library's own code is trusted.
    fn checks(&self) -> bool {
        self.is_checked && !self.is_in_library()
    }

    /// Each value has to have its declared type, in one instance of them all.
    pub(super) fn check_all<'t>(
        &mut self,
        pairs: impl IntoIterator<Item = (Value, &'t Type)>,
    ) -> Outcome<()> {
        if self.checks() { self.check_in(&mut Instance::new(), pairs) } else { Ok(()) }
    }

    pub(super) fn check_always(&mut self, value: Value, ty: &Type) -> Outcome<()> {
        self.check_in(&mut Instance::new(), [(value, ty)])
    }

    fn check_in<'t>(
        &mut self,
        instance: &mut Instance,
        pairs: impl IntoIterator<Item = (Value, &'t Type)>,
    ) -> Outcome<()> {
        self.unifier.sources.clear();
        for (value, declared) in pairs {
            let ty = self.unifier.instantiate(declared, instance);
            self.check(value, &ty, &mut { CHECKED_PARTS })?;
        }
        Ok(())
    }

    /// The elements of a list or an array have to have one type.
    pub(super) fn check_alike(&mut self, values: &[Value]) -> Outcome<()> {
        self.check_all(values.iter().map(|&it| (it, &Type::Variable(0))))
    }

    pub(super) fn check_fields(&mut self, kind: Kind, fields: &[Value]) -> Outcome<()> {
        match self.catalogue.variant_of_kind(kind).filter(|_| self.checks()) {
            Some(variant) => {
                let types = self.catalogue.variant(variant).arguments.clone();
                self.check_all(fields.iter().copied().zip(&*types))
            }
            None if kind == Kind::ARRAY => self.check_alike(fields),
            None => Ok(()),
        }
    }

    /// `new` has values for some of its fields, by their indexes.
    pub(super) fn check_record(
        &mut self,
        record: Value,
        id: VariantId,
        new: impl Iterator<Item = (usize, Value)>,
    ) -> Outcome<()> {
        let parameters =
            (0..self.catalogue.types[id.ty].parameter_count as u32).map(Type::Variable);
        let (whole, fields) = (
            Type::Apply(Head::Data(id.ty), parameters.collect()),
            self.catalogue.variant(id).arguments.clone(),
        );
        self.check_all([(record, &whole)])?;
        self.check_all(new.map(|(index, value)| (value, &fields[index])))
    }

    /// Checks the arguments of a library function, and returns the type of its result. One that has to
    /// be a function is left until it is called, since it may never be.
    pub(super) fn check_arguments(&mut self, mut ty: &Type, arguments: &[Value]) -> Outcome<Type> {
        let (mut pairs, mut instance) = (Vec::new(), Instance::new());
        for &argument in arguments {
            let Type::Apply(Head::Arrow, parts) = ty else { return Ok(Type::Any) };
            if self.is_checked
                && (!matches!(parts[0], Type::Apply(Head::Arrow, _))
                    || self.hole_at(argument).is_some())
            {
                pairs.push((argument, &parts[0]));
            }
            ty = &parts[1];
        }
        self.check_in(&mut instance, pairs)?;
        // What a function that was passed returns is not known, so only the result itself is checked.
        Ok(ty.clone())
    }

    pub(super) fn check_result(&mut self, result: Value, ty: &Type) -> Outcome<()> {
        let has_parts = matches!(ty, Type::Apply(_, parts) if !parts.is_empty());
        if self.is_checked && has_parts { self.check_always(result, ty) } else { Ok(()) }
    }

    /// The value has to have the type of the constant `like`.
    pub(super) fn check_like(&mut self, like: Value, value: Value) -> Outcome<()> {
        let ty = self.is_checked.then(|| self.outline(like)).flatten();
        ty.map_or(Ok(()), |(ty, _)| self.check_outermost(value, &ty))
    }

    /// The value has to have the type of a pattern with this kind, and so many parts.
    pub(super) fn check_kind(&mut self, kind: Kind, count: usize, value: Value) -> Outcome<()> {
        let ty = self.is_checked.then(|| self.outline_of_block(kind, count)).flatten();
        ty.map_or(Ok(()), |(ty, _)| self.check_outermost(value, &ty))
    }

    fn check_outermost(&mut self, value: Value, ty: &Type) -> Outcome<()> {
        self.unifier.sources.clear();
        self.check(value, ty, &mut 1)
    }

    /// Unifies the type of the value with `ty`, as far as `room` of its parts tell it.
    fn check(&mut self, value: Value, ty: &Type, room: &mut usize) -> Outcome<()> {
        let Some(less) = room.checked_sub(1) else { return Ok(()) };
        *room = less;
        let Some((own, fields)) = self.outline(value) else { return Ok(()) };
        let needed = self.unifier.resolve(ty);
        if let Type::Variable(variable) = needed {
            self.unifier.sources.push((variable, value));
        }
        if !self.unifier.unify(&own, &needed) {
            let source =
                |ty: &Type| self.unifier.sources.iter().find(|it| *ty == Type::Variable(it.0));
            return Err(End::Stuck(match self.unifier.chain(ty).find_map(source) {
                Some(&(_, other)) => Complaint::Unlike([(other, needed), (value, own)]),
                None => Complaint::WrongType(value, needed),
            }));
        }
        for (index, ty) in fields.iter().enumerate() {
            self.check(self.heap.field(value, index).unwrap_or(Value::UNIT), ty, room)?;
        }
        Ok(())
    }

    /// As far as its first parts tell it.
    pub(crate) fn type_of(&mut self, value: Value) -> Type {
        let ty = self.unifier.fresh();
        _ = self.check(value, &ty, &mut { CHECKED_PARTS });
        ty
    }

    /// The type of a number, a character or a string.
    pub(crate) fn head_of(&self, value: Value) -> Option<Head> {
        match self.kind_of(value) {
            Some(Kind::FLOAT) => Some(Head::Float),
            Some(Kind::STRING) => Some(Head::String),
            _ if value.as_char().is_some() => Some(Head::Char),
            _ => value.as_int().and(Some(Head::Int)),
        }
    }

    pub(super) fn kind_of(&self, value: Value) -> Option<Kind> {
        self.heap.words.kind(value)
    }

    /// The type that the value's outermost constructor makes, and the types of the fields that can
    /// tell more of it. `None` if that is not known.
    fn outline(&mut self, value: Value) -> Option<(Type, Rc<[Type]>)> {
        let ty = match self.heap.words.header(value) {
            _ if let Some(hole) = self.hole_at(value) => self.holes[hole].ty.clone(),
            Some(header) if header.kind().is_function() => {
                Type::Apply(Head::Arrow, [self.unifier.fresh(), self.unifier.fresh()].into())
            }
            Some(_) if self.origins.contains_key(&value) => Type::Abstract,
            _ if let Some(head) = self.head_of(value) => Type::constant(head),
            Some(header) => return self.outline_of_block(header.kind(), header.count()),
            None => self.instance_of(self.catalogue.variant_of(&self.heap, value)?).0,
        };
        Some((ty, Rc::default()))
    }

    fn outline_of_block(&mut self, kind: Kind, count: usize) -> Option<(Type, Rc<[Type]>)> {
        Some(match kind {
            Kind::TUPLE => {
                let components: Rc<[Type]> = (0..count).map(|_| self.unifier.fresh()).collect();
                (Type::Apply(Head::Tuple, components.clone()), components)
            }
            Kind::ARRAY => {
                let element = self.unifier.fresh();
                (
                    Type::Apply(Head::Array, [element.clone()].into()),
                    vec![element; count.min(CHECKED_PARTS)].into(),
                )
            }
            Kind::EXTENSION | Kind::EXTENSION_CONSTRUCTOR => (Type::Abstract, Rc::default()),
            _ => match self.catalogue.variant_of_kind(kind)? {
                id if self.catalogue.types[id.ty].parameter_count == 0 => {
                    (Type::constant(Head::Data(id.ty)), Rc::default())
                }
                id => self.instance_of(id),
            },
        })
    }

    /// A fresh instance of a constructor: the type that it makes, and those of its arguments.
    pub(crate) fn instance_of(&mut self, id: VariantId) -> (Type, Rc<[Type]>) {
        let (declared, unifier) = (&self.catalogue.types[id.ty], &mut self.unifier);
        let mut instance =
            Vec::from_iter((0..declared.parameter_count as u32).map(|it| (it, unifier.fresh())));
        let ty = Type::Apply(Head::Data(id.ty), instance.iter().map(|it| it.1.clone()).collect());
        (
            ty,
            declared.variants[id.index]
                .arguments
                .iter()
                .map(|it| unifier.instantiate(it, &mut instance))
                .collect(),
        )
    }

    pub(crate) fn new_hole(&mut self, hole: Hole) -> Value {
        let (kind, rank) = (Kind::new(self.holes.len() as u32, tag::HOLE), hole.rank.unwrap_or(0));
        self.holes.push(hole);
        self.heap.block(kind, &[Value::int(rank.into())])
    }

    /// The index of the hole that the value is.
    pub(super) fn hole_at(&self, value: Value) -> Option<usize> {
        self.heap.words.kind(value).filter(|it| it.tag() == tag::HOLE).map(Kind::descriptor)
    }

    pub(super) fn need_known(&self, value: Value) -> Outcome<()> {
        self.hole_at(value).map_or(Ok(()), |hole| Err(End::Needs(hole)))
    }

    pub(super) fn is_ranked(&self, hole: usize) -> bool {
        let Hole { ty, rank } = &self.holes[hole];
        rank.is_some() && matches!(self.unifier.resolve(ty), Type::Variable(_))
    }
}
