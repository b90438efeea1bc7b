//! Marking one submission. It runs apart from the solution, and only values are taken from it.

use hindsight_eval::Machine;
use hindsight_syntax::{Source, SourceKind, TextRange};
use hindsight_typeck::Code;
use hindsight_typeck::program::{Span, Term};
use itertools::Itertools;

use super::observation::{Ending, Observation};
use super::outline::Outline;
use super::session::{Batch, LIMITS, Session};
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
    /// One for each of the assignment's marked items.
    pub(crate) items: Vec<Mark>,
    pub(crate) score: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Mark {
    pub(crate) verdict: Verdict,
    /// A clause for the student. That of a pass is empty.
    pub(crate) message: String,
    /// The call that fails, what the solution makes of it, and what the answer does. For a wrong type
    /// these are the two types.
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
    answers: Session,
    outline: Outline,
    /// How many lines were put before the student's text.
    added_lines: usize,
    /// It is started when a failure has to be made smaller, or `[@@equal]` has to be asked.
    solution: Option<Session>,
}

impl Mark {
    fn new(verdict: Verdict, message: impl Into<String>) -> Self {
        Self { verdict, message: message.into(), call: None, expected: None, got: None }
    }
}

impl<'a> Marker<'a> {
    pub(crate) fn new(assignment: &'a Assignment) -> Self {
        Self { assignment, machines: Vec::new() }
    }

    pub(crate) fn mark(&mut self, submission: &str) -> Marks {
        let assignment = self.assignment;
        // A student may hand in only the answers, without the types and the helpers of the handout.
        let declared = Vec::from_iter(
            Outline::of(&Source::parse(submission, SourceKind::Implementation))
                .entries
                .iter()
                .flat_map(|it| it.keys()),
        );
        let lacking =
            assignment.given.iter().filter(|it| it.keys.iter().all(|key| !declared.contains(key)));
        let before: String = lacking.map(|it| format!("{}\n;;\n", it.text)).collect();
        let answers = self.session(&(before.clone() + submission));
        let (project, file) = answers.program();
        let outline = project.source(file).map(Outline::of).unwrap_or_default();
        let mut marking = Marking {
            marker: self,
            answers,
            outline,
            added_lines: before.lines().count(),
            solution: None,
        };
        let items = Vec::from_iter(
            assignment
                .marked_items()
                .map(|it| marking.mark(it).err().unwrap_or(Mark::new(Verdict::Passed, ""))),
        );
        let Marking { answers, solution, .. } = marking;
        self.machines.extend([answers].into_iter().chain(solution).map(Session::into_machine));
        let passed =
            assignment.marked_items().zip(&items).filter(|it| it.1.verdict == Verdict::Passed);
        Marks { score: passed.fold(0.0, |sum, it| sum + it.0.points()), items }
    }

    fn session(&mut self, text: &str) -> Session {
        Session::new(text, self.machines.pop().unwrap_or_else(|| Machine::new(LIMITS)))
    }
}

impl Marking<'_, '_> {
    fn mark(&mut self, item: &Item) -> Result<(), Mark> {
        self.check_definition(item)?;
        let (first, rest) = item.tests.split_at(FIRST_TESTS.min(item.tests.len()));
        for tests in [first, rest] {
            if let Some((at, got)) = self.first_failure(item, tests)? {
                return Err(self.shrunk(item, &tests[at], got));
            }
        }
        Ok(())
    }

    /// All that can be told without running it.
    fn check_definition(&mut self, item: &Item) -> Result<(), Mark> {
        let (name, wanted) = (item.name(), &item.value.ty);
        let scheme = if item.value.variables.is_empty() {
            wanted.clone()
        } else {
            format!("{}. {wanted}", item.value.variables.join(" "))
        };
        let batch = self.answers.batch_of(
            [format!("let _ = {name}"), format!("let it : {scheme} = {name}")].into_iter(),
        );
        let mut is_own = false;
        batch.calls[0].iter().flat_map(|it| &it.statements).for_each(|it| {
            it.walk(&mut |term| is_own |= matches!(term, Term::Variable(_) | Term::Library(..)))
        });
        let (project, file) = self.answers.program();
        match self.outline.value(name).map(|it| it.name_range) {
            None if !is_own || project.view(file).definition_of(name).is_none() => {
                return Err(Mark::new(Verdict::Missing, "it is not defined"));
            }
            Some(range) if !is_own => return Err(self.error(Span { file, range }, "has an error")),
            _ => {}
        }
        let [used, _] = self.answers.reached_by(batch.calls[0].iter());
        let used = Vec::from_iter(used.iter().map(|&it| &self.answers.items()[it]));
        if let Some(broken) = used.iter().rfind(|it| it.has_error) {
            return Err(self.error(broken.span, "has an error"));
        }
        let (project, file) = self.answers.program();
        let own = self.outline.value(name).map(|it| it.name_range);
        let is_sealed_wrongly = name.contains('.')
            && project.view(file).diagnostics().iter().any(|it| {
                it.code == Code::SignatureMismatch
                    && own.is_some_and(|own| it.range.intersect(own).is_some())
            });
        if is_sealed_wrongly || self.answers.error_in(&batch, 1).is_some() {
            let got = project
                .view(file)
                .domains()
                .values
                .into_iter()
                .rfind(|it| it.name == name)
                .map(|it| it.ty)
                .filter(|it| it != wanted);
            let has = got
                .as_ref()
                .map_or("it does not have".into(), |it| format!("it has type `{it}`, and not"));
            return Err(Mark {
                expected: Some(wanted.clone()),
                got,
                ..Mark::new(Verdict::WrongType, format!("{has} the type `{wanted}`"))
            });
        }
        let (text, given) =
            (project.source(file).map_or("", |it| it.text()), &self.marker.assignment.given);
        let is_given = |range: TextRange| {
            given.iter().any(|it| it.text.split_whitespace().eq(text[range].split_whitespace()))
        };
        for helper in used.iter().rev().filter(|it| !is_given(it.span.range)) {
            if let Some(what) = item.attributes.bans.iter().find_map(|it| it.broken_by(helper)) {
                return Err(Mark::new(
                    Verdict::Forbidden,
                    format!(
                        "it may not use {what}, but the definition on line {} does",
                        self.line_of(helper.span.range)
                    ),
                ));
            }
        }
        Ok(())
    }

