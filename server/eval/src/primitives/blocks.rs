//! Arrays, and blocks in general.

use hindsight_typeck::program::{Form, Label, Member, Shape};

use super::{Context, Outcome, Run, Trap, expect, hash, int};
use crate::heap::Memory;
use crate::value::{Kind, Value, tag};

pub(super) fn find(key: &str) -> Option<Run> {
    Some(match key {
        "make_array" => |it, [length, element, ..]| {
            let length = length.as_size_below(1 << 54);
            let length = length.ok_or_else(|| it.invalid("Array.make"))?;
            it.reserve(length)?;
            Ok(it.heap.filled(Kind::ARRAY, length, element))
        },
        "sub_array" => |it, [array, start, length, ..]| {
            let addresses = it.addresses(array, [start, length])?;
            Ok(it.heap.copy_of(Kind::ARRAY, addresses))
        },
        "blit_array" => |it, [from, start, to, target, length]| {
            let (from, to) =
                (it.addresses(from, [start, length])?, it.addresses(to, [target, length])?);
            for offset in 0..from.len() {
                // The two parts may overlap.
                let offset = if to.start > from.start { from.len() - 1 - offset } else { offset };
                it.heap.store(to.start + offset, Value(it.heap.words[from.start + offset]));
            }
            Ok(Value::UNIT)
        },
        "copy" => |it, [value, ..]| it.copy(value),
        "fill_blank" => |it, [blank, value, ..]| it.fill_blank(blank, value),
        "hash" => |it, [meaningful, total, seed, value, ..]| {
            let limits = [int(meaningful)?, int(total)?];
            Ok(Value::int(
                hash::hash(it.heap, value, int(seed)? as u32, limits, &mut it.work).into(),
            ))
        },
        "is_block" => |_, [value, ..]| Ok(Value::bool(value.is_block())),
        "has_member" => |it, [module, name, ..]| {
            let name = it.bytes(name)?;
            let shape = it.heap.words.kind(module).and_then(|kind| it.heap.descriptors.shape(kind));
            let is_it = |member: &Member| member.name.as_bytes() == name;
            Ok(Value::bool(
                matches!(shape, Some(Shape { form: Form::Module(all), .. }) if all.iter().any(is_it)),
            ))
        },
        "number" => |_, [value, ..]| Ok(Value::int(value.number())),
        "tag" => |it, [value, ..]| {
            Ok(Value::int(it.heap.words.kind(value).map_or(1000, |it| it.tag().into())))
        },
        "new_constructor" => {
            |it, [name, ..]| Ok(it.with_id(Kind::EXTENSION_CONSTRUCTOR, &mut [name, Value::UNIT]))
        }
        "new_object" => |it, [methods, variables, blueprint, ..]| {
            Ok(it.with_id(Kind::OBJECT, &mut [methods, Value::UNIT, variables, blueprint]))
        },
        "find_method" => |it, [methods, name, ..]| it.find_method(methods, name),
        "blank_function" => |it, [function, ..]| Ok(it.heap.block(Kind::PARTIAL, &[function])),
        "namesake" => |it, [module, index, other, ..]| it.namesake(module, index, other),
        "takes_labels" => |it, [function, ..]| {
            let is_labelled = |it: &Label| matches!(it, Label::Required(_) | Label::Optional(_));
            Ok(Value::bool(it.labels(function).iter().any(is_labelled)))
        },
        "labels" => |it, [function, ..]| {
            let labels = Vec::from_iter(it.labels(function).iter().map(Label::to_string));
            let labels = Vec::from_iter(labels.iter().map(|label| it.heap.string(label)));
            Ok(it.heap.list(&labels))
        },
        _ => return None,
    })
}

impl Context<'_> {
    pub(crate) fn find_method(&mut self, methods: Value, name: Value) -> Outcome {
        let all = self.heap.words.methods(methods).take(self.heap.words.len());
        let found = all.inspect(|_| self.work += 1).find(|it| it.0 == name);
        found.map(|it| it.1).ok_or(Trap::WrongShape(super::METHOD, name))
    }

    /// Where a part of an array is, among all words.
    fn addresses(&mut self, array: Value, part: [Value; 2]) -> Outcome<std::ops::Range<usize>> {
        let is_array = self.heap.words.kind(array) == Some(Kind::ARRAY);
        let range = self.range(
            part,
            expect(self.heap.words.fields(array).filter(|_| is_array), "an array", array)?.len(),
        )?;
        Ok(array.index() + 1 + range.start..array.index() + 1 + range.end)
    }

    fn copy(&mut self, value: Value) -> Outcome {
        if let Some(bytes) = self.heap.words.bytes(value).map(<[u8]>::to_vec) {
            return Ok(self.heap.string(bytes));
        }
        Ok(match self.heap.words.header(value).filter(|it| it.count() > 0) {
            Some(header) => self
                .heap
                .copy_of(header.kind(), value.index() + 1..value.index() + 1 + header.count()),
            None => value,
        })
    }

    /// Makes a block that was made in advance stand for `value`.
    fn fill_blank(&mut self, blank: Value, value: Value) -> Outcome {
        let fields = match self.heap.words.kind(blank) {
            // It goes on failing, and does not come to call itself without end.
            Some(Kind::PARTIAL) if self.heap.applied_functions(value).any(|it| it == blank) => {
                Vec::new()
            }
            Some(Kind::PARTIAL) => vec![value.0],
            _ => self.fields(value)?.to_vec(),
        };
        for (index, field) in fields.into_iter().enumerate() {
            let address = expect(
                self.heap.words.writable_address(blank, index),
                "a value of the same type",
                value,
            )?;
            self.heap.store(address, Value(field));
        }
        Ok(Value::UNIT)
    }

    /// The labels of the parameters that a function still waits for.
    fn labels(&self, function: Value) -> &[Label] {
        let mut given = 0;
        for header in
            self.heap.applied_functions(function).filter_map(|it| self.heap.words.header(it))
        {
            match header.kind().tag() {
                tag::PARTIAL => given += header.count() - 1,
                tag::CLOSURE => {
                    return self.code.functions[header.kind().descriptor()]
                        .labels
                        .get(given..)
                        .unwrap_or_default();
                }
                _ => {}
            }
        }
        &[]
    }

    fn with_id(&mut self, kind: Kind, fields: &mut [Value]) -> Value {
        *self.last_id += 1;
        fields[1] = Value::int(*self.last_id);
        self.heap.block(kind, fields)
    }

    /// The member of `other` that has the name of the module's field at `index`.
    fn namesake(&self, module: Value, index: Value, other: Value) -> Outcome {
        let find = || {
            let shape = self.heap.descriptors.shape(self.heap.words.kind(module)?)?;
            let Form::Module(members) = &shape.form else { return None };
            self.heap.field(other, self.heap.position_of(other, *members.get(index.as_index()?)?)?)
        };
        expect(find(), "a module of the same type", other)
    }
}
