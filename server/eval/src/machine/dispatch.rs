//! The inner loop. An instruction either has its whole effect here, or none.

use std::cmp::Ordering;

use super::Machine;
use super::calls::{Arranged, Callee, for_each_down};
use super::exceptions::Handler;
use super::stack::{Link, Registers, registers};
use crate::code::{CLOSURE, Entry, FIRST_ARGUMENT, Op, Register, switch_index};
use crate::heap::{self, Memory, NURSERY};
use crate::value::{Header, Kind, Value, tag};

/// Why the loop has left an instruction undone.
pub(super) enum Exit {
    OutOfSteps,
    NurseryFull,
    StackFull,
    Unusual,
}

impl Machine {
    /// Runs from the instruction at `next`, and returns the address of the one that it stops at.
    #[inline(never)]
    pub(super) fn dispatch(&mut self, mut next: usize) -> (Exit, usize) {
        let (ops, entries) = (&self.code.ops[..], &self.code.entries[..]);
        let (words, globals) = (&mut self.heap.words[..], &self.heap.globals[..]);
        let (mut base, mut top, mut steps) = (self.stack.base, self.heap.top, self.steps);
        let stack = self.stack.usable();
        let reach = stack.len() - size_of::<Registers>() / 8;
        let Some(mut frame) = registers(stack, base) else { return (Exit::StackFull, next) };

        let exit = loop {
            let op = &ops[next];
            next += 1;

            macro_rules! get {
                ($register:expr) => {
                    Value(frame[usize::from($register)])
                };
            }
            macro_rules! set {
                ($register:expr, $value:expr) => {
                    frame[usize::from($register)] = $value.0
                };
            }
            macro_rules! or_exit {
                ($option:expr) => {
                    or_exit!($option, Unusual)
                };
                ($option:expr, $exit:ident) => {
                    match $option {
                        Some(it) => it,
                        None => {
                            std::hint::cold_path();
                            break Exit::$exit;
                        }
                    }
                };
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        next = $target as usize;
                    }
                };
            }
            macro_rules! step {
                () => {
                    steps = or_exit!(steps.checked_sub(1), OutOfSteps)
                };
            }
            // Makes a block of these words, the first of which is its header.
            macro_rules! allocate {
                ($to:expr, $block:expr) => {{
                    let block = $block;
                    let end = top + block.len();
                    or_exit!(words.get_mut(top..end).filter(|_| end <= NURSERY), NurseryFull)
                        .copy_from_slice(&block);
                    set!($to, Value::block(top));
                    top = end;
                }};
            }
            macro_rules! push_frame {
                ($at:expr) => {{
                    step!();
                    frame = or_exit!(registers(stack, base + usize::from($at)), StackFull);
                    frame[0] = Link::new(next, $at).0;
                    base += usize::from($at);
                }};
            }
            macro_rules! replace_frame {
                ($at:expr, $count:expr) => {{
                    step!();
                    move_call_down(frame, $at, $count);
                }};
            }
            macro_rules! call {
                ($at:expr, $start:expr) => {{
                    push_frame!($at);
                    next = $start as usize;
                }};
            }
            macro_rules! tail_call {
                ($at:expr, $count:expr, $start:expr) => {{
                    replace_frame!($at, $count);
                    next = $start as usize;
                }};
            }
            macro_rules! return_with {
                ($result:expr) => {{
                    let link = Link(frame[0]);
                    frame[0] = $result.0;
                    (base, next) = (base - usize::from(link.at()), link.return_to());
                    frame = or_exit!(registers(stack, base), StackFull);
                }};
            }
            // What a call from `at` comes to, once it is sure that there is room for all of it.
            macro_rules! callee {
                ($function:expr, $at:expr, $count:expr) => {{
                    let callee = or_exit!(Callee::of(words, entries, $function, $count));
                    or_exit!((top + callee.room() <= NURSERY).then_some(()), NurseryFull);
                    let furthest = base + usize::from($at) + callee.room();
                    or_exit!((furthest <= reach).then_some(()), StackFull);
                    callee
                }};
            }
            // Goes on with such a call, whose frame is the current one.
            macro_rules! apply {
                ($callee:expr) => {
                    match $callee.arrange(frame) {
                        Arranged::Enter(start) => next = start as usize,
                        Arranged::EnterAt(at, start) => {
                            (base, next) = (base + usize::from(at), start as usize);
                            frame = or_exit!(registers(stack, base), StackFull);
                        }
                        Arranged::Partial(size) => {
                            words[top] = Header::new(Kind::PARTIAL, size).0;
                            let fields = &mut words[top + 1..][..size];
                            fields[0] = get!(CLOSURE).0;
                            for_each_down(size as u16 - 1, |it| {
                                fields[usize::from(it) + 1] =
                                    get!(FIRST_ARGUMENT.wrapping_add(it)).0
                            });
                            let partial = Value::block(top);
                            top += 1 + size;
                            return_with!(partial);
                        }
                    }
                };
            }
            macro_rules! function_at {
                ($at:expr) => {
                    get!($at.wrapping_add(CLOSURE))
                };
            }
            macro_rules! exit_if_finishing {
                () => {
                    if let Op::Finish { .. } = ops[Link(frame[0]).return_to()] {
                        break Exit::Unusual;
                    }
                };
            }

