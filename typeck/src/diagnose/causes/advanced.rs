//! Mistakes with polymorphic variants, GADTs, effects and first-class modules.

mod abstract_annotation;
mod backtick;
mod catch_all;
mod first_class;
mod handler;
mod missing_coercion;
mod misspelt_tag;
mod open_row;

use super::Finder;

pub(super) const FINDERS: &[Finder] = &[
    misspelt_tag::find,
    backtick::find,
    catch_all::find,
    open_row::find,
    missing_coercion::find,
    abstract_annotation::find,
    handler::find,
    first_class::find,
];
