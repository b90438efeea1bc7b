//! Declared types, with their constructors and fields.

use std::cell::{OnceCell, RefCell};
use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Head, Path, Type};
use crate::base::{FileId, Name, Namespace, Origin, Variance};
use crate::types::Module;

/// A type constructor, such as `list`. `==` holds only between clones of one value.
#[derive(Clone)]
pub(crate) struct TypeCon(Rc<Cell>);

struct Cell {
    path: Path,
    /// Set after the constructor is made, since a recursive type mentions itself.
    declaration: RefCell<Rc<Declaration>>,
    /// The position of each constructor or field, if there are too many for a linear search.
    index: OnceCell<FxHashMap<Name, usize>>,
}

#[derive(Debug, Clone)]
pub(crate) struct Declaration {
    pub(crate) parameters: Box<[Parameter]>,
    /// The type that this one is another name for.
    pub(crate) manifest: Option<Type>,
    pub(crate) representation: Representation,
    /// The equations that its parameters must meet. They can have further variables.
    pub(crate) constraints: Box<[[Type; 2]]>,
    pub(crate) is_private: bool,
    /// Whether no structure has it: `(type a)`, a pattern or `type t := …` declares it.
    pub(crate) is_local: bool,
    /// For a type `F(X).t`, where the functor `F` is a parameter, the module `X`.
    pub(crate) functor_argument: Option<Module>,
    pub(crate) origin: Origin,
    /// The first declaration of its `type … and …`, or of its `+=`.
    pub(crate) group: Origin,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Parameter {
    pub(crate) name: Option<Name>,
    pub(crate) variance: Variance,
    /// Marked `!`.
    pub(crate) is_injective: bool,
}

#[derive(Debug, Clone)]
pub(crate) enum Representation {
    Abstract,
    /// `private t`: a type of its own that can be coerced to `t`.
    Private(Type),
    Variants(Box<[Variant]>),
    Record(Box<[FieldDeclaration]>),
    /// The argument of a constructor `C of { … }`. It has the parameters of the constructor's type.
    InlineRecord(Box<[FieldDeclaration]>),
    /// `type t = ..`
    Extensible,
    /// An exception, or a constructor that `+=` adds. It is kept as a type of its own.
    Extension(Variant),
}

#[derive(Debug, Clone)]
pub(crate) struct Variant {
    pub(crate) name: Name,
    pub(crate) arguments: Box<[Type]>,
    /// The type that it builds, for an extension constructor or a GADT's. Any other builds its
    /// owner.
    pub(crate) result: Option<Type>,
    /// If so, the variables of its arguments and its result are its own, and not its owner's
    /// parameters.
    pub(crate) is_gadt: bool,
    pub(crate) origin: Origin,
}

/// A field of a record. A variable of `ty` whose index is past the record's parameters is
/// quantified in the field alone, as in `{ id : 'a. 'a -> 'a }`.
#[derive(Debug, Clone)]
pub(crate) struct FieldDeclaration {
    pub(crate) name: Name,
    pub(crate) is_mutable: bool,
    pub(crate) ty: Type,
    pub(crate) origin: Origin,
}

/// Owns the type constructors that one definition declared. A recursive type is a cycle of
/// reference counts, which would leak, so dropping this empties their declarations. By then every
/// definition that used them is stale.
#[derive(Debug, Default)]
pub(crate) struct DeclaredTypes(Vec<TypeCon>);

impl DeclaredTypes {
    pub(crate) fn declare(&mut self, path: Path, declaration: Rc<Declaration>) -> TypeCon {
        let constructor = TypeCon(Rc::new(Cell {
            path,
            declaration: RefCell::new(declaration),
            index: OnceCell::new(),
        }));
        self.0.push(constructor.clone());
        constructor
    }

    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    /// The types that were declared after the first `count`.
    pub(crate) fn after(&self, count: usize) -> &[TypeCon] {
        &self.0[count..]
    }
}

impl Drop for DeclaredTypes {
    fn drop(&mut self) {
        for constructor in &self.0 {
            constructor.update(|declaration| {
                declaration.manifest = None;
                declaration.constraints = Box::default();
                declaration.representation = Representation::Abstract;
            });
        }
    }
}

impl TypeCon {
    pub(crate) fn path(&self) -> &Path {
        &self.0.path
    }

    pub(crate) fn declaration(&self) -> Rc<Declaration> {
        self.0.declaration.borrow().clone()
    }

    /// The name of a type that the language itself knows, such as `int`.
    pub(crate) fn builtin_name(&self) -> Option<&'static str> {
        let is_builtin = self.declaration().origin.definition.file == FileId::of_library(0);
        self.path().name().filter(|_| is_builtin).map(Name::as_str)
    }

