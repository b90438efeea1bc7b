//! Semantic tokens: the distinctions that a TextMate grammar cannot make, such as a function from
//! another value.

use hindsight_syntax::TextRange;
use hindsight_typeck::{FileId, Occurrence, Project};

/// The names in `range`, in order and not overlapping. Operators, `[]`, `true` and the like are
/// left to the grammar.
pub fn names(project: &Project, file: FileId, range: TextRange) -> Vec<Occurrence> {
    let mut names = project.view(file).occurrences(range);
    let is_word =
        |name: &str| name.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '\'');
    names.retain(|it| {
        range.contains_range(it.range)
            && is_word(it.name)
            && !matches!(it.name, "true" | "false" | "mod")
            && usize::from(it.range.len()) == it.name.len()
    });
    names.dedup_by_key(|it| it.range);
    names
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn each_name_has_one_kind() {
        let it = Fixture::new("type 'a r = { w : 'a }\nlet f g {w} = Some (g w + List.length [] +");
        let shown = names(&it.project, it.file, it.everything())
            .into_iter()
            .map(|it| format!("{}:{:?}", it.name, it.kind));
        assert_eq!(
            shown.collect::<Vec<_>>().join(" "),
            "'a:TypeVariable r:Type w:Field 'a:TypeVariable f:Function g:Function w:Value Some:Constructor g:Function w:Value List:Module length:Function"
        );
    }
}
