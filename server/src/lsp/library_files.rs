//! The standard library's files are inside the program. A client that cannot ask for their text gets
//! a read-only copy in the user's cache folder.

use std::hash::BuildHasher;
use std::io::Write;
use std::path::{Path, PathBuf};

use rustc_hash::FxBuildHasher;
use tower_lsp::lsp_types::Url;

/// The prefix of their URIs, for a client that can.
pub(super) const PREFIX: &str = "hindsight://library/";

fn folder() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let cache = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
    Some(
        cache.or_else(|| Some(variable("HOME")?.join(".cache")))?.join("hindsight").join("library"),
    )
}

/// Each text has a folder of its own, so a copy is never out of date and is never written again.
pub(super) fn copy_of(name: &str) -> Option<Url> {
    let text = hindsight_typeck::library_text(name)?;
    let path = folder()?.join(format!("{:016x}", FxBuildHasher.hash_one(text))).join(name);
    if !path.is_file() {
        write(&path, text)
            .inspect_err(|error| tracing::warn!("cannot write {path:?}: {error}"))
            .ok()?;
    }
    Url::from_file_path(path).ok()
}

fn write(path: &Path, text: &str) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)?;
    let mut copy = tempfile::NamedTempFile::new_in(folder)?;
    copy.write_all(text.as_bytes())?;
    let file = copy.persist(path).map_err(|it| it.error)?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}

/// Such a file is not checked as the user's own, though an editor opens it as one.
pub(super) fn is_library_file(uri: &Url) -> bool {
    let is_copy = || {
        uri.to_file_path().ok().zip(folder()).is_some_and(|(path, folder)| path.starts_with(folder))
    };
    uri.as_str().starts_with(PREFIX) || is_copy()
}
