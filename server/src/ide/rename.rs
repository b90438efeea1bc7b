//! Rename. The renamed program is checked before any edit is given out: each name must still refer
//! to what it did.

use hindsight_syntax::{
    Source, SourceKind, SyntaxKind, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize,
};
use hindsight_typeck::{
    FileId, Location, Occurrence, Project, Scratch, Symbol, SymbolKind, module_of,
};
use rustc_hash::FxHashMap;
use thiserror::Error;

use super::{cursor, references};
use crate::workspace::path;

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
    #[error(
        "`{name}` is also used in unchecked code, at {place}, where a rename could change the meaning"
    )]
    Unchecked { name: &'static str, place: String },
    #[error("`{name}` is also at {place}, which Hindsight does not edit; rename it by hand")]
    NotEditable { name: &'static str, place: String },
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
    let declaring =
        references::linked_symbols(project, target.symbol).into_iter().map(Symbol::file);
    let affected = project.dependents(declaring);
    let place = |it| file_and_line(project, it);
    if let Some(place) = project.uncertain_use(&target, &affected).and_then(place) {
        return Err(Refusal::Unchecked { name: target.name, place });
    }
    let references = references::references(project, file, offset);
    let mut places = references.iter().map(|(file, it)| Location { file: *file, range: it.range });
    let fixed = places.find(|it| !project.is_editable(it.file));
    if let Some(place) =
        fixed.or_else(|| use_in_parser(project, &target, &affected)).and_then(place)
    {
        return Err(Refusal::NotEditable { name: target.name, place });
    }
    let mut changes = Changes::new();
    for (file, occurrence) in references {
        let edit = project.source(file).map(|source| edit(source, &occurrence, name));
        match changes.last_mut() {
            Some((last, edits)) if *last == file => edits.extend(edit),
            _ => changes.push((file, Vec::from_iter(edit))),
        }
    }
    let renamed = changed(project, &affected, &changes);
    let names = [target.name, name];
    let (errors, groups) = meaning(project, &affected, names);
    if renamed
        .map(|(copy, files)| meaning(&copy, &files, names))
        .is_none_or(|after| after.0 > errors || after.1 != groups)
    {
        return Err(Refusal::Capture(name.into()));
    }
    Ok(changes)
}

/// The rules of a `.mly` file are not read. So where it mentions an affected module, any word that
/// is spelt like the target may be a use of it.
fn use_in_parser(project: &Project, target: &Occurrence, affected: &[FileId]) -> Option<Location> {
    if is_local(project, target)? {
        return None;
    }
    let modules: Vec<String> =
        affected.iter().filter_map(|&it| project.name(it).map(module_of)).collect();
    project.files().into_iter().find_map(|file| {
        project.name(file).filter(|it| it.ends_with(".mly"))?;
        let text = project.source(file)?.text();
        modules.iter().find_map(|it| find_word(text, it))?;
        Some(Location { file, range: find_word(text, target.name)? })
    })
}

/// Whether the target is a variable that is bound inside an expression, or a type variable.
fn is_local(project: &Project, target: &Occurrence) -> Option<bool> {
    let Location { file, range } = project.declaration(target.symbol)?;
    let (token, _) = project.source(file)?.token_at(range.start())?;
    // A `let` item defines the names of the first pattern of each binding. The rest are parameters.
    let is_defined_by_item = || {
        let pattern = token
            .parent_ancestors()
            .find(|it| it.parent().is_none_or(|it| it.kind() == SyntaxKind::Binding))?;
        let Some(binding) = pattern.parent() else { return Some(true) };
        Some(pattern.prev_sibling().is_none() && binding.parent()?.kind() == SyntaxKind::LetItem)
    };
    Some(match target.kind {
        SymbolKind::Value | SymbolKind::Function => !is_defined_by_item()?,
        kind => kind == SymbolKind::TypeVariable,
    })
}

fn find_word(text: &str, word: &str) -> Option<TextRange> {
    let (start, _) = text.match_indices(word).find(|&(start, _)| {
        !text[..start].ends_with(cursor::is_word)
            && !text[start + word.len()..].starts_with(cursor::is_word)
    })?;
    Some(TextRange::at(TextSize::of(&text[..start]), TextSize::of(word)))
}

fn file_and_line(project: &Project, Location { file, range }: Location) -> Option<String> {
    let before = &project.source(file)?.text()[TextRange::up_to(range.start())];
    Some(format!("{}:{}", path::base_name(project.name(file)?), before.matches('\n').count() + 1))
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

/// A pun, such as `{ x }`, `~x` or `let* x in`, is written out, since only one of its two names
/// changes.
fn edit(source: &Source, occurrence: &Occurrence, new: &str) -> TextEdit {
    let (range, old) = (occurrence.range, occurrence.name);
    let plain = TextEdit { range, text: new.into() };
    let Some((token, start)) = source.token_at(range.start()) else { return plain };
    let Some(whole) = pun_around(&token) else { return plain };
    let (text, whole_range) = (source.text(), whole.text_range() + start);
    let is_first = match whole.kind() {
        SyntaxKind::Binding => occurrence.is_declaration,
        _ => occurrence.kind == SymbolKind::Field,
    };
    let (first, second) = if is_first { (new, old) } else { (old, new) };
    let after = &text[TextRange::new(range.end(), whole_range.end())];
    if matches!(whole.kind(), SyntaxKind::LabelledExpr | SyntaxKind::LabelledPattern) {
        let (mark, opener) = text[TextRange::new(whole_range.start(), range.start())].split_at(1);
        return TextEdit {
            range: whole_range,
            text: format!("{mark}{first}:{opener}{second}{after}"),
        };
    }
    TextEdit {
        range: TextRange::new(range.start(), whole_range.end()),
        text: format!("{first}{after} = {second}"),
    }
}

/// The field, label or binding in which this one token stands for two names.
fn pun_around(token: &SyntaxToken) -> Option<SyntaxNode> {
    let is_name = |it: &SyntaxNode| {
        matches!(it.kind(), SyntaxKind::Path | SyntaxKind::NamePattern | SyntaxKind::Name)
    };
    let whole = token.parent_ancestors().take_while(is_name).last()?.parent()?;
    let lacks = |kind| whole.children_with_tokens().all(|it| it.kind() != kind);
    let is_last =
        std::iter::successors(token.next_sibling_or_token(), |it| it.next_sibling_or_token())
            .all(|it| it.kind().is_trivia());
    let is_pun = match whole.kind() {
        SyntaxKind::FieldValue | SyntaxKind::FieldPattern => is_last && lacks(SyntaxKind::Equals),
        SyntaxKind::LabelledExpr | SyntaxKind::LabelledPattern => lacks(SyntaxKind::Colon),
        SyntaxKind::Binding => {
            lacks(SyntaxKind::Equals)
                && whole.parent().is_some_and(|it| it.kind() == SyntaxKind::LetOperatorExpr)
        }
        _ => false,
    };
    is_pun.then_some(whole)
}

/// A project with a changed copy of each of `files`, and the ids of those copies.
fn changed<'a>(
    project: &'a Project,
    files: &[FileId],
    changes: &Changes,
) -> Option<(Scratch<'a>, Vec<FileId>)> {
    let (mut copy, mut copies) = (project.scratch(), Vec::new());
    for &file in files {
        let edits = changes.iter().find(|(it, _)| *it == file).map_or(&[][..], |(_, edits)| edits);
        let text = TextEdit::apply(project.source(file)?.text(), edits)?;
        copies.push(copy.add(project.name(file)?, &text, project));
    }
    copies.iter().for_each(|&file| _ = copy.check(file, project));
    Some((copy, copies))
}

/// The number of errors, and for each occurrence of the two names, the declaration that it refers
/// to. Declarations are numbered in order of first mention, so two projects can be compared.
fn meaning(project: &Project, files: &[FileId], names: [&str; 2]) -> (usize, Vec<usize>) {
    let (mut errors, mut groups, mut numbers) =
        (0, Vec::new(), FxHashMap::<Symbol, usize>::default());
    for &file in files {
        errors += project.diagnostics(file).iter().filter(|it| it.is_error()).count();
        let mut all = names.map(|name| project.occurrences_of(file, name)).concat();
        // Fields are sorted apart from variables, so that writing `{ x }` as `{ x = y }` keeps the
        // order.
        all.sort_by_key(|it| (it.kind == SymbolKind::Field, it.range.start(), !it.is_declaration));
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
        let changes = rename(&project, file, cursor, name).expect(marked);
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
    fn labels() {
        check(
            "let f ~$x:a = a let y x = f ~x + f ~x:1",
            "z",
            "let f ~z:a = a let y x = f ~z:x + f ~z:1",
        );
        check(
            "let f ?(x = 1) () = $x let y = f ~x:2 ()",
            "z",
            "let f ?x:(z = 1) () = z let y = f ~x:2 ()",
        );
        check("let f ~x = x let y = f ~$x:2", "z", "let f ~z:x = x let y = f ~z:2");
        check(
            "module M : sig val f : $x:int -> int end = struct let f ~x:a = a end",
            "z",
            "module M : sig val f : z:int -> int end = struct let f ~z:a = a end",
        );
        check(
            "let ( let* ) a f = f a let g $x = let* x in x",
            "z",
            "let ( let* ) a f = f a let g z = let* x = z in x",
        );
        refuses("let n = Option.value None ~$default:1", "z", "library");
    }

    #[test]
    fn inside_unchecked_constructs() {
        check(
            "let $k = 1 let o = object method m = k end let t = `A k",
            "z",
            "let z = 1 let o = object method m = z end let t = `A z",
        );
        check(
            "let $k = 1 let o = object val k = 2 method m = k end",
            "z",
            "let z = 1 let o = object val k = 2 method m = k end",
        );
        check(
            "class a = object val $k = 1 end class b = object inherit a method m = {< k = k >} end",
            "z",
            "class a = object val z = 1 end class b = object inherit a method m = {< z = z >} end",
        );
        check(
            "module $M = struct let k = `A end let t = M.k",
            "N",
            "module N = struct let k = `A end let t = N.k",
        );
        refuses("type a = $X type b = X let t = `T X", "Z", "unchecked");
        refuses("type $point = int [@@deriving show]", "z", "unchecked");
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
    fn a_type_that_repeats_anothers_members_follows() {
        check("type a = $P | Q type b = a = P | Q", "Z", "type a = Z | Q type b = a = Z | Q");
        check(
            "type a = {x : int} type b = a = {$x : int}",
            "z",
            "type a = {z : int} type b = a = {z : int}",
        );
        refuses("type 'a t = 'a option = $None | Some of 'a", "Z", "library");
    }

    #[test]
    fn uses_in_labels_gadts_and_directives_follow() {
        check(
            "let $n = 1 let f ?(k = n) () = k let y = f ~k:n ()",
            "z",
            "let z = 1 let f ?(k = z) () = k let y = f ~k:z ()",
        );
        check(
            "let $n = 1 type _ t = I : int t let f : type a. a t -> a = function I -> n",
            "z",
            "let z = 1 type _ t = I : int t let f : type a. a t -> a = function I -> z",
        );
        check("let $n x = x;;\n#trace n;;", "z", "let z x = x;;\n#trace z;;");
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
