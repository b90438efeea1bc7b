//! Patterns and terms that could be written at an expression.

use hindsight_syntax::TextRange;

use crate::base::{FileId, limits};
use crate::diagnose::HoleFiller;
use crate::driver::Project;
use crate::hir::Expr;
use crate::infer;
use crate::infer::{Questions, lint};
use crate::types::{Constructor, Head, Tag, Witness, print};

impl Project {
    /// Patterns for the values that the `match` or `function` at `range` has no case for.
    pub fn missing_cases(&self, file: FileId, range: TextRange) -> Vec<String> {
        let found = self.analyses_at(file, range.start()).find_map(|mut analysis| {
            let (Expr::Match { cases, .. } | Expr::Function(cases)) =
                &analysis.body[analysis.expr_at(range)?]
            else {
                return None;
            };
            let missing = lint::missing_cases(&analysis.body, &mut analysis.inference, cases);
            Some(missing.iter().map(print::witness).collect())
        });
        found.unwrap_or_default()
    }

    /// A pattern for each form that the value of the expression at `range` can take.
    pub fn cases_of(&self, file: FileId, range: TextRange) -> Vec<String> {
        let found = self.analyses_at(file, range.start()).find_map(|mut analysis| {
            let ty = analysis.type_of(analysis.expr_at(range)?.into())?;
            let node = |tag, arity| print::witness(&Witness::Node(tag, vec![Witness::Any; arity]));
            match analysis.inference.table.head_and_arguments(ty)? {
                (Head::Tuple, parts) => Some(vec![node(Tag::Tuple(parts.len()), parts.len())]),
                (Head::Named(owner), _) => {
                    let count = owner.declaration().variants().len();
                    let all = (0..count).map(|index| Constructor { owner: owner.clone(), index });
                    (count <= limits::WRITTEN_CASES).then(|| {
                        all.map(|it| node(Tag::Constructor(it.clone()), it.arity())).collect()
                    })
                }
                (Head::Arrow | Head::Labelled(_), _) => None,
            }
        });
        found.unwrap_or_default()
    }

    /// Small terms that may have the type of the hole at `range`, likeliest first.
    pub fn fillings(&self, file: FileId, range: TextRange) -> Vec<String> {
        let found = self.analyses_at(file, range.start()).find_map(|analysis| {
            let questions =
                Questions { probe: Some(analysis.expr_at(range)?), ..Questions::default() };
            let inference = infer::infer_with(analysis.task(), questions);
            let probe = inference.observations.probe.as_ref()?;
            Some(HoleFiller::new(&analysis.body, &analysis.scope, probe).terms(&probe.wanted))
        });
        found.unwrap_or_default()
    }
}
