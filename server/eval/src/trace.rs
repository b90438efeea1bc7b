//! One evaluation, recorded step by step as text.

mod ending;

use std::ops::Range;

use hindsight_typeck::{ProgramItem, WrittenProgram};

pub(crate) use self::ending::contrast;
pub use self::ending::{Ending, Outcome};
use crate::stepper::{CallEvent, End, LocalNames, Picture, Printer, Rule, Snapshot, Stepper, Term};

/// How many rules may be applied unseen: for the definitions that an expression needs, and then
/// inside its calls of the library.
const UNSEEN_STEPS: u64 = 5_000_000;

/// How deep a term can be shown, and the most bytes of text in all steps.
const DEPTH: usize = 1_000;
const TEXT: usize = 4 << 20;

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Trace {
    /// The first is the expression itself. There are none if that cannot be shown.
    pub steps: Vec<Step>,
    /// The calls of the user's functions, in the order in which they begin.
    pub calls: Vec<TracedCall>,
    pub ending: Ending,
}

/// A term, and how it came from the last.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Step {
    /// A long one has line breaks.
    pub body: String,
    /// The local functions that it uses, such as `let rec go n = …`.
    pub definitions: Vec<String>,
    /// The name of each place that can change, and what it holds.
    pub store: Vec<(String, String)>,
    /// Those two as code. With the body after it, it is an expression with the same value.
    pub prefix: String,
    pub rule: Option<Rule>,
    /// The variables that the rule has replaced, with their values.
    pub substitution: Vec<(&'static str, String)>,
    /// The bytes of the body that the rule has put in, and those that the next one rewrites.
    pub changed: Option<Range<usize>>,
    pub redex: Option<Range<usize>>,
    /// What the rule has printed.
    pub output: String,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TracedCall {
    /// With its arguments, as in `fact 2`.
    pub text: String,
    /// How many calls wait for it.
    pub depth: usize,
    /// Whether it takes the place of the call that makes it.
    pub is_tail_call: bool,
    /// Whether a function of the library makes it, so that it has no steps of its own.
    pub is_unseen: bool,
    /// A value, or `raise` and an exception. `None` if the evaluation ends first.
    pub result: Option<String>,
    /// The step that has the call as its redex, and the first that has its result.
    pub first_step: usize,
    pub last_step: Option<usize>,
}

impl Stepper {
    /// Evaluates the last of `items`, which are those of the program that it needs, for at most so
    /// many steps.
    pub fn trace(
        &mut self,
        program: &WrittenProgram,
        items: &[&ProgramItem],
        limit: usize,
    ) -> Trace {
        self.begin_program(program, items.iter().any(|it| it.has_error));
        let mut budget = UNSEEN_STEPS;
        let (last, before) = items
            .split_last()
            .map_or((&[][..], items), |(last, before)| (&last.statements, before));
        for item in before {
            if let Err(end) = self.define(item, &mut budget) {
                return Trace {
                    steps: Vec::new(),
                    calls: Vec::new(),
                    ending: Ending::of_definition(self, &end, item.span),
                };
            }
        }
        let term = self.term_of(last);
        self.take_output();
        record(self, &|_| term.clone(), limit, UNSEEN_STEPS)
    }
}

/// Evaluates what `term` makes. That is done once more if it ends inside a function that the library
/// has called, to show the steps of that too, or if it depends on which values are shared.
pub(crate) fn record(
    stepper: &mut Stepper,
    term: &dyn Fn(&mut Stepper) -> Term,
    limit: usize,
    budget: u64,
) -> Trace {
    let (start, mut revealed, mut is_first) = (stepper.snapshot(), Vec::new(), true);
    loop {
        let (term, locals) = (term(stepper), LocalNames::default());
        stepper.start(term, budget);
        stepper.events = Some(Vec::new());
        let recorder = Recorder {
            stepper,
            start: &start,
            locals,
            revealed: &revealed,
            limit,
            steps: Vec::new(),
            calls: Vec::new(),
            pending: Vec::new(),
            size: 0,
        };
        let trace = recorder.run();
        let (running, shared) =
            (Vec::from_iter(stepper.callbacks()), std::mem::take(&mut stepper.identical));
        stepper.events = None;
        stepper.restore(&start);
        if !std::mem::take(&mut is_first) || running.is_empty() && shared.is_empty() {
            return trace;
        }
        stepper.show_as_shared(&shared);
        revealed = running;
    }
}

struct Recorder<'a> {
    stepper: &'a mut Stepper,
    start: &'a Snapshot,
    locals: LocalNames,
    /// The library's callbacks whose steps are shown.
    revealed: &'a [u64],
    limit: usize,
    steps: Vec<Step>,
    calls: Vec<TracedCall>,
    /// For each call that is running, its index and those of the calls that it has replaced.
    pending: Vec<Vec<usize>>,
    size: usize,
}

