//! Bindings, and the [`Scope`] in which a definition looks up those of earlier definitions.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::base::{Availability, DefinitionId, Name, Namespace, OcamlVersion, Origin, Slot};
use crate::types::{
    Constructor, Declaration, Field, Library, Module, ModuleType, Path, Root, Scheme, Type,
    TypeCon, Weak,
};

/// Something that a definition can look up, and so can depend on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Key {
    Name(Namespace, Name),
    /// Bound by opening a module that has an error. Such a module may have any name, so no name is
    /// reported as unbound after it.
    Anything,
    /// Bound by opening a module whose members are unknown. Any of them may hide a name of the
    /// standard library.
    HidesLibrary,
    /// Bound by a directive such as `#use`, which shows that the file is a script for the toplevel.
    Toplevel,
    /// Bound by each parameter of a functor: to [`Entity::Applicative`], unless the parameter is `()`.
    Functor,
    /// The module that the file of this name is. See [`Entity::File`].
    File(Name),
    /// All that the file of `#use "path"` puts in scope, as a structure.
    Script(Name),
    /// The module that the file of `#mod_use "path"` or `#load "path.cmo"` is.
    ScriptModule(Name),
    /// The modules of the libraries of `#require "names"` or `#load "name.cma"`, as a structure.
    Libraries(Name),
    /// Bound to its solution by the definition that solves it.
    Weak(Weak),
    /// What is left of the file's reserve of fuel. Each definition that uses some binds it again.
    Reserve,
    /// The path and parameters of the structure with this header.
    Header(Slot),
    /// The set of all names in scope. A definition that looks it up depends on every change.
    AllNames,
    /// The items of the structure with this header.
    Members(Slot),
}

/// Every use of a name hashes a key, so only the word that tells most keys apart is hashed.
impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Name(_, name) | Self::File(name) | Self::Script(name) => name.hash(state),
            Self::Weak(weak) => weak.hash(state),
            Self::Header(slot) | Self::Members(slot) => slot.hash(state),
            _ => {}
        }
    }
}

/// What one key is bound to, such as the scheme of a value, and where that was declared.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Binding {
    pub(crate) key: Key,
    pub(crate) entity: Entity,
    pub(crate) origin: Option<Origin>,
    pub(crate) kind: BindingKind,
}

