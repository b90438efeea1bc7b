//! Whether an expression can be moved without changing the order of the program's effects.
//!
//! OCaml does not say in which order the arguments of a call are computed. So two that may have an
//! effect are never moved past each other.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::SyntaxNode;
use hindsight_syntax::ast::{self, AstNode};

use super::ActionContext;

impl ActionContext<'_> {
    /// Whether computing `expr` has no effect, cannot fail, and gives an equal value at any time.
    pub(super) fn is_inert(&self, expr: &SyntaxNode) -> bool {
        expr.kind() == ConstructorExpr
            || self.effects().is_some_and(|it| it.is_inert(self.range(expr)))
    }

    /// Whether everything that is computed along with `expr`, on the way up to `whole`, is inert.
    pub(super) fn is_alone(&self, expr: &SyntaxNode, whole: &SyntaxNode) -> bool {
        expr.ancestors().take_while(|it| it != whole).all(|part| {
            let parent = part.parent();
            let is_first = parent.as_ref().is_some_and(|it| {
                matches!(it.kind(), IfExpr | MatchExpr | SequenceExpr | LetExpr | Binding)
                    || is_lazy(it)
            });
            is_first || parent.iter().flat_map(operands).all(|it| it == part || self.is_inert(&it))
        })
    }
}

pub(super) fn expressions(node: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> + use<> {
    node.children().filter(|it| ast::Expr::of(it).is_some())
}

/// The expressions that are computed to compute `node`, where a record's count as its own.
fn operands(node: &SyntaxNode) -> Vec<SyntaxNode> {
    match node.kind() {
        RecordExpr => Vec::new(),
        FieldValue => {
            let record = node.parent();
            record
                .iter()
                .flat_map(|it| {
                    it.children().flat_map(|it| {
                        if it.kind() == FieldValue { expressions(&it).collect() } else { vec![it] }
                    })
                })
                .collect()
        }
        _ => expressions(node).collect(),
    }
}

/// Whether `node` is `a && b` or `a || b`, written in any way, which may not compute `b`.
fn is_lazy(node: &SyntaxNode) -> bool {
    let is_operator = |kind| matches!(kind, AndOperator | OrOperator);
    match node.kind() {
        InfixExpr => node.children_with_tokens().any(|it| is_operator(it.kind())),
        ApplyExpr => node
            .first_child()
            .is_some_and(|it| it.descendants_with_tokens().any(|it| is_operator(it.kind()))),
        _ => false,
    }
}

/// The node that `part` is in, if computing that always computes `part`, just once, and before
/// anything but its other operands.
pub(super) fn strict_parent(part: &SyntaxNode) -> Option<SyntaxNode> {
    let parent = part.parent()?;
    let is_first = part.prev_sibling().is_none();
    let is_strict = match parent.kind() {
        InfixExpr if is_lazy(&parent) => is_first,
        ApplyExpr if is_lazy(&parent) => false,
        ApplyExpr | InfixExpr | PrefixExpr | TupleExpr | ListExpr | ArrayExpr | FieldValue
        | FieldExpr | LabelledExpr => true,
        RecordExpr => part.kind() == FieldValue,
        IndexExpr => parent.parent().is_none_or(|it| it.kind() != AssignExpr),
        ParenExpr | IfExpr | SequenceExpr => is_first,
        // A case for an exception handles what the matched expression raises.
        MatchExpr => {
            is_first
                && !parent
                    .children()
                    .flat_map(|it| it.first_child())
                    .flat_map(|it| it.descendants())
                    .any(|it| matches!(it.kind(), ExceptionPattern | EffectPattern))
        }
        Binding => {
            ast::Binding::of(&parent).is_some_and(|it| it.patterns().count() == 1)
                && parent.parent().is_some_and(|it| is_plain_let(&it))
        }
        LetExpr => part.kind() == Binding,
        _ => false,
    };
    let is_assigned_to = matches!(parent.kind(), FieldExpr)
        && parent.prev_sibling().is_none()
        && parent.parent().is_some_and(|it| it.kind() == AssignExpr);
    (is_strict && !is_assigned_to).then_some(parent)
}

/// Whether computing `node` once may lead to its parts being computed many times.
pub(super) fn may_repeat(node: &SyntaxNode) -> bool {
    match node.kind() {
        Binding => ast::Binding::of(node).is_some_and(|it| it.patterns().count() > 1),
        kind => matches!(
            kind,
            FunExpr
                | LambdaExpr
                | FunctionExpr
                | LetOperatorExpr
                | WhileExpr
                | ForExpr
                | ObjectExpr
                | StructModule
                | Extension
        ),
    }
}

/// `let p = e in …`, with no `rec` and no `and`.
pub(super) fn is_plain_let(node: &SyntaxNode) -> bool {
    ast::LetExpr::of(node).is_some_and(|it| !it.is_recursive() && it.bindings().count() == 1)
}

/// Whether a `let` or a sequence can stand in the place of `expr` with no parentheses.
pub(super) fn takes_any_expression(expr: &SyntaxNode) -> bool {
    expr.parent().is_none_or(|parent| {
        matches!(
            parent.kind(),
            Binding
                | ParenExpr
                | ExprItem
                | Case
                | Guard
                | SequenceExpr
                | MatchExpr
                | TryExpr
                | WhileExpr
                | ForExpr
                | LetExpr
                | LetItemExpr
                | LetOperatorExpr
                | FunExpr
                | LambdaExpr
        )
    })
}
