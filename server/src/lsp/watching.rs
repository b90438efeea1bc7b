//! Asks the client to watch the files and folders that are in use, and no others.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use tower_lsp::lsp_types::WatchKind;

use super::convert::Client;
use super::documents::Documents;
use super::uri;
use crate::workspace::{Input, path};

const METHOD: &str = "workspace/didChangeWatchedFiles";
const NAMES: [&str; 2] = ["*.{ml,mli,hml,mll,mly}", "{dune,dune-project,dune-workspace}"];

/// The files that match a pattern, which counts from a folder.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Watch {
    folder: String,
    pattern: String,
    kind: u8,
}

#[derive(Default)]
pub(super) struct Watchers {
    registered: BTreeSet<Watch>,
    /// How many registrations there have been, which is the id of the latest.
    count: usize,
}

impl Watchers {
    /// The requests that make the client watch what is in use now. The new registration comes
    /// first, so that no change is missed in between.
    pub(super) fn update(
        &mut self,
        documents: &Documents,
        client: &Client,
    ) -> Vec<(&'static str, Value)> {
        let abilities =
            client.capabilities.workspace.as_ref().and_then(|it| it.did_change_watched_files);
        let Some(abilities) = abilities.filter(|it| it.dynamic_registration == Some(true)) else {
            return Vec::new();
        };
        let wanted = in_use(documents);
        if wanted.is_subset(&self.registered) {
            return Vec::new();
        }
        let watcher = |Watch { folder, pattern, kind }: &Watch| match uri::from_name(folder) {
            Some(base) if abilities.relative_pattern_support == Some(true) => {
                json!({ "globPattern": { "baseUri": base, "pattern": pattern }, "kind": kind })
            }
            _ => json!({ "globPattern": format!("{}/{pattern}", literal(folder)), "kind": kind }),
        };
        let watchers: Vec<Value> = wanted.iter().map(watcher).collect();
        let id = |count: usize| format!("sources-{count}");
        let new = json!({ "id": id(self.count + 1), "method": METHOD, "registerOptions": { "watchers": watchers } });
        let mut requests = vec![("client/registerCapability", json!({ "registrations": [new] }))];
        if self.count > 0 {
            // The protocol spells the field so.
            requests.push((
                "client/unregisterCapability",
                json!({ "unregisterations": [{ "id": id(self.count), "method": METHOD }] }),
            ));
        }
        (self.registered, self.count) = (wanted, self.count + 1);
        requests
    }
}

fn in_use(Documents { project, workspace, .. }: &Documents) -> BTreeSet<Watch> {
    let mut all = BTreeSet::new();
    let mut watch = |folder: &str, pattern: String, kind: WatchKind| {
        if path::is_on_disk(folder) {
            all.insert(Watch { folder: folder.into(), pattern, kind: kind.bits() });
        }
    };
    for name in project.files().into_iter().filter_map(|it| project.name(it)) {
        match workspace.dune_root(name) {
            // Any folder may add a library. One that is moved is reported, but its files are not.
            Some(root) => {
                NAMES.iter().for_each(|it| watch(&root, format!("**/{it}"), WatchKind::all()));
                watch(&root, "**/*".into(), WatchKind::Create | WatchKind::Delete);
            }
            None => {
                NAMES.iter().for_each(|&it| watch(path::parent(name), it.into(), WatchKind::all()))
            }
        }
    }
    for input in workspace.inputs().iter() {
        let (Input::File(name) | Input::Folder(name)) = input;
        // Only a folder that exists can be watched, and any on the way from there may come or go.
        let Some(base) = path::ancestors(path::parent(name)).find(|it| workspace.exists(it)) else {
            continue;
        };
        for step in path::ancestors(name).map_while(|it| path::below(it, base)) {
            watch(base, literal(step), WatchKind::all());
        }
        if let Input::Folder(folder) = input {
            watch(folder, NAMES[0].into(), WatchKind::all());
        }
    }
    all
}

/// A pattern that matches this name, and hardly any other.
fn literal(name: &str) -> String {
    name.replace(['[', ']', '{', '}', '*'], "?")
}
