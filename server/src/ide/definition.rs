//! Go to the definition, the declaration or the implementations of a name, or to those of its type.

use hindsight_syntax::{SourceKind, SyntaxKind, TextSize};
use hindsight_typeck::{FileId, Location, Project, module_of};

use super::cursor;

/// Goes through a signature to the `let` behind it, where that is known.
pub fn definition(project: &Project, file: FileId, offset: TextSize) -> Option<Location> {
    let name = cursor::name_at(project, file, offset)?;
    let declared = project.declaration(name.symbol)?;
    let candidates = implementations_of(project, declared);
    // A signature with a name of its own may be met by many modules. The one that is meant is
    // written before the dot.
    let before_dot = name.range.start().checked_sub(2.into()).filter(|&it| {
        project
            .source(file)
            .is_some_and(|source| source.text().as_bytes().get(usize::from(it) + 1) == Some(&b'.'))
    });
    let module =
        before_dot.filter(|_| !candidates.is_empty()).and_then(|it| definition(project, file, it));
    let is_meant = |it: &Location| {
        !is_in_named_signature(project, declared)
            || module.is_some_and(|module| is_in_module(project, *it, module))
    };
    Some(candidates.into_iter().find(is_meant).unwrap_or(declared))
}

/// The `val` or other specification of the name at `offset`, or its definition if it has none.
pub fn declaration(project: &Project, file: FileId, offset: TextSize) -> Option<Location> {
    let declared = project.declaration(cursor::name_at(project, file, offset)?.symbol)?;
    let own = if is_specification(project, declared) {
        None
    } else {
        specifications(project, declared).into_iter().next()
    };
    Some(own.unwrap_or(declared))
}

/// Every definition that meets the specification of the name at `offset`.
pub fn implementations(project: &Project, file: FileId, offset: TextSize) -> Vec<Location> {
    let declared =
        cursor::name_at(project, file, offset).and_then(|it| project.declaration(it.symbol));
    let found = declared.map(|it| implementations_of(project, it)).unwrap_or_default();
    if found.is_empty() { Vec::from_iter(declared) } else { found }
}

pub(super) fn implementations_of(project: &Project, specification: Location) -> Vec<Location> {
    if !is_specification(project, specification) || specification.file.is_library() {
        return Vec::new();
    }
    let links: Vec<_> = project.files().into_iter().flat_map(|it| links(project, it)).collect();
    let (mut seen, mut next) = (vec![specification], 0);
    while let Some(&place) = seen.get(next) {
        if is_specification(project, place) {
            let items = links.iter().filter(|[_, it]| *it == place).map(|[it, _]| *it);
            seen.extend(items.filter(|it| !seen.contains(it)).collect::<Vec<_>>());
        }
        next += 1;
    }
    seen.retain(|&it| !is_specification(project, it));
    seen
}

/// The specifications that the definition at `place` has to meet.
pub(super) fn specifications(project: &Project, place: Location) -> Vec<Location> {
    let linked = links(project, place.file).filter(|[item, _]| *item == place).map(|[_, it]| it);
    linked.filter(|&it| is_specification(project, it)).collect()
}

fn links(project: &Project, file: FileId) -> impl Iterator<Item = [Location; 2]> {
    project
        .view(file)
        .links()
        .into_iter()
        .filter_map(|[a, b]| Some([project.declaration(a)?, project.declaration(b)?]))
}

fn is_inside(project: &Project, place: Location, kind: SyntaxKind) -> bool {
    cursor::nodes_at(project, place).is_some_and(|(mut nodes, _)| nodes.any(|it| it.kind() == kind))
}

fn is_specification(project: &Project, place: Location) -> bool {
    let is_interface =
        project.source(place.file).is_some_and(|it| it.kind() == SourceKind::Interface);
    !place.range.is_empty()
        && (is_interface || is_inside(project, place, SyntaxKind::SigModuleType))
}

