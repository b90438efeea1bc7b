//! The core language: a small, untyped ML that is what an evaluator runs.
//!
//! Names are resolved, labels are gone, a module is a record and a functor is a function. Unless
//! it says otherwise, a term evaluates its parts from right to left, as `ocamlc` does.

mod data;
mod walk;
mod written;

use std::rc::Rc;

use hindsight_syntax::{TextRange, TextSize};

pub use self::data::{Constant, Form, Inspect, Shape, View};
pub use self::written::{Construct, DataType, Head, Type, Variant, VariantId, Written, standalone};
use crate::base::FileId;

/// A variable. No two in a program have the same id, so none hides another.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable {
    pub id: u32,
    /// Empty if the program's text does not name it.
    pub name: &'static str,
    /// Whether it is bound by a top-level statement, and so only once in a run.
    pub is_global: bool,
}

/// The name of one of a module's members.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Member {
    pub kind: MemberKind,
    pub name: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum MemberKind {
    Value,
    Module,
    /// An exception, or a constructor that `+=` adds.
    Constructor,
    Class,
}

/// A member of one of the standard library's files, such as `List.map`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct LibraryName {
    pub module: &'static str,
    pub member: Member,
}

/// Where a term is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub file: FileId,
    pub range: TextRange,
}

/// The same, with what `Match_failure` and `Assert_failure` say of it.
#[derive(Debug, Clone, Copy)]
pub struct Position {
    pub span: Span,
    pub file_name: &'static str,
    /// From 1.
    pub line: u32,
    /// In bytes, from 0.
    pub column: u32,
}

