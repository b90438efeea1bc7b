//! The arguments of a call, which are chosen a part at a time.

use std::rc::Rc;

use hindsight_typeck::program::{Constant, DataType, Head, Label, Type, VariantId};

use crate::stepper::{Form, Hole, Signature, Stepper, Term};
use crate::value::{Kind, Value};

/// How deep a value can be that is made up for a hole which nothing has looked at.
const DEFAULT_DEPTH: usize = 6;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Argument {
    /// With its rank. See [`Hole`].
    Hole(Option<u8>),
    Constant(Constant),
    Data(VariantId, Vec<Argument>),
    Tuple(Vec<Argument>),
    Array(Vec<Argument>),
    /// `fun _ -> result`, with that as its one part.
    Function(Vec<Argument>),
}

/// The constants that a program's text has, which its conditions are likely to test for.
#[derive(Default)]
pub(super) struct Constants(pub(super) Vec<Constant>);

/// What goes in the holes that a run has not looked at, in the order in which it is tried.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Filling {
    Smallest,
    /// A run can find that a hole would need an infinite type, and `[]` still fits it, since that has
    /// so many. Then an integer is as good as any other value.
    Integer,
    NotEmpty,
}

const HOLE: Argument = Argument::Hole(None);

impl Argument {
    pub(super) fn integer(number: u8) -> Self {
        Self::Constant(Constant::int(number.into()))
    }

    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Hole(_) | Self::Constant(_) => &[],
            Self::Data(_, parts)
            | Self::Tuple(parts)
            | Self::Array(parts)
            | Self::Function(parts) => parts,
        }
    }

    /// The same with what `replace` gives in place of each hole, from left to right.
    pub(super) fn map_holes(
        &self,
        replace: &mut dyn FnMut(Option<u8>) -> Option<Self>,
    ) -> Option<Self> {
        let mut copy = self.clone();
        match &mut copy {
            Self::Hole(rank) => return replace(*rank),
            Self::Constant(_) => {}
            Self::Data(_, parts)
            | Self::Tuple(parts)
            | Self::Array(parts)
            | Self::Function(parts) => {
                for part in parts {
                    *part = part.map_holes(replace)?;
                }
            }
        }
        Some(copy)
    }

    pub(super) fn has_function(&self) -> bool {
        matches!(self, Self::Function(_)) || self.parts().iter().any(Self::has_function)
    }

    /// Makes it a value, and returns that with its type. Holes are added to the stepper's in order.
    pub(super) fn build(&self, stepper: &mut Stepper) -> (Value, Type) {
        let (values, types): (Vec<_>, Vec<_>) =
            self.parts().iter().map(|it| it.build(stepper)).unzip();
        match self {
            &Self::Hole(rank) => {
                let ty = stepper.unifier.fresh();
                (stepper.new_hole(Hole { ty: ty.clone(), rank }), ty)
            }
            Self::Constant(constant) => {
                let value = stepper.heap.constant(constant);
                (value, stepper.head_of(value).map_or(Type::Abstract, Type::constant))
            }
            &Self::Data(variant, _) => {
                let (ty, declared) = stepper.instance_of(variant);
                declared.iter().zip(&types).for_each(|(a, b)| _ = stepper.unifier.unify(a, b));
                let block =
                    stepper.catalogue.kind(variant).map(|it| stepper.heap.block(it, &values));
                (block.or(stepper.catalogue.constant(variant)).unwrap_or(Value::UNIT), ty)
            }
            Self::Tuple(_) => {
                (stepper.heap.block(Kind::TUPLE, &values), Type::Apply(Head::Tuple, types.into()))
            }
            Self::Array(_) => {
                let element = stepper.unifier.fresh();
                types.iter().for_each(|it| _ = stepper.unifier.unify(it, &element));
                (
                    stepper.heap.block(Kind::ARRAY, &values),
                    Type::Apply(Head::Array, [element].into()),
                )
            }
            Self::Function(_) => {
                let signature =
                    Signature { labels: vec![Label::Plain], position: None, is_library: false };
                let parts = vec![Term::new(Form::Any, Vec::new()), Term::Value(values[0])];
                let function = Term::new(Form::Function(Rc::new(signature)), parts);
                let ty =
                    Type::Apply(Head::Arrow, [stepper.unifier.fresh(), types[0].clone()].into());
                (function.node().map_or(Value::UNIT, |it| stepper.closure("", it)), ty)
            }
        }
    }

    /// What a hole of this type can become, each with how much larger that makes the call.
    pub(super) fn choices(
        ty: &Type,
        stepper: &Stepper,
        constants: &Constants,
    ) -> Vec<(usize, Self)> {
        let Type::Apply(head, parts) = ty else {
            let ranks = [0, 1].map(|rank| (2 * usize::from(rank), Self::Hole(Some(rank))));
            return if *ty == Type::Abstract { Vec::new() } else { ranks.into() };
        };
        let usual = match head {
            Head::Int => [0, 1, -1, 2, 10, 99].map(Constant::int).into(),
            Head::Float => [0.0, 1.0, -1.0].map(Constant::Float).into(),
            Head::Char => [b'a', b'b'].map(Constant::Char).into(),
            Head::String => Vec::from(["", "a"].map(Constant::string)),
            Head::Exception => Vec::new(),
            Head::Arrow => return vec![(0, Self::Function(vec![HOLE]))],
            Head::Tuple => return vec![(0, Self::Tuple(vec![HOLE; parts.len()]))],
            Head::Array => {
                return (0..3).map(|count| (count, Self::Array(vec![HOLE; count]))).collect();
            }
            &Head::Data(ty) => {
                let variants = &stepper.catalogue.types[ty].variants;
                let choice = |index: usize| {
                    let count = variants[index].arguments.len();
                    (
                        if variants.len() == 1 { 0 } else { count.div_ceil(2) },
                        Self::Data(VariantId { ty, index }, vec![HOLE; count]),
                    )
                };
                return (0..variants.len()).map(choice).collect();
            }
        };
        let is_like = |it: &&Constant| {
            usual.first().map(std::mem::discriminant) == Some(std::mem::discriminant(*it))
        };
        let written = constants.0.iter().filter(is_like).filter(|it| !usual.contains(it));
        let costs = [0, 2, 3].into_iter().chain(std::iter::repeat(4));
        costs.zip(usual.iter().chain(written).cloned().map(Self::Constant)).collect()
    }

    /// A value for a hole of this type and rank. An unknown type is taken to be `int`.
    pub(super) fn filler(
        ty: &Type,
        rank: u8,
        filling: Filling,
        stepper: &mut Stepper,
    ) -> Option<Self> {
        match filling {
            _ if stepper.unifier.resolve(ty) == Type::Abstract => None,
            Filling::Integer => Some(Self::integer(rank)),
            _ => (0..DEFAULT_DEPTH)
                .find_map(|depth| Self::within(ty, rank.into(), depth, filling, stepper)),
        }
    }

    fn within(
        ty: &Type,
        rank: usize,
        depth: usize,
        filling: Filling,
        stepper: &mut Stepper,
    ) -> Option<Self> {
        let ty = match stepper.unifier.resolve(ty) {
            Type::Variable(_) => Type::constant(Head::Int),
            known => known,
        };
        if let (Filling::NotEmpty, Type::Apply(Head::Data(DataType::LIST), element)) =
            (filling, &ty)
        {
            let [nil, cons] = [0, 1].map(|index| VariantId { ty: DataType::LIST, index });
            let head = Self::within(&element[0], rank, depth.checked_sub(1)?, filling, stepper)?;
            return Some(Self::Data(cons, vec![head, Self::Data(nil, Vec::new())]));
        }
        let choices = Self::choices(&ty, stepper, &Constants::default()).into_iter().map(|it| it.1);
        let skipped = rank.min(choices.len().saturating_sub(1));
        choices.skip(skipped).find_map(|choice| {
            let mut types = match (&choice, &ty) {
                (_, _) if choice.parts().is_empty() => return Some(choice),
                (&Self::Data(variant, _), _) => {
                    let (own, declared) = stepper.instance_of(variant);
                    stepper.unifier.unify(&own, &ty);
                    declared.to_vec()
                }
                (Self::Tuple(_), Type::Apply(_, parts)) => parts.to_vec(),
                (_, Type::Apply(_, parts)) => vec![parts.last()?.clone(); choice.parts().len()],
                _ => return None,
            }
            .into_iter();
            choice.map_holes(&mut |_| {
                Self::within(&types.next()?, 0, depth.checked_sub(1)?, filling, stepper)
            })
        })
    }
}
