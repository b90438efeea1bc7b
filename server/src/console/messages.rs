//! What a console is told and what it says. `editors/wasm/messages.d.ts` has the same types.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Start {
    pub job: Job,
    /// An absolute path, or only a name if it is on no disk. A toplevel sees the modules beside it.
    pub file: String,
    pub text: String,
    /// The text of other files, by their paths, where it differs from the disk's.
    #[serde(default)]
    pub unsaved: BTreeMap<String, String>,
    /// Absolute paths.
    #[serde(default)]
    pub library_path: Vec<String>,
    /// In bytes.
    pub stack_size: usize,
    pub heap_size: usize,
}

#[derive(PartialEq, Eq, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Job {
    Run,
    /// Ends before the first step, and so only tells whether the program needs OCaml.
    Prepare,
    Toplevel,
    /// Runs the program, but none of its tests.
    ListTests,
    /// Runs the tests whose labels start as one of `wanted` does, and as none of `unwanted`.
    RunTests {
        wanted: Vec<Vec<String>>,
        unwanted: Vec<Vec<String>>,
    },
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Request {
    /// What is typed. A toplevel reads its phrases from it too.
    Input {
        text: String,
    },
    /// As Ctrl+D in a terminal, it ends one read.
    EndOfInput,
    Interrupt,
    Phrase(Phrase),
    /// Has a toplevel run each item of a file, and say only what it could not. It comes first.
    Load {
        file: String,
        text: String,
    },
    /// Asks for the names that could end this line of a phrase.
    Complete {
        line: String,
    },
    /// Replaces [`Start::unsaved`], and has the disk read again.
    Unsaved {
        texts: BTreeMap<String, String>,
    },
}

/// Code for a toplevel, which needs no `;;`. It waits until the toplevel is idle.
#[derive(Deserialize)]
pub struct Phrase {
    pub text: String,
    /// The file that it is from, if any, and what comes before it there.
    pub file: Option<String>,
    #[serde(default)]
    pub before: String,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Event {
    Text {
        speaker: Speaker,
        text: String,
    },
    /// It has changed, or a toplevel is ready again.
    State {
        state: State,
    },
    /// Nothing follows.
    Ended {
        status: i32,
        needs_ocaml: bool,
    },
    /// `word` is the end of the line, which each name starts with.
    Completions {
        word: String,
        names: Vec<String>,
    },
    /// A test that is wanted has been reached.
    Test {
        labels: Vec<String>,
    },
    /// Why the current test, or the program, fails. `file` is a path, and `line` counts from 0.
    Failure {
        message: String,
        file: Option<String>,
        line: u32,
    },
    TestEnded {
        outcome: &'static str,
    },
}

/// Whose text it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Speaker {
    /// The program's own, as it printed it.
    Output,
    Error,
    /// A phrase that the toplevel now takes.
    Echo,
    Answer,
    /// Diagnostics, with a terminal's colour codes. A place is written `file:line`.
    Report,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum State {
    Running,
    /// The program waits for input.
    Input,
    /// The toplevel waits for a phrase, or for the rest of one.
    Prompt,
    Continuation,
}
