//! A run, a toplevel or a suite of tests, for an editor or a page to drive by messages.
//!
//! The caller hands a [`Console`] each [`Request`], calls [`Console::step`] for as long as there is
//! work, and shows the [`Event`]s.

mod messages;
mod program;
mod session;
mod streams;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use hindsight_eval::{Host, Limits, Machine, Sandbox};
use hindsight_typeck::System;

pub use self::messages::{Event, Job, Phrase, Request, Speaker, Start, State};
use self::program::Program;
use self::session::Session;
use self::streams::Streams;
use crate::platform::{self, Platform};
use crate::workspace::{Workspace, path};

/// How many steps a program takes in one [`Console::step`]. That is a few milliseconds.
const SLICE: u64 = 200_000;

pub struct Console {
    platform: &'static dyn Platform,
    library_path: Vec<String>,
    workspace: Workspace,
    streams: Streams,
    activity: Activity,
}

enum Activity {
    Program(Box<Program>),
    Session(Box<Session>),
    Ended,
}

impl Console {
    /// The sources are read from `platform`. The program has the files and the clock of `world`.
    pub fn new(
        start: Start,
        system: System,
        platform: &'static dyn Platform,
        world: Box<dyn Host>,
        send: Box<dyn Fn(Event)>,
    ) -> Self {
        let Start { job, file, text, unsaved, library_path, stack_size, heap_size } = start;
        let workspace = workspace_with(platform, unsaved, &library_path);
        let name = match platform.path_rules().name(&file) {
            Some(name) => workspace.spelling(&name),
            None => path::not_on_disk("editor", &file),
        };
        // Tests are listed without being asked for, so that reaches nothing.
        let world = if job == Job::ListTests { Box::new(Sandbox::default()) } else { world };
        let mut streams = Streams::new(job, path::base_name(&name), world, send);
        let machine = Machine::new(Limits { stack: stack_size, heap: heap_size });
        let activity = if streams.job == Job::Toplevel {
            Activity::Session(Box::new(Session::new(path::parent(&name), &workspace, machine)))
        } else {
            Program::start((&name, &text), system, &workspace, machine, &mut streams)
                .map_or(Activity::Ended, |it| Activity::Program(Box::new(it)))
        };
        Self { platform, library_path, workspace, streams, activity }
    }

    pub fn receive(&mut self, request: Request) {
        let Self { workspace, streams, activity, .. } = self;
        match (request, activity) {
            (Request::Unsaved { texts }, _) => {
                *workspace = workspace_with(self.platform, texts, &self.library_path);
            }
            (Request::Input { text }, _) => streams.input.extend(text.bytes()),
            (Request::EndOfInput, _) => streams.has_input_ended = true,
            (Request::Interrupt, Activity::Program(program)) => {
                program.interrupt(streams);
                self.activity = Activity::Ended;
            }
            (Request::Interrupt, Activity::Session(session)) => session.interrupt(streams),
            (Request::Phrase(phrase), Activity::Session(session)) => session.queue(phrase),
            (Request::Load { file, text }, Activity::Session(session)) => {
                session.load(&file, &text)
            }
            (Request::Complete { line }, Activity::Session(session)) => {
                streams.send(session.complete(&line, workspace));
            }
            (Request::Complete { .. }, _) => {
                streams.send(Event::Completions { word: String::new(), names: Vec::new() });
            }
            (Request::Interrupt | Request::Phrase(_) | Request::Load { .. }, _) => {}
        }
    }

    /// Works for a few milliseconds. Returns whether there is more to do before the next request.
    pub fn step(&mut self) -> bool {
        let state = match &mut self.activity {
            Activity::Program(program) => program.step(&mut self.streams),
            Activity::Session(session) => session.step(&self.workspace, &mut self.streams),
            Activity::Ended => None,
        };
        match state {
            Some(state) => self.streams.announce(state),
            None => self.activity = Activity::Ended,
        }
        state == Some(State::Running)
    }
}

/// `unsaved` has the text of each file, by its path, that an editor has in place of the disk's.
fn workspace_with(
    platform: &'static dyn Platform,
    unsaved: BTreeMap<String, String>,
    library_path: &[String],
) -> Workspace {
    let (rules, disk) = (platform.path_rules(), platform::workspace(platform));
    let named = |(path, text): (String, _)| Some((disk.spelling(&rules.name(&path)?), text));
    let mut workspace =
        platform::workspace_with(platform, unsaved.into_iter().filter_map(named).collect());
    workspace.set_library_path(library_path.iter().filter_map(|it| rules.name(it)).collect());
    workspace
}
