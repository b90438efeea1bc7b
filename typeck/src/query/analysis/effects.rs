//! Which expressions of a definition can be moved or repeated without changing what the program does.

use hindsight_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::Analysis;
use crate::diagnose::builtin_name;
use crate::driver::FileView;
use crate::hir::{Expr, ExprId, Parents, Role};
use crate::infer::{Effect, effect_of, effect_of_calling};

/// Answers about the expressions of one definition, each by its range in the file.
pub struct Effects<'a> {
    analysis: Analysis<'a>,
    parents: Parents,
    by_range: FxHashMap<TextRange, ExprId>,
}

impl<'a> FileView<'a> {
    /// Those of the definition at `offset`.
    pub fn effects(self, offset: TextSize) -> Option<Effects<'a>> {
        let analysis = self.analyses_at(offset).next()?;
        let spans = analysis.map.exprs.iter();
        let by_range =
            spans.flat_map(|(id, it)| [it.bare, it.outer].map(|it| (it + analysis.start, id)));
        Some(Effects {
            by_range: by_range.collect(),
            parents: Parents::of(&analysis.body),
            analysis,
        })
    }
}

impl Effects<'_> {
    /// Whether computing it has no effect, cannot fail, and gives an equal value at any time.
    pub fn is_inert(&self, range: TextRange) -> bool {
        let (task, facts) = (self.analysis.task(), &self.analysis.inference.facts);
        self.by_range.get(&range).is_some_and(|&it| effect_of(task, facts, it) == Effect::None)
    }

    /// Whether computing it again may give a copy of its value, which `==` tells from the first.
    pub fn may_allocate(&self, range: TextRange) -> bool {
        self.by_range.get(&range).is_none_or(|&expr| {
            let ty = self.analysis.type_of(expr.into()).map(|it| self.analysis.shown(it));
            let is_word = matches!(
                ty.as_ref().and_then(builtin_name),
                Some("int" | "char" | "bool" | "unit")
            );
            !is_word
                && !matches!(
                    self.analysis.body[expr],
                    Expr::Variable(_) | Expr::Construct { argument: None, .. }
                )
                && self.analysis.body[expr] != Expr::List(Box::default())
        })
    }

    /// Whether its value is only called, or computed with, so that a copy would do as well.
    pub fn is_used_up(&self, range: TextRange) -> bool {
        let (task, facts) = (self.analysis.task(), &self.analysis.inference.facts);
        self.by_range.get(&range).is_some_and(|&expr| match self.parents.role(expr) {
            Role::Callee | Role::Operator => true,
            // `[] @ l` is `l` itself.
            Role::Left(function) | Role::Right(function) | Role::Argument { function, .. } => {
                effect_of_calling(task, facts, function) == Effect::None
                    && facts.library_name_of(task.body, function) != Some("@")
            }
            _ => false,
        })
    }
}
