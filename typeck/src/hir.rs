//! The high-level intermediate representation: one definition as arenas of nodes.
//!
//! A [`Body`] holds no offsets, so moving the definition, or changing its layout or comments,
//! changes nothing in it. A [`SourceMap`] leads back to the text, and [`lower`] makes both from the
//! syntax tree.

mod children;
mod items;
pub(crate) mod lower;
mod parents;
mod queries;
mod unchecked;

use std::ops::Index;

use hindsight_syntax::TextRange;
use hindsight_syntax::literal::IntKind;
use la_arena::{Arena, ArenaMap, Idx, RawIdx};

pub(crate) use self::items::*;
pub(crate) use self::parents::{Parents, Role};
pub(crate) use self::queries::RecursiveFunction;
pub(crate) use self::unchecked::{Inner, Member, Unchecked, UncheckedKind};
use crate::base::Name;
pub(crate) use crate::base::NameId;

pub(crate) type ExprId = Idx<Expr>;
pub(crate) type PatternId = Idx<Pattern>;
pub(crate) type TypeExprId = Idx<TypeExpr>;
pub(crate) type ModuleId = Idx<ModuleExpr>;
pub(crate) type ModuleTypeId = Idx<ModuleTypeExpr>;

/// All the nodes of one definition.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Body {
    pub(crate) item: Item,
    pub(crate) exprs: Arena<Expr>,
    /// A bit for each [`ExprKind`] among them.
    expr_kinds: u64,
    pub(crate) patterns: Arena<Pattern>,
    pub(crate) types: Arena<TypeExpr>,
    pub(crate) modules: Arena<ModuleExpr>,
    pub(crate) module_types: Arena<ModuleTypeExpr>,
    pub(crate) names: Arena<Name>,
    /// The `f` of each `(f [@tailcall])`.
    pub(crate) claimed_tail_calls: Vec<NameId>,
    /// Whether any string holds a backslash. Only its text shows how that was written.
    pub(crate) has_backslash: bool,
}

/// Where a node is written.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Span {
    pub(crate) bare: TextRange,
    /// With the parentheses around it.
    pub(crate) outer: TextRange,
}

/// The range of each node of a [`Body`], from the start of its definition.
#[derive(Debug, Clone, Default)]
pub(crate) struct SourceMap {
    pub(crate) exprs: ArenaMap<ExprId, Span>,
    pub(crate) patterns: ArenaMap<PatternId, Span>,
    pub(crate) types: ArenaMap<TypeExprId, TextRange>,
    pub(crate) modules: ArenaMap<ModuleId, TextRange>,
    pub(crate) module_types: ArenaMap<ModuleTypeId, TextRange>,
    pub(crate) names: ArenaMap<NameId, TextRange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum NodeId {
    Expr(ExprId),
    Pattern(PatternId),
    Type(TypeExprId),
    Module(ModuleId),
    ModuleType(ModuleTypeId),
    Name(NameId),
}

impl SourceMap {
    pub(crate) fn range(&self, node: impl Into<NodeId>) -> TextRange {
        let range = match node.into() {
            NodeId::Expr(id) => self.exprs.get(id).map(|span| &span.bare),
            NodeId::Pattern(id) => self.patterns.get(id).map(|span| &span.bare),
            NodeId::Type(id) => self.types.get(id),
            NodeId::Module(id) => self.modules.get(id),
            NodeId::ModuleType(id) => self.module_types.get(id),
            NodeId::Name(id) => self.names.get(id),
        };
        range.copied().unwrap_or_default()
    }
}

macro_rules! arenas {
    ($($arena:ident: $node:ty => $variant:ident),*) => {$(
        impl Index<Idx<$node>> for Body {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$arena[id]
            }
        }

        impl From<Idx<$node>> for NodeId {
            fn from(id: Idx<$node>) -> Self {
                Self::$variant(id)
            }
        }
    )*};
}

arenas!(exprs: Expr => Expr, patterns: Pattern => Pattern, types: TypeExpr => Type);
arenas!(modules: ModuleExpr => Module, module_types: ModuleTypeExpr => ModuleType, names: Name => Name);

/// A path such as `M.N.x`. Its names have consecutive ids, so only the first and the last are kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct LongName {
    pub(crate) first: NameId,
    pub(crate) last: NameId,
}

