//! Trying edits to one definition, without making them.

use hindsight_syntax::TextEdit;

use super::Analysis;
use crate::base::FileId;
use crate::driver::Project;
use crate::hir::lower;
use crate::hir::lower::Part;
use crate::infer;
use crate::infer::{Inference, ProblemKind, Task};
use crate::types::{Binding, Entity, is_renaming};

impl Project {
    /// Whether these edits, all in one definition, leave it parsing, with no more errors than it
    /// has, and with the same names and types for the rest of the file. A hole is no error here,
    /// and a definition with holes may have any type, since its own is not settled.
    pub fn is_harmless(&self, file: FileId, edits: &[TextEdit]) -> bool {
        let analysis = edits.first().and_then(|it| {
            let mut near =
                [it.range.start(), it.range.start().checked_sub(1.into()).unwrap_or_default()]
                    .into_iter();
            near.find_map(|offset| self.analyses_at(file, offset).next())
        });
        analysis.and_then(|it| it.survives(edits)).unwrap_or(false)
    }
}

impl Analysis<'_> {
    fn survives(&self, edits: &[TextEdit]) -> Option<bool> {
        let syntax = &self.document.definitions.get(self.definition.slot)?.syntax;
        let relative = |it: &TextEdit| {
            Some(TextEdit { range: it.range.checked_sub(self.start)?, text: it.text.clone() })
        };
        let edits: Vec<TextEdit> = edits.iter().map(relative).collect::<Option<_>>()?;
        let text = TextEdit::apply(&syntax.tree().to_string(), &edits)
            .filter(|_| syntax.part == Part::Whole)?;
        let body = lower::only_item(text, self.document.source.kind())?;
        let after = infer::infer(Task { body: &body, has_syntax_error: false, ..self.task() });
        let (before, is_unsettled) = (&self.inference, holes(&self.inference) + holes(&after) > 0);
        let are_alike = |a: &Binding, b: &Binding| match (&a.entity, &b.entity) {
            (Entity::Value(x), Entity::Value(y)) => {
                a.key == b.key && (is_unsettled || is_renaming(&x.scheme, &y.scheme))
            }
            _ => a.key == b.key,
        };
        Some(
            errors(&after) <= errors(before)
                && after.exports.len() == before.exports.len()
                && after.exports.iter().zip(&before.exports).all(|(a, b)| are_alike(a, b)),
        )
    }
}

fn holes(inference: &Inference) -> usize {
    inference.problems.iter().filter(|it| matches!(it.kind, ProblemKind::Hole(_))).count()
}

fn errors(inference: &Inference) -> usize {
    inference.problems.iter().filter(|it| it.kind.is_error()).count() - holes(inference)
}
