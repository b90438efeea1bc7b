//! The items of a structure.

use super::environment::Access;
use super::{Elaborate, call_library};
use crate::hir::{Directive, Item, NameId, TypeExpr, TypeExprId, Variant};
use crate::program::{Constant, Member, MemberKind, Statement, Term};

impl Elaborate<'_> {
    /// Emits the statements of an item, and brings its names into scope.
    pub(super) fn item(&mut self, item: &Item) {
        match item {
            Item::Nothing
            | Item::Types { .. }
            | Item::ModuleDeclaration { .. }
            | Item::ModuleType { .. }
            | Item::IncludeSignature(_)
            | Item::Substitution(_) => {}
            Item::Let(bindings) => self.bindings(bindings, None),
            Item::Expr(expr) | Item::Extension(expr) | Item::ExtendedLet { name: expr, .. } => {
                let term = self.expr(*expr);
                self.emit(Statement::Evaluate(term));
            }
            Item::TypeExtension { variants, .. } => {
                variants.iter().for_each(|it| self.extension(it))
            }
            Item::Exception(variant) => self.extension(variant),
            Item::Value { name, ty, primitives, .. } => {
                let access = self.external(*name, *ty, primitives.as_deref().unwrap_or_default());
                self.bind(MemberKind::Value, *name, access);
            }
            Item::Module { name, body } => self.module_item(*name, *body),
            Item::Open(module) => self.open(*module),
            Item::Include(module) => self.include(*module),
            Item::Classes(classes) => self.classes(classes),
            Item::RecursiveModules(modules) => self.recursive_modules(modules),
            Item::Directive(directive) => self.directive(*directive),
            Item::Header { name, parameters, .. } => self.header(*name, parameters),
            Item::Footer { name, .. } => self.footer(*name),
        }
    }

    /// Each time that `exception E` is evaluated, it makes a new constructor.
    fn extension(&mut self, variant: &Variant) {
        if let Some(original) = variant.original {
            let access = self.access(MemberKind::Constructor, original);
            return self.bind(MemberKind::Constructor, variant.name, access);
        }
        let name = self.body[variant.name].as_str();
        let full_name: String =
            self.program.path.iter().flat_map(|it| [it, "."]).chain([name]).collect();
        let full_name = vec![Term::Constant(Constant::string(&full_name))];
        let constructor =
            call_library("Modules", "new_constructor", full_name, self.span(variant.name));
        self.define(Member { kind: MemberKind::Constructor, name }, constructor);
    }

    /// Only the library's own code can name the evaluator's primitives.
    fn external(&self, name: NameId, ty: TypeExprId, primitives: &str) -> Access {
        let primitive = primitives.split('"').nth(1).unwrap_or_default();
        if !self.program.is_library && primitive != "%identity" {
            let name = self.body[name];
            return Access::unavailable(format!(
                "`{name}` is written in C, which Hindsight cannot run"
            ));
        }
        let result = |ty: &TypeExprId| match self.body[*ty] {
            TypeExpr::Arrow(_, _, result) => Some(result),
            _ => None,
        };
        let arity = std::iter::successors(result(&ty), result).count().max(1);
        Access::Primitive(crate::base::Name::new(primitive).as_str(), arity)
    }

    fn directive(&mut self, directive: Directive) {
        let (Directive::Use(path) | Directive::UseAsModule(path)) = directive else { return };
        let binding = self.facts.resolutions.get(path).and_then(|it| it.item());
        let Some(file) = binding.and_then(|it| Some(it.origin?.definition.file)) else { return };
        match (directive, self.project.any_document(file)) {
            (Directive::Use(_), Some(script)) => self.program.items_of(self.project, script),
            _ => self.program.module_file(self.project, file),
        }
    }
}