            match *op {
                Op::Move { to, from } => set!(to, get!(from)),
                Op::Constant { to, value } => set!(to, value),
                Op::Global { to, index } => set!(to, Value(globals[index as usize])),

                Op::Add { to, a, b } => {
                    let (a, b) = or_exit!(tagged_ints(get!(a), get!(b)));
                    set!(to, Value(a.wrapping_add(b).wrapping_sub(1)));
                }
                Op::AddConstant { to, a, addend } => {
                    let (a, _) = or_exit!(tagged_ints(get!(a), get!(a)));
                    set!(to, Value(a.wrapping_add(addend)));
                }
                Op::Subtract { to, a, b } => {
                    let (a, b) = or_exit!(tagged_ints(get!(a), get!(b)));
                    set!(to, Value(a.wrapping_sub(b).wrapping_add(1)));
                }
                Op::Integer { operator, to, a, b } => {
                    let (a, b) = or_exit!(tagged_ints(get!(a), get!(b)));
                    set!(
                        to,
                        Value::int(or_exit!(operator.apply(a as i64 >> 1, b as i64 >> 1, 63)))
                    );
                }
                Op::Float { operator, to, a, b } => {
                    let (a, b) = (or_exit!(words.float(get!(a))), or_exit!(words.float(get!(b))));
                    allocate!(to, [Header::FLOAT.0, operator.apply(a, b).to_bits()]);
                }
                Op::Compare { to, a, b } => {
                    set!(to, Value::int(or_exit!(order(words, get!(a), get!(b))) as i64))
                }

                Op::Jump { target } => next = target as usize,
                Op::Loop { target } => {
                    step!();
                    next = target as usize;
                }
                Op::Next { counter, last, step, target } => {
                    let (current, last) = or_exit!(tagged_ints(get!(counter), get!(last)));
                    if current != last {
                        step!();
                        set!(counter, Value(current.wrapping_add_signed(2 * i64::from(step))));
                        next = target as usize;
                    }
                }
                Op::JumpIfBool { a, truth, target } => match get!(a) {
                    Value::TRUE => jump_if!(truth, target),
                    Value::FALSE => jump_if!(!truth, target),
                    _ => break Exit::Unusual,
                },
                Op::JumpIf { test, a, b, target } => {
                    jump_if!(test.holds(Some(or_exit!(order(words, get!(a), get!(b))))), target)
                }
                Op::JumpIfConstant { test, a, b, target } => {
                    let order = if get!(a).is_block() {
                        Ordering::Greater
                    } else {
                        immediate_order(get!(a), b)
                    };
                    jump_if!(test.holds(Some(order)), target);
                }
                Op::JumpIfIs { a, b, target } => jump_if!(get!(a) == b, target),
                Op::JumpUnlessIs { a, b, target } => jump_if!(get!(a) != b, target),
                Op::JumpIfSame { a, b, truth, target } => {
                    jump_if!((get!(a) == get!(b)) == truth, target)
                }
                Op::Switch { from, count } => {
                    next += switch_index(get!(from), words.kind(get!(from))).min(count.into());
                    if let Op::Jump { target } = ops[next] {
                        next = target as usize;
                    }
                }
                Op::Destructure { to, from, count, kind, target } => {
                    let start = get!(from).index();
                    if words.get(start) == Some(&Header::new(kind, count.into()).0) {
                        load_fields(frame, to, &words[start + 1..][..count.into()]);
                    } else {
                        next = target as usize;
                    }
                }

                Op::Construct1 { to, kind, fields: [a] } => {
                    allocate!(to, [Header::new(kind, 1).0, get!(a).0])
                }
                Op::Construct2 { to, kind, fields: [a, b] } => {
                    allocate!(to, [Header::new(kind, 2).0, get!(a).0, get!(b).0])
                }
                Op::Construct3 { to, kind, fields: [a, b, c] } => {
                    allocate!(to, [Header::new(kind, 3).0, get!(a).0, get!(b).0, get!(c).0])
                }
                Op::Construct { to, kind, first, count } => {
                    let end = top + 1 + usize::from(count);
                    let block =
                        or_exit!(words.get_mut(top..end).filter(|_| end <= NURSERY), NurseryFull);
                    block[0] = Header::new(kind, count.into()).0;
                    (0..count)
                        .zip(&mut block[1..])
                        .for_each(|(at, word)| *word = get!(first.wrapping_add(at)).0);
                    set!(to, Value::block(top));
                    top = end;
                }
                Op::Field { to, from, index } => {
                    set!(to, Value(words[or_exit!(words.address(get!(from), index as usize))]))
                }
                Op::SetField { block, index, from } => {
                    let address = or_exit!(words.writable_address(get!(block), index as usize));
                    heap::store(words, &mut self.heap.remembered, address, get!(from));
                }
                Op::Member { to, from, kind, index } => {
                    let address = words
                        .address(get!(from), index as usize)
                        .filter(|_| words.kind(get!(from)) == Some(kind));
                    set!(to, Value(words[or_exit!(address)]));
                }
                Op::Method { to, object, name } => {
                    set!(to, or_exit!(nearby_method(words, get!(object), get!(name))))
                }
                Op::Length { to, array } => {
                    set!(to, Value::size(or_exit!(words.header(get!(array))).count()))
                }
                Op::Element { to, array, index } => {
                    let address =
                        get!(index).as_index().and_then(|it| words.address(get!(array), it));
                    set!(to, Value(words[or_exit!(address)]));
                }
                Op::SetElement { array, index, from } => {
                    let address = or_exit!(
                        get!(index)
                            .as_index()
                            .and_then(|it| words.writable_address(get!(array), it))
                    );
                    heap::store(words, &mut self.heap.remembered, address, get!(from));
                }
                Op::StringLength { to, string } => {
                    set!(to, Value::size(or_exit!(words.bytes(get!(string))).len()))
                }
                Op::Byte { to, string, index } => {
                    let byte =
                        get!(index).as_index().and_then(|it| words.bytes(get!(string))?.get(it));
                    set!(to, Value::char(*or_exit!(byte)));
                }
                Op::SetByte { string, index, from } => {
                    let (index, byte) = or_exit!(get!(index).as_index().zip(get!(from).as_char()));
                    *or_exit!(words.bytes_mut(get!(string)).and_then(|it| it.get_mut(index))) =
                        byte;
                }

                Op::Call { at, count } => match entry_of(words, entries, function_at!(at), count) {
                    Some(entry) => call!(at, entry.start),
                    None => {
                        let callee = callee!(function_at!(at), at, count);
                        push_frame!(at);
                        apply!(callee);
                    }
                },
                Op::CallKnown { at, start } => call!(at, start),
                Op::TailCallKnown { at, count, start } => tail_call!(at, count, start),
                Op::TailCall { at, count } => {
                    match entry_of(words, entries, function_at!(at), count) {
                        Some(Entry { start, is_library: true, .. }) => call!(at, start),
                        Some(Entry { start, .. }) => tail_call!(at, count, start),
                        None => {
                            let callee = callee!(function_at!(at), at, count);
                            if callee.entry.is_library {
                                push_frame!(at)
                            } else {
                                replace_frame!(at, count)
                            }
                            apply!(callee);
                        }
                    }
                }
                Op::LibraryTailCall { at, count } => {
                    exit_if_finishing!();
                    match entry_of(words, entries, function_at!(at), count) {
                        Some(entry) => tail_call!(at, count, entry.start),
                        None => {
                            let callee = callee!(function_at!(at), at, count);
                            replace_frame!(at, count);
                            apply!(callee);
                        }
                    }
                }
                Op::ApplyRest => {
                    exit_if_finishing!();
                    let count = get!(CLOSURE).number() as u16;
                    let callee = callee!(get!(FIRST_ARGUMENT.wrapping_add(count)), 0_u16, count);
                    step!();
                    apply!(callee);
                }
                Op::Return { from } | Op::Finish { from } => return_with!(get!(from)),

                Op::PushHandler { to, target } => self.handlers.push(Handler { base, to, target }),
                Op::PopHandler => _ = self.handlers.pop(),
                Op::Delimiter | Op::Untraced => {}
                Op::SetGlobal { .. }
                | Op::Primitive { .. }
                | Op::Raise { .. }
                | Op::Reraise { .. }
                | Op::Fail
                | Op::Capture { .. }
                | Op::Reinstate { .. }
                | Op::Traced
                | Op::Halt
                | Op::TraceResult
                | Op::TraceException => break Exit::Unusual,
            }
        };
        (self.stack.base, self.heap.top, self.steps) = (base, top, steps);
        (exit, next - 1)
    }
}

