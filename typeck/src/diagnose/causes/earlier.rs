//! Mistakes in a definition or a declaration that show only where it is used.

mod annotation;
mod immutable_field;
mod parameter_lists;
mod parameters;
mod sealed_module;
mod type_parameters;
mod weak_type;

pub(in crate::diagnose) use self::parameters::put_optional_first;
pub(in crate::diagnose) use self::weak_type::add_parameter;
use super::Finder;

pub(super) const FINDERS: &[Finder] = &[
    weak_type::find,
    sealed_module::find,
    annotation::find,
    immutable_field::find,
    parameters::find,
    parameter_lists::find,
    type_parameters::find,
];
