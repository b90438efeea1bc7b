//! Every kind of token and node, with the spelling of the tokens.

use logos::Logos;
use strum::FromRepr;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Logos, FromRepr)]
#[logos(subpattern symbol = r"[!$%&*+\-./:<=>?@^|~]")]
#[logos(subpattern lower = r"[a-zß-öø-ÿœšž]")]
#[logos(subpattern upper = r"[A-ZÀ-ÖØ-ÞŒŠŽŸẞ]")]
#[logos(subpattern rest = r"((?&lower)|(?&upper)|[0-9_'\u{300}-\u{30C}\u{327}])")]
#[logos(subpattern greek = r"[α-κμ-ω][0-9₀-₉']*")]
#[logos(subpattern digits = r"[0-9][0-9_]*")]
#[logos(subpattern hex = r"0[xX][0-9A-Fa-f][0-9A-Fa-f_]*")]
#[repr(u16)]
#[rustfmt::skip]
pub enum SyntaxKind {
    // Trivia. For a comment, an attribute, a string or a quote, the pattern here is only
    // the opener: the lexer finds the end.
    #[regex(r"[ \t\r\n\x0C]+")] Whitespace,
    #[token("(*")] Comment,
    #[token("[@")] Attribute,
    /// `# 12 "file"`, which generated code has.
    LineDirective,
    #[regex(r"#![^\r\n]*", allow_greedy = true)] Shebang,

    #[regex(r"(\\#)?((?&lower)(?&rest)*|_(?&rest)+)")] LowerName,
    #[regex(r"(?&upper)(?&rest)*")] UpperName,
    #[regex(r"'?(?&greek)")] TypeVariable,
    #[regex(r"(?&digits)|(?&hex)|0[oO][0-7][0-7_]*|0[bB][01][01_]*", priority = 5)] Int,
    #[regex(r"(?&digits)(\.[0-9_]*)?([eE][+-]?(?&digits))?", priority = 1)]
    #[regex(r"(?&hex)(\.[0-9A-Fa-f_]*)?([pP][+-]?(?&digits))?", priority = 1)] Float,
    #[token("'")] Char,
    #[token("\"")] String,
    #[regex(r"\{((?&lower)|_)*\|")] QuotedString,

    #[token("and")] AndKw,
    #[token("as")] AsKw,
    #[token("assert")] AssertKw,
    #[token("begin")] BeginKw,
    #[token("class")] ClassKw,
    #[token("constraint")] ConstraintKw,
    #[token("do")] DoKw,
    #[token("done")] DoneKw,
    #[token("downto")] DowntoKw,
    #[token("else")] ElseKw,
    #[token("end")] EndKw,
    #[token("exception")] ExceptionKw,
    #[token("external")] ExternalKw,
    #[token("false")] FalseKw,
    #[token("for")] ForKw,
    #[token("fun")] FunKw,
    #[token("function")] FunctionKw,
    #[token("functor")] FunctorKw,
    #[token("if")] IfKw,
    #[token("in")] InKw,
    #[token("include")] IncludeKw,
    #[token("lazy")] LazyKw,
    #[token("let")] LetKw,
    #[token("match")] MatchKw,
    #[token("module")] ModuleKw,
    #[token("mutable")] MutableKw,
    #[token("new")] NewKw,
    #[token("nonrec")] NonrecKw,
    #[token("object")] ObjectKw,
    #[token("of")] OfKw,
    #[token("open")] OpenKw,
    #[token("private")] PrivateKw,
    #[token("rec")] RecKw,
    #[token("sig")] SigKw,
    #[token("struct")] StructKw,
    #[token("then")] ThenKw,
    #[token("to")] ToKw,
    #[token("true")] TrueKw,
    #[token("try")] TryKw,
    #[token("type")] TypeKw,
    #[token("val")] ValKw,
    #[token("when")] WhenKw,
    #[token("while")] WhileKw,
    #[token("with")] WithKw,
    /// A keyword that starts or qualifies a member of an object.
    #[token("inherit")] #[token("initializer")] #[token("method")] #[token("virtual")] ReservedKw,