/// What `inherit` takes from a class.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct ClassMembers {
    pub(crate) variables: Vec<Rc<Binding>>,
    /// The members that are known not to be virtual, or hidden by a class type.
    pub(crate) defined: Vec<MemberName>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum MemberName {
    Variable(Name),
    Method(Name),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Entity {
    Value(Value),
    Constructor(Constructor),
    Field(Field),
    Type(TypeCon),
    Module(Module),
    ModuleType(ModuleType),
    Solution(Type),
    /// The steps that are left.
    Reserve(usize),
    /// A class or a class type, with its members if they are known.
    Class(Option<Rc<ClassMembers>>),
    /// The module that another file is, which is read only when this name is used. So a library
    /// can list hundreds of modules, and a program pays only for those that it names.
    File(FileModule),
    /// A module that exists but cannot be read, with the hint that says why.
    Unreadable(Name),
    /// A module that the build does not show to this file, with the message that says so.
    OutOfReach(Name),
    /// Another file that depends on this one, with the modules on the cycle.
    Cyclic(Rc<[Name]>),
    /// See [`Key::Functor`].
    Applicative,
    Unknown,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct FileModule {
    pub(crate) file_name: Name,
    pub(crate) path: Path,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Value {
    pub(crate) scheme: Scheme,
    /// Whether the type was inferred from code with an error, so that a conflict with it is not
    /// reported.
    pub(crate) suppresses_errors: bool,
    /// In a file of a weaker system, the more general scheme that `hm` would give.
    pub(crate) in_hm: Option<Scheme>,
    /// In a build with `-strict-sequence`, the less general scheme that the compiler gives.
    pub(crate) if_strict: Option<Rc<Scheme>>,
    pub(crate) availability: Availability,
    /// For an `external`, what follows its `=`.
    pub(crate) primitives: Option<Box<str>>,
}

/// How a binding came into its structure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BindingKind {
    Declared,
    /// By `include`: it is part of the signature, and a later item may replace it.
    Included,
    /// By `open` and the like: it is in scope, but no part of the signature.
    Opened,
    /// An item that only some set-ups have: a library value that OCaml 4.13 lacks, or a parser's
    /// `Error`, which ocamlyacc lacks. It can be used, but so that a program written without it
    /// keeps its meaning, it hides nothing and no signature lists it or asks for it.
    Optional,
    /// Defined by a deriver, or the type that a class declares. It can be used, but no signature
    /// lists it or asks for it.
    Implied,
}

impl Key {
    /// If another file may bind this key, the name or path by which that file is found.
    pub(crate) fn imported_name(self) -> Option<Name> {
        match self {
            Self::Name(Namespace::Module, name)
            | Self::File(name)
            | Self::Script(name)
            | Self::ScriptModule(name)
            | Self::Libraries(name) => Some(name),
            _ => None,
        }
    }

    /// Whether a binding of this key is still visible after the structure that it is made in ends.
    pub(crate) fn is_global(self) -> bool {
        matches!(self, Self::Weak(_) | Self::Reserve)
    }
}

impl Value {
    pub(crate) fn unknown() -> Self {
        Self {
            scheme: Scheme { body: Type::Error },
            suppresses_errors: false,
            in_hm: None,
            if_strict: None,
            availability: Availability::Always,
            primitives: None,
        }
    }
}

impl Binding {
    /// A binding with no type, which only keeps its key from being reported as unbound.
    pub(crate) fn unknown(key: Key, kind: BindingKind) -> Rc<Self> {
        Rc::new(Self { key, entity: Entity::Unknown, origin: None, kind })
    }

    /// Binds `name` to the module that a file is, without reading the file.
    pub(crate) fn of_unread_file(name: Name, file_name: &str) -> Rc<Self> {
        let path = Path::of_file(Root::File(name), file_name);
        Self::of_module(name, Entity::File(FileModule { file_name: Name::new(file_name), path }))
    }

    /// A binding of a module's name that no text declares.
    pub(crate) fn of_module(name: Name, entity: Entity) -> Rc<Self> {
        let key = Key::Name(Namespace::Module, name);
        Rc::new(Self { key, entity, origin: None, kind: BindingKind::Opened })
    }

    pub(crate) fn with_kind(&self, kind: BindingKind) -> Rc<Self> {
        Rc::new(Self { kind, ..self.clone() })
    }

    pub(crate) fn name(&self) -> Option<(Namespace, Name)> {
        match self.key {
            Key::Name(namespace, name) => Some((namespace, name)),
            _ => None,
        }
    }

    pub(crate) fn value(&self) -> Option<&Value> {
        match &self.entity {
            Entity::Value(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn module(&self) -> Option<&Module> {
        match &self.entity {
            Entity::Module(module) => Some(module),
            _ => None,
        }
    }

    /// Whether a module that OCaml has compiled stores something for this item.
    pub(crate) fn takes_space(&self) -> bool {
        match &self.entity {
            Entity::Value(value) => value.primitives.is_none(),
            Entity::Module(module) => module.alias_of.is_none(),
            other => matches!(other, Entity::Constructor(_)),
        }
    }

    /// The declaration of a type, or of the type or exception that a constructor is of.
    pub(crate) fn declaration(&self) -> Option<Rc<Declaration>> {
        match &self.entity {
            Entity::Type(owner) | Entity::Constructor(Constructor { owner, .. }) => {
                Some(owner.declaration())
            }
            _ => None,
        }
    }

    /// The path of a type, a module or a module type.
    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.entity {
            Entity::Type(constructor) => Some(constructor.path()),
            Entity::Module(module) => Some(&module.path),
            Entity::File(module) => Some(&module.path),
            Entity::ModuleType(module_type) => Some(&module_type.path),
            _ => None,
        }
    }

    /// The path of the declaration that made the binding: for a constructor, of its type.
    pub(crate) fn declared_path(&self) -> Option<&Path> {
        match &self.entity {
            Entity::Constructor(Constructor { owner, .. }) | Entity::Field(Field { owner, .. }) => {
                Some(owner.path())
            }
            _ => self.path(),
        }
    }
}

/// The start of a structure whose items are definitions of their own.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Header {
    /// The path of the module.
    pub(crate) path: Path,
    /// The path under which its items declare their types.
    pub(crate) structure_path: Path,
    /// The parameters, if the module is a functor. `None` is the parameter `()`.
    pub(crate) parameters: Vec<Option<Module>>,
}

/// Everything outside a definition that it can see. The definition depends on whatever it looks up
/// here.
pub(crate) trait Scope {
    /// The innermost binding of `key` that `accept` takes.
    fn search(&self, key: Key, accept: &mut dyn FnMut(&Binding) -> bool) -> Option<Rc<Binding>>;

    /// As [`find`](Self::find), but it does not look for another file of that name. So printing a
    /// type never makes one file depend on another.
    fn find_without_files(&self, key: Key) -> Option<Rc<Binding>>;

    /// Every name of a namespace that is in scope, in no order and perhaps repeated.
    fn names(&self, namespace: Namespace) -> Vec<Name>;

    /// Where an earlier item of the same structure declares `key`, if one does.
    fn sibling(&self, key: Key) -> Option<Origin>;

    /// The path of the structure that the definition is in.
    fn structure_path(&self) -> Path;

    /// For the footer of a structure, its header and the bindings of its items.
    fn enclosed(&self) -> Option<(Header, Vec<Rc<Binding>>)>;

    /// Whether both definitions are in this file, and `first` comes first.
    fn precedes(&self, first: DefinitionId, second: DefinitionId) -> bool;

    /// The path of the file, as a module.
    fn file_path(&self) -> Path;

    /// The part of the standard library that the file sees.
    fn library(&self) -> &dyn Library;

    /// The user's version of OCaml, if that is known.
    fn ocaml_version(&self) -> Option<OcamlVersion>;

    fn find(&self, key: Key) -> Option<Rc<Binding>> {
        self.search(key, &mut |_| true)
    }

    /// The binding itself or, for an [`Entity::File`], the module that the file is.
    fn read_file(&self, binding: Rc<Binding>) -> Rc<Binding> {
        let Entity::File(module) = &binding.entity else { return binding };
        let unknown = || Binding::unknown(binding.key, binding.kind);
        self.find(Key::File(module.file_name)).unwrap_or_else(unknown)
    }
}
