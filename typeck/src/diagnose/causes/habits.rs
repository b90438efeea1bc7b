//! What other languages write, and the OCaml for it.

mod comments;
mod declarations;
mod indexing;
mod keywords;
mod library_names;
mod method_calls;
mod operators;
mod quotes;
mod rewrite;
mod tuple_type;

use super::Finder;

pub(super) const FINDERS: &[Finder] = &[
    comments::find,
    quotes::find,
    operators::find,
    keywords::find,
    declarations::find,
    indexing::find,
    method_calls::find,
    library_names::find,
    tuple_type::find,
];
