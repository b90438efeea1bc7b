//! Views of objects, classes and their types.

use super::{
    Annotation, AstNode, Expr, ExtensionItem, Name, Path, Pattern, Type, TypeConstraint,
    TypeParameter,
};

choice!(Member {
    Inherit(InheritMember),
    Val(ValMember),
    Method(MethodMember),
    Initializer(InitializerMember),
    Constraint(TypeConstraint),
    Extension(ExtensionItem),
});

nodes! {
    /// `class` or `class type`
    ClassItem { declarations: [ClassDeclaration] }
    /// A class has a `body` or an `annotation`, or both. A class type has a `class_type`.
    ClassDeclaration {
        type_parameters: [TypeParameter],
        name: Name,
        parameters: [Pattern],
        annotation: Annotation,
        body: Expr,
        class_type: Type,
    }
    /// `[t, u] c`, as a class.
    ClassPathExpr { arguments: [Type], path: Path }
    /// `[t, u] c` as a class type, or the type `(t, u) #c`.
    ClassPathType { arguments: [Type], path: Path }

    ObjectExpr { this: Pattern, members: [Member] }
    /// `object … end`, as a class type.
    ClassSignature { this: Type, members: [Member] }
    InheritMember { class: Expr, class_type: Type, alias: Name }
    ValMember { name: Name, annotation: Annotation, value: Expr }
    MethodMember { name: Name, parameters: [Pattern], annotation: Annotation, body: Expr }
    InitializerMember { body: Expr }

    /// `e#m`
    SendExpr { receiver: Expr, method: Name }
    NewExpr { path: Path }
    /// `{< x = e; … >}`
    CopyExpr { overrides: [Override] }
    Override { name: Name, value: Expr }

    /// `< m : t; inherited; .. >`
    ObjectType { methods: [MethodType], inherited: [Type] }
    MethodType { name: Name, ty: Type }
}
