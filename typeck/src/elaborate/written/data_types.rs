//! From the checker's types to those of a running program.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::{Name, Namespace, limits};
use crate::elaborate::names;
use crate::hir::{Body, TypeExpr, TypeExprId};
use crate::infer::{Facts, InferenceTable};
use crate::program::{DataType, Head, LibraryName, Type, Variant};
use crate::types::{self, Builtin, Key, Library, Printer, Representation, Scope, TypeCon};

/// A functor or a signature gives one declaration several copies, and a value of one may be used as
/// another. So the types that have the same name and the same constructors are taken to be one.
#[derive(Default)]
pub(super) struct DataTypes {
    all: Vec<DataType>,
    /// Each declaration that has been met, with the index of its type.
    met: Vec<(TypeCon, usize)>,
    library_values: FxHashMap<LibraryName, Type>,
    /// What is left of the nodes that the current type may have.
    room: usize,
}

impl DataTypes {
    pub(super) fn new(library: &dyn Library) -> Self {
        let mut types = Self::default();
        for builtin in [Builtin::Bool, Builtin::Unit, Builtin::List, Builtin::Option] {
            library.builtin(builtin).and_then(|it| types.index_of(&it));
        }
        types
    }

    /// Qualifies the constructors as they have to be in `scope`.
    pub(super) fn finish(
        mut self,
        scope: &dyn Scope,
    ) -> (Vec<DataType>, FxHashMap<LibraryName, Type>) {
        let printer = Printer::in_scope(scope, &[]);
        for (owner, index) in self.met.iter().filter(|it| !it.0.is_inline_record()) {
            let qualifier = printer.qualifier(owner, scope);
            if !qualifier.is_empty() {
                self.all[*index].qualifier = qualifier;
            }
        }
        (self.all, self.library_values)
    }

    pub(super) fn add_library_value(&mut self, name: LibraryName, library: &dyn Library) {
        if self.library_values.contains_key(&name) {
            return;
        }
        let module =
            library.search(Key::Name(Namespace::Module, Name::new(name.module)), &mut |_| true);
        let binding = module
            .and_then(|it| library.member(it.module()?, names::key(name.member), &mut |_| true));
        let ty = binding.and_then(|it| Some(self.convert(&it.value()?.scheme.body)));
        self.library_values.extend(ty.map(|it| (name, it)));
    }

    pub(super) fn convert(&mut self, ty: &types::Type) -> Type {
        let outer = std::mem::replace(&mut self.room, limits::SHOWN_TYPE_SIZE);
        let converted = self.part(ty);
        self.room = outer;
        converted
    }

    fn part(&mut self, ty: &types::Type) -> Type {
        let Some(room) = self.room.checked_sub(1) else { return Type::Abstract };
        self.room = room;
        let (head, arguments) = match ty.expanded() {
            types::Type::Variable(index, _) => return Type::Variable(index),
            types::Type::Weak(_) | types::Type::Error => return Type::Any,
            types::Type::Apply(head, arguments) => (head, arguments),
        };
        let head = match &head {
            types::Head::Labelled(label) if label.is_optional => {
                let option =
                    Type::Apply(Head::Data(DataType::OPTION), [self.part(&arguments[0])].into());
                return Type::Apply(Head::Arrow, [option, self.part(&arguments[1])].into());
            }
            types::Head::Arrow | types::Head::Labelled(_) => Some(Head::Arrow),
            types::Head::Tuple => Some(Head::Tuple),
            types::Head::Named(owner) => self.head_of(owner),
            _ => None,
        };
        head.map_or(Type::Abstract, |head| {
            Type::Apply(head, arguments.iter().map(|it| self.part(it)).collect())
        })
    }

    fn head_of(&mut self, owner: &TypeCon) -> Option<Head> {
        Some(match owner.builtin_name() {
            Some("int") => Head::Int,
            Some("float") => Head::Float,
            Some("char") => Head::Char,
            Some("string") => Head::String,
            Some("array") => Head::Array,
            Some("exn") => Head::Exception,
            _ => Head::Data(self.index_of(owner)?),
        })
    }