#[derive(Debug, Clone)]
pub enum Term {
    Constant(Constant),
    Variable(Variable),
    /// It has a span if the program names it, and none if it only comes with its module.
    Library(LibraryName, Option<Span>),
    /// A function that the evaluator has built in.
    Primitive(&'static str, usize),
    Function(Rc<Function>),
    Apply {
        function: Box<Term>,
        arguments: Vec<Term>,
        span: Span,
    },
    /// The statements in order, and then the result.
    Scope(Vec<Statement>, Box<Term>),
    /// The condition and the two branches.
    If(Box<[Term; 3]>, Span),
    /// The condition and the body.
    While(Box<[Term; 2]>, Span),
    For(Box<For>),
    Match(Box<Match>),
    /// A new tuple, record, array or module, or a constructor with its arguments.
    Block(Shape, Vec<Term>),
    /// The elements in front of a last tail, each joined by the constructor of this shape.
    List(Shape, Vec<Term>, Box<Term>),
    Field(Box<Term>, usize, Span),
    /// The record and the new value.
    SetField(Box<[Term; 2]>, usize, Span),
    Member(Box<Term>, Member, Span),
    Fail(Box<Failure>),
    /// Only a [`WrittenProgram`](crate::WrittenProgram) has these.
    Written(Box<Written>),
}

#[derive(Debug, Clone)]
pub enum Statement {
    Evaluate(Term),
    Bind(Variable, Term),
    Destructure(Box<(Pattern, Term, Position)>),
    Recursive(Vec<(Variable, Term)>),
}

#[derive(Debug, Clone)]
pub struct Function {
    /// Empty if it has none.
    pub name: &'static str,
    /// At least one. The body runs when all have their arguments.
    pub parameters: Vec<Parameter>,
    pub body: Term,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub struct Parameter {
    pub variable: Variable,
    pub label: Label,
}

/// Calls have their arguments in order already. Labels are kept to show calls as they are written,
/// and for the calls of methods, whose types are not known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Plain,
    Required(&'static str),
    /// Its argument is an option.
    Optional(&'static str),
    /// A parameter that the program's text does not show, such as a method's object.
    Hidden,
}

#[derive(Debug, Clone)]
pub struct For {
    pub counter: Variable,
    /// The first and the last value, which are evaluated in that order.
    pub bounds: [Term; 2],
    /// 1 or -1.
    pub step: i8,
    pub body: Term,
    pub span: Span,
}

/// `match`, and also `try`, which has `handlers` and no `cases`.
#[derive(Debug, Clone)]
pub struct Match {
    /// The parts of a tuple that is written here are evaluated from left to right, unless there are
    /// `handlers`.
    pub scrutinee: Term,
    /// If there are none, the result is the scrutinee's value.
    pub cases: Vec<Case>,
    /// The cases for an exception that the scrutinee raises.
    pub handlers: Vec<Case>,
    pub position: Position,
}

#[derive(Debug, Clone)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Term>,
    pub body: Term,
}

#[derive(Debug, Clone)]
pub enum Pattern {
    Any,
    /// `p as x`. A plain `x` is `_ as x`.
    Bind(Variable, Box<Pattern>),
    Constant(Constant),
    Range(u8, u8),
    /// A block of this shape, with just so many fields.
    Block(Shape, Vec<Pattern>),
    /// An exception, or a constructor that `+=` adds, with its arguments.
    Extension(Box<Term>, Vec<Pattern>),
    Or(Vec<Pattern>),
    /// Matches what the function makes of the value. That is how `lazy p` forces it.
    Through(Box<(Term, Pattern, Span)>),
    /// An annotation, a constructor or a record, in a [`WrittenProgram`](crate::WrittenProgram).
    Written(Construct, Vec<Pattern>),
}

/// A place where the run cannot go on.
#[derive(Debug, Clone)]
pub struct Failure {
    pub reason: Reason,
    pub position: Position,
}

#[derive(Debug, Clone)]
pub enum Reason {
    /// Raises `Assert_failure`. If the condition is a comparison, this is its operator, and the
    /// variables hold its two sides.
    Assertion(&'static str, Vec<(Variable, Span)>),
    /// `_`, with the variables in scope, innermost first.
    Hole(Vec<Variable>),
    /// Code that has an error, or that Hindsight cannot run, with a sentence that says why.
    Unrunnable(Rc<str>),
}

impl Span {
    /// The span of code that is in no file.
    pub const NOWHERE: Self =
        Self { file: FileId::of_library(0), range: TextRange::empty(TextSize::new(0)) };
}

impl Member {
    pub const fn value(name: &'static str) -> Self {
        Self { kind: MemberKind::Value, name }
    }
}

/// `~l` or `?l`, and nothing for a parameter with no label.
impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Required(name) => write!(f, "~{name}"),
            Self::Optional(name) => write!(f, "?{name}"),
            Self::Plain | Self::Hidden => Ok(()),
        }
    }
}

impl std::fmt::Display for LibraryName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.module {
            "Stdlib" => f.write_str(self.member.name),
            module => write!(f, "{module}.{}", self.member.name),
        }
    }
}

impl Term {
    pub const UNIT: Self = Self::Constant(Constant::UNIT);

    pub fn apply(self, arguments: Vec<Self>, span: Span) -> Self {
        match self {
            _ if arguments.is_empty() => self,
            // `(f a) b` evaluates its parts in the same order as `f a b`.
            Self::Apply { function, arguments: mut first, .. } => {
                first.extend(arguments);
                Self::Apply { function, arguments: first, span }
            }
            _ => Self::Apply { function: Box::new(self), arguments, span },
        }
    }

    pub fn written(construct: Construct, parts: Vec<Self>, span: Span) -> Self {
        Self::Written(Box::new(Written { construct, parts, span }))
    }

    /// This term, after the statements.
    pub fn after(self, statements: Vec<Statement>) -> Self {
        if statements.is_empty() { self } else { Self::Scope(statements, Box::new(self)) }
    }
}

impl Failure {
    pub fn is_unrunnable(&self) -> bool {
        matches!(self.reason, Reason::Unrunnable(_))
    }
}

impl Pattern {
    pub fn variable(variable: Variable) -> Self {
        Self::Bind(variable, Box::new(Self::Any))
    }
}
