//! Rename. The renamed program is checked before any edit is given out: each name must still refer
//! to what it did.

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::{line_number, words};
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
    if target.kind == SymbolKind::TypeVariable {
        return type_variable_elsewhere(project, target, new);
    } else if is_local(project, target) {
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

/// In a class or the like, it is not known how far a type variable reaches. So there it can be
/// renamed only if the item has no other of either name.
fn type_variable_elsewhere(project: &Project, target: &Occurrence, new: &str) -> Option<Location> {
    let place = project
        .declaration(target.symbol)
        .filter(|it| !project.view(it.file).is_exact(it.range.start()))?;
    let (mut nodes, start) = cursor::nodes_at(project, place)?;
    let item =
        nodes.find(|it| it.parent().is_none_or(|it| it.kind().is_block()))?.text_range() + start;
    let known = project.view(place.file).occurrences(item);
    let named = words(&project.source(place.file)?.text()[item])
        .filter(|it| [target.name, new].contains(&it.1));
    let mut ranges = named.map(|(range, _)| range + item.start());
    let range = ranges
        .find(|&range| !known.iter().any(|it| it.range == range && it.symbol == target.symbol))?;
    Some(Location { range, ..place })
}

fn unknown_use(
    project: &Project,
    target: &Occurrence,
    Location { file, range }: Location,
) -> Refusal {
    let text = project.source(file).map_or("", Source::text);
    let line = line_number(text, range.start());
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
