//! The tests of an item: its examples, and calls on inputs that the solution can handle.

use hindsight_typeck::program::{Constant, Pattern, Term};
use hindsight_typeck::{Declared, Exported};
use itertools::Itertools;

use super::attributes::Code;
use super::calls::{self, Call};
use super::observation::{Datum, Ending, Observation};
use super::sampler::Sampler;
use super::samples::Sample;
use super::session::Session;
use super::views::is_comparable;
use super::{Fault, Item};

/// How many inputs are made, how many of them become tests, and the fewest that may.
const CANDIDATES: usize = 2_000;
const TESTS: usize = 240;
const FEWEST_TESTS: usize = 5;

/// How many are run again, to see whether they give the same.
const REPETITIONS: usize = 20;

/// The steps that the solution may take for an example, for any other input, and for all of those.
const STEPS_OF_AN_EXAMPLE: u64 = 10_000_000;
const STEPS_OF_AN_INPUT: u64 = 100_000;
const STEPS_OF_ALL_INPUTS: u64 = 500_000;

pub(super) struct Test {
    pub(super) text: String,
    /// An example has none.
    pub(super) call: Option<Call>,
    pub(super) expected: Observation,
    /// The other items that it names.
    pub(super) other_items: Vec<String>,
}

impl Item {
    /// How many of its calls may be run one after another.
    pub(super) fn batch_size(&self) -> usize {
        if self.has_state { 1 } else { TESTS }
    }
}

/// The inner result is why the item cannot be tested, if it cannot.
pub(super) fn tests_of(
    item: &Item,
    types: &[Declared],
    public: &[&Exported],
    solution: &mut Session,
) -> Result<Result<Vec<Test>, String>, Fault> {
    let examples = item.attributes.examples.iter().map(|it| of_example(it, solution));
    let mut tests: Vec<Test> = examples.try_collect()?;
    let mut sampler = Sampler::new(types, public, constants_of(item, solution));
    let inputs = match &item.attributes.inputs {
        Some(generator) => generated(item, generator, solution)?,
        None => (0..CANDIDATES).filter_map(|at| calls::sampled(item, &mut sampler, at)).collect(),
    };
    let calls = inputs.into_iter().filter_map(|it| Call::new(item, it, &mut sampler));
    let calls = Vec::from_iter(calls.unique_by(|it| it.text("")));
    let (count, mut made) = (calls.len(), with_results(item, calls, TESTS, solution)?);
    made.sort_by_cached_key(|it| it.call.as_ref().map(Call::size));
    // An answer may be far slower than the solution, so the slowest tests are kept few.
    let mut steps = 0;
    made.retain(|it| {
        steps += it.expected.steps;
        steps <= STEPS_OF_ALL_INPUTS || it.expected.steps <= STEPS_OF_ALL_INPUTS / TESTS as u64
    });
    if made.len() >= count.clamp(1, FEWEST_TESTS) {
        tests.extend(made);
    }
    if let Some(equal) = &item.attributes.equal {
        check_equal(equal, &tests, solution)?;
    }
    if !item.has_state && item.attributes.equal.is_none() && varies(&tests, solution)? {
        return Ok(Err("the same call gives different results".into()));
    }
    Ok(match &tests[..] {
        [] => Err(why_untestable(item, count, &mut sampler)),
        all if all.iter().all(|it| it.expected.is_blank()) => {
            Err("nothing that it does can be seen; give it `[@@examples]` that show its effect"
                .into())
        }
        _ => Ok(tests),
    })
}

/// Whether the solution does something else when the first few are run again, as with `Random`.
fn varies(tests: &[Test], solution: &mut Session) -> Result<bool, Fault> {
    let again = tests.iter().cycle().take(REPETITIONS);
    let results = run_all(
        &again.clone().map(|it| it.text.clone()).collect_vec(),
        None,
        STEPS_OF_AN_EXAMPLE,
        solution,
    )?;
    Ok(again.zip(results).any(|(test, it)| !test.expected.ending.agrees_with(&it.ending)))
}

