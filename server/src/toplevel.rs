//! A toplevel session, with no input or output of its own.
//!
//! All that has been entered is one file that grows, so the checker sees a phrase as an edit at the
//! end, and gives it the same advice as in an editor.

mod directives;
pub mod phrases;
mod transcript;

use std::collections::VecDeque;

use hindsight_eval::{Cause, Machine, Obstacle, Report, Status};
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{Code, Diagnostic, Elaborator, FileId, Host, Phrase, Project};

use self::directives::Tracing;
use self::phrases::Input;
use self::transcript::Transcript;
use crate::ide::completion;
use crate::run::errors_of;
use crate::workspace::path;

pub struct Toplevel {
    project: Project,
    transcript: Transcript,
    elaborator: Elaborator,
    machine: Machine,
    /// The phrases that wait, as those of a `#use` do. A failure drops those that are not independent.
    queue: VecDeque<Input>,
    state: State,
    entered: usize,
}

enum State {
    Idle,
    /// The last phrase has errors. It stays in the file until they have been shown.
    Rejected,
    Running(Phrase, Purpose),
    /// The library is printing what it has held back. Then this comes.
    Ending(Ending),
}

enum Purpose {
    Answer,
    Trace(Tracing),
}

enum Ending {
    Finished(Phrase, Purpose),
    Failed(Box<Report>),
    Exited(i32),
}

/// What [`Toplevel::step`] has come to. Its places hold until the next step.
pub enum Event {
    /// It is ready for the next phrase.
    Idle,
    /// It needs more steps.
    Busy,
    /// The program waits for input.
    Waiting,
    /// What OCaml's toplevel would print.
    Answer(String),
    /// If any is an error, the phrase is not run.
    Diagnostics(Vec<Diagnostic>),
    /// The phrase is not run.
    Obstacles(Vec<Obstacle>),
    /// The phrase has ended with no value, or one of its tests has failed.
    Failure(Box<Report>),
    /// A directive cannot be carried out.
    Refusal(String),
    Exit(i32),
}

/// What OCaml's toplevel says of a failure, if it can have that one.
pub fn short_answer(report: &Report) -> Option<String> {
    match report.cause {
        Cause::Exception => Some(format!("Exception: {}.\n", report.exception.as_ref()?)),
        Cause::StackOverflow => {
            Some("Stack overflow during evaluation (looping recursion?).\n".into())
        }
        Cause::Interrupted => Some("Interrupted.\n".into()),
        _ => None,
    }
}

impl Toplevel {
    /// A session whose phrases see the modules of `folder`.
    pub fn new(folder: &str, files: &dyn Host, mut machine: Machine) -> Self {
        let mut project = Project::default();
        let transcript =
            Transcript::new(&mut project, &path::join(folder, "(toplevel).hml"), files);
        machine.allow_tracing();
        let elaborator = Elaborator::in_folder(&format!("{folder}/"));
        Self {
            project,
            transcript,
            elaborator,
            machine,
            queue: VecDeque::new(),
            state: State::Idle,
            entered: 0,
        }
    }

    /// Adds one phrase or directive. See [`phrases::length`].
    pub fn enter(&mut self, text: &str) {
        self.entered += 1;
        self.queue.push_back(Input::typed(format!("phrase {}", self.entered), text));
    }

    /// Adds each item of `text` as a phrase. In the file `name`, it comes after `before`.
    pub fn enter_all(&mut self, name: Option<&str>, before: &str, text: &str) {
        self.entered += usize::from(name.is_none());
        let name = name.map_or_else(|| format!("phrase {}", self.entered), String::from);
        self.queue.extend(Input::all_in(&name, before, text, 0));
    }

    /// Adds each item of a file. One that fails is left out, and the rest still run.
    pub fn load(&mut self, name: &str, text: &str) {
        self.queue.extend(Input::independent(name, text));
    }

    /// Goes on for at most so many of the machine's steps.
    pub fn step(
        &mut self,
        files: &dyn Host,
        host: &mut dyn hindsight_eval::Host,
        steps: u64,
    ) -> Event {
        match std::mem::replace(&mut self.state, State::Idle) {
            State::Idle => self.queue.pop_front().map_or(Event::Idle, |it| self.start(it, files)),
            State::Rejected => {
                self.transcript.remove_last(&mut self.project);
                self.project.check(self.transcript.file, files);
                self.drop_dependent();
                Event::Busy
            }
            state => match (self.machine.run(host, steps), state) {
                (Status::Finished, State::Running(phrase, purpose)) => {
                    self.end(Ending::Finished(phrase, purpose))
                }
                (Status::Failed(report), State::Running(phrase, _)) => self.fail(&phrase, report),
                (Status::Exited(status), _) => {
                    self.machine.flush(host);
                    Event::Exit(status)
                }
                (Status::Finished | Status::Failed(_), State::Ending(ending)) => {
                    self.machine.flush(host);
                    self.conclude(ending)
                }
                (status, state) => {
                    self.state = state;
                    match status {
                        Status::Waiting => Event::Waiting,
                        Status::TestFailed(report) => Event::Failure(report),
                        _ => Event::Busy,
                    }
                }
            },
        }
    }

