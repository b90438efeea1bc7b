//! Finds the files that a file does not use, but that may have what one of its unbound names meant.
//! A trial of a fix can then see them.

use std::rc::Rc;

use hindsight_syntax::text::is_word;
use hindsight_syntax::{Source, SourceKind, SyntaxKind, TextRange};
use itertools::Itertools;

use super::imports::{Interrupted, Walk};
use super::lookup::Target;
use super::{Host, Project};
use crate::base::{FileId, Name, Namespace, limits};
use crate::diagnose::{Code, OtherFiles, likeness};
use crate::driver::module_of;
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
        let (text, problems) = (document.source.text(), document.problems());
        let ranges = problems
            .filter(|it| it.diagnostic.code == Code::UnboundName)
            .map(|it| it.diagnostic.range);
        let ranges = Vec::from_iter(ranges);
        let with_module = |range: &TextRange| {
            let module =
                text[..range.start().into()].strip_suffix('.')?.rsplit(|it| !is_word(it)).next()?;
            Some((module.to_owned(), text[*range].to_owned()))
        };
        let qualified = Vec::from_iter(
            ranges.iter().filter_map(with_module).unique().take(limits::SEARCHED_NAMES),
        );
        let written = ranges.iter().map(|&it| &text[it]);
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
        for (module, name) in qualified {
            self.add_implemented(&mut search, &module, &name);
        }
        if let Some(document) = self.documents.get_mut(&file) {
            document.definitions.set_other_files(search.found);
        }
        Ok(())
    }

    /// For an unbound `M.x`, looks behind the interface of `M`, which may not list an `x` that is defined there.
    fn add_implemented(&self, search: &mut Search, module: &str, name: &str) -> Option<()> {
        let mut used = self.links.get(&search.file)?.uses.iter().filter(|it| !it.is_library());
        let &interface =
            used.find(|&&it| self.name(it).is_some_and(|it| module_of(it) == module))?;
        let stem = self.name(interface)?.strip_suffix(".mli")?;
        let text_of = |name: &String| match self.file(name) {
            Some(known) => Some(self.source(known)?.text().to_owned()),
            None => search.host.read(name),
        };
        let text = self.implementation_names(interface).iter().find_map(text_of)?;
        (has_word(&text, name) && top_level_names(&text).any(|it| it == name)).then_some(())?;
        search.found.implemented.push((Name::new(name), Name::new(stem.rsplit('/').next()?)));
        Some(())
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
