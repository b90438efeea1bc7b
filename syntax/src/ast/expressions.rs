//! Views of expressions.

use super::{
    Annotation, AstNode, Binding, ClassPathExpr, CopyExpr, ExtensionExpr, Item, Module, ModuleType,
    Name, NewExpr, NodeOrToken, ObjectExpr, Path, Pattern, SendExpr, Token, Unsupported,
};
use crate::SyntaxKind;

choice!(Expr {
    Literal(LiteralExpr),
    Name(NameExpr),
    Constructor(ConstructorExpr),
    Hole(HoleExpr),
    Paren(ParenExpr),
    Tuple(TupleExpr),
    List(ListExpr),
    Array(ArrayExpr),
    Record(RecordExpr),
    Field(FieldExpr),
    Index(IndexExpr),
    Assign(AssignExpr),
    Apply(ApplyExpr),
    Prefix(PrefixExpr),
    Infix(InfixExpr),
    Sequence(SequenceExpr),
    Let(LetExpr),
    LetItem(LetItemExpr),
    Open(OpenExpr),
    Fun(FunExpr),
    Lambda(LambdaExpr),
    Function(FunctionExpr),
    Match(MatchExpr),
    Try(TryExpr),
    If(IfExpr),
    While(WhileExpr),
    For(ForExpr),
    Assert(AssertExpr),
    Lazy(LazyExpr),
    Unsupported(Unsupported),
    Labelled(LabelledExpr),
    LetOperator(LetOperatorExpr),
    CustomIndex(CustomIndexExpr),
    Refutation(RefutationExpr),
    Tag(TagExpr),
    Object(ObjectExpr),
    Send(SendExpr),
    New(NewExpr),
    Copy(CopyExpr),
    ClassPath(ClassPathExpr),
    Pack(PackExpr),
    Extension(ExtensionExpr),
});

nodes! {
    LiteralExpr {}
    NameExpr {}
    ConstructorExpr {}
    HoleExpr {}
    /// `(e)`, `(e : t)` or `begin e end`
    ParenExpr { inner: Expr, annotation: Annotation }
    TupleExpr { components: [Expr] }
    ListExpr { elements: [Expr] }
    ArrayExpr { elements: [Expr] }
    RecordExpr { base: Expr, fields: [FieldValue] }
    FieldValue { path: Path, annotation: Annotation, value: Expr }
    FieldExpr { record: Expr, path: Path }
    /// `a.(i)` or `s.[i]`
    IndexExpr { collection: Expr, index: Expr after LeftParen | LeftBracket }
    AssignExpr { place: Expr, value: Expr after LeftArrow }
    /// A function, then its arguments.
    ApplyExpr { parts: [Expr] }
    PrefixExpr { operand: Expr }
    InfixExpr {}
    SequenceExpr { steps: [Expr] }
    LetExpr { bindings: [Binding], body: Expr }
    /// `let open`, `let module` or `let exception`
    LetItemExpr { item: Item, body: Expr after InKw }
    /// `M.(e)`
    OpenExpr { module: Path, body: Expr }
    FunExpr { parameters: [Pattern], annotation: Annotation, body: Expr after Arrow }
    LambdaExpr { parameters: [Pattern], annotation: Annotation, body: Expr after Dot | Arrow }
    FunctionExpr { cases: [Case] }
    MatchExpr { scrutinee: Expr, cases: [Case] }
    TryExpr { body: Expr, cases: [Case] }
    Case { pattern: Pattern, guard: Guard, body: Expr after Arrow }
    Guard { condition: Expr }
    IfExpr { condition: Expr after IfKw, then: Expr after ThenKw, otherwise: Expr after ElseKw }
    WhileExpr { condition: Expr after WhileKw, body: Expr after DoKw }
    ForExpr {
        counter: Pattern,
        first: Expr after Equals,
        last: Expr after ToKw | DowntoKw,
        body: Expr after DoKw,
    }
    AssertExpr { condition: Expr }
    LazyExpr { body: Expr }
    /// An argument: `~x`, `~x:e` or `~(x : t)`, and the same with `?`.
    LabelledExpr { name: Name, annotation: Annotation, value: Expr }
    /// `let* p = e and* … in e`. The operators are its own tokens.
    LetOperatorExpr { bindings: [Binding], body: Expr }
    /// `a.M.%(i)`, or with no operator, a big array's `a.{i}`.
    CustomIndexExpr { parts: [Expr], module: Path, operator: Name }
    /// The `.` of a case that cannot happen.
    RefutationExpr {}
    /// `` `Tag ``. Like a constructor, it is applied to its argument.
    TagExpr {}
    /// `(module m : S)`
    PackExpr { module: Module, signature: ModuleType }
}

impl<'t> InfixExpr<'t> {
    /// The left operand, the operator and the right operand.
    pub fn parts(self) -> (Option<Expr<'t>>, Option<Token<'t>>, Option<Expr<'t>>) {
        let (mut left, mut operator, mut right) = (None, None, None);
        for child in self.0.elements() {
            match child {
                NodeOrToken::Token(token) if token.kind().is_trivia() => {}
                NodeOrToken::Token(token) => operator = Some(token),
                NodeOrToken::Node(node) if operator.is_none() => left = Expr::cast(node),
                NodeOrToken::Node(node) => right = Expr::cast(node),
            }
        }
        (left, operator, right)
    }
}

impl LetExpr<'_> {
    pub fn is_recursive(self) -> bool {
        self.token(SyntaxKind::RecKw).is_some()
    }
}
