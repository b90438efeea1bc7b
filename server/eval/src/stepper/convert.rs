//! From the core language to the stepper's terms.

use std::borrow::Borrow;
use std::rc::Rc;

use hindsight_typeck::program::{
    self as core, Case, Construct, Function, Label, Match, Pattern, Position, Reason, Span,
    Statement, Variable, VariantId, Written,
};

use super::term::Signature;
use super::{Form, Stepper, Term};
use crate::primitives::Exception;
use crate::value::{Kind, Value};

pub(super) const RECURSIVE_VALUE: &str =
    "a `let rec` that computes its value cannot be shown step by step";

/// Whose code is being converted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Author {
    User,
    Library,
}

pub(super) struct Converter<'a> {
    pub(super) stepper: &'a mut Stepper,
    author: Author,
    /// How many statements the current term is inside or after.
    depth: usize,
}

fn unsupported(span: Span, why: &str) -> Term {
    Term::at(span, Form::Unsupported(why.into()), Vec::new())
}

impl<'a> Converter<'a> {
    pub(super) fn new(stepper: &'a mut Stepper, author: Author) -> Self {
        Self { stepper, author, depth: 0 }
    }

    pub(super) fn term(&mut self, term: &core::Term) -> Term {
        match term {
            core::Term::Constant(constant) => Term::Value(self.stepper.heap.constant(constant)),
            core::Term::Variable(variable) => self.stepper.variable(*variable),
            core::Term::Library(name, span) => {
                let found = self.stepper.library_value(*name, self.author);
                let missing =
                    |span| unsupported(span, &format!("`{name}` cannot be shown step by step"));
                found.unwrap_or_else(|| span.map_or(Term::Value(Value::MISSING), missing))
            }
            &core::Term::Primitive(key, arity) => {
                Term::Value(self.stepper.new_function(super::Callable::Primitive(key, arity)))
            }
            core::Term::Function(function) => self.function(function),
            core::Term::Apply { function, arguments, span } => {
                self.application(function, arguments, *span)
            }
            core::Term::Scope(statements, result) => {
                self.scope(statements, &mut |this| this.term(result))
            }
            core::Term::If(parts, span) => self.node(*span, Form::If, &**parts),
            core::Term::While(parts, span) => self.node(*span, Form::While, &**parts),
            core::Term::For(it) => self.node(
                it.span,
                Form::For(it.counter, it.step),
                it.bounds.iter().chain([&it.body]),
            ),
            core::Term::Match(it) => self.matching(it),
            core::Term::Block(shape, fields) => {
                let kind = self.stepper.heap.descriptors.kind(shape);
                self.node(Span::NOWHERE, Form::Block(kind), fields)
            }
            core::Term::List(shape, elements, tail) => {
                let (kind, tail) = (self.stepper.heap.descriptors.kind(shape), self.term(tail));
                elements.iter().rfold(tail, |tail, head| {
                    Term::new(Form::Block(kind), vec![self.term(head), tail])
                })
            }
            core::Term::Field(record, index, span) => {
                self.node(*span, Form::Field(None, *index), [&**record])
            }
            core::Term::SetField(parts, index, span) => {
                self.node(*span, Form::SetField(None, *index), &**parts)
            }
            core::Term::Member(module, member, span) => match self.stepper.known(term) {
                Some(value) => Term::Value(value),
                None => self.node(*span, Form::Member(*member), [&**module]),
            },
            core::Term::Fail(failure) => match &failure.reason {
                Reason::Assertion(..) => Term::raised(
                    Exception::AssertFailure.at(&mut self.stepper.heap, &failure.position),
                ),
                Reason::Hole(_) => unsupported(failure.position.span, "it has reached a hole, `_`"),
                Reason::Unrunnable(why) => unsupported(failure.position.span, why),
            },
            core::Term::Written(written) => self.written(written),
        }
    }

