//! Finds the files that a file does not use, but that may have what one of its unbound names meant.
//! A trial of a fix can then see them.

use std::rc::Rc;

use hindsight_syntax::{Source, SourceKind, SyntaxKind};
use itertools::Itertools;

use super::imports::{Interrupted, Walk};
use super::lookup::Target;
use super::{Host, Project};
use crate::base::{FileId, Name, Namespace, limits};
use crate::diagnose::{Code, OtherFiles, likeness};
use crate::types::{Binding, Entity, Key};

struct Search<'a> {
    file: FileId,
    host: &'a dyn Host,
    unbound: Vec<String>,
    /// How many more files may be read.
    files_left: usize,
    found: OtherFiles,
}

/// Why a module is looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Interest {
    /// Its name is like an unbound one.
    Name,
    /// It is built with the file, and so may declare an unbound name.
    Members,
}

impl Project {
    pub(super) fn find_other_files(
        &mut self,
        file: FileId,
        host: &dyn Host,
    ) -> Result<(), Interrupted> {
        let Some(document) = self.documents.get(&file).filter(|_| !file.is_library()) else {
            return Ok(());
        };
        let unbound = document.problems().filter(|it| it.diagnostic.code == Code::UnboundName);
        let written = unbound.map(|it| &document.source.text()[it.diagnostic.range]);
        let unbound: Vec<String> = (written.flat_map(|it| it.split('.')).unique())
            .take(limits::SEARCHED_NAMES)
            .map(String::from)
            .collect();
        let modules = if unbound.is_empty() { vec![] } else { host.other_modules(&document.name) };

        let (files_left, found) = (limits::SEARCHED_FILES, OtherFiles::default());
        let mut search = Search { file, host, unbound, files_left, found };
        for module in modules {
            let name = Name::new(&module.name);
            search.found.hiding.extend(module.hides.map(|library| (name, Name::new(&library))));
            if let Some(interest) = search.interest(name, module.is_built_together) {
                self.add_other(&mut search, Key::Name(Namespace::Module, name), interest)?;
            }
        }
        self.add_implemented(&mut search);
        if let Some(document) = self.documents.get_mut(&file) {
            document.definitions.set_other_files(search.found);
        }
        Ok(())
    }

    /// Looks behind each interface that the file uses, which may not list a name that is defined there.
    fn add_implemented(&self, search: &mut Search) {
        let used = self.links.get(&search.file).filter(|_| !search.unbound.is_empty());
        let interfaces = used.iter().flat_map(|it| &it.uses).filter(|it| !it.is_library());
        for stem in interfaces
            .filter_map(|&it| self.name(it)?.strip_suffix(".mli"))
            .take(limits::SEARCHED_FILES)
        {
            let name = format!("{stem}.ml");
            let known =
                self.file(&name).filter(|&it| it != search.file).and_then(|it| self.source(it));
            let text = known.map(|it| it.text().to_owned()).or_else(|| search.host.read(&name));
            let Some(text) = text.filter(|text| {
                self.file(&name) != Some(search.file)
                    && search.unbound.iter().any(|it| has_word(text, it))
            }) else {
                continue;
            };
            let base = Name::new(stem.rsplit('/').next().unwrap_or(stem));
            let defined = top_level_names(&text).filter(|it| search.unbound.contains(it));
            search.found.implemented.extend(defined.map(|it| (Name::new(&it), base)));
        }
    }

    /// Adds what `key` stands for and, if that only lists the files of a library, those too.
    fn add_other(
        &mut self,
        search: &mut Search,
        key: Key,
        interest: Interest,
    ) -> Result<(), Interrupted> {
        if search.files_left == 0 {
            return Ok(());
        }
        let binding = match self.target(search.file, key, search.host) {
            Target::File(other) => self.other_file(search, other, interest)?,
            Target::Ready(binding) => binding,
        };
        let Some(binding) = binding else { return Ok(()) };
        self.add_listed_files(search, &binding, interest)?;
        search.found.bindings.push((key, binding));
        Ok(())
    }

    fn add_listed_files(
        &mut self,
        search: &mut Search,
        list: &Binding,
        interest: Interest,
    ) -> Result<(), Interrupted> {
        let Some(members) = list.module().and_then(|it| it.signature()) else { return Ok(()) };
        for member in members.bindings() {
            if let (Entity::File(module), Some((_, name))) = (&member.entity, member.name()) {
                let interest = search.interest(name, false).unwrap_or(interest);
                self.add_other(search, Key::File(module.file_name), interest)?;
            }
        }
        Ok(())
    }

    /// The module that `other` is, unless it is of no use, or the file could not use it without a cycle.
    fn other_file(
        &mut self,
        search: &mut Search,
        other: FileId,
        interest: Interest,
    ) -> Result<Option<Rc<Binding>>, Interrupted> {
        search.files_left -= 1;
        let text = self.source(other).map_or("", |it| it.text());
        if interest == Interest::Members && !search.unbound.iter().any(|it| has_word(text, it)) {
            return Ok(None);
        }
        let mut walk = Walk::new(search.host);
        self.visit(other, &mut walk)?;
        let document = self.documents.get(&other).filter(|it| it.source.is_parsed());
        Ok(document.filter(|_| !walk.has_reached(search.file)).map(|it| it.binding()))
    }
}

impl Search<'_> {
    fn interest(&self, module: Name, is_built_together: bool) -> Option<Interest> {
        let is_like = |it: &String| {
            it.starts_with(char::is_uppercase) && likeness(it, module.as_str()).is_some()
        };
        match self.unbound.iter().any(is_like) {
            true => Some(Interest::Name),
            false => is_built_together.then_some(Interest::Members),
        }
    }
}

/// The values, types, constructors and fields that an implementation defines outside its modules.
fn top_level_names(text: &str) -> impl Iterator<Item = String> + use<> {
    use SyntaxKind::*;
    let items = Source::parse(text, SourceKind::Implementation).tree().children();
    let declarations = items.flat_map(|item| match item.kind() {
        LetItem => Vec::from_iter(item.children()),
        TypeItem | ExceptionItem => item
            .descendants()
            .filter(|it| matches!(it.kind(), TypeDeclaration | Variant | FieldDeclaration))
            .collect(),
        _ => Vec::new(),
    });
    declarations.filter_map(|it| {
        Some(it.children().find(|it| matches!(it.kind(), Name | NamePattern))?.to_string())
    })
}

fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    text.match_indices(word).any(|(at, _)| {
        !text[..at].ends_with(is_letter) && !text[at + word.len()..].starts_with(is_letter)
    })
}
