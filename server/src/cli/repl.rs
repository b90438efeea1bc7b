//! `hindsight repl`.

mod editor;

use std::cell::RefCell;
use std::io::{self, ErrorKind, IsTerminal};
use std::path::Path;
use std::rc::Rc;

use hindsight_eval::{Host, Machine, Stream};

use self::editor::Editor;
use super::print_error;
use super::run::{OUTPUT_CLOSED, complain};
use super::world::{SLICE, World};
use crate::platform::{self, Native};
use crate::run::INTERRUPTED;
use crate::terminal;
use crate::toplevel::{Event, Toplevel, phrases, short_answer};
use crate::workspace::{Workspace, path};

/// What the line editor needs too, to complete names.
struct Session {
    toplevel: Toplevel,
    workspace: Workspace,
}

/// Returns the exit status.
pub(super) fn run(file: Option<&Path>) -> io::Result<i32> {
    let (workspace, mut world) =
        (platform::workspace(&Native), World::new(vec!["hindsight".into()])?);
    let folder = workspace.spelling(&path::name_of(Path::new(".")));
    let mut toplevel = Toplevel::new(&folder, &workspace, Machine::default());
    if let Some(Event::Refusal(why)) =
        file.map(|it| toplevel.use_file(&it.to_string_lossy(), 0, &workspace))
    {
        return Err(io::Error::other(why));
    }
    let session = Rc::new(RefCell::new(Session { toplevel, workspace }));
    let is_interactive = io::stdin().is_terminal() && io::stdout().is_terminal();
    let mut editor = is_interactive.then(|| Editor::new(session.clone())).transpose()?;
    let (mut pending, mut has_ended) = (String::new(), false);
    loop {
        if let Some(status) = session.borrow_mut().run_until_idle(&mut world, is_interactive) {
            return Ok(status);
        }
        let length = loop {
            if let Some(length) = phrases::length(&pending).or(has_ended.then_some(pending.len())) {
                break length;
            }
            let more = match &mut editor {
                Some(editor) => editor.read(&mut world),
                None => read_line(&mut world),
            };
            match more {
                Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(INTERRUPTED),
                more => more?.map_or_else(|| has_ended = true, |it| pending += &it),
            }
        };
        let phrase: String = pending.drain(..length).collect();
        let toplevel = &mut session.borrow_mut().toplevel;
        if has_ended && phrases::is_blank(&phrase) {
            let _ = world.write(Stream::Output, if is_interactive { b"" } else { b"\n" });
            toplevel.quit();
        } else {
            toplevel.enter(phrase.trim());
        }
    }
}

/// `None` at the end of the input.
fn read_line(world: &mut World) -> io::Result<Option<String>> {
    let (mut line, mut chunk) = (Vec::new(), [0; 4096]);
    while line.last() != Some(&b'\n')
        && let count @ 1.. = world.read(&mut chunk)?
    {
        line.extend_from_slice(&chunk[..count]);
    }
    Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into()))
}

impl Session {
    /// Returns an exit status if the session is over.
    fn run_until_idle(&mut self, world: &mut World, is_interactive: bool) -> Option<i32> {
        // Files may have changed while the user was away.
        self.workspace = platform::workspace(&Native);
        loop {
            if world.take_interruption() {
                world.is_mid_line = true;
                self.toplevel.interrupt();
            }
            let event = self.toplevel.step(&self.workspace, world, SLICE);
            if !matches!(event, Event::Busy | Event::Waiting) && is_interactive {
                world.start_line();
            }
            let mut answer = |text: &str| {
                _ = world.write(Stream::Output, crate::sanitize::sanitize(text).as_bytes())
            };
            match event {
                Event::Idle => return None,
                Event::Exit(status) => return Some(status),
                Event::Busy | Event::Waiting => {}
                Event::Answer(text) => answer(&text),
                Event::Diagnostics(all) => {
                    complain(&terminal::diagnostics(&self.toplevel, self.toplevel.file(), &all))
                }
                Event::Obstacles(all) => complain(&terminal::obstacles(&self.toplevel, &all)),
                Event::Failure(report) => {
                    answer(&short_answer(&report).filter(|_| !is_interactive).unwrap_or_default());
                    complain(&terminal::failure(&self.toplevel, &report));
                }
                Event::Refusal(why) => print_error(&why),
            }
            if world.is_output_closed {
                return Some(OUTPUT_CLOSED);
            }
        }
    }
}
