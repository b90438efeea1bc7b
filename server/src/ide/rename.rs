//! Rename. The renamed program is checked before any edit is given out: each name must still refer
//! to what it did.

use std::collections::BTreeSet;

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::words;
use hindsight_syntax::{
    Source, SourceKind, SyntaxKind, SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize,
    notation,
};
use hindsight_typeck::{
    Accepts, Edit, FileId, Fragment, Harm, Location, Occurrence, Project, SymbolKind, module_of,
};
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
        "unchecked code at {place} may use `{name}` or its new name, so a rename could change the meaning"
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
    if !is_valid(name, target.kind)
        || is_refused_by_ocaml(name, project.name(file).unwrap_or_default())
    {
        return Err(Refusal::Invalid { name: name.into(), needed: spelling(target.kind).1 });
    }
    let references = references::references(project, file, offset);
    let mut places = references.iter().map(|(file, it)| Location { file: *file, range: it.range });
    let fixed = places.find(|it| !project.view(it.file).is_editable());
    if let Some(found) = fixed.or_else(|| use_elsewhere(project, &target, name)) {
        return Err(unknown_use(project, &target, found));
    }
    let mut edits: Vec<(FileId, Edit)> = Vec::new();
    for in_file in references.chunk_by(|a, b| a.0 == b.0) {
        let (file, mut edit) = (in_file[0].0, Edit::default());
        for (_, occurrence) in in_file {
            edit = respell(edit, project.source(file).ok_or(Refusal::NoName)?, occurrence, name);
        }
        edits.push((file, edit));
    }
    let by_name: Vec<_> =
        edits.iter().filter_map(|(file, edit)| Some((project.name(*file)?, edit))).collect();
    match project.try_edit(&by_name, Accepts::WARNINGS) {
        Ok(_) => {
            Ok(edits.into_iter().map(|(file, edit)| (file, edit.text_edits().into())).collect())
        }
        Err(Harm::Unread(found)) => Err(unknown_use(project, &target, found)),
        Err(_) => Err(Refusal::Capture(name.into())),
    }
}

/// A word in any file that is spelt like the target or its `new` name, and may refer to it.
fn use_elsewhere(project: &Project, target: &Occurrence, new: &str) -> Option<Location> {
    if is_local(project, target) {
        return None;
    }
    let symbols = references::linked_symbols(project, target.symbol);
    let declaring: BTreeSet<FileId> = symbols.iter().map(|it| it.file()).collect();
    let users: BTreeSet<FileId> =
        declaring.iter().flat_map(|&it| project.view(it).dependents()).collect();
    let modules: BTreeSet<String> =
        users.iter().filter_map(|&it| project.name(it).map(module_of)).collect();
    project.files().into_iter().find_map(|file| {
        // A file may name a module that it is not known to use, as in a part that is not read.
        let text = project.source(file)?.text();
        if !users.contains(&file) && !words(text).any(|(_, word)| modules.contains(word)) {
            return None;
        }
        let range = if project.name(file)?.ends_with(".mly") {
            words(text).find(|&(_, word)| word == target.name)?.0
        } else {
            let symbol = symbols.iter().find(|it| it.file() == file).unwrap_or(&target.symbol);
            [target.name, new]
                .iter()
                .find_map(|name| project.view(file).uncertain_use(name, *symbol))?
        };
        Some(Location { file, range })
    })
}

fn unknown_use(
    project: &Project,
    target: &Occurrence,
    Location { file, range }: Location,
) -> Refusal {
    let text = project.source(file).map_or("", Source::text);
    let line = text[TextRange::up_to(range.start())].matches('\n').count() + 1;
    let place = format!("{}:{line}", path::base_name(project.name(file).unwrap_or_default()));
    match project.view(file).is_editable() {
        true => Refusal::Unchecked { name: target.name, place },
        false => Refusal::NotEditable { name: target.name, place },
    }
}

/// Whether the target is a variable that is bound inside an expression, or a type variable. No other
/// definition can use those.
pub(crate) fn is_local(project: &Project, target: &Occurrence) -> bool {
    // A `let` item defines the names of the first pattern of each binding. The rest are parameters.
    let is_in_expression = || {
        let (mut nodes, _) = cursor::nodes_at(project, project.declaration(target.symbol)?)?;
        let is_whole = |it: &SyntaxNode| {
            it.parent().is_some_and(|it| {
                it.kind() == SyntaxKind::Binding
                    || ast::Expr::of(&it).is_some()
                    || it.kind() == SyntaxKind::Case
            })
        };
        let part = nodes.find(is_whole).filter(|it| ast::Pattern::of(it).is_some())?;
        let owner = part.parent()?;
        Some(
            owner.kind() != SyntaxKind::Binding
                || part.prev_sibling().is_some()
                || owner.parent()?.kind() != SyntaxKind::LetItem,
        )
    };
    match target.kind {
        SymbolKind::Value | SymbolKind::Function => is_in_expression() == Some(true),
        kind => kind == SymbolKind::TypeVariable,
    }
}

fn spelling(kind: SymbolKind) -> (&'static [SyntaxKind], &'static str) {
    match kind {
        SymbolKind::Constructor | SymbolKind::Module => {
            (&[SyntaxKind::UpperName], "one word that starts with a capital letter")
        }
        SymbolKind::ModuleType => (&[SyntaxKind::UpperName, SyntaxKind::LowerName], "one word"),
        SymbolKind::TypeVariable => {
            (&[SyntaxKind::TypeVariable], "a quote and then a letter, as in `'a`")
        }
        _ => (&[SyntaxKind::LowerName], "one word that starts with a small letter"),
    }
}

