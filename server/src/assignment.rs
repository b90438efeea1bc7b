//! An assignment is its solution: a file whose values are the items, with attributes that say how
//! each is marked. Its tests are calls as text, with what the solution makes of them.

mod attributes;
mod forbidden;
mod handout;
mod marking;
mod observation;
mod outline;
mod samples;
mod session;
mod testing;
mod views;

use hindsight_syntax::TextRange;
use hindsight_typeck::{Exported, FileId, Project};

use self::attributes::Attributes;
pub(crate) use self::marking::{Mark, Marker, Marks, Verdict};
use self::outline::{Entry, Outline};
use self::session::Session;
use self::testing::Test;

pub(crate) struct Assignment {
    solution: String,
    pub(crate) items: Vec<Item>,
    /// The names of the items that cannot be marked, each with the reason.
    pub(crate) untested: Vec<(String, String)>,
    /// The top-level definitions that are in the handout as they are.
    given: Vec<Given>,
}

pub(crate) struct Item {
    value: Exported,
    attributes: Attributes,
    /// Examples first, and then from small to large.
    tests: Vec<Test>,
}

struct Given {
    /// What it declares, such as `type tree`.
    keys: Vec<String>,
    text: String,
}

/// A mistake in the solution or its attributes.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) range: TextRange,
    pub(crate) message: String,
}

impl Assignment {
    pub(crate) fn new(solution: &str) -> Result<Self, Fault> {
        let mut session = Session::new(solution, hindsight_eval::Machine::new(session::LIMITS));
        let (project, file) = session.program();
        if let Some(error) = project.view(file).diagnostics().into_iter().find(|it| it.is_error()) {
            return Err(Fault {
                range: error.range,
                message: format!("the solution has an error: {}", error.message),
            });
        }
        let (outline, domains) = (outline_of(project, file)?, project.view(file).domains());
        let (mut items, mut untested) = (Vec::new(), Vec::new());
        let marked = Vec::from_iter(outline.values().filter(|it| it.is_marked()));
        // A helper is not in the handout, so no test can use it.
        let is_public = |it: &&Exported| {
            outline.value(&it.name).is_some_and(|it| it.is_marked() || it.attributes.is_given)
        };
        let public = Vec::from_iter(domains.values.iter().filter(is_public));
        for value in marked {
            match public.iter().find(|it| it.name == value.name) {
                _ if value.is_in_functor => {
                    untested.push((value.name.clone(), "it is inside a functor".into()))
                }
                Some(&exported) => {
                    let mut item = Item {
                        value: exported.clone(),
                        attributes: value.attributes.clone(),
                        tests: Vec::new(),
                    };
                    match testing::tests_of(&item, &domains.types, &public, &mut session)? {
                        Ok(tests) => item.tests = tests,
                        Err(why) => untested.push((value.name.clone(), why)),
                    }
                    items.push(item);
                }
                None => {}
            }
        }
        let given = outline.entries.iter().filter_map(|it| Entry::as_given(it, solution));
        let given = given.map(|(keys, text)| Given { keys, text }).collect();
        Ok(Self { solution: solution.into(), items, untested, given })
    }

    /// Those that have tests.
    pub(crate) fn marked_items(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|it| !it.tests.is_empty())
    }
}

impl Item {
    pub(crate) fn name(&self) -> &str {
        &self.value.name
    }

    pub(crate) fn points(&self) -> f64 {
        self.attributes.points
    }
}

fn outline_of(project: &Project, file: FileId) -> Result<Outline, Fault> {
    project.source(file).map_or_else(|| Ok(Outline::default()), Outline::with_attributes)
}
