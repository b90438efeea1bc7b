//! What each expression of a definition is to the one around it.

use la_arena::ArenaMap;

use crate::hir::{
    Bindings, Body, Case, Expr, ExprId, Item, ModuleExpr, NameId, NodeId, PatternId, TypeExprId,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Role {
    /// The value of a `let`.
    Defined(PatternId),
    /// The body of a `fun`.
    Returned,
    /// The body of a `let`, or the end of a sequence: the parent's value is this one's.
    Passed,
    Called,
    Operator,
    Argument {
        function: ExprId,
        index: usize,
    },
    Left(ExprId),
    Right(ExprId),
    Head,
    Tail,
    Wrapped {
        constructor: NameId,
        index: Option<usize>,
    },
    Component(usize),
    Element,
    FieldValue(NameId),
    FieldOwner(NameId),
    RecordBase,
    Collection,
    Index,
    Stored,
    Condition(&'static str),
    Bound,
    Then,
    Else,
    LoneThen,
    Matched,
    Case,
    Tried,
    Annotated(TypeExprId),
    Statement,
}

pub(crate) struct Outline {
    /// The expressions that are directly in an item.
    pub(crate) roots: Vec<ExprId>,
    places: ArenaMap<ExprId, (Option<ExprId>, Role)>,
    /// The expression that each pattern is directly or indirectly in, if it is in one.
    owners: ArenaMap<PatternId, ExprId>,
}

impl Outline {
    pub(crate) fn of(body: &Body) -> Self {
        let mut outline =
            Self { roots: Vec::new(), places: ArenaMap::default(), owners: ArenaMap::default() };
        let nested = body.modules.values().flat_map(|module| match module {
            ModuleExpr::Structure(items) => &items[..],
            _ => &[],
        });
        for item in [&body.item].into_iter().chain(nested) {
            match item {
                Item::Let(Bindings { clauses, .. }) => {
                    for clause in clauses {
                        outline.add_root(clause.value, Role::Defined(clause.pattern));
                        outline.own(body, clause.pattern, clause.value);
                    }
                }
                Item::Expr(expr) => outline.add_root(*expr, Role::Statement),
                _ => {}
            }
        }
        // Children come before their parents, so a constructor can overrule its tuple.
        for (id, expr) in body.exprs.iter() {
            let mut index = 0;
            expr.for_each_child(|child| {
                outline.places.insert(child, (Some(id), role(expr, child, index)));
                index += 1;
            });
            if let Expr::Construct { constructor, argument: Some(argument) } = expr
                && let Expr::Tuple(parts) = &body[*argument]
            {
                for (index, &part) in parts.iter().enumerate() {
                    outline.places.insert(
                        part,
                        (
                            Some(*argument),
                            Role::Wrapped { constructor: constructor.last, index: Some(index) },
                        ),
                    );
                }
            }
            expr.patterns().into_iter().for_each(|pattern| outline.own(body, pattern, id));
        }
        outline
    }

    fn add_root(&mut self, expr: ExprId, role: Role) {
        self.roots.push(expr);
        self.places.insert(expr, (None, role));
    }

    fn own(&mut self, body: &Body, pattern: PatternId, owner: ExprId) {
        self.owners.insert(pattern, owner);
        body[pattern].for_each_child(|child| self.own(body, child, owner));
    }

    pub(crate) fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.places.get(expr)?.0
    }

    pub(crate) fn role(&self, expr: ExprId) -> Role {
        self.places.get(expr).map_or(Role::Statement, |(_, role)| *role)
    }

    /// The expression itself, its parent, and so on.
    pub(crate) fn ancestors(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        std::iter::successors(Some(expr), |&it| self.parent(it))
    }

    /// The smallest expression that holds a node.
    pub(crate) fn holder(&self, node: NodeId) -> Option<ExprId> {
        match node {
            NodeId::Expr(expr) => Some(expr),
            NodeId::Pattern(pattern) => self.owners.get(pattern).copied(),
            _ => None,
        }
    }

    /// The outermost expression that only passes on the value of this one.
    pub(crate) fn passed_to(&self, expr: ExprId) -> ExprId {
        self.ancestors(expr).find(|&it| self.role(it) != Role::Passed).unwrap_or(expr)
    }
}

/// The role of `child`, which is the one at `index` in `parent`.
fn role(parent: &Expr, child: ExprId, index: usize) -> Role {
    // The cases are in the order of their ids, and a guard comes just before its body.
    let is_guard = |cases: &[Case]| {
        cases
            .get(cases.partition_point(|it| it.body < child))
            .is_some_and(|it| it.guard == Some(child))
    };
    match (parent, index) {
        (Expr::Apply { .. }, 0) => Role::Called,
        (Expr::Apply { function, .. }, _) => {
            Role::Argument { function: *function, index: index - 1 }
        }
        (Expr::Infix { operator, .. }, 0) => Role::Left(*operator),
        (Expr::Infix { .. }, 1) => Role::Operator,
        (Expr::Infix { operator, .. }, _) => Role::Right(*operator),
        (Expr::Cons { .. }, 0) => Role::Head,
        (Expr::Cons { .. }, _) => Role::Tail,
        (Expr::Construct { constructor, .. }, _) => {
            Role::Wrapped { constructor: constructor.last, index: None }
        }
        (Expr::Tuple(_), _) => Role::Component(index),
        (Expr::List(_) | Expr::Array(_), _) => Role::Element,
        (Expr::Record { base: Some(_), .. }, 0) => Role::RecordBase,
        (Expr::Record { base, fields }, _) => {
            Role::FieldValue(fields[index - usize::from(base.is_some())].0.last)
        }
        (Expr::Field { field, .. }, 0) => Role::FieldOwner(field.last),
        (Expr::Field { field, .. }, _) => Role::FieldValue(field.last),
        (Expr::Index { .. }, 0) => Role::Collection,
        (Expr::Index { .. }, 1) => Role::Index,
        (Expr::Index { .. }, _) => Role::Stored,
        (Expr::Let { bindings, .. }, _) => {
            bindings.clauses.get(index).map_or(Role::Passed, |it| Role::Defined(it.pattern))
        }
        (Expr::Sequence { last, .. }, _) if *last == child => Role::Passed,
        (Expr::LetItem { .. }, _) | (Expr::Recovered { .. }, 0) => Role::Passed,
        (Expr::Fun { .. }, _) => Role::Returned,
        (Expr::Match { .. }, 0) => Role::Matched,
        (Expr::Try { .. }, 0) => Role::Tried,
        (Expr::Function(cases) | Expr::Match { cases, .. } | Expr::Try { cases, .. }, _) => {
            if is_guard(cases) {
                Role::Condition("when")
            } else {
                Role::Case
            }
        }
        (Expr::If { .. }, 0) => Role::Condition("if"),
        (Expr::If { otherwise: None, .. }, _) => Role::LoneThen,
        (Expr::If { .. }, 1) => Role::Then,
        (Expr::If { .. }, _) => Role::Else,
        (Expr::While { .. }, 0) => Role::Condition("while"),
        (Expr::Assert(_), _) => Role::Condition("assert"),
        (Expr::For { .. }, 0 | 1) => Role::Bound,
        (Expr::Annotated { ty, .. } | Expr::Coerced { ty, .. }, _) => Role::Annotated(*ty),
        _ => Role::Statement,
    }
}
