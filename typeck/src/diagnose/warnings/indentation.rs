//! Indentation that contradicts how the code is read. The kinds of it are in `causes::layout`.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::ast::Node;

use super::{MAX_WARNINGS, Valid, warning};
use crate::diagnose::causes::{Remedy, layout};
use crate::diagnose::{Code, Diagnostic};
use crate::hir::{Body, Expr, ExprId, ExprKind};

pub(super) fn find(valid: &Valid) -> Vec<Diagnostic> {
    if !valid.depends_on_layout.get() {
        return Vec::new();
    }
    let tree = (valid.tree)();
    if !has_open_end(Node::root(&tree.green())) {
        return Vec::new();
    }
    let text = tree.to_string();
    let indents = || text.lines().map(|it| &it[..it.len() - it.trim_start().len()]);
    // With both tabs and spaces, what lines up depends on the reader's editor.
    if indents().any(|it| it.contains('\t')) && indents().any(|it| it.contains(' ')) {
        return Vec::new();
    }
    let causes = layout::contradictions(&tree, &text).into_iter().take(MAX_WARNINGS);
    let warnings = causes.filter_map(|cause| {
        let Remedy::Fix(fix) = cause.remedy else { return None };
        // If what the layout says does not type-check, it is the layout that is wrong.
        let warning = warning(
            Code::MisleadingIndentation,
            cause.range,
            cause.message,
            Some(valid.harmless(fix)?),
        );
        let related = cause.labels.into_iter().map(|(range, message)| valid.label(range, message));
        Some(Diagnostic { related: related.collect(), ..warning })
    });
    warnings.collect()
}

/// Whether a form that [`depends_on_layout`] is written with no parentheses to show where it ends.
/// This spares most definitions the slower walk with a cursor.
fn has_open_end(root: Node) -> bool {
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        let mut tails = std::iter::successors(node.children().last(), |it| {
            it.children().last().filter(|last| last.range().end() == it.range().end())
        });
        let is_open = match node.kind() {
            SequenceExpr => node.children().any(|it| it.kind() == IfExpr),
            IfExpr => tails.any(|it| it.kind() == SequenceExpr),
            Case => tails
                .any(|it| matches!(it.kind(), SequenceExpr | MatchExpr | TryExpr | FunctionExpr)),
            _ => false,
        };
        if is_open {
            return true;
        }
        pending.extend(node.children());
    }
    false
}

/// Whether the definition has a form whose layout could contradict it.
pub(super) fn depends_on_layout(body: &Body) -> bool {
    let has_cases = |expr: ExprId| {
        let tail = |&it: &ExprId| match body[it] {
            Expr::Let { body: last, .. }
            | Expr::Sequence { last, .. }
            | Expr::Fun { body: last, .. } => Some(last),
            Expr::If { then, otherwise, .. } => otherwise.or(Some(then)),
            _ => None,
        };
        let last = std::iter::successors(Some(expr), tail).last().unwrap_or(expr);
        matches!(body[last], Expr::Match { .. } | Expr::Try { .. } | Expr::Function(_))
    };
    let kinds = [ExprKind::Sequence, ExprKind::Match, ExprKind::Try, ExprKind::Function];
    body.exprs_if_any(kinds).any(|expr| match expr {
        Expr::Sequence { statements, .. } => {
            statements.iter().any(|&it| matches!(body[it], Expr::If { .. }))
        }
        &Expr::If { then, otherwise, .. } => {
            let inner = |&it: &ExprId| {
                if let Expr::Let { body, .. } = body[it] { Some(body) } else { None }
            };
            let last = std::iter::successors(inner(&otherwise.unwrap_or(then)), inner).last();
            last.is_some_and(|it| matches!(body[it], Expr::Sequence { .. }))
        }
        Expr::Match { cases, .. } | Expr::Try { cases, .. } | Expr::Function(cases) => cases
            .last()
            .is_some_and(|it| matches!(body[it.body], Expr::Sequence { .. }) || has_cases(it.body)),
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::is_quiet;

    #[test]
    fn not_where_the_inner_match_needs_the_case() {
        let text = "let f a b =\n  match a with\n  | 0 -> 0\n  | _ ->\n    match b with\n    | 0 -> 1\n  | _ -> 2";
        is_quiet(text, "misleading-indentation");
    }

    #[test]
    fn not_with_mixed_tabs_or_where_the_types_agree_with_the_parse() {
        is_quiet("let f c =\n  if c then\n\tprint_int 1;\n\tprint_int 2", "misleading-indentation");
        is_quiet("let f c =\n  if c then\n    print_int 1;\n    2", "misleading-indentation");
    }
}