    /// Ends the phrase that is running. The definitions before it stay.
    pub fn interrupt(&mut self) {
        self.queue.clear();
        match std::mem::replace(&mut self.state, State::Idle) {
            State::Running(phrase, _) => {
                let report = Box::new(self.machine.interrupt());
                self.fail(&phrase, report);
            }
            State::Ending(ending) => {
                self.machine.interrupt();
                self.state = State::Ending(ending);
            }
            state => self.state = state,
        }
    }

    /// Runs what the program has left for its end. [`Event::Exit`] follows.
    pub fn quit(&mut self) {
        self.machine.load_ending();
        self.state = State::Ending(Ending::Exited(0));
    }

    fn start(&mut self, input: Input, files: &dyn Host) -> Event {
        match input.directive().and_then(|it| self.directive(&it, &input, files)) {
            Some(event) => event,
            None => self.evaluate(input, Purpose::Answer, files),
        }
    }

    fn evaluate(&mut self, input: Input, purpose: Purpose, files: &dyn Host) -> Event {
        let (name, line, file) = (input.name.clone(), input.first_line(), self.transcript.file);
        let start = self.transcript.add(&mut self.project, input);
        let used = self.project.check_program(file, files);
        self.state = State::Rejected;
        let mut diagnostics = self.project.view(file).diagnostics();
        // A hole is an error only when it is reached, and each warning is shown once.
        diagnostics.retain(|it| {
            it.code != Code::TypedHole && (it.is_error() || it.range.start() >= start)
        });
        diagnostics.iter_mut().for_each(|it| self.transcript.renumber_lines(it, &self.project));
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Event::Diagnostics(diagnostics);
        }
        if let Some(&broken) =
            used.iter().skip(1).find(|&&it| !errors_of(&self.project, it).is_empty())
        {
            let name = path::base_name(self.project.name(broken).unwrap_or_default());
            return Event::Refusal(format!(
                "`{name}` has errors, which `hindsight check {name}` shows"
            ));
        }
        let Some(mut phrase) = self.elaborator.phrase(&self.project, file, start, (&name, line))
        else {
            return Event::Busy;
        };
        if let Err(obstacles) = self.machine.load(std::mem::take(&mut phrase.statements)) {
            self.elaborator.withdraw(&phrase);
            return Event::Obstacles(obstacles);
        }
        self.state = State::Running(phrase, purpose);
        if diagnostics.is_empty() { Event::Busy } else { Event::Diagnostics(diagnostics) }
    }

    /// The phrase defines nothing, but what it has decided of weak types still holds.
    fn fail(&mut self, phrase: &Phrase, report: Box<Report>) -> Event {
        self.elaborator.withdraw(phrase);
        self.transcript.hide_last(&mut self.project);
        self.drop_dependent();
        self.end(Ending::Failed(report))
    }

    fn drop_dependent(&mut self) {
        self.queue.retain(|it| it.is_independent);
    }

    fn end(&mut self, ending: Ending) -> Event {
        self.machine.load_phrase_ending();
        self.state = State::Ending(ending);
        Event::Busy
    }

    fn conclude(&mut self, ending: Ending) -> Event {
        let value_of = |variable| self.machine.value_of(variable);
        match ending {
            Ending::Finished(phrase, Purpose::Answer) => {
                let view = self.project.view(self.transcript.file);
                Event::Answer(
                    self.elaborator
                        .show_answer(&phrase.answer, view, self.machine.values(), &value_of)
                        .unwrap_or_default(),
                )
            }
            Ending::Finished(phrase, Purpose::Trace(tracing)) => {
                let function = phrase.answer.result().and_then(value_of);
                self.trace(function, &tracing)
            }
            Ending::Failed(report) => Event::Failure(report),
            Ending::Exited(status) => Event::Exit(status),
        }
    }

    /// Where in `text` the word at `offset` starts, and the names that could complete it.
    pub fn complete(
        &mut self,
        text: &str,
        offset: TextSize,
        files: &dyn Host,
    ) -> (usize, Vec<String>) {
        if !matches!(self.state, State::Idle) {
            return (offset.into(), Vec::new());
        }
        let start = self.transcript.add(&mut self.project, Input::typed(String::new(), text));
        self.project.check(self.transcript.file, files);
        let found = completion::complete(&self.project, self.transcript.file, start + offset);
        self.transcript.remove_last(&mut self.project);
        self.project.check(self.transcript.file, files);
        let word = found.as_ref().and_then(|it| it.range.start().checked_sub(start));
        let word = TextRange::new(word.unwrap_or(offset).min(offset), offset);
        let names = found.into_iter().flat_map(|it| it.items).map(|it| it.label);
        (word.start().into(), names.filter(|it| it.starts_with(&text[word])).collect())
    }

    /// The file that the ranges of diagnostics are in.
    pub fn file(&self) -> FileId {
        self.transcript.file
    }

    /// The name and the text of the phrase or the file that a range is in, and the range there.
    pub fn locate(&self, file: FileId, range: TextRange) -> (String, &str, TextRange) {
        if let Some(found) = self.transcript.locate(range).filter(|_| file == self.transcript.file)
        {
            return found;
        }
        let folder = path::parent(self.project.name(self.transcript.file).unwrap_or_default());
        let name = path::written_from(folder, self.project.name(file).unwrap_or_default());
        (name, self.project.source(file).map_or("", |it| it.text()), range)
    }
}
