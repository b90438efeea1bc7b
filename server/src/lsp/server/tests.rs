//! The server on a simulated Windows.

use serde_json::{Value, json};

use super::*;
use crate::platform::mock::Windows;

struct Editor {
    server: Server,
    computer: &'static Windows,
}

impl Editor {
    fn start(files: &[(&str, &str)]) -> Self {
        let computer = Windows::with(files);
        let mut editor = Self { server: Server::new(computer, System::Hm), computer };
        editor.request("initialize", json!({ "rootUri": "file:///c%3A/work", "capabilities": {} }));
        editor
    }

    fn notify(&self, method: &str, params: Value) {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        self.server.receive(message.to_string().as_bytes());
    }

    fn run(&mut self) -> Vec<Value> {
        assert_eq!(self.server.run(), None);
        std::mem::take(&mut self.computer.sent.lock().unwrap())
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        let message = json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params });
        self.server.receive(message.to_string().as_bytes());
        self.run().remove(0)["result"].take()
    }

    /// Returns the messages of its diagnostics.
    fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        let document = json!({ "uri": uri, "languageId": "", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let published = self.run().into_iter().filter(|it| it["params"]["uri"] == uri);
        let diagnostics = published.flat_map(|it| it["params"]["diagnostics"].as_array().cloned());
        diagnostics.flatten().map(|it| it["message"].clone()).collect()
    }

    fn at(&mut self, method: &str, uri: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        let params =
            json!({ "textDocument": { "uri": uri }, "position": position, "newName": "z" });
        self.request(&format!("textDocument/{method}"), params)
    }
}

const MAIN: &str = "file:///c%3A/work/main.ml";
const CLEAN: [Value; 0] = [];

#[test]
fn only_the_last_of_several_edits_is_published() {
    let mut editor = Editor::start(&[]);
    editor.open(MAIN, "");
    for version in 2..300 {
        let document = json!({ "uri": MAIN, "version": version });
        let params =
            json!({ "textDocument": document, "contentChanges": [{ "text": "let a = b" }] });
        editor.notify("textDocument/didChange", params);
    }
    let versions: Vec<Value> =
        editor.run().iter().map(|it| it["params"]["version"].clone()).collect();
    assert_eq!(versions, [299]);
}

#[test]
fn a_shutdown_that_comes_with_the_exit_is_answered() {
    let mut editor = Editor::start(&[]);
    editor.server.receive(br#"{"jsonrpc":"2.0","id":7,"method":"shutdown"}"#);
    editor.server.receive(br#"{"jsonrpc":"2.0","method":"exit"}"#);
    assert_eq!(editor.server.run(), Some(Exit::AfterShutdown));
    assert_eq!(editor.computer.sent.lock().unwrap()[0]["id"], 7);
}

#[test]
fn one_file_is_one_however_its_drive_and_folders_are_spelled() {
    let main = "let n = Shape.size + 1";
    let mut editor =
        Editor::start(&[("C:/Work/Shape.ml", "let area = 1"), ("C:/Work/main.ml", main)]);
    let shape = "file:///C:/WORK/shape.ml";
    editor.open(shape, "let size = 1");
    assert_eq!(editor.open(MAIN, main), CLEAN);
    assert_eq!(editor.at("definition", MAIN, 0, 15)["uri"], shape);
    let changes = editor.at("rename", shape, 0, 5)["changes"].take();
    let mut uris = Vec::from_iter(changes.as_object().unwrap().keys());
    uris.sort();
    assert_eq!(uris, [shape, MAIN]);
}

#[test]
fn a_dune_project_finds_its_own_and_installed_libraries() {
    let opam = "C:/Users/Student/AppData/Local/opam";
    let mut editor = Editor::start(&[
        ("C:/Work/dune-project", "(lang dune 3.0)\r\n"),
        ("C:/Work/dune", "(executable (name main) (libraries own course tests))\r\n"),
        ("C:/Work/My Lib/dune", "(library (name own))"),
        ("C:/Work/My Lib/own.ml", "let a = 1"),
        ("D:/Course/lib/course/META", "archive(byte) = \"course.cma\""),
        ("D:/Course/lib/course/course.mli", "val b : int"),
        (&format!("{opam}/config"), "switch: \"default\"\r\n"),
        (&format!("{opam}/default/lib/tests/META"), "archive(byte) = \"tests.cma\""),
        (&format!("{opam}/default/lib/tests/tests.mli"), "val c : int"),
    ]);
    assert_eq!(editor.open(MAIN, "let _ = [\nOwn.a;\nCourse.b;\nTests.c]"), CLEAN);
    let uris = [(1, 4), (2, 7), (3, 6)]
        .map(|(line, at)| editor.at("definition", MAIN, line, at)["uri"].take());
    let tests = format!("file:///{opam}/default/lib/tests/tests.mli");
    assert_eq!(
        uris,
        ["file:///C:/Work/My%20Lib/own.ml", "file:///D:/Course/lib/course/course.mli", &tests]
    );
}

#[test]
fn a_script_on_a_share_is_found_by_a_path_with_backslashes() {
    let mut editor = Editor::start(&[("//campus/home/Lib/Given.ml", "let a = 1")]);
    let uri = "file://CAMPUS/home/week1/main.ml";
    assert_eq!(editor.open(uri, "#use \"..\\\\lib\\\\given.ml\";;\nlet b = a"), CLEAN);
    assert_eq!(editor.at("definition", uri, 1, 8)["uri"], "file://campus/home/Lib/Given.ml");
}

#[test]
fn a_copy_of_a_library_file_is_not_checked_as_the_users_own() {
    let mut editor = Editor::start(&[]);
    editor.open(MAIN, "let a = List.map");
    let uri = editor.at("definition", MAIN, 0, 14)["uri"].as_str().unwrap().replace("C:", "c%3A");
    assert!(uri.starts_with("file:///c%3A/Users/Student/AppData/Local/hindsight/"), "{uri}");
    assert_eq!(editor.open(&uri, "val ("), CLEAN);
}
