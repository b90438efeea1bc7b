//! Values, as 64-bit words.
//!
//! | low bits | the rest |
//! | --- | --- |
//! | `1` | an integer of 63 bits |
//! | `10` | a character or a constant constructor: its number above bit 32, and below that which [name](Descriptors) it has |
//! | `00` | the index of a block's [`Header`] in the heap |
//!
//! Every value says what it is. So one of the wrong shape is noticed, and any can be shown.

use hindsight_syntax::literal::IntKind;
use hindsight_typeck::program::{Constant, Form, Shape};
use rustc_hash::FxHashMap;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Value(pub(crate) u64);

impl Value {
    // In the order of `Descriptors::NAMES`.
    pub(crate) const UNIT: Self = Self::named(1, 0);
    pub(crate) const FALSE: Self = Self::named(2, 0);
    pub(crate) const TRUE: Self = Self::named(3, 1);
    pub(crate) const NIL: Self = Self::named(4, 0);
    pub(crate) const NONE: Self = Self::named(5, 0);
    /// In a module of the library, a member that has no code.
    pub(crate) const MISSING: Self = Self::named(6, 0);

    /// Keeps the low 63 bits.
    pub(crate) const fn int(number: i64) -> Self {
        Self((number as u64) << 1 | 1)
    }

    pub(crate) const fn size(number: usize) -> Self {
        Self::int(number as i64)
    }

    pub(crate) const fn bool(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    pub(crate) const fn char(byte: u8) -> Self {
        Self::named(0, byte as i32)
    }

    const fn named(name: u32, number: i32) -> Self {
        Self((number as u64) << 32 | (name as u64) << 2 | 2)
    }

    pub(crate) const fn block(index: usize) -> Self {
        Self((index as u64) << 2)
    }

    pub(crate) const fn is_block(self) -> bool {
        self.0 & 3 == 0
    }

    /// The index of a block. For any other value it is past the end of every heap, so one bounds
    /// check tests both.
    pub(crate) fn index(self) -> usize {
        usize::try_from(self.0.rotate_right(2)).unwrap_or(usize::MAX)
    }

    pub(crate) fn as_int(self) -> Option<i64> {
        (self.0 & 1 == 1).then_some(self.0 as i64 >> 1)
    }

    /// A negative integer gives an index that nothing has.
    pub(crate) fn as_index(self) -> Option<usize> {
        self.as_int().map(|it| usize::try_from(it).unwrap_or(usize::MAX))
    }

    /// One that a 32-bit address cannot hold gives a size that no memory has.
    pub(crate) fn as_size_below(self, limit: i64) -> Option<usize> {
        self.as_int().filter(|it| (0..limit).contains(it)).and(self.as_index())
    }

    pub(crate) fn as_char(self) -> Option<u8> {
        (self.0 as u32 == 2).then_some((self.0 >> 32) as u8)
    }

    /// The number that OCaml would keep for a value that is not a block.
    pub(crate) fn number(self) -> i64 {
        self.as_int().unwrap_or(self.0 as i64 >> 32)
    }
}

/// What a block is: a tag as in OCaml, and above it a descriptor. That is a [`Shape`] for data, and
/// the function for a closure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Kind(u32);

pub(crate) mod tag {
    /// Only in the stepper: a part of an argument that has not been chosen yet.
    pub(crate) const HOLE: u8 = 244;
    /// Only in the stepper: an integer that stands for something else, as a channel's number does.
    pub(crate) const BOXED: u8 = 245;
    pub(crate) const LAZY: u8 = 246;
    /// Its fields are the variables that it captures.
    pub(crate) const CLOSURE: u8 = 247;
    /// An object or an exception's constructor. Its second field is its id.
    pub(crate) const OBJECT: u8 = 248;
    /// A function, and some of its arguments.
    pub(crate) const PARTIAL: u8 = 249;
    /// A piece of the stack.
    pub(crate) const CONTINUATION: u8 = 250;
    /// During a collection, a block that has moved.
    pub(crate) const MOVED: u8 = 251;
    /// From here on, a block has no fields. A string has its length, and then its bytes.
    pub(crate) const STRING: u8 = 252;
    pub(crate) const FLOAT: u8 = 253;
    /// An `int32`, `int64` or `nativeint`.
    pub(crate) const WIDE_INT: u8 = 255;
}

impl Kind {
    // In the order of `Descriptors::default`.
    pub(crate) const TUPLE: Self = Self::new(0, 0);
    pub(crate) const ARRAY: Self = Self::new(1, 0);
    pub(crate) const CONS: Self = Self::new(2, 0);
    pub(crate) const SOME: Self = Self::new(3, 0);
    pub(crate) const EXTENSION: Self = Self::new(4, 0);
    pub(crate) const EXTENSION_CONSTRUCTOR: Self = Self::new(5, tag::OBJECT);
    pub(crate) const OBJECT: Self = Self::new(6, tag::OBJECT);
    pub(crate) const REFERENCE: Self = Self::new(7, 0);

    pub(crate) const PARTIAL: Self = Self::new(0, tag::PARTIAL);
    pub(crate) const CONTINUATION: Self = Self::new(0, tag::CONTINUATION);
    pub(crate) const STRING: Self = Self::new(0, tag::STRING);
    pub(crate) const FLOAT: Self = Self::new(0, tag::FLOAT);

    const WIDE_INTS: [IntKind; 3] = [IntKind::Int32, IntKind::Int64, IntKind::Native];

    pub(crate) const fn new(descriptor: u32, tag: u8) -> Self {
        Self(descriptor << 8 | tag as u32)
    }

