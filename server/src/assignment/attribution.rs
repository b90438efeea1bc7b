//! Which item is at fault when a test names several.
//!
//! `Stack.push` can be tested only through `Stack.length`, `Stack.top` and the like. If `length` is
//! wrong, the tests of `push` that use it fail too, and the others show that `push` is right.

use itertools::Itertools;

/// At least one in this many of an item's tests must be left to pass it.
const SHARE: usize = 5;

/// The most items whose tests are set aside together.
const MOST_CULPRITS: usize = 3;

/// How an item's tests went.
pub(super) enum Record {
    /// It fails whatever the others do.
    Faulty,
    Tested(Vec<Outcome>),
}

pub(super) struct Outcome {
    pub(super) has_passed: bool,
    /// The indexes of the other items that the test names.
    pub(super) others: Vec<usize>,
}

/// For each item, whether it passes. One with failed tests does if each of those names an item that
/// surely fails, and enough tests name none.
pub(super) fn passes(records: &[Record]) -> Vec<bool> {
    let has_failure = Vec::from_iter(records.iter().map(|it| !it.is_explained_by(&[])));
    let surely_fails =
        Vec::from_iter(records.iter().map(|it| !it.is_explained_by_any(&has_failure)));
    records.iter().map(|it| it.is_explained_by_any(&surely_fails)).collect()
}

impl Record {
    fn is_explained_by_any(&self, is_suspect: &[bool]) -> bool {
        let Self::Tested(outcomes) = self else { return false };
        let named = outcomes.iter().filter(|it| !it.has_passed).flat_map(|it| &it.others);
        let suspects = named.copied().filter(|&it| is_suspect[it]).unique().collect_vec();
        // Many may be unwritten as yet.
        let mut choices =
            (0..=MOST_CULPRITS).flat_map(|count| suspects.iter().copied().combinations(count));
        self.is_explained_by(&suspects) || choices.any(|it| self.is_explained_by(&it))
    }

    fn is_explained_by(&self, culprits: &[usize]) -> bool {
        let Self::Tested(outcomes) = self else { return false };
        let mut rest =
            outcomes.iter().filter(|it| !it.others.iter().any(|it| culprits.contains(it)));
        let count = rest.try_fold(0, |count, it| it.has_passed.then_some(count + 1));
        count.is_some_and(|it| it * SHARE >= outcomes.len())
    }
}