fn is_valid(name: &str, kind: SymbolKind) -> bool {
    let first = Source::parse(name, SourceKind::Implementation).tree().first_token();
    first.is_some_and(|it| it.text() == name && spelling(kind).0.contains(&it.kind()))
}

/// Whether OCaml refuses a name that Hindsight reads: the keyword that is new in 5.3, a type variable
/// that looks weak, or a Greek one in a file that is not for lecture notation.
fn is_refused_by_ocaml(name: &str, file_name: &str) -> bool {
    name == "effect"
        || name.starts_with("'_")
        || !file_name.ends_with(".hml") && notation::is_notation(SyntaxKind::TypeVariable, name)
}

/// Adds to `edit` the `new` spelling of a name. A pun, such as `{ x }`, `~x` or `let* x in`, is written
/// out, since only one of its two names changes.
fn respell(edit: Edit, source: &Source, occurrence: &Occurrence, new: &str) -> Edit {
    let (range, old) = (occurrence.range, occurrence.name);
    let name = |text: &str| Fragment { text: text.into(), origin: Some(range.start()) };
    let copy = |from, to| Fragment {
        text: source.text()[TextRange::new(from, to)].into(),
        origin: Some(from),
    };
    let pun =
        source.token_at(range.start()).and_then(|(it, start)| Some((pun_around(&it)?, start)));
    let Some((whole, start)) = pun else { return edit.replace(range, [name(new)]) };
    let is_first = match whole.kind() {
        SyntaxKind::Binding => occurrence.is_declaration,
        _ => occurrence.kind == SymbolKind::Field,
    };
    let [first, second] = if is_first { [new, old] } else { [old, new] }.map(name);
    let whole_range = whole.text_range() + start;
    if matches!(whole.kind(), SyntaxKind::LabelledExpr | SyntaxKind::LabelledPattern) {
        let after_mark = whole_range.start() + TextSize::of('~');
        let opener = copy(after_mark, range.start());
        return edit
            .replace(TextRange::new(after_mark, range.end()), [first, ":".into(), opener, second]);
    }
    let annotation = copy(range.end(), whole_range.end());
    edit.replace(
        TextRange::new(range.start(), whole_range.end()),
        [first, annotation, " = ".into(), second],
    )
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

#[cfg(test)]
mod tests {
    use hindsight_typeck::with_deep_stack;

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
    fn a_signature_keeps_the_definition_that_meets_it() {
        let items = "let size = 1 let $helper = 2";
        for program in [
            format!("{items}\n--- main.mli\nval size : int"),
            format!("module M : sig val size : int end = struct {items} end"),
            format!(
                "module type S = sig val size : int end let m = (module struct {items} end : S)"
            ),
            format!(
                "module M = struct {items} end module F (X : sig val size : int end) = X module N = F (M)"
            ),
            format!(
                "module M : sig module N : sig val size : int end end = struct module N = struct {items} end end"
            ),
            format!("{items}\n--- b.ml\nmodule M : sig val size : int end = Main"),
        ] {
            refuses(&program, "size", "taken");
        }
        let ordered = "type t = int let compare = (-) let $later a b = b - a";
        refuses(&format!("module S = Set.Make (struct {ordered} end)"), "compare", "taken");
        check(
            "let $helper = 2 let size = 1\n--- main.mli\nval size : int",
            "size",
            "let size = 2 let size = 1",
        );
    }

    #[test]
    fn a_use_that_is_not_read_is_not_left_behind() {
        let is_refused = |user: String| {
            refuses(&format!("let $x = 1\n{user}"), "z", "unchecked code at main.hml:2");
        };
        let doubling = "let d x = (x, x) in ".to_owned() + &"let d x = d (d x) in ".repeat(30);
        let deep = "(".repeat(6_000) + "x" + &")".repeat(6_000);
        for value in [format!("{doubling} d x"), deep] {
            with_deep_stack(|| is_refused(format!("let n = {value}"))).unwrap();
        }
        for user in [
            "let s = [%string \"%{x}\"]".into(),
            "let s = {%string|%{x}|}".into(),
            "type t = { n : int [@default x] }".into(),
            "let s = [%string \"%{z}\"]".into(),
        ] {
            is_refused(user);
        }
        refuses("let f $x = [%string \"%{x}\"]", "z", "unchecked");
        refuses("let $x = 1\n--- b.ml\nlet s = [%string \"%{Main.x}\"]", "z", "b.ml:1");
        check(
            "let f $x = x let s = [%string \"%{x}\"]",
            "z",
            "let f z = z let s = [%string \"%{x}\"]",
        );
        check(
            "let $a = \"a\" (* a *) [@@warning \"-a\"]",
            "z",
            "let z = \"a\" (* a *) [@@warning \"-a\"]",
        );
    }

    #[test]
    fn a_name_that_ocaml_refuses() {
        refuses("let f (x : $'a) = x", "'_b", "letter");
        refuses("let $f = 1", "effect", "keyword");
        refuses("\n--- a.ml\nlet f (x : $'a) = x", "α", "letter");
        check("let f (x : $'a) = x", "α", "let f (x : α) = x");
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