/// A comparison that cannot be used would fail every answer that differs from the solution.
fn check_equal(equal: &Code, tests: &[Test], solution: &mut Session) -> Result<(), Fault> {
    for test in tests {
        if let Ending::Value(datum) = &test.expected.ending
            && datum.is_written_whole()
            && !ask_equal(equal, datum, datum, solution)?
        {
            let message = format!("this does not hold for `{}` and itself", datum.text);
            return Err(Fault { range: equal.range, message });
        }
    }
    Ok(())
}

pub(super) fn ask_equal(
    equal: &Code,
    expected: &Datum,
    got: &Datum,
    solution: &mut Session,
) -> Result<bool, Fault> {
    let question = format!("(({}) ({}) ({}) : bool)", equal.text, expected.text, got.text);
    Ok(run_all(&[question], Some(equal), STEPS_OF_AN_EXAMPLE, solution)?
        .iter()
        .all(Observation::is_true))
}

fn why_untestable(item: &Item, count: usize, sampler: &mut Sampler) -> String {
    let mut unmade =
        item.value.parameters.iter().filter(|it| !calls::can_make(&it.1.domain, sampler));
    match unmade.next() {
        Some((_, parameter)) if item.attributes.inputs.is_none() => format!("no value of type `{}` can be made; give it `[@@inputs]` or `[@@examples]`", parameter.text),
        _ if count == 0 => format!("its results, of type `{}`, cannot be compared; give it `[@@examples]` that look at them", item.value.result.text),
        _ => "too few inputs meet its `[@@requires]` and let the solution end; give it `[@@inputs]` or `[@@examples]`".into(),
    }
}

fn of_example(example: &Code, solution: &mut Session) -> Result<Test, Fault> {
    let fault = |why: &str| Fault {
        range: example.range,
        message: format!("the example `{}` {why}", example.text),
    };
    let [expected] = &run_all(
        std::slice::from_ref(&example.text),
        Some(example),
        STEPS_OF_AN_EXAMPLE,
        solution,
    )?[..] else {
        return Err(fault("cannot be run"));
    };
    let is_visible = solution
        .domain_of(&example.text)
        .is_some_and(|(domain, domains)| is_comparable(&domain, &domains.types));
    match &expected.ending {
        Ending::Failure(clause) => Err(fault(clause)),
        _ if !is_visible => Err(fault(
            "has a result that cannot be compared; pass it to a function that looks at it",
        )),
        _ => Ok(Test {
            text: example.text.clone(),
            call: None,
            expected: expected.clone(),
            other_items: Vec::new(),
        }),
    }
}

/// What the solution makes of each expression. If they come from an attribute, an error in them is its fault.
fn run_all(
    expressions: &[String],
    attribute: Option<&Code>,
    budget: u64,
    solution: &mut Session,
) -> Result<Vec<Observation>, Fault> {
    let batch = solution.batch(expressions);
    if let Some((attribute, (_, error))) =
        attribute.and_then(|it| Some((it, solution.first_error(&batch)?)))
    {
        return Err(Fault {
            range: attribute.range,
            message: format!("this has an error: {error}"),
        });
    }
    solution.renew_steps();
    solution.prepare(&batch).map_err(|(span, why)| Fault {
        range: span.range,
        message: format!("this definition {why}"),
    })?;
    let broken = Observation {
        ending: Ending::Failure("has an error".into()),
        output: Vec::new(),
        steps: 0,
    };
    Ok(batch
        .calls
        .iter()
        .map(|it| {
            it.as_ref()
                .filter(|it| !it.has_error)
                .map_or(broken.clone(), |it| solution.run(it, budget, None))
        })
        .collect())
}