    #[token("(")] LeftParen,
    #[token(")")] RightParen,
    #[token("[")] LeftBracket,
    #[token("]")] RightBracket,
    #[token("[|")] LeftArray,
    #[token("|]")] RightArray,
    #[token("{")] LeftBrace,
    #[token("}")] RightBrace,
    #[token("[%")] LeftExtension,
    #[token("[%%")] LeftItemExtension,
    #[token("[<")] #[token("[>")] LeftTags,
    #[token("{<")] LeftCopy,
    #[token(">}")] RightCopy,
    /// `{%name|text|}`
    #[regex(r"\{%%?[A-Za-z_][A-Za-z0-9_'.]*([ \t]+[a-z_]*)?\|")] QuotedExtension,
    /// `[@@deriving …]`. It defines names, so unlike other attributes it is not trivia.
    Deriving,
    /// The name of an indexing operator, such as `.%()` or `.%[;..]<-`.
    IndexingOperator,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(";;")] DoubleSemicolon,
    #[token(":")] Colon,
    #[token(":>")] Coerce,
    #[token(".")] Dot,
    #[token("..")] DotDot,
    #[token("_")] Underscore,
    #[token("|", priority = 9)] Bar,
    #[token("->")] #[token("→")] Arrow,
    #[token("<-")] LeftArrow,
    #[token("λ")] #[token("\\")] Lambda,
    #[token("∀")] Forall,
    #[token("#")] Hash,
    #[token("`")] Backtick,
    #[token("~")] #[token("?")] Label,
    #[regex(r"(let|and)[$&*+\-/<=>@^|][!$%&*+\-/:=>?@^|]*")] BindingOperator,

    // Operators, loosest first.
    #[token(":=")] ColonEquals,
    #[token("||")] #[token("or")] OrOperator,
    #[token("&&")] #[token("&", priority = 9)] AndOperator,
    #[token("=", priority = 9)] Equals,
    #[token("!=", priority = 9)] #[regex(r"[=<>|&$](?&symbol)*")] CompareOperator,
    #[regex(r"[@^](?&symbol)*")] AppendOperator,
    #[token("::")] ColonColon,
    #[regex(r"[+-]\.?", priority = 9)] Sign,
    #[regex(r"[+-](?&symbol)*")] AddOperator,
    #[token("*", priority = 9)] #[token("×")] Star,
    #[token("mod")] #[token("land")] #[token("lor")] #[token("lxor")]
    #[regex(r"[*/%](?&symbol)*")] MultiplyOperator,
    #[token("lsl")] #[token("lsr")] #[token("asr")] #[regex(r"\*\*(?&symbol)*")] PowerOperator,
    #[regex(r"#(#|[$%&*+\-./:<=>?@^|~])(#|(?&symbol))*")] HashOperator,
    #[regex(r"!(#|(?&symbol))*|[~?](#|(?&symbol))+")] PrefixOperator,

    // Text that is no token.
    BadCharacter, BadNumber, BadChar, UnclosedString, UnclosedComment, UnclosedAttribute,
    /// The end of the input. It is never in a tree.
    Eof,

    SourceFile,
    /// Text that the parser skipped. It may hold expressions.
    Error,
    /// No tree has this kind. It is kept for programs that name it.
    Unsupported,
    Name, Path, Annotation,

    LetItem, ExprItem, TypeItem, ExceptionItem, ValItem, ModuleItem, ModuleTypeItem, OpenItem,
    IncludeItem, Directive,
    Binding, TypeDeclaration, TypeParameter, Variants, Variant, RecordType, FieldDeclaration,

    PathModule, StructModule, FunctorModule, ApplyModule, ParenModule, FunctorParameter,
    PathModuleType, SigModuleType, FunctorModuleType, WithModuleType, TypeOfModuleType,
    ParenModuleType, WithConstraint,

    LiteralExpr, NameExpr, ConstructorExpr, HoleExpr, ParenExpr, TupleExpr, ListExpr, ArrayExpr,
    RecordExpr, FieldExpr, IndexExpr, AssignExpr, ApplyExpr, PrefixExpr, InfixExpr, SequenceExpr,
    LetExpr, LetItemExpr, OpenExpr, FunExpr, LambdaExpr, FunctionExpr, MatchExpr, TryExpr, IfExpr,
    WhileExpr, ForExpr, AssertExpr, LazyExpr,
    Case, Guard, FieldValue,

    WildcardPattern, NamePattern, LiteralPattern, RangePattern, ConstructorPattern, ParenPattern,
    TuplePattern, ListPattern, ArrayPattern, ConsPattern, RecordPattern, OrPattern, AliasPattern,
    LazyPattern, ExceptionPattern, OpenPattern,
    FieldPattern,

    VariableType, WildcardType, NamedType, ArrowType, TupleType, ParenType, AliasType, ForallType,
    OpenType,

    LabelledExpr, LabelledPattern, LabelledType, AbstractTypes, LetOperatorExpr, CustomIndexExpr,
    TypeExtension, TypeConstraint, VariantResult, RefutationExpr, EffectPattern, MemberModule,

    TagExpr, TagPattern, TagsPattern, TagsType, TagDeclaration,

    ClassItem, ClassDeclaration, ClassPathExpr, ClassPathType, ClassSignature,
    ObjectExpr, SendExpr, NewExpr, CopyExpr, Override, ObjectType, MethodType,
    InheritMember, ValMember, MethodMember, InitializerMember,

    PackExpr, UnpackPattern, UnpackModule, PackageType, RecursiveModuleItem,

    Extension, ExtensionName, ExtensionItem, ExtensionExpr, ExtensionPattern, ExtensionType,
    ExtensionModule, ExtensionModuleType,
}

