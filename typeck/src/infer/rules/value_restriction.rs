//! The value restriction: only an expression whose evaluation cannot allocate a mutable cell is
//! fully generalised. `fun x -> x` is such an expression, and `ref []` is not.

use crate::hir::{Bindings, Body, Expr, ExprId, Item, ModuleExpr, ModuleId, Pattern};
use crate::infer::{Facts, Resolution};

/// Whether evaluating `id` cannot allocate a mutable cell that its result could refer to.
pub(crate) fn is_nonexpansive(body: &Body, facts: &Facts, id: ExprId) -> bool {
    Nonexpansive { body, facts }.expr(id)
}

struct Nonexpansive<'a> {
    body: &'a Body,
    facts: &'a Facts,
}

impl Nonexpansive<'_> {
    fn expr(&self, id: ExprId) -> bool {
        let expr = &self.body[id];
        match expr {
            Expr::Fun { .. } | Expr::LabelledFun { .. } | Expr::Function(_) | Expr::Broken(_) => {
                true
            }
            Expr::Unchecked(_) | Expr::Object { .. } | Expr::Extended(_) => true,
            Expr::Apply { .. } if self.facts.delayed_calls.contains(&id) => self.parts(expr),
            Expr::Array(elements) => elements.is_empty(),
            Expr::Sequence { last, .. } => self.expr(*last),
            Expr::If { then, otherwise, .. } => {
                self.expr(*then) && otherwise.is_none_or(|it| self.expr(it))
            }
            Expr::Apply { function, arguments } => {
                let name = self.facts.library_name_of(self.body, *function);
                matches!(name, Some("raise" | "raise_notrace"))
                    && matches!(arguments[..], [exception] if self.expr(exception))
            }
            Expr::Record { fields, .. } => {
                let is_mutable = |label| matches!(self.facts.resolutions.get(label), Some(Resolution::Field(it)) if it.is_mutable());
                !fields.iter().any(|(label, _)| is_mutable(label.last)) && self.parts(expr)
            }
            Expr::Match { scrutinee, cases } => {
                let catches = |pattern: &Pattern| matches!(pattern, Pattern::Exception(_));
                !cases.iter().any(|case| self.body.any_pattern(case.pattern, &catches))
                    && self.expr(*scrutinee)
                    && (cases.iter())
                        .filter(|case| !matches!(self.body[case.pattern], Pattern::Effect { .. }))
                        .all(|case| {
                            case.guard.into_iter().chain([case.body]).all(|it| self.expr(it))
                        })
            }
            Expr::Pack(module) => self.module(*module),
            Expr::LetItem { item, body } => self.item(item) && self.expr(*body),
            Expr::Field { new_value: Some(_), .. }
            | Expr::Index { .. }
            | Expr::Infix { .. }
            | Expr::LetOperator { .. }
            | Expr::Try { .. }
            | Expr::While { .. }
            | Expr::For { .. } => false,
            _ => self.parts(expr),
        }
    }

    fn parts(&self, expr: &Expr) -> bool {
        let mut all = true;
        expr.for_each_child(|child| all = all && self.expr(child));
        all
    }

    fn item(&self, item: &Item) -> bool {
        match item {
            Item::Let(Bindings { clauses, .. }) => {
                clauses.iter().all(|clause| self.expr(clause.value))
            }
            Item::Module { body: module, .. } | Item::Open(module) | Item::Include(module) => {
                self.module(*module)
            }
            Item::Exception(variant) => variant.original.is_some(),
            _ => true,
        }
    }

    fn module(&self, id: ModuleId) -> bool {
        match &self.body[id] {
            ModuleExpr::Structure(items) => items.iter().all(|item| self.item(item)),
            ModuleExpr::Sealed { inner, .. } => self.module(*inner),
            ModuleExpr::Unpack(value) => self.expr(*value),
            ModuleExpr::Apply { .. } => false,
            _ => true,
        }
    }
}
