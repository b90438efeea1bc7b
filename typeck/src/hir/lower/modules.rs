//! Lowering of modules and module types.

use hindsight_syntax::ast::{self, AstNode, NodeOrToken, Segment};
use hindsight_syntax::{SyntaxKind, TextRange};

use super::{Lower, end_of};
use crate::hir::*;

/// A module item taken apart, as in `module F (X : P) : S = struct … end`.
struct Layers<'t> {
    parameters: Vec<ast::FunctorParameter<'t>>,
    /// Innermost first.
    signatures: Vec<ast::ModuleType<'t>>,
    structure: ast::StructModule<'t>,
}

/// The `struct … end` of a module item, if its items are to be checked as definitions of their own.
pub(crate) fn enclosed_structure(item: ast::ModuleItem) -> Option<ast::StructModule> {
    layers(item).map(|layers| layers.structure)
}

fn layers(item: ast::ModuleItem) -> Option<Layers> {
    let mut parameters: Vec<_> = item.parameters().collect();
    let mut signatures: Vec<_> = item.signature().into_iter().collect();
    let mut body = item.body()?;
    loop {
        body = match body {
            ast::Module::Functor(functor) if signatures.is_empty() => {
                parameters.extend(functor.parameters());
                functor.body()?
            }
            ast::Module::Paren(paren) => {
                signatures.extend(paren.signature());
                paren.inner()?
            }
            ast::Module::Struct(structure) => {
                signatures.reverse();
                return Some(Layers { parameters, signatures, structure });
            }
            _ => return None,
        };
    }
}

impl Lower {
    pub(super) fn header(&mut self, item: ast::ModuleItem) -> Item {
        let Some(layers) = layers(item) else { return Item::Nothing };
        Item::Header {
            name: self.short_name(item.name()),
            parameters: self.functor_parameters(layers.parameters.into_iter()).into(),
            is_sealed: !layers.signatures.is_empty(),
        }
    }

    pub(super) fn footer(&mut self, item: ast::ModuleItem) -> Item {
        let Some(layers) = layers(item) else { return Item::Nothing };
        Item::Footer {
            name: self.short_name(item.name()),
            signatures: layers.signatures.into_iter().map(|it| self.module_type(it)).collect(),
        }
    }

    pub(super) fn module_item(&mut self, item: ast::ModuleItem) -> Option<Item> {
        let name = self.short_name(item.name());
        let parameters = self.functor_parameters(item.parameters());
        let signature = item.signature().map(|signature| self.module_type(signature));
        if let (Some(result), None) = (signature, item.token(SyntaxKind::Equals)) {
            let ty = self.functor_type(parameters, result, item.range());
            return Some(Item::ModuleDeclaration { name: name?, ty });
        }
        let mut body = self.child_module(item.body(), item);
        if let Some(ty) = signature {
            body = self.alloc_module(
                ModuleExpr::Sealed { inner: body, ty },
                self.read_map(|map| map.range(body)),
            );
        }
        Some(Item::Module { name, body: self.functor(parameters, body, item.range()) })
    }

    pub(super) fn recursive_modules(&mut self, item: ast::RecursiveModuleItem) -> Item {
        let names: Vec<_> = item.modules().map(|it| self.short_name(it.name())).collect();
        let lower = |(name, node): (_, ast::ModuleItem)| RecursiveModule {
            name,
            ty: self.child_module_type(node.signature(), node),
            body: node.body().map(|it| self.child_module(Some(it), node)),
        };
        Item::RecursiveModules(names.into_iter().zip(item.modules()).map(lower).collect())
    }

    pub(super) fn alloc_module(&mut self, module: ModuleExpr, range: TextRange) -> ModuleId {
        let id = self.body.modules.alloc(module);
        self.write_map(|map| map.modules.insert(id, range));
        id
    }

    fn alloc_module_type(&mut self, ty: ModuleTypeExpr, range: TextRange) -> ModuleTypeId {
        let id = self.body.module_types.alloc(ty);
        self.write_map(|map| map.module_types.insert(id, range));
        id
    }