impl SyntaxKind {
    /// Text that the grammar does not see.
    pub fn is_trivia(self) -> bool {
        self <= Self::Shebang
    }

    pub fn is_keyword(self) -> bool {
        (Self::AndKw..=Self::ReservedKw).contains(&self)
    }

    pub fn is_operator(self) -> bool {
        (Self::ColonEquals..=Self::PrefixOperator).contains(&self)
    }

    pub fn is_literal(self) -> bool {
        (Self::Int..=Self::QuotedString).contains(&self)
    }

    /// A `struct … end` or a `sig … end`, whose children are items.
    pub fn is_block(self) -> bool {
        matches!(self, Self::StructModule | Self::SigModuleType)
    }

    /// Whether a name with this text has to be written as a raw identifier, as `\#fun` is.
    pub fn is_keyword_text(text: &str) -> bool {
        let mut tokens = Self::lexer(text);
        matches!(tokens.next(), Some(Ok(kind)) if kind.is_keyword())
            && tokens.remainder().is_empty()
    }

    /// The usual spelling of a token that the parser can ask for.
    pub fn spelling(self) -> &'static str {
        match self {
            Self::LeftParen => "(",
            Self::RightParen => ")",
            Self::RightBracket => "]",
            Self::RightArray => "|]",
            Self::RightBrace => "}",
            Self::RightCopy => ">}",
            Self::CompareOperator => ">",
            Self::Comma => ",",
            Self::Equals => "=",
            Self::Arrow => "->",
            Self::Colon => ":",
            Self::Dot => ".",
            Self::InKw => "in",
            Self::ThenKw => "then",
            Self::WithKw => "with",
            Self::DoKw => "do",
            Self::DoneKw => "done",
            Self::ToKw => "to",
            Self::EndKw => "end",
            Self::OfKw => "of",
            _ => "",
        }
    }
}

/// A set of token kinds.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct TokenSet(u128);

const _: () = assert!((SyntaxKind::Eof as u32) < u128::BITS);

impl TokenSet {
    pub(crate) const fn of(kinds: &[SyntaxKind]) -> Self {
        match kinds {
            [] => Self(0),
            [first, rest @ ..] => Self(1 << *first as u32).union(Self::of(rest)),
        }
    }

    pub(crate) const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) const fn contains(self, kind: SyntaxKind) -> bool {
        self.0 >> kind as u32 & 1 == 1
    }
}
