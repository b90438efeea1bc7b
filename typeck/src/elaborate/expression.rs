//! Expressions, other than functions, calls, data and objects.

use super::environment::Access;
use super::{Elaborate, call_library};
use crate::hir::{Bindings, Clause, Expr, ExprId, Indexed, NodeId, UncheckedKind};
use crate::program::{
    Constant, For, Form, MemberKind, Pattern, Reason, Shape, Statement, Term, Variable,
};

/// The most variables whose values a hole shows.
const VARIABLES_AT_HOLE: usize = 32;

const COMPARISONS: [&str; 8] = ["=", "<>", "<", "<=", ">", ">=", "==", "!="];

impl Elaborate<'_> {
    pub(super) fn expr(&mut self, id: ExprId) -> Term {
        self.named_expr(id, "")
    }

    pub(super) fn exprs(&mut self, ids: &[ExprId]) -> Vec<Term> {
        ids.iter().map(|&it| self.expr(it)).collect()
    }

    /// If the expression is a function, `name` is what its calls are shown by.
    pub(super) fn named_expr(&mut self, id: ExprId, name: &'static str) -> Term {
        match self.erased.get(&id) {
            Some(&count) => self.with_defaults(id, count),
            None => self.plain_expr(id, name),
        }
    }

    pub(super) fn plain_expr(&mut self, id: ExprId, name: &'static str) -> Term {
        if !self.is_as_written() {
            return self.core_expr(id, name);
        }
        let term = self.written_expr(id).unwrap_or_else(|| self.core_expr(id, name));
        self.note_library_value(&term);
        term
    }

    fn core_expr(&mut self, id: ExprId, name: &'static str) -> Term {
        let span = self.span(id);
        match &self.body[id] {
            Expr::Broken(_) | Expr::Recovered { .. } => self.broken(id),
            Expr::Refutation => self.fail(id, Reason::Assertion("", Vec::new())),
            Expr::Hole => {
                // Where items are run separately, an earlier one may have no value.
                let has_value = |it: &Variable| !it.is_global || self.program.items.is_none();
                let variables = self.program.environment.variables().filter(has_value);
                self.fail(id, Reason::Hole(variables.take(VARIABLES_AT_HOLE).collect()))
            }
            Expr::Literal(literal) => {
                super::data::constant(literal).map_or_else(|| self.broken(id), Term::Constant)
            }
            Expr::Variable(name) => self.variable(id, *name),
            Expr::Construct { constructor, argument } => {
                self.construct(id, *constructor, *argument)
            }
            Expr::Tag { name, argument } => {
                let tag = Term::Constant(Constant::Tag(self.body[*name].as_str()));
                match argument {
                    Some(it) => Term::Block(Shape::of(Form::Tagged), vec![tag, self.expr(*it)]),
                    None => tag,
                }
            }
            Expr::Cons { operator, head, tail } => self.cons(*operator, *head, *tail),
            Expr::Tuple(components) | Expr::LabelledTuple { components, .. } => {
                Term::Block(Shape::TUPLE, self.exprs(components))
            }
            Expr::List(elements) => {
                let (cons, nil) = self.list_constructors(self.facts.exprs.get(id).copied());
                Term::List(cons, self.exprs(elements), Box::new(Term::Constant(nil)))
            }
            Expr::Array(elements) => Term::Block(Shape::ARRAY, self.exprs(elements)),
            Expr::Record { base, fields } => self.record(id, *base, fields),
            Expr::Field { record, field, new_value } => self.field(id, *record, *field, *new_value),
            &Expr::Index { kind, collection, index, new_value } => {
                let operands = Vec::from_iter([collection, index].into_iter().chain(new_value));
                let (module, function) = match (kind, new_value) {
                    (Indexed::Array, None) => ("Array", "get"),
                    (Indexed::Array, Some(_)) => ("Array", "set"),
                    (Indexed::String, None) => ("String", "get"),
                    (Indexed::String, Some(_)) => ("Bytes", "set"),
                };
                call_library(module, function, self.exprs(&operands), span)
            }
            Expr::Apply { function, arguments } => self.application(id, *function, arguments),
            Expr::Infix { operator, left, right } => {
                self.application(id, *operator, &[*left, *right])
            }
            Expr::Sequence { .. } | Expr::Let { .. } | Expr::LetItem { .. } => {
                self.scoped(|this| this.statements(id, name))
            }
            Expr::Fun { .. } | Expr::LabelledFun { .. } | Expr::Function(_) => {
                self.function(id, name)
            }
            Expr::Abstract { body: inner, .. }
            | Expr::Labelled { value: inner, .. }
            | Expr::Annotated { inner, .. }
            | Expr::Coerced { inner, .. } => self.named_expr(*inner, name),
            Expr::LetOperator { clauses, body } => self.let_operator(id, clauses, *body),
            Expr::Match { scrutinee, cases } => self.match_with(id, *scrutinee, cases),
            Expr::Try { body, cases } => self.try_with(id, *body, cases),
            Expr::If { condition, then, otherwise } => {
                let otherwise = otherwise.map_or(Term::UNIT, |it| self.expr(it));
                let parts = [self.expr(*condition), self.expr(*then), otherwise];
                Term::If(Box::new(parts), self.span(*condition))
            }
            Expr::While { condition, body } => {
                Term::While(Box::new([self.expr(*condition), self.expr(*body)]), span)
            }
            &Expr::For { counter, first, last, counts_down, body } => self.scoped(|this| {
                let bounds = [this.expr(first), this.expr(last)];
                let counter = match this.body.simple_name(counter) {
                    Some(name) => this.bind_new(MemberKind::Value, name),
                    None => this.new_variable(""),
                };
                let step = if counts_down { -1 } else { 1 };
                Term::For(Box::new(For { counter, bounds, step, body: this.expr(body), span }))
            }),
            Expr::Assert(condition) => self.assertion(id, *condition),
            Expr::Lazy(inner) => self.suspension(*inner),
            Expr::Pack(module) => self.scoped(|this| this.module_term(*module)),
            Expr::Unchecked(it) if it.kind == UncheckedKind::Objects => {
                self.object_operation(id, it)
            }
            Expr::Object { .. } => self.immediate_object(id),
            Expr::Unchecked(_) | Expr::Extended(_) => self.needs_preprocessor(id),
        }
    }

    /// Emits the statements of a chain of `let` and `;`, and returns its last term.
    fn statements(&mut self, mut id: ExprId, name: &'static str) -> Term {
        loop {
            id = match &self.body[id] {
                Expr::Sequence { statements, last } => {
                    for &statement in statements {
                        let term = self.expr(statement);
                        self.emit(Statement::Evaluate(term));
                    }
                    *last
                }
                Expr::Let { bindings, body } => {
                    self.bindings(bindings, Some(id));
                    *body
                }
                Expr::LetItem { item, body } => {
                    let path = std::mem::take(&mut self.program.path);
                    self.item(item);
                    self.program.path = path;
                    *body
                }
                _ => return self.named_expr(id, name),
            };
            if self.erased.contains_key(&id) {
                return self.expr(id);
            }
        }
    }

    /// Emits the clauses of a `let`, which is an item unless it is in `expression`.
    pub(super) fn bindings(&mut self, bindings: &Bindings, expression: Option<ExprId>) {
        let value = |this: &mut Self, clause: &Clause| {
            let name =
                this.body.simple_name(clause.pattern).map_or("", |it| this.body[it].as_str());
            let is_function = !name.is_empty() && this.name_function(clause.value).is_some();
            let enclosing = if is_function || expression.is_none() { name } else { "" };
            this.within(enclosing, |this| this.named_expr(clause.value, name))
        };
        if bindings.is_recursive {
            let variables: Vec<Variable> =
                bindings.clauses.iter().map(|it| self.variable_for(it.pattern).0).collect();
            let values: Vec<Term> = bindings.clauses.iter().map(|it| value(self, it)).collect();
            return self.emit(Statement::Recursive(variables.into_iter().zip(values).collect()));
        }
        let values: Vec<Term> = bindings.clauses.iter().map(|it| value(self, it)).collect();
        for (clause, value) in bindings.clauses.iter().zip(values) {
            let whole = expression.filter(|_| bindings.clauses.len() == 1);
            let pattern = self.pattern(clause.pattern);
            self.destructure(pattern, value, whole.map_or(clause.pattern.into(), NodeId::from));
        }
    }

    /// Emits `let pattern = value`. If that fails, `Match_failure` has the position of `node`.
    pub(super) fn destructure(&mut self, pattern: Pattern, value: Term, node: NodeId) {
        let statement = match pattern {
            _ if self.needs_no_test(&pattern) => Statement::Evaluate(value),
            Pattern::Bind(variable, inner) if matches!(*inner, Pattern::Any) => {
                Statement::Bind(variable, value)
            }
            _ => Statement::Destructure(Box::new((pattern, value, self.position(node)))),
        };
        self.emit(statement);
    }

    /// Whether the pattern is `_` or `()`, and need not be shown.
    pub(super) fn needs_no_test(&self, pattern: &Pattern) -> bool {
        matches!(pattern, Pattern::Any | Pattern::Constant(Constant::Constructor("()", 0)))
            && !self.is_as_written()
    }

    /// `assert (a = b && c)` keeps `a` and `b`, to show them if they differ.
    fn assertion(&mut self, id: ExprId, condition: ExprId) -> Term {
        let span = self.span(condition);
        self.scoped(|this| {
            let operation = match this.body[condition] {
                Expr::Infix { operator, left, right } => {
                    this.standard_name(operator).map(|it| (it, [operator, left, right]))
                }
                _ => None,
            };
            let (test, reason) = match operation {
                Some(("&&", [_, left, right])) => {
                    let first = this.assertion(id, left);
                    this.emit(Statement::Evaluate(first));
                    return this.assertion(id, right);
                }
                Some((name, [operator, left, right])) if COMPARISONS.contains(&name) => {
                    let [right, left] = [right, left].map(|side| {
                        let value = this.expr(side);
                        (this.hold(value), this.span(side))
                    });
                    let operands = vec![Term::Variable(left.0), Term::Variable(right.0)];
                    (
                        this.expr(operator).apply(operands, span),
                        Reason::Assertion(name, vec![left, right]),
                    )
                }
                _ => (this.expr(condition), Reason::Assertion("", Vec::new())),
            };
            Term::If(Box::new([test, Term::UNIT, this.fail(id, reason)]), span)
        })
    }

    /// `lazy e`. As in OCaml, what takes no computing is forced from the start.
    fn suspension(&mut self, inner: ExprId) -> Term {
        let fields = match self.expr(inner) {
            value @ (Term::Constant(_) | Term::Variable(_) | Term::Function(_)) => {
                vec![Term::Constant(Shape::FORCED), value]
            }
            body => vec![Term::Constant(Shape::PENDING), self.thunk(body, self.span(inner))],
        };
        Term::Block(Shape::of(Form::Lazy), fields)
    }

    /// The name of the value of `Stdlib` that `expr` is.
    pub(super) fn standard_name(&self, expr: ExprId) -> Option<&'static str> {
        let Expr::Variable(name) = self.body[expr] else { return None };
        match self.access(MemberKind::Value, name) {
            Access::Library(it)
                if matches!((it.module, it.member.name), ("Stdlib", _) | ("Bool", "&&" | "||")) =>
            {
                Some(it.member.name)
            }
            _ => None,
        }
    }
}
