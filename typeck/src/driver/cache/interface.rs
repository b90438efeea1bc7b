//! Advice on a file that does not match its `.mli` file. The two texts are joined as
//! `module M : sig … end = struct … end`, where the causes of any other signature mismatch apply.

use hindsight_syntax::{Source, SourceKind, TextRange, TextSize};

use super::{Definitions, TrackedScope};
use crate::base::{FileId, limits};
use crate::diagnose::{self, Draft, Location, Passage, Related, TrialContext, Written};
use crate::infer::{self, ProblemKind, Task};

impl Definitions {
    /// The `mismatches` between `text` and its interface, each with its cause and its fixes if they are
    /// known. A fix is only ever to `text`.
    pub(crate) fn advise_on_interface(
        &self,
        mismatches: &[Draft],
        text: &str,
        (interface, signature): (FileId, &str),
    ) -> Option<Vec<Draft>> {
        let (opening, middle) = ("module M : sig\n", "\nend = struct\n");
        let joined = format!("{opening}{signature}{middle}{text}\nend");
        if joined.len() > limits::BLAMED_INTERFACE_BYTES {
            return None;
        }
        let declared = TextRange::at(TextSize::of(opening), TextSize::of(signature));
        let defined = TextRange::at(declared.end() + TextSize::of(middle), TextSize::of(text));
        let source = Source::parse(&joined, SourceKind::Implementation);
        source.entries().iter().all(|it| it.errors().is_empty()).then_some(())?;

        let first = *self.order.first()?;
        let (scope, nothing) =
            (TrackedScope::for_trial(self, &self.slots[first]), Default::default());
        let task = Task { is_phrase: false, ..self.task(first, &nothing, &scope) };
        let passage = Passage::of_one(task, source, TextSize::default())?;
        let (body, map) = passage.lower(0);
        let (task, written) = (Task { body: &body, ..task }, Written::new(&body, map, joined));
        let inference = infer::check(task);
        // The joined text can mean something else, as when the interface uses a file that `text` does not.
        let is_mismatch = |it: &ProblemKind| matches!(it, ProblemKind::SignatureMismatch(_));
        if !inference.errors().all(is_mismatch) || inference.errors().count() != mismatches.len() {
            return None;
        }

        let mut drafts = mismatches.to_vec();
        drafts.iter_mut().for_each(|it| it.diagnostic.shift(defined.start()));
        let mut trials =
            TrialContext::new(task, &inference, &written, &passage).with_least_budget();
        let mut drafts = diagnose::advise_on_module(&mut trials, drafts).drafts;
        let within = |part: TextRange, range: TextRange| {
            part.contains_range(range).then(|| range - part.start())
        };
        let locate = |range| {
            let own =
                within(defined, range).map(|range| Location { file: task.definition.file, range });
            own.or_else(|| Some(Location { file: interface, range: within(declared, range)? }))
        };
        for Draft { diagnostic, anchor, .. } in &mut drafts {
            let in_interface = within(declared, diagnostic.range).map(|_| {
                Related::cause(
                    Location { file: interface, range: diagnostic.range },
                    "the mistake may be here".into(),
                )
            });
            if in_interface.is_some() {
                // The squiggle stays on the definition, whose own message ends the new one.
                let plain = mismatches
                    .iter()
                    .find(|it| diagnostic.message.ends_with(&it.diagnostic.message));
                *anchor = plain.and_then(|it| it.anchor);
            }
            diagnostic.related.extend(in_interface);
            diagnostic.related.retain_mut(|it| {
                locate(it.location.range).map(|place| it.location = place).is_some()
            });
            diagnostic.range = within(defined, diagnostic.range).unwrap_or_default();
            diagnostic.suspects = vec![diagnostic.range];
            diagnostic
                .fixes
                .retain(|it| it.edits.iter().all(|it| defined.contains_range(it.range)));
            diagnostic
                .fixes
                .iter_mut()
                .flat_map(|it| &mut it.edits)
                .for_each(|it| it.range -= defined.start());
        }
        Some(drafts)
    }
}
