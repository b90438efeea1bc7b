//! A failure in the user's terms: at their own line, with the values and the calls that led to it.

mod library;

use hindsight_typeck::program::{Inspect, Label, Span, View};
use hindsight_typeck::{Extent, Place, show_value};

pub(crate) use self::library::lacking;
use crate::code::{Activity, Code};
use crate::heap::{Heap, Memory};
use crate::primitives::{Exception, METHOD};
use crate::value::{Kind, Value, tag};

/// How much of a value a message shows, and how much of an argument a call does.
const IN_MESSAGE: Extent = Extent { depth: 8, parts: 40, bytes: 120 };
const IN_CALL: Extent = Extent { depth: 4, parts: 12, bytes: 40 };

#[derive(Debug, Clone)]
pub struct Report {
    pub cause: Cause,
    pub message: String,
    /// The user's code that was running, if any was.
    pub span: Option<Span>,
    /// What to write beside that code, or beside parts of it.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    /// The latest comes first.
    pub calls: Vec<Call>,
    /// The exception, as a toplevel shows it.
    pub exception: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    Exception,
    StackOverflow,
    Limit,
    Hole,
    WrongShape,
    Unrunnable,
    Interrupted,
    FailedTest,
}

impl Cause {
    /// Those whose codes the checker does not have too.
    pub const OWN: [Self; 6] = [
        Self::Exception,
        Self::StackOverflow,
        Self::FailedTest,
        Self::WrongShape,
        Self::Unrunnable,
        Self::Interrupted,
    ];

    /// The code of its diagnostic.
    pub fn code(self) -> &'static str {
        match self {
            Self::Exception => "uncaught-exception",
            Self::StackOverflow => "stack-overflow",
            Self::Limit => "limit-exceeded",
            Self::Hole => "typed-hole",
            Self::WrongShape => "wrong-value",
            Self::Unrunnable => "cannot-run",
            Self::Interrupted => "interrupted",
            Self::FailedTest => "failed-test",
        }
    }
}

/// A call of one of the user's functions, which was waiting for its result.
#[derive(Debug, Clone)]
pub struct Call {
    /// With its arguments, as in `fact (-2)`.
    pub text: String,
    /// Where the user's code made it, or made the call that it replaced as a tail call.
    pub span: Option<Span>,
    /// How many calls are left out between the last one and this.
    pub omitted_before: usize,
}

/// What the machine knows of a failure.
pub(crate) struct Evidence<'a> {
    pub(crate) heap: &'a Heap,
    pub(crate) code: &'a Code,
    pub(crate) exception: Value,
    /// The instruction that failed, and the operands that its note lists.
    pub(crate) origin: usize,
    pub(crate) operands: Vec<Value>,
    /// The latest comes first.
    pub(crate) frames: Vec<Frame>,
    /// In bytes.
    pub(crate) stack_limit: usize,
}

pub(crate) struct Frame {
    pub(crate) address: usize,
    /// Its first registers after the closure. There may be more than it has parameters.
    pub(crate) arguments: Vec<Value>,
    pub(crate) omitted_before: usize,
}

/// The call of the library in which a failure happened.
struct LibraryCall<'a> {
    name: String,
    labels: &'a [Label],
    arguments: &'a [Value],
}