    fn node<'t>(
        &mut self,
        span: Span,
        form: Form,
        parts: impl IntoIterator<Item = &'t core::Term>,
    ) -> Term {
        Term::at(span, form, parts.into_iter().map(|it| self.term(it)).collect())
    }

    fn written(&mut self, Written { construct, parts, span }: &Written) -> Term {
        let form = match construct {
            Construct::Annotated(ty) if self.stepper.is_checked => Form::Annotated(ty.clone()),
            Construct::Annotated(_) | Construct::Labelled(_) => return self.term(&parts[0]),
            Construct::Exception(types) if types.is_empty() && parts.len() == 1 => {
                return self.term(&parts[0]);
            }
            Construct::List if parts.is_empty() => return Term::Value(Value::NIL),
            Construct::Data(variant) => {
                let parts = parts.iter().map(|it| self.term(it)).collect();
                return self.data(*span, *variant, parts);
            }
            Construct::And => Form::And,
            Construct::Or => Form::Or,
            Construct::Pipe => Form::Pipe,
            Construct::IfThen => Form::If,
            Construct::Assert(position) => Form::Assert(Rc::new(*position)),
            Construct::Exception(types) => Form::Exception(types.clone()),
            Construct::List => Form::List,
            Construct::With(ty, changed) => Form::With(*ty, changed.clone()),
            Construct::Field(ty, index) => Form::Field(Some(*ty), *index),
            Construct::SetField(ty, index) => Form::SetField(Some(*ty), *index),
        };
        self.node(*span, form, parts)
    }

    fn data(&mut self, span: Span, variant: VariantId, parts: Vec<Term>) -> Term {
        let catalogue = &self.stepper.catalogue;
        match (catalogue.constant(variant), catalogue.kind(variant)) {
            (Some(constant), _) if parts.is_empty() => Term::Value(constant),
            (_, Some(kind)) if parts.len() == catalogue.variant(variant).arguments.len() => {
                Term::at(span, Form::Block(kind), parts)
            }
            _ => Term::at(span, Form::Misapplied(variant), parts),
        }
    }

    fn application(&mut self, function: &core::Term, arguments: &[core::Term], span: Span) -> Term {
        let label = |argument: &core::Term| match argument {
            core::Term::Written(it) if let Construct::Labelled(label) = it.construct => label,
            _ => Label::Plain,
        };
        self.node(
            span,
            Form::Apply(arguments.iter().map(label).collect()),
            [function].into_iter().chain(arguments),
        )
    }

    /// The core language matches a parameter's pattern at the start of the body. It is put back.
    fn function(&mut self, Function { parameters, body, span, .. }: &Function) -> Term {
        let (mut statements, result) = match body {
            core::Term::Scope(statements, result) => (Vec::from_iter(statements), &**result),
            _ => (Vec::new(), body),
        };
        let (mut parts, mut position) = (Vec::new(), None);
        for variable in parameters.iter().map(|it| it.variable) {
            let is_its_pattern = |it: &&Statement| matches!(it, Statement::Destructure(it) if it.2.span == *span && matches!(it.1, core::Term::Variable(it) if it == variable));
            let pattern =
                match statements.iter().position(is_its_pattern).map(|at| statements.remove(at)) {
                    Some(Statement::Destructure(it)) => {
                        position = Some(Rc::new(it.2));
                        Some(self.pattern(&it.0))
                    }
                    _ => None,
                };
            parts.push(match pattern {
                Some(pattern) if variable.name.is_empty() => pattern,
                pattern => bind(variable, pattern),
            });
        }
        parts.push(self.scope(&statements, &mut |this| this.term(result)));
        let (labels, is_library) =
            (parameters.iter().map(|it| it.label).collect(), self.author == Author::Library);
        Term::at(*span, Form::Function(Rc::new(Signature { labels, position, is_library })), parts)
    }

    /// Each statement has the later ones as its body.
    pub(super) fn scope(
        &mut self,
        statements: &[impl Borrow<Statement>],
        result: &mut dyn FnMut(&mut Self) -> Term,
    ) -> Term {
        if self.depth + statements.len() > hindsight_syntax::MAX_DEPTH {
            return unsupported(Span::NOWHERE, "this code is too long to be shown step by step");
        }
        self.depth += statements.len();
        let result = result(self);
        let whole = statements
            .iter()
            .rfold(result, |body, statement| self.statement(statement.borrow(), body));
        self.depth -= statements.len();
        whole
    }

    fn statement(&mut self, statement: &Statement, body: Term) -> Term {
        match statement {
            Statement::Evaluate(term) => Term::new(Form::Sequence, vec![self.term(term), body]),
            Statement::Bind(variable, value) => self.binding(*variable, value, body),
            Statement::Destructure(it) => {
                let (pattern, value, position): &(Pattern, core::Term, Position) = it;
                Term::at(
                    position.span,
                    Form::Let(Some(Rc::new(*position))),
                    vec![self.pattern(pattern), self.term(value), body],
                )
            }
            Statement::Recursive(bindings) => self.recursive(bindings, body),
        }
    }

    fn binding(&mut self, variable: Variable, value: &core::Term, body: Term) -> Term {
        Term::new(Form::Let(None), vec![bind(variable, None), self.term(value), body])
    }

    fn recursive(&mut self, bindings: &[(Variable, core::Term)], body: Term) -> Term {
        let mut is_recursive = false;
        let mut note = |used: Variable| is_recursive |= bindings.iter().any(|it| it.0 == used);
        bindings.iter().for_each(|it| it.1.for_each_variable(&mut note));
        if !is_recursive {
            return bindings
                .iter()
                .rfold(body, |body, (variable, value)| self.binding(*variable, value, body));
        }
        let mut parts = Vec::from_iter(bindings.iter().map(|it| self.term(&it.1)));
        if !parts.iter().all(|it| it.is(|it| matches!(it, Form::Function(_) | Form::Block(_)))) {
            return unsupported(Span::NOWHERE, RECURSIVE_VALUE);
        }
        parts.push(body);
        Term::new(Form::LetRec(bindings.iter().map(|it| it.0).collect()), parts)
    }

    fn matching(&mut self, Match { scrutinee, cases, handlers, position }: &Match) -> Term {
        let mut parts = vec![match scrutinee {
            core::Term::Block(core::Shape::TUPLE, components) if handlers.is_empty() => {
                self.node(Span::NOWHERE, Form::Scrutinees, components)
            }
            _ => self.term(scrutinee),
        }];
        for (form, all) in [(Form::Case, cases), (Form::Handler, handlers)] {
            for Case { pattern, guard, body } in all {
                let case = [self.pattern(pattern), self.term(body)]
                    .into_iter()
                    .chain(guard.as_ref().map(|it| self.term(it)));
                parts.push(Term::new(form.clone(), case.collect()));
            }
        }
        Term::at(position.span, Form::Match(Rc::new(*position)), parts)
    }

    fn pattern(&mut self, pattern: &Pattern) -> Term {
        let (form, parts) = match pattern {
            Pattern::Any => (Form::Any, &[][..]),
            Pattern::Bind(variable, inner) => {
                return bind(
                    *variable,
                    Some(self.pattern(inner)).filter(|it| !it.is(|it| matches!(it, Form::Any))),
                );
            }
            Pattern::Constant(constant) => {
                return Term::Value(self.stepper.heap.constant(constant));
            }
            &Pattern::Range(first, last) => (Form::Range(first, last), &[][..]),
            Pattern::Block(shape, parts) => {
                (Form::Block(self.stepper.heap.descriptors.kind(shape)), &parts[..])
            }
            Pattern::Or(parts) => (Form::Alternatives, &parts[..]),
            Pattern::Extension(constructor, parts) if parts.is_empty() => {
                return self.term(constructor);
            }
            Pattern::Extension(constructor, parts) => {
                let parts = [self.term(constructor)]
                    .into_iter()
                    .chain(parts.iter().map(|it| self.pattern(it)));
                return Term::new(Form::Block(Kind::EXTENSION), parts.collect());
            }
            Pattern::Through(it) if matches!(it.0, core::Term::Fail(_)) => return self.term(&it.0),
            Pattern::Through(it) => {
                return unsupported(it.2, "a `lazy` pattern cannot be shown step by step");
            }
            Pattern::Written(Construct::Data(variant), parts) => {
                return self.data_pattern(*variant, parts);
            }
            Pattern::Written(Construct::Annotated(ty), parts) if self.stepper.is_checked => {
                (Form::Annotated(ty.clone()), &parts[..])
            }
            Pattern::Written(_, parts) => {
                return self.pattern(parts.first().unwrap_or(&Pattern::Any));
            }
        };
        Term::new(form, parts.iter().map(|it| self.pattern(it)).collect())
    }

    /// One `_` stands for all of a constructor's arguments.
    fn data_pattern(&mut self, variant: VariantId, parts: &[Pattern]) -> Term {
        let arity = self.stepper.catalogue.variant(variant).arguments.len();
        let parts = match parts {
            [Pattern::Any] => vec![self.pattern(&Pattern::Any); arity],
            [Pattern::Bind(..)] if arity > 1 => {
                return unsupported(Span::NOWHERE, "this code has an error");
            }
            _ => parts.iter().map(|it| self.pattern(it)).collect(),
        };
        self.data(Span::NOWHERE, variant, parts)
    }
}

fn bind(variable: Variable, inner: Option<Term>) -> Term {
    Term::new(Form::Bind(variable), inner.into_iter().collect())
}
