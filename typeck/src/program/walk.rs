//! Visits every term inside a term.

use super::{Case, Pattern, Reason, Statement, Term, Variable};

impl Term {
    /// Calls `visit` on this term and on each one inside it, those in patterns too.
    pub fn walk<'t>(&'t self, visit: &mut dyn FnMut(&'t Self)) {
        visit(self);
        let mut all = |terms: &'t [Self]| terms.iter().for_each(|it| it.walk(visit));
        match self {
            Self::Constant(_)
            | Self::Variable(_)
            | Self::Library(..)
            | Self::Primitive(..)
            | Self::Fail(_) => {}
            Self::Function(function) => function.body.walk(visit),
            Self::Apply { function: last, arguments: parts, .. } | Self::List(_, parts, last) => {
                all(parts);
                last.walk(visit);
            }
            Self::Scope(statements, result) => {
                statements.iter().for_each(|it| it.walk(visit));
                result.walk(visit);
            }
            Self::If(parts, _) => all(&**parts),
            Self::While(parts, _) | Self::SetField(parts, ..) => all(&**parts),
            Self::For(it) => {
                all(&it.bounds);
                it.body.walk(visit);
            }
            Self::Match(it) => {
                it.scrutinee.walk(visit);
                for Case { pattern, guard, body } in it.cases.iter().chain(&it.handlers) {
                    pattern.walk_terms(visit);
                    guard.iter().chain([body]).for_each(|it| it.walk(visit));
                }
            }
            Self::Block(_, fields) => all(fields),
            Self::Written(it) => all(&it.parts),
            Self::Field(inner, ..) | Self::Member(inner, ..) => inner.walk(visit),
        }
    }

    /// Calls `visit` on each use of a variable.
    pub fn for_each_variable(&self, visit: &mut dyn FnMut(Variable)) {
        self.walk(&mut |term| match term {
            Self::Variable(variable) => visit(*variable),
            Self::Fail(failure) => match &failure.reason {
                Reason::Assertion(_, sides) => sides.iter().for_each(|it| visit(it.0)),
                Reason::Hole(variables) => variables.iter().copied().for_each(&mut *visit),
                Reason::Unrunnable(_) => {}
            },
            _ => {}
        });
    }
}

impl Statement {
    /// The variables that it binds.
    pub fn variables(&self) -> Vec<Variable> {
        match self {
            Self::Evaluate(_) => Vec::new(),
            Self::Bind(variable, _) => vec![*variable],
            Self::Destructure(parts) => parts.0.variables(),
            Self::Recursive(bindings) => bindings.iter().map(|it| it.0).collect(),
        }
    }

    pub fn walk<'t>(&'t self, visit: &mut dyn FnMut(&'t Term)) {
        match self {
            Self::Evaluate(term) | Self::Bind(_, term) => term.walk(visit),
            Self::Destructure(parts) => {
                parts.0.walk_terms(visit);
                parts.1.walk(visit);
            }
            Self::Recursive(bindings) => bindings.iter().for_each(|it| it.1.walk(visit)),
        }
    }
}

impl Pattern {
    /// Calls `visit` on this pattern and on each one inside it.
    pub fn walk<'p>(&'p self, visit: &mut dyn FnMut(&'p Self)) {
        visit(self);
        match self {
            Self::Any | Self::Constant(_) | Self::Range(..) => {}
            Self::Bind(_, inner) => inner.walk(visit),
            Self::Block(_, parts)
            | Self::Extension(_, parts)
            | Self::Or(parts)
            | Self::Written(_, parts) => parts.iter().for_each(|it| it.walk(visit)),
            Self::Through(parts) => parts.1.walk(visit),
        }
    }

    fn walk_terms<'t>(&'t self, visit: &mut dyn FnMut(&'t Term)) {
        self.walk(&mut |pattern| match pattern {
            Self::Extension(constructor, _) => constructor.walk(visit),
            Self::Through(parts) => parts.0.walk(visit),
            _ => {}
        });
    }

    /// The variables that it binds, each once.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables = Vec::new();
        self.walk(&mut |pattern| {
            if let Self::Bind(variable, _) = pattern {
                variables.push(*variable);
            }
        });
        variables.sort_by_key(|it| it.id);
        variables.dedup();
        variables
    }
}
