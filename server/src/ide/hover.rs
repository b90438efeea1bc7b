//! Hover: the type at this use, the general type where that differs, and the doc comment.

use hindsight_syntax::text::clipped;
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{Description, FileId, Project};

use super::markup::{Block, MAX_LENGTH, Markup};
use super::{cursor, docs};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub contents: Markup,
}

pub fn hover(project: &Project, file: FileId, offset: TextSize) -> Option<Hover> {
    let offset = cursor::code_at(project.source(file)?, offset)?;
    let Description { range, text, general, declaration } = project.describe(file, offset)?;

    let code = |text: String| Block::Code(clipped(&text, MAX_LENGTH).into());
    let mut blocks = vec![code(text)];
    blocks
        .extend(general.into_iter().flat_map(|it| [Block::Prose("In general:".into()), code(it)]));
    blocks.extend(declaration.and_then(|it| docs::at(project, it)).into_iter().flat_map(|it| it.0));
    Some(Hover { range, contents: Markup(blocks) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(marked: &str, expected: &str) {
        let Fixture { project, file, cursor } = Fixture::new(marked);
        let shown = hover(&project, file, cursor)
            .map(|hover| hover.contents.plain().replace("\n\n", " | "));
        assert_eq!(shown.unwrap_or_default(), expected);
    }

    #[test]
    fn a_use_shows_its_instance_its_scheme_and_its_doc() {
        check(
            "(** Itself. *)\nlet id x = x\nlet n = $id 1",
            "id : int -> int | In general: | id : 'a -> 'a | Itself.",
        );
        check("let n = $succ 1", "succ : int -> int | One more.");
    }

    #[test]
    fn declarations_have_docs_of_their_own() {
        check("type t = A (** First. *) | B\nlet x = $A", "A : t | First.");
        check("type t = { n : int; (** Count. *) }\nlet f r = r.$n", "n : int | Count.");
        check(
            "(** Pairs. *)\ntype t = int * int\nlet f (x : $t) = x",
            "type t = int * int | Pairs.",
        );
        check(
            "let x = $Unit.to_string",
            "module Unit :\n  sig\n    type t = unit = ()\n    val equal : t -> t -> bool\n    val compare : t -> t -> int\n    val to_string : t -> string\n  end | The type with one value.",
        );
    }

    #[test]
    fn the_end_of_a_word_counts_but_blanks_and_comments_do_not() {
        check("let n$ = 1", "n : int");
        check("let n = 1 + (* a $comment *) 2", "");
        check("let n = 1\n\n$", "");
    }
}
