//! Hover: the type at this use, the general type where that differs, and the doc comment.

mod keywords;

use hindsight_syntax::text::clipped;
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{Description, FileId, Project, RecursiveCall};

use super::markup::{Block, MAX_LENGTH, Markup};
use super::{cursor, docs};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub contents: Markup,
}

pub fn hover(project: &Project, file: FileId, offset: TextSize) -> Option<Hover> {
    let source = project.source(file)?;
    let offset = cursor::code_at(source, offset)?;
    let (token, start) = source.token_at(offset)?;
    let keyword = keywords::meaning(&token).map(|it| Block::Prose(it.into()));
    let Some((Description { range, text, general, declaration }, notes)) =
        project.view(file).describe(offset)
    else {
        return Some(Hover { range: token.text_range() + start, contents: Markup(vec![keyword?]) });
    };

    let code = |text: String| Block::Code(clipped(&text, MAX_LENGTH).into());
    let labelled = |label: &str, text| [Block::Prose(label.into()), code(text)];
    let mut blocks = vec![code(text)];
    blocks.extend(general.into_iter().flat_map(|it| labelled("In general:", it)));
    if !notes.abbreviations.is_empty() {
        blocks.extend(labelled("Where:", notes.abbreviations.join("\n")));
    }
    blocks.extend(
        notes.recursive_call.map(|it| Block::Prose(of_call(it).into())).into_iter().chain(keyword),
    );
    blocks.extend(
        declaration.and_then(|it| docs::of_name_at(project, it)).into_iter().flat_map(|it| it.0),
    );
    Some(Hover { range, contents: Markup(blocks) })
}

fn of_call(call: RecursiveCall) -> &'static str {
    match call {
        RecursiveCall::Tail => {
            "This is a tail call: nothing is left to do after it, so it takes no room on the stack."
        }
        RecursiveCall::UnderHandler => {
            "This is not a tail call: the [try] around it waits on the stack until it returns."
        }
        _ => {
            "This is not a tail call: there is more to do when it returns, so it takes room on the stack."
        }
    }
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
    fn a_doc_comment_on_either_side_of_a_signature_is_shown() {
        check("let $size = 1\n--- main.mli\nval size : int (** Large. *)", "size : int | Large.");
        check(
            "module M : sig val n : int end = struct\n(** One. *)\nlet n = 1 end let x = M.$n",
            "n : int | One.",
        );
    }

    #[test]
    fn an_abbreviation_says_what_it_stands_for() {
        check(
            "type env = (string * int) list let f (e : env) = $e",
            "e : env | Where: | env = (string * int) list",
        );
        check("let f (s : String.t) = $s", "s : String.t");
    }

    #[test]
    fn each_clause_names_its_type_variables_afresh() {
        check("let first x _ = x and $second _ y = y", "second : 'a -> 'b -> 'b");
        check("let first x _ = x and second _ $y = y", "y : 'b");
        check("let a, $f = [], fun x -> x", "f : 'a -> 'a");
    }

    #[test]
    fn a_keyword_says_what_it_does() {
        check(
            "let $rec f x = f x",
            "[rec] lets the names that are defined be used in their own definitions.",
        );
        check(
            "let n = if true then 1 $else 2",
            "int | [else] starts the value that an [if] has when its condition is false.",
        );
    }

    #[test]
    fn a_recursive_call_says_whether_it_is_a_tail_call() {
        let says = |body: &str, wanted: &str| {
            let Fixture { project, file, cursor } =
                Fixture::new(&format!("let rec f a b = {body}"));
            let text = hover(&project, file, cursor).expect(body).contents.plain();
            let said =
                ["is a tail", "more to do", "[try]"].into_iter().find(|it| text.contains(it));
            assert_eq!(said.unwrap_or_default(), wanted, "{body}");
        };
        says("if a then 0 else let c = 1 in ignore c; $f a b", "is a tail");
        says("match a with [] -> true | _ :: t -> b || $f t b", "is a tail");
        says("b |> $f a", "is a tail");
        says("try 1 with _ -> $f a b", "is a tail");
        says("let rec go n = $go (n - 1) in go a", "is a tail");
        says("1 + $f a b", "more to do");
        says("a :: $f a b", "more to do");
        says("$f a b; ()", "more to do");
        says("match $f a b with _ -> 1", "more to do");
        says("try $f a b with _ -> 1", "[try]");
        says("List.iter ($f a) b", "");
        says("List.iter (fun x -> $f x b) []", "");
    }

    #[test]
    fn the_end_of_a_word_counts_but_blanks_and_comments_do_not() {
        check("let n$ = 1", "n : int");
        check("let n = 1 + (* a $comment *) 2", "");
        check("let n = 1\n\n$", "");
    }
}
