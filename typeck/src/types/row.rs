//! The type of a polymorphic variant, such as ``[> `A | `B of int ]``.
//!
//! Unless it lists exactly its tags, such a type is a variable with bounds: the tags that it must
//! have, and those that it may have. In a [`Type`], that variable is one more argument after those
//! of the tags. Wherever else the same row occurs, even inside itself, only the variable is written.

use crate::base::Name;
use crate::types::{Head, Type};

/// The head of such a type. The arguments of its tags follow one another.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Row {
    /// In alphabetical order.
    pub(crate) tags: Box<[RowTag]>,
    /// Whether it can have no other tag.
    pub(crate) is_closed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct RowTag {
    pub(crate) name: Name,
    /// Otherwise the tag is only allowed, as in ``[< `A ]``.
    pub(crate) is_required: bool,
    /// Whether it is used with no argument.
    pub(crate) is_constant: bool,
    /// How many types its argument must have at once. Only a tag that is not required can have
    /// several, as in ``[< `A of int & string ]``.
    pub(crate) arguments: usize,
}

impl RowTag {
    pub(crate) fn new(name: Name, has_argument: bool, is_required: bool) -> Self {
        Self { name, is_required, is_constant: !has_argument, arguments: has_argument.into() }
    }

    pub(crate) fn has_argument(self) -> bool {
        self.arguments > 0
    }
}

impl Row {
    /// A row of these tags, and the arguments that go with it.
    pub(crate) fn of<T>(mut tags: Vec<(RowTag, Vec<T>)>, is_closed: bool) -> (Self, Vec<T>) {
        tags.sort_by_key(|(tag, _)| tag.name.as_str());
        let row = Self { tags: tags.iter().map(|it| it.0).collect(), is_closed };
        (row, tags.into_iter().flat_map(|it| it.1).collect())
    }

    /// Whether it lists exactly its tags, and so is no variable.
    pub(crate) fn is_exact(&self) -> bool {
        self.is_closed && self.tags.iter().all(|it| it.is_required)
    }

    /// Each tag, with its own `arguments`.
    pub(crate) fn fields<'a, T>(
        &'a self,
        mut arguments: &'a [T],
    ) -> impl Iterator<Item = (RowTag, &'a [T])> {
        self.tags.iter().map(move |&tag| {
            let own;
            (own, arguments) = arguments.split_at(tag.arguments.min(arguments.len()));
            (tag, own)
        })
    }

    /// The row's own variable, if the `arguments` have it.
    pub(crate) fn variable<'a, T>(&self, arguments: &'a [T]) -> Option<&'a T> {
        arguments.get(self.tags.iter().map(|it| it.arguments).sum::<usize>())
    }
}

impl Type {
    pub(crate) fn row(&self) -> Option<&Row> {
        if let Self::Apply(Head::Row(row), _) = self { Some(row) } else { None }
    }

    pub(crate) fn row_variable(&self) -> Option<&Self> {
        self.row()?.variable(self.arguments())
    }
}
