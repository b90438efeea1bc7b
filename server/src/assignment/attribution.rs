//! Which items are at fault when a test that fails names several.
//!
//! `Stack.push` can be tested only through `Stack.length`, `Stack.top` and the like. If `length` is
//! wrong, the tests of `push` that use it fail too, and the others show that `push` is right.

use std::cmp::Reverse;

use itertools::Itertools;

/// At least one in this many of an item's tests must be left to pass it.
const SHARE: usize = 10;

/// The most items whose tests are set aside together, besides those that fail by themselves.
const MOST_SET_ASIDE: usize = 3;

/// How an item's tests went. It has none if it could not be run.
pub(super) struct Record<'a> {
    pub(super) outcomes: Vec<Outcome<'a>>,
    /// Whether it only looks at a value, as `length` does.
    pub(super) is_observer: bool,
}

pub(super) struct Outcome<'a> {
    pub(super) has_passed: bool,
    /// The indexes of the other items that the test names, in order.
    pub(super) others: Vec<usize>,
    pub(super) expected: &'a str,
}

/// For each item, whether it passes. Every failed test names at least one that does not.
pub(super) fn passes(records: &[Record]) -> Vec<bool> {
    let is_suspect = Vec::from_iter(records.iter().map(|it| !it.passes_without(&[])));
    let faulty = records.iter().positions(Record::fails_by_itself).collect_vec();
    let mut passes =
        Vec::from_iter(records.iter().map(|it| it.passes_without_some(&faulty, &is_suspect)));
    let tests = records
        .iter()
        .enumerate()
        .flat_map(|(own, it)| it.outcomes.iter().map(move |it| (own, it)));
    let names =
        |(own, test): &(usize, &Outcome), item: usize| *own == item || test.others.contains(&item);
    // Observers that fail together may all be showing one mistake in what makes their values.
    let is_cause =
        |&item: &usize| !passes[item] && (!records[item].is_observer || faulty.contains(&item));
    let causes = (0..records.len()).filter(is_cause).collect_vec();
    let mut unexplained = tests
        .clone()
        .filter(|it| !it.1.has_passed && !causes.iter().any(|&item| names(it, item)))
        .collect_vec();
    while !unexplained.is_empty() {
        let likelihood = |&item: &usize| {
            let failed = unexplained.iter().filter(|it| names(it, item)).count();
            (failed, Reverse(tests.clone().filter(|it| names(it, item)).count()))
        };
        let Some(likeliest) = is_suspect.iter().positions(|&it| it).max_by_key(likelihood) else {
            break;
        };
        passes[likeliest] = false;
        unexplained.retain(|it| !names(it, likeliest));
    }
    passes
}

impl Record<'_> {
    fn fails_by_itself(&self) -> bool {
        self.outcomes.iter().all(|it| !it.has_passed)
            || self.outcomes.iter().any(|it| !it.has_passed && it.others.is_empty())
    }

    fn passes_without_some(&self, faulty: &[usize], is_suspect: &[bool]) -> bool {
        let named = self.outcomes.iter().filter(|it| !it.has_passed).flat_map(|it| &it.others);
        let suspects = named
            .copied()
            .filter(|&it| is_suspect[it] && !faulty.contains(&it))
            .unique()
            .collect_vec();
        let mut choices =
            (0..=MOST_SET_ASIDE).flat_map(|count| suspects.iter().copied().combinations(count));
        self.passes_without(&[]) || choices.any(|it| self.passes_without(&[faulty, &it].concat()))
    }

    /// Whether it passes the tests that name none of these items, and those are enough to tell.
    fn passes_without(&self, set_aside: &[usize]) -> bool {
        let rest =
            self.outcomes.iter().filter(|it| !it.others.iter().any(|it| set_aside.contains(it)));
        rest.clone().all(|it| it.has_passed)
            && rest.clone().count() * SHARE >= self.outcomes.len().max(1)
            && (have_different_results(rest) || !have_different_results(self.outcomes.iter()))
    }
}

/// Whether two that name the same items expect different results. Without `add`, all sets are empty.
fn have_different_results<'a>(outcomes: impl Iterator<Item = &'a Outcome<'a>>) -> bool {
    !outcomes.map(|it| (&it.others, it.expected)).unique().map(|it| it.0).all_unique()
}
