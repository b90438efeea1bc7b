//! Views of type expressions and type declarations.

use super::{AstNode, Name, Path, Unsupported};

choice!(Type {
    Variable(VariableType),
    Wildcard(WildcardType),
    Named(NamedType),
    Arrow(ArrowType),
    Tuple(TupleType),
    Paren(ParenType),
    Alias(AliasType),
    Forall(ForallType),
    Unsupported(Unsupported),
});

nodes! {
    /// `: t`, `:> u` or `: t :> u`
    Annotation { types: [Type] }

    VariableType {}
    WildcardType {}
    NamedType { arguments: [Type], path: Path }
    ArrowType { parameter: Type, result: Type after Arrow }
    TupleType { components: [Type] }
    ParenType { inner: Type }
    /// `t as 'a`
    AliasType { inner: Type }
    /// `'a. t` or `∀α. t`
    ForallType { body: Type }

    TypeDeclaration {
        parameters: [TypeParameter],
        name: Name,
        manifest: Type,
        variants: Variants,
        record: RecordType,
    }
    TypeParameter {}
    Variants { variants: [Variant] }
    Variant { name: Name, arguments: [Type], record: RecordType }
    RecordType { fields: [FieldDeclaration] }
    FieldDeclaration { name: Name, ty: Type }
}
