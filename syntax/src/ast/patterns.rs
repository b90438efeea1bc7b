//! Views of patterns.

use super::{Annotation, AstNode, Expr, ExtensionPattern, ModuleType, Name, Path, Unsupported};

choice!(Pattern {
    Wildcard(WildcardPattern),
    Name(NamePattern),
    Literal(LiteralPattern),
    Range(RangePattern),
    Constructor(ConstructorPattern),
    Paren(ParenPattern),
    Tuple(TuplePattern),
    List(ListPattern),
    Array(ArrayPattern),
    Cons(ConsPattern),
    Record(RecordPattern),
    Or(OrPattern),
    Alias(AliasPattern),
    Lazy(LazyPattern),
    Exception(ExceptionPattern),
    Open(OpenPattern),
    Unsupported(Unsupported),
    Labelled(LabelledPattern),
    Effect(EffectPattern),
    Tag(TagPattern),
    Tags(TagsPattern),
    Unpack(UnpackPattern),
    Extension(ExtensionPattern),
    AbstractTypes(AbstractTypes),
});

nodes! {
    WildcardPattern {}
    NamePattern {}
    /// A literal, perhaps after a sign.
    LiteralPattern {}
    /// `'a' .. 'z'`
    RangePattern {}
    ConstructorPattern { path: Path, existentials: AbstractTypes }
    ParenPattern { inner: Pattern, annotation: Annotation }
    TuplePattern { components: [Pattern] }
    ListPattern { elements: [Pattern] }
    ArrayPattern { elements: [Pattern] }
    ConsPattern { head: Pattern, tail: Pattern after ColonColon }
    RecordPattern { fields: [FieldPattern] }
    FieldPattern { path: Path, annotation: Annotation, pattern: Pattern }
    OrPattern { alternatives: [Pattern] }
    AliasPattern { inner: Pattern, name: Name }
    LazyPattern { inner: Pattern }
    ExceptionPattern { inner: Pattern }
    /// `M.(p)`
    OpenPattern { module: Path, inner: Pattern }
    /// A parameter: `~x`, `~x:p`, `~(x : t)`, `?(x = default)` and so on.
    LabelledPattern { name: Name, pattern: Pattern, annotation: Annotation, default: Expr }
    /// `(type a b)`, as a parameter or after a constructor.
    AbstractTypes { names: [Name] }
    /// `effect p, k`
    EffectPattern { parts: [Pattern] }
    /// `` `Tag p ``
    TagPattern { argument: Pattern }
    /// `#t`, for every tag of a type.
    TagsPattern { path: Path }
    /// `(module M : S)`
    UnpackPattern { name: Name, signature: ModuleType }
}

impl<'t> ConstructorPattern<'t> {
    pub fn argument(self) -> Option<Pattern<'t>> {
        self.0
            .children()
            .filter_map(Pattern::cast)
            .find(|it| !matches!(it, Pattern::AbstractTypes(_)))
    }
}
