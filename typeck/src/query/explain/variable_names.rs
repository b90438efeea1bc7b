//! Prints the types of a derivation, whose variables are `t1`, `t2`, … in the order in which they
//! appear, unless the user named them.

use std::rc::Rc;

use super::replay::Replay;
use crate::base::{Name, Namespace, limits};
use crate::infer::Assumption;
use crate::types::{Binding, Key, Printer, Scope, Type};

pub(super) struct VariableNames<'a> {
    printer: Printer<'a>,
    /// For the schemes of other definitions, whose variables are their own.
    closed: Printer<'a>,
    prefix: &'static str,
}

impl<'a> VariableNames<'a> {
    pub(super) fn new(scope: &'a dyn Scope, exports: &'a [Rc<Binding>]) -> Self {
        let is_taken =
            |n| scope.find(Key::Name(Namespace::Type, Name::new(&format!("t{n}")))).is_some();
        Self {
            printer: Printer::in_scope(scope, exports),
            closed: Printer::in_scope(scope, exports),
            prefix: if (0..10).any(is_taken) { "'t" } else { "t" },
        }
    }

    pub(super) fn show(&mut self, ty: &Type) -> String {
        self.printer.number_variables(ty, self.prefix);
        self.printer.show(ty)
    }

    pub(super) fn scheme(&mut self, assumption: &Assumption, replay: &Replay) -> String {
        match assumption {
            Assumption::Monomorphic(ty) => self.show(&replay.stated(*ty)),
            Assumption::Polymorphic(ty, variables) => {
                let variables = variables.iter().take(limits::SHOWN_TYPE_SIZE);
                let quantified: Vec<_> =
                    variables.map(|&it| self.show(&replay.stated(it))).collect();
                forall(&quantified, self.show(ty))
            }
            Assumption::Closed(ty) => {
                self.closed.forget_variables();
                let body = self.closed.show(ty);
                let quantified: Vec<_> =
                    variables(ty).iter().map(|it| self.closed.show(it)).collect();
                forall(&quantified, body)
            }
        }
    }
}

pub(super) fn forall(quantified: &[String], body: String) -> String {
    if quantified.is_empty() { body } else { format!("forall {}. {body}", quantified.join(" ")) }
}

/// The variables of `ty`, each once, from left to right.
pub(super) fn variables(ty: &Type) -> Vec<Type> {
    let mut found = Vec::new();
    ty.walk(&mut |part| {
        if matches!(part, Type::Variable(..)) && !found.contains(part) {
            found.push(part.clone());
        }
    });
    found
}
