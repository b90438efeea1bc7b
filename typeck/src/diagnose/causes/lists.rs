//! Lists that are put together wrongly, in the failing definition or in an earlier one.

mod appended_element;
mod commas;
mod missing_end;

use super::Finder;

pub(super) const FINDERS: &[Finder] = &[commas::find, appended_element::find, missing_end::find];
