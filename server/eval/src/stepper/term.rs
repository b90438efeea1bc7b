//! The terms that the stepper rewrites, and substitution.

use std::rc::Rc;

use hindsight_typeck::program::{Label, Member, Position, Span, Type, Variable, VariantId};

use crate::value::{Kind, Value};

/// An expression or a pattern.
#[derive(Debug, Clone)]
pub(crate) enum Term {
    Value(Value),
    Node(Rc<Node>),
}

#[derive(Debug, Clone)]
pub(crate) struct Node {
    pub(crate) form: Form,
    pub(crate) parts: Vec<Term>,
    pub(crate) span: Span,
    /// Has the [`bit`] of each variable that is used in it, so that substitution can skip the rest.
    variables: u64,
}

/// What a node is. Each comment lists its parts.
#[derive(Debug, Clone)]
pub(crate) enum Form {
    Variable(Variable),
    /// The name of a top-level value.
    Named(Rc<str>, Value),
    /// A pattern for each parameter, and the body.
    Function(Rc<Signature>),
    /// The function and its arguments. Those past the last label have none.
    Apply(Rc<[Label]>),
    /// The argument and the function.
    Pipe,
    /// The condition, and one branch or two.
    If,
    And,
    Or,
    /// The pattern, its value and the body. There is a position if the pattern can fail.
    Let(Option<Rc<Position>>),
    /// The value of each variable, and the body.
    LetRec(Rc<[Variable]>),
    Sequence,
    /// The condition and the body.
    While,
    /// The first and the last number, and the body. The step is 1 or -1.
    For(Variable, i8),
    /// The scrutinee, and then each [`Case`](Self::Case) and [`Handler`](Self::Handler). With only
    /// handlers it is a `try`.
    Match(Rc<Position>),
    /// The pattern, the body, and perhaps a guard.
    Case,
    Handler,
    /// `raise v`, on its way to a handler.
    Raised,
    Assert(Rc<Position>),
    /// The fields of a tuple, an array, a record, a constructor or a module.
    Block(Kind),
    /// The components of a tuple after `match`, which are evaluated from left to right.
    Scrutinees,
    /// A constructor with the wrong number of arguments.
    Misapplied(VariantId),
    /// An exception's constructor, and then its arguments, which have to have these types.
    Exception(Rc<[Type]>),
    List,
    /// A record, and new values for the fields with these indexes.
    With(VariantId, Rc<[usize]>),
    /// The record. Only the user's code says which type it has.
    Field(Option<VariantId>, usize),
    /// The record and the new value.
    SetField(Option<VariantId>, usize),
    /// The module.
    Member(Member),
    /// An expression or a pattern whose value has to have this type.
    Annotated(Type),
    /// The branch of an `if` with no `else`, whose value has to be `()`.
    OnlyBranch,
    /// The sentence says why it cannot be evaluated.
    Unsupported(Rc<str>),

    Any,
    /// A variable in a pattern, with the `p` of `p as x` if there is one.
    Bind(Variable),
    Range(u8, u8),
    Alternatives,

    /// The part that is to be marked when the term is printed.
    Marked,
}

#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) labels: Vec<Label>,
    /// Where a parameter's pattern fails, if one can.
    pub(crate) position: Option<Rc<Position>>,
    pub(crate) is_library: bool,
}

fn bit(variable: Variable) -> u64 {
    1 << (variable.id % 64)
}

impl Term {
    pub(crate) const UNIT: Self = Self::Value(Value::UNIT);

    pub(crate) fn new(form: Form, parts: Vec<Self>) -> Self {
        Self::at(Span::NOWHERE, form, parts)
    }

    pub(crate) fn at(span: Span, form: Form, parts: Vec<Self>) -> Self {
        let own = if let Form::Variable(variable) = form { bit(variable) } else { 0 };
        let variables = parts.iter().filter_map(Self::node).fold(own, |all, it| all | it.variables);
        Self::Node(Rc::new(Node { form, parts, span, variables }))
    }

