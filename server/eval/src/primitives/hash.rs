//! `Hashtbl.hash`. A program can see the order of a table, so this gives OCaml's numbers: MurmurHash3
//! over the first parts of a value, breadth first, as OCaml would have laid it out.

use hindsight_syntax::literal::IntKind;
use hindsight_typeck::program::Form;
use smallvec::{SmallVec, smallvec};

use crate::heap::{Heap, Memory};
use crate::value::{Value, tag};

/// `meaningful` is the most numbers and strings to look at, and `total` the most parts of any kind.
pub(super) fn hash(
    heap: &Heap,
    value: Value,
    seed: u32,
    [mut meaningful, total]: [i64; 2],
    work: &mut usize,
) -> u32 {
    let total = usize::try_from(total).map_or(256, |it| it.min(256));
    let (mut hash, mut queue, mut next): (_, SmallVec<[u64; 32]>, _) =
        (Murmur(seed), smallvec![value.0], 0);
    while let Some(&word) = queue.get(next).filter(|_| meaningful > 0) {
        next += 1;
        let value = Value(word);
        let (Some(kind), Some(fields)) = (heap.words.kind(value), heap.words.fields(value)) else {
            hash.word(Value::int(value.number()).0 as i64);
            meaningful -= 1;
            continue;
        };
        let float = |word: &u64| heap.words.float(Value(*word));
        match (kind.tag(), fields) {
            (tag::STRING, _) => {
                let bytes = heap.words.bytes(value).unwrap_or_default();
                *work += bytes.len();
                hash.bytes(bytes);
            }
            (tag::FLOAT, _) => hash.float(float(&word).unwrap_or_default()),
            (tag::WIDE_INT, _) => match heap.as_integer(value).unwrap_or((IntKind::Int, 0)) {
                (IntKind::Int32, number) => hash.mix(number as u32),
                (IntKind::Int64, number) => hash.mix((number ^ number >> 32) as u32),
                (_, number) => hash.word(number),
            },
            (tag::OBJECT, [_, id, ..]) => hash.word(Value(*id).number()),
            // OCaml looks through a lazy value that has been forced.
            (tag::LAZY, &[state, forced])
                if Value(state) == Value::int(1) && queue.len() < total =>
            {
                queue.insert(next, forced);
                continue;
            }
            _ if kind.is_function() => hash.mix(kind.descriptor() as u32),
            // OCaml keeps these floats in the block itself.
            (_, [_, ..])
                if matches!(
                    heap.descriptors.shape(kind).map(|it| &it.form),
                    Some(Form::Array | Form::Record(_))
                ) && kind != crate::value::Kind::REFERENCE
                    && fields.iter().take(total).all(|it| float(it).is_some()) =>
            {
                for number in fields
                    .iter()
                    .filter_map(float)
                    .take(usize::try_from(meaningful).unwrap_or(usize::MAX))
                {
                    hash.float(number);
                    meaningful -= 1;
                }
                continue;
            }
            (tag, _) => {
                hash.mix((fields.len() << 10) as u32 | u32::from(tag));
                queue.extend(fields.iter().copied().take(total.saturating_sub(queue.len())));
                continue;
            }
        }
        meaningful -= 1;
    }
    hash.finish() & 0x3FFF_FFFF
}

struct Murmur(u32);

impl Murmur {
    fn mix(&mut self, data: u32) {
        let data = data.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        self.0 = (self.0 ^ data).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64);
    }

    fn word(&mut self, word: i64) {
        self.mix((word >> 32 ^ word >> 63 ^ word) as u32);
    }

    /// All NaNs are alike, and so are the two zeros.
    fn float(&mut self, number: f64) {
        let bits = if number.is_nan() { 0x7FF0_0000_0000_0001 } else { (number + 0.0).to_bits() };
        self.mix(bits as u32);
        self.mix((bits >> 32) as u32);
    }

    fn bytes(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(4) {
            self.mix(chunk.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte)));
        }
        self.0 ^= bytes.len() as u32;
    }

    fn finish(self) -> u32 {
        let hash = (self.0 ^ self.0 >> 16).wrapping_mul(0x85eb_ca6b);
        let hash = (hash ^ hash >> 13).wrapping_mul(0xc2b2_ae35);
        hash ^ hash >> 16
    }
}
