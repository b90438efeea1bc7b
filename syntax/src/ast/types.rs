//! Views of type expressions and type declarations.

use super::{
    AstNode, ClassPathType, ClassSignature, ExtensionType, ModuleType, Name, ObjectType, Path,
    Unsupported,
};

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
    Labelled(LabelledType),
    Open(OpenType),
    Tags(TagsType),
    Object(ObjectType),
    ClassPath(ClassPathType),
    Package(PackageType),
    Extension(ExtensionType),
    ClassSignature(ClassSignature),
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
    /// `'a. t`, `∀α. t` or `type a. t`
    ForallType { abstract_names: [Name], body: Type }

    TypeDeclaration {
        parameters: [TypeParameter],
        name: Name,
        manifest: Type,
        variants: Variants,
        record: RecordType,
        constraints: [TypeConstraint],
    }
    TypeParameter {}
    Variants { variants: [Variant] }
    Variant {
        name: Name,
        arguments: [Type],
        record: RecordType,
        result: VariantResult,
        original: Path,
    }
    RecordType { fields: [FieldDeclaration] }
    FieldDeclaration { name: Name, ty: Type }
    /// The type that a GADT's constructor builds.
    VariantResult { ty: Type }
    /// `parameters path += variants`
    TypeExtension { parameters: [TypeParameter], path: Path, variants: Variants }
    /// `constraint t = u`
    TypeConstraint { sides: [Type] }

    /// The parameter of an arrow: `x:t` or `?x:t`.
    LabelledType { name: Name, ty: Type }
    /// `M.(t)`, or the class type `let open M in t`.
    OpenType { module: Path, inner: Type }
    /// ``[ `A of t | included ]``
    TagsType { tags: [TagDeclaration], included: [Type] }
    TagDeclaration { arguments: [Type] }
    /// `(module S)`
    PackageType { signature: ModuleType }
}

impl TypeDeclaration<'_> {
    /// The text on each side of the `=` of an abbreviation.
    pub fn sides(self) -> Option<(String, String)> {
        self.manifest()?;
        let text = self.node().green().to_string();
        let (own, meaning) = text.split_once('=')?;
        Some((own.trim().into(), meaning.trim().into()))
    }
}
