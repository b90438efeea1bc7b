//! Modules and functors.
//!
//! A module that is built is a record whose fields are found by name, so sealing it with a
//! signature takes no code.

use std::mem::{replace, take};
use std::rc::Rc;

use super::Elaborate;
use super::environment::{Access, Mark};
use super::function::lambda;
use crate::hir::{FunctorParameter, LongName, ModuleExpr, ModuleId, NameId};
use crate::program::{Label, MemberKind, Statement, Term, Variable};
use crate::types::{ModuleKind, Signature};

/// A module between its [`Header`](crate::hir::Item::Header) and its footer.
pub(super) struct OpenStructure {
    before_parameters: Mark,
    before_items: Mark,
    parameters: Vec<Variable>,
    /// For a functor, the statements before it.
    outer: Vec<Statement>,
}

impl Elaborate<'_> {
    pub(super) fn module_item(&mut self, name: Option<NameId>, body: ModuleId) {
        let module = self.named_module(name, body);
        if let Some(name) = name {
            self.bind(MemberKind::Module, name, module);
        }
    }

    pub(super) fn named_module(&mut self, name: Option<NameId>, body: ModuleId) -> Access {
        self.program.path.push(self.module_name(name));
        let enclosing = name.map_or("", |it| self.body[it].as_str());
        let module = self.within(enclosing, |this| this.module(body));
        self.program.path.pop();
        module
    }

    fn module_name(&self, name: Option<NameId>) -> String {
        name.map_or("_".into(), |it| self.body[it].to_string())
    }

    /// Emits the statements that make a module.
    fn module(&mut self, id: ModuleId) -> Access {
        let term = match &self.body[id] {
            ModuleExpr::Path(name) => return self.access(MemberKind::Module, *name),
            ModuleExpr::Structure(items) => {
                let mark = self.program.environment.mark();
                items.iter().for_each(|it| self.item(it));
                return Access::structure(self.program.environment.leave(mark));
            }
            ModuleExpr::Sealed { inner, .. } => return self.module(*inner),
            &ModuleExpr::Functor { parameter, body } => self.scoped(|this| {
                let path = this.program.path.clone();
                let parameter = this.functor_parameter(parameter);
                let body = this.scoped(|this| this.module_term(body));
                this.program.path = path;
                lambda(parameter, Label::Hidden, body, this.span(id))
            }),
            &ModuleExpr::Apply { functor, argument } => self.scoped(|this| {
                let path = take(&mut this.program.path);
                let argument = argument.map_or(Term::UNIT, |it| this.functor_argument(functor, it));
                let functor = this.module_term(functor);
                this.program.path = path;
                functor.apply(vec![argument], this.span(id))
            }),
            ModuleExpr::Unpack(value) => self.expr(*value),
            ModuleExpr::Unchecked(_) => self.needs_preprocessor(id),
            ModuleExpr::Broken | ModuleExpr::Member { .. } => self.broken(id),
        };
        Access::Variable(self.hold(term))
    }

    pub(super) fn module_term(&mut self, id: ModuleId) -> Term {
        let module = self.module(id);
        self.term_of(&module, id)
    }

    fn functor_parameter(&mut self, parameter: FunctorParameter) -> Variable {
        let suffix = parameter.name.map(|it| format!("({})", self.body[it]));
        if let Some((last, suffix)) = self.program.path.last_mut().zip(suffix) {
            *last += &suffix;
        }
        match parameter.name {
            Some(name) => self.bind_new(MemberKind::Module, name),
            None => self.new_variable(""),
        }
    }

    /// `Map.Make (String)` needs only `String.compare`, so the rest of `String` is not compiled.
    fn functor_argument(&mut self, functor: ModuleId, argument: ModuleId) -> Term {
        let wanted = self.facts.modules.get(functor).and_then(|it| match &it.kind {
            ModuleKind::Functor(functor) => functor.parameter.as_ref()?.signature(),
            _ => None,
        });
        let module = match (self.module(argument), wanted) {
            (module, Some(signature)) => module.restricted_to(signature),
            (module, None) => module,
        };
        self.term_of(&module, argument)
    }

    /// The module and its signature. If that is unknown, so is what the module brings into scope.
    fn module_to_open(&mut self, id: ModuleId) -> Option<(Access, Rc<Signature>)> {
        let module = self.module(id);
        let signature = self.facts.modules.get(id).and_then(|it| it.signature());
        if signature.is_none() {
            let failure = match module {
                Access::Unavailable(_) => self.term_of(&module, id),
                _ => self.unrunnable(id, "Hindsight cannot tell what this module has in it"),
            };
            self.emit(Statement::Evaluate(failure));
        }
        Some((module, signature?.clone()))
    }

    pub(super) fn open(&mut self, id: ModuleId) {
        if let Some((module, signature)) = self.module_to_open(id) {
            self.program.environment.open(module, signature);
        }
    }

    pub(super) fn include(&mut self, id: ModuleId) {
        let Some((module, signature)) = self.module_to_open(id) else { return };
        for (member, access) in module.members(&signature) {
            self.program.environment.bind(member, access);
        }
    }

    /// Runs `inside` with the module of the pattern `M.(p)` open.
    pub(super) fn with_open<T>(
        &mut self,
        name: LongName,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (mark, module) =
            (self.program.environment.mark(), self.access(MemberKind::Module, name));
        let binding = self.facts.resolutions.get(name.last).and_then(|it| it.item());
        if let Some(signature) = binding.and_then(|it| it.module()?.signature()) {
            self.program.environment.open(module, signature.clone());
        }
        let result = inside(self);
        self.program.environment.leave(mark);
        result
    }

    pub(super) fn header(&mut self, name: Option<NameId>, parameters: &[FunctorParameter]) {
        let before_parameters = self.program.environment.mark();
        self.program.path.push(self.module_name(name));
        let mut outer = Vec::new();
        if !parameters.is_empty() {
            self.program.depth += 1;
            outer = take(&mut self.program.statements);
        }
        let parameters = parameters.iter().map(|&it| self.functor_parameter(it)).collect();
        let before_items = self.program.environment.mark();
        let structure = OpenStructure { before_parameters, before_items, parameters, outer };
        self.program.open_structures.push(structure);
    }

    pub(super) fn footer(&mut self, name: Option<NameId>) {
        let Some(structure) = self.program.open_structures.pop() else { return };
        self.program.path.pop();
        let mut module = Access::structure(self.program.environment.leave(structure.before_items));
        self.program.environment.leave(structure.before_parameters);
        if !structure.parameters.is_empty() {
            let span = self.span_of(name.map(|it| self.map.range(it)).unwrap_or_default());
            let statements = replace(&mut self.program.statements, structure.outer);
            self.program.depth -= 1;
            let body = module.term(self.scope.library(), span).after(statements);
            let wrap = |body, parameter| lambda(parameter, Label::Hidden, body, span);
            module =
                Access::Variable(self.hold(structure.parameters.into_iter().rfold(body, wrap)));
        }
        if let Some(name) = name {
            self.bind(MemberKind::Module, name, module);
        }
    }
}
