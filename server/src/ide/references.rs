//! Find references: every occurrence of one declaration.

use hindsight_syntax::TextSize;
use hindsight_typeck::{FileId, Occurrence, Project, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor;

/// The references in all the files of the project, which must have been checked.
pub fn references(project: &Project, file: FileId, offset: TextSize) -> Vec<(FileId, Occurrence)> {
    let Some(target) = cursor::name_at(project, file, offset) else { return Vec::new() };
    let symbols = linked_symbols(project, target.symbol);
    let in_file =
        |file| project.view(file).occurrences_of(target.name).into_iter().map(move |it| (file, it));
    project
        .files()
        .into_iter()
        .flat_map(in_file)
        .filter(|(_, it)| symbols.contains(&it.symbol))
        .collect()
}

/// The references in this file alone.
pub fn highlights(project: &Project, file: FileId, offset: TextSize) -> Vec<Occurrence> {
    let Some(target) = cursor::name_at(project, file, offset) else { return Vec::new() };
    let (symbols, mut found) =
        (linked_symbols(project, target.symbol), project.view(file).occurrences_of(target.name));
    found.retain(|it| symbols.contains(&it.symbol));
    found
}

/// This declaration, and all that signatures tie to it, such as the `val` of a `let`.
pub(super) fn linked_symbols(project: &Project, symbol: Symbol) -> FxHashSet<Symbol> {
    let mut neighbours: FxHashMap<Symbol, Vec<Symbol>> = FxHashMap::default();
    for [item, specification] in
        project.files().into_iter().flat_map(|file| project.view(file).links())
    {
        neighbours.entry(item).or_default().push(specification);
        // Two modules that both match the library's `OrderedType` do not have to keep the same
        // names.
        if !specification.file().is_library() {
            neighbours.entry(specification).or_default().push(item);
        }
    }
    let (mut found, mut pending) = (FxHashSet::default(), vec![symbol]);
    while let Some(next) = pending.pop() {
        found.insert(next);
        pending.extend(neighbours.remove(&next).unwrap_or_default());
    }
    found
}

#[cfg(test)]
mod tests {
    use hindsight_typeck::Location;

    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(marked: &str, expected: &[&str]) {
        let it = Fixture::new(marked);
        let found = references(&it.project, it.file, it.cursor);
        assert_eq!(
            it.lines(found.iter().map(|(file, it)| Location { file: *file, range: it.range })),
            expected
        );
        let here = found.into_iter().filter(|(file, _)| *file == it.file).map(|(_, it)| it);
        assert_eq!(highlights(&it.project, it.file, it.cursor), here.collect::<Vec<_>>());
    }

    #[test]
    fn strings_and_other_variables_of_the_name_do_not_count() {
        check(
            "let $v = 1\nlet g v = v\nlet s = (\"v\", v",
            &["let <v> = 1", "let s = (\"v\", <v>"],
        );
    }

    #[test]
    fn through_an_interface() {
        check(
            "let x = A.$y\n--- a.ml\nlet y = 1\n--- a.mli\nval y : int",
            &["let <y> = 1", "val <y> : int", "let x = A.<y>"],
        );
    }
}