/// The words of two integers, with their low bits.
#[inline(always)]
fn tagged_ints(a: Value, b: Value) -> Option<(u64, u64)> {
    (a.0 & b.0 & 1 == 1).then_some((a.0, b.0))
}

#[inline(always)]
fn immediate_order(a: Value, b: Value) -> Ordering {
    (a.0 as i64).cmp(&(b.0 as i64))
}

/// How two values compare, if they are constants, strings, or floats other than NaN.
#[inline(always)]
fn order(words: &[u64], a: Value, b: Value) -> Option<Ordering> {
    if !a.is_block() && !b.is_block() {
        return Some(immediate_order(a, b));
    }
    match words.float(a) {
        Some(a) => a.partial_cmp(&words.float(b)?),
        None => string_order(words, a, b),
    }
}

#[inline(never)]
fn string_order(words: &[u64], a: Value, b: Value) -> Option<Ordering> {
    // A long comparison has to count as steps.
    let first = words.bytes(a).filter(|it| it.len() <= 256)?;
    Some(first.cmp(words.bytes(b)?))
}

/// A method that is among an object's first. A long search has to count as steps.
#[inline(never)]
fn nearby_method(words: &[u64], object: Value, name: Value) -> Option<Value> {
    words.methods(words.methods_of(object)?).take(32).find(|it| it.0 == name).map(|it| it.1)
}

