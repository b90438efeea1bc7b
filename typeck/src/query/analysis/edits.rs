//! Checks that an editor action's edits do no harm, before it is offered.

use hindsight_syntax::TextEdit;

use super::Analysis;
use crate::base::FileId;
use crate::diagnose::Trial;
use crate::driver::Project;
use crate::hir::lower::Part;

impl Project {
    /// Whether the definition that these edits are in would still parse, have no more errors, and
    /// export the same names at the same types. A hole is no error here, and a definition with a
    /// hole may change its type.
    pub fn is_harmless(&self, file: FileId, edits: &[TextEdit]) -> bool {
        let analysis = edits.first().and_then(|it| {
            let mut near =
                [it.range.start(), it.range.start().checked_sub(1.into()).unwrap_or_default()]
                    .into_iter();
            near.find_map(|offset| self.analyses_at(file, offset).next())
        });
        analysis.is_some_and(|it| {
            it.try_edits(edits).is_some_and(|trial| trial.preserves(&it.inference))
        })
    }
}

impl Analysis<'_> {
    fn try_edits(&self, edits: &[TextEdit]) -> Option<Trial> {
        let syntax = &self.document.definitions.get(self.definition.slot)?.syntax;
        if syntax.part != Part::Whole {
            return None;
        }
        let relative = |it: &TextEdit| {
            Some(TextEdit { range: it.range.checked_sub(self.start)?, text: it.text.clone() })
        };
        let edits: Vec<TextEdit> = edits.iter().map(relative).collect::<Option<_>>()?;
        let edited = TextEdit::apply(&syntax.tree().to_string(), &edits)?;
        Trial::run(self.task(), edited, self.document.source.kind())
    }
}