    pub(crate) fn call(
        span: Span,
        labels: Rc<[Label]>,
        function: Value,
        arguments: &[Value],
    ) -> Self {
        let parts = [function].into_iter().chain(arguments.iter().copied()).map(Self::Value);
        Self::at(span, Form::Apply(labels), parts.collect())
    }

    pub(crate) fn raised(exception: Value) -> Self {
        Self::new(Form::Raised, vec![Self::Value(exception)])
    }

    pub(crate) fn node(&self) -> Option<&Rc<Node>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    pub(crate) fn value(&self) -> Option<Value> {
        if let Self::Value(value) = self { Some(*value) } else { None }
    }

    pub(crate) fn is(&self, test: impl Fn(&Form) -> bool) -> bool {
        self.node().is_some_and(|it| test(&it.form))
    }

    pub(super) fn unmarked(&self) -> &Self {
        self.node().filter(|it| matches!(it.form, Form::Marked)).map_or(self, |it| &it.parts[0])
    }

    pub(crate) fn is_function(&self) -> bool {
        self.is(|it| matches!(it, Form::Function(_)))
    }

    /// e[v/x]. No variable can be captured, since values are closed and no two binders are the same.
    pub(crate) fn substitute(&self, bound: &[(Variable, Value)]) -> Self {
        self.substitute_where(bound.iter().fold(0, |all, it| all | bit(it.0)), bound)
    }

    fn substitute_where(&self, bits: u64, bound: &[(Variable, Value)]) -> Self {
        let Some(node) = self.node().filter(|it| it.variables & bits != 0) else {
            return self.clone();
        };
        if let Form::Variable(variable) = node.form {
            let found = bound.iter().find(|it| it.0.id == variable.id);
            return found.map_or_else(|| self.clone(), |it| Self::Value(it.1));
        }
        node.with_parts(node.parts.iter().map(|it| it.substitute_where(bits, bound)).collect())
    }
}

impl Node {
    /// The evaluation contexts: which part is evaluated after the one at `last`, if any is. As in
    /// `ocamlc`, arguments and fields go from right to left.
    pub(super) fn next_part(&self, last: usize) -> Option<usize> {
        let is_pending = |at: &usize| self.parts[*at].value().is_none();
        match self.form {
            Form::With(..) if is_pending(&0) => Some(0),
            Form::With(..) if last == 0 => (0..self.parts.len()).rfind(is_pending),
            Form::Apply(_)
            | Form::Block(_)
            | Form::Misapplied(_)
            | Form::Exception(_)
            | Form::List
            | Form::With(..)
            | Form::SetField(..) => (0..last).rfind(is_pending),
            Form::Scrutinees => (0..self.parts.len()).find(is_pending),
            Form::For(..) => (0..2).find(is_pending),
            // `let f x = …` is one step, so that the function gets its name.
            Form::Let(_) => Some(1).filter(|at| is_pending(at) && !self.parts[1].is_function()),
            Form::Pipe
            | Form::If
            | Form::And
            | Form::Or
            | Form::Sequence
            | Form::Match(_)
            | Form::Assert(_)
            | Form::Field(..)
            | Form::Member(_)
            | Form::Annotated(_)
            | Form::OnlyBranch => Some(0).filter(is_pending),
            _ => None,
        }
    }

    /// The part at `index`, which has been evaluated.
    pub(super) fn value(&self, index: usize) -> Value {
        self.parts.get(index).and_then(Term::value).unwrap_or(Value::UNIT)
    }

    pub(super) fn values(&self) -> Vec<Value> {
        self.parts.iter().filter_map(Term::value).collect()
    }

    pub(super) fn with_parts(&self, parts: Vec<Term>) -> Term {
        Term::at(self.span, self.form.clone(), parts)
    }
}
