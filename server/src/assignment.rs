//! An assignment is its solution: a file whose values are the items, with attributes that say how
//! each is marked. Its tests are calls as text, with what the solution makes of them.
//!
//! [`testing`] makes the tests once, and [`marking`] runs them on each submission.

mod answers;
mod attributes;
mod attribution;
mod calls;
mod forbidden;
mod handout;
mod marking;
mod observation;
mod outline;
mod sampler;
mod samples;
mod session;
mod testing;
mod views;

use hindsight_eval::Machine;
use hindsight_syntax::TextRange;
use hindsight_typeck::Exported;
use hindsight_typeck::program::Term;

use self::answers::Given;
use self::attributes::Attributes;
pub(crate) use self::marking::{Mark, Marker, Marks, Verdict};
use self::outline::Outline;
use self::session::{LIMITS, Session};
use self::testing::Test;

pub(crate) struct Assignment {
    solution: String,
    /// Those that have tests.
    pub(crate) items: Vec<Item>,
    /// The names of the items that cannot be marked, each with the reason.
    pub(crate) untested: Vec<(String, String)>,
    /// The type of each item, tested or not.
    values: Vec<Exported>,
    /// The top-level definitions that are in the handout as they are.
    given: Vec<Given>,
    /// The values and modules of the library that the tests name, such as `let (+)` and `module List`.
    library_keys: Vec<String>,
}

pub(crate) struct Item {
    value: Exported,
    attributes: Attributes,
    /// Examples first, and then from small to large.
    tests: Vec<Test>,
    /// Whether a call can change what a later one does, so that each has to start afresh.
    has_state: bool,
    /// Whether its result can be compared as it is, and is not `()`.
    is_observer: bool,
}

/// A mistake in the solution or its attributes.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) range: TextRange,
    pub(crate) message: String,
}

impl Assignment {
    pub(crate) fn new(solution: &str) -> Result<Self, Fault> {
        let mut session = Session::new(solution, Machine::new(LIMITS));
        if let Some(error) = session.file().diagnostics().into_iter().find(|it| it.is_error()) {
            let message = format!("the solution has an error: {}", error.message);
            return Err(Fault { range: error.range, message });
        }
        let outline =
            session.source().map(Outline::with_attributes).transpose()?.unwrap_or_default();
        let domains = session.file().domains();
        // A helper is not in the handout, so no test can use it.
        let is_public = |it: &&Exported| outline.value(&it.name).is_some_and(|it| !it.is_helper());
        let public = Vec::from_iter(domains.values.iter().filter(is_public));
        let (items, untested, values, library_keys) = Default::default();
        let given = Given::all_in(&outline, solution);
        let mut this =
            Self { solution: solution.into(), items, untested, values, given, library_keys };
        for value in outline.values().filter(|it| it.is_marked()) {
            if value.is_in_functor {
                this.untested.push((value.name.clone(), "it is inside a functor".into()));
            }
            // A signature may hide it.
            let Some(&exported) = public.iter().find(|it| it.name == value.name) else { continue };
            let (attributes, has_state) =
                (value.attributes.clone(), session.has_state(&value.name));
            let is_observer = exported.result.text != "unit"
                && views::is_comparable(&exported.result.domain, &domains.types);
            let mut item = Item {
                value: exported.clone(),
                attributes,
                tests: Vec::new(),
                has_state,
                is_observer,
            };
            match testing::tests_of(&item, &domains.types, &public, &mut session)? {
                Ok(tests) => {
                    item.tests = tests;
                    this.items.push(item);
                }
                Err(why) => this.untested.push((value.name.clone(), why)),
            }
            this.values.push(exported.clone());
        }
        this.note_names_in_tests(&outline, &mut session)?;
        this.drop_what_the_solution_fails();
        Ok(this)
    }

    fn note_names_in_tests(
        &mut self,
        outline: &Outline,
        session: &mut Session,
    ) -> Result<(), Fault> {
        let values = Vec::from_iter(outline.values().filter(|it| !it.attributes.is_given));
        let variables = Vec::from_iter(values.iter().map(|it| session.variable_of(&it.name)));
        let declared = outline.keys();
        for Item { value, attributes, tests, .. } in &mut self.items {
            let batch = session.batch(tests.iter().map(|it| &it.text));
            for (index, (test, call)) in tests.iter_mut().zip(&batch.calls).enumerate() {
                let mut named = Vec::new();
                let mut visit = |term: &Term| match term {
                    Term::Variable(it) => {
                        named.extend(variables.iter().position(|own| *own == Some(*it)))
                    }
                    Term::Library(name, Some(_)) => {
                        let key = answers::key_of(name);
                        if !self.library_keys.contains(&key) && !declared.contains(&key) {
                            self.library_keys.push(key);
                        }
                    }
                    _ => {}
                };
                call.iter().flat_map(|it| &it.statements).for_each(|it| it.walk(&mut visit));
                let named = named.into_iter().map(|it| values[it]);
                if let Some((helper, example)) =
                    named.clone().find(|it| it.is_helper()).zip(attributes.examples.get(index))
                {
                    let message = format!(
                        "this uses `{}`, which is not in the handout; mark that `[@@given]`",
                        helper.name
                    );
                    return Err(Fault { range: example.range, message });
                }
                test.other_items =
                    named.map(|it| it.name.clone()).filter(|it| *it != value.name).collect();
            }
        }
        Ok(())
    }

    /// Such an item would fail for everyone. The solution is free to use what is forbidden.
    fn drop_what_the_solution_fails(&mut self) {
        let bans =
            Vec::from_iter(self.items.iter_mut().map(|it| std::mem::take(&mut it.attributes.bans)));
        let marks = Marker::new(self).mark(&self.solution).items;
        for ((mut item, bans), mark) in
            std::mem::take(&mut self.items).into_iter().zip(bans).zip(marks)
        {
            item.attributes.bans = bans;
            match mark.verdict {
                Verdict::Passed => self.items.push(item),
                _ => self.untested.push((
                    item.value.name,
                    format!("the solution itself does not pass: {}", mark.message),
                )),
            }
        }
    }
}

impl Item {
    pub(crate) fn name(&self) -> &str {
        &self.value.name
    }

    pub(crate) fn points(&self) -> f64 {
        self.attributes.points
    }

    /// Each call, with a clause that says what the solution does on it.
    pub(crate) fn tests(&self) -> impl Iterator<Item = (&str, String)> {
        let shows_output = self.prints();
        self.tests.iter().map(move |it| (it.text.as_str(), it.expected.clause(shows_output)))
    }

    /// What an answer prints counts only if the solution prints. Otherwise it is taken to be left from
    /// debugging.
    fn prints(&self) -> bool {
        self.tests.iter().any(|it| !it.expected.output.is_empty())
    }
}