    pub(crate) fn wide_int(kind: IntKind) -> Self {
        Self::new(
            Self::WIDE_INTS.iter().take_while(|&&it| it != kind).count() as u32,
            tag::WIDE_INT,
        )
    }

    pub(crate) fn as_wide_int(self) -> Option<IntKind> {
        Self::WIDE_INTS.get(self.descriptor()).copied().filter(|_| self.tag() == tag::WIDE_INT)
    }

    pub(crate) const fn tag(self) -> u8 {
        self.0 as u8
    }

    pub(crate) const fn descriptor(self) -> usize {
        (self.0 >> 8) as usize
    }

    pub(crate) const fn is_function(self) -> bool {
        matches!(self.tag(), tag::CLOSURE | tag::PARTIAL)
    }
}

/// The first word of a block: its kind, and how many fields it has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Header(pub(crate) u64);

impl Header {
    pub(crate) const FLOAT: Self = Self::new(Kind::FLOAT, 0);
    pub(crate) const STRING: Self = Self::new(Kind::STRING, 0);

    pub(crate) const fn new(kind: Kind, count: usize) -> Self {
        Self((kind.0 as u64) << 32 | count as u64)
    }

    pub(crate) const fn kind(self) -> Kind {
        Kind((self.0 >> 32) as u32)
    }

    pub(crate) const fn count(self) -> usize {
        self.0 as u32 as usize
    }
}

/// The names and shapes that values refer to by number. Equal ones have the same number.
pub(crate) struct Descriptors {
    /// Each is a constructor or a tag, but for the first, which stands for all characters.
    names: Vec<Constant>,
    name_numbers: FxHashMap<(&'static str, Option<u32>), u32>,
    shapes: Vec<Shape>,
    shape_numbers: FxHashMap<Shape, u32>,
}

impl Default for Descriptors {
    fn default() -> Self {
        let mut all = Self {
            names: vec![Constant::Char(0)],
            name_numbers: FxHashMap::default(),
            shapes: Vec::new(),
            shape_numbers: FxHashMap::default(),
        };
        Self::NAMES.iter().for_each(|it| _ = all.immediate(it));
        Self::SHAPES.iter().for_each(|it| _ = all.kind(it));
        all.kind(&Shape::of(Form::Record(["contents"].into())));
        all
    }
}

impl Descriptors {
    const NAMES: [Constant; 6] = [
        Constant::UNIT,
        Constant::FALSE,
        Constant::TRUE,
        Constant::NIL,
        Constant::NONE,
        Constant::Constructor("<missing>", 0),
    ];

    const SHAPES: [Shape; 7] = [
        Shape::TUPLE,
        Shape::ARRAY,
        Shape::CONS,
        Shape::SOME,
        Shape::of(Form::Extension),
        Shape::of(Form::ExtensionConstructor),
        Shape::of(Form::Object),
    ];

    /// The value of a constant that needs no block.
    pub(crate) fn immediate(&mut self, constant: &Constant) -> Option<Value> {
        let (key, number) = match *constant {
            Constant::Int(IntKind::Int, number) => return Some(Value::int(number)),
            Constant::Char(byte) => return Some(Value::char(byte)),
            Constant::Constructor(name, place) => ((name, Some(place)), place as i32),
            Constant::Tag(name) => ((name, None), Constant::hash_of_tag(name)),
            Constant::Int(..) | Constant::Float(_) | Constant::String(_) => return None,
        };
        let name = *self.name_numbers.entry(key).or_insert_with(|| {
            self.names.push(constant.clone());
            self.names.len() as u32 - 1
        });
        Some(Value::named(name, number))
    }

    /// The constant that a value is, unless it is a block.
    pub(crate) fn constant(&self, value: Value) -> Option<Constant> {
        let named = || self.names.get((value.0 as u32 >> 2) as usize).filter(|_| !value.is_block());
        (value.as_int().map(Constant::int))
            .or_else(|| value.as_char().map(Constant::Char))
            .or_else(|| named().cloned())
    }

    /// A constant constructor that is told from any other of the same name.
    pub(crate) fn distinct_constructor(&mut self, name: &'static str, place: u32) -> Value {
        self.names.push(Constant::Constructor(name, place));
        Value::named(self.names.len() as u32 - 1, place as i32)
    }

    /// The same for a record, or a constructor with arguments.
    pub(crate) fn distinct_kind(&mut self, shape: Shape) -> Kind {
        let kind = Kind::new(self.shapes.len() as u32, shape.tag.min(tag::HOLE - 1));
        self.shapes.push(shape);
        kind
    }

    pub(crate) fn kind(&mut self, shape: &Shape) -> Kind {
        let number = self.shape_numbers.get(shape).copied().unwrap_or_else(|| {
            self.shapes.push(shape.clone());
            self.shape_numbers.insert(shape.clone(), self.shapes.len() as u32 - 1);
            self.shapes.len() as u32 - 1
        });
        let tag = match shape.form {
            Form::Lazy => tag::LAZY,
            Form::Object | Form::ExtensionConstructor => tag::OBJECT,
            // OCaml refuses a type with more constructors than there are such tags.
            _ => shape.tag.min(tag::LAZY - 1),
        };
        Kind::new(number, tag)
    }

    /// `None` for a function, a string or a number.
    pub(crate) fn shape(&self, kind: Kind) -> Option<&Shape> {
        self.shapes
            .get(kind.descriptor())
            .filter(|_| kind.tag() <= tag::LAZY || kind.tag() == tag::OBJECT)
    }
}
