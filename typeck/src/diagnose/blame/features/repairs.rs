//! Describes a repair to the model: what it does, and the attributes of its suspect.
//!
//! | attribute of a repair | value |
//! | --- | --- |
//! | `slip`, `nearness` | its kind, and its rank among those of that kind for its suspect |
//! | `parts` | the form of each child of its suspect |
//! | `rivals`, `all` | how many repairs of that kind work, and how many of any kind |
//! | `leaves`, `warns` | the errors that it leaves, and whether it leaves a warning |
//! | `unused`, `still-unused` | its effect on the number of unused variables, and that number |
//! | `later-uses` | whether the definitions that use this one pass or fail with it |
//! | `writes`, `removes` | how many words it writes, and how many it takes away |
//! | `failures`, `suspects`, `definition` | the errors and the suspects of the definition, and its size |
//! | `partial` | how many calls still give a function |
//! | `odd`, `oddities` | each [`Oddity`](crate::diagnose::trial::Oddity) that it leaves, and their number |
//! | `sign` | the operator or the bracket that it writes |
//! | `type` | whether the definition's type comes out plain, or as beginners' types seldom are |

use super::{Attributes, Features, bucket};
use crate::diagnose::repair::CheckedRepair;

/// The attributes of a suspect that are paired with the kind of each of its repairs.
const OF_THE_SUSPECT: &str =
    "kind kind-of-first role gap types size idle name within callee sibling parent uses";

impl Features<'_> {
    pub(in crate::diagnose::blame) fn of_repair(
        &self,
        index: usize,
        checked: &CheckedRepair,
    ) -> Vec<String> {
        let (suspect, slip) = (&self.suspects[index], <&str>::from(checked.repair.slip));
        let outcome = self.outcome_attributes(checked);
        let mut parts = Vec::new();
        self.trials.body[suspect.expr].for_each_child(|it| parts.push(it));
        let parts: Vec<String> = parts.into_iter().take(4).map(|it| self.kind(it)).collect();
        let context = [
            self.form_attributes(suspect.expr),
            self.context_attributes(suspect.expr),
            self.type_attributes(suspect),
        ]
        .concat();
        let is_telling =
            |(name, _): &&(&str, String)| OF_THE_SUSPECT.split(' ').any(|it| it == *name);
        let alone = outcome.iter().map(|(name, value)| format!("repair {name}={value}"));
        let paired = outcome.iter().chain(context.iter().filter(is_telling));
        let paired = paired.map(|(name, value)| format!("repair slip={slip} {name}={value}"));
        [
            format!("repair slip={slip}"),
            format!("repair slip={slip} parts={}", parts.join("/")),
            "repair".into(),
        ]
        .into_iter()
        .chain(alone)
        .chain(paired)
        .collect()
    }

    /// Attributes of what a repair does.
    fn outcome_attributes(&self, CheckedRepair { repair, outcome }: &CheckedRepair) -> Attributes {
        let rivals = self.repairs.iter().filter(|(_, it)| it.repair.slip == repair.slip).count();
        let unused = self.trials.uses.count_unused();
        let later = match (outcome.broken.is_empty(), outcome.confirming.is_empty()) {
            (false, _) => "fail",
            (true, false) => "pass",
            (true, true) => "none",
        };
        let words =
            |text: &str| text.split([' ', '\n', '(', ')']).filter(|it| !it.is_empty()).count();
        let mut attributes = vec![
            ("unused", (outcome.unused_variables.cmp(&unused) as i8).to_string()),
            ("still-unused", bucket(outcome.unused_variables.min(2))),
            ("leaves", bucket(outcome.all_errors.min(2))),
            ("warns", (outcome.warnings() > 0).to_string()),
            ("later-uses", later.into()),
            ("type", outcome.form_of_type.into()),
            ("partial", bucket(outcome.partial_calls.min(2))),
            ("rivals", bucket(rivals)),
            ("all", bucket(self.repairs.len())),
            ("nearness", bucket(repair.nearness)),
            ("writes", bucket(repair.fix.edits.iter().map(|it| words(&it.text)).sum())),
            (
                "removes",
                bucket(repair.fix.edits.iter().map(|it| words(self.trials.slice(it.range))).sum()),
            ),
            ("failures", bucket(self.trials.all_errors)),
            ("definition", bucket(self.trials.body.size() / 16)),
            ("suspects", bucket(self.suspects.len() / 3)),
            ("oddities", bucket(outcome.oddities.len())),
        ];
        attributes.extend(outcome.oddities.iter().map(|&it| ("odd", <&str>::from(it).into())));
        let mut written = repair.fix.edits.iter().map(|it| it.text.trim_matches([' ', '(', ')']));
        let operator = written.find(|it| !it.is_empty() && !it.contains(char::is_alphanumeric));
        attributes.extend(operator.map(|it| ("sign", it.replace(' ', ""))));
        attributes
    }
}
