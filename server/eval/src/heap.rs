//! The heap: one vector of words, which starts with the nursery, where new blocks are made.
//!
//! Making a block never starts a [collection](collect). If the nursery is full the block goes after
//! it, among the old ones, and the machine collects before its next instruction. So Rust code can
//! hold values without telling the collector.

mod collect;

use hindsight_syntax::literal::IntKind;
use hindsight_typeck::program::{Constant, Form, Inspect, Member, View};

pub(crate) use self::collect::Generation;
use crate::value::{Descriptors, Header, Kind, Value, tag};

/// In words. The first is a block with no fields, so that a word of zeros is a value.
pub(crate) const NURSERY: usize = 1 << 18;

pub(crate) struct Heap {
    pub(crate) words: Vec<u64>,
    /// The first free word of the nursery.
    pub(crate) top: usize,
    /// The fields of old blocks that may point into the nursery.
    pub(crate) remembered: Vec<usize>,
    /// The values that code refers to: constants, and the variables of the top level.
    pub(crate) globals: Vec<u64>,
    /// Those that have been set since the last collection.
    new_globals: Vec<u32>,
    pub(crate) descriptors: Descriptors,
    /// The length of `words` after the last collection. Later blocks may point into the nursery.
    settled: usize,
    /// The length at which the old blocks are collected too.
    next_full_collection: usize,
    /// In words.
    pub(crate) limit: usize,
}

/// Reads blocks. Each method gives `None` for a value of another shape.
pub(crate) trait Memory {
    fn header(&self, block: Value) -> Option<Header>;
    fn fields(&self, block: Value) -> Option<&[u64]>;
    /// Where a field is, among all words.
    fn address(&self, block: Value, field: usize) -> Option<usize>;
    fn float(&self, value: Value) -> Option<f64>;
    fn bytes(&self, string: Value) -> Option<&[u8]>;
    fn bytes_mut(&mut self, string: Value) -> Option<&mut [u8]>;

    /// The same for a field that is to be changed. Those of a continuation are frames of the stack,
    /// which the machine trusts.
    fn writable_address(&self, block: Value, field: usize) -> Option<usize> {
        self.address(block, field).filter(|_| self.kind(block) != Some(Kind::CONTINUATION))
    }

    fn kind(&self, block: Value) -> Option<Kind> {
        self.header(block).map(Header::kind)
    }

    /// The list of an object's methods.
    fn methods_of(&self, object: Value) -> Option<Value> {
        let is_object = self.kind(object) == Some(Kind::OBJECT);
        if is_object { self.fields(object)?.first().copied().map(Value) } else { None }
    }

    /// The name and the function of each method in such a list.
    fn methods(&self, mut list: Value) -> impl Iterator<Item = (Value, Value)> {
        std::iter::from_fn(move || {
            let &[pair, rest] = self.fields(list)? else { return None };
            let &[name, function] = self.fields(Value(pair))? else { return None };
            list = Value(rest);
            Some((Value(name), Value(function)))
        })
    }
}

impl Memory for [u64] {
    fn header(&self, block: Value) -> Option<Header> {
        self.get(block.index()).copied().map(Header)
    }

    fn fields(&self, block: Value) -> Option<&[u64]> {
        let (header, rest) = self.get(block.index()..)?.split_first()?;
        rest.get(..Header(*header).count())
    }

    fn address(&self, block: Value, field: usize) -> Option<usize> {
        (field < self.header(block)?.count()).then(|| block.index() + 1 + field)
    }

    fn float(&self, value: Value) -> Option<f64> {
        let &[header, bits] = self.get(value.index()..)?.first_chunk()?;
        (Header(header) == Header::FLOAT).then_some(f64::from_bits(bits))
    }

    fn bytes(&self, string: Value) -> Option<&[u8]> {
        let (&[header, length], rest) = self.get(string.index()..)?.split_first_chunk()?;
        let rest: &[u8] = bytemuck::cast_slice(rest);
        if Header(header) == Header::STRING { rest.get(..length as usize) } else { None }
    }

