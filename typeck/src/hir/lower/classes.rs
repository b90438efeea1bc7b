//! Lowering of objects and classes.
//!
//! A class becomes an ordinary expression, with an `Object` where its members are. So does a class
//! type, which lets `inherit` find the instance variables of either.

use hindsight_syntax::ast::{self, AstNode, Named};

use super::{Lower, end_of};
use crate::base::{Name, Namespace};
use crate::hir::{
    Class, Expr, ExprId, Inner, Item, Member, Pattern, PatternId, Unchecked, UncheckedKind,
};

fn objects(parts: impl IntoIterator<Item = Inner>) -> Expr {
    Expr::Unchecked(Unchecked::new(UncheckedKind::Objects, parts))
}

/// Methods are not resolved, so their names need no ids.
fn method_name(node: Option<ast::Name>) -> Name {
    Name::new(node.and_then(|it| it.segments().last()).map_or("", |it| it.text))
}

impl Lower {
    pub(super) fn classes(&mut self, item: ast::ClassItem) -> Item {
        let heads: Vec<_> =
            item.declarations().filter_map(|it| Some((self.short_name(it.name())?, it))).collect();
        let lower = |(name, node): (_, ast::ClassDeclaration)| {
            let type_parameters = self.type_parameters(node.type_parameters());
            let parameters = self.parameters(node.parameters());
            let ty = node.annotation().and_then(|it| it.types().next()).or(node.class_type());
            let body = self.constrained_class(node.body(), ty, node);
            Class {
                name,
                parameters: type_parameters,
                body: self.function_of(&parameters, body, end_of(node)),
            }
        };
        Item::Classes(heads.into_iter().map(lower).collect())
    }

