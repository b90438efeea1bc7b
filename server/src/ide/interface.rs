//! Writes the `.mli` file of an implementation, or brings it up to date.

use hindsight_syntax::text::{insert, line_break, replace};
use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxNode, TextEdit, TextRange, TextSize};
use hindsight_typeck::{Accepts, Code, Diagnostic, FileId, Project};

use super::cursor;

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct InterfaceChange {
    pub title: String,
    /// The name of the `.mli` file.
    pub name: String,
    /// `None` if it has to be made. The edits are then those of an empty file.
    pub file: Option<FileId>,
    pub edits: Vec<TextEdit>,
}

/// Writes the interface of `file`. In one that exists, it adds what that lacks and corrects what no
/// longer matches. The rest, such as comments and abstract types, stays as it is.
pub fn update(project: &Project, file: FileId) -> Option<InterfaceChange> {
    change(project, file, None)
}

/// The same for just the definition whose name is at `offset`, if the file has an interface.
pub fn update_item(project: &Project, file: FileId, offset: TextSize) -> Option<InterfaceChange> {
    project.file(&interface_name(project.name(file)?)?)?;
    let name = cursor::name_at(project, file, offset).filter(|it| it.is_declaration)?;
    let item = project.source(file)?.token_at(name.range.start())?.0.parent_ancestors().last()?;
    let kind = if item.kind() == SyntaxKind::LetItem { SyntaxKind::ValItem } else { item.kind() };
    let is_exported = kind != SyntaxKind::ValItem
        || project.view(file).definition_of(name.name).is_some_and(|it| it.range == name.range);
    is_exported.then(|| change(project, file, Some((kind, name.name.into()))))?
}

pub fn interface_name(implementation: &str) -> Option<String> {
    let stem = implementation.strip_suffix(".ml").or(implementation.strip_suffix(".hml"))?;
    Some(format!("{stem}.mli"))
}

/// The kind of item that specifies `item`, and the first name that it declares.
pub(super) fn declared_name(item: &SyntaxNode) -> Option<(SyntaxKind, String)> {
    use SyntaxKind::*;
    let kind = match item.kind() {
        LetItem | ValItem => ValItem,
        kind @ (TypeItem | ExceptionItem | ModuleItem | ModuleTypeItem) => kind,
        _ => return None,
    };
    Some((kind, item.descendants().find(|it| matches!(it.kind(), Name | NamePattern))?.to_string()))
}

fn change(
    project: &Project,
    file: FileId,
    only: Option<(SyntaxKind, String)>,
) -> Option<InterfaceChange> {
    let name = interface_name(project.name(file)?)?;
    let existing = project.file(&name);
    let leaves_type_open = |it: &Diagnostic| {
        it.is_mistake() && it.code != Code::SignatureMismatch || it.code == Code::WeakType
    };
    if !project.view(file).is_editable()
        || existing.is_some_and(|it| !project.view(it).is_editable())
        || project.view(file).diagnostics().iter().any(leaves_type_open)
    {
        return None;
    }
    let (view, base_name) = (project.view(file), name.rsplit('/').next()?);
    let signature = existing.map_or_else(|| view.signature(), |it| view.signature_like(it));
    let inferred = Source::parse(&signature, SourceKind::Interface).tree();
    let mut sources = view.dependencies().into_iter().filter_map(|it| project.source(it));
    let has_unprinted_parts = sources.any(has_unprinted_parts);
    let is_writable = |item: &SyntaxNode| is_writable(item, has_unprinted_parts);
    let (title, attempts) = match existing.and_then(|it| Some((it, project.source(it)?))) {
        None if inferred.children().all(|it| is_writable(&it)) => {
            (format!("Write `{base_name}`"), vec![vec![insert(TextSize::default(), signature)]])
        }
        None => return None,
        Some((interface, old)) => {
            let wrong = mismatches(project, file, interface);
            let update = Update { old, wrong, only: only.as_ref(), is_writable: &is_writable };
            let title = only.as_ref().map_or(format!("Update `{base_name}`"), |(_, it)| {
                format!("Update `{it}` in `{base_name}`")
            });
            let placements = [Placement::InOrder, Placement::AtTheEnd].into_iter();
            (title, placements.filter_map(|it| update.edits(&inferred, it)).collect())
        }
    };
    let is_sound = |edits: &Vec<TextEdit>| {
        let (edit, accepts) =
            (&edits[..].into(), Accepts { new_problem: &|it| !it.is_error, ..Accepts::ANYTHING });
        match existing {
            // The users of a `val` that is corrected may well have to be corrected too.
            Some(interface) => project.view(interface).try_edit(edit, accepts).is_ok(),
            None => project.try_edit(&[(&name, edit)], accepts).is_ok(),
        }
    };
    let edits =
        attempts.into_iter().filter(|it| it.iter().any(|it| !it.text.is_empty())).find(is_sound)?;
    Some(InterfaceChange { title, name: name.clone(), file: existing, edits })
}