    fn bytes_mut(&mut self, string: Value) -> Option<&mut [u8]> {
        let (&mut [header, length], rest) =
            self.get_mut(string.index()..)?.split_first_chunk_mut()?;
        let rest: &mut [u8] = bytemuck::cast_slice_mut(rest);
        if Header(header) == Header::STRING { rest.get_mut(..length as usize) } else { None }
    }
}

pub(crate) fn is_young(value: Value) -> bool {
    value.index().wrapping_sub(1) < NURSERY - 1
}

/// Changes a field, and remembers it if an old block now points to a young one.
pub(crate) fn store(words: &mut [u64], remembered: &mut Vec<usize>, address: usize, value: Value) {
    let old = Value(std::mem::replace(&mut words[address], value.0));
    if address >= NURSERY && is_young(value) && !is_young(old) {
        remembered.push(address);
    }
}

impl Heap {
    pub(crate) fn new(limit_in_bytes: usize) -> Self {
        Self { words: vec![0; NURSERY], top: 1, ..Self::without_nursery(limit_in_bytes) }
    }

    /// A heap that must never be collected. Each new block goes at its end.
    pub(crate) fn without_nursery(limit_in_bytes: usize) -> Self {
        Self {
            words: vec![0],
            top: NURSERY,
            remembered: Vec::new(),
            globals: Vec::new(),
            new_globals: Vec::new(),
            descriptors: Descriptors::default(),
            settled: NURSERY,
            next_full_collection: 4 * NURSERY,
            limit: limit_in_bytes / 8,
        }
    }

    /// A block with `size` words after its header. The caller has to set them all.
    fn allocate(&mut self, header: Header, size: usize) -> (Value, &mut [u64]) {
        let mut start = self.top;
        if size < NURSERY - start {
            self.top += 1 + size;
        } else {
            start = self.words.len();
            self.words.resize(start + 1 + size, 0);
        }
        self.words[start] = header.0;
        (Value::block(start), &mut self.words[start + 1..][..size])
    }

    pub(crate) fn needs_collection(&self) -> bool {
        self.words.len() > self.settled || self.remembered.len() > NURSERY
    }

    pub(crate) fn block(&mut self, kind: Kind, fields: &[Value]) -> Value {
        let (block, words) = self.allocate(Header::new(kind, fields.len()), fields.len());
        words.iter_mut().zip(fields).for_each(|(word, field)| *word = field.0);
        block
    }

    /// A new block, and its fields. The caller has to give each a value.
    pub(crate) fn unfilled(&mut self, kind: Kind, count: usize) -> (Value, &mut [u64]) {
        self.allocate(Header::new(kind, count), count)
    }

    pub(crate) fn filled(&mut self, kind: Kind, count: usize, field: Value) -> Value {
        let (block, words) = self.allocate(Header::new(kind, count), count);
        words.fill(field.0);
        block
    }

    /// A new block whose fields are a copy of these words of the heap.
    pub(crate) fn copy_of(&mut self, kind: Kind, addresses: std::ops::Range<usize>) -> Value {
        let block = self.allocate(Header::new(kind, addresses.len()), addresses.len()).0;
        self.words.copy_within(addresses, block.index() + 1);
        block
    }

    pub(crate) fn float(&mut self, number: f64) -> Value {
        let (block, words) = self.allocate(Header::FLOAT, 1);
        words[0] = number.to_bits();
        block
    }

    /// An integer of any kind, which keeps as many of the low bits as it has.
    pub(crate) fn integer(&mut self, kind: IntKind, number: i64) -> Value {
        if kind == IntKind::Int {
            return Value::int(number);
        }
        let (block, words) = self.allocate(Header::new(Kind::wide_int(kind), 0), 1);
        words[0] = if kind == IntKind::Int32 { i64::from(number as i32) } else { number } as u64;
        block
    }

    pub(crate) fn as_integer(&self, value: Value) -> Option<(IntKind, i64)> {
        match value.as_int() {
            Some(number) => Some((IntKind::Int, number)),
            None => {
                Some((self.words.kind(value)?.as_wide_int()?, self.words[value.index() + 1] as i64))
            }
        }
    }

