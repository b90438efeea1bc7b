//! From a name in the text to the way to get at its value.

use super::Elaborate;
use super::environment::Access;
use crate::base::{FileId, Name, Namespace, Origin};
use crate::driver::module_of;
use crate::hir::{LongName, NameId, NodeId};
use crate::infer::Resolution;
use crate::program::{Member, MemberKind, Term, Variable};
use crate::types::{Entity, Key};

const NAMESPACES: [(MemberKind, Namespace); 4] = [
    (MemberKind::Value, Namespace::Value),
    (MemberKind::Module, Namespace::Module),
    (MemberKind::Constructor, Namespace::Exception),
    (MemberKind::Class, Namespace::Class),
];

pub(super) fn key(member: Member) -> Key {
    Key::Name(NAMESPACES[member.kind as usize].1, Name::new(member.name))
}

/// `None` for what a running program does not have, such as a type.
pub(super) fn member(key: Key) -> Option<Member> {
    let Key::Name(namespace, name) = key else { return None };
    let (kind, _) = NAMESPACES.into_iter().find(|it| it.1 == namespace)?;
    Some(Member { kind, name: name.as_str() })
}

impl Elaborate<'_> {
    pub(super) fn bind(&mut self, kind: MemberKind, name: NameId, access: Access) {
        self.program.environment.bind(Member { kind, name: self.body[name].as_str() }, access);
    }

    pub(super) fn bind_new(&mut self, kind: MemberKind, name: NameId) -> Variable {
        let variable = self.new_variable(self.body[name].as_str());
        self.bind(kind, name, Access::Variable(variable));
        variable
    }

    pub(super) fn term_of(&self, access: &Access, node: impl Into<NodeId>) -> Term {
        access.term(self.scope.library(), self.span(node))
    }

    pub(super) fn access(&self, kind: MemberKind, name: LongName) -> Access {
        let origin = self.facts.resolutions.get(name.last).and_then(|it| self.origin_of(it));
        self.access_declared_at(kind, name, origin)
    }

    fn origin_of(&self, resolution: &Resolution) -> Option<Origin> {
        match resolution {
            Resolution::Local(_) => None,
            _ => resolution.origin(Origin::of_file(self.document.id()).definition),
        }
    }

    pub(super) fn access_declared_at(
        &self,
        kind: MemberKind,
        name: LongName,
        origin: Option<Origin>,
    ) -> Access {
        let member = Member { kind, name: self.body[name.last].as_str() };
        let file = origin.map(|it| it.definition.file);
        let found = match (name.qualifiers().last(), file) {
            (_, Some(file)) if origin == Some(Origin::of_file(file)) => Some(self.file(file)),
            (Some(last), _) => {
                self.access(MemberKind::Module, LongName { last, ..name }).member(member)
            }
            (None, _) => self.program.environment.find(member, origin),
        };
        // What needs no `open`, such as `print_int`, is in no environment.
        let is_elsewhere = |it: &FileId| self.program.is_library || *it != self.document.id();
        let found = found.or_else(|| self.file(file.filter(is_elsewhere)?).member(member));
        found.unwrap_or_else(|| self.missing(name, origin))
    }

    fn missing(&self, name: LongName, origin: Option<Origin>) -> Access {
        let entity = self.facts.resolutions.get(name.last).and_then(|it| Some(&it.item()?.entity));
        let name = self.body.spell(name);
        Access::unavailable(match (entity, origin) {
            (Some(Entity::Unreadable(_)), _) | (None, None) => {
                format!("Hindsight does not have the code of `{name}`")
            }
            (_, Some(_)) => {
                format!("`{name}` is made by a preprocessor, which Hindsight does not run")
            }
            _ => format!("`{name}` cannot be used as a whole"),
        })
    }

    /// The module that a file is.
    fn file(&self, file: FileId) -> Access {
        let file_name = self.project.name(file).unwrap_or_default();
        let module = Name::new(&module_of(file_name)).as_str();
        if self.program.is_library || file.is_bundled() || file.is_installed() && module == "OUnit2"
        {
            return Access::LibraryModule(module);
        }
        let implementation = self.project.implementation(file);
        let known = implementation.and_then(|it| self.program.files.get(&it));
        known.cloned().unwrap_or_else(|| {
            Access::unavailable(match file_name.rsplit('.').next() {
                _ if file.is_installed() => {
                    format!(
                        "`{module}` is part of an installed library, which Hindsight cannot run"
                    )
                }
                Some("mll") => format!("`{module}` is a lexer that `ocamllex` has to generate"),
                Some("mly") => {
                    format!("`{module}` is a parser that `menhir` or `ocamlyacc` has to generate")
                }
                _ => format!("`{module}` has an interface, but no `.ml` file"),
            })
        })
    }
}
