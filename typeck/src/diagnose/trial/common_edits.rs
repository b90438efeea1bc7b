//! Reading the text of a failing definition, and making the edits that many fixes need.

use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{TextEdit, TextRange, TextSize};

use super::TrialContext;
use crate::hir::{Expr, ExprId, NameId, Role};

impl<'a> TrialContext<'a> {
    pub(crate) fn slice(&self, range: TextRange) -> &'a str {
        self.text.get(std::ops::Range::<usize>::from(range)).unwrap_or_default()
    }

    pub(crate) fn bare(&self, expr: ExprId) -> TextRange {
        self.map.exprs[expr].bare
    }

    /// The range of an expression, with any parentheses around it.
    pub(crate) fn outer(&self, expr: ExprId) -> TextRange {
        self.map.exprs[expr].outer
    }

    /// The `x` of `let x = expr`.
    pub(crate) fn name_given_to(&self, expr: ExprId) -> Option<NameId> {
        let Role::LetValue(pattern) = self.parents.role(expr) else { return None };
        self.body.simple_name(pattern)
    }

    /// Whether the expression can be an argument as it is written.
    pub(crate) fn is_atom(&self, expr: ExprId) -> bool {
        self.bare(expr) != self.outer(expr)
            || match &self.body[expr] {
                Expr::Literal(_) => !self.slice(self.bare(expr)).starts_with(['-', '+']),
                Expr::Apply { .. } => self.slice(self.bare(expr)).starts_with('!'),
                Expr::Construct { argument, .. } => argument.is_none(),
                Expr::Field { new_value, .. } | Expr::Index { new_value, .. } => {
                    new_value.is_none()
                }
                other => matches!(
                    other,
                    Expr::Variable(_)
                        | Expr::List(_)
                        | Expr::Array(_)
                        | Expr::Record { .. }
                        | Expr::Annotated { .. }
                ),
            }
    }

    /// Whether an application in this expression's place would need parentheses.
    pub(crate) fn needs_atom(&self, expr: ExprId) -> bool {
        let role = self.parents.role(expr);
        matches!(
            role,
            Role::Argument { .. }
                | Role::LabelledValue { .. }
                | Role::ConstructorArgument { index: None, .. }
                | Role::AccessedRecord(_)
                | Role::Collection
        )
    }

    /// The edits that make `expr` the argument of `function`.
    pub(crate) fn applying(&self, function: &str, expr: ExprId) -> Vec<TextEdit> {
        let inner = if self.is_atom(expr) { ("", "") } else { ("(", ")") };
        let outer = if self.needs_atom(expr) { ("(", ")") } else { ("", "") };
        self.surrounding(
            self.outer(expr),
            &format!("{}{function} {}", outer.0, inner.0),
            &format!("{}{}", inner.1, outer.1),
        )
    }

    pub(crate) fn surrounding(&self, range: TextRange, before: &str, after: &str) -> Vec<TextEdit> {
        let joins_word =
            self.slice(TextRange::up_to(range.start())).ends_with(char::is_alphanumeric)
                && before.starts_with(char::is_alphabetic);
        vec![
            insert(range.start(), format!("{}{before}", if joins_word { " " } else { "" })),
            insert(range.end(), after),
        ]
    }

    /// The edits that put `new` in place of the `old` separator between each two of `parts`.
    pub(crate) fn reseparating(&self, parts: &[TextRange], old: &str, new: &str) -> Vec<TextEdit> {
        let between = |pair: &[TextRange]| {
            let gap = TextRange::new(pair[0].end(), pair[1].start().max(pair[0].end()));
            let found = TextRange::at(
                gap.start() + TextSize::new(self.slice(gap).find(old)? as u32),
                TextSize::of(old),
            );
            let would_join = new.is_empty() && found == gap;
            Some(replace(found, if would_join { " " } else { new }))
        };
        parts.windows(2).filter_map(between).collect()
    }

    pub(crate) fn swapping(&self, a: TextRange, b: TextRange) -> [TextEdit; 2] {
        [replace(a, self.slice(b)), replace(b, self.slice(a))]
    }

    /// The edits that take away the parentheses around `expr`, if it has any.
    pub(crate) fn unparenthesizing(&self, expr: ExprId) -> Vec<TextEdit> {
        let outer = self.outer(expr);
        if outer != self.bare(expr) && self.slice(outer).starts_with('(') {
            rebracketing(outer, "", "")
        } else {
            Vec::new()
        }
    }

    /// The range of an infix operator, and its two operands.
    pub(crate) fn as_infix(&self, expr: ExprId) -> Option<(TextRange, ExprId, ExprId)> {
        match self.body[expr] {
            Expr::Infix { operator, left, right } => Some((self.bare(operator), left, right)),
            Expr::Cons { operator, head, tail } => Some((self.map.range(operator), head, tail)),
            _ => None,
        }
    }
}

/// The edits that put `opener` and `closer` in place of a construct's first and last character.
pub(crate) fn rebracketing(range: TextRange, opener: &str, closer: &str) -> Vec<TextEdit> {
    let one = TextSize::new(1);
    vec![
        replace(TextRange::at(range.start(), one), opener),
        replace(TextRange::at(range.end() - one, one), closer),
    ]
}

pub(crate) fn parenthesizing(range: TextRange) -> [TextEdit; 2] {
    [insert(range.start(), "("), insert(range.end(), ")")]
}