    pub(super) fn module_path<'t>(
        &mut self,
        path: Option<ast::Path>,
        parent: impl AstNode<'t>,
    ) -> ModuleId {
        let module = self.long_name(path).map_or(ModuleExpr::Broken, ModuleExpr::Path);
        self.alloc_module(module, path.map_or(end_of(parent), |path| path.range()))
    }

    pub(super) fn child_module<'t>(
        &mut self,
        child: Option<ast::Module>,
        parent: impl AstNode<'t>,
    ) -> ModuleId {
        let Some(child) = child else {
            return self.alloc_module(ModuleExpr::Broken, end_of(parent));
        };
        let module = match child {
            ast::Module::Path(it) => return self.module_path(it.path(), it),
            ast::Module::Struct(it) => ModuleExpr::Structure(self.items(it.items())),
            ast::Module::Functor(it) => {
                let parameters = self.functor_parameters(it.parameters());
                let body = self.child_module(it.body(), it);
                return self.functor(parameters, body, it.range());
            }
            ast::Module::Apply(it) => {
                let mut parts = it.parts();
                let functor = self.child_module(parts.next(), it);
                let argument =
                    parts.next().filter(|argument| argument.node().first_child().is_some());
                ModuleExpr::Apply {
                    functor,
                    argument: argument.map(|a| self.child_module(Some(a), it)),
                }
            }
            ast::Module::Paren(it) => {
                let inner = self.child_module(it.inner(), it);
                let Some(signature) = it.signature() else { return inner };
                ModuleExpr::Sealed { inner, ty: self.module_type(signature) }
            }
            ast::Module::Member(it) => {
                let module = self.child_module(it.module(), it);
                self.short_name(it.name())
                    .map_or(ModuleExpr::Broken, |name| ModuleExpr::Member { module, name })
            }
            ast::Module::Unpack(it) => self.unpack(it),
            ast::Module::Extension(it) => ModuleExpr::Unchecked(self.extension(it.extension())),
            ast::Module::Unsupported(_) => ModuleExpr::Broken,
        };
        self.alloc_module(module, child.range())
    }

    /// The module and the last name of a path such as `Set.Make(Int).t`.
    pub(super) fn applied_path(&mut self, path: ast::Path) -> Option<(ModuleId, NameId)> {
        let mut module: Option<ModuleId> = None;
        let last = path.tokens().last()?.range();
        for child in path.node().elements() {
            let (next, end) = match (child, module) {
                (NodeOrToken::Node(node), _) => {
                    let argument = self.child_module(ast::Module::cast(node), path);
                    (ModuleExpr::Apply { functor: module?, argument: Some(argument) }, node.range())
                }
                (NodeOrToken::Token(token), _) if token.range() == last => {
                    return Some((module?, self.segment(Segment::of(token))));
                }
                (NodeOrToken::Token(token), _) if token.kind() != SyntaxKind::UpperName => continue,
                (NodeOrToken::Token(token), None) => (
                    ModuleExpr::Path(LongName::short(self.segment(Segment::of(token)))),
                    token.range(),
                ),
                (NodeOrToken::Token(token), Some(module)) => (
                    ModuleExpr::Member { module, name: self.segment(Segment::of(token)) },
                    token.range(),
                ),
            };
            let range = TextRange::new(path.range().start(), end.end());
            module = Some(self.alloc_module(next, range));
        }
        None
    }

    fn functor_parameters<'t>(
        &mut self,
        nodes: impl Iterator<Item = ast::FunctorParameter<'t>>,
    ) -> Vec<FunctorParameter> {
        let lower = |node: ast::FunctorParameter| {
            let name = self.short_name(node.name());
            let is_unit = name.is_none() && node.token(SyntaxKind::Underscore).is_none();
            FunctorParameter {
                name,
                ty: (!is_unit).then(|| self.child_module_type(node.signature(), node)),
            }
        };
        nodes.map(lower).collect()
    }

    fn functor(
        &mut self,
        parameters: Vec<FunctorParameter>,
        body: ModuleId,
        range: TextRange,
    ) -> ModuleId {
        let wrap =
            |body, parameter| self.alloc_module(ModuleExpr::Functor { parameter, body }, range);
        parameters.into_iter().rfold(body, wrap)
    }

    fn functor_type(
        &mut self,
        parameters: Vec<FunctorParameter>,
        result: ModuleTypeId,
        range: TextRange,
    ) -> ModuleTypeId {
        let wrap = |result, parameter| {
            self.alloc_module_type(ModuleTypeExpr::Functor { parameter, result }, range)
        };
        parameters.into_iter().rfold(result, wrap)
    }

    fn child_module_type<'t>(
        &mut self,
        child: Option<ast::ModuleType>,
        parent: impl AstNode<'t>,
    ) -> ModuleTypeId {
        match child {
            Some(child) => self.module_type(child),
            None => self.alloc_module_type(ModuleTypeExpr::Broken, end_of(parent)),
        }
    }

    pub(super) fn module_type(&mut self, node: ast::ModuleType) -> ModuleTypeId {
        let ty = match node {
            ast::ModuleType::Paren(it) => return self.child_module_type(it.inner(), it),
            ast::ModuleType::Extension(it) => {
                ModuleTypeExpr::Unchecked(self.extension(it.extension()))
            }
            ast::ModuleType::Path(it)
                if let Some(path) = it.path()
                    && path.applies_functor() =>
            {
                self.applied_path(path).map_or(ModuleTypeExpr::Broken, |(module, name)| {
                    ModuleTypeExpr::Member { module, name }
                })
            }
            ast::ModuleType::Path(it) => {
                self.long_name(it.path()).map_or(ModuleTypeExpr::Broken, ModuleTypeExpr::Path)
            }
            ast::ModuleType::Sig(it) => ModuleTypeExpr::Signature(self.items(it.items())),
            ast::ModuleType::Functor(it) => {
                let mut parameters = self.functor_parameters(it.parameters());
                let mut parts = it.parts();
                if it.token(SyntaxKind::FunctorKw).is_none() && parameters.is_empty() {
                    let ty = Some(self.child_module_type(parts.next(), it));
                    parameters.push(FunctorParameter { name: None, ty });
                }
                let result = self.child_module_type(parts.next(), it);
                return self.functor_type(parameters, result, it.range());
            }
            ast::ModuleType::With(it) => {
                let base = self.child_module_type(it.base(), it);
                return it.constraints().fold(base, |base, constraint| {
                    let ty = match self.refinement(constraint) {
                        Some(refinement) => ModuleTypeExpr::With { base, refinement },
                        None => ModuleTypeExpr::Broken,
                    };
                    self.alloc_module_type(ty, it.range())
                });
            }
            ast::ModuleType::TypeOf(it) => {
                ModuleTypeExpr::TypeOf(self.child_module(it.module(), it))
            }
        };
        self.alloc_module_type(ty, node.range())
    }

    fn refinement(&mut self, node: ast::WithConstraint) -> Option<Refinement> {
        let target = self.long_name(node.path())?;
        let is_substitution = node.token(SyntaxKind::ColonEquals).is_some();
        if let Some(ty) = node.module_type() {
            return Some(Refinement::ModuleType {
                target,
                ty: self.module_type(ty),
                is_substitution,
            });
        }
        if node.token(SyntaxKind::ModuleKw).is_some() {
            let module = self.child_module(node.module(), node);
            return Some(Refinement::Module { target, module, is_substitution });
        }
        let declaration = TypeDeclaration {
            name: target.last,
            parameters: self.type_parameters(node.parameters()),
            manifest: Some(self.child_type(node.ty(), node)),
            representation: Representation::Abstract,
            is_private: node.token(SyntaxKind::PrivateKw).is_some(),
            is_substitution,
            constraints: self.type_constraints(node.constraints()),
        };
        Some(Refinement::Type { target, declaration })
    }
}