    pub(crate) fn update(&self, change: impl FnOnce(&mut Declaration)) {
        change(Rc::make_mut(&mut self.0.declaration.borrow_mut()));
    }

    pub(crate) fn arity(&self) -> usize {
        self.0.declaration.borrow().parameters.len()
    }

    pub(crate) fn manifest(&self) -> Option<Type> {
        self.0.declaration.borrow().manifest.clone()
    }

    pub(crate) fn is_abbreviation(&self) -> bool {
        self.0.declaration.borrow().manifest.is_some()
    }

    pub(crate) fn has_constraints(&self) -> bool {
        !self.0.declaration.borrow().constraints.is_empty()
    }

    pub(crate) fn is_inline_record(&self) -> bool {
        matches!(self.0.declaration.borrow().representation, Representation::InlineRecord(_))
    }

    /// The constructor applied to its own parameters, as in `'a list`.
    pub(crate) fn applied_to_parameters(&self) -> Type {
        let declaration = self.declaration();
        let parameters =
            (0..).zip(&declaration.parameters).map(|(index, it)| Type::Variable(index, it.name));
        Type::Apply(Head::Named(self.clone()), parameters.collect())
    }

    pub(crate) fn constructor(&self, name: Name) -> Option<Constructor> {
        let index = self.position(name, self.declaration().variants().iter().map(|it| it.name))?;
        Some(Constructor { owner: self.clone(), index })
    }

    fn position(
        &self,
        name: Name,
        mut members: impl ExactSizeIterator<Item = Name>,
    ) -> Option<usize> {
        if members.len() <= 16 {
            return members.position(|it| it == name);
        }
        self.0.index.get_or_init(|| members.zip(0..).collect()).get(&name).copied()
    }

    pub(crate) fn field(&self, name: Name) -> Option<Field> {
        let index = self.position(name, self.declaration().fields().iter().map(|it| it.name))?;
        Some(Field { owner: self.clone(), index })
    }
}

impl Declaration {
    pub(crate) fn blank(origin: Origin, parameters: Box<[Parameter]>) -> Self {
        Self {
            parameters,
            manifest: None,
            representation: Representation::Abstract,
            constraints: Box::default(),
            is_private: false,
            is_local: false,
            functor_argument: None,
            origin,
            group: origin,
        }
    }

    pub(crate) fn variants(&self) -> &[Variant] {
        match &self.representation {
            Representation::Variants(variants) => variants,
            Representation::Extension(variant) => std::slice::from_ref(variant),
            _ => &[],
        }
    }

    pub(crate) fn fields(&self) -> &[FieldDeclaration] {
        match &self.representation {
            Representation::Record(fields) | Representation::InlineRecord(fields) => fields,
            _ => &[],
        }
    }

    /// The constructors and fields that it declares, those of inline records too.
    pub(crate) fn members(&self) -> Vec<(Namespace, Name, Origin)> {
        let mut all =
            Vec::from_iter(self.fields().iter().map(|it| (Namespace::Field, it.name, it.origin)));
        for variant in self.variants() {
            all.push((Namespace::Constructor, variant.name, variant.origin));
            all.extend(
                variant.inline_record().into_iter().flat_map(|it| it.declaration().members()),
            );
        }
        all
    }

    /// Whether the variable at `index` is a parameter, or is decided by a constraint on them.
    pub(crate) fn binds(&self, index: u32) -> bool {
        (index as usize) < self.parameters.len() || self.constrains(index)
    }

    pub(crate) fn constrains(&self, index: u32) -> bool {
        let mut is_it = |part: &Type| matches!(*part, Type::Variable(it, _) if it == index);
        self.constraints.iter().flatten().any(|it| it.any(&mut is_it))
    }

    pub(crate) fn is_gadt(&self) -> bool {
        self.variants().iter().any(|it| it.is_gadt)
    }

    /// Whether two instances of the type are equal only if their arguments at `index` are. The types
    /// of the library are all taken to be so.
    pub(crate) fn is_injective(&self, index: usize) -> bool {
        !matches!(self.representation, Representation::Abstract)
            || self.manifest.is_some()
            || self.origin.definition.file.is_bundled()
            || self.parameters.get(index).is_none_or(|it| it.is_injective)
    }

    /// The bounds of ``private [> `A ]``.
    pub(crate) fn private_row(&self) -> Option<&Type> {
        let Representation::Private(hidden) = &self.representation else { return None };
        hidden.row().is_some_and(|it| !it.is_exact()).then_some(hidden)
    }

    /// `type t = |`
    pub(crate) fn is_empty(&self) -> bool {
        matches!(&self.representation, Representation::Variants(all) if all.is_empty())
    }

    pub(crate) fn is_extension(&self) -> bool {
        matches!(self.representation, Representation::Extension(_))
    }

