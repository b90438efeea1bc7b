//! A client of `hindsight lsp`.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::shell::PROGRAM;

pub(crate) const URI: &str = "untitled:one";

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Editor {
    pub(crate) process: Child,
    pub(crate) capabilities: Value,
    /// What the server has asked of the client.
    pub(crate) requests: Vec<Value>,
    /// When the last message arrived, before it was parsed. The benchmark reads it.
    pub(crate) received_at: Instant,
    inbox: mpsc::Receiver<(Instant, Value)>,
    last_id: u64,
    versions: HashMap<String, u64>,
    published: HashMap<String, Value>,
}

pub(crate) fn at(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

pub(crate) fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": at(line, start), "end": at(line, end) })
}

impl Editor {
    pub(crate) fn start(capabilities: Value) -> Self {
        Self::start_with(&[], json!({ "rootUri": "", "capabilities": capabilities }))
    }

    pub(crate) fn start_with(flags: &[&str], introduction: Value) -> Self {
        Self::start_command(Command::new(PROGRAM), flags, introduction)
    }

    pub(crate) fn start_command(mut command: Command, flags: &[&str], introduction: Value) -> Self {
        command
            .args(["lsp", "--stdio"])
            .args(flags)
            .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut process = command.spawn().expect("a server");
        let mut output = BufReader::new(process.stdout.take().expect("a pipe"));
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        let (requests, versions, published) = Default::default();
        let mut editor = Self {
            process,
            capabilities: Value::Null,
            requests,
            received_at: Instant::now(),
            inbox,
            last_id: 0,
            versions,
            published,
        };
        editor.capabilities = editor.request("initialize", introduction)["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// A client with no special capability, and one open document.
    pub(crate) fn with(text: &str) -> Self {
        let mut editor = Self::start(json!({}));
        editor.open(URI, text);
        editor
    }

    pub(crate) fn send(&mut self, body: &[u8]) {
        let input = self.process.stdin.as_mut().expect("a pipe");
        input
            .write_all(
                &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat(),
            )
            .expect("a listener");
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(
            json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes(),
        );
    }

    pub(crate) fn receive(&mut self) -> Value {
        let (received_at, message) = self.inbox.recv_timeout(PATIENCE).expect("a message");
        self.received_at = received_at;
        if message["method"] == "textDocument/publishDiagnostics" {
            self.published.insert(
                message["params"]["uri"].as_str().expect("a URI").into(),
                message["params"].clone(),
            );
        } else if message["method"].is_string() && !message["id"].is_null() {
            self.send(
                json!({ "jsonrpc": "2.0", "id": message["id"], "result": null })
                    .to_string()
                    .as_bytes(),
            );
            self.requests.push(message.clone());
        }
        message
    }

    /// Sends a request without waiting, and returns its id.
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(
            json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params })
                .to_string()
                .as_bytes(),
        );
        self.last_id
    }

    pub(crate) fn reply_to(&mut self, id: u64) -> Value {
        std::iter::repeat_with(|| self.receive())
            .find(|it| it["id"] == id && it["method"].is_null())
            .expect("a reply")
    }

    pub(crate) fn response(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.reply_to(id)
    }

    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.response(method, params);
        assert_eq!(response["error"], Value::Null, "{method}");
        response["result"].take()
    }

    pub(crate) fn open(&mut self, uri: &str, text: &str) {
        self.versions.insert(uri.into(), 1);
        self.published.remove(uri);
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": "hindsight", "version": 1, "text": text } }));
    }

    pub(crate) fn edit(&mut self, uri: &str, range: Value, text: &str) {
        let version = *self.versions.entry(uri.into()).and_modify(|it| *it += 1).or_default();
        let change = json!({ "range": range, "text": text });
        self.notify("textDocument/didChange", json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [change] }));
    }

    pub(crate) fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    /// What is published for the document's latest version.
    pub(crate) fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        while self.published.get(uri).is_none_or(|it| it["version"] != self.versions[uri]) {
            self.receive();
        }
        self.published[uri]["diagnostics"].as_array().expect("a list").clone()
    }

    /// Waits until the document's diagnostics have these codes.
    pub(crate) fn await_codes(&mut self, uri: &str, codes: &[&str]) {
        let has_codes = |it: &Value| {
            it["diagnostics"]
                .as_array()
                .is_some_and(|all| all.iter().map(|it| &it["code"]).eq(codes))
        };
        while !self.published.get(uri).is_some_and(has_codes) {
            self.receive();
        }
    }

    pub(crate) fn request_at(&mut self, method: &str, uri: &str, position: Value) -> Value {
        self.request(
            &format!("textDocument/{method}"),
            json!({ "textDocument": { "uri": uri }, "position": position }),
        )
    }

    pub(crate) fn hover(&mut self, uri: &str, position: Value) -> String {
        self.request_at("hover", uri, position)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .into()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<(Instant, Value)> {
    let mut header = String::new();
    output.read_line(&mut header).and_then(|_| output.read_line(&mut header)).ok()?;
    let length = header.trim().strip_prefix("Content-Length: ")?.parse().ok()?;
    let mut body = Vec::new();
    output.take(length).read_to_end(&mut body).ok()?;
    Some((Instant::now(), serde_json::from_slice(&body).ok()?))
}
