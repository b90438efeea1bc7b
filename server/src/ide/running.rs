//! The text to give to OCaml, for an editor that runs code. Nothing is run here.

use std::collections::BTreeSet;

use hindsight_syntax::{
    Source, SyntaxKind, SyntaxNode, SyntaxToken, TextEdit, TextRange, notation,
};
use hindsight_typeck::{FileId, Project};

use super::cursor;

/// The text of `range`, with lecture notation rewritten as OCaml.
pub fn as_ocaml(source: &Source, range: TextRange) -> Option<String> {
    let edits =
        notation::to_ocaml(&source.tree()).into_iter().filter(|it| range.contains_range(it.range));
    let edits: Vec<_> =
        edits.map(|it| TextEdit { range: it.range - range.start(), ..it }).collect();
    TextEdit::apply(&source.text()[range], &edits)
}

/// The selection, or else the top-level phrase at the cursor or before it.
pub fn phrase_range(source: &Source, selection: TextRange) -> Result<TextRange, String> {
    let mut range = cursor::trimmed(source.text(), selection);
    if range.is_empty() {
        let offset = selection.start();
        let own = source.item_range(source.entry_at(offset));
        let is_on_its_line = own.start() <= offset
            || !source.text()[TextRange::new(offset, own.start())].contains('\n');
        let earlier = || {
            cursor::last_token_before(source, offset)
                .map(|(_, start)| source.item_range(source.entry_at(start)))
        };
        let follows_code = earlier().is_some_and(|it| {
            it.end() <= offset && !source.text()[TextRange::new(it.end(), offset)].contains('\n')
        });
        range = if is_on_its_line && !own.is_empty() && (own.start() <= offset || !follows_code) {
            own
        } else {
            earlier().ok_or("there is no phrase at the cursor")?
        };
    }
    Ok(range)
}

/// The text of [`phrase_range`] as OCaml, ended by `;;`.
pub fn phrase(source: &Source, selection: TextRange) -> Result<String, String> {
    let range = phrase_range(source, selection)?;
    let text = as_ocaml(source, range).ok_or("this cannot be written as OCaml")?;
    // The toplevel would wait for the rest of an unfinished phrase.
    if let Some(error) = Source::parse(&*text, source.kind()).errors().next() {
        return Err(error.kind.to_string());
    }
    Ok(if text.ends_with(";;") { text } else { text + ";;" })
}

/// The user's other implementations that `file` needs, each after those that it needs itself. A
/// script that loads files by directives needs none from us.
pub fn modules_used(project: &Project, file: FileId) -> Vec<FileId> {
    let loads_file = |(name, argument): (String, String)| match name.as_str() {
        "use" | "mod_use" => argument != "topfind",
        "load" | "load_rec" => argument.ends_with(".cmo"),
        _ => false,
    };
    if project.source(file).is_none_or(|it| directives(it).any(loads_file)) {
        return Vec::new();
    }
    let implementation = |used: FileId| {
        let name = project.name(used)?;
        name.strip_suffix(".mli").map_or(Some(used), |stem| {
            ["ml", "hml", "mll", "mly"].iter().find_map(|it| project.file(&format!("{stem}.{it}")))
        })
    };
    let (mut order, mut seen, mut pending) = (Vec::new(), vec![file], vec![file]);
    while let Some(&last) = pending.last() {
        match project
            .view(last)
            .dependencies()
            .into_iter()
            .filter_map(implementation)
            .find(|it| !seen.contains(it))
        {
            Some(next) => {
                seen.push(next);
                pending.push(next);
            }
            None => order.extend(pending.pop().filter(|&it| it != file)),
        }
    }
    order
}

/// Whether the file has a `#require`, which a plain toplevel does not know.
pub(crate) fn needs_findlib(source: &Source) -> bool {
    directives(source).any(|(name, _)| name == "require")
}

/// The names that the file uses as modules, other than after a dot.
pub(crate) fn modules_named(source: &Source) -> BTreeSet<String> {
    let is_dot = |token: Option<SyntaxToken>| token.is_some_and(|it| it.kind() == SyntaxKind::Dot);
    let is_module = |name: &SyntaxToken| {
        let stands_alone = || name.parent_ancestors().any(|it| it.kind() == SyntaxKind::PathModule);
        name.kind() == SyntaxKind::UpperName
            && !is_dot(name.prev_token())
            && (is_dot(name.next_token()) || stands_alone())
    };
    let tokens = source.tree().descendants_with_tokens().filter_map(|it| it.into_token());
    tokens.filter(is_module).map(|it| it.text().into()).collect()
}

/// The name and the argument of each directive that is given a string.
fn directives(source: &Source) -> impl Iterator<Item = (String, String)> {
    let parts = |node: SyntaxNode| {
        let text_of = |kind| {
            let token = node.children_with_tokens().find(|it| it.kind() == kind)?.into_token()?;
            Some(token.text().trim_matches('"').to_owned())
        };
        text_of(SyntaxKind::LowerName).zip(text_of(SyntaxKind::String))
    };
    source.tree().children().filter(|it| it.kind() == SyntaxKind::Directive).filter_map(parts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn sends(marked: &str, expected: Result<&str, &str>) {
        let it = Fixture::new(marked);
        assert_eq!(
            phrase(it.source(), TextRange::empty(it.cursor)).as_deref().map_err(String::as_str),
            expected
        );
    }

    #[test]
    fn the_phrase_at_the_cursor_is_sent_as_ocaml() {
        sends("let a = 1\nlet f =\n  λx. $x\nlet b = 2", Ok("let f =\n  fun x -> x;;"));
        sends("let a = 1;;$\nlet b = 2", Ok("let a = 1;;"));
        sends("let a = 1\n$let b = 2", Ok("let b = 2;;"));
        sends("let a = 1\n$", Ok("let a = 1;;"));
        sends("$", Err("there is no phrase at the cursor"));
        let it = Fixture::new("let a = ($1");
        assert!(phrase(it.source(), TextRange::empty(it.cursor)).is_err());
    }

    #[test]
    fn only_a_script_that_loads_files_gets_no_modules() {
        for (start, count) in [
            ("(* #use \"a.ml\" *)", 1),
            ("#use \"topfind\";; #load \"str.cma\";;", 1),
            ("#mod_use \"a.ml\";;", 0),
            ("#load \"a.cmo\";;", 0),
        ] {
            let it = Fixture::new(&format!("${start}\nlet n = A.a\n--- a.ml\nlet a = 1"));
            assert_eq!(modules_used(&it.project, it.file).len(), count, "{start}");
        }
    }

    #[test]
    fn a_constructor_is_not_taken_for_a_module() {
        let it = Fixture::new("open A let f (x : B.C.t) = D.(Str E.e), F.G, H.[ 1 ]");
        assert_eq!(Vec::from_iter(modules_named(it.source())), ["A", "B", "D", "E", "F", "H"]);
    }

    #[test]
    fn modules_come_after_those_that_they_use() {
        let it = Fixture::new(
            "$let n = A.a + B.b\n--- a.ml\nlet a = C.c\n--- a.mli\nval a : int\n--- b.ml\nlet b = A.a\n--- c.ml\nlet c = 1",
        );
        let names =
            modules_used(&it.project, it.file).into_iter().filter_map(|file| it.project.name(file));
        assert_eq!(names.collect::<Vec<_>>(), ["c.ml", "a.ml", "b.ml"]);
    }
}
