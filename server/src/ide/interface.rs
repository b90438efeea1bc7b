//! Writes the `.mli` file of an implementation, or brings it up to date.

use hindsight_syntax::text::{insert, line_break, replace};
use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxNode, TextEdit, TextRange, TextSize};
use hindsight_typeck::{Accepts, Code, Diagnostic, FileId, Finding, Project};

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
    let (signature, base_name) = (project.view(file).signature(), name.rsplit('/').next()?);
    let old = existing.and_then(|it| project.source(it));
    let (title, attempts) = match (existing.zip(old), &only) {
        (None, _) => {
            (format!("Write `{base_name}`"), vec![vec![insert(TextSize::default(), signature)]])
        }
        (Some((interface, old)), _) => {
            let update =
                Update { old, wrong: mismatches(project, file, interface), only: only.as_ref() };
            let inferred = Source::parse(signature, SourceKind::Interface).tree();
            let title = only.as_ref().map_or(format!("Update `{base_name}`"), |(_, it)| {
                format!("Update `{it}` in `{base_name}`")
            });
            (
                title,
                [Placement::InOrder, Placement::AtTheEnd]
                    .map(|it| update.edits(&inferred, it))
                    .into(),
            )
        }
    };
    // The users of a `val` that is corrected may have to be corrected too.
    let new_problem = &|it: &Finding| {
        !it.is_error
            || existing.is_some_and(|interface| ![file, interface].contains(&it.place.file))
    };
    let is_sound = |edits: &Vec<TextEdit>| {
        project
            .try_edit(&[(&name, &edits[..].into())], Accepts { new_problem, ..Accepts::ANYTHING })
            .is_ok()
    };
    let edits =
        attempts.into_iter().filter(|it| it.iter().any(|it| !it.text.is_empty())).find(is_sound)?;
    Some(InterfaceChange { title, name: name.clone(), file: existing, edits })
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
}

/// Where a new item goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Placement {
    /// Before the item that follows it in the implementation.
    InOrder,
    AtTheEnd,
}

impl Update<'_> {
    fn edits(&self, inferred: &SyntaxNode, placement: Placement) -> Vec<TextEdit> {
        let text = self.old.text();
        let line = line_break(text);
        let items: Vec<_> =
            self.old.tree().children().filter_map(|it| Some((declared_name(&it)?, it))).collect();
        let (mut edits, mut new) = (Vec::new(), String::new());
        for item in inferred.children() {
            let Some(name) = declared_name(&item) else { continue };
            let (written, is_wanted) =
                (item.to_string().replace('\n', line), self.only.is_none_or(|it| *it == name));
            let Some((_, old)) = items.iter().find(|(it, _)| *it == name) else {
                if is_wanted {
                    // A blank line keeps a doc comment from being taken as the new item's.
                    new += &format!("{written}{line}{line}");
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
            let has_comment =
                old.descendants_with_tokens().any(|it| it.kind() == SyntaxKind::Comment);
            if is_wanted && !has_comment && self.wrong.iter().any(|it| range.contains_range(*it)) {
                edits.push(replace(range, written));
            }
        }
        if !new.is_empty() {
            let end = TextRange::new(TextSize::of(text.trim_end()), TextSize::of(text));
            let gap = if text.trim().is_empty() { String::new() } else { line.repeat(2) };
            edits.push(replace(end, format!("{gap}{}{line}", new.trim_end())));
        }
        edits.sort_by_key(|it| (it.range.start(), it.range.end()));
        edits
    }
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
    fn an_update_keeps_comments_and_abstract_types() {
        check(
            "$type t = int type u = U let a : t = 1 let b = U let c = 'c'\n--- main.mli\ntype t\n\n(** Bee. *)\nval b : int\n",
            "type t\n\ntype u = U\n\nval a : t\n\n(** Bee. *)\nval b : u\n\nval c : char\n",
        );
        check("$let a = 1\n--- main.mli\nval a : int", "-");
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