    /// Every type that is written in the declaration.
    pub(crate) fn types(&self) -> impl Iterator<Item = &Type> {
        let hidden = match &self.representation {
            Representation::Private(ty) => Some(ty),
            _ => None,
        };
        let arguments = self.variants().iter().flat_map(|it| it.arguments.iter().chain(&it.result));
        self.manifest
            .iter()
            .chain(hidden)
            .chain(arguments)
            .chain(self.fields().iter().map(|field| &field.ty))
    }

    /// The same declaration with `map` applied to each type in it.
    pub(crate) fn map(&self, mut map: impl FnMut(&Type) -> Type) -> Self {
        let mut copy = self.clone();
        let mut types: Vec<&mut Type> =
            copy.manifest.iter_mut().chain(copy.constraints.iter_mut().flatten()).collect();
        match &mut copy.representation {
            Representation::Abstract | Representation::Extensible => {}
            Representation::Private(ty) => types.push(ty),
            Representation::Variants(variants) => {
                types.extend(variants.iter_mut().flat_map(Variant::types_mut));
            }
            Representation::Extension(variant) => types.extend(variant.types_mut()),
            Representation::Record(fields) | Representation::InlineRecord(fields) => {
                types.extend(fields.iter_mut().map(|field| &mut field.ty));
            }
        }
        types.into_iter().for_each(|ty| *ty = map(ty));
        copy
    }
}

impl FieldDeclaration {
    /// The variables that the field is polymorphic in, in the `record` that declares it.
    pub(crate) fn own_variables(&self, record: &Declaration) -> Vec<(u32, Option<Name>)> {
        let mut own = Vec::new();
        self.ty.walk(&mut |ty| match *ty {
            Type::Variable(index, name)
                if !record.binds(index) && !own.contains(&(index, name)) =>
            {
                own.push((index, name))
            }
            _ => {}
        });
        own
    }
}

impl Variant {
    fn types_mut(&mut self) -> impl Iterator<Item = &mut Type> {
        self.arguments.iter_mut().chain(&mut self.result)
    }

    /// Whether an argument has a type variable that the result does not.
    pub(crate) fn has_existentials(&self) -> bool {
        let Some(result) = &self.result else { return false };
        let mut is_hidden =
            |part: &Type| matches!(part, Type::Variable(..)) && !result.any(&mut |it| it == part);
        self.is_gadt && self.arguments.iter().any(|it| it.any(&mut is_hidden))
    }

    pub(crate) fn inline_record(&self) -> Option<&TypeCon> {
        self.arguments.first()?.constructor().filter(|record| record.is_inline_record())
    }
}

/// One of the constructors of a variant type, or an exception.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Constructor {
    pub(crate) owner: TypeCon,
    pub(crate) index: usize,
}

/// One of the fields of a record type.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Field {
    pub(crate) owner: TypeCon,
    pub(crate) index: usize,
}

impl Constructor {
    /// Reads the constructor's declaration, which is there as long as its owner is in scope.
    pub(crate) fn with<T>(&self, read: impl FnOnce(&Variant) -> T) -> Option<T> {
        self.owner.declaration().variants().get(self.index).map(read)
    }

    /// The constructor's type, written as if it were a function.
    pub(crate) fn as_function(&self) -> Option<Type> {
        let (arguments, result) = self.with(|it| (it.arguments.clone(), it.result.clone()))?;
        let result = result.unwrap_or_else(|| self.owner.applied_to_parameters());
        let argument = match arguments.as_ref() {
            [] => return Some(result),
            [only] => only.clone(),
            several => Type::Apply(Head::Tuple, several.into()),
        };
        Some(Type::Apply(Head::Arrow, [argument, result].into()))
    }

    pub(crate) fn is_gadt(&self) -> bool {
        self.with(|it| it.is_gadt).unwrap_or(false)
    }

    pub(crate) fn arity(&self) -> usize {
        self.with(|variant| variant.arguments.len()).unwrap_or(0)
    }
}

impl Field {
    /// Reads the field's declaration, which is there as long as its owner is in scope.
    pub(crate) fn with<T>(&self, read: impl FnOnce(&FieldDeclaration) -> T) -> Option<T> {
        self.owner.declaration().fields().get(self.index).map(read)
    }

    pub(crate) fn own_variables(&self) -> Vec<(u32, Option<Name>)> {
        self.with(|field| field.own_variables(&self.owner.declaration())).unwrap_or_default()
    }

    pub(crate) fn is_mutable(&self) -> bool {
        self.with(|field| field.is_mutable).unwrap_or(false)
    }
}

impl PartialEq for TypeCon {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for TypeCon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path().name().fmt(f)
    }
}
