//! What editors have asked about one definition. It is kept until the definition is edited or checked
//! again, and its ranges count from the definition's start.

use std::cell::OnceCell;

use hindsight_syntax::TextRange;

use crate::driver::Occurrence;
use crate::types::Key;

#[derive(Default)]
pub(crate) struct Answers {
    pub(crate) occurrences: OnceCell<Box<[Occurrence]>>,
    pub(crate) types: OnceCell<Box<ShownTypes>>,
}

/// The type of each variable that a definition binds, as its lens shows it.
pub(crate) struct ShownTypes {
    pub(crate) variables: Vec<(TextRange, String)>,
    /// The keys that printing looked up, since how a type is written depends on the scope.
    pub(crate) reads: Box<[Key]>,
}