impl Evidence<'_> {
    pub(crate) fn report(&self, cause: Cause, message: String) -> Report {
        let own = Vec::from_iter(
            self.frames.iter().filter(|it| !self.code.entry_at(it.address).is_library),
        );
        let span_of = |frame: &&Frame| self.code.site(frame.address).span;
        let mut calls = Vec::new();
        for (at, frame) in own.iter().enumerate() {
            let function = self.code.function_at(frame.address);
            let is_shown = |label: &Label| *label != Label::Hidden;
            if function.name.is_empty() && !function.labels.iter().any(is_shown) {
                continue;
            }
            let name = if function.name.is_empty() { "(fun …)" } else { &function.name };
            let text = self.call(name, &function.labels, &frame.arguments);
            let omitted_before = frame.omitted_before;
            calls.push(Call { text, span: own.get(at + 1).and_then(span_of), omitted_before });
        }
        let span = own.first().and_then(|it| self.nearest_span(it.address));
        Report {
            cause,
            message,
            span,
            labels: Vec::new(),
            notes: Vec::new(),
            calls,
            exception: None,
        }
    }

    /// A run can stop at an instruction that cannot fail, and so has no span of its own.
    fn nearest_span(&self, address: usize) -> Option<Span> {
        let function = self.code.site(address).function;
        let (before, after) = self.code.sites.split_at(address);
        let is_own = |site: &&crate::code::Site| site.function == function;
        after
            .iter()
            .take_while(is_own)
            .chain(before.iter().rev().take_while(is_own))
            .find_map(|it| it.span)
    }

    /// What the instruction that failed was doing, if it is in the user's code.
    fn activity(&self) -> Option<&Activity> {
        let note = self.code.site(self.origin).note.as_ref()?;
        (!self.code.entry_at(self.origin).is_library).then_some(&note.activity)
    }

    /// The calls of the library that have failed, from the latest back to the user's own.
    fn library_calls(&self) -> Vec<LibraryCall<'_>> {
        if let Some(Activity::Operation(name)) = self.activity() {
            let labels = &[Label::Plain; 8][..self.operands.len().min(8)];
            return vec![LibraryCall { name: name.to_string(), labels, arguments: &self.operands }];
        }
        let frames = self.frames.iter().take_while(|it| self.code.entry_at(it.address).is_library);
        let calls = frames.map(|frame| {
            let function = self.code.function_at(frame.address);
            let arguments = &frame.arguments[..function.labels.len().min(frame.arguments.len())];
            LibraryCall { name: function.name.clone(), labels: &function.labels, arguments }
        });
        calls.collect()
    }

    pub(crate) fn uncaught(&self) -> Report {
        let exception = self.show(self.exception);
        let exception = exception.strip_prefix("Stdlib.").unwrap_or(&exception);
        let mut report = self
            .report(Cause::Exception, format!("`{exception}` was raised, and nothing caught it"));
        report.exception =
            Some(show_value(self.heap, self.exception.0, Place::Alone, Extent::TOPLEVEL));
        let is = |which: Exception| self.exception == which.constructor(self.heap);
        match self.activity() {
            _ if is(Exception::StackOverflow) => self.explain_overflow(&mut report),
            Some(Activity::NoMatch(_)) => {
                let parts =
                    Vec::from_iter(self.operands.iter().map(|&it| self.show(it))).join(", ");
                let value = if self.operands.len() > 1 { format!("({parts})") } else { parts };
                report.message = format!("no pattern matches the value `{value}`");
                report.label("raises `Match_failure`".into());
            }
            Some(Activity::Assertion(_, operator, sides)) => {
                let values = Vec::from_iter(self.operands.iter().map(|&it| self.show(it)));
                report.message = match &values[..] {
                    [left, right] => {
                        format!(
                            "this assertion does not hold: `{left} {operator} {right}` is false"
                        )
                    }
                    _ => "this assertion does not hold".into(),
                };
                report.labels.extend(
                    sides
                        .iter()
                        .zip(values)
                        .map(|(&side, value)| (side, format!("this is `{value}`"))),
                );
                report.notes.push("nothing caught the exception `Assert_failure`".into());
            }
            _ => self.explain_library_calls(&self.library_calls(), exception, &mut report),
        }
        report
    }

    fn explain_overflow(&self, report: &mut Report) {
        report.cause = Cause::StackOverflow;
        let depth: usize = self.frames.iter().map(|it| 1 + it.omitted_before).sum();
        let limit = self.stack_limit >> 20;
        report.message = match report.calls.first().and_then(|it| it.text.split(' ').next()) {
            Some(name) if depth > 100 && !name.starts_with('(') => {
                format!("`{name}` recurses too deep")
            }
            _ => "the recursion goes too deep".into(),
        };
        report.label("raises `Stack_overflow`".into());
        report.notes.push(format!(
            "the calls that wait for a result have filled the stack, whose limit is {limit} MB"
        ));
        report.notes.push(match &report.calls[..] {
            [latest, before, ..]
                if latest.text == before.text && !latest.text.contains(['.', '<']) =>
            {
                "the arguments do not change from one call to the next".into()
            }
            _ => "check that each call comes closer to a case with no recursion".into(),
        });
    }

    pub(crate) fn failed_test(&self, name: &str) -> Report {
        let mut report = Report { cause: Cause::FailedTest, ..self.uncaught() };
        report.message = report.message.replace(", and nothing caught it", "");
        // The test's own function says nothing.
        report.calls.pop_if(|it| it.span.is_none() && it.text.starts_with('('));
        report.notes.insert(0, format!("in the test `{}`", name.escape_debug()));
        report
    }

    pub(crate) fn wrong_shape(&self, needed: &str, value: Value) -> Report {
        let message = match (needed, self.show(value)) {
            (METHOD, name) => format!("this object has no method {name}`"),
            (_, value) => format!("`{value}` is not {needed}"),
        };
        let mut report = self.report(Cause::WrongShape, message);
        report.notes.push(
            "the types of objects, and what `Obj.magic` gives, are not checked before a run".into(),
        );
        report
    }

    pub(crate) fn noted(&self) -> Report {
        match self.code.site(self.origin).note.as_ref().map(|it| &it.activity) {
            Some(Activity::Hole(variables)) => self.hole(variables),
            Some(Activity::Unrunnable(why)) => self.report(Cause::Unrunnable, why.to_string()),
            Some(Activity::Member(member)) => self.report(
                Cause::Unrunnable,
                format!("Hindsight cannot run the library's `{}`", member.name),
            ),
            _ => self.report(Cause::Unrunnable, "Hindsight cannot run this".into()),
        }
    }

    /// The functions of the top level would only be noise.
    fn hole(&self, variables: &[(&str, bool)]) -> Report {
        let mut report = self.report(Cause::Hole, "the run has reached a hole".into());
        let all = variables.iter().zip(&self.operands);
        let shown = all.filter(|((_, is_global), value)| {
            !is_global || !matches!(self.heap.view(value.0), View::Function)
        });
        let lines = Vec::from_iter(
            shown.map(|((name, _), &value)| format!("\n{name} = {}", self.show(value))),
        );
        if !lines.is_empty() {
            report.notes.push(format!(
                "the variables in scope:{}",
                lines.into_iter().rev().collect::<String>()
            ));
        }
        report
    }

    fn show(&self, value: Value) -> String {
        show_value(self.heap, value.0, Place::Alone, IN_MESSAGE)
    }

    /// A function is shown by its name, if it has one.
    fn argument(&self, value: Value) -> String {
        let kind = self.heap.words.kind(value).filter(|it| it.tag() == tag::CLOSURE);
        match kind.map(|it| &self.code.functions[it.descriptor()].name) {
            Some(name) if is_operator(name) => format!("( {name} )"),
            Some(name) if !name.is_empty() => name.clone(),
            _ => show_value(self.heap, value.0, Place::Argument, IN_CALL),
        }
    }

    fn call(&self, name: &str, labels: &[Label], arguments: &[Value]) -> String {
        let shown = labels.iter().zip(arguments).filter_map(|(label, &value)| match label {
            Label::Plain => Some(self.argument(value)),
            Label::Required(name) => Some(format!("~{name}:{}", self.argument(value))),
            Label::Optional(name) if self.heap.words.kind(value) == Some(Kind::SOME) => {
                Some(format!("~{name}:{}", self.argument(self.heap.field(value, 0)?)))
            }
            Label::Optional(_) | Label::Hidden => None,
        });
        let mut words =
            Vec::from_iter(shown.chain((labels.len() > arguments.len()).then(|| "…".into())));
        words.insert(usize::from(is_operator(name) && words.len() == 2), name.into());
        words.join(" ")
    }
}

fn is_operator(name: &str) -> bool {
    name == "mod" || name.starts_with(|it: char| it.is_ascii_punctuation() && !"_#(".contains(it))
}

impl Report {
    fn label(&mut self, text: String) {
        self.labels.extend(self.span.map(|span| (span, text)));
    }
}
