//! Marking one submission. It runs apart from the solution, and only values are taken from it.

use hindsight_eval::Machine;
use itertools::Itertools;

use super::answers::Answers;
use super::attribution::{self, Outcome, Record};
use super::observation::{Ending, Observation};
use super::session::{LIMITS, Session};
use super::testing::{self, Test};
use super::{Assignment, Item};

/// An answer may take this many steps, and so many more for each that the solution takes.
const LEAST_STEPS: u64 = 200_000;
const STEPS_FOR_EACH: u64 = 200;

/// How many tests are run before the rest are even checked, since most wrong answers fail early.
const FIRST_TESTS: usize = 24;

/// How often a failing call is made smaller, and among how many calls each time.
const SHRINKINGS: usize = 40;
const SMALLER_CALLS: usize = 40;

pub(crate) struct Marks {
    /// One for each of the assignment's items.
    pub(crate) items: Vec<Mark>,
    pub(crate) score: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Mark {
    pub(crate) verdict: Verdict,
    /// A clause for the student. That of a pass is empty.
    pub(crate) message: String,
    /// The call that fails, what the solution makes of it, and what the answer does. For a wrong type
    /// the last two are the types.
    pub(crate) call: Option<String>,
    pub(crate) expected: Option<String>,
    pub(crate) got: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Verdict {
    Passed,
    Failed,
    Missing,
    WrongType,
    Error,
    Forbidden,
}

/// Marks one submission after another. Nothing of one can change the marks of the next.
pub(crate) struct Marker<'a> {
    assignment: &'a Assignment,
    /// They are kept for the library's files, which they have checked.
    machines: Vec<Machine>,
}

struct Marking<'a, 'm> {
    marker: &'m mut Marker<'a>,
    answers: Answers<'a>,
    /// It is started when a failure has to be made smaller, or `[@@equal]` has to be asked.
    solution: Option<Session>,
}

/// Why a test is not passed.
enum Failure {
    Differs(Observation),
    /// It names the item with this index, which cannot be used.
    Lacks(usize),
}

impl Mark {
    pub(super) fn new(verdict: Verdict, message: impl Into<String>) -> Self {
        Self { verdict, message: message.into(), call: None, expected: None, got: None }
    }

    fn of_failure(item: &Item, Test { text, expected, .. }: &Test, got: &Observation) -> Self {
        let shows_output = item.prints();
        let [does, should] = [got, expected].map(|it| it.clause(shows_output));
        Self {
            call: Some(text.clone()),
            expected: Some(expected.describe(shows_output)),
            got: Some(got.describe(shows_output)),
            ..Self::new(Verdict::Failed, format!("`{text}` {does}, but the solution {should}"))
        }
    }
}

impl<'a> Marker<'a> {
    pub(crate) fn new(assignment: &'a Assignment) -> Self {
        Self { assignment, machines: Vec::new() }
    }

    pub(crate) fn mark(&mut self, submission: &str) -> Marks {
        let answers = Answers::new(submission, self.assignment, self.machine());
        let mut marking = Marking { marker: self, answers, solution: None };
        let items = marking.marks();
        let sessions = [marking.answers.session].into_iter().chain(marking.solution);
        self.machines.extend(sessions.map(Session::into_machine));
        let passed =
            self.assignment.items.iter().zip(&items).filter(|it| it.1.verdict == Verdict::Passed);
        Marks { score: passed.fold(0.0, |sum, it| sum + it.0.points()), items }
    }

