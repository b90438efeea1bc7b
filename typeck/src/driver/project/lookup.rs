//! Asks the host where each import of a file comes from, and reads the file that it names.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Project;
use crate::base::{FileId, Name, Namespace};
use crate::driver::document::module_name;
use crate::driver::{Host, Provider, Wanted, library};
use crate::types::{Binding, BindingKind, Entity, Key, Module, Path, Root};

/// In the order in which they are tried. Other files see a module's interface, if it has one.
const EXTENSIONS: [&str; 5] = ["mli", "ml", "hml", "mly", "mll"];

/// The most names of missing files that are kept. Each letter of a module's name that is typed adds some.
const ABSENT_FILES: usize = 10_000;

/// How one file is linked to others.
#[derive(Default)]
pub(super) struct Links {
    /// Whether the file has the host's latest settings.
    is_configured: bool,
    answers: FxHashMap<Key, Rc<Provider>>,
    interface: Option<Rc<Provider>>,
    /// The files that it used when it was last checked.
    pub(super) uses: Vec<FileId>,
}

impl Links {
    pub(super) fn forget_answers(&mut self) {
        *self = Self { uses: std::mem::take(&mut self.uses), ..Self::default() };
    }

    pub(super) fn keep_answers(&mut self, is_needed: impl Fn(Key) -> bool) {
        self.answers.retain(|&key, _| is_needed(key));
    }

    /// What the host answered, if it was asked.
    pub(super) fn answer(&self, wanted: Wanted) -> Option<&Provider> {
        let answer = |key: fn(Name) -> Key, text| self.answers.get(&key(Name::new(text)));
        Some(match wanted {
            Wanted::Module(name) => answer(|it| Key::Name(Namespace::Module, it), name)?,
            Wanted::Interface => self.interface.as_ref()?,
            Wanted::Script(path) => {
                answer(Key::Script, path).or(answer(Key::ScriptModule, path))?
            }
            Wanted::Libraries(names) => answer(Key::Libraries, names)?,
        })
    }
}

/// What an import turns out to be.
pub(super) enum Target {
    /// A file that has to be checked first.
    File(FileId),
    Ready(Option<Rc<Binding>>),
}

impl Project {
    /// Gives a file the host's settings for it, unless it has them.
    pub(super) fn configure(&mut self, file: FileId, host: &dyn Host) {
        if let Some(document) = self.documents.get_mut(&file)
            && !std::mem::replace(&mut self.links.entry(file).or_default().is_configured, true)
        {
            document.configure(host.settings(&document.name), host);
        }
    }

    pub(super) fn target(&mut self, file: FileId, key: Key, host: &dyn Host) -> Target {
        let Some(provider) = self.provider(file, key, host) else { return Target::Ready(None) };
        let Some(written) = key.imported_name() else { return Target::Ready(None) };
        let is_module = matches!(key, Key::Name(..));
        let name = if is_module { written } else { module_name(written.as_str()) };
        let found = match &*provider {
            // An installed library's files are read only when something in them is needed.
            Provider::File(file_name) if is_module && file.is_installed() => {
                return Target::Ready(Some(Binding::of_unread_file(name, file_name)));
            }
            Provider::Nothing if is_module && file.is_installed() => {
                return Target::Ready(library::unread_module(name));
            }
            Provider::File(file_name) => self.read(file_name, host).ok_or_else(|| {
                let base_name = file_name.rsplit('/').next().unwrap_or_default();
                let hint = format!("`{base_name}` cannot be read, so its uses are not checked");
                Some(Binding::of_module(name, Entity::Unreadable(Name::new(&hint))))
            }),
            Provider::Folder if is_module && self.module_of(file) == Some(name) => Err(None),
            Provider::Folder if is_module => {
                self.first_of(file, name, &EXTENSIONS, host).ok_or(None)
            }
            Provider::Folder if !matches!(key, Key::Libraries(_)) => {
                self.read(&in_folder_of(self.name(file), written.as_str()), host).ok_or(None)
            }
            other => Err(unread_binding(name, other)),
        };
        found.map_or_else(Target::Ready, Target::File)
    }

