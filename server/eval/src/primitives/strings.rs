//! Characters, strings and bytes. The last two are the same thing when a program runs.

use hindsight_syntax::literal::IntKind;

use super::{Context, Outcome, Run, char, int};
use crate::value::Value;

pub(super) fn find(key: &str) -> Option<Run> {
    Some(match key {
        "code_of_char" => |_, [character, ..]| Ok(Value::int(char(character)?.into())),
        "char_of_code" => |_, [code, ..]| Ok(Value::char(int(code)? as u8)),
        "make_string" => |it, [length, character, ..]| {
            let length = length.as_size_below((1 << 57) - 8);
            let (length, byte) =
                (length.ok_or_else(|| it.invalid("Bytes.create"))?, char(character)?);
            it.reserve(length / 8)?;
            let (string, bytes) = it.heap.blank_string(length);
            bytes.fill(byte);
            Ok(string)
        },
        "sub_string" => |it, [string, start, length, ..]| {
            let range = it.byte_range(string, [start, length])?;
            let part = it.heap.blank_string(range.len()).0;
            it.copy_bytes(string, range, part, 0);
            Ok(part)
        },
        "append_strings" => |it, [a, b, ..]| {
            let (first, second) = (it.bytes(a)?.len(), it.bytes(b)?.len());
            it.reserve((first + second) / 8)?;
            let both = it.heap.blank_string(first + second).0;
            it.copy_bytes(a, 0..first, both, 0);
            it.copy_bytes(b, 0..second, both, first);
            Ok(both)
        },
        "blit_string" => |it, [from, start, to, target, length]| {
            let (range, target) =
                (it.byte_range(from, [start, length])?, it.byte_range(to, [target, length])?);
            it.copy_bytes(from, range, to, target.start);
            Ok(Value::UNIT)
        },
        "fill_string" => |it, [string, start, length, character, ..]| {
            let range = it.byte_range(string, [start, length])?;
            it.bytes_mut(string)?[range].fill(char(character)?);
            Ok(Value::UNIT)
        },
        "get_little_endian" => |it, [string, start, size, ..]| {
            let range = it.byte_range(string, [start, size])?;
            let number = it.bytes(string)?[range]
                .iter()
                .rfold(0, |number, &byte| number << 8 | i64::from(byte));
            Ok(it.heap.integer(IntKind::Int64, number))
        },
        "set_little_endian" => |it, [string, start, size, number, ..]| {
            let (range, bytes) =
                (it.byte_range(string, [start, size])?, it.integer(number)?.1.to_le_bytes());
            it.bytes_mut(string)?[range].iter_mut().zip(bytes).for_each(|(to, byte)| *to = byte);
            Ok(Value::UNIT)
        },
        "md5" => |it, [string, ..]| it.digest(string, |bytes| md5::compute(bytes).to_vec()),
        "blake2b" => |it, [length, string, ..]| {
            let length = int(length)?.clamp(1, 64) as usize;
            it.digest(string, |bytes| {
                blake2b_simd::Params::new().hash_length(length).hash(bytes).as_bytes().into()
            })
        },
        _ => return None,
    })
}

impl Context<'_> {
    /// Both must be strings, and long enough.
    fn copy_bytes(&mut self, from: Value, range: std::ops::Range<usize>, to: Value, start: usize) {
        let first_byte = |string: Value| 8 * (string.index() + 2);
        let all: &mut [u8] = bytemuck::cast_slice_mut(&mut self.heap.words);
        all.copy_within(
            first_byte(from) + range.start..first_byte(from) + range.end,
            first_byte(to) + start,
        );
    }

    fn digest(&mut self, string: Value, digest: impl FnOnce(&[u8]) -> Vec<u8>) -> Outcome {
        self.work += self.bytes(string)?.len();
        Ok(self.heap.string(digest(self.bytes(string)?)))
    }
}
