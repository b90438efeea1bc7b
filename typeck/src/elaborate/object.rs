//! Objects and classes, as calls of the library's `Objects` module.
//!
//! An `object … end` becomes a function that adds its members to a new object. A class is a
//! function that takes a continuation, and then its own parameters, and gives the continuation that
//! function. So `new c` and `inherit c` differ only in their continuations.

use super::environment::Access;
use super::function::lambda;
use super::{Elaborate, call_library};
use crate::base::{Name, Namespace};
use crate::hir::{self, Class, Expr, ExprId, Inner, LongName, PatternId, Unchecked, UncheckedKind};
use crate::program::{
    Constant, Label, Member, MemberKind, Parameter, Span, Statement, Term, Variable,
};

/// What the code in an object's methods can name, beside what is around the object.
struct Inside {
    this: Option<PatternId>,
    /// The parameter by which each method gets its object.
    object: Variable,
    names: Vec<(Member, Access)>,
}

fn objects(function: &'static str, arguments: Vec<Term>, span: Span) -> Term {
    call_library("Objects", function, arguments, span)
}

fn tag(name: Name) -> Term {
    Term::Constant(Constant::Tag(name.as_str()))
}

/// The name by which `{< x = … >}` finds the slot of `x`, which a parameter cannot hide.
fn slot_of(name: Name) -> Member {
    Member::value(Name::new(&format!("val {name}")).as_str())
}

