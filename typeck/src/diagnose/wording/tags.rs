//! The words for two polymorphic variants that do not agree.

use super::enumerate;
use crate::types::{Row, RowTag};

/// The tags that `row` requires and `other` does not allow.
pub(in crate::diagnose) fn stray_tags<'a>(
    row: &'a Row,
    other: &'a Row,
) -> impl Iterator<Item = RowTag> {
    let is_stray = |tag: &RowTag| {
        tag.is_required && other.is_closed && other.tags.iter().all(|it| it.name != tag.name)
    };
    row.tags.iter().copied().filter(is_stray)
}

/// A line that says in which tag the row that something `has` differs from the one that is `wanted`.
pub(super) fn difference(has: &Row, wanted: &Row) -> Option<String> {
    let list = |row: &Row| enumerate(row.tags.iter().map(|it| format!("`{}`", it.name)));
    if let Some(tag) = stray_tags(has, wanted).next() {
        return Some(format!("the tag `{}` is not allowed here, only {}", tag.name, list(wanted)));
    }
    if let Some(tag) = stray_tags(wanted, has).next() {
        return Some(format!(
            "the tag `{}` is needed here too, but this has only {}",
            tag.name,
            list(has)
        ));
    }
    let twins = |tag: &RowTag| Some((*tag, *wanted.tags.iter().find(|it| it.name == tag.name)?));
    let mut shared = has.tags.iter().filter_map(twins).peekable();
    if shared.peek().is_none() && has.is_closed && wanted.is_closed {
        return Some("the two types have no tag in common".into());
    }
    let (tag, _) = shared.find(|(a, b)| a.has_argument() != b.has_argument())?;
    let takes = if tag.has_argument() { "takes no argument" } else { "needs an argument" };
    Some(format!("the tag `{}` {takes} here", tag.name))
}