    /// A string of zeros.
    pub(crate) fn blank_string(&mut self, length: usize) -> (Value, &mut [u8]) {
        let (block, words) = self.allocate(Header::STRING, 1 + length.div_ceil(8));
        words.fill(0);
        words[0] = length as u64;
        (block, &mut bytemuck::cast_slice_mut(&mut words[1..])[..length])
    }

    pub(crate) fn string(&mut self, bytes: impl AsRef<[u8]>) -> Value {
        let (block, blank) = self.blank_string(bytes.as_ref().len());
        blank.copy_from_slice(bytes.as_ref());
        block
    }

    pub(crate) fn list(&mut self, elements: &[Value]) -> Value {
        elements.iter().rfold(Value::NIL, |tail, &head| self.block(Kind::CONS, &[head, tail]))
    }

    pub(crate) fn option(&mut self, value: Option<Value>) -> Value {
        value.map_or(Value::NONE, |it| self.block(Kind::SOME, &[it]))
    }

    pub(crate) fn constant(&mut self, constant: &Constant) -> Value {
        match *constant {
            Constant::Int(kind, number) => self.integer(kind, number),
            Constant::Float(number) => self.float(number),
            Constant::String(ref bytes) => self.string(bytes),
            _ => self.descriptors.immediate(constant).unwrap_or(Value::UNIT),
        }
    }

    pub(crate) fn field(&self, block: Value, field: usize) -> Option<Value> {
        Some(Value(self.words[self.words.address(block, field)?]))
    }

    pub(crate) fn store(&mut self, address: usize, value: Value) {
        store(&mut self.words, &mut self.remembered, address, value);
    }

    /// A function, and then each function that the last is a partial application of.
    pub(crate) fn applied_functions(&self, function: Value) -> impl Iterator<Item = Value> {
        let inner =
            |&it: &Value| self.field(it, 0).filter(|_| self.words.kind(it) == Some(Kind::PARTIAL));
        std::iter::successors(Some(function), inner).take(1000)
    }

    /// The kind of the closure that a call of this function comes to.
    pub(crate) fn closure_in(&self, function: Value) -> Option<Kind> {
        self.words
            .kind(self.applied_functions(function).last()?)
            .filter(|it| it.tag() == tag::CLOSURE)
    }

    /// Which field of a module has this name.
    pub(crate) fn position_of(&self, module: Value, member: Member) -> Option<usize> {
        match &self.descriptors.shape(self.words.kind(module)?)?.form {
            Form::Module(members) => members.iter().position(|&it| it == member),
            _ => None,
        }
    }

    pub(crate) fn add_global(&mut self, value: Value) -> u32 {
        self.globals.push(0);
        self.set_global(self.globals.len() as u32 - 1, value);
        self.globals.len() as u32 - 1
    }

    pub(crate) fn global(&self, index: u32) -> Value {
        Value(self.globals[index as usize])
    }

    pub(crate) fn set_global(&mut self, index: u32, value: Value) {
        self.globals[index as usize] = value.0;
        self.new_globals.push(index);
    }
}

impl Inspect for Heap {
    fn view(&self, value: u64) -> View<'_> {
        let value = Value(value);
        let Some(kind) = self.words.kind(value) else {
            return self.descriptors.constant(value).map_or(View::Abstract, View::Constant);
        };
        let constant = match kind.tag() {
            _ if kind.is_function() => return View::Function,
            tag::FLOAT => self.words.float(value).map(Constant::Float),
            tag::STRING => self.words.bytes(value).map(|it| Constant::String(it.into())),
            tag::WIDE_INT => {
                self.as_integer(value).map(|(kind, number)| Constant::Int(kind, number))
            }
            _ => None,
        };
        match (constant, self.descriptors.shape(kind).zip(self.words.fields(value))) {
            (Some(constant), _) => View::Constant(constant),
            (None, Some((shape, fields))) => View::Block(shape, fields),
            (None, None) => View::Abstract,
        }
    }
}
