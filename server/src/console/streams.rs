//! The host of a console's program. Its standard streams and its tests are messages, and all else is
//! left to the world outside.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};

use hindsight_eval::{File, FileRequest, Host, Opening, Stream, TestOutcome};

use super::{Event, Job, Speaker, State};

pub(super) struct Streams {
    pub(super) job: Job,
    program_name: String,
    pub(super) input: VecDeque<u8>,
    pub(super) has_input_ended: bool,
    /// For each stream, the start of a character whose end has not been printed yet.
    incomplete: [Vec<u8>; 2],
    /// The last that the caller was told.
    state: Option<State>,
    world: Box<dyn Host>,
    send: Box<dyn Fn(Event)>,
}

impl Streams {
    pub(super) fn new(
        job: Job,
        name: &str,
        world: Box<dyn Host>,
        send: Box<dyn Fn(Event)>,
    ) -> Self {
        let (input, has_input_ended, incomplete, state) = Default::default();
        Self {
            job,
            program_name: name.into(),
            input,
            has_input_ended,
            incomplete,
            state,
            world,
            send,
        }
    }

    pub(super) fn send(&self, event: Event) {
        (self.send)(event);
    }

    pub(super) fn say(&self, speaker: Speaker, text: String) {
        if !text.is_empty() {
            self.send(Event::Text { speaker, text });
        }
    }

    pub(super) fn announce(&mut self, state: State) {
        if self.state.replace(state) != Some(state) {
            self.send(Event::State { state });
        }
    }

    pub(super) fn end(&self, status: i32) {
        self.send(Event::Ended { status, needs_ocaml: false });
    }

    /// The next line that has been typed, or as much of it as has.
    pub(super) fn take_line(&mut self) -> Option<String> {
        let line = Vec::from_iter(self.input.drain(..self.line_length()));
        (!line.is_empty()).then(|| String::from_utf8_lossy(&line).into())
    }

    fn line_length(&self) -> usize {
        self.input.iter().position(|&it| it == b'\n').map_or(self.input.len(), |it| it + 1)
    }

    fn has_typist(&self) -> bool {
        matches!(self.job, Job::Run | Job::Toplevel)
    }
}

impl Host for Streams {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        let held = &mut self.incomplete[stream as usize];
        held.extend(bytes);
        let last = held.utf8_chunks().last().map_or(&[][..], |it| it.invalid());
        let is_cut_short = str::from_utf8(last).is_err_and(|it| it.error_len().is_none());
        let end = held.len() - if is_cut_short { last.len() } else { 0 };
        let text = String::from_utf8_lossy(held.drain(..end).as_slice()).into();
        self.say(if stream == Stream::Output { Speaker::Output } else { Speaker::Error }, text);
        Ok(())
    }

    /// It gives one line at a time, since a toplevel's phrases come from the same input.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.input.is_empty() && self.has_typist() && !std::mem::take(&mut self.has_input_ended)
        {
            return Err(ErrorKind::WouldBlock.into());
        }
        self.announce(State::Running);
        let length = self.line_length().min(buffer.len());
        self.input.read(&mut buffer[..length])
    }

    fn is_terminal(&self, _: Option<Stream>) -> bool {
        self.has_typist()
    }

    fn arguments(&self) -> Vec<String> {
        vec![self.program_name.clone()]
    }

    fn starts_test(&mut self, labels: &[String]) -> bool {
        let is_among = |all: &[Vec<String>]| all.iter().any(|it| labels.starts_with(it));
        match &self.job {
            Job::RunTests { wanted, unwanted } if !is_among(wanted) || is_among(unwanted) => false,
            Job::RunTests { .. } | Job::ListTests => {
                self.send(Event::Test { labels: labels.into() });
                self.job != Job::ListTests
            }
            Job::Run | Job::Prepare | Job::Toplevel => true,
        }
    }

    fn ends_test(&mut self, outcome: TestOutcome) {
        let outcome = match outcome {
            TestOutcome::Passed => "passed",
            TestOutcome::Failed => "failed",
            TestOutcome::Errored => "errored",
            TestOutcome::Skipped => "skipped",
        };
        if !self.has_typist() {
            self.send(Event::TestEnded { outcome });
        }
    }

    fn open(&mut self, path: &str, opening: Opening) -> io::Result<Box<dyn File>> {
        self.world.open(path, opening)
    }

    fn files(&mut self, request: FileRequest) -> io::Result<Vec<String>> {
        self.world.files(request)
    }

    fn command(&mut self, line: &str) -> io::Result<i32> {
        self.world.command(line)
    }

    fn variable(&self, name: &str) -> Option<String> {
        self.world.variable(name)
    }

    fn now(&mut self) -> f64 {
        self.world.now()
    }

    fn running_time(&mut self) -> f64 {
        self.world.running_time()
    }

    fn time_zone(&self, time: f64) -> (i32, bool) {
        self.world.time_zone(time)
    }

    fn sleep(&mut self, seconds: f64) {
        self.world.sleep(seconds);
    }

    fn random_seed(&mut self) -> i64 {
        self.world.random_seed()
    }
}
