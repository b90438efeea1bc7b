//! Views of patterns.

use super::{Annotation, AstNode, Name, Path, Unsupported};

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
});

nodes! {
    WildcardPattern {}
    NamePattern {}
    /// A literal, perhaps after a sign.
    LiteralPattern {}
    /// `'a' .. 'z'`
    RangePattern {}
    ConstructorPattern { path: Path, argument: Pattern }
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
}
