//! The parent of each expression, and its role in that parent. A [`Body`] only links downwards.

use la_arena::ArenaMap;

use crate::hir::{
    Bindings, Body, Case, Expr, ExprId, Item, Label, ModuleExpr, NameId, NodeId, PatternId,
    TypeExprId,
};

/// What an expression is to its parent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Role {
    /// The value of a `let`.
    LetValue(PatternId),
    /// The body of a `fun`.
    FunctionBody,
    /// The body of a `let`, or the last step of a sequence. Its value is the value of its parent.
    Continuation,
    Callee,
    Operator,
    Argument {
        function: ExprId,
        index: usize,
    },
    /// The `e` of `function ~label:e`. Its parent is the labelled argument as a whole.
    LabelledValue {
        function: ExprId,
        label: Label,
    },
    /// The default of an optional parameter.
    Default(Label),
    /// A value that this binding operator binds.
    OperatorValue(ExprId),
    /// The body of a `let` with this binding operator.
    OperatorBody(ExprId),
    Left(ExprId),
    Right(ExprId),
    Head,
    Tail,
    ConstructorArgument {
        constructor: NameId,
        index: Option<usize>,
    },
    Component(usize),
    Element,
    FieldValue(NameId),
    AccessedRecord(NameId),
    RecordBase,
    Collection,
    Index,
    AssignedValue,
    Condition(&'static str),
    LoopBound,
    Then,
    Else,
    ThenWithoutElse,
    Scrutinee,
    Case {
        is_handler: bool,
    },
    TryBody,
    Annotated(TypeExprId),
    Statement,
}

#[derive(Default)]
pub(crate) struct Parents {
    /// The expressions that are directly in an item.
    pub(crate) roots: Vec<ExprId>,
    entries: ArenaMap<ExprId, (Option<ExprId>, Role)>,
    /// The innermost expression that contains each pattern.
    pattern_owners: ArenaMap<PatternId, ExprId>,
}

impl Parents {
    pub(crate) fn of(body: &Body) -> Self {
        let mut parents = Self::default();
        let nested = body.modules.values().flat_map(|module| match module {
            ModuleExpr::Structure(items) => &items[..],
            _ => &[],
        });
        for module in body.modules.values() {
            if let ModuleExpr::Unpack(value) = module {
                parents.add_root(*value, Role::Statement);
            }
        }
        for item in [&body.item].into_iter().chain(nested) {
            match item {
                Item::Let(Bindings { clauses, .. })
                | Item::ExtendedLet { bindings: Bindings { clauses, .. }, .. } => {
                    for clause in clauses {
                        parents.add_root(clause.value, Role::LetValue(clause.pattern));
                        parents.set_owner(body, clause.pattern, clause.value);
                    }
                }
                Item::Classes(classes) => {
                    classes.iter().for_each(|it| parents.add_root(it.body, Role::Statement))
                }
                Item::Expr(expr) => parents.add_root(*expr, Role::Statement),
                _ => {}
            }
        }
        // A tuple has been visited before its constructor, so this replaces the role `Component`.
        for (id, expr) in body.exprs.iter() {
            let mut index = 0;
            expr.for_each_child(|child| {
                parents.entries.insert(child, (Some(id), role(expr, child, index)));
                index += 1;
            });
            if let Expr::Construct { constructor, argument: Some(argument) } = expr
                && let Expr::Tuple(parts) = &body[*argument]
            {
                for (index, &part) in parts.iter().enumerate() {
                    parents.entries.insert(
                        part,
                        (
                            Some(*argument),
                            Role::ConstructorArgument {
                                constructor: constructor.last,
                                index: Some(index),
                            },
                        ),
                    );
                }
            }
            if let Expr::Apply { function, arguments } = expr {
                for &argument in arguments {
                    if let Expr::Labelled { label, value } = body[argument] {
                        parents.entries.insert(
                            value,
                            (Some(argument), Role::LabelledValue { function: *function, label }),
                        );
                    }
                }
            }
            expr.patterns().into_iter().for_each(|pattern| parents.set_owner(body, pattern, id));
        }
        parents
    }

    fn add_root(&mut self, expr: ExprId, role: Role) {
        self.roots.push(expr);
        self.entries.insert(expr, (None, role));
    }

    fn set_owner(&mut self, body: &Body, pattern: PatternId, owner: ExprId) {
        self.pattern_owners.insert(pattern, owner);
        body[pattern].for_each_child(|child| self.set_owner(body, child, owner));
    }

