//! What becomes of a warning at each place of a file, by its build's flags and its own attributes.

use std::cell::OnceCell;

use hindsight_syntax::{TextRange, TextSize};

use super::Document;
use crate::base::{Order, Specification, Treatment, Warning, WarningSet};
use crate::diagnose::Draft;

pub(crate) struct FlagsInForce<'a> {
    document: &'a Document,
    /// Each attribute with its scope, outermost first. Most files have no warning to read them for.
    attributes: OnceCell<Vec<(TextRange, WarningSet, Specification)>>,
}

impl Document {
    pub(crate) fn flags_in_force(&self) -> FlagsInForce<'_> {
        FlagsInForce { document: self, attributes: OnceCell::new() }
    }
}

impl FlagsInForce<'_> {
    pub(crate) fn treatment(&self, warning: Warning, offset: TextSize) -> Treatment {
        let build = self.document.definitions.context.build_flags;
        let mut flags = build.unwrap_or_default();
        if !warning.ignores_attributes() {
            let around = self.attributes().iter().filter(|it| it.0.contains(offset));
            around.for_each(|(_, set, specification)| flags.apply(*set, specification));
        }
        match flags.treatment(warning) {
            Treatment::Fatal if build.is_none() => Treatment::Shown,
            treatment => treatment,
        }
    }

    /// For a draft whose ranges count from `start`.
    pub(crate) fn shows(&self, draft: &Draft, start: TextSize) -> bool {
        let offset = draft.diagnostic.range.start() + start;
        draft.warning.is_none_or(|it| self.treatment(it, offset) != Treatment::Hidden)
    }

    fn attributes(&self) -> &[(TextRange, WarningSet, Specification)] {
        self.attributes.get_or_init(|| {
            let mut all = self.document.source.string_attributes(&["warning", "warnerror"]);
            all.order_by_key(|it| (it.scope.start(), std::cmp::Reverse(it.scope.end())));
            let read = all.into_iter().filter_map(|it| {
                let set =
                    if it.name == "warning" { WarningSet::Enabled } else { WarningSet::Fatal };
                Some((it.scope, set, Specification::parse(&it.value)?))
            });
            read.collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::warnings::tests::{builds, is_quiet, reported, stops};

    #[test]
    fn an_attribute_is_obeyed_only_where_it_applies() {
        stops("let f x = 1 [@@warning \"-a\"] let rec g y = 2", &[39, 27]);
        stops("let f x = 1 [@@@ocaml.warning \"-27\"] let g y = 2", &[27]);
        builds("let f x = (match x with 1 -> 2) [@warning \"-partial-match\"]");
        is_quiet("let[@warning \"-8\"] f (Some x) = x", "non-exhaustive-match");
    }

    #[test]
    fn the_innermost_attribute_decides() {
        stops("[@@@warning \"-27\"] let f x = 1 [@@warning \"+27\"] let g y = 2", &[27]);
    }

    #[test]
    fn a_warning_that_is_not_fatal_is_still_shown() {
        let found = reported("[@@@warnerror \"-27\"] let f x = 1");
        assert_eq!(Vec::from_iter(found.iter().map(|it| it.stops_build)), [false]);
        assert_eq!(found[0].diagnostic.message, "`x` is never used");
    }
}
