//! Lowering of type expressions and type declarations.

use hindsight_syntax::ast::{self, AstNode, Named, Segment};
use hindsight_syntax::{SyntaxKind, TextRange, notation};

use super::{Lower, end_of};
use crate::base::{Namespace, Variance};
use crate::hir::*;

impl Lower {
    pub(super) fn alloc_type(&mut self, ty: TypeExpr, range: TextRange) -> TypeExprId {
        let id = self.body.types.alloc(ty);
        self.write_map(|map| map.types.insert(id, range));
        id
    }

    pub(super) fn child_type<'t>(
        &mut self,
        child: Option<ast::Type>,
        parent: impl AstNode<'t>,
    ) -> TypeExprId {
        match child {
            Some(child) => self.ty(child),
            None => self.alloc_type(TypeExpr::Broken, end_of(parent)),
        }
    }

    fn types<'t>(&mut self, nodes: impl Iterator<Item = ast::Type<'t>>) -> Box<[TypeExprId]> {
        nodes.map(|node| self.ty(node)).collect()
    }

    pub(super) fn ty(&mut self, node: ast::Type) -> TypeExprId {
        let range = node.range();
        let unchecked =
            |kind, parts: Vec<Inner>| Some(TypeExpr::Unchecked(Unchecked::new(kind, parts)));
        let ty = match node {
            ast::Type::Paren(it) => {
                let inner = self.child_type(it.inner(), it);
                return self.parameter_type(inner);
            }
            ast::Type::Variable(it) => self.variables(it).first().copied().map(TypeExpr::Variable),
            ast::Type::Wildcard(_) => Some(TypeExpr::Wildcard),
            ast::Type::Named(it) => self.named_type(it),
            ast::Type::Arrow(it) => {
                let (label, parameter) = match it.parameter() {
                    Some(ast::Type::Labelled(it)) => (self.label(it, it.name()), it.ty()),
                    parameter => (None, parameter),
                };
                if let Some(ast::Type::Package(package)) = parameter
                    && package.token(SyntaxKind::Colon).is_some()
                {
                    let unchecked = Unchecked::new(UncheckedKind::DependentFunctions, []);
                    return self.alloc_type(TypeExpr::Unchecked(unchecked), range);
                }
                Some(TypeExpr::Arrow(
                    label,
                    self.child_type(parameter, it),
                    self.child_type(it.result(), it),
                ))
            }
            ast::Type::Labelled(it) => match it.ty() {
                Some(ast::Type::Tuple(tuple)) => Some(self.tuple_type(it.name(), tuple)),
                other => return self.child_type(other, it),
            },
            ast::Type::Open(it) => self
                .long_name(it.module())
                .map(|module| TypeExpr::Open { module, inner: self.child_type(it.inner(), it) }),
            ast::Type::Forall(it) if it.token(SyntaxKind::TypeKw).is_some() => {
                Some(TypeExpr::ForallAbstract {
                    names: self.short_names(it.abstract_names()),
                    body: self.child_type(it.body(), it),
                })
            }
            ast::Type::Tuple(it) => Some(self.tuple_type(None, it)),
            ast::Type::Alias(it) => {
                let inner = self.child_type(it.inner(), it);
                self.variables(it).first().map(|&variable| TypeExpr::Alias { inner, variable })
            }
            ast::Type::Forall(it) => Some(TypeExpr::Forall {
                variables: self.variables(it),
                body: self.child_type(it.body(), it),
            }),
            ast::Type::Tags(it) => Some(TypeExpr::Tags(Box::new(self.tags_type(it)))),
            ast::Type::Extension(it) => Some(TypeExpr::Unchecked(self.extension(it.extension()))),
            ast::Type::Package(it) => it.signature().map(|it| self.package_type(it)),
            ast::Type::Object(it) => unchecked(
                UncheckedKind::Objects,
                self.inner_types(it.methods().filter_map(|it| it.ty()).chain(it.inherited())),
            ),
            // A class declares a type of its own name, and `#c` can also name a type of tags.
            ast::Type::ClassPath(it) => unchecked(
                UncheckedKind::Objects,
                self.class_reference(it.arguments(), it.path(), Namespace::Type),
            ),
            ast::Type::ClassSignature(_) => {
                unchecked(UncheckedKind::Objects, vec![Inner::Expr(self.class_type(node))])
            }
            ast::Type::Unsupported(_) => None,
        };
        self.alloc_type(ty.unwrap_or(TypeExpr::Broken), range)
    }

    /// `ty`, or an unchecked type around it if it is polymorphic.
    pub(super) fn parameter_type(&mut self, ty: TypeExprId) -> TypeExprId {
        if !matches!(self.body[ty], TypeExpr::Forall { .. }) {
            return ty;
        }
        let unchecked = Unchecked::new(UncheckedKind::PolymorphicParameters, [Inner::Type(ty)]);
        self.alloc_type(TypeExpr::Unchecked(unchecked), self.read_map(|map| map.range(ty)))
    }

    /// The type variables among a node's own tokens. `'α` and `α` are one variable.
    fn variables<'t>(&mut self, node: impl AstNode<'t>) -> Box<[NameId]> {
        let tokens = node.tokens().filter(|token| token.kind() == SyntaxKind::TypeVariable);
        let name = |token: ast::Token| {
            let text = token.text();
            if notation::is_notation(token.kind(), text) {
                return self.name(text.trim_start_matches('\''), token.range());
            }
            self.name(&text.replace(' ', ""), token.range())
        };
        tokens.map(name).collect()
    }

    fn named_type(&mut self, node: ast::NamedType) -> Option<TypeExpr> {
        let arguments = self.types(node.arguments());
        let path = node.path()?;
        if path.applies_functor() {
            let (module, name) = self.applied_path(path)?;
            return Some(TypeExpr::Member { module, name, arguments });
        }
        let name = match &path.segments().collect::<Vec<Segment>>()[..] {
            [only] if let Some(base) = notation::base_type(only.text) => {
                LongName::short(self.name(base, only.range))
            }
            _ => self.long_name(Some(path))?,
        };
        Some(TypeExpr::Named { name, arguments })
    }

    pub(super) fn type_declaration(
        &mut self,
        node: ast::TypeDeclaration,
    ) -> Option<TypeDeclaration> {
        let name = self.short_name(node.name())?;
        let parameters = self.type_parameters(node.parameters());
        let manifest = node.manifest().map(|manifest| self.ty(manifest));
        let representation = match (node.variants(), node.record()) {
            (Some(variants), _) => {
                let variants = variants.variants().filter_map(|variant| self.variant(variant));
                Representation::Variants(variants.collect())
            }
            (None, Some(record)) => Representation::Record(self.fields(record)),
            (None, None) if node.token(SyntaxKind::DotDot).is_some() => Representation::Extensible,
            (None, None) => Representation::Abstract,
        };
        let is_private = node.token(SyntaxKind::PrivateKw).is_some();
        let is_substitution = node.token(SyntaxKind::ColonEquals).is_some();
        let constraints = self.type_constraints(node.constraints());
        Some(TypeDeclaration {
            name,
            parameters,
            manifest,
            representation,
            is_private,
            is_substitution,
            constraints,
        })
    }

    pub(super) fn type_constraints<'t>(
        &mut self,
        nodes: impl Iterator<Item = ast::TypeConstraint<'t>>,
    ) -> Box<[[TypeExprId; 2]]> {
        let lower = |node: ast::TypeConstraint| {
            let mut sides = node.sides();
            [self.child_type(sides.next(), node), self.child_type(sides.next(), node)]
        };
        nodes.map(lower).collect()
    }

    pub(super) fn type_extension(&mut self, node: ast::TypeExtension) -> Option<Item> {
        let (parameters, target) =
            (self.type_parameters(node.parameters()), self.long_name(node.path())?);
        let variants = node.variants()?.variants().filter_map(|it| self.variant(it)).collect();
        Some(Item::TypeExtension { target, parameters, variants })
    }

    pub(super) fn type_parameters<'t>(
        &mut self,
        nodes: impl Iterator<Item = ast::TypeParameter<'t>>,
    ) -> Box<[TypeParameter]> {
        let lower = |node: ast::TypeParameter| {
            let is_marked = |mark| node.tokens().any(|token| token.text().contains(mark));
            let variance = match (is_marked('+'), is_marked('-')) {
                (true, _) => Some(Variance::COVARIANT),
                (_, true) => Some(Variance::CONTRAVARIANT),
                _ => None,
            };
            TypeParameter {
                name: self.variables(node).first().copied(),
                variance,
                is_injective: is_marked('!'),
            }
        };
        nodes.map(lower).collect()
    }

    pub(super) fn variant(&mut self, node: ast::Variant) -> Option<Variant> {
        let name = self.short_name(node.name())?;
        let arguments = match node.record() {
            Some(record) => Arguments::Record(self.fields(record)),

            None => Arguments::Positional(self.types(node.arguments())),
        };
        let result = node.result().map(|it| self.child_type(it.ty(), it));
        Some(Variant { name, arguments, result, original: self.long_name(node.original()) })
    }

    fn fields(&mut self, record: ast::RecordType) -> Box<[FieldDeclaration]> {
        let lower = |field: ast::FieldDeclaration| {
            Some(FieldDeclaration {
                name: self.short_name(field.name())?,
                is_mutable: field.token(SyntaxKind::MutableKw).is_some(),
                ty: self.child_type(field.ty(), field),
            })
        };
        record.fields().filter_map(lower).collect()
    }
}