/// The entry of a closure that takes just `count` arguments.
#[inline(always)]
fn entry_of(words: &[u64], entries: &[Entry], function: Value, count: u16) -> Option<Entry> {
    let kind = words.kind(function).filter(|it| it.tag() == tag::CLOSURE)?;
    entries.get(kind.descriptor()).copied().filter(|it| it.arity == count)
}

/// Puts the closure and the arguments of a call at `at` in place of the frame's own.
#[inline(always)]
fn move_call_down(frame: &mut Registers, at: Register, count: u16) {
    let mut shift = |register: Register| {
        frame[usize::from(register)] = frame[usize::from(at.wrapping_add(register))]
    };
    shift(1);
    shift(2);
    // Each test is cheaper than starting a loop.
    if count >= 2 {
        shift(3);
        if count >= 3 {
            shift(4);
            (5..count + 2).for_each(shift);
        }
    }
}

#[inline(always)]
fn load_fields(frame: &mut Registers, to: Register, fields: &[u64]) {
    let mut load =
        |offset: Register, field: u64| frame[usize::from(to.wrapping_add(offset))] = field;
    match *fields {
        [a] => load(0, a),
        [a, b] => [(0, a), (1, b)].into_iter().for_each(|(offset, field)| load(offset, field)),
        _ => fields.iter().zip(0..).for_each(|(&field, offset)| load(offset, field)),
    }
}
