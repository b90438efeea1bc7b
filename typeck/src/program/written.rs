//! A program that is to be shown step by step. It keeps the constructs that the core language would
//! translate away, and the declared types against which a run can check its values.

use std::rc::Rc;

use super::{Label, Position, Span, Term};

/// A construct as the program's text has it.
#[derive(Debug, Clone)]
pub struct Written {
    pub construct: Construct,
    pub parts: Vec<Term>,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum Construct {
    And,
    Or,
    /// `x |> f`
    Pipe,
    /// An `if` with no `else`.
    IfThen,
    Assert(Position),
    Annotated(Type),
    /// An argument of a call. An optional one is an option, and a default is [`Label::Hidden`].
    Labelled(Label),
    /// A record, or a constructor with as many arguments as it is written with.
    Data(VariantId),
    /// An exception's constructor, and then its arguments, which have to have these types.
    Exception(Rc<[Type]>),
    List,
    /// A record, and then new values for the fields with these indexes, in their order.
    With(VariantId, Rc<[usize]>),
    Field(VariantId, usize),
    SetField(VariantId, usize),
}

/// A type, with no abbreviations.
#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    Variable(u32),
    /// Any type, such as the `_` of an annotation.
    Any,
    /// One whose values cannot be told from others, or made. It agrees with every type.
    Abstract,
    Apply(Head, Rc<[Type]>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Int,
    Float,
    Char,
    String,
    Array,
    /// `exn`, or any other extensible type.
    Exception,
    Arrow,
    Tuple,
    /// An index into a program's [`DataType`]s.
    Data(usize),
}

/// A variant type, or a record type, which has one variant with no name.
#[derive(Debug, Clone)]
pub struct DataType {
    pub name: &'static str,
    /// What goes before its constructors and fields, such as `Shape.`.
    pub qualifier: String,
    pub parameter_count: usize,
    /// Whether the library's own code makes values of it.
    pub is_library: bool,
    pub variants: Vec<Variant>,
}

#[derive(Debug, Clone)]
pub struct Variant {
    pub name: &'static str,
    /// Their variables are the parameters of the type.
    pub arguments: Rc<[Type]>,
    /// For a record, the name of each argument.
    pub fields: Rc<[&'static str]>,
    pub is_mutable: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct VariantId {
    pub ty: usize,
    pub index: usize,
}

/// A name as it is written where it stands alone: `x`, or `( + )` for an operator.
pub fn standalone(name: &str) -> String {
    crate::base::Name::new(name).standalone()
}

impl Type {
    pub fn constant(head: Head) -> Self {
        Self::Apply(head, Rc::default())
    }
}

impl DataType {
    /// Every program has these types, at these indexes.
    pub const BOOL: usize = 0;
    pub const UNIT: usize = 1;
    pub const LIST: usize = 2;
    pub const OPTION: usize = 3;
}
