//! What each name in scope stands for when the program runs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{call_library, names};
use crate::base::{Name, Namespace, Origin};
use crate::program::{
    Failure, Form, LibraryName, Member, MemberKind, Position, Reason, Shape, Span, Term, Variable,
};
use crate::types::{Key, Library, Signature};

/// How to get at a value or a module.
///
/// A module whose members are known is not built unless it is needed as a whole, as it is when a
/// functor is applied to it. So `M.x` is usually just a variable.
#[derive(Clone)]
pub(super) enum Access {
    Variable(Variable),
    Primitive(&'static str, usize),
    Structure(Rc<Structure>),
    /// A member of a module that is only known when the program runs.
    Member(Rc<Access>, Member),
    LibraryModule(&'static str),
    Library(LibraryName),
    InstanceVariable {
        object: Variable,
        slot: Variable,
    },
    /// The `super` of `inherit c as super`.
    Ancestor {
        object: Variable,
        methods: Variable,
    },
    /// It cannot be run, for this reason.
    Unavailable(Rc<str>),
}

pub(super) struct Structure {
    members: Vec<(Member, Access)>,
    /// Where the last member of each name is.
    index: FxHashMap<Member, usize>,
}

impl Access {
    pub(super) fn structure(members: Vec<(Member, Self)>) -> Self {
        let index = members.iter().enumerate().map(|(at, it)| (it.0, at)).collect();
        Self::Structure(Rc::new(Structure { members, index }))
    }

    pub(super) fn unavailable(why: impl Into<Rc<str>>) -> Self {
        Self::Unavailable(why.into())
    }

    pub(super) fn member(&self, member: Member) -> Option<Self> {
        Some(match self {
            Self::Structure(it) => it.members[*it.index.get(&member)?].1.clone(),
            &Self::LibraryModule(module) => Self::Library(LibraryName { module, member }),
            Self::Unavailable(_) => self.clone(),
            _ => Self::Member(Rc::new(self.clone()), member),
        })
    }

    /// The members that `signature` lists.
    pub(super) fn members(&self, signature: &Signature) -> Vec<(Member, Self)> {
        let listed = signature.bindings().iter().filter_map(|it| names::member(it.key));
        listed.filter_map(|member| Some((member, self.member(member)?))).collect()
    }

    /// The same module with no more members than `signature` lists, if that is known in advance.
    pub(super) fn restricted_to(self, signature: &Signature) -> Self {
        match self {
            Self::Structure(_) | Self::LibraryModule(_) => Self::structure(self.members(signature)),
            _ => self,
        }
    }

    /// The term for a use at `span`.
    pub(super) fn term(&self, library: &dyn Library, span: Span) -> Term {
        match self {
            &Self::Variable(variable) | &Self::Ancestor { object: variable, .. } => {
                Term::Variable(variable)
            }
            &Self::Primitive(name, arity) => Term::Primitive(name, arity),
            Self::Structure(structure) => structure.term(library, span),
            Self::Member(module, member) => {
                Term::Member(Box::new(module.term(library, span)), *member, span)
            }
            Self::LibraryModule(name) => {
                let key = Key::Name(Namespace::Module, Name::new(name));
                let binding = library.search(key, &mut |_| true);
                let signature = binding.as_ref().and_then(|it| it.module()?.signature());
                Self::structure(signature.map(|it| self.members(it)).unwrap_or_default())
                    .term(library, span)
            }
            &Self::Library(name) => Term::Library(name, Some(span)),
            &Self::InstanceVariable { object, slot } => {
                call_library("Objects", "get", [object, slot].map(Term::Variable).into(), span)
            }
            Self::Unavailable(why) => Term::Fail(Box::new(Failure {
                reason: Reason::Unrunnable(why.clone()),
                position: Position { span, file_name: "", line: 0, column: 0 },
            })),
        }
    }
}

impl Structure {
    /// A member that cannot be run is no obstacle until it is used.
    fn term(&self, library: &dyn Library, span: Span) -> Term {
        let visible = self.members.iter().enumerate().filter(|(at, it)| self.index[&it.0] == *at);
        let field = |(_, (member, access)): (usize, &(Member, Access))| match access {
            Access::Unavailable(_) => None,
            Access::Library(name) => Some((*member, Term::Library(*name, None))),
            _ => Some((*member, access.term(library, span))),
        };
        let (members, fields): (Vec<_>, _) = visible.filter_map(field).unzip();
        Term::Block(Shape::of(Form::Module(members.into())), fields)
    }
}

#[derive(Default)]
pub(super) struct Environment {
    entries: Vec<Entry>,
    /// The positions of the entries that bind each name.
    positions: FxHashMap<Member, Vec<usize>>,
    /// The positions of the entries that open a module.
    opens: Vec<usize>,
}

enum Entry {
    Binding(Member, Access),
    Open(Access, Rc<Signature>),
}

/// A state of an [`Environment`] to go back to.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark(usize);

impl Environment {
    pub(super) fn mark(&self) -> Mark {
        Mark(self.entries.len())
    }

    /// Takes out all that came after `mark`, and returns the names that were bound, in order.
    pub(super) fn leave(&mut self, mark: Mark) -> Vec<(Member, Access)> {
        let bindings = self.entries.drain(mark.0..).filter_map(|entry| match entry {
            Entry::Binding(member, access) => {
                self.positions.get_mut(&member).map(Vec::pop);
                Some((member, access))
            }
            Entry::Open(..) => self.opens.pop().and(None),
        });
        bindings.collect()
    }

    pub(super) fn bind(&mut self, member: Member, access: Access) {
        self.positions.entry(member).or_default().push(self.entries.len());
        self.entries.push(Entry::Binding(member, access));
    }

    pub(super) fn open(&mut self, module: Access, signature: Rc<Signature>) {
        self.opens.push(self.entries.len());
        self.entries.push(Entry::Open(module, signature));
    }

    /// What a name stands for. The checker found it to be declared at `origin`, which tells whether
    /// an open module's member of that name is the one that is meant.
    pub(super) fn find(&self, member: Member, origin: Option<Origin>) -> Option<Access> {
        let bound = self.positions.get(&member).and_then(|it| it.last()).copied();
        let later_opens = self.opens.iter().rev().copied().take_while(|&at| Some(at) > bound);
        later_opens.chain(bound).find_map(|at| match &self.entries[at] {
            Entry::Binding(_, access) => Some(access.clone()),
            Entry::Open(module, signature) => {
                let is_meant = signature.find(names::key(member))?.origin == origin;
                module.member(member).filter(|_| is_meant)
            }
        })
    }

    /// Every name that is bound here or that an open module has, the latest first. Some come twice.
    pub(super) fn members(&self) -> Vec<Member> {
        let members = self.entries.iter().rev().flat_map(|entry| match entry {
            Entry::Binding(member, _) => vec![*member],
            Entry::Open(Access::LibraryModule(_), _) => Vec::new(),
            Entry::Open(module, signature) => {
                module.members(signature).iter().map(|it| it.0).collect()
            }
        });
        members.collect()
    }

    /// The variables that the program's text can name here, innermost first.
    pub(super) fn variables(&self) -> impl Iterator<Item = Variable> {
        self.entries.iter().enumerate().rev().filter_map(|(at, entry)| match entry {
            Entry::Binding(
                member @ Member { kind: MemberKind::Value, .. },
                Access::Variable(it),
            ) if self.positions[member].last() == Some(&at) => Some(*it),
            _ => None,
        })
    }
}
