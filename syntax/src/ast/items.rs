//! Views of items and modules.

use super::{
    Annotation, AstNode, ClassItem, Error, Expr, ExtensionItem, ExtensionModule,
    ExtensionModuleType, Name, Path, Pattern, Type, TypeConstraint, TypeDeclaration, TypeExtension,
    TypeParameter, Unsupported, Variant,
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
    Class(ClassItem),
    RecursiveModule(RecursiveModuleItem),
    Extension(ExtensionItem),
});

choice!(Module {
    Path(PathModule),
    Struct(StructModule),
    Functor(FunctorModule),
    Apply(ApplyModule),
    Paren(ParenModule),
    Unsupported(Unsupported),
    Member(MemberModule),
    Unpack(UnpackModule),
    Extension(ExtensionModule),
});

choice!(ModuleType {
    Path(PathModuleType),
    Sig(SigModuleType),
    Functor(FunctorModuleType),
    With(WithModuleType),
    TypeOf(TypeOfModuleType),
    Paren(ParenModuleType),
    Extension(ExtensionModuleType),
});

nodes! {
    LetItem { bindings: [Binding], skipped: [Error] }
    /// Its first pattern is what it binds, and the others are parameters.
    Binding { patterns: [Pattern], annotation: Annotation, body: Expr after Equals }
    ExprItem { expression: Expr }
    TypeItem { declarations: [TypeDeclaration], extension: TypeExtension }
    ExceptionItem { variant: Variant, original: Path }
    /// `val` or `external`
    ValItem { name: Name, ty: Type }
    ModuleItem { name: Name, parameters: [FunctorParameter], signature: ModuleType, body: Module }
    ModuleTypeItem { name: Name, body: ModuleType }
    OpenItem { module: Module }
    IncludeItem { module: Module, signature: ModuleType }
    Directive { argument: Path }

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
    WithConstraint {
        parameters: [TypeParameter],
        path: Path,
        ty: Type,
        constraints: [TypeConstraint],
        module: Module,
        module_type: ModuleType,
    }
    TypeOfModuleType { module: Module }
    ParenModuleType { inner: ModuleType }

    /// `module rec`. Each of its modules is an item without the keyword.
    RecursiveModuleItem { modules: [ModuleItem] }
    /// `F(M).N`
    MemberModule { module: Module, name: Name }
    /// `(val e : S)`
    UnpackModule { value: Expr, signatures: [ModuleType] }
}

impl LetItem<'_> {
    pub fn is_recursive(self) -> bool {
        self.token(SyntaxKind::RecKw).is_some()
    }
}