    /// A class, a class type, or a class that is said to have that type.
    fn constrained_class<'t>(
        &mut self,
        class: Option<ast::Expr>,
        ty: Option<ast::Type>,
        parent: impl AstNode<'t>,
    ) -> ExprId {
        match (ty.map(|it| self.class_type(it)), class) {
            (Some(ty), None) => ty,
            (Some(ty), Some(class)) => {
                let parts = [Inner::Expr(ty), Inner::Expr(self.expr(class))];
                self.alloc_expr(objects(parts), class.range())
            }
            (None, _) => self.child(class, parent),
        }
    }

    pub(super) fn class_type(&mut self, node: ast::Type) -> ExprId {
        let expr = match node {
            ast::Type::ClassSignature(it) => {
                let this = it.this().map(|ty| self.types_as_member([ty], ty));
                Expr::Object {
                    this: None,
                    members: this.into_iter().chain(self.members(it.members())).collect(),
                }
            }
            ast::Type::Named(it) => self.class_path(it.arguments(), it.path()),
            ast::Type::ClassPath(it) => self.class_path(it.arguments(), it.path()),
            ast::Type::Arrow(it) => {
                let mut parts = self.inner_types(it.parameter().into_iter());
                parts.extend(it.result().map(|it| Inner::Expr(self.class_type(it))));
                objects(parts)
            }
            ast::Type::Open(it) if let Some(inner) = it.inner() => Expr::LetItem {
                item: Box::new(Item::Open(self.module_path(it.module(), it))),
                body: self.class_type(inner),
            },
            other => objects(self.inner_types([other].into_iter())),
        };
        self.alloc_expr(expr, node.range())
    }

    pub(super) fn class_path<'t>(
        &mut self,
        arguments: impl Iterator<Item = ast::Type<'t>>,
        path: Option<ast::Path>,
    ) -> Expr {
        objects(self.class_reference(arguments, path, Namespace::Class))
    }

    pub(super) fn class_reference<'t>(
        &mut self,
        arguments: impl Iterator<Item = ast::Type<'t>>,
        path: Option<ast::Path>,
        namespace: Namespace,
    ) -> Vec<Inner> {
        let mut parts = self.inner_types(arguments);
        match path {
            Some(path) if path.applies_functor() => {
                parts.extend(self.applied_path(path).map(|(module, _)| Inner::Module(module)))
            }
            _ => parts.extend(self.long_name(path).map(|it| Inner::Name(namespace, it))),
        }
        parts
    }

    pub(super) fn object(&mut self, node: ast::ObjectExpr) -> Expr {
        Expr::Object {
            this: node.this().map(|it| self.pattern(it)),
            members: self.members(node.members()).into(),
        }
    }

    fn members<'t>(&mut self, nodes: impl Iterator<Item = ast::Member<'t>>) -> Vec<Member> {
        nodes.filter_map(|it| self.member(it)).collect()
    }

    fn member(&mut self, node: ast::Member) -> Option<Member> {
        Some(match node {
            ast::Member::Inherit(it) => Member::Inherit {
                class: self.constrained_class(it.class(), it.class_type(), it),
                alias: self.variable(it.alias()),
            },
            ast::Member::Val(it) => {
                let pattern = self.variable(it.name())?;
                match it.value().map(|value| self.expr(value)) {
                    Some(value) => Member::Variable {
                        pattern,
                        value: Some(self.annotated(value, it.annotation(), None)),
                    },
                    None => Member::Variable {
                        pattern: self.annotated_pattern(pattern, it.annotation(), None),
                        value: None,
                    },
                }
            }
            ast::Member::Method(it) if it.body().is_none() => {
                self.types_as_member(it.annotation()?.types(), it)
            }
            ast::Member::Method(it) => {
                let parameters = self.parameters(it.parameters());
                let body = self.child(it.body(), it);
                let body = self.annotated(body, it.annotation(), None);
                let body = self.function_of(&parameters, body, end_of(it));
                Member::Method { name: method_name(it.name()), body }
            }
            ast::Member::Initializer(it) => Member::Initializer(self.child(it.body(), it)),
            ast::Member::Constraint(it) => self.types_as_member(it.sides(), it),
            // It may define any instance variable, just as an unknown parent class may.
            ast::Member::Extension(it) => {
                let extension = Expr::Unchecked(self.extension(it.extension()));
                Member::Inherit { class: self.alloc_expr(extension, it.range()), alias: None }
            }
        })
    }

    fn types_as_member<'t>(
        &mut self,
        types: impl IntoIterator<Item = ast::Type<'t>>,
        node: impl AstNode<'t>,
    ) -> Member {
        let types = self.inner_types(types.into_iter());
        Member::Types(self.alloc_expr(objects(types), node.range()))
    }

    fn variable(&mut self, name: Option<ast::Name>) -> Option<PatternId> {
        let name = self.short_name(name)?;
        Some(self.alloc_pattern(Pattern::Variable(name), self.read_map(|map| map.range(name))))
    }

    pub(super) fn send(&mut self, node: ast::SendExpr) -> Expr {
        let receiver = self.child(node.receiver(), node);
        objects([Inner::Expr(receiver), Inner::Method(method_name(node.method()))])
    }

    /// `x <- e`
    pub(super) fn assign_instance_variable(
        &mut self,
        name: ast::NameExpr,
        assignment: Option<ast::AssignExpr>,
    ) -> Expr {
        let variable = self.expr(ast::Expr::Name(name));
        let value = assignment.map(|it| self.child(it.value(), it));
        objects([variable].into_iter().chain(value).map(Inner::Expr))
    }

    /// `{< x = e; y >}`
    pub(super) fn copy(&mut self, node: ast::CopyExpr) -> Expr {
        let mut parts = Vec::new();
        for field in node.overrides() {
            let Some(name) = self.long_name(field.name()) else { continue };
            let value = field
                .value()
                .map(|it| self.expr(it))
                .unwrap_or_else(|| self.punned_value(name.last));
            parts.extend([Inner::Name(Namespace::InstanceVariable, name), Inner::Expr(value)]);
        }
        objects(parts)
    }
}
