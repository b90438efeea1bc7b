//! Asks the client to watch the folders that are in use, and no others.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::convert::Client;
use super::documents::Documents;
use super::uri;
use crate::workspace::path;

const METHOD: &str = "workspace/didChangeWatchedFiles";
const NAMES: [&str; 2] = ["*.{ml,mli,hml,mll,mly}", "{dune,dune.inc,dune-project,dune-workspace}"];

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Watch {
    Folder(String),
    /// A Dune project, in which any folder may add a library.
    Tree(String),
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
        let patterns = |watch: &Watch| {
            let (folder, depth) = match watch {
                Watch::Folder(folder) => (folder.clone(), ""),
                Watch::Tree(folder) => (folder.clone(), "**/"),
            };
            NAMES.map(|name| match uri::from_name(&folder) {
                Some(base) if abilities.relative_pattern_support == Some(true) => json!({ "globPattern": { "baseUri": base, "pattern": format!("{depth}{name}") } }),
                _ => json!({ "globPattern": format!("{}/{depth}{name}", folder.replace(['[', ']', '{', '}', '*'], "?")) }),
            })
        };
        let watchers: Vec<Value> = wanted.iter().flat_map(patterns).collect();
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
    let names = project.files().into_iter().filter_map(|it| project.name(it));
    let watch = |name| {
        workspace.dune_root(name).map_or(Watch::Folder(path::parent(name).into()), Watch::Tree)
    };
    names.filter(|it| path::is_on_disk(it)).map(watch).collect()
}