impl LongName {
    pub(crate) fn short(name: NameId) -> Self {
        Self { first: name, last: name }
    }

    /// The modules before the last name.
    pub(crate) fn qualifiers(self) -> impl Iterator<Item = NameId> {
        let raw = self.first.into_raw().into_u32()..self.last.into_raw().into_u32();
        raw.map(|raw| Idx::from_raw(RawIdx::from_u32(raw)))
    }

    pub(crate) fn is_qualified(self) -> bool {
        self.first != self.last
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Literal {
    /// The value is `None` if it is out of range.
    Int(IntKind, Option<i64>),
    /// The bits of the `f64`, so that literals can be compared and hashed.
    Float(u64),
    Char(u8),
    String(Box<[u8]>),
}

#[derive(Debug, Clone, PartialEq, strum::IntoStaticStr, strum::EnumDiscriminants)]
#[strum(serialize_all = "kebab-case")]
#[strum_discriminants(name(ExprKind), vis(pub(crate)))]
pub(crate) enum Expr {
    /// Something that did not parse, with the expressions found in it.
    Broken(Box<[ExprId]>),
    /// An expression that parsed, with the expressions found in text that the parser skipped after
    /// it.
    Recovered {
        main: ExprId,
        skipped: Box<[ExprId]>,
    },
    Hole,
    Literal(Literal),
    Variable(LongName),
    Construct {
        constructor: LongName,
        argument: Option<ExprId>,
    },
    /// `` `A `` or `` `A e ``
    Tag {
        name: NameId,
        argument: Option<ExprId>,
    },
    Cons {
        operator: NameId,
        head: ExprId,
        tail: ExprId,
    },
    Tuple(Box<[ExprId]>),
    LabelledTuple {
        labels: TupleLabels,
        components: Box<[ExprId]>,
    },
    List(Box<[ExprId]>),
    Array(Box<[ExprId]>),
    Record {
        base: Option<ExprId>,
        fields: Box<[(LongName, ExprId)]>,
    },
    /// `r.f`, or `r.f <- new_value`
    Field {
        record: ExprId,
        field: LongName,
        new_value: Option<ExprId>,
    },
    /// `a.(i)` or `s.[i]`, or an assignment to one
    Index {
        kind: Indexed,
        collection: ExprId,
        index: ExprId,
        new_value: Option<ExprId>,
    },
    Apply {
        function: ExprId,
        arguments: Box<[ExprId]>,
    },
    Infix {
        operator: ExprId,
        left: ExprId,
        right: ExprId,
    },
    Sequence {
        statements: Box<[ExprId]>,
        last: ExprId,
    },
    Let {
        bindings: Bindings,
        body: ExprId,
    },
    /// `let open`, `let module`, `let type` and the like
    LetItem {
        item: Box<Item>,
        body: ExprId,
    },
    Fun {
        parameters: Box<[PatternId]>,
        body: ExprId,
    },
    /// `fun ~x:pattern -> body`, or `fun ?x:(pattern = default) -> body`
    LabelledFun {
        label: Label,
        pattern: PatternId,
        default: Option<ExprId>,
        body: ExprId,
    },
    /// `fun (type a b) -> body`
    Abstract {
        names: Box<[NameId]>,
        body: ExprId,
    },
    /// `~x:value` or `?x:value`. It is always an argument of an `Apply`.
    Labelled {
        label: Label,
        value: ExprId,
    },
    /// `let* p = e and* … in body`
    LetOperator {
        clauses: Box<[OperatorClause]>,
        body: ExprId,
    },
    Function(Box<[Case]>),
    Match {
        scrutinee: ExprId,
        cases: Box<[Case]>,
    },
    Try {
        body: ExprId,
        cases: Box<[Case]>,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    },
    While {
        condition: ExprId,
        body: ExprId,
    },
    For {
        counter: PatternId,
        first: ExprId,
        last: ExprId,
        counts_down: bool,
        body: ExprId,
    },
    Assert(ExprId),
    Lazy(ExprId),
    Annotated {
        inner: ExprId,
        ty: TypeExprId,
    },
    Coerced {
        inner: ExprId,
        ty: TypeExprId,
    },
    /// `(module m)`. With a signature, it is inside an `Annotated`.
    Pack(ModuleId),
    /// The `.` of a case `p -> .`, which claims that no value reaches it.
    Refutation,
    Unchecked(Unchecked),
    /// `object (this) members end`, as an expression, a class or a class type.
    Object {
        this: Option<PatternId>,
        members: Box<[Member]>,
    },
    /// `let%name`, `match%name` and the like. It holds the expression without its `%name`.
    Extended(ExprId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) name: NameId,
    pub(crate) is_optional: bool,
}

/// For each component of a tuple, its label if it has one.
pub(crate) type TupleLabels = Box<[Option<NameId>]>;

/// `let* pattern = value`, or the same with `and*`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct OperatorClause {
    pub(crate) operator: ExprId,
    pub(crate) pattern: PatternId,
    pub(crate) value: ExprId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Indexed {
    Array,
    String,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Bindings {
    pub(crate) is_recursive: bool,
    pub(crate) clauses: Box<[Clause]>,
}

/// `pattern = value`. Parameters have become a `fun` in the value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Clause {
    pub(crate) pattern: PatternId,
    pub(crate) value: ExprId,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Case {
    pub(crate) pattern: PatternId,
    pub(crate) guard: Option<ExprId>,
    pub(crate) body: ExprId,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Pattern {
    Broken,
    Wildcard,
    Variable(NameId),
    Literal(Literal),
    Range(u8, u8),
    Construct {
        constructor: LongName,
        argument: Option<PatternId>,
    },
    Tag {
        name: NameId,
        argument: Option<PatternId>,
    },
    /// `#t`
    Tags(LongName),
    Cons {
        operator: NameId,
        head: PatternId,
        tail: PatternId,
    },
    Tuple(Box<[PatternId]>),
    /// A tuple that has a label, or is open: it ends in `..`.
    LabelledTuple {
        labels: TupleLabels,
        components: Box<[PatternId]>,
        is_open: bool,
    },
    List(Box<[PatternId]>),
    Array(Box<[PatternId]>),
    Record(Box<[(LongName, PatternId)]>),
    Or(Box<[PatternId]>),
    Alias {
        inner: PatternId,
        name: NameId,
    },
    Lazy(PatternId),
    Exception(PatternId),
    Open {
        module: LongName,
        inner: PatternId,
    },
    Annotated {
        inner: PatternId,
        ty: TypeExprId,
    },
    /// `(module M)`. With a signature, it is inside an `Annotated`.
    Unpack(Option<NameId>),
    /// `effect p, k`
    Effect {
        effect: PatternId,
        continuation: PatternId,
    },
    /// The `(type a) p` after a GADT's constructor.
    Existential {
        names: Box<[NameId]>,
        inner: PatternId,
    },
    Unchecked(Unchecked),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum TypeExpr {
    Broken,
    Wildcard,
    Variable(NameId),
    Named {
        name: LongName,
        arguments: Box<[TypeExprId]>,
    },
    /// `F(M).t`
    Member {
        module: ModuleId,
        name: NameId,
        arguments: Box<[TypeExprId]>,
    },
    Arrow(Option<Label>, TypeExprId, TypeExprId),
    Tuple(Box<[TypeExprId]>),
    LabelledTuple {
        labels: TupleLabels,
        components: Box<[TypeExprId]>,
    },
    Alias {
        inner: TypeExprId,
        variable: NameId,
    },
    Forall {
        variables: Box<[NameId]>,
        body: TypeExprId,
    },
    /// `type a b. body`
    ForallAbstract {
        names: Box<[NameId]>,
        body: TypeExprId,
    },
    /// `M.(t)`
    Open {
        module: LongName,
        inner: TypeExprId,
    },
    Tags(Box<TagsType>),
    /// `(module S with type t = u)`
    Package {
        signature: ModuleTypeId,
        types: Box<[(LongName, TypeExprId)]>,
    },
    Unchecked(Unchecked),
}

/// ``[ `A | t ]``, ``[> `A ]`` or ``[< `A | `B > `A ]``
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct TagsType {
    pub(crate) tags: Box<[TagDeclaration]>,
    pub(crate) included: Box<[TypeExprId]>,
    pub(crate) is_closed: bool,
    /// After `[<`, the tags that are required. In the other forms all are.
    pub(crate) required: Option<Box<[NameId]>>,
}

/// `` `A of t & u ``
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct TagDeclaration {
    pub(crate) name: NameId,
    pub(crate) is_constant: bool,
    pub(crate) arguments: Box<[TypeExprId]>,
}