    fn machine(&mut self) -> Machine {
        self.machines.pop().unwrap_or_else(|| Machine::new(LIMITS))
    }
}

impl Marking<'_, '_> {
    fn marks(&mut self) -> Vec<Mark> {
        let items = &self.marker.assignment.items;
        let definitions = items.iter().map(|it| self.check_definition(it)).collect_vec();
        let unusable = definitions.iter().positions(Result::is_err).collect_vec();
        let (mut results, mut records) = (Vec::new(), Vec::new());
        for (item, definition) in items.iter().zip(definitions) {
            let result = definition.and_then(|()| self.failures(item, &unusable));
            records.push(self.record(item, result.as_ref().ok()));
            results.push(result);
        }
        let passes = attribution::passes(&records);
        let mark = |(index, result): (usize, Result<_, Mark>)| match result
            .and_then(|it| self.answers.check_bans(&items[index]).map(|()| it))
        {
            Err(mark) => mark,
            Ok(failures) => self.mark(index, failures, &passes),
        };
        results.into_iter().enumerate().map(mark).collect()
    }

    /// The most telling failure is one that names the fewest other items that do not pass.
    fn mark(&mut self, index: usize, failures: Vec<(usize, Failure)>, passes: &[bool]) -> Mark {
        let item = &self.marker.assignment.items[index];
        let doubt = |(at, failure): &(usize, Failure)| {
            let failing = self.others(&item.tests[*at]).filter(|&it| !passes[it]);
            (matches!(failure, Failure::Lacks(_)), failing.count())
        };
        let telling = if passes[index] { None } else { failures.into_iter().min_by_key(doubt) };
        match telling {
            Some((at, Failure::Differs(got))) => self.shrunk(item, &item.tests[at], got),
            Some((_, Failure::Lacks(other))) => {
                let other = self.marker.assignment.items[other].name();
                Mark::new(Verdict::Error, format!("it cannot be tested without `{other}`"))
            }
            None => Mark::new(Verdict::Passed, ""),
        }
    }

    /// Fails unless the answer has a value, of the right type.
    fn check_definition(&mut self, item: &Item) -> Result<(), Mark> {
        self.answers.check_definition(item)?;
        let session = &mut self.answers.session;
        session.renew_steps();
        let batch = session.batch([item.name()]);
        session.prepare(&batch).map_err(|(span, why)| self.answers.error(item, span, &why))
    }

    /// The indexes of the other items that a test names.
    fn others(&self, test: &Test) -> impl Iterator<Item = usize> {
        self.marker
            .assignment
            .items
            .iter()
            .positions(|it| test.other_items.iter().any(|name| name == it.name()))
    }

    /// The tests that are not passed, by index. They end with any that names no other item.
    fn failures(&mut self, item: &Item, unusable: &[usize]) -> Result<Vec<(usize, Failure)>, Mark> {
        let (mut failures, mut runnable) = (Vec::new(), Vec::new());
        for (index, test) in item.tests.iter().enumerate() {
            match self.others(test).find(|it| unusable.contains(it)) {
                Some(other) => failures.push((index, Failure::Lacks(other))),
                None => runnable.push((index, test)),
            }
        }
        self.answers.session.renew_steps();
        let (first, rest) = runnable.split_at(FIRST_TESTS.min(runnable.len()));
        for tests in [first, rest] {
            let (indexes, tests): (Vec<usize>, Vec<&Test>) = tests.iter().copied().unzip();
            let found = self.run(item, &tests, |it| it.other_items.is_empty())?;
            let is_settled = found.last().is_some_and(|it| tests[it.0].other_items.is_empty());
            failures
                .extend(found.into_iter().map(|(at, got)| (indexes[at], Failure::Differs(got))));
            if is_settled {
                break;
            }
        }
        Ok(failures)
    }

