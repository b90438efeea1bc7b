//! Reading source files, in whichever form they were saved.

use std::io::Read;
use std::path::Path;
use std::{fs, io};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use thiserror::Error;

use crate::workspace::{Entry, EntryKind, Files, SearchPath, Workspace};

/// The largest file that is read, in bytes.
pub(crate) const MAX_FILE_SIZE: usize = 32 << 20;

/// The most names that are read from one folder.
const MAX_ENTRIES: usize = 100_000;

#[derive(Debug, Error)]
pub(crate) enum ReadError {
    #[error("{}", describe(.0))]
    Io(#[from] io::Error),
    #[error("it is past the limit on file size, {} MiB", MAX_FILE_SIZE >> 20)]
    TooLarge,
    #[error("it is a binary file, not source text")]
    Binary,
}

/// The system's message, without the number after it.
fn describe(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().to_lowercase()
}

pub(crate) fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["ml", "mli", "hml"].iter().any(|it| extension.eq_ignore_ascii_case(it))
    })
}

/// Whether a file's project has an `.ocamlformat`. As for that tool, a project ends at the folder of
/// its `dune-project` or its repository.
pub(crate) fn is_left_to_ocamlformat(file: &Path) -> bool {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.into());
    let has = |folder: &Path, name: &str| folder.join(name).exists();
    let marks = [".ocamlformat", "dune-project", ".git", ".hg"];
    let nearest = file.ancestors().skip(1).find(|it| marks.iter().any(|name| has(it, name)));
    file.extension().is_none_or(|it| it != "hml") && nearest.is_some_and(|it| has(it, marks[0]))
}

pub(crate) fn read_file(path: &Path) -> Result<String, ReadError> {
    read(fs::File::open(path)?)
}

pub(crate) fn read(input: impl Read) -> Result<String, ReadError> {
    text_of(read_bytes(input)?)
}

pub(crate) fn read_bytes(input: impl Read) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_FILE_SIZE { Err(ReadError::TooLarge) } else { Ok(bytes) }
}

/// With no [marked encoding](marked_encoding), text that is not valid UTF-8 is read as Windows-1252.
pub(crate) fn text_of(bytes: Vec<u8>) -> Result<String, ReadError> {
    let text = match marked_encoding(&bytes) {
        (Some(encoding), mark) => {
            encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned()
        }
        _ => String::from_utf8(bytes).unwrap_or_else(|error| decode_legacy(error.as_bytes())),
    };
    if text.contains('\0') { Err(ReadError::Binary) } else { Ok(text) }
}

/// The encoding that a byte-order mark gives, and the length of that mark. With none, a zero byte
/// beside the first ASCII character means UTF-16.
pub(crate) fn marked_encoding(bytes: &[u8]) -> (Option<&'static Encoding>, usize) {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark)), _) => (Some(encoding), mark),
        _ if !bytes.len().is_multiple_of(2) => (None, 0),
        (_, [1..=127, 0, ..]) => (Some(UTF_16LE), 0),
        (_, [0, 1..=127, ..]) => (Some(UTF_16BE), 0),
        _ => (None, 0),
    }
}

/// Decodes text that is not valid UTF-8. If most of its non-ASCII text is valid, only the invalid
/// bytes are read as Windows-1252.
fn decode_legacy(bytes: &[u8]) -> String {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let sound = bytes.utf8_chunks().flat_map(|it| it.valid().chars()).filter(|it| !it.is_ascii());
    if sound.count() < bytes.utf8_chunks().map(|it| it.invalid().len()).sum() {
        return legacy(bytes).into_owned();
    }
    bytes.utf8_chunks().flat_map(|it| [it.valid().into(), legacy(it.invalid())]).collect()
}

/// The files on disk, with the libraries that the environment says are installed.
pub(crate) fn workspace() -> Workspace {
    Workspace::new(Disk, SearchPath::from_environment())
}

struct Disk;

impl Files for Disk {
    fn list(&self, folder: &str) -> Vec<Entry> {
        let entry = |it: fs::DirEntry| {
            let kind = match it.file_type().ok()? {
                kind if kind.is_dir() => EntryKind::Folder,
                kind if kind.is_file() => EntryKind::File,
                _ if it.path().is_dir() => EntryKind::LinkedFolder,
                _ if it.path().is_file() => EntryKind::File,
                _ => return None,
            };
            Some(Entry { name: it.file_name().into_string().ok()?, kind })
        };
        let entries = fs::read_dir(format!("{folder}/")).into_iter().flatten().flatten();
        entries.take(MAX_ENTRIES).filter_map(entry).collect()
    }

    fn read(&self, name: &str) -> Option<String> {
        // Reading a pipe or a device that has a source file's name would never end.
        let path = Some(Path::new(name)).filter(|path| path.is_file())?;
        read_file(path).inspect_err(|error| tracing::warn!("cannot read {path:?}: {error}")).ok()
    }

    fn exists(&self, name: &str) -> bool {
        Path::new(name).exists()
    }
}