impl Elaborate<'_> {
    pub(super) fn classes(&mut self, classes: &[Class]) {
        let variables =
            Vec::from_iter(classes.iter().map(|it| self.bind_new(MemberKind::Class, it.name)));
        let class =
            |it: &Class| self.within(self.body[it.name].as_str(), |this| this.class(it.body));
        let values = Vec::from_iter(classes.iter().map(class));
        self.emit(Statement::Recursive(variables.into_iter().zip(values).collect()));
    }

    /// A `let` at the start of a class is evaluated once, and not for each object.
    fn class(&mut self, id: ExprId) -> Term {
        self.scoped(|this| match &this.body[id] {
            Expr::Let { bindings, body } => {
                this.bindings(bindings, Some(id));
                this.class(*body)
            }
            _ => {
                let continuation = this.new_parameter();
                let body = this.class_body(id, &Term::Variable(continuation));
                lambda(continuation, Label::Hidden, body, this.span(id))
            }
        })
    }

    fn class_body(&mut self, id: ExprId, continuation: &Term) -> Term {
        let span = self.span(id);
        self.scoped(|this| match &this.body[id] {
            Expr::Object { this: pattern, members } => {
                continuation.clone().apply(vec![this.object(id, *pattern, members)], span)
            }
            Expr::Fun { .. } | Expr::LabelledFun { .. } => {
                this.function_with(id, "", Vec::new(), &mut |this, it| {
                    this.class_body(it, continuation)
                })
            }
            Expr::Apply { function, arguments } => {
                let class = this.class_body(*function, continuation);
                this.call_by_labels(class, arguments, span)
            }
            Expr::Let { bindings, body } => {
                this.bindings(bindings, Some(id));
                this.class_body(*body, continuation)
            }
            Expr::LetItem { item, body } => {
                this.item(item);
                this.class_body(*body, continuation)
            }
            Expr::Annotated { inner, .. } => this.class_body(*inner, continuation),
            Expr::Unchecked(Unchecked { kind: UncheckedKind::Objects, parts }) => {
                match parts.last() {
                    Some(&Inner::Name(_, name)) => {
                        let class = this.access(MemberKind::Class, name);
                        this.term_of(&class, id).apply(vec![continuation.clone()], span)
                    }
                    // A class that is said to have a type comes after that type.
                    Some(&Inner::Expr(class)) => this.class_body(class, continuation),
                    // It is a class type, which is never run.
                    _ => Term::UNIT,
                }
            }
            _ => this.expr(id),
        })
    }

    pub(super) fn immediate_object(&mut self, id: ExprId) -> Term {
        let create = objects("create", Vec::new(), self.span(id));
        self.within("object", |this| this.class_body(id, &create))
    }

    /// The function that adds these members to an object.
    fn object(&mut self, id: ExprId, this: Option<PatternId>, members: &[hir::Member]) -> Term {
        let (new, span) = (self.new_parameter(), self.span(id));
        let body = self.scoped(|elaborate| {
            let mut inside = Inside { this, object: elaborate.new_parameter(), names: Vec::new() };
            members.iter().for_each(|&it| elaborate.object_member(it, new, &mut inside, span));
            Term::UNIT
        });
        lambda(new, Label::Hidden, body, span)
    }

    fn object_member(
        &mut self,
        member: hir::Member,
        new: Variable,
        inside: &mut Inside,
        span: Span,
    ) {
        let on_new = |function, rest: Vec<Term>| {
            objects(function, [Term::Variable(new)].into_iter().chain(rest).collect(), span)
        };
        let action = match member {
            hir::Member::Inherit { class, alias } => {
                let inherit = self.class_body(class, &on_new("inherit_from", Vec::new()));
                let methods = self.hold(inherit);
                let inherited = self.facts.inherited.iter().rfind(|it| it.0 == class);
                for &name in inherited.into_iter().flat_map(|it| &it.1) {
                    self.declare_slot(name, on_new("slot", vec![tag(name)]), inside);
                }
                let alias = alias.and_then(|it| self.body.simple_name(it));
                let access = Access::Ancestor { object: inside.object, methods };
                inside
                    .names
                    .extend(alias.map(|it| (Member::value(self.body[it].as_str()), access)));
                return;
            }
            hir::Member::Variable { pattern, value } => {
                let Some(name) = self.body.simple_name(pattern).map(|it| self.body[it]) else {
                    return;
                };
                let slot = self.declare_slot(name, on_new("slot", vec![tag(name)]), inside);
                let Some(value) = value else { return };
                on_new("set", vec![Term::Variable(slot), self.expr(value)])
            }
            hir::Member::Method { name, body } => {
                let shown = Name::new(&format!("#{name}")).as_str();
                on_new("add_method", vec![tag(name), self.method(shown, body, inside)])
            }
            hir::Member::Initializer(body) => {
                on_new("add_initializer", vec![self.method("", body, inside)])
            }
            hir::Member::Types(_) => return,
        };
        self.emit(Statement::Evaluate(action));
    }

    fn declare_slot(&mut self, name: Name, slot: Term, inside: &mut Inside) -> Variable {
        let slot = self.hold(slot);
        let access = Access::InstanceVariable { object: inside.object, slot };
        inside
            .names
            .extend([Member::value(name.as_str()), slot_of(name)].map(|it| (it, access.clone())));
        slot
    }

    fn method(&mut self, name: &'static str, body: ExprId, inside: &Inside) -> Term {
        let outer = self.this.replace(inside.object);
        let (_, method) = self.with_statements(|this| {
            let environment = &mut this.program.environment;
            inside.names.iter().for_each(|(name, access)| environment.bind(*name, access.clone()));
            let pattern = inside.this.map_or(crate::program::Pattern::Any, |it| this.pattern(it));
            // The pattern can only give names to the object.
            for alias in pattern.variables() {
                this.program
                    .environment
                    .bind(Member::value(alias.name), Access::Variable(inside.object));
            }
            let object = Parameter { variable: inside.object, label: Label::Hidden };
            this.within(name, |this| this.function_with(body, name, vec![object], &mut Self::expr))
        });
        self.this = outer;
        method
    }

    /// `e#m`, `new c`, `x <- e` or `{< … >}`.
    pub(super) fn object_operation(&mut self, id: ExprId, operation: &Unchecked) -> Term {
        let span = self.span(id);
        match *operation.parts {
            [Inner::Expr(receiver), Inner::Method(name)] => self.scoped(|this| {
                let (object, method) = match this.access_of(receiver) {
                    Some(Access::Ancestor { object, methods }) => {
                        (object, objects("find", vec![Term::Variable(methods), tag(name)], span))
                    }
                    _ => {
                        let object = this.expr(receiver);
                        let object = this.hold(object);
                        (
                            object,
                            objects("method_of", vec![Term::Variable(object), tag(name)], span),
                        )
                    }
                };
                Term::Variable(this.hold(method)).apply(vec![Term::Variable(object)], span)
            }),
            [.., Inner::Name(Namespace::Class, _)] => self.immediate_object(id),
            [Inner::Expr(variable), Inner::Expr(value)] => match self.access_of(variable) {
                Some(Access::InstanceVariable { object, slot }) => objects(
                    "set",
                    vec![Term::Variable(object), Term::Variable(slot), self.expr(value)],
                    span,
                ),
                _ => {
                    self.unrunnable(id, "`<-` can change an instance variable, and this is not one")
                }
            },
            _ => self
                .scoped(|this| this.copy(id, &operation.parts).unwrap_or_else(|| this.broken(id))),
        }
    }

    fn access_of(&self, expr: ExprId) -> Option<Access> {
        let Expr::Variable(name) = self.body[expr] else { return None };
        Some(self.access(MemberKind::Value, name))
    }

    fn copy(&mut self, id: ExprId, overrides: &[Inner]) -> Option<Term> {
        let span = self.span(id);
        let copy =
            Term::Variable(self.hold(objects("copy", vec![Term::Variable(self.this?)], span)));
        for pair in overrides.chunks(2) {
            let &[Inner::Name(_, LongName { last, .. }), Inner::Expr(value)] = pair else {
                return None;
            };
            let access = self.program.environment.find(slot_of(self.body[last]), None)?;
            let Access::InstanceVariable { slot, .. } = access else { return None };
            let operands = vec![copy.clone(), Term::Variable(slot), self.expr(value)];
            self.emit(Statement::Evaluate(objects("set", operands, span)));
        }
        Some(copy)
    }
}
