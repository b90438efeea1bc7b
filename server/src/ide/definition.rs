//! Go to the definition of a name, or to that of its type.

use hindsight_syntax::TextSize;
use hindsight_typeck::{FileId, Location, Project};

use super::cursor;

pub fn definition(project: &Project, file: FileId, offset: TextSize) -> Option<Location> {
    project.declaration(cursor::name_at(project, file, offset)?.symbol)
}

/// Where the types in the type at `offset` are declared. For a `shape list`, that is where `shape`
/// is.
pub fn type_definitions(project: &Project, file: FileId, offset: TextSize) -> Vec<Location> {
    let name = cursor::name_at(project, file, offset).map(|it| it.range.start());
    let offset = name.or_else(|| cursor::code_at(project.source(file)?, offset));
    offset.map(|it| project.type_declarations(file, it)).unwrap_or_default()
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
    fn in_a_broken_definition() {
        check("let a = 1\nlet b = ($a + ", "let <a> = 1");
    }

    #[test]
    fn the_users_types_come_before_the_librarys() {
        let it = Fixture::new("type t = A\nlet x = [A]\nlet y = $x");
        assert_eq!(it.lines(type_definitions(&it.project, it.file, it.cursor)), ["type <t> = A"]);
    }
}
