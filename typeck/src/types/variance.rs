//! Infers the variance of each parameter of a type. The relaxed value restriction needs it, since
//! it generalises only covariant variables.

use super::{Head, Type, TypeCon, Variant};
use crate::base::{Fuel, Variance, limits};

/// Widens the variances of a group of declarations until they cover every use of each parameter.
pub(crate) fn infer_variances(group: &[TypeCon], fuel: &mut Fuel) {
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) && fuel.spend(limits::ITEM_COST * group.len()) {
        for constructor in group {
            let before: Vec<Variance> =
                constructor.declaration().parameters.iter().map(|it| it.variance).collect();
            let mut after = before.clone();
            in_declaration(constructor, &mut after);
            if after != before {
                is_settled = false;
                constructor.update(|declaration| {
                    declaration
                        .parameters
                        .iter_mut()
                        .zip(after)
                        .for_each(|(it, found)| it.variance = found);
                });
            }
        }
    }
}

/// How the arguments of a GADT's constructor use its variable with this index.
pub(crate) fn variance_in(variant: &Variant, index: u32) -> Variance {
    let mut found = vec![Variance::UNUSED; index as usize + 1];
    match variant.inline_record() {
        Some(record) => in_declaration(record, &mut found),
        None => {
            variant.arguments.iter().for_each(|it| in_type(it, Variance::COVARIANT, &mut found))
        }
    }
    found[index as usize]
}

fn in_declaration(constructor: &TypeCon, found: &mut [Variance]) {
    let declaration = constructor.declaration();
    // The variables of a GADT's constructors are their own, so its parameters stay as declared.
    if declaration.is_gadt() {
        return;
    }
    declaration.types().for_each(|ty| in_type(ty, Variance::COVARIANT, found));
    for field in declaration.fields().iter().filter(|field| field.is_mutable) {
        in_type(&field.ty, Variance::INVARIANT, found);
    }
}

fn in_type(ty: &Type, place: Variance, found: &mut [Variance]) {
    match ty {
        Type::Variable(index, _) => {
            if let Some(variance) = found.get_mut(*index as usize) {
                *variance = variance.join(place);
            }
        }
        Type::Apply(head, arguments) => {
            for (index, argument) in arguments.iter().enumerate() {
                in_type(argument, place.compose(head.variance(index)), found);
            }
        }
        Type::Weak(_) | Type::Error => {}
    }
}

impl Head {
    /// The variance of the argument at `index`.
    pub(crate) fn variance(&self, index: usize) -> Variance {
        match self {
            Self::Arrow | Self::Labelled(_) if index == 0 => Variance::CONTRAVARIANT,
            Self::Arrow
            | Self::Labelled(_)
            | Self::Tuple
            | Self::LabelledTuple(_)
            | Self::Row(_) => Variance::COVARIANT,
            Self::Package(_) => Variance::INVARIANT,
            Self::Named(constructor) => constructor
                .declaration()
                .parameters
                .get(index)
                .map_or(Variance::INVARIANT, |it| it.variance),
        }
    }
}
