//! Rename. The renamed program is checked before any edit is given out: each name must still refer
//! to what it did.

use hindsight_syntax::{Source, SourceKind, SyntaxKind, TextEdit, TextRange, TextSize};
use hindsight_typeck::{FileId, Isolated, Occurrence, Project, Symbol, SymbolKind};
use rustc_hash::FxHashMap;
use thiserror::Error;

use super::{cursor, references};

#[derive(Debug, PartialEq, Eq, Error)]
pub enum Refusal {
    #[error("there is no name here to rename")]
    NoName,
    #[error("`{0}` is declared by the library, or is needed by one of its signatures")]
    Library(&'static str),
    #[error("`{0}` is named after its file; rename the file")]
    File(&'static str),
    #[error("an operator cannot be renamed, since its name decides how tightly it binds")]
    Operator,
    #[error("`{name}` cannot be used: this needs {needed}, and no keyword")]
    Invalid { name: String, needed: &'static str },
    #[error("`{0}` is taken: after the change, some name would refer to something else")]
    Capture(String),
}

pub type Changes = Vec<(FileId, Vec<TextEdit>)>;

/// The name that would be renamed.
pub fn prepare(project: &Project, file: FileId, offset: TextSize) -> Result<Occurrence, Refusal> {
    let target = cursor::name_at(project, file, offset).ok_or(Refusal::NoName)?;
    if references::linked_symbols(project, target.symbol).iter().any(|it| it.file().is_library()) {
        Err(Refusal::Library(target.name))
    } else if project.declaration(target.symbol).is_none_or(|it| it.range.is_empty()) {
        Err(Refusal::File(target.name))
    } else if target.kind != SymbolKind::TypeVariable && !is_valid(target.name, target.kind) {
        Err(Refusal::Operator)
    } else {
        Ok(target)
    }
}

pub fn rename(
    project: &Project,
    file: FileId,
    offset: TextSize,
    name: &str,
) -> Result<Changes, Refusal> {
    let target = prepare(project, file, offset)?;
    if !is_valid(name, target.kind) {
        return Err(Refusal::Invalid { name: name.into(), needed: spelling(target.kind).1 });
    }
    let mut changes = Changes::new();
    for (file, occurrence) in references::references(project, file, offset) {
        let edit = project.source(file).map(|source| edit(source, &occurrence, name));
        match changes.last_mut() {
            Some((last, edits)) if *last == file => edits.extend(edit),
            _ => changes.push((file, Vec::from_iter(edit))),
        }
    }
    let renamed = changed(project, &changes);
    let names = [target.name, name];
    let (errors, groups) = meaning(project, names);
    if renamed
        .map(|it| meaning(&it, names))
        .is_none_or(|after| after.0 > errors || after.1 != groups)
    {
        return Err(Refusal::Capture(name.into()));
    }
    Ok(changes)
}

fn spelling(kind: SymbolKind) -> (&'static [SyntaxKind], &'static str) {
    match kind {
        SymbolKind::Constructor | SymbolKind::Module => {
            (&[SyntaxKind::UpperName], "one word that starts with a capital letter")
        }
        SymbolKind::ModuleType => (&[SyntaxKind::UpperName, SyntaxKind::LowerName], "one word"),
        SymbolKind::TypeVariable => (&[SyntaxKind::TypeVariable], "a type variable, such as `'a`"),
        _ => (&[SyntaxKind::LowerName], "one word that starts with a small letter"),
    }
}

fn is_valid(name: &str, kind: SymbolKind) -> bool {
    let first = Source::parse(name, SourceKind::Implementation).tree().first_token();
    first.is_some_and(|it| it.text() == name && spelling(kind).0.contains(&it.kind()))
}

/// A punned field, `{ x }`, is written out, since only one of its two names changes.
fn edit(source: &Source, occurrence: &Occurrence, new: &str) -> TextEdit {
    let (range, old) = (occurrence.range, occurrence.name);
    let punned = source.token_at(range.start()).and_then(|(token, start)| {
        let field = token.parent().filter(|it| it.kind() == SyntaxKind::Path)?.parent()?;
        let is_field = matches!(field.kind(), SyntaxKind::FieldValue | SyntaxKind::FieldPattern);
        let is_label =
            std::iter::successors(token.next_sibling_or_token(), |it| it.next_sibling_or_token())
                .all(|it| it.kind().is_trivia());
        let has_value = field.children_with_tokens().any(|it| it.kind() == SyntaxKind::Equals);
        (is_field && is_label && !has_value).then(|| field.text_range() + start)
    });
    let Some(field) = punned else { return TextEdit { range, text: new.into() } };
    let annotation = &source.text()[TextRange::new(range.end(), field.end())];
    let (label, variable) =
        if occurrence.kind == SymbolKind::Field { (new, old) } else { (old, new) };
    TextEdit {
        range: TextRange::new(range.start(), field.end()),
        text: format!("{label}{annotation} = {variable}"),
    }
}

fn changed(project: &Project, changes: &Changes) -> Option<Project> {
    let mut copy = project.blank();
    for file in project.files() {
        let edits = changes.iter().find(|(it, _)| *it == file).map_or(&[][..], |(_, edits)| edits);
        copy.set(project.name(file)?, &TextEdit::apply(project.source(file)?.text(), edits)?);
    }
    copy.files().into_iter().for_each(|file| _ = copy.check(file, &Isolated));
    Some(copy)
}

/// The number of errors, and for each occurrence of the two names, the declaration that it refers
/// to. Declarations are numbered in order of first mention, so two projects can be compared.
fn meaning(project: &Project, names: [&str; 2]) -> (usize, Vec<usize>) {
    let (mut errors, mut groups, mut numbers) =
        (0, Vec::new(), FxHashMap::<Symbol, usize>::default());
    for file in project.files() {
        errors += project.diagnostics(file).iter().filter(|it| it.is_error()).count();
        let mut all = names.map(|name| project.occurrences_of(file, name)).concat();
        // Fields are sorted apart from variables, so that writing `{ x }` as `{ x = y }` keeps the
        // order.
        all.sort_by_key(|it| (it.kind == SymbolKind::Field, it.range.start()));
        all.dedup();
        for occurrence in all {
            let next = numbers.len();
            groups.push(*numbers.entry(occurrence.symbol).or_insert(next));
        }
    }
    (errors, groups)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(marked: &str, name: &str, expected: &str) {
        let Fixture { project, file, cursor } = Fixture::new(marked);
        let changes = rename(&project, file, cursor, name).unwrap();
        let texts = changes.iter().map(|(file, edits)| {
            TextEdit::apply(project.source(*file).unwrap().text(), edits).unwrap()
        });
        assert_eq!(texts.collect::<Vec<_>>().join(" // "), expected);
    }

    #[track_caller]
    fn refuses(marked: &str, name: &str, reason: &str) {
        let Fixture { project, file, cursor } = Fixture::new(marked);
        let refusal = rename(&project, file, cursor, name).unwrap_err().to_string();
        assert!(refusal.contains(reason), "{refusal}");
    }

    #[test]
    fn each_kind_of_name() {
        check("let $v = 1 let g v = v let h = v", "z", "let z = 1 let g v = v let h = z");
        check("let f = function $x, 0 | _, x -> x", "z", "let f = function z, 0 | _, z -> z");
        check("type t = A let f = function $A -> A", "B", "type t = B let f = function B -> B");
        check("type t = int let x : $t = 1", "u", "type u = int let x : u = 1");
        check("type 'a t = $'a list", "'b", "type 'b t = 'b list");
        check(
            "module $M = struct let k = 1 end open M",
            "N",
            "module N = struct let k = 1 end open N",
        );
    }

    #[test]
    fn puns_are_written_out() {
        check("type r = {w : int} let f $w = {w}", "z", "type r = {w : int} let f z = {w = z}");
        check(
            "type r = {$w : int} let f {w : int} = w",
            "z",
            "type r = {z : int} let f {z : int = w} = w",
        );
    }

    #[test]
    fn signatures_follow() {
        check(
            "module M : sig type t = A end = struct type t = $A end let x = M.A",
            "B",
            "module M : sig type t = B end = struct type t = B end let x = M.B",
        );
        check(
            "let x = A.$y\n--- a.ml\nlet y = 1\n--- a.mli\nval y : int",
            "z",
            "let z = 1 // val z : int // let x = A.z",
        );
    }

    #[test]
    fn in_a_broken_file() {
        check(
            "let $a = 1\nlet b = (a +\nlet c = a ^ a",
            "z",
            "let z = 1\nlet b = (z +\nlet c = z ^ z",
        );
    }

    #[test]
    fn a_rename_may_mend_an_error() {
        check("let f ($x, x) = x", "y", "let f (y, x) = x");
    }

    #[test]
    fn refusals() {
        refuses("let f a = let $b = 1 in a + b", "a", "taken");
        refuses("let $f x = x let n = succ 1", "succ", "taken");
        refuses("let $f = 1 let n = g", "g", "taken");
        refuses("type t = $A | B", "B", "taken");
        refuses("let $f = 1", "match", "keyword");
        refuses("let $f = 1", "a b", "one word");
        refuses("let n = $succ 1", "next", "library");
        refuses("module S = Set.Make (struct type t = int let $compare = (-) end)", "c", "library");
        refuses("let x = $A.y\n--- a.ml\nlet y = 1", "B", "file");
    }
}
