//! The program's variant and record types, and how their values are told apart.

use hindsight_typeck::program::{Constant, DataType, Form, Head, Shape, Type, Variant, VariantId};
use rustc_hash::FxHashMap;

use crate::heap::{Heap, Memory};
use crate::value::{Kind, Value};

#[derive(Default)]
pub(crate) struct Catalogue {
    pub(crate) types: Vec<DataType>,
    /// For each variant of each type.
    representations: Vec<Vec<Representation>>,
    variants: FxHashMap<Representation, VariantId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Representation {
    Constant(Value),
    Block(Kind),
}

impl Catalogue {
    pub(super) fn new(types: &[DataType], heap: &mut Heap) -> Self {
        let mut catalogue = Self { types: types.to_vec(), ..Self::default() };
        for (ty, declared) in types.iter().enumerate() {
            let (mut constants, mut blocks, descriptors) = (0.., 0u32.., &mut heap.descriptors);
            let represent = |Variant { name, arguments, fields, .. }: &Variant| {
                if arguments.is_empty() {
                    let place = constants.next().unwrap_or_default();
                    let shared = declared
                        .is_library
                        .then(|| descriptors.immediate(&Constant::Constructor(name, place)));
                    return Representation::Constant(
                        shared
                            .flatten()
                            .unwrap_or_else(|| descriptors.distinct_constructor(name, place)),
                    );
                }
                let form = if fields.is_empty() {
                    Form::Constructor(name)
                } else {
                    Form::Record(fields.clone())
                };
                let shape =
                    Shape { tag: blocks.next().unwrap_or_default() as u8, ..Shape::of(form) };
                Representation::Block(if declared.is_library {
                    descriptors.kind(&shape)
                } else {
                    descriptors.distinct_kind(shape)
                })
            };
            let all = Vec::from_iter(declared.variants.iter().map(represent));
            catalogue
                .variants
                .extend(all.iter().enumerate().map(|(index, &it)| (it, VariantId { ty, index })));
            catalogue.representations.push(all);
        }
        catalogue
    }

    pub(crate) fn variant(&self, id: VariantId) -> &Variant {
        &self.types[id.ty].variants[id.index]
    }

    /// The value of a constructor with no argument.
    pub(crate) fn constant(&self, id: VariantId) -> Option<Value> {
        if let Representation::Constant(value) = self.representations[id.ty][id.index] {
            Some(value)
        } else {
            None
        }
    }

    pub(crate) fn kind(&self, id: VariantId) -> Option<Kind> {
        if let Representation::Block(kind) = self.representations[id.ty][id.index] {
            Some(kind)
        } else {
            None
        }
    }

    pub(super) fn variant_of(&self, heap: &Heap, value: Value) -> Option<VariantId> {
        let representation =
            heap.words.kind(value).map_or(Representation::Constant(value), Representation::Block);
        self.variants.get(&representation).copied()
    }

    pub(super) fn variant_of_kind(&self, kind: Kind) -> Option<VariantId> {
        self.variants.get(&Representation::Block(kind)).copied()
    }

    /// A constructor as it has to be written.
    pub(crate) fn written(&self, id: VariantId) -> String {
        self.types[id.ty].qualifier.clone() + self.variant(id).name
    }

    /// The same for a field of a record.
    pub(super) fn field(&self, id: VariantId, index: usize) -> String {
        self.types[id.ty].qualifier.clone() + self.variant(id).fields[index]
    }

    /// A type as OCaml writes it, with `_` for what is not known.
    pub(crate) fn show(&self, ty: &Type) -> String {
        let Type::Apply(head, parts) = ty else { return "_".into() };
        let part = |part: &Type| match part {
            Type::Apply(Head::Arrow | Head::Tuple, _) => format!("({})", self.show(part)),
            _ => self.show(part),
        };
        let parts = Vec::from_iter(parts.iter().map(part));
        let name = match *head {
            Head::Arrow => return parts.join(" -> "),
            Head::Tuple => return parts.join(" * "),
            Head::Data(index) => self.types[index].qualifier.clone() + self.types[index].name,
            Head::Exception => "exn".into(),
            other => format!("{other:?}").to_lowercase(),
        };
        match &parts[..] {
            [] => name,
            [only] => format!("{only} {name}"),
            several => format!("({}) {name}", several.join(", ")),
        }
    }

    /// The type with this index, whatever its arguments are.
    pub(super) fn plain(&self, ty: usize) -> Type {
        Type::Apply(Head::Data(ty), vec![Type::Any; self.types[ty].parameter_count].into())
    }
}