/// Whether a file has something that a declaration in an interface must repeat, and that a printed
/// signature leaves out.
fn has_unprinted_parts(source: &Source) -> bool {
    const ATTRIBUTES: [&str; 3] = ["unboxed", "untagged", "noalloc"];
    let has_word = |word| source.text().contains(word);
    (ATTRIBUTES.into_iter().any(has_word) || has_word("deriving"))
        && source.tree().descendants_with_tokens().filter_map(|it| it.into_token()).any(|token| {
            match token.kind() {
                SyntaxKind::Attribute => ATTRIBUTES.iter().any(|it| token.text().contains(it)),
                kind => kind == SyntaxKind::Deriving,
            }
        })
}

/// Whether a printed item says all that OCaml needs. What is not checked is printed as `_`.
fn is_writable(item: &SyntaxNode, has_unprinted_parts: bool) -> bool {
    item.descendants_with_tokens().all(|it| match it.kind() {
        SyntaxKind::Underscore => it.parent().is_some_and(|it| {
            matches!(it.kind(), SyntaxKind::TypeParameter | SyntaxKind::FunctorParameter)
        }),
        SyntaxKind::TypeKw | SyntaxKind::ExternalKw => !has_unprinted_parts,
        _ => true,
    })
}

/// The places in the `interface` that the implementation does not match.
fn mismatches(project: &Project, file: FileId, interface: FileId) -> Vec<TextRange> {
    let all = project
        .view(file)
        .diagnostics()
        .into_iter()
        .filter(|it| it.code == Code::SignatureMismatch);
    all.flat_map(|it| it.related)
        .filter(|it| it.location.file == interface)
        .map(|it| it.location.range)
        .collect()
}

struct Update<'a> {
    old: &'a Source,
    wrong: Vec<TextRange>,
    only: Option<&'a (SyntaxKind, String)>,
    is_writable: &'a dyn Fn(&SyntaxNode) -> bool,
}

/// Where a new item goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Placement {
    /// Before the item that follows it in the implementation.
    InOrder,
    AtTheEnd,
}

impl Update<'_> {
    /// `None` if an item that has to be written cannot be.
    fn edits(&self, inferred: &SyntaxNode, placement: Placement) -> Option<Vec<TextEdit>> {
        let text = self.old.text();
        let line = line_break(text);
        let items: Vec<_> =
            self.old.tree().children().filter_map(|it| Some((declared_name(&it)?, it))).collect();
        let (mut edits, mut new) = (Vec::new(), String::new());
        for item in inferred.children() {
            let Some(name) = declared_name(&item) else { continue };
            let is_wanted = self.only.is_none_or(|it| *it == name);
            let Some((_, old)) = items.iter().find(|(it, _)| *it == name) else {
                if is_wanted {
                    // A blank line keeps a doc comment from being taken as the new item's.
                    new += &format!("{}{line}{line}", self.written(&item)?);
                }
                continue;
            };
            let range = old.text_range();
            if placement == Placement::InOrder && !new.is_empty() {
                edits.push(insert(
                    cursor::with_comments(self.old, range).start(),
                    std::mem::take(&mut new),
                ));
            }
            if is_wanted {
                self.correct(old, &item, &mut edits)?;
            }
        }
        if !new.is_empty() {
            let end = TextRange::new(TextSize::of(text.trim_end()), TextSize::of(text));
            let gap = if text.trim().is_empty() { String::new() } else { line.repeat(2) };
            edits.push(replace(end, format!("{gap}{}{line}", new.trim_end())));
        }
        edits.sort_by_key(|it| (it.range.start(), it.range.end()));
        Some(edits)
    }

    /// Corrects an `old` item if it is wrong. In a module only the wrong members change, so the
    /// others stay as hidden or as abstract as they are.
    fn correct(&self, old: &SyntaxNode, new: &SyntaxNode, edits: &mut Vec<TextEdit>) -> Option<()> {
        if !self.wrong.iter().any(|it| old.text_range().contains_range(*it)) {
            return Some(());
        }
        if let Some((old, new)) = members(old).zip(members(new)) {
            return old.children().try_for_each(|old| {
                let namesake = new.children().find(|it| declared_name(it) == declared_name(&old));
                namesake.map_or(Some(()), |new| self.correct(&old, &new, edits))
            });
        }
        if old.descendants_with_tokens().any(|it| it.kind() == SyntaxKind::Comment) {
            return None;
        }
        edits.push(replace(old.text_range(), self.written(new)?));
        Some(())
    }

    fn written(&self, item: &SyntaxNode) -> Option<String> {
        (self.is_writable)(item)
            .then(|| item.to_string().replace('\n', line_break(self.old.text())))
    }
}