    /// `None` unless it is a variant type or a record type.
    pub(super) fn index_of(&mut self, owner: &TypeCon) -> Option<usize> {
        if let Some((_, index)) = self.met.iter().find(|it| it.0 == *owner) {
            return Some(*index);
        }
        let mut ty = outline(owner)?;
        // `type 'a t = 'a option = None | Some of 'a`
        let original = owner.applied_to_parameters().expanded();
        if let Some(original) = original.constructor().filter(|it| *it != owner) {
            return self.index_of(original);
        }
        let members = |it: &DataType| {
            Vec::from_iter(
                it.variants.iter().map(|it| (it.name, it.arguments.len(), it.fields.clone())),
            )
        };
        let is_same = |it: &DataType| {
            (it.name, it.parameter_count, it.is_library)
                == (ty.name, ty.parameter_count, ty.is_library)
                && members(it) == members(&ty)
        };
        let earlier = self.all.iter().position(is_same);
        let index = earlier.unwrap_or(self.all.len());
        self.all.extend(earlier.is_none().then(|| ty.clone()));
        self.met.push((owner.clone(), index));
        for (at, variant) in ty.variants.iter_mut().enumerate() {
            let own = self.arguments_of(owner, at);
            let known = self.all[index].variants[at].arguments.iter();
            let common = |(own, known): (Type, &Type)| {
                if earlier.is_none() || own == *known { own } else { Type::Abstract }
            };
            variant.arguments = own.into_iter().zip(known).map(common).collect();
        }
        self.all[index] = ty;
        Some(index)
    }

    /// Those of a GADT's constructor, and a polymorphic field, are left abstract.
    fn arguments_of(&mut self, owner: &TypeCon, index: usize) -> Vec<Type> {
        let declaration = owner.declaration();
        let (types, is_gadt) = match declaration.variants().get(index) {
            Some(variant) => (variant.arguments.to_vec(), variant.is_gadt),
            None => (declaration.fields().iter().map(|it| it.ty.clone()).collect(), false),
        };
        let mut is_own = |part: &types::Type| matches!(*part, types::Type::Variable(at, _) if is_gadt || at as usize >= owner.arity());
        types
            .iter()
            .map(|it| if it.any(&mut is_own) { Type::Abstract } else { self.convert(it) })
            .collect()
    }
}

/// The type, with nothing known of its constructors' arguments but their number.
fn outline(owner: &TypeCon) -> Option<DataType> {
    let declaration = owner.declaration();
    let unknown = |count| vec![Type::Abstract; count].into();
    let variants = match &declaration.representation {
        Representation::Variants(variants) => {
            let variant = |it: &types::Variant| Variant {
                name: it.name.as_str(),
                arguments: unknown(it.arguments.len()),
                fields: Rc::default(),
                is_mutable: false,
            };
            variants.iter().map(variant).collect()
        }
        Representation::Record(fields) | Representation::InlineRecord(fields) => vec![Variant {
            name: "",
            arguments: unknown(fields.len()),
            fields: fields.iter().map(|it| it.name.as_str()).collect(),
            is_mutable: fields.iter().any(|it| it.is_mutable),
        }],
        _ => return None,
    };
    Some(DataType {
        name: owner.path().name().map_or("", Name::as_str),
        qualifier: String::new(),
        parameter_count: owner.arity(),
        is_library: declaration.origin.definition.file.is_bundled(),
        variants,
    })
}

/// The type that an annotation states by itself. Inference may have solved its variables, wrongly if
/// the code has an error, so they are left unknown.
pub(super) fn as_annotated(
    id: TypeExprId,
    body: &Body,
    facts: &Facts,
    table: &InferenceTable,
) -> types::Type {
    let parts = match &body[id] {
        TypeExpr::Named { arguments: parts, .. } | TypeExpr::Tuple(parts) => &parts[..],
        TypeExpr::Arrow(_, parameter, result) => &[*parameter, *result],
        _ => return types::Type::Error,
    };
    match facts.annotations.get(id).map(|&it| table.to_type(it)) {
        Some(types::Type::Apply(head, arguments)) if arguments.len() == parts.len() => {
            types::Type::Apply(
                head,
                parts.iter().map(|&it| as_annotated(it, body, facts, table)).collect(),
            )
        }
        _ => types::Type::Error,
    }
}
