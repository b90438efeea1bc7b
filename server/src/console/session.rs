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
    is_quiet: bool,
}

impl Session {
    pub(super) fn new(folder: &str, workspace: &Workspace, machine: Machine) -> Self {
        let toplevel = Toplevel::new(folder, workspace, machine);
        Self { toplevel, typed: String::new(), sent: VecDeque::new(), is_quiet: false }
    }

    pub(super) fn queue(&mut self, phrase: Phrase) {
        self.sent.push_back(phrase);
    }

    /// Also drops all that waits.
    pub(super) fn interrupt(&mut self, streams: &mut Streams) {
        self.toplevel.interrupt();
        self.typed.clear();
        self.sent.clear();
        streams.input.clear();
        streams.announce(State::Running);
    }

    /// `None` if it has ended.
    pub(super) fn step(&mut self, workspace: &Workspace, streams: &mut Streams) -> Option<State> {
        use toplevel::Event::*;
        let (event, toplevel) = (self.toplevel.step(workspace, streams, SLICE), &self.toplevel);
        let (speaker, text) = match event {
            Idle => return Some(self.take_phrase(streams)),
            Waiting => return Some(State::Input),
            Busy => return Some(State::Running),
            Exit(status) => {
                streams.end(status);
                return None;
            }
            Answer(_) if self.is_quiet => return Some(State::Running),
            Answer(text) => (Speaker::Answer, sanitize(&text)),
            Diagnostics(mut all) => {
                all.retain(|it| it.is_error() || !self.is_quiet);
                (Speaker::Report, terminal::diagnostics(toplevel, toplevel.file(), &all))
            }
            Obstacles(all) => (Speaker::Report, terminal::obstacles(toplevel, &all)),
            Failure(report) => (Speaker::Report, terminal::failure(toplevel, &report)),
            Refusal(why) => (Speaker::Report, terminal::error(&why)),
        };
        streams.say(speaker, text);
        Some(State::Running)
    }

    fn take_phrase(&mut self, streams: &mut Streams) -> State {
        self.is_quiet = false;
        if let Some(length) = phrases::length(&self.typed) {
            self.toplevel.enter(self.typed.drain(..length).as_str().trim());
        } else if let Some(Phrase { text, file, before, is_quiet }) = self.sent.pop_front() {
            self.is_quiet = is_quiet;
            if !is_quiet {
                streams.say(Speaker::Echo, sanitize(&text.replace("\r\n", "\n")));
            }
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
