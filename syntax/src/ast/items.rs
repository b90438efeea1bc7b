//! Views of items and modules.

use super::{
    Annotation, AstNode, Error, Expr, Name, Path, Pattern, Type, TypeDeclaration, TypeParameter,
    Unsupported, Variant,
};
use crate::SyntaxKind;

choice!(Item {
    Let(LetItem),
    Expr(ExprItem),
    Type(TypeItem),
    Exception(ExceptionItem),
    Val(ValItem),
    Module(ModuleItem),
    ModuleType(ModuleTypeItem),
    Open(OpenItem),
    Include(IncludeItem),
    Directive(Directive),
    Unsupported(Unsupported),
    Error(Error),
});

choice!(Module {
    Path(PathModule),
    Struct(StructModule),
    Functor(FunctorModule),
    Apply(ApplyModule),
    Paren(ParenModule),
    Unsupported(Unsupported),
});

choice!(ModuleType {
    Path(PathModuleType),
    Sig(SigModuleType),
    Functor(FunctorModuleType),
    With(WithModuleType),
    TypeOf(TypeOfModuleType),
    Paren(ParenModuleType),
});

nodes! {
    LetItem { bindings: [Binding], skipped: [Error] }
    /// Its first pattern is what it binds, and the others are parameters.
    Binding { patterns: [Pattern], annotation: Annotation, body: Expr after Equals }
    ExprItem { expression: Expr }
    TypeItem { declarations: [TypeDeclaration] }
    ExceptionItem { variant: Variant, original: Path }
    /// `val` or `external`
    ValItem { name: Name, ty: Type }
    ModuleItem { name: Name, parameters: [FunctorParameter], signature: ModuleType, body: Module }
    ModuleTypeItem { name: Name, body: ModuleType }
    OpenItem { module: Module }
    IncludeItem { module: Module, signature: ModuleType }
    Directive {}

    PathModule { path: Path }
    StructModule { items: [Item] }
    FunctorModule { parameters: [FunctorParameter], body: Module }
    /// A functor, then its argument.
    ApplyModule { parts: [Module] }
    ParenModule { inner: Module, signature: ModuleType }
    FunctorParameter { name: Name, signature: ModuleType }

    PathModuleType { path: Path }
    SigModuleType { items: [Item] }
    /// `functor (X : S) -> T`, or `S -> T` with its parameter's type first among `parts`.
    FunctorModuleType { parameters: [FunctorParameter], parts: [ModuleType] }
    WithModuleType { base: ModuleType, constraints: [WithConstraint] }
    WithConstraint { parameters: [TypeParameter], path: Path, ty: Type, module: Module }
    TypeOfModuleType { module: Module }
    ParenModuleType { inner: ModuleType }
}

impl LetItem<'_> {
    pub fn is_recursive(self) -> bool {
        self.token(SyntaxKind::RecKw).is_some()
    }
}
