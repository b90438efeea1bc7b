//! What values are made of, both in a program's text and while it runs.

use std::rc::Rc;

use hindsight_syntax::literal::IntKind;

use super::Member;

#[derive(Debug, Clone, PartialEq)]
pub enum Constant {
    Int(IntKind, i64),
    Float(f64),
    Char(u8),
    String(Rc<[u8]>),
    /// A constructor with no argument. The number is its place among those of its type.
    Constructor(&'static str, u32),
    /// `` `A ``
    Tag(&'static str),
}

/// What kind of block a value is. Values carry this, so they can be shown without their types.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Shape {
    pub form: Form,
    /// For a constructor, its place among those of its type that have arguments. Otherwise 0.
    pub tag: u8,
    /// Whether its type is one that the library keeps abstract.
    pub is_hidden: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Form {
    Tuple,
    Array,
    Record(Rc<[&'static str]>),
    Constructor(&'static str),
    /// `` `A x ``. The fields are `` `A `` and `x`.
    Tagged,
    /// An exception, or a constructor that `+=` adds. The fields are its full name and an id.
    ExtensionConstructor,
    /// One of those, and then its arguments.
    Extension,
    /// The first field is [`Shape::PENDING`] and the second a function, or the first is
    /// [`Shape::FORCED`] and the second the value.
    Lazy,
    Module(Rc<[Member]>),
    Object,
}

/// Reads the values of a running program. Each is known by a number, which is the same only for
/// the very same value.
pub trait Inspect {
    fn view(&self, value: u64) -> View<'_>;
}

pub enum View<'a> {
    Constant(Constant),
    Block(&'a Shape, &'a [u64]),
    Function,
    Abstract,
}

impl Constant {
    pub const UNIT: Self = Self::Constructor("()", 0);
    pub const FALSE: Self = Self::Constructor("false", 0);
    pub const TRUE: Self = Self::Constructor("true", 1);
    pub const NIL: Self = Self::Constructor("[]", 0);
    pub const NONE: Self = Self::Constructor("None", 0);

    pub const fn int(number: i64) -> Self {
        Self::Int(IntKind::Int, number)
    }

    pub fn string(text: &str) -> Self {
        Self::String(text.as_bytes().into())
    }

    /// The number that OCaml keeps for a tag. `compare` and `Hashtbl.hash` show it.
    pub fn hash_of_tag(name: &str) -> i32 {
        let add = |hash: i32, byte: u8| hash.wrapping_mul(223).wrapping_add(byte.into());
        (name.bytes().fold(0, add) << 1) >> 1
    }
}

impl Shape {
    pub const TUPLE: Self = Self::of(Form::Tuple);
    pub const ARRAY: Self = Self::of(Form::Array);
    pub const CONS: Self = Self::of(Form::Constructor("::"));
    pub const SOME: Self = Self::of(Form::Constructor("Some"));

    pub const PENDING: Constant = Constant::int(0);
    pub const FORCED: Constant = Constant::int(1);

    pub const fn of(form: Form) -> Self {
        Self { form, tag: 0, is_hidden: false }
    }
}
