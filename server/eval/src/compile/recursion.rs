//! `let rec`.
//!
//! In `let rec ones = 1 :: ones`, the block is needed before its fields are known. So a blank one
//! is made first, and the real one is copied into it.

use hindsight_typeck::program::{Shape, Statement, Term, Variable};

use super::{Compiler, Place};
use crate::value::Kind;

/// What a term is known to give, before it is evaluated.
enum Outline<'t> {
    Block(&'t Shape, usize),
    Function,
}

/// `None` for a term that cannot be part of a cycle, which the checker has seen to.
fn outline<'t>(term: &'t Term, scopes: &mut Vec<&'t [Statement]>) -> Option<Outline<'t>> {
    match term {
        Term::Function(_) => Some(Outline::Function),
        Term::Block(shape, fields) => Some(Outline::Block(shape, fields.len())),
        Term::List(shape, elements, _) if !elements.is_empty() => Some(Outline::Block(shape, 2)),
        Term::Scope(statements, result) => {
            scopes.push(statements);
            outline(result, scopes)
        }
        Term::Variable(variable) => {
            let statements = scopes.pop()?;
            let Some((last, before)) = statements.split_last() else {
                return outline(term, scopes);
            };
            scopes.push(before);
            let value = match last {
                Statement::Bind(bound, value) if bound == variable => value,
                Statement::Recursive(all) => {
                    all.iter().find(|it| it.0 == *variable).map_or(term, |it| &it.1)
                }
                _ => term,
            };
            outline(value, scopes)
        }
        _ => None,
    }
}

impl Compiler<'_> {
    pub(super) fn recursive(&mut self, bindings: &[(Variable, Term)]) {
        let functions = bindings.iter().map(|(variable, term)| match term {
            Term::Function(function) => Some((*variable, &**function)),
            _ => None,
        });
        if let Some(functions) = functions.collect::<Option<Vec<_>>>() {
            return self.recursive_closures(&functions);
        }
        let outlines = Vec::from_iter(bindings.iter().map(|it| outline(&it.1, &mut Vec::new())));
        for ((variable, _), outline) in bindings.iter().zip(&outlines) {
            let (kind, count) = match outline {
                Some(Outline::Block(shape, count)) => (self.heap.descriptors.kind(shape), *count),
                // A partial application to no arguments, whose function is still to be set.
                Some(Outline::Function) => (Kind::PARTIAL, 1),
                None => continue,
            };
            let to = self.new_register();
            self.with_registers(|this| this.blank_block(to, kind, count));
            self.locals.insert(variable.id, Place::in_register(to));
        }
        for ((variable, term), _) in bindings.iter().zip(&outlines).filter(|it| it.1.is_none()) {
            let place = self.evaluate(term);
            self.locals.insert(variable.id, place);
        }
        for ((variable, term), _) in bindings.iter().zip(&outlines).filter(|it| it.1.is_some()) {
            self.with_registers(|this| {
                let (value, ignored) = (this.evaluate(term), this.new_register());
                this.call_primitive(ignored, "fill_blank", &[this.variable(*variable), value]);
            });
        }
    }
}
