//! `compare`, `=` and the other structural comparisons. They keep their own stack.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Exception, Outcome, Trap};
use crate::heap::{Heap, Memory};
use crate::value::{Value, tag};

/// The most blocks that can wait to have their other fields compared.
const DEPTH: usize = 1 << 22;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Equality {
    /// That of `compare`: every value equals itself.
    Total,
    /// That of `=` and `<`: a NaN is unordered.
    Ieee,
}

/// `None` if the values are unordered. It adds how many pairs it has compared to `work`.
pub(crate) fn compare(
    heap: &mut Heap,
    mut pair: (Value, Value),
    equality: Equality,
    work: &mut usize,
) -> Outcome<Option<Ordering>> {
    // The fields that are being compared, and those of the blocks around them that are still to be.
    let (mut current, mut pending) = (Fields::default(), SmallVec::<[Fields; 8]>::new());
    // No value that is a tree can have more parts than the heap has words.
    for _ in 0..2 * heap.limit {
        *work += 8;
        match step(heap, pair, equality) {
            Step::Decided(Some(Ordering::Equal)) | Step::Fields(0) => {}
            Step::Decided(order) => return Ok(order),
            Step::Fields(_) if pending.len() >= DEPTH => {
                return Err(Exception::OutOfMemory.raise(heap));
            }
            Step::Fields(count) => {
                if current.count > 0 {
                    pending.push(current);
                }
                current = Fields { a: pair.0.index() + 1, b: pair.1.index() + 1, count };
            }
            Step::Refused(why) => return Err(Exception::InvalidArgument.raise_text(heap, why)),
        }
        pair = loop {
            if current.count == 0 {
                let Some(outer) = pending.pop() else { return Ok(Some(Ordering::Equal)) };
                current = outer;
            }
            let Fields { a, b, count } = current;
            current = Fields { a: a + 1, b: b + 1, count: count - 1 };
            let (a, b) = (Value(heap.words[a]), Value(heap.words[b]));
            if a != b || a.is_block() {
                break (a, b);
            }
            *work += 1;
        };
    }
    Err(Trap::Limit("this comparison does not end, as when a value contains itself".into()))
}

/// The addresses of the next field of two blocks, and how many pairs are left.
#[derive(Default, Clone, Copy)]
struct Fields {
    a: usize,
    b: usize,
    count: usize,
}

enum Step {
    Decided(Option<Ordering>),
    /// The blocks are alike, and have so many fields.
    Fields(usize),
    Refused(&'static str),
}

fn step(heap: &Heap, (a, b): (Value, Value), equality: Equality) -> Step {
    let words = &heap.words;
    let (first, second) = match (words.header(a), words.header(b)) {
        _ if a == b && equality == Equality::Total => return Step::Decided(Some(Ordering::Equal)),
        (Some(first), Some(second)) if first == second && first.kind().tag() < tag::HOLE => {
            return Step::Fields(first.count());
        }
        (Some(first), Some(second)) => (first, second),
        (None, None) => return Step::Decided(Some(a.number().cmp(&b.number()))),
        (first, second) => return Step::Decided(Some(first.is_some().cmp(&second.is_some()))),
    };
    let (kind, other) = (first.kind(), second.kind());
    Step::Decided(match kind.tag() {
        _ if kind.is_function() && other.is_function() => {
            return Step::Refused("compare: functional value");
        }
        own if own != other.tag() => Some(own.cmp(&other.tag())),
        tag::CONTINUATION => return Step::Refused("compare: continuation value"),
        tag::STRING => Some(words.bytes(a).cmp(&words.bytes(b))),
        tag::FLOAT => {
            let [a, b] = [a, b].map(|it| words.float(it).unwrap_or_default());
            // For `compare`, a NaN is less than any other float.
            a.partial_cmp(&b).or((equality == Equality::Total).then(|| b.is_nan().cmp(&a.is_nan())))
        }
        tag::WIDE_INT => {
            Some(heap.as_integer(a).map(|it| it.1).cmp(&heap.as_integer(b).map(|it| it.1)))
        }
        tag::OBJECT => {
            Some(heap.field(a, 1).map(Value::number).cmp(&heap.field(b, 1).map(Value::number)))
        }
        _ if first.count() != second.count() => Some(first.count().cmp(&second.count())),
        _ => return Step::Fields(first.count()),
    })
}
