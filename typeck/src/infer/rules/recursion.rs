//! Which values a `let rec` may define: `1 :: ones` can be built before `ones` exists, but
//! `x + 1` cannot. The rules are those of "A Practical Mode System for Recursive Definitions"
//! (Reynaud, Scherer and Yallop), which OCaml follows.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::hir::{Body, Expr, ExprId, NameId, Pattern, PatternId};
use crate::infer::{Facts, Resolution};

/// Whether `value` can be computed while the variables of `group` have no values yet.
pub(super) fn is_valid_recursive(
    body: &Body,
    facts: &Facts,
    value: ExprId,
    group: &FxHashSet<NameId>,
) -> bool {
    if matches!(body[value], Expr::Fun { .. } | Expr::LabelledFun { .. } | Expr::Function(_)) {
        return true;
    }
    let mut uses = ModeAnalysis { body, facts, modes: FxHashMap::default() };
    uses.expr(value, Mode::Return);
    let allowed = if uses.has_known_size(value, &mut FxHashMap::default()) {
        Mode::Guard
    } else {
        Mode::Unused
    };
    uses.modes.iter().all(|(binder, &mode)| mode <= allowed || !group.contains(binder))
}

/// How much of a variable's value is needed, from least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Unused,
    /// Under `fun` or `lazy`.
    Delay,
    /// Stored in a new block.
    Guard,
    /// The result itself.
    Return,
    /// Its contents are read, as by a `match` or an operator.
    Inspect,
}

impl Mode {
    /// The mode of a use in mode `inner`, inside a context in this mode.
    fn compose(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Unused, _) | (_, Self::Unused) => Self::Unused,
            (Self::Inspect | Self::Delay, _) | (Self::Guard, Self::Return) => self,
            (Self::Guard | Self::Return, _) => inner,
        }
    }
}

struct ModeAnalysis<'a> {
    body: &'a Body,
    facts: &'a Facts,
    modes: FxHashMap<NameId, Mode>,
}

impl ModeAnalysis<'_> {
    fn mode(&self, binder: NameId) -> Mode {
        self.modes.get(&binder).copied().unwrap_or(Mode::Unused)
    }

    fn binder(&self, id: ExprId) -> Option<NameId> {
        let Expr::Variable(name) = self.body[id] else { return None };
        let Some(&Resolution::Local(binder)) = self.facts.resolutions.get(name.last) else {
            return None;
        };
        Some(binder)
    }

    fn expr(&mut self, id: ExprId, mode: Mode) {
        let expr = &self.body[id];
        let inner = match expr {
            Expr::Variable(_) => {
                return self.modes.extend(self.binder(id).map(|it| (it, mode.max(self.mode(it)))));
            }
            Expr::Let { bindings, body } => {
                self.expr(*body, mode);
                for clause in &bindings.clauses {
                    self.expr(clause.value, self.matched(clause.pattern, mode));
                }
                return;
            }
            Expr::Match { scrutinee, cases } => {
                for case in cases {
                    case.guard
                        .into_iter()
                        .for_each(|guard| self.expr(guard, mode.compose(Mode::Inspect)));
                    self.expr(case.body, mode);
                }
                let needed = cases.iter().map(|case| self.matched(case.pattern, mode)).max();
                return self.expr(*scrutinee, needed.unwrap_or(mode));
            }
            Expr::Sequence { statements, last } => {
                statements.iter().for_each(|&it| self.expr(it, mode.compose(Mode::Guard)));
                return self.expr(*last, mode);
            }
            Expr::If { condition, .. } => {
                return expr.for_each_child(|it| {
                    self.expr(it, if it == *condition { mode.compose(Mode::Inspect) } else { mode })
                });
            }
            Expr::Record { base, .. } => {
                let inner = |child| if Some(child) == *base { Mode::Inspect } else { Mode::Guard };
                return expr.for_each_child(|it| self.expr(it, mode.compose(inner(it))));
            }
            Expr::Lazy(inner) if self.binder(*inner).is_some() => Mode::Return,
            Expr::Fun { .. } | Expr::LabelledFun { .. } | Expr::Function(_) | Expr::Lazy(_) => {
                Mode::Delay
            }
            Expr::Unchecked(_) | Expr::Object { .. } | Expr::Extended(_) => Mode::Unused,
            Expr::Apply { .. } if self.facts.delayed_calls.contains(&id) => Mode::Guard,
            Expr::Construct { .. }
            | Expr::Tag { .. }
            | Expr::Cons { .. }
            | Expr::Tuple(_)
            | Expr::LabelledTuple { .. }
            | Expr::List(_)
            | Expr::Array(_) => Mode::Guard,
            Expr::Apply { .. } if self.makes_reference(id) => Mode::Guard,
            Expr::Annotated { .. }
            | Expr::Abstract { .. }
            | Expr::Labelled { .. }
            | Expr::Coerced { .. }
            | Expr::LetItem { .. }
            | Expr::Try { .. } => Mode::Return,
            _ => Mode::Inspect,
        };
        expr.for_each_child(|child| self.expr(child, mode.compose(inner)));
    }

    /// The mode in which a pattern, in a context of `mode`, uses what it is matched against.
    fn matched(&self, pattern: PatternId, mode: Mode) -> Mode {
        match self.body.simple_name(pattern) {
            Some(binder) => mode.compose(Mode::Guard).max(self.mode(binder)),
            None if self.body[pattern] == Pattern::Wildcard => mode.compose(Mode::Guard),
            None => mode.compose(Mode::Inspect),
        }
    }

    fn makes_reference(&self, id: ExprId) -> bool {
        matches!(&self.body[id], Expr::Apply { function, arguments }
            if arguments.len() == 1 && self.facts.library_name_of(self.body, *function) == Some("ref"))
    }

    /// Whether the value's block can be allocated before it is computed.
    fn has_known_size(&self, id: ExprId, locals: &mut FxHashMap<NameId, bool>) -> bool {
        match &self.body[id] {
            Expr::Let { bindings, body } => {
                for clause in &bindings.clauses {
                    let is_known = self.has_known_size(clause.value, locals);
                    locals
                        .extend(self.body.simple_name(clause.pattern).map(|name| (name, is_known)));
                }
                self.has_known_size(*body, locals)
            }
            Expr::Variable(_) => self.binder(id).is_some_and(|it| locals.get(&it) == Some(&true)),
            Expr::Sequence { last: inner, .. }
            | Expr::LetItem { body: inner, .. }
            | Expr::Abstract { body: inner, .. }
            | Expr::Annotated { inner, .. }
            | Expr::Coerced { inner, .. } => self.has_known_size(*inner, locals),
            Expr::Apply { .. } => {
                self.makes_reference(id) || self.facts.delayed_calls.contains(&id)
            }
            Expr::Field { new_value, .. } => new_value.is_some(),
            Expr::Infix { .. }
            | Expr::Index { .. }
            | Expr::LetOperator { .. }
            | Expr::Match { .. }
            | Expr::If { .. }
            | Expr::Try { .. }
            | Expr::Assert(_) => false,
            _ => true,
        }
    }
}