fn is_in_named_signature(project: &Project, place: Location) -> bool {
    [SyntaxKind::ModuleTypeItem, SyntaxKind::FunctorParameter]
        .into_iter()
        .any(|it| is_inside(project, place, it))
}

/// Whether `place` is in the module whose name is declared at `module`. For a file, that is its
/// start, or the start of its interface.
pub(super) fn is_in_module(project: &Project, place: Location, module: Location) -> bool {
    if module.range.is_empty() {
        return project.name(place.file).map(module_of) == project.name(module.file).map(module_of);
    }
    place.file == module.file
        && cursor::nodes_at(project, module).is_some_and(|(mut nodes, start)| {
            nodes.nth(1).is_some_and(|it| (it.text_range() + start).contains_range(place.range))
        })
}

/// Where the types in the type at `offset` are declared. For a `shape list`, that is where `shape`
/// is.
pub fn type_definitions(project: &Project, file: FileId, offset: TextSize) -> Vec<Location> {
    let name = cursor::name_at(project, file, offset).map(|it| it.range.start());
    let offset = name.or_else(|| cursor::code_at(project.source(file)?, offset));
    offset.map(|it| project.view(file).type_declarations(it)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(marked: &str, expected: &str) {
        let it = Fixture::new(marked);
        assert_eq!(it.lines(definition(&it.project, it.file, it.cursor)), [expected]);
    }

    #[test]
    fn each_kind_of_name() {
        check("let v = 1\nlet g v = v$+1", "let g <v> = v+1");
        check("type t = A | B\nlet x = $B", "type t = A | <B>");
        check("type t = A of { n : int }\nlet f (A r) = r.$n", "type t = A of { <n> : int }");
        check("module M = struct let k = 1 end\nlet x = $M.k", "module <M> = struct let k = 1 end");
        check("exception E\nlet x = raise $E", "exception <E>");
    }

    #[test]
    fn into_other_files_and_the_library() {
        check("let x = Other.$y\n--- other.ml\nlet y = 1", "let <y> = 1");
        check(
            "let x = List.$length",
            "val <length> : 'a list -> int (** How many elements a list has. *)",
        );
    }

    #[test]
    fn through_a_signature_to_the_definition() {
        check(
            "let n = A.$size\n--- a.ml\nlet size = 1\n--- a.mli\nval size : int",
            "let <size> = 1",
        );
        check(
            "module M : sig val n : int end =\nstruct let n = 1 end\nopen M let x = $n",
            "struct let <n> = 1 end",
        );
        let two = "module type S = sig val n : int end\nmodule A : S = struct let n = 1 end\nmodule B : S = struct let n = 2 end\n";
        check(&format!("{two}let x = B.$n"), "module B : S = struct let <n> = 2 end");
        check(
            &format!("{two}module F (X : S) = struct let x = X.$n end"),
            "module type S = sig val <n> : int end",
        );
        let it = Fixture::new(&format!("{two}let x = B.$n"));
        assert_eq!(implementations(&it.project, it.file, it.cursor).len(), 2);
    }

    #[test]
    fn a_declaration_is_the_val() {
        for marked in ["let n = A.$size\n--- a.ml\nlet size = 1", "\n--- a.ml\nlet $size = 1"] {
            let it = Fixture::new(&format!("{marked}\n--- a.mli\nval size : int"));
            assert_eq!(
                it.lines(declaration(&it.project, it.file, it.cursor)),
                ["val <size> : int"]
            );
        }
    }

    #[test]
    fn in_a_broken_definition() {
        check("let a = 1\nlet b = ($a + ", "let <a> = 1");
    }

    #[test]
    fn the_users_types_come_before_the_librarys() {
        let it = Fixture::new("type t = A\nlet x = [A]\nlet y = $x");
        assert_eq!(it.lines(type_definitions(&it.project, it.file, it.cursor)), ["type <t> = A"]);
    }
}
