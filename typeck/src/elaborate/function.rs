//! Functions. `fun x -> fun y -> e` becomes one function of two parameters, where no program can
//! tell the difference.

use std::rc::Rc;

use super::Elaborate;
use super::environment::Access;
use crate::hir::{self, Expr, ExprId, OperatorClause, PatternId};
use crate::program::{
    Case, Function, Label, Match, Member, Parameter, Pattern, Shape, Span, Statement, Term,
    Variable,
};

impl Elaborate<'_> {
    pub(super) fn function(&mut self, id: ExprId, name: &'static str) -> Term {
        self.within_function(id, |this| this.function_with(id, name, Vec::new(), &mut Self::expr))
    }

    /// The function that takes `parameters` and then those of `id`, if it has any. `body` makes the
    /// term for what follows them.
    pub(super) fn function_with(
        &mut self,
        id: ExprId,
        name: &'static str,
        mut parameters: Vec<Parameter>,
        body: &mut dyn FnMut(&mut Self, ExprId) -> Term,
    ) -> Term {
        let body = self.scoped(|this| this.parameters(id, &mut parameters, body));
        Term::Function(Rc::new(Function { name, parameters, body, span: self.span(id) }))
    }

    /// Adds the parameters at the start of `id`, emits what matches their patterns, and returns the
    /// body.
    fn parameters(
        &mut self,
        mut id: ExprId,
        all: &mut Vec<Parameter>,
        finish: &mut dyn FnMut(&mut Self, ExprId) -> Term,
    ) -> Term {
        let (whole, mut is_after_plain) = (id, false);
        loop {
            id = match &self.body[id] {
                // The patterns so far are matched before this `fun` is made.
                Expr::Fun { .. } if is_after_plain && !self.program.statements.is_empty() => break,
                Expr::Fun { parameters, body } => {
                    for &pattern in parameters {
                        let variable = self.parameter(pattern, whole);
                        all.push(Parameter { variable, label: Label::Plain });
                    }
                    is_after_plain = true;
                    *body
                }
                &Expr::LabelledFun { label, pattern, default, body } => {
                    let variable = match default {
                        Some(default) => self.parameter_with_default(pattern, default),
                        None => self.parameter(pattern, whole),
                    };
                    all.push(Parameter { variable, label: self.label(label) });
                    is_after_plain = false;
                    body
                }
                Expr::Function(cases) => {
                    let variable = self.new_variable("");
                    all.push(Parameter { variable, label: Label::Plain });
                    return Term::Match(Box::new(Match {
                        scrutinee: Term::Variable(variable),
                        cases: self.cases(cases),
                        handlers: Vec::new(),
                        position: self.position_of(self.span(id)),
                    }));
                }
                Expr::Abstract { body: inner, .. } | Expr::Annotated { inner, .. }
                    if !self.erased.contains_key(&id)
                        && (self.is_function(*inner) || !self.is_as_written()) =>
                {
                    *inner
                }
                _ => break,
            };
        }
        finish(self, id)
    }

    pub(super) fn label(&self, label: hir::Label) -> Label {
        let name = self.body[label.name].as_str();
        if label.is_optional { Label::Optional(name) } else { Label::Required(name) }
    }

    fn parameter(&mut self, pattern: PatternId, function: ExprId) -> Variable {
        let (variable, rest) = self.variable_for(pattern);
        if !matches!(rest, Pattern::Any) && !self.needs_no_test(&rest) {
            self.destructure(rest, Term::Variable(variable), function.into());
        }
        variable
    }

    /// `?(p = default)`
    fn parameter_with_default(&mut self, pattern: PatternId, default: ExprId) -> Variable {
        let [option, given] = [self.new_variable(""), self.new_variable("")];
        let case = |pattern, body| Case { pattern, guard: None, body };
        let value = Match {
            scrutinee: Term::Variable(option),
            cases: vec![
                case(
                    Pattern::Block(Shape::SOME, vec![Pattern::variable(given)]),
                    Term::Variable(given),
                ),
                case(Pattern::Any, self.expr(default)),
            ],
            handlers: Vec::new(),
            position: self.position(pattern),
        };
        let matched = self.pattern(pattern);
        self.destructure(matched, Term::Match(Box::new(value)), pattern.into());
        option
    }

    /// A variable for the whole of what `pattern` matches, and what is left to match it against.
    pub(super) fn variable_for(&mut self, pattern: PatternId) -> (Variable, Pattern) {
        match self.pattern(pattern) {
            Pattern::Bind(variable, rest) => (variable, *rest),
            rest => (self.new_variable(""), rest),
        }
    }

    /// A variable that a function of the elaborator's own making binds.
    pub(super) fn new_parameter(&mut self) -> Variable {
        Variable { is_global: false, ..self.new_variable("") }
    }

    /// `fun () -> body`
    pub(super) fn thunk(&mut self, body: Term, span: Span) -> Term {
        lambda(self.new_parameter(), Label::Hidden, body, span)
    }

    /// `let* x = a and* y = b in c` is `( let* ) (( and* ) a b) (fun (x, y) -> c)`.
    pub(super) fn let_operator(
        &mut self,
        id: ExprId,
        clauses: &[OperatorClause],
        body: ExprId,
    ) -> Term {
        let Some((first, others)) = clauses.split_first() else { return self.broken(id) };
        self.scoped(|this| {
            let mut value = this.expr(first.value);
            for clause in others {
                let left = Term::Variable(this.hold(value));
                let operands = vec![left, this.expr(clause.value)];
                value = this.expr(clause.operator).apply(operands, this.span(clause.operator));
            }
            let mut variable = this.new_parameter();
            let body = this.scoped(|this| {
                let patterns = Vec::from_iter(clauses.iter().map(|it| this.pattern(it.pattern)));
                let pair = |left, right| Pattern::Block(Shape::TUPLE, vec![left, right]);
                match patterns.into_iter().reduce(pair).unwrap_or(Pattern::Any) {
                    Pattern::Bind(whole, rest) if matches!(*rest, Pattern::Any) => variable = whole,
                    pattern => this.destructure(pattern, Term::Variable(variable), id.into()),
                }
                this.expr(body)
            });
            let continuation = lambda(variable, Label::Plain, body, this.span(id));
            this.expr(first.operator).apply(vec![value, continuation], this.span(first.operator))
        })
    }

    /// Binds a name of the program's text to a variable that holds `value`.
    pub(super) fn define(&mut self, member: Member, value: Term) {
        let variable = self.new_variable(member.name);
        self.emit(Statement::Bind(variable, value));
        self.program.environment.bind(member, Access::Variable(variable));
    }
}

/// `fun variable -> body`, with no name.
pub(super) fn lambda(variable: Variable, label: Label, body: Term, span: Span) -> Term {
    let parameters = vec![Parameter { variable, label }];
    Term::Function(Rc::new(Function { name: "", parameters, body, span }))
}