/// Why no more is recorded.
enum Stop {
    End(End),
    Limit,
    TooLarge,
}

impl Recorder<'_> {
    fn run(mut self) -> Trace {
        let Err(stop) = self.record_steps();
        let ending = match stop {
            Stop::End(end) => Ending::of(
                self.stepper,
                &mut Printer::new(self.stepper, self.start, &mut self.locals),
                &end,
            ),
            Stop::Limit => {
                Ending::cut(format!("it is cut off at the limit of {} steps", self.limit))
            }
            Stop::TooLarge => Ending::cut("it is cut off, since there is too much to show".into()),
        };
        Trace { steps: self.steps, calls: self.calls, ending }
    }

    fn record_steps(&mut self) -> Result<std::convert::Infallible, Stop> {
        let first = self.picture()?;
        self.push(first, None);
        loop {
            let found = self.stepper.find_redex();
            self.note_calls(0);
            found.map_err(Stop::End)?;
            if self.is_seen() {
                let Picture { body, mark, .. } = self.picture()?;
                if let Some(last) = self.steps.last_mut() {
                    last.redex = (last.body == body).then_some(mark);
                }
            }
            let (was_seen, rule) = (self.is_seen(), self.stepper.rewrite().map_err(Stop::End)?);
            if self.is_seen() {
                self.add_step(rule)?;
            }
            self.note_calls(usize::from(was_seen && rule == Rule::Call));
        }
    }

    fn is_seen(&self) -> bool {
        !self.stepper.is_in_library()
            && self.stepper.callbacks().all(|it| self.revealed.contains(&it))
    }

    fn printer(&mut self) -> Printer<'_> {
        Printer::new(self.stepper, self.start, &mut self.locals)
    }

    fn picture(&mut self) -> Result<Picture, Stop> {
        let term =
            self.stepper.whole_term(DEPTH).filter(|_| self.size < TEXT).ok_or(Stop::TooLarge)?;
        self.printer().picture(&term).ok_or(Stop::TooLarge)
    }

    fn add_step(&mut self, rule: Rule) -> Result<(), Stop> {
        let (picture, output) = (self.picture()?, self.stepper.take_output());
        if let Some(last) = self.steps.last_mut()
            && rule.can_go_unseen()
            && output.is_empty()
            && (&last.body, &last.store) == (&picture.body, &picture.store)
        {
            last.redex = None;
            return Ok(());
        }
        if self.steps.len() > self.limit {
            return Err(Stop::Limit);
        }
        let bound = self
            .stepper
            .bound
            .clone()
            .into_iter()
            .filter(|it| !it.0.name.is_empty() && !rule.can_go_unseen());
        let substitution = bound
            .map(|(variable, value)| (variable.name, self.printer().quote(&Term::Value(value))));
        let substitution = substitution.filter(|(name, value)| name != value).collect();
        let step = self.push(picture, Some(rule));
        (step.substitution, step.output) = (substitution, output);
        self.size += step.output.len();
        Ok(())
    }

    fn push(
        &mut self,
        Picture { body, mark, definitions, store, prefix }: Picture,
        rule: Option<Rule>,
    ) -> &mut Step {
        self.size += body.len() + prefix.len();
        let (changed, substitution, output) = (rule.and(Some(mark)), Vec::new(), String::new());
        self.steps.push_mut(Step {
            body,
            definitions,
            store,
            prefix,
            rule,
            substitution,
            changed,
            redex: None,
            output,
        })
    }

    /// Takes the calls and returns that the stepper has made. `made` steps have been added for them.
    fn note_calls(&mut self, made: usize) {
        let (last, is_unseen) = (self.steps.len() - 1, !self.is_seen());
        for event in self.stepper.events.as_mut().map(std::mem::take).unwrap_or_default() {
            let is_tail_call = matches!(event, CallEvent::TailCall(_));
            match event {
                CallEvent::Call(call) | CallEvent::TailCall(call) => {
                    self.pending.extend((!is_tail_call).then(Vec::new));
                    if is_unseen && self.calls.len() >= self.limit {
                        continue;
                    }
                    let (text, depth) = (self.printer().quote(&call), self.pending.len() - 1);
                    self.pending.last_mut().into_iter().for_each(|it| it.push(self.calls.len()));
                    self.calls.push(TracedCall {
                        text,
                        depth,
                        is_tail_call,
                        is_unseen,
                        result: None,
                        first_step: last - made,
                        last_step: None,
                    });
                }
                CallEvent::Return(result) => {
                    for index in self.pending.pop().unwrap_or_default() {
                        let text =
                            self.printer().quote(&result.map_or_else(Term::raised, Term::Value));
                        (self.calls[index].result, self.calls[index].last_step) =
                            (Some(text), Some(last));
                    }
                }
            }
        }
    }
}
