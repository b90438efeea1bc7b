//! Mistakes in a definition or a declaration that show only where it is used.

mod annotation;
mod immutable_field;
mod parameters;
mod sealed_module;
mod weak_type;

pub(in crate::diagnose) use self::weak_type::add_parameter;
use super::Finder;

pub(super) const FINDERS: &[Finder] = &[
    weak_type::find,
    sealed_module::find,
    annotation::find,
    immutable_field::find,
    parameters::find,
];