    fn error(&self, span: Span, why: &str) -> Mark {
        let (range, message) = self
            .answers
            .error_at(span)
            .map_or((span.range, why.into()), |(range, it)| (range, format!("has an error: {it}")));
        Mark::new(Verdict::Error, format!("line {} {message}", self.line_of(range)))
    }

    fn line_of(&self, range: TextRange) -> usize {
        let (project, file) = self.answers.program();
        let before = project
            .source(file)
            .and_then(|it| it.text().get(..range.start().into()))
            .unwrap_or_default();
        (before.matches('\n').count() + 1).saturating_sub(self.added_lines).max(1)
    }

    /// The index of the first test that the answer fails, and what it does there.
    fn first_failure(
        &mut self,
        item: &Item,
        tests: &[Test],
    ) -> Result<Option<(usize, Observation)>, Mark> {
        let batch = self.answers.batch(&tests.iter().map(|it| it.text.clone()).collect_vec());
        self.check_calls(&batch, tests)?;
        for (index, (test, call)) in tests.iter().zip(batch.calls.iter().flatten()).enumerate() {
            let got = self.answers.run(call, LEAST_STEPS + STEPS_FOR_EACH * test.expected.steps);
            if !self.agree(item, test, &got) {
                return Ok(Some((index, got)));
            }
        }
        Ok(None)
    }

    /// A test can use the handout's types and the other items, which the submission may have got wrong.
    fn check_calls(&mut self, batch: &Batch, tests: &[Test]) -> Result<(), Mark> {
        let wrong = (0..tests.len()).find_map(|at| Some((at, self.answers.error_in(batch, at)?)));
        if let Some((at, error)) = wrong {
            return Err(Mark::new(
                Verdict::Error,
                format!("its test `{}` has an error in this file: {error}", tests[at].text),
            ));
        }
        self.answers.prepare(batch).map_err(|(span, why)| self.error(span, &why))
    }

    fn agree(&mut self, item: &Item, test: &Test, got: &Observation) -> bool {
        if item.prints() && got.output != test.expected.output {
            return false;
        }
        match (&item.attributes.equal, &test.expected.ending, &got.ending) {
            (_, expected, got) if expected.agrees_with(got) => true,
            (Some(equal), Ending::Value(expected), Ending::Value(got))
                if expected.is_written_whole() && got.is_written_whole() =>
            {
                let question = format!("({}) ({}) ({})", equal.text, expected.text, got.text);
                let answers =
                    testing::run_all(&[question], None, LEAST_STEPS * 10, self.solution())
                        .unwrap_or_default();
                answers
                    .iter()
                    .any(|it| matches!(&it.ending, Ending::Value(it) if it.text == "true"))
            }
            _ => false,
        }
    }

    fn solution(&mut self) -> &mut Session {
        let marker = &mut *self.marker;
        self.solution.get_or_insert_with(|| marker.session(&marker.assignment.solution))
    }

    /// The mark for the smallest call that fails, of those that are found from this one.
    fn shrunk(&mut self, item: &Item, test: &Test, mut got: Observation) -> Mark {
        let mut smallest: Option<Test> = None;
        for _ in 0..SHRINKINGS {
            let calls = smallest
                .as_ref()
                .unwrap_or(test)
                .call
                .iter()
                .flat_map(|it| it.shrunk())
                .take(SMALLER_CALLS)
                .collect_vec();
            let mut tests = if calls.is_empty() {
                Vec::new()
            } else {
                testing::with_results(item, calls, SMALLER_CALLS, self.solution())
                    .unwrap_or_default()
            };
            let Ok(Some((at, observation))) = self.first_failure(item, &tests) else { break };
            (smallest, got) = (Some(tests.swap_remove(at)), observation);
        }
        let Test { text, expected, .. } = smallest.as_ref().unwrap_or(test);
        let [(expected, should), (got, does)] = [expected, &got]
            .map(|it| (it.describe(item.prints()), matches!(it.ending, Ending::Value(_))));
        let clause =
            |text: &str, is_value| if is_value { format!("gives {text}") } else { text.into() };
        let message = format!(
            "`{text}` {}, but the solution {}",
            clause(&got, does),
            clause(&expected, should)
        );
        Mark {
            call: Some(text.clone()),
            expected: Some(expected),
            got: Some(got),
            ..Mark::new(Verdict::Failed, message)
        }
    }
}

impl Item {
    /// What an answer prints counts only if the solution prints, or gives nothing else. Otherwise it is
    /// taken to be left from debugging.
    fn prints(&self) -> bool {
        self.tests.iter().any(|it| !it.expected.output.is_empty())
    }
}
