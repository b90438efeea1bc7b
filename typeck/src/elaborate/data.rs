//! Constructors and records.

use super::Elaborate;
use crate::base::{Name, Namespace};
use crate::hir::{Expr, ExprId, Literal, LongName, NameId};
use crate::infer::{Resolution, TypeId};
use crate::program::{Constant, Form, MemberKind, Shape, Term};
use crate::types::{Constructor, Declaration, Entity, Field, Key, TypeCon};

/// How the values of a constructor are made.
pub(super) enum Representation {
    Constant(Constant),
    Block(Shape),
    /// An exception, or a constructor that `+=` adds. The term is the constructor itself.
    Extension(Term),
}

pub(super) fn constant(literal: &Literal) -> Option<Constant> {
    Some(match literal {
        &Literal::Int(kind, value) => Constant::Int(kind, value?),
        &Literal::Float(bits) => Constant::Float(f64::from_bits(bits)),
        &Literal::Char(byte) => Constant::Char(byte),
        Literal::String(bytes) => Constant::String(bytes[..].into()),
    })
}

impl Elaborate<'_> {
    pub(super) fn construct(
        &mut self,
        id: ExprId,
        name: LongName,
        argument: Option<ExprId>,
    ) -> Term {
        let Some((representation, arity)) = self.constructor(name) else {
            return self.unresolved(id, name);
        };
        let arguments = match argument.map(|it| &self.body[it]) {
            Some(Expr::Tuple(components)) if arity > 1 => self.exprs(components),
            _ => self.exprs(argument.as_slice()),
        };
        match representation {
            _ if arguments.len() != arity => self.broken(id),
            Representation::Constant(constant) => Term::Constant(constant),
            Representation::Block(shape) => Term::Block(shape, arguments),
            Representation::Extension(constructor) if arguments.is_empty() => constructor,
            Representation::Extension(constructor) => Term::Block(
                Shape::of(Form::Extension),
                [constructor].into_iter().chain(arguments).collect(),
            ),
        }
    }

    pub(super) fn cons(&mut self, operator: NameId, head: ExprId, tail: ExprId) -> Term {
        Term::Block(self.cons_shape(operator), self.exprs(&[head, tail]))
    }

    pub(super) fn cons_shape(&self, operator: NameId) -> Shape {
        match self.constructor(LongName::short(operator)) {
            Some((Representation::Block(shape), _)) => shape,
            _ => Shape::CONS,
        }
    }

    /// The `::` and `[]` of a type, which a program can declare anew.
    pub(super) fn list_constructors(&mut self, ty: Option<TypeId>) -> (Shape, Constant) {
        let owner = ty.and_then(|it| self.table.as_named(it));
        let find = |name| Some(self.variant(&owner.as_ref()?.constructor(Name::new(name))?));
        match (find("::"), find("[]")) {
            (Some(Representation::Block(cons)), Some(Representation::Constant(nil))) => (cons, nil),
            _ => (Shape::CONS, Constant::NIL),
        }
    }

    /// The representation of the constructor that `name` is, and how many arguments it takes.
    pub(super) fn constructor(&self, name: LongName) -> Option<(Representation, usize)> {
        let constructor = self.declared_constructor(name)?;
        let representation = if constructor.owner.declaration().is_extension() {
            let origin = constructor.with(|it| it.origin);
            let access = self.access_declared_at(MemberKind::Constructor, name, origin);
            Representation::Extension(self.term_of(&access, name.last))
        } else {
            self.variant(&constructor)
        };
        Some((representation, constructor.arity()))
    }

    pub(super) fn declared_constructor(&self, name: LongName) -> Option<Constructor> {
        match self.facts.resolutions.get(name.last) {
            Some(Resolution::Constructor(it)) => Some(it.clone()),
            _ => match self.last_in_scope(Namespace::Constructor, name)? {
                Entity::Constructor(it) => Some(it),
                _ => None,
            },
        }
    }

    fn variant(&self, Constructor { owner, index }: &Constructor) -> Representation {
        let declaration = owner.declaration();
        let (before, rest) = declaration.variants().split_at(*index);
        let (name, is_constant) = (rest[0].name.as_str(), rest[0].arguments.is_empty());
        let place = before.iter().filter(|it| it.arguments.is_empty() == is_constant).count();
        if is_constant {
            return Representation::Constant(Constant::Constructor(name, place as u32));
        }
        let (form, is_hidden) = (Form::Constructor(name), self.is_hidden(&declaration));
        Representation::Block(Shape { form, tag: place as u8, is_hidden })
    }

    /// In the library's code, a type that programs can look into is declared equal to the one in
    /// the interface.
    fn is_hidden(&self, declaration: &Declaration) -> bool {
        self.program.is_library
            && declaration.manifest.is_none()
            && !declaration.origin.definition.file.is_bundled()
    }

    /// Where only the type of an object could choose between namesakes, the checker chooses none.
    /// With no type to go by, OCaml takes the last.
    fn last_in_scope(&self, namespace: Namespace, name: LongName) -> Option<Entity> {
        let binding = self.scope.find(Key::Name(namespace, self.body[name.last]))?;
        (!name.is_qualified()).then(|| binding.entity.clone())
    }

    pub(super) fn unresolved(
        &mut self,
        node: impl Into<crate::hir::NodeId>,
        name: LongName,
    ) -> Term {
        let name = self.body.spell(name);
        self.unrunnable(node, format!("Hindsight cannot tell which type `{name}` belongs to"))
    }

    pub(super) fn field_of(&self, name: LongName) -> Option<Field> {
        match self.facts.resolutions.get(name.last) {
            Some(Resolution::Field(field)) => Some(field.clone()),
            _ => match self.last_in_scope(Namespace::Field, name)? {
                Entity::Field(field) => Some(field),
                _ => None,
            },
        }
    }

    /// The shape of a record, and for each of its fields what `written` has for it, if anything.
    pub(super) fn record_layout<T: Copy>(
        &self,
        written: &[(LongName, T)],
    ) -> Option<(Shape, Vec<Option<T>>)> {
        let owner: TypeCon = written.iter().find_map(|it| self.field_of(it.0))?.owner;
        let declaration = owner.declaration();
        let mut given = vec![None; declaration.fields().len()];
        for &(name, part) in written {
            given[owner.field(self.body[name.last])?.index] = Some(part);
        }
        let names = declaration.fields().iter().map(|it| it.name.as_str()).collect();
        Some((
            Shape { form: Form::Record(names), tag: 0, is_hidden: self.is_hidden(&declaration) },
            given,
        ))
    }

    pub(super) fn record(
        &mut self,
        id: ExprId,
        base: Option<ExprId>,
        fields: &[(LongName, ExprId)],
    ) -> Term {
        let Some((shape, given)) = self.record_layout(fields) else {
            return match fields.first() {
                Some(first) => self.unresolved(id, first.0),
                None => self.broken(id),
            };
        };
        self.scoped(|this| {
            let base = base.map(|it| this.expr(it)).map(|it| this.hold(it));
            let field = |(index, given)| match (given, base) {
                (Some(value), _) => this.expr(value),
                (None, Some(base)) => {
                    Term::Field(Box::new(Term::Variable(base)), index, this.span(id))
                }
                (None, None) => this.broken(id),
            };
            Term::Block(shape, given.into_iter().enumerate().map(field).collect())
        })
    }

    pub(super) fn field(
        &mut self,
        id: ExprId,
        record: ExprId,
        name: LongName,
        new_value: Option<ExprId>,
    ) -> Term {
        let Some(Field { index, .. }) = self.field_of(name) else {
            return self.unresolved(id, name);
        };
        let (record, span) = (self.expr(record), self.span(id));
        match new_value {
            Some(value) => Term::SetField(Box::new([record, self.expr(value)]), index, span),
            None => Term::Field(Box::new(record), index, span),
        }
    }
}