/// At most so many of the calls, each with what the solution does. Those that it does not allow are left out.
pub(super) fn with_results(
    item: &Item,
    calls: Vec<Call>,
    most: usize,
    solution: &mut Session,
) -> Result<Vec<Test>, Fault> {
    let mut tests = Vec::new();
    for chunk in calls.chunks(most.clamp(1, item.batch_size())) {
        let mut chunk = chunk.to_vec();
        if let Some(requires) = &item.attributes.requires {
            let condition =
                |it: &Call| format!("(({}) {} : bool)", requires.text, it.required_arguments());
            let answers = run_all(
                &Vec::from_iter(chunk.iter().map(condition)),
                Some(requires),
                STEPS_OF_AN_INPUT,
                solution,
            )?;
            let mut are_met = answers.iter().map(Observation::is_true);
            chunk.retain(|_| are_met.next() == Some(true));
        }
        let texts = Vec::from_iter(chunk.iter().map(|it| it.text(item.name())));
        let results =
            run_all(&texts, item.attributes.inputs.as_ref(), STEPS_OF_AN_INPUT, solution)?;
        let is_usable = |it: &Test| match &it.expected.ending {
            // A comparison of the teacher's is given the two results as text.
            Ending::Value(datum) if item.attributes.equal.is_some() => datum.is_written_whole(),
            Ending::Value(datum) => datum.is_comparable(),
            Ending::Exception(text) => {
                !text.starts_with("Match_failure") && !text.starts_with("Out_of_memory")
            }
            Ending::Failure(_) => false,
        };
        let all = chunk.into_iter().zip(texts).zip(results).map(|((call, text), expected)| Test {
            text,
            call: Some(call),
            expected,
            other_items: Vec::new(),
        });
        tests.extend(all.filter(is_usable));
        if tests.len() >= most {
            break;
        }
    }
    tests.truncate(most);
    Ok(tests)
}

/// The arguments that `[@@inputs fun () -> (a, b)]` makes.
fn generated(
    item: &Item,
    generator: &Code,
    solution: &mut Session,
) -> Result<Vec<Vec<(String, Sample)>>, Fault> {
    let labels = Vec::from_iter(
        item.value.parameters.iter().map(|it| &it.0).filter(|it| !it.starts_with('?')),
    );
    let made = run_all(
        &vec![format!("(({}) (), ())", generator.text); 2 * TESTS],
        Some(generator),
        STEPS_OF_AN_EXAMPLE,
        solution,
    )?;
    let fault =
        |why: String| Fault { range: generator.range, message: format!("this generator {why}") };
    let whole = made.iter().map(|it| match &it.ending {
        Ending::Value(datum) if datum.is_written_whole() => Ok(datum.components[0].clone()),
        Ending::Value(_) => Err(fault("makes a value that cannot be written out".into())),
        _ => Err(fault(it.describe(false))),
    });
    let texts: Vec<String> = whole.collect::<Result<_, _>>()?;
    let tuples = if labels.len() > 1 {
        run_all(&texts, Some(generator), STEPS_OF_AN_INPUT, solution)?
    } else {
        Vec::new()
    };
    let arguments = |(at, text): (usize, String)| match tuples.get(at).map(|it| &it.ending) {
        None => Ok(vec![text]),
        Some(Ending::Value(datum)) if datum.components.len() == labels.len() => {
            Ok(datum.components.clone())
        }
        _ => Err(fault(format!("has to give a tuple of {} arguments", labels.len()))),
    };
    let labelled = |texts: Vec<String>| {
        labels.iter().map(|it| it.to_string()).zip(texts.into_iter().map(Sample::Text)).collect()
    };
    texts.into_iter().enumerate().map(|it| arguments(it).map(labelled)).collect()
}

fn constants_of(item: &Item, solution: &mut Session) -> Vec<Constant> {
    let mut constants = Vec::new();
    let mut note = |constant: &Constant| {
        constants.extend(
            (!constants.contains(constant) && !matches!(constant, Constant::Constructor(..)))
                .then(|| constant.clone()),
        );
    };
    for index in solution.used_by(item.name()) {
        let mut visit = |term: &Term| match term {
            Term::Constant(constant) => note(constant),
            Term::Match(it) => it.cases.iter().for_each(|it| {
                it.pattern.walk(&mut |it| {
                    if let Pattern::Constant(constant) = it {
                        note(constant)
                    }
                })
            }),
            _ => {}
        };
        solution.items()[index].statements.iter().for_each(|it| it.walk(&mut visit));
    }
    constants
}
