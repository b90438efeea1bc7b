//! Names that are not in scope, or that mean something other than was meant.

mod defined_later;
mod digit_for_letter;
mod hidden_name;
mod in_module;
mod keyword_as_name;
mod letter_case;
mod missing_let;
mod missing_rec;
mod missing_space;
mod misspelling;
mod not_a_reference;
mod other_namespace;
mod out_of_scope;
mod record_type;
mod unlisted;
mod value_in_pattern;

pub(super) use self::in_module::library_modules_with;
pub(crate) use self::misspelling::likeness;
use super::Finder;

pub(super) const FINDERS: &[Finder] = &[
    missing_rec::find,
    letter_case::find,
    misspelling::find,
    missing_space::find,
    missing_let::find,
    in_module::find,
    defined_later::find,
    out_of_scope::find,
    other_namespace::find,
    not_a_reference::find,
    keyword_as_name::find,
    hidden_name::find,
    digit_for_letter::find,
    record_type::find,
    value_in_pattern::find,
    unlisted::find,
];
