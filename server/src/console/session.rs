//! A console that is a toplevel.

use std::collections::VecDeque;
use std::mem::take;

use hindsight_eval::Machine;
use hindsight_syntax::TextSize;

use super::streams::Streams;
use super::{Event, Phrase, SLICE, Speaker, State};
use crate::sanitize::sanitize;
use crate::terminal;
use crate::toplevel::{self, Toplevel, phrases};
use crate::workspace::Workspace;

pub(super) struct Session {
    toplevel: Toplevel,
    /// What has been typed of the next phrase.
    typed: String,
    sent: VecDeque<Phrase>,
    /// While a file is being loaded, how many of its items have failed. Only the first is shown.
    failures_in_file: Option<usize>,
}

impl Session {
    pub(super) fn new(folder: &str, workspace: &Workspace, machine: Machine) -> Self {
        let toplevel = Toplevel::new(folder, workspace, machine);
        Self { toplevel, typed: String::new(), sent: VecDeque::new(), failures_in_file: None }
    }

    pub(super) fn queue(&mut self, phrase: Phrase) {
        self.sent.push_back(phrase);
    }

    pub(super) fn load(&mut self, name: &str, text: &str) {
        self.toplevel.load(name, text);
        self.failures_in_file = Some(0);
    }

    /// Also drops all that waits.
    pub(super) fn interrupt(&mut self, streams: &mut Streams) {
        self.toplevel.interrupt();
        self.failures_in_file = None;
        self.typed.clear();
        self.sent.clear();
        streams.input.clear();
        streams.announce(State::Running);
    }

    /// `None` if it has ended.
    pub(super) fn step(&mut self, workspace: &Workspace, streams: &mut Streams) -> Option<State> {
        use toplevel::Event::*;
        let (event, toplevel) = (self.toplevel.step(workspace, streams, SLICE), &self.toplevel);
        let is_loading = self.failures_in_file.is_some();
        let (speaker, text) = match event {
            Idle => return Some(self.take_phrase(streams)),
            Waiting => return Some(State::Input),
            Busy => return Some(State::Running),
            Exit(status) => {
                streams.end(status);
                return None;
            }
            Answer(_) if is_loading => return Some(State::Running),
            Answer(text) => (Speaker::Answer, sanitize(&text)),
            Diagnostics(mut all) => {
                all.retain(|it| it.is_error() || !is_loading);
                (Speaker::Report, terminal::diagnostics(toplevel, toplevel.file(), &all))
            }
            Obstacles(all) => (Speaker::Report, terminal::obstacles(toplevel, &all)),
            Failure(report) => (Speaker::Report, terminal::failure(toplevel, &report)),
            Refusal(why) => (Speaker::Report, terminal::error(&why)),
        };
        if self.failures_in_file.is_none_or(|it| it == 0) {
            streams.say(speaker, text.clone());
        }
        self.failures_in_file = self.failures_in_file.map(|it| it + usize::from(!text.is_empty()));
        Some(State::Running)
    }

    fn take_phrase(&mut self, streams: &mut Streams) -> State {
        if let Some(count @ 2..) = self.failures_in_file.take() {
            let summary =
                format!("that is the first of {count} failures; the rest of the program is loaded");
            streams.say(Speaker::Report, terminal::error(&summary));
        }
        if let Some(length) = phrases::length(&self.typed) {
            self.toplevel.enter(self.typed.drain(..length).as_str().trim());
        } else if let Some(Phrase { text, file, before }) = self.sent.pop_front() {
            streams.say(Speaker::Echo, sanitize(&text.replace("\r\n", "\n")));
            self.toplevel.enter_all(file.as_deref(), &before, &text);
        } else if let Some(line) = streams.take_line() {
            self.typed += &line;
        } else if take(&mut streams.has_input_ended) {
            self.toplevel.quit();
        } else {
            return if phrases::is_blank(&self.typed) {
                State::Prompt
            } else {
                State::Continuation
            };
        }
        State::Running
    }

    pub(super) fn complete(&mut self, line: &str, workspace: &Workspace) -> Event {
        let text = format!("{}{line}", self.typed);
        let (start, names) = self.toplevel.complete(&text, TextSize::of(&text), workspace);
        Event::Completions { word: text.get(start..).unwrap_or_default().into(), names }
    }
}