    fn record<'t>(&self, item: &'t Item, failures: Option<&Vec<(usize, Failure)>>) -> Record<'t> {
        let outcomes = |failures: &Vec<(usize, Failure)>| {
            let outcome = |(index, test): (usize, &'t Test)| Outcome {
                has_passed: failures.iter().all(|it| it.0 != index),
                others: self.others(test).collect(),
                expected: test.expected.ending.text(),
            };
            item.tests.iter().enumerate().map(outcome).collect()
        };
        Record {
            outcomes: failures.map(outcomes).unwrap_or_default(),
            is_observer: item.is_observer,
        }
    }

    /// The index of each test that fails, and what the answer does there, up to one that `is_last`.
    fn run(
        &mut self,
        item: &Item,
        tests: &[&Test],
        is_last: fn(&Test) -> bool,
    ) -> Result<Vec<(usize, Observation)>, Mark> {
        let (mut failures, size, shows_output) = (Vec::new(), item.batch_size(), item.prints());
        for (number, tests) in tests.chunks(size).enumerate() {
            let session = &mut self.answers.session;
            let batch = session.batch(tests.iter().map(|it| &it.text));
            // A test can use the handout's types, which the submission may have changed.
            if let Some((at, error)) = session.first_error(&batch) {
                return Err(Mark::new(
                    Verdict::Error,
                    format!(
                        "its test `{}` has an error in this file: {error}{}",
                        tests[at].text, self.answers.changed_type
                    ),
                ));
            }
            let mut is_ready = false;
            for (index, (test, call)) in tests.iter().zip(batch.calls.iter().flatten()).enumerate()
            {
                if !is_ready {
                    let prepared = self.answers.session.prepare(&batch);
                    prepared.map_err(|(span, why)| self.answers.error(item, span, &why))?;
                }
                let got = self.answers.session.run(
                    call,
                    LEAST_STEPS + STEPS_FOR_EACH * test.expected.steps,
                    Some(&test.expected.ending),
                );
                is_ready = !matches!(got.ending, Ending::Failure(_));
                if shows_output && got.output != test.expected.output
                    || !self.agree(item, &test.expected.ending, &got.ending)
                {
                    failures.push((number * size + index, got.abridged()));
                    if is_last(test) {
                        return Ok(failures);
                    }
                }
            }
        }
        Ok(failures)
    }

    /// The answer starts afresh for each `size` of the tests.
    fn first_failure(
        &mut self,
        item: &Item,
        tests: &[Test],
        size: usize,
    ) -> Option<(usize, Observation)> {
        tests.chunks(size).enumerate().find_map(|(number, tests)| {
            let (at, got) = self.run(item, &tests.iter().collect_vec(), |_| true).ok()?.pop()?;
            Some((number * size + at, got))
        })
    }

    fn agree(&mut self, item: &Item, expected: &Ending, got: &Ending) -> bool {
        match (&item.attributes.equal, expected, got) {
            _ if expected.agrees_with(got) => true,
            (Some(equal), Ending::Value(expected), Ending::Value(got))
                if expected.is_written_whole() && got.is_written_whole() =>
            {
                let answer = testing::ask_equal(equal, expected, got, self.solution());
                answer.unwrap_or(false)
            }
            _ => false,
        }
    }

    fn solution(&mut self) -> &mut Session {
        let marker = &mut *self.marker;
        self.solution
            .get_or_insert_with(|| Session::new(&marker.assignment.solution, marker.machine()))
    }

    /// The mark for the smallest call that fails, of those that are found from this one.
    fn shrunk(&mut self, item: &Item, test: &Test, got: Observation) -> Mark {
        // An answer that keeps something from one call to the next may be right the first time.
        let Some((_, mut got)) = self.first_failure(item, std::slice::from_ref(test), 1) else {
            let mark = Mark::of_failure(item, test, &got);
            return Mark { message: format!("after other calls, {}", mark.message), ..mark };
        };
        let size = if self.answers.session.is_changed() { 1 } else { SMALLER_CALLS };
        let mut smallest: Option<Test> = None;
        for _ in 0..SHRINKINGS {
            let smaller = smallest.as_ref().unwrap_or(test).call.iter().flat_map(|it| it.shrunk());
            let calls = smaller.take(SMALLER_CALLS).collect_vec();
            if calls.is_empty() {
                break;
            }
            let mut tests = testing::with_results(item, calls, SMALLER_CALLS, self.solution())
                .unwrap_or_default();
            let Some((at, observation)) = self.first_failure(item, &tests, size) else { break };
            (smallest, got) = (Some(tests.swap_remove(at)), observation);
        }
        Mark::of_failure(item, smallest.as_ref().unwrap_or(test), &got)
    }
}
