//! `module rec`.
//!
//! A module that has only functions, lazy values and classes starts as a placeholder, whose members
//! raise `Undefined_recursive_module` until the real ones are put in. Any other module is evaluated
//! before those that mention it.

use super::{Elaborate, call_library, names};
use crate::hir::{NodeId, RecursiveModule};
use crate::program::{Constant, Form, MemberKind, Shape, Statement, Term, Variable};
use crate::types::{Builtin, Entity, Module};

struct Pending {
    variable: Variable,
    /// `None` once it is emitted.
    body: Option<Term>,
    has_placeholder: bool,
    node: NodeId,
}

impl Elaborate<'_> {
    pub(super) fn recursive_modules(&mut self, modules: &[RecursiveModule]) {
        let mut all = Vec::new();
        for module in modules {
            let node = module.body.map_or(module.ty.into(), NodeId::from);
            let variable = match module.name {
                Some(name) => self.bind_new(MemberKind::Module, name),
                None => self.new_variable(""),
            };
            let binding = module.name.and_then(|it| self.facts.resolutions.get(it)?.item());
            let placeholder = binding.and_then(|it| self.placeholder(it.module()?, node));
            all.push(Pending {
                variable,
                body: None,
                has_placeholder: placeholder.is_some(),
                node,
            });
            self.program.statements.extend(placeholder.map(|it| Statement::Bind(variable, it)));
        }
        for (module, pending) in modules.iter().zip(&mut all) {
            pending.body = module.body.map(|body| {
                self.scoped(|this| {
                    let access = this.named_module(module.name, body);
                    this.term_of(&access, body)
                })
            });
        }
        let (later, first): (Vec<usize>, Vec<usize>) =
            (0..all.len()).partition(|&at| all[at].has_placeholder);
        first.into_iter().chain(later).for_each(|at| self.evaluate_pending(&mut all, at));
    }

    fn evaluate_pending(&mut self, all: &mut [Pending], at: usize) {
        let Some(body) = all[at].body.take() else { return };
        let mut needed = Vec::new();
        body.for_each_variable(&mut |used| {
            needed.extend(all.iter().position(|it| it.variable == used && !it.has_placeholder))
        });
        needed.into_iter().for_each(|other| self.evaluate_pending(all, other));
        let Pending { variable, has_placeholder, node, .. } = all[at];
        self.emit(if has_placeholder {
            let operands = vec![Term::Variable(variable), body];
            Statement::Evaluate(call_library("Modules", "fill", operands, self.span(node)))
        } else {
            Statement::Bind(variable, body)
        });
    }

    fn placeholder(&mut self, module: &Module, node: NodeId) -> Option<Term> {
        let (position, lazy) = (self.position(node), self.scope.library().builtin(Builtin::Lazy)?);
        let place = [Constant::string(position.file_name)]
            .into_iter()
            .chain([position.line, position.column].map(|it| Constant::int(it.into())));
        let place = Term::Block(Shape::TUPLE, place.map(Term::Constant).collect());
        let undefined = |kind| call_library("Modules", kind, vec![place.clone()], position.span);
        let (mut members, mut fields) = (Vec::new(), Vec::new());
        for binding in module.signature()?.items() {
            let Some(member) = names::member(binding.key) else { continue };
            members.push(member);
            fields.push(match &binding.entity {
                Entity::Value(it) if it.scheme.body.as_arrow().is_some() => {
                    undefined("undefined_function")
                }
                Entity::Value(it) if it.scheme.body.expanded().constructor() == Some(&lazy) => {
                    undefined("undefined_lazy")
                }
                Entity::Class(_) => undefined("undefined_function"),
                Entity::Module(inner) => self.placeholder(inner, node)?,
                _ => return None,
            });
        }
        Some(Term::Block(Shape::of(Form::Module(members.into())), fields))
    }
}