    pub(crate) fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.entries.get(expr)?.0
    }

    pub(crate) fn role(&self, expr: ExprId) -> Role {
        self.entries.get(expr).map_or(Role::Statement, |(_, role)| *role)
    }

    /// The role of an expression, or of the smallest one around a pattern.
    pub(crate) fn role_of_node(&self, node: NodeId) -> Role {
        self.enclosing_expr(node).map_or(Role::Statement, |it| self.role(it))
    }

    /// The expression itself, its parent, and so on.
    pub(crate) fn ancestors(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        std::iter::successors(Some(expr), |&it| self.parent(it))
    }

    /// The expression that a node is, or for a pattern the innermost one that contains it.
    pub(crate) fn enclosing_expr(&self, node: NodeId) -> Option<ExprId> {
        match node {
            NodeId::Expr(expr) => Some(expr),
            NodeId::Pattern(pattern) => self.pattern_owners.get(pattern).copied(),
            _ => None,
        }
    }

    /// The outermost expression whose value is this one's, such as `let x = 1 in e` for `e`.
    pub(crate) fn outermost_with_same_value(&self, expr: ExprId) -> ExprId {
        self.ancestors(expr).find(|&it| self.role(it) != Role::Continuation).unwrap_or(expr)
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
        (Expr::Apply { .. }, 0) => Role::Callee,
        (Expr::Apply { function, .. }, _) => {
            Role::Argument { function: *function, index: index - 1 }
        }
        (Expr::Infix { operator, .. }, 0) => Role::Left(*operator),
        (Expr::Infix { .. }, 1) => Role::Operator,
        (Expr::Infix { operator, .. }, _) => Role::Right(*operator),
        (Expr::Cons { .. }, 0) => Role::Head,
        (Expr::Cons { .. }, _) => Role::Tail,
        (Expr::Construct { constructor, .. }, _) => {
            Role::ConstructorArgument { constructor: constructor.last, index: None }
        }
        (Expr::Tuple(_) | Expr::LabelledTuple { .. }, _) => Role::Component(index),
        (Expr::List(_) | Expr::Array(_), _) => Role::Element,
        (Expr::Record { base: Some(_), .. }, 0) => Role::RecordBase,
        (Expr::Record { base, fields }, _) => {
            Role::FieldValue(fields[index - usize::from(base.is_some())].0.last)
        }
        (Expr::Field { field, .. }, 0) => Role::AccessedRecord(field.last),
        (Expr::Field { field, .. }, _) => Role::FieldValue(field.last),
        (Expr::Index { .. }, 0) => Role::Collection,
        (Expr::Index { .. }, 1) => Role::Index,
        (Expr::Index { .. }, _) => Role::AssignedValue,
        (Expr::Let { bindings, .. }, _) => {
            bindings.clauses.get(index).map_or(Role::Continuation, |it| Role::LetValue(it.pattern))
        }
        (Expr::Sequence { last, .. }, _) if *last == child => Role::Continuation,
        (Expr::LetItem { .. } | Expr::Abstract { .. }, _) | (Expr::Recovered { .. }, 0) => {
            Role::Continuation
        }
        (Expr::LabelledFun { label, default: Some(_), .. }, 0) => Role::Default(*label),
        (Expr::Fun { .. } | Expr::LabelledFun { .. }, _) => Role::FunctionBody,
        (Expr::LetOperator { clauses, .. }, _) => match clauses.get(index / 2) {
            Some(_) if index.is_multiple_of(2) => Role::Operator,
            Some(clause) => Role::OperatorValue(clause.operator),
            None => {
                clauses.first().map_or(Role::Continuation, |it| Role::OperatorBody(it.operator))
            }
        },
        (Expr::Match { .. }, 0) => Role::Scrutinee,
        (Expr::Try { .. }, 0) => Role::TryBody,
        (Expr::Function(cases) | Expr::Match { cases, .. } | Expr::Try { cases, .. }, _) => {
            if is_guard(cases) {
                Role::Condition("when")
            } else {
                Role::Case { is_handler: matches!(parent, Expr::Try { .. }) }
            }
        }
        (Expr::If { .. }, 0) => Role::Condition("if"),
        (Expr::If { otherwise: None, .. }, _) => Role::ThenWithoutElse,
        (Expr::If { .. }, 1) => Role::Then,
        (Expr::If { .. }, _) => Role::Else,
        (Expr::While { .. }, 0) => Role::Condition("while"),
        (Expr::Assert(_), _) => Role::Condition("assert"),
        (Expr::For { .. }, 0 | 1) => Role::LoopBound,
        (Expr::Annotated { ty, .. } | Expr::Coerced { ty, .. }, _) => Role::Annotated(*ty),
        _ => Role::Statement,
    }
}