/// The `sig … end` of a module, or of a functor's result.
fn members(item: &SyntaxNode) -> Option<SyntaxNode> {
    let mut parts = std::iter::successors(Some(item.clone()), SyntaxNode::last_child);
    parts
        .find(|it| it.kind() == SyntaxKind::SigModuleType)
        .filter(|_| item.kind() == SyntaxKind::ModuleItem)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(marked: &str, expected: &str) {
        let Fixture { project, file, cursor } = Fixture::new(marked);
        let change = if cursor == 0.into() {
            update(&project, file)
        } else {
            update_item(&project, file, cursor)
        };
        let text = change.and_then(|it| {
            TextEdit::apply(it.file.map_or("", |it| project.source(it).unwrap().text()), &it.edits)
        });
        assert_eq!(text.as_deref().unwrap_or("-"), expected);
    }

    #[test]
    fn a_new_interface_is_the_signature() {
        check("$type t = A let f A = 1", "type t = A\nval f : t -> int\n");
        check("$let n = 1 + true", "-");
        check("$let r = ref []", "-");
    }

    #[test]
    fn advanced_types_are_written_as_they_are_declared() {
        for declaration in [
            "type _ t = I : int t | E : 'a * ('a -> int) -> int t",
            "type +'a t = 'a list constraint 'a = int",
            "type t = [ `A of t | `B ]",
            "module type S = sig type t end\ntype p = (module S with type t = int)",
        ] {
            check(&format!("${declaration}"), &format!("{declaration}\n"));
        }
        check("$module rec A : sig type t end = A", "module rec A : sig type t end\n");
        check("$let f `A = `B", "val f : [< `A ] -> [> `B ]\n");
    }

    #[test]
    fn an_update_keeps_comments_and_abstract_types() {
        check(
            "$type t = int type u = U let a : t = 1 let b = U let c = 'c'\n--- main.mli\ntype t\n\n(** Bee. *)\nval b : int\n",
            "type t\n\ntype u = U\n\nval a : t\n\n(** Bee. *)\nval b : u\n\nval c : char\n",
        );
        check("$let a = 1\n--- main.mli\nval a : int", "-");
    }

    #[test]
    fn an_abstract_type_stays_where_it_was() {
        for (definition, old, new) in [
            ("a b = a + b", "int -> t", "int -> int -> t"),
            ("(_ : string) a = a + 1", "t -> int", "string -> t -> int"),
            ("a = a + 1", "string -> t -> t", "t -> t"),
            ("a = Some (a + 1)", "int -> t", "int -> t option"),
            ("a b = [a], b + 1", "'a -> 'a s * t", "'a -> int -> 'a s * t"),
            ("() = true", "unit -> t", "unit -> bool"),
        ] {
            let interface = |ty| format!("type t type 'a s val mk : {ty}");
            let program = format!("type t = int type 'a s = 'a list let $mk {definition}");
            check(&format!("{program}\n--- main.mli\n{}", interface(old)), &interface(new));
        }
        for (head, declared) in [("M", "M :"), ("M (X : sig end)", "M (X : sig end) :")] {
            let interface = |ty| format!("module {declared} sig type t val mk : {ty} end");
            let program =
                format!("$module {head} = struct type t = int let hidden = 0 let mk = (+) end");
            check(
                &format!("{program}\n--- main.mli\n{}", interface("int -> t")),
                &interface("int -> int -> t"),
            );
        }
    }

    #[test]
    fn nothing_is_written_that_would_not_compile() {
        for program in [
            "class c = object end",
            "let o = object end",
            "type t = A of int [@@unboxed]",
            "type 'a t = int constraint 'a = < m : int >",
            "external f : float -> float = \"a\" \"b\" [@@unboxed] [@@noalloc]",
        ] {
            check(&format!("${program}"), "-");
        }
        check("$let o = object end\n--- main.mli\n", "-");
        check("type t = A of int [@@unboxed] let $n = 1\n--- main.mli\n", "val n : int\n");
    }

    #[test]
    fn one_definition_can_be_added_or_corrected() {
        check(
            "let a = 1 let $b = 2 let c = 3\n--- main.mli\nval a : int",
            "val a : int\n\nval b : int\n",
        );
        check(
            "let $a = 1 let b = 2\n--- main.mli\nval a : bool (** A. *)",
            "val a : int (** A. *)",
        );
        check("let a = let $b = 2 in b let b = 1\n--- main.mli\nval a : int", "-");
    }
}
