//! The standard library's files are inside the program. A client that cannot ask for their text gets
//! a read-only copy in the user's cache folder.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use tower_lsp::lsp_types::Url;

use super::uri;
use crate::platform::Platform;
use crate::workspace::path;

/// The prefix of their URIs, for a client that can.
pub(super) const PREFIX: &str = "hindsight://library/";

fn folder(platform: &dyn Platform) -> Option<String> {
    let variable = |name| platform.path_rules().name(&platform.variable(name)?);
    let cache = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
    Some(cache.or_else(|| Some(variable("HOME")? + "/.cache"))? + "/hindsight/library")
}

/// Each text has a folder of its own, so a copy is never out of date and is never written again.
pub(super) fn copy_of(platform: &dyn Platform, name: &str) -> Option<Url> {
    let text = hindsight_typeck::library_text(name)?;
    let copy = format!("{}/{:016x}/{name}", folder(platform)?, FxBuildHasher.hash_one(text));
    if !platform.exists(&copy) {
        let outcome = platform.create_read_only(&copy, text);
        outcome.inspect_err(|error| tracing::warn!("cannot write {copy:?}: {error}")).ok()?;
    }
    uri::from_name(&copy)
}

/// Such a file is not checked as the user's own, though an editor opens it as one.
pub(super) fn is_library_file(platform: &dyn Platform, uri: &Url) -> bool {
    let names = uri::to_name(uri, platform.path_rules()).zip(folder(platform));
    uri.as_str().starts_with(PREFIX)
        || names.is_some_and(|(name, folder)| path::below(&name, &folder).is_some())
}
