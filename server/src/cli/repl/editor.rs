//! Reads phrases from a terminal, with editing, history and completion.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::PathBuf;
use std::rc::Rc;

use hindsight_syntax::TextSize;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context};

use super::{Session, World};
use crate::toplevel::phrases;

const GREETING: &str =
    "End each phrase with ;; and the session with #quit;; or Ctrl+D. #help;; says more.";

const HISTORY: usize = 1000;

pub(super) struct Editor {
    lines: rustyline::Editor<Helper, FileHistory>,
}

/// Where the phrases of earlier sessions are kept.
fn history_file() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
    let folder = (variable("XDG_STATE_HOME").or_else(|| variable("LOCALAPPDATA")))
        .or_else(|| Some(variable("HOME")?.join(".local/state")))?
        .join("hindsight");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

impl Editor {
    pub(super) fn new(session: Rc<RefCell<Session>>) -> io::Result<Self> {
        let config =
            Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY);
        let mut lines = config
            .and_then(|it| rustyline::Editor::with_config(it.build()))
            .map_err(io::Error::other)?;
        lines.set_helper(Some(Helper(session)));
        // A session works as well with no history.
        let _ = history_file().map(|it| lines.load_history(&it));
        writeln!(io::stdout(), "Hindsight {}. {GREETING}", env!("CARGO_PKG_VERSION"))?;
        Ok(Self { lines })
    }

    /// One or more whole phrases, or `None` after Ctrl+D. Ctrl+C drops what has been typed.
    pub(super) fn read(&mut self, world: &mut World) -> io::Result<Option<String>> {
        let read = self.lines.readline("# ");
        world.take_interruption();
        match read {
            Ok(text) => {
                if !text.trim().is_empty() && self.lines.add_history_entry(&text).is_ok() {
                    let _ = history_file().map(|it| self.lines.append_history(&it));
                }
                Ok(Some(text + "\n"))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

struct Helper(Rc<RefCell<Session>>);

impl Validator for Helper {
    /// Enter starts a new line until all that is typed ends with `;;`.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let mut rest = context.input();
        while let Some(length) = phrases::length(rest) {
            rest = &rest[length..];
        }
        Ok(if phrases::is_blank(rest) {
            ValidationResult::Valid(None)
        } else {
            ValidationResult::Incomplete
        })
    }
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        text: &str,
        offset: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if text[..offset].rsplit('\n').next().is_none_or(|it| it.trim().is_empty()) {
            return Ok((offset, vec!["  ".into()]));
        }
        let Session { toplevel, workspace } = &mut *self.0.borrow_mut();
        Ok(toplevel.complete(text, TextSize::new(offset as u32), workspace))
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Helper {}

impl rustyline::Helper for Helper {}