    fn provider(&mut self, file: FileId, key: Key, host: &dyn Host) -> Option<Rc<Provider>> {
        let from = &self.documents.get(&file)?.name;
        let text = key.imported_name()?.as_str();
        let ask = || match key {
            // In a definition with a syntax error, a lower-case word may be where a module's name
            // should be.
            Key::Name(..) if !text.starts_with(char::is_uppercase) => Provider::Nothing,
            Key::Name(..) => host.find(from, Wanted::Module(text)),
            Key::File(_) if text.starts_with(library::BUNDLED) => Provider::Nothing,
            Key::File(_) => Provider::File(text.into()),
            Key::Libraries(_) => host.find(from, Wanted::Libraries(text)),
            _ => host.find(from, Wanted::Script(text)),
        };
        let answers = &mut self.links.entry(file).or_default().answers;
        Some(answers.entry(key).or_insert_with(|| Rc::new(ask())).clone())
    }

    /// The `.mli` file of `file`, if it has one.
    pub(super) fn interface(&mut self, file: FileId, host: &dyn Host) -> Option<FileId> {
        let name = &self.documents.get(&file)?.name;
        let known = &mut self.links.entry(file).or_default().interface;
        let provider = known.get_or_insert_with(|| Rc::new(host.find(name, Wanted::Interface)));
        let module = module_name(name);
        match &*provider.clone() {
            Provider::File(file_name) => self.read(file_name, host),
            Provider::Folder => self.first_of(file, module, &["mli"], host),
            _ => None,
        }
    }

    /// The first file beside `file` that `module` can be in: `shape.ml` or `Shape.ml`, and so on.
    fn first_of(
        &mut self,
        file: FileId,
        module: Name,
        extensions: &[&str],
        host: &dyn Host,
    ) -> Option<FileId> {
        let mut lower = module.to_string();
        lower.get_mut(..1)?.make_ascii_lowercase();
        let mut names =
            extensions.iter().flat_map(|it| [format!("{lower}.{it}"), format!("{module}.{it}")]);
        names.find_map(|name| self.read(&in_folder_of(self.name(file), &name), host))
    }

    /// The file of this name, which the host is asked for unless it is known.
    pub(super) fn read(&mut self, file_name: &str, host: &dyn Host) -> Option<FileId> {
        if self.file(file_name).is_none() && !self.absent.contains(file_name) {
            match host.read(file_name) {
                Some(text) => _ = self.add(file_name, &text, host),
                None => {
                    if self.absent.len() >= ABSENT_FILES {
                        self.absent.clear();
                    }
                    self.absent.insert(file_name.into());
                }
            }
        }
        self.file(file_name)
    }
}

fn in_folder_of(file_name: Option<&str>, name: &str) -> String {
    match file_name.and_then(|it| it.rsplit_once('/')) {
        Some((folder, _)) => format!("{folder}/{name}"),
        None => name.into(),
    }
}

/// A binding of `name` to what `provider` gives, made without reading any file.
fn unread_binding(name: Name, provider: &Provider) -> Option<Rc<Binding>> {
    let entity = match provider {
        Provider::Folder | Provider::Nothing => return None,
        Provider::File(file_name) => return Some(Binding::of_unread_file(name, file_name)),
        Provider::Unreadable(hint) => Entity::Unreadable(Name::new(hint)),
        Provider::OutOfReach(message) => Entity::OutOfReach(Name::new(message)),
        Provider::Group { name: group, members } => {
            let members = members.iter().filter_map(|(name, provider)| {
                Some(unread_binding(Name::new(name), provider)?.with_kind(BindingKind::Included))
            });
            let path = Path::of_file(Root::File(Name::new(group)), group);
            Entity::Module(Module::structure(path, members))
        }
    };
    Some(Binding::of_module(name, entity))
}
